// The parts of crowd_index() that run in lanes.
#pragma once

#include "crowd/crowd.h"

// Each thread sorts one stripe of the grid. It skims all rows for that, so more would gain little.
enum { MOST_STRIPES = 16 };

typedef struct {
    Crowd *crowd;
    const Walls *walls;
    uint32_t *cells;  // of each unsorted row; after the grid's come the unnoticed and the arrived
    uint32_t stripe_rows;
    Box bounds[MOST_STRIPES];                 // of each run of that many rows
    uint32_t stripe_cells[MOST_STRIPES + 1];  // the first of each stripe
} Indexing;

KERNEL_DECLARE(index_bounds);  // of `stripe_rows`
KERNEL_DECLARE(index_cells);
KERNEL_DECLARE(index_sort);    // of stripes; it fills the grid's `starts` and the crowd's `order`
KERNEL_DECLARE(index_gather);  // of at most CROWD_GRAIN rows
