#include "scenario/geometry/geos.h"

#include <stdio.h>
#include <string.h>

static void note_complaint(const char *message, void *context) {
    Geos *geos = context;
    const char *cause = strstr(message, "Exception: ");
    cause = cause ? cause + strlen("Exception: ") : message;
    snprintf(geos->complaint, sizeof geos->complaint, "%s", phrase_excerpt(cause).text);
}

Status geos_open(Geos *geos, Error *err) {
    *geos = (Geos){.handle = GEOS_init_r(), .complaint = "out of memory"};
    if (!geos->handle) return error_no_memory(err);
    GEOSContext_setErrorMessageHandler_r(geos->handle, note_complaint, geos);
    return STATUS_OK;
}

void geos_close(Geos *geos) {
    for (uint32_t i = 0; i < geos->owned.count; i++)
        GEOSGeom_destroy_r(geos->handle, geos->owned.items[i]);
    free(geos->owned.items);
    if (geos->handle) GEOS_finish_r(geos->handle);
}

const GEOSGeometry *geos_keep(Geos *geos, GEOSGeometry *geometry) {
    if (!geometry || ARRAY_PUSH(&geos->owned, geometry)) return geometry;
    GEOSGeom_destroy_r(geos->handle, geometry);
    return NULL;
}

bool geos_polygons(Geos *geos, const GEOSGeometry *geometry, Geometries *out) {
    int type = GEOSGeomTypeId_r(geos->handle, geometry);
    if (type == GEOS_POLYGON)
        return GEOSisEmpty_r(geos->handle, geometry) || ARRAY_PUSH(out, geometry);
    if (type != GEOS_MULTIPOLYGON && type != GEOS_GEOMETRYCOLLECTION) return true;
    for (int i = 0, count = GEOSGetNumGeometries_r(geos->handle, geometry); i < count; i++)
        if (!geos_polygons(geos, GEOSGetGeometryN_r(geos->handle, geometry, i), out)) return false;
    return true;
}

const GEOSGeometry *geos_fill(Geos *geos, const GEOSGeometry *ring) {
    GEOSGeometry *copy = GEOSGeom_clone_r(geos->handle, ring);
    return copy ? geos_keep(geos, GEOSGeom_createPolygon_r(geos->handle, copy, NULL, 0)) : NULL;
}

const GEOSGeometry *geos_collect(Geos *geos, int type, const Geometries *parts) {
    GEOSGeometry **copies = NEW(GEOSGeometry *, parts->count), *whole = NULL;
    if (!copies) return NULL;
    uint32_t count = 0;
    for (; count < parts->count; count++) {
        copies[count] = GEOSGeom_clone_r(geos->handle, parts->items[count]);
        if (!copies[count]) break;
    }
    if (count == parts->count)
        whole = GEOSGeom_createCollection_r(geos->handle, type, copies, count);
    else
        while (count > 0) GEOSGeom_destroy_r(geos->handle, copies[--count]);
    free(copies);
    return geos_keep(geos, whole);
}

const GEOSGeometry *geos_unite(Geos *geos, const Geometries *parts) {
    const GEOSGeometry *all = geos_collect(geos, GEOS_GEOMETRYCOLLECTION, parts);
    return all ? geos_keep(geos, GEOSUnaryUnion_r(geos->handle, all)) : NULL;
}

int geos_ring_count(Geos *geos, const GEOSGeometry *polygon) {
    return 1 + GEOSGetNumInteriorRings_r(geos->handle, polygon);
}

const GEOSGeometry *geos_ring(Geos *geos, const GEOSGeometry *polygon, int index) {
    return index == 0 ? GEOSGetExteriorRing_r(geos->handle, polygon)
                      : GEOSGetInteriorRingN_r(geos->handle, polygon, index - 1);
}

double geos_area_m2(Geos *geos, const GEOSGeometry *geometry) {
    double area_m2 = 0;
    if (geometry) GEOSArea_r(geos->handle, geometry, &area_m2);
    return area_m2;
}

InputPlace geos_place(Geos *geos, const GEOSGeometry *point) {
    double x_m = 0, y_m = 0;
    if (point) {
        GEOSGeomGetX_r(geos->handle, point, &x_m);
        GEOSGeomGetY_r(geos->handle, point, &y_m);
    }
    return input_place(x_m, y_m, NULL);
}
