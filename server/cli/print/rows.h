// Figures beside what they are held against, as the commands that measure print them: each on a
// line as it comes or, with --json, all at the end as a list of {name, reference, measured, holds}.
// One with a confidence interval also has `interval`, as [low, high].
#pragma once

#include "analysis/validation/validation.h"
#include "cli/cli.h"

// Starts as all zeros.
typedef struct {
    json_t *list;
    bool out_of_memory;
} CliRows;

typedef struct {
    const char *name;
    const char *reference;  // or NULL
    double measured;        // NAN if it could not be
    const char *figure;     // `measured` as it is to be shown on a line
    Verdict verdict;
    double margin;  // half of its 95 % confidence interval, or NAN for none
} CliRow;

void cli_rows_add(CliRows *rows, CliRow row);

// Prints the list if all went well, releases it, and gives the status of the whole.
Status cli_rows_finish(CliRows *rows, Status status, Error *err);
