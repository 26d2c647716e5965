// Bytes that change at random seldom turn one whole number into an extreme one, and that is where
// many faults are. So every third mutation does just that.
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);

static const double extremes[] = {0,      1,    1e-320, 1e-39,   1e-30,    1e-9,
                                  1e-3,   255,  65536,  1e6,     0x1p31,   0x1p32,
                                  9.9e14, 1e19, 3e38,   1.7e308, INFINITY, NAN};

static bool is_in_number(uint8_t byte) { return isdigit(byte) || byte == '.' || byte == '-'; }

// Both take the first number from `at` on, and give the new size, or 0 if there is none.
static size_t replace_text(uint8_t *data, size_t size, size_t most, size_t at, double value) {
    while (at < size && !isdigit(data[at])) at++;
    size_t start = at, end = at;
    while (start > 0 && is_in_number(data[start - 1])) start--;
    while (end < size && is_in_number(data[end])) end++;
    char text[32];
    size_t length = (size_t)snprintf(text, sizeof text, "%.15g", value);
    if (at == size || size - (end - start) + length > most) return 0;
    memmove(data + start + length, data + end, size - end);
    memcpy(data + start, text, length);
    return size - (end - start) + length;
}

static size_t replace_double(uint8_t *data, size_t size, size_t at, double value) {
    for (double found; at + sizeof found <= size; at++) {
        memcpy(&found, data + at, sizeof found);
        if (!(fabs(found) > 1e-3 && fabs(found) < 1e5) || data[at] != 0) continue;
        memcpy(data + at, &value, sizeof value);
        return size;
    }
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    size_t changed = 0;
    if (size > 0 && rand_r(&seed) % 3 == 0) {
        double value = extremes[rand_r(&seed) % COUNT_OF(extremes)] * (rand_r(&seed) % 4 ? 1 : -1);
        size_t at = rand_r(&seed) % size;
        changed = replace_double(data, size, at, value);
        if (!changed) changed = replace_text(data, size, most, at, value);
    }
    return changed ? changed : LLVMFuzzerMutate(data, size, most);
}
