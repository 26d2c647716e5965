// A daemon's start on its database: as a new one, or in the place of one that is gone.
#pragma once

#include "host/host.h"

typedef struct {
    bool resumes;
    uint64_t run;  // with `resumes`, one of the daemon that is meant; 0 for the latest
    uint16_t port;
    const char *made_token;  // the admin's, if the daemon has made that itself; or NULL
} Office;

typedef struct {
    uint32_t sessions;  // that wait for their clients
    bool keeps_token;   // the one that the earlier daemon made is still an admin's
    uint64_t left_run;  // one that the last daemon left as it crashed, and that is not resumed
} Takeover;

// Before the host has any world or session. It waits for the disk. A world that cannot go on is a
// warning; after a failure, a later daemon can still take the same place.
Status host_take_office(Host *host, Office office, Takeover *out, Error *err);

// Returns once a daemon that was resumed would have every world that the host has now.
Status host_secure(Host *host, Error *err);
