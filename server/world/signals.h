// What the agents of the model `cttc` broadcast.
#pragma once

#include "steer/ttc/cttc.h"
#include "world/world.h"

typedef struct {
    uint32_t channels;                // 0 for a body that never signals
    float values[CTTC_MAX_CHANNELS];  // zeros beyond those
} Signal;

uint32_t world_def_signal_channels(const WorldDef *def, uint32_t population);

// The most channels that any population has.
uint32_t site_signal_channels(const Site *site);

// It takes time in proportion to the agents. An unknown agent is silent.
Signal world_signal(const World *world, AgentId agent);

// The same at once, by a row of the world's crowd, for the files that can see those.
Signal world_signal_of_row(const World *world, uint32_t row);
