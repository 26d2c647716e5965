// A batch of a recorded run's frames, as the wire has them.
#pragma once

#include "host/review/open_runs.h"
#include "throng/v1/review.pb-c.h"

enum { REEL_MOST_FRAMES = 1024, REEL_BYTES = 2 << 20 };

typedef struct {
    TickRange range;  // which lies within the run
    uint64_t every_ticks;
    uint32_t count;  // from 1 to REEL_MOST_FRAMES
    bool packed, signals;
    double until_s;  // on the steady clock
} ReelDef;

typedef struct {
    Throng__V1__RunFrames message;
    Error missing;
    BlockStream *stream;
    uint32_t signal_channels;  // that its frames have
    size_t bytes;
    Bytes situation;  // of the last frame
} Reel;

// It stops early once it is large or late, but not before its second tick: a player needs two
// frames to move between. Free the reel whatever the status.
Status reel_read(OpenRun *open, ReelDef def, Reel *out, Error *err);
void reel_free(Reel *reel);  // accepts all zeros
