// How the subcommands tell what they did. Results go to standard output, and all else goes to
// standard error.
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "host/write/output.h"
#include "scenario/scenario.h"

// Prints the value on a line of its own and releases it. NULL counts as out of memory.
Status cli_print_json(json_t *value, Error *err);

json_t *cli_json_id(uint64_t id);  // null for 0

// Say that something is gone from the database. `kind` is a word such as "run".
Status cli_print_deleted(const char *name, Error *err);
Status cli_print_deleted_id(const char *kind, uint64_t id, Error *err);

// For a text from the network or from somebody's file, which must not steer the terminal. It is
// padded to `width` columns.
void cli_put_plain(const char *text, int width, FILE *out);

int cli_text_width(const char *text);  // in columns, where printf() would count bytes

void cli_warn(const char *format, ...) PRINTF_LIKE(1);
void cli_warn_plainly(const char *message);  // for callbacks
void cli_warn_of(const Remarks *warnings);

// Writes all that an output is to hold, and commits it.
Status cli_output_finish(Output *output, const void *data, size_t size, Error *err);
Status cli_write_file(OutputTarget target, const void *data, size_t size, Error *err);

bool cli_is_stdout(const char *path);  // which may be NULL

// Refuses the path of --out if it is standard output and --json is given.
Status cli_check_out(const char *path, Error *err);

static inline const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }
