#include "net/frames/tile_keys.h"

#include "base/lanes.h"

LANES_INLINE IntLanes tiles_of(const float *place_m, float per_m) {
    Lanes tiles =
        lanes_clamp(lanes_load(place_m) * per_m, lanes_of(INT16_MIN), lanes_of(INT16_MAX));
    IntLanes whole = lanes_truncate(tiles);
    return ints_select(lanes_gt(ints_to_lanes(whole), tiles), whole - 1, whole);
}

void KERNEL(tile_keys_find)(void *context, uint32_t begin, uint32_t end) {
    KeySearch *search = context, it = *search;
    IntLanes low_x = ints_of(it.box.low_x), high_x = ints_of(it.box.high_x);
    IntLanes low_y = ints_of(it.box.low_y), high_y = ints_of(it.box.high_y);
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        IntLanes x = tiles_of(it.x_m + row, it.tiles_per_m),
                 y = tiles_of(it.y_m + row, it.tiles_per_m);
        low_x = ints_min(low_x, x);
        low_y = ints_min(low_y, y);
        high_x = ints_max(high_x, x);
        high_y = ints_max(high_y, y);
        ints_store(it.keys + row, (y * 65536 | (x - INT16_MIN)) ^ INT32_MIN);  // as tile_key()
    }
    search->box = (TileBox){(int32_t)lanes_least(ints_to_lanes(low_x)),
                            (int32_t)lanes_least(ints_to_lanes(low_y)),
                            (int32_t)lanes_greatest(ints_to_lanes(high_x)),
                            (int32_t)lanes_greatest(ints_to_lanes(high_y))};
}
