// Sources that draw their people's trajectories from a `gan` model. Groups arrive at exponential
// gaps, and each walks abreast along one trajectory.
#include "behavior/gan/timed_route.h"
#include "world/entry/entry.h"

// A source that has passed over so many trajectories in one tick waits for the next.
enum { MOST_PASSED_OVER = 4, MOST_GROUPS_A_TICK = 64 };

// The mill works ahead by this many turns for each who is due in a tick, which is enough for
// trajectories of 64 points.
static const double TURNS_FOR_PERSON = 4;

// One whose place is taken starts farther out along its way, and so enters later. Only if there is
// no room there either does it start farther in.
static const float START_SHIFTS[] = {0, -0.5f, -1, -1.5f, -2, -2.5f, -3, -4, 0.5f, 1, 1.5f, 2};
static const float ELBOW_ROOM_M = 0.05f;

// More than the place can pass would lock it solid. So a source waits while this share of its
// people are held up, and more than a few, and forgets those who have been due for long.
static const double JAMMED_SHARE = 0.15, FEW = 8, LONGEST_DUE_S = 2;

// A group turns with the line through the points this many before and after, if that is long
// enough.
enum { BEARING_POINTS = 3 };
static const float BEARING_M = 0.5f, MOST_STAGGER_SDS = 2;

_Static_assert((int)GAN_MOST_IN_GROUP == (int)GROUP_MAX_SIZE, "a model's groups fit a world's");

typedef struct {
    Person person;
    GanPath path;
    float start_s;
    Vec2 at_m;
} Member;

static Mill *mill_of(const World *world, uint32_t population) {
    Mill *mill = world->mills[population];
    mill_set_seed(mill, world->state.seed);
    return mill;
}

bool inflows_prepare(World *world) {
    const Site *site = world->site;
    if (!site->has_inflows) return true;
    if (!world->mills && !(world->mills = NEW(Mill *, site->def->population_count))) return false;
    for (uint32_t i = 0; i < site->def->population_count; i++) {
        if (!site->kinds[i].generator) continue;
        if (!world->mills[i] && !(world->mills[i] = NEW(Mill, 1))) return false;
        *world->mills[i] = (Mill){site->kinds[i].generator, world->simd, .stream = i};
        mill_get(mill_of(world, i), world->state.inflows[i].number);
    }
    return true;
}

void inflows_free(World *world) {
    for (uint32_t i = 0; world->mills && i < world->site->def->population_count; i++)
        free(world->mills[i]);
    free((void *)world->mills);
}

// Keeps a member `offset_m` ahead of the middle and to its left, but for where a wall is too near.
static void walk_beside(const World *world, const GanPath *middle, Vec2 offset_m, Member *out) {
    const Site *site = world->site;
    uint32_t level = site->def->populations[out->person.population].level, last = middle->count - 1;
    Vec2 ahead = vec2_unit(vec2_sub(middle->points_m[last], middle->points_m[0]));
    out->path = *middle;
    for (uint32_t i = 0; i <= last; i++) {
        Vec2 way_m = vec2_sub(middle->points_m[MIN(i + BEARING_POINTS, last)],
                              middle->points_m[i - MIN(i, BEARING_POINTS)]);
        if (vec2_length(way_m) > BEARING_M) ahead = vec2_unit(way_m);
        Vec2 from_m = building_to_chart(&site->building, level, middle->points_m[i]);
        for (uint32_t parts = 1; parts <= 2; parts++) {
            Vec2 aside_m = vec2_scale(vec2_rotate(offset_m, ahead), 1 / (float)parts);
            if (walls_in_way(&site->walls, (Segment){from_m, vec2_add(from_m, aside_m)},
                             out->person.radius_m - WALL_TOLERANCE_M) != NO_WALL)
                continue;
            out->path.points_m[i] = vec2_add(middle->points_m[i], aside_m);
            break;
        }
    }
}

// Where a wall is in a member's way, it falls in with the middle, whose own way is clear.
static void close_ranks(const World *world, const GanPath *middle, Member *it) {
    const Site *site = world->site;
    uint32_t level = site->def->populations[it->person.population].level;
    Vec2 *points_m = it->path.points_m;
    for (uint32_t i = 1; i < middle->count;) {
        Segment leg = {building_to_chart(&site->building, level, points_m[i - 1]),
                       building_to_chart(&site->building, level, points_m[i])};
        bool is_aside = vec2_distance(points_m[i - 1], middle->points_m[i - 1]) > 0 ||
                        vec2_distance(points_m[i], middle->points_m[i]) > 0;
        if (is_aside &&
            walls_in_way(&site->walls, leg, PATH_CLEARANCE * it->person.radius_m) != NO_WALL) {
            points_m[i - 1] = middle->points_m[i - 1];
            points_m[i] = middle->points_m[i];
            i = MAX(i - 1, 1);
        } else {
            i++;
        }
    }
}

static void form_up(const World *world, const GanPath *middle, Member *members, uint32_t size) {
    const Person *first = &members[0].person;
    const GanHabits *habits = &world->site->kinds[first->population].generator->habits;
    float widest_m = population_def_widest_m(&world->site->def->populations[first->population]);
    float abreast_m = maxf(habits->abreast_m, 2 * (widest_m + ELBOW_ROOM_M));
    members[0].path = *middle;
    for (uint32_t i = 0; size > 1 && i < size; i++) {
        Random random = random_stream(world->state.seed, RANDOM_PLACE, members[i].person.id, 0);
        float lead = clampf(random_normal(&random), -MOST_STAGGER_SDS, MOST_STAGGER_SDS);
        walk_beside(world, middle,
                    vec2(lead * habits->stagger_m, ((float)i - (float)(size - 1) / 2) * abreast_m),
                    &members[i]);
        close_ranks(world, middle, &members[i]);
    }
}

static bool find_start(const World *world, const Member *before, uint32_t count, Member *it) {
    const PopulationDef *def = &world->site->def->populations[it->person.population];
    const Building *building = &world->site->building;
    float interval_s = def->source.following.interval_s, radius_m = it->person.radius_m;
    Vec2 first_m = building_to_chart(building, def->level, it->path.points_m[0]);
    for (size_t i = 0; i < COUNT_OF(START_SHIFTS); i++) {
        it->start_s = START_SHIFTS[i] * interval_s;
        it->at_m =
            building_to_chart(building, def->level, path_place(&it->path, interval_s, it->start_s));
        bool has_room = walls_have_room(&world->site->walls, it->at_m, radius_m) &&
                        occupancy_has_room(&world->occupancy, it->at_m, radius_m + ELBOW_ROOM_M) &&
                        walls_in_way(world->walls, (Segment){first_m, it->at_m}, 0) == NO_WALL;
        for (uint32_t k = 0; has_room && k < count; k++)
            has_room =
                vec2_distance(it->at_m, before[k].at_m) >= radius_m + before[k].person.radius_m;
        if (has_room) return true;
    }
    return false;
}

// Gives how many it has added, which is none if the trajectory is of no use.
static uint32_t add_group(World *world, uint32_t population, uint32_t most) {
    Inflow *inflow = &world->state.inflows[population];
    const Sprout *sprout = mill_get(mill_of(world, population), inflow->number++);
    GanPath middle;
    if (sprout->fate != FATE_KEPT ||
        !site_lay_path(world->site, population, &sprout->path, &middle)) {
        inflow->discarded++;
        return 0;
    }
    Person people[GROUP_MAX_SIZE];
    Member members[GROUP_MAX_SIZE] = {0};
    uint32_t size = people_draw_group(world, population, world->state.last_id + 1, most, people);
    for (uint32_t i = 0; i < size; i++) members[i].person = people[i];
    form_up(world, &middle, members, size);
    for (uint32_t i = 0; i < size; i++)
        if (!find_start(world, members, i, &members[i])) return 0;
    for (const Member *it = members; it < members + size; it++) {
        occupancy_add(&world->occupancy, it->at_m, it->person.radius_m);
        sources_admit(world, &it->person, NO_AREA, (Place){it->at_m, {.waypoint = NO_WAYPOINT}},
                      SCRIPT_FRAME_OF_PLAN);
        Behavior behavior = world_behavior(world);
        timed_route_start(&behavior, world->crowd.agents.count - 1, &it->path, it->start_s);
    }
    return size;
}

// In people, as the source's rate counts them.
static double draw_gap(const World *world, uint32_t population) {
    const float *shares = world->site->def->populations[population].group_shares;
    double groups = 0, people = 0;
    for (uint32_t i = 0; i < GROUP_MAX_SIZE; i++) {
        groups += shares[i];
        people += (double)shares[i] * (i + 1);
    }
    Random random = random_stream(world->state.seed, RANDOM_ARRIVAL, population,
                                  world->state.inflows[population].number);
    return -logarithm(1 - random_unit(&random)) * (groups > 0 ? people / groups : 1);
}

uint32_t inflow_owes(const World *world, uint32_t population, double expected) {
    uint32_t limit = world->site->def->populations[population].source.limit;
    if (expected <= world->state.inflows[population].due) return 0;
    return limit > 0 ? limit - (uint32_t)world->state.sources[population].added : UINT32_MAX;
}

static bool is_jammed(const World *world, uint32_t population) {
    const Agents *agents = &world->crowd.agents;
    uint32_t present = 0, held_up = 0;
    for (uint32_t row = 0; row < agents->count; row++) {
        if (agents->population[row] != population || agents->travel[row].phase != PHASE_SCRIPTED)
            continue;
        present++;
        held_up += agents->hindrance[row] > HELD_UP_HINDRANCE;
    }
    return held_up > MAX(present * JAMMED_SHARE, FEW);
}

static bool make_room(World *world) {
    Agenda *agenda = &world->state.agenda;
    size_t paths = (size_t)agenda->paths.count + GROUP_MAX_SIZE;
    return people_reserve(world, GROUP_MAX_SIZE) && ARRAY_RESERVE(&agenda->paths, paths) &&
           ARRAY_RESERVE(&agenda->unused_paths, paths);
}

bool inflow_run(World *world, uint32_t population, double expected) {
    const Site *site = world->site;
    const PopulationDef *def = &site->def->populations[population];
    double turns =
        1 + MIN(def->source.rate_per_s * site->dt_s, MOST_GROUPS_A_TICK) * TURNS_FOR_PERSON;
    for (uint32_t i = 0; i < (uint32_t)turns; i++) mill_turn(mill_of(world, population));
    if (inflow_owes(world, population, expected) == 0) return true;
    Inflow *inflow = &world->state.inflows[population];
    double overdue =
        expected - MAX(def->source.rate_per_s * LONGEST_DUE_S, GROUP_MAX_SIZE) - inflow->due;
    if (overdue >= 1) {
        inflow->turned_away += (uint64_t)overdue;
        inflow->due += floor(overdue);
    }
    if (is_jammed(world, population)) return true;
    if (!occupancy_start(&world->occupancy, &world->crowd.agents,
                         site->building.charts[def->level].box,
                         site->widest_radius_m + ELBOW_ROOM_M, MOST_GROUPS_A_TICK * GROUP_MAX_SIZE))
        return false;
    for (uint32_t groups = 0, passed = 0;
         groups < MOST_GROUPS_A_TICK && passed < MOST_PASSED_OVER;) {
        uint32_t most = MIN(inflow_owes(world, population, expected), sources_room(world));
        if (most == 0) break;
        if (!make_room(world)) return false;
        uint32_t added = add_group(world, population, most);
        ++*(added > 0 ? &groups : &passed);
        world->state.sources[population].added += added;
        if (added > 0) inflow->due += draw_gap(world, population);
    }
    return true;
}
