// The messages that wait for one connection, apart from frames and events, which are made only when
// they can be sent.
#pragma once

#include "host/packet.h"

// All zeros is an empty one.
typedef struct {
    ARRAY(Packet *) packets;  // those from `first` on are still to be sent
    uint32_t first;
    size_t bytes;                       // that they take in memory
    uint64_t queued_count, sent_count;  // since the start
} Outbox;

bool outbox_push(Outbox *outbox, Packet *packet);  // retains it; false without memory
Packet *outbox_pop(Outbox *outbox);                // for the caller to release; NULL if it is empty
void outbox_free(Outbox *outbox);

static inline bool outbox_is_empty(const Outbox *outbox) {
    return outbox->first == outbox->packets.count;
}
