#include "behavior/script.h"

#include "behavior/gan/timed_route.h"
#include "behavior/itinerary.h"

// One who has made way for others makes up for it within about this time, at up to this pace.
static const float CATCH_UP_S = 0.7f, CATCH_UP_PACE = 1.2f, CATCH_UP_MPS = 0.5f;
static const float AT_END_M = 0.25f, ON_TIME_M = 0.5f, MOVING_MPS = 0.1f;

static const ScriptDef *script_of(const Behavior *behavior, uint32_t row) {
    return role_of(behavior, row)->script;
}

static Vec2 leg_mps(const ScriptDef *script, uint32_t point) {
    if (point + 1 >= script->point_count) return vec2(0, 0);
    const PathPoint *from = &script->path[point], *to = from + 1;
    return vec2_scale(vec2_sub(to->at_m, from->at_m), 1 / (to->time_s - from->time_s));
}

// In the agent's chart.
static Vec2 due_place(const Behavior *behavior, uint32_t row) {
    const ScriptState *state = &itinerary_of(behavior, row)->script;
    const ScriptDef *script = script_of(behavior, row);
    const PathPoint *from = &script->path[state->point];
    Vec2 on_path_m = vec2_add_scaled(from->at_m, leg_mps(script, state->point),
                                     (float)MAX(state->clock_s - from->time_s, 0));
    return building_to_chart(behavior->walls->building, behavior->crowd->agents.chart[row],
                             script_place((ScriptFrame){state->origin_m, state->ahead}, on_path_m));
}

Vec2 script_direction(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const ScriptState *state = &itinerary_of(behavior, row)->script;
    if (agents->travel[row].phase == PHASE_STRAIGHT_ON) return state->ahead;
    const ScriptDef *script = script_of(behavior, row);
    if (agents->travel[row].phase == PHASE_SCRIPTED)
        for (uint32_t point = state->point; point < script->point_count; point++)
            if (vec2_length_sq(leg_mps(script, point)) > 0)
                return vec2_rotate(vec2_unit(leg_mps(script, point)), state->ahead);
    return vec2_from_angle(agents->heading_rad[row]);
}

void script_start(Behavior *behavior, uint32_t row, ScriptFrame frame) {
    Agents *agents = &behavior->crowd->agents;
    itinerary_of(behavior, row)->script =
        (ScriptState){.origin_m = frame.origin_m, .ahead = frame.ahead, .speed_mps = -1};
    itinerary_stand(behavior, row, PHASE_SCRIPTED, NEVER);
    agents->heading_rad[row] = vec2_angle(script_direction(behavior, row));
    if (!script_of(behavior, row)->ignores_others) return;
    agents->model[row] = SCRIPT_MODEL;
    agents->rank[row] = RANK_OBLIVIOUS;
}

void script_go_straight(Behavior *behavior, uint32_t row, Vec2 direction) {
    Agents *agents = &behavior->crowd->agents;
    ScriptState *state = &itinerary_of(behavior, row)->script;
    if (agents->travel[row].phase == PHASE_SCRIPTED && state->speed_mps < 0) {
        float speed_mps = vec2_length(leg_mps(script_of(behavior, row), state->point));
        if (speed_mps > 0) agents->speed_mps[row] = speed_mps;
    }
    state->ahead = direction;
    itinerary_stand(behavior, row, PHASE_STRAIGHT_ON, NEVER);
}

bool script_is_over(const Behavior *behavior, uint32_t row) {
    if (role_of(behavior, row)->following) return timed_route_is_over(behavior, row);
    const ScriptDef *script = script_of(behavior, row);
    const ScriptState *state = &itinerary_of(behavior, row)->script;
    return state->point + 1 == script->point_count &&
           state->clock_s >= script->path[state->point].time_s - 1e-4 &&
           vec2_distance(due_place(behavior, row), agent_position(&behavior->crowd->agents, row)) <
               AT_END_M;
}

// At a speed of its own, an agent goes through the path's legs faster or slower than they say.
// Pauses keep their length.
static void clock_advance(const ScriptDef *script, ScriptState *state, double left_s) {
    while (state->point + 1 < script->point_count) {
        float leg_speed_mps = vec2_length(leg_mps(script, state->point));
        double start_s = script->path[state->point].time_s;
        bool moves = state->clock_s >= start_s && leg_speed_mps > 0;
        double rate = moves && state->speed_mps >= 0 ? state->speed_mps / leg_speed_mps : 1;
        double end_s = state->clock_s < start_s ? start_s : script->path[state->point + 1].time_s;
        if (state->clock_s + left_s * rate < end_s - 1e-6) {
            state->clock_s += left_s * rate;
            return;
        }
        left_s = MAX(left_s - (end_s - state->clock_s) / MAX(rate, 1e-9), 0);
        state->clock_s = end_s;
        if (end_s > start_s) state->point++;
        if (state->point + 1 == script->point_count && script->then == SCRIPT_THEN_REPEAT) {
            state->point = 0;
            state->clock_s = script->path[0].time_s;
        }
    }
    state->clock_s += left_s;
}

static Vec2 wish_on_path(Behavior *behavior, uint32_t row, bool *on_time) {
    if (role_of(behavior, row)->following) return timed_route_wish(behavior, row, on_time);
    Agents *agents = &behavior->crowd->agents;
    Vec2 at_m = agent_position(agents, row), was_due_m = due_place(behavior, row);
    clock_advance(script_of(behavior, row), &itinerary_of(behavior, row)->script, behavior->dt_s);
    Vec2 path_mps = vec2_scale(vec2_sub(due_place(behavior, row), was_due_m), 1 / behavior->dt_s);
    Vec2 late_m = vec2_sub(was_due_m, at_m);
    *on_time =
        vec2_length(late_m) < ON_TIME_M && itinerary_of(behavior, row)->script.speed_mps != 0;
    float catch_up_s = agents->model[row] == SCRIPT_MODEL ? 0 : CATCH_UP_S;
    return vec2_limit(vec2_add_scaled(path_mps, late_m, 1 / maxf(catch_up_s, behavior->dt_s)),
                      maxf(vec2_length(path_mps) * CATCH_UP_PACE, CATCH_UP_MPS));
}

static void script_wish(Behavior *behavior, uint32_t row) {
    Crowd *crowd = behavior->crowd;
    Agents *agents = &crowd->agents;
    bool on_time = false;
    Vec2 wish_mps = agents->travel[row].phase == PHASE_SCRIPTED
                        ? wish_on_path(behavior, row, &on_time)
                        : vec2_scale(script_direction(behavior, row),
                                     agents->speed_mps[row] * agents->ground_pace[row]);
    if (on_time || vec2_length(agent_velocity(agents, row)) > MOVING_MPS)
        agents->travel[row].progress_tick = (uint32_t)behavior->tick;
    agent_set_aim(agents, row, vec2_add(agent_position(agents, row), wish_mps));
    crowd_set_wish(crowd, row, wish_mps);
    if (agents->model[row] == SCRIPT_MODEL) {
        crowd->next_vx_mps[row] = crowd->body[row].vx_mps = wish_mps.x;
        crowd->next_vy_mps[row] = crowd->body[row].vy_mps = wish_mps.y;
    } else {
        agents->rank[row] = vec2_length(wish_mps) > MOVING_MPS ? RANK_TRAVELLER : RANK_BYSTANDER;
    }
}

void scripts_wish(Behavior *behavior) {
    const Agents *agents = &behavior->crowd->agents;
    for (uint32_t row = 0; row < agents->count; row++)
        if (phase_is_scripted(agents->travel[row].phase) &&
            agents->travel[row].phase != PHASE_RECORDED)
            script_wish(behavior, row);
}
