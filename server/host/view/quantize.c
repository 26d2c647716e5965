#include "host/view/quantize.h"

#include <string.h>

_Static_assert((int)SIGNAL_MOST_CHANNELS == CTTC_MAX_CHANNELS, "each channel has a column");

static void scale_column(const float *restrict from, size_t count, double scale, int32_t mask,
                         int32_t *restrict to) {
    for (size_t i = 0; i < count; i++) to[i] = quantize_nearest(from[i] * scale) & mask;
}

// The same for floats that have been put where their whole numbers go.
static void scale_in_place(int32_t *values, size_t count, double scale, int32_t mask) {
    for (size_t i = 0; i < block_padded(count); i++) {
        float value;
        memcpy(&value, &values[i], sizeof value);
        values[i] = quantize_nearest(value * scale) & mask;
    }
}

// Where a snapshot keeps a column, and how many steps make one of its units; 0 if it is whole.
typedef struct {
    size_t offset;
    double scale;
} Source;

#define SOURCE(member, steps) \
    { offsetof(Snapshot, member), steps }

static const Source sources[COLUMN_COUNT] = {
    [COLUMN_X] = SOURCE(x_m, 1),
    [COLUMN_Y] = SOURCE(y_m, 1),
    [COLUMN_FACING] = SOURCE(heading_rad, 1 / (2 * M_PI / QUANTIZE_FACING_STEPS)),
    [COLUMN_VX] = SOURCE(vx_mps, 1 / QUANTIZE_VELOCITY_STEP_MPS),
    [COLUMN_VY] = SOURCE(vy_mps, 1 / QUANTIZE_VELOCITY_STEP_MPS),
    [COLUMN_ACTIVITY] = SOURCE(activity, 0),
    [COLUMN_POPULATION] = SOURCE(population, 0),
    [COLUMN_SURFACE] = SOURCE(surface, 0),
    [COLUMN_RADIUS] = SOURCE(radius_m, 1 / QUANTIZE_RADIUS_STEP_M),
    [COLUMN_TASK] = SOURCE(task, 0),
    [COLUMN_GESTURE] = SOURCE(gesture, 0),
    [COLUMN_PARTNER] = SOURCE(partner, 0),
    [COLUMN_SIGNAL] = SOURCE(signal[0], 1 / (1.0 / SIGNAL_STEPS)),
    [COLUMN_SIGNAL + 1] = SOURCE(signal[1], 1 / (1.0 / SIGNAL_STEPS)),
    [COLUMN_SIGNAL + 2] = SOURCE(signal[2], 1 / (1.0 / SIGNAL_STEPS)),
    [COLUMN_SIGNAL + 3] = SOURCE(signal[3], 1 / (1.0 / SIGNAL_STEPS)),
};

static const void *source_of(const Snapshot *snapshot, int column) {
    const void *source;
    memcpy(&source, (const char *)snapshot + sources[column].offset, sizeof source);
    return source;
}

static double scale_of(Quantization how, int column) {
    return column <= COLUMN_Y ? 1 / how.position_step_m : sources[column].scale;
}

static int32_t mask_of(int column) {
    return column == COLUMN_FACING ? QUANTIZE_FACING_STEPS - 1 : -1;
}

QuantizeSource quantize_source(const Snapshot *snapshot, Quantization how, int column) {
    return (QuantizeSource){source_of(snapshot, column), scale_of(how, column)};
}

static bool lay_out(const Snapshot *snapshot, uint32_t count, Quantization how, BlockRows *out) {
    if (!block_rows_reserve(out, count)) return false;
    out->count = count;
    out->columns = block_limit_signals(how.columns & COLUMNS_ALL, snapshot->signal_channels);
    return true;
}

bool quantize_all(const Snapshot *snapshot, Quantization how, BlockRows *out) {
    size_t count = snapshot->count, size = count * sizeof *out->id;
    if (!lay_out(snapshot, snapshot->count, how, out)) return false;
    if (count == 0) return true;
    memcpy(out->id, snapshot->id, size);
    FOR_COLUMNS (column, out->columns) {
        const void *source = source_of(snapshot, column);
        if (sources[column].scale > 0)
            scale_column(source, count, scale_of(how, column), mask_of(column),
                         out->values[column]);
        else if (source)
            memcpy(out->values[column], source, size);
    }
    return true;
}

// A tile has few rows, and each loop over them costs a wrong guess of where it ends. So one loop
// fetches several columns.
enum { AT_ONCE = 4 };

typedef struct {
    const char *from;
    char *to;
} Copy;

static void gather(const Copy given[AT_ONCE], const uint32_t *rows, size_t count) {
    Copy copies[AT_ONCE];
    memcpy(copies, given, sizeof copies);
    for (size_t i = 0; i < count; i++) {
        size_t row = rows[i], size = sizeof(uint32_t);
        for (int k = 0; k < AT_ONCE; k++)
            memcpy(copies[k].to + i * size, copies[k].from + row * size, size);
    }
}

bool quantize_rows(const Snapshot *snapshot, const uint32_t *rows, uint32_t count, Quantization how,
                   BlockRows *out) {
    if (!lay_out(snapshot, count, how, out)) return false;
    Copy copies[1 + COLUMN_COUNT + AT_ONCE];
    size_t copy_count = 0;
    copies[copy_count++] = (Copy){(const char *)snapshot->id, (char *)out->id};
    FOR_COLUMNS (column, out->columns)
        copies[copy_count++] = (Copy){source_of(snapshot, column), (char *)out->values[column]};
    while (copy_count % AT_ONCE != 0) copies[copy_count++] = copies[0];
    for (size_t i = 0; i < copy_count; i += AT_ONCE) gather(copies + i, rows, count);
    FOR_COLUMNS (column, out->columns)
        if (sources[column].scale > 0)
            scale_in_place(out->values[column], count, scale_of(how, column), mask_of(column));
    return true;
}
