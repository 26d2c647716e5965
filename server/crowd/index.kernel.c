#include "crowd/index.h"

#include "base/lanes_maths.h"

void KERNEL(index_bounds)(void *context, uint32_t begin, uint32_t end) {
    Indexing *indexing = context;
    const Agents *agents = &indexing->crowd->agents;
    Wide2 low = wide_of(FLT_MAX, FLT_MAX), high = wide_of(-FLT_MAX, -FLT_MAX);
    Wide2 first = wide_of(agents->x_m[begin], agents->y_m[begin]);
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        Wide2 at = wide_load(agents->x_m + row, agents->y_m + row);
        at = wide_select(mask_first(end - row), at, first);
        low = (Wide2){lanes_min(low.x, at.x), lanes_min(low.y, at.y)};
        high = (Wide2){lanes_max(high.x, at.x), lanes_max(high.y, at.y)};
    }
    indexing->bounds[begin / indexing->stripe_rows] = (Box){
        {lanes_least(low.x), lanes_least(low.y)}, {lanes_greatest(high.x), lanes_greatest(high.y)}};
}

LANES_INLINE IntLanes cell_along(Lanes at_m, float low_m, float cells_per_m, int32_t count) {
    Lanes cells = (at_m - low_m) * cells_per_m;
    return lanes_truncate(lanes_clamp(cells, lanes_of(0), lanes_of((float)(count - 1))));
}

void KERNEL(index_cells)(void *context, uint32_t begin, uint32_t end) {
    const Crowd *crowd = ((Indexing *)context)->crowd;
    uint32_t *cells = ((Indexing *)context)->cells;
    const Agents *agents = &crowd->agents;
    const Grid *grid = &crowd->grid;
    int32_t aside = grid->columns * grid->bands;
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        Wide2 at = wide_load(agents->x_m + row, agents->y_m + row);
        IntLanes cell =
            cell_along(at.y, grid->low.y, grid->cells_per_m.y, grid->bands) * grid->columns +
            cell_along(at.x, grid->low.x, grid->cells_per_m.x, grid->columns);
        Mask gone = ints_are(ints_load(agents->activity + row), ACTIVITY_ARRIVED);
        ints_store(cells + row, ints_select(gone, ints_of(aside + 1), cell));
    }
    for (uint32_t row = begin; crowd->has_unnoticed && row < end; row++)
        if (agents->travel[row].marks & MARK_UNNOTICED)
            cells[row] = MAX(cells[row], (uint32_t)aside);
}

// A stable counting sort of the rows whose cells are from `low` up to `high`.
static void sort_stripe(const Indexing *indexing, uint32_t low, uint32_t high) {
    const uint32_t *cells = indexing->cells, count = indexing->crowd->agents.count;
    // Where a cell's next row goes is, in the end, where the cell after it starts.
    uint32_t *next = indexing->crowd->grid.starts.items + 1, *order = indexing->crowd->order;
    memset(next + low, 0, (high - low) * sizeof *next);
    uint32_t total = 0, first_row = count, end_row = 0;
    for (uint32_t row = 0; row < count; row += LANE_COUNT) {
        IntLanes cell = ints_load(cells + row);
        Mask earlier = mask_first(count - row) & ints_lt(cell, ints_of((int32_t)low));
        Mask own = (mask_first(count - row) & ints_lt(cell, ints_of((int32_t)high))) ^ earlier;
        total += (uint32_t)__builtin_popcount(mask_bits(earlier));
        if (!mask_any(own)) continue;
        first_row = MIN(first_row, row);
        end_row = MIN(row + LANE_COUNT, count);
        FOR_EACH_LANE(lane, own) next[cells[row + lane]]++;
    }
    for (uint32_t cell = low; cell < high; cell++) {
        uint32_t within = next[cell];
        next[cell] = total;
        total += within;
    }
    for (uint32_t row = first_row; row < end_row; row++)
        if (cells[row] - low < high - low) order[next[cells[row]]++] = row;
}

void KERNEL(index_sort)(void *context, uint32_t begin, uint32_t end) {
    const Indexing *indexing = context;
    sort_stripe(indexing, indexing->stripe_cells[begin], indexing->stripe_cells[end]);
}

static void measure_room(Crowd *crowd, const Walls *walls, uint32_t begin, uint32_t end) {
    const Agents *agents = &crowd->agents;
    const SegmentGrid *grid = &walls->near;
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        Wide2 at = wide_load(agents->x_m + row, agents->y_m + row);
        IntLanes x = cell_along(at.x, grid->low.x, grid->cells_per_m.x, grid->columns);
        IntLanes y = cell_along(at.y, grid->low.y, grid->cells_per_m.y, grid->rows);
        IntLaneArray cell = {y * grid->columns + x};
        LaneArray room_m;
#pragma GCC unroll 16
        for (uint32_t lane = 0; lane < LANE_COUNT; lane++)
            room_m.lane[lane] = walls->room_m[cell.lane[lane]];
        Wide2 middle = {grid->low.x + (ints_to_lanes(x) + 0.5f) * grid->cell_m.x,
                        grid->low.y + (ints_to_lanes(y) + 0.5f) * grid->cell_m.y};
        lanes_store(crowd->wall_room_m + row,
                    room_m.all - (wide_length(wide_sub(at, middle)) + 2 * CELL_ROUNDING_M));
    }
}

// Few agents move far in the order from one tick to the next. So a group of rows comes from one
// short window of the old rows, except for some strays, which are copied one by one.
typedef struct {
    const uint32_t *order;
    uint32_t begin, end;
    uint32_t windows[CROWD_GRAIN / LANE_COUNT];
    IntLanes places[CROWD_GRAIN / LANE_COUNT];
    uint32_t strays[CROWD_GRAIN + LANE_COUNT], stray_count;
} Shuffle;

static void shuffle_plan(Shuffle *shuffle, const uint32_t *order, uint32_t begin, uint32_t end) {
    shuffle->order = order;
    shuffle->begin = begin;
    shuffle->end = end;
    shuffle->stray_count = 0;
    for (uint32_t row = begin, group = 0; row < end; row += LANE_COUNT, group++) {
        // The median of three, since any one may be a stray.
        const uint32_t *about = order + MIN(row + LANE_COUNT / 2, end - 1);
        uint32_t low = about[about > order ? -1 : 0], high = about[about + 1 < order + end];
        uint32_t middle = CLAMP(*about, MIN(low, high), MAX(low, high));
        uint32_t window = shuffle->windows[group] = middle - MIN(middle, LANE_COUNT);
        IntLanes places = shuffle->places[group] = ints_load(order + row) - (int32_t)window;
        Mask outside = ints_lt(places, ints_of(0)) | ints_lt(ints_of(2 * LANE_COUNT - 1), places);
        shuffle->stray_count +=
            ints_compress(shuffle->strays + shuffle->stray_count, outside & mask_first(end - row),
                          ints_sequence() + (int32_t)row);
    }
}

// The columns are more streams than a processor follows by itself, so each asks for its next part.
LANES_INLINE void shuffle_column(const Shuffle *shuffle, void *to, const void *from, size_t size) {
    const uint32_t *order = shuffle->order, end = shuffle->end;
    const char *next_part = (const char *)from + CROWD_GRAIN * size;
    if (size != sizeof(uint32_t) || LANE_COUNT == 1) {
        for (uint32_t row = shuffle->begin; row < end; row++) {
            PREFETCH_FAR(next_part + row * size);
            memcpy((char *)to + row * size, (const char *)from + order[row] * size, size);
        }
        return;
    }
    for (uint32_t row = shuffle->begin, group = 0; row < end; row += LANE_COUNT, group++) {
        PREFETCH_FAR(next_part + row * size);
        ints_store((uint32_t *)to + row, ints_pick((const uint32_t *)from + shuffle->windows[group],
                                                   shuffle->places[group]));
    }
    for (uint32_t i = 0, count = shuffle->stray_count; i < count; i++) {
        uint32_t row = shuffle->strays[i];
        memcpy((uint32_t *)to + row, (const uint32_t *)from + order[row], size);
    }
}

void KERNEL(index_gather)(void *context, uint32_t begin, uint32_t end) {
    const Indexing *indexing = context;
    Crowd *crowd = indexing->crowd;
    Agents *agents = &crowd->agents;
    Shuffle shuffle;
    shuffle_plan(&shuffle, crowd->order, begin, end);
#define X(type, name) shuffle_column(&shuffle, agents->name, crowd->before.name, sizeof(type));
    AGENT_COLUMNS(X)
#undef X
    measure_room(crowd, indexing->walls, begin, end);
    for (uint32_t row = begin; row < end; row++)
        crowd->body[row] = (Body){agents->x_m[row],
                                  agents->y_m[row],
                                  agents->vx_mps[row],
                                  agents->vy_mps[row],
                                  agents->radius_m[row],
                                  (float)agents->rank[row],
                                  0,
                                  0};
}
