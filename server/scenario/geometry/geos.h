// A GEOS context that owns the geometry made in it, so that no path through the loader has to free
// any. The functions of this folder that take a Geos leave the position of an error to the caller.
#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "base/error.h"
#include "base/memory.h"
#include "scenario/words.h"

typedef ARRAY(const GEOSGeometry *) Geometries;

// It must not move once it is open.
typedef struct {
    GEOSContextHandle_t handle;
    ARRAY(GEOSGeometry *) owned;
    char complaint[256];  // GEOS's last
} Geos;

Status geos_open(Geos *geos, Error *err);
void geos_close(Geos *geos);

// Takes what a GEOS function returned, and keeps it until geos_close(). NULL stays NULL.
const GEOSGeometry *geos_keep(Geos *geos, GEOSGeometry *geometry);

// For when a GEOS function has failed.
#define geos_refuse(geos, err) \
    error_set(err, STATUS_INVALID, "the shape cannot be worked with: %s", (geos)->complaint)

// Appends the polygons in a geometry, at any depth, and skips all else. False when out of memory.
bool geos_polygons(Geos *geos, const GEOSGeometry *geometry, Geometries *out);

// These give NULL on failure.
const GEOSGeometry *geos_fill(Geos *geos, const GEOSGeometry *ring);  // the polygon that it bounds
const GEOSGeometry *geos_collect(Geos *geos, int type, const Geometries *parts);
const GEOSGeometry *geos_unite(Geos *geos, const Geometries *parts);

// Ring 0 is the outline, and the holes follow.
int geos_ring_count(Geos *geos, const GEOSGeometry *polygon);
const GEOSGeometry *geos_ring(Geos *geos, const GEOSGeometry *polygon, int index);

double geos_area_m2(Geos *geos, const GEOSGeometry *geometry);  // 0 for NULL
InputPlace geos_place(Geos *geos, const GEOSGeometry *point);   // without a level
