// Encodes a run's frames on its world's thread, where the snapshot is still in the cache. What then
// waits for the recorder is about two bytes an agent.
#pragma once

#include "host/record/film/film.h"
#include "world/snapshot.h"

// One encoded frame. Release it with free().
typedef struct {
    uint64_t tick;
    bool is_key;  // any other is of no use without the one before it
    uint32_t size, switches_size, strip_sizes[STRIP_COUNT];
    uint8_t bytes[];  // `size` of them: the switches, and then each strip
} Shot;

typedef struct {
    Film film;
    Bytes switches, strips[STRIP_COUNT];
} Camera;

Camera camera_for(double tick_rate_hz, uint64_t frame_every_ticks);
void camera_free(Camera *camera);

Shot *camera_shoot(Camera *camera, const Snapshot *snapshot,
                   SimdLevel simd);  // NULL without memory
void camera_cut(Camera *camera);     // the next is to be a key frame, as after one that was lost
