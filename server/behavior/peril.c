#include "behavior/peril.h"

#include "behavior/choice.h"
#include "behavior/itinerary.h"
#include "space/trace.h"

// A metre in the thickest smoke is as bad as so many in clear air, and another exit must be better
// by a margin, so that nobody runs to and fro.
static const float THICK = 0.4f, LOOK_AHEAD_M = 3, DREAD = 10, WORTH_TURNING = 0.8f;
enum { THINK_EVERY_STEPS = 2 };

static const float BERTH_M = 0.3f, FLEE_MPS = 1;

// One who finds no way round the flames in this time goes through.
static const float DARES_AFTER_S = 10;

// The way to an option, weighted by its smoke, or INFINITY if there is none.
static float dread_m(Behavior *behavior, uint32_t row, uint32_t option, Polyline *way) {
    const Building *building = behavior->walls->building;
    const StopDef *stop = stop_of(behavior, itinerary_of(behavior, row))->def;
    Goal *goal = behavior_goal(behavior, behavior_atlas(behavior, row), row,
                               choice_target(behavior, stop, option));
    Vec2 from_m = agent_position(&behavior->crowd->agents, row);
    if (goal && goal_contains(goal, from_m)) return 0;
    Route route;
    RouteResult result = goal ? route_plan(goal, from_m, &route) : ROUTE_NO_MEMORY;
    way->count = 0;
    if (result == ROUTE_FOUND && route.waypoint != NO_WAYPOINT &&
        !route_unroll(goal, from_m, &route, way))
        result = ROUTE_NO_MEMORY;
    if (result == ROUTE_NO_MEMORY) behavior->out_of_memory = true;
    if (result != ROUTE_FOUND) return INFINITY;

    float smoky_m = 0;
    for (uint32_t i = 0; i < way->count; from_m = way->items[i++]) {
        uint32_t chart = building_chart_at(building, from_m);
        if (chart != building_chart_at(building, way->items[i])) continue;  // through a portal
        Vec2 leg_m = vec2_sub(way->items[i], from_m);
        uint32_t parts = (uint32_t)vec2_length(leg_m) + 1;
        for (uint32_t part = 0; part < parts; part++) {
            Vec2 at_m = vec2_add_scaled(from_m, leg_m, ((float)part + 0.5f) / (float)parts);
            smoky_m += vec2_length(leg_m) / (float)parts *
                       smoke_density(behavior->smoke, behavior->barriers, chart, at_m);
        }
    }
    return route.remaining_m + DREAD * smoky_m;
}

static bool faces_thick_smoke(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 at_m = agent_position(agents, row);
    Vec2 ahead_m = vec2_add(at_m, vec2_limit(vec2_sub(agent_aim(agents, row), at_m), LOOK_AHEAD_M));
    return behavior_smoke(behavior, row) >= THICK ||
           (smoke_density(behavior->smoke, behavior->barriers, agents->chart[row], ahead_m) >=
                THICK &&
            !walls_hide(behavior->barriers, (Segment){at_m, ahead_m}));
}

static void consider_turning_back(Behavior *behavior, uint32_t row, Polyline *way) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    const StopDef *stop = stop_of(behavior, itinerary)->def;
    Random random = random_stream(behavior->seed, RANDOM_TURNS_BACK, itinerary->group, 0);
    if (stop->kind != STOP_VISIT ||
        (behavior->smoke->steps + itinerary->group) % THINK_EVERY_STEPS != 0 ||
        random_unit(&random) >= role_of(behavior, row)->manner->turns_back ||
        !faces_thick_smoke(behavior, row))
        return;
    uint32_t best = itinerary->option;
    float best_m = dread_m(behavior, row, best, way) * WORTH_TURNING;
    for (uint32_t option = 0; option < stop->option_count; option++) {
        float way_m = option == itinerary->option ? INFINITY : dread_m(behavior, row, option, way);
        if (way_m >= best_m) continue;
        best = option;
        best_m = way_m;
    }
    if (best == itinerary->option) return;
    choice_switch(behavior, row, best);
    Travel *travel = &behavior->crowd->agents.travel[row];
    travel->mind = MIND_MADE_UP;
    travel->marks |= MARK_REROUTED;
    itinerary_tell_news(behavior, row);
}

bool peril_could_rouse(const Behavior *behavior, uint32_t row) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase == PHASE_NONE || (travel->marks & MARK_MET_SMOKE)) return false;
    uint32_t journey = role_of(behavior, row)->alarm_journey;
    return journey != NO_JOURNEY && journey != itinerary_of(behavior, row)->journey;
}

void peril_heed_smoke(Behavior *behavior) {
    Agents *agents = &behavior->crowd->agents;
    Polyline way = {0};
    for (uint32_t row = 0; row < agents->count; row++) {
        // Only once, or it could not be sent anywhere else while it is in smoke.
        if (peril_could_rouse(behavior, row) && behavior_smoke(behavior, row) > 0) {
            agents->travel[row].marks |= MARK_MET_SMOKE;
            itinerary_rouse(behavior, row);
        }
        if (choice_is_open(behavior, row)) consider_turning_back(behavior, row, &way);
    }
    free(way.items);
}

static bool has_room_beside(const Behavior *behavior, uint32_t row, const Fire *fire, Vec2 side) {
    float radius_m = behavior->crowd->agents.radius_m[row];
    Vec2 beside_m = vec2_add_scaled(fire->at_m, side, fire->radius_m + radius_m);
    return walls_have_room(behavior->walls, beside_m, radius_m) &&
           !walls_hide(behavior->walls, (Segment){fire->at_m, beside_m});
}

static Vec2 wish_past(const Behavior *behavior, uint32_t row, const Fire *fire, Vec2 wish_mps) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 at_m = agent_position(agents, row), offset_m = vec2_sub(fire->at_m, at_m);
    float away_m = vec2_length(offset_m),
          clear_m = fire->radius_m + agents->radius_m[row] + BERTH_M;
    if (agents->rank[row] != RANK_TRAVELLER) {
        Vec2 out = away_m > 0 ? vec2_scale(offset_m, -1 / away_m) : vec2(1, 0);
        return away_m < clear_m ? vec2_scale(out, FLEE_MPS) : wish_mps;
    }
    Vec2 way = vec2_unit(wish_mps);
    float ahead_m = vec2_dot(way, offset_m), aside_m = vec2_cross(way, offset_m);
    if (ahead_m <= 0 || fabsf(aside_m) >= clear_m || away_m < fire->radius_m ||
        vec2_distance(at_m, agent_aim(agents, row)) < ahead_m - clear_m ||
        travel_stalled_s(behavior, &agents->travel[row]) > DARES_AFTER_S)
        return wish_mps;
    float side = aside_m > 0 ? -1 : 1;  // 1 to pass on the left of it
    if (!has_room_beside(behavior, row, fire, vec2_scale(vec2_left(way), side))) side = -side;
    if (!has_room_beside(behavior, row, fire, vec2_scale(vec2_left(way), side))) return wish_mps;
    float sine = minf(clear_m / away_m, 1);
    Vec2 turn = vec2(sqrtf(1 - sine * sine), side * sine);
    return vec2_scale(vec2_rotate(vec2_unit(offset_m), turn), vec2_length(wish_mps));
}

void peril_skirt_flames(Behavior *behavior) {
    Crowd *crowd = behavior->crowd;
    const Agents *agents = &crowd->agents;
    for (uint32_t i = 0; i < behavior->smoke->fires.count; i++) {
        const Fire *fire = &behavior->smoke->fires.items[i];
        float reach_m = fire->radius_m + LOOK_AHEAD_M;
        for (RowRuns runs = row_runs_in(&crowd->grid, box_around(fire->at_m, reach_m));
             row_runs_next(&runs);) {
            for (uint32_t row = runs.begin; row < runs.end; row++) {
                Segment line = {agent_position(agents, row), fire->at_m};
                if (agents->travel[row].phase == PHASE_NONE || segment_length(line) > reach_m ||
                    walls_hide(behavior->barriers, line))
                    continue;
                Vec2 wish_mps = wish_past(behavior, row, fire, crowd_wish(crowd, row));
                crowd_set_wish(crowd, row, wish_mps);
            }
        }
    }
}
