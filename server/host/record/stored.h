// Where the host's words meet those of storage/.
#pragma once

#include "base/archive.h"
#include "data/stored_status.h"
#include "storage/log.h"
#include "storage/runs.h"
#include "world/command.h"
#include "world/def.h"

// Reading all of a large crowd's state takes a tenth as long as its tick. So such a run has the
// whole hash only once a second, with world_motion_hash() in between, and fewer checkpoints.
enum { LARGE_CROWD = 5000 };

StoredCommand stored_from_command(const Command *command, AgentId avatar, uint64_t tick,
                                  uint64_t number);
Command stored_to_command(const StoredCommand *stored);
bool event_has_place(const Event *event);
StoredEvent stored_from_event(const WorldDef *def, const Event *event, uint64_t number);

// Definitions, checkpoints and frames are each one zstd frame, with its size and a checksum.
// Packing is false without memory, and unpacking also for damaged bytes. It replaces `out`.
bool stored_pack(const void *data, size_t size, StoreBlob *out);
bool stored_unpack(StoreBlob packed, Bytes *out);

// Packs them as one, but each by its own statistics. Unless `repeats`, it looks for none.
bool stored_pack_parts(const StoreBlob *parts, size_t count, bool repeats, StoreBlob *out);
