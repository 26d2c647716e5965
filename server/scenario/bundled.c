#include "scenario/bundled.h"

#include <stdio.h>

#include "scenario/scenario.h"

extern const EmbeddedFiles bundled_scenarios;

static bool validates(const EmbeddedFile *file) {
    static const char *const series[] = {"cttc-", "heter-", "imo-", "juelich-", "marl-", "rimea-"};
    for (size_t i = 0; i < COUNT_OF(series); i++)
        if (strncmp(file->name, series[i], strlen(series[i])) == 0) return true;
    return false;
}

// In the order in which they are listed, with the many that validate after the others.
static const EmbeddedFile *file_at(size_t index) {
    for (int last = 0; last < 2; last++)
        for (size_t i = 0; i < bundled_scenarios.count; i++)
            if (validates(&bundled_scenarios.items[i]) == last && index-- == 0)
                return &bundled_scenarios.items[i];
    return NULL;
}

static Phrase name_of(const EmbeddedFile *file) {
    return phrase_format("%.*s", (int)(strlen(file->name) - strlen(".yaml")), file->name);
}

const EmbeddedFile *bundled_find(const char *name) {
    for (size_t i = 0; i < bundled_scenarios.count; i++)
        if (strcmp(name_of(&bundled_scenarios.items[i]).text, name) == 0)
            return &bundled_scenarios.items[i];
    return NULL;
}

Phrase bundled_advice(const char *unknown_name) {
    Phrase *names = NEW(Phrase, bundled_scenarios.count);
    Choices choices = choices_for(unknown_name);
    for (size_t i = 0; names && i < bundled_scenarios.count; i++) {
        names[i] = name_of(file_at(i));
        choices_offer(&choices, names[i].text);
    }
    Phrase advice = choices_advice(&choices);
    free(names);
    return advice;
}

uint32_t scenario_bundled_count(void) { return (uint32_t)bundled_scenarios.count; }

static BundledScenario describe(const EmbeddedFile *file) {
    BundledScenario info = {.validates = validates(file)};
    snprintf(info.name, sizeof info.name, "%.63s", name_of(file).text);
    snprintf(info.description, sizeof info.description, "%s",
             scenario_description_in(file->data).text);
    return info;
}

Status scenario_bundled_info(uint32_t index, BundledScenario *out, Error *err) {
    const EmbeddedFile *file = file_at(index);
    if (!file)
        return error_set(err, STATUS_NOT_FOUND, "there is no bundled scenario number %u", index);
    *out = describe(file);
    return STATUS_OK;
}

Status scenario_find_bundled(const char *name, BundledScenario *out, const char **text,
                             Error *err) {
    const EmbeddedFile *file = bundled_find(name);
    if (!file)
        return error_set(err, STATUS_INVALID, "there is no bundled scenario named \"%s\"; %s",
                         phrase_excerpt(name).text, bundled_advice(name).text);
    if (out) *out = describe(file);
    *text = file->data;
    return STATUS_OK;
}
