#include "behavior/itinerary.h"

#include "behavior/choice.h"
#include "behavior/gan/timed_route.h"
#include "behavior/journey.h"
#include "behavior/own_goal.h"

#include "behavior/itinerary_parts.h"
#include "behavior/spots.h"
#include "behavior/wayfinding/wayfinding.h"

// A wanderer that has nowhere to go tries again after this long.
static const float SHUT_IN_WAIT_S = 2;

static void set_phase(Behavior *behavior, uint32_t row, Phase phase) {
    Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase != PHASE_NONE) behavior->agenda->in_phase[travel->phase]--;
    if (phase != PHASE_NONE) behavior->agenda->in_phase[phase]++;
    travel->phase = (uint8_t)phase;
    travel->mind = MIND_MADE_UP;
    travel->stuck = false;
    itinerary_tell_news(behavior, row);
}

void itinerary_walk_to(Behavior *behavior, uint32_t row, Phase phase, uint32_t target) {
    Agents *agents = &behavior->crowd->agents;
    set_phase(behavior, row, phase);
    agents->model[row] = role_of(behavior, row)->model;
    agents->rank[row] = RANK_TRAVELLER;
    itinerary_of(behavior, row)->until_tick = NEVER;
    journey_head_for(behavior, row, own_goal_applies(behavior, row) ? OWN_GOAL : target);
}

void itinerary_stand(Behavior *behavior, uint32_t row, Phase phase, uint64_t until_tick) {
    Agents *agents = &behavior->crowd->agents;
    set_phase(behavior, row, phase);
    if (!phase_is_scripted(phase)) agents->model[row] = role_of(behavior, row)->model;
    if (agents->model[row] != SCRIPT_MODEL) agents->rank[row] = RANK_BYSTANDER;
    agents->lead_m[row] = agents->beyond_m[row] = 0;
    agent_set_aim(agents, row, agent_position(agents, row));
    itinerary_of(behavior, row)->until_tick = until_tick;
    journey_head_for(behavior, row, agents->travel[row].target);
}

// The area that an agent is bound for or waits in, or NO_AREA.
static uint32_t area_of(const Behavior *behavior, uint32_t row) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    Phase phase = behavior->crowd->agents.travel[row].phase;
    bool has_stop = itinerary->journey != NO_JOURNEY && !phase_is_scripted(phase);
    return has_stop && stop_of(behavior, itinerary)->def->kind != STOP_QUEUE
               ? option_of(behavior, itinerary)
               : NO_AREA;
}

void itinerary_tell(Behavior *behavior, uint32_t row, EventKind kind) {
    behavior_emit(behavior, row, (Event){.kind = kind, .area = area_of(behavior, row)});
}

bool itinerary_has_news(const Travel *travel) {
    return (travel->marks & MARK_REROUTED) ||
           travel->stuck != ((travel->marks & MARK_TOLD_STUCK) != 0);
}

void itinerary_tell_news(Behavior *behavior, uint32_t row) {
    Travel *travel = &behavior->crowd->agents.travel[row];
    if (agent_is_ghost(&behavior->crowd->agents, row)) return;
    if (travel->marks & MARK_REROUTED) itinerary_tell(behavior, row, EVENT_REROUTED);
    travel->marks &= ~MARK_REROUTED;
    if (travel->stuck == ((travel->marks & MARK_TOLD_STUCK) != 0)) return;
    travel->marks ^= MARK_TOLD_STUCK;
    behavior->agenda->stuck_events += travel->stuck;
    itinerary_tell(behavior, row, travel->stuck ? EVENT_STUCK : EVENT_FREED);
}

static void wander_on(Behavior *behavior, uint32_t row) {
    uint32_t area = option_of(behavior, itinerary_of(behavior, row)), target = area;
    if (spot_find_anchor(behavior, row, &target) ||
        !isinf(behavior_way_m(behavior, behavior_atlas(behavior, row), row, area)))
        itinerary_walk_to(behavior, row, PHASE_WALKING, target);
    else
        itinerary_stand(behavior, row, PHASE_WAITING,
                        behavior_tick_after(behavior, SHUT_IN_WAIT_S));
}

void itinerary_begin_leg(Behavior *behavior, uint32_t row) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    const StopDef *stop = stop_of(behavior, itinerary)->def;
    itinerary->leg++;
    itinerary->has_spot = false;
    behavior->crowd->agents.travel[row].marks &= ~MARK_GAVE_UP;
    Mind mind = choice_first(behavior, row);
    if (stop->kind == STOP_WANDER) {
        wander_on(behavior, row);
        return;
    }
    if (stop->kind == STOP_VISIT && wayfinding_begin(behavior, row)) return;
    itinerary_walk_to(behavior, row, PHASE_WALKING,
                      choice_target(behavior, stop, itinerary->option));
    bool may_be_barred = stop->option_count > 1 && behavior->walls->shut_count > 0;
    behavior->crowd->agents.travel[row].mind =
        (uint8_t)(mind == MIND_MADE_UP && may_be_barred ? MIND_DOUBTFUL : mind);
}

void itinerary_seek(Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    agent_set_home(agents, row, agent_position(agents, row));
    itinerary_walk_to(
        behavior, row, PHASE_SEEKING,
        choice_target(behavior, stop_of(behavior, itinerary)->def, itinerary->option));
}

void itinerary_take_option(Behavior *behavior, uint32_t row, uint32_t option) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    itinerary->option = option;
    itinerary->has_spot = false;
    itinerary_walk_to(behavior, row, PHASE_WALKING,
                      choice_target(behavior, stop_of(behavior, itinerary)->def, option));
}

void itinerary_resume(Behavior *behavior, uint32_t row) {
    itinerary_take_option(behavior, row, itinerary_of(behavior, row)->option);
    if (choice_is_open(behavior, row)) behavior->crowd->agents.travel[row].mind = MIND_DOUBTFUL;
}

void itinerary_begin_stop(Behavior *behavior, uint32_t row, uint32_t stop) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    itinerary->stop = stop;
    Random random = leg_random(behavior, itinerary, RANDOM_WANDER);
    itinerary->wander_until_tick = behavior_tick_after(
        behavior, distribution_draw(stop_of(behavior, itinerary)->def->wander_s, &random));
    itinerary_begin_leg(behavior, row);
}

void itinerary_begin_journey(Behavior *behavior, uint32_t row, uint32_t journey) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    itinerary->journey = journey;
    // The members of a group count their legs from one number again, however far each had got.
    itinerary->leg = (uint32_t)behavior->tick << 8;
    itinerary_begin_stop(behavior, row, 0);
}

void itinerary_send(Behavior *behavior, uint32_t row, uint32_t journey) {
    itinerary_of(behavior, row)->alarm_tick = NEVER;
    behavior->crowd->agents.travel[row].marks &=
        ~(MARK_ALARMED | (behavior->agenda->alarm ? MARK_STAYS : 0));
    itinerary_begin_journey(behavior, row, journey);
}

void itinerary_create(Behavior *behavior, uint32_t row, Newcomer newcomer) {
    Agenda *agenda = behavior->agenda;
    behavior->crowd->agents.itinerary[row] = agenda->unused.count > 0
                                                 ? agenda->unused.items[--agenda->unused.count]
                                                 : agenda->itineraries.count++;
    *itinerary_of(behavior, row) = (Itinerary){.alarm_tick = NEVER,
                                               .journey = NO_JOURNEY,
                                               .group = newcomer.group,
                                               .group_size = newcomer.group_size,
                                               .reaction_s = newcomer.reaction_s};
    itinerary_stand(behavior, row, PHASE_IDLE, NEVER);
}

void itinerary_begin(Behavior *behavior, uint32_t row, uint32_t journey) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    itinerary->journey = journey;
    if (journey == NO_JOURNEY) return;
    uint64_t start_tick = behavior_tick_after(behavior, itinerary->reaction_s);
    if (role_of(behavior, row)->alarm_journey == NO_JOURNEY && start_tick > behavior->tick)
        itinerary_stand(behavior, row, PHASE_REACTING, start_tick);
    else
        itinerary_begin_journey(behavior, row, journey);
}

void itinerary_act_on_alarm(Behavior *behavior, uint32_t row) {
    itinerary_send(behavior, row, role_of(behavior, row)->alarm_journey);
    itinerary_tell(behavior, row, EVENT_SET_OFF);
}

void itinerary_set_off(Behavior *behavior, uint32_t row) {
    if (behavior->crowd->agents.travel[row].marks & MARK_ALARMED) {
        itinerary_act_on_alarm(behavior, row);
        return;
    }
    itinerary_begin_journey(behavior, row, itinerary_of(behavior, row)->journey);
    itinerary_tell(behavior, row, EVENT_SET_OFF);
}

void itinerary_hear_alarm(Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    Travel *travel = &agents->travel[row];
    if (travel->phase == PHASE_NONE || (travel->marks & (MARK_ALARMED | MARK_STAYS))) return;
    Itinerary *itinerary = itinerary_of(behavior, row);
    uint32_t journey = role_of(behavior, row)->alarm_journey;
    if (journey == NO_JOURNEY || journey == itinerary->journey) return;
    itinerary->alarm_tick = behavior_tick_after(behavior, itinerary->reaction_s);
    if (itinerary->alarm_tick == behavior->tick) {
        itinerary_act_on_alarm(behavior, row);
        return;
    }
    if (travel->phase < FIRST_BUSY_PHASE) itinerary_stand(behavior, row, PHASE_REACTING, NEVER);
    travel->marks |= MARK_ALARMED;
    agents->due_tick[row] = (uint32_t)behavior->tick + 1;
}

void itinerary_rouse(Behavior *behavior, uint32_t row) {
    behavior->crowd->agents.travel[row].marks &= ~MARK_STAYS;
    itinerary_hear_alarm(behavior, row);
}

void itinerary_note_doors(Behavior *behavior, uint32_t row) {
    Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase != PHASE_WALKING && travel->phase != PHASE_QUEUING) return;
    journey_plan_again(behavior, row);
    const StopDef *stop = stop_of(behavior, itinerary_of(behavior, row))->def;
    if (stop->kind == STOP_WANDER) {
        if (isinf(behavior_way_m(behavior, behavior_atlas(behavior, row), row, travel->target)))
            itinerary_begin_leg(behavior, row);
    } else if (choice_is_open(behavior, row) && travel->mind != MIND_OPEN) {
        travel->mind = MIND_DOUBTFUL;
    }
}

static void give_back(Behavior *behavior, uint32_t row, EventKind kind) {
    Agents *agents = &behavior->crowd->agents;
    Agenda *agenda = behavior->agenda;
    agents->travel[row].stuck = false;
    itinerary_tell_news(behavior, row);
    uint32_t area = kind == EVENT_ARRIVED ? area_of(behavior, row) : NO_AREA;
    behavior_emit(behavior, row, (Event){.kind = kind, .area = area});
    set_phase(behavior, row, PHASE_NONE);
    if (role_of(behavior, row)->following) timed_route_forget(behavior, row);
    agenda->unused.items[agenda->unused.count++] = agents->itinerary[row];
}

void itinerary_leave(Behavior *behavior, uint32_t row) {
    give_back(behavior, row, EVENT_ARRIVED);
    behavior->crowd->agents.activity[row] = ACTIVITY_ARRIVED;
    behavior->agenda->exited++;
    behavior->agenda->finished++;
}

void itinerary_remove(Behavior *behavior, uint32_t row) {
    give_back(behavior, row, EVENT_REMOVED);
    agents_remove(&behavior->crowd->agents, row);
}
