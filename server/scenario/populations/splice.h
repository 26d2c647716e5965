// Cuts a tape for a world out of a recording.
#pragma once

#include "data/trajectories.h"
#include "scenario/words.h"
#include "world/tape.h"

typedef struct {
    double from_s, to_s;  // on the recording's clock; infinite for its ends
    bool *chosen;         // by track, or NULL for all
    uint32_t level;       // of the recording
    double turn_deg;      // about the recording's origin, before the shift
    Point shift;
    Point origin;    // the world's
    float radius_m;  // 0 for one that suits each track
} Splice;

// A track that is under way at either end of the range is cut there. One that leaves the level and
// comes back makes two.
Status splice_tape(const Trajectories *recording, const Splice *splice, Tape **out, Error *err);
