#include "host/record/queue.h"

#include <unistd.h>

#include "host/record/writer.h"
#include "jobs/steady_clock.h"

// Both are of one inbox.
enum {
    WAKE_AT_BYTES = 256 << 10,  // small worlds share one wake among many ticks
    WAIT_AT_BYTES = 8 << 20,    // a flat-out run stays close to what is committed
};

enum { MODEST_SHARES = 32 };

RecorderLimits recorder_limits_default(void) {
    return (RecorderLimits){
        .queue_bytes = 256 << 20, .free_disk_bytes = 128 << 20, .patience_s = 10};
}

static void wake_writer(Recorder *recorder) {
    recorder->woken = true;
    pthread_cond_signal(&recorder->work);
}

// Also proves, before any world starts, that the database can be written.
static Status open_store(Recorder *recorder, const char *path, Error *err) {
    Store *store = recorder->store = store_open(path, STORE_WRITE);
    if (store && store_status(store) == STORE_OK) {
        store_begin(store, (int)(recorder->limits.patience_s * 1000));
        store_mark_crashed(store);
        store_commit(store);
    }
    return stored_status(store, err);
}

Status recorder_open_with(const char *path, RecorderLimits limits, Recorder **out, Error *err) {
    Recorder *recorder = malloc(sizeof *recorder);
    if (!recorder) return error_no_memory(err);
    *recorder = (Recorder){
        .limits = limits,
        .free_bytes = UINT64_MAX,
        .store_lock = PTHREAD_MUTEX_INITIALIZER,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .work = PTHREAD_COND_INITIALIZER,
        .progress = PTHREAD_COND_INITIALIZER,
    };
    Status status = open_store(recorder, path, err);
    if (status == STATUS_OK && pthread_create(&recorder->thread, NULL, writer_run, recorder))
        status = error_set(err, STATUS_NO_MEMORY, "cannot start the recorder's thread");
    if (status == STATUS_OK) {
        pthread_setname_np(recorder->thread, "recorder");
        *out = recorder;
        return STATUS_OK;
    }
    store_close(recorder->store);
    free(recorder);
    return status;
}

Status recorder_open(const char *path, Recorder **out, Error *err) {
    return recorder_open_with(path, recorder_limits_default(), out, err);
}

Status recorder_close(Recorder *recorder, Error *err) {
    if (!recorder) return STATUS_OK;
    pthread_mutex_lock(&recorder->lock);
    recorder->closing = true;
    wake_writer(recorder);
    pthread_mutex_unlock(&recorder->lock);
    pthread_join(recorder->thread, NULL);

    Status status = STATUS_OK;
    if (recorder->tracks) status = error_set(err, STATUS_IO, "%s", recorder->failure.message);
    for (Track *track = recorder->tracks, *next; track; track = next) {
        next = track->next;
        track_free(track);
    }
    standing_free(&recorder->standing.next);
    standing_free(&recorder->standing.due);
    standing_free(&recorder->standing.stored);
    store_close(recorder->store);
    free(recorder);
    return status;
}

Status recorder_flush(Recorder *recorder, Error *err) {
    pthread_mutex_lock(&recorder->lock);
    uint64_t flush = ++recorder->flushes_asked;
    wake_writer(recorder);
    while (writer_has_work(recorder) && recorder->flushes_tried < flush)
        pthread_cond_wait(&recorder->progress, &recorder->lock);
    Status status = writer_has_work(recorder) && recorder->given_up
                        ? error_set(err, STATUS_IO, "%s", recorder->failure.message)
                        : STATUS_OK;
    pthread_mutex_unlock(&recorder->lock);
    return status;
}

RecorderStats recorder_stats(Recorder *recorder) {
    pthread_mutex_lock(&recorder->lock);
    RecorderStats stats = recorder->stats;
    pthread_mutex_unlock(&recorder->lock);
    return stats;
}

// `owned` is a run that `act` may have come to own, or NULL.
static Status transact(Recorder *recorder, void (*act)(Store *store, void *context), void *context,
                       const uint64_t *owned, Error *err) {
    Store *store = recorder->store;
    for (double give_up_s = steady_now_s() + recorder->limits.patience_s;;) {
        pthread_mutex_lock(&recorder->store_lock);
        store_begin(store, LOCK_WAIT_MS);
        if (store_status(store) == STORE_OK) act(store, context);
        StoreStatus outcome = store_commit(store);
        if (outcome != STORE_OK && owned) store_disown_run(store, *owned);
        Status status = stored_status(store, err);
        pthread_mutex_unlock(&recorder->store_lock);
        if (outcome != STORE_BUSY || steady_now_s() >= give_up_s) return status;
        usleep(1000);  // lets the writer have its turn
    }
}

Status recorder_transact(Recorder *recorder, void (*act)(Store *store, void *context),
                         void *context, Error *err) {
    return transact(recorder, act, context, NULL, err);
}

void recorder_keep(Recorder *recorder, Standing *standing) {
    pthread_mutex_lock(&recorder->lock);
    SWAP(Standing, recorder->standing.next, *standing);
    recorder->is_served = true;
    pthread_cond_signal(&recorder->work);
    pthread_mutex_unlock(&recorder->lock);
    standing_free(standing);
}

typedef struct {
    Draft *draft;
    const StoredRun *run;  // these two are of a new run
    const StoredSources *sources;
    const StoredResumption *resumption;  // or else
} Opening;

static void open_run(Store *store, void *context) {
    const Opening *it = context;
    if (it->resumption) {
        store_resume_run(store, it->draft->run, it->resumption);
        return;
    }
    it->draft->run = store_add_run(store, it->run, it->sources);
    draft_write(it->draft, store, "running");
}

static Status add_track(Recorder *recorder, Opening opening, Track **out, Error *err) {
    Draft *draft = opening.draft;
    Track *track = draft->out_of_memory ? NULL : NEW(Track, 1);
    Status status =
        track ? transact(recorder, open_run, &opening, &draft->run, err) : error_no_memory(err);
    if (status != STATUS_OK) {
        draft_free(draft);
        free(track);
        return status;
    }
    draft_committed(draft);
    entries_free(&draft->rows);  // a fork's first are far more than any later commit's
    pthread_mutex_lock(&recorder->lock);
    *track = (Track){.recorder = recorder, .next = recorder->tracks, .draft = *draft};
    *out = recorder->tracks = track;
    pthread_cond_signal(&recorder->work);
    pthread_mutex_unlock(&recorder->lock);
    return STATUS_OK;
}

Status track_open(Recorder *recorder, const StoredRun *run, const StoredSources *sources,
                  Draft *draft, Track **out, Error *err) {
    draft_seal(draft);
    if (writer_disk_is_short(recorder)) draft_drop_frames(draft);
    return add_track(recorder, (Opening){draft, run, .sources = sources}, out, err);
}

Status track_resume(Recorder *recorder, const StoredResumption *resumption, Draft *draft,
                    Track **out, Error *err) {
    return add_track(recorder, (Opening){draft, .resumption = resumption}, out, err);
}

uint64_t track_run(const Track *track) { return track->draft.run; }

static Room room_now(const Recorder *recorder) {
    size_t queued = recorder->stats.bytes_queued, limit = recorder->limits.queue_bytes;
    return queued >= limit ? ROOM_NONE : queued >= limit / 2 ? ROOM_WITHOUT_FRAMES : ROOM_FOR_ALL;
}

// A run that holds little of the queue is not to lose its frames to one that has filled it.
static Room room_for(const Track *track) {
    const Recorder *recorder = track->recorder;
    size_t limit = recorder->limits.queue_bytes;
    bool is_modest = track->inbox_bytes + track->held_bytes < limit / MODEST_SHARES;
    return is_modest && recorder->stats.bytes_queued < limit / 4 * 3 ? ROOM_FOR_ALL
                                                                     : room_now(recorder);
}

// Others may lock the database for a moment, and a disk that is all but full fails and succeeds by
// turns. So a lock counts only after a while, and a failure for a while.
RecorderHealth recorder_health(Recorder *recorder) {
    const double locked_after_s = 0.5, slow_after_s = 5, failing_for_s = 2;
    double now_s = steady_now_s();
    pthread_mutex_lock(&recorder->lock);
    double due_s =
        recorder->last_commit == STORE_OK ? recorder->commit_at_s : recorder->failing_since_s;
    RecorderHealth health = {.is_losing = room_now(recorder) == ROOM_NONE,
                             .unsaved_s = due_s > 0 ? MAX(now_s - due_s, 0) : 0,
                             .free_bytes = recorder->free_bytes,
                             .failure = recorder->failure};
    if (health.free_bytes < recorder->limits.free_disk_bytes) health.trouble = TROUBLE_LOW_SPACE;
    if (health.unsaved_s > slow_after_s || health.is_losing) health.trouble = TROUBLE_SLOW;
    if (recorder->last_commit == STORE_BUSY && health.unsaved_s > locked_after_s)
        health.trouble = TROUBLE_LOCKED;
    if (recorder->failed_s > 0 && now_s < recorder->failed_s + failing_for_s)
        health.trouble = TROUBLE_FAILING;
    pthread_mutex_unlock(&recorder->lock);
    return health;
}

Room track_room(Track *track, bool wait) {
    Recorder *recorder = track->recorder;
    pthread_mutex_lock(&recorder->lock);
    while (wait && (track->inbox_bytes >= WAIT_AT_BYTES ||
                    (room_for(track) != ROOM_FOR_ALL && !recorder->given_up))) {
        if (track->inbox.count > 0) wake_writer(recorder);
        pthread_cond_wait(&recorder->progress, &recorder->lock);
    }
    Room room = room_for(track);
    pthread_mutex_unlock(&recorder->lock);
    return room;
}

bool track_push(Track *track, Entries *entries) {
    Recorder *recorder = track->recorder;
    pthread_mutex_lock(&recorder->lock);
    bool fits = ARRAY_RESERVE(&track->inbox, (size_t)track->inbox.count + entries->count);
    for (uint32_t i = 0; fits && i < entries->count; i++) {
        const Entry *entry = &entries->items[i];
        track->inbox.items[track->inbox.count++] = *entry;
        track->inbox_bytes += entry_bytes(entry);
        recorder->stats.bytes_queued += entry_bytes(entry);
        recorder->stats.gaps += entry->kind == ENTRY_GAP;
    }
    if (track->inbox_bytes >= WAKE_AT_BYTES && !recorder->woken) wake_writer(recorder);
    pthread_mutex_unlock(&recorder->lock);
    if (fits) entries->count = 0;
    entries_clear(entries);
    return fits;
}

Status track_check(Track *track, Error *err) {
    Recorder *recorder = track->recorder;
    pthread_mutex_lock(&recorder->lock);
    // A lock may yet be lifted, so it only matters once the queue has no room.
    bool hopeless = recorder->given_up &&
                    (recorder->last_commit != STORE_BUSY || room_now(recorder) != ROOM_FOR_ALL);
    Status status =
        hopeless ? error_set(err, STATUS_IO, "%s", recorder->failure.message) : STATUS_OK;
    pthread_mutex_unlock(&recorder->lock);
    return status;
}

Status track_close(Track *track, const char *status, uint64_t tick, uint64_t hash, Error *err) {
    Recorder *recorder = track->recorder;
    pthread_mutex_lock(&recorder->lock);
    track->end.status = status;
    track->end.tick = tick;
    track->end.hash = hash;
    wake_writer(recorder);
    while (!track->finished && !track->failed)
        pthread_cond_wait(&recorder->progress, &recorder->lock);
    bool finished = track->finished;
    track->abandoned = !finished;
    Error failure = recorder->failure;
    pthread_mutex_unlock(&recorder->lock);
    if (!finished) return error_set(err, STATUS_IO, "%s", failure.message);

    bool whole = !track->draft.out_of_memory;
    track_free(track);
    return whole ? STATUS_OK : error_no_memory(err);
}
