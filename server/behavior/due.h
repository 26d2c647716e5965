// The agents whose review falls in a tick, among at most CROWD_GRAIN rows. For kernels.
//
// They are few and far apart. In a list, their memory can be fetched all at once.
#pragma once

#include "base/lanes.h"
#include "crowd/crowd.h"

typedef struct {
    uint32_t count, rows[CROWD_GRAIN + LANE_COUNT];
} DueRows;

LANES_INLINE void due_rows_list(DueRows *due, const Agents *agents, uint32_t tick, uint32_t begin,
                                uint32_t end) {
    uint32_t count = 0;
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        Mask mask =
            ints_are(ints_load(agents->due_tick + row), (int32_t)tick) & mask_first(end - row);
        count += ints_compress(due->rows + count, mask, ints_sequence() + (int32_t)row);
    }
    due->count = count;
}
