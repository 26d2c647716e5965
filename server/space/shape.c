#include "space/shape.h"

#include <stdlib.h>

void shape_free(Shape *shape) {
    free(shape->points);
    free(shape->ring_ends);
    *shape = (Shape){0};
}

double shape_area_m2(const Shape *shape) {
    double twice = 0;
    for (uint32_t ring = 0, first = 0; ring < shape->ring_count; first = shape->ring_ends[ring++]) {
        uint32_t end = shape->ring_ends[ring];
        for (uint32_t i = first; i < end; i++) {
            Vec2 a = shape->points[i], b = shape->points[i + 1 < end ? i + 1 : first];
            twice += (double)a.x * b.y - (double)a.y * b.x;
        }
    }
    return twice / 2;
}

void shape_archive(Archive *archive, Shape *shape) {
    ARCHIVE_ARRAY(archive, shape->points, shape->point_count);
    ARCHIVE_ARRAY(archive, shape->ring_ends, shape->ring_count);
}
