#include "storage/store.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "storage/locks.h"
#include "storage/schema.h"

enum { OPEN_WAIT_MS = 10000, CHECKPOINT_AFTER_PAGES = 2000 };

const char *store_path(const Store *store) { return store->path; }

StoreStatus store_status(const Store *store) { return store->status; }

const char *store_message(const Store *store) { return store->message; }

static bool folder_is_writable(const char *path) {
    char *copy = strdup(path);
    bool writable = copy && access(dirname(copy), W_OK) == 0;
    free(copy);
    return writable;
}

static bool has_log(const char *path) {
    char *log = sqlite3_mprintf("%s-wal", path);
    struct stat file;
    bool found = log && stat(log, &file) == 0 && file.st_size > 0;
    sqlite3_free(log);
    return found;
}

// SQLite's own words for these cases are "unable to open database file".
static void check_path(Store *store) {
    struct stat file;
    bool exists = stat(store->path, &file) == 0;
    if (exists && !S_ISREG(file.st_mode))
        sql_fail_because(store, STORE_REFUSED,
                         S_ISDIR(file.st_mode) ? "it is a folder" : "it is not a regular file");
    else if (!exists && errno == ENOENT && !store->writing)
        sql_fail(store, STORE_MISSING, "there is no database %s", store->path);
    else if (exists ? access(store->path, store->writing ? R_OK | W_OK : R_OK) != 0
                    : errno != ENOENT)
        sql_fail_because(store, STORE_FAILED, strerror(errno));
    else if (store->writing && !folder_is_writable(store->path))
        sql_fail_because(store, STORE_FAILED,
                         errno == ENOENT ? "its folder does not exist" : "its folder is read-only");
}

// As a URI, so that no name, such as ":memory:", means anything but a file.
static void connect_to_file(Store *store) {
    if (store->status != STORE_OK) return;
    sqlite3_str *text = sqlite3_str_new(NULL);
    sqlite3_str_appendall(text, store->path[0] == '/' ? "file:" : "file:./");
    for (const char *at = store->path; *at; at++) sqlite3_str_appendf(text, "%%%02x", *at & 0xff);
    // Reading in WAL mode makes files beside the database, which an archive's folder may not allow.
    if (!store->writing && !folder_is_writable(store->path) && !has_log(store->path))
        sqlite3_str_appendall(text, "?immutable=1");
    char *uri = sqlite3_str_finish(text);

    // A reader too asks to write, so that it clears those files away if it is the last to close.
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX |
                (store->writing ? SQLITE_OPEN_CREATE : 0);
    sql_check(store, uri ? sqlite3_open_v2(uri, &store->db, flags, NULL) : SQLITE_NOMEM);
    sqlite3_free(uri);
    if (store->status == STORE_OK) sqlite3_busy_timeout(store->db, OPEN_WAIT_MS);
}

// The file's schema version, which is 0 if it is empty. It only reads.
static int identify(Store *store, Schema schema) {
    sql_query(store,
              "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) "
              "FROM pragma_application_id, pragma_user_version",
              NULL);
    if (!sql_next(store)) return 0;
    int application = sql_int_at(store, 0);
    int version = sql_int_at(store, 1);
    bool empty = application == 0 && version == 0 && sql_int_at(store, 2) == 0;
    sql_end(store);
    if (!empty && (application != SCHEMA_APPLICATION_ID || version < 1))
        sql_fail(store, STORE_REFUSED, "%s is not a throng database: another program made it",
                 store->path);
    else if (version > schema.version)
        sql_fail(store, STORE_REFUSED,
                 "%s is from a newer release of throng: its schema is version %d, and this release "
                 "knows up to version %d",
                 store->path, version, schema.version);
    return version;
}

static void migrate(Store *store, Schema schema) {
    lock_take(store, LOCK_WRITING, OPEN_WAIT_MS);
    // An empty file has nothing to lose, and waiting for the disk would be most of a small run.
    if (identify(store, schema) == 0)
        sql_script(store,
                   "PRAGMA synchronous = OFF; PRAGMA auto_vacuum = INCREMENTAL;"
                   "PRAGMA journal_mode = WAL");
    if (store->status != STORE_OK) return;

    store_begin(store, OPEN_WAIT_MS);
    for (int step = identify(store, schema); store->status == STORE_OK && step < schema.version;)
        sql_script(store, schema.steps[step++]);
    char stamp[96];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
             SCHEMA_APPLICATION_ID, schema.version);
    sql_script(store, stamp);
    store_commit(store);
}

// Runs and frees what sqlite3_mprintf() made.
static void run_made(Store *store, char *sql) {
    if (sql)
        sql_script(store, sql);
    else
        sql_check(store, SQLITE_NOMEM);
    sqlite3_free(sql);
}

// What follows the next `words` in `text`, or NULL.
static const char *after(const char *text, const char *words) {
    const char *found = strstr(text, words);
    return found ? found + strlen(words) : NULL;
}

// A file that cannot be written is read as it is. The tables that it lacks are there for as long as
// it is open, with what their step would have put into them. So are copies of those that lack a
// column, since a temporary table hides a stored one of its name.
static void stand_in(Store *store, const char *step) {
    for (const char *at = step; (at = after(at, "CREATE TABLE "));)
        run_made(store, sqlite3_mprintf("CREATE TEMP TABLE %.*s", (int)strcspn(at, ";"), at));
    for (const char *at = step; (at = after(at, "ALTER TABLE "));) {
        int name = (int)strcspn(at, " "), whole = (int)strcspn(at, ";");
        run_made(store,
                 sqlite3_mprintf("CREATE TEMP TABLE IF NOT EXISTS %.*s AS SELECT * FROM %.*s;"
                                 "ALTER TABLE temp.%.*s",
                                 name, at, name, at, whole, at));
    }
    const char *filling = strstr(step, "\nINSERT INTO ");  // which ends a step
    if (filling) sql_script(store, filling);
}

// Takes the place of SQLite's automatic checkpoints; see store_commit().
static int note_log_size(void *context, sqlite3 *db, const char *name, int pages) {
    (void)db, (void)name;
    ((Store *)context)->wal_pages = pages;
    return SQLITE_OK;
}

Store *store_open_schema(const char *path, StoreMode mode, Schema schema) {
    Store *store = malloc(sizeof *store);
    if (!store) return NULL;
    *store = (Store){.path = strdup(path), .lock_file = -1, .writing = mode == STORE_WRITE};
    if (!store->path) {
        free(store);
        return NULL;
    }
    check_path(store);
    connect_to_file(store);
    if (store->status != STORE_OK) return store;
    sqlite3_wal_hook(store->db, note_log_size, store);

    int version = identify(store, schema);
    if (store->status == STORE_REFUSED && has_log(path))
        sqlite3_db_config(store->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    if (version == 0 && mode != STORE_WRITE) sql_fail(store, STORE_MISSING, "%s is empty", path);
    bool is_archive = store->status == STORE_OK && mode == STORE_READ &&
                      (!folder_is_writable(path) || sqlite3_db_readonly(store->db, "main") == 1);
    if (version < schema.version && is_archive)
        for (int step = version; step < schema.version; step++) stand_in(store, schema.steps[step]);
    else if (version < schema.version && mode != STORE_AS_IS)
        migrate(store, schema);

    // A copy made by a backup tool may have lost its journal mode.
    if (mode == STORE_WRITE) sql_script(store, "PRAGMA journal_mode = WAL");
    sql_script(store,
               "PRAGMA synchronous = NORMAL; PRAGMA secure_delete = FAST;"
               "PRAGMA journal_size_limit = 33554432");
    return store;
}

Store *store_open(const char *path, StoreMode mode) {
    return store_open_schema(path, mode, schema_current);
}

Store *store_open_memory(void) {
    Store *store = malloc(sizeof *store);
    if (!store) return NULL;
    *store = (Store){.path = strdup("in memory"), .lock_file = -1, .writing = true};
    if (store->path && sqlite3_open(":memory:", &store->db) == SQLITE_OK) {
        for (int step = 0; step < schema_current.version; step++)
            sql_script(store, schema_current.steps[step]);
        if (store->status == STORE_OK) return store;
    }
    store_close(store);
    return NULL;
}

void store_close(Store *store) {
    if (!store) return;
    for (size_t i = 0; i < store->prepared_count; i++)
        sqlite3_finalize(store->prepared[i].statement);
    free(store->prepared);
    sqlite3_close(store->db);
    if (store->lock_file >= 0) close(store->lock_file);
    free(store->path);
    free(store);
}

void store_begin(Store *store, int wait_ms) {
    sql_end(store);
    store->status = STORE_OK;
    lock_take(store, LOCK_WRITING, wait_ms);
    sqlite3_busy_timeout(store->db, wait_ms);
    sql_script(store, "BEGIN IMMEDIATE");  // a deferred writer would fail without waiting
}

StoreStatus store_commit(Store *store) {
    sql_end(store);
    sql_script(store, "COMMIT");
    if (!sqlite3_get_autocommit(store->db)) sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);

    // SQLite 3.40 has a rare race between a write and a checkpoint, so both are under our lock. A
    // checkpoint also lets a log that has filled the disk be used again from its start.
    if (store->status == STORE_OK ? store->wal_pages >= CHECKPOINT_AFTER_PAGES
                                  : store->status == STORE_FAILED && store->lock_file >= 0)
        sqlite3_wal_checkpoint_v2(store->db, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
    lock_release(store, LOCK_WRITING);
    return store->status;
}

void store_roll_back(Store *store) {
    store_release_view(store);
    lock_release(store, LOCK_WRITING);
}

void store_hold_view(Store *store) { sql_script(store, "BEGIN DEFERRED"); }

void store_release_view(Store *store) {
    sql_end(store);
    if (store->db && !sqlite3_get_autocommit(store->db))
        sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
}

uint64_t store_free_bytes(const Store *store) {
    struct statvfs disk;
    // Some file systems report no size at all.
    if (statvfs(store->path, &disk) != 0 || disk.f_blocks == 0) return UINT64_MAX;
    return (uint64_t)disk.f_bavail * disk.f_frsize;
}

StoreWork store_work(const Store *store) {
    StoreWork work = {.rows = store->rows_read};
    for (size_t i = 0; i < store->prepared_count; i++)
        work.steps += (uint32_t)sqlite3_stmt_status(store->prepared[i].statement,
                                                    SQLITE_STMTSTATUS_VM_STEP, false);
    return work;
}
