// The options with which `run` and `export` write their files.
#pragma once

#include <popt.h>

#include "host/write/output.h"

// NULL for an option that is not given.
typedef struct {
    char *trajectories, *events, *messages, *history, *scenario, *poses, *participants, *markers;
} TablePaths;

extern const struct poptOption cli_table_options[];
extern const struct poptOption cli_record_table_options[];  // that only a recorded run has
const TablePaths *cli_table_paths(void);

// The first of the options that is given, as in "--out", or NULL.
const char *cli_first_table_option(void);

// Opens the files, which may be neither the database nor `scenario`, which may be NULL. Destroy the
// tables also after a failure.
Status cli_open_tables(const char *scenario, Tables *out, Error *err);
