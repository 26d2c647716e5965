#include "space/bounds.h"

bool points_are_within(const Vec2 *points, uint32_t count, double bound_m) {
    for (uint32_t i = 0; i < count; i++)
        if (!point_is_within(points[i], bound_m)) return false;
    return true;
}

bool segment_is_sound(Segment segment) { return line_is_sound((Vec2[]){segment.a, segment.b}, 2); }

bool line_is_sound(const Vec2 *points, uint32_t count) {
    if (!points_are_within(points, count, BOUND_OF_FLOOR_M)) return false;
    for (uint32_t i = 1; i < count; i++)
        if (vec2_distance(points[i - 1], points[i]) > 0) return true;
    return false;
}

bool shape_is_sound(const Shape *shape) {
    uint64_t first = 0;
    for (uint32_t ring = 0; ring < shape->ring_count; first = shape->ring_ends[ring++]) {
        uint32_t end = shape->ring_ends[ring];
        if (end < first + 3 || end > shape->point_count) return false;
        for (uint64_t i = first, before = end - 1; i < end; before = i++)
            if (!segment_is_sound((Segment){shape->points[before], shape->points[i]})) return false;
    }
    return first == shape->point_count && shape_area_m2(shape) > 0;
}
