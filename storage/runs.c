#include "storage/runs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "storage/library.h"
#include "storage/locks.h"
#include "storage/upkeep.h"

uint64_t store_add_run(Store *store, const StoredRun *run, const StoredSources *sources) {
    SQL_RUN(store,
            "INSERT INTO runs (name, owner_pid, release, engine_version, seed, tick_rate_hz, "
            "frame_every_ticks, window_ticks, parent_run, fork_tick, first_tick, fork_events, "
            "fork_ticket) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0), ?10, ?10, ?, ?)",
            SQL_TEXT(run->name), SQL_INT(getpid()), SQL_TEXT(run->release),
            SQL_INT(run->engine_version), SQL_INT(run->seed), SQL_REAL(run->tick_rate_hz),
            SQL_INT(run->frame_every_ticks), SQL_INT(run->window_ticks), SQL_INT(run->parent_run),
            SQL_INT(run->fork_tick), SQL_INT(sources->fork_events), SQL_INT(sources->fork_ticket));
    if (store->status != STORE_OK) return 0;
    uint64_t id = sqlite3_last_insert_rowid(store->db);
    lock_take(store, id, 0);
    SQL_RUN(store, "INSERT INTO definitions (run, scenario, definition, scene) VALUES (?, ?, ?, ?)",
            SQL_INT(id), SQL_TEXT(sources->scenario), SQL_BLOB(sources->definition),
            SQL_BLOB(sources->scene));
    for (uint32_t i = 0; i < sources->override_count; i++)
        SQL_RUN(
            store,
            "UPDATE definitions SET overrides = json_insert(overrides, '$[#]', ?) WHERE run = ?",
            SQL_TEXT(sources->overrides[i]), SQL_INT(id));
    for (uint32_t i = 0; i < sources->attachment_count; i++)
        store_add_run_asset(store, id, sources->attachments[i].hash, sources->attachments[i].data);
    for (uint32_t i = 0; i < sources->model_count; i++)
        store_add_run_model(store, id, &sources->models[i]);
    for (uint32_t i = 0; i < sources->bookmark_count; i++)
        store_set_bookmark(store, id, &sources->bookmarks[i]);
    return id;
}

void store_disown_run(Store *store, uint64_t run) {
    if (run != LOCK_WRITING) lock_release(store, run);
}

void store_set_progress(Store *store, uint64_t run, const char *status, uint64_t ticks,
                        const char *state_hash) {
    SQL_RUN(store, "UPDATE runs SET status = ?, ticks = ?, state_hash = ? WHERE id = ?",
            SQL_TEXT(status), SQL_INT(ticks), SQL_TEXT(state_hash), SQL_INT(run));
}

void store_mark_crashed(Store *store) {
    for (int64_t id = 0;;) {
        SQL_QUERY(store, "SELECT min(id) FROM runs WHERE id > ? AND status = 'running'",
                  SQL_INT(id));
        if ((id = sql_integer(store)) == 0) return;
        if (!lock_is_taken(store, id))
            SQL_RUN(store, "UPDATE runs SET status = 'crashed' WHERE id = ?", SQL_INT(id));
    }
}

uint64_t store_count_runs(Store *store, const char *name) {
    SQL_QUERY(store, "SELECT count(*) FROM runs WHERE instr(lower(name), lower(?))",
              SQL_TEXT(name));
    return sql_integer(store);
}

uint64_t store_previous_run_id(Store *store, uint64_t before, const char *name) {
    SQL_QUERY(store,
              "SELECT id FROM runs WHERE id < ? AND instr(lower(name), lower(?)) "
              "ORDER BY id DESC LIMIT 1",
              SQL_INT(before), SQL_TEXT(name));
    return sql_integer(store);
}

#define LOST_TICKS(what) \
    "(SELECT sum(last_tick - first_tick + 1) FROM gaps WHERE run = ?1 AND lost = '" what "')"

static bool read_run(Store *store, uint64_t id, StoredRun *out) {
    // The agents are those of the last sample, and of the events since: 1 is spawned, 3 arrived.
    SQL_QUERY(store,
              "SELECT name, status, started, release, engine_version, seed, tick_rate_hz, "
              "frame_every_ticks, window_ticks, first_tick, ticks, state_hash, frame_bytes, "
              "entered + (SELECT total(count) FROM tallies WHERE run = ?1 AND tick > last.tick "
              "AND kind = 1), "
              "arrived + (SELECT total(count) FROM tallies WHERE run = ?1 AND tick > last.tick "
              "AND kind = 3), parent_run, fork_tick, "
              "(SELECT replace(group_concat(DISTINCT printf('%s:%s@%d', kind, name, version)), "
              "',', ' ') FROM run_models WHERE run = ?1), "
              "(SELECT count(*) FROM resumptions WHERE run = ?1), " LOST_TICKS("frames") ", "
              LOST_TICKS("commands") ", " LOST_TICKS("poses") " "
              "FROM runs LEFT JOIN samples AS last ON last.run = ?1 AND last.tick = (SELECT tick "
              "FROM samples WHERE run = ?1 AND (tick % max(1, round(tick_rate_hz)) = 0 "
              "OR tick = fork_tick) "
              "ORDER BY tick DESC LIMIT 1) WHERE id = ?1",
              SQL_INT(id));
    StoreBlob name;
    if (!sql_next(store) || !sql_copy(store, 0, &name)) return false;
    *out = (StoredRun){
        .id = id,
        .name = name.data,
        .engine_version = sql_int_at(store, 4),
        .seed = sql_int_at(store, 5),
        .tick_rate_hz = sql_real_at(store, 6),
        .frame_every_ticks = sql_int_at(store, 7),
        .window_ticks = sql_int_at(store, 8),
        .first_tick = sql_int_at(store, 9),
        .ticks = sql_int_at(store, 10),
        .frame_bytes = sql_int_at(store, 12),
        .entered = sql_int_at(store, 13),
        .arrived = sql_int_at(store, 14),
        .parent_run = sql_int_at(store, 15),
        .fork_tick = sql_int_at(store, 16),
        .resumptions = sql_int_at(store, 18),
    };
    // A fork's row has no ticks until its first commit.
    if (out->ticks < out->first_tick) out->ticks = out->first_tick;
    for (int lost = 0; lost < GAP_KIND_COUNT; lost++)
        out->lost_ticks[lost] = sql_int_at(store, 19 + lost);
    SQL_COPY_TEXT(store, 1, out->status);
    SQL_COPY_TEXT(store, 2, out->started);
    SQL_COPY_TEXT(store, 3, out->release);
    SQL_COPY_TEXT(store, 11, out->state_hash);
    SQL_COPY_TEXT(store, 17, out->models);
    sql_end(store);
    return true;
}

bool store_find_run(Store *store, uint64_t id, StoredRun *out) {
    if (!read_run(store, id, out)) return false;
    if (strcmp(out->status, "running") != 0 || lock_is_taken(store, id)) return true;
    // An owner commits the end of its run before it lets go, so it may have done both just now.
    free(out->name);
    out->name = NULL;
    if (!read_run(store, id, out)) return false;
    if (strcmp(out->status, "running") == 0) snprintf(out->status, sizeof out->status, "crashed");
    return true;
}

bool store_read_definition(Store *store, uint64_t run, StoreBlob *out) {
    SQL_QUERY(store, "SELECT definition FROM definitions WHERE run = ?", SQL_INT(run));
    return sql_blob(store, out);
}

bool store_read_scene(Store *store, uint64_t run, StoreBlob *out) {
    SQL_QUERY(store, "SELECT scene FROM definitions WHERE run = ?", SQL_INT(run));
    return sql_blob(store, out);
}

bool store_read_scenario(Store *store, uint64_t run, StoreBlob *out) {
    SQL_QUERY(store, "SELECT scenario FROM definitions WHERE run = ?", SQL_INT(run));
    return sql_blob(store, out);
}

bool store_read_override(Store *store, uint64_t run, uint32_t index, StoreBlob *out) {
    SQL_QUERY(store,
              "SELECT value FROM definitions, json_each(overrides) WHERE run = ? AND key = ?",
              SQL_INT(run), SQL_INT(index));
    return sql_blob(store, out);
}

uint64_t store_frame_bytes(Store *store, uint64_t run) {
    SQL_QUERY(store, "SELECT frame_bytes FROM runs WHERE id = ?", SQL_INT(run));
    return sql_integer(store);
}

void store_trim_run(Store *store, uint64_t run, uint64_t tick) {
    static const char *const statements[] = {
        ("UPDATE runs SET first_tick = ?2, frame_bytes = frame_bytes - (SELECT total(length(data)) "
         "FROM frames WHERE run = ?1 AND last_tick < ?2) WHERE id = ?1"),
        "DELETE FROM frames WHERE run = ?1 AND last_tick < ?2",
        "DELETE FROM hashes WHERE run = ?1 AND last_tick < ?2",
        "DELETE FROM checkpoints WHERE run = ?1 AND tick < ?2",
        "DELETE FROM commands WHERE run = ?1 AND tick < ?2",
        "DELETE FROM events WHERE run = ?1 AND tick < ?2",
        "DELETE FROM messages WHERE run = ?1 AND tick < ?2",
        "DELETE FROM texts WHERE run = ?1 AND tick < ?2",
        "DELETE FROM tallies WHERE run = ?1 AND tick < ?2",
        "DELETE FROM samples WHERE run = ?1 AND tick < ?2",
        "DELETE FROM gaps WHERE run = ?1 AND last_tick < ?2",
        ("DELETE FROM waiting_texts WHERE run = ?1 AND speaker IN (SELECT avatar FROM participants "
         "WHERE run = ?1 AND left_tick < ?2)"),
        "DELETE FROM avatar_names WHERE run = ?1 AND left_tick < ?2",
        "DELETE FROM poses WHERE run = ?1 AND last_tick < ?2",
        "DELETE FROM participants WHERE run = ?1 AND left_tick < ?2",
    };
    uint64_t start = store_checkpoint_before(store, run, tick);
    for (size_t i = 0; start > 0 && i < sizeof statements / sizeof *statements; i++)
        SQL_RUN(store, statements[i], SQL_INT(run), SQL_INT(start));
}

// False if there is nothing left of it.
static bool shorten_run(Store *store, uint64_t run) {
    enum { CHECKPOINTS_AT_ONCE = 6 };
    SQL_QUERY(store, "SELECT tick FROM checkpoints WHERE run = ? ORDER BY tick LIMIT 1 OFFSET ?",
              SQL_INT(run), SQL_INT(CHECKPOINTS_AT_ONCE));
    uint64_t tick = sql_integer(store);
    if (tick > 0)
        store_trim_run(store, run, tick);
    else
        SQL_RUN(store, "DELETE FROM runs WHERE id = ?", SQL_INT(run));
    return tick > 0;
}

bool store_delete_some(Store *store, uint64_t run, int wait_ms) {
    sql_script(store, "PRAGMA foreign_keys = ON");
    store_begin(store, wait_ms);
    bool is_left = shorten_run(store, run) || store_give_back_space(store);
    return store_commit(store) == STORE_OK && is_left;
}
