#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/maths.h"

enum { LONGEST_WORD = 63 };

// The length of the character at `bytes`, or 0 if it is cut, overlong, a surrogate or too large.
static size_t utf8_character(const uint8_t *bytes, size_t size) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80) return 1;
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8 || length > size) return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= smallest[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

size_t text_utf8_prefix(const char *text, size_t size) {
    size_t valid = 0;
    while (valid < size) {
        size_t length = utf8_character((const uint8_t *)text + valid, size - valid);
        if (length == 0) break;
        valid += length;
    }
    return valid;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

// Insertions, deletions, replacements and swaps of neighbours each count one. Case is ignored.
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size) {
    uint8_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            int best = (int)(i + j);
            if (i > 0 && j > 0) {
                best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = MIN(best, cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            }
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[a_size][b_size];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    size_t typed_size = strlen(suggestion->typed), size = strlen(candidate);
    if (typed_size > LONGEST_WORD || size > LONGEST_WORD) return;
    size_t distance = edit_distance(suggestion->typed, typed_size, candidate, size);
    if (distance * 2 > MAX(typed_size, size)) return;
    if (suggestion->best && distance >= suggestion->distance) return;
    suggestion->best = candidate;
    suggestion->distance = distance;
}

Phrase phrase_format_list(const char *format, va_list args) {
    Phrase phrase;
    vsnprintf(phrase.text, sizeof phrase.text, format, args);
    phrase.text[text_utf8_prefix(phrase.text, strlen(phrase.text))] = '\0';
    return phrase;
}

Phrase phrase_format(const char *format, ...) {
    va_list args;
    va_start(args, format);
    Phrase phrase = phrase_format_list(format, args);
    va_end(args);
    return phrase;
}
