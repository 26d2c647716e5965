// The rows of recorded runs. What writes belongs between store_begin() and store_commit().
#pragma once

#include "storage/forks.h"
#include "storage/log.h"
#include "storage/models.h"

typedef struct {
    uint64_t id;  // from 1, never reused
    char *name;
    char status[16];   // running, finished, stopped, failed or crashed
    char started[24];  // UTC, in the form of RFC 3339
    char release[24];
    uint32_t engine_version;
    uint64_t seed;
    double tick_rate_hz;
    uint64_t frame_every_ticks;
    uint64_t window_ticks;  // 0 if the whole past is kept
    uint64_t first_tick;    // above 0 in a fork, and once the window has let go of the start
    uint64_t ticks;         // the last tick that is committed
    char state_hash[17];    // at that tick
    uint64_t frame_bytes;
    uint64_t entered, arrived;       // agents, up to the last tick; 0 in a run that has no samples
    uint64_t parent_run, fork_tick;  // 0 unless it is a fork
    char models[768];                // the trained ones, each as KIND:NAME@N, between spaces
    uint32_t resumptions;
    uint64_t lost_ticks[GAP_KIND_COUNT];  // in its gaps of each kind
} StoredRun;

typedef struct {
    const char *hash;
    StoreBlob data;  // none if the file has it already
} StoredAttachment;

typedef struct {
    const char *scenario;
    char *const *overrides;
    uint32_t override_count;
    StoreBlob definition, scene;
    StoredAttachment *attachments;  // its scenery, its tapes and its bundled models
    uint32_t attachment_count;
    StoredModelUse *models;
    uint32_t model_count;
    // Of a fork: the numbers of its parent's last event and ticket, and what it inherits.
    uint64_t fork_events;
    uint32_t fork_ticket;
    const StoredBookmark *bookmarks;
    uint32_t bookmark_count;
} StoredSources;

// Gives the new run's id, or 0. This connection owns the run until store_disown_run() or its end.
uint64_t store_add_run(Store *store, const StoredRun *run, const StoredSources *sources);
void store_disown_run(Store *store, uint64_t run);

void store_set_progress(Store *store, uint64_t run, const char *status, uint64_t ticks,
                        const char *state_hash);

// Writes down as crashed the runs that are running but have no owner.
void store_mark_crashed(Store *store);

// The newest runs that pass. All zeros is every run.
typedef struct {
    uint32_t limit;
    uint64_t before;   // an id
    const char *name;  // a part of it, in either case of ASCII's letters
} RunQuery;

// Of the runs whose names have `name` in them: their number, and the last id below `before`, or 0.
uint64_t store_count_runs(Store *store, const char *name);
uint64_t store_previous_run_id(Store *store, uint64_t before, const char *name);

// A run that is running but has no owner reads as crashed. The name is the caller's to free().
bool store_find_run(Store *store, uint64_t id, StoredRun *out);

bool store_read_definition(Store *store, uint64_t run, StoreBlob *out);
bool store_read_scene(Store *store, uint64_t run, StoreBlob *out);
bool store_read_scenario(Store *store, uint64_t run, StoreBlob *out);
bool store_read_override(Store *store, uint64_t run, uint32_t index, StoreBlob *out);
uint64_t store_frame_bytes(Store *store, uint64_t run);

// Deletes what lies before the run's last checkpoint at or before `tick`, and starts the run there.
void store_trim_run(Store *store, uint64_t run, uint64_t tick);

// Takes one short step, in a transaction of its own, towards the run being gone and its space given
// back. True if there is more to do. Until its last rows go, it is a sound run that starts later.
bool store_delete_some(Store *store, uint64_t run, int wait_ms);
