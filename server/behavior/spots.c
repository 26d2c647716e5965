#include "behavior/spots.h"

enum { ANCHOR_TRIES = 8, ANCHORS_COMPARED = 2, SPOT_TRIES = 24, WAY_SAMPLES = 8 };

static const float SHORTEST_STROLL_M = 3, RING_GAP_M = 0.35f;

// People like this much room about them, and settle for none in their last tries.
static const float ROOM_TO_PEOPLE_M = 0.5f, ROOM_TO_WALLS_M = 0.15f;

static const Region *region_of(const Behavior *behavior, uint32_t row) {
    return behavior->playbook->targets.items[option_of(behavior, itinerary_of(behavior, row))]
        .region;
}

// An area may have several parts, and one who has entered it stays in that part.
static bool is_in_same_part(const Behavior *behavior, uint32_t row, Vec2 to_m, float way_m) {
    Segment line = {agent_position(&behavior->crowd->agents, row), to_m};
    for (int i = 1; i < WAY_SAMPLES; i++) {
        Vec2 at_m = vec2_add_scaled(line.a, segment_span(line), (float)i / WAY_SAMPLES);
        if (!region_contains(region_of(behavior, row), at_m) &&
            region_contains(&behavior->walls->floor, at_m))
            return false;
    }
    return way_m < 2 * segment_length(line) + SHORTEST_STROLL_M;
}

// A wanderer takes the first that is worth the walk. One who comes to wait takes the farther of
// two, and so tends to leave the way in clear.
bool spot_find_anchor(Behavior *behavior, uint32_t row, uint32_t *out) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    Span anchors = behavior->playbook->anchors[option_of(behavior, itinerary)];
    bool wanders = stop_of(behavior, itinerary)->def->kind == STOP_WANDER;
    Random random = leg_random(behavior, itinerary, RANDOM_ANCHOR);
    float farthest_m = -1;
    for (int try = 0, found = 0; anchors.count > 0 && try < ANCHOR_TRIES; try++) {
        uint32_t target = anchors.first + random_below(&random, anchors.count);
        float way_m = behavior_way_m(behavior, behavior_atlas(behavior, row), row, target);
        Vec2 anchor_m = behavior->playbook->targets.items[target].point;
        if (isinf(way_m) || (!wanders && !is_in_same_part(behavior, row, anchor_m, way_m)))
            continue;
        if (way_m > farthest_m) *out = target;
        farthest_m = maxf(farthest_m, way_m);
        if (wanders ? way_m >= SHORTEST_STROLL_M : ++found == ANCHORS_COMPARED) break;
    }
    return farthest_m >= 0;
}

static float ring_radius_m(const Behavior *behavior, uint32_t row) {
    uint32_t size = itinerary_of(behavior, row)->group_size;
    if (size < 2) return 0;
    return (behavior->crowd->agents.radius_m[row] + RING_GAP_M / 2) /
           vec2_from_angle(PI_F / (float)size).y;
}

bool spot_is_open(const Behavior *behavior, uint32_t row, Vec2 at_m) {
    const Agents *agents = &behavior->crowd->agents;
    return walls_have_room(behavior->walls, at_m, agents->radius_m[row]) &&
           walls_in_way(behavior->walls, (Segment){agent_position(agents, row), at_m},
                        agents->radius_m[row] - 2 * WALL_TOLERANCE_M) == NO_WALL;
}

// Whether somebody stands within this gap of a body there, or is about to.
static bool is_taken(const Behavior *behavior, uint32_t row, Vec2 spot_m, float gap_m) {
    const Agents *agents = &behavior->crowd->agents;
    float room_m = gap_m + agents->radius_m[row];
    Box box = box_around(spot_m, room_m + behavior->walls->body_m + SPOT_SLOWS_WITHIN_M);
    for (RowRuns runs = row_runs_in(&behavior->crowd->grid, box); row_runs_next(&runs);)
        for (uint32_t other = runs.begin; other < runs.end; other++)
            if (agents->rank[other] == RANK_BYSTANDER &&
                vec2_distance(agent_aim(agents, other), spot_m) < room_m + agents->radius_m[other])
                return true;
    return false;
}

bool spot_choose(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    Itinerary *itinerary = itinerary_of(behavior, row);
    const Region *region = region_of(behavior, row);
    Vec2 anchor_m = behavior->playbook->targets.items[agents->travel[row].target].point;
    Span anchors = behavior->playbook->anchors[option_of(behavior, itinerary)];
    float reach_m = sqrtf((float)region->area_m2 / (float)anchors.count);
    if (vec2_distance(agent_position(agents, row), anchor_m) > 2 * reach_m + SPOT_SLOWS_WITHIN_M)
        return false;
    if (itinerary->has_spot) return true;

    itinerary->has_spot = true;
    itinerary->spot_m = anchor_m;
    Random random = leg_random(behavior, itinerary, RANDOM_SPOT);
    float ring_m = ring_radius_m(behavior, row);
    for (int try = 0; try < SPOT_TRIES; try++) {
        Vec2 spot_m = anchor_m;
        spot_m.x += random_between(&random, -reach_m, reach_m);
        spot_m.y += random_between(&random, -reach_m, reach_m);
        float fussiness = 1 - (float)try / (SPOT_TRIES - 1);
        float clear_m = minf(agents->radius_m[row] + (ring_m + ROOM_TO_WALLS_M) * fussiness,
                             behavior->walls->reach_m);
        if (!region_contains(region, spot_m) || !spot_is_open(behavior, row, spot_m) ||
            walls_clearance(behavior->walls, spot_m, clear_m) < clear_m ||
            is_taken(behavior, row, spot_m, ring_m + ROOM_TO_PEOPLE_M * fussiness))
            continue;
        itinerary->spot_m = spot_m;
        break;
    }
    return true;
}

Vec2 spot_place(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    float share = (float)(agents->id[row] - itinerary->group) / (float)itinerary->group_size;
    Vec2 place_m = vec2_add_scaled(itinerary->spot_m, vec2_from_angle(2 * PI_F * share),
                                   ring_radius_m(behavior, row));
    if (spot_is_open(behavior, row, place_m)) return place_m;
    if (spot_is_open(behavior, row, itinerary->spot_m)) return itinerary->spot_m;
    return behavior->playbook->targets.items[agents->travel[row].target].point;
}
