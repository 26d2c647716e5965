#include "behavior/journey.h"

#include "behavior/bypass.h"
#include "behavior/choice.h"
#include "behavior/hold_up.h"
#include "behavior/spots.h"
#include "behavior/standing.h"
#include "behavior/stuck.h"

static const float LONGEST_REVIEW_S = 1, HINDERED_REVIEW_S = 0.25f;
static const float NEAREST_AIM_M = 2, LINE_LEAD_M = 5;

// No model hurries an agent by more than this, unless its parameters say so.
static const float MOST_HURRY = 1.3f;

void journey_head_for(const Behavior *behavior, uint32_t row, uint32_t target) {
    Agents *agents = &behavior->crowd->agents;
    Travel *travel = &agents->travel[row];
    travel->target = target;
    travel->remaining_m = FLT_MAX;
    travel->progress_tick = travel->sidestep_until_tick = (uint32_t)behavior->tick;
    agents->hold_up[row] = HOLD_UP_NONE;
    journey_plan_again(behavior, row);
}

void journey_plan_again(const Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    agents->travel[row].waypoint = NO_WAYPOINT;
    agents->travel[row].best_m = FLT_MAX;
    agents->due_tick[row] = (uint32_t)behavior->tick + 1;
}

bool journey_sees_target(Behavior *behavior, uint32_t row) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    const Router *router = behavior->atlas->routers[role_of(behavior, row)->router];
    return travel->waypoint == router->node_count;
}

// The ticks until the agent has something to do, whatever its way.
static uint64_t ticks_to_wake(const Behavior *behavior, uint32_t row) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase == PHASE_WALKING && !(travel->marks & MARK_ALARMED)) return NEVER;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    uint64_t tick =
        MIN(itinerary->alarm_tick, travel->phase == PHASE_WALKING ? NEVER : itinerary->until_tick);
    return tick == NEVER ? NEVER : MAX(tick, behavior->tick) - behavior->tick + 1;
}

// The next review comes before the agent can have gone `free_m`. Otherwise each agent has its own
// place in a period, so that every tick has an even share of the reviews.
static void schedule_review(const Behavior *behavior, uint32_t row, float free_m) {
    Agents *agents = &behavior->crowd->agents;
    // Merely slow progress towards a goal in plain sight needs no more thought than fast.
    bool held_up =
        agents->hindrance[row] > HELD_UP_HINDRANCE && agents->hold_up[row] != HOLD_UP_NONE;
    float period_s = held_up ? HINDERED_REVIEW_S : LONGEST_REVIEW_S;
    uint32_t period = (uint32_t)maxf(period_s / behavior->dt_s, 1), tick = (uint32_t)behavior->tick;
    uint32_t wait = period - (tick + agents->id[row]) % period;
    float step_m = behavior->dt_s *
                   maxf(role_of(behavior, row)->top_speed_mps, agents->speed_mps[row] * MOST_HURRY);
    if ((float)wait * step_m > free_m) wait = (uint32_t)maxf(free_m / step_m, 1);
    uint64_t to_wake = ticks_to_wake(behavior, row);
    agents->due_tick[row] = tick + (uint32_t)MIN(wait, to_wake);
}

// Aims along the line from home to the gate, if the way to the end of that line is clear.
static bool aim_along_line(Agents *agents, uint32_t row, const Goal *goal, const Route *route) {
    const Router *router = goal->router;
    if (route->waypoint < router->node_count) return false;
    Vec2 home = agent_home(agents, row);
    Vec2 end = segment_nearest(goal->gates.items[route->waypoint - router->node_count], home);
    Segment line = {agent_position(agents, row), end};
    if (vec2_dot(vec2_sub(end, home), segment_span(line)) <= 0) return false;
    if (walls_block(goal->walls, line, router->radius_m - WALL_TOLERANCE_M)) return false;
    agent_set_aim(agents, row, end);
    agents->lead_m[row] = LINE_LEAD_M;
    return true;
}

// Sets the aim by a route, which people in the way may bend. `line_to` is the goal of an agent that
// holds its line, or NULL.
static void aim_by(Behavior *behavior, uint32_t row, Route route, bool barred, bool before_corner,
                   const Goal *line_to) {
    Agents *agents = &behavior->crowd->agents;
    Vec2 at_m = agent_position(agents, row);
    stuck_note_progress(behavior, row, route.remaining_m);
    bool is_plain = role_of(behavior, row)->is_plain;
    if (is_plain) agents->hold_up[row] = before_corner ? HOLD_UP_QUEUE : HOLD_UP_NONE;
    bool bypasses = !is_plain && behavior->anybody_stands &&
                    bypass_standing(behavior->crowd, behavior->walls, row, &route);
    bool sidesteps = !is_plain && hold_up_review(behavior, row, barred,
                                                 barred || bypasses || before_corner, &route);
    if (!line_to || bypasses || sidesteps || !aim_along_line(agents, row, line_to, &route))
        agent_set_aim(
            agents, row,
            vec2_add_scaled(at_m, route.direction, maxf(route.straight_m, NEAREST_AIM_M)));
    agents->beyond_m[row] = route.remaining_m - vec2_distance(at_m, agent_aim(agents, row));
}

// Each of these returns how far the agent may go before its next review.

static float review_route(Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    Travel *travel = &agents->travel[row];
    Vec2 at_m = agent_position(agents, row);
    agent_set_aim(agents, row, at_m);
    Goal *goal = behavior_goal(behavior, behavior_atlas(behavior, row), row, travel->target);
    if (!goal || goal_contains(goal, at_m)) return 0;

    Route route;
    RouteResult result =
        route_follow(goal, at_m, behavior->crowd->wall_room_m[row], travel->waypoint, &route);
    // With no way through the doors as they are, it goes up to the one that bars it, and waits.
    bool barred = result == ROUTE_NONE && goal->walls->shut_count > 0;
    if (barred) {
        Goal *beyond = behavior_goal(behavior, behavior->open_atlas, row, travel->target);
        result = beyond ? route_plan(beyond, at_m, &route) : ROUTE_NO_MEMORY;
    }
    if (result == ROUTE_NO_MEMORY) behavior->out_of_memory = true;
    if (result != ROUTE_FOUND) return 0;  // it may have yet to ease out of a wall

    travel->waypoint = barred ? NO_WAYPOINT : route.waypoint;
    aim_by(behavior, row, route, barred, route.waypoint < goal->router->node_count,
           role_of(behavior, row)->hold_line ? goal : NULL);
    float within_m = travel->target == OWN_GOAL ? role_of(behavior, row)->goals->within_m : 0;
    return minf(route.straight_m / 2, goal_distance(goal, at_m) - within_m);
}

static float review_way_to_spot(Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 way_m = vec2_sub(agent_home(agents, row), agent_position(agents, row));
    float length_m = vec2_length(way_m);
    float beyond_m =
        agents->travel[row].phase == PHASE_SEEKING ? itinerary_of(behavior, row)->beyond_spot_m : 0;
    aim_by(behavior, row,
           (Route){.waypoint = NO_WAYPOINT,
                   .direction = vec2_unit(way_m),
                   .straight_m = length_m,
                   .remaining_m = length_m + beyond_m},
           false, beyond_m > 0, NULL);
    return length_m - SPOT_SLOWS_WITHIN_M;
}

void journey_review(Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    const Travel *travel = &agents->travel[row];
    if (travel->phase <= PHASE_IDLE || travel->phase == PHASE_RECORDED) return;
    agents->lead_m[row] = 0;
    float free_m = FLT_MAX;
    if (phase_is_scripted(travel->phase)) {
        free_m = 0;
    } else if (agents->rank[row] != RANK_TRAVELLER) {
        if (!role_of(behavior, row)->is_plain) standing_review(behavior, row);
    } else {
        if (travel->mind != MIND_MADE_UP) choice_review(behavior, row);
        free_m = travel->phase == PHASE_TO_SPOT || travel->phase == PHASE_SEEKING
                     ? review_way_to_spot(behavior, row)
                     : review_route(behavior, row);
    }
    stuck_review(behavior, row);
    schedule_review(behavior, row, free_m);
}
