#include "behavior/wayfinding/exploring.h"

#include <string.h>

#include "behavior/wayfinding/finder.h"
#include "behavior/wayfinding/trail.h"

// A landmark counts as seen from this share of the range of sight, so that what is about it is in
// range too.
static const float MARKING_RANGE = 0.8f;

// People differ in which of two places they try first, by up to this much of a way.
static const float WHIM_M = 4;

// Of each metre that a place is nearer to where the agent was told its goal lies.
static const float LURE = 0.7f;

// One who seeks a way out expects it at street level. It goes this far out of its way for a flight
// that it has seen to lead there, and twice as far rather than leave that level behind.
static const float STREET_LURE_M = 30;

static const float PLAN_EVERY_S = 0.7f;

static uint64_t *memory_of(const Behavior *behavior, uint32_t row) {
    return talkers_of(behavior)->memories.items +
           (size_t)behavior->crowd->agents.talker[row] * behavior->playbook->memory_words;
}

static bool remembers(const uint64_t *memory, uint32_t bit) {
    return memory[bit / 64] >> bit % 64 & 1;
}
static void remember(uint64_t *memory, uint32_t bit) {
    memory[bit / 64] |= (uint64_t)1 << bit % 64;
}

// The landmarks' bits start at a whole word, after those of the signs.
static uint32_t sign_words(const Behavior *behavior) {
    return (behavior->playbook->sign_count + 63) / 64;
}
static uint64_t *landmarks_of(const Behavior *behavior, uint32_t row) {
    return memory_of(behavior, row) + sign_words(behavior);
}

void exploring_forget(const Behavior *behavior, uint32_t row) {
    memset(memory_of(behavior, row), 0, behavior->playbook->memory_words * sizeof(uint64_t));
}

void exploring_look(Behavior *behavior, uint32_t row, const Gaze *gaze) {
    const Roadmap *map = trail_roadmap(behavior, row);
    if (!map) return;
    uint64_t *seen = landmarks_of(behavior, row);
    Gaze marking = *gaze;
    marking.range_m *= MARKING_RANGE;
    uint32_t place;
    for (NearPlaces near = roadmap_near(map, gaze->from_m, marking.range_m);
         near_places_next(&near, &place);) {
        if (place >= map->landmark_end || remembers(seen, place) ||
            !gaze_sees(&marking, map->places.items[place]))
            continue;
        remember(seen, place);
        finder_of(behavior, row)->new_ground_tick = behavior->tick;
    }
}

bool exploring_has_read(const Behavior *behavior, uint32_t row, uint32_t sign) {
    return remembers(memory_of(behavior, row), sign);
}

float exploring_seen_share(Behavior *behavior, uint32_t row) {
    const Roadmap *map = trail_roadmap(behavior, row);
    uint32_t seen = 0;
    for (uint32_t place = 0; map && place < map->landmark_end; place++)
        seen += remembers(landmarks_of(behavior, row), place);
    return seen > 0 ? (float)seen / (float)map->landmark_end : 0;
}

static bool seeks_way_out(const Behavior *behavior, uint32_t row) {
    return is_last_stop(behavior, itinerary_of(behavior, row));
}

static bool concerns(const Behavior *behavior, uint32_t row, const SignDef *sign) {
    return sign->says.area == NO_AREA ? seeks_way_out(behavior, row)
                                      : finder_seeks(behavior, row, sign->says.area);
}

const SignDef *exploring_read_sign(Behavior *behavior, uint32_t row, const Gaze *gaze) {
    const Playbook *playbook = behavior->playbook;
    const SignDef *nearest = NULL;
    float nearest_m = INFINITY;
    for (uint32_t i = 0; i < playbook->sign_count; i++) {
        const SignDef *sign = &playbook->signs[i];
        Vec2 at_m = building_to_chart(behavior->walls->building, sign->level, sign->at_m),
             to_reader_m = vec2_sub(gaze->from_m, at_m);
        if (!gaze_covers(gaze, at_m) || remembers(memory_of(behavior, row), i) ||
            vec2_length(to_reader_m) >= nearest_m || vec2_dot(to_reader_m, sign->facing) < 0 ||
            !concerns(behavior, row, sign) || !gaze_sees(gaze, at_m))
            continue;
        nearest = sign;
        nearest_m = vec2_length(to_reader_m);
    }
    if (nearest) remember(memory_of(behavior, row), (uint32_t)(nearest - playbook->signs));
    return nearest;
}

typedef struct {
    const Roadmap *map;
    const uint64_t *seen;
    uint64_t whims;
    bool is_lured;
    const Building *building;
    Vec2 final_m;  // in the plan
    float final_distance_m;
    float off_street_m;  // how far the agent is above or below it; below zero if that is no matter
} Curiosity;

static float off_street_m(const BuildingDef *def, uint32_t surface) {
    if (surface < def->level_count) return fabsf(def->levels[surface].elevation_m);
    const FlightDef *flight = &def->flights[surface - def->level_count];
    return (fabsf(def->levels[flight->from].elevation_m) +
            fabsf(def->levels[flight->to].elevation_m)) /
           2;
}

static float cost_of_height(const Curiosity *it, uint32_t place) {
    const Building *building = it->building;
    if (place < it->map->portal_count && remembers(it->seen, place ^ 1)) {
        const Portal *back = &building->portals[place];
        float off_m = off_street_m(building->def, back->chart);
        if (off_m < off_street_m(building->def, back->to_chart) && off_m < it->off_street_m)
            return 0;
    }
    float off_m =
        off_street_m(building->def, building_chart_at(building, it->map->places.items[place]));
    return off_m > it->off_street_m ? 3 * STREET_LURE_M : STREET_LURE_M;
}

static float cost_of_landmark(const void *context, uint32_t place) {
    const Curiosity *it = context;
    if (place >= it->map->landmark_end || remembers(it->seen, place)) return INFINITY;
    Random random = {it->whims + place * 0xd1342543de82ef95};
    float cost_m = WHIM_M * random_unit(&random);
    if (it->off_street_m >= 0) cost_m += cost_of_height(it, place);
    if (!it->is_lured) return cost_m;
    Vec2 in_plan = plan_point_at(it->building, it->map->places.items[place]).at_m;
    return cost_m + LURE * (vec2_distance(in_plan, it->final_m) - it->final_distance_m);
}

static bool plan(Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const Building *building = behavior->walls->building;
    const Finder *finder = finder_of(behavior, row);
    Curiosity curiosity = {
        .map = trail_roadmap(behavior, row),
        .seen = landmarks_of(behavior, row),
        .whims = leg_random(behavior, itinerary_of(behavior, row), RANDOM_WHIM).counter,
        .is_lured = finder->final.surface == agents->chart[row],
        .building = building,
        .final_m = finder->final.at_m,
        .off_street_m = -1};
    if (building->portal_count > 0 && seeks_way_out(behavior, row))
        curiosity.off_street_m = off_street_m(building->def, agents->chart[row]);
    curiosity.final_distance_m =
        vec2_distance(building_to_plan(building, agents->chart[row], agent_position(agents, row)),
                      curiosity.final_m);
    RoadmapQuery query = {.facing = vec2_from_angle(agents->heading_rad[row]),
                          .end_cost_m = cost_of_landmark,
                          .context = &curiosity,
                          .discount = curiosity.is_lured ? LURE : 0};
    return curiosity.map && trail_plan(behavior, row, query);
}

bool exploring_go_on(Behavior *behavior, uint32_t row) {
    Finder *finder = finder_of(behavior, row);
    uint64_t *seen = landmarks_of(behavior, row);
    bool is_spent = finder->trail.count == 0 ||
                    (remembers(seen, finder->trail.end) &&
                     (float)(behavior->tick - finder->plan_tick) * behavior->dt_s >= PLAN_EVERY_S);
    if (!is_spent && trail_follow(behavior, row)) return true;
    if (!plan(behavior, row)) return false;
    // It may be standing on the landmark, or have no way to set out for it.
    if (!trail_follow(behavior, row)) remember(seen, finder->trail.end);
    return true;
}

void exploring_compare_notes(const Behavior *behavior, uint32_t row, uint32_t other) {
    const Agents *agents = &behavior->crowd->agents;
    if (agents->travel[row].phase != PHASE_SEEKING ||
        agents->travel[other].phase != PHASE_SEEKING || !finder_of(behavior, row)->is_stranger ||
        !finder_of(behavior, other)->is_stranger ||
        role_of(behavior, row)->router != role_of(behavior, other)->router)
        return;
    // Where the other has looked in vain is of use only if it would have stopped at all that I
    // seek.
    for (int turn = 0; turn < 2; turn++) {
        const StopDef *stop = stop_of(behavior, itinerary_of(behavior, row))->def;
        Span sought = finder_sought(behavior, row);
        bool is_of_use = finder_of(behavior, row)->rounds == 0;
        for (uint32_t i = sought.first; i < sought.first + sought.count; i++)
            is_of_use &= finder_seeks(behavior, other, stop->options[i].target);
        for (uint32_t i = sign_words(behavior); is_of_use && i < behavior->playbook->memory_words;
             i++)
            memory_of(behavior, row)[i] |= memory_of(behavior, other)[i];
        SWAP(uint32_t, row, other);
    }
}
