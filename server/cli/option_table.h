// All the options of a subcommand in one list. Parsing, settings, help, the manual page and the
// shells' completions all walk it.
#pragma once

#include "cli/cli.h"

enum { MOST_OPTIONS = 64 };

typedef struct {
    struct poptOption rows[MOST_OPTIONS];  // its own, then the shared ones, and last --help
    uint32_t count;
} OptionTable;

OptionTable option_table(const Subcommand *subcommand);

const struct poptOption *option_find(const OptionTable *table, const char *name);  // or NULL

static inline bool option_is_switch(const struct poptOption *row) {
    return row->argInfo == POPT_ARG_NONE;
}

static inline bool option_is_list(const struct poptOption *row) {
    return row->argInfo == POPT_ARG_ARGV;
}

// Whether its value may be a file's path, to judge by what the help calls it.
bool option_takes_path(const struct poptOption *row);
