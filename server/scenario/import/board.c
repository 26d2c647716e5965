// The board itself, and the questions about shapes.
#include "scenario/import/board.h"

#include <string.h>

Status board_open(Board *board, Error *err) {
    *board = (Board){0};
    Status status = geos_open(&board->geos, err);
    if (status != STATUS_OK) return status;
    board->handle = board->geos.handle;
    board->nothing = geos_keep(&board->geos, GEOSGeom_createEmptyPolygon_r(board->handle));
    return board->nothing ? STATUS_OK : error_no_memory(err);
}

void board_close(Board *board) {
    for (uint32_t i = 0; i < board->prepared.count; i++)
        GEOSPreparedGeom_destroy_r(board->handle, board->prepared.items[i]);
    for (uint32_t i = 0; i < board->memory.count; i++) free(board->memory.items[i]);
    free(board->prepared.items);
    free(board->memory.items);
    geos_close(&board->geos);
}

void *board_own(Board *board, void *memory) {
    if (memory && ARRAY_PUSH(&board->memory, memory)) return memory;
    free(memory);
    board->failed = true;
    return NULL;
}

const char *board_text(Board *board, const char *text) {
    const char *copy = board_own(board, strdup(text));
    return copy ? copy : "";
}

Point stretch_nearest(Stretch it, Point point) {
    Point along = stretch_direction(it);
    double at_m = point_dot(point_way(it.a, point), along);
    return at_m >= stretch_length(it) ? it.b : point_plus(it.a, along, fmax(at_m, 0));
}

static Parts own_parts(Board *board, Geometries list) {
    return list.items && board_own(board, list.items) ? (Parts){list.items, list.count}
                                                      : (Parts){0};
}

Parts geom_polygons(Board *board, Geom shape) {
    Geometries list = {0};
    board->failed |= !geos_polygons(&board->geos, shape, &list);
    return own_parts(board, list);
}

void geom_add_lines(Board *board, Geom shape, Geometries *out) {
    int type = GEOSGeomTypeId_r(board->handle, shape);
    if (type == GEOS_POINT || geom_is_empty(board, shape)) return;
    if (type == GEOS_LINESTRING || type == GEOS_LINEARRING)
        BOARD_PUSH(board, out, shape);
    else if (type == GEOS_POLYGON)
        for (int i = 0; i < geos_ring_count(&board->geos, shape); i++)
            geom_add_lines(board, geos_ring(&board->geos, shape, i), out);
    else
        for (int i = 0; i < GEOSGetNumGeometries_r(board->handle, shape); i++)
            geom_add_lines(board, GEOSGetGeometryN_r(board->handle, shape, i), out);
}

Parts geom_lines(Board *board, Geom shape) {
    Geometries list = {0};
    geom_add_lines(board, shape, &list);
    return own_parts(board, list);
}

Points geom_points(Board *board, Geom line) {
    static const Point lost[2];  // so that a line has ends even after a failure
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(board->handle, line);
    unsigned count = 0;
    if (sequence) GEOSCoordSeq_getSize_r(board->handle, sequence, &count);
    Point *points = count > 0 ? board_own(board, NEW(Point, count)) : NULL;
    if (!points) return (Points){lost, COUNT_OF(lost)};
    GEOSCoordSeq_copyToBuffer_r(board->handle, sequence, (double *)points, false, false);
    return (Points){points, count};
}

Extent geom_extent(Board *board, Geom shape) {
    Extent it = extent_empty();
    if (!geom_is_empty(board, shape))
        GEOSGeom_getExtent_r(board->handle, shape, &it.low.x_m, &it.low.y_m, &it.high.x_m,
                             &it.high.y_m);
    return it;
}

Point geom_inner_point(Board *board, Geom shape) {
    return geom_extent(board, geom_keep(board, GEOSPointOnSurface_r(board->handle, shape))).low;
}

bool geom_is_empty(Board *board, Geom shape) { return GEOSisEmpty_r(board->handle, shape) != 0; }

double geom_area_m2(Board *board, Geom shape) { return geos_area_m2(&board->geos, shape); }

double geom_length_m(Board *board, Geom shape) {
    double length_m = 0;
    GEOSLength_r(board->handle, shape, &length_m);
    return length_m;
}

double geom_mean_width_m(Board *board, Geom region) {
    return 2 * geom_area_m2(board, region) / fmax(geom_length_m(board, region), 1e-12);
}

Prepared prepared_create(Board *board, Geom shape) {
    if (geom_is_empty(board, shape)) return NULL;
    Prepared prepared = GEOSPrepare_r(board->handle, shape);
    if (prepared && ARRAY_PUSH(&board->prepared, prepared)) return prepared;
    if (prepared) GEOSPreparedGeom_destroy_r(board->handle, prepared);
    board->failed = true;
    return NULL;
}

bool prepared_meets(Board *board, Prepared prepared, Geom shape) {
    return prepared && shape && GEOSPreparedIntersects_r(board->handle, prepared, shape) == 1;
}

bool prepared_has(Board *board, Prepared prepared, Point point) {
    GEOSGeometry *dot = GEOSGeom_createPointFromXY_r(board->handle, point.x_m, point.y_m);
    bool has = prepared_meets(board, prepared, dot);
    GEOSGeom_destroy_r(board->handle, dot);
    return has;
}

Point prepared_nearest(Board *board, Prepared prepared, Point point) {
    Point nearest = {INFINITY, INFINITY};
    GEOSCoordSequence *pair =
        prepared ? GEOSPreparedNearestPoints_r(board->handle, prepared, geom_point(board, point))
                 : NULL;
    if (!pair) return nearest;
    GEOSCoordSeq_getXY_r(board->handle, pair, 0, &nearest.x_m, &nearest.y_m);
    GEOSCoordSeq_destroy_r(board->handle, pair);
    return nearest;
}

// The tree copies the extent of what it is given.
static GEOSGeometry *make_box(Board *board, Extent it) {
    GEOSGeometry *box =
        GEOSGeom_createRectangle_r(board->handle, it.low.x_m, it.low.y_m, it.high.x_m, it.high.y_m);
    board->failed |= !box;
    return box;
}

void locator_add(Board *board, Locator *locator, Extent extent, uint32_t number) {
    if (extent_is_empty(extent)) return;
    if (!locator->tree) locator->tree = GEOSSTRtree_create_r(board->handle, 10);
    GEOSGeometry *box = make_box(board, extent);
    void *item = (void *)((uintptr_t)number + 1);  // NOLINT(performance-no-int-to-ptr)
    if (box && locator->tree) GEOSSTRtree_insert_r(board->handle, locator->tree, box, item);
    board->failed |= !locator->tree;
    GEOSGeom_destroy_r(board->handle, box);
}

static void note_found(void *item, void *context) {
    Locator *locator = context;
    locator->failed |= !ARRAY_PUSH(&locator->found, (uint32_t)((uintptr_t)item - 1));
}

void locator_search(Board *board, Locator *locator, Extent extent) {
    locator->found.count = 0;
    if (!locator->tree || extent_is_empty(extent)) return;
    GEOSGeometry *box = make_box(board, extent);
    if (box) GEOSSTRtree_query_r(board->handle, locator->tree, box, note_found, locator);
    GEOSGeom_destroy_r(board->handle, box);
    board->failed |= locator->failed;
}

void locator_free(Board *board, Locator *locator) {
    if (locator->tree) GEOSSTRtree_destroy_r(board->handle, locator->tree);
    free(locator->found.items);
}
