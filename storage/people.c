#include "storage/people.h"

#include <string.h>

#include "storage/locks.h"
#include "storage/studies.h"

void store_add_participant(Store *store, uint64_t run, const StoredParticipant *participant) {
    SQL_RUN(store,
            "INSERT INTO participants (run, avatar, code, device, erased, pose_key) "
            "VALUES (?, ?, ?, ?, ?5, iif(?5, NULL, randomblob(32))) "
            "ON CONFLICT DO UPDATE SET device = excluded.device",
            SQL_INT(run), SQL_INT(participant->avatar), SQL_TEXT(participant->code),
            SQL_TEXT(participant->device), SQL_INT(participant->erased));
}

bool store_find_participant(Store *store, uint64_t run, uint32_t avatar, StoredParticipant *out) {
    SQL_QUERY(store,
              "SELECT avatar, code, device, poses, erased FROM participants "
              "WHERE run = ? AND avatar >= ? ORDER BY avatar LIMIT 1",
              SQL_INT(run), SQL_INT(avatar));
    if (!sql_next(store)) return false;
    out->avatar = sql_key_at(store, 0, UINT32_MAX);
    SQL_COPY_TEXT(store, 1, out->code);
    SQL_COPY_TEXT(store, 2, out->device);
    out->poses = sql_int_at(store, 3);
    out->erased = sql_int_at(store, 4);
    sql_end(store);
    return true;
}

bool store_read_pose_key(Store *store, uint64_t run, uint32_t avatar, uint8_t out[POSE_KEY_BYTES]) {
    SQL_QUERY(store,
              "SELECT pose_key FROM participants WHERE run = ? AND avatar = ? AND NOT erased",
              SQL_INT(run), SQL_INT(avatar));
    const void *key = sql_next(store) ? sqlite3_column_blob(store->cursor, 0) : NULL;
    bool found = key && sqlite3_column_bytes(store->cursor, 0) == POSE_KEY_BYTES;
    if (found) memcpy(out, key, POSE_KEY_BYTES);
    sql_end(store);
    return found;
}

void store_add_poses(Store *store, uint64_t run, const StoredPoses *poses) {
    SQL_RUN(store,
            "INSERT INTO poses (run, avatar, count, first_number, first_tick, last_tick, data) "
            "VALUES (?, ?, ?, ?, ?, ?, ?)",
            SQL_INT(run), SQL_INT(poses->avatar), SQL_INT(poses->count),
            SQL_INT(poses->first_number), SQL_INT(poses->first_tick), SQL_INT(poses->last_tick),
            SQL_BLOB(poses->bytes));
    SQL_RUN(store, "UPDATE participants SET poses = poses + ? WHERE run = ? AND avatar = ?",
            SQL_INT(poses->count), SQL_INT(run), SQL_INT(poses->avatar));
}

#define SELECT_POSES                                                              \
    "SELECT avatar, count, first_number, first_tick, last_tick, data FROM poses " \
    "WHERE run = ? AND avatar = ? "

static bool read_poses(Store *store, StoredPoses *out) {
    if (!sql_next(store) || !sql_copy(store, 5, &out->bytes)) return false;
    out->avatar = sql_int_at(store, 0);
    out->count = sql_int_at(store, 1);
    out->first_number = sql_key_at(store, 2, SQL_MOST_KEY);
    out->first_tick = sql_key_at(store, 3, SQL_MOST_KEY);
    out->last_tick = sql_int_at(store, 4);
    sql_end(store);
    return true;
}

bool store_find_poses_at(Store *store, uint64_t run, uint32_t avatar, uint64_t tick,
                         StoredPoses *out) {
    SQL_QUERY(store,
              SELECT_POSES
              "AND first_tick <= ? ORDER BY first_tick DESC, first_number DESC LIMIT 1",
              SQL_INT(run), SQL_INT(avatar), SQL_INT(tick));
    return read_poses(store, out);
}

bool store_find_poses_after(Store *store, uint64_t run, const StoredPoses *last, StoredPoses *out) {
    SQL_QUERY(store,
              SELECT_POSES
              "AND (first_tick, first_number) > (?, ?) ORDER BY first_tick, first_number LIMIT 1",
              SQL_INT(run), SQL_INT(last->avatar), SQL_INT(last->first_tick),
              SQL_INT(last->first_number));
    return read_poses(store, out);
}

uint64_t store_next_run_of(Store *store, const char *code, uint64_t after) {
    SQL_QUERY(store, "SELECT run FROM participants WHERE run > ? AND code = ? ORDER BY run LIMIT 1",
              SQL_INT(after), SQL_TEXT(code));
    uint64_t run = sql_next(store) ? sql_key_at(store, 0, SQL_MOST_KEY) : 0;
    sql_end(store);
    return run;
}

#define THEIRS "(SELECT run, avatar FROM participants WHERE code = ?1 AND ?2 IN (0, run))"

static uint64_t change(Store *store, const char *sql, const char *code, uint64_t run) {
    SQL_RUN(store, sql, SQL_TEXT(code), SQL_INT(run));
    return store->status == STORE_OK ? sqlite3_changes64(store->db) : 0;
}

// As SQLite moves rows between pages it may leave copies behind, which secure_delete does not know
// of. A table that is emptied and filled again has none. The poses are too many for that, and are
// unreadable without their key instead.
#define REWRITE(table)                               \
    "CREATE TEMP TABLE kept AS SELECT * FROM " table \
    ";"                                              \
    "DELETE FROM " table "; INSERT INTO " table " SELECT * FROM kept; DROP TABLE kept;"

static void delete_rows(Store *store, const char *code, uint64_t run, StoredErasure *out) {
    SQL_QUERY(store, "SELECT sum(count) FROM poses WHERE (run, avatar) IN " THEIRS, SQL_TEXT(code),
              SQL_INT(run));
    out->poses = sql_integer(store);
    change(store, "DELETE FROM poses WHERE (run, avatar) IN " THEIRS, code, run);
    out->names =
        change(store, "DELETE FROM avatar_names WHERE (run, avatar) IN " THEIRS, code, run);
    out->texts =
        change(store,
               "DELETE FROM texts WHERE (run, (SELECT source FROM messages AS m WHERE "
               "(m.run, m.tick, m.number) = (texts.run, texts.tick, texts.number))) IN " THEIRS,
               code, run);
    out->texts +=
        change(store, "DELETE FROM waiting_texts WHERE (run, speaker) IN " THEIRS, code, run);
    change(store,
           "UPDATE participants SET erased = 1, poses = 0, pose_key = NULL "
           "WHERE code = ?1 AND ?2 IN (0, run)",
           code, run);
}

void store_erase_participant(Store *store, const char *code, uint64_t run, int wait_ms,
                             StoredErasure *out) {
    sql_script(store, "PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY");
    store_begin(store, wait_ms);
    delete_rows(store, code, run, out);
    store_erase_from_studies(store, code, run);
    // Pages that were freed before now were not overwritten, so they are cut off the file.
    sql_script(store, REWRITE("avatar_names") REWRITE("texts") REWRITE("waiting_texts"));
    sql_script(store, REWRITE("markers") REWRITE("study_attempts")
                          REWRITE("participants") "PRAGMA incremental_vacuum");
    sql_query(store, "PRAGMA freelist_count", NULL);
    bool has_free_pages = sql_integer(store) > 0;  // as in a copy made without auto_vacuum
    if (store_commit(store) != STORE_OK || !has_free_pages) return;
    lock_take(store, LOCK_WRITING, wait_ms);
    sql_script(store, "PRAGMA temp_store = DEFAULT; VACUUM");
    lock_release(store, LOCK_WRITING);
}

bool store_empty_log(Store *store, int wait_ms) {
    lock_take(store, LOCK_WRITING, wait_ms);
    sqlite3_busy_timeout(store->db, wait_ms);
    int code =
        store->status == STORE_OK
            ? sqlite3_wal_checkpoint_v2(store->db, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL)
            : SQLITE_BUSY;
    lock_release(store, LOCK_WRITING);
    if (store->status == STORE_BUSY) store->status = STORE_OK;
    if (code != SQLITE_BUSY) sql_check(store, code);
    return code == SQLITE_OK;
}
