// Runs a recorded world again, from its definition, seed and commands.
#pragma once

#include "host/progress.h"
#include "host/record/stored.h"
#include "throng/v1/world.pb-c.h"
#include "world/world.h"

// A run, open for reading. One that is still being recorded ends where it was when opened.
typedef struct {
    Store *store;
    StoredRun row;
    Pool *pool;  // these two are for a replay, and start as NULL and scalar
    SimdLevel simd;
    Site *site;  // that of its definition, if the caller has it; else each replay makes it anew
} RecordedRun;

// Never creates a database, whose path may be NULL. Close the run also after a failure.
Status recorded_run_open(const char *database_path, uint64_t run, RecordedRun *out, Error *err);
void recorded_run_close(RecordedRun *run);

bool run_is_sound(const StoredRun *run);  // any other fails to open, though its row is read

// For one that stays open: catches up with what has been recorded, and lets go of the database.
Status recorded_run_refresh(RecordedRun *run, Error *err);
void recorded_run_rest(RecordedRun *run);

// Every release can read it, unlike the engine's own definition. Release it with scene_destroy().
Status recorded_run_scene(const RecordedRun *run, Throng__V1__Scene **out, Error *err);

static inline bool run_is_replayable(const StoredRun *run) {
    return run->engine_version == ENGINE_VERSION;
}

Status run_check_replayable(const StoredRun *run, Error *err);  // the refusal names both versions
Status recorded_run_site(const RecordedRun *run, Site **out, Error *err);  // of one that is

typedef struct {
    uint64_t first, last;  // both are in it
} TickRange;

static inline TickRange run_range(const StoredRun *run) {
    return (TickRange){run->first_tick, run->ticks};
}

// Cuts a range to the run's ticks, and refuses one that has none of them.
Status run_cut_range(const StoredRun *run, TickRange *range, Error *err);

// Reports a tick of the range, and fails if the work should stop.
Status range_report(TickRange range, Progress progress, uint64_t tick, Error *err);

// Every tick that a replay reaches is checked against its recorded hash. A difference is STATUS_IO,
// and names the tick.
typedef struct Replay Replay;

// At the run's first tick. Refuses a run of another engine version.
Status replay_create(const RecordedRun *run, Replay **out, Error *err);
void replay_destroy(Replay *replay);

World *replay_world(const Replay *replay);
World *replay_take_world(Replay *replay);  // after which it can only be destroyed
uint64_t replay_ticks_stepped(const Replay *replay);

// False if the present tick was not run but loaded, so that the world has no events for it.
bool replay_has_stepped(const Replay *replay);

// Moves on to `tick`, by way of a checkpoint if that is shorter. Where a gap in the commands hides
// that tick, the world is left at another: the gap's end or, if the run ends in it, before it.
Status replay_seek(Replay *replay, uint64_t tick, Error *err);

// Readies it for a seek to `tick`, which may lie behind it or have been recorded since its last.
Status replay_turn_to(Replay *replay, uint64_t tick, Error *err);

// Loads the checkpoint of the present tick, and so checks it.
Status replay_check_checkpoint(Replay *replay, Error *err);

// "run 3 differs from its record at tick 57: " and the reason.
Status replay_differs(const RecordedRun *run, uint64_t tick, const char *reason, Error *err);
