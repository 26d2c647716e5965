// The fields of a CSV file. Users' text is written so that a spreadsheet shows it, and does not run
// it.
#pragma once

#include <stdint.h>
#include <string.h>

static inline size_t csv_text_room(const char *text) { return 2 * strlen(text) + 4; }

// Writes the field and a comma, in at most csv_text_room() bytes, and gives their end.
char *csv_put_text(char *out, const char *text);

enum { CSV_TIME_ROOM = 32 };

// The same for a time, in the fewest digits that read back as the same double.
char *csv_put_time(char *out, double time_s);

enum { NUMBER_ROOM = 24 };

// Writes `value` / 10^decimals and `after`. Whole numbers are exact however far from zero, and many
// times faster than printf.
static inline char *put_number(char *out, int64_t value, int decimals, char after) {
    *out = '-';
    out += value < 0;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value, whole = rest;
    int size = decimals > 0 ? decimals + 2 : 1;
    for (int i = 0; i < decimals; i++) whole /= 10;
    for (; whole >= 10; whole /= 10) size++;

    char *at = out + size;
    *at = after;
    for (int i = 0; i < decimals; i++, rest /= 10) *--at = (char)('0' + rest % 10);
    if (decimals > 0) *--at = '.';
    for (; at > out; rest /= 10) *--at = (char)('0' + rest % 10);
    return out + size + 1;
}
