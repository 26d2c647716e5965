#include <string.h>
#include <time.h>
#include <unistd.h>

#include "host/library/shelf.h"
#include "host/run/replay.h"
#include "host/run/runs.h"
#include "host/upkeep/upkeep.h"
#include "storage/people.h"
#include "storage/upkeep.h"

enum { TURN_FOR_OTHERS_US = 3000, LOG_TRY_MS = 100 };

Status upkeep_describe(const char *database, Throng__V1__DatabaseInfo *out, Error *err) {
    throng__v1__database_info__init(out);
    Store *store = store_open(database, STORE_READ);
    StoreSize size = store ? store_size(store) : (StoreSize){0};
    out->bytes = size.bytes;
    out->spare_bytes = size.spare_bytes;
    out->schema_version = size.version;
    if (store) out->free_bytes = MIN(store_free_bytes(store), INT64_MAX);
    Status status = stored_status(store, err);
    store_close(store);
    RunSummaries runs = {0};
    if (status == STATUS_OK) status = runs_list(database, (RunQuery){0}, &runs, err);
    for (; out->runs < runs.count; out->runs++) {
        const StoredRun *run = &runs.items[out->runs];
        out->frame_bytes += run->frame_bytes;
        out->runs_with_gaps += run->lost_ticks[GAP_COMMANDS] + run->lost_ticks[GAP_POSES] > 0;
    }
    runs_free(&runs);
    return status;
}

// Times in the form of RFC 3339 compare as text.
static bool is_old_enough(const StoredRun *run, const Throng__V1__PruneDatabase *request) {
    if (!request->age_case) return true;
    time_t then = time(NULL) - (time_t)(request->older_than_days * 86400);
    char latest[sizeof run->started];
    strftime(latest, sizeof latest, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&then, &(struct tm){0}));
    return then >= 0 && strcmp(run->started, latest) <= 0;
}

static Status choose(const char *database, Store *store, const Throng__V1__PruneDatabase *request,
                     Throng__V1__Pruned *out, Error *err) {
    if (!request->age_case && !request->count_case) return STATUS_OK;
    RunSummaries runs = {0};
    Status status = runs_list(database, (RunQuery){.name = request->name}, &runs, err);
    if (status == STATUS_OK && !(out->runs = NEW(uint64_t, runs.count)))
        status = error_no_memory(err);
    uint64_t kept = request->count_case ? request->keep : 0;
    for (uint32_t i = 0; status == STATUS_OK && i + kept < runs.count; i++) {
        const StoredRun *run = &runs.items[i];
        if (strcmp(run->status, "running") == 0 || !is_old_enough(run, request) ||
            (request->frames_only && run->frame_bytes == 0))
            continue;
        if (request->frames_only ? !run_is_replayable(run)
                                 : !request->with_people && store_run_has_people(store, run->id)) {
            out->spared_runs++;
            continue;
        }
        out->runs[out->n_runs++] = run->id;
        out->frame_bytes += run->frame_bytes;
    }
    runs_free(&runs);
    return status == STATUS_OK ? stored_status(store, err) : status;
}

// In short transactions, between which the recorders of live worlds get their turn. A run of 0 has
// only the space given back.
static void take_frames(Store *store, uint64_t run) {
    for (bool is_left = true; is_left; usleep(TURN_FOR_OTHERS_US)) {
        store_begin(store, LOCK_PATIENCE_MS);
        is_left = run != 0 && store_delete_some_frames(store, run);
        is_left |= store_give_back_space(store);
        if (store_commit(store) != STORE_OK) return;
    }
}

static Status carry_out(const char *database, bool frames_only, Progress progress,
                        Throng__V1__Pruned *out, Error *err) {
    Store *store = store_open(database, STORE_WRITE);
    uint64_t before = store ? store_size(store).bytes : 0;
    Status status = stored_status(store, err);
    size_t count = out->n_runs;
    for (out->n_runs = 0; status == STATUS_OK && out->n_runs < count;) {
        uint64_t run = out->runs[out->n_runs];
        if (frames_only) take_frames(store, run);
        status = frames_only ? stored_status(store, err) : runs_delete(database, run, err);
        if (status == STATUS_NOT_FOUND) status = STATUS_OK;  // somebody else was quicker
        out->n_runs += status == STATUS_OK;
        if (!progress_report(progress, 0, (double)out->n_runs / (double)count))
            status = error_set(err, STATUS_IO, "stopped after %zu of %zu runs", out->n_runs, count);
    }
    if (status == STATUS_OK) {
        take_frames(store, 0);
        store_empty_log(store, LOG_TRY_MS);  // which is when the file shrinks
        out->freed_bytes = before - MIN(before, store_size(store).bytes);
        status = stored_status(store, err);
    }
    store_close(store);
    return status;
}

Status upkeep_prune(const char *database, const Throng__V1__PruneDatabase *request,
                    Progress progress, Throng__V1__Pruned *out, Error *err) {
    throng__v1__pruned__init(out);
    if (request->age_case && !(request->older_than_days >= 0 && request->older_than_days <= 1e9))
        return error_set(err, STATUS_INVALID, "the age is %g days; need 0 or more",
                         request->older_than_days);
    if (!request->age_case && !request->count_case &&
        (*request->name || request->frames_only || request->with_people))
        return error_set(err, STATUS_INVALID,
                         "pruning needs to know which runs: give an age, or a number to keep");
    if (!request->dry_run) store_make_room(database);
    Store *store = store_open(database, STORE_READ);
    Status status = stored_status(store, err);
    if (status == STATUS_OK) status = choose(database, store, request, out, err);
    store_close(store);
    if (status != STATUS_OK || request->dry_run) return status;
    return carry_out(database, request->frames_only, progress, out, err);
}
