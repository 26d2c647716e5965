#include "storage/messages.h"

#include <stdlib.h>
#include <string.h>

#include "storage/sql.h"

#define COLUMNS                                                                                   \
    "tick, number, t_s, type, outcome, audience, source, destination, conversation, reply_with, " \
    "in_reply_to, reply_by_s, x_m, y_m, level, area, door, flight, locked_door, near_x_m, "       \
    "near_y_m, near_level, final_x_m, final_y_m, final_level, path, witnesses, ticket"

static SqlValue value_of(StoredCell cell) {
    switch (cell.type) {
        case CELL_INTEGER: return SQL_INT(cell.integer);
        case CELL_REAL: return SQL_REAL(cell.real);
        case CELL_TEXT: return SQL_TEXT(cell.text);
        default: return SQL_NULL;
    }
}

void store_add_message(Store *store, uint64_t run, const StoredMessage *message) {
    SqlValue values[1 + SAID_COLUMN_COUNT] = {SQL_INT(run)};
    for (int i = 0; i < SAID_COLUMN_COUNT; i++) values[1 + i] = value_of(message->cells[i]);
    sql_query(
        store,
        "INSERT INTO messages (run, " COLUMNS
        ") VALUES "
        "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        values);
    sql_next(store);
    if (message->cells[SAID_TEXT].type == CELL_TEXT)
        SQL_RUN(store, "INSERT INTO texts (run, tick, number, text) VALUES (?, ?, ?, ?)", values[0],
                values[1 + SAID_TICK], values[1 + SAID_NUMBER], values[1 + SAID_TEXT]);
    if (message->cells[SAID_TICKET].type == CELL_INTEGER)
        SQL_RUN(store, "DELETE FROM waiting_texts WHERE run = ? AND ticket = ?", values[0],
                values[1 + SAID_TICKET]);
}

#define SELECT_MESSAGES(index)                      \
    "SELECT " COLUMNS ", text FROM messages " index \
    " LEFT JOIN texts USING (run, tick, number) "   \
    "WHERE run = ?1 AND tick >= ?2 "
#define SEARCH_MESSAGES \
    SELECT_MESSAGES("") \
    "AND tick <= ?3 AND number > ?4 AND number < ?5 AND ?6 IN (0, source, destination) "

void store_select_messages(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store, SELECT_MESSAGES("") "ORDER BY tick, number", SQL_INT(run), SQL_INT(tick));
}

void store_search_messages(Store *store, uint64_t run, const EventSearch *search) {
    SQL_QUERY(store,
              search->newest_first ? SEARCH_MESSAGES "ORDER BY tick DESC, number DESC"
                                   : SEARCH_MESSAGES "ORDER BY tick, number",
              SQL_INT(run), SQL_INT(search->first_tick), SQL_INT(search->last_tick),
              SQL_INT(search->after_number), SQL_INT(search->before_number),
              SQL_INT(search->agent));
}

void store_select_notable_messages(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store,
              SELECT_MESSAGES("INDEXED BY notable_messages")
              "AND (ticket IS NOT NULL OR source IS NULL) ORDER BY tick, number",
              SQL_INT(run), SQL_INT(tick));
}

static StoredCell cell_at(sqlite3_stmt *row, int column) {
    switch (sqlite3_column_type(row, column)) {
        case SQLITE_INTEGER:
            return (StoredCell){CELL_INTEGER, .integer = sqlite3_column_int64(row, column)};
        case SQLITE_FLOAT:
            return (StoredCell){CELL_REAL, .real = sqlite3_column_double(row, column)};
        default: break;
    }
    const char *text = (const char *)sqlite3_column_text(row, column);
    return (StoredCell){text ? CELL_TEXT : CELL_NULL, .text = text};
}

bool store_next_message(Store *store, StoredMessage *out) {
    if (!sql_next(store)) return false;
    for (int i = 0; i < SAID_COLUMN_COUNT; i++) out->cells[i] = cell_at(store->cursor, i);
    return true;
}

StoredMessage *stored_message_copy(const StoredMessage *message, size_t *size) {
    *size = sizeof *message;
    for (int i = 0; i < SAID_COLUMN_COUNT; i++)
        if (message->cells[i].type == CELL_TEXT) *size += strlen(message->cells[i].text) + 1;
    StoredMessage *copy = malloc(*size);
    if (!copy) return NULL;
    *copy = *message;
    char *room = (char *)(copy + 1);
    for (int i = 0; i < SAID_COLUMN_COUNT; i++) {
        if (message->cells[i].type != CELL_TEXT) continue;
        copy->cells[i].text = room;
        room = stpcpy(room, message->cells[i].text) + 1;
    }
    return copy;
}

static bool cells_agree(StoredCell a, StoredCell b) {
    if (a.type != b.type) return false;
    switch (a.type) {
        case CELL_INTEGER: return a.integer == b.integer;
        case CELL_REAL: return a.real == b.real;
        case CELL_TEXT: return strcmp(a.text, b.text) == 0;
        default: return true;
    }
}

bool stored_messages_agree(const StoredMessage *a, const StoredMessage *b) {
    for (int i = 0; i < SAID_TEXT; i++)
        if (i != SAID_NUMBER && !cells_agree(a->cells[i], b->cells[i])) return false;
    return true;
}
