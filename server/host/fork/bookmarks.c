#include "host/fork/bookmarks.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "host/fork/moment.h"
#include "host/library/shelf.h"

Status bookmarks_set(Bookmarks *bookmarks, const StoredBookmark *bookmark, Error *err) {
    if (!ARRAY_RESERVE(bookmarks, bookmarks->count + 1)) return error_no_memory(err);
    StoredBookmark *at = bookmarks->items, *end = at + bookmarks->count;
    while (at < end && at->tick < bookmark->tick) at++;
    bool replaces = at < end && at->tick == bookmark->tick, stays = *bookmark->name != '\0';
    if (stays && !replaces && bookmarks->count >= MOST_BOOKMARKS)
        return error_set(err, STATUS_FULL, "there are %d bookmarks already; remove one first",
                         MOST_BOOKMARKS);
    memmove(at + stays, at + replaces, (size_t)(end - at - replaces) * sizeof *at);
    if (stays) *at = *bookmark;
    bookmarks->count = bookmarks->count + stays - replaces;
    return STATUS_OK;
}

Status bookmarks_copy(const Bookmarks *from, uint64_t last_tick, Bookmarks *out, Error *err) {
    for (uint32_t i = 0; i < from->count && from->items[i].tick <= last_tick; i++)
        if (!ARRAY_PUSH(out, from->items[i])) return error_no_memory(err);
    return STATUS_OK;
}

static Status read_all(Store *store, uint64_t run, Bookmarks *out, Error *err) {
    StoredBookmark bookmark;
    bool kept = true;
    store_select_bookmarks(store, run);
    while (kept && store_next_bookmark(store, &bookmark)) kept = ARRAY_PUSH(out, bookmark);
    store_end_select(store);
    return kept ? stored_status(store, err) : error_no_memory(err);
}

Status bookmark_parse(const char *name, StoredBookmark *out, Error *err) {
    size_t size = strlen(name);
    if (size > BOOKMARK_NAME_BYTES || !text_is_utf8(name, size))
        return error_set(err, STATUS_INVALID, "a bookmark's name needs at most %d bytes of UTF-8",
                         BOOKMARK_NAME_BYTES);
    snprintf(out->name, sizeof out->name, "%s", name);
    return note_check(name, err);
}

Status bookmarks_load(const char *database_path, uint64_t run, Bookmarks *out, Error *err) {
    RecordedRun found;
    Status status = run_open_at(database_path, run, LAST_TICK, &found, err);
    if (status == STATUS_OK) status = read_all(found.store, run, out, err);
    recorded_run_close(&found);
    return status;
}

Status bookmarks_save(const char *database_path, uint64_t run, StoredBookmark bookmark,
                      bool is_live, Bookmarks *out, Error *err) {
    RecordedRun found;
    Status status = run_open_at(database_path, run, LAST_TICK, &found, err);
    if (bookmark.tick == LAST_TICK) bookmark.tick = found.row.ticks;
    if (status == STATUS_OK && !is_live && *bookmark.name && bookmark.tick > found.row.ticks)
        status = error_set(err, STATUS_INVALID,
                           "run %" PRIu64 " ends at tick %" PRIu64 ", before %" PRIu64, run,
                           found.row.ticks, bookmark.tick);
    recorded_run_close(&found);
    if (status != STATUS_OK) return status;

    Store *store = store_open(database_path, STORE_WRITE);
    if (store && store_status(store) == STORE_OK) {
        store_begin(store, LOCK_PATIENCE_MS);
        status = read_all(store, run, out, err);
        if (status == STATUS_OK) status = bookmarks_set(out, &bookmark, err);
        if (status == STATUS_OK) store_set_bookmark(store, run, &bookmark);
        store_commit(store);
    }
    if (status == STATUS_OK) status = stored_status(store, err);
    store_close(store);
    return status;
}
