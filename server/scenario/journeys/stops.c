// One stop of a journey: where it may be, how an agent chooses, and what it does there.
#include "scenario/bounds.h"
#include "scenario/loader.h"

static Status read_target(const Field *field, const StopDef *stop, uint32_t *out, Error *err) {
    const WorldDef *def = field->loader->def;
    if (stop->kind == STOP_QUEUE)
        return read_reference(field, NAMES_OF(def->queues, def->queue_count, "queue"), out, err);
    return stop->kind == STOP_WANDER ? read_area(field, out, err) : read_goal(field, out, err);
}

static Status reserve_options(const Field *field, StopDef *stop, uint32_t count, Error *err) {
    if (count > STOP_MAX_OPTIONS)
        return node_refuse(field->node, err, "%s has %u places to choose from, and the limit is %d",
                           field->path, count, STOP_MAX_OPTIONS);
    field->loader->option_count += count;
    if (field->loader->option_count > SCENARIO_MAX_OPTIONS)
        return node_refuse(field->node, err, "the journeys pass the limit of %d places in all",
                           SCENARIO_MAX_OPTIONS);
    stop->options = NEW(OptionDef, count);
    return stop->options ? STATUS_OK : error_no_memory(err);
}

// `place` is a part of the field. One with no share is left out, so that --set can shut it.
static Status add_option(const Field *field, const Node *place, float share, StopDef *stop,
                         Error *err) {
    Field target = *field;
    target.node = place;
    OptionDef option = {.share = share};
    Status status = read_target(&target, stop, &option.target, err);
    if (status != STATUS_OK || share == 0) return status;
    for (uint32_t i = 0; i < stop->option_count; i++)
        if (stop->options[i].target == option.target)
            return node_refuse(place, err, "%s has the same place twice: %s", field->path,
                               node_describe(place).text);
    if (stop->kind == STOP_WANDER)
        option.share = (float)shape_area_m2(&field->loader->def->areas[option.target].shape);
    stop->options[stop->option_count++] = option;
    return STATUS_OK;
}

static Status read_one(const Field *field, void *out, Error *err) {
    Status status = reserve_options(field, out, 1, err);
    return status == STATUS_OK ? add_option(field, field->node, 1, out, err) : status;
}

static Status read_to(const Field *field, void *out, Error *err) {
    if (field->node->kind == NODE_LIST && !node_to_point(field->node, &(Point){0}))
        return field_refuse(field, "one place; nearest, quickest, shares and random take several",
                            err);
    return read_one(field, out, err);
}

static Status read_several(const Field *field, void *out, Error *err) {
    const Node *list = field->node;
    bool of_queues = ((StopDef *)out)->kind == STOP_QUEUE;
    if (list->kind != NODE_LIST || (!of_queues && places_is_point(field)))
        return read_one(field, out, err);
    Status status = reserve_options(field, out, list->count, err);
    for (uint32_t i = 0; i < list->count && status == STATUS_OK; i++)
        if (!list->entries[i].value->is_null)
            status = add_option(field, list->entries[i].value, 1, out, err);
    return status;
}

static Status read_weighted(const Field *field, void *out, Error *err) {
    const Node *map = field->node;
    if (map->kind != NODE_MAP) return read_several(field, out, err);
    Status status = reserve_options(field, out, map->count, err);
    for (uint32_t i = 0; i < map->count && status == STATUS_OK; i++) {
        Phrase path;
        Field item = field_item(field, i, &path);
        float share = 0;
        if (!item.node->is_null) status = read_float(&item, &share, err);
        if (status == STATUS_OK) status = add_option(field, map->entries[i].key, share, out, err);
    }
    return status;
}

// A stop has exactly one of the keys that follow `level`, in the order of `verbs`.
static const Key stop_keys[] = {
    {"level", .read = read_level_of_shapes},
    {"to", .read = read_to},
    {"wander", .read = read_several},
    {"queue", .read = read_several},
    {"nearest", .read = read_several},
    {"quickest", .read = read_several},
    {"shares", read_weighted, .range = SHARE_RANGE},
    {"random", read_weighted, .range = SHARE_RANGE},
    {"wait", read_lasting, offsetof(StopDef, wait_s), .range = TIME_RANGE},
    {"for", read_lasting, offsetof(StopDef, wander_s), .range = TIME_RANGE},
};

static const struct {
    StopKind kind;
    ChoiceKind choice;
} verbs[] = {
    {STOP_VISIT, CHOICE_NEAREST}, {STOP_WANDER, CHOICE_RANDOM},  {STOP_QUEUE, CHOICE_QUICKEST},
    {STOP_VISIT, CHOICE_NEAREST}, {STOP_VISIT, CHOICE_QUICKEST}, {STOP_VISIT, CHOICE_SHARES},
    {STOP_VISIT, CHOICE_RANDOM},
};

static Status check_stop(const Field *field, const StopDef *stop, Error *err) {
    if (stop->option_count == 0)
        return node_refuse(field->node, err,
                           "%s leads nowhere; need a place under to, wander, queue, nearest, "
                           "quickest, shares or random",
                           field->path);
    if (stop->kind == STOP_WANDER && isinf(stop->wait_s.min))
        return node_refuse(node_get(field->node, "wait"), err,
                           "%s would wait for ever at its first spot; to wander for ever, leave "
                           "`for` out",
                           field->path);
    const KeyRule rules[] = {
        {"for", "wander; to stand for a time, use wait", stop->kind == STOP_WANDER},
        {"wait", "a place; a queue has its own `service`", stop->kind != STOP_QUEUE},
    };
    return keys_check_rules(field, rules, COUNT_OF(rules), err);
}

// As {level, at} and {file} are.
static bool is_only_a_place(const Node *node) {
    return node->kind != NODE_MAP ||
           ((node_get(node, "at") || node_get(node, "file")) && !node_get(node, "wait"));
}

Status read_stop(const Field *field, StopDef *stop, Error *err) {
    *stop = stop_def_default();
    if (is_only_a_place(field->node)) return read_one(field, stop, err);
    uint32_t verb, level = field->loader->level;
    Status status = keys_pick(field, stop_keys + 1, COUNT_OF(verbs), &verb, err);
    if (status != STATUS_OK) return status;
    if (verb < COUNT_OF(verbs)) {
        stop->kind = verbs[verb].kind;
        stop->choice = verbs[verb].choice;
    }
    status = keys_read(field, stop_keys, COUNT_OF(stop_keys), stop, err);
    field->loader->level = level;
    return status == STATUS_OK ? check_stop(field, stop, err) : status;
}
