#include "base/lanes_maths.h"
#include "behavior/due.h"
#include "behavior/journey.h"

// A bystander who has made way drifts back, and stops when this near to its place.
static const float SETTLE_S = 1, SETTLED_M = 0.05f;

// A traveller aims well ahead, or else at its own place to rest. It does not turn back for that.
static const float RESTING_M = 0.3f;

enum { FETCH_AHEAD = 2 };  // reviews

LANES_INLINE Wide2 way_to_aim(const Agents *agents, uint32_t row) {
    Wide2 at_m = wide_load(agents->x_m + row, agents->y_m + row);
    Wide2 aim_m = wide_load(agents->aim_x_m + row, agents->aim_y_m + row);
    Lanes lead_m = lanes_load(agents->lead_m + row);
    Mask on_line = lanes_above(lead_m, 0);
    if (mask_any(on_line)) {
        Wide2 home_m = wide_load(agents->home_x_m + row, agents->home_y_m + row);
        Wide2 line = wide_unit(wide_sub(aim_m, home_m));
        Lanes along_m = wide_dot(wide_sub(at_m, home_m), line) + lead_m;
        aim_m = wide_select(on_line, wide_add_scaled(home_m, line, along_m), aim_m);
    }
    return wide_sub(aim_m, at_m);
}

LANES_INLINE void show_progress(Crowd *crowd, uint32_t row) {
    const Agents *agents = &crowd->agents;
    Wide2 to_aim_m = wide_sub(wide_load(agents->aim_x_m + row, agents->aim_y_m + row),
                              wide_load(agents->x_m + row, agents->y_m + row));
    LaneArray remaining_m = {lanes_load(agents->beyond_m + row) + wide_length(to_aim_m)};
    Mask held = lanes_above(lanes_load(agents->hindrance + row), HELD_UP_HINDRANCE);
    LaneArray hold_up = {
        ints_to_lanes(ints_select(held, ints_load(agents->hold_up + row), ints_of(HOLD_UP_NONE)))};
    for (uint32_t lane = 0; lane < LANE_COUNT; lane++) {
        crowd->body[row + lane].hold_up = hold_up.lane[lane];
        crowd->body[row + lane].remaining_m = remaining_m.lane[lane];
    }
}

// In a crowd too large for the caches, a review would wait for these one after another.
LANES_INLINE void fetch_for_review(const Crowd *crowd, uint32_t row) {
    const Agents *agents = &crowd->agents;
    const void *const columns[] = {agents->id,        agents->population, agents->itinerary,
                                   agents->rank,      agents->x_m,        agents->y_m,
                                   agents->vx_mps,    agents->vy_mps,     agents->radius_m,
                                   agents->speed_mps, agents->home_x_m,   agents->home_y_m,
                                   agents->aim_x_m,   agents->aim_y_m,    agents->beyond_m,
                                   agents->hold_up,   agents->lead_m,     agents->hindrance,
                                   agents->crowded,   crowd->wall_room_m, crowd->order};
    PREFETCH(&agents->travel[row]);
    PREFETCH(&crowd->body[row]);
    columns_fetch(columns, COUNT_OF(columns), row);
}

void KERNEL(behavior_wish)(void *context, uint32_t begin, uint32_t end) {
    Behavior *behavior = context;
    Crowd *crowd = behavior->crowd;
    const Agents *agents = &crowd->agents;
    DueRows due;
    due_rows_list(&due, agents, (uint32_t)behavior->tick, begin, end);
    for (uint32_t i = 0; i < due.count + FETCH_AHEAD; i++) {
        if (i < due.count) fetch_for_review(crowd, due.rows[i]);
        if (i >= FETCH_AHEAD) journey_review(behavior, due.rows[i - FETCH_AHEAD]);
    }
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        show_progress(crowd, row);
        Wide2 way_m = way_to_aim(agents, row);
        Lanes slope = lanes_load(agents->hindrance + row) *
                      (lanes_load(agents->crowded + row) - 1) * KEEP_RIGHT;
        way_m = wide_add_scaled(way_m, wide_left(way_m), slope);
        Lanes distance_m = wide_length(way_m), speed_mps = lanes_load(agents->speed_mps + row) *
                                                           lanes_load(agents->ground_pace + row);

        Mask travels = ints_are(ints_load(agents->rank + row), RANK_TRAVELLER);
        Lanes settling_mps = lanes_select(lanes_above(distance_m, SETTLED_M),
                                          lanes_min(distance_m / SETTLE_S, speed_mps), lanes_of(0));
        speed_mps = lanes_select(lanes_above(distance_m, RESTING_M), speed_mps, lanes_of(0));
        speed_mps = lanes_select(travels, speed_mps, settling_mps);
        Wide2 wish_mps = wide_scale(way_m, speed_mps * lanes_inverse(distance_m));
        lanes_store(crowd->wish_vx_mps + row, wish_mps.x);
        lanes_store(crowd->wish_vy_mps + row, wish_mps.y);
    }
}
