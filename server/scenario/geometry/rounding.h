// From a region in the scenario's doubles to a Shape in floats from the world's origin.
#pragma once

#include "scenario/geometry/geos.h"
#include "space/shape.h"

typedef struct {
    double origin_x_m, origin_y_m;
    double grid_m;  // every multiple of it within the plan is a float
} Rounding;

// Refuses a plan that is too large for floats, or too small to be in metres.
Status rounding_choose(Geos *geos, const GEOSGeometry *plan, Rounding *out, Error *err);

// The shape has no rings if the region was nothing but slivers.
Status rounding_apply(Geos *geos, Rounding rounding, const GEOSGeometry *region, Shape *out,
                      Error *err);
