#include "storage/datasets.h"

#include <string.h>

#include "storage/sql.h"

#define SELECT_DATASET                                                                    \
    "SELECT name, hash, source, format, unit, options, rows, tracks, duration_s, "        \
    "mean_speed_mps, counts_frames, length(data), modified, warnings FROM datasets JOIN " \
    "dataset_data USING (hash) "

static void copy_row(Store *store, StoredDataset *out) {
    SQL_COPY_TEXT(store, 0, out->name);
    SQL_COPY_TEXT(store, 1, out->hash);
    SQL_COPY_TEXT(store, 2, out->source);
    SQL_COPY_TEXT(store, 3, out->format);
    SQL_COPY_TEXT(store, 4, out->unit);
    SQL_COPY_TEXT(store, 5, out->options);
    out->rows = sql_int_at(store, 6);
    out->tracks = (uint32_t)sql_int_at(store, 7);
    out->duration_s = sql_real_at(store, 8);
    out->mean_speed_mps = sql_real_at(store, 9);
    out->counts_frames = sql_int_at(store, 10);
    out->size = sql_int_at(store, 11);
    SQL_COPY_TEXT(store, 12, out->modified);
}

bool store_find_dataset(Store *store, const char *name_or_hash, StoredDataset *out,
                        StoreBlob *warnings, StoreBlob *data) {
    SQL_QUERY(store, SELECT_DATASET "WHERE name = ?1 OR hash = ?1 ORDER BY name != ?1, name",
              SQL_TEXT(name_or_hash));
    if (!sql_next(store)) return false;
    copy_row(store, out);
    bool found = !warnings || sql_copy(store, 13, warnings);
    sql_end(store);
    if (!found || !data) return found;
    SQL_QUERY(store, "SELECT data FROM dataset_data WHERE hash = ?", SQL_TEXT(out->hash));
    return sql_blob(store, data);
}

bool store_next_dataset(Store *store, StoredDataset *row) {
    StoredDataset last = *row;
    // A longer name, which only another program can have written, would not fit.
    SQL_QUERY(store,
              SELECT_DATASET "WHERE name > ? AND length(CAST(name AS BLOB)) < ? ORDER BY name",
              SQL_TEXT(last.name), SQL_INT(STORED_NAME_SIZE));
    if (!sql_next(store)) return false;
    copy_row(store, row);
    sql_end(store);
    return strcmp(row->name, last.name) > 0;
}

static void delete_unused_data(Store *store) {
    sql_script(store, "DELETE FROM dataset_data WHERE hash NOT IN (SELECT hash FROM datasets)");
}

void store_put_dataset(Store *store, const StoredDataset *row, const char *warnings,
                       StoreBlob data) {
    SQL_RUN(store, "INSERT OR IGNORE INTO dataset_data (hash, data) VALUES (?, ?)",
            SQL_TEXT(row->hash), SQL_BLOB(data));
    SQL_RUN(store,
            "REPLACE INTO datasets (name, hash, source, format, unit, options, rows, tracks, "
            "duration_s, mean_speed_mps, counts_frames, warnings) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            SQL_TEXT(row->name), SQL_TEXT(row->hash), SQL_TEXT(row->source), SQL_TEXT(row->format),
            SQL_TEXT(row->unit), SQL_TEXT(row->options), SQL_INT(row->rows), SQL_INT(row->tracks),
            SQL_REAL(row->duration_s), SQL_REAL(row->mean_speed_mps), SQL_INT(row->counts_frames),
            SQL_TEXT(warnings));
    delete_unused_data(store);
}

void store_rename_dataset(Store *store, const char *name, const char *new_name) {
    SQL_RUN(store, "UPDATE datasets SET name = ? WHERE name = ?", SQL_TEXT(new_name),
            SQL_TEXT(name));
}

void store_delete_dataset(Store *store, const char *name) {
    SQL_RUN(store, "DELETE FROM datasets WHERE name = ?", SQL_TEXT(name));
    delete_unused_data(store);
}
