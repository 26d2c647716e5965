// A connection to throng's SQLite file, which other processes may share. It knows rows and bytes,
// and nothing of worlds. One thread at a time may use it.
//
// The first failure sticks: later calls do nothing and find nothing, until store_begin(). So a
// caller makes all its calls and then asks store_status() once.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Store Store;

// One that a read fills in is the caller's to free(), and has a zero byte after its end.
typedef struct {
    void *data;
    size_t size;
} StoreBlob;

typedef enum {
    STORE_OK,
    STORE_MISSING,  // there is no database to read
    STORE_REFUSED,  // the file is another program's or a newer release's, and was left untouched
    STORE_BUSY,     // somebody else is writing; a later try may succeed
    STORE_FAILED,
} StoreStatus;

typedef enum {
    STORE_READ,   // never creates the file
    STORE_WRITE,  // creates it if need be
    STORE_AS_IS,  // reads it, and leaves an older schema as it is
} StoreMode;

// Opens the file and brings an older schema up to date. NULL only without memory.
Store *store_open(const char *path, StoreMode mode);
void store_close(Store *store);  // accepts NULL

// One that is gone once it is closed. Nobody shares it, so it takes no store_begin(). NULL without
// memory.
Store *store_open_memory(void);

const char *store_path(const Store *store);
StoreStatus store_status(const Store *store);
const char *store_message(const Store *store);  // a sentence that names the file

// A transaction that writes. It waits up to `wait_ms` for other writers. store_commit() ends it in
// any case, and keeps all of it or, after a failure, nothing.
void store_begin(Store *store, int wait_ms);
StoreStatus store_commit(Store *store);
void store_roll_back(Store *store);  // ends it too, and keeps nothing

// Until the view is released or the store closed, reads see the file as the first of them did. The
// write-ahead log grows for as long, so hold it briefly, or for rows that a writer might delete.
void store_hold_view(Store *store);
void store_release_view(Store *store);  // also where none is held

// What is left on the file's disk.
uint64_t store_free_bytes(const Store *store);

// What a connection's queries have cost so far.
typedef struct {
    uint64_t rows;   // that they gave
    uint64_t steps;  // of SQLite's virtual machine, which also count the rows passed over
} StoreWork;

StoreWork store_work(const Store *store);
