#include "host/study/clerk.h"

#include <inttypes.h>

#include "data/stored_status.h"
#include "host/library/shelf.h"

void clerk_init(Clerk *clerk, const char *database) {
    clerk->database = database;
    pthread_mutex_init(&clerk->queue_lock, NULL);
    pthread_mutex_init(&clerk->writing_lock, NULL);
}

void clerk_free(Clerk *clerk) {
    pthread_mutex_destroy(&clerk->queue_lock);
    pthread_mutex_destroy(&clerk->writing_lock);
    store_close(clerk->claims);
    free(clerk->queue.items);
    free(clerk->in_hand.items);
}

bool clerk_add(Clerk *clerk, const Slip *slip) {
    pthread_mutex_lock(&clerk->queue_lock);
    bool added = ARRAY_PUSH(&clerk->queue, *slip);
    clerk->waiting += added;
    pthread_mutex_unlock(&clerk->queue_lock);
    return added;
}

Status clerk_check_room(const Clerk *clerk, Error *err) {
    if (clerk->waiting < CLERK_MOST_WAITING) return STATUS_OK;
    return error_set(err, STATUS_FULL, "%d markers and results wait for the disk; try again later",
                     CLERK_MOST_WAITING);
}

static Status write_in_hand(Clerk *clerk, Error *err) {
    if (clerk->in_hand.count == 0) return STATUS_OK;
    Store *store = NULL;
    Status status = shelf_begin(clerk->database, &store, err);
    for (uint32_t i = 0; status == STATUS_OK && i < clerk->in_hand.count; i++) {
        const Slip *slip = &clerk->in_hand.items[i];
        switch (slip->kind) {
            case SLIP_SEAT: store_add_seat(store, &slip->seat); break;
            case SLIP_ATTEMPT: store_put_attempt(store, &slip->attempt); break;
            case SLIP_MARKER: store_add_marker(store, &slip->marker); break;
        }
    }
    status = shelf_commit(store, status, err);
    if (status != STATUS_OK) return status;
    clerk->waiting -= clerk->in_hand.count;
    clerk->in_hand.count = 0;
    return STATUS_OK;
}

Status clerk_flush(Clerk *clerk, Error *err) {
    pthread_mutex_lock(&clerk->writing_lock);
    Status status = write_in_hand(clerk, err);  // what a failure has left
    if (status == STATUS_OK) {
        pthread_mutex_lock(&clerk->queue_lock);
        SWAP(Slips, clerk->queue, clerk->in_hand);
        pthread_mutex_unlock(&clerk->queue_lock);
        status = write_in_hand(clerk, err);
    }
    pthread_mutex_unlock(&clerk->writing_lock);
    return status;
}

static Status claim(Clerk *clerk, uint32_t study, Error *err) {
    Status status = STATUS_OK;
    if (clerk->claims)
        store_begin(clerk->claims, LOCK_PATIENCE_MS);  // which also forgets an earlier refusal
    else
        status = shelf_begin(clerk->database, &clerk->claims, err);
    if (!clerk->claims) return status;
    bool was_sound = store_status(clerk->claims) == STORE_OK;
    store_claim_study(clerk->claims, study);
    if (store_commit(clerk->claims) != STORE_BUSY || !was_sound)
        return stored_status(clerk->claims, err);
    return error_set(err, STATUS_CONFLICT,
                     "study %" PRIu32
                     " is open in another daemon on this database; use that one, "
                     "or stop it",
                     study);
}

Status clerk_claim(Clerk *clerk, uint32_t study, Error *err) {
    pthread_mutex_lock(&clerk->writing_lock);
    Status status = claim(clerk, study, err);
    pthread_mutex_unlock(&clerk->writing_lock);
    return status;
}
