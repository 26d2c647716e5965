// A stored run on its way to being a live world again.
#pragma once

#include "host/host.h"

// Start from all zeros, and free it whatever happens.
typedef struct {
    RecordedRun run;
    Moment moment;  // its visitors are all who have joined, also since the last tick
    Sequel sequel;
    HostedWorld *world;  // that has not started, and is not yet recorded
} Revival;

// Makes the world as it was at the run's last tick, with the commands that waited for the next, and
// with its events and its history. It only reads.
Status revival_prepare(Revival *it, const HostDef *host, const StoredWorld *row, Error *err);

// Has the run go on.
Status revival_record(Revival *it, const HostDef *host, Error *err);

// The number of an avatar's last stored pose, or 0.
uint64_t revival_last_pose(const Revival *it, AgentId avatar);

void revival_free(Revival *it);
