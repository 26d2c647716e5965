#include "storage/forks.h"

#include "storage/sql.h"

void store_set_bookmark(Store *store, uint64_t run, const StoredBookmark *bookmark) {
    SQL_RUN(store,
            *bookmark->name ? "INSERT OR REPLACE INTO bookmarks (run, tick, name) VALUES (?, ?, ?)"
                            : "DELETE FROM bookmarks WHERE run = ? AND tick = ?",
            SQL_INT(run), SQL_INT(bookmark->tick), SQL_TEXT(bookmark->name));
}

void store_select_bookmarks(Store *store, uint64_t run) {
    SQL_QUERY(store, "SELECT tick, name FROM bookmarks WHERE run = ? ORDER BY tick", SQL_INT(run));
}

bool store_next_bookmark(Store *store, StoredBookmark *out) {
    if (!sql_next(store)) return false;
    out->tick = sql_int_at(store, 0);
    SQL_COPY_TEXT(store, 1, out->name);
    return true;
}

#define LAST_NUMBER_IN(table)           \
    "ifnull((SELECT number FROM " table \
    " WHERE run = ?1 AND tick <= ?2 "   \
    "ORDER BY tick DESC, number DESC LIMIT 1), 0)"

uint64_t store_last_event_number(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store,
              "SELECT max(fork_events, " LAST_NUMBER_IN("events") ", " LAST_NUMBER_IN(
                  "messages") ") FROM runs WHERE id = ?1",
              SQL_INT(run), SQL_INT(tick));
    return sql_integer(store);
}

uint32_t store_last_ticket(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store,
              "SELECT max(fork_ticket, ifnull((SELECT ticket FROM commands INDEXED BY speeches "
              "WHERE run = ?1 AND tick <= ?2 AND ticket IS NOT NULL "
              "ORDER BY tick DESC, number DESC LIMIT 1), 0)) FROM runs WHERE id = ?1",
              SQL_INT(run), SQL_INT(tick));
    return (uint32_t)sql_integer(store);
}

void store_select_texts(Store *store, uint64_t run, uint64_t first_tick, uint64_t last_tick,
                        uint32_t last_ticket) {
    SQL_QUERY(
        store,
        "SELECT ticket, source, text FROM texts CROSS JOIN messages USING (run, tick, number) "
        "WHERE run = ? AND tick BETWEEN ? AND ? AND ticket <= ? ORDER BY ticket",
        SQL_INT(run), SQL_INT(first_tick), SQL_INT(last_tick), SQL_INT(last_ticket));
}

bool store_next_text(Store *store, StoredText *out) {
    if (!sql_next(store)) return false;
    const char *text = (const char *)sqlite3_column_text(store->cursor, 2);
    *out = (StoredText){(uint32_t)sql_int_at(store, 0), (uint32_t)sql_int_at(store, 1),
                        text ? text : ""};
    return true;
}
