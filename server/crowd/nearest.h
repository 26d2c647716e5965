// The nearest neighbours of a group of agents, one agent to a lane. For kernels.
//
// Each lane gets exactly the `wanted` nearest within its range, ties going to the lower row. They
// are in order of distance, as far as 13 bits tell distances apart, and else of rows.
#pragma once

#include "base/lanes_maths.h"
#include "crowd/crowd.h"

enum { MOST_NEIGHBORS = 32, MOST_CANDIDATES = 1024 };

typedef struct {
    uint32_t first;                       // the row of lane 0
    uint32_t most;                        // that any lane has
    IntLanes count;                       // that each has
    IntLaneArray places[MOST_NEIGHBORS];  // of its neighbours in `rows`; always a valid place
    uint32_t rows[MOST_CANDIDATES + (MOST_NEIGHBORS + 1) * LANE_COUNT];
} Neighbors;

// For the rows from `first` that are in the mask. It updates their `search_m`.
void KERNEL(neighbors_find)(Crowd *crowd, uint32_t first, Mask mask, IntLanes wanted, Lanes range_m,
                            Neighbors *out);

LANES_INLINE Mask neighbors_have(const Neighbors *neighbors, uint32_t index) {
    return ints_lt(ints_of((int32_t)index), neighbors->count);
}

LANES_INLINE Box box_of_lanes(Mask mask, Wide2 low_m, Wide2 high_m) {
    low_m = wide_select(mask, low_m, wide_of(FLT_MAX, FLT_MAX));
    high_m = wide_select(mask, high_m, wide_of(-FLT_MAX, -FLT_MAX));
    return (Box){{lanes_least(low_m.x), lanes_least(low_m.y)},
                 {lanes_greatest(high_m.x), lanes_greatest(high_m.y)}};
}

LANES_INLINE Box box_around_lanes(Mask mask, Wide2 at_m, Lanes reach_m) {
    Wide2 corner_m = {reach_m, reach_m};
    return box_of_lanes(mask, wide_sub(at_m, corner_m), wide_add(at_m, corner_m));
}

// The lanes of a mask that are in the same band as its first. A group may run on from the right end
// of one band to the left end of the next, and a box round all of it would hold both.
LANES_INLINE Mask lanes_in_first_band(const Crowd *crowd, uint32_t first, Mask mask) {
    const Grid *grid = &crowd->grid;
    uint32_t row = first + (uint32_t)__builtin_ctz(mask_bits(mask));
    int32_t band = grid_band(grid, crowd->agents.y_m[row]);
    return mask & mask_first(grid->starts.items[(band + 1) * grid->columns] - first);
}

// A Body in every lane.
typedef struct {
    Wide2 at_m, velocity_mps;
    Lanes radius_m, rank, hold_up, remaining_m;
} Bodies;

LANES_INLINE Bodies bodies_load(const float *const records[LANE_COUNT]) {
    Lanes f[8];
    lanes_transpose(records, f);
    return (Bodies){{f[0], f[1]}, {f[2], f[3]}, f[4], f[5], f[6], f[7]};
}

// Each lane's neighbour number `index`, or any body where it has fewer.
LANES_INLINE Bodies neighbors_load(const Crowd *crowd, const Neighbors *neighbors, uint32_t index) {
    const float *records[LANE_COUNT];
#pragma GCC unroll 16
    for (int lane = 0; lane < LANE_COUNT; lane++)
        records[lane] =
            (const float *)&crowd->body[neighbors->rows[neighbors->places[index].lane[lane]]];
    return bodies_load(records);
}

LANES_INLINE Bodies bodies_of_rows(const Crowd *crowd, uint32_t first) {
    const float *records[LANE_COUNT];
#pragma GCC unroll 16
    for (int lane = 0; lane < LANE_COUNT; lane++)
        records[lane] = (const float *)&crowd->body[first + lane];
    return bodies_load(records);
}
