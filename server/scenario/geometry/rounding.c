// Points are rounded to a grid that floats hold exactly, and those that add nothing are dropped.
// Either step can make two close edges cross, so the result is checked. If it fails, GEOS's snap
// rounding, which is slower but keeps a region valid, goes first.
#include "scenario/geometry/rounding.h"

#include <float.h>

#include "scenario/bounds.h"
#include "scenario/words.h"

// A bend or a ring that is thinner than this is noise from the drawing program.
static const double NOISE_M = 0.0001;
static const double SMALLEST_PLAN_M = 0.2;

typedef struct {
    double x, y;
} Vertex;

typedef struct {
    ARRAY(Vec2) points;
    ARRAY(uint32_t) ring_ends;
    Geometries polygons;  // the same rings again, for GEOS to check
} Tracing;

Status rounding_choose(Geos *geos, const GEOSGeometry *plan, Rounding *out, Error *err) {
    Vertex low, high;
    if (!GEOSGeom_getExtent_r(geos->handle, plan, &low.x, &low.y, &high.x, &high.y))
        return geos_refuse(geos, err);
    double extent_m = fmax(high.x - low.x, high.y - low.y);
    if (extent_m > SCENARIO_MAX_EXTENT_M)
        return error_set(err, STATUS_INVALID,
                         "the plan reaches from %s to %s, which is more than the limit of %d m "
                         "across; is it in millimetres or centimetres instead of metres?",
                         phrase_point(low.x, low.y).text, phrase_point(high.x, high.y).text,
                         SCENARIO_MAX_EXTENT_M);
    if (extent_m < SMALLEST_PLAN_M)
        return error_set(err, STATUS_INVALID,
                         "the plan is only %.2g across; need coordinates in metres, "
                         "not in degrees or kilometres",
                         extent_m);
    int exponent;
    frexp(extent_m / 2 + 1, &exponent);
    // Adding zero turns -0 into 0.
    *out = (Rounding){.origin_x_m = round((low.x + high.x) / 2) + 0.0,
                      .origin_y_m = round((low.y + high.y) / 2) + 0.0,
                      .grid_m = ldexp(1, exponent - FLT_MANT_DIG)};
    return STATUS_OK;
}

static Vertex between(Vertex from, Vertex to) { return (Vertex){to.x - from.x, to.y - from.y}; }
static double cross(Vertex a, Vertex b) { return a.x * b.y - a.y * b.x; }
static double dot(Vertex a, Vertex b) { return a.x * b.x + a.y * b.y; }

// The furthest point after `from`, up to `last`, such that an edge to it passes within the
// tolerance of all between. Each point narrows the fan of directions that the edge may take.
static uint32_t straight_run_end(const Vertex *ring, uint32_t from, uint32_t last,
                                 double tolerance_m) {
    Vertex left = {0}, right = {0};  // while zero, they allow any direction
    double reach_sq = 0;
    for (uint32_t i = from + 1; i <= last; i++) {
        Vertex way = between(ring[from], ring[i]);
        double length_sq = dot(way, way);
        if (cross(right, way) < 0 || cross(way, left) < 0 || length_sq < reach_sq ||
            dot(left, way) < 0)
            return i - 1;
        if (length_sq <= tolerance_m * tolerance_m) continue;
        reach_sq = length_sq;
        double spread = tolerance_m / sqrt(length_sq);
        Vertex to_left = {way.x - way.y * spread, way.y + way.x * spread};
        Vertex to_right = {way.x + way.y * spread, way.y - way.x * spread};
        if (cross(to_left, left) >= 0) left = to_left;
        if (cross(right, to_right) >= 0) right = to_right;
    }
    return last;
}

// The point furthest from any other is a true corner, so thinning can start there.
static uint32_t find_corner(const Vertex *ring, uint32_t count) {
    uint32_t corner = 0;
    for (uint32_t i = 1; i < count; i++) {
        Vertex way = between(ring[0], ring[i]), best = between(ring[0], ring[corner]);
        if (dot(way, way) > dot(best, best)) corner = i;
    }
    return corner;
}

// `ring` holds its `count` points twice over. Leaves those that matter at its start, followed by
// the first again, and gives their number: 0 for a sliver.
static uint32_t thin_ring(Vertex *ring, uint32_t count, double tolerance_m, bool anticlockwise) {
    uint32_t start = find_corner(ring, count), kept = 0;
    for (uint32_t i = start, next; i < start + count; i = next) {
        next = straight_run_end(ring, i, start + count, tolerance_m);
        ring[kept++] = ring[i];
    }
    ring[kept] = ring[0];

    double twice_area_m2 = 0, length_m = 0;
    for (uint32_t i = 0; i < kept; i++) {
        Vertex edge = between(ring[i], ring[i + 1]);
        twice_area_m2 += cross(between(ring[0], ring[i]), edge);
        length_m += sqrt(dot(edge, edge));
    }
    if (kept < 3 || fabs(twice_area_m2) <= length_m * tolerance_m) return 0;
    for (uint32_t i = 1; (twice_area_m2 > 0) != anticlockwise && i < kept - i; i++)
        SWAP(Vertex, ring[i], ring[kept - i]);
    return kept;
}

// Adds the ring to the tracing and gives it as GEOS's, or leaves `*out` alone for a sliver.
static bool trace_ring(Geos *geos, const GEOSGeometry *source, bool is_outline, double tolerance_m,
                       Tracing *tracing, GEOSGeometry **out) {
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(geos->handle, source);
    uint32_t count = GEOSGeomGetNumPoints_r(geos->handle, source) - 1;
    Vertex *ring = NEW(Vertex, 2 * count + 1);
    bool fine = ring && GEOSCoordSeq_copyToBuffer_r(geos->handle, sequence, &ring->x, 0, 0) &&
                GEOSCoordSeq_copyToBuffer_r(geos->handle, sequence, &ring[count].x, 0, 0);
    uint32_t kept = fine ? thin_ring(ring, count, tolerance_m, is_outline) : 0;
    for (uint32_t i = 0; i < kept && fine; i++)
        fine = ARRAY_PUSH(&tracing->points, vec2((float)ring[i].x, (float)ring[i].y));
    if (fine && kept > 0) {
        GEOSCoordSequence *thin =
            GEOSCoordSeq_copyFromBuffer_r(geos->handle, &ring->x, kept + 1, 0, 0);
        *out = thin ? GEOSGeom_createLinearRing_r(geos->handle, thin) : NULL;
        fine = *out && ARRAY_PUSH(&tracing->ring_ends, tracing->points.count);
    }
    free(ring);
    return fine;
}

static bool trace_polygon(Geos *geos, const GEOSGeometry *polygon, double tolerance_m,
                          Tracing *tracing) {
    int count = geos_ring_count(geos, polygon), kept = 0;
    GEOSGeometry **rings = NEW(GEOSGeometry *, count);
    bool fine = rings != NULL;
    for (int i = 0; i < count && fine && (i == 0 || kept > 0); i++) {
        fine = trace_ring(geos, geos_ring(geos, polygon, i), i == 0, tolerance_m, tracing,
                          &rings[kept]);
        kept += rings[kept] != NULL;
    }
    if (kept > 0) {
        const GEOSGeometry *traced =
            geos_keep(geos, GEOSGeom_createPolygon_r(geos->handle, rings[0], rings + 1, kept - 1));
        fine = fine && traced && ARRAY_PUSH(&tracing->polygons, traced);
    }
    free(rings);
    return fine;
}

// False if it fails, or if the result is not valid.
static bool trace(Geos *geos, const GEOSGeometry *region, double tolerance_m, Shape *out) {
    Geometries polygons = {0};
    Tracing tracing = {0};
    bool fine = region && geos_polygons(geos, region, &polygons);
    for (uint32_t i = 0; i < polygons.count && fine; i++)
        fine = trace_polygon(geos, polygons.items[i], tolerance_m, &tracing);
    const GEOSGeometry *all =
        fine ? geos_collect(geos, GEOS_MULTIPOLYGON, &tracing.polygons) : NULL;
    free(polygons.items);
    free(tracing.polygons.items);
    *out = (Shape){tracing.points.items, tracing.points.count, tracing.ring_ends.items,
                   tracing.ring_ends.count};
    if (all && GEOSisValid_r(geos->handle, all) == 1) return true;
    shape_free(out);
    return false;
}

static double to_grid(double value_m, double grid_m) {
    return grid_m > 0 ? round(value_m / grid_m) * grid_m : value_m;
}

static int move_point(double *x_m, double *y_m, void *context) {
    const Rounding *rounding = context;
    *x_m = to_grid(*x_m - rounding->origin_x_m, rounding->grid_m);
    *y_m = to_grid(*y_m - rounding->origin_y_m, rounding->grid_m);
    return 1;
}

// With a grid of 0 it only subtracts the origin.
static const GEOSGeometry *move(Geos *geos, const GEOSGeometry *region, Rounding rounding) {
    return geos_keep(geos, GEOSGeom_transformXY_r(geos->handle, region, move_point, &rounding));
}

Status rounding_apply(Geos *geos, Rounding rounding, const GEOSGeometry *region, Shape *out,
                      Error *err) {
    double tolerance_m = fmax(NOISE_M, rounding.grid_m);
    if (trace(geos, move(geos, region, rounding), tolerance_m, out)) return STATUS_OK;

    const GEOSGeometry *moved =
        move(geos, region, (Rounding){rounding.origin_x_m, rounding.origin_y_m, 0});
    const GEOSGeometry *snapped =
        moved ? geos_keep(geos, GEOSGeom_setPrecision_r(geos->handle, moved, rounding.grid_m, 0))
              : NULL;
    bool fine = trace(geos, snapped, tolerance_m, out) || trace(geos, snapped, 0, out);
    return fine ? STATUS_OK : geos_refuse(geos, err);
}
