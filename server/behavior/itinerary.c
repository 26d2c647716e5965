#include "behavior/itinerary.h"

#include "behavior/choice.h"
#include "behavior/gan/timed_route.h"
#include "behavior/journey.h"
#include "behavior/own_goal.h"
#include "behavior/script.h"
#include "behavior/spots.h"
#include "behavior/wayfinding/wayfinding.h"

// A wanderer that has nowhere to go tries again after this long.
static const float SHUT_IN_WAIT_S = 2;

// One that is in its area, and gets no nearer to its spot for so long, waits where it is.
static const float GIVE_UP_SPOT_S = 6;

static void set_phase(Behavior *behavior, uint32_t row, Phase phase) {
    Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase != PHASE_NONE) behavior->agenda->in_phase[travel->phase]--;
    if (phase != PHASE_NONE) behavior->agenda->in_phase[phase]++;
    travel->phase = (uint8_t)phase;
    travel->mind = MIND_MADE_UP;
    travel->stuck = false;
    itinerary_tell_news(behavior, row);
}

static void walk_to(Behavior *behavior, uint32_t row, Phase phase, uint32_t target) {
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

static void tell(Behavior *behavior, uint32_t row, EventKind kind) {
    behavior_emit(behavior, row, (Event){.kind = kind, .area = area_of(behavior, row)});
}

bool itinerary_has_news(const Travel *travel) {
    return (travel->marks & MARK_REROUTED) ||
           travel->stuck != ((travel->marks & MARK_TOLD_STUCK) != 0);
}

void itinerary_tell_news(Behavior *behavior, uint32_t row) {
    Travel *travel = &behavior->crowd->agents.travel[row];
    if (agent_is_ghost(&behavior->crowd->agents, row)) return;
    if (travel->marks & MARK_REROUTED) tell(behavior, row, EVENT_REROUTED);
    travel->marks &= ~MARK_REROUTED;
    if (travel->stuck == ((travel->marks & MARK_TOLD_STUCK) != 0)) return;
    travel->marks ^= MARK_TOLD_STUCK;
    behavior->agenda->stuck_events += travel->stuck;
    tell(behavior, row, travel->stuck ? EVENT_STUCK : EVENT_FREED);
}

static void wander_on(Behavior *behavior, uint32_t row) {
    uint32_t area = option_of(behavior, itinerary_of(behavior, row)), target = area;
    if (spot_find_anchor(behavior, row, &target) ||
        !isinf(behavior_way_m(behavior, behavior_atlas(behavior, row), row, area)))
        walk_to(behavior, row, PHASE_WALKING, target);
    else
        itinerary_stand(behavior, row, PHASE_WAITING,
                        behavior_tick_after(behavior, SHUT_IN_WAIT_S));
}

static void begin_leg(Behavior *behavior, uint32_t row) {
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
    walk_to(behavior, row, PHASE_WALKING, choice_target(behavior, stop, itinerary->option));
    bool may_be_barred = stop->option_count > 1 && behavior->walls->shut_count > 0;
    behavior->crowd->agents.travel[row].mind =
        (uint8_t)(mind == MIND_MADE_UP && may_be_barred ? MIND_DOUBTFUL : mind);
}

void itinerary_seek(Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    agent_set_home(agents, row, agent_position(agents, row));
    walk_to(behavior, row, PHASE_SEEKING,
            choice_target(behavior, stop_of(behavior, itinerary)->def, itinerary->option));
}

void itinerary_take_option(Behavior *behavior, uint32_t row, uint32_t option) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    itinerary->option = option;
    itinerary->has_spot = false;
    walk_to(behavior, row, PHASE_WALKING,
            choice_target(behavior, stop_of(behavior, itinerary)->def, option));
}

void itinerary_resume(Behavior *behavior, uint32_t row) {
    itinerary_take_option(behavior, row, itinerary_of(behavior, row)->option);
    if (choice_is_open(behavior, row)) behavior->crowd->agents.travel[row].mind = MIND_DOUBTFUL;
}

static void begin_stop(Behavior *behavior, uint32_t row, uint32_t stop) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    itinerary->stop = stop;
    Random random = leg_random(behavior, itinerary, RANDOM_WANDER);
    itinerary->wander_until_tick = behavior_tick_after(
        behavior, distribution_draw(stop_of(behavior, itinerary)->def->wander_s, &random));
    begin_leg(behavior, row);
}

static void begin_journey(Behavior *behavior, uint32_t row, uint32_t journey) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    itinerary->journey = journey;
    // The members of a group count their legs from one number again, however far each had got.
    itinerary->leg = (uint32_t)behavior->tick << 8;
    begin_stop(behavior, row, 0);
}

void itinerary_send(Behavior *behavior, uint32_t row, uint32_t journey) {
    itinerary_of(behavior, row)->alarm_tick = NEVER;
    behavior->crowd->agents.travel[row].marks &=
        ~(MARK_ALARMED | (behavior->agenda->alarm ? MARK_STAYS : 0));
    begin_journey(behavior, row, journey);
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
        begin_journey(behavior, row, journey);
}

static void act_on_alarm(Behavior *behavior, uint32_t row) {
    itinerary_send(behavior, row, role_of(behavior, row)->alarm_journey);
    tell(behavior, row, EVENT_SET_OFF);
}

void itinerary_set_off(Behavior *behavior, uint32_t row) {
    if (behavior->crowd->agents.travel[row].marks & MARK_ALARMED) {
        act_on_alarm(behavior, row);
        return;
    }
    begin_journey(behavior, row, itinerary_of(behavior, row)->journey);
    tell(behavior, row, EVENT_SET_OFF);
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
        act_on_alarm(behavior, row);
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
            begin_leg(behavior, row);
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

static bool is_last_stop(const Behavior *behavior, const Itinerary *itinerary) {
    const Journey *journey = &behavior->playbook->journeys[itinerary->journey];
    return itinerary->stop + 1 == journey->length && !journey->loop;
}

static void end_stop(Behavior *behavior, uint32_t row) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    uint32_t length = behavior->playbook->journeys[itinerary->journey].length;
    if (is_last_stop(behavior, itinerary))
        itinerary_leave(behavior, row);
    else
        begin_stop(behavior, row, (itinerary->stop + 1) % length);
}

static void end_wait(Behavior *behavior, uint32_t row) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    if (stop_of(behavior, itinerary)->def->kind == STOP_WANDER &&
        behavior->tick < itinerary->wander_until_tick)
        begin_leg(behavior, row);
    else
        end_stop(behavior, row);
}

static void begin_wait(Behavior *behavior, uint32_t row, Vec2 spot_m) {
    Agents *agents = &behavior->crowd->agents;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    Random random = leg_random(behavior, itinerary, RANDOM_WAIT);
    uint64_t until_tick = behavior_tick_after(
        behavior, distribution_draw(stop_of(behavior, itinerary)->def->wait_s, &random));
    if (until_tick == behavior->tick && itinerary->group_size == 1) {
        end_wait(behavior, row);
        return;
    }
    bool settles = until_tick == NEVER && !(agents->travel[row].marks & MARK_ALARMED);
    behavior->agenda->finished += settles;
    itinerary_stand(behavior, row, settles ? PHASE_SETTLED : PHASE_WAITING, until_tick);
    agent_set_aim(agents, row, spot_m);
}

static bool gives_up_spot(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    uint32_t area = option_of(behavior, itinerary_of(behavior, row));
    return travel_stalled_s(behavior, &agents->travel[row]) > GIVE_UP_SPOT_S &&
           (agents->travel[row].phase == PHASE_TO_SPOT ||
            stop_of(behavior, itinerary_of(behavior, row))->def->kind == STOP_VISIT ||
            region_contains(behavior->playbook->targets.items[area].region,
                            agent_position(agents, row)));
}

static void check_anchor(Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    if (gives_up_spot(behavior, row)) {
        begin_wait(behavior, row, agent_position(agents, row));
    } else if (journey_sees_target(behavior, row) && spot_choose(behavior, row)) {
        Vec2 place_m = spot_place(behavior, row);
        agent_set_home(agents, row, place_m);
        walk_to(behavior, row, PHASE_TO_SPOT, agents->travel[row].target);
    }
}

static bool has_entered(const Behavior *behavior, uint32_t row, uint32_t area) {
    const Crowd *crowd = behavior->crowd;
    Segment step = crowd_step(crowd, row);
    return region_is_entered(behavior->playbook->targets.items[area].region, step);
}

static void check_area(Behavior *behavior, uint32_t row, uint32_t area) {
    if (!has_entered(behavior, row, area)) return;
    if (area < behavior->agenda->jam_count) behavior->agenda->jams[area].entered++;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    const StopDef *stop = stop_of(behavior, itinerary)->def;
    bool stays = stop->wait_s.max > 0 || stop->kind == STOP_WANDER;
    if (stop->kind == STOP_VISIT && (stays || !is_last_stop(behavior, itinerary)))
        tell(behavior, row, EVENT_REACHED);
    uint32_t anchor;
    if (!stays)
        end_stop(behavior, row);
    else if (spot_find_anchor(behavior, row, &anchor))
        walk_to(behavior, row, PHASE_WALKING, anchor);
    else
        begin_wait(behavior, row, agent_position(&behavior->crowd->agents, row));
}

static void check_own_goal(Behavior *behavior, uint32_t row) {
    if (!own_goal_is_reached(behavior, row)) return;
    if (!role_of(behavior, row)->goals->stays) {
        itinerary_leave(behavior, row);
        return;
    }
    tell(behavior, row, EVENT_REACHED);
    begin_wait(behavior, row, own_goal_point(behavior, row));
}

static void check_spot(Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    Segment way = {agent_position(agents, row), agent_home(agents, row)};
    if (gives_up_spot(behavior, row) || walls_in_way(behavior->walls, way, 0) != NO_WALL)
        begin_wait(behavior, row, way.a);
    else if (segment_length(way) < SPOT_SLOWS_WITHIN_M)
        begin_wait(behavior, row, way.b);
}

static void end_script(Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    const Role *role = role_of(behavior, row);
    uint32_t then = role->following ? SCRIPT_THEN_LEAVE : role->script->then;
    uint32_t journey = itinerary_of(behavior, row)->journey;
    if (then == SCRIPT_THEN_JOURNEY && journey != NO_JOURNEY) {
        begin_journey(behavior, row, journey);
    } else if (then == SCRIPT_THEN_LEAVE) {
        itinerary_leave(behavior, row);
    } else {
        behavior->agenda->finished++;
        bool alarmed = agents->travel[row].marks & MARK_ALARMED;
        itinerary_stand(behavior, row, alarmed ? PHASE_REACTING : PHASE_IDLE, NEVER);
    }
}

static void check_time(Behavior *behavior, uint32_t row, Phase phase) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    if (behavior->tick < itinerary->until_tick) return;
    if (phase == PHASE_REACTING) {
        itinerary_set_off(behavior, row);
    } else if (phase == PHASE_QUEUING) {
        Event served = {
            .kind = EVENT_SERVED, .area = NO_AREA, .subject = option_of(behavior, itinerary)};
        behavior_emit(behavior, row, served);
        end_stop(behavior, row);
    } else {
        end_wait(behavior, row);
    }
}

bool itinerary_may_advance(const Behavior *behavior, uint32_t row) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase < FIRST_BUSY_PHASE) return false;
    if (travel->phase != PHASE_WALKING || (travel->marks & MARK_ALARMED)) return true;
    if (travel->target == OWN_GOAL) return own_goal_is_reached(behavior, row);
    return travel->target >= behavior->playbook->area_count ||
           has_entered(behavior, row, travel->target);
}

void itinerary_advance(Behavior *behavior, uint32_t row) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase < FIRST_BUSY_PHASE) return;
    if ((travel->marks & MARK_ALARMED) &&
        behavior->tick >= itinerary_of(behavior, row)->alarm_tick) {
        act_on_alarm(behavior, row);
        return;
    }
    switch (travel->phase) {
        case PHASE_WALKING:
            if (travel->target == OWN_GOAL)
                check_own_goal(behavior, row);
            else if (travel->target < behavior->playbook->area_count)
                check_area(behavior, row, travel->target);
            else if (stop_of(behavior, itinerary_of(behavior, row))->def->kind != STOP_QUEUE)
                check_anchor(behavior, row);
            break;
        case PHASE_TO_SPOT: check_spot(behavior, row); break;
        case PHASE_SCRIPTED:
            if (script_is_over(behavior, row)) end_script(behavior, row);
            break;
        default: check_time(behavior, row, travel->phase);
    }
}
