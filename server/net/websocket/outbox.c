#include "net/websocket/outbox.h"

#include <string.h>

// The overhead counts, or a flood of tiny messages would take many times its bound.
static size_t memory_of(const Packet *packet) { return packet->size + 64; }

bool outbox_push(Outbox *outbox, Packet *packet) {
    if (!ARRAY_PUSH(&outbox->packets, packet)) return false;
    outbox->bytes += memory_of(packet_retain(packet));
    outbox->queued_count++;
    return true;
}

Packet *outbox_pop(Outbox *outbox) {
    if (outbox_is_empty(outbox)) return NULL;
    Packet **packets = outbox->packets.items, *packet = packets[outbox->first++];
    outbox->bytes -= memory_of(packet);
    outbox->sent_count++;
    uint32_t left = outbox->packets.count - outbox->first;
    if (left <= outbox->first) {
        memmove(packets, packets + outbox->first, left * sizeof *packets);
        outbox->packets.count = left;
        outbox->first = 0;
    }
    return packet;
}

void outbox_free(Outbox *outbox) {
    for (uint32_t i = outbox->first; i < outbox->packets.count; i++)
        packet_release(outbox->packets.items[i]);
    free(outbox->packets.items);
    *outbox = (Outbox){0};
}
