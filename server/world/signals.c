#include "world/signals.h"

#include <string.h>

#include "world/world_parts.h"

uint32_t world_def_signal_channels(const WorldDef *def, uint32_t population) {
    const ModelUse *use = world_def_find_model(def, population, "cttc");
    if (!use || !use->weights || strcmp(def->populations[population].model, "cttc") != 0) return 0;
    return ((const CttcPolicy *)use->weights->data)->channels;
}

uint32_t site_signal_channels(const Site *site) {
    uint32_t most = 0;
    for (uint32_t i = 0; i < site->def->population_count; i++)
        most = MAX(most, world_def_signal_channels(site->def, i));
    return most;
}

Signal world_signal_of_row(const World *world, uint32_t row) {
    const Agents *agents = &world->crowd.agents;
    if (agents->travel[row].phase == PHASE_NONE) return (Signal){0};
    Signal signal = {.channels =
                         world_def_signal_channels(world->site->def, agents->population[row])};
    if (signal.channels > 0)
        memcpy(signal.values, world->state.movers.items[agents->itinerary[row]].signal,
               sizeof signal.values);
    return signal;
}

Signal world_signal(const World *world, AgentId agent) {
    uint32_t row = world_row_of(world, agent);
    return row < world->crowd.agents.count ? world_signal_of_row(world, row) : (Signal){0};
}
