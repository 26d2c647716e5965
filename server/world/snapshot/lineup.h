// The rows of the agents in the order of their ids, for snapshot.c.
#pragma once

#include "base/simd.h"
#include "crowd/agents.h"

// Fills `ids`, which has room for the agents and the widest lanes more, and gives their number,
// ghosts aside. `order` gets the row of each, to be released with free(), or NULL without memory.
uint32_t lineup_take(const Agents *agents, SimdLevel simd, uint32_t *ids, uint32_t **order);

// Puts a column of four bytes into that order.
void lineup_gather(const void *column, uint32_t rows, const uint32_t *order, uint32_t count,
                   void *to);

// The rest is for lineup.kernel.c.

// Finds that the ids, ghosts aside, are among the `span` from `least` on.
typedef struct {
    const uint32_t *id;
    uint32_t least, span;
} IdRange;

KERNEL_DECLARE(lineup_survey);

// Drops from `order` the slots of UINT32_MAX, and lists the ids of the others.
typedef struct {
    uint32_t *order, *ids;
    uint32_t least, count;
} Slots;

KERNEL_DECLARE(lineup_close_up);
