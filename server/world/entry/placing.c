// Finds places for new agents, clear of walls and of each other, from which they have a way.
#include "world/entry/entry.h"

// Those of a group stand within this distance of its first, or farther where there is no room.
static const float BESIDE_M = 0.7f, FARTHEST_BESIDE_M = 2.5f;
enum { BESIDE_TRIES = 60 };

bool placing_has_room_among(const World *world, const Walls *walls, Vec2 at_m, float radius_m) {
    return occupancy_has_room(&world->occupancy, at_m, radius_m) &&
           walls_have_room(walls, at_m, radius_m) &&
           traffic_has_room(&world->state.traffic, at_m, radius_m);
}

bool placing_has_room(const World *world, Vec2 at_m, float radius_m) {
    return placing_has_room_among(world, &world->site->walls, at_m, radius_m);
}

RouteResult placing_plan(const World *world, uint32_t population, Place *place) {
    Reach reach = {0};
    RouteResult result = site_try_population(world->site, population, place->at_m, &reach);
    place->route = reach.route;
    return result;
}

const Region *placing_area(const World *world, uint32_t population) {
    return &world->site->areas[world->site->def->populations[population].area];
}

RouteResult placing_anywhere(const World *world, uint32_t population, float radius_m,
                             Random *random, int tries, Place *out) {
    while (tries-- > 0 && region_sample(placing_area(world, population), random, &out->at_m)) {
        if (!placing_has_room(world, out->at_m, radius_m)) continue;
        RouteResult result = placing_plan(world, population, out);
        if (result != ROUTE_NONE) return result;
    }
    return ROUTE_NONE;
}

RouteResult placing_beside(const World *world, const Person *person, Vec2 first_m, Random *random,
                           Place *out) {
    for (int try = 0; try < BESIDE_TRIES; try++) {
        float reach_m = BESIDE_M + (FARTHEST_BESIDE_M - BESIDE_M) * (float)try / BESIDE_TRIES;
        out->at_m = vec2_add_scaled(first_m, vec2_from_angle(random_between(random, -PI_F, PI_F)),
                                    person->radius_m + reach_m * random_between(random, 0.4f, 1));
        if (!region_contains(placing_area(world, person->population), out->at_m) ||
            !placing_has_room(world, out->at_m, person->radius_m) ||
            walls_in_way(world->walls, (Segment){first_m, out->at_m}, 0) != NO_WALL)
            continue;
        RouteResult result = placing_plan(world, person->population, out);
        if (result != ROUTE_NONE) return result;
    }
    return ROUTE_NONE;
}
