#include <stdio.h>
#include <string.h>

#include "cli/help/help.h"
#include "cli/settings/settings.h"

enum { LINE_COLUMNS = 100, TERM_COLUMNS = 19, MEANING_COLUMN = TERM_COLUMNS + 3 };

static const char overview_details[] =
    "`throng help COMMAND` explains a command and its options; `throng --version` names the "
    "release. Results go to standard output, and with --json they are one line of JSON, to which "
    "later releases may add keys. Progress, warnings and errors go to standard error.\n"
    "The exit status is 0 when it is done, perhaps with warnings; 1 if it failed while working; "
    "and "
    "2 if it refused its input.\n"
    "$THRONG_SIMD caps the kernels' width at scalar, avx2 or avx512, which changes no result. "
    "THRONG_JOB_PRIORITY=normal runs jobs at the priority of other programs, and not below it.";

static const char service_details[] =
    "An option such as --log-level is also the variable THRONG_LOG_LEVEL, and the key log-level of "
    "--config. A flag beats a variable, which beats the file. --no-NAME turns a switch off.";

// Prints up to the first newline, breaking between words. The cursor stands at `indent` already.
static void print_wrapped(const char *text, int indent) {
    for (int column = indent; *text && *text != '\n'; text += strspn(text, " ")) {
        int size = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + size > LINE_COLUMNS)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", size, text);
        text += size;
    }
    putchar('\n');
}

static void print_term(const char *term, const char *meaning) {
    bool fits = strlen(term) <= TERM_COLUMNS;
    if (!fits) printf("  %s\n", term);
    printf("  %-*s ", TERM_COLUMNS, fits ? term : "");
    print_wrapped(meaning, MEANING_COLUMN);
}

static void print_details(const char *details) {
    for (HelpLine line; help_next_line(&details, &line);) {
        if (*line.term.text) {
            print_term(line.term.text, line.text);
        } else {
            putchar('\n');
            print_wrapped(line.text, 0);
        }
    }
}

bool help_next_line(const char **details, HelpLine *out) {
    const char *start = *details;
    if (!start || !*start) return false;
    const char *end = strchrnul(start, '\n'), *tab = memchr(start, '\t', (size_t)(end - start));
    out->term = phrase_format("%.*s", tab ? (int)(tab - start) : 0, start);
    out->text = tab ? tab + 1 : start;
    *details = *end ? end + 1 : end;
    return true;
}

Phrase help_form(const char *word, const char *arguments) {
    return arguments ? phrase_format("%s %s", word, arguments) : phrase_format("%s", word);
}

void help_print_overview(const Subcommand *const *all) {
    fputs("throng simulates crowds, serves them live and records every run.\n\n", stdout);
    fputs("Usage: throng COMMAND [ARGUMENT...] [OPTION...]\n\nCommands:\n", stdout);
    for (size_t i = 0; all[i]; i++) printf("  %-11s %s\n", all[i]->name, all[i]->summary);
    print_details(overview_details);
}

void help_print_subcommand(const Subcommand *subcommand) {
    printf("Usage: throng %s [OPTION...]\n\n%s\n",
           help_form(subcommand->name, subcommand->arguments).text, subcommand->summary);
    if (subcommand->verbs) puts("\nVerbs, of which the first is the default:");
    for (const Verb *verb = subcommand->verbs; verb && verb->name; verb++)
        print_term(help_form(verb->name, verb->arguments).text, verb->summary);
    puts("\nOptions:");
    OptionTable table = option_table(subcommand);
    for (const struct poptOption *row = table.rows; row < table.rows + table.count; row++)
        print_term(help_form(phrase_format("--%s", row->longName).text, row->argDescrip).text,
                   row->descrip);
    print_details(subcommand->details);
    if (subcommand->is_service) print_details(service_details);
}
