// The agents that are there at the start. All are drawn and placed before any enters the world, as
// placing may have to start over.
#include "world/entry/entry.h"

// Random tries for one agent. A population that runs out is put on a lattice instead.
enum { START_TRIES = 300, LATTICE_LOOKS = 2000 };

// The arrays are in the order of the ids.
typedef struct {
    World *world;
    Person *people;
    Place *places;
    bool *is_placed;
} Start;

typedef ARRAY(Vec2) Points;

static Span span_of(const Start *start, uint32_t population) {
    return start->world->site->kinds[population].starters;
}

// Of the first of a person's group.
static Vec2 leader_place(const Start *start, uint32_t index) {
    return start->places[index - (start->people[index].id - start->people[index].group)].at_m;
}

static void settle(Start *start, uint32_t index) {
    start->is_placed[index] = true;
    occupancy_add(&start->world->occupancy, start->places[index].at_m,
                  start->people[index].radius_m);
}

// False when out of memory.
static bool unsettle(Start *start, Span span) {
    World *world = start->world;
    const Site *site = world->site;
    for (uint32_t i = 0; i < span.count; i++) start->is_placed[span.first + i] = false;
    // Recorded people are there already.
    if (!occupancy_start(&world->occupancy, &world->crowd.agents, site->walls.floor.box,
                         site->widest_radius_m, site->start_count))
        return false;
    for (uint32_t i = 0; i < site->start_count; i++)
        if (start->is_placed[i]) settle(start, i);
    return true;
}

static bool has_own_places(const PopulationDef *def) {
    return def->at_count > 0 || def->script.point_count > 0;
}

static Status explain_goal(const Start *start, uint32_t index, RouteResult result, Error *err) {
    if (result == ROUTE_FOUND) return STATUS_OK;
    return result == ROUTE_NONE
               ? errands_refuse(start->world, &start->people[index], start->places[index], err)
               : error_no_memory(err);
}

static Status place_at_points(Start *start, uint32_t population, Error *err) {
    const Site *site = start->world->site;
    const PopulationDef *def = &site->def->populations[population];
    Span span = span_of(start, population);
    for (uint32_t i = 0; has_own_places(def) && i < span.count; i++) {
        Place *place = &start->places[span.first + i];
        RouteResult result = ROUTE_FOUND;
        if (def->at_count > 0)
            result = errands_place(start->world, &start->people[span.first + i], i, place);
        else
            place->at_m = building_to_chart(&site->building, def->level, def->script.path[0].at_m);
        if (result != ROUTE_FOUND) return explain_goal(start, span.first + i, result, err);
        if (def->goals.kind == GOALS_NONE) result = placing_plan(start->world, population, place);
        if (result == ROUTE_NO_MEMORY) return error_no_memory(err);
        if (result == ROUTE_NONE)
            place->route.waypoint = NO_WAYPOINT;  // it has yet to leave a wall
        settle(start, span.first + i);
    }
    return STATUS_OK;
}

static RouteResult place_at_random(Start *start, uint32_t population) {
    const World *world = start->world;
    Span span = span_of(start, population);
    for (uint32_t i = span.first; i < span.first + span.count; i++) {
        const Person *person = &start->people[i];
        Random random = random_stream(world->state.seed, RANDOM_PLACE, person->id, 0);
        RouteResult result =
            person->group == person->id
                ? ROUTE_NONE
                : placing_beside(world, person, leader_place(start, i), &random, &start->places[i]);
        if (result == ROUTE_NONE)
            result = placing_anywhere(world, population, person->radius_m, &random, START_TRIES,
                                      &start->places[i]);
        if (result != ROUTE_FOUND) return result;
        settle(start, i);
    }
    return ROUTE_FOUND;
}

// The points of a triangular lattice at which there is room. False when out of memory.
static bool list_lattice(const World *world, uint32_t population, float spacing_m, Points *points) {
    const Region *area = placing_area(world, population);
    float radius_m = population_def_widest_m(&world->site->def->populations[population]);
    Vec2 pitch_m = {spacing_m, spacing_m * 0.8661f}, size = box_size(area->box);
    // An area that ends at a wall has its first room a radius in from that edge.
    Vec2 corner =
        vec2_add(area->box.low, vec2(minf(radius_m, size.x / 2), minf(radius_m, size.y / 2)));
    points->count = 0;
    for (int y = 0; (float)y * pitch_m.y <= size.y; y++) {
        for (int x = -(y % 2); (float)x * pitch_m.x <= size.x; x += 1) {
            Vec2 at_m = vec2_add(
                corner, vec2(((float)x + 0.5f * (float)(y % 2)) * pitch_m.x, (float)y * pitch_m.y));
            if (region_contains(area, at_m) && placing_has_room(world, at_m, radius_m) &&
                !ARRAY_PUSH(points, at_m))
                return false;
        }
    }
    return true;
}

// The list is in rows but for those moved to fill gaps, so a near point is near in it too.
static uint32_t nearest_point(const Points *points, uint32_t about, Vec2 to_m) {
    uint32_t first = about - MIN(about, LATTICE_LOOKS), best = first;
    for (uint32_t i = first; i < MIN(about + LATTICE_LOOKS, points->count); i++)
        if (vec2_distance(points->items[i], to_m) < vec2_distance(points->items[best], to_m))
            best = i;
    return best;
}

// Takes the points in a random order, and those next to its first for the rest of a group.
static RouteResult place_on_points(Start *start, uint32_t population, Points *points) {
    Span span = span_of(start, population);
    Random random = random_stream(start->world->state.seed, RANDOM_LATTICE, span.first + 1, 0);
    for (uint32_t i = span.first, point = 0; i < span.first + span.count;) {
        if (points->count == 0 || points->count < span.first + span.count - i) return ROUTE_NONE;
        const Person *person = &start->people[i];
        point = person->group == person->id ? random_below(&random, points->count)
                                            : nearest_point(points, point, leader_place(start, i));
        start->places[i].at_m = points->items[point];
        points->items[point] = points->items[--points->count];
        RouteResult result = placing_plan(start->world, population, &start->places[i]);
        if (result == ROUTE_NO_MEMORY) return result;
        if (result == ROUTE_FOUND) settle(start, i++);
    }
    return ROUTE_FOUND;
}

// Random placing jams at about half the densest packing. Past that, the widest lattice that holds
// everybody will do.
static RouteResult place_in_area(Start *start, uint32_t population, bool tightly) {
    const World *world = start->world;
    const PopulationDef *def = &world->site->def->populations[population];
    RouteResult result = tightly ? ROUTE_NONE : place_at_random(start, population);
    float tightest_m = 2 * population_def_widest_m(def) + WALL_TOLERANCE_M;
    float spacing_m =
        1.2f * sqrtf((float)placing_area(world, population)->area_m2 / (float)def->count);
    Points points = {0};
    for (bool last = false; result == ROUTE_NONE && !last;) {
        spacing_m = tightly ? tightest_m : maxf(spacing_m * 0.97f, tightest_m);
        last = spacing_m == tightest_m;
        bool listed = unsettle(start, span_of(start, population)) &&
                      list_lattice(world, population, spacing_m, &points);
        result = listed ? place_on_points(start, population, &points) : ROUTE_NO_MEMORY;
    }
    free(points.items);
    return result;
}

static Status place_all(Start *start, bool tightly, Error *err) {
    const Site *site = start->world->site;
    if (!unsettle(start, (Span){0, site->start_count})) return error_no_memory(err);
    // Those with a place of their own come first, so that the others keep clear of them.
    for (uint32_t i = 0; i < site->def->population_count; i++) {
        Status status = place_at_points(start, i, err);
        if (status != STATUS_OK) return status;
    }
    for (uint32_t i = 0; i < site->def->population_count; i++) {
        if (has_own_places(&site->def->populations[i]) || span_of(start, i).count == 0) continue;
        RouteResult result = place_in_area(start, i, tightly);
        if (result == ROUTE_NONE) return site_refuse_crowding(site, i, err);
        if (result == ROUTE_NO_MEMORY) return error_no_memory(err);
    }
    return STATUS_OK;
}

static Status start_all(Start *start, Error *err) {
    World *world = start->world;
    for (uint32_t population = 0; population < world->site->def->population_count; population++) {
        Span span = span_of(start, population);
        for (uint32_t i = 0, first_id = world->site->kinds[population].first_id; i < span.count;)
            i += people_draw_group(world, population, first_id + i, span.count - i,
                                   start->people + span.first + i);
    }
    // One population, spread out, can leave no room for another in the same area. Then all are
    // packed.
    Status status = place_all(start, false, err);
    if (status == STATUS_INVALID) status = place_all(start, true, err);
    for (uint32_t i = 0; status == STATUS_OK && i < world->site->start_count; i++) {
        const Person *person = &start->people[i];
        if (world->site->def->populations[person->population].goals.kind == GOALS_IN_AREA)
            status =
                explain_goal(start, i, errands_draw_goal(world, person, &start->places[i]), err);
    }
    for (uint32_t i = 0; status == STATUS_OK && i < world->site->start_count; i++)
        people_enter(world, &start->people[i], start->places[i], SCRIPT_FRAME_OF_PLAN);
    return world->out_of_memory ? error_no_memory(err) : status;
}

Status start_populate(World *world, Error *err) {
    uint32_t count = world->site->start_count;
    world->state.last_id = world->site->given_ids;
    playback_admit(world, 0);
    Start start = {world, NEW(Person, count), NEW(Place, count), NEW(bool, count)};
    Status status = start.people && start.places && start.is_placed &&
                            people_reserve(world, count) && inflows_prepare(world)
                        ? start_all(&start, err)
                        : error_no_memory(err);
    occupancy_free(&world->occupancy);
    free(start.people);
    free(start.places);
    free(start.is_placed);
    return status == STATUS_OK ? streets_populate(world, err) : status;
}
