// Between Rings and GEOS.
#pragma once

#include "analysis/rings.h"
#include "scenario/geometry/geos.h"

// The caller owns it. NULL on failure.
GEOSGeometry *rings_to_geos(Geos *geos, const Rings *rings);

// Appends the polygons in a geometry, wound as Rings need.
void rings_add_geos(Rings *rings, Geos *geos, const GEOSGeometry *geometry);

// Appends the union of the polygons in well-known text. One that crosses itself is refused.
Status rings_read_wkt(Rings *rings, const char *text, Error *err);
