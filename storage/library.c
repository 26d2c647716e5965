#include "storage/library.h"

#include <string.h>

#include "storage/sql.h"

bool store_find_scenario(Store *store, const char *name, StoredScenario *out, StoreBlob *yaml) {
    SQL_QUERY(store,
              "SELECT name, description, revision, modified, iif(?2, yaml, '') FROM scenarios "
              "WHERE name = ?1",
              SQL_TEXT(name), SQL_INT(yaml != NULL));
    if (!sql_next(store)) return false;
    SQL_COPY_TEXT(store, 0, out->name);
    SQL_COPY_TEXT(store, 1, out->description);
    out->revision = sql_int_at(store, 2);
    SQL_COPY_TEXT(store, 3, out->modified);
    bool found = !yaml || sql_copy(store, 4, yaml);
    sql_end(store);
    return found;
}

// The name that the query gives takes the place of the one that it was given.
static bool next_name(Store *store, const char *sql, char name[STORED_NAME_SIZE]) {
    char last[STORED_NAME_SIZE];
    memcpy(last, name, sizeof last);
    SQL_QUERY(store, sql, SQL_TEXT(last), SQL_INT(STORED_NAME_SIZE));
    if (!sql_next(store)) return false;
    sql_copy_text(store, 0, name, STORED_NAME_SIZE);
    sql_end(store);
    return strcmp(name, last) > 0;
}

// A longer name, which only another program can have written, would not fit.
#define NEXT_NAME(table)      \
    "SELECT name FROM " table \
    " WHERE name > ? AND length(CAST(name AS BLOB)) < ? ORDER BY name LIMIT 1"

bool store_next_scenario(Store *store, StoredScenario *row) {
    for (StoredScenario at = *row; next_name(store, NEXT_NAME("scenarios"), at.name);)
        if (store_find_scenario(store, at.name, row, NULL)) return true;
    return false;
}

void store_put_scenario(Store *store, const char *name, const char *description, const char *yaml) {
    SQL_RUN(store, "REPLACE INTO scenarios (name, description, yaml) VALUES (?, ?, ?)",
            SQL_TEXT(name), SQL_TEXT(description), SQL_TEXT(yaml));
}

void store_rename_scenario(Store *store, const char *name, const char *new_name) {
    SQL_RUN(store, "UPDATE scenarios SET name = ? WHERE name = ?", SQL_TEXT(new_name),
            SQL_TEXT(name));
}

void store_delete_scenario(Store *store, const char *name) {
    SQL_RUN(store, "DELETE FROM scenarios WHERE name = ?", SQL_TEXT(name));
}

#define SELECT_ASSET \
    "SELECT name, hash, length(data), modified FROM asset_data LEFT JOIN assets USING (hash) "

static bool find_asset(Store *store, const char *sql, const char *key, StoredAsset *out) {
    SQL_QUERY(store, sql, SQL_TEXT(key));
    if (!sql_next(store)) return false;
    SQL_COPY_TEXT(store, 0, out->name);
    SQL_COPY_TEXT(store, 1, out->hash);
    out->size = (uint32_t)sql_int_at(store, 2);
    SQL_COPY_TEXT(store, 3, out->modified);
    sql_end(store);
    return true;
}

bool store_find_asset(Store *store, const char *name, StoredAsset *out) {
    return find_asset(store, SELECT_ASSET "WHERE name = ?", name, out);
}

bool store_find_asset_by_hash(Store *store, const char *hash, StoredAsset *out) {
    return find_asset(store, SELECT_ASSET "WHERE hash = ? ORDER BY name", hash, out);
}

bool store_next_asset(Store *store, StoredAsset *row) {
    for (StoredAsset at = *row; next_name(store, NEXT_NAME("assets"), at.name);)
        if (store_find_asset(store, at.name, row)) return true;
    return false;
}

bool store_read_asset(Store *store, const char *hash, uint32_t offset, uint32_t size, void *out) {
    SQL_QUERY(store, "SELECT rowid FROM asset_data WHERE hash = ?", SQL_TEXT(hash));
    return sql_read_part(store, "asset_data", offset, size, out);
}

static void put_data(Store *store, const char *hash, StoreBlob data) {
    SQL_RUN(store, "INSERT OR IGNORE INTO asset_data (hash, data) VALUES (?, ?)", SQL_TEXT(hash),
            SQL_BLOB(data));
}

static void delete_unused_data(Store *store) {
    sql_script(store,
               "DELETE FROM asset_data WHERE hash NOT IN (SELECT hash FROM assets) "
               "AND hash NOT IN (SELECT hash FROM run_assets)");
}

void store_put_asset(Store *store, const char *name, const char *hash, StoreBlob data) {
    put_data(store, hash, data);
    SQL_RUN(store, "REPLACE INTO assets (name, hash) VALUES (?, ?)", SQL_TEXT(name),
            SQL_TEXT(hash));
    delete_unused_data(store);
}

void store_delete_asset(Store *store, const char *name) {
    SQL_RUN(store, "DELETE FROM assets WHERE name = ?", SQL_TEXT(name));
    delete_unused_data(store);
}

void store_add_run_asset(Store *store, uint64_t run, const char *hash, StoreBlob data) {
    if (data.data) put_data(store, hash, data);
    SQL_RUN(store,
            "INSERT OR IGNORE INTO run_assets (run, hash) SELECT ?, hash FROM asset_data WHERE "
            "hash = ?",
            SQL_INT(run), SQL_TEXT(hash));
}
