#include "host/record/film/motion.h"

static bool read_kind(Film *film, ByteReader *in) {
    uint32_t columns;
    Stride stride;
    if (!varint_read(in, &columns)) return false;
    if (columns == 0) return film->is_keyed;
    if (columns > COLUMNS_ALL || (columns & COLUMNS_MOTION) != COLUMNS_MOTION ||
        !varint_read(in, &stride.after) || !varint_read(in, &stride.before))
        return false;
    film_restart(film, stride);
    film->rows.columns = columns;
    return true;
}

// Lays the rows out afresh. False also for ids that do not rise.
static bool read_cast(Film *film, uint32_t count, ByteReader *in) {
    const BlockRows *old = &film->rows;
    uint32_t *ids = film->scratch.items, last_id = 0;
    film->stayers.count = 0;
    for (uint32_t from = 0, to = 0; from < old->count || to < count;) {
        uint32_t stay, leave, enter, step;
        if (!varint_read(in, &stay) || !varint_read(in, &leave) || !varint_read(in, &enter) ||
            (uint64_t)stay + leave > old->count - from || (uint64_t)stay + enter > count - to)
            return false;
        if (stay > 0) {
            if (old->id[from] <= last_id || !ARRAY_PUSH(&film->stayers, (Stayers){from, to, stay}))
                return false;
            memcpy(ids + to, old->id + from, stay * sizeof *ids);
            last_id = old->id[from + stay - 1];
        }
        from += stay + leave;
        for (to += stay; enter > 0; enter--) {
            if (!varint_read(in, &step) || step == 0 || step > UINT32_MAX - last_id) return false;
            ids[to++] = last_id += step;
        }
    }
    memcpy(film->rows.id, ids, count * sizeof *ids);
    film_rearrange(film, count);
    return true;
}

static bool read_changes(uint32_t *values, uint32_t count, ByteReader *in) {
    for (uint32_t row = 0, length, skipped, change; varint_read(in, &length);) {
        if (length == 0) return true;
        if (!varint_read(in, &skipped) || !varint_read(in, &change) ||
            (uint64_t)skipped + length > count - row)
            return false;
        change = unzigzag(change);
        for (row += skipped; length > 0; length--) values[row++] += change;
    }
    return false;
}

static bool read_errors(Field field, uint32_t count, ByteReader *strips, uint32_t *out) {
    const uint8_t *codes = strips[field.strip].at;
    for (uint32_t row = 0; row < count; row++) {
        uint32_t code = codes[row] >> field.shift & field.most, excess = 0;
        if (code == field.most && !varint_read(&strips[STRIP_EXCESS], &excess)) return false;
        out[row] = unzigzag(code + excess);
    }
    return true;
}

static bool read_motion(Film *film, ByteReader *strips) {
    uint32_t count = film->rows.count, *errors_of[MOTION_COLUMNS];
    for (int i = 0; i < MOTION_COLUMNS; i++) {
        Field field = motion_fields[i];
        errors_of[field.column] = film->scratch.items + (size_t)i * count;
        if (!read_errors(field, count, strips, errors_of[field.column])) return false;
    }
    strips[STRIP_VELOCITIES].at += count;
    strips[STRIP_PLACES].at += count;
    for (uint32_t row = 0; row < count; row += LANE_COUNT) {
        Motion was, is, errors;
#pragma GCC unroll 5
        for (int column = 0; column < MOTION_COLUMNS; column++) {
            was.of[column] = words_load(film->rows.values[column], row);
            errors.of[column] = words_load(errors_of[column], row);
        }
        Words memory = words_load(film->memories.items, row);
        motion_advance(&was, &is, &errors, &memory, film->stride, true);
        words_store(film->memories.items, row, memory);
#pragma GCC unroll 5
        for (int column = 0; column < MOTION_COLUMNS; column++)
            words_store(film->rows.values[column], row, is.of[column]);
    }
    return true;
}

static bool has_left(ByteReader strip, uint32_t bytes) { return strip.end - strip.at >= bytes; }

static bool read_frame(Film *film, ByteReader *strips) {
    ByteReader *notes = &strips[STRIP_NOTES];
    uint32_t count;
    // Each row takes bytes, so a short frame cannot ask for much memory.
    if (!read_kind(film, notes) || !varint_read(notes, &count) ||
        !has_left(strips[STRIP_VELOCITIES], count) || !has_left(strips[STRIP_PLACES], count) ||
        !film_reserve(film, count) ||
        !ARRAY_RESERVE(&film->scratch, (size_t)MOTION_COLUMNS * count + SIMD_MAX_LANES) ||
        !read_cast(film, count, notes))
        return false;
    FOR_COLUMNS (column, film->rows.columns & ~COLUMNS_MOTION)
        if (!read_changes((uint32_t *)film->rows.values[column], count, notes)) return false;
    if (!read_motion(film, strips)) return false;
    film_forget_newcomers(film);
    return true;
}

bool film_decode(Film *film, ByteReader strips[STRIP_COUNT]) {
    return film->is_keyed = read_frame(film, strips);
}
