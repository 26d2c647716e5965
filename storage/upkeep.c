#include "storage/upkeep.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "storage/sql.h"

enum { PAGES_COPIED_AT_ONCE = 1024, CHUNKS_DELETED_AT_ONCE = 128 };

// Beside the file itself, under whatever name that was given. For sqlite3_free(), or NULL.
static char *reserve_path(const char *path) {
    char *real = realpath(path, NULL);
    char *reserve = real ? sqlite3_mprintf("%s-reserve", real) : NULL;
    free(real);
    return reserve;
}

void store_keep_reserve(Store *store, uint64_t spared_bytes) {
    uint64_t free_bytes = store_free_bytes(store);
    if (store->reserve_has_failed || free_bytes / 2 < spared_bytes ||
        free_bytes / 4 < STORE_RESERVE_BYTES)
        return;
    char *path = reserve_path(store->path);
    struct stat held;
    bool lacks = path && (stat(path, &held) != 0 || held.st_size < STORE_RESERVE_BYTES);
    int file = lacks ? open(path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600) : -1;
    // Not posix_fallocate(), which would write it all where the file system cannot set room aside.
    store->reserve_has_failed = file >= 0 && fallocate(file, 0, 0, STORE_RESERVE_BYTES) != 0;
    if (store->reserve_has_failed) unlink(path);
    if (file >= 0) close(file);
    sqlite3_free(path);
}

void store_release_reserve(const char *path) {
    char *reserve = reserve_path(path);
    if (reserve) unlink(reserve);
    sqlite3_free(reserve);
}

void store_make_room(const char *path) {
    if (store_free_bytes(&(Store){.path = (char *)path}) < STORE_RESERVE_BYTES)
        store_release_reserve(path);
}

void store_draw_on_reserve(const Store *store) {
    char *path = store_free_bytes(store) < STORE_RESERVE_BYTES ? reserve_path(store->path) : NULL;
    int file = path ? open(path, O_WRONLY | O_NOFOLLOW | O_CLOEXEC) : -1;
    sqlite3_free(path);
    if (file < 0) return;
    while (ftruncate(file, STORE_RESERVE_BYTES / 2) != 0 && errno == EINTR) continue;
    close(file);
}

StoreSize store_size(Store *store) {
    sql_query(store,
              "SELECT page_count * page_size, freelist_count * page_size, user_version FROM "
              "pragma_page_count, pragma_page_size, pragma_freelist_count, pragma_user_version",
              NULL);
    if (!sql_next(store)) return (StoreSize){0};
    StoreSize size = {sql_int_at(store, 0), sql_int_at(store, 1), sql_int_at(store, 2)};
    sql_end(store);
    return size;
}

void store_check(Store *store, void (*tell)(void *context, const char *fault), void *context) {
    static const char *const checks[] = {
        "SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check != 'ok'",
        ("SELECT printf('%d rows of the table %s lack their row in %s', count(*), \"table\", "
         "parent) FROM pragma_foreign_key_check GROUP BY \"table\", parent"),
    };
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++)
        for (sql_query(store, checks[i], NULL); sql_next(store);) {
            char lines[1024], *rest = lines;
            SQL_COPY_TEXT(store, 0, lines);
            for (const char *line; (line = strsep(&rest, "\n"));)
                if (*line && *line != '*') tell(context, line);  // the others are headings
        }
}

bool store_is_damaged(const Store *store) { return store->is_damaged; }

// A backup starts again at each commit of another connection, unless one read spans all its steps.
static int copy_pages(Store *store, sqlite3 *target, StoreCopy copy) {
    store_hold_view(store);
    store_size(store);
    sqlite3_backup *backup =
        store->status == STORE_OK ? sqlite3_backup_init(target, "main", store->db, "main") : NULL;
    int code = backup ? SQLITE_OK : SQLITE_ERROR;
    while (code == SQLITE_OK &&
           (code = sqlite3_backup_step(backup, PAGES_COPIED_AT_ONCE)) == SQLITE_OK) {
        double left = (double)sqlite3_backup_remaining(backup) / sqlite3_backup_pagecount(backup);
        if (!copy.carries_on(copy.context, 1 - left)) code = SQLITE_INTERRUPT;
    }
    sqlite3_backup_finish(backup);
    store_release_view(store);
    return code;
}

bool store_copy(Store *store, StoreCopy copy) {
    if (store->status != STORE_OK) return false;
    sqlite3 *target = NULL;
    char *real = realpath(copy.path, NULL);  // which no SQLite can take for a URI
    int code = real ? sqlite3_open_v2(real, &target, SQLITE_OPEN_READWRITE, NULL) : SQLITE_CANTOPEN;
    free(real);
    if (code == SQLITE_OK)
        code = sqlite3_exec(target, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF", NULL,
                            NULL, NULL);
    if (copy.unlinks) unlink(copy.path);
    if (code == SQLITE_OK) code = copy_pages(store, target, copy);
    int system_error = code == SQLITE_IOERR ? sqlite3_system_errno(target) : 0;
    sqlite3_close(target);
    if (code != SQLITE_DONE)
        sql_fail(store, STORE_FAILED, "cannot copy the database %s: %s", store->path,
                 code == SQLITE_FULL ? "the copy's disk is full"
                 : system_error      ? strerror(system_error)
                                     : sqlite3_errstr(code));
    return store->status == STORE_OK;
}

bool store_run_has_people(Store *store, uint64_t run) {
    SQL_QUERY(store,
              "SELECT EXISTS (SELECT 1 FROM participants WHERE run = ?1) OR "
              "EXISTS (SELECT 1 FROM avatar_names WHERE run = ?1)",
              SQL_INT(run));
    return sql_integer(store) != 0;
}

bool store_delete_some_frames(Store *store, uint64_t run) {
    static const char *const statements[] = {
        "DELETE FROM gaps WHERE run = ?1 AND lost = 'frames'",
        "INSERT INTO gaps SELECT id, 'frames', first_tick, ticks FROM runs WHERE id = ?1",
        ("UPDATE runs SET frame_bytes = frame_bytes - (SELECT total(length(data)) FROM frames "
         "WHERE run = ?1 AND last_tick >= ?2) WHERE id = ?1"),
        "DELETE FROM frames WHERE run = ?1 AND last_tick >= ?2",
    };
    SQL_QUERY(store,
              "SELECT last_tick FROM frames WHERE run = ? ORDER BY last_tick DESC LIMIT 1 OFFSET ?",
              SQL_INT(run), SQL_INT(CHUNKS_DELETED_AT_ONCE));
    uint64_t tick = sql_integer(store);
    for (size_t i = 0; i < sizeof statements / sizeof *statements; i++)
        SQL_RUN(store, statements[i], SQL_INT(run), SQL_INT(tick));
    return tick > 0;
}

// No more can be given back in a file that a backup tool made without auto_vacuum.
bool store_give_back_space(Store *store) {
    uint64_t before = store_size(store).spare_bytes;
    sql_script(store, "PRAGMA incremental_vacuum(2000)");
    return store_size(store).spare_bytes < before;
}
