// The command line, which popt takes apart.
#include <stdio.h>
#include <string.h>

#include "cli/settings/parts.h"

// Each row gives back its setting's place from 1, and NEGATED on top of that for --no-NAME.
enum { NEGATED = 1 << 16 };

typedef struct {
    struct poptOption rows[2 * MOST_OPTIONS + 1];  // ends in a row of zeros
    char negations[MOST_OPTIONS][48];
} Grammar;

static void write_grammar(const Settings *settings, Grammar *out) {
    struct poptOption *row = out->rows;
    for (int i = 0; i < (int)settings->count - 1; i++) {
        const struct poptOption *option = &settings->items[i].option;
        bool is_switch = option_is_switch(option);
        *row++ = (struct poptOption){option->longName, option->shortName,
                                     is_switch ? POPT_ARG_NONE : POPT_ARG_STRING, .val = i + 1};
        if (!is_switch || !settings->subcommand->is_service || !setting_is_lasting(option))
            continue;
        snprintf(out->negations[i], sizeof out->negations[i], "no-%s", option->longName);
        *row++ = (struct poptOption){out->negations[i], .val = NEGATED + i + 1};
    }
}

static Status refuse(const Settings *settings, const Grammar *grammar, const char *word, int fault,
                     Error *err) {
    if (fault == POPT_ERROR_NOARG) return error_set(err, STATUS_INVALID, "%s needs a value", word);
    if (fault != POPT_ERROR_BADOPT)
        return error_set(err, STATUS_INVALID, "%s: %s", word, poptStrerror(fault));

    // What follows the name may be a secret.
    Phrase option = phrase_format("%.*s", (int)strcspn(word, "="), word);
    const char *command = settings->subcommand->name;
    Suggestion suggestion = {.typed = option.text + strspn(option.text, "-")};
    for (const struct poptOption *row = grammar->rows; row->longName; row++)
        suggestion_offer(&suggestion, row->longName);
    if (suggestion.best)
        return error_set(err, STATUS_INVALID, "%s has no option '%s'; did you mean '--%s'?",
                         command, option.text, suggestion.best);
    return error_set(err, STATUS_INVALID, "%s has no option '%s'; `throng help %s` lists them",
                     command, option.text, command);
}

static Status take(Setting *setting, const char *text, Error *err) {
    setting->source = SOURCE_FLAG;
    return text ? setting_add(setting, text, 0, err) : error_no_memory(err);
}

static Status take_option(Settings *settings, poptContext context, int code, Error *err) {
    Setting *setting = &settings->items[code % NEGATED - 1];
    if (option_is_switch(&setting->option))
        return take(setting, code > NEGATED ? "false" : "true", err);
    char *text = poptGetOptArg(context);
    Status status = take(setting, text, err);
    free(text);
    return status;
}

Status settings_read_flags(Settings *settings, int argc, const char **argv, Error *err) {
    Grammar grammar = {0};
    write_grammar(settings, &grammar);
    poptContext context = poptGetContext("throng", argc, argv, grammar.rows, POPT_CONTEXT_NO_EXEC);
    if (!context) return error_no_memory(err);
    Status status = STATUS_OK;
    int code = 0;
    while (status == STATUS_OK && !settings_text(settings, "help") &&
           (code = poptGetNextOpt(context)) > 0)
        status = take_option(settings, context, code, err);
    if (code < -1) status = refuse(settings, &grammar, poptBadOption(context, 0), code, err);
    for (const char **word = poptGetArgs(context); status == STATUS_OK && word && *word; word++)
        status = take(&settings->items[settings->count - 1], *word, err);
    poptFreeContext(context);
    return status;
}
