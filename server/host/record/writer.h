// What the recorder's thread (writer.c) shares with the threads that feed it (queue.c).
#pragma once

#include <pthread.h>

#include "host/record/queue.h"

// How long one try waits for other writers. No entry is taken in meanwhile.
enum { LOCK_WAIT_MS = 50 };

struct Track {
    Recorder *recorder;
    Track *next;  // only the writer changes it

    // Under the recorder's lock.
    Entries inbox;
    size_t inbox_bytes;
    size_t held_bytes;  // what the writer has taken and not yet committed
    struct {
        const char *status;  // NULL until the run has ended
        uint64_t tick, hash;
    } end;
    bool finished, failed, abandoned;

    // The writer's own.
    Entries taken;
    Draft draft;
    bool ending;
};

struct Recorder {
    RecorderLimits limits;
    pthread_t thread;

    pthread_mutex_t store_lock;  // never taken while `lock` is held
    Store *store;

    pthread_mutex_t lock;
    pthread_cond_t work, progress;
    Track *tracks;  // new ones go in front, and only the writer removes any
    bool woken, closing;
    uint64_t flushes_asked, flushes_tried;
    bool given_up;  // commits have failed for so long that nobody should wait for one
    StoreStatus last_commit;
    Error failure;
    RecorderStats stats;
    double commit_at_s, failing_since_s, failed_s;  // only the writer changes these
    uint64_t free_bytes;
    bool is_served;  // a daemon keeps its standing here

    // One whose daemon is 0 is none. `next` is under the lock, and the others are the writer's own.
    struct {
        Standing next, due, stored;
    } standing;
    bool disk_is_short;
};

static inline bool writer_has_work(const Recorder *recorder) {
    return recorder->tracks || recorder->is_served;
}

// The thread's function. It takes the Recorder, and returns once that is closing.
void *writer_run(void *context);

bool writer_disk_is_short(const Recorder *recorder);  // from any thread

void track_free(Track *track);
