// Shapes as a scenario writes them.
#include <stdio.h>

#include "scenario/bounds.h"
#include "scenario/geometry/mend.h"
#include "scenario/geometry/wkt.h"
#include "scenario/loader.h"

static Status blame(const Field *field, InputPos at, Status status, Error *err) {
    if (status != STATUS_INVALID) return status;
    InputPlace place = err->place;
    if (place.known && field->loader)
        place = loader_locate(field->loader, (Point){place.x_m, place.y_m});
    return error_near(err, at, place, "%s: %s", field->path, err->message);
}

Status plan_blame(const Field *field, Status status, Error *err) {
    return blame(field, field->node->at, status, err);
}

Status plan_count_vertices(Loader *loader, const GEOSGeometry *shape, Error *err) {
    loader->vertex_count += GEOSGetNumCoordinates_r(loader->geos.handle, shape);
    if (loader->vertex_count <= SCENARIO_MAX_VERTICES) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "the scenario passes the limit of %d vertices",
                     SCENARIO_MAX_VERTICES);
}

static Status read_wkt(Loader *loader, const char *text, const GEOSGeometry **out, size_t *fault_at,
                       Error *err) {
    const GEOSGeometry *drawn = NULL;
    Status status = wkt_read(&loader->geos, text, NULL, &drawn, fault_at, err);
    if (status == STATUS_OK) status = plan_count_vertices(loader, drawn, err);
    return status == STATUS_OK ? mend_shape(&loader->geos, drawn, out, err) : status;
}

Status loader_find_file(const Field *field, const char *instead, char **out, Error *err) {
    const char *name = field->node->text, *folder = field->loader->folder;
    if (!folder)
        return node_refuse(
            field->node, err,
            "%s: a scenario that is saved or sent to a server cannot name a file; %s", field->path,
            instead);
    if (asprintf(out, "%s%s", name[0] == '/' ? "" : folder, name) < 0) return error_no_memory(err);
    return loader_note_source(field->loader, *out, "", err);
}

Status plan_read_region(const Field *field, const GEOSGeometry **out, Error *err) {
    if (field->node->kind == NODE_MAP) return plan_read_file(field, out, err);
    if (!field->node->text[0])
        return field_refuse(field, "WKT such as POLYGON ((0 0, 1 0, 1 1, 0 0)), or {file: NAME}",
                            err);
    size_t fault_at = SIZE_MAX;
    Status status = read_wkt(field->loader, field->node->text, out, &fault_at, err);
    if (fault_at == SIZE_MAX) return plan_blame(field, status, err);
    return blame(field, node_position_within(field->node, fault_at, field->loader->scenario->text),
                 status, err);
}

static bool is_within_an_outline(Loader *loader, const GEOSGeometry *point) {
    Geos *geos = &loader->geos;
    Geometries polygons = {0};
    bool within = false;
    geos_polygons(geos, loader_floor(loader)->walkable, &polygons);
    for (uint32_t i = 0; i < polygons.count && !within; i++) {
        const GEOSGeometry *filled = geos_fill(geos, geos_ring(geos, polygons.items[i], 0));
        within = filled && GEOSIntersects_r(geos->handle, filled, point) == 1;
    }
    free(polygons.items);
    return within;
}

Phrase plan_of_level(const Loader *loader) {
    const BuildingDef *def = &loader->def->building;
    if (def->level_count <= 1) return (Phrase){""};
    return phrase_format(" of level \"%s\"", def->levels[loader->level].name);
}

static Phrase explain_place(Loader *loader, Point point) {
    Geos *geos = &loader->geos;
    const GEOSGeometry *probe =
        geos_keep(geos, GEOSGeom_createPointFromXY_r(geos->handle, point.x_m, point.y_m));
    const FlightDef *flight = flights_find(loader, point);
    const Obstacle *obstacle = probe ? obstacles_find(loader, probe) : NULL;
    if (obstacle && obstacle->name)
        return phrase_format("inside the obstacle \"%s\"%s", phrase_excerpt(obstacle->name).text,
                             plan_of_level(loader).text);
    if (flight) return phrase_format("on flight \"%s\", and so on no level's floor", flight->name);
    bool is_in_hole = obstacle || (probe && is_within_an_outline(loader, probe));
    return phrase_format("%soutside the walkable area%s",
                         is_in_hole ? "inside an obstacle, and so " : "",
                         plan_of_level(loader).text);
}

bool plan_is_walkable(Loader *loader, Point point) {
    GEOSContextHandle_t handle = loader->geos.handle;
    GEOSGeometry *probe = GEOSGeom_createPointFromXY_r(handle, point.x_m, point.y_m);
    bool walkable =
        probe && GEOSPreparedIntersects_r(handle, loader_floor(loader)->index, probe) == 1;
    if (probe) GEOSGeom_destroy_r(handle, probe);
    return walkable;
}

const char *plan_why_not_walkable(Loader *loader, Point point) {
    if (plan_is_walkable(loader, point)) return NULL;
    loader->why_not_walkable = explain_place(loader, point);
    return loader->why_not_walkable.text;
}
