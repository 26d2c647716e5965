#include "analysis/shell_word.h"

#include <string.h>

void shell_word_print(FILE *command, const char *before, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.=:@/,+";
    const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
    fprintf(command, "%s%s", before, quote);
    for (; *word; word++) *word == '\'' ? fputs("'\\''", command) : fputc(*word, command);
    fputs(quote, command);
}
