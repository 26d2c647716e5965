// Avatars slide along walls, vehicles and people, and no solid one ever comes to overlap anybody.
#include "world/avatars/avatars.h"

enum { PUSH_ROUNDS = 4 };

// The rows of all who may touch a body at a place.
static RowRuns rows_about(const World *world, uint32_t row, Vec2 at_m) {
    float reach_m = world->crowd.agents.radius_m[row] + world->site->widest_radius_m;
    return world_rows_in(world, box_around(at_m, reach_m));
}

// The push that would end the worst overlap that a body makes, or makes worse, by going from one
// place to another. Zero if there is none.
static Vec2 worst_intrusion(const World *world, uint32_t row, Vec2 from_m, Vec2 to_m) {
    const Agents *agents = &world->crowd.agents;
    if (!agent_is_solid(agents, row)) return vec2(0, 0);
    Vec2 push_m = traffic_intrusion(&world->state.traffic, from_m, to_m, agents->radius_m[row]);
    float worst_m = vec2_length(push_m);
    for (RowRuns runs = rows_about(world, row, to_m); row_runs_next_of_all(&runs);) {
        for (uint32_t other = runs.begin; other < runs.end; other++) {
            if (other == row || !agent_is_solid(agents, other)) continue;
            Vec2 other_m = agent_position(agents, other), away = vec2_sub(to_m, other_m);
            float apart_m = agents->radius_m[row] + agents->radius_m[other];
            float least_m = minf(apart_m - WALL_TOLERANCE_M, vec2_distance(from_m, other_m));
            float depth_m = least_m - vec2_length(away);
            if (depth_m <= worst_m) continue;
            worst_m = depth_m;
            push_m = vec2_scale(vec2_unit(away), depth_m + WALL_TOLERANCE_M);
        }
    }
    return push_m;
}

// Where a body ends up that tries a step, sliding along people and walls.
static Vec2 move_past_people(const World *world, uint32_t row, Vec2 from_m, Vec2 step_m) {
    const Walls *walls = world_barriers_for(world, row);
    float radius_m = world->crowd.agents.radius_m[row];
    uint32_t parts = (uint32_t)(2 * vec2_length(step_m) / radius_m) + 1;
    Vec2 part_m = vec2_scale(step_m, 1 / (float)parts), at_m = from_m;
    for (uint32_t part = 0; part < parts; part++) {
        Vec2 tried_m = part_m, to_m = at_m;
        bool clear = false;
        for (int round = 0; round < PUSH_ROUNDS && !clear; round++) {
            to_m = move_past_walls(walls, at_m, vec2_limit(tried_m, vec2_length(part_m)), radius_m);
            Vec2 push_m = worst_intrusion(world, row, at_m, to_m);
            clear = vec2_length_sq(push_m) == 0;
            tried_m = vec2_add(vec2_sub(to_m, at_m), push_m);
        }
        if (!clear || walls_bar_step(walls, (Segment){from_m, to_m})) break;
        at_m = to_m;
    }
    return at_m;
}

static void finish_step(World *world, uint32_t row, Vec2 from_m, Vec2 to_m) {
    Agents *agents = &world->crowd.agents;
    agent_set_position(agents, row, to_m);
    agents->vx_mps[row] = (to_m.x - from_m.x) / world->site->dt_s;
    agents->vy_mps[row] = (to_m.y - from_m.y) / world->site->dt_s;
}

void agent_step_again(World *world, uint32_t row, bool slides) {
    const Crowd *crowd = &world->crowd;
    Vec2 from_m = body_position(&crowd->body[row]);
    Vec2 step_m = vec2_sub(agent_position(&crowd->agents, row), from_m);
    finish_step(world, row, from_m, slides ? move_past_people(world, row, from_m, step_m) : from_m);
}

static void turn_back_intruders(World *world, uint32_t avatar_row) {
    const Agents *agents = &world->crowd.agents;
    Vec2 avatar_m = agent_position(agents, avatar_row);
    for (RowRuns runs = rows_about(world, avatar_row, avatar_m); row_runs_next(&runs);) {
        for (uint32_t row = runs.begin; row < runs.end; row++) {
            Vec2 to_m = agent_position(agents, row);
            float apart_m = agents->radius_m[row] + agents->radius_m[avatar_row] - WALL_TOLERANCE_M;
            if (agents->rank[row] >= RANK_AVATAR || agent_is_ghost(agents, row) ||
                vec2_distance(to_m, avatar_m) >= apart_m)
                continue;
            agent_step_again(world, row, true);
        }
    }
}

// First the agents keep out of the avatars' old places, and then the avatars keep out of
// everybody's new ones, so no overlap with an avatar can arise.
void avatars_move(World *world) {
    Crowd *crowd = &world->crowd;
    Agents *agents = &crowd->agents;
    for (uint32_t i = 0; i < world->state.avatars.count; i++)
        if (agent_is_solid(agents, world->avatar_caches.items[i].row))
            turn_back_intruders(world, world->avatar_caches.items[i].row);
    for (uint32_t i = 0; i < world->state.avatars.count; i++) {
        uint32_t row = world->avatar_caches.items[i].row;
        Vec2 velocity_mps = jostle_velocity(world, &world->state.avatars.items[i], row);
        crowd_set_next(crowd, row, velocity_mps);
    }
    for (uint32_t i = 0; i < world->state.avatars.count; i++) {
        const Avatar *avatar = &world->state.avatars.items[i];
        uint32_t row = world->avatar_caches.items[i].row;
        Vec2 from_m = agent_position(agents, row);
        Vec2 wish_mps = crowd_wish(crowd, row);
        Vec2 step_m = vec2_scale(crowd_next(crowd, row), world->site->dt_s);
        finish_step(world, row, from_m, move_past_people(world, row, from_m, step_m));

        float speed_mps = vec2_length(agent_velocity(agents, row));
        if (speed_mps > WALKING_ABOVE_MPS) agents->activity[row] = ACTIVITY_WALKING;
        if (speed_mps < STANDING_BELOW_MPS) agents->activity[row] = ACTIVITY_STANDING;
        if (avatar->has_facing)
            agents->heading_rad[row] = avatar->facing_rad;
        else if (vec2_length(wish_mps) > STANDING_BELOW_MPS)
            agents->heading_rad[row] = vec2_angle(wish_mps);
    }
}
