// For the commands that reports and trained models give, which people paste into a shell.
#pragma once

#include <stdio.h>

// Prints `before` as it is, and then `word`, in quotes if a shell would make anything else of it.
void shell_word_print(FILE *command, const char *before, const char *word);
