#include "tiles.h"

typedef struct {
    uint32_t id, row;
    const HeldTile *tile;
} RowPlace;

static void forget(Tiles *tiles, size_t index) {
    block_stream_destroy(tiles->items[index].decoder);
    tiles->items[index] = tiles->items[--tiles->count];
}

static bool add(Tiles *tiles, int32_t x, int32_t y) {
    if (tiles->count == tiles->capacity) {
        size_t capacity = 2 * tiles->capacity + 8;
        HeldTile *items = realloc(tiles->items, capacity * sizeof *items);
        if (!items) return false;
        tiles->items = items;
        tiles->capacity = capacity;
    }
    BlockStream *decoder = block_stream_create();
    if (decoder) tiles->items[tiles->count++] = (HeldTile){.x = x, .y = y, .decoder = decoder};
    return decoder != NULL;
}

// Frames name their tiles in much the same order, so the search goes on from the last that it
// found.
static size_t find(Tiles *tiles, int32_t x, int32_t y) {
    for (size_t tried = 0; tried < tiles->count; tried++) {
        if (++tiles->found >= tiles->count) tiles->found = 0;
        const HeldTile *tile = &tiles->items[tiles->found];
        if (tile->x == x && tile->y == y) return tiles->found;
    }
    return tiles->count;
}

static bool apply_block(Tiles *tiles, int32_t x, int32_t y, ProtobufCBinaryData block,
                        uint64_t tick) {
    size_t i = find(tiles, x, y);
    if (block.len == 0) {
        if (i < tiles->count) forget(tiles, i);
        return true;
    }
    if (i == tiles->count && !add(tiles, x, y)) return false;
    tiles->items[i].tick = tick;
    bool is_sound = block_decode(tiles->items[i].decoder, block.data, block.len);
    tiles->updated += block_stream_rows(tiles->items[i].decoder)->count;
    return is_sound;
}

bool throng_tiles_apply(Tiles *tiles, const Throng__V1__Packed *packed, uint64_t tick) {
    while (packed->clear && tiles->count > 0) forget(tiles, tiles->count - 1);
    tiles->step_m = packed->position_step_m;
    tiles->updated = 0;
    for (size_t i = 0; i < packed->n_tiles; i++) {
        const Throng__V1__Tile *tile = packed->tiles[i];
        for (size_t k = 0; k <= tile->n_following; k++) {
            ProtobufCBinaryData block = k == 0 ? tile->block : tile->following[k - 1];
            if (!apply_block(tiles, (int32_t)((uint32_t)tile->x + k), tile->y, block, tick))
                return false;
        }
    }
    return true;
}

// A radix sort, by as many bytes as the ids differ in. It gives whichever array has the result.
static RowPlace *sort_by_id(RowPlace *places, RowPlace *spare, size_t count, uint32_t differing) {
    for (unsigned shift = 0; shift < 32 && differing >> shift; shift += 8) {
        size_t starts[257] = {0};
        for (size_t i = 0; i < count; i++) starts[(places[i].id >> shift & 255) + 1]++;
        for (int byte = 0; byte < 256; byte++) starts[byte + 1] += starts[byte];
        for (size_t i = 0; i < count; i++) spare[starts[places[i].id >> shift & 255]++] = places[i];
        RowPlace *sorted = spare;
        spare = places;
        places = sorted;
    }
    return places;
}

// Gives each agent's place, in the order of the ids. Of two tiles that have it, the later counts.
// NULL without memory.
static const RowPlace *list_rows(Tiles *tiles, size_t *out_count) {
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < tiles->count; i++)
        count += block_stream_rows(tiles->items[i].decoder)->count;
    if (!block_buffer_reserve(&tiles->rows, (2 * count + 1) * sizeof(RowPlace))) return NULL;
    RowPlace *places = (RowPlace *)tiles->rows.data, *at = places;
    uint32_t differing = 0;
    for (size_t i = 0; i < tiles->count; i++) {
        const BlockRows *rows = block_stream_rows(tiles->items[i].decoder);
        for (uint32_t row = 0; row < rows->count; row++) {
            *at++ = (RowPlace){rows->id[row], row, &tiles->items[i]};
            differing |= rows->id[row] ^ places[0].id;
        }
    }
    if (tiles->count > 1) places = sort_by_id(places, at, count, differing);
    for (size_t i = 0; i < count; i++) {
        if (kept == 0 || places[i].id != places[kept - 1].id)
            places[kept++] = places[i];
        else if (places[i].tile->tick > places[kept - 1].tile->tick)
            places[kept - 1] = places[i];
    }
    *out_count = kept;
    return places;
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

static bool lay_out(Tiles *tiles, size_t count) {
    Throng__V1__Agents *agents = &tiles->agents;
    throng__v1__agents__init(agents);
    agents->signal_channels = signal_channels(tiles);
    agents->n_signals = count * agents->signal_channels;
    size_t bytes = 0;
#define MEASURE(field) bytes += count * sizeof *agents->field;
    AGENT_FIELDS(MEASURE)
    if (!block_buffer_reserve(&tiles->columns, bytes + agents->n_signals * sizeof(float) + 1))
        return false;
    uint8_t *at = tiles->columns.data;
#define PLACE(field)            \
    agents->n_##field = count;  \
    agents->field = (void *)at; \
    at += count * sizeof *agents->field;
    AGENT_FIELDS(PLACE)
    agents->signals = (void *)at;
    return at == tiles->columns.data + bytes;
}

bool throng_tiles_merge(Tiles *tiles, double origin_x_m, double origin_y_m) {
    size_t count = 0;
    const RowPlace *places = list_rows(tiles, &count);
    if (!places || !lay_out(tiles, count)) return false;
    Throng__V1__Agents *out = &tiles->agents;
    for (size_t i = 0; i < count; i++) {
        RowPlace place = places[i];
        const BlockRows *rows = block_stream_rows(place.tile->decoder);
        int32_t values[COLUMN_SIGNAL];
        for (int column = 0; column < COLUMN_SIGNAL; column++)
            values[column] = block_value(rows, column, place.row);
        out->id[i] = place.id;
        out->x_m[i] = origin_x_m + values[COLUMN_X] * tiles->step_m;
        out->y_m[i] = origin_y_m + values[COLUMN_Y] * tiles->step_m;
        out->vx_mps[i] = (float)values[COLUMN_VX] / 100;
        out->vy_mps[i] = (float)values[COLUMN_VY] / 100;
        out->facing_rad[i] = (float)block_facing_rad(values[COLUMN_FACING]);
        out->activity[i] = values[COLUMN_ACTIVITY];
        out->population[i] = values[COLUMN_POPULATION];
        out->surface[i] = values[COLUMN_SURFACE];
        out->radius_m[i] = (float)values[COLUMN_RADIUS] / 1000;
        out->task[i] = values[COLUMN_TASK];
        out->gesture[i] = values[COLUMN_GESTURE];
        out->partner[i] = values[COLUMN_PARTNER];
        for (uint32_t k = 0; k < out->signal_channels; k++)
            out->signals[i * out->signal_channels + k] =
                (float)block_value(rows, COLUMN_SIGNAL + k, place.row) / SIGNAL_STEPS;
    }
    return true;
}

void throng_tiles_clear(Tiles *tiles) {
    while (tiles->count > 0) forget(tiles, tiles->count - 1);
    free(tiles->items);
    free(tiles->columns.data);
    free(tiles->rows.data);
    *tiles = (Tiles){0};
}
