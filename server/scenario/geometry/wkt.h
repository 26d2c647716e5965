// Reads polygons from well-known text.
#pragma once

#include "scenario/geometry/geos.h"

// Whether a text is meant as WKT, right or wrong, and not as a name.
bool wkt_is_meant(const char *text);

// The result has only polygons, but they may be invalid. An error has the line within `text` if
// `file` is not NULL. A fault of spelling also sets `fault_at` to its offset.
Status wkt_read(Geos *geos, const char *text, const char *file, const GEOSGeometry **out,
                size_t *fault_at, Error *err);
