// The database's failures as the server's own.
#pragma once

#include "base/error.h"
#include "storage/store.h"

// The store's first failure, if it has had one. A NULL store counts as out of memory.
Status stored_status(const Store *store, Error *err);
