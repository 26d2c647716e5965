// What the files that make a scene build with. Each is false, or NULL, without memory.
#pragma once

#include <string.h>

#include "host/view/scene.h"

// A scene is built from malloc() just as an unpacked one is, so protobuf-c frees it, also when it
// is half built.
static inline void *message_create(const ProtobufCMessageDescriptor *descriptor) {
    void *message = malloc(descriptor->sizeof_message);
    if (message) protobuf_c_message_init(descriptor, message);
    return message;
}

static inline bool copy_text(const char *text, char **out) {
    return !text || (*out = strdup(text));
}

// To four decimals, so that a scenario's 2.8 is not 2.799999952.
static inline double as_written(float value) { return round(value * 1e4) / 1e4; }

static inline bool copy_vector(double x, double y, Throng__V1__Vector **out) {
    if (!(*out = message_create(&throng__v1__vector__descriptor))) return false;
    (*out)->x = x;
    (*out)->y = y;
    return true;
}

static inline bool copy_place(const WorldDef *def, Vec2 place_m, Throng__V1__Vector **out) {
    return copy_vector(def->origin_x_m + place_m.x, def->origin_y_m + place_m.y, out);
}

static inline bool copy_points(const WorldDef *def, const Vec2 *points, uint32_t count,
                               double **xy_m, size_t *size) {
    if (!(*xy_m = NEW(double, 2 * (size_t)count))) return false;
    for (uint32_t i = 0; i < count; i++) {
        (*xy_m)[(*size)++] = def->origin_x_m + points[i].x;
        (*xy_m)[(*size)++] = def->origin_y_m + points[i].y;
    }
    return true;
}

static inline bool copy_ring(const WorldDef *def, const Vec2 *points, uint32_t count,
                             Throng__V1__Ring **out) {
    Throng__V1__Ring *ring = *out = message_create(&throng__v1__ring__descriptor);
    return ring && copy_points(def, points, count, &ring->xy_m, &ring->n_xy_m);
}

static inline bool copy_shape(const WorldDef *def, const Shape *from, Throng__V1__Shape **out) {
    Throng__V1__Shape *shape = *out = message_create(&throng__v1__shape__descriptor);
    if (!shape || !(shape->rings = NEW(Throng__V1__Ring *, from->ring_count))) return false;
    shape->n_rings = from->ring_count;
    for (uint32_t i = 0, begin = 0; i < from->ring_count; begin = from->ring_ends[i++])
        if (!copy_ring(def, from->points + begin, from->ring_ends[i] - begin, &shape->rings[i]))
            return false;
    return true;
}

// Appends an empty message to one of the scene's lists, which has room for it. NULL without memory.
#define APPEND(scene, list, type) \
    ((scene)->list[(scene)->n_##list++] = message_create(&throng__v1__##type##__descriptor))

bool scene_add_streets(const WorldDef *def, Throng__V1__Scene *scene);  // after the populations
bool scene_add_drill(const WorldDef *def, Throng__V1__Scene *scene);
