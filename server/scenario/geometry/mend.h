// Makes one valid region of polygons as people draw them.
#pragma once

#include "scenario/geometry/geos.h"

// Subtracts each polygon's holes from its outline and unites the results. Refuses, with the place,
// a ring that crosses itself or encloses nothing, and a hole that is not in its outline.
Status mend_shape(Geos *geos, const GEOSGeometry *drawn, const GEOSGeometry **out, Error *err);
