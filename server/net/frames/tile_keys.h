// The kernel that finds each row's tile.
#pragma once

#include "net/frames/tiling.h"

typedef struct {
    const float *x_m, *y_m;
    float tiles_per_m;
    TileKey *keys;
    TileBox box;  // it grows to take them all in
} KeySearch;

// The range is a whole number of lanes.
KERNEL_DECLARE(tile_keys_find);
