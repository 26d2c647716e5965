// The shared options, as cli_main() sees them. Subcommands use cli_options().
#pragma once

#include "cli/cli.h"

enum { OPTIONS_SHARED_COUNT = 10 };

// Writes the rows of popt's table for the options in `shared`, and gives their number. Each row's
// `val` is its CLI_ flag.
size_t options_describe(unsigned shared, struct poptOption rows[OPTIONS_SHARED_COUNT]);

// Takes in one option from the command line. It borrows `value`, which is NULL for a switch.
Status options_take(unsigned flag, const char *value, Error *err);

// Gives their defaults to the options that were left out.
Status options_complete(unsigned shared, Error *err);

void options_release(void);
