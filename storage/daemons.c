#include "storage/daemons.h"

#include <stdlib.h>
#include <string.h>

#include "storage/locks.h"

enum { DAEMONS_KEPT = 32 };

static void put_world(Store *store, uint32_t daemon, uint32_t place, const void *row) {
    const StoredWorld *it = row;
    SQL_RUN(store, "INSERT OR REPLACE INTO daemon_worlds VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            SQL_INT(daemon), SQL_INT(place), SQL_INT(it->id), SQL_INT(it->run),
            SQL_INT(it->lockstep), SQL_INT(it->paused), SQL_REAL(it->speed),
            SQL_INT(it->parent_world), SQL_INT(it->successor));
}

static void read_world(Store *store, void *row) {
    *(StoredWorld *)row = (StoredWorld){.id = sql_int_at(store, 2),
                                        .run = sql_int_at(store, 3),
                                        .lockstep = sql_int_at(store, 4),
                                        .paused = sql_int_at(store, 5),
                                        .speed = sql_real_at(store, 6),
                                        .parent_world = sql_int_at(store, 7),
                                        .successor = sql_int_at(store, 8)};
}

static void put_session(Store *store, uint32_t daemon, uint32_t place, const void *row) {
    const StoredSession *it = row;
    SQL_RUN(store, "INSERT OR REPLACE INTO daemon_sessions VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            SQL_INT(daemon), SQL_INT(place), SQL_TEXT(it->resume_hash), SQL_INT(it->token),
            SQL_INT(it->role), SQL_INT(it->may_observe), SQL_TEXT(it->code),
            SQL_INT(it->last_request));
}

static void read_session(Store *store, void *row) {
    StoredSession *it = row;
    *it = (StoredSession){.token = sql_int_at(store, 3),
                          .role = sql_int_at(store, 4),
                          .may_observe = sql_int_at(store, 5),
                          .last_request = sql_int_at(store, 7)};
    SQL_COPY_TEXT(store, 2, it->resume_hash);
    SQL_COPY_TEXT(store, 6, it->code);
}

static void put_avatar(Store *store, uint32_t daemon, uint32_t place, const void *row) {
    const StoredAvatar *it = row;
    SQL_RUN(store, "INSERT OR REPLACE INTO daemon_avatars VALUES (?, ?, ?, ?, ?, ?, ?)",
            SQL_INT(daemon), SQL_INT(place), SQL_INT(it->world), SQL_INT(it->avatar),
            it->session == NO_SESSION ? SQL_NULL : SQL_INT(it->session), SQL_INT(it->former),
            SQL_INT(it->ready));
}

static void read_avatar(Store *store, void *row) {
    bool waits = sql_is_null(store, 4);
    *(StoredAvatar *)row = (StoredAvatar){sql_int_at(store, 2), sql_int_at(store, 3),
                                          waits ? NO_SESSION : sql_int_at(store, 4),
                                          sql_int_at(store, 5), sql_int_at(store, 6)};
}

static void put_sitting(Store *store, uint32_t daemon, uint32_t place, const void *row) {
    const StoredSitting *it = row;
    SQL_RUN(store, "INSERT OR REPLACE INTO daemon_seats VALUES (?, ?, ?, ?, ?, ?)", SQL_INT(daemon),
            SQL_INT(place), SQL_INT(it->study), SQL_INT(it->number), SQL_INT(it->session),
            SQL_INT(it->device));
}

static void read_sitting(Store *store, void *row) {
    *(StoredSitting *)row = (StoredSitting){sql_int_at(store, 2), sql_int_at(store, 3),
                                            sql_int_at(store, 4), sql_int_at(store, 5)};
}

#define IN_TABLE(name)                                        \
    "SELECT * FROM " name " WHERE daemon = ? ORDER BY place", \
        "DELETE FROM " name " WHERE daemon = ? AND place >= ?"

static const struct {
    size_t size;
    void (*put)(Store *store, uint32_t daemon, uint32_t place, const void *row);
    void (*read)(Store *store, void *row);
    const char *select, *cut;
} kinds[ROLL_COUNT] = {
    [ROLL_WORLDS] = {sizeof(StoredWorld), put_world, read_world, IN_TABLE("daemon_worlds")},
    [ROLL_SESSIONS] = {sizeof(StoredSession), put_session, read_session,
                       IN_TABLE("daemon_sessions")},
    [ROLL_AVATARS] = {sizeof(StoredAvatar), put_avatar, read_avatar, IN_TABLE("daemon_avatars")},
    [ROLL_SITTINGS] = {sizeof(StoredSitting), put_sitting, read_sitting, IN_TABLE("daemon_seats")},
};

static char *row_at(const Standing *standing, RollKind kind, uint32_t place) {
    return (char *)standing->rolls[kind].items + place * kinds[kind].size;
}

void *standing_add(Standing *standing, RollKind kind) {
    Roll *roll = &standing->rolls[kind];
    if (roll->count == roll->capacity) {
        uint32_t capacity = 2 * roll->capacity + 8;
        void *items = realloc(roll->items, capacity * kinds[kind].size);
        standing->lacks_rows |= !items;
        if (!items) return NULL;
        *roll = (Roll){items, roll->count, capacity};
    }
    return memset(row_at(standing, kind, roll->count++), 0, kinds[kind].size);
}

bool standing_copy(const Standing *standing, Standing *out) {
    *out = (Standing){.daemon = standing->daemon};
    for (RollKind kind = 0; kind < ROLL_COUNT; kind++)
        for (uint32_t place = 0; place < standing->rolls[kind].count; place++) {
            void *row = standing_add(out, kind);
            if (row) memcpy(row, row_at(standing, kind, place), kinds[kind].size);
        }
    return !out->lacks_rows;
}

static bool rows_agree(const Standing *a, const Standing *b, RollKind kind, uint32_t place) {
    return place < b->rolls[kind].count &&
           memcmp(row_at(a, kind, place), row_at(b, kind, place), kinds[kind].size) == 0;
}

bool standings_agree(const Standing *a, const Standing *b) {
    bool agree = memcmp(&a->daemon, &b->daemon, sizeof a->daemon) == 0;
    for (RollKind kind = 0; kind < ROLL_COUNT; kind++) {
        agree &= a->rolls[kind].count == b->rolls[kind].count;
        for (uint32_t place = 0; agree && place < a->rolls[kind].count; place++)
            agree = rows_agree(a, b, kind, place);
    }
    return agree;
}

void standing_free(Standing *standing) {
    for (RollKind kind = 0; kind < ROLL_COUNT; kind++) free(standing->rolls[kind].items);
    *standing = (Standing){0};
}

void store_put_standing(Store *store, const Standing *standing, const Standing *stored) {
    const StoredDaemon *it = &standing->daemon;
    SQL_RUN(store,
            "UPDATE daemons SET (server_id, token_hash, port, epoch, last_world, stopped) = "
            "(?, ?, ?, ?, ?, ?) WHERE id = ?",
            SQL_TEXT(it->server_id), SQL_TEXT(it->token_hash), SQL_INT(it->port),
            SQL_INT(it->epoch), SQL_INT(it->last_world), SQL_INT(it->stopped), SQL_INT(it->id));
    for (RollKind kind = 0; kind < ROLL_COUNT; kind++) {
        uint32_t count = standing->rolls[kind].count;
        for (uint32_t place = 0; place < count; place++)
            if (!rows_agree(standing, stored, kind, place))
                kinds[kind].put(store, it->id, place, row_at(standing, kind, place));
        SQL_RUN(store, kinds[kind].cut, SQL_INT(it->id), SQL_INT(count));
    }
}

bool store_read_standing(Store *store, uint32_t daemon, Standing *out) {
    *out = (Standing){0};
    SQL_QUERY(store,
              "SELECT port, epoch, last_world, stopped, server_id, token_hash FROM daemons "
              "WHERE id = ?",
              SQL_INT(daemon));
    if (!sql_next(store)) return false;
    out->daemon = (StoredDaemon){daemon, sql_int_at(store, 0), sql_int_at(store, 1),
                                 sql_int_at(store, 2), .stopped = sql_int_at(store, 3)};
    SQL_COPY_TEXT(store, 4, out->daemon.server_id);
    SQL_COPY_TEXT(store, 5, out->daemon.token_hash);
    for (RollKind kind = 0; kind < ROLL_COUNT; kind++) {
        SQL_QUERY(store, kinds[kind].select, SQL_INT(daemon));
        for (void *row; sql_next(store);)
            if ((row = standing_add(out, kind))) kinds[kind].read(store, row);
    }
    if (out->lacks_rows) sql_fail_because(store, STORE_FAILED, "out of memory");
    return store->status == STORE_OK;
}

// The first of the query's daemons that is gone, after so many others that are. It ends the query.
static uint32_t first_gone(Store *store, uint32_t skipped) {
    uint32_t found = 0;
    while (found == 0 && sql_next(store))
        if (!lock_is_taken(store, LOCK_DAEMONS + sql_int_at(store, 0)) && skipped-- == 0)
            found = sql_int_at(store, 0);
    sql_end(store);
    return found;
}

// One that crashed amid its worlds is forgotten last, however often others have come and gone.
uint32_t store_add_daemon(Store *store) {
    sql_query(store,
              "SELECT id FROM daemons ORDER BY stopped OR id NOT IN (SELECT daemon FROM "
              "daemon_worlds), turn DESC",
              NULL);
    uint32_t oldest = first_gone(store, DAEMONS_KEPT - 1);
    SQL_RUN(store, "DELETE FROM daemons WHERE id = ?", SQL_INT(oldest));
    sql_script(store, "INSERT INTO daemons VALUES (NULL, 0, '', '', 0, 0, 0, 0)");
    return store->status == STORE_OK ? (uint32_t)sqlite3_last_insert_rowid(store->db) : 0;
}

uint32_t store_find_daemon(Store *store, uint64_t run, uint32_t port) {
    SQL_QUERY(store,
              "SELECT id FROM daemons WHERE ?1 = 0 OR id IN (SELECT daemon FROM daemon_worlds "
              "WHERE run = ?1) ORDER BY port = ?2 DESC, turn DESC",
              SQL_INT(run), SQL_INT(port));
    return first_gone(store, 0);
}

void store_claim_daemon(Store *store, uint32_t daemon) {
    SQL_RUN(store, "UPDATE daemons SET turn = (SELECT max(turn) + 1 FROM daemons) WHERE id = ?",
            SQL_INT(daemon));
    lock_take(store, LOCK_DAEMONS + daemon, 0);
}

bool store_run_was_cut_off(Store *store, const StoredDaemon *daemon, uint64_t run) {
    SQL_QUERY(store,
              "SELECT status IN ('running', 'crashed') OR (? AND status = 'stopped') FROM runs "
              "WHERE id = ?",
              SQL_INT(daemon->stopped), SQL_INT(run));
    return sql_integer(store) != 0;
}
