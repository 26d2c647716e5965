// From the tiles to one crowd, in the order of the ids. A place is a row of all tiles in turn.
#include <string.h>

#include "tiles.h"

typedef struct {
    uint32_t id, place;
} Entry;

static const BlockRows *rows_of(const Tiles *tiles, size_t index) {
    return block_stream_rows(tiles->items[index].decoder);
}

// A radix sort, by as many bytes as the ids differ in. It gives whichever array has the result.
static Entry *sort_by_id(Entry *entries, Entry *spare, size_t count, uint32_t differing) {
    for (unsigned shift = 0; shift < 32 && differing >> shift; shift += 8) {
        uint32_t starts[257] = {0};
        for (size_t i = 0; i < count; i++) starts[(entries[i].id >> shift & 255) + 1]++;
        for (int byte = 0; byte < 256; byte++) starts[byte + 1] += starts[byte];
        for (size_t i = 0; i < count; i++)
            spare[starts[entries[i].id >> shift & 255]++] = entries[i];
        Entry *sorted = spare;
        spare = entries;
        entries = sorted;
    }
    return entries;
}

static uint64_t tick_at(const Tiles *tiles, uint32_t place) {
    size_t index = 0;
    for (; place >= rows_of(tiles, index)->count; index++) place -= rows_of(tiles, index)->count;
    return tiles->items[index].tick;
}

// Gives each place its row of the crowd. Of two tiles that have one agent the later counts, and the
// other's place gets the spare row. NULL without memory.
static const uint32_t *find_rows(Tiles *tiles, size_t *out_count) {
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < tiles->count; i++) count += rows_of(tiles, i)->count;
    if (!block_buffer_reserve(&tiles->rows, 1 + count * (2 * sizeof(Entry) + sizeof(uint32_t))))
        return NULL;
    Entry *entries = (Entry *)tiles->rows.data;
    uint32_t *targets = (uint32_t *)(entries + 2 * count), differing = 0, place = 0;
    for (size_t i = 0; i < tiles->count; i++) {
        const BlockRows *rows = rows_of(tiles, i);
        for (uint32_t row = 0; row < rows->count; row++, place++) {
            entries[place] = (Entry){rows->id[row], place};
            differing |= rows->id[row] ^ entries[0].id;
        }
    }
    if (tiles->count > 1) entries = sort_by_id(entries, entries + count, count, differing);
    for (size_t i = 0; i < count; i++) {
        if (kept == 0 || entries[i].id != entries[kept - 1].id)
            entries[kept++] = entries[i];
        else if (tick_at(tiles, entries[i].place) > tick_at(tiles, entries[kept - 1].place))
            entries[kept - 1] = entries[i];
    }
    for (size_t i = 0; kept < count && i < count; i++) targets[i] = (uint32_t)kept;
    for (size_t row = 0; row < kept; row++) targets[entries[row].place] = (uint32_t)row;
    *out_count = kept;
    return targets;
}

// The doubles come first, so that all are aligned.
// clang-format off
#define AGENT_FIELDS(X) \
    X(x_m) X(y_m) X(id) X(vx_mps) X(vy_mps) X(facing_rad) X(activity) X(population) X(surface) \
    X(radius_m) X(task) X(gesture) X(partner)
// clang-format on

static uint32_t signal_channels(const Tiles *tiles) {
    return tiles->count > 0 ? block_signal_channels(block_stream_rows(tiles->items[0].decoder)) : 0;
}

// Each column has a spare row at its end.
static bool lay_out(Tiles *tiles, size_t count) {
    Throng__V1__Agents *agents = &tiles->agents;
    throng__v1__agents__init(agents);
    agents->signal_channels = signal_channels(tiles);
    agents->n_signals = count * agents->signal_channels;
    size_t bytes = 0;
#define MEASURE(field) bytes += (count + 1) * sizeof *agents->field;
    AGENT_FIELDS(MEASURE)
    if (!block_buffer_reserve(&tiles->columns,
                              bytes + (count + 1) * agents->signal_channels * sizeof(float)))
        return false;
    uint8_t *at = tiles->columns.data;
#define PLACE(field)            \
    agents->n_##field = count;  \
    agents->field = (void *)at; \
    at += (count + 1) * sizeof *agents->field;
    AGENT_FIELDS(PLACE)
    agents->signals = (void *)at;
    return at == tiles->columns.data + bytes;
}

// Sets a field of a tile's agents from each `value` of a column, which is 0 if it is not present.
#define SPREAD(target, column, expression)             \
    for (uint32_t i = 0; i < rows.count; i++) {        \
        int32_t value = block_value(&rows, column, i); \
        (target) = (expression);                       \
    }

bool throng_tiles_merge(Tiles *tiles, double origin_x_m, double origin_y_m) {
    size_t count = 0;
    const uint32_t *to = find_rows(tiles, &count);
    if (!to || !lay_out(tiles, count)) return false;
    const Throng__V1__Agents out = tiles->agents;
    double step_m = tiles->step_m;
    for (size_t tile = 0; tile < tiles->count; tile++) {
        const BlockRows rows = *rows_of(tiles, tile);
        for (uint32_t i = 0; i < rows.count; i++) out.id[to[i]] = rows.id[i];
        SPREAD(out.x_m[to[i]], COLUMN_X, origin_x_m + value * step_m)
        SPREAD(out.y_m[to[i]], COLUMN_Y, origin_y_m + value * step_m)
        SPREAD(out.vx_mps[to[i]], COLUMN_VX, (float)value / 100)
        SPREAD(out.vy_mps[to[i]], COLUMN_VY, (float)value / 100)
        SPREAD(out.facing_rad[to[i]], COLUMN_FACING, (float)block_facing_rad(value))
        SPREAD(out.activity[to[i]], COLUMN_ACTIVITY, value)
        SPREAD(out.population[to[i]], COLUMN_POPULATION, value)
        SPREAD(out.surface[to[i]], COLUMN_SURFACE, value)
        SPREAD(out.radius_m[to[i]], COLUMN_RADIUS, (float)value / 1000)
        SPREAD(out.task[to[i]], COLUMN_TASK, value)
        SPREAD(out.gesture[to[i]], COLUMN_GESTURE, value)
        SPREAD(out.partner[to[i]], COLUMN_PARTNER, value)
        for (uint32_t k = 0; k < out.signal_channels; k++)
            SPREAD(out.signals[to[i] * out.signal_channels + k], COLUMN_SIGNAL + k,
                   (float)value / SIGNAL_STEPS)
        to += rows.count;
    }
    return true;
}
