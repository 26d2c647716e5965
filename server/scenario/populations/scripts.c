// Scripts: one agent that is at each point of a path at its time.
#include "scenario/bounds.h"
#include "scenario/loader.h"

static const float LATEST_S = 1e6f, SHORTEST_LEG_S = 0.001f, FASTEST_MPS = 50;
static const float CLOSED_WITHIN_M = 0.001f, SHORTEST_ROUND_M = 0.01f;

static Status read_start(const Field *field, void *out, Error *err) {
    *(bool *)out = true;
    if (node_is_word(field->node, "cue")) return STATUS_OK;
    return field_refuse(field, "`cue`; for a set time, put a `start` order on the timeline", err);
}

static Status read_then(const Field *field, void *out, Error *err) {
    static const char *const words[] = {[SCRIPT_THEN_LEAVE] = "leave",
                                        [SCRIPT_THEN_STAY] = "stay",
                                        [SCRIPT_THEN_REPEAT] = "repeat",
                                        [SCRIPT_THEN_JOURNEY] = "journey"};
    return read_word(field, words, COUNT_OF(words), out, err);
}

static Status check_leg(const Field *field, const PathPoint *to, Error *err) {
    const PathPoint *from = to - 1;
    if (to->time_s - from->time_s < SHORTEST_LEG_S * 0.99f)
        return node_refuse(field->node, err,
                           "%s is at %g s, and the point before it at %g s; need times that rise, "
                           "by a millisecond or more",
                           field->path, to->time_s, from->time_s);
    float speed_mps = vec2_distance(from->at_m, to->at_m) / (to->time_s - from->time_s);
    if (speed_mps <= FASTEST_MPS) return STATUS_OK;
    return node_refuse(field->node, err, "%s takes a speed of %.4g m/s to reach; need up to %g",
                       field->path, speed_mps, FASTEST_MPS);
}

static Status read_path_point(const Field *field, ScriptDef *script, Error *err) {
    const Node *node = field->node;
    double time_s;
    Point point;
    if (node->kind != NODE_LIST || node->count != 3 ||
        !node_to_number(node->entries[0].value, &time_s) ||
        !node_to_number(node->entries[1].value, &point.x_m) ||
        !node_to_number(node->entries[2].value, &point.y_m))
        return field_refuse(field, "three numbers, [time, x, y]", err);
    if (time_s < 0 || time_s > LATEST_S)
        return node_refuse(node, err, "%s is at %g s; need a time from 0 to %.0f s", field->path,
                           time_s, LATEST_S);
    const char *why = NULL;
    if (!script->relative)
        why = plan_why_not_walkable(field->loader, point);
    else if (hypot(point.x_m, point.y_m) > SCENARIO_MAX_EXTENT_M)
        why = "too far from the participant, from whom a relative path is measured";
    if (why)
        return node_refuse_near(
            node, script->relative ? (InputPlace){0} : loader_locate(field->loader, point), err,
            "%s, %s, is %s", field->path, phrase_point(point.x_m, point.y_m).text, why);
    PathPoint *to = &script->path[script->point_count++];
    *to = (PathPoint){(float)time_s, script->relative ? vec2((float)point.x_m, (float)point.y_m)
                                                      : loader_place(field->loader, point)};
    return to == script->path ? STATUS_OK : check_leg(field, to, err);
}

static Status read_path(const Field *field, void *out, Error *err) {
    ScriptDef *script = out;
    const Node *node = field->node;
    if (node->kind != NODE_LIST || node->count == 0 || node->entries[0].value->kind != NODE_LIST)
        return field_refuse(field, "a list of [time, x, y], as in [[0, 1, 2], [5, 7, 2]]", err);
    script->path = NEW(PathPoint, node->count);
    Status status = script->path ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = 0; i < node->count && status == STATUS_OK; i++) {
        Phrase path;
        Field point = field_item(field, i, &path);
        status = read_path_point(&point, script, err);
    }
    return status;
}

static bool can_repeat(const ScriptDef *script) {
    const PathPoint *first = script->path, *last = first + script->point_count - 1;
    bool moves = false;
    for (const PathPoint *point = first; point < last; point++)
        moves |= vec2_distance(point->at_m, first->at_m) >= SHORTEST_ROUND_M;
    return moves && vec2_distance(first->at_m, last->at_m) <= CLOSED_WITHIN_M;
}

static Status check_end(const Field *field, const PopulationDef *population, Error *err) {
    const ScriptDef *script = &population->script;
    const Node *then = node_get(field->node, "then"), *journey = node_get(field->parent, "journey");
    bool has_journey = population->journey != NO_JOURNEY;
    if (script->then == SCRIPT_THEN_JOURNEY && !has_journey)
        return node_refuse(then, err, "%s goes on with a journey, and population \"%s\" has none",
                           field->path, population->name);
    if (script->then != SCRIPT_THEN_JOURNEY && has_journey)
        return nodes_refuse(then, journey, err,
                            "population \"%s\" would never start its journey, as its script has "
                            "`then: %s`; need only one of the two",
                            population->name, then->text);
    if (script->then != SCRIPT_THEN_REPEAT || can_repeat(script)) return STATUS_OK;
    return node_refuse(then, err,
                       "%s repeats, so its path needs to lead away and to end where it starts",
                       field->path);
}

static Status check_alone(const Field *field, const PopulationDef *population, Error *err) {
    static const char *const others[] = {"count", "in", "at", "source", "groups"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const Node *other = node_get(field->parent, others[i]);
        if (other)
            return nodes_refuse(field->node, other, err,
                                "population \"%s\" has both script and %s; a script is one agent, "
                                "which starts at its path's first point",
                                population->name, others[i]);
    }
    return STATUS_OK;
}

Status read_script(const Field *field, void *out, Error *err) {
    static const Key keys[] = {
        {"relative", read_bool, .offset = offsetof(ScriptDef, relative)},
        {"path", read_path, .required = true},
        {"start", read_start, .offset = offsetof(ScriptDef, on_cue)},
        {"ignores_others", read_bool, .offset = offsetof(ScriptDef, ignores_others)},
        {"then", read_then, .offset = offsetof(ScriptDef, then)},
    };
    PopulationDef *population = out;
    ScriptDef *script = &population->script;
    script->then = population->journey == NO_JOURNEY ? SCRIPT_THEN_LEAVE : SCRIPT_THEN_JOURNEY;
    Status status = check_alone(field, population, err);
    if (status == STATUS_OK) status = keys_read(field, keys, COUNT_OF(keys), script, err);
    script->on_cue |= script->relative;
    return status == STATUS_OK ? check_end(field, population, err) : status;
}
