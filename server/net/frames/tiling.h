// A snapshot's rows, sorted into squares of space.
#pragma once

#include "base/simd.h"
#include "world/snapshot.h"

// Orders tiles by y and then by x.
typedef uint32_t TileKey;

#define TILE_KEY_OF_ORIGIN 0x80008000U

static inline TileKey tile_key(int32_t x, int32_t y) {
    return (uint32_t)(y - INT16_MIN) << 16 | (uint32_t)(x - INT16_MIN);
}
static inline int32_t tile_x(TileKey key) { return (int32_t)(key & 0xffff) + INT16_MIN; }
static inline int32_t tile_y(TileKey key) { return (int32_t)(key >> 16) + INT16_MIN; }

// From a place, measured from the origin, to the nearest point of the tile.
static inline float tile_distance_sq(TileKey key, float size_m, Vec2 place_m) {
    Vec2 low_m = vec2_scale(vec2((float)tile_x(key), (float)tile_y(key)), size_m);
    Vec2 nearest_m = vec2(clampf(place_m.x, low_m.x, low_m.x + size_m),
                          clampf(place_m.y, low_m.y, low_m.y + size_m));
    return vec2_length_sq(vec2_sub(place_m, nearest_m));
}

// Both corners are part of it.
typedef struct {
    int32_t low_x, low_y, high_x, high_y;
} TileBox;

static inline bool tile_box_has(TileBox box, TileKey key) {
    return tile_x(key) >= box.low_x && tile_x(key) <= box.high_x && tile_y(key) >= box.low_y &&
           tile_y(key) <= box.high_y;
}

// It has every tile that the circle touches.
TileBox tile_box_round(float size_m, Vec2 center_m, float radius_m);

typedef struct {
    TileKey key;
    uint32_t begin, count;  // in `rows`
} Cell;

// It starts with only its size, which is a power of two, and the width of its kernel.
typedef struct {
    float size_m;
    SimdLevel simd;
    ARRAY(Cell) cells;     // those with agents, in the order of their keys
    ARRAY(uint32_t) rows;  // rising within each cell
    TileBox box;           // of them all
    bool is_indexed;       // `starts` has, for each tile of the box, how many cells come before it
    ARRAY(uint32_t) keys, spare, starts;
} Tiling;

bool tiling_build(Tiling *tiling, const Snapshot *snapshot);  // false without memory
void tiling_free(Tiling *tiling);

// The index of the first cell from `index` on that is in the box, or else the number of cells.
uint32_t tiling_seek(const Tiling *tiling, uint32_t index, TileBox box);

// The largest radius from `least_m` to `most_m` whose circle touches tiles with no more than so
// many agents, or else `least_m`.
float tiling_radius_holding(const Tiling *tiling, Vec2 center_m, uint32_t agents, float least_m,
                            float most_m);
