// Tests of the numbers in a definition that came as bytes. NaN passes none of them.
#pragma once

#include "space/geometry.h"
#include "space/shape.h"

// From the origin: of a floor and what is on it, and of anything that is merely written near one.
#define BOUND_OF_FLOOR_M 5e4
#define BOUND_OF_PLACE_M 1e13

static inline bool is_within(double value, double least, double most) {
    return value >= least && value <= most;
}

static inline bool point_is_within(Vec2 point, double bound) {
    return is_within(point.x, -bound, bound) && is_within(point.y, -bound, bound);
}

bool points_are_within(const Vec2 *points, uint32_t count, double bound_m);

// It is on a floor, and has a length.
bool segment_is_sound(Segment segment);
bool line_is_sound(const Vec2 *points, uint32_t count);

// It is on a floor, and has rings that share its points out, and that enclose something.
bool shape_is_sound(const Shape *shape);
