// Short visits to the database, on a connection of their own, and the rules for the names in it.
#pragma once

#include "host/library/library.h"

enum { LOCK_PATIENCE_MS = 10000 };  // with another writer

// A database that is not there gives a NULL store.
Status shelf_open(const char *database, Store **out, Error *err);

// Opens the database and begins a transaction. `out` may be set even if it fails.
Status shelf_begin(const char *database, Store **out, Error *err);

// Each closes the store, which may be NULL. A failure of the store comes before `status`, since it
// makes things seem to be missing.
Status shelf_close(Store *store, Status status, Error *err);
Status shelf_commit(Store *store, Status status, Error *err);

Status shelf_check_writable(const char *database, Error *err);
Status shelf_check_name(const char *noun, const char *name, Error *err);

// Gives "there is no NOUN named NAME", with advice from the names that there are. They start
// `count` items of `stride` bytes.
void shelf_explain_missing(const char *noun, const char *name, const void *items, uint32_t count,
                           size_t stride, Error *err);
