#include "storage/tallies.h"

#include "storage/sql.h"

uint64_t tally_ticks(double tick_rate_hz) {
    return tick_rate_hz >= 1 && tick_rate_hz < UINT32_MAX ? (uint64_t)(tick_rate_hz + 0.5) : 1;
}

void store_add_tally(Store *store, uint64_t run, const StoredTally *tally) {
    SQL_RUN(store,
            "INSERT INTO tallies (run, tick, kind, count) VALUES (?, ?, ?, ?) "
            "ON CONFLICT DO UPDATE SET count = count + excluded.count",
            SQL_INT(run), SQL_INT(tally->tick), SQL_INT(tally->kind), SQL_INT(tally->count));
}

void store_add_sample(Store *store, uint64_t run, const StoredSample *sample) {
    SQL_RUN(store,
            "INSERT INTO samples (run, tick, inside, entered, arrived, mean_speed_mps) "
            "VALUES (?, ?, ?, ?, ?, ifnull(?, 0))",
            SQL_INT(run), SQL_INT(sample->tick), SQL_INT(sample->inside), SQL_INT(sample->entered),
            SQL_INT(sample->arrived), SQL_REAL(sample->mean_speed_mps));
}

void store_select_tallies(Store *store, uint64_t run, uint64_t tick) {
    SQL_QUERY(store,
              "SELECT tick, kind, count FROM tallies WHERE run = ? AND tick >= ? "
              "ORDER BY tick, kind",
              SQL_INT(run), SQL_INT(tick));
}

bool store_next_tally(Store *store, StoredTally *out) {
    if (!sql_next(store)) return false;
    *out = (StoredTally){sql_key_at(store, 0, SQL_MOST_KEY), sql_int_at(store, 1),
                         sql_int_at(store, 2)};
    return store->status == STORE_OK;
}

bool store_find_sample(Store *store, uint64_t run, uint64_t tick, StoredSample *out) {
    SQL_QUERY(store,
              "SELECT tick, inside, entered, arrived, mean_speed_mps FROM samples "
              "WHERE run = ? AND tick <= ? ORDER BY tick DESC LIMIT 1",
              SQL_INT(run), SQL_INT(tick));
    if (!sql_next(store)) return false;
    *out = (StoredSample){sql_int_at(store, 0), sql_int_at(store, 1), sql_int_at(store, 2),
                          sql_int_at(store, 3), sql_real_at(store, 4)};
    sql_end(store);
    return true;
}

bool store_find_tally(Store *store, uint64_t run, uint64_t tick, bool backwards, uint64_t kinds,
                      uint64_t *out) {
    SQL_QUERY(store,
              backwards ? "SELECT tick FROM tallies WHERE run = ? AND tick <= ? AND ? >> kind & 1 "
                          "ORDER BY tick DESC LIMIT 1"
                        : "SELECT tick FROM tallies WHERE run = ? AND tick >= ? AND ? >> kind & 1 "
                          "ORDER BY tick LIMIT 1",
              SQL_INT(run), SQL_INT(tick), SQL_INT(kinds));
    *out = sql_next(store) ? sql_key_at(store, 0, SQL_MOST_KEY) : 0;
    sql_end(store);
    return *out > 0;  // nothing happens at tick 0
}

uint64_t store_sum_tallies(Store *store, uint64_t run, uint64_t after_tick, uint64_t last_tick,
                           uint64_t kinds) {
    SQL_QUERY(store,
              "SELECT sum(count) FROM tallies "
              "WHERE run = ? AND tick > ? AND tick <= ? AND ? >> kind & 1",
              SQL_INT(run), SQL_INT(after_tick), SQL_INT(last_tick), SQL_INT(kinds));
    return sql_integer(store);
}
