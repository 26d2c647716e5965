// Users' text as a field of a CSV file, which a spreadsheet shows and does not run.
#pragma once

#include <string.h>

static inline size_t csv_text_room(const char *text) { return 2 * strlen(text) + 4; }

// Writes the field and a comma, in at most csv_text_room() bytes, and gives their end.
char *csv_put_text(char *out, const char *text);

enum { CSV_TIME_ROOM = 32 };

// The same for a time, in the fewest digits that read back as the same double.
char *csv_put_time(char *out, double time_s);
