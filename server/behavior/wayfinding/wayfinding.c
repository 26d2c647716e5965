#include "behavior/wayfinding/wayfinding.h"

#include "behavior/itinerary.h"
#include "behavior/talk/directions.h"
#include "behavior/wayfinding/advice.h"
#include "behavior/wayfinding/beliefs.h"
#include "behavior/wayfinding/exploring.h"
#include "behavior/wayfinding/following.h"
#include "behavior/wayfinding/trail.h"

static const float THINK_EVERY_S = 0.2f;
static const float REST_AFTER_ROUND_S = 45;

// A way that has grown by more than this is another way.
static const float SAME_WAY_M = 0.8f;

// It looks about before it first asks or follows anybody.
static const float FIRST_LOOK_S = 0.8f;

// A long edge of an area is looked for at points this far apart.
static const float GLIMPSE_M = 1.5f;

void wayfinding_welcome(Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const MannerDef *manner = role_of(behavior, row)->manner;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    Finder *finder = finder_of(behavior, row);
    Random random = random_stream(behavior->seed, RANDOM_KNOWS, itinerary->group, 0);
    finder->is_stranger = random_unit(&random) >= manner->knows;
    if (!manner->knows_doors) beliefs_start(behavior, row, finder->is_stranger);
    voice_of(behavior, row)->minds_way = finder->is_stranger || finder->belief != 0;
    // The members of a group enter one after the other.
    uint32_t lead_row = row - (agents->id[row] - itinerary->group);
    if (lead_row != row) finder->group_lead = partner_at(behavior, lead_row);
}

static bool sees_area(Behavior *behavior, uint32_t row, uint32_t area, const Gaze *gaze) {
    const Goal *goal = behavior_goal(behavior, behavior->open_atlas, row, area);
    if (!goal || box_distance(goal->region->box, gaze->from_m) > gaze->range_m) return false;
    if (goal_contains(goal, gaze->from_m)) return true;
    for (const Segment *gate = goal->gates.items; gate < goal->gates.items + goal->gates.count;
         gate++) {
        if (gaze_sees(gaze, segment_nearest(*gate, gaze->from_m))) return true;
        int parts = 2 * (int)(segment_length(*gate) / (2 * GLIMPSE_M)) + 2;
        for (int i = 0; i <= parts; i++)
            if (gaze_sees(gaze,
                          vec2_add_scaled(gate->a, segment_span(*gate), (float)i / (float)parts)))
                return true;
    }
    return false;
}

// What the first of its group knows, it knows too while they are together.
static bool is_told_by_lead(const Behavior *behavior, uint32_t row, uint32_t area) {
    uint32_t lead = partner_row(behavior, finder_of(behavior, row)->group_lead);
    return lead != NO_ROW && finder_knows(behavior, lead, area) &&
           perception_hears(behavior, row, lead);
}

// Sets out for the nearest of the areas that it seeks and sees or, without a gaze, remembers.
static bool take_nearest(Behavior *behavior, uint32_t row, const Gaze *gaze) {
    const StopDef *stop = stop_of(behavior, itinerary_of(behavior, row))->def;
    Span sought = finder_sought(behavior, row);
    uint32_t best = 0;
    float best_m = INFINITY;
    for (uint32_t option = sought.first; option < sought.first + sought.count; option++) {
        uint32_t area = stop->options[option].target;
        if (area == finder_of(behavior, row)->shunned) continue;
        bool is_known =
            gaze ? sees_area(behavior, row, area, gaze) || is_told_by_lead(behavior, row, area)
                 : finder_knows(behavior, row, area);
        if (!is_known) continue;
        float way_m = behavior_way_m(behavior, behavior_atlas(behavior, row), row, area);
        if (way_m < best_m) best = option;
        best_m = minf(best_m, way_m);
    }
    if (isinf(best_m)) return false;
    finder_learn_of(behavior, row, stop->options[best].target);
    itinerary_take_option(behavior, row, best);
    return true;
}

bool wayfinding_begin(Behavior *behavior, uint32_t row) {
    if (!finder_is_stranger(behavior, row)) return false;
    Finder *finder = finder_of(behavior, row);
    finder->shunned = NO_AREA;
    if (take_nearest(behavior, row, NULL)) return true;
    finder->rounds = finder->vain_questions = finder->vain_leaders = 0;
    finder->final.surface = NO_SURFACE;
    finder->new_ground_tick = behavior->tick;
    exploring_forget(behavior, row);
    finder_start(behavior, row, SEEK_EXPLORING);
    return true;
}

// True of a stranger that has found the area of its stop, and is on its way there.
static bool has_found_area(const Behavior *behavior, uint32_t row) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    return finder_of(behavior, row)->is_stranger && travel->phase == PHASE_WALKING &&
           travel->target < behavior->playbook->area_count &&
           stop_of(behavior, itinerary_of(behavior, row))->def->kind == STOP_VISIT;
}

static void search_again(Behavior *behavior, uint32_t row) {
    // It may have seen the place, and must not count on that.
    exploring_forget(behavior, row);
    finder_start(behavior, row, SEEK_EXPLORING);
}

// One who is stuck before an area looks for another that would do, once for each stop.
static void give_up_area(Behavior *behavior, uint32_t row) {
    Travel *travel = &behavior->crowd->agents.travel[row];
    if (!has_found_area(behavior, row) || (travel->marks & MARK_GAVE_UP) ||
        stop_of(behavior, itinerary_of(behavior, row))->def->option_count == 1)
        return;
    travel->marks |= MARK_GAVE_UP;
    finder_of(behavior, row)->shunned = travel->target;
    if (!take_nearest(behavior, row, NULL)) search_again(behavior, row);
}

void wayfinding_note_doors(Behavior *behavior, uint32_t row) {
    Finder *finder = finder_of(behavior, row);
    const Travel *travel = &behavior->crowd->agents.travel[row];
    finder->trail.count = 0;
    if (finder->mode == SEEK_GIVEN_UP) finder->mode_tick = 0;
    if (!has_found_area(behavior, row)) return;
    // It knew one way there. If the door was on it, it does not know the way round.
    float way_m = behavior_way_m(behavior, behavior_atlas(behavior, row), row, travel->target);
    if (way_m < travel->remaining_m + SAME_WAY_M) return;
    for (int i = 0; i < AREAS_REMEMBERED; i++)
        if (finder->known[i] == travel->target) finder->known[i] = NO_AREA;
    search_again(behavior, row);
}

static void explore(Behavior *behavior, uint32_t row) {
    Finder *finder = finder_of(behavior, row);
    if (finder->mode == SEEK_GIVEN_UP && finder_mode_s(behavior, finder) > REST_AFTER_ROUND_S) {
        exploring_forget(behavior, row);
        finder_set_mode(behavior, finder, SEEK_EXPLORING);
    }
    if (finder->mode == SEEK_EXPLORING && exploring_go_on(behavior, row)) return;
    if (finder->mode != SEEK_GIVEN_UP) {
        finder_set_mode(behavior, finder, SEEK_GIVEN_UP);
        finder->rounds++;
        finder->shunned = NO_AREA;
        // Those that it found locked may have been opened since.
        if (finder->belief != 0) beliefs_start(behavior, row, true);
    }
    trail_aim(behavior, row, agent_position(&behavior->crowd->agents, row), 0);
}

static void seek(Behavior *behavior, uint32_t row, const Gaze *gaze) {
    Finder *finder = finder_of(behavior, row);
    const Voice *voice = voice_of(behavior, row);
    const MannerDef *manner = role_of(behavior, row)->manner;
    bool is_lost = finder->is_stranger && finder_sought(behavior, row).count > 0;
    if (is_lost) exploring_look(behavior, row, gaze);
    if (is_lost && take_nearest(behavior, row, gaze)) return;
    if (finder->mode == SEEK_ADVISED) {
        if (advice_go_on(behavior, row)) return;
        if (!is_lost) {
            itinerary_resume(behavior, row);
            return;
        }
        finder_set_mode(behavior, finder, SEEK_EXPLORING);
    }
    if (following_keep_with_group(behavior, row)) return;
    if (advice_read_sign(behavior, row, gaze) && advice_go_on(behavior, row)) return;

    bool has_looked =
        finder->mode != SEEK_EXPLORING || finder_mode_s(behavior, finder) > FIRST_LOOK_S;
    if (manner->asks && has_looked && voice->depth == 0 && talk_is_rested(behavior, voice))
        directions_ask(behavior, row, gaze);
    if (finder->mode == SEEK_FOLLOWING && !following_go_on(behavior, row))
        finder_set_mode(behavior, finder, SEEK_EXPLORING);
    else if (finder->mode == SEEK_EXPLORING && manner->follows && has_looked &&
             following_start(behavior, row, gaze))
        finder_set_mode(behavior, finder, SEEK_FOLLOWING);
    if (finder->mode != SEEK_FOLLOWING) explore(behavior, row);
}

void wayfinding_think(Behavior *behavior, uint32_t row) {
    Finder *finder = finder_of(behavior, row);
    if (behavior->tick < finder->due_tick || !can_talk(behavior, row)) return;
    finder->due_tick = behavior_tick_after(behavior, THINK_EVERY_S);
    if (behavior->crowd->agents.travel[row].stuck) give_up_area(behavior, row);
    voice_of(behavior, row)->minds_way = finder->belief != 0 || finder_is_seeking(behavior, row);
    Gaze gaze = perception_look_about(behavior, row);
    if (finder->belief != 0) beliefs_observe(behavior, row, &gaze);
    if (finder_is_seeking(behavior, row)) seek(behavior, row, &gaze);
}
