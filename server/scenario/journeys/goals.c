// A goal point for each agent of a population. They become a journey to the area that holds them.
#include "scenario/loader.h"

static const float USUAL_WITHIN_M = 0.25f;

typedef struct {
    GoalsDef *def;
    uint32_t area;
    Point scale, shift;
} Written;

static Status read_listed(const Field *field, void *out, Error *err) {
    GoalsDef *goals = ((Written *)out)->def;
    const Node *list = field->node;
    if (list->kind != NODE_LIST) return field_refuse(field, "points, as in [[1, 2], [3, 4]]", err);
    goals->at = NEW(Vec2, list->count);
    if (!goals->at) return error_no_memory(err);
    if (node_to_point(list, &(Point){0}))
        return read_walkable(field, &goals->at[goals->at_count++], err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < list->count && status == STATUS_OK; i++) {
        Phrase path;
        Field item = field_item(field, i, &path);
        status = read_walkable(&item, &goals->at[goals->at_count++], err);
    }
    return status;
}

static Status read_pair(const Field *field, void *out, Error *err) {
    Point *pair = out;
    if (node_to_point(field->node, pair) &&
        MAX(fabs(pair->x_m), fabs(pair->y_m)) <= field->key->range.max)
        return STATUS_OK;
    return field_refuse(
        field, phrase_format("[x, y], each within %g of zero", field->key->range.max).text, err);
}

static Status read_stay(const Field *field, void *out, Error *err) {
    return read_bool(field, &((Written *)out)->def->stays, err);
}

static Status read_within(const Field *field, void *out, Error *err) {
    return read_float(field, &((Written *)out)->def->within_m, err);
}

static const Key goals_keys[] = {
    {"at", .read = read_listed},
    {"in", read_area, .offset = offsetof(Written, area)},
    {"scale", read_pair, offsetof(Written, scale), .range = {.max = 1000}},
    {"shift", read_pair, offsetof(Written, shift), .range = {.max = 1e12}},
    {"within", read_within, .range = {0.1, 1000, .unit = "m"}},
    {"stay", .read = read_stay},
};

static Status read_written(const Field *field, Written *written, Error *err) {
    GoalsDef *goals = written->def;
    if (field->node->kind != NODE_MAP) {
        goals->kind = GOALS_LISTED;
        return read_listed(field, written, err);
    }
    Status status = keys_read(field, goals_keys, COUNT_OF(goals_keys), written, err);
    if (status != STATUS_OK) return status;
    bool is_mapped = node_get(field->node, "scale") || node_get(field->node, "shift");
    bool has_area = written->area != NO_AREA;
    if ((goals->at || has_area) == is_mapped)
        return node_refuse(field->node, err, "%s needs at or in, or else scale or shift",
                           field->path);
    goals->kind = has_area ? GOALS_IN_AREA : is_mapped ? GOALS_MAPPED : GOALS_LISTED;
    // A definition's coordinates are from its origin, and the scenario's from zero.
    const WorldDef *def = field->loader->def;
    Point scale = written->scale, shift = written->shift;
    goals->scale = vec2((float)scale.x_m, (float)scale.y_m);
    goals->shift_m = vec2((float)(shift.x_m + (scale.x_m - 1) * def->origin_x_m),
                          (float)(shift.y_m + (scale.y_m - 1) * def->origin_y_m));
    return STATUS_OK;
}

static Status check_fit(const Field *field, const PopulationDef *population, Error *err) {
    static const char *const rivals[] = {"journey", "source", "script", "recording", "knows"};
    for (size_t i = 0; i < COUNT_OF(rivals); i++)
        if (node_get(field->parent, rivals[i]))
            return nodes_refuse(field->node, node_get(field->parent, rivals[i]), err,
                                "population \"%s\" has both goals and %s; need only one of them",
                                population->name, rivals[i]);
    const GoalsDef *goals = &population->goals;
    if (goals->kind != GOALS_IN_AREA && !node_get(field->parent, "at"))
        return node_refuse(field->node, err,
                           "%s needs starts that are listed under at; with count, use {in: AREA}",
                           field->path);
    if (goals->kind == GOALS_LISTED && goals->at_count != population->at_count)
        return node_refuse(field->node, err, "%s has %u points for %u agents; need one for each",
                           field->path, goals->at_count, population->at_count);
    return STATUS_OK;
}

Status read_goals(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    population->goals.within_m = USUAL_WITHIN_M;
    Written written = {&population->goals, NO_AREA, {1, 1}, {0, 0}};
    Status status = read_written(field, &written, err);
    if (status == STATUS_OK) status = check_fit(field, population, err);
    if (status == STATUS_OK && written.area == NO_AREA)
        status = places_whole_floor(field, &written.area, err);
    return status == STATUS_OK ? journeys_add_stay(field, written.area, &population->journey, err)
                               : status;
}

Status read_jitter(const Field *field, void *out, Error *err) {
    if (node_get(field->parent, "at")) return read_float(field, out, err);
    return node_refuse(field->node, err, "%s moves the starts that are listed under at; add those",
                       field->path);
}
