// Writes a recorded run's trajectories, events, messages, history, scenario, poses and
// participants.
#pragma once

#include "host/run/replay.h"
#include "host/write/output.h"

typedef struct {
    uint64_t rows, events, messages, samples, poses, participants;
    bool lacks_events, lacks_poses;  // the range has a gap in which events and messages were lost
    uint64_t replayed_ticks;         // that had no frame, and were made again
    uint64_t
        missing_ticks;  // that had none and could not be: in gaps, or of another engine version
    uint64_t first_missing_tick, last_missing_tick;
} Export;

// `range` lies within the run. Commits the tables on success.
Status export_run(const RecordedRun *run, TickRange range, Tables tables, Progress progress,
                  Export *out, Error *err);
