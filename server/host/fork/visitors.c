#include "host/fork/visitors.h"

#include <stdio.h>
#include <string.h>

#include "base/order.h"
#include "storage/log.h"
#include "world/conduct.h"

static int compare(const void *avatar, const void *visitor) {
    uint32_t left = ((const AgentId *)avatar)->value;
    uint32_t right = ((const Visitor *)visitor)->avatar.value;
    return COMPARE(left, right);
}

Visitor *visitors_find(const Visitors *visitors, AgentId avatar) {
    if (visitors->count == 0) return NULL;
    return bsearch(&avatar, visitors->items, visitors->count, sizeof(Visitor), compare);
}

AgentId visitors_make_room(Visitors *visitors) {
    if (visitors->count < CONDUCT_MOST_KEPT) return (AgentId){0};
    Visitor *oldest = visitors->items, *end = oldest + --visitors->count;
    while (oldest < end && !oldest->has_left) oldest++;
    AgentId forgotten = oldest->avatar;
    memmove(oldest, oldest + 1, (size_t)(end - oldest) * sizeof *oldest);
    return forgotten;
}

// Without memory for the shorter list, the long one stays.
void visitors_forget_leavers(Visitors *visitors) {
    Visitors present = {0};
    bool fits = true;
    for (uint32_t i = 0; fits && i < visitors->count; i++)
        fits = visitors->items[i].has_left || ARRAY_PUSH(&present, visitors->items[i]);
    if (fits) SWAP(Visitors, present, *visitors);
    free(present.items);
}

void visitor_identify(Visitor *visitor, Store *store, uint64_t run) {
    uint32_t avatar = visitor->avatar.value;
    StoreBlob name = {0};
    if (store_read_name(store, run, avatar, &name))
        snprintf(visitor->name, sizeof visitor->name, "%s", (const char *)name.data);
    free(name.data);
    StoredParticipant person;
    if (!store_find_participant(store, run, avatar, &person) || person.avatar != avatar) return;
    snprintf(visitor->code.text, sizeof visitor->code.text, "%s", person.code);
    visitor->device = device_named(person.device);
    visitor->erased = person.erased;
}

StoredParticipant visitor_as_participant(const Visitor *visitor) {
    StoredParticipant participant = {.avatar = visitor->avatar.value, .erased = visitor->erased};
    snprintf(participant.code, sizeof participant.code, "%s", visitor->code.text);
    snprintf(participant.device, sizeof participant.device, "%s", device_name(visitor->device));
    return participant;
}
