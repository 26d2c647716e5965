// The table of subcommands, which ends in NULL, as it is told to people and to shells.
#pragma once

#include "base/text.h"
#include "cli/cli.h"

void help_print_overview(const Subcommand *const *all);
void help_print_subcommand(const Subcommand *subcommand);

// A line of a subcommand's `details`.
typedef struct {
    Phrase term;       // empty for a paragraph
    const char *text;  // which ends at a newline, or at the end
} HelpLine;

// Takes the first line off `details`, which may be NULL. False if there is none.
bool help_next_line(const char **details, HelpLine *out);

Phrase help_form(const char *word, const char *arguments);  // both, or the word if they are NULL

// The section COMMANDS of the manual page, in roff.
void help_print_roff(const Subcommand *const *all);

// For the scripts of deploy/completions. `words` follow the program's name, and the last is the one
// being typed. The first line is `files` if a path may stand there, and else `words`. Each further
// line is a word that fits, a tab, and what it means.
void help_print_completions(const Subcommand *const *all, const char *const *words, int count);
