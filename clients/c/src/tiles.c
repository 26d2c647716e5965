#include "tiles.h"

#include <string.h>

enum { COLUMNS_MOVING = 1 << COLUMN_X | 1 << COLUMN_Y | 1 << COLUMN_FACING | COLUMNS_VELOCITY };

static void forget(Tiles *tiles, size_t index) {
    block_stream_destroy(tiles->items[index].decoder);
    memmove(tiles->items + index, tiles->items + index + 1,
            (--tiles->count - index) * sizeof(HeldTile));
}

static bool add(Tiles *tiles, size_t index, int32_t x, int32_t y) {
    if (tiles->count == tiles->capacity) {
        size_t capacity = 2 * tiles->capacity + 8;
        HeldTile *items = realloc(tiles->items, capacity * sizeof *items);
        if (!items) return false;
        tiles->items = items;
        tiles->capacity = capacity;
    }
    BlockStream *decoder = block_stream_create();
    if (!decoder) return false;
    memmove(tiles->items + index + 1, tiles->items + index,
            (tiles->count++ - index) * sizeof(HeldTile));
    tiles->items[index] = (HeldTile){.x = x, .y = y, .decoder = decoder};
    return true;
}

static bool comes_before(const HeldTile *tile, int32_t x, int32_t y) {
    return tile->y < y || (tile->y == y && tile->x < x);
}

// Where a tile is, or belongs. Frames name them in order, so the search goes on from the last.
static size_t find(Tiles *tiles, int32_t x, int32_t y) {
    size_t i = tiles->found;
    if (i > tiles->count || (i > 0 && !comes_before(&tiles->items[i - 1], x, y))) i = 0;
    while (i < tiles->count && comes_before(&tiles->items[i], x, y)) i++;
    return tiles->found = i;
}

static bool apply_block(Tiles *tiles, int32_t x, int32_t y, ProtobufCBinaryData block,
                        uint64_t tick) {
    size_t i = find(tiles, x, y);
    bool is_held = i < tiles->count && tiles->items[i].x == x && tiles->items[i].y == y;
    if (block.len == 0) {
        if (is_held) forget(tiles, i);
        return true;
    }
    if (!is_held && !add(tiles, i, x, y)) return false;
    tiles->items[i].tick = tick;
    // A thread with many clients finds none of this in its cache, and the next tile is likely next.
    if (i + 2 < tiles->count) __builtin_prefetch(tiles->items[i + 2].decoder);
    if (i + 1 < tiles->count) block_stream_prefetch(tiles->items[i + 1].decoder, COLUMNS_MOVING);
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

void throng_tiles_clear(Tiles *tiles) {
    while (tiles->count > 0) forget(tiles, tiles->count - 1);
    free(tiles->items);
    free(tiles->columns.data);
    free(tiles->rows.data);
    *tiles = (Tiles){0};
}
