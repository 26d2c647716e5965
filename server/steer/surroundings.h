// What the steering kernels need to know of a group of agents besides their neighbours.
#pragma once

#include "crowd/nearest.h"
#include "steer/steering.h"

enum { MOST_WALLS = 32 };

LANES_INLINE Lanes lanes_positive(Lanes a) { return lanes_max(a, lanes_of(0)); }
LANES_INLINE Lanes lanes_only(Mask mask, Lanes a) { return lanes_select(mask, a, lanes_of(0)); }

// Asks early for the columns that every model uses.
LANES_INLINE void steering_fetch(const Crowd *crowd, uint32_t row) {
    const Agents *agents = &crowd->agents;
    const void *const columns[] = {agents->model,       agents->population, agents->speed_mps,
                                   agents->ground_pace, agents->search_m,   crowd->wall_room_m,
                                   crowd->wish_vx_mps,  crowd->wish_vy_mps, crowd->next_vx_mps,
                                   crowd->next_vy_mps};
    columns_fetch(columns, COUNT_OF(columns), row);
}

// The rows from `first` up to `end` that this model steers.
LANES_INLINE Mask steering_rows(const Steering *steering, uint32_t first, uint32_t end) {
    steering_fetch(steering->crowd, first + 4 * SIMD_MAX_LANES);
    IntLanes model = ints_load(steering->crowd->agents.model + first);
    return mask_first(end - first) & ints_are(model, (int32_t)steering->model);
}

// Each lane's preferred speed on the ground that it is on.
LANES_INLINE Lanes steering_speeds(const Steering *steering, uint32_t first) {
    const Agents *agents = &steering->crowd->agents;
    return lanes_load(agents->speed_mps + first) * lanes_load(agents->ground_pace + first);
}

LANES_INLINE Wide2 steering_wishes(const Steering *steering, uint32_t first) {
    return wide_load(steering->crowd->wish_vx_mps + first, steering->crowd->wish_vy_mps + first);
}

LANES_INLINE void steering_store(const Steering *steering, uint32_t first, Mask mask,
                                 Wide2 velocity_mps) {
    lanes_store_where(steering->crowd->next_vx_mps + first, mask, velocity_mps.x);
    lanes_store_where(steering->crowd->next_vy_mps + first, mask, velocity_mps.y);
}

// Eight of each lane's parameters, from number `offset` on.
LANES_INLINE void steering_params(const Steering *steering, uint32_t first, Mask mask,
                                  uint32_t offset, Lanes params[8]) {
    IntLanes all = ints_load(steering->crowd->agents.population + first);
    IntLaneArray population = {ints_select(mask, all, ints_of(0))};
    const float *records[LANE_COUNT];
#pragma GCC unroll 16
    for (int lane = 0; lane < LANE_COUNT; lane++)
        records[lane] = steering->params[population.lane[lane]].values + offset;
    lanes_transpose(records, params);
}

// The walls that face each lane's agent within its range, the nearest if they are too many, with
// their ends measured from the agent.
typedef struct {
    uint32_t most;
    IntLaneArray count;
    LaneArray ax[MOST_WALLS], ay[MOST_WALLS], bx[MOST_WALLS], by[MOST_WALLS];
} NearWalls;

void KERNEL(near_walls_find)(const Steering *steering, uint32_t first, Mask mask, Lanes range_m,
                             NearWalls *out);

LANES_INLINE Mask near_walls_have(const NearWalls *walls, uint32_t index) {
    return ints_lt(ints_of((int32_t)index), walls->count.all);
}

LANES_INLINE Wide2 near_wall_start(const NearWalls *walls, uint32_t index) {
    return (Wide2){walls->ax[index].all, walls->ay[index].all};
}

LANES_INLINE Wide2 near_wall_end(const NearWalls *walls, uint32_t index) {
    return (Wide2){walls->bx[index].all, walls->by[index].all};
}

// From the agent to the nearest point of the wall.
LANES_INLINE Wide2 near_wall_offset(const NearWalls *walls, uint32_t index) {
    Wide2 start = near_wall_start(walls, index),
          span = wide_sub(near_wall_end(walls, index), start);
    Lanes along = -wide_dot(start, span) * lanes_inverse(wide_length_sq(span));
    return wide_add_scaled(start, span, lanes_clamp(along, lanes_of(0), lanes_of(1)));
}

// The lanes in which a wall stands between the agent and the point at `offset` from it.
LANES_INLINE Mask near_walls_hide(const NearWalls *walls, Wide2 offset) {
    Mask hidden = mask_first(0);
    for (uint32_t i = 0; i < walls->most; i++) {
        Wide2 start = near_wall_start(walls, i), end = near_wall_end(walls, i);
        Lanes beyond = wide_cross(wide_sub(end, start), wide_sub(offset, start));
        hidden |= near_walls_have(walls, i) & lanes_below(beyond, 0) &
                  lanes_above(wide_cross(start, offset), 0) &
                  lanes_above(wide_cross(offset, end), 0);
    }
    return hidden;
}

// The wish of each lane's neighbour number `index`.
LANES_INLINE Wide2 neighbors_wish(const Crowd *crowd, const Neighbors *neighbors, uint32_t index) {
    LaneArray x, y;
#pragma GCC unroll 16
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        uint32_t row = neighbors->rows[neighbors->places[index].lane[lane]];
        x.lane[lane] = crowd->wish_vx_mps[row];
        y.lane[lane] = crowd->wish_vy_mps[row];
    }
    return (Wide2){x.all, y.all};
}

// Its value in a column of `before`, which is safe to read while steering writes the new one.
LANES_INLINE Lanes neighbors_gather_before(const Crowd *crowd, const float *column,
                                           const Neighbors *neighbors, uint32_t index) {
    LaneArray values;
#pragma GCC unroll 16
    for (int lane = 0; lane < LANE_COUNT; lane++)
        values.lane[lane] =
            column[crowd->order[neighbors->rows[neighbors->places[index].lane[lane]]]];
    return values.all;
}

// How much of the avoiding falls to an agent: all, half or none.
LANES_INLINE Lanes share_of_effort(const Bodies *self, const Bodies *other) {
    return lanes_clamp(0.5f + 0.5f * (other->rank - self->rank), lanes_of(0), lanes_of(1));
}

// From each agent to its neighbour number `index`. Two in one place are taken to be a hair apart,
// in the order of their rows, so that they can part.
LANES_INLINE Wide2 offset_to(const Bodies *self, const Bodies *other, const Neighbors *neighbors,
                             uint32_t index) {
    Wide2 offset = wide_sub(other->at_m, self->at_m);
    Mask together = lanes_below(wide_length_sq(offset), 1e-12f) & neighbors_have(neighbors, index);
    if (!mask_any(together)) return offset;
    LaneArray x = {offset.x};
    FOR_EACH_LANE(lane, together) {
        bool after = neighbors->rows[neighbors->places[index].lane[lane]] > neighbors->first + lane;
        x.lane[lane] = after ? 1e-4f : -1e-4f;
    }
    return (Wide2){x.all, offset.y};
}
