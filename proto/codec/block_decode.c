#include <string.h>

#include "codec/block_stream.h"
#include "codec/nudges.h"

static bool read_kind(BlockStream *stream, ByteReader *in, uint32_t *kind) {
    uint32_t columns;
    if (!varint_read(in, kind)) return false;
    if (*kind != KIND_KEY)
        return stream->keyed && (*kind == KIND_DELTA ||
                                 (*kind & ~(COLUMNS_NUDGED & stream->columns)) == KIND_COMPACT);
    if (!varint_read(in, &columns)) return false;
    block_stream_restart(stream, columns);
    return true;
}

static bool read_leaving(BlockStream *stream, ByteReader *in) {
    BlockRows *rows = &stream->rows;
    RowList leaving = {stream->leaving.rows, 0};
    if (!varint_read(in, &leaving.count) || leaving.count > rows->count) return false;
    if (leaving.count == 0) return true;
    for (uint32_t i = 0, row = 0, skipped; i < leaving.count; i++, row += skipped + 1) {
        if (!varint_read(in, &skipped) || skipped >= rows->count - row) return false;
        leaving.rows[i] = row + skipped;
    }
    block_drop_rows(rows->id, rows->count, leaving);
    FOR_COLUMNS (column, rows->columns) {
        block_drop_rows(column_of(rows, column), rows->count, leaving);
        if (column < SLOPED_COUNT) block_drop_rows(stream->slopes[column], rows->count, leaving);
    }
    rows->count -= leaving.count;
    return true;
}

// Puts values into the rows of those who enter, in an array that had only those who stay.
static void insert(const BlockStream *stream, uint32_t *array, const uint32_t *values) {
    RowList entering = stream->entering;
    block_open_rows(array, stream->rows.count + entering.count, entering);
    for (uint32_t i = 0; i < entering.count; i++) array[entering.rows[i]] = values[i];
}

static bool read_entering_ids(BlockStream *stream, ByteReader *in) {
    // Each takes a byte at least, so a short block cannot ask for much memory.
    uint32_t count, staying = stream->rows.count;
    if (!varint_read(in, &count) || count > in->end - in->at || count > BLOCK_MAX_AGENTS ||
        !block_stream_reserve(stream, staying + count))
        return false;
    stream->entering.count = count;
    uint32_t *ids = stream->rows.id;
    for (uint32_t i = 0, id = 0, row = 0, step; i < count; i++) {
        if (!varint_read(in, &step) || step == 0 || step > UINT32_MAX - id) return false;
        stream->spare[i] = id += step;
        while (row < staying && ids[row] < id) row++;
        if (row < staying && ids[row] == id) return false;
        stream->entering.rows[i] = row + i;
    }
    if (count > 0) insert(stream, ids, stream->spare);
    return true;
}

static uint32_t column_mask(int column) { return column == COLUMN_FACING ? 255 : UINT32_MAX; }

// Unknown columns come after the known ones.
static size_t unknown_columns(const BlockStream *stream) {
    return stream->columns > COLUMNS_ALL ? __builtin_popcount(stream->columns >> COLUMN_COUNT) : 0;
}

// What a column's errors are added to.
static uint32_t *corrected(const BlockStream *stream, int column) {
    return column < SLOPED_COUNT ? stream->slopes[column] : column_of(&stream->rows, column);
}

static void follow_slopes(uint32_t *restrict values, const uint32_t *restrict slopes,
                          size_t count) {
    for (size_t i = 0; i < block_padded(count); i++) values[i] += slopes[i];
}

static bool read_staying(BlockStream *stream, ByteReader *in, uint32_t nudged) {
    const BlockRows *rows = &stream->rows;
    size_t count = rows->count;
    FOR_COLUMNS (column, nudged)
        if (!nudges_add(in, count, column_mask(column), corrected(stream, column))) return false;
    NumberReader numbers = {.in = in,
                            .unread = count * __builtin_popcount(stream->columns & ~nudged)};
    FOR_COLUMNS (column, rows->columns & ~nudged)
        if (!numbers_add(&numbers, count, column_mask(column), corrected(stream, column)))
            return false;
    FOR_COLUMNS (column, rows->columns & COLUMNS_SLOPED)
        follow_slopes(column_of(rows, column), stream->slopes[column], count);
    return numbers_add(&numbers, count * unknown_columns(stream), 0, NULL);
}

// Leaves a value for each of those who enter in `spare`.
static bool read_values(BlockStream *stream, NumberReader *numbers, bool compact) {
    uint32_t count = stream->entering.count, *values = stream->spare;
    if (!compact)
        return numbers_add(numbers, count, UINT32_MAX, memset(values, 0, count * sizeof *values));
    for (uint32_t i = 0, code; i < count; i++) {
        if (!varint_read(numbers->in, &code)) return false;
        values[i] = unzigzag(code);
    }
    return true;
}

static bool read_entering(BlockStream *stream, ByteReader *in, bool compact) {
    uint32_t count = stream->entering.count, *values = stream->spare;
    if (count == 0) return true;
    size_t arrays =
        __builtin_popcount(stream->columns) + __builtin_popcount(stream->columns & COLUMNS_SLOPED);
    NumberReader numbers = {.in = in, .unread = count * arrays};
    FOR_COLUMNS (column, stream->rows.columns) {
        if (!read_values(stream, &numbers, compact)) return false;
        for (uint32_t i = 0, value = 0; i < count; i++)
            values[i] = value = (value + values[i]) & column_mask(column);
        insert(stream, column_of(&stream->rows, column), values);
        if (column >= SLOPED_COUNT) continue;
        if (compact)
            memset(values, 0, count * sizeof *values);
        else if (!read_values(stream, &numbers, false))
            return false;
        insert(stream, stream->slopes[column], values);
    }
    for (size_t i = unknown_columns(stream); i > 0; i--)
        if (!read_values(stream, &numbers, compact)) return false;
    stream->rows.count += count;
    return true;
}

bool block_decode(BlockStream *stream, const uint8_t *block, size_t size) {
    ByteReader in = {block, size > 0 ? block + size : block};
    uint32_t kind = 0;
    stream->keyed = read_kind(stream, &in, &kind) && read_leaving(stream, &in) &&
                    read_entering_ids(stream, &in) &&
                    read_staying(stream, &in, kind >= KIND_COMPACT ? kind & COLUMNS_NUDGED : 0) &&
                    read_entering(stream, &in, kind >= KIND_COMPACT) && in.at == in.end;
    if (!stream->keyed) stream->rows.count = 0;
    return stream->keyed;
}
