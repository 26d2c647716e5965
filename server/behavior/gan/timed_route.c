#include "behavior/gan/timed_route.h"

#include "behavior/itinerary.h"

// The paper's look-ahead shrinks to nothing at the end, where a few centimetres to one side would
// make an agent swerve at its top speed. So it stays at least this, and reaches beyond the end.
static const float SHORTEST_LOOK_S = 0.5f;

static const float AT_END_M = 0.25f, NEAR_END_M = 1, ON_TIME_M = 0.5f;

// The clock waits for one who is this much farther from its aim than its top speed could make good.
static const float MOST_LATE_M = 0.5f;

// Recorded ways are as narrow as their crowd was sparse. So one who is hindered takes its path
// along as it is pushed aside, within the first of these times, and is back on it within the
// second.
static const float DRIFTING_S = 0.5f, RETURNING_S = 6, FARTHEST_ASIDE_M = 4;

static const GanPath *path_of(const Behavior *behavior, uint32_t row) {
    return &behavior->agenda->paths.items[itinerary_of(behavior, row)->script.point];
}

static float duration_s(const GanPath *path, float interval_s) {
    return (float)(path->count - 1) * interval_s;
}

static float pace_mps(const GanPath *path, float interval_s) {
    float length_m = 0;
    for (uint32_t i = 1; i < path->count; i++)
        length_m += vec2_distance(path->points_m[i - 1], path->points_m[i]);
    return length_m / duration_s(path, interval_s);
}

Vec2 path_place(const GanPath *path, float interval_s, float time_s) {
    float place = time_s / interval_s;
    const Vec2 *from = &path->points_m[(uint32_t)clampf(place, 0, (float)path->count - 2)];
    return vec2_between(*from, from[1], place - (float)(from - path->points_m));
}

// In the agent's chart.
static Vec2 place_at(const Behavior *behavior, uint32_t row, float time_s) {
    float interval_s = role_of(behavior, row)->following->interval_s;
    Vec2 aside_m = itinerary_of(behavior, row)->script.origin_m;
    return building_to_chart(
        behavior->walls->building, behavior->crowd->agents.chart[row],
        vec2_add(path_place(path_of(behavior, row), interval_s, time_s), aside_m));
}

void timed_route_start(Behavior *behavior, uint32_t row, const GanPath *path, float time_s) {
    Agenda *agenda = behavior->agenda;
    Agents *agents = &behavior->crowd->agents;
    const FollowingDef *def = role_of(behavior, row)->following;
    uint32_t index = agenda->unused_paths.count > 0
                         ? agenda->unused_paths.items[--agenda->unused_paths.count]
                         : agenda->paths.count++;
    agenda->paths.items[index] = *path;
    itinerary_of(behavior, row)->script =
        (ScriptState){.clock_s = time_s, .speed_mps = -1, .point = index};
    itinerary_stand(behavior, row, PHASE_SCRIPTED, NEVER);

    // It comes in from outside, and so is walking already.
    Vec2 step_m =
        vec2_sub(place_at(behavior, row, time_s + def->interval_s), agent_position(agents, row));
    Vec2 velocity_mps = vec2_limit(vec2_scale(step_m, 1 / def->interval_s), def->top_speed_mps);
    agent_set_velocity(agents, row, velocity_mps);
    agents->heading_rad[row] = vec2_angle(step_m);
    agents->activity[row] = ACTIVITY_WALKING;
    agents->speed_mps[row] = minf(pace_mps(path, def->interval_s), def->top_speed_mps);
}

void timed_route_forget(Behavior *behavior, uint32_t row) {
    Agenda *agenda = behavior->agenda;
    agenda->unused_paths.items[agenda->unused_paths.count++] =
        itinerary_of(behavior, row)->script.point;
}

static bool is_in_sight(const Behavior *behavior, uint32_t row, float time_s, float clearance) {
    const Agents *agents = &behavior->crowd->agents;
    Segment way = {agent_position(agents, row), place_at(behavior, row, time_s)};
    return walls_in_way(behavior->walls, way, clearance * agents->radius_m[row]) == NO_WALL;
}

// The time whose place it heads for. A look ahead may cut a corner, and a crowd may push it behind
// one. It then takes the latest point that it can walk straight to, from which the next is always
// in sight, or failing that one farther on.
static float choose_aim_s(const Behavior *behavior, uint32_t row, float wanted_s) {
    static const float clearances[] = {PATH_CLEARANCE, 0};
    float interval_s = role_of(behavior, row)->following->interval_s;
    uint32_t count = path_of(behavior, row)->count;
    uint32_t passed = (uint32_t)clampf(wanted_s / interval_s + 1, 0, (float)count);
    for (size_t i = 0; i < COUNT_OF(clearances); i++) {
        if (is_in_sight(behavior, row, wanted_s, clearances[i])) return wanted_s;
        for (uint32_t k = 0; k < count; k++) {
            float time_s = (float)(k < passed ? passed - 1 - k : k) * interval_s;
            if (is_in_sight(behavior, row, time_s, clearances[i])) return time_s;
        }
    }
    return wanted_s;
}

// Only the path itself is sure to be clear of the walls.
static void drift(Behavior *behavior, uint32_t row, float wanted_s) {
    const Agents *agents = &behavior->crowd->agents;
    ScriptState *state = &itinerary_of(behavior, row)->script;
    Vec2 due_m = place_at(behavior, row, (float)state->clock_s);
    Vec2 left = vec2_left(vec2_unit(vec2_sub(place_at(behavior, row, wanted_s), due_m)));
    float off_m = vec2_dot(vec2_sub(agent_position(agents, row), due_m), left);
    Vec2 aside_m = vec2_scale(state->origin_m, 1 - minf(behavior->dt_s / RETURNING_S, 1));
    float share = minf(behavior->dt_s / DRIFTING_S, 1) * agents->hindrance[row];
    state->origin_m = vec2_limit(vec2_add_scaled(aside_m, left, off_m * share), FARTHEST_ASIDE_M);
    if (!is_in_sight(behavior, row, wanted_s, PATH_CLEARANCE)) state->origin_m = vec2(0, 0);
}

// As any traveller does when it is held up, which parts two who meet head on.
static Vec2 bear_right(const Agents *agents, uint32_t row, Vec2 way_m) {
    float slope = agents->hindrance[row] * (agents->crowded[row] - 1) * KEEP_RIGHT;
    return vec2_add_scaled(way_m, vec2_left(way_m), slope);
}

Vec2 timed_route_wish(Behavior *behavior, uint32_t row, bool *on_time) {
    Agents *agents = &behavior->crowd->agents;
    const FollowingDef *def = role_of(behavior, row)->following;
    const GanPath *path = path_of(behavior, row);
    ScriptState *state = &itinerary_of(behavior, row)->script;

    // An order's speed makes its clock run faster or slower.
    float own_mps = maxf(pace_mps(path, def->interval_s), 0.01f);
    float rate = state->speed_mps < 0 ? 1 : state->speed_mps / own_mps;
    float top_mps = maxf(def->top_speed_mps, state->speed_mps);
    float now_s = (float)state->clock_s, end_s = duration_s(path, def->interval_s);
    float look_s =
        maxf(minf(def->look_ahead_s, maxf(end_s - now_s, SHORTEST_LOOK_S)), behavior->dt_s);
    float wanted_s = now_s + look_s * rate;
    drift(behavior, row, wanted_s);
    float aim_s = choose_aim_s(behavior, row, wanted_s);
    Vec2 at_m = agent_position(agents, row);
    Vec2 way_m = vec2_sub(place_at(behavior, row, aim_s), at_m);

    // Its clock must get far enough for it to look at the point after its aim.
    bool keeps_up =
        aim_s + def->interval_s >= now_s && vec2_length(way_m) <= top_mps * look_s + MOST_LATE_M;
    if (keeps_up) state->clock_s = MIN(state->clock_s + behavior->dt_s * rate, end_s);
    *on_time = keeps_up && rate > 0 && now_s < end_s &&
               vec2_distance(place_at(behavior, row, now_s), at_m) < ON_TIME_M;
    if (aim_s < wanted_s) look_s = maxf(minf(aim_s - now_s, look_s), SHORTEST_LOOK_S);
    Vec2 wish_mps = vec2_limit(vec2_scale(bear_right(agents, row, way_m), 1 / look_s), top_mps);
    // Steering models keep near to this.
    agents->speed_mps[row] = minf(maxf(vec2_length(wish_mps), own_mps * rate), top_mps);
    return wish_mps;
}

bool timed_route_is_over(const Behavior *behavior, uint32_t row) {
    float interval_s = role_of(behavior, row)->following->interval_s;
    float end_s = duration_s(path_of(behavior, row), interval_s);
    if (itinerary_of(behavior, row)->script.clock_s < end_s - interval_s) return false;
    Vec2 end_m = place_at(behavior, row, end_s);
    Vec2 beyond_m = vec2_sub(agent_position(&behavior->crowd->agents, row), end_m);
    Vec2 way_m = vec2_sub(end_m, place_at(behavior, row, end_s - interval_s));
    float aimed_beyond_m = vec2_length(way_m) * SHORTEST_LOOK_S / interval_s;
    return vec2_length(beyond_m) <
           (vec2_dot(beyond_m, way_m) >= 0 ? aimed_beyond_m + NEAR_END_M : AT_END_M);
}

bool timed_route_unroll(const Behavior *behavior, uint32_t row, Polyline *way) {
    float interval_s = role_of(behavior, row)->following->interval_s;
    for (uint32_t i = 0; i < path_of(behavior, row)->count; i++)
        if ((float)i * interval_s > itinerary_of(behavior, row)->script.clock_s &&
            !ARRAY_PUSH(way, place_at(behavior, row, (float)i * interval_s)))
            return false;
    return true;
}
