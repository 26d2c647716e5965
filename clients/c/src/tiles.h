// The agents of a world's packed frames.
#pragma once

#include "common.h"

typedef struct {
    int32_t x, y;
    uint64_t tick;  // of its last block
    BlockStream *decoder;
} HeldTile;

// All zeros is none.
typedef struct {
    HeldTile *items;  // by y, and then by x
    size_t count, capacity, found;
    double step_m;
    uint64_t updated;           // agents, by the last frame
    Throng__V1__Agents agents;  // the last merge, whose columns lie in `columns`
    BlockBuffer columns, rows;
} Tiles;

// False for a malformed block, or without memory.
bool throng_tiles_apply(Tiles *tiles, const Throng__V1__Packed *packed, uint64_t tick);

// Fills `agents`. False without memory.
bool throng_tiles_merge(Tiles *tiles, double origin_x_m, double origin_y_m);

void throng_tiles_clear(Tiles *tiles);
