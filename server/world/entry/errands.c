// Moved starts, and the goal point that each agent of a population may have.
#include "behavior/own_goal.h"
#include "world/entry/entry.h"

enum { JITTER_TRIES = 30, GOAL_TRIES = 300 };

// Of one whose start is listed. `start_m` is in the plan, and has been moved by `moved_m`.
static Vec2 listed_goal(const World *world, const PopulationDef *def, uint32_t index, Vec2 start_m,
                        Vec2 moved_m) {
    const GoalsDef *goals = &def->goals;
    Vec2 mapped_m = vec2(start_m.x * goals->scale.x, start_m.y * goals->scale.y);
    return building_to_chart(&world->site->building, def->level,
                             goals->kind == GOALS_LISTED ? vec2_add(goals->at[index], moved_m)
                                                         : vec2_add(mapped_m, goals->shift_m));
}

// Makes the point the person's goal, and tells whether there is room at it and a way to it.
static RouteResult try_goal(World *world, const Person *person, Vec2 point_m, Place *place) {
    const Site *site = world->site;
    uint32_t router = site->playbook.roles[person->population].router;
    world->state.agenda.goals[person->id - 1] = point_m;
    if (!walls_have_room(&site->walls, point_m, site->routers.items[router]->radius_m))
        return ROUTE_NONE;
    if (site->lacks_routes) return ROUTE_FOUND;
    Behavior behavior = world_behavior(world);
    Goal *goal = own_goal_of(&behavior, person->id, router, true);
    if (!goal) return ROUTE_NO_MEMORY;
    // A start may be partly in a wall, and the body then eases out of it first.
    Vec2 from_m = walls_push_out(&site->walls, place->at_m, place->at_m, person->radius_m);
    return route_plan(goal, from_m, &place->route);
}

static RouteResult try_start(World *world, const Person *person, uint32_t index, Vec2 moved_m,
                             Place *place) {
    const PopulationDef *def = &world->site->def->populations[person->population];
    Vec2 start_m = vec2_add(def->at[index], moved_m);
    place->at_m = building_to_chart(&world->site->building, def->level, start_m);
    if (def->goals.kind != GOALS_LISTED && def->goals.kind != GOALS_MAPPED) return ROUTE_FOUND;
    return try_goal(world, person, listed_goal(world, def, index, start_m, moved_m), place);
}

RouteResult errands_place(World *world, const Person *person, uint32_t index, Place *place) {
    const Site *site = world->site;
    const PopulationDef *def = &site->def->populations[person->population];
    Vec2 listed_m = building_to_chart(&site->building, def->level, def->at[index]);
    Random random = random_stream(world->state.seed, RANDOM_JITTER, person->id, 0);
    for (int try = 0; def->jitter_m > 0 && try < JITTER_TRIES; try++) {
        Vec2 moved_m;
        moved_m.x = random_between(&random, -def->jitter_m, def->jitter_m);
        moved_m.y = random_between(&random, -def->jitter_m, def->jitter_m);
        Segment move = {listed_m, vec2_add(listed_m, moved_m)};
        if (!placing_has_room(world, move.b, person->radius_m) ||
            walls_in_way(world->barriers, move, 0) != NO_WALL)
            continue;
        RouteResult result = try_start(world, person, index, moved_m, place);
        if (result != ROUTE_NONE) return result;
    }
    return try_start(world, person, index, vec2(0, 0), place);
}

RouteResult errands_draw_goal(World *world, const Person *person, Place *place) {
    const WorldDef *def = world->site->def;
    const PopulationDef *population = &def->populations[person->population];
    uint32_t index = person->id - world->site->kinds[person->population].first_id;
    if (index < population->goals.at_count)
        return try_goal(world, person,
                        building_to_chart(&world->site->building, population->level,
                                          population->goals.at[index]),
                        place);
    const StopDef *stop = def->journeys[population->journey].stops;
    Random random = random_stream(world->state.seed, RANDOM_GOAL, person->id, 0);
    RouteResult result = ROUTE_NONE;
    Vec2 point_m;
    for (int try = 0; result == ROUTE_NONE && try < GOAL_TRIES; try++)
        if (region_sample(&world->site->areas[stop->options[0].target], &random, &point_m))
            result = try_goal(world, person, point_m, place);
    return result;
}

Status errands_refuse(const World *world, const Person *person, Place place, Error *err) {
    const Site *site = world->site;
    Vec2 point_m = world->state.agenda.goals[person->id - 1];
    bool has_room = walls_have_room(&site->walls, point_m, site_radius_class(person->radius_m));
    return error_near(
        err, population_pos(site->def, person->population), place_on_chart(site, point_m),
        "population \"%s\": the agent at %s cannot reach its goal at %s: %s for a body of %g m",
        site->def->populations[person->population].name, phrase_chart_place(site, place.at_m).text,
        phrase_chart_place(site, point_m).text,
        has_room ? "no way there is wide enough" : "the floor there has no room",
        2 * (double)person->radius_m);
}
