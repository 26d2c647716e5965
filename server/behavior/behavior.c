#include "behavior/behavior.h"

#include "behavior/choice.h"
#include "behavior/groups.h"
#include "behavior/itinerary.h"
#include "behavior/own_goal.h"
#include "behavior/peril.h"
#include "behavior/queues.h"
#include "behavior/script.h"
#include "behavior/talk/gait.h"
#include "behavior/wayfinding/beliefs.h"

void behavior_scratch_free(BehaviorScratch *scratch) {
    free(scratch->queues.items);
    free(scratch->members.items);
    free(scratch->groups.items);
    free(scratch->next_mate.items);
    free(scratch->talker_rows.items);
    free(scratch->avatar_rows.items);
    own_goals_free(scratch);
    beliefs_free_views(scratch);
    roadmap_scratch_free(&scratch->roadmap);
}

void behavior_prepare(Behavior *behavior) {
    if (behavior->playbook->queue_count > 0) queues_move_up(behavior);
    if (behavior->playbook->watches_jams) choice_survey_jams(behavior);
    if (behavior->agenda->talkers.user_count > 0) talk_run(behavior);
}

static bool anybody_is_scripted(const Agenda *agenda) {
    return agenda->in_phase[PHASE_SCRIPTED] + agenda->in_phase[PHASE_STRAIGHT_ON] > 0;
}

void behavior_adjust(Behavior *behavior) {
    if (behavior->playbook->has_groups) groups_keep_together(behavior);
    if (behavior->agenda->talkers.user_count > 0) gaits_wish(behavior);
    peril_skirt_flames(behavior);
    if (anybody_is_scripted(behavior->agenda)) scripts_wish(behavior);
}

void behavior_conclude(Behavior *behavior, Pool *pool) {
    static const PoolTask sift[] = KERNEL_TABLE(behavior_sift);
    const Crowd *crowd = behavior->crowd;
    uint32_t count = crowd->agents.count, next_tick = (uint32_t)behavior->tick + 1;
    pool_run(pool, count, CROWD_GRAIN, sift[behavior->simd], behavior);
    for (uint32_t row = 0; behavior->has_news && (row = crowd_next_flagged(crowd, row)) < count;
         row++)
        itinerary_tell_news(behavior, row);
    for (uint32_t row = 0; (row = crowd_next_flagged(crowd, row)) < count; row++)
        if (crowd->agents.due_tick[row] == next_tick) itinerary_advance(behavior, row);
}

void behavior_emit(Behavior *behavior, uint32_t row, Event event) {
    const Agents *agents = &behavior->crowd->agents;
    event.agent = (AgentId){agents->id[row]};
    event.place_m = building_to_plan(behavior->walls->building, agents->chart[row],
                                     agent_position(agents, row));
    event.surface = agents->surface[row];
    if (!events_add(behavior->events, event)) behavior->out_of_memory = true;
}

Goal *behavior_goal(Behavior *behavior, Atlas *atlas, uint32_t row, uint32_t target) {
    uint32_t router = role_of(behavior, row)->router;
    Goal *goal = target == OWN_GOAL ? own_goal_of(behavior, behavior->crowd->agents.id[row], router,
                                                  atlas == behavior->open_atlas)
                                    : atlas_goal(atlas, router, target);
    if (!goal) behavior->out_of_memory = true;
    return goal;
}

float behavior_way_m(Behavior *behavior, Atlas *atlas, uint32_t row, uint32_t target) {
    Goal *goal = behavior_goal(behavior, atlas, row, target);
    if (!goal) return INFINITY;
    Vec2 at_m = agent_position(&behavior->crowd->agents, row);
    if (goal_contains(goal, at_m)) return 0;
    Route route;
    RouteResult result = route_plan(goal, at_m, &route);
    if (result == ROUTE_NO_MEMORY) behavior->out_of_memory = true;
    return result == ROUTE_FOUND ? route.remaining_m : INFINITY;
}
