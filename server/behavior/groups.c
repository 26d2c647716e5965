#include "behavior/groups.h"

#include <string.h>

#include "behavior/choice.h"
#include "behavior/journey.h"
#include "behavior/standing.h"

// A member who is this far ahead of the last walks at its slowest. It never stops, for it might
// stand in the very door that the others have to pass.
static const float FARTHEST_AHEAD_M = 2.5f, SLOWEST_PACE = 0.15f, FASTEST_PACE = 1.12f;
static const float ABREAST_GAP_M = 0.25f, CLOSING_IN_PER_M = 0.6f, STEEPEST_CLOSING_IN = 0.5f;
static const float IN_FILE_HINDRANCE = 0.2f, FILE_SPACING_M = 0.6f, BEHIND_LEAD_M = 2.5f;
static const float CONFER_EVERY_S = 0.5f;

struct GroupTally {
    uint32_t group;     // zero for an unused entry
    uint32_t lead_row;  // of the member that has decided most; of equals, the first
    uint32_t rear_row;  // of the one that has farthest to go
    uint32_t walking;
    Vec2 sum_m;  // of the places in the plan of those walking
    uint64_t until_tick;
};

static uint32_t first_slot(const BehaviorScratch *scratch, uint32_t group) {
    return group * 0x9e3779b1U >> 8 & (scratch->groups.count - 1);
}

static GroupTally *tally_of(const BehaviorScratch *scratch, uint32_t group) {
    uint32_t last = scratch->groups.count - 1, i = first_slot(scratch, group);
    while (scratch->groups.items[i].group != 0 && scratch->groups.items[i].group != group)
        i = (i + 1) & last;
    return &scratch->groups.items[i];
}

// The others go on without one that is stuck, or has been sent on a journey of its own.
static bool takes_part(const Behavior *behavior, uint32_t row) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    return (phase_is_walking(travel->phase) || travel->phase == PHASE_WAITING ||
            travel->phase == PHASE_QUEUING) &&
           !travel->stuck && itinerary_of(behavior, row)->group_size > 1;
}

static Vec2 place_of(const Behavior *behavior, uint32_t row) {
    return agent_plan_point(&behavior->crowd->agents, row, behavior->walls->building).at_m;
}

// How far an agent is through its leg: seeking, outside its area, bound for an anchor, or for its
// spot.
static int stage_of(const Behavior *behavior, uint32_t row) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase == PHASE_SEEKING) return -1;
    return travel->phase == PHASE_WALKING && travel->target < behavior->playbook->area_count
               ? 0
               : travel->phase;
}

// How far one member is ahead of another, or else less than zero.
static float lead_m(const Behavior *behavior, uint32_t row, uint32_t other) {
    int32_t more = (int32_t)(itinerary_of(behavior, row)->leg - itinerary_of(behavior, other)->leg);
    if (more == 0) more = stage_of(behavior, row) - stage_of(behavior, other);
    float apart_m = vec2_distance(place_of(behavior, row), place_of(behavior, other));
    if (more != 0) return more > 0 ? apart_m : -apart_m;
    const Agents *agents = &behavior->crowd->agents;
    // Strangers walk behind the first of them.
    if (agents->travel[row].phase == PHASE_SEEKING)
        return maxf(apart_m - BEHIND_LEAD_M, 0) *
               (agents->id[row] < agents->id[other] ? 1.0f : -1.0f);
    const Body *body = behavior->crowd->body;
    return body[other].remaining_m - body[row].remaining_m;
}

// How much an agent has settled of its leg: nothing, its anchor, or its spot too.
static int decided(const Behavior *behavior, uint32_t row) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    if (stop_of(behavior, itinerary)->def->kind == STOP_QUEUE) return 0;
    bool has_anchor = behavior->crowd->agents.travel[row].target >= behavior->playbook->area_count;
    return has_anchor ? 1 + (int)itinerary->has_spot : 0;
}

static bool leads(const Behavior *behavior, uint32_t row, uint32_t other) {
    int32_t more = (int32_t)(itinerary_of(behavior, row)->leg - itinerary_of(behavior, other)->leg);
    if (more == 0) more = decided(behavior, row) - decided(behavior, other);
    return more != 0 ? more > 0
                     : behavior->crowd->agents.id[row] < behavior->crowd->agents.id[other];
}

static void tally_add(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    GroupTally *tally = tally_of(behavior->scratch, itinerary->group);
    if (tally->group == 0) *tally = (GroupTally){itinerary->group, row, row, .walking = 0};
    uint32_t *next_mate = behavior->scratch->next_mate.items;
    next_mate[row] = next_mate[tally->lead_row];
    next_mate[tally->lead_row] = row;
    if (leads(behavior, row, tally->lead_row)) tally->lead_row = row;
    if (lead_m(behavior, tally->rear_row, row) > 0) tally->rear_row = row;
    if (phase_is_walking(agents->travel[row].phase)) {
        tally->walking++;
        tally->sum_m = vec2_add(tally->sum_m, place_of(behavior, row));
    } else if (agents->travel[row].phase == PHASE_WAITING) {
        tally->until_tick = MAX(tally->until_tick, itinerary->until_tick);
    }
}

static bool on_same_leg(const Behavior *behavior, uint32_t row, uint32_t other) {
    const Itinerary *a = itinerary_of(behavior, row), *b = itinerary_of(behavior, other);
    return a->journey == b->journey && a->stop == b->stop && a->leg == b->leg;
}

// A door may have come between them, and finding that out takes time.
static bool can_follow(Behavior *behavior, uint32_t row, uint32_t target) {
    uint64_t period = (uint64_t)maxf(CONFER_EVERY_S / behavior->dt_s, 1);
    return behavior->walls->shut_count == 0 ||
           (behavior->tick % period == 0 &&
            !isinf(behavior_way_m(behavior, behavior_atlas(behavior, row), row, target)));
}

static void follow_lead(Behavior *behavior, uint32_t row, uint32_t lead_row) {
    const Travel *travel = behavior->crowd->agents.travel;
    Itinerary *itinerary = itinerary_of(behavior, row);
    const Itinerary *lead = itinerary_of(behavior, lead_row);
    if (!on_same_leg(behavior, row, lead_row)) return;
    itinerary->wander_until_tick = lead->wander_until_tick;
    if (travel[row].phase != PHASE_WALKING) return;
    if (itinerary->option != lead->option) {
        const StopDef *stop = stop_of(behavior, itinerary)->def;
        if (choice_is_open(behavior, row) &&
            can_follow(behavior, row, choice_target(behavior, stop, lead->option)))
            choice_switch(behavior, row, lead->option);
    } else if (decided(behavior, row) == 0) {
        return;
    } else if (travel[row].target == travel[lead_row].target) {
        itinerary->has_spot = lead->has_spot;
        itinerary->spot_m = lead->spot_m;
    } else if (can_follow(behavior, row, travel[lead_row].target)) {
        journey_head_for(behavior, row, travel[lead_row].target);
    }
}

static void wait_for_all(const Behavior *behavior, uint32_t row, const GroupTally *tally) {
    if (!on_same_leg(behavior, row, tally->rear_row)) return;
    bool all_here = behavior->crowd->agents.travel[tally->rear_row].phase == PHASE_WAITING;
    Itinerary *itinerary = itinerary_of(behavior, row);
    itinerary->until_tick = MAX(tally->until_tick, all_here ? 0 : behavior->tick + 1);
    if (itinerary->has_spot)
        standing_face(behavior, row,
                      vec2_sub(itinerary->spot_m, agent_position(&behavior->crowd->agents, row)));
}

static float pace_of(const Behavior *behavior, uint32_t row, const GroupTally *tally) {
    if (itinerary_of(behavior, row)->journey != itinerary_of(behavior, tally->rear_row)->journey)
        return 1;
    const Agents *agents = &behavior->crowd->agents;
    Vec2 middle_m = vec2_scale(tally->sum_m, 1 / (float)tally->walking);
    if (row == tally->rear_row) {
        Vec2 way = vec2_unit(vec2_sub(agent_aim(agents, row), agent_position(agents, row)));
        float behind_m = vec2_dot(vec2_sub(middle_m, place_of(behavior, row)), way);
        return clampf(1 + behind_m, 1, FASTEST_PACE);
    }
    // Where they are hindered they walk in file, and the first does not hold up all behind it.
    float in_file =
        clampf((agents->hindrance[tally->rear_row] - IN_FILE_HINDRANCE) / IN_FILE_HINDRANCE, 0, 1);
    float file_m = (float)tally->walking * in_file * FILE_SPACING_M;
    float ahead_m = maxf(lead_m(behavior, row, tally->rear_row) - file_m, 0) / FARTHEST_AHEAD_M;
    return maxf(1 - ahead_m * (ahead_m + 1) / 2, SLOWEST_PACE);
}

// Turns a wish towards the middle of the group, if the member is farther out than abreast. The last
// of them draws out beside the others, where there is room.
static Vec2 close_in(const Behavior *behavior, uint32_t row, const GroupTally *tally,
                     Vec2 wish_mps) {
    const Agents *agents = &behavior->crowd->agents;
    if (agents->travel[row].phase != PHASE_WALKING || !on_same_leg(behavior, row, tally->lead_row))
        return wish_mps;
    Vec2 to_middle_m =
        vec2_sub(vec2_scale(tally->sum_m, 1 / (float)tally->walking), place_of(behavior, row));
    float left_m = vec2_cross(vec2_unit(wish_mps), to_middle_m);
    float abreast_m = (float)(tally->walking - 1) * (agents->radius_m[row] + ABREAST_GAP_M / 2);
    Vec2 at_m = agent_position(agents, row);
    float out_m = fabsf(left_m) - abreast_m,
          room_m = minf(3 * agents->radius_m[row], behavior->walls->reach_m);
    bool turns = out_m > 0
                     ? walls_in_way(behavior->walls, (Segment){at_m, vec2_add(at_m, to_middle_m)},
                                    0) == NO_WALL
                     : row == tally->rear_row &&
                           vec2_dot(vec2_unit(wish_mps), to_middle_m) > ABREAST_GAP_M / 2 &&
                           walls_clearance(behavior->walls, at_m, room_m) >= room_m;
    if (!turns) return wish_mps;
    float slope =
        minf(out_m * CLOSING_IN_PER_M, STEEPEST_CLOSING_IN) * (1 - agents->hindrance[row]);
    return vec2_rotate(wish_mps, vec2_unit(vec2(1, left_m > 0 ? slope : -slope)));
}

static void keep_with_group(Behavior *behavior, uint32_t row) {
    Crowd *crowd = behavior->crowd;
    const GroupTally *tally = tally_of(behavior->scratch, itinerary_of(behavior, row)->group);
    follow_lead(behavior, row, tally->lead_row);
    Phase phase = crowd->agents.travel[row].phase;
    if (phase == PHASE_WAITING) wait_for_all(behavior, row, tally);
    if (!phase_is_walking(phase)) return;
    Vec2 wish_mps = crowd_wish(crowd, row);
    wish_mps = vec2_scale(close_in(behavior, row, tally, wish_mps), pace_of(behavior, row, tally));
    crowd_set_wish(crowd, row, wish_mps);
}

// Rows are in the order of places, and itineraries and tallies are not. So in a large crowd each
// would be waited for, unless it were asked for some rows ahead.
static inline __attribute__((always_inline)) void fetch_ahead(const Behavior *behavior,
                                                              uint32_t row) {
    enum { ROWS = 8 };
    if (row + 2 * ROWS >= behavior->crowd->agents.count) return;
    PREFETCH(&itinerary_of(behavior, row + 2 * ROWS)->journey);
    PREFETCH(&itinerary_of(behavior, row + 2 * ROWS)->group_size);
    PREFETCH(&behavior->crowd->body[row + ROWS]);
    if (takes_part(behavior, row + ROWS))
        PREFETCH(&behavior->scratch->groups.items[first_slot(
            behavior->scratch, itinerary_of(behavior, row + ROWS)->group)]);
}

void groups_keep_together(Behavior *behavior) {
    BehaviorScratch *scratch = behavior->scratch;
    uint32_t count = behavior->crowd->agents.count, size = 2;
    while (size <= count + count / 2) size *= 2;
    if (!ARRAY_RESERVE_SCATTERED(&scratch->groups, size) ||
        !ARRAY_RESERVE(&scratch->next_mate, count)) {
        behavior->out_of_memory = true;
        return;
    }
    scratch->groups.count = size;
    memset(scratch->groups.items, 0, size * sizeof(GroupTally));
    for (uint32_t row = 0; row < count; row++) {
        fetch_ahead(behavior, row);
        scratch->next_mate.items[row] = row;
        if (takes_part(behavior, row)) tally_add(behavior, row);
    }
    for (uint32_t row = 0; row < count; row++) {
        fetch_ahead(behavior, row);
        if (takes_part(behavior, row)) keep_with_group(behavior, row);
    }
}
