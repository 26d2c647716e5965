// Doors: lines across openings, from wall to wall.
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/loader.h"

// An end may stop this far short of its wall. It is then drawn on into the wall, so that no way
// leads round it.
static const double WIDEST_GAP_M = 0.05, INTO_WALL_M = 0.005;

const char *const door_state_words[] = {[DOOR_OPEN] = "open",
                                        [DOOR_CLOSED] = "closed",
                                        [DOOR_FORWARD] = "forward",
                                        [DOOR_BACKWARD] = "backward",
                                        [DOOR_SHUT] = "shut"};

Status read_door_state(const Field *field, void *out, Error *err) {
    if (node_is_word(field->node, "locked")) {
        *(uint32_t *)out = DOOR_CLOSED;
        return STATUS_OK;
    }
    return read_word(field, door_state_words, COUNT_OF(door_state_words), out, err);
}

static Status read_across(const Field *field, void *out, Error *err) {
    Segment *across = out;
    const Node *node = field->node;
    if (node->kind != NODE_LIST || node->count != 2 || node->entries[0].value->kind != NODE_LIST)
        return field_refuse(field, "its two ends, as in [[5, 2], [5, 3]]", err);
    Field first = *field, second = *field;
    first.node = node->entries[0].value;
    second.node = node->entries[1].value;
    Status status = read_position(&first, &across->a, err);
    if (status == STATUS_OK) status = read_position(&second, &across->b, err);
    if (status != STATUS_OK || vec2_distance(across->a, across->b) > 0.1f) return status;
    return node_refuse(node, err, "%s is %.2g m long; need more than 0.1 m", field->path,
                       (double)vec2_distance(across->a, across->b));
}

// Turns the line so that forward leads to the side of this place.
static Status read_towards(const Field *field, void *out, Error *err) {
    Segment *across = out;
    Vec2 place_m;
    Status status = read_position(field, &place_m, err);
    if (status != STATUS_OK) return status;
    if (segment_side(*across, place_m) == 0)
        return node_refuse(field->node, err,
                           "%s is in line with the door; need a place on one side of it",
                           field->path);
    if (segment_side(*across, place_m) > 0) SWAP(Vec2, across->a, across->b);
    return STATUS_OK;
}

// Looks for a wall beyond an end, so far to either side of the door's line, and moves the end into
// it.
static bool find_wall(Loader *loader, Vec2 *end_m, Vec2 outward, float aside_m) {
    for (int step = 1; step * INTO_WALL_M <= WIDEST_GAP_M + 1.5 * INTO_WALL_M; step++) {
        Vec2 further_m = vec2_add_scaled(*end_m, outward, (float)(step * INTO_WALL_M));
        for (int side = -1; side <= 1; side += 2) {
            Vec2 probe_m = vec2_add_scaled(further_m, vec2_left(outward), (float)side * aside_m);
            if (plan_is_walkable(loader, loader_point(loader, probe_m))) continue;
            *end_m = aside_m > INTO_WALL_M ? probe_m : further_m;
            return true;
        }
    }
    return false;
}

static Status anchor_end(const Field *field, Vec2 *end_m, Vec2 outward, Error *err) {
    // A door may be flush with the face of its wall, or be drawn a little in front of it.
    for (int step = 0; step * INTO_WALL_M <= WIDEST_GAP_M + INTO_WALL_M / 2; step++)
        if (find_wall(field->loader, end_m, outward, (float)((step + 0.5) * INTO_WALL_M)))
            return STATUS_OK;
    Point point = loader_point(field->loader, *end_m);
    return node_refuse_near(
        field->node, loader_locate(field->loader, point), err,
        "%s ends at %s, in the open%s; need both of its ends at walls", field->path,
        phrase_point(point.x_m, point.y_m).text,
        field->loader->def->building.level_count > 1 && !node_get(field->node, "level")
            ? " on the first level, as it names no `level`"
            : "");
}

// A post may stand in its middle. One that only runs along a wall's face is across nothing.
static Status check_opening(const Field *field, Segment across, Error *err) {
    enum { PARTS = 16 };
    Loader *loader = field->loader;
    Vec2 span_m = segment_span(across);
    Vec2 aside_m = vec2_scale(vec2_left(vec2_unit(span_m)), (float)WIDEST_GAP_M);
    for (int part = 1; part < PARTS; part++) {
        Vec2 at_m = vec2_add_scaled(across.a, span_m, (float)part / PARTS);
        if (plan_is_walkable(loader, loader_point(loader, at_m)) &&
            plan_is_walkable(loader, loader_point(loader, vec2_add(at_m, aside_m))) &&
            plan_is_walkable(loader, loader_point(loader, vec2_sub(at_m, aside_m))))
            return STATUS_OK;
    }
    Point middle = loader_point(loader, segment_middle(across));
    const char *why = plan_why_not_walkable(loader, middle);
    return node_refuse_near(field->node, loader_locate(loader, middle), err,
                            "the middle of %s, %s, is %s; need an opening there", field->path,
                            phrase_point(middle.x_m, middle.y_m).text,
                            why ? why : "at a wall, with floor on one side only");
}

static Status read_door(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"name", read_name, .offset = offsetof(DoorDef, name)},
        {"level", read_level, .offset = offsetof(DoorDef, level)},
        {"across", read_across, offsetof(DoorDef, across), .required = true},
        {"towards", read_towards, .offset = offsetof(DoorDef, across)},
        {"state", read_door_state, .offset = offsetof(DoorDef, state)},
    };
    DoorDef *door = out;
    *door = (DoorDef){.name = strdup(name), .line = field->node->at.line, .state = DOOR_OPEN};
    field->loader->level = 0;
    Status status =
        door->name ? keys_read(field, keys, COUNT_OF(keys), door, err) : error_no_memory(err);
    if (status == STATUS_OK) status = check_opening(field, door->across, err);
    if (status != STATUS_OK) return status;
    const Node *state = node_get(field->node, "state");
    field->loader->door_is_set[door - field->loader->def->building.doors] =
        state && !state->at.line;
    Vec2 along = vec2_unit(segment_span(door->across));
    status = anchor_end(field, &door->across.a, vec2_scale(along, -1), err);
    return status == STATUS_OK ? anchor_end(field, &door->across.b, along, err) : status;
}

Status read_doors(const Field *field, void *out, Error *err) {
    BuildingDef *def = out;
    NamedList list = {"door", SCENARIO_MAX_DOORS, sizeof(DoorDef), read_door};
    return read_named_list(field, list, &def->doors, &def->door_count, err);
}
