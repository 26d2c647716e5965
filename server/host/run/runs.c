#include "host/run/runs.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "host/library/shelf.h"
#include "host/run/replay.h"
#include "storage/upkeep.h"

enum { TURN_FOR_OTHERS_US = 3000 };

static Status read_runs(Store *store, RunQuery query, RunSummaries *runs, Error *err) {
    store_hold_view(store);  // one read lock for all the queries
    runs->total = store_count_runs(store, query.name);
    StoredRun run;
    for (uint64_t id = query.before ? query.before : INT64_MAX;
         (query.limit == 0 || runs->count < query.limit) &&
         (id = store_previous_run_id(store, id, query.name)) != 0;) {
        if (!store_find_run(store, id, &run) || ARRAY_PUSH(runs, run)) continue;
        free(run.name);
        return error_no_memory(err);
    }
    store_release_view(store);
    for (uint32_t i = 0; i < runs->count / 2; i++)
        SWAP(StoredRun, runs->items[i], runs->items[runs->count - 1 - i]);

    // One that ended while the view was held looks like one that died, so it is asked for again.
    for (uint32_t i = 0; i < runs->count; i++) {
        StoredRun *listed = &runs->items[i];
        if (strcmp(listed->status, "crashed") != 0 || !store_find_run(store, listed->id, &run))
            continue;
        free(listed->name);
        *listed = run;
    }
    return store_status(store) == STORE_MISSING ? STATUS_OK : stored_status(store, err);
}

Status runs_list(const char *database_path, RunQuery query, RunSummaries *out, Error *err) {
    RunSummaries runs = {0};
    if (!query.name) query.name = "";
    Store *store = store_open(database_path, STORE_READ);
    Status status = store ? read_runs(store, query, &runs, err) : error_no_memory(err);
    store_close(store);
    if (status == STATUS_OK)
        *out = runs;
    else
        runs_free(&runs);
    return status;
}

void runs_free(RunSummaries *runs) {
    for (uint32_t i = 0; i < runs->count; i++) free(runs->items[i].name);
    free(runs->items);
    *runs = (RunSummaries){0};
}

// In short transactions, between which the recorders of live worlds get their turn.
static void delete_in_steps(Store *store, uint64_t run) {
    for (bool is_left = true; is_left; usleep(TURN_FOR_OTHERS_US)) {
        is_left = store_delete_some(store, run, LOCK_PATIENCE_MS);
        if (store_status(store) != STORE_OK) return;
    }
}

Status runs_delete(const char *database_path, uint64_t run, Error *err) {
    store_make_room(database_path);
    RecordedRun found;
    Status status = recorded_run_open(database_path, run, &found, err);
    if (found.row.name && !run_is_sound(&found.row)) status = STATUS_OK;
    if (status == STATUS_OK && strcmp(found.row.status, "running") == 0)
        status = error_set(err, STATUS_INVALID,
                           "run %" PRIu64 " is being recorded; end its world first", run);
    recorded_run_close(&found);
    if (status != STATUS_OK) return status;
    Store *store = store_open(database_path, STORE_WRITE);
    if (store && store_status(store) == STORE_OK) delete_in_steps(store, run);
    status = stored_status(store, err);
    store_close(store);
    return status;
}
