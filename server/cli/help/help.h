// The table of subcommands, which ends in NULL, as it is told to people and to shells.
#pragma once

#include "cli/cli.h"

void help_print_overview(const Subcommand *const *all);
void help_print_subcommand(const Subcommand *subcommand);

// The section COMMANDS of the manual page, in roff.
void help_print_roff(const Subcommand *const *all);

// For the scripts of deploy/completions. `words` follow the program's name, and the last is the one
// being typed. The first line is `files` if a path may stand there, and else `words`. Each further
// line is a word that fits, a tab, and what it means.
void help_print_completions(const Subcommand *const *all, const char *const *words, int count);
