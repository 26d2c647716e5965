#include "steer/surroundings.h"

static void near_walls_of_lane(const Walls *walls, Vec2 at_m, float range_m, uint32_t lane,
                               NearWalls *out) {
    SegmentList list = walls_near(walls, at_m);
    float distances_sq[MOST_WALLS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < list.count; i++) {
        if (!walls_stop(walls, list.items[i], at_m)) continue;
        Segment wall = walls_segment(walls, list.items[i]);
        wall = (Segment){vec2_sub(wall.a, at_m), vec2_sub(wall.b, at_m)};
        if (vec2_cross(wall.a, wall.b) <= 0) continue;
        float distance_sq = segment_distance_sq(wall, vec2(0, 0));
        if (distance_sq >= range_m * range_m) continue;

        uint32_t slot = count;
        if (count < MOST_WALLS) {
            count++;
        } else {
            slot = 0;
            for (uint32_t k = 1; k < MOST_WALLS; k++)
                if (distances_sq[k] > distances_sq[slot]) slot = k;
            if (distances_sq[slot] <= distance_sq) continue;
        }
        if (slot == out->most) {
            out->ax[slot].all = out->ay[slot].all = lanes_of(1);
            out->bx[slot].all = out->by[slot].all = lanes_of(1);
            out->most++;
        }
        distances_sq[slot] = distance_sq;
        out->ax[slot].lane[lane] = wall.a.x;
        out->ay[slot].lane[lane] = wall.a.y;
        out->bx[slot].lane[lane] = wall.b.x;
        out->by[slot].lane[lane] = wall.b.y;
    }
    out->count.lane[lane] = (int32_t)count;
}

void KERNEL(near_walls_find)(const Steering *steering, uint32_t first, Mask mask, Lanes range_m,
                             NearWalls *out) {
    const Crowd *crowd = steering->crowd;
    LaneArray range = {lanes_min(range_m, lanes_of(steering->walls->reach_m))};
    out->most = 0;
    out->count.all = ints_of(0);
    FOR_EACH_LANE(lane, mask & lanes_lt(lanes_load(crowd->wall_room_m + first), range.all)) {
        Vec2 at_m = agent_position(&crowd->agents, first + lane);
        near_walls_of_lane(steering->walls, at_m, range.lane[lane], lane, out);
    }
}
