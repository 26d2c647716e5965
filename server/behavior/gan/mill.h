// Generates a model's trajectories in batches. Each is a pure function of the model, the seed, the
// stream and its number, so a mill is only a cache: it may work ahead a little in every tick, and
// one that is new gives the same as one that has run for hours.
#pragma once

#include "base/random.h"
#include "behavior/gan/networks.h"

enum {
    MILL_STOCK = 4 * GAN_BATCH,
    MILL_MOST_TRIES = 200,  // so many discards in a row mean that a model gives nothing
};

typedef enum {
    FATE_GROWING,
    FATE_KEPT,  // its first point and its last are outside the region
    FATE_BEGAN_INSIDE,
    FATE_NEVER_ENDED,
    FATE_COUNT,
} Fate;

typedef struct {
    GanPath path;
    Fate fate;
    bool has_entered;
    Random random;
} Sprout;

// Gives one that is growing its next point, which may settle its fate.
void sprout_add(const GanModel *model, Sprout *sprout, Vec2 at_m);

// Start from zeros, but for the first four.
typedef struct {
    const GanModel *model;
    SimdLevel simd;
    uint64_t seed;
    uint32_t stream;
    uint64_t first, end;         // the numbers in stock
    Sprout sprouts[MILL_STOCK];  // by the remainder of their numbers
} Mill;

// What it has in stock from another seed is dropped.
static inline void mill_set_seed(Mill *mill, uint64_t seed) {
    if (seed != mill->seed) mill->first = mill->end = 0;
    mill->seed = seed;
}

// Adds a point to each of a batch, if there is anything left to work ahead on.
void mill_turn(Mill *mill);

// Finishes one, and forgets those before it. It lasts until the mill is asked for another.
const Sprout *mill_get(Mill *mill, uint64_t number);

// The first that is kept from `*number` on, which it moves past that one. `fates` counts all that
// were tried. NULL after MILL_MOST_TRIES.
const GanPath *mill_next(Mill *mill, uint64_t *number, uint64_t fates[FATE_COUNT]);
