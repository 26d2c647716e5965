// What a daemon keeps of itself, so that another can take its place. What writes belongs between
// store_begin() and store_commit(). The rows have no padding, and so compare as bytes.
#pragma once

#include "storage/store.h"

typedef struct {
    uint32_t id, port;
    uint32_t epoch;  // how often it has been resumed
    uint32_t last_world;
    uint32_t stopped;  // it was told to, and so the runs that it stopped can go on
    char server_id[36];
    char token_hash[68];  // of the admin's token, if the daemon made that itself
} StoredDaemon;

typedef struct {
    uint64_t run;
    double speed;
    uint32_t id, parent_world, successor;
    uint16_t lockstep, paused;
} StoredWorld;

typedef struct {
    uint64_t token, last_request;
    uint32_t role, may_observe;
    char resume_hash[72], code[40];
} StoredSession;

#define NO_SESSION UINT32_MAX

typedef struct {
    uint32_t world, avatar;
    uint32_t session;  // its place among the sessions; NO_SESSION while the avatar waits for one
    uint32_t former, ready;
} StoredAvatar;

typedef struct {
    uint32_t study, number, session, device;
} StoredSitting;

typedef enum { ROLL_WORLDS, ROLL_SESSIONS, ROLL_AVATARS, ROLL_SITTINGS, ROLL_COUNT } RollKind;

typedef struct {
    void *items;
    uint32_t count, capacity;
} Roll;

// All zeros is an empty one.
typedef struct {
    StoredDaemon daemon;
    Roll rolls[ROLL_COUNT];
    bool lacks_rows;  // there was no memory for one
} Standing;

// A further row, all zeros. Without memory it is NULL, and the standing `lacks_rows`.
void *standing_add(Standing *standing, RollKind kind);
bool standing_copy(const Standing *standing, Standing *out);  // false without memory
bool standings_agree(const Standing *a, const Standing *b);
void standing_free(Standing *standing);

// Writes what differs from `stored`, which is as the file has it.
void store_put_standing(Store *store, const Standing *standing, const Standing *stored);
bool store_read_standing(Store *store, uint32_t daemon, Standing *out);  // free it in any case

// Gives a new daemon its id, and forgets all but the latest of those that are gone.
uint32_t store_add_daemon(Store *store);

// Of the daemons that are gone, the one that had `run`. Without a run it is the latest, and by
// preference the latest on `port`. 0 for none.
uint32_t store_find_daemon(Store *store, uint64_t run, uint32_t port);

// Makes it this connection's until that closes, and the latest.
void store_claim_daemon(Store *store, uint32_t daemon);

// Whether the run of one of its worlds was cut off by its end, and did not come to one of its own.
bool store_run_was_cut_off(Store *store, const StoredDaemon *daemon, uint64_t run);
