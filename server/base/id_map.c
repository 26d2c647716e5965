#include "base/id_map.h"

#include <string.h>

static uint32_t home_of(const IdMap *map, uint32_t id) {
    return (uint32_t)(id * 0x9e3779b97f4a7c15 >> 32) & (map->capacity - 1);
}

// Its own, or the free one that it would get.
static uint32_t slot_of(const IdMap *map, uint32_t id) {
    uint32_t at = home_of(map, id);
    while (map->slots[at].place != 0 && map->slots[at].id != id)
        at = (at + 1) & (map->capacity - 1);
    return at;
}

bool id_map_reserve(IdMap *map, uint32_t count) {
    if (count <= map->capacity / 2) return true;
    IdMap grown = {.capacity = 16};
    while (grown.capacity != 0 && grown.capacity / 2 < count) grown.capacity *= 2;
    if (grown.capacity == 0 || !(grown.slots = NEW(IdSlot, grown.capacity))) return false;
    for (uint32_t i = 0; i < map->capacity; i++)
        if (map->slots[i].place != 0)
            grown.slots[slot_of(&grown, map->slots[i].id)] = map->slots[i];
    free(map->slots);
    *map = grown;
    return true;
}

uint32_t id_map_get(const IdMap *map, uint32_t id) {
    return map->slots ? map->slots[slot_of(map, id)].place - 1 : NOT_MAPPED;
}

void id_map_put(IdMap *map, uint32_t id, uint32_t place) {
    map->slots[slot_of(map, id)] = (IdSlot){id, place + 1};
}

// Those that had to pass the slot move back, so that no search stops short of them.
void id_map_remove(IdMap *map, uint32_t id) {
    if (id_map_get(map, id) == NOT_MAPPED) return;
    uint32_t mask = map->capacity - 1, gap = slot_of(map, id);
    for (uint32_t at = (gap + 1) & mask; map->slots[at].place != 0; at = (at + 1) & mask) {
        if (((at - home_of(map, map->slots[at].id)) & mask) < ((at - gap) & mask)) continue;
        map->slots[gap] = map->slots[at];
        gap = at;
    }
    map->slots[gap].place = 0;
}

void id_map_clear(IdMap *map) {
    if (map->slots) memset(map->slots, 0, map->capacity * sizeof *map->slots);
}
