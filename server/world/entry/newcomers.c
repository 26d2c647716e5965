// People who are added by an order. All of them find a place, or none is added.
#include "world/entry/entry.h"

// Round a point they stand on a sunflower's spiral, which is even without looking like a parade.
static const float FLOOR_EACH_M2 = 0.6f, GOLDEN_ANGLE_RAD = 2.39996323f;
static const float FARTHEST_M = 50;

enum { TRIES_EACH_IN_AREA = 200, MOST_WITHOUT_WAY = 50 };

typedef struct {
    World *world;
    uint32_t population, wanted;
    float radius_m;
    ARRAY(Place) places;
    uint32_t without_way;  // places that had room
    Vec2 missed_m;         // the last of them
    Miss miss;
} Search;

static bool is_over(const Search *search) {
    return search->places.count == search->wanted || search->without_way == MOST_WITHOUT_WAY;
}

// For a place that has room. False when out of memory.
static bool try_place(Search *search, Vec2 at_m) {
    Reach reach = {0};
    RouteResult result = site_try_population(search->world->site, search->population, at_m, &reach);
    if (result == ROUTE_NONE) {
        search->without_way++;
        search->missed_m = at_m;
        search->miss = reach.miss;
    }
    if (result != ROUTE_FOUND) return result == ROUTE_NONE;
    search->without_way = 0;
    occupancy_add(&search->world->occupancy, at_m, search->radius_m);
    return ARRAY_PUSH(&search->places, ((Place){at_m, reach.route}));
}

static bool start_search(Search *search, Box box) {
    World *world = search->world;
    return occupancy_start(&world->occupancy, &world->crowd.agents, box,
                           world->site->widest_radius_m, search->wanted);
}

// Both of these are false when out of memory.

static bool search_round(Search *search, Vec2 middle_m) {
    const World *world = search->world;
    if (!start_search(search, box_around(middle_m, FARTHEST_M))) return false;
    float turn_rad = 0;
    for (uint32_t i = 0; !is_over(search); i++) {
        float out_m = sqrtf((float)i * FLOOR_EACH_M2 / PI_F);
        if (out_m > FARTHEST_M) break;
        turn_rad = angle_wrap(turn_rad + GOLDEN_ANGLE_RAD);
        Vec2 direction = vec2_from_angle(turn_rad);
        // From a hair along the way, since the place itself may be on a wall.
        Segment way = {vec2_add_scaled(middle_m, direction, i > 0 ? WALL_TOLERANCE_M : 0),
                       vec2_add_scaled(middle_m, direction, out_m)};
        if (walls_in_way(world->walls, way, 0) == NO_WALL &&
            building_chart_at(&world->site->building, way.b) ==
                building_chart_at(&world->site->building, middle_m) &&
            placing_has_room(world, way.b, search->radius_m) && !try_place(search, way.b))
            return false;
    }
    return true;
}

static bool search_in(Search *search, const Region *region) {
    const State *state = &search->world->state;
    if (!start_search(search, region->box)) return false;
    Random random = random_stream(state->seed, RANDOM_PLACE, state->last_id + 1, state->tick);
    Vec2 at_m;
    for (uint32_t tries = search->wanted * TRIES_EACH_IN_AREA;
         tries > 0 && !is_over(search) && region_sample(region, &random, &at_m); tries--)
        if (placing_has_room(search->world, at_m, search->radius_m) && !try_place(search, at_m))
            return false;
    return true;
}

static Status check(const World *world, const Command *command, Error *err) {
    const WorldDef *def = world->site->def;
    Status status =
        orders_check_index("population", command->population, def->population_count, err);
    if (status == STATUS_OK) status = orders_check_simulated(world, command->population, err);
    if (status == STATUS_OK && !command->has_surface && command->subject != NO_AREA)
        status = orders_check_index("area", command->subject, def->area_count, err);
    if (status != STATUS_OK) return status;
    const PopulationDef *it = &def->populations[command->population];
    if (it->script.point_count > 0)
        return error_set(err, STATUS_INVALID,
                         "population \"%s\" follows a script; start it instead", it->name);
    if (source_is_generated(&it->source))
        return error_set(err, STATUS_INVALID,
                         "population \"%s\" comes from a model, which alone adds to it", it->name);
    if (!command->has_surface && command->subject == NO_AREA && it->area == NO_AREA)
        return error_set(err, STATUS_INVALID,
                         "population \"%s\" has no area of its own; say where to add to it",
                         it->name);
    if (command->value == 0 || command->value > COMMAND_MOST_ADDED)
        return error_set(err, STATUS_INVALID, "cannot add %u people at once; need 1 to %d",
                         command->value, COMMAND_MOST_ADDED);
    if (command->value > sources_room(world))
        return error_set(err, STATUS_FULL, "the world can take only %u more agents",
                         sources_room(world));
    return STATUS_OK;
}

static Status find_places(Search *search, const Command *command, uint32_t area, Error *err) {
    const Site *site = search->world->site;
    Vec2 middle_m = {0};
    Status status = area == NO_AREA ? world_locate(search->world, "add people at", command->surface,
                                                   command->point, &middle_m, err)
                                    : STATUS_OK;
    if (status != STATUS_OK) return status;
    if (!(area == NO_AREA ? search_round(search, middle_m) : search_in(search, &site->areas[area])))
        return error_no_memory(err);
    if (search->places.count == search->wanted) return STATUS_OK;
    if (search->places.count == 0 && search->without_way > 0)
        return site_refuse_miss(site, (InputPos){0}, search->population, search->missed_m,
                                search->miss, err);
    Phrase where =
        area == NO_AREA ? phrase_chart_place(site, middle_m) : phrase_area(site->def, area);
    return error_set(err, STATUS_FULL, "there is room for %u of the %u %s %s", search->places.count,
                     search->wanted, area == NO_AREA ? "within sight of" : "in", where.text);
}

Status newcomers_add(World *world, const Command *command, AgentId *first, Error *err) {
    Status status = check(world, command, err);
    if (status != STATUS_OK) return status;
    const PopulationDef *def = &world->site->def->populations[command->population];
    uint32_t area = command->subject == NO_AREA ? def->area : command->subject;
    if (command->has_surface) area = NO_AREA;
    Search search = {.world = world,
                     .population = command->population,
                     .wanted = command->value,
                     .radius_m = population_def_widest_m(def)};
    status = find_places(&search, command, area, err);
    if (status == STATUS_OK && !people_reserve(world, search.wanted)) status = error_no_memory(err);
    if (status == STATUS_OK) first->value = world->state.last_id + 1;
    for (uint32_t i = 0; status == STATUS_OK && i < search.places.count; i++) {
        Person person;
        people_draw_group(world, command->population, world->state.last_id + 1, 1, &person);
        sources_admit(world, &person, area, search.places.items[i], SCRIPT_FRAME_OF_PLAN);
    }
    free(search.places.items);
    return status;
}
