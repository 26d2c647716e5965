#include "world/snapshot/lineup.h"

#include "base/lanes.h"

// Lanes compare as signed numbers, so ids are shifted down by half their range.
void KERNEL(lineup_survey)(void *context, uint32_t begin, uint32_t end) {
    IdRange *range = context;
    IntLaneArray least = {ints_of(INT32_MAX)}, greatest = {ints_of(INT32_MIN)};
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        IntLanes id = ints_load(range->id + row), shifted = id ^ INT32_MIN;
        Mask counts = mask_first(end - row) & mask_not(ints_are(id, 0));
        least.all = ints_min(least.all, ints_select(counts, shifted, ints_of(INT32_MAX)));
        greatest.all = ints_max(greatest.all, ints_select(counts, shifted, ints_of(INT32_MIN)));
    }
    int32_t low = INT32_MAX, high = INT32_MIN;
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        low = MIN(low, least.lane[lane]);
        high = MAX(high, greatest.lane[lane]);
    }
    range->least = (uint32_t)(low ^ INT32_MIN);
    range->span = high < low ? 0 : (uint32_t)high - (uint32_t)low + 1;
}

void KERNEL(lineup_close_up)(void *context, uint32_t begin, uint32_t end) {
    Slots slots = *(Slots *)context;
    for (uint32_t slot = begin; slot < end; slot += LANE_COUNT) {
        IntLanes rows = ints_load(slots.order + slot);
        Mask is_taken = mask_first(end - slot) & mask_not(ints_are(rows, -1));
        ints_compress(slots.ids + slots.count, is_taken,
                      ints_sequence() + (int32_t)(slots.least + slot));
        slots.count += ints_compress(slots.order + slots.count, is_taken, rows);
    }
    ((Slots *)context)->count = slots.count;
}
