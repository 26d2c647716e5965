// The parts of a frame that change seldom: fires and smoke, the muster, doors and the alarm.
#pragma once

#include "throng/v1/frame.pb-c.h"
#include "world/snapshot.h"

// Each changes with its part of a frame.
typedef struct {
    uint64_t hazards, muster;
} SituationHashes;

SituationHashes situation_hashes(const Snapshot *snapshot);

// Each appends the bytes of a Frame that has only that part. False without memory.
bool situation_pack_hazards(const Snapshot *snapshot, Bytes *out);
bool situation_pack_muster(const Snapshot *snapshot, Bytes *out);

// A Frame with both, for throng__v1__frame__free_unpacked(). NULL without memory.
Throng__V1__Frame *situation_create(const Snapshot *snapshot);

// Replaces `out` with a frame's switches, as record/frames.h describes them. False without memory.
bool situation_pack_switches(const Snapshot *snapshot, Bytes *out);
