// What may stand at a place follows from the words by which the help describes it: those in lower
// case stand for themselves, and those in capitals for a kind of thing.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "cli/help/help.h"
#include "cli/settings/settings.h"

typedef struct {
    const char *typed;
    int kept;  // bytes at its start, as in "--unit=", that go before each offer
} Typing;

static void offer(void *context, const char *word, const char *meaning) {
    const Typing *typing = context;
    const char *start = typing->typed + typing->kept;
    if (strncmp(word, start, strlen(start)) == 0)
        printf("%.*s%s\t%s\n", typing->kept, typing->typed, word, meaning ? meaning : "");
}

static void begin(bool takes_files) { puts(takes_files ? "files" : "words"); }

static void offer_literals(Typing *typing, const char *description) {
    for (const char *at = description; *at;) {
        size_t size = strcspn(at, "[]| ");
        if (islower((unsigned char)*at))
            offer(typing, phrase_format("%.*s", (int)size, at).text, NULL);
        at += size > 0 ? size : 1;
    }
}

static void offer_subcommands(Typing *typing, const Subcommand *const *all) {
    for (; *all; all++) offer(typing, (*all)->name, (*all)->summary);
}

static void complete_first_word(Typing *typing, const Subcommand *const *all) {
    begin(false);
    if (typing->typed[0] == '-') {
        offer(typing, "--help", "List the commands");
        offer(typing, "--version", "Name the release");
        return;
    }
    offer_subcommands(typing, all);
    offer(typing, "help", "List a command's options");
}

static void complete_value(Typing *typing, const struct poptOption *row) {
    begin(row && option_takes_path(row));
    if (row && row->argDescrip) offer_literals(typing, row->argDescrip);
}

static void complete_option(Typing *typing, const Subcommand *subcommand,
                            const OptionTable *table) {
    begin(false);
    bool negates = subcommand->is_service && strncmp(typing->typed, "--no", 4) == 0;
    for (const struct poptOption *row = table->rows; row < table->rows + table->count; row++) {
        offer(typing, phrase_format("--%s", row->longName).text, row->descrip);
        if (negates && option_is_switch(row) && setting_is_lasting(row))
            offer(typing, phrase_format("--no-%s", row->longName).text, NULL);
    }
}

static bool takes_files(const char *usage) {
    static const char *const kinds[] = {"FILE", "PLAN", "SCENARIO", "SOURCE"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strstr(usage, kinds[i])) return true;
    return false;
}

static void complete_argument(Typing *typing, const Subcommand *subcommand, int place) {
    const char *whole = subcommand->arguments ? subcommand->arguments : "";
    const char *flags = strstr(whole, " --");
    Phrase usage =
        phrase_format("%.*s", (int)(flags ? (size_t)(flags - whole) : strlen(whole)), whole);
    bool has_room = subcommand->max_arguments < 0 || place < subcommand->max_arguments;
    bool is_verb = place == 0 && islower((unsigned char)usage.text[strspn(usage.text, "[")]);
    bool is_named = place == 0 && subcommand->offer_names;
    begin(has_room && !is_verb && !is_named && takes_files(usage.text));
    if (place == 0 && subcommand->verbs)
        for (const Verb *verb = subcommand->verbs; verb->name; verb++)
            offer(typing, verb->name, verb->summary);
    else if (is_verb)
        offer_literals(typing, usage.text);
    else if (is_named)
        subcommand->offer_names((Completer){offer, typing});
    else if (has_room && strstr(usage.text, "SCENARIO"))
        cli_offer_scenarios((Completer){offer, typing});
}

// The option of "--NAME" or "--NAME=VALUE" if it takes a value, or else NULL.
static const struct poptOption *valued_option(const OptionTable *table, const char *word) {
    if (strncmp(word, "--", 2) != 0) return NULL;
    const struct poptOption *row =
        option_find(table, phrase_format("%.*s", (int)strcspn(word + 2, "="), word + 2).text);
    return row && !option_is_switch(row) ? row : NULL;
}

static void complete_within(Typing *typing, const Subcommand *subcommand, const char *const *before,
                            int count) {
    OptionTable table = option_table(subcommand);
    const struct poptOption *awaiting = NULL;
    int place = 0;
    for (int i = 0; i < count; i++) {
        place += !awaiting && before[i][0] != '-';
        awaiting = awaiting || strchr(before[i], '=') ? NULL : valued_option(&table, before[i]);
    }
    const char *equals = strchr(typing->typed, '=');
    if (awaiting) {
        complete_value(typing, awaiting);
    } else if (typing->typed[0] != '-') {
        complete_argument(typing, subcommand, place);
    } else if (equals) {
        typing->kept = (int)(equals + 1 - typing->typed);
        complete_value(typing, valued_option(&table, typing->typed));
    } else {
        complete_option(typing, subcommand, &table);
    }
}

void help_print_completions(const Subcommand *const *all, const char *const *words, int count) {
    Typing typing = {count > 0 ? words[count - 1] : "", 0};
    const Subcommand *const *named = all;
    while (count > 1 && *named && strcmp((*named)->name, words[0]) != 0) named++;
    if (count <= 1) {
        complete_first_word(&typing, all);
    } else if (*named) {
        complete_within(&typing, *named, words + 1, count - 2);
    } else {
        begin(false);
        if (count == 2 && strcmp(words[0], "help") == 0) offer_subcommands(&typing, all);
    }
}
