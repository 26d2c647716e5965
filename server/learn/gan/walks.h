// Tracks at even intervals, in metres from a model's origin, whether recorded or generated.
#pragma once

#include "base/memory.h"
#include "behavior/gan/mill.h"

typedef struct {
    uint32_t first, count;  // of the points
    uint32_t recording;
    double start_s;  // by that recording's clock
} Walk;

// All zeros is empty. Lack of memory is noted, and later additions then do nothing.
typedef struct {
    ARRAY(Walk) list;
    ARRAY(Vec2) points;
    uint64_t fates[FATE_COUNT];  // of generated ones: what became of all that were begun
    bool out_of_memory;
} Walks;

static inline const Vec2 *walk_points(const Walks *walks, uint32_t index) {
    return walks->points.items + walks->list.items[index].first;
}

static inline uint32_t walk_count(const Walks *walks, uint32_t index) {
    return walks->list.items[index].count;
}

void walks_add(Walks *walks, Walk walk, const Vec2 *points_m);  // `walk.first` is not used
void walks_free(Walks *walks);

static inline uint64_t walks_discarded(const Walks *walks) {
    return walks->fates[FATE_BEGAN_INSIDE] + walks->fates[FATE_NEVER_ENDED];
}

double walks_discarded_percent(const Walks *walks);

// A source of trajectories, each of which depends only on the seed and its number. It has a fate
// when `draw` returns, and lasts until the next call.
typedef struct {
    const Sprout *(*draw)(void *context, uint64_t seed, uint64_t number);
    void *context;
} Maker;

Maker maker_of_mill(Mill *mill);

// Replaces what `out` has by `count` that are kept. There are fewer if most are discarded.
void walks_draw(Maker maker, uint64_t seed, uint32_t count, Walks *out);
