// Adds agents as time goes on.
#include "world/entry/entry.h"

// Random tries for one agent, after which its source waits for the next tick.
enum { SOURCE_TRIES = 20, MOST_SPAWNS_A_TICK = 10000 };

// What a source's rate comes to by a time, since it was started.
static double source_expected(const SourceDef *def, const SourceState *state, double time_s) {
    if (def->rate_per_s <= 0 || isinf(state->start_s)) return 0;
    double stop_s = def->stop_s > state->start_s ? def->stop_s : INFINITY;
    double open_s = MAX(MIN(time_s, stop_s) - state->start_s, 0);
    if (def->every_s > 0 && isfinite(open_s)) {
        double periods = floor(open_s / def->every_s);
        open_s = periods * def->for_s + MIN(open_s - periods * def->every_s, def->for_s);
    }
    return open_s * def->rate_per_s;
}

// Its first comes at once.
double sources_owed(const World *world, uint32_t population, double time_s) {
    const SourceState *state = &world->state.sources[population];
    const SourceDef *def = &world->site->def->populations[population].source;
    double expected = source_expected(def, state, time_s), total = ceil(expected - 1e-6);
    if (source_is_generated(def)) return inflow_owes(world, population, expected);
    return (def->limit > 0 ? MIN(total, def->limit) : total) - (double)state->added;
}

uint32_t sources_room(const World *world) {
    return MIN(WORLD_MAX_AGENTS - MIN(world->crowd.agents.count, WORLD_MAX_AGENTS),
               world->site->most_id - world->state.last_id);
}

void sources_admit(World *world, const Person *person, uint32_t area, Place place,
                   ScriptFrame frame) {
    world->state.last_id = person->id;
    // The event comes before any that the agent's entry may raise.
    PlanPoint point = building_plan_point(&world->site->building, place.at_m);
    world_emit(world, (Event){.kind = EVENT_SPAWNED,
                              .agent = {person->id},
                              .area = area,
                              .place_m = point.at_m,
                              .surface = point.surface});
    people_enter(world, person, place, frame);
}

// A group is added whole, though that runs ahead of the rate, or as many of it as find room.
static RouteResult add_group(World *world, uint32_t population) {
    State *state = &world->state;
    Random random = random_stream(state->seed, RANDOM_PLACE, state->last_id + 1, state->tick + 1);
    float widest_m = population_def_widest_m(&world->site->def->populations[population]);
    Place places[GROUP_MAX_SIZE];
    RouteResult result =
        placing_anywhere(world, population, widest_m, &random, SOURCE_TRIES, &places[0]);
    if (result != ROUTE_FOUND) return result;

    Person people[GROUP_MAX_SIZE];
    double most = MIN(sources_owed(world, population, INFINITY), sources_room(world));
    uint32_t size =
        people_draw_group(world, population, state->last_id + 1, (uint32_t)most, people);
    uint32_t placed = 0;
    while (result == ROUTE_FOUND) {
        occupancy_add(&world->occupancy, places[placed].at_m, people[placed].radius_m);
        if (++placed == size) break;
        result = placing_beside(world, &people[placed], places[0].at_m, &random, &places[placed]);
    }
    for (uint32_t i = 0; i < placed; i++) {
        people[i].group_size = placed;
        sources_admit(world, &people[i], world->site->def->populations[population].area, places[i],
                      SCRIPT_FRAME_OF_PLAN);
    }
    state->sources[population].added += placed;
    return result;
}

// False when out of memory.
static bool run_source(World *world, uint32_t population, double time_s) {
    const SourceDef *def = &world->site->def->populations[population].source;
    if (source_is_generated(def))
        return inflow_run(world, population,
                          source_expected(def, &world->state.sources[population], time_s));
    double owed = MIN(sources_owed(world, population, time_s), MOST_SPAWNS_A_TICK);
    uint32_t due = (uint32_t)CLAMP(owed, 0, sources_room(world));
    if (due == 0) return true;
    if (!people_reserve(world, due + GROUP_MAX_SIZE) ||
        !occupancy_start(&world->occupancy, &world->crowd.agents,
                         placing_area(world, population)->box, world->site->widest_radius_m,
                         due + GROUP_MAX_SIZE))
        return false;
    const SourceState *state = &world->state.sources[population];
    RouteResult result = ROUTE_FOUND;
    for (uint64_t end = state->added + due; result == ROUTE_FOUND && state->added < end;)
        result = add_group(world, population);
    return result != ROUTE_NO_MEMORY;
}

void sources_run(World *world) {
    const WorldDef *def = world->site->def;
    double time_s = (double)(world->state.tick + 1) / def->tick_rate_hz;
    for (uint32_t i = 0; i < def->population_count; i++)
        if (!def->populations[i].vehicle.kind)
            world->out_of_memory |= !run_source(world, i, time_s);
}

bool sources_are_spent(const World *world) {
    for (uint32_t i = 0; i < world->site->def->population_count; i++)
        if (sources_owed(world, i, INFINITY) > 0) return false;
    return !world_has_tracks_ahead(world) && !streets_owe_vehicles(world);
}
