// What comes next for an agent that has got somewhere, or whose time is up.
#include "behavior/itinerary_parts.h"
#include "behavior/journey.h"
#include "behavior/own_goal.h"
#include "behavior/script.h"
#include "behavior/spots.h"

// One that is in its area, and gets no nearer to its spot for so long, waits where it is.
static const float GIVE_UP_SPOT_S = 6;

static void end_stop(Behavior *behavior, uint32_t row) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    uint32_t length = behavior->playbook->journeys[itinerary->journey].length;
    if (is_last_stop(behavior, itinerary))
        itinerary_leave(behavior, row);
    else
        itinerary_begin_stop(behavior, row, (itinerary->stop + 1) % length);
}

static void end_wait(Behavior *behavior, uint32_t row) {
    const Itinerary *itinerary = itinerary_of(behavior, row);
    if (stop_of(behavior, itinerary)->def->kind == STOP_WANDER &&
        behavior->tick < itinerary->wander_until_tick)
        itinerary_begin_leg(behavior, row);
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
        itinerary_walk_to(behavior, row, PHASE_TO_SPOT, agents->travel[row].target);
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
        itinerary_tell(behavior, row, EVENT_REACHED);
    uint32_t anchor;
    if (!stays)
        end_stop(behavior, row);
    else if (spot_find_anchor(behavior, row, &anchor))
        itinerary_walk_to(behavior, row, PHASE_WALKING, anchor);
    else
        begin_wait(behavior, row, agent_position(&behavior->crowd->agents, row));
}

static void check_own_goal(Behavior *behavior, uint32_t row) {
    if (!own_goal_is_reached(behavior, row)) return;
    if (!role_of(behavior, row)->goals->stays) {
        itinerary_leave(behavior, row);
        return;
    }
    itinerary_tell(behavior, row, EVENT_REACHED);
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
        itinerary_begin_journey(behavior, row, journey);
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
        itinerary_act_on_alarm(behavior, row);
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
