#include "behavior/wayfinding/following.h"

#include "behavior/wayfinding/trail.h"

static const float LEADER_WITHIN_M = 10, PURPOSEFUL_MPS = 0.4f, ACROSS_DOT = -0.3f,
                   TURNED_BACK_MPS = 0.5f;
static const float OLD_GROUND_S = 12, ON_ITS_OWN_S = 4;
static const float BEHIND_M = 1, LOST_AT_M = 0.7f, GROUP_WITHIN_M = 25;

// One that was only lost from sight may be followed again.
#define LOST_LEADER UINT32_MAX

static float since_s(const Behavior *behavior, uint64_t tick) {
    return (float)(behavior->tick - tick) * behavior->dt_s;
}

static bool is_following(const Behavior *behavior, uint32_t row) {
    return behavior->crowd->agents.travel[row].phase == PHASE_SEEKING &&
           finder_of(behavior, row)->mode == SEEK_FOLLOWING;
}

// It walks away, or across; one who comes towards the agent is going where the agent has been.
static bool seems_to_know(const Behavior *behavior, uint32_t other, Vec2 from_m) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 velocity_mps = agent_velocity(agents, other),
         away = vec2_unit(vec2_sub(agent_position(agents, other), from_m));
    return vec2_length(velocity_mps) > PURPOSEFUL_MPS &&
           vec2_dot(vec2_unit(velocity_mps), away) > ACROSS_DOT && can_talk(behavior, other) &&
           !is_following(behavior, other) &&
           (agents->talker[other] == 0 || voice_of(behavior, other)->gait != GAIT_APPROACH);
}

static bool has_proved_lost(const Behavior *behavior, uint32_t row, uint32_t other) {
    const Agents *agents = &behavior->crowd->agents;
    return agents->travel[other].phase == PHASE_SEEKING &&
           talk_has_met(behavior, row, agents->id[other]);
}

bool following_start(Behavior *behavior, uint32_t row, const Gaze *gaze) {
    const Agents *agents = &behavior->crowd->agents;
    Finder *finder = finder_of(behavior, row);
    bool is_fresh = finder->leader.id == 0 || (since_s(behavior, finder->mode_tick) >
                                                   ON_ITS_OWN_S * (float)finder->vain_leaders &&
                                               finder->new_ground_tick > finder->mode_tick);
    if (!is_fresh) return false;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    uint32_t best = NO_ROW, other;
    float best_m = INFINITY;
    for (Nearby near = perception_nearby(behavior, row, minf(LEADER_WITHIN_M, gaze->range_m));
         nearby_next(&near, &other);) {
        Vec2 at_m = agent_position(agents, other);
        float away_m = vec2_distance(at_m, gaze->from_m);
        if (away_m >= best_m || agents->id[other] == finder->leader.id ||
            has_proved_lost(behavior, row, other) ||
            agents->id[other] - itinerary->group < itinerary->group_size ||
            !gaze_covers(gaze, at_m) || !seems_to_know(behavior, other, gaze->from_m) ||
            !trail_is_open(behavior, row, at_m))
            continue;
        best = other;
        best_m = away_m;
    }
    if (best == NO_ROW) return false;
    finder->leader = partner_at(behavior, best);
    finder->near_m = agent_position(agents, best);
    finder->new_ground_tick = behavior->tick;
    trail_aim(behavior, row, finder->near_m, 0);
    return true;
}

// To the leader while it is in sight, and then to where it was last seen.
static bool walk_after(Behavior *behavior, uint32_t row, uint32_t leader) {
    const Agents *agents = &behavior->crowd->agents;
    Finder *finder = finder_of(behavior, row);
    Vec2 at_m = agent_position(agents, row);
    bool is_in_sight = leader != NO_ROW && agents->chart[leader] == agents->chart[row] &&
                       trail_is_open(behavior, row, agent_position(agents, leader));
    if (is_in_sight) finder->near_m = agent_position(agents, leader);
    float away_m = vec2_distance(at_m, finder->near_m);
    if (!is_in_sight &&
        (away_m < LOST_AT_M ||
         walls_in_way(behavior->walls, (Segment){at_m, finder->near_m}, 0) != NO_WALL))
        return false;
    bool is_beside =
        is_in_sight && away_m < BEHIND_M && agents->activity[leader] == ACTIVITY_STANDING;
    trail_aim(behavior, row, is_beside ? at_m : finder->near_m, 0);
    return true;
}

// A leader who turns back, or turns out to be lost or to be following too, is no leader.
static bool disappoints(const Behavior *behavior, uint32_t row, uint32_t leader) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 to_me = vec2_unit(vec2_sub(agent_position(agents, row), agent_position(agents, leader)));
    return (vec2_dot(agent_velocity(agents, leader), to_me) > TURNED_BACK_MPS &&
            trail_is_open(behavior, row, agent_position(agents, leader))) ||
           has_proved_lost(behavior, row, leader) || is_following(behavior, leader);
}

bool following_go_on(Behavior *behavior, uint32_t row) {
    Finder *finder = finder_of(behavior, row);
    uint32_t leader = partner_row(behavior, finder->leader);
    bool is_vain = since_s(behavior, finder->new_ground_tick) > OLD_GROUND_S ||
                   (leader != NO_ROW && disappoints(behavior, row, leader));
    finder->vain_leaders += is_vain && finder->vain_leaders < MOST_LETDOWNS;
    if (is_vain) return false;
    if (walk_after(behavior, row, leader)) return true;
    finder->leader.id = LOST_LEADER;
    return false;
}

bool following_keep_with_group(Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    Finder *finder = finder_of(behavior, row);
    uint32_t lead = partner_row(behavior, finder->group_lead);
    if (lead == NO_ROW || !phase_is_walking(agents->travel[lead].phase) ||
        itinerary_of(behavior, lead)->leg != itinerary_of(behavior, row)->leg)
        return false;
    Vec2 lead_m = agent_position(agents, lead);
    if (trail_is_open(behavior, row, lead_m)) {
        finder->trail.count = 0;
        return walk_after(behavior, row, lead);
    }
    // They call to each other round a corner or up the stairs.
    if (trail_plan_to(behavior, row, lead_m) < GROUP_WITHIN_M) return trail_follow(behavior, row);
    finder->trail.count = 0;
    return false;
}
