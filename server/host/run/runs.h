// The runs that a database holds. These functions use the disk through connections of their own, so
// they suit any thread but a live tick's and the event loop's.
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "storage/runs.h"

typedef struct {
    StoredRun *items;  // the oldest first
    uint32_t count, capacity;
    uint64_t total;  // that have the name
} RunSummaries;

// A database that does not exist has none, and is not created.
Status runs_list(const char *database_path, RunQuery query, RunSummaries *out, Error *err);
void runs_free(RunSummaries *runs);

// Gives the run's space back to the disk. Refuses, with STATUS_INVALID, one that is being recorded.
Status runs_delete(const char *database_path, uint64_t run, Error *err);
