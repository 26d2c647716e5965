#include "analysis/rings_geos.h"

#include "scenario/geometry/wkt.h"

typedef ARRAY(GEOSGeometry *) Parts;

static GEOSGeometry *ring_to_geos(Geos *geos, Ring ring) {
    GEOSCoordSequence *points = GEOSCoordSeq_create_r(geos->handle, ring.count + 1, 2);
    if (!points) return NULL;
    for (uint32_t i = 0; i <= ring.count; i++) {
        Position at = ring.points[i % ring.count];
        GEOSCoordSeq_setXY_r(geos->handle, points, i, at.x_m, at.y_m);
    }
    return GEOSGeom_createLinearRing_r(geos->handle, points);
}

// `parts` has room for it.
static bool add_part(Parts *parts, GEOSGeometry *part) {
    if (part) parts->items[parts->count++] = part;
    return part != NULL;
}

static void drop_parts(Geos *geos, Parts *parts) {
    for (uint32_t i = 0; i < parts->count; i++) GEOSGeom_destroy_r(geos->handle, parts->items[i]);
    free(parts->items);
}

GEOSGeometry *rings_to_geos(Geos *geos, const Rings *rings) {
    uint32_t count = rings->ends.count;
    Parts lines = {0}, polygons = {0};
    bool ok = ARRAY_RESERVE(&lines, count + 1) && ARRAY_RESERVE(&polygons, count + 1);
    for (uint32_t r = 0; ok && r < count; r++) {
        ok = add_part(&lines, ring_to_geos(geos, rings_at(rings, r)));
        if (!ok || (r + 1 < count && ring_area_m2(rings_at(rings, r + 1)) < 0)) continue;
        ok = add_part(&polygons, GEOSGeom_createPolygon_r(geos->handle, lines.items[0],
                                                          lines.items + 1, lines.count - 1));
        lines.count = 0;
    }
    GEOSGeometry *whole = NULL;
    if (ok) {
        whole = GEOSGeom_createCollection_r(geos->handle, GEOS_MULTIPOLYGON, polygons.items,
                                            polygons.count);
        polygons.count = 0;
    }
    drop_parts(geos, &lines);
    drop_parts(geos, &polygons);
    return whole;
}

static void add_ring(Rings *rings, Geos *geos, const GEOSGeometry *ring, bool is_outline) {
    const GEOSCoordSequence *points = GEOSGeom_getCoordSeq_r(geos->handle, ring);
    unsigned count = 0;
    char is_anticlockwise = 0;
    if (!points || !GEOSCoordSeq_getSize_r(geos->handle, points, &count) || count < 4) return;
    GEOSCoordSeq_isCCW_r(geos->handle, points, &is_anticlockwise);
    for (unsigned i = 0; i + 1 < count; i++) {
        Position at = {0};
        unsigned index = (is_anticlockwise != 0) == is_outline ? i : count - 1 - i;
        GEOSCoordSeq_getXY_r(geos->handle, points, index, &at.x_m, &at.y_m);
        rings_add(rings, at);
    }
    rings_close(rings);
}

void rings_add_geos(Rings *rings, Geos *geos, const GEOSGeometry *geometry) {
    Geometries polygons = {0};
    if (!geos_polygons(geos, geometry, &polygons)) rings->out_of_memory = true;
    for (uint32_t p = 0; p < polygons.count; p++)
        for (int r = 0; r < geos_ring_count(geos, polygons.items[p]); r++)
            add_ring(rings, geos, geos_ring(geos, polygons.items[p], r), r == 0);
    free(polygons.items);
}

static Status check_polygons(Geos *geos, const GEOSGeometry *geometry, Error *err) {
    Geometries polygons = {0};
    Status status = geos_polygons(geos, geometry, &polygons) ? STATUS_OK : error_no_memory(err);
    for (uint32_t p = 0; status == STATUS_OK && p < polygons.count; p++) {
        char *reason = NULL;
        GEOSGeometry *where = NULL;
        if (GEOSisValidDetail_r(geos->handle, polygons.items[p], 0, &reason, &where) == 1) continue;
        InputPlace place = geos_place(geos, geos_keep(geos, where));
        GEOSFree_r(geos->handle, reason);
        status = error_near(err, (InputPos){0}, place,
                            "its edges cross or touch near %s; need corners in order round it",
                            phrase_point(place.x_m, place.y_m).text);
    }
    free(polygons.items);
    return status;
}

Status rings_read_wkt(Rings *rings, const char *text, Error *err) {
    Geos geos;
    const GEOSGeometry *read = NULL, *united = NULL;
    size_t fault_at = 0;
    Status status = geos_open(&geos, err);
    if (status == STATUS_OK) status = wkt_read(&geos, text, NULL, &read, &fault_at, err);
    if (status == STATUS_OK) status = check_polygons(&geos, read, err);
    if (status == STATUS_OK && !(united = geos_keep(&geos, GEOSUnaryUnion_r(geos.handle, read))))
        status = geos_refuse(&geos, err);
    if (status == STATUS_OK) rings_add_geos(rings, &geos, united);
    geos_close(&geos);
    return status == STATUS_OK && rings->out_of_memory ? error_no_memory(err) : status;
}
