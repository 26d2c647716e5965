#include "cli/verbs.h"

#include <string.h>

#include "scenario/words.h"

static bool takes(const Verb *verb, const char *option) {
    for (size_t i = 0; i < COUNT_OF(verb->options) && verb->options[i]; i++)
        if (strcmp(verb->options[i], option) == 0) return true;
    return false;
}

static Status refuse_option(const Subcommand *subcommand, const Verb *verb, const char *option,
                            Error *err) {
    Phrase others = {""};
    for (const Verb *it = subcommand->verbs; it->name; it++)
        if (takes(it, option))
            others = phrase_format("%s%s`%s %s`", others.text, *others.text ? ", " : "",
                                   subcommand->name, it->name);
    return error_set(err, STATUS_INVALID, "%s %s takes no --%s, which goes only with %s",
                     subcommand->name, verb->name, option, others.text);
}

static Status follow(const Settings *settings, const Verb *verb, const char *const *arguments,
                     int count, Error *err) {
    const Subcommand *subcommand = settings->subcommand;
    if (count < verb->least || count > verb->most)
        return error_set(err, STATUS_INVALID, "%s %s needs %s; see `throng help %s`",
                         subcommand->name, verb->name,
                         verb->arguments ? verb->arguments : "no argument", subcommand->name);
    for (const Verb *other = subcommand->verbs; other->name; other++)
        for (size_t i = 0; i < COUNT_OF(other->options) && other->options[i]; i++)
            if (settings_text(settings, other->options[i]) && !takes(verb, other->options[i]))
                return refuse_option(subcommand, verb, other->options[i], err);
    return verb->run(arguments, err);
}

Status verbs_run(const Settings *settings, const char *const *arguments, int count, Error *err) {
    const Subcommand *subcommand = settings->subcommand;
    if (count == 0) return follow(settings, subcommand->verbs, arguments, 0, err);
    Choices choices = choices_for(arguments[0]);
    for (const Verb *verb = subcommand->verbs; verb->name; verb++) {
        if (strcmp(verb->name, arguments[0]) == 0)
            return follow(settings, verb, arguments + 1, count - 1, err);
        if (verb->is_implied_by && verb->is_implied_by(arguments[0]))
            return follow(settings, verb, arguments, count, err);
        choices_offer(&choices, verb->name);
    }
    return error_set(err, STATUS_INVALID, "%s has no verb '%s'; %s", subcommand->name,
                     phrase_excerpt(arguments[0]).text, choices_advice(&choices).text);
}
