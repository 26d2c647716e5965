// Proves that a recorded run is what its definition, seed and commands give.
#pragma once

#include "host/run/replay.h"

// What was compared.
typedef struct {
    uint64_t ticks;  // by their hashes, the first included
    uint64_t events, messages, frames, checkpoints;
    uint64_t skipped_ticks;  // in gaps, where commands were lost
    uint64_t last_tick;
    uint64_t hash;  // of the state that the replay ended in
} Verification;

// The first difference is STATUS_IO, and names its tick.
Status verify_run(const RecordedRun *run, Progress progress, Verification *out, Error *err);

// The same for a part of it: after `after_tick`, which is 0 or the last of the part before, and up
// to the first checkpoint that it reaches after `until_s` on the steady clock.
Status verify_part(const RecordedRun *run, uint64_t after_tick, double until_s, Progress progress,
                   Verification *out, Error *err);
