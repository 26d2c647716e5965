// Looking after the file as a whole.
#pragma once

#include "storage/store.h"

// A full disk has no room for the log in which rows are deleted. So a daemon holds some back, in
// the file DATABASE-reserve, for as long as more than `spared_bytes` are left beside it.
enum { STORE_RESERVE_BYTES = 32 << 20 };

void store_keep_reserve(Store *store, uint64_t spared_bytes);
void store_release_reserve(const char *path);

// These two act only if the disk is all but full. The first releases it, and the second half of it.
void store_make_room(const char *path);
void store_draw_on_reserve(const Store *store);

typedef struct {
    uint64_t bytes;        // with what its log adds
    uint64_t spare_bytes;  // of those, the pages that hold nothing
    uint32_t version;      // of its schema
} StoreSize;

StoreSize store_size(Store *store);

// SQLite's own check of pages, indices and references. Each fault is a line.
void store_check(Store *store, void (*tell)(void *context, const char *fault), void *context);
bool store_is_damaged(const Store *store);  // so badly that a query has failed

typedef struct {
    const char *path;  // of an empty file
    bool unlinks;      // that path once it is open, so that nothing is left whatever happens
    bool (*carries_on)(void *context, double done);
    void *context;
} StoreCopy;

// Copies the file as it was at one moment, and keeps no writer waiting. It does not sync the copy.
// False if it failed or was cut short.
bool store_copy(Store *store, StoreCopy copy);

// Whether anybody had an avatar in it.
bool store_run_has_people(Store *store, uint64_t run);

// These two take one short step, within a transaction, and are true if there is more to do. The
// first goes from the run's end, so that the frames that are left can be read.
bool store_delete_some_frames(Store *store, uint64_t run);
bool store_give_back_space(Store *store);
