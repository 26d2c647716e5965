#include "world/lineup.h"

#include "base/lanes.h"

_Static_assert(sizeof(Portrait) == 8 * sizeof(float), "lanes_transpose() takes eight fields");

#define FIELD(name) fields[offsetof(Portrait, name) / sizeof(float)]

void KERNEL(lineup_fill)(void *context, uint32_t begin, uint32_t end) {
    const Lineup lineup = *(Lineup *)context;
    const Snapshot to = *lineup.snapshot;
    for (uint32_t i = begin; i < end; i += LANE_COUNT) {
        const float *records[LANE_COUNT];
#pragma GCC unroll 16
        for (uint32_t lane = 0; lane < LANE_COUNT; lane++)
            records[lane] = (const float *)&lineup.portraits[lineup.order[i + lane]];
        Lanes fields[8];
        lanes_transpose(records, fields);
        lanes_store(to.x_m + i, FIELD(x_m));
        lanes_store(to.y_m + i, FIELD(y_m));
        lanes_store(to.vx_mps + i, FIELD(vx_mps));
        lanes_store(to.vy_mps + i, FIELD(vy_mps));
        lanes_store(to.heading_rad + i, FIELD(heading_rad));
        lanes_store(to.radius_m + i, FIELD(radius_m));
        ints_store(to.population + i, lanes_to_bits(FIELD(population)));
        IntLanes marks = lanes_to_bits(FIELD(marks));
        ints_store(to.task + i, marks & MARKS_PART);
        ints_store(to.activity + i, marks >> MARKS_ACTIVITY_SHIFT & MARKS_PART);
        if (to.surface != snapshot_blank) ints_store(to.surface + i, marks >> MARKS_SURFACE_SHIFT);
    }
}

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
