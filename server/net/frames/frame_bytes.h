// The bytes of a Frame. Fields may come in any order, so those that are the same for all viewers
// are packed once. The tiles are written by hand, since protobuf-c would take longer than encoding
// them.
#pragma once

#include "host/live/publication.h"
#include "host/packet.h"
#include "host/view/situation.h"
#include "net/frames/tiling.h"

typedef struct {
    TileKey key;
    Span block;  // empty to have the client forget the tile
} SentTile;

typedef struct {
    TileKey key;
    uint64_t version;
} HeldTile;

typedef ARRAY(HeldTile) HeldTiles;

// All zeros is an empty one.
typedef struct {
    const Snapshot *snapshot;
    Bytes clock, switches;  // the world, tick and time; the doors and the alarm
    SituationHashes situation;
    Bytes hazards, muster;  // each is empty until somebody needs it

    // Room for the frame being written, which stays in the cache from one viewer to the next.
    ARRAY(SentTile) tiles;  // in the order of their keys
    HeldTiles held;
    ARRAY(uint32_t) rows;
    Bytes body, rest;
} FrameCommons;

// Those that can fail are false without memory.
bool frame_commons_renew(FrameCommons *commons, const Publication *now);
void frame_commons_free(FrameCommons *commons);

// Adds one of the receiver's avatars to `rest`, if it is there.
bool frame_add_own(FrameCommons *commons, const WorldDef *def, const Publication *now,
                   AgentId avatar);

// Adds the switches to `rest`, and whatever has changed since `told`, which may be NULL.
bool frame_add_situation(FrameCommons *commons, const SituationHashes *told);

typedef struct {
    double tile_size_m, position_step_m;
    bool clear;
    bool has_runs;  // tiles that are next to each other are `following`
    const uint8_t *blocks;
} PackedHead;

// Each appends a ServerMessage with the clock, a body and `rest`. That of the first is `tiles`.
bool frame_write_packed(const FrameCommons *commons, PackedHead head, Bytes *out);
bool frame_write_plain(const FrameCommons *commons, const Bytes *body, Bytes *out);
