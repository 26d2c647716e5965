#include "storage/resumptions.h"

#include <unistd.h>

#include "storage/locks.h"

void store_resume_run(Store *store, uint64_t run, const StoredResumption *it) {
    SQL_RUN(store,
            "INSERT INTO resumptions (run, events_after, last_event, tick, crashed) "
            "VALUES (?, ?, ?, ?, ?)",
            SQL_INT(run), SQL_INT(it->events_after), SQL_INT(it->last_event), SQL_INT(it->tick),
            SQL_INT(it->crashed));
    SQL_RUN(store, "UPDATE runs SET status = 'running', owner_pid = ? WHERE id = ? AND ticks = ?",
            SQL_INT(getpid()), SQL_INT(run), SQL_INT(it->tick));
    if (sqlite3_changes(store->db) == 0)
        sql_fail_because(store, STORE_FAILED, "the run has been deleted or changed meanwhile");
    lock_take(store, run, 0);
}

void store_select_resumptions(Store *store, uint64_t run) {
    SQL_QUERY(store,
              "SELECT tick, last_event, events_after, crashed, resumed FROM resumptions "
              "WHERE run = ? ORDER BY events_after",
              SQL_INT(run));
}

bool store_next_resumption(Store *store, StoredResumption *out) {
    if (!sql_next(store)) return false;
    out->tick = sql_int_at(store, 0);
    out->last_event = sql_int_at(store, 1);
    out->events_after = sql_int_at(store, 2);
    out->crashed = sql_int_at(store, 3);
    SQL_COPY_TEXT(store, 4, out->resumed);
    return true;
}

uint64_t store_last_command_number(Store *store, uint64_t run) {
    SQL_QUERY(store,
              "SELECT number FROM commands WHERE run = ? ORDER BY tick DESC, number DESC LIMIT 1",
              SQL_INT(run));
    return sql_integer(store);
}

uint64_t store_tick_of_latest_events(Store *store, uint64_t run, uint32_t count) {
    SQL_QUERY(store,
              "SELECT tick FROM events WHERE run = ? ORDER BY tick DESC, number DESC "
              "LIMIT 1 OFFSET ?",
              SQL_INT(run), SQL_INT(count));
    return sql_integer(store);
}

// It looks only so far back, and takes what lies before to have been perceived.
void store_last_messages(Store *store, uint64_t run, uint64_t *any, uint64_t *perceived) {
    SQL_QUERY(store,
              "SELECT max(number), max(max(iif(is_chatter, 0, number)), "
              "iif(count(*) = ?2, min(number), 0)) FROM (SELECT number, ticket IS NULL AND "
              "witnesses IS NULL AND source IS NOT NULL AS is_chatter FROM messages WHERE run = ?1 "
              "ORDER BY tick DESC, number DESC LIMIT ?2)",
              SQL_INT(run), SQL_INT(1 << 14));
    bool found = sql_next(store);
    *any = found ? sql_int_at(store, 0) : 0;
    *perceived = found ? sql_int_at(store, 1) : 0;
    sql_end(store);
}

void store_add_waiting_text(Store *store, uint64_t run, const StoredText *text) {
    SQL_RUN(store, "INSERT OR REPLACE INTO waiting_texts VALUES (?, ?, ?, ?)", SQL_INT(run),
            SQL_INT(text->ticket), SQL_INT(text->speaker), SQL_TEXT(text->text));
}

void store_select_waiting_texts(Store *store, uint64_t run) {
    SQL_QUERY(store,
              "SELECT ticket, speaker, text FROM waiting_texts WHERE run = ? ORDER BY ticket",
              SQL_INT(run));
}
