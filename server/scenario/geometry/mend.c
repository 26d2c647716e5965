#include "scenario/geometry/mend.h"

// Parts that share a slanted edge miss each other by the rounding of their coordinates. A gap
// narrower than this is such a seam, and must not become a wall that nobody can see.
static const double SEAM_M = 0.0009;

static InputPlace ring_start(Geos *geos, const GEOSGeometry *polygon, int index) {
    return geos_place(geos, geos_keep(geos, GEOSGeomGetStartPoint_r(
                                                geos->handle, geos_ring(geos, polygon, index))));
}

static Phrase ring_title(Geos *geos, const GEOSGeometry *polygon, int index) {
    InputPlace start = ring_start(geos, polygon, index);
    return phrase_format("the %s that starts at %.100s", index == 0 ? "outline" : "hole",
                         phrase_point(start.x_m, start.y_m).text);
}

// What one ring encloses. It may touch itself at a point, which is how some programs write a hole.
static Status fill_ring(Geos *geos, const GEOSGeometry *polygon, int index,
                        const GEOSGeometry **out, Error *err) {
    const GEOSGeometry *filled = geos_fill(geos, geos_ring(geos, polygon, index));
    if (!filled) return geos_refuse(geos, err);
    *out = filled;
    if (GEOSisValid_r(geos->handle, filled) == 1) return STATUS_OK;

    if (geos_area_m2(geos, geos_keep(geos, GEOSConvexHull_r(geos->handle, filled))) == 0)
        return error_near(err, (InputPos){0}, ring_start(geos, polygon, index),
                          "%s has no area; even a thin wall needs a width",
                          ring_title(geos, polygon, index).text);
    GEOSGeometry *fault = NULL;
    if (GEOSisValidDetail_r(geos->handle, filled, GEOSVALID_ALLOW_SELFTOUCHING_RING_FORMING_HOLE,
                            NULL, &fault) != 1) {
        InputPlace crossing = geos_place(geos, geos_keep(geos, fault));
        return error_near(err, (InputPos){0}, crossing,
                          "%s crosses itself at %s; a ring may not intersect or retrace itself",
                          ring_title(geos, polygon, index).text,
                          phrase_point(crossing.x_m, crossing.y_m).text);
    }
    *out = geos_keep(geos, GEOSMakeValid_r(geos->handle, filled));
    return *out ? STATUS_OK : geos_refuse(geos, err);
}

static Status fill_holes(Geos *geos, const GEOSGeometry *polygon, const GEOSGeometry *outline,
                         Geometries *holes, Error *err) {
    const GEOSPreparedGeometry *within = GEOSPrepare_r(geos->handle, outline);
    if (!within) return geos_refuse(geos, err);
    Status status = STATUS_OK;
    for (int i = 1; i < geos_ring_count(geos, polygon) && status == STATUS_OK; i++) {
        if (GEOSisEmpty_r(geos->handle, geos_ring(geos, polygon, i))) continue;
        const GEOSGeometry *hole = NULL;
        status = fill_ring(geos, polygon, i, &hole, err);
        if (status == STATUS_OK && GEOSPreparedIntersects_r(geos->handle, within, hole) != 1)
            status = error_near(err, (InputPos){0}, ring_start(geos, polygon, i),
                                "%s is outside its outline; a second outline needs a MULTIPOLYGON",
                                ring_title(geos, polygon, i).text);
        if (status == STATUS_OK && !ARRAY_PUSH(holes, hole)) status = error_no_memory(err);
    }
    GEOSPreparedGeom_destroy_r(geos->handle, within);
    return status;
}

static Status mend_polygon(Geos *geos, const GEOSGeometry **polygon, Error *err) {
    if (GEOSisValid_r(geos->handle, *polygon) == 1) return STATUS_OK;
    const GEOSGeometry *outline = NULL;
    Geometries holes = {0};
    Status status = fill_ring(geos, *polygon, 0, &outline, err);
    if (status == STATUS_OK) status = fill_holes(geos, *polygon, outline, &holes, err);
    const GEOSGeometry *cut = status == STATUS_OK ? geos_unite(geos, &holes) : NULL;
    free(holes.items);
    if (status != STATUS_OK) return status;

    const GEOSGeometry *rest = !cut || holes.count == 0
                                   ? outline
                                   : geos_keep(geos, GEOSDifference_r(geos->handle, outline, cut));
    if (!cut || !rest) return geos_refuse(geos, err);
    if (geos_area_m2(geos, rest) == 0)
        return error_near(err, (InputPos){0}, ring_start(geos, *polygon, 0),
                          "holes cover all of %s; the outline comes first, and its holes after it",
                          ring_title(geos, *polygon, 0).text);
    *polygon = rest;
    return STATUS_OK;
}

static const GEOSGeometry *grow(Geos *geos, const GEOSGeometry *region, double by_m,
                                double mitre_limit) {
    if (!region) return NULL;
    return geos_keep(geos, GEOSBufferWithStyle_r(geos->handle, region, by_m, 1, GEOSBUF_CAP_FLAT,
                                                 GEOSBUF_JOIN_MITRE, mitre_limit));
}

// Growing and shrinking fills the seams. The long mitres give sharp obstacles their tips back.
static const GEOSGeometry *close_seams(Geos *geos, const GEOSGeometry *region) {
    double clearance_m;
    if (!region || GEOSMinimumClearance_r(geos->handle, region, &clearance_m) != 0) return NULL;
    if (clearance_m >= SEAM_M) return region;
    return grow(geos, grow(geos, region, SEAM_M / 2, 2), -SEAM_M / 2, 100);
}

Status mend_shape(Geos *geos, const GEOSGeometry *drawn, const GEOSGeometry **out, Error *err) {
    Geometries parts = {0};
    Status status = geos_polygons(geos, drawn, &parts) ? STATUS_OK : error_no_memory(err);
    if (status == STATUS_OK && parts.count == 0)
        status = error_set(err, STATUS_INVALID, "the shape is empty");
    for (uint32_t i = 0; i < parts.count && status == STATUS_OK; i++)
        status = mend_polygon(geos, &parts.items[i], err);
    if (status == STATUS_OK) {
        *out = parts.count == 1 ? parts.items[0] : close_seams(geos, geos_unite(geos, &parts));
        if (!*out) status = geos_refuse(geos, err);
    }
    free(parts.items);
    return status;
}
