// Making shapes on a board.
#include "scenario/import/board.h"

static const double MITRE_LIMIT = 5;

Geom geom_keep(Board *board, GEOSGeometry *made) {
    Geom kept = geos_keep(&board->geos, made);
    board->failed |= !kept;
    return kept ? kept : board->nothing;
}

Geom geom_point(Board *board, Point point) {
    return geom_keep(board, GEOSGeom_createPointFromXY_r(board->handle, point.x_m, point.y_m));
}

static GEOSCoordSequence *sequence_of(Board *board, const Point *points, uint32_t count) {
    return GEOSCoordSeq_copyFromBuffer_r(board->handle, (const double *)points, count, false,
                                         false);
}

Geom geom_line(Board *board, const Point *points, uint32_t count) {
    GEOSCoordSequence *sequence = sequence_of(board, points, count);
    return geom_keep(board, sequence ? GEOSGeom_createLineString_r(board->handle, sequence) : NULL);
}

Geom geom_stretch(Board *board, Stretch stretch) {
    return geom_line(board, (Point[]){stretch.a, stretch.b}, 2);
}

Geom geom_box(Board *board, Extent it) {
    return geom_keep(board, GEOSGeom_createRectangle_r(board->handle, it.low.x_m, it.low.y_m,
                                                       it.high.x_m, it.high.y_m));
}

static Geom polygon_of(Board *board, const Point *points, uint32_t count) {
    GEOSCoordSequence *sequence = sequence_of(board, points, count);
    GEOSGeometry *ring = sequence ? GEOSGeom_createLinearRing_r(board->handle, sequence) : NULL;
    return geom_keep(board, ring ? GEOSGeom_createPolygon_r(board->handle, ring, NULL, 0) : NULL);
}

Geom geom_strip(Board *board, Stretch along, double right_m, double left_m) {
    Point left = point_left(stretch_direction(along)), first = point_plus(along.a, left, right_m);
    Point corners[] = {first, point_plus(along.b, left, right_m), point_plus(along.b, left, left_m),
                       point_plus(along.a, left, left_m), first};
    return polygon_of(board, corners, COUNT_OF(corners));
}

static Geom only_regions(Board *board, GEOSGeometry *made) {
    Geom shape = geom_keep(board, made);
    int type = GEOSGeomTypeId_r(board->handle, shape);
    if (type == GEOS_POLYGON || type == GEOS_MULTIPOLYGON) return shape;
    Parts parts = geom_polygons(board, shape);
    Geom regions = geos_collect(&board->geos, GEOS_MULTIPOLYGON,
                                &(Geometries){(Geom *)parts.items, parts.count, parts.count});
    board->failed |= !regions;
    return regions ? regions : board->nothing;
}

Geom geom_fill(Board *board, Geom closed_line) {
    Points points = geom_points(board, closed_line);
    if (points.count < 4) return board->nothing;
    Geom polygon = polygon_of(board, points.items, points.count);
    if (GEOSisValid_r(board->handle, polygon) == 1) return polygon;
    return only_regions(board, GEOSMakeValid_r(board->handle, polygon));
}

static Geom collect_as(Board *board, int type, Geometries *list) {
    Geom all = geos_collect(&board->geos, type, list);
    free(list->items);
    *list = (Geometries){0};
    board->failed |= !all;
    return all ? all : board->nothing;
}

Geom geom_collect(Board *board, Geometries *list) {
    return collect_as(board, GEOS_GEOMETRYCOLLECTION, list);
}

Geom geom_collect_lines(Board *board, Geometries *list) {
    return collect_as(board, GEOS_MULTILINESTRING, list);
}

Geom geom_unite(Board *board, Geometries *list) {
    return only_regions(board, GEOSUnaryUnion_r(board->handle, geom_collect(board, list)));
}

Geom geom_plus(Board *board, Geom a, Geom b) {
    return geom_is_empty(board, b) ? a : only_regions(board, GEOSUnion_r(board->handle, a, b));
}

Geom geom_minus(Board *board, Geom a, Geom b) {
    return geom_is_empty(board, b) ? a : only_regions(board, GEOSDifference_r(board->handle, a, b));
}

Geom geom_common(Board *board, Geom a, Geom b) {
    return only_regions(board, GEOSIntersection_r(board->handle, a, b));
}

Geom geom_grow(Board *board, Geom shape, double by_m) {
    if (geom_is_empty(board, shape)) return board->nothing;
    return geom_keep(board, GEOSBufferWithStyle_r(board->handle, shape, by_m, 1, GEOSBUF_CAP_SQUARE,
                                                  GEOSBUF_JOIN_MITRE, MITRE_LIMIT));
}

Geom geom_grow_round(Board *board, Geom shape, double by_m) {
    return geom_keep(board, GEOSBuffer_r(board->handle, shape, by_m, 3));
}

Geom geom_band(Board *board, Geom line, double width_m) {
    return geom_keep(board, GEOSBufferWithStyle_r(board->handle, line, width_m / 2, 1,
                                                  GEOSBUF_CAP_FLAT, GEOSBUF_JOIN_MITRE, 2));
}

Geom geom_simplify(Board *board, Geom shape, double tolerance_m) {
    Geom simple =
        geom_keep(board, GEOSTopologyPreserveSimplify_r(board->handle, shape, tolerance_m));
    return GEOSisValid_r(board->handle, simple) == 1 ? simple : shape;
}

Geom geom_without_holes(Board *board, Geom shape) {
    Parts polygons = geom_polygons(board, shape);
    Geometries filled = {0};
    for (uint32_t i = 0; i < polygons.count; i++)
        BOARD_PUSH(board, &filled, geom_fill(board, geos_ring(&board->geos, polygons.items[i], 0)));
    return geom_unite(board, &filled);
}

Geom geom_snap(Board *board, Geom shape, double grid_m) {
    Geom snapped = geom_keep(board, GEOSGeom_setPrecision_r(board->handle, shape, grid_m, 0));
    // The grid would otherwise cling to all that is made from the shape.
    return geom_keep(board, GEOSGeom_setPrecision_r(board->handle, snapped, 0, 0));
}

typedef struct {
    Geom shape;
    Prepared prepared;
    double area_m2;
    bool is_hole, is_twin;
    Geometries holes;
} FilledRing;

static int larger_first(const void *a, const void *b) {
    double first = ((const FilledRing *)a)->area_m2, second = ((const FilledRing *)b)->area_m2;
    return (first < second) - (first > second);
}

// The smallest of the rings before it that covers it.
static FilledRing *find_parent(Board *board, FilledRing *rings, Locator *locator, uint32_t child) {
    FilledRing *parent = NULL;
    locator_search(board, locator, geom_extent(board, rings[child].shape));
    for (uint32_t i = 0; i < locator->found.count; i++) {
        FilledRing *other = &rings[locator->found.items[i]];
        if (other >= rings + child || other->is_twin || (parent && other < parent)) continue;
        if (!other->prepared) other->prepared = prepared_create(board, other->shape);
        if (other->prepared &&
            GEOSPreparedCovers_r(board->handle, other->prepared, rings[child].shape) == 1)
            parent = other;
    }
    return parent;
}

Geom geom_nest(Board *board, Parts filled) {
    if (filled.count == 1) return filled.items[0];
    FilledRing *rings = board_own(board, NEW(FilledRing, filled.count));
    if (!rings) return board->nothing;
    for (uint32_t i = 0; i < filled.count; i++)
        rings[i] = (FilledRing){filled.items[i], .area_m2 = geom_area_m2(board, filled.items[i])};
    qsort(rings, filled.count, sizeof *rings, larger_first);
    Locator locator = {0};
    for (uint32_t i = 0; i < filled.count; i++)
        locator_add(board, &locator, geom_extent(board, rings[i].shape), i);
    for (uint32_t i = 0; i < filled.count; i++) {
        FilledRing *ring = &rings[i], *parent = find_parent(board, rings, &locator, i);
        ring->is_twin = parent && ring->area_m2 > parent->area_m2 * (1 - 1e-6);  // drawn twice
        ring->is_hole = parent && !parent->is_hole && !ring->is_twin;
        if (ring->is_hole) BOARD_PUSH(board, &parent->holes, ring->shape);
    }
    locator_free(board, &locator);
    Geometries regions = {0};
    for (FilledRing *ring = rings; ring < rings + filled.count; ring++)
        if (!ring->is_hole && !ring->is_twin)
            BOARD_PUSH(board, &regions,
                       geom_minus(board, ring->shape, geom_unite(board, &ring->holes)));
    return geom_unite(board, &regions);
}
