#include <stdlib.h>
#include <string.h>

#include "codec/block_stream.h"

static bool resize(void *pointer_address, size_t count, size_t item_size) {
    void *items;
    memcpy(&items, pointer_address, sizeof items);
    items = realloc(items, count * item_size);
    if (items) memcpy(pointer_address, &items, sizeof items);
    return items != NULL;
}

#define RESIZE(pointer, count) resize(&(pointer), count, sizeof *(pointer))

static uint32_t with_headroom(uint32_t count) { return block_padded(count + count / 8 + 1); }

bool block_rows_reserve(BlockRows *rows, uint32_t capacity) {
    if (rows->id && capacity <= rows->capacity) return true;
    if (capacity > 2 * BLOCK_MAX_AGENTS) return false;
    capacity = with_headroom(capacity);
    for (int column = 0; column < COLUMN_COUNT; column++)
        if (!RESIZE(rows->values[column], capacity)) return false;
    if (!RESIZE(rows->id, capacity)) return false;
    rows->capacity = capacity;
    return true;
}

void block_rows_free(BlockRows *rows) {
    free(rows->id);
    for (int column = 0; column < COLUMN_COUNT; column++) free(rows->values[column]);
    *rows = (BlockRows){0};
}

bool block_buffer_reserve(BlockBuffer *buffer, size_t extra) {
    if (extra <= buffer->capacity - buffer->size) return true;
    size_t capacity = buffer->size * 2 + extra;
    if (!RESIZE(buffer->data, capacity)) return false;
    buffer->capacity = capacity;
    return true;
}

BlockStream *block_stream_create(void) { return calloc(1, sizeof(BlockStream)); }

void block_stream_destroy(BlockStream *stream) {
    if (!stream) return;
    free(stream->slab);
    free(stream->errors);
    free(stream);
}

const BlockRows *block_stream_rows(const BlockStream *stream) { return &stream->rows; }

void block_stream_prefetch(const BlockStream *stream, uint32_t columns) {
    enum { MOST_ROWS = 256, IN_LINE = 16 };  // the processor sees longer runs coming by itself
    if (!stream || stream->rows.count == 0 || stream->rows.count > MOST_ROWS) return;
    size_t arrays = 1 + SLOPED_COUNT + __builtin_popcount(columns & stream->rows.columns);
    for (size_t i = 0; i < arrays * stream->rows.capacity; i += IN_LINE)
        __builtin_prefetch(stream->slab + i, 1);
}

void block_stream_restart(BlockStream *stream, uint32_t columns) {
    if (stream->rows.columns != (columns & COLUMNS_ALL)) stream->rows.capacity = 0;
    stream->keyed = true;
    stream->columns = columns;
    stream->rows.columns = columns & COLUMNS_ALL;
    stream->rows.count = 0;
}

// Gives the next array of a slab, with a copy of an old one's items.
static void *carve(uint32_t **slab, uint32_t capacity, const void *old, uint32_t count) {
    uint32_t *array = *slab;
    *slab += capacity;
    return count > 0 ? memcpy(array, old, count * sizeof *array) : array;
}

bool block_stream_reserve(BlockStream *stream, uint32_t count) {
    enum { OTHER_ARRAYS = 4 + SLOPED_COUNT };
    BlockRows *rows = &stream->rows;
    if (count <= rows->capacity && rows->capacity > 0) return true;
    if (count > BLOCK_MAX_AGENTS) return false;
    uint32_t capacity = with_headroom(count);
    size_t arrays = OTHER_ARRAYS + __builtin_popcount(rows->columns);
    uint32_t *slab = calloc(arrays * capacity, sizeof *slab), *next = slab;
    if (!slab) return false;

    rows->id = carve(&next, capacity, rows->id, rows->count);
    for (int column = 0; column < SLOPED_COUNT; column++)
        stream->slopes[column] = carve(&next, capacity, stream->slopes[column], rows->count);
    FOR_COLUMNS (column, rows->columns)
        rows->values[column] = carve(&next, capacity, rows->values[column], rows->count);
    stream->leaving.rows = carve(&next, capacity, NULL, 0);
    stream->entering.rows = carve(&next, capacity, NULL, 0);
    stream->spare = carve(&next, capacity, NULL, 0);
    FOR_COLUMNS (column, COLUMNS_ALL & ~rows->columns)
        rows->values[column] = (int32_t *)stream->spare;
    rows->capacity = capacity;
    free(stream->slab);
    stream->slab = slab;
    return true;
}

void block_drop_rows(uint32_t *array, uint32_t count, RowList dropped) {
    for (uint32_t i = 0; i < dropped.count; i++) {
        uint32_t row = dropped.rows[i], end = i + 1 < dropped.count ? dropped.rows[i + 1] : count;
        memmove(array + row - i, array + row + 1, (end - row - 1) * sizeof *array);
    }
}

void block_open_rows(uint32_t *array, uint32_t count, RowList opened) {
    if (opened.count == count) return;
    for (uint32_t i = opened.count, end = count; i-- > 0; end = opened.rows[i]) {
        uint32_t row = opened.rows[i];
        memmove(array + row + 1, array + row - i, (end - row - 1) * sizeof *array);
    }
}
