#include "base/maths.h"
#include "host/record/film/motion.h"

// Appends varints, and remembers if there was no memory for one.
typedef struct {
    Bytes *bytes;
    bool has_failed;
} Pen;

static void put(Pen *pen, uint32_t value) {
    Bytes *bytes = pen->bytes;
    if (bytes->capacity - bytes->count < VARINT_MOST_BYTES &&
        !ARRAY_RESERVE(bytes, (size_t)bytes->count + VARINT_MOST_BYTES))
        pen->has_failed = true;
    else
        bytes->count = (uint32_t)(varint_write(bytes->items + bytes->count, value) - bytes->items);
}

// How many are the same from the start. Most are, so it goes by stretches first.
static uint32_t count_same(const uint32_t *a, const uint32_t *b, uint32_t most) {
    enum { STRETCH = 256 };
    uint32_t same = 0;
    if (most == 0 || *a != *b) return 0;
    while (same + STRETCH <= most && memcmp(a + same, b + same, STRETCH * sizeof *a) == 0)
        same += STRETCH;
    while (same + 4 <= most && memcmp(a + same, b + same, 4 * sizeof *a) == 0) same += 4;
    while (same < most && a[same] == b[same]) same++;
    return same;
}

static void write_cast(Film *film, const Snapshot *rows, Pen *pen) {
    const BlockRows *old = &film->rows;
    film->stayers.count = 0;
    put(pen, rows->count);
    for (uint32_t from = 0, to = 0; from < old->count || to < rows->count;) {
        uint32_t stay =
            count_same(old->id + from, rows->id + to, MIN(old->count - from, rows->count - to));
        if (stay > 0) pen->has_failed |= !ARRAY_PUSH(&film->stayers, (Stayers){from, to, stay});
        from += stay;
        to += stay;
        uint32_t leaver = from, newcomer = to;
        while (from < old->count && (to == rows->count || old->id[from] < rows->id[to])) from++;
        while (to < rows->count && (from == old->count || rows->id[to] < old->id[from])) to++;
        put(pen, stay);
        put(pen, from - leaver);
        put(pen, to - newcomer);
        for (uint32_t row = newcomer; row < to; row++)
            put(pen, rows->id[row] - (row > 0 ? rows->id[row - 1] : 0));
    }
}

static uint32_t value_of(uint32_t bits, double scale) {
    float real;
    memcpy(&real, &bits, sizeof real);
    return scale > 0 ? (uint32_t)quantize_nearest(real * scale) : bits;
}

static void write_changes(uint32_t *was, QuantizeSource source, uint32_t count, Pen *pen) {
    const uint32_t *is = source.values;
    uint32_t written = 0;
    for (uint32_t row = 0; (row += count_same(was + row, is + row, count - row)) < count;) {
        uint32_t first = row,
                 change = value_of(is[row], source.scale) - value_of(was[row], source.scale);
        do was[row] = is[row];
        while (++row < count && is[row] != was[row] &&
               value_of(is[row], source.scale) - value_of(was[row], source.scale) == change);
        if (change == 0) continue;
        put(pen, row - first);
        put(pen, first - written);
        put(pen, zigzag(change));
        written = row;
    }
}

static void write_slow_columns(Film *film, const Snapshot *snapshot, Quantization how, Pen *pen) {
    FOR_COLUMNS (column, film->rows.columns & ~COLUMNS_MOTION) {
        QuantizeSource source = quantize_source(snapshot, how, column);
        uint32_t bit = 1U << column, blank = source.values == snapshot_blank ? bit : 0;
        uint32_t *was = (uint32_t *)film->rows.values[column];
        if (film->blank_columns & bit & ~blank) memset(was, 0, snapshot->count * sizeof *was);
        if (!(film->blank_columns & blank)) write_changes(was, source, snapshot->count, pen);
        film->blank_columns = (film->blank_columns & ~bit) | blank;
        put(pen, 0);
    }
}

static bool write_excesses(const uint32_t *first, const uint32_t *end, Bytes *strip) {
    if (!ARRAY_RESERVE(strip, strip->count + (end - first + 1) * VARINT_MOST_BYTES)) return false;
    uint8_t *out = strip->items + strip->count;
    for (const uint32_t *it = first; it < end; it++) {
        if (*it < 0x80)
            *out++ = (uint8_t)*it;
        else
            out = varint_write(out, *it);
    }
    strip->count = (uint32_t)(out - strip->items);
    return true;
}

static bool write_motion(Film *film, const Snapshot *rows, Quantization how, SimdLevel simd,
                         Bytes *strips) {
    static void (*const encode[])(void *, uint32_t, uint32_t) = KERNEL_TABLE(motion_encode);
    size_t room = (size_t)rows->count + SIMD_MAX_LANES;
    MotionJob job = {.film = film};
    FOR_COLUMNS (column, COLUMNS_MOTION) job.sources[column] = quantize_source(rows, how, column);
    if (!ARRAY_RESERVE(&film->scratch, MOTION_COLUMNS * room)) return false;
    for (int i = 0; i < MOTION_COLUMNS; i++) job.excess_ends[i] = film->scratch.items + i * room;
    for (Strip strip = STRIP_VELOCITIES; strip <= STRIP_PLACES; strip++) {
        if (!ARRAY_RESERVE(&strips[strip], strips[strip].count + room)) return false;
        job.strips[strip] = strips[strip].items + strips[strip].count;
        strips[strip].count += rows->count;
    }
    encode[simd](&job, 0, rows->count);
    for (int i = 0; i < MOTION_COLUMNS; i++)
        if (!write_excesses(film->scratch.items + i * room, job.excess_ends[i],
                            &strips[STRIP_EXCESS]))
            return false;
    return true;
}

bool film_encode(Film *film, const Snapshot *snapshot, Quantization how, SimdLevel simd,
                 Bytes strips[STRIP_COUNT]) {
    if (!film_reserve(film, snapshot->count)) return false;
    Pen pen = {.bytes = &strips[STRIP_NOTES]};
    if (film->is_keyed) {
        put(&pen, 0);
    } else {
        film->rows.columns = block_limit_signals(how.columns, snapshot->signal_channels);
        put(&pen, film->rows.columns);
        put(&pen, film->stride.after);
        put(&pen, film->stride.before);
    }
    film->is_keyed = true;

    write_cast(film, snapshot, &pen);
    if (pen.has_failed) return false;
    const Stayers *first = film->stayers.items;
    if (film->stayers.count != 1 || first->length != snapshot->count || first->from != 0)
        memcpy(film->rows.id, snapshot->id, snapshot->count * sizeof *snapshot->id);
    film_rearrange(film, snapshot->count);
    write_slow_columns(film, snapshot, how, &pen);
    if (!write_motion(film, snapshot, how, simd, strips)) return false;
    film_forget_newcomers(film);
    return !pen.has_failed;
}
