#include "behavior/talk/gait.h"

#include "behavior/journey.h"
#include "behavior/standing.h"
#include "behavior/talk/perception.h"

// People stand this far apart to talk, body to body, and walk this far apart.
static const float FACING_GAP_M = 0.7f, BESIDE_GAP_M = 0.25f;
static const float LOOK_EVERY_S = 0.25f;
static const float HURRY = 1.2f, SLOWEST_PACE = 0.6f, PACE_PER_M = 0.35f;
static const float CLOSING_IN_PER_M = 0.5f, STEEPEST_CLOSING_IN = 0.45f;

// A place is narrow if there are walls within this distance on two sides of it.
static const float NARROW_M = 1.1f, PASSAGE_M = 1.8f, CRUSH_M = 1.2f, ABOUT_M = 4;
enum { CRUSH_PEOPLE = 6 };

static bool is_on_the_move(const Behavior *behavior, uint32_t row) {
    return phase_is_walking(behavior->crowd->agents.travel[row].phase);
}

static bool stands(Gait gait) { return gait >= GAIT_FACE; }

void gait_set(Behavior *behavior, uint32_t row, Gait gait, uint32_t partner_talker) {
    Agents *agents = &behavior->crowd->agents;
    Voice *voice = voice_of(behavior, row);
    if (is_avatar(behavior, row)) return;
    if (voice->gait != GAIT_BESIDE) voice->keeping = vec2(1, 0);
    if (voice->partner != partner_talker || voice->gait != GAIT_FACING || gait != GAIT_FACE)
        voice->gait = (uint8_t)gait;
    voice->partner = partner_talker;
    if (!is_on_the_move(behavior, row) || stands(gait) == (agents->rank[row] == RANK_BYSTANDER))
        return;
    agents->rank[row] = stands(gait) ? RANK_BYSTANDER : RANK_TRAVELLER;
    // The time that it stands to talk counts neither for its being stuck nor against.
    Travel *travel = &agents->travel[row];
    uint32_t tick = (uint32_t)behavior->tick;
    if (!stands(gait))
        travel->progress_tick += MIN(tick - voice->stood_tick, tick - travel->progress_tick);
    voice->stood_tick = tick;
    agents->due_tick[row] = behavior->review_tick;
    if (!stands(gait)) return;
    agents->lead_m[row] = 0;
    agents->hold_up[row] = HOLD_UP_NONE;
    uint32_t other = behavior->scratch->talker_rows.items[partner_talker];
    Vec2 at_m = agent_position(agents, row),
         to_other_m = other == NO_ROW ? vec2(0, 0) : vec2_sub(agent_position(agents, other), at_m);
    float spare_m = vec2_length(to_other_m) - 2 * agents->radius_m[row] - FACING_GAP_M;
    bool meets_halfway = other != NO_ROW && is_on_the_move(behavior, other);
    agent_set_aim(agents, row,
                  vec2_add_scaled(at_m, vec2_unit(to_other_m),
                                  clampf(spare_m * (meets_halfway ? 0.5f : 1), 0,
                                         behavior->playbook->talk->hearing_m)));
    voice->gait = GAIT_FACE;
}

static bool is_narrow(const Behavior *behavior, Vec2 at_m) {
    static const Vec2 axes[] = {{1, 0}, {0, 1}, {0.7071f, 0.7071f}, {0.7071f, -0.7071f}};
    const Walls *walls = behavior->walls;
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        Segment one = {at_m, vec2_add_scaled(at_m, axes[i], NARROW_M)},
                other = {at_m, vec2_add_scaled(at_m, axes[i], -NARROW_M)};
        if (walls_in_way(walls, one, walls->body_m / 2) != NO_WALL &&
            walls_in_way(walls, other, walls->body_m / 2) != NO_WALL)
            return true;
    }
    return false;
}

static uint32_t count_about(const Behavior *behavior, uint32_t row, float within_m) {
    uint32_t other, count = 0;
    for (Nearby near = perception_nearby(behavior, row, within_m); nearby_next(&near, &other);)
        count++;
    return count;
}

static bool is_at_a_passage(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const Building *building = behavior->walls->building;
    const Chart *chart = &building->charts[agents->chart[row]];
    Vec2 at_m = agent_position(agents, row);
    bool is_near = building_is_flight(building, agents->surface[row]);
    for (uint32_t i = 0; !is_near && i < chart->portals.count; i++)
        is_near = segment_distance_sq(building->portals[chart->portals.items[i]].line, at_m) <
                  PASSAGE_M * PASSAGE_M;
    for (uint32_t i = 0; !is_near && i < building->def->door_count; i++)
        is_near = segment_distance_sq(building->doors[i], at_m) < PASSAGE_M * PASSAGE_M;
    return is_near;
}

bool gait_is_in_crush(const Behavior *behavior, uint32_t row) {
    return behavior->crowd->agents.hindrance[row] > HELD_UP_HINDRANCE ||
           count_about(behavior, row, CRUSH_M) >= CRUSH_PEOPLE;
}

bool gait_may_stand(const Behavior *behavior, uint32_t row, bool brief) {
    const Agents *agents = &behavior->crowd->agents;
    if (!is_on_the_move(behavior, row) || agents->rank[row] == RANK_BYSTANDER) return true;
    if (gait_is_in_crush(behavior, row)) return false;
    bool is_tight =
        is_at_a_passage(behavior, row) || is_narrow(behavior, agent_position(agents, row));
    return !is_tight || (brief && count_about(behavior, row, ABOUT_M) <= 1);
}

bool gait_can_approach(const Behavior *behavior, uint32_t row, uint32_t other) {
    const Agents *agents = &behavior->crowd->agents;
    Segment line = {agent_position(agents, row), agent_position(agents, other)};
    return walls_in_way(behavior->walls, line, agents->radius_m[row] / 2) == NO_WALL;
}

// Both take the slower one's speed, and each keeps to its own way but for closing in a little.
static Vec2 keep_beside(const Behavior *behavior, uint32_t row, uint32_t other) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 wish_mps = crowd_wish(behavior->crowd, row);
    float speed_mps = vec2_length(wish_mps);
    if (speed_mps == 0) return vec2(1, 0);
    Vec2 way = vec2_scale(wish_mps, 1 / speed_mps),
         offset_m = vec2_sub(agent_position(agents, other), agent_position(agents, row));
    float theirs_mps = is_avatar(behavior, other)
                           ? vec2_length(agent_velocity(agents, other))
                           : agents->speed_mps[other] * agents->ground_pace[other];
    float ease = maxf(1 - 2 * agents->hindrance[row], 0), left_m = vec2_cross(way, offset_m);
    float matched_mps = minf(speed_mps, theirs_mps) *
                        clampf(1 + PACE_PER_M * vec2_dot(way, offset_m), SLOWEST_PACE, HURRY);
    float out_m = fabsf(left_m) - agents->radius_m[row] - agents->radius_m[other] - BESIDE_GAP_M;
    float slope = minf(out_m * CLOSING_IN_PER_M, STEEPEST_CLOSING_IN) * (left_m > 0 ? ease : -ease);
    return vec2_scale(vec2_unit(vec2(1, slope)), 1 + (matched_mps / speed_mps - 1) * ease);
}

static void walk_beside(Behavior *behavior, uint32_t row, bool looks) {
    Voice *voice = voice_of(behavior, row);
    if (behavior->crowd->agents.rank[row] != RANK_TRAVELLER) return;
    uint32_t other = looks ? behavior->scratch->talker_rows.items[voice->partner] : NO_ROW;
    if (other != NO_ROW) voice->keeping = keep_beside(behavior, row, other);
    crowd_set_wish(behavior->crowd, row,
                   vec2_rotate(crowd_wish(behavior->crowd, row), voice->keeping));
}

static void approach_or_face(Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    Voice *voice = voice_of(behavior, row);
    uint32_t other = behavior->scratch->talker_rows.items[voice->partner];
    if (other == NO_ROW) return;
    Vec2 to_other_m = vec2_sub(agent_position(agents, other), agent_position(agents, row));
    if (voice->gait == GAIT_APPROACH) {
        if (agents->rank[row] == RANK_TRAVELLER)
            crowd_set_wish(behavior->crowd, row,
                           vec2_scale(vec2_unit(to_other_m),
                                      agents->speed_mps[row] * agents->ground_pace[row] * HURRY));
    } else if (standing_face(behavior, row, to_other_m) && agents->rank[other] == RANK_BYSTANDER &&
               agents->activity[other] == ACTIVITY_STANDING) {
        voice->gait = GAIT_FACING;  // but a person may walk round it, and it then goes on turning
    }
}

// The rows are sorted by gait a batch at a time, which spares the processor a guess for each.
void gaits_wish(Behavior *behavior) {
    enum { BATCH = 512 };
    const Voice *voices = talkers_of(behavior)->voices.items;
    const Agents *agents = &behavior->crowd->agents;
    bool looks = behavior->tick % (uint64_t)maxf(LOOK_EVERY_S / behavior->dt_s + 0.01f, 1) == 0;
    for (uint32_t first = 0; first < agents->count; first += BATCH) {
        uint32_t beside[BATCH], others[BATCH], beside_count = 0, other_count = 0;
        for (uint32_t row = first, end = MIN(first + BATCH, agents->count); row < end; row++) {
            Gait gait = voices[agents->talker[row]].gait;
            beside[beside_count] = others[other_count] = row;
            beside_count += gait == GAIT_BESIDE;
            other_count += (gait == GAIT_APPROACH) |
                           ((gait == GAIT_FACE) & (agents->activity[row] == ACTIVITY_STANDING));
        }
        for (uint32_t i = 0; i < beside_count; i++) walk_beside(behavior, beside[i], looks);
        for (uint32_t i = 0; i < other_count; i++) approach_or_face(behavior, others[i]);
    }
}
