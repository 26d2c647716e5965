// How far a world has got: its counts, and whether it has come to an end.
#include <string.h>

#include "world/entry/entry.h"

uint32_t world_count_staying(const World *world) {
    const Agents *agents = &world->crowd.agents;
    uint32_t count = 0;
    for (uint32_t row = 0; row < agents->count; row++)
        count +=
            agents->travel[row].phase != PHASE_NONE && (agents->travel[row].marks & MARK_STAYS);
    return count;
}

static bool awaits_orders(const World *world) {
    const WorldDef *def = world->site->def;
    if (world->state.finished_when_cleared == world->state.agenda.finished) return true;
    bool anybody_is_left = world_remaining(world) > 0;
    for (uint32_t i = 0; i < def->population_count; i++) {
        const PopulationDef *it = &def->populations[i];
        if (it->script.on_cue || (it->source.rate_per_s > 0 && isinf(it->source.start_s)) ||
            (it->alarm_journey != NO_JOURNEY && anybody_is_left && !world_alarm_sounds(world)))
            return true;
    }
    return world_count_staying(world) > 0;
}

WorldProgress world_progress(const World *world) {
    const State *state = &world->state;
    if (state->tick >= world->site->last_tick) return WORLD_OUT_OF_TIME;
    if (state->agenda.finished == 0 || state->avatars.count > 0 || driving_holds_anybody(world) ||
        agenda_busy_count(&state->agenda) > 0 || !sources_are_spent(world) ||
        timeline_has_turns_ahead(world, true) || world_smoke_could_rouse(world))
        return WORLD_RUNNING;
    if (awaits_orders(world)) return WORLD_AWAITS_ORDERS;
    return state->agenda.in_phase[PHASE_SETTLED] > 0 ? WORLD_ALL_SETTLED : WORLD_ALL_ARRIVED;
}

uint32_t world_agent_count(const World *world) { return world_remaining(world); }

WorldCounts world_counts(const World *world) {
    const State *state = &world->state;
    const Agents *agents = &world->crowd.agents;
    WorldCounts counts = {.spawned = state->spawned,
                          .exited = state->agenda.exited,
                          .removed = state->removed,
                          .remaining = world_remaining(world),
                          .travelling = agenda_busy_count(&state->agenda),
                          .stuck_events = state->agenda.stuck_events,
                          .avatars = state->avatars.count,
                          .vehicles = state->traffic.vehicles.count};
    memcpy(counts.messages, state->agenda.talkers.delivered, sizeof counts.messages);
    for (uint32_t i = 0; i < state->inflow_count; i++) {
        counts.discarded += state->inflows[i].discarded;
        counts.turned_away += state->inflows[i].turned_away;
    }
    for (uint32_t row = 0; row < agents->count; row++)
        counts.stuck += agents->travel[row].phase != PHASE_NONE && agents->travel[row].stuck;
    return counts;
}

float world_mean_speed_mps(const World *world) {
    const Agents *agents = &world->crowd.agents;
    double sum_mps = 0;
    for (uint32_t row = 0; row < agents->count; row++)
        if (agents->travel[row].phase != PHASE_NONE && !agent_is_vehicle(agents, row))
            sum_mps += vec2_length(agent_velocity(agents, row));
    return (float)(sum_mps / MAX(world_remaining(world) - world->state.traffic.vehicles.count, 1));
}

WorldCounts world_count_people(const World *world) {
    const TrafficState *traffic = &world->state.traffic;
    WorldCounts counts = world_counts(world);
    counts.spawned -= traffic->entered;
    counts.exited -= traffic->left;
    counts.removed -= traffic->entered - traffic->left - counts.vehicles;
    counts.remaining -= counts.vehicles;
    counts.travelling -= counts.vehicles;
    counts.vehicles = 0;
    return counts;
}
