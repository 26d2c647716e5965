// How snapshot.c gets the agents into the order of their ids. It first copies what it wants of each
// to one half of a cache line, so that an agent costs one fetch from afar and not one for each
// column.
#pragma once

#include "base/simd.h"
#include "world/snapshot.h"

enum { MARKS_ACTIVITY_SHIFT = 4, MARKS_SURFACE_SHIFT = 8, MARKS_PART = 15 };

typedef struct {
    float x_m, y_m, vx_mps, vy_mps, heading_rad, radius_m;
    uint32_t population;
    uint32_t marks;  // the task, the activity and the surface
} Portrait;

// Both `order` and the snapshot's columns are padded to the widest lanes.
typedef struct {
    const Portrait *portraits;  // by row
    const uint32_t *order;      // the row of each place in the snapshot
    Snapshot *snapshot;
} Lineup;

KERNEL_DECLARE(lineup_fill);

// Finds that the ids, ghosts aside, are among the `span` from `least` on.
typedef struct {
    const uint32_t *id;
    uint32_t least, span;
} IdRange;

KERNEL_DECLARE(lineup_survey);

// Drops from `order` the slots of UINT32_MAX, and lists the ids of the others.
typedef struct {
    uint32_t *order, *ids;
    uint32_t least, count;
} Slots;

KERNEL_DECLARE(lineup_close_up);

// Sets the snapshot's count, and fills its ids and the columns that portraits have. It gives the
// order, to be released with free(), or NULL without memory.
uint32_t *lineup_take(const World *world, Snapshot *snapshot);

// The first that starts at or after an address.
static inline void *line_start(void *at) { return (char *)at + -(uintptr_t)at % CACHE_LINE_BYTES; }
