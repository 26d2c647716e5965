#include "storage/studies.h"

#include <math.h>
#include <string.h>

#include "storage/locks.h"

const char *const attempt_status_words[] = {"running", "interrupted", "redone",
                                            "done",    "skipped",     "erased"};

uint32_t store_add_study(Store *store, const StoredStudy *study, const char *yaml,
                         const char *path) {
    SQL_QUERY(
        store,
        "INSERT INTO studies (name, description, fingerprint, trials, group_size, yaml, path) "
        "VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id",
        SQL_TEXT(study->name), SQL_TEXT(study->description), SQL_TEXT(study->fingerprint),
        SQL_INT(study->trials), SQL_INT(study->group_size), SQL_TEXT(yaml),
        SQL_TEXT(path ? path : ""));
    return (uint32_t)sql_integer(store);
}

bool store_find_study_up_to(Store *store, uint32_t id, StoredStudy *out) {
    SQL_QUERY(store,
              "SELECT id, name, description, created, fingerprint, trials, group_size, "
              "(SELECT count(*) FROM study_participants WHERE study = id) "
              "FROM studies WHERE id <= ? ORDER BY id DESC LIMIT 1",
              SQL_INT(id));
    if (!sql_next(store)) return false;
    *out = (StoredStudy){.id = sql_int_at(store, 0),
                         .trials = sql_int_at(store, 5),
                         .group_size = sql_int_at(store, 6),
                         .participants = sql_int_at(store, 7)};
    SQL_COPY_TEXT(store, 1, out->name);
    SQL_COPY_TEXT(store, 2, out->description);
    SQL_COPY_TEXT(store, 3, out->created);
    SQL_COPY_TEXT(store, 4, out->fingerprint);
    sql_end(store);
    return true;
}

bool store_read_study(Store *store, uint32_t id, StoreBlob *yaml, StoreBlob *path) {
    SQL_QUERY(store, "SELECT yaml, path FROM studies WHERE id = ?", SQL_INT(id));
    bool found = sql_next(store) && sql_copy(store, 0, yaml) && sql_copy(store, 1, path);
    sql_end(store);
    return found;
}

void store_claim_study(Store *store, uint32_t id) { lock_take(store, LOCK_STUDIES + id, 0); }

void store_add_seat(Store *store, const StoredSeat *seat) {
    SQL_RUN(store,
            "INSERT OR IGNORE INTO study_participants (study, number, code) VALUES (?, ?, ?)",
            SQL_INT(seat->study), SQL_INT(seat->number), SQL_TEXT(seat->code));
}

void store_select_seats(Store *store, uint32_t study) {
    SQL_QUERY(store,
              "SELECT study, number, code, erased FROM study_participants WHERE study = ? "
              "ORDER BY number",
              SQL_INT(study));
}

bool store_next_seat(Store *store, StoredSeat *out) {
    if (!sql_next(store)) return false;
    *out = (StoredSeat){sql_int_at(store, 0), sql_int_at(store, 1), .erased = sql_int_at(store, 3)};
    SQL_COPY_TEXT(store, 2, out->code);
    return true;
}

#define ATTEMPT_COLUMNS                                                                          \
    "party, position, repeat, attempt, trial, condition, outcome, practice, status, run, seed, " \
    "avatar, time_s, path_m, rating, away_s"

void store_put_attempt(Store *store, const StoredAttempt *attempt) {
    SQL_RUN(store,
            "INSERT INTO study_attempts (study, number, " ATTEMPT_COLUMNS
            ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0), ?, ?, ?, ?, ?, ?) "
            "ON CONFLICT DO UPDATE SET outcome = excluded.outcome, status = excluded.status, "
            "time_s = excluded.time_s, path_m = excluded.path_m, rating = excluded.rating, "
            "away_s = excluded.away_s WHERE status != 'erased'",
            SQL_INT(attempt->seat.study), SQL_INT(attempt->seat.number), SQL_INT(attempt->group),
            SQL_INT(attempt->order), SQL_INT(attempt->repeat), SQL_INT(attempt->attempt),
            SQL_TEXT(attempt->trial), SQL_TEXT(attempt->condition), SQL_TEXT(attempt->outcome),
            SQL_INT(attempt->practice), SQL_TEXT(attempt_status_words[attempt->status]),
            SQL_INT(attempt->run), SQL_INT(attempt->seed), SQL_INT(attempt->avatar),
            SQL_REAL(attempt->time_s), SQL_REAL(attempt->path_m), SQL_REAL(attempt->rating),
            SQL_REAL(attempt->away_s));
}

void store_select_attempts(Store *store, uint32_t study, bool only_last) {
    SQL_QUERY(store,
              "SELECT study, number, code, erased, " ATTEMPT_COLUMNS
              " FROM study_attempts AS a JOIN study_participants USING (study, number) "
              "WHERE study = ? AND NOT (? AND EXISTS (SELECT 1 FROM study_attempts AS b WHERE "
              "(b.study, b.number, b.position) = (a.study, a.number, a.position) "
              "AND b.attempt > a.attempt)) ORDER BY number, position, attempt",
              SQL_INT(study), SQL_INT(only_last));
}

bool store_next_attempt(Store *store, StoredAttempt *out) {
    StoredSeat seat;
    if (!store_next_seat(store, &seat)) return false;
    *out = (StoredAttempt){.seat = seat,
                           .group = sql_int_at(store, 4),
                           .order = sql_int_at(store, 5),
                           .repeat = sql_int_at(store, 6),
                           .attempt = sql_int_at(store, 7),
                           .practice = sql_int_at(store, 11),
                           .run = sql_int_at(store, 13),
                           .seed = sql_int_at(store, 14),
                           .avatar = sql_int_at(store, 15),
                           .time_s = sql_real_or_nan(store, 16),
                           .path_m = sql_real_or_nan(store, 17),
                           .rating = sql_real_or_nan(store, 18),
                           .away_s = sql_real_or_nan(store, 19)};
    SQL_COPY_TEXT(store, 8, out->trial);
    SQL_COPY_TEXT(store, 9, out->condition);
    SQL_COPY_TEXT(store, 10, out->outcome);
    char status[16];
    SQL_COPY_TEXT(store, 12, status);
    while (out->status < ATTEMPT_ERASED && strcmp(attempt_status_words[out->status], status) != 0)
        out->status++;
    return true;
}

#define MARKER_COLUMNS \
    "run, study, tick, time_s, server_time_s, wall_time_s, client_time_s, label, source, code"

// Its run may have been deleted since it was set.
void store_add_marker(Store *store, const StoredMarker *marker) {
    SQL_RUN(store,
            "INSERT INTO markers (" MARKER_COLUMNS
            ") SELECT nullif(?1, 0), nullif(?2, 0), ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10 "
            "WHERE ?1 = 0 OR EXISTS (SELECT 1 FROM runs WHERE id = ?1)",
            SQL_INT(marker->run), SQL_INT(marker->study), SQL_INT(marker->tick),
            SQL_REAL(marker->time_s), SQL_REAL(marker->server_time_s),
            SQL_REAL(marker->wall_time_s), SQL_REAL(marker->client_time_s), SQL_TEXT(marker->label),
            SQL_TEXT(marker->source), SQL_TEXT(marker->code));
}

void store_select_markers(Store *store, uint64_t run, uint32_t study) {
    SQL_QUERY(store,
              "SELECT " MARKER_COLUMNS " FROM markers WHERE run = ? OR study = ? ORDER BY id",
              SQL_INT(run), SQL_INT(study));
}

bool store_next_marker(Store *store, StoredMarker *out) {
    if (!sql_next(store)) return false;
    *out = (StoredMarker){.run = sql_int_at(store, 0),
                          .study = sql_int_at(store, 1),
                          .tick = sql_int_at(store, 2),
                          .time_s = sql_real_or_nan(store, 3),
                          .server_time_s = sql_real_or_nan(store, 4),
                          .wall_time_s = sql_real_or_nan(store, 5),
                          .client_time_s = sql_real_or_nan(store, 6)};
    SQL_COPY_TEXT(store, 7, out->label);
    SQL_COPY_TEXT(store, 8, out->source);
    SQL_COPY_TEXT(store, 9, out->code);
    return true;
}

bool store_is_in_a_study(Store *store, const char *code) {
    SQL_QUERY(store, "SELECT count(*) FROM study_participants WHERE code = ?", SQL_TEXT(code));
    return sql_integer(store) > 0;
}

void store_erase_from_studies(Store *store, const char *code, uint64_t run) {
    SQL_RUN(store, "DELETE FROM markers WHERE code = ?1 AND ?2 IN (0, run)", SQL_TEXT(code),
            SQL_INT(run));
    SQL_RUN(store,
            "UPDATE study_attempts SET status = 'erased', outcome = '', time_s = NULL, "
            "path_m = NULL, rating = NULL, away_s = NULL WHERE ?2 IN (0, run) AND (study, number) "
            "IN (SELECT study, number FROM study_participants WHERE code = ?1)",
            SQL_TEXT(code), SQL_INT(run));
    SQL_RUN(store, "UPDATE study_participants SET erased = 1 WHERE code = ? AND ? = 0",
            SQL_TEXT(code), SQL_INT(run));
}
