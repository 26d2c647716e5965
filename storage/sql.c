#include "storage/sql.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void sql_fail(Store *store, StoreStatus status, const char *format, ...) {
    if (store->status != STORE_OK) return;
    store->status = status;
    va_list args;
    va_start(args, format);
    vsnprintf(store->message, sizeof store->message, format, args);
    va_end(args);
}

void sql_fail_because(Store *store, StoreStatus status, const char *reason) {
    sql_fail(store, status, "cannot %s the database %s: %s", store->writing ? "write" : "read",
             store->path, reason);
}

void sql_check(Store *store, int code) {
    int system_error = 0;
    switch (code & 0xff) {
        case SQLITE_OK:
        case SQLITE_ROW:
        case SQLITE_DONE: return;
        case SQLITE_NOTADB:
            sql_fail(store, STORE_REFUSED, "%s is not a throng database", store->path);
            return;
        case SQLITE_BUSY:
            sql_fail_because(store, STORE_BUSY, "another program keeps it locked");
            return;
        case SQLITE_READONLY:
            sql_fail_because(store, STORE_FAILED, "it or its folder is read-only");
            return;
        case SQLITE_FULL: sql_fail_because(store, STORE_FAILED, "the disk is full"); return;
        case SQLITE_CORRUPT:
            store->is_damaged = true;
            sql_fail_because(store, STORE_FAILED, "it is damaged");
            return;
        case SQLITE_CANTOPEN:
        case SQLITE_IOERR: system_error = sqlite3_system_errno(store->db); break;
        default: break;
    }
    sql_fail_because(store, STORE_FAILED,
                     system_error ? strerror(system_error) : sqlite3_errmsg(store->db));
}

static sqlite3_stmt *prepare(Store *store, const char *sql) {
    for (size_t i = 0; i < store->prepared_count; i++)
        if (store->prepared[i].sql == sql) return store->prepared[i].statement;
    Prepared *all = realloc(store->prepared, (store->prepared_count + 1) * sizeof *all);
    if (!all) {
        sql_fail_because(store, STORE_FAILED, "out of memory");
        return NULL;
    }
    store->prepared = all;
    sqlite3_stmt *statement = NULL;
    sql_check(store,
              sqlite3_prepare_v3(store->db, sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, NULL));
    if (statement) all[store->prepared_count++] = (Prepared){sql, statement};
    return statement;
}

static int bind(sqlite3_stmt *statement, int index, SqlValue value) {
    switch (value.type) {
        case SQLITE_INTEGER: return sqlite3_bind_int64(statement, index, value.integer);
        case SQLITE_FLOAT: return sqlite3_bind_double(statement, index, value.real);
        case SQLITE_TEXT: return sqlite3_bind_text(statement, index, value.data, -1, SQLITE_STATIC);
        case SQLITE_BLOB:
            return sqlite3_bind_blob64(statement, index, value.data, value.size, SQLITE_STATIC);
        default: return sqlite3_bind_null(statement, index);
    }
}

void sql_query(Store *store, const char *sql, const SqlValue *values) {
    sql_end(store);
    if (store->status != STORE_OK || !(store->cursor = prepare(store, sql))) return;
    for (int i = 0; i < sqlite3_bind_parameter_count(store->cursor); i++)
        sql_check(store, bind(store->cursor, i + 1, values[i]));
}

bool sql_next(Store *store) {
    int code =
        store->status == STORE_OK && store->cursor ? sqlite3_step(store->cursor) : SQLITE_DONE;
    sql_check(store, code);
    if (code != SQLITE_ROW) sql_end(store);
    store->rows_read += code == SQLITE_ROW;
    return code == SQLITE_ROW;
}

void sql_end(Store *store) {
    sqlite3_reset(store->cursor);
    store->cursor = NULL;
}

int64_t sql_integer(Store *store) {
    int64_t value = sql_next(store) ? sql_int_at(store, 0) : 0;
    sql_end(store);
    return value;
}

bool sql_blob(Store *store, StoreBlob *out) {
    bool found = sql_next(store) && sql_copy(store, 0, out);
    sql_end(store);
    return found;
}

// The query stays open meanwhile, so that the row cannot pass to other bytes.
bool sql_read_part(Store *store, const char *table, uint64_t offset, uint64_t size, void *out) {
    if (!sql_next(store)) return false;
    sqlite3_blob *blob = NULL;
    sql_check(store,
              sqlite3_blob_open(store->db, "main", table, "data", sql_int_at(store, 0), 0, &blob));
    if (blob) sql_check(store, sqlite3_blob_read(blob, out, (int)size, (int)offset));
    sqlite3_blob_close(blob);
    sql_end(store);
    return store->status == STORE_OK;
}

int64_t sql_key_at(Store *store, int column, int64_t most) {
    bool is_whole = sqlite3_column_type(store->cursor, column) == SQLITE_INTEGER;
    int64_t key = sql_int_at(store, column);
    if (!is_whole || key > most) sql_check(store, SQLITE_CORRUPT);
    return key;
}

bool sql_copy(Store *store, int column, StoreBlob *out) {
    const void *data = sqlite3_column_blob(store->cursor, column);
    size_t size = data ? sqlite3_column_bytes(store->cursor, column) : 0;
    char *copy = malloc(size + 1);
    if (!copy) {
        sql_fail_because(store, STORE_FAILED, "out of memory");
        return false;
    }
    if (data) memcpy(copy, data, size);
    copy[size] = '\0';
    *out = (StoreBlob){copy, size};
    return true;
}

void sql_copy_text(Store *store, int column, char *out, size_t size) {
    const char *text = (const char *)sqlite3_column_text(store->cursor, column);
    snprintf(out, size, "%s", text ? text : "");
}

void sql_script(Store *store, const char *sql) {
    if (store->status == STORE_OK) sql_check(store, sqlite3_exec(store->db, sql, NULL, NULL, NULL));
}
