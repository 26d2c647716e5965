// The actions that driven agents hold, by their ids. All zeros is none.
#pragma once

#include "base/archive.h"
#include "base/id_map.h"
#include "base/maths.h"

typedef struct {
    uint32_t id;
    uint32_t row;  // within a tick
    Vec2 velocity_mps;
    float facing_rad;
    uint16_t has_facing, avoids;
} Drive;

typedef struct {
    Drive *items;  // in no order that may matter
    uint32_t count, capacity;
    IdMap places;
    bool is_shuffled;  // out of the order of their ids
} Drives;

Drive *drives_find(const Drives *drives, uint32_t id);  // or NULL
bool drives_put(Drives *drives, Drive drive);           // false when out of memory
void drives_remove(Drives *drives, Drive *drive);       // the last takes its place
void drives_free(Drives *drives);                       // which leaves none

// It sorts them first, so that equal states have equal bytes.
void drives_archive(Archive *archive, Drives *drives);
