#include "host/write/csv_text.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

// As the name of a basement may be.
static bool is_negative_whole_number(const char *text) {
    return text[0] == '-' && text[1] != '\0' && text[1 + strspn(text + 1, "0123456789")] == '\0';
}

// A spreadsheet runs a cell that starts with one of these, even in quotes, but not after a '.
// Text that has its own ' before one gets another, so that a reader can always take one off.
static bool looks_like_formula(const char *text) {
    char first = text[strspn(text, " '")];
    return first != '\0' && strchr("=+-@\t\r\n", first) && !is_negative_whole_number(text);
}

char *csv_put_text(char *out, const char *text) {
    bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    if (quoted) *out++ = '"';
    if (looks_like_formula(text)) *out++ = '\'';
    for (; *text; text++) {
        if (*text == '"') *out++ = '"';
        *out++ = *text;
    }
    if (quoted) *out++ = '"';
    *out++ = ',';
    return out;
}

char *csv_put_time(char *out, double time_s) {
    for (int digits = 15;; digits++) {
        int size = snprintf(out, CSV_TIME_ROOM, "%.*g,", digits, time_s);
        if (digits == 17 || strtod(out, NULL) == time_s) return out + size;
    }
}
