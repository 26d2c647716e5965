// What the files of storage/ share: the connection, and statements with bound values.
#pragma once

#include <sqlite3.h>

#include "storage/store.h"

enum { SQL_MOST_STATEMENTS = 128 };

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
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } prepared[SQL_MOST_STATEMENTS];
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

// The first column of the query's first row, or 0. It ends the query.
int64_t sql_integer(Store *store);

// A copy of a column of the current row. False without memory.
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
