#include "behavior/wayfinding/trail.h"

static const float PASSED_M = 0.35f, BEYOND_PORTAL_M = 0.4f;

// An agent that changes its plan on the spot has made no progress by that.
static const float NEW_START_M = 1.5f;

const Roadmap *trail_roadmap(Behavior *behavior, uint32_t row) {
    const Roadmap *roadmap = atlas_roadmap(behavior->open_atlas, role_of(behavior, row)->router);
    if (!roadmap) behavior->out_of_memory = true;
    return roadmap;
}

bool trail_plan(Behavior *behavior, uint32_t row, RoadmapQuery query) {
    Finder *finder = finder_of(behavior, row);
    query.roadmap = trail_roadmap(behavior, row);
    query.walls = behavior_atlas(behavior, row)->walls;
    query.from_m = agent_position(&behavior->crowd->agents, row);
    finder->plan_tick = behavior->tick;
    finder->next = finder->trail.count = 0;
    bool found =
        query.roadmap && roadmap_search(&query, &behavior->scratch->roadmap, &finder->trail);
    if (behavior->scratch->roadmap.out_of_memory) behavior->out_of_memory = true;
    return found;
}

typedef struct {
    const Roadmap *roadmap;
    const Walls *walls;
    Vec2 at_m;
} Destination;

static float cost_to_destination(const void *context, uint32_t place) {
    const Destination *to = context;
    Segment rest = {to->roadmap->places.items[place], to->at_m};
    float length_m = segment_length(rest);
    return length_m < 2 * to->roadmap->spacing_m &&
                   walls_in_way(to->walls, rest, to->roadmap->router->radius_m / 2) == NO_WALL
               ? length_m
               : INFINITY;
}

float trail_plan_to(Behavior *behavior, uint32_t row, Vec2 to_m) {
    Destination to = {trail_roadmap(behavior, row), behavior_atlas(behavior, row)->walls, to_m};
    if (!to.roadmap ||
        !trail_plan(behavior, row,
                    (RoadmapQuery){.end_cost_m = cost_to_destination, .context = &to}))
        return INFINITY;
    const Trail *trail = &finder_of(behavior, row)->trail;
    return trail->length_m + vec2_distance(to.roadmap->places.items[trail->end], to_m);
}

void trail_aim(Behavior *behavior, uint32_t row, Vec2 at_m, float beyond_m) {
    Agents *agents = &behavior->crowd->agents;
    Finder *finder = finder_of(behavior, row);
    if (vec2_distance(finder->progress_m, agent_position(agents, row)) > NEW_START_M) {
        finder->progress_m = agent_position(agents, row);
        agents->travel[row].best_m = FLT_MAX;
    }
    // Whoever has been everywhere gets nowhere by going there again.
    if (finder->rounds > 0) agents->travel[row].best_m = -FLT_MAX;
    if (vec2_distance(agent_home(agents, row), at_m) > 0)
        agents->due_tick[row] = behavior->review_tick;
    agent_set_home(agents, row, at_m);
    itinerary_of(behavior, row)->beyond_spot_m = beyond_m;
}

bool trail_is_open(const Behavior *behavior, uint32_t row, Vec2 to_m) {
    const Agents *agents = &behavior->crowd->agents;
    const Walls *walls = behavior_atlas(behavior, row)->walls;
    Vec2 at_m = agent_position(agents, row);
    float room_m = walls_clearance(walls, at_m, agents->radius_m[row]);
    return walls_in_way(walls, (Segment){at_m, to_m}, maxf(room_m - 2 * WALL_TOLERANCE_M, 0)) ==
           NO_WALL;
}

// The portal that the trail goes through from one of its places, or NULL.
static const Portal *portal_after(const Roadmap *map, const Trail *trail, uint32_t index) {
    uint32_t place = trail->places[index];
    bool goes_through = place < map->portal_count && index + 1 < trail->count &&
                        trail->places[index + 1] == (place ^ 1);
    return goes_through ? &map->router->walls->building->portals[place] : NULL;
}

// People use the whole width of a flight, and not only its middle.
static Vec2 way_through(const Behavior *behavior, uint32_t row, const Portal *portal,
                        Vec2 place_m) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 located = portal_locate(portal, agent_position(agents, row));
    float free_m = maxf(portal_half_width_m(portal) - agents->radius_m[row] - 0.05f, 0),
          aside_m = clampf(located.y, -free_m, free_m);
    if (!trail_is_open(behavior, row, portal_place(portal, vec2(-0.01f, aside_m)))) return place_m;
    return portal_place(portal,
                        vec2(located.x > -2 * BEYOND_PORTAL_M ? BEYOND_PORTAL_M : 0, aside_m));
}

bool trail_follow(Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const Roadmap *map = trail_roadmap(behavior, row);
    Finder *finder = finder_of(behavior, row);
    const Trail *trail = &finder->trail;
    if (!map) return false;
    const Vec2 *places = map->places.items;
    Vec2 at_m = agent_position(agents, row);
    Box chart = behavior->walls->building->charts[agents->chart[row]].box;
    while (finder->next < trail->count && !box_contains(chart, places[trail->places[finder->next]]))
        finder->next++;
    if (finder->next >= trail->count) return false;

    uint32_t next = finder->next;
    for (uint32_t i = next + 1; i < trail->count && !portal_after(map, trail, i - 1); i++) {
        bool is_passed =
            i == next + 1 && vec2_distance(at_m, places[trail->places[next]]) < PASSED_M;
        if (is_passed || trail_is_open(behavior, row, places[trail->places[i]]))
            next = i;
        else if (i > next + 2)
            break;
    }
    finder->next = next;
    Vec2 to_m = places[trail->places[next]];
    const Portal *portal = portal_after(map, trail, next);
    if (walls_in_way(behavior_atlas(behavior, row)->walls, (Segment){at_m, to_m}, 0) != NO_WALL ||
        (next + 1 == trail->count && vec2_distance(at_m, to_m) < PASSED_M))
        return false;
    float beyond_m = 0;
    for (uint32_t i = next; i + 1 < trail->count; i++)
        if (!portal_after(map, trail, i))
            beyond_m += vec2_distance(places[trail->places[i]], places[trail->places[i + 1]]);
    trail_aim(behavior, row, portal ? way_through(behavior, row, portal, to_m) : to_m, beyond_m);
    return true;
}
