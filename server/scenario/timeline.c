// The timeline's cues, and what sets each off.
#include "scenario/bounds.h"
#include "scenario/loader.h"

static Status read_who(const Field *field, void *out, Error *err) {
    Names names = loader_populations(field->loader);
    names.also[0] = "anybody";
    names.also[1] = "avatars";
    bool anybody = node_is_word(field->node, "anybody");
    if (names_find(names, field->node->text) < names.count ||
        (!anybody && !node_is_word(field->node, "avatars")))
        return read_reference(field, names, out, err);
    *(uint32_t *)out = anybody ? WHO_ANYBODY : WHO_AVATARS;
    return STATUS_OK;
}

static Status read_near(const Field *field, void *out, Error *err) {
    if (!node_get(field->parent, "within"))
        return node_refuse(field->node, err, "%s needs `within`, a distance", field->path);
    return read_reference(field, loader_populations(field->loader), out, err);
}

static Status read_joins(const Field *field, void *out, Error *err) {
    bool joins = false;
    Status status = read_bool(field, &joins, err);
    if (!joins) *(uint32_t *)out = TRIGGER_NONE;
    return status;
}

static const TriggerKind triggers[] = {TRIGGER_TIME, TRIGGER_ENTERS, TRIGGER_NEAR, TRIGGER_JOINS};

// The first are in the order of `triggers`.
static const Key cue_keys[] = {
    {"at", read_double, offsetof(CueDef, time_s), .range = TIME_RANGE},
    {"enters", read_goal, .offset = offsetof(CueDef, area)},
    {"near", read_near, .offset = offsetof(CueDef, population)},
    {"joins", read_joins, .offset = offsetof(CueDef, trigger)},
    {"name", read_name, .offset = offsetof(CueDef, name)},
    {"every", read_double, offsetof(CueDef, every_s), .range = {0.001, 1e9, .unit = "s"}},
    {"who", read_who, .offset = offsetof(CueDef, who)},
    {"count", read_uint32, offsetof(CueDef, count), .range = {.min = 1, .max = WORLD_MAX_AGENTS}},
    {"within", read_float, offsetof(CueDef, distance_m),
     .range = {.max = 1000, .unit = "m", .above_min = true}},
    {"repeat", read_bool, .offset = offsetof(CueDef, repeats)},
    {"delay", read_double, offsetof(CueDef, delay_s), .range = TIME_RANGE},
    {"do", read_nothing, .required = true},
};

static Status check_trigger(const Field *field, const CueDef *cue, Error *err) {
    bool enters = cue->trigger == TRIGGER_ENTERS, near = cue->trigger == TRIGGER_NEAR;
    const KeyRule rules[] = {
        {"every", "at", cue->trigger == TRIGGER_TIME},
        {"who", "enters or near", enters || near},
        {"count", "enters", enters},
        {"within", "near", near},
        {"repeat", "enters, near or joins; `every` repeats a timed cue",
         enters || near || node_get(field->node, "joins")},
    };
    Status status = keys_check_rules(field, rules, COUNT_OF(rules), err);
    if (status != STATUS_OK || cue->trigger != TRIGGER_NONE || cue->name) return status;
    return node_refuse(field->node, err,
                       "nothing can set %s off; need at, enters, near or joins, or else a name",
                       field->path);
}

static Status read_cue(const Field *field, const char *name, void *out, Error *err) {
    (void)name;  // one without a name of its own has none
    CueDef *cue = out;
    *cue = cue_def_default();
    cue->line = field->node->at.line;
    field->loader->level = 0;
    uint32_t trigger;
    Status status = keys_pick(field, cue_keys, COUNT_OF(triggers), &trigger, err);
    if (status != STATUS_OK) return status;
    if (trigger < COUNT_OF(triggers)) cue->trigger = triggers[trigger];
    status = keys_read(field, cue_keys, COUNT_OF(cue_keys), cue, err);
    return status == STATUS_OK ? check_trigger(field, cue, err) : status;
}

Status read_timeline(const Field *field, void *out, Error *err) {
    WorldDef *def = out;
    NamedList list = {"cue", SCENARIO_MAX_CUES, sizeof(CueDef), read_cue};
    Status status = read_named_list(field, list, &def->cues, &def->cue_count, err);
    // An order may name a cue that comes after it, so the orders are read last.
    CueDef *cue = def->cues;
    for (uint32_t i = 0; i < field->node->count && status == STATUS_OK; i++) {
        Phrase cue_path, path;
        Field item = field_item(field, i, &cue_path);
        if (item.node->is_null) continue;
        Field orders = field_child(&item, "do", node_get(item.node, "do"), &path);
        status = read_orders(&orders, cue++, err);
    }
    return status;
}
