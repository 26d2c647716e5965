#include "net/frames/tiling.h"

#include <string.h>

#include "net/frames/tile_keys.h"

// A box of up to so many tiles is sorted in one pass, and any other in two.
enum { MOST_BINS = 1 << 16 };

static int32_t tile_of(float place_m, float per_m) {
    float tiles = clampf(place_m * per_m, INT16_MIN, INT16_MAX);
    int32_t whole = (int32_t)tiles;
    return whole - ((float)whole > tiles);
}

// The margin is for rounding, and for a circle that ends on the edge of a tile.
TileBox tile_box_round(float size_m, Vec2 center_m, float radius_m) {
    float per_m = 1 / size_m;
    float reach_m = radius_m + 1e-6f * (size_m + radius_m + fabsf(center_m.x) + fabsf(center_m.y));
    return (TileBox){tile_of(center_m.x - reach_m, per_m), tile_of(center_m.y - reach_m, per_m),
                     tile_of(center_m.x + reach_m, per_m), tile_of(center_m.y + reach_m, per_m)};
}

// A key's bin is its column and its row in the box, each times a weight.
typedef struct {
    TileKey low;
    uint32_t x_weight, y_weight, count;
} Bins;

static inline uint32_t bin_of(Bins bins, TileKey key) {
    return ((key - bins.low) & 0xffff) * bins.x_weight + ((key - bins.low) >> 16) * bins.y_weight;
}

// One stable pass of a counting sort. NULL `from` is all rows in order. It leaves in `starts` where
// each bin ends.
static inline void sort_rows(Tiling *tiling, Bins bins, const uint32_t *from, uint32_t count,
                             uint32_t *restrict to) {
    const TileKey *keys = tiling->keys.items;
    uint32_t *restrict starts = memset(tiling->starts.items, 0, (bins.count + 1) * sizeof *starts);
    for (uint32_t row = 0; row < count; row++) starts[bin_of(bins, keys[row]) + 1]++;
    for (uint32_t bin = 0; bin < bins.count; bin++) starts[bin + 1] += starts[bin];
    for (uint32_t i = 0; i < count; i++) {
        uint32_t row = from ? from[i] : i;
        to[starts[bin_of(bins, keys[row])]++] = row;
    }
}

static bool sort_compact(Tiling *tiling, Bins bins, uint32_t count) {
    if (!ARRAY_RESERVE(&tiling->starts, bins.count + 1) ||
        !ARRAY_RESERVE(&tiling->cells, MIN(bins.count, count)))
        return false;
    sort_rows(tiling, bins, NULL, count, tiling->rows.items);
    for (uint32_t bin = 0, begin = 0, end; bin < bins.count; bin++, begin = end) {
        end = tiling->starts.items[bin];
        tiling->starts.items[bin] = tiling->cells.count;
        if (end == begin) continue;
        TileKey key = tiling->keys.items[tiling->rows.items[begin]];
        tiling->cells.items[tiling->cells.count++] = (Cell){key, begin, end - begin};
    }
    return true;
}

static bool sort_scattered(Tiling *tiling, Bins by_x, Bins by_y, uint32_t count) {
    if (!ARRAY_RESERVE(&tiling->starts, MAX(by_x.count, by_y.count) + 1) ||
        !ARRAY_RESERVE(&tiling->spare, count))
        return false;
    sort_rows(tiling, by_x, NULL, count, tiling->spare.items);
    sort_rows(tiling, by_y, tiling->spare.items, count, tiling->rows.items);
    const uint32_t *keys = tiling->keys.items, *rows = tiling->rows.items;
    for (uint32_t begin = 0, end = 0; begin < count; begin = end) {
        while (end < count && keys[rows[end]] == keys[rows[begin]]) end++;
        if (!ARRAY_PUSH(&tiling->cells, (Cell){keys[rows[begin]], begin, end - begin}))
            return false;
    }
    return true;
}

bool tiling_build(Tiling *tiling, const Snapshot *snapshot) {
    uint32_t count = snapshot->count;
    tiling->cells.count = 0;
    if (count == 0) return true;
    if (!ARRAY_RESERVE(&tiling->rows, count) || !ARRAY_RESERVE(&tiling->keys, count)) return false;
    static void (*const kernels[])(void *, uint32_t, uint32_t) = KERNEL_TABLE(tile_keys_find);
    KeySearch search = {snapshot->x_m, snapshot->y_m, 1 / tiling->size_m, tiling->keys.items,
                        .box = {INT16_MAX, INT16_MAX, INT16_MIN, INT16_MIN}};
    uint32_t in_groups = count - count % SIMD_MAX_LANES;
    kernels[tiling->simd](&search, 0, in_groups);
    kernels[SIMD_SCALAR](&search, in_groups, count);
    TileBox box = search.box;
    TileKey low = tile_key(box.low_x, box.low_y);
    uint32_t width = box.high_x - box.low_x + 1, height = box.high_y - box.low_y + 1;
    tiling->box = box;
    tiling->is_indexed = (uint64_t)width * height <= MIN(MOST_BINS, 4 * (uint64_t)count);
    if (tiling->is_indexed)
        return sort_compact(tiling, (Bins){low, 1, width, width * height}, count);
    return sort_scattered(tiling, (Bins){low, 1, 0, width}, (Bins){low, 0, 1, height}, count);
}

void tiling_free(Tiling *tiling) {
    free(tiling->cells.items);
    free(tiling->rows.items);
    free(tiling->keys.items);
    free(tiling->spare.items);
    free(tiling->starts.items);
}

// The first from `index` on whose key is at least this. That of `index` is less.
static uint32_t first_from(const Tiling *tiling, uint32_t index, TileKey key) {
    TileBox all = tiling->box;
    if (tiling->is_indexed) {
        int32_t width = all.high_x - all.low_x + 1,
                column = CLAMP(tile_x(key) - all.low_x, 0, width);
        int64_t bin = (int64_t)(tile_y(key) - all.low_y) * width + column;
        int32_t bins = width * (all.high_y - all.low_y + 1);
        return bin < bins ? tiling->starts.items[bin] : tiling->cells.count;
    }
    for (uint32_t left = tiling->cells.count - index; left > 1; left -= left / 2)
        index += tiling->cells.items[index + left / 2].key < key ? left / 2 : 0;
    return index + 1;
}

uint32_t tiling_seek(const Tiling *tiling, uint32_t index, TileBox box) {
    while (index < tiling->cells.count) {
        TileKey key = tiling->cells.items[index].key;
        int32_t x = tile_x(key), y = MAX(tile_y(key) + (x > box.high_x), box.low_y);
        if (y > box.high_y) break;
        if (key >= tile_key(box.low_x, y)) return index;
        index = first_from(tiling, index, tile_key(box.low_x, y));
    }
    return tiling->cells.count;
}

static uint32_t count_within(const Tiling *tiling, Vec2 center_m, float radius_m) {
    TileBox box = tile_box_round(tiling->size_m, center_m, radius_m);
    uint32_t agents = 0;
    for (uint32_t i = 0; (i = tiling_seek(tiling, i, box)) < tiling->cells.count; i++) {
        Cell cell = tiling->cells.items[i];
        if (tile_distance_sq(cell.key, tiling->size_m, center_m) <= radius_m * radius_m)
            agents += cell.count;
    }
    return agents;
}

float tiling_radius_holding(const Tiling *tiling, Vec2 center_m, uint32_t agents, float least_m,
                            float most_m) {
    if (most_m <= least_m || count_within(tiling, center_m, most_m) <= agents) return most_m;
    most_m = minf(most_m, tiling->size_m * UINT16_MAX);
    while (most_m - least_m > 1) {
        float middle_m = (least_m + most_m) / 2;
        *(count_within(tiling, center_m, middle_m) <= agents ? &least_m : &most_m) = middle_m;
    }
    return least_m;
}
