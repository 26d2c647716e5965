#include "storage/log.h"

#include <math.h>

#include "storage/sql.h"

// A REAL column turns -0 into 0, and a replay needs every bit, so the signs of zeros are kept
// apart.
static unsigned zero_sign(float value, int bit) { return (value == 0 && signbit(value)) << bit; }

static float signed_value(const Store *store, int column, int signs, int bit) {
    float value = (float)sql_real_at(store, column);
    return value == 0 && (signs >> bit & 1) ? -0.0f : value;
}

static SqlValue value_if(bool present, SqlValue value) { return present ? value : SQL_NULL; }

static SqlValue index_or_null(uint32_t index) {
    return value_if(index != UINT32_MAX, SQL_INT(index));
}

#define POINT_VALUES(point)                                           \
    value_if((point).surface != UINT32_MAX, SQL_REAL((point).x)),     \
        value_if((point).surface != UINT32_MAX, SQL_REAL((point).y)), \
        index_or_null((point).surface)

static void add_content(Store *store, uint64_t run, const StoredCommand *command) {
    const StoredContent *it = &command->content;
    SQL_RUN(store,
            "UPDATE commands SET (area, door, flight, locked_door, near_x, near_y, near_surface, "
            "final_x, final_y, final_surface, ticket) = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?), "
            "zero_signs = zero_signs | ? WHERE run = ? AND tick = ? AND number = ?",
            index_or_null(it->area), index_or_null(it->door), index_or_null(it->flight),
            index_or_null(it->locked_door), POINT_VALUES(it->near), POINT_VALUES(it->final),
            SQL_INT(it->ticket),
            SQL_INT(zero_sign(it->near.x, 4) | zero_sign(it->near.y, 5) |
                    zero_sign(it->final.x, 6) | zero_sign(it->final.y, 7)),
            SQL_INT(run), SQL_INT(command->tick), SQL_INT(command->number));
}

static uint32_t index_at(const Store *store, int column) {
    return sql_is_null(store, column) ? UINT32_MAX : sql_int_at(store, column);
}

static StoredPoint point_at(const Store *store, int column, int signs, int bit) {
    return (StoredPoint){index_at(store, column + 2), signed_value(store, column, signs, bit),
                         signed_value(store, column + 1, signs, bit + 1)};
}

void store_add_command(Store *store, uint64_t run, const StoredCommand *command) {
    SQL_RUN(store,
            "INSERT INTO commands (run, tick, number, kind, agent, x, y, facing_rad, surface, "
            "population, subject, value, amount, zero_signs) "
            "VALUES (?, ?, ?, ?, ?, ifnull(?, 0), ifnull(?, 0), ?, ?, ?, ?, ?, ifnull(?, 0), ?)",
            SQL_INT(run), SQL_INT(command->tick), SQL_INT(command->number), SQL_INT(command->kind),
            SQL_INT(command->agent), SQL_REAL(command->x), SQL_REAL(command->y),
            value_if(command->has_facing, SQL_REAL(command->facing_rad)),
            value_if(command->has_surface, SQL_INT(command->surface)),
            index_or_null(command->population), SQL_INT(command->subject), SQL_INT(command->value),
            SQL_REAL(command->amount),
            SQL_INT(zero_sign(command->x, 0) | zero_sign(command->y, 1) |
                    zero_sign(command->facing_rad, 2) | zero_sign(command->amount, 3)));
    if (command->has_content) add_content(store, run, command);
}

void store_select_commands(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store,
              "SELECT tick, number, kind, agent, x, y, facing_rad, surface, "
              "ifnull(population, -1), subject, value, amount, zero_signs, area, door, flight, "
              "locked_door, near_x, near_y, near_surface, final_x, final_y, final_surface, ticket "
              "FROM commands "
              "WHERE run = ? AND tick >= ? ORDER BY tick, number",
              SQL_INT(run), SQL_INT(tick));
}

bool store_next_command(Store *store, StoredCommand *out) {
    if (!sql_next(store)) return false;
    int signs = sql_int_at(store, 12);
    *out = (StoredCommand){
        .tick = sql_int_at(store, 0),
        .number = sql_int_at(store, 1),
        .kind = sql_int_at(store, 2),
        .agent = sql_int_at(store, 3),
        .x = signed_value(store, 4, signs, 0),
        .y = signed_value(store, 5, signs, 1),
        .has_facing = !sql_is_null(store, 6),
        .facing_rad = signed_value(store, 6, signs, 2),
        .has_surface = !sql_is_null(store, 7),
        .surface = sql_int_at(store, 7),
        .population = sql_int_at(store, 8),
        .subject = sql_int_at(store, 9),
        .value = sql_int_at(store, 10),
        .amount = signed_value(store, 11, signs, 3),
        .has_content = !sql_is_null(store, 23),
        .content = {index_at(store, 13), index_at(store, 14), index_at(store, 15),
                    index_at(store, 16), point_at(store, 17, signs, 4),
                    point_at(store, 20, signs, 6), sql_int_at(store, 23)},
    };
    return true;
}

void store_add_event(Store *store, uint64_t run, const StoredEvent *event) {
    SQL_RUN(store,
            "INSERT INTO events (run, tick, number, kind, agent, area, x_m, y_m, surface, subject, "
            "value) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            SQL_INT(run), SQL_INT(event->tick), SQL_INT(event->number), SQL_INT(event->kind),
            SQL_INT(event->agent), index_or_null(event->area),
            value_if(event->has_place, SQL_REAL(event->x_m)),
            value_if(event->has_place, SQL_REAL(event->y_m)),
            value_if(event->has_place, SQL_INT(event->surface)), SQL_INT(event->subject),
            SQL_INT(event->value));
}

#define SELECT_EVENTS                                                                             \
    "SELECT tick, number, kind, agent, ifnull(area, -1), x_m, y_m, surface, subject, value FROM " \
    "events WHERE run = ?1 AND tick >= ?2 "
#define SEARCH_EVENTS                                                      \
    SELECT_EVENTS                                                          \
    "AND tick <= ?3 AND number > ?4 AND number < ?5 AND ?6 IN (0, agent) " \
    "AND ?7 >> kind & 1 "

void store_select_events(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store, SELECT_EVENTS "ORDER BY tick, number", SQL_INT(run), SQL_INT(tick));
}

void store_search_events(Store *store, uint64_t run, const EventSearch *search) {
    SQL_QUERY(store,
              search->newest_first ? SEARCH_EVENTS "ORDER BY tick DESC, number DESC"
                                   : SEARCH_EVENTS "ORDER BY tick, number",
              SQL_INT(run), SQL_INT(search->first_tick), SQL_INT(search->last_tick),
              SQL_INT(search->after_number), SQL_INT(search->before_number), SQL_INT(search->agent),
              SQL_INT(search->kinds));
}

bool store_next_event(Store *store, StoredEvent *out) {
    if (!sql_next(store)) return false;
    *out = (StoredEvent){
        .tick = sql_int_at(store, 0),
        .number = sql_int_at(store, 1),
        .kind = sql_int_at(store, 2),
        .agent = sql_int_at(store, 3),
        .area = sql_int_at(store, 4),
        .has_place = !sql_is_null(store, 5),
        .x_m = sql_real_at(store, 5),
        .y_m = sql_real_at(store, 6),
        .surface = sql_int_at(store, 7),
        .subject = sql_int_at(store, 8),
        .value = sql_int_at(store, 9),
    };
    return true;
}

void store_end_select(Store *store) { sql_end(store); }

static const struct {
    const char *insert;  // takes the run, both ticks, is_key and the bytes
    const char *find;    // gives the same without the run
} series_sql[SERIES_COUNT] = {
    [SERIES_HASHES] =
        {"INSERT INTO hashes (run, first_tick, last_tick, data) VALUES (?1, ?2, ?3, ?5)",
         "SELECT first_tick, last_tick, 1, data FROM hashes "
         "WHERE run = ? AND last_tick >= ? ORDER BY last_tick LIMIT 1"},
    [SERIES_FRAMES] =
        {"INSERT INTO frames (run, first_tick, last_tick, is_key, data) VALUES (?, ?, ?, ?, ?)",
         "SELECT first_tick, last_tick, is_key, data FROM frames "
         "WHERE run = ? AND last_tick >= ? ORDER BY last_tick LIMIT 1"},
    [SERIES_CHECKPOINTS] = {"INSERT INTO checkpoints (run, tick, data) VALUES (?1, ?2, ?5)",
                            "SELECT tick, tick, 1, data FROM checkpoints "
                            "WHERE run = ? AND tick >= ? ORDER BY tick LIMIT 1"},
};

void store_add_chunk(Store *store, uint64_t run, Series series, const StoredChunk *chunk) {
    SQL_RUN(store, series_sql[series].insert, SQL_INT(run), SQL_INT(chunk->first_tick),
            SQL_INT(chunk->last_tick), SQL_INT(chunk->is_key), SQL_BLOB(chunk->bytes));
    if (series == SERIES_FRAMES)
        SQL_RUN(store, "UPDATE runs SET frame_bytes = frame_bytes + ? WHERE id = ?",
                SQL_INT(chunk->bytes.size), SQL_INT(run));
}

bool store_find_chunk(Store *store, uint64_t run, Series series, uint64_t tick, StoredChunk *out) {
    SQL_QUERY(store, series_sql[series].find, SQL_INT(run), SQL_INT(tick));
    if (!sql_next(store) || !sql_copy(store, 3, &out->bytes)) return false;
    out->first_tick = sql_key_at(store, 0, SQL_MOST_KEY);
    out->last_tick = sql_key_at(store, 1, SQL_MOST_KEY);
    out->is_key = sql_int_at(store, 2);
    sql_end(store);
    return true;
}

bool store_find_key_frame(Store *store, uint64_t run, uint64_t tick, uint64_t *out) {
    SQL_QUERY(store,
              "SELECT first_tick FROM frames WHERE run = ?1 AND is_key AND last_tick <= (SELECT "
              "iif(first_tick <= ?2, last_tick, -1) FROM frames WHERE run = ?1 AND last_tick >= ?2 "
              "ORDER BY last_tick LIMIT 1) ORDER BY last_tick DESC LIMIT 1",
              SQL_INT(run), SQL_INT(tick));
    if (!sql_next(store)) return false;
    *out = sql_int_at(store, 0);
    sql_end(store);
    return true;
}

uint64_t store_checkpoint_before(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store, "SELECT max(tick) FROM checkpoints WHERE run = ? AND tick <= ?", SQL_INT(run),
              SQL_INT(tick));
    return sql_integer(store);
}

uint64_t store_checkpoint_from(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store, "SELECT ifnull(min(tick), -1) FROM checkpoints WHERE run = ? AND tick >= ?",
              SQL_INT(run), SQL_INT(tick));
    return sql_integer(store);
}

const char *gap_name(GapKind lost) {
    return lost == GAP_FRAMES ? "frames" : lost == GAP_COMMANDS ? "commands" : "poses";
}

void store_add_gap(Store *store, uint64_t run, const StoredGap *gap) {
    SQL_RUN(store,
            "INSERT OR REPLACE INTO gaps (run, lost, first_tick, last_tick) "
            "SELECT ?1, ?2, ifnull(min(first_tick), ?3), max(?4, ifnull(max(last_tick), 0)) "
            "FROM gaps WHERE run = ?1 AND lost = ?2 AND first_tick <= ?3 AND last_tick >= ?3 - 1",
            SQL_INT(run), SQL_TEXT(gap_name(gap->lost)), SQL_INT(gap->first_tick),
            SQL_INT(gap->last_tick));
}

bool store_find_gap(Store *store, uint64_t run, GapKind lost, uint64_t tick, StoredGap *out) {
    SQL_QUERY(store,
              "SELECT first_tick, last_tick FROM gaps "
              "WHERE run = ? AND lost = ? AND last_tick >= ? ORDER BY first_tick LIMIT 1",
              SQL_INT(run), SQL_TEXT(gap_name(lost)), SQL_INT(tick));
    if (!sql_next(store)) return false;
    *out =
        (StoredGap){lost, sql_key_at(store, 0, SQL_MOST_KEY), sql_key_at(store, 1, SQL_MOST_KEY)};
    sql_end(store);
    return true;
}

void store_add_name(Store *store, uint64_t run, uint32_t avatar, const char *name) {
    SQL_RUN(store, "INSERT OR REPLACE INTO avatar_names (run, avatar, name) VALUES (?, ?, ?)",
            SQL_INT(run), SQL_INT(avatar), SQL_TEXT(name));
}

void store_mark_left(Store *store, uint64_t run, uint32_t avatar, uint64_t tick) {
    SQL_RUN(store, "UPDATE avatar_names SET left_tick = ? WHERE run = ? AND avatar = ?",
            SQL_INT(tick), SQL_INT(run), SQL_INT(avatar));
    SQL_RUN(store, "UPDATE participants SET left_tick = ? WHERE run = ? AND avatar = ?",
            SQL_INT(tick), SQL_INT(run), SQL_INT(avatar));
}

bool store_read_name(Store *store, uint64_t run, uint32_t avatar, StoreBlob *out) {
    SQL_QUERY(store, "SELECT name FROM avatar_names WHERE run = ? AND avatar = ?", SQL_INT(run),
              SQL_INT(avatar));
    return sql_blob(store, out);
}
