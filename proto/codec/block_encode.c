#include <stdlib.h>
#include <string.h>

#include "codec/block_stream.h"
#include "codec/nudges.h"

_Static_assert((int)BLOCK_GROUP == NUMBERS_GROUP, "errors are padded once for both");

enum { STACK_ERRORS = 4096 };

// The shorter way round, as -128 to 127 in two's complement.
static uint32_t facing_change(uint32_t change) { return ((change + 128) & 255) - 128; }

// Finds who leaves and who enters between the stream's rows and `rows`.
static void match_ids(BlockStream *stream, const BlockRows *rows) {
    const uint32_t *old = stream->rows.id, *new = rows->id;
    uint32_t from = 0, to = 0, old_count = stream->rows.count, new_count = rows->count;
    RowList leaving = {stream->leaving.rows, 0}, entering = {stream->entering.rows, 0};
    bool is_same =
        old_count == new_count && (new_count == 0 || !memcmp(old, new, new_count * sizeof *new));
    while (!is_same && from < old_count && to < new_count) {
        if (old[from] == new[to])
            from++, to++;
        else if (old[from] < new[to])
            leaving.rows[leaving.count++] = from++;
        else
            entering.rows[entering.count++] = to++;
    }
    while (!is_same && from < old_count) leaving.rows[leaving.count++] = from++;
    while (!is_same && to < new_count) entering.rows[entering.count++] = to++;
    stream->leaving = leaving;
    stream->entering = entering;
}

static uint8_t *write_comings_and_goings(const BlockStream *stream, const uint32_t *ids,
                                         uint8_t *out) {
    RowList leaving = stream->leaving, entering = stream->entering;
    out = varint_write(out, leaving.count);
    for (uint32_t i = 0, row = 0; i < leaving.count; row = leaving.rows[i++] + 1)
        out = varint_write(out, leaving.rows[i] - row);
    out = varint_write(out, entering.count);
    for (uint32_t i = 0, id = 0; i < entering.count; id = ids[entering.rows[i++]])
        out = varint_write(out, ids[entering.rows[i]] - id);
    return out;
}

static void predict_sloped(const uint32_t *restrict new, uint32_t *restrict old,
                           uint32_t *restrict slopes, size_t count, uint32_t *restrict errors) {
    for (size_t i = 0; i < block_padded(count); i++) {
        errors[i] = new[i] - old[i] - slopes[i];
        slopes[i] = new[i] - old[i];
        old[i] = new[i];
    }
}

static void predict_level(const uint32_t *restrict new, uint32_t *restrict old, bool is_facing,
                          size_t count, uint32_t *restrict errors) {
    for (size_t i = 0; i < block_padded(count); i++) {
        errors[i] = is_facing ? facing_change(new[i] - old[i]) : new[i] - old[i];
        old[i] = new[i];
    }
}

// Moves a column on to `rows`, and gives the errors of those who stay, followed by a group of
// zeros. False if it is unchanged, and has written none.
//
// Those who enter are first put among the old rows as they are now, and their errors of zero are
// taken out afterwards. So the loops need to know nothing of them.
static bool advance_column(BlockStream *stream, const BlockRows *rows, int column,
                           uint32_t *errors) {
    const uint32_t *new = column_of(rows, column);
    uint32_t *old = column_of(&stream->rows, column), count = rows->count;
    uint32_t *slopes = column < SLOPED_COUNT ? stream->slopes[column] : NULL;
    RowList entering = stream->entering;
    if (stream->leaving.count > 0) {
        block_drop_rows(old, stream->rows.count, stream->leaving);
        if (slopes) block_drop_rows(slopes, stream->rows.count, stream->leaving);
    }
    if (entering.count > 0) {
        block_open_rows(old, count, entering);
        for (uint32_t i = 0; i < entering.count; i++) old[entering.rows[i]] = new[entering.rows[i]];
        if (slopes) block_open_rows(slopes, count, entering);
        for (uint32_t i = 0; slopes && i < entering.count; i++) slopes[entering.rows[i]] = 0;
    }
    if (count == entering.count) return false;
    if (column > COLUMN_VY && memcmp(old, new, count * sizeof *new) == 0) return false;

    if (slopes)
        predict_sloped(new, old, slopes, count, errors);
    else
        predict_level(new, old, column == COLUMN_FACING, count, errors);
    if (entering.count > 0) block_drop_rows(errors, count, entering);
    memset(errors + count - entering.count, 0, BLOCK_GROUP * sizeof *errors);
    return true;
}

// `*nudged` starts as the columns that may be nudges, and ends as those that are.
static uint8_t *write_staying(BlockStream *stream, const BlockRows *rows, uint32_t *nudged,
                              uint32_t *errors, uint8_t *out) {
    size_t staying = rows->count - stream->entering.count;
    size_t count = 0, written = 0;  // of the numbers; those beyond `written` are zeros
    uint32_t allowed = *nudged;
    *nudged = 0;
    FOR_COLUMNS (column, stream->rows.columns) {
        bool has_errors = advance_column(stream, rows, column, errors + count);
        uint8_t *end =
            has_errors && allowed >> column & 1 ? nudges_write(out, errors + count, staying) : NULL;
        if (end) {
            out = end;
            *nudged |= 1U << column;
            continue;
        }
        if (has_errors && written < count)
            memset(errors + written, 0, (count - written) * sizeof *errors);
        count += staying;
        if (has_errors) written = count;
    }
    if (written == 0) return numbers_write_zeros(out, count);
    memset(errors + written, 0, (count - written) * sizeof *errors);
    return numbers_write(out, errors, count);
}

// The changes from one who enters to the next, with or without slopes. Gives how many there are.
static size_t list_entering(const BlockStream *stream, bool with_slopes, uint32_t *numbers) {
    RowList entering = stream->entering;
    uint32_t *number = numbers;
    FOR_COLUMNS (column, entering.count > 0 ? stream->rows.columns : 0) {
        for (uint32_t i = 0, before = 0; i < entering.count; i++) {
            uint32_t value = column_of(&stream->rows, column)[entering.rows[i]];
            *number++ = column == COLUMN_FACING ? facing_change(value - before) : value - before;
            before = value;
        }
        for (uint32_t i = 0; with_slopes && column < SLOPED_COUNT && i < entering.count; i++)
            *number++ = stream->slopes[column][entering.rows[i]];
    }
    return (size_t)(number - numbers);
}

static uint8_t *write_entering(const BlockStream *stream, bool compact, uint32_t *numbers,
                               uint8_t *out) {
    size_t count = list_entering(stream, !compact, numbers);
    if (!compact) return numbers_write(out, numbers, count);
    for (size_t i = 0; i < count; i++) out = varint_write(out, zigzag(numbers[i]));
    return out;
}

// Makes all the room that a block of `count` agents may need, so that encoding cannot fail halfway.
// Gives that for its errors, which is `stack` if that will do, or NULL without memory.
static uint32_t *reserve(BlockStream *stream, uint32_t count, uint32_t *stack, BlockBuffer *out) {
    size_t arrays = SLOPED_COUNT + (size_t)__builtin_popcount(stream->rows.columns);
    size_t errors = count * arrays + BLOCK_GROUP;
    size_t varints = 4 + (size_t)stream->rows.count + count + errors;
    if (!block_stream_reserve(stream, count) ||
        !block_buffer_reserve(
            out, varints * VARINT_MOST_BYTES + nudges_room(count) + 2 * numbers_room(0)))
        return NULL;
    if (errors <= STACK_ERRORS) return stack;
    if (errors > stream->error_capacity) {
        free(stream->errors);
        stream->errors = malloc((errors + errors / 8) * sizeof *stream->errors);
        stream->error_capacity = stream->errors ? errors + errors / 8 : 0;
    }
    return stream->errors;
}

static uint8_t *write_kind(const BlockStream *stream, bool key, uint8_t *out) {
    *out++ = key ? KIND_KEY : KIND_DELTA;
    return key ? varint_write(out, stream->rows.columns) : out;
}

static bool encode(BlockStream *stream, const BlockRows *rows, bool compact, BlockBuffer *buffer) {
    bool key = !stream->keyed || stream->columns != (rows->columns & COLUMNS_ALL);
    if (key) block_stream_restart(stream, rows->columns & COLUMNS_ALL);
    uint32_t stack[STACK_ERRORS], *errors = reserve(stream, rows->count, stack, buffer);
    if (!errors) {
        stream->keyed = !key;
        return false;
    }
    compact = compact && !key;
    uint32_t nudged = compact ? COLUMNS_NUDGED : 0;
    match_ids(stream, rows);
    uint8_t *start = buffer->data + buffer->size;
    uint8_t *out = write_comings_and_goings(stream, rows->id, write_kind(stream, key, start));
    out = write_staying(stream, rows, &nudged, errors, out);
    if (compact) *start = (uint8_t)(KIND_COMPACT | nudged);
    if (stream->leaving.count + stream->entering.count > 0) {
        out = write_entering(stream, compact, errors, out);
        if (rows->count > 0) memcpy(stream->rows.id, rows->id, rows->count * sizeof *rows->id);
    }
    stream->rows.count = rows->count;
    buffer->size = (size_t)(out - buffer->data);
    return true;
}

bool block_encode(BlockStream *stream, const BlockRows *rows, BlockBuffer *out) {
    return encode(stream, rows, false, out);
}

bool block_encode_compact(BlockStream *stream, const BlockRows *rows, BlockBuffer *out) {
    return encode(stream, rows, true, out);
}

bool block_encode_key(BlockStream *stream, BlockBuffer *out) {
    uint32_t count = stream->rows.count;
    uint32_t stack[STACK_ERRORS], *numbers = reserve(stream, count, stack, out);
    if (!numbers) return false;
    stream->leaving.count = 0;
    stream->entering.count = count;
    for (uint32_t row = 0; row < count; row++) stream->entering.rows[row] = row;
    uint8_t *at = write_kind(stream, true, out->data + out->size);
    at = write_comings_and_goings(stream, stream->rows.id, at);
    out->size = (size_t)(write_entering(stream, false, numbers, at) - out->data);
    return true;
}
