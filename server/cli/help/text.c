#include <stdio.h>
#include <string.h>

#include "cli/help/help.h"
#include "cli/settings/settings.h"

enum { FORM_COLUMNS = 19 };

void help_print_overview(const Subcommand *const *all) {
    fputs("throng simulates crowds, serves them live and records every run.\n\n", stdout);
    fputs("Usage: throng COMMAND [ARGUMENT...] [OPTION...]\n\nCommands:\n", stdout);
    for (size_t i = 0; all[i]; i++) printf("  %-11s %s\n", all[i]->name, all[i]->summary);
    fputs(
        "\n`throng help COMMAND` lists a command's options; `throng --version` names the "
        "release.\n",
        stdout);
}

void help_print_subcommand(const Subcommand *subcommand) {
    const char *arguments = subcommand->arguments ? subcommand->arguments : "";
    printf("Usage: throng %s %s%s[OPTION...]\n\n%s\n\nOptions:\n", subcommand->name, arguments,
           *arguments ? " " : "", subcommand->summary);
    OptionTable table = option_table(subcommand);
    for (const struct poptOption *row = table.rows; row < table.rows + table.count; row++) {
        Phrase form =
            phrase_format("--%s %s", row->longName, row->argDescrip ? row->argDescrip : "");
        bool fits = strlen(form.text) <= FORM_COLUMNS;
        if (!fits) printf("  %s\n", form.text);
        printf("  %-*s %s\n", FORM_COLUMNS, fits ? form.text : "",
               row->descrip ? row->descrip : "");
    }
    if (subcommand->is_service)
        puts(
            "\nAn option such as --log-level is also the variable THRONG_LOG_LEVEL, and the key "
            "log-level of --config.\nA flag beats a variable, which beats the file. --no-NAME "
            "turns a switch off.");
}
