// Furniture, columns and the like. To a run they are holes in the floor, as if they had been drawn
// in `walkable`; their names and heights are for the eye.
#include "scenario/loader.h"

static Status check_near_plan(const Field *field, const GEOSGeometry *region, Error *err) {
    Loader *loader = field->loader;
    Point low, high;
    if (!GEOSGeom_getExtent_r(loader->geos.handle, region, &low.x_m, &low.y_m, &high.x_m,
                              &high.y_m))
        return plan_blame(field, geos_refuse(&loader->geos, err), err);
    if (vec2_length(loader_place(loader, low)) <= SCENARIO_MAX_EXTENT_M &&
        vec2_length(loader_place(loader, high)) <= SCENARIO_MAX_EXTENT_M)
        return STATUS_OK;
    return node_refuse(field->node, err, "%s reaches from %s to %s, far outside the plan",
                       field->path, phrase_point(low.x_m, low.y_m).text,
                       phrase_point(high.x_m, high.y_m).text);
}

static Status warn_if_astray(const Field *field, const GEOSGeometry *region, Error *err) {
    Loader *loader = field->loader;
    Geos *geos = &loader->geos;
    Floor *floor = loader_floor(loader);
    if (!floor->index && !(floor->index = GEOSPrepare_r(geos->handle, floor->walkable)))
        return error_no_memory(err);
    if (GEOSPreparedIntersects_r(geos->handle, floor->index, region) != 0) return STATUS_OK;
    InputPlace middle =
        geos_place(geos, geos_keep(geos, GEOSPointOnSurface_r(geos->handle, region)));
    return scenario_warn_near(
        loader->scenario, field->node->at, loader_locate(loader, (Point){middle.x_m, middle.y_m}),
        err, "%s, around %s, lies wholly outside the walkable area%s, and is in nobody's way",
        field->path, phrase_point(middle.x_m, middle.y_m).text, plan_of_level(loader).text);
}

static Status read_shape(const Field *field, void *out, Error *err) {
    Loader *loader = field->loader;
    const GEOSGeometry *region = NULL;
    Status status = plan_read_region(field, &region, err);
    if (status == STATUS_OK) status = check_near_plan(field, region, err);
    if (status == STATUS_OK)
        status = plan_blame(field,
                            rounding_apply(&loader->geos, loader->rounding, region, out, err), err);
    if (status != STATUS_OK) return status;
    if (((Shape *)out)->ring_count == 0)
        return node_refuse(field->node, err,
                           "%s is nowhere a millimetre wide; need coordinates in metres",
                           field->path);
    return ARRAY_PUSH(&loader->obstacles, region) ? warn_if_astray(field, region, err)
                                                  : error_no_memory(err);
}

static Status read_obstacle(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"name", read_name, .offset = offsetof(Obstacle, name)},
        {"level", read_level, .offset = offsetof(Obstacle, level)},
        {"height", read_float, offsetof(Obstacle, height_m), .range = HEIGHT_RANGE},
        {"shape", read_shape, offsetof(Obstacle, shape), .required = true},
    };
    (void)name;  // without one of its own it has none, where a door would go by its number
    Obstacle *obstacle = out;
    Loader *loader = field->loader;
    loader->level = 0;
    bool is_bare = field->node->kind != NODE_MAP ||
                   (node_get(field->node, "file") && !node_get(field->node, "shape"));
    Status status = is_bare ? read_shape(field, &obstacle->shape, err)
                            : keys_read(field, keys, COUNT_OF(keys), obstacle, err);
    if (obstacle->height_m == 0)
        obstacle->height_m = loader->scenario->decor->levels[obstacle->level].wall_height_m;
    return status;
}

// All of a level's are cut out at once, since each cut takes time in step with the whole floor.
static Status cut_out(const Field *field, Error *err) {
    Loader *loader = field->loader;
    Geos *geos = &loader->geos;
    Floor *floor = loader_floor(loader);
    Geometries parts = {0};
    bool fine = true;
    for (uint32_t i = 0; fine && i < loader->obstacles.count; i++)
        if (loader->scenario->decor->obstacles[i].level == loader->level)
            fine = geos_polygons(geos, loader->obstacles.items[i], &parts);
    const GEOSGeometry *cut = fine ? geos_unite(geos, &parts) : NULL;
    free(parts.items);
    if (!fine) return error_no_memory(err);
    if (parts.count == 0) return STATUS_OK;
    const GEOSGeometry *rest =
        cut ? geos_keep(geos, GEOSDifference_r(geos->handle, floor->walkable, cut)) : NULL;
    if (!rest) return plan_blame(field, geos_refuse(geos, err), err);
    if (geos_area_m2(geos, rest) == 0)
        return node_refuse(field->node, err, "obstacles cover all of the walkable area%s",
                           plan_of_level(loader).text);
    floor->ground = floor->walkable;
    floor->walkable = rest;
    return STATUS_OK;
}

Status read_obstacles(const Field *field, Error *err) {
    Loader *loader = field->loader;
    Decor *decor = loader->scenario->decor;
    NamedList list = {"obstacle", SCENARIO_MAX_OBSTACLES, sizeof(Obstacle), read_obstacle};
    Status status = read_named_list(field, list, &decor->obstacles, &decor->obstacle_count, err);
    for (loader->level = 0; loader->level < loader->def->building.level_count; loader->level++) {
        Floor *floor = loader_floor(loader);
        if (floor->index) GEOSPreparedGeom_destroy_r(loader->geos.handle, floor->index);
        floor->index = NULL;
        if (status == STATUS_OK) status = cut_out(field, err);
    }
    loader->level = 0;
    return status;
}

const Obstacle *obstacles_find(Loader *loader, const GEOSGeometry *point) {
    const Obstacle *obstacles = loader->scenario->decor->obstacles;
    for (uint32_t i = 0; i < loader->obstacles.count; i++)
        if (obstacles[i].level == loader->level &&
            GEOSIntersects_r(loader->geos.handle, loader->obstacles.items[i], point) == 1)
            return &obstacles[i];
    return NULL;
}
