// What hangs on a job's row: files, the curve, the checkpoint and the outcomes of tasks.
#include <stdlib.h>

#include "storage/jobs.h"
#include "storage/sql.h"

// To SQLite, no bytes at a null pointer are NULL.
static StoreBlob never_null(StoreBlob blob) { return blob.size > 0 ? blob : (StoreBlob){"", 0}; }

void store_add_job_file(Store *store, uint64_t id, const StoredJobFile *file, StoreBlob data) {
    SQL_RUN(store,
            "INSERT INTO job_files (job, input, number, name, hash, data) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            SQL_INT(id), SQL_INT(file->is_input), SQL_INT(file->number), SQL_TEXT(file->name),
            SQL_TEXT(file->hash), SQL_BLOB(never_null(data)));
}

bool store_next_job_file(Store *store, uint64_t id, StoredJobFile *file) {
    SQL_QUERY(store,
              "SELECT number, name, hash, length(data) FROM job_files "
              "WHERE job = ? AND input = ? AND number > ? AND number < 1e9 ORDER BY number",
              SQL_INT(id), SQL_INT(file->is_input), SQL_INT(file->number));
    if (!sql_next(store)) return false;
    file->number = sql_key_at(store, 0, UINT32_MAX);
    SQL_COPY_TEXT(store, 1, file->name);
    SQL_COPY_TEXT(store, 2, file->hash);
    file->size = sql_int_at(store, 3);
    sql_end(store);
    return true;
}

bool store_read_job_file(Store *store, uint64_t id, const StoredJobFile *file, uint64_t offset,
                         uint64_t size, StoreBlob *out) {
    if (offset > file->size) offset = file->size;
    if (size > file->size - offset) size = file->size - offset;
    void *data = calloc(size + 1, 1);
    if (!data) sql_fail_because(store, STORE_FAILED, "out of memory");
    SQL_QUERY(store, "SELECT rowid FROM job_files WHERE job = ? AND input = ? AND number = ?",
              SQL_INT(id), SQL_INT(file->is_input), SQL_INT(file->number));
    bool found = sql_read_part(store, "job_files", offset, size, data);
    if (found)
        *out = (StoreBlob){data, size};
    else
        free(data);
    return found;
}

void store_add_job_point(Store *store, uint64_t id, uint32_t number, const JobPoint *point) {
    SQL_RUN(store, "REPLACE INTO job_points (job, number, series, x, y) VALUES (?, ?, ?, ?, ?)",
            SQL_INT(id), SQL_INT(number), SQL_TEXT(point->series), SQL_REAL(point->x),
            SQL_REAL(point->y));
}

uint32_t store_count_job_points(Store *store, uint64_t id) {
    SQL_QUERY(store, "SELECT max(number) + 1 FROM job_points WHERE job = ?", SQL_INT(id));
    return (uint32_t)sql_integer(store);
}

void store_visit_job_points(Store *store, uint64_t id, uint32_t first,
                            bool (*visit)(void *context, const JobPoint *point), void *context) {
    SQL_QUERY(store,
              "SELECT series, x, y FROM job_points WHERE job = ? AND number >= ? ORDER BY number",
              SQL_INT(id), SQL_INT(first));
    while (sql_next(store)) {
        JobPoint point = {.x = sql_real_at(store, 1), .y = sql_real_at(store, 2)};
        SQL_COPY_TEXT(store, 0, point.series);
        if (!visit(context, &point)) break;
    }
    sql_end(store);
}

void store_set_job_checkpoint(Store *store, uint64_t id, uint32_t points, StoreBlob data) {
    SQL_RUN(store, "REPLACE INTO job_checkpoints (job, points, data) VALUES (?, ?, ?)", SQL_INT(id),
            SQL_INT(points), SQL_BLOB(never_null(data)));
}

bool store_read_job_checkpoint(Store *store, uint64_t id, StoreBlob *out) {
    SQL_QUERY(store, "SELECT data FROM job_checkpoints WHERE job = ?", SQL_INT(id));
    return sql_blob(store, out);
}

void store_add_job_outcome(Store *store, uint64_t id, const StoredOutcome *outcome) {
    SQL_RUN(store,
            "REPLACE INTO job_outcomes (job, map, task, failed, data) VALUES (?, ?, ?, ?, ?)",
            SQL_INT(id), SQL_INT(outcome->map), SQL_INT(outcome->task), SQL_INT(outcome->failed),
            SQL_BLOB(never_null(outcome->data)));
}

void store_visit_job_outcomes(Store *store, uint64_t id,
                              bool (*visit)(void *context, const StoredOutcome *outcome),
                              void *context) {
    SQL_QUERY(store,
              "SELECT map, task, failed, data FROM job_outcomes WHERE job = ? ORDER BY map, task",
              SQL_INT(id));
    for (bool goes_on = true; goes_on && sql_next(store);) {
        StoredOutcome outcome = {.map = (uint32_t)sql_int_at(store, 0),
                                 .task = (uint32_t)sql_int_at(store, 1),
                                 .failed = sql_int_at(store, 2)};
        goes_on = sql_copy(store, 3, &outcome.data) && visit(context, &outcome);
        free(outcome.data.data);
    }
    sql_end(store);
}
