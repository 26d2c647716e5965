// What the files of storage/ share: the connection, and statements with bound values.
#pragma once

#include <math.h>
#include <sqlite3.h>

#include "storage/store.h"

typedef struct {
    const char *sql;
    sqlite3_stmt *statement;
} Prepared;

struct Store {
    char *path;  // as the user gave it
    sqlite3 *db;
    int lock_file;  // see locks.h; -1 if it is not open
    bool writing;   // which only chooses the words of a failure
    int wal_pages;
    bool is_damaged;
    bool reserve_has_failed;  // see upkeep.h
    uint64_t rows_read;
    StoreStatus status;
    char message[512];
    Prepared *prepared;  // each statement that it has run
    size_t prepared_count;
    sqlite3_stmt *cursor;  // the query whose rows are being read
};

typedef struct {
    int type;  // SQLITE_INTEGER and so on
    int64_t integer;
    double real;
    const void *data;
    size_t size;
} SqlValue;

#define SQL_INT(value) ((SqlValue){.type = SQLITE_INTEGER, .integer = (int64_t)(value)})
#define SQL_REAL(value) ((SqlValue){.type = SQLITE_FLOAT, .real = (value)})
#define SQL_TEXT(value) ((SqlValue){.type = SQLITE_TEXT, .data = (value)})
#define SQL_BLOB(blob) ((SqlValue){.type = SQLITE_BLOB, .data = (blob).data, .size = (blob).size})
#define SQL_NULL ((SqlValue){.type = SQLITE_NULL})

// Starts a query, and ends the one before. `sql` is a literal, whose address finds its prepared
// statement, and the values go to ?1, ?2 and so on.
#define SQL_QUERY(store, sql, ...) sql_query(store, sql, (const SqlValue[]){__VA_ARGS__})
void sql_query(Store *store, const char *sql, const SqlValue *values);

// Moves store->cursor to the query's next row. After the last, it ends the query and is false.
bool sql_next(Store *store);
void sql_end(Store *store);

// For a statement without rows.
#define SQL_RUN(store, ...) (SQL_QUERY(store, __VA_ARGS__), (void)sql_next(store))

// Each of these gives the first column of the query's first row, and ends the query.
int64_t sql_integer(Store *store);            // or 0
bool sql_blob(Store *store, StoreBlob *out);  // a copy; false if there is no row

// A part of the column `data` in the table's row whose rowid the query gives. It reads only the
// pages that hold that part, where substr() would read them all. False if there is no row.
bool sql_read_part(Store *store, const char *table, uint64_t offset, uint64_t size, void *out);

// A column of the current row, where NULL reads as 0.
static inline int64_t sql_int_at(const Store *store, int column) {
    return sqlite3_column_int64(store->cursor, column);
}
static inline double sql_real_at(const Store *store, int column) {
    return sqlite3_column_double(store->cursor, column);
}
static inline bool sql_is_null(const Store *store, int column) {
    return sqlite3_column_type(store->cursor, column) == SQLITE_NULL;
}

// SQLite stores a NaN as NULL.
static inline double sql_real_or_nan(const Store *store, int column) {
    return sql_is_null(store, column) ? NAN : sql_real_at(store, column);
}

// One by which a caller goes from row to row, asking for the next. SQLite keeps any value in any
// column, and one that does not come back as it is stored would lead to its own row for ever. So
// the store fails unless it is a whole number up to `most`.
#define SQL_MOST_KEY (INT64_C(1) << 53)
int64_t sql_key_at(Store *store, int column, int64_t most);

// A copy of one. False without memory.
bool sql_copy(Store *store, int column, StoreBlob *out);

// The same into an array of characters, which cuts it short if need be.
#define SQL_COPY_TEXT(store, column, out) sql_copy_text(store, column, out, sizeof(out))
void sql_copy_text(Store *store, int column, char *out, size_t size);

// Runs statements that take no values.
void sql_script(Store *store, const char *sql);

// These two keep an earlier failure. The second explains a result code of SQLite's, if it is one.
void sql_fail(Store *store, StoreStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void sql_check(Store *store, int code);

// "cannot read (or write) the database PATH: REASON"
void sql_fail_because(Store *store, StoreStatus status, const char *reason);
