// A world as it was at one tick, with all that the host knew of it then. It comes from a live
// world's journal or from the database, and either way from the checkpoint before that tick.
#pragma once

#include "host/fork/bookmarks.h"
#include "host/fork/journal.h"
#include "host/fork/visitors.h"
#include "host/recorder.h"
#include "host/run/replay.h"

#define LAST_TICK UINT64_MAX

// Start from all zeros. Name a `run`, or have runner_recall() fill it in, and then reach it.
typedef struct {
    uint64_t run;  // 0 for a world that is not recorded
    uint64_t tick;
    uint64_t seed;
    Scenario *scenario;
    double window_s;  // of its recording
    Journal journal;
    Visitors visitors;    // from a live world, also those who joined later
    bool lacks_visitors;  // those who had left by its world's end, whom the run has
    Bookmarks bookmarks;
    ARRAY(Minute) pending;  // what the present tick has been given for the next
    Notes pending_notes;

    // These are there once it is reached.
    World *world;
    uint64_t event_count;
    Notes notes;
    uint64_t ticks_stepped;
    StoreWork work;
} Moment;

// It takes time and may read the disk. `database_path` and `pool` may be NULL.
Status moment_reach(Moment *moment, const char *database_path, Pool *pool, Error *err);
void moment_free(Moment *moment);

// What the recording of a fork from it starts with. It points into the moment.
Heritage moment_heritage(const Moment *moment);

// Opens the run that has a tick of `run`'s past: itself, or the ancestor from before it was forked.
Status run_open_at(const char *database_path, uint64_t run, uint64_t tick, RecordedRun *out,
                   Error *err);
