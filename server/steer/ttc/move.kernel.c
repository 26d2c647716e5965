// The end of a step: bodies that have come to overlap each other or a wall are pushed out.
#include "steer/ttc/parts.h"

// Each of two goes half the depth. A body of another model is not pushed, so the agent goes it all.
LANES_INLINE Wide2 push_from_people(const Stepping *stepping, uint32_t first, Mask mask,
                                    Wide2 end_m) {
    const Steering *steering = stepping->steering;
    const Agents *agents = &steering->crowd->agents;
    Lanes radius_m = lanes_load(agents->radius_m + first);
    IntLanes rows = ints_sequence() + (int32_t)first;
    Wide2 push_m = wide_of(0, 0);
    for (RowRuns runs = runs_within(stepping, mask, end_m, radius_m + steering->walls->body_m);
         row_runs_next(&runs);) {
        for (uint32_t row = runs.begin; row < runs.end; row++) {
            Wide2 away_m = wide_sub(end_m, column_spread(stepping->end_m, row));
            Lanes distance_sq = wide_length_sq(away_m), apart_m = radius_m + agents->radius_m[row];
            Mask overlaps = mask & lanes_lt(distance_sq, apart_m * apart_m) &
                            mask_not(ints_are(rows, (int32_t)row));
            if (!mask_any(overlaps)) continue;
            // Two in one place part in the order of their rows.
            Lanes side = lanes_select(ints_lt(rows, ints_of((int32_t)row)), lanes_of(-1e-6f),
                                      lanes_of(1e-6f));
            away_m.x = lanes_select(lanes_below(distance_sq, 1e-14f), side, away_m.x);
            Lanes distance_m = wide_length(away_m);
            float share = agents->model[row] == steering->model ? 0.5f : 1;
            push_m = wide_add_scaled(
                push_m, away_m, lanes_only(overlaps, share * (apart_m - distance_m) / distance_m));
        }
    }
    return push_m;
}

LANES_INLINE Wide2 push_from_walls(const Stepping *stepping, uint32_t first, Mask mask,
                                   Wide2 end_m) {
    const Steering *steering = stepping->steering;
    LaneArray x = {end_m.x}, y = {end_m.y};
    FOR_EACH_LANE(lane, mask) {
        uint32_t row = first + lane;
        Vec2 to_m =
            walls_push_out(steering->walls, vec2(stepping->at_m.x[row], stepping->at_m.y[row]),
                           vec2(x.lane[lane], y.lane[lane]), steering->crowd->agents.radius_m[row]);
        x.lane[lane] = to_m.x;
        y.lane[lane] = to_m.y;
    }
    return wide_sub((Wide2){x.all, y.all}, end_m);
}

LANES_INLINE Wide2 push_of(const Stepping *stepping, uint32_t first, Mask mask) {
    IntLanes touches = ints_select(mask, ints_load(stepping->touches + first), ints_of(0));
    Mask by_body = ints_are(touches & TOUCHES_BODY, TOUCHES_BODY);
    Mask by_wall = ints_are(touches & TOUCHES_WALL, TOUCHES_WALL);
    Wide2 end_m = column_load(stepping->end_m, first), push_m = wide_of(0, 0);
    Lanes most_m = lanes_of(TTC_PUSH_MPS * TTC_STEP_S);
    if (mask_any(by_body))
        push_m = wide_limit(push_from_people(stepping, first, by_body, end_m), most_m);
    if (!mask_any(by_wall)) return push_m;
    Wide2 out_m = push_from_walls(stepping, first, by_wall, wide_add(end_m, push_m));
    return wide_select(by_wall, wide_limit(wide_add(push_m, out_m), most_m), push_m);
}

void KERNEL(ttc_move)(void *context, uint32_t begin, uint32_t end) {
    const Stepping *stepping = context;
    for (uint32_t first = begin; first < end; first += LANE_COUNT) {
        Wide2 step_m =
            wide_add_scaled(push_of(stepping, first, steering_rows(stepping->steering, first, end)),
                            column_load(stepping->velocity_mps, first), lanes_of(TTC_STEP_S));
        column_store(stepping->step_m, first, step_m);
        column_store(
            stepping->at_m, first,
            wide_add_scaled(column_load(stepping->at_m, first), step_m, lanes_of(stepping->share)));
    }
}
