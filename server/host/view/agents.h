// A snapshot's agents and doors as the wire has them.
#pragma once

#include "codec/block.h"
#include "throng/v1/frame.pb-c.h"
#include "world/snapshot.h"

// `rows` are `count` indices into the snapshot, or NULL for its first `count`. Release the message
// with free(). NULL without memory.
Throng__V1__Agents *agents_create(const WorldDef *def, const Snapshot *snapshot,
                                  const uint32_t *rows, uint32_t count, bool signals);

// The same from the whole numbers of a recorded frame, whose positions are in steps of `step_m`.
Throng__V1__Agents *agents_from_rows(const Throng__V1__Vector *origin_m, double step_m,
                                     const BlockRows *rows);

// The same, of all of them or else of `most` that are spread evenly over the ids.
Throng__V1__Agents *agents_sample(const WorldDef *def, const Snapshot *snapshot, uint32_t most);

// `out` has room for the snapshot's doors.
void doors_to_wire(const Snapshot *snapshot, Throng__V1__DoorState *out);
