#include "scenario/loader.h"

#include <string.h>

#include "scenario/bounds.h"

static const float WALL_HEIGHT_M = 3;

enum { MOST_CORNERS_OF_EXACT_PLAN = 2000 };

static Status read_avatars_in(const Field *field, void *out, Error *err) {
    AvatarDef *avatars = out;
    return read_home(field, &avatars->area, &avatars->level, err);
}

static const Key avatar_keys[] = {
    {"radius", read_float, offsetof(AvatarDef, radius_m), .range = RADIUS_RANGE},
    {"max_speed", read_float, offsetof(AvatarDef, max_speed_mps),
     .range = {.min = 0.1, .max = 50, .unit = "m/s"}},
    {"level", read_level, .offset = offsetof(AvatarDef, level)},
    {"in", .read = read_avatars_in},
    {"solid", read_flag, .offset = offsetof(AvatarDef, solid)},
    {"noticed", read_flag, .offset = offsetof(AvatarDef, noticed)},
    {"reach", read_float, offsetof(AvatarDef, reach_m),
     .range = {.min = 0.3, .max = 20, .unit = "m"}},
    {"teleport_range", read_float, offsetof(AvatarDef, teleport_m),
     .range = {.min = 0.5, .max = 100, .unit = "m"}},
};

static Status read_avatars(const Field *field, void *out, Error *err) {
    field->loader->level = 0;
    return keys_read(field, avatar_keys, COUNT_OF(avatar_keys), out, err);
}

static Status read_description(const Field *field, void *out, Error *err) {
    (void)out;  // it changes nothing in a run, so it is no part of the definition
    return read_text(field, &field->loader->scenario->description, err);
}

static Status read_wall_height(const Field *field, void *out, Error *err) {
    (void)out;
    return read_float(field, &field->loader->wall_height_m, err);
}

static Status read_focus(const Field *field, void *out, Error *err) {
    (void)out;
    Decor *decor = field->loader->scenario->decor;
    const Node *node = field->node;
    Point *corners = decor->focus;
    decor->has_focus = node->kind == NODE_LIST && node->count == 2 &&
                       node_to_point(node->entries[0].value, &corners[0]) &&
                       node_to_point(node->entries[1].value, &corners[1]) &&
                       corners[0].x_m != corners[1].x_m && corners[0].y_m != corners[1].y_m;
    return decor->has_focus
               ? STATUS_OK
               : field_refuse(field, "opposite corners of a box, [[x, y], [x, y]]", err);
}

static const Key scenario_keys[] = {
    {"name", read_name, .offset = offsetof(WorldDef, name)},
    {"description", .read = read_description},
    {"tick_rate", read_double, offsetof(WorldDef, tick_rate_hz),
     .range = {.min = 1, .max = 1000, .unit = "ticks a second"}},
    {"duration", read_double, offsetof(WorldDef, duration_s), .range = DURATION_RANGE},
    {"seed", read_uint64, .offset = offsetof(WorldDef, seed)},
    {"wall_height", read_wall_height, .range = HEIGHT_RANGE},
    {"streets", read_streets, .offset = offsetof(WorldDef, streets)},
    {"walkable", read_building, .offset = offsetof(WorldDef, building)},
    {"levels", read_building, .offset = offsetof(WorldDef, building)},
    {"obstacles", read_building, .offset = offsetof(WorldDef, building)},
    {"stairs", read_building, .offset = offsetof(WorldDef, building)},
    {"doors", read_doors, .offset = offsetof(WorldDef, building)},
    {"areas", .read = read_areas},
    {"outdoors", .read = read_outdoors},
    {"queues", .read = read_queues},
    {"journeys", .read = read_journeys},
    {"populations", read_populations, .required = true},
    {"avatars", read_avatars, .offset = offsetof(WorldDef, avatars)},
    {"talk", read_talk, .offset = offsetof(WorldDef, talk)},
    {"signs", .read = read_signs},
    {"drill", read_drill, .offset = offsetof(WorldDef, drill)},
    {"timeline", .read = read_timeline},
    {"scenery", .read = read_scenery},
    {"focus", .read = read_focus},
    {"room_for", read_float, offsetof(WorldDef, growth.room_for), .range = {.min = 1, .max = 1e6}},
    {"scale", read_scale, .range = {.min = 0.01, .max = 1e6}},
};

Status scenario_warn(Scenario *scenario, const Error *warning, Error *err) {
    return ARRAY_PUSH(&scenario->warnings, *warning) ? STATUS_OK : error_no_memory(err);
}

Status scenario_note(Scenario *scenario, const Error *note, Error *err) {
    return ARRAY_PUSH(&scenario->notes, *note) ? STATUS_OK : error_no_memory(err);
}

// An item that was refused for where it lies has been read far enough to be shown there.
static void show_remains(const Loader *loader, const LoadOptions *options, const Error *err) {
    const BuildingDef *building = &loader->def->building;
    bool has_floors = building->level_count > 0;
    for (uint32_t i = 0; i < building->level_count; i++)
        has_floors &= building->levels[i].floor.ring_count > 0;
    if (!options->show_remains || !has_floors) return;
    uint32_t *hidden = err->place.known ? NULL : loader->unfinished;
    if (hidden) --*hidden;
    options->show_remains(options->context, loader->def, loader->scenario);
    if (hidden) ++*hidden;
}

static void mark_goals(const JourneyDef *journey, bool *is_goal) {
    for (uint32_t i = 0; i < journey->stop_count; i++) {
        const StopDef *stop = &journey->stops[i];
        for (uint32_t k = 0; stop->kind == STOP_VISIT && k < stop->option_count; k++)
            is_goal[stop->options[k].target] = true;
    }
}

// Each goal will have a table with an entry for every corner.
static Status size_up_routes(const Node *root, WorldDef *def, Error *err) {
    bool *is_goal = NEW(bool, def->area_count);
    if (!is_goal) return error_no_memory(err);
    uint32_t corners = 0, goals = 0;
    for (uint32_t i = 0; i < def->building.level_count; i++)
        corners += def->building.levels[i].floor.point_count;
    for (uint32_t i = 0; i < def->journey_count; i++) mark_goals(&def->journeys[i], is_goal);
    for (uint32_t i = 0; i < def->area_count; i++) goals += is_goal[i];
    free(is_goal);
    def->thins_routes = corners > MOST_CORNERS_OF_EXACT_PLAN;
    if ((uint64_t)goals * corners <= SCENARIO_MAX_GOAL_CORNERS) return STATUS_OK;
    return node_refuse(root, err,
                       "%u goals times %u vertices of the floor pass the limit of %d; have more "
                       "journeys share their places, or draw a simpler plan",
                       goals, corners, SCENARIO_MAX_GOAL_CORNERS);
}

Status loader_run(const Node *root, const char *folder, const LoadOptions *options,
                  Scenario *scenario, WorldDef *def, Error *err) {
    Loader loader = {.root = root,
                     .scenario = scenario,
                     .def = def,
                     .folder = folder,
                     .assets = options->assets,
                     .wall_height_m = WALL_HEIGHT_M};
    loader.places = NEW(Place, SCENARIO_MAX_AREAS);
    Status status = loader.places ? geos_open(&loader.geos, err) : error_no_memory(err);
    Field field = {.node = root, .path = "", .loader = &loader};
    Key keys[COUNT_OF(scenario_keys)];
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        keys[i] = scenario_keys[i];
        keys[i].required |= strcmp(keys[i].name, "walkable") == 0 && !node_get(root, "levels") &&
                            !node_get(root, "streets");
    }
    if (status == STATUS_OK) status = keys_read(&field, keys, COUNT_OF(keys), def, err);
    if (status == STATUS_OK) status = size_up_routes(root, def, err);
    if (status == STATUS_OK) status = places_warn_of_unused(&loader, err);
    if (status == STATUS_OK) status = doubts_raise(&loader, err);
    if (status == STATUS_INVALID) show_remains(&loader, options, err);

    levels_free(&loader);
    free(loader.obstacles.items);
    geos_close(&loader.geos);
    places_free(&loader);
    trained_models_free(&loader);
    dictionary_free(&loader.population_names);
    dictionary_free(&loader.population_index.by_name);
    dictionary_free(&loader.journey_index.by_name);
    dictionary_free(&loader.cue_index.by_name);
    return status;
}
