#include "behavior/wayfinding/advice.h"

#include "behavior/itinerary.h"
#include "behavior/wayfinding/exploring.h"
#include "behavior/wayfinding/finder.h"
#include "behavior/wayfinding/trail.h"

static const float THERE_M = 0.8f, BEYOND_DOOR_M = 0.9f, ON_AND_ON_M = 30;

// One that is this near, and has got no nearer for this long, takes it as done.
static const float GIVE_UP_WITHIN_M = 15, GIVE_UP_AFTER_S = 15;

// Those who walk, and those who wait to set off, can be sent somewhere.
static bool can_be_sent(Behavior *behavior, uint32_t row) {
    Phase phase = behavior->crowd->agents.travel[row].phase;
    if (phase == PHASE_REACTING || (behavior->crowd->agents.travel[row].marks & MARK_ALARMED))
        itinerary_set_off(behavior, row);
    return phase_is_walking(behavior->crowd->agents.travel[row].phase);
}

static void go_to(Behavior *behavior, uint32_t row, Vec2 near_m, PlanPoint final) {
    Finder *finder = finder_of(behavior, row);
    if (isinf(trail_plan_to(behavior, row, near_m)) && !trail_is_open(behavior, row, near_m))
        return;
    finder->near_m = near_m;
    finder->final = final;
    finder->rounds = 0;
    finder_start(behavior, row, SEEK_ADVISED);
}

// To go through something is to get to whichever of its sides is the farther.
static Vec2 farther_of(Behavior *behavior, uint32_t row, Vec2 one_m, Vec2 other_m) {
    return trail_plan_to(behavior, row, one_m) > trail_plan_to(behavior, row, other_m) ? one_m
                                                                                       : other_m;
}

static Vec2 beyond_passage(Behavior *behavior, uint32_t row, const Content *advice) {
    const Building *building = behavior->walls->building;
    float radius_m = behavior->crowd->agents.radius_m[row];
    Vec2 sides_m[2];
    for (uint32_t side = 0; side < 2; side++) {
        Segment out;
        if (advice->door != NO_DOOR) {
            Segment across = building->doors[advice->door];
            Vec2 normal = vec2_scale(vec2_left(segment_direction(across)),
                                     side ? BEYOND_DOOR_M : -BEYOND_DOOR_M);
            out = (Segment){segment_middle(across), vec2_add(segment_middle(across), normal)};
        } else {
            const Portal *into = &building->portals[4 * advice->flight + 3 * side];
            out = (Segment){portal_place(into, vec2(-0.05f, 0)),
                            portal_place(into, vec2(-BEYOND_DOOR_M, 0))};
        }
        sides_m[side] = walls_have_room(behavior->walls, out.b, radius_m)
                            ? out.b
                            : vec2_add_scaled(out.a, segment_span(out), 0.2f);
    }
    return farther_of(behavior, row, sides_m[0], sides_m[1]);
}

// Without a final place, the way is taken to go on as it began.
static void act_on(Behavior *behavior, uint32_t row, const Content *advice, Vec2 pointed_from_m) {
    const Building *building = behavior->walls->building;
    bool is_passage = advice->door != NO_DOOR || advice->flight != NO_FLIGHT;
    uint32_t chart =
        is_passage ? 0 : building_chart_of(building, advice->near.surface, advice->near.at_m);
    Vec2 near_m = is_passage ? beyond_passage(behavior, row, advice)
                             : building_to_chart(building, chart, advice->near.at_m);
    near_m = walls_push_out(behavior->walls, near_m, near_m, behavior->crowd->agents.radius_m[row]);
    PlanPoint final = advice->final;
    if (final.surface == NO_SURFACE &&
        building_chart_at(building, near_m) == building_chart_at(building, pointed_from_m)) {
        final = plan_point_at(building, near_m);
        final.at_m =
            vec2_add_scaled(final.at_m, vec2_unit(vec2_sub(near_m, pointed_from_m)), ON_AND_ON_M);
    }
    go_to(behavior, row, near_m, final);
}

void advice_take(Behavior *behavior, uint32_t row, const Content *advice) {
    if (!can_be_sent(behavior, row)) return;
    talk_enlist(behavior, row);
    act_on(behavior, row, advice, agent_position(&behavior->crowd->agents, row));
}

void advice_hear_of(Behavior *behavior, uint32_t row, uint32_t area, bool is_order) {
    const Role *role = role_of(behavior, row);
    if (itinerary_of(behavior, row)->journey == NO_JOURNEY && role->alarm_journey == NO_JOURNEY)
        return;
    if (!finder_has_way_to(behavior, row, area)) return;
    talk_enlist(behavior, row);
    if (!is_order && area == finder_of(behavior, row)->shunned) return;
    finder_learn_of(behavior, row, area);
    uint32_t option;
    if (can_be_sent(behavior, row)) {
        const StopDef *stop = stop_of(behavior, itinerary_of(behavior, row))->def;
        Span options = {0, stop->kind == STOP_VISIT ? stop->option_count : 0};
        if (finder_find_option(behavior, row, options, area, &option)) {
            itinerary_take_option(behavior, row, option);
            return;
        }
    }
    if (is_order) {
        itinerary_send(
            behavior, row,
            playbook_journey_to(behavior->playbook, area, !behavior->playbook->is_exit[area]));
        return;
    }
    const Goal *goal = behavior_goal(behavior, behavior->open_atlas, row, area);
    if (goal && goal->gates.count > 0 && finder_is_seeking(behavior, row))
        go_to(behavior, row, segment_middle(goal->gates.items[0]),
              (PlanPoint){.surface = NO_SURFACE});
}

bool advice_read_sign(Behavior *behavior, uint32_t row, const Gaze *gaze) {
    const SignDef *sign = role_of(behavior, row)->manner->reads_signs
                              ? exploring_read_sign(behavior, row, gaze)
                              : NULL;
    if (!sign) return false;
    const Building *building = behavior->walls->building;
    Vec2 sign_m = building_to_chart(building, sign->level, sign->at_m);
    Content advice = sign->says;
    // One who is beyond the place that it points to does not go back there.
    if (advice.near.surface == sign->level) {
        Vec2 along = vec2_unit(vec2_sub(advice.near.at_m, sign->at_m)),
             in_plan = building_to_plan(building, sign->level, gaze->from_m);
        if (vec2_dot(vec2_sub(in_plan, advice.near.at_m), along) > 0) {
            finder_of(behavior, row)->final =
                (PlanPoint){sign->level, vec2_add_scaled(in_plan, along, ON_AND_ON_M)};
            return false;
        }
    }
    act_on(behavior, row, &advice, sign_m);
    return finder_of(behavior, row)->mode == SEEK_ADVISED;
}

bool advice_go_on(Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const Finder *finder = finder_of(behavior, row);
    Segment rest = {agent_position(agents, row), finder->near_m};
    float away_m = segment_length(rest),
          stalled_s = minf(travel_stalled_s(behavior, &agents->travel[row]),
                           finder_mode_s(behavior, finder));
    bool is_open =
        away_m < behavior->playbook->talk->sight_m && trail_is_open(behavior, row, rest.b);
    if (is_open &&
        (away_m < THERE_M || (away_m < 3 * THERE_M && agents->hindrance[row] > HELD_UP_HINDRANCE)))
        return false;
    if (stalled_s > GIVE_UP_AFTER_S && away_m < GIVE_UP_WITHIN_M) return false;
    if (!is_open && (trail_follow(behavior, row) ||
                     (!isinf(trail_plan_to(behavior, row, rest.b)) && trail_follow(behavior, row))))
        return true;
    if (away_m < THERE_M || walls_in_way(behavior_atlas(behavior, row)->walls, rest, 0) != NO_WALL)
        return false;
    trail_aim(behavior, row, rest.b, 0);
    return true;
}
