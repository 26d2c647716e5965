// The floors: one `walkable`, or several `levels`.
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/loader.h"

static const float STOREY_M = 3;

Vec2 loader_place(const Loader *loader, Point point) {
    return vec2((float)(point.x_m - loader->def->origin_x_m),
                (float)(point.y_m - loader->def->origin_y_m));
}

Point loader_point(const Loader *loader, Vec2 place_m) {
    // To a tenth of a millimetre, which gives back what was written.
    return (Point){loader->def->origin_x_m + round(place_m.x * 1e4) / 1e4,
                   loader->def->origin_y_m + round(place_m.y * 1e4) / 1e4};
}

InputPlace loader_locate(const Loader *loader, Point point) {
    return input_place(point.x_m, point.y_m, loader->def->building.levels[loader->level].name);
}

Status read_position(const Field *field, void *out, Error *err) {
    Point point;
    Status status = read_any_point(field, &point, err);
    if (status != STATUS_OK) return status;
    Vec2 place_m = *(Vec2 *)out = loader_place(field->loader, point);
    if (vec2_length(place_m) <= SCENARIO_MAX_EXTENT_M) return STATUS_OK;
    return node_refuse(field->node, err, "%s is %s, which is far outside the plan", field->path,
                       phrase_point(point.x_m, point.y_m).text);
}

Status read_level(const Field *field, void *out, Error *err) {
    const BuildingDef *def = &field->loader->def->building;
    Names levels = NAMES_OF(def->levels, def->level_count, "level");
    if (!node_get(field->loader->root, "levels") && !node_is_word(field->node, "0"))
        levels.count = 0;
    Status status = read_reference(field, levels, out, err);
    if (status == STATUS_OK) field->loader->level = *(uint32_t *)out;
    return status;
}

Status read_level_of_shapes(const Field *field, void *out, Error *err) {
    (void)out;
    return read_level(field, &(uint32_t){0}, err);
}

// These two are of the level that was counted last.

static Status read_floor(const Field *field, void *out, Error *err) {
    (void)out;
    Loader *loader = field->loader;
    loader->level = loader->def->building.level_count - 1;
    loader->scenario->decor->levels[loader->level].wall_height_m = loader->wall_height_m;
    loader_floor(loader)->node = field->node;
    loader_floor(loader)->walkable = loader->given_floor;
    if (loader->given_floor) return STATUS_OK;
    return plan_read_region(field, &loader_floor(loader)->walkable, err);
}

static Status read_own_height(const Field *field, void *out, Error *err) {
    (void)out;
    Loader *loader = field->loader;
    return read_float(field, &loader->scenario->decor->levels[loader->level].wall_height_m, err);
}

static Status read_one_level(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"name", read_name, .offset = offsetof(LevelDef, name)},
        {"elevation", read_float, offsetof(LevelDef, elevation_m),
         .range = {.min = -10000, .max = 10000, .unit = "m"}},
        {"walkable", read_floor, .required = true},
        {"wall_height", read_own_height, .range = HEIGHT_RANGE},
    };
    LevelDef *level = out;
    *level = (LevelDef){.name = strdup(name), .line = field->node->at.line};
    if (level > field->loader->def->building.levels)
        level->elevation_m = level[-1].elevation_m + STOREY_M;
    return level->name ? keys_read(field, keys, COUNT_OF(keys), level, err) : error_no_memory(err);
}

static Status read_floors(const Field *field, BuildingDef *def, Error *err) {
    const Node *root = field->loader->root, *walkable = node_get(root, "walkable"),
               *levels = node_get(root, "levels");
    if (walkable && levels)
        return nodes_refuse(
            walkable, levels, err,
            "the scenario has both walkable and levels; need a walkable for each level instead");
    field->loader->floors = NEW(Floor, levels ? levels->count : 1);
    if (!field->loader->floors) return error_no_memory(err);
    if (levels) {
        NamedList list = {"level", SCENARIO_MAX_LEVELS, sizeof(LevelDef), read_one_level};
        Status status = read_named_list(field, list, &def->levels, &def->level_count, err);
        return status != STATUS_OK || def->level_count > 0
                   ? status
                   : field_refuse(field, "one level or more", err);
    }
    if (!(def->levels = NEW(LevelDef, 1))) return error_no_memory(err);
    def->level_count = 1;
    def->levels[0] = (LevelDef){.name = strdup("0"), .line = field->node->at.line};
    return def->levels[0].name ? read_floor(field, NULL, err) : error_no_memory(err);
}

static Status choose_origin(const Field *field, const BuildingDef *def, Error *err) {
    Loader *loader = field->loader;
    Geometries boxes = {0};
    bool fine = true;
    for (uint32_t i = 0; fine && i < def->level_count; i++) {
        const GEOSGeometry *box = geos_keep(
            &loader->geos, GEOSEnvelope_r(loader->geos.handle, loader->floors[i].walkable));
        fine = box && ARRAY_PUSH(&boxes, box);
    }
    const GEOSGeometry *all =
        fine ? geos_collect(&loader->geos, GEOS_GEOMETRYCOLLECTION, &boxes) : NULL;
    free(boxes.items);
    if (!all) return error_no_memory(err);
    Status status = rounding_choose(&loader->geos, all, &loader->rounding, err);
    loader->def->origin_x_m = loader->rounding.origin_x_m;
    loader->def->origin_y_m = loader->rounding.origin_y_m;
    return plan_blame(field, status, err);
}

static Status finish_floor(const Field *field, uint32_t index, Error *err) {
    Loader *loader = field->loader;
    Floor *floor = &loader->floors[index];
    LevelDef *level = &loader->def->building.levels[index];
    Geos *geos = &loader->geos;
    floor->index = GEOSPrepare_r(geos->handle, floor->walkable);
    Status status =
        floor->index ? rounding_apply(geos, loader->rounding, floor->walkable, &level->floor, err)
                     : geos_refuse(geos, err);
    if (status == STATUS_OK && level->floor.ring_count == 0)
        status = error_set(err, STATUS_INVALID,
                           "the shape is nowhere a millimetre wide; need coordinates in metres");
    if (status == STATUS_OK && floor->ground)
        status = rounding_apply(geos, loader->rounding, floor->ground,
                                &loader->scenario->decor->levels[index].ground, err);
    loader->scenario->area_m2 += geos_area_m2(geos, floor->walkable);
    return plan_blame(&(Field){.node = floor->node, .path = field->path}, status, err);
}

static Status cut_floors(Loader *loader, BuildingDef *def, Error *err) {
    Field obstacles = {
        .node = node_get(loader->root, "obstacles"), .path = "obstacles", .loader = loader};
    Field stairs = {.node = node_get(loader->root, "stairs"), .path = "stairs", .loader = loader};
    Status status = obstacles.node ? read_obstacles(&obstacles, err) : STATUS_OK;
    return status == STATUS_OK && stairs.node ? read_flights(&stairs, def, err) : status;
}

Status read_building(const Field *field, void *out, Error *err) {
    Loader *loader = field->loader;
    BuildingDef *def = out;
    if (loader->floors) return STATUS_OK;
    Status status = read_floors(field, def, err);
    if (status == STATUS_OK) status = choose_origin(field, def, err);
    if (status != STATUS_OK) return status;
    status = cut_floors(loader, def, err);
    // Even after a refusal, so that there is a plan to show it on.
    Error ignored;
    for (uint32_t i = 0; i < def->level_count; i++) {
        Status finished = finish_floor(field, i, status == STATUS_OK ? err : &ignored);
        if (status == STATUS_OK) status = finished;
    }
    loader->level = 0;
    return status;
}

void levels_free(Loader *loader) {
    for (uint32_t i = 0; loader->floors && i < loader->def->building.level_count; i++) {
        if (loader->floors[i].index)
            GEOSPreparedGeom_destroy_r(loader->geos.handle, loader->floors[i].index);
        dictionary_free(&loader->floors[i].written_places);
    }
    free(loader->floors);
}

Status read_walkable(const Field *field, void *out, Error *err) {
    Status status = read_position(field, out, err);
    if (status != STATUS_OK) return status;
    Point point = loader_point(field->loader, *(Vec2 *)out);
    const char *why = plan_why_not_walkable(field->loader, point);
    if (!why) return STATUS_OK;
    return node_refuse_near(field->node, loader_locate(field->loader, point), err, "%s, %s, is %s",
                            field->path, phrase_point(point.x_m, point.y_m).text, why);
}
