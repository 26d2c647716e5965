// Finds an agent's row by its id. Rows change in every tick, and most ticks ask for few or none, so
// they are searched until that has cost as much as listing them all would.
#include "world/world_parts.h"

enum { FEWEST_LISTED = 256, SEARCHES_FOR_LISTING = 16 };

static void list_rows(Directory *directory, const Agents *agents) {
    directory->searched = 0;
    if (!id_map_reserve(&directory->rows, agents->count)) return;
    id_map_clear(&directory->rows);
    for (uint32_t row = 0; row < agents->count; row++)
        id_map_put(&directory->rows, agents->id[row], row);
}

uint32_t world_row_of(const World *world, AgentId agent) {
    const Agents *agents = &world->crowd.agents;
    if (agent.value == 0) return agents->count;
    if (agents->count < FEWEST_LISTED) return agents_find(agents, agent);
    Directory *directory = (Directory *)&world->directory;  // a cache, which changes no answer
    uint32_t row = id_map_get(&directory->rows, agent.value);
    if (row < agents->count && agents->id[row] == agent.value) return row;
    row = agents_find(agents, agent);
    directory->searched += row;
    if (directory->searched >= (uint64_t)SEARCHES_FOR_LISTING * agents->count)
        list_rows(directory, agents);
    return row;
}
