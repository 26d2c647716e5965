// What the encoder and the decoder share, and nobody else.
//
// A stream changes its rows where they are, in one allocation. So a block touches only the columns
// that it changes, and the thousands of small streams of a tiled world stay in the cache.
#pragma once

#include "codec/block.h"

enum { SLOPED_COUNT = COLUMN_Y + 1, COLUMNS_SLOPED = (1 << SLOPED_COUNT) - 1 };
enum { KIND_DELTA, KIND_KEY, KIND_COMPACT = 32, COLUMNS_NUDGED = KIND_COMPACT - 1 };

// Rows, rising.
typedef struct {
    uint32_t *rows;
    uint32_t count;
} RowList;

struct BlockStream {
    uint32_t *slab;  // all the arrays but the last
    bool keyed;
    uint32_t columns;  // of the last key block, unknown ones included
    BlockRows rows;
    uint32_t *slopes[SLOPED_COUNT];
    RowList leaving, entering;  // in one block: of the rows before it, and of those after

    uint32_t *spare;   // room for one more column
    uint32_t *errors;  // the encoder's, for blocks too large for its stack
    size_t error_capacity;
};

// Empties it for a key block.
void block_stream_restart(BlockStream *stream, uint32_t columns);

// Keeps the rows and their slopes. False without memory.
bool block_stream_reserve(BlockStream *stream, uint32_t count);

// Closes the gaps that these rows leave in an array of `count`.
void block_drop_rows(uint32_t *array, uint32_t count, RowList dropped);

// Moves the items apart so that these rows are free, and `count` are there with them.
void block_open_rows(uint32_t *array, uint32_t count, RowList opened);

// As unsigned, whose arithmetic wraps.
static inline uint32_t *column_of(const BlockRows *rows, int column) {
    return (uint32_t *)rows->values[column];
}
