// The thread that writes. It turns entries into drafts as they come, and commits
// all drafts together.
#include "host/record/writer.h"

#include "jobs/steady_clock.h"
#include "storage/upkeep.h"

#define COMMIT_EVERY_S 0.5
#define RETRY_AFTER_S 0.1

enum { COMMIT_AT_BYTES = 8 << 20 };  // of all drafts

void track_free(Track *track) {
    entries_free(&track->inbox);
    entries_free(&track->taken);
    draft_free(&track->draft);
    free(track);
}

static void wait_for_work(Recorder *recorder) {
    while (!writer_has_work(recorder) && !recorder->closing)
        pthread_cond_wait(&recorder->work, &recorder->lock);
    double seconds = floor(recorder->commit_at_s);
    struct timespec due = {(time_t)seconds, (long)((recorder->commit_at_s - seconds) * 1e9)};
    while (!recorder->woken && !recorder->closing)
        if (pthread_cond_clockwait(&recorder->work, &recorder->lock, CLOCK_MONOTONIC, &due) != 0)
            break;
    recorder->woken = false;
}

static void take_inboxes(Track *tracks) {
    for (Track *track = tracks; track; track = track->next) {
        Entries empty = track->taken;
        track->taken = track->inbox;
        track->inbox = empty;
        track->held_bytes += track->inbox_bytes;
        track->inbox_bytes = 0;
        track->ending = track->end.status != NULL;
    }
}

// True if there is a reason to commit before the time.
static bool absorb(Recorder *recorder, Track *tracks) {
    size_t bytes = 0;
    bool ending = false;
    for (Track *track = tracks; track; track = track->next) {
        Draft *draft = &track->draft;
        draft_absorb(draft, &track->taken, !recorder->disk_is_short);
        bytes += draft->bytes + draft->frames.size;
        if (!track->ending) continue;
        draft_seal(draft);
        draft->tick = track->end.tick;
        draft->hash = track->end.hash;
        ending = draft->changed = true;
    }
    return ending || bytes >= MIN(COMMIT_AT_BYTES, recorder->limits.queue_bytes / 4);
}

typedef struct {
    StoreStatus status;
    Error error;
    size_t bytes;
    uint64_t free_bytes;
} Commit;

bool writer_disk_is_short(const Recorder *recorder) {
    return store_free_bytes(recorder->store) < recorder->limits.free_disk_bytes;
}

static void write_drafts(Recorder *recorder, Track *tracks, Commit *commit) {
    Store *store = recorder->store;
    pthread_mutex_lock(&recorder->store_lock);
    store_begin(store, LOCK_WAIT_MS);
    for (Track *track = tracks; track; track = track->next)
        if (track->draft.changed)
            draft_write(&track->draft, store, track->ending ? track->end.status : "running");
    if (recorder->standing.due.daemon.id != 0)
        store_put_standing(store, &recorder->standing.due, &recorder->standing.stored);
    commit->status = store_commit(store);
    stored_status(store, &commit->error);
    for (Track *track = tracks; track && commit->status == STORE_OK; track = track->next)
        if (track->ending) store_disown_run(store, track->draft.run);
    pthread_mutex_unlock(&recorder->store_lock);
}

static void move_standing(Standing *from, Standing *to) {
    if (from->daemon.id == 0) return;
    SWAP(Standing, *from, *to);
    standing_free(from);
}

static Commit commit_drafts(Recorder *recorder, Track *tracks) {
    Commit commit = {.free_bytes = store_free_bytes(recorder->store)};
    bool changed = recorder->standing.due.daemon.id != 0;
    recorder->disk_is_short = commit.free_bytes < recorder->limits.free_disk_bytes;
    for (Track *track = tracks; track; track = track->next) {
        draft_seal(&track->draft);
        if (recorder->disk_is_short) draft_drop_frames(&track->draft);
        commit.bytes += track->draft.bytes;
        changed |= track->draft.changed;
    }
    if (changed) write_drafts(recorder, tracks, &commit);
    if (commit.status == STORE_OK)
        move_standing(&recorder->standing.due, &recorder->standing.stored);

    // Frames are most of a commit and can be made again, so the next try goes without them.
    recorder->disk_is_short |= commit.status == STORE_FAILED;
    for (Track *track = tracks; track; track = track->next) {
        if (commit.status == STORE_OK) draft_committed(&track->draft);
        if (commit.status == STORE_FAILED) draft_drop_frames(&track->draft);
    }
    return commit;
}

static void note_commit(Recorder *recorder, const Commit *commit, double started_s) {
    double now_s = steady_now_s();
    if (recorder->last_commit == STORE_OK) recorder->failing_since_s = started_s;
    if (commit->status == STORE_FAILED) recorder->failed_s = now_s;
    recorder->free_bytes = commit->free_bytes;
    if (commit->status == STORE_OK) {
        recorder->stats.bytes_written += commit->bytes;
        recorder->commit_at_s = started_s + COMMIT_EVERY_S;
        recorder->given_up = false;
    } else {
        recorder->stats.write_errors++;
        recorder->failure = commit->error;
        recorder->commit_at_s = now_s + RETRY_AFTER_S;
        recorder->given_up = commit->status == STORE_BUSY
                                 ? now_s - recorder->failing_since_s >= recorder->limits.patience_s
                                 : recorder->last_commit == STORE_FAILED;
    }
    recorder->last_commit = commit->status;
}

// Brings the shared accounts up to date for the tracks of this round, and retires those that ended.
static void settle(Recorder *recorder, Track *tracks, bool tried) {
    Track **link = &recorder->tracks;
    while (*link != tracks) link = &(*link)->next;
    for (Track *track; (track = *link);) {
        Draft *draft = &track->draft;
        recorder->stats.bytes_queued -= track->held_bytes;
        track->held_bytes = draft->bytes + draft->frames.size;
        recorder->stats.bytes_queued += track->held_bytes;
        recorder->stats.frames_dropped += draft->frames_dropped;
        recorder->stats.poses_dropped += draft->poses_dropped;
        draft->frames_dropped = draft->poses_dropped = 0;
        track->failed = tried && track->ending && recorder->given_up;
        track->finished = tried && track->ending && recorder->last_commit == STORE_OK;
        if (track->finished)
            *link = track->next;
        else
            link = &track->next;
        if (track->finished && track->abandoned) track_free(track);
    }
    pthread_cond_broadcast(&recorder->progress);
}

// A daemon gives its reserve up as it stops, so that its last commits have that room.
static void tend_reserve(Recorder *recorder) {
    const StoredDaemon *due = &recorder->standing.due.daemon;
    const StoredDaemon *daemon = due->id != 0 ? due : &recorder->standing.stored.daemon;
    if (daemon->stopped)
        store_release_reserve(store_path(recorder->store));
    else if (daemon->id != 0 && recorder->last_commit == STORE_FAILED)
        store_draw_on_reserve(recorder->store);
    else if (daemon->id != 0 && recorder->last_commit == STORE_OK)
        store_keep_reserve(recorder->store, recorder->limits.free_disk_bytes);
}

void *writer_run(void *context) {
    Recorder *recorder = context;
    pthread_mutex_lock(&recorder->lock);
    for (bool last_round = false; !last_round;) {
        wait_for_work(recorder);
        last_round = recorder->closing;
        Track *tracks = recorder->tracks;
        take_inboxes(tracks);
        move_standing(&recorder->standing.next, &recorder->standing.due);
        uint64_t flushes = recorder->flushes_asked;
        bool is_awaited = flushes > recorder->flushes_tried;
        pthread_mutex_unlock(&recorder->lock);

        double started_s = steady_now_s();
        bool urgent = (absorb(recorder, tracks) || is_awaited) && recorder->last_commit == STORE_OK;
        bool due = urgent || last_round || steady_now_s() >= recorder->commit_at_s;
        if (due) tend_reserve(recorder);
        Commit commit = due ? commit_drafts(recorder, tracks) : (Commit){0};

        pthread_mutex_lock(&recorder->lock);
        if (due) note_commit(recorder, &commit, started_s);
        if (due && (commit.status == STORE_OK || recorder->given_up))
            recorder->flushes_tried = flushes;
        settle(recorder, tracks, due);
    }
    pthread_mutex_unlock(&recorder->lock);
    return NULL;
}
