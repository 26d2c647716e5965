#include <stdio.h>
#include <string.h>

#include "cli/help/help.h"
#include "cli/settings/settings.h"

// Whatever roff would take for a request or set as typography is spelt out, and so is all beyond
// ASCII. It stops at a newline.
static void put(const char *text) {
    for (const unsigned char *at = (const unsigned char *)text; *at && *at != '\n'; at++) {
        if (*at >= 0xc0) {
            int more = *at >= 0xf0 ? 3 : *at >= 0xe0 ? 2 : 1;
            unsigned code = *at & (0x3fU >> more);
            for (; more > 0 && at[1]; more--) code = code << 6 | (*++at & 0x3fU);
            printf("\\[u%04X]", code);
        } else if (strchr("-\\'`", *at)) {
            fputs(*at == '-'    ? "\\-"
                  : *at == '\\' ? "\\e"
                  : *at == '`'  ? "\\(ga"
                                : "\\(aq",
                  stdout);
        } else {
            putchar(*at);
        }
    }
}

static void put_in(char font, const char *before, const char *text) {
    printf("\\f%c", font);
    put(before);
    put(text);
    fputs("\\fR", stdout);
}

static void put_line(const char *text) {
    fputs("\\&", stdout);
    put(text);
    putchar('\n');
}

static void print_option(const Subcommand *subcommand, const struct poptOption *row) {
    puts(".TP");
    put_in('B', "--", row->longName);
    if (row->argDescrip) put_in('I', " ", row->argDescrip);
    if (subcommand->is_service && setting_is_lasting(row))
        printf(", \\fB%s\\fR", setting_variable(row).text);
    putchar('\n');
    put_line(row->descrip);
}

static void print_term(const char *term, const char *meaning) {
    puts(".TP");
    put_in('B', "", term);
    putchar('\n');
    put_line(meaning);
}

static void print_details(const char *details) {
    for (HelpLine line; help_next_line(&details, &line);) {
        if (*line.term.text) {
            print_term(line.term.text, line.text);
        } else {
            puts(".PP");
            put_line(line.text);
        }
    }
}

void help_print_roff(const Subcommand *const *all) {
    for (; *all; all++) {
        fputs(".SS \"throng ", stdout);
        put((*all)->name);
        if ((*all)->arguments) put_in('I', " ", (*all)->arguments);
        puts("\"");
        put_line(phrase_format("%s.", (*all)->summary).text);
        for (const Verb *verb = (*all)->verbs; verb && verb->name; verb++)
            print_term(help_form(verb->name, verb->arguments).text, verb->summary);
        OptionTable table = option_table(*all);
        for (uint32_t i = 0; i + 1 < table.count; i++) print_option(*all, &table.rows[i]);
        print_details((*all)->details);
    }
}
