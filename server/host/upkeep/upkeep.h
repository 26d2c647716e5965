// Looking after a database, for the command line and the daemon alike, and also while it is being
// recorded to. These take their time on connections of their own, and never create the file.
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "host/progress.h"
#include "host/write/output.h"
#include "throng/v1/database.pb-c.h"

Status upkeep_describe(const char *database, Throng__V1__DatabaseInfo *out, Error *err);

enum { CHECK_MOST_FAULTS = 100 };

// The message points into the rest.
typedef struct {
    Throng__V1__DatabaseVerdict message;
    Error faults[CHECK_MOST_FAULTS];
    char *fault_list[CHECK_MOST_FAULTS];
} DatabaseCheck;

// Damage is no failure, but a fault in `out`.
Status upkeep_check(const char *database, bool verify, Progress progress, DatabaseCheck *out,
                    Error *err);

// The first copies it into a file, and the second into any output, by way of a file without a name.
// Both commit the output.
Status upkeep_back_up(const char *database, Output *output, Progress progress, Error *err);
Status upkeep_send_backup(const char *database, Output *output, Progress progress, Error *err);

// Refuses if the second would find no room for its file.
Status upkeep_check_room(const char *database, Error *err);

// `out->runs` is the caller's to free(), also after a failure.
Status upkeep_prune(const char *database, const Throng__V1__PruneDatabase *request,
                    Progress progress, Throng__V1__Pruned *out, Error *err);
