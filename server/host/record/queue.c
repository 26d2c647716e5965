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
    store_close(recorder->store);
    free(recorder);
    return status;
}

Status recorder_flush(Recorder *recorder, Error *err) {
    pthread_mutex_lock(&recorder->lock);
    uint64_t flush = ++recorder->flushes_asked;
    wake_writer(recorder);
    while (recorder->tracks && recorder->flushes_tried < flush)
        pthread_cond_wait(&recorder->progress, &recorder->lock);
    Status status = recorder->tracks && recorder->given_up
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

static StoreStatus try_to_add_run(Recorder *recorder, const StoredRun *run,
                                  const StoredSources *sources, Draft *draft, Error *err) {
    Store *store = recorder->store;
    pthread_mutex_lock(&recorder->store_lock);
    store_begin(store, LOCK_WAIT_MS);
    draft->run = store_add_run(store, run, sources);
    draft_write(draft, store, "running");
    StoreStatus status = store_commit(store);
    if (status != STORE_OK) store_disown_run(store, draft->run);
    stored_status(store, err);
    pthread_mutex_unlock(&recorder->store_lock);
    return status;
}

Status track_open(Recorder *recorder, const StoredRun *run, const StoredSources *sources,
                  Draft *draft, Track **out, Error *err) {
    draft_seal(draft);
    if (writer_disk_is_short(recorder)) draft_drop_frames(draft);
    Track *track = draft->out_of_memory ? NULL : NEW(Track, 1);
    StoreStatus status = STORE_FAILED;
    double give_up_s = steady_now_s() + recorder->limits.patience_s;
    while (track && (status = try_to_add_run(recorder, run, sources, draft, err)) == STORE_BUSY &&
           steady_now_s() < give_up_s)
        usleep(1000);  // lets the writer have its turn
    if (status != STORE_OK) {
        draft_free(draft);
        Status failure = track ? STATUS_IO : error_no_memory(err);
        free(track);
        return failure;
    }
    draft_committed(draft);
    pthread_mutex_lock(&recorder->lock);
    *track = (Track){.recorder = recorder, .next = recorder->tracks, .draft = *draft};
    *out = recorder->tracks = track;
    pthread_cond_signal(&recorder->work);
    pthread_mutex_unlock(&recorder->lock);
    return STATUS_OK;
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
