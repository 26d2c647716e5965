#include "world/mind.h"

#include "behavior/gan/timed_route.h"
#include "behavior/wayfinding/beliefs.h"
#include "behavior/wayfinding/exploring.h"
#include "behavior/wayfinding/finder.h"
#include "behavior/wayfinding/trail.h"
#include "space/trace.h"
#include "world/world_parts.h"

// The functions that return a bool are false when out of memory.

static bool unroll_route(Behavior *behavior, uint32_t row, Polyline *way) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 at_m = agent_position(agents, row);
    Goal *goal =
        behavior_goal(behavior, behavior_atlas(behavior, row), row, agents->travel[row].target);
    Route route;
    RouteResult result = goal ? route_plan(goal, at_m, &route) : ROUTE_NO_MEMORY;
    if (result != ROUTE_FOUND) return result == ROUTE_NONE;
    return route.waypoint == NO_WAYPOINT || route_unroll(goal, at_m, &route, way);
}

static bool unroll_trail(Behavior *behavior, uint32_t row, Polyline *way) {
    const Finder *finder = finder_of(behavior, row);
    if (finder->next >= finder->trail.count)
        return ARRAY_PUSH(way, agent_home(&behavior->crowd->agents, row));
    const Roadmap *map = trail_roadmap(behavior, row);
    for (uint32_t i = finder->next; map && i < finder->trail.count; i++)
        if (!ARRAY_PUSH(way, map->places.items[finder->trail.places[i]])) return false;
    return map != NULL;
}

static bool unroll_script(const Behavior *behavior, uint32_t row, Polyline *way) {
    if (role_of(behavior, row)->following) return timed_route_unroll(behavior, row, way);
    const ScriptState *state = &itinerary_of(behavior, row)->script;
    const ScriptDef *script = role_of(behavior, row)->script;
    for (uint32_t i = state->point + 1; i < script->point_count; i++) {
        Vec2 in_plan =
            script_place((ScriptFrame){state->origin_m, state->ahead}, script->path[i].at_m);
        if (!ARRAY_PUSH(way, building_to_chart(behavior->walls->building,
                                               behavior->crowd->agents.chart[row], in_plan)))
            return false;
    }
    return true;
}

static bool unroll(Behavior *behavior, uint32_t row, Polyline *way) {
    switch (behavior->crowd->agents.travel[row].phase) {
        case PHASE_WALKING: return unroll_route(behavior, row, way);
        case PHASE_SEEKING: return unroll_trail(behavior, row, way);
        case PHASE_TO_SPOT: return ARRAY_PUSH(way, agent_home(&behavior->crowd->agents, row));
        case PHASE_SCRIPTED: return unroll_script(behavior, row, way);
        default: return true;
    }
}

static bool read_route(Behavior *behavior, uint32_t row, AgentMind *mind) {
    Polyline way = {0};
    bool fine = unroll(behavior, row, &way) && ARRAY_RESERVE(&mind->route, way.count + 1);
    if (fine && way.count > 0) mind->route.items[mind->route.count++] = mind->place;
    for (uint32_t i = 0; fine && i < way.count; i++) {
        PlanPoint next = building_plan_point(behavior->walls->building, way.items[i]);
        PlanPoint last = mind->route.items[mind->route.count - 1];
        float step_m = vec2_distance(last.at_m, next.at_m);
        if (next.surface == last.surface && step_m < WALL_TOLERANCE_M) continue;
        mind->route_m += step_m;
        mind->route.items[mind->route.count++] = next;
    }
    free(way.items);
    return fine;
}

static bool read_journey(const Behavior *behavior, uint32_t row, AgentMind *mind) {
    const Agents *agents = &behavior->crowd->agents;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    if (itinerary->journey != NO_JOURNEY && !phase_is_scripted(agents->travel[row].phase)) {
        mind->journey = &behavior->playbook->journeys[itinerary->journey];
        mind->stop = itinerary->stop;
        mind->option = itinerary->option;
    }
    // The members of a group have ids in sequence.
    for (uint32_t id = itinerary->group; id < itinerary->group + itinerary->group_size; id++) {
        uint32_t other = id == agents->id[row] ? agents->count : agents_find(agents, (AgentId){id});
        if (other < agents->count && agents->travel[other].phase != PHASE_NONE &&
            !ARRAY_PUSH(&mind->companions, id))
            return false;
    }
    return true;
}

static bool read_knowledge(Behavior *behavior, uint32_t row, AgentMind *mind) {
    if (behavior->crowd->agents.talker[row] == 0) return true;
    const Finder *finder = finder_of(behavior, row);
    const Walls *believed = behavior_atlas(behavior, row)->walls;
    mind->locked_door = finder->locked_door;
    bool fine = true;
    for (uint32_t door = 0; door < behavior->walls->building->def->door_count; door++)
        if (walls_door(believed, door) != walls_door(behavior->walls, door))
            fine &=
                ARRAY_PUSH(&mind->wrong_doors, ((DoorBelief){door, walls_door(believed, door)}));
    if (!(mind->is_stranger = finder->is_stranger)) return fine;

    for (uint32_t i = 0; i < AREAS_REMEMBERED; i++)
        if (finder->known[i] != NO_AREA) fine &= ARRAY_PUSH(&mind->areas, finder->known[i]);
    for (uint32_t sign = 0; sign < behavior->playbook->sign_count; sign++)
        if (exploring_has_read(behavior, row, sign)) fine &= ARRAY_PUSH(&mind->signs, sign);
    mind->seen_share = exploring_seen_share(behavior, row);
    if (mind->task == TASK_FOLLOWING) mind->leader.value = finder->leader.id;
    return fine;
}

Status world_read_mind(World *world, AgentId agent, AgentMind *out, Error *err) {
    const Agents *agents = &world->crowd.agents;
    const Talkers *talkers = &world->state.agenda.talkers;
    *out = (AgentMind){.locked_door = NO_DOOR};
    uint32_t row = world_row_of(world, agent);
    if (row == agents->count || agents->activity[row] == ACTIVITY_ARRIVED)
        return error_set(err, STATUS_NOT_FOUND, "there is no agent %u", agent.value);
    out->is_avatar = agents->rank[row] == RANK_AVATAR;
    out->population = agents->population[row];
    out->place = world_place_of(world, row);
    out->speed_mps = vec2_length(agent_velocity(agents, row));
    out->preferred_speed_mps = agents->speed_mps[row];
    out->task = bearing_task(talkers, agents, row);
    out->signal = world_signal_of_row(world, row);
    out->talk_state = talk_state(talkers, agents->talker[row], &out->partner);
    const Frame *frame = talkers_top(talkers, agents->talker[row]);
    if (frame) out->message = frame->speech.type;
    if (out->is_avatar) return STATUS_OK;

    Behavior behavior = world_behavior_to_read(world);
    bool fine = beliefs_refresh(&behavior) && read_journey(&behavior, row, out) &&
                read_route(&behavior, row, out) && read_knowledge(&behavior, row, out);
    return fine && !behavior.out_of_memory ? STATUS_OK : error_no_memory(err);
}

void agent_mind_free(AgentMind *mind) {
    free(mind->route.items);
    free(mind->companions.items);
    free(mind->areas.items);
    free(mind->signs.items);
    free(mind->wrong_doors.items);
}
