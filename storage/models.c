#include "storage/models.h"

#include <string.h>

#include "storage/sql.h"

// A deleted version keeps its row in `models`, and with it its number, but has no file.
#define SELECT_MODEL                                                                               \
    "SELECT kind, name, version, hash, verdict, poor, job, length(data), created, "                \
    "(SELECT count(DISTINCT run) FROM run_models AS used WHERE (used.kind, used.name, "            \
    "used.version) = (models.kind, models.name, models.version)) FROM models JOIN model_files ON " \
    "model = id "

#define THE_ID "(SELECT id FROM models WHERE kind = ?1 AND name = ?2 AND version = ?3)"
#define KEY_OF(model) SQL_TEXT((model)->kind), SQL_TEXT((model)->name), SQL_INT((model)->version)

static bool read_row(Store *store, StoredModel *out) {
    if (!sql_next(store)) return false;
    *out = (StoredModel){.version = (uint32_t)sql_int_at(store, 2),
                         .is_poor = sql_int_at(store, 5),
                         .job = sql_int_at(store, 6),
                         .size = (uint32_t)sql_int_at(store, 7),
                         .runs = sql_int_at(store, 9)};
    SQL_COPY_TEXT(store, 0, out->kind);
    SQL_COPY_TEXT(store, 1, out->name);
    SQL_COPY_TEXT(store, 3, out->hash);
    SQL_COPY_TEXT(store, 4, out->verdict);
    SQL_COPY_TEXT(store, 8, out->created);
    sql_end(store);
    return true;
}

bool store_find_model(Store *store, const char *kind, const char *name, uint32_t version,
                      StoredModel *out) {
    SQL_QUERY(store,
              SELECT_MODEL
              "WHERE kind = ? AND name = ? AND (version = ? OR ?) ORDER BY version DESC LIMIT 1",
              SQL_TEXT(kind), SQL_TEXT(name), SQL_INT(version), SQL_INT(version == MODEL_LATEST));
    return read_row(store, out);
}

bool store_find_model_by_hash(Store *store, const char *hash, StoredModel *out) {
    SQL_QUERY(store, SELECT_MODEL "WHERE hash = ? LIMIT 1", SQL_TEXT(hash));
    return read_row(store, out);
}

// What only another program can have written would not fit, and so would come round for ever.
bool store_next_model(Store *store, StoredModel *row) {
    StoredModel last = *row;
    SQL_QUERY(store,
              SELECT_MODEL
              "WHERE (kind, name, version) > (?, ?, ?) AND length(CAST(kind AS BLOB)) < ? AND "
              "length(CAST(name AS BLOB)) < ? AND version BETWEEN 1 AND 1e9 "
              "ORDER BY kind, name, version LIMIT 1",
              KEY_OF(&last), SQL_INT(sizeof last.kind), SQL_INT(sizeof last.name));
    return read_row(store, row);
}

bool store_read_model_card(Store *store, const StoredModel *model, StoreBlob *out) {
    SQL_QUERY(store, "SELECT card FROM model_files WHERE model = " THE_ID, KEY_OF(model));
    return sql_blob(store, out);
}

bool store_read_model(Store *store, const StoredModel *model, uint32_t offset, uint32_t size,
                      void *out) {
    SQL_QUERY(store, "SELECT model FROM model_files WHERE model = " THE_ID, KEY_OF(model));
    return sql_read_part(store, "model_files", offset, size, out);
}

static bool has_file(Store *store, const StoredModel *model, StoreBlob file) {
    SQL_QUERY(store, "SELECT data = ?4 FROM model_files WHERE model = " THE_ID, KEY_OF(model),
              SQL_BLOB(file));
    return sql_integer(store);
}

bool store_add_model(Store *store, StoredModel *model, const char *card, StoreBlob file) {
    StoredModel given = *model;
    if (store_find_model(store, given.kind, given.name, MODEL_LATEST, model) &&
        model->size == file.size && has_file(store, model, file))
        return false;
    SQL_RUN(store,
            "INSERT INTO models (kind, name, version, hash, verdict, poor, job) "
            "SELECT ?1, ?2, coalesce(max(version), 0) + 1, ?, ?, ?, nullif(?, 0) FROM models "
            "WHERE kind = ?1 AND name = ?2",
            SQL_TEXT(given.kind), SQL_TEXT(given.name), SQL_TEXT(given.hash),
            SQL_TEXT(given.verdict), SQL_INT(given.is_poor), SQL_INT(given.job));
    SQL_RUN(store, "INSERT INTO model_files (model, card, data) VALUES (last_insert_rowid(), ?, ?)",
            SQL_TEXT(card), SQL_BLOB(file));
    store_find_model(store, given.kind, given.name, MODEL_LATEST, model);
    return true;
}

void store_delete_model(Store *store, const StoredModel *model) {
    SQL_RUN(store, "DELETE FROM model_files WHERE model = " THE_ID, KEY_OF(model));
}

uint64_t store_count_runs_of_model(Store *store, const StoredModel *model) {
    SQL_QUERY(store,
              "SELECT count(DISTINCT run) FROM run_models WHERE kind = ? AND name = ? AND "
              "version = ? AND hash = ?",
              KEY_OF(model), SQL_TEXT(model->hash));
    return sql_integer(store);
}

uint64_t store_last_run_of_model(Store *store, const StoredModel *model) {
    SQL_QUERY(store, "SELECT max(run) FROM run_models WHERE kind = ? AND name = ? AND version = ?",
              KEY_OF(model));
    return sql_integer(store);
}

void store_add_run_model(Store *store, uint64_t run, const StoredModelUse *use) {
    StoredModel model;
    if (use->version > 0 && !(store_find_model(store, use->kind, use->name, use->version, &model) &&
                              strcmp(model.hash, use->hash) == 0))
        sql_fail(store, STORE_FAILED, "the model %s:%s@%u is no longer in %s", use->kind, use->name,
                 use->version, store->path);
    SQL_RUN(store,
            "INSERT INTO run_models (kind, name, version, hash, run, population) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            KEY_OF(use), SQL_TEXT(use->hash), SQL_INT(run), SQL_TEXT(use->population));
}
