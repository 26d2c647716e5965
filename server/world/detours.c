// The doors that agents of `marl` have learned to prefer. One that sets off picks a door in sight,
// walks up to it, and goes on from there by the shortest way.
#include "behavior/journey.h"
#include "world/world_parts.h"

// A door's threshold lies this far before it, and ends as far within its jambs, beyond a body.
// Both grow with the plan, as its walls do.
static const float BEFORE_M = 0.3f, WITHIN_M = 0.1f, REACHED_M = 0.4f;

static const float LONGEST_DETOUR = 2;  // as a multiple of the shortest way

static float beyond_body_m(const World *world, uint32_t row, float length_m) {
    return world->crowd.agents.radius_m[row] + length_m * world->site->def->growth.stretch;
}

// The nearest point of the threshold on the agent's side or, for a `side` of -1, on the other.
static Vec2 threshold(const World *world, uint32_t row, uint32_t door, float side) {
    const Agents *agents = &world->crowd.agents;
    Segment across = walls_segment(world->walls, world->walls->floor.edge_count + 2 * door);
    Vec2 at_m = agent_position(agents, row), along = segment_direction(across);
    float inset_m = minf(beyond_body_m(world, row, WITHIN_M), segment_length(across) / 2);
    Segment open = {vec2_add_scaled(across.a, along, inset_m),
                    vec2_add_scaled(across.b, along, -inset_m)};
    side *= segment_side(across, at_m) > 0 ? 1 : -1;
    return vec2_add_scaled(segment_nearest(open, at_m), vec2_left(along),
                           side * beyond_body_m(world, row, BEFORE_M));
}

static Segment way_to(const World *world, uint32_t row, uint32_t door) {
    return (Segment){agent_position(&world->crowd.agents, row), threshold(world, row, door, 1)};
}

static bool is_in_reach(const World *world, uint32_t row, uint32_t door) {
    return walls_door(world->walls, door) == DOOR_OPEN &&
           walls_in_way(world->walls, way_to(world, row, door), 0) == NO_WALL;
}

static float way_on_m(Behavior *behavior, Goal *goal, Vec2 from_m) {
    Route route;
    RouteResult result = route_plan(goal, from_m, &route);
    if (result == ROUTE_NO_MEMORY) behavior->out_of_memory = true;
    return result == ROUTE_FOUND ? route.remaining_m : INFINITY;
}

// To its goal; INFINITY unless the door leads there.
static float length_by_m(const World *world, Behavior *behavior, Goal *goal, uint32_t row,
                         uint32_t door) {
    if (!is_in_reach(world, row, door)) return INFINITY;
    Segment way = way_to(world, row, door);
    float before_m = way_on_m(behavior, goal, way.b);
    bool leads_on = way_on_m(behavior, goal, threshold(world, row, door, -1)) < before_m - BEFORE_M;
    return leads_on ? segment_length(way) + before_m : INFINITY;
}

static uint32_t choose_door(const World *world, Behavior *behavior, uint32_t row,
                            const float *values) {
    const Agents *agents = &world->crowd.agents;
    Goal *goal =
        behavior_goal(behavior, behavior_atlas(behavior, row), row, agents->travel[row].target);
    uint32_t doors[MARL_MAX_DOORS], count = 0, best = NO_DOOR;
    float best_m = INFINITY;
    for (uint32_t door = 0; goal && door < world->state.door_count; door++) {
        float length_m = length_by_m(world, behavior, goal, row, door);
        if (!(length_m < LONGEST_DETOUR * world->crowd.body[row].remaining_m)) continue;
        doors[count++] = door;
        if (best != NO_DOOR &&
            (values[door] == values[best] ? length_m >= best_m : values[door] < values[best]))
            continue;
        best = door;
        best_m = length_m;
    }
    if (count < 2) return NO_DOOR;
    Random random = random_stream(behavior->seed, RANDOM_EXPLORE, agents->id[row], 0);
    bool tries = world->tutor && random_unit(&random) < world->tutor->random_door;
    return tries ? doors[random_below(&random, count)] : best;
}

uint32_t detours_review(const World *world, Behavior *behavior, uint32_t row, MarlAgent *state,
                        uint32_t learner) {
    const Agents *agents = &world->crowd.agents;
    uint32_t population = agents->population[row], chosen = NO_DOOR;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    bool is_on_first_leg = agents->travel[row].phase == PHASE_WALKING && itinerary->stop == 0;
    if (!state->has_chosen_door && is_on_first_leg && world->site->kinds[population].knows_doors) {
        const MarlPolicy *policy = world->site->params[population].weights;
        chosen = choose_door(world, behavior, row, marl_door_values(policy)[learner].of);
        state->door = chosen == NO_DOOR ? 0 : (uint8_t)(chosen + 1);
        state->journey = itinerary->journey;
    }
    state->has_chosen_door = true;
    if (state->door == 0) return chosen;
    uint32_t door = state->door - 1U;
    // Whoever is within the threshold, or has been pushed through, is there too.
    Segment across = walls_segment(world->walls, world->walls->floor.edge_count + 2 * door);
    float near_m = beyond_body_m(world, row, BEFORE_M) + REACHED_M;
    if (is_on_first_leg && itinerary->journey == state->journey && is_in_reach(world, row, door) &&
        segment_distance_sq(across, agent_position(agents, row)) > near_m * near_m)
        return chosen;
    state->door = 0;
    journey_plan_again(behavior, row);
    return chosen;
}

Vec2 detours_direction(const World *world, uint32_t row, const MarlAgent *state) {
    return segment_direction(way_to(world, row, state->door - 1U));
}
