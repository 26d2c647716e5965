// The frame codec: a set of agents as quantised columns, each block a change to the one before.
// The wire's tiles and the database's frame chunks are both runs of these blocks.
//
// A block, with every varint an unsigned LEB128 of at most 32 bits and 5 bytes:
//
//   varint    1 for a key block, which starts from no agents, or 0 for a delta; see below for more
//   varint    the columns present, bit i for column i; only in a key block
//   varint    how many agents leave
//   varints   for each: the rows that stay between it and the last to leave (or the start)
//   varint    how many agents enter
//   varints   for each: its id less that of the one to enter before it (or 0); never zero
//   numbers   for each column present: the error of the prediction for each agent that stays
//   numbers   for each column present: the value of each agent that enters, less that of the one
//             before (or 0); x and y are each followed at once by the slope of each agent
//
// Rows are in the order of the ids, and no agent enters with the id of one that stays. x and y are
// predicted as value + slope, and their slope then becomes the change just made; the other columns
// are predicted not to change. Arithmetic wraps at 32 bits, and the facing at 8.
//
// Each of the two `numbers` is one sequence of zigzagged values (0, -1, 1, -2 as 0, 1, 2, 3), cut
// into groups of 16, the last of them shorter. A byte from 1 to 32 starts a group: it is the width
// in bits of its values, which follow, lowest bit first and padded to a whole byte. A byte n from
// 33 to 255 stands for n - 32 groups of zeros, which may not run past the sequence's last group.
// An empty sequence has no bytes, and nothing follows the second.
//
// A compact delta starts with 32 to 63. Bit i of that is set if the errors of column i, which must
// be present, are nudges. After the ids it has:
//
//   nudges    for each of those columns: the error of each agent that stays
//   numbers   for each other column present: the same
//   varints   for each column present: the value of each agent that enters, less that of the one
//             before (or 0), zigzagged; their slopes are 0
//
// Nudges take two bits each, lowest first and padded to a whole byte: 0, 1 and 3 for the errors 0,
// 1 and -1, and 2 for any other. Those others then follow, as zigzagged varints.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SIGNAL_MOST_CHANNELS = 4, SIGNAL_STEPS = 1000 };

// A later version may add columns, up to 32 in all. They are predicted not to change, so that a
// decoder that does not know one can skip it.
typedef enum {
    COLUMN_X,  // in position steps from the origin
    COLUMN_Y,
    COLUMN_FACING,  // 0 to 255, in 256ths of a turn anticlockwise from +x
    COLUMN_VX,      // cm/s
    COLUMN_VY,
    COLUMN_ACTIVITY,
    COLUMN_POPULATION,
    COLUMN_SURFACE,
    COLUMN_RADIUS,  // mm
    COLUMN_TASK,
    COLUMN_GESTURE,
    COLUMN_PARTNER,
    COLUMN_SIGNAL,  // the first of a column for each channel, with SIGNAL_STEPS to 1
    COLUMN_COUNT = COLUMN_SIGNAL + SIGNAL_MOST_CHANNELS,
} Column;

enum {
    COLUMNS_ALL = (1 << COLUMN_COUNT) - 1,
    COLUMNS_VELOCITY = 1 << COLUMN_VX | 1 << COLUMN_VY,
    COLUMNS_MANNERS = 1 << COLUMN_TASK | 1 << COLUMN_GESTURE | 1 << COLUMN_PARTNER,
    COLUMNS_SIGNALS = (1 << COLUMN_COUNT) - (1 << COLUMN_SIGNAL),
    BLOCK_MAX_AGENTS = 1 << 22,
};

// Runs the statement that follows for each column in a set.
#define FOR_COLUMNS(column, set)                                                          \
    for (int left_ = (int)(set), (column); left_ && ((column) = __builtin_ctz(left_), 1); \
         left_ &= left_ - 1)

// A value of COLUMN_FACING, from -pi to pi.
static inline double block_facing_rad(int32_t facing) {
    return (((facing + 127) & 255) - 127) * (3.14159265358979323846 / 128);
}

// Loops over rows go in whole groups, so that they become SIMD and need no tail.
enum { BLOCK_GROUP = 16 };

static inline size_t block_padded(size_t count) {
    return (count + BLOCK_GROUP - 1) & ~(size_t)(BLOCK_GROUP - 1);
}

// Agents in the order of their ids, which start from 1. All zeros is an empty set. Each array has
// room for block_padded(count).
typedef struct {
    uint32_t count, capacity;
    uint32_t columns;  // bit i is set if values[i] means anything
    uint32_t *id;
    int32_t *values[COLUMN_COUNT];
} BlockRows;

// The columns, less those of signals beyond so many channels.
static inline uint32_t block_limit_signals(uint32_t columns, uint32_t channels) {
    return channels < SIGNAL_MOST_CHANNELS
               ? columns & ~(COLUMNS_SIGNALS & COLUMNS_SIGNALS << channels)
               : columns;
}

static inline uint32_t block_signal_channels(const BlockRows *rows) {
    uint32_t channels = 0;
    while (channels < SIGNAL_MOST_CHANNELS && rows->columns >> (COLUMN_SIGNAL + channels) & 1)
        channels++;
    return channels;
}

// A column that the rows lack reads as zero.
static inline int32_t block_value(const BlockRows *rows, uint32_t column, uint32_t row) {
    return rows->columns >> column & 1 ? rows->values[column][row] : 0;
}

// Keeps the rows. False without memory.
bool block_rows_reserve(BlockRows *rows, uint32_t capacity);
void block_rows_free(BlockRows *rows);

// A growing buffer; all zeros is an empty one. Release `data` with free().
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} BlockBuffer;

// Makes room for `extra` more bytes. False without memory.
bool block_buffer_reserve(BlockBuffer *buffer, size_t extra);

// What an encoder and its decoders each remember of the blocks so far.
typedef struct BlockStream BlockStream;

BlockStream *block_stream_create(void);  // NULL without memory
void block_stream_destroy(BlockStream *stream);

// The agents as of the last block.
const BlockRows *block_stream_rows(const BlockStream *stream);

// Starts to fetch these columns of a small stream into the cache, for a block that comes soon.
// Accepts NULL.
void block_stream_prefetch(const BlockStream *stream, uint32_t columns);

// Moves the stream on to `rows` and appends the block that does the same to a decoder. That is a
// key block if it is the stream's first or the columns differ from the last. False without memory.
bool block_encode(BlockStream *stream, const BlockRows *rows, BlockBuffer *out);

// The same with compact deltas, which are smaller while most agents move smoothly.
bool block_encode_compact(BlockStream *stream, const BlockRows *rows, BlockBuffer *out);

// Appends a key block that brings any decoder to where the stream is, so that it can follow the
// stream's later blocks. False without memory.
bool block_encode_key(BlockStream *stream, BlockBuffer *out);

// Applies one whole block. False if it is malformed, if it is a delta with no key block before it,
// or without memory; the stream is then empty, and needs a key block.
bool block_decode(BlockStream *stream, const uint8_t *block, size_t size);
