#include "base/lanes_maths.h"
#include "world/world_parts.h"

static const float HINDRANCE_MEMORY_S = 0.3f, TURN_TIME_S = 0.15f, FASTEST_TURN_RADPS = 5;
static const float GATHERING_PER_S = 0.2f;  // of its wished speed

// For the others, move_past_walls() would add the step and do no more.
LANES_INLINE Mask may_meet_walls(const World *world, uint32_t row, Wide2 velocity_mps) {
    Lanes room_m = lanes_load(world->crowd.wall_room_m + row);
    Mask has_walls = lanes_below(room_m, FLT_MAX);
    if (!mask_any(has_walls) || world->walls->shut_count > 0) return has_walls;
    Lanes needed_m = lanes_load(world->crowd.agents.radius_m + row) +
                     wide_length(velocity_mps) * world->site->dt_s + WALL_TOLERANCE_M;
    return has_walls & lanes_lt(lanes_min(room_m, lanes_of(world->walls->reach_m)), needed_m);
}

LANES_INLINE Wide2 step_past_walls(const World *world, uint32_t row, Mask mask, Wide2 to_m) {
    const Crowd *crowd = &world->crowd;
    LaneArray x = {to_m.x}, y = {to_m.y};
    FOR_EACH_LANE(lane, mask) {
        Vec2 velocity_mps = crowd_next(crowd, row + lane);
        Vec2 to = move_past_walls(world->walls, agent_position(&crowd->agents, row + lane),
                                  vec2_scale(velocity_mps, world->site->dt_s),
                                  crowd->agents.radius_m[row + lane]);
        x.lane[lane] = to.x;
        y.lane[lane] = to.y;
    }
    return (Wide2){x.all, y.all};
}

// People face mostly where they go and partly where they want to, so that one who is pushed aside
// does not spin round. One who stands does not turn.
LANES_INLINE Lanes turned(Lanes heading_rad, Wide2 velocity_mps, Wide2 wish_mps, float dt_s) {
    Wide2 facing = wide_add_scaled(velocity_mps, wish_mps, lanes_of(0.5f));
    Lanes turn_rad =
        lanes_wrap_angle(wide_angle(facing) - heading_rad) * (dt_s / (TURN_TIME_S + dt_s));
    turn_rad = lanes_clamp(turn_rad, lanes_of(-FASTEST_TURN_RADPS * dt_s),
                           lanes_of(FASTEST_TURN_RADPS * dt_s));
    Mask moves = lanes_above(wide_length_sq(facing), WALKING_ABOVE_MPS * WALKING_ABOVE_MPS) &
                 lanes_above(wide_length_sq(velocity_mps), STANDING_BELOW_MPS * STANDING_BELOW_MPS);
    return lanes_select(moves, lanes_wrap_angle(heading_rad + turn_rad), heading_rad);
}

// One who is gathering speed, as when setting off, is not being hindered any further.
LANES_INLINE Lanes hindered(Lanes hindrance, Wide2 was_mps, Wide2 velocity_mps, Wide2 wish_mps,
                            float dt_s) {
    Lanes wish_sq = wide_length_sq(wish_mps);
    Lanes lost = (wish_sq - wide_dot(velocity_mps, wish_mps)) * lanes_inverse(wish_sq);
    lost = lanes_clamp(lost, lanes_of(0), lanes_of(1));
    Lanes gain = wide_dot(wide_sub(velocity_mps, was_mps), wish_mps);
    lost = lanes_select(lanes_gt(gain, wish_sq * (GATHERING_PER_S * dt_s)),
                        lanes_min(lost, hindrance), lost);
    hindrance = hindrance + (lost - hindrance) * (dt_s / (HINDRANCE_MEMORY_S + dt_s));
    // Left to fade, it would become a denormal number, and those are slow.
    return lanes_select(lanes_above(hindrance, 1e-4f), hindrance, lanes_of(0));
}

LANES_INLINE IntLanes activity_at(IntLanes activity, Wide2 velocity_mps) {
    Lanes speed_sq = wide_length_sq(velocity_mps);
    activity = ints_select(lanes_above(speed_sq, WALKING_ABOVE_MPS * WALKING_ABOVE_MPS),
                           ints_of(ACTIVITY_WALKING), activity);
    return ints_select(lanes_below(speed_sq, STANDING_BELOW_MPS * STANDING_BELOW_MPS),
                       ints_of(ACTIVITY_STANDING), activity);
}

void KERNEL(move_agents)(void *context, uint32_t begin, uint32_t end) {
    World *world = context;
    Crowd *crowd = &world->crowd;
    Agents *agents = &crowd->agents;
    float dt_s = world->site->dt_s;
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        Mask mask = mask_first(end - row) &
                    mask_not(ints_are(ints_load(agents->model + row), (int32_t)NO_MODEL));
        Wide2 from_m = wide_load(agents->x_m + row, agents->y_m + row);
        Wide2 was_mps = wide_load(agents->vx_mps + row, agents->vy_mps + row);
        Wide2 velocity_mps = wide_load(crowd->next_vx_mps + row, crowd->next_vy_mps + row);
        Wide2 to_m = wide_add_scaled(from_m, velocity_mps, lanes_of(dt_s));
        Mask near_wall = mask & may_meet_walls(world, row, velocity_mps);
        if (mask_any(near_wall)) {
            Wide2 free_m = to_m;
            to_m = step_past_walls(world, row, near_wall, to_m);
            Mask deflected = lanes_above(wide_length_sq(wide_sub(to_m, free_m)), 0);
            velocity_mps = wide_select(
                deflected, wide_scale(wide_sub(to_m, from_m), lanes_of(1 / dt_s)), velocity_mps);
        }
        lanes_store_where(agents->x_m + row, mask, to_m.x);
        lanes_store_where(agents->y_m + row, mask, to_m.y);
        lanes_store_where(agents->vx_mps + row, mask, velocity_mps.x);
        lanes_store_where(agents->vy_mps + row, mask, velocity_mps.y);

        Wide2 wish_mps = wide_load(crowd->wish_vx_mps + row, crowd->wish_vy_mps + row);
        lanes_store_where(
            agents->heading_rad + row, mask,
            turned(lanes_load(agents->heading_rad + row), velocity_mps, wish_mps, dt_s));
        lanes_store_where(
            agents->hindrance + row, mask,
            hindered(lanes_load(agents->hindrance + row), was_mps, velocity_mps, wish_mps, dt_s));
        IntLanes activity = ints_load(agents->activity + row);
        ints_store(agents->activity + row,
                   ints_select(mask, activity_at(activity, velocity_mps), activity));
    }
}
