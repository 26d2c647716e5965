#include "storage/jobs.h"

#include <math.h>
#include <string.h>

#include "storage/locks.h"

static const char *const state_names[] = {
    [JOB_QUEUED] = "queued", [JOB_RUNNING] = "running",     [JOB_DONE] = "done",
    [JOB_FAILED] = "failed", [JOB_CANCELLED] = "cancelled", [JOB_INTERRUPTED] = "interrupted",
};

const char *job_state_name(JobState state) { return state_names[state]; }

static JobState state_named(const char *name) {
    for (JobState state = JOB_QUEUED; name && state < JOB_INTERRUPTED; state++)
        if (strcmp(name, state_names[state]) == 0) return state;
    return JOB_INTERRUPTED;
}

uint64_t store_add_job(Store *store, const StoredJob *row, const char *spec) {
    SQL_RUN(store,
            "INSERT INTO jobs (kind, unit, title, digest, engine_version, release, state) "
            "VALUES (?, ?, ?, ?, ?, ?, ?)",
            SQL_TEXT(row->kind), SQL_TEXT(row->unit), SQL_TEXT(row->title), SQL_TEXT(row->digest),
            SQL_INT(row->engine_version), SQL_TEXT(row->release),
            SQL_TEXT(state_names[row->state]));
    if (store->status != STORE_OK) return 0;
    uint64_t id = sqlite3_last_insert_rowid(store->db);
    SQL_RUN(store, "INSERT INTO job_texts (job, spec) VALUES (?, ?)", SQL_INT(id), SQL_TEXT(spec));
    return id;
}

static bool read_job(Store *store, uint64_t id, StoredJob *out) {
    SQL_QUERY(store,
              "SELECT kind, unit, title, digest, engine_version, release, created, ended, state, "
              "cancelling, starts, done, total, elapsed_s, left_s, note FROM jobs WHERE id = ?",
              SQL_INT(id));
    if (!sql_next(store)) return false;
    *out = (StoredJob){
        .id = id,
        .engine_version = (uint32_t)sql_int_at(store, 4),
        .state = state_named((const char *)sqlite3_column_text(store->cursor, 8)),
        .cancelling = sql_int_at(store, 9),
        .starts = (uint32_t)sql_int_at(store, 10),
        .progress.done = sql_int_at(store, 11),
        .progress.total = sql_int_at(store, 12),
        .progress.elapsed_s = sql_real_at(store, 13),
        .progress.left_s = sql_real_or_nan(store, 14),
    };
    SQL_COPY_TEXT(store, 0, out->kind);
    SQL_COPY_TEXT(store, 1, out->unit);
    SQL_COPY_TEXT(store, 2, out->title);
    SQL_COPY_TEXT(store, 3, out->digest);
    SQL_COPY_TEXT(store, 5, out->release);
    SQL_COPY_TEXT(store, 6, out->created);
    SQL_COPY_TEXT(store, 7, out->ended);
    SQL_COPY_TEXT(store, 15, out->progress.note);
    sql_end(store);
    return true;
}

bool store_find_job(Store *store, uint64_t id, StoredJob *out) {
    if (!read_job(store, id, out)) return false;
    if (out->state == JOB_RUNNING && !lock_is_taken(store, LOCK_JOBS + id)) {
        // An owner commits the end of its job before it lets go, so it may have done both just now.
        uint32_t starts = out->starts;
        if (!read_job(store, id, out)) return false;
        if (out->state == JOB_RUNNING && out->starts == starts) out->state = JOB_INTERRUPTED;
    }
    if (out->state == JOB_RUNNING) return true;
    out->cancelling = false;
    out->progress.left_s = NAN;
    return true;
}

bool store_read_job_texts(Store *store, uint64_t id, StoreBlob *spec, StoreBlob *summary) {
    SQL_QUERY(store, "SELECT spec, summary FROM job_texts WHERE job = ?", SQL_INT(id));
    bool found = sql_next(store) && (!spec || sql_copy(store, 0, spec)) &&
                 (!summary || sql_copy(store, 1, summary));
    sql_end(store);
    return found;
}

uint64_t store_previous_job_id(Store *store, uint64_t before) {
    SQL_QUERY(store, "SELECT max(id) FROM jobs WHERE id < ?",
              SQL_INT(before == 0 || before > INT64_MAX ? INT64_MAX : before));
    return sql_integer(store);
}

uint64_t store_first_queued_job(Store *store) {
    sql_query(store, "SELECT min(id) FROM jobs WHERE state = 'queued'", NULL);
    return sql_integer(store);
}

uint64_t store_last_job_like(Store *store, const char *digest, uint32_t engine_version) {
    SQL_QUERY(store, "SELECT max(id) FROM jobs WHERE digest = ? AND engine_version = ?",
              SQL_TEXT(digest), SQL_INT(engine_version));
    return sql_integer(store);
}

uint32_t store_count_queued_jobs(Store *store) {
    sql_query(store, "SELECT count(*) FROM jobs WHERE state = 'queued'", NULL);
    return (uint32_t)sql_integer(store);
}

void store_claim_job(Store *store, uint64_t id, bool served) {
    enum { LAST_OWNER_WAIT_MS = 2000 };  // it lets go just after its last commit
    lock_take(store, LOCK_JOBS + id, LAST_OWNER_WAIT_MS);
    SQL_RUN(store,
            "UPDATE jobs SET state = 'running', served = ?, starts = starts + 1, cancelling = 0, "
            "ended = '', note = '', left_s = NULL WHERE id = ?",
            SQL_INT(served), SQL_INT(id));
    SQL_RUN(store,
            "DELETE FROM job_points WHERE job = ?1 AND number >= "
            "coalesce((SELECT points FROM job_checkpoints WHERE job = ?1), 0)",
            SQL_INT(id));
}

void store_disown_job(Store *store, uint64_t id) { lock_release(store, LOCK_JOBS + id); }

void store_set_job_state(Store *store, uint64_t id, JobState state) {
    SQL_RUN(store,
            "UPDATE jobs SET state = ?1, cancelling = 0, revivals = 0, "
            "note = iif(?1 = 'queued', '', note), "
            "ended = iif(?1 = 'queued', '', strftime('%Y-%m-%dT%H:%M:%SZ', 'now')) WHERE id = ?2",
            SQL_TEXT(state_names[state]), SQL_INT(id));
    if (state == JOB_DONE) SQL_RUN(store, "DELETE FROM job_checkpoints WHERE job = ?", SQL_INT(id));
}

void store_set_job_progress(Store *store, uint64_t id, const JobProgress *progress) {
    SQL_RUN(store,
            "UPDATE jobs SET done = ?, total = ?, elapsed_s = ?, left_s = ?, note = ? WHERE id = ?",
            SQL_INT(progress->done), SQL_INT(progress->total), SQL_REAL(progress->elapsed_s),
            isnan(progress->left_s) ? SQL_NULL : SQL_REAL(progress->left_s),
            SQL_TEXT(progress->note), SQL_INT(id));
}

void store_set_job_summary(Store *store, uint64_t id, const char *summary) {
    SQL_RUN(store, "UPDATE job_texts SET summary = ? WHERE job = ?", SQL_TEXT(summary),
            SQL_INT(id));
}

void store_ask_job_to_cancel(Store *store, uint64_t id) {
    SQL_RUN(store, "UPDATE jobs SET cancelling = 1 WHERE id = ?", SQL_INT(id));
}

void store_delete_job(Store *store, uint64_t id) {
    SQL_RUN(store, "DELETE FROM jobs WHERE id = ?", SQL_INT(id));
}

static uint64_t next_orphan(Store *store, uint64_t id) {
    do {
        SQL_QUERY(store, "SELECT min(id) FROM jobs WHERE id > ? AND state = 'running' AND served",
                  SQL_INT(id));
        id = sql_integer(store);
    } while (id != 0 && lock_is_taken(store, LOCK_JOBS + id));
    return id;
}

bool store_has_orphaned_jobs(Store *store) { return next_orphan(store, 0) != 0; }

void store_revive_jobs(Store *store, uint32_t engine_version, uint32_t most) {
    for (uint64_t id = 0; (id = next_orphan(store, id)) != 0;)
        SQL_RUN(store,
                "UPDATE jobs SET revivals = revivals + 1, state = CASE WHEN cancelling THEN "
                "'cancelled' WHEN engine_version = ? AND revivals < ? THEN 'queued' ELSE "
                "'interrupted' END WHERE id = ?",
                SQL_INT(engine_version), SQL_INT(most), SQL_INT(id));
}
