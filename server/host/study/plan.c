#include <inttypes.h>
#include <stdio.h>

#include "data/input.h"
#include "host/study/reading.h"
#include "scenario/yaml/parse.h"

Status read_prose(const Field *field, void *out, Error *err) {
    if (strlen(field->node->text) <= STUDY_TEXT_BYTES) return read_text(field, out, err);
    return field_refuse(field, phrase_format("%d bytes at most", STUDY_TEXT_BYTES).text, err);
}

static Status read_order(const Field *field, void *out, Error *err) {
    static const char *const words[] = {"latin", "random", "fixed"};
    return read_word(field, words, COUNT_OF(words), out, err);
}

#define AT(member) offsetof(StudyPlan, member)

static const Key study_keys[] = {
    {"name", read_name, .offset = AT(name)},
    {"description", read_prose, .offset = AT(description)},
    {"welcome", read_prose, .offset = AT(welcome)},
    {"farewell", read_prose, .offset = AT(farewell)},
    {"order", read_order, .offset = AT(order)},
    {"seed", read_uint64, .offset = AT(seed)},
    {"repeats", read_uint32, AT(repeats), .range = {1, STUDY_MOST_TRIALS, .whole = true}},
    {"group", read_uint32, AT(group_size), .range = {1, STUDY_LARGEST_GROUP, .whole = true}},
    {"patience", read_double, AT(patience_s), .range = {0, 3600, .unit = "s"}},
    {"scenario", .read = read_nothing},
    {"set", .read = read_nothing},
    {"instructions", .read = read_nothing},
    {"start", .read = read_nothing},
    {"end", .read = read_nothing},
    {"rating", .read = read_nothing},
    {"conditions", read_nothing, .required = true},
    {"trials", .read = read_nothing},
};

static void take_fingerprint(StudyPlan *plan) {
    Random mix = {0};
    for (uint32_t i = 0; i < plan->conditions.count; i++) {
        WorldDef def = *site_def(plan->conditions.items[i].scenario->site);
        def.file = "";  // the same file has many paths
        mix.counter = random_next(&mix) ^ world_def_hash(&def);
    }
    snprintf(plan->fingerprint, sizeof plan->fingerprint, "%016" PRIx64, mix.counter);
}

static Status read_study(StudySource source, Tree *tree, StudyPlan *plan, Error *err) {
    InputPos start = {.file = source.name, .line = 1};
    Field study = {.path = "", .title = "the study"};
    Status status = parse_yaml(tree, plan->text, start, &study.node, err);
    if (status != STATUS_OK) return status;
    if (!study.node)
        return error_at(err, start, STATUS_INVALID,
                        "the study is empty; need at least conditions, start and end");
    status = keys_read(&study, study_keys, COUNT_OF(study_keys), plan, err);
    if (status == STATUS_OK) status = conditions_read(&study, source, plan, err);
    if (status == STATUS_OK) status = trials_read(&study, plan, err);
    if (status == STATUS_OK) take_fingerprint(plan);
    return status;
}

static Phrase without_ending(const char *file) {
    Phrase name = phrase_excerpt(basename(file));
    char *dot = strrchr(name.text, '.');
    if (dot && dot > name.text) *dot = '\0';
    return name;
}

Status study_plan_load(StudySource source, StudyPlan **out, Error *err) {
    StudyPlan *plan = NEW(StudyPlan, 1);
    if (!plan) return error_no_memory(err);
    *plan = (StudyPlan){.name = strdup(without_ending(source.name).text),
                        .repeats = 1,
                        .group_size = 1,
                        .seed = 1,
                        .patience_s = 10};
    Input input = {0};
    Tree tree = {0};
    Status status = plan->name ? input_decode(source.name, source.text, source.size, 1, &input, err)
                               : error_no_memory(err);
    plan->text = input.text;
    if (status == STATUS_OK) status = read_study(source, &tree, plan, err);
    tree_free(&tree);
    if (status == STATUS_OK)
        *out = plan;
    else
        study_plan_destroy(plan);
    return status;
}

void study_plan_destroy(StudyPlan *plan) {
    if (!plan) return;
    for (uint32_t i = 0; i < plan->conditions.count; i++) {
        free(plan->conditions.items[i].name);
        scenario_destroy(plan->conditions.items[i].scenario);
        scenario_destroy(plan->conditions.items[i].foyer);
    }
    for (uint32_t i = 0; i < plan->trials.count; i++) {
        TrialDef *it = &plan->trials.items[i];
        void *texts[] = {it->name, it->instructions, it->rating.question, it->rating.low,
                         it->rating.high};
        for (size_t k = 0; k < COUNT_OF(texts); k++) free(texts[k]);
    }
    void *owned[] = {plan->text,     plan->name,         plan->description,     plan->welcome,
                     plan->farewell, plan->trials.items, plan->conditions.items};
    for (size_t i = 0; i < COUNT_OF(owned); i++) free(owned[i]);
    free(plan);
}

Phrase study_bundled_name(const EmbeddedFile *file) { return without_ending(file->name); }

Status study_find_bundled(const char *name, StudySource *out, Error *err) {
    const EmbeddedFile *file = embedded_find(&bundled_studies, phrase_format("%s.yaml", name).text);
    if (!file)
        return error_set(err, STATUS_NOT_FOUND, "there is no bundled study named \"%s\"; try %s",
                         phrase_excerpt(name).text, study_bundled_name(bundled_studies.items).text);
    out->name = file->name;
    out->text = file->data;
    out->size = file->size;
    return STATUS_OK;
}
