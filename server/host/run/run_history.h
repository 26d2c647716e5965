// The head counts of a recorded run over time.
#pragma once

#include "host/run/run_frames.h"
#include "storage/tallies.h"

typedef ARRAY(StoredSample) Samples;

// Appends a sample for the run's first tick, each multiple of `every_s` seconds and its last tick,
// as far as they are in `range`. A mean speed that was not recorded is NaN.
Status run_history(RunFrames *frames, const Throng__V1__Scene *scene, TickRange range,
                   uint64_t every_s, Samples *out, Error *err);
