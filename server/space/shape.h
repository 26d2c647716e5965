// A part of the plane with straight edges, in metres from the world's origin.
#pragma once

#include <stdint.h>

#include "base/archive.h"
#include "base/maths.h"

// The inside is on the left of every edge: outlines run anticlockwise and holes clockwise, and each
// outline is followed by its holes. Rings do not cross. A ring has three points or more, does not
// repeat its first point, and has no two equal points in a row.
typedef struct {
    Vec2 *points;
    uint32_t point_count;
    uint32_t *ring_ends;  // ring i is points[ring_ends[i - 1]] up to points[ring_ends[i]]
    uint32_t ring_count;
} Shape;

void shape_free(Shape *shape);
void shape_archive(Archive *archive, Shape *shape);

double shape_area_m2(const Shape *shape);
