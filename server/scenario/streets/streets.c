// The key `streets`.
#include <string.h>

#include "scenario/streets/draft.h"

static const float PATIENCE_S = 20, KERB_M = 0.12f;

Status streets_name(const Field *field, const char *name, StreetNames *names, Error *err) {
    StreetName entry = {.line = field->node->at.line};
    Phrase path;
    Field given = field_child(field, "name", node_get(field->node, "name"), &path);
    Status status = given.node ? check_name(&given, err) : STATUS_OK;
    if (status != STATUS_OK) return status;
    if ((entry.name = strdup(name)) && ARRAY_PUSH(names, entry)) return STATUS_OK;
    free(entry.name);
    return error_no_memory(err);
}

static Status read_across(const Field *field, void *out, Error *err) {
    Polyline ends = {0};
    Status status = read_street_line(field, &ends, err);
    if (status == STATUS_OK && ends.count != 2)
        status = field_refuse(field, "two points, one on each kerb", err);
    if (status == STATUS_OK) *(Segment *)out = (Segment){ends.items[0], ends.items[1]};
    free(ends.items);
    return status;
}

static Status read_crossing(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"name", read_name, .offset = offsetof(CrossingDef, name)},
        {"line", read_across, offsetof(CrossingDef, across), .required = true},
        {"width", read_float, offsetof(CrossingDef, width_m), .range = {1, 20, .unit = "m"}},
    };
    CrossingDef *crossing = out;
    *crossing = (CrossingDef){.name = strdup(name), .line = field->node->at.line, .width_m = 4};
    return crossing->name ? keys_read(field, keys, COUNT_OF(keys), crossing, err)
                          : error_no_memory(err);
}

static Status read_crossings(const Field *field, void *out, Error *err) {
    StreetsDef *def = ((StreetsDraft *)out)->def;
    CrossingDef *read = NULL;
    uint32_t count = 0;
    NamedList list = {"crossing", STREETS_MAX_ROADS, sizeof(CrossingDef), read_crossing};
    Status status = read_named_list(field, list, &read, &count, err);
    for (uint32_t i = 0; i < count; i++) {
        if (ARRAY_PUSH(&def->crossings, read[i])) continue;
        free(read[i].name);
        status = error_no_memory(err);
    }
    free(read);
    return status;
}

static Status read_side(const Field *field, void *out, Error *err) {
    uint32_t side = 0;
    Status status = read_word(field, (const char *const[]){"right", "left"}, 2, &side, err);
    ((StreetsDraft *)out)->def->keeps_left = side;
    return status;
}

static Status read_patience(const Field *field, void *out, Error *err) {
    return read_float(field, &((StreetsDraft *)out)->def->patience_s, err);
}

static Status read_riding(const Field *field, void *out, Error *err) {
    return read_bool(field, &((StreetsDraft *)out)->def->lets_ride, err);
}

static Status draft_streets(const Field *field, StreetsDraft *draft, Error *err) {
    static const Key keys[] = {
        {"keep", .read = read_side},
        {"patience", read_patience, .range = {0, 3600, .unit = "s"}},
        {"jaywalking", read_bool, .offset = offsetof(StreetsDraft, jaywalking)},
        {"riding", .read = read_riding},
        {"network", .read = read_network},
        {"roads", .read = read_roads},
        {"junctions", .read = read_nothing},
        {"crossings", .read = read_crossings},
    };
    const Node *network = node_get(field->node, "network");
    for (const char *const *key = (const char *const[]){"roads", "junctions", "keep", NULL};
         network && *key; key++)
        if (node_get(field->node, *key))
            return nodes_refuse(network, node_get(field->node, *key), err,
                                "streets has both network and %s; a network says that itself",
                                *key);
    Phrase path;
    Field junctions = field_child(field, "junctions", node_get(field->node, "junctions"), &path);
    Status status = keys_read(field, keys, COUNT_OF(keys), draft, err);
    if (status == STATUS_OK && junctions.node) status = junctions_trim_roads(&junctions, err);
    if (status == STATUS_OK) status = roads_lay_lanes(draft, err);
    if (status == STATUS_OK && junctions.node) status = junctions_lay_out(&junctions, err);
    if (status == STATUS_OK && !short_roads_absorb(draft)) status = error_no_memory(err);
    if (status != STATUS_OK || draft->def->lanes.count > 0) return status;
    return node_refuse(field->node, err,
                       "streets has no lane for vehicles; need roads, or a network");
}

static void move_line(Polyline line, Vec2 by_m) {
    for (uint32_t i = 0; i < line.count; i++) line.items[i] = vec2_add(line.items[i], by_m);
}

static void move_streets(StreetsDef *def, Vec2 by_m) {
    for (uint32_t i = 0; i < def->lanes.count; i++) move_line(def->lanes.items[i].middle, by_m);
    for (uint32_t i = 0; i < def->turns.count; i++) move_line(def->turns.items[i].middle, by_m);
    for (uint32_t i = 0; i < def->crossings.count; i++) {
        Segment *across = &def->crossings.items[i].across;
        *across = (Segment){vec2_add(across->a, by_m), vec2_add(across->b, by_m)};
    }
}

// Kerbs hold only agents. A door in a pavement would be of no use if they did not hold everybody.
static Status open_kerbs(const Field *field, StreetsDraft *draft, const GEOSGeometry *carriageway,
                         Error *err) {
    Loader *loader = field->loader;
    if (!loader->given_floor || draft->jaywalking || node_get(loader->root, "doors"))
        return STATUS_OK;
    const GEOSGeometry *ground =
        surface_of_ground(draft, loader->given_floor, carriageway, &loader->obstacles);
    return ground ? rounding_apply(draft->geos, loader->rounding, ground, &draft->def->ground, err)
                  : geos_refuse(draft->geos, err);
}

// Reads the building, which settles the origin.
static Status settle(const Field *field, StreetsDraft *draft, Error *err) {
    Loader *loader = field->loader;
    const GEOSGeometry *carriageway = NULL, *floor = NULL;
    if (!surfaces_unite(draft, &carriageway, &floor))
        return plan_blame(field, geos_refuse(draft->geos, err), err);
    const char *key = node_get(loader->root, "levels") ? "levels" : "walkable";
    Field building = {.node = node_get(loader->root, key), .path = key, .loader = loader};
    if (!building.node) {
        building = *field;
        loader->given_floor = floor;
        if (!node_get(loader->root, "wall_height")) loader->wall_height_m = KERB_M;
    }
    Status status = plan_blame(field, plan_count_vertices(loader, carriageway, err), err);
    if (status == STATUS_OK) status = read_building(&building, &loader->def->building, err);
    if (status != STATUS_OK) return status;
    Vec2 shift_m = loader_place(loader, draft->origin);
    if (!(vec2_length(shift_m) <= SCENARIO_MAX_EXTENT_M))
        return node_refuse(field->node, err, "the streets are at %s, which is far outside the plan",
                           phrase_point(draft->origin.x_m, draft->origin.y_m).text);
    move_streets(draft->def, shift_m);
    status =
        rounding_apply(draft->geos, loader->rounding, carriageway, &draft->def->carriageway, err);
    if (status == STATUS_OK) status = open_kerbs(field, draft, carriageway, err);
    return plan_blame(field, status, err);
}

Status read_streets(const Field *field, void *out, Error *err) {
    Loader *loader = field->loader;
    StreetsDraft draft = {.def = out, .geos = &loader->geos};
    draft.def->patience_s = PATIENCE_S;
    draft.def->lets_ride = true;
    loader->streets = &draft;
    Status status = draft_streets(field, &draft, err);
    if (status != STATUS_OK) loader->unfinished = NULL;  // it would point into the draft
    if (status == STATUS_OK) status = settle(field, &draft, err);
    loader->streets = NULL;
    for (uint32_t i = 0; i < draft.road_count; i++) free(draft.roads[i].middle.items);
    free(draft.roads);
    free(draft.junctions);
    free(draft.aprons.items);
    free(draft.verges.items);
    free(draft.footways.items);
    return status;
}
