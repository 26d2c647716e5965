// Hard discs that all press for one door lock in an arch, and lurch when it breaks. So avatars
// close in on each other gently, and of two who want the same room, the one who is behind keeps a
// gap. That leaves a crowd slack enough for whoever is ahead to get free. An avatar that is alone,
// or among agents, goes exactly as it is told.
#include "world/avatars/avatars.h"

// The gap, the time in which more than that is closed, and the share of the other's speed that is
// counted on.
static const float GAP_M = 0.15f, CLOSING_S = 0.4f, TRUST = 0.8f, BACKING_MPS = 0.3f;
static const float DECISIVE = 4, TIE_BREAK = 0.05f;

// From being held up until it has caught up, and for this long at least, it changes speed gently.
static const float CALM_AFTER_S = 1, FASTEST_CHANGE_MPS2 = 8;

// Nobody runs among so many.
enum { CRUSH_OF = 3 };
static const float CRUSH_MPS = 1.5f;

enum { MOST_LIMITS = 24, ROUNDS = 12 };

// It may go `towards` something no faster than `allowed_mps`, which may be below zero.
typedef struct {
    Vec2 towards;
    float allowed_mps;
} Limit;

typedef struct {
    Limit items[MOST_LIMITS];
    uint32_t count;
} Limits;

// Where it is trying to go, as far as the walls let it.
static Vec2 intent_mps(const Crowd *crowd, uint32_t row) {
    return body_velocity(&crowd->body[row]);
}

// From 0 to 1: how surely it is the one to keep the gap. That is whoever has the other more ahead.
static float deference(const Crowd *crowd, uint32_t row, uint32_t other, Vec2 towards) {
    Vec2 theirs_mps = intent_mps(crowd, other);
    if (vec2_length(theirs_mps) < STANDING_BELOW_MPS) return 0;
    float behind =
        vec2_dot(vec2_add(vec2_unit(intent_mps(crowd, row)), vec2_unit(theirs_mps)), towards);
    behind += crowd->agents.id[row] > crowd->agents.id[other] ? TIE_BREAK : -TIE_BREAK;
    return clampf(behind * DECISIVE, 0, 1);
}

static void list_avatars(const World *world, uint32_t row, float range_m, Limits *out) {
    const Crowd *crowd = &world->crowd;
    const Agents *agents = &crowd->agents;
    Vec2 at_m = agent_position(agents, row);
    float closing_s = maxf(CLOSING_S, 2 * world->site->dt_s);
    for (RowRuns runs = row_runs_in(&crowd->grid, box_around(at_m, range_m));
         row_runs_next_of_all(&runs);) {
        for (uint32_t other = runs.begin; other < runs.end && out->count < MOST_LIMITS; other++) {
            if (agents->rank[other] != RANK_AVATAR || other == row ||
                !agent_is_solid(agents, other))
                continue;
            Segment line = {at_m, agent_position(agents, other)};
            float away_m = segment_length(line);
            if (away_m > range_m || walls_hide(world->barriers, line)) continue;
            Vec2 towards = segment_direction(line);
            float spare_m = away_m - agents->radius_m[row] - agents->radius_m[other] -
                            GAP_M * deference(crowd, row, other, towards);
            float allowed_mps =
                spare_m / closing_s + TRUST * vec2_dot(agent_velocity(agents, other), towards);
            if (allowed_mps < world->site->def->avatars.max_speed_mps)
                out->items[out->count++] = (Limit){towards, maxf(allowed_mps, -BACKING_MPS)};
        }
    }
}

static void list_walls(const World *world, uint32_t row, Limits *out) {
    const Agents *agents = &world->crowd.agents;
    const Walls *walls = world->barriers;
    Vec2 at_m = agent_position(agents, row);
    SegmentList near = walls_near(walls, at_m);
    for (uint32_t i = 0; i < near.count && out->count < MOST_LIMITS; i++) {
        if (!walls_stop(walls, near.items[i], at_m)) continue;
        Vec2 offset_m = vec2_sub(segment_nearest(walls_segment(walls, near.items[i]), at_m), at_m);
        float spare_m = maxf(vec2_length(offset_m) - agents->radius_m[row], 0);
        if (spare_m < agents->radius_m[row])
            out->items[out->count++] =
                (Limit){vec2_unit(offset_m), spare_m / maxf(CLOSING_S / 3, world->site->dt_s)};
    }
}

// The nearest velocity that keeps to all the limits, by Hildreth's method. Merely meeting each in
// turn would squeeze people out sideways.
static Vec2 keep_within(const Limits *limits, Vec2 velocity_mps) {
    float pushes_mps[MOST_LIMITS] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        for (uint32_t i = 0; i < limits->count; i++) {
            const Limit *it = &limits->items[i];
            float more_mps =
                maxf(vec2_dot(velocity_mps, it->towards) - it->allowed_mps, -pushes_mps[i]);
            pushes_mps[i] += more_mps;
            velocity_mps = vec2_add_scaled(velocity_mps, it->towards, -more_mps);
        }
    }
    return velocity_mps;
}

Vec2 jostle_velocity(const World *world, Avatar *avatar, uint32_t row) {
    const Crowd *crowd = &world->crowd;
    const Agents *agents = &crowd->agents;
    Vec2 wish_mps = crowd_wish(crowd, row);
    float speed_mps = vec2_length(wish_mps);
    // Nobody who stands is ever pushed.
    bool may_be_jostled = avatar->solid && speed_mps >= STANDING_BELOW_MPS;
    Limits limits = {0};
    if (may_be_jostled)
        list_avatars(world, row, 2 * agents->radius_m[row] + GAP_M + speed_mps * CLOSING_S,
                     &limits);
    bool is_held_up = vec2_distance(keep_within(&limits, wish_mps), wish_mps) > 0;
    Vec2 was_mps = agent_velocity(agents, row);
    float most_mps = FASTEST_CHANGE_MPS2 * world->site->dt_s;
    if (is_held_up) avatar->calm_tick = world->state.tick + world_ticks_of(world, CALM_AFTER_S);
    bool lags = vec2_distance(intent_mps(crowd, row), was_mps) > most_mps;
    avatar->is_jostled =
        may_be_jostled && (world->state.tick < avatar->calm_tick || (avatar->is_jostled && lags));
    if (!avatar->is_jostled) return wish_mps;
    if (limits.count >= CRUSH_OF) wish_mps = vec2_limit(wish_mps, CRUSH_MPS);
    list_walls(world, row, &limits);
    Vec2 change_mps = vec2_sub(keep_within(&limits, wish_mps), was_mps);
    return vec2_limit(vec2_add(was_mps, vec2_limit(change_mps, most_mps)), speed_mps);
}
