// Where in some array each id is. All zeros is an empty map.
#pragma once

#include "base/memory.h"

#define NOT_MAPPED UINT32_MAX

typedef struct {
    uint32_t id;
    uint32_t place;  // from 1; 0 for a free slot
} IdSlot;

typedef struct {
    IdSlot *slots;
    uint32_t capacity;  // a power of two
} IdMap;

// Makes room for so many ids in all. False when out of memory, which leaves it as it was.
bool id_map_reserve(IdMap *map, uint32_t count);

uint32_t id_map_get(const IdMap *map, uint32_t id);        // or NOT_MAPPED
void id_map_put(IdMap *map, uint32_t id, uint32_t place);  // there must be room
void id_map_remove(IdMap *map, uint32_t id);
void id_map_clear(IdMap *map);
