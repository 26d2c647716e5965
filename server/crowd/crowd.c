#include "crowd/crowd.h"

#include "crowd/index.h"

static const float BAND_HEIGHT_M = 3, NARROWEST_CELL_M = 0.5f;

// A thinly spread crowd gets wider cells and taller bands, so that sorting costs time in step with
// the agents and not with the plan.
enum { CELLS_PER_AGENT = 4, SPARE_CELLS = 64 };

enum { LEAST_STRIPE_GRAINS = 4 };  // less is sorted sooner than another thread hears of it

static uint32_t most_cells(uint32_t agent_count) {
    return agent_count * CELLS_PER_AGENT + SPARE_CELLS;
}

static void crowd_lodge(Crowd *crowd) {
#define X(name, column) crowd->name = crowd->before.column;
    CROWD_LODGERS(X)
#undef X
}

bool crowd_reserve(Crowd *crowd, uint32_t count) {
    if (count <= crowd->before.capacity && crowd->before.id) return true;
    uint32_t capacity = MAX(count, crowd->before.capacity + crowd->before.capacity / 2);
#define X(type, name)                                                          \
    free(crowd->name);                                                         \
    crowd->name = memory_aligned(capacity + 2 * SIMD_MAX_LANES, sizeof(type)); \
    if (!crowd->name) return false;
    CROWD_SCRATCH(X)
#undef X
    // The capacity of `before` grows last, and so vouches for all the rest.
    bool reserved = ARRAY_RESERVE(&crowd->grid.starts, most_cells(capacity) + 3) &&
                    ARRAY_RESERVE(&crowd->flags, capacity / ROWS_PER_FLAG_WORD + 1) &&
                    agents_reserve(&crowd->agents, capacity) &&
                    agents_reserve(&crowd->before, capacity);
    crowd_lodge(crowd);
    return reserved;
}

void crowd_free(Crowd *crowd) {
    agents_free(&crowd->agents);
    agents_free(&crowd->before);
    free(crowd->grid.starts.items);
    free(crowd->flags.items);
#define X(type, name) free(crowd->name);
    CROWD_SCRATCH(X)
#undef X
    *crowd = (Crowd){0};
}

void crowd_clear_flags(Crowd *crowd, uint32_t begin, uint32_t end) {
    for (uint32_t row = begin; row < end; row += ROWS_PER_FLAG_WORD)
        crowd->flags.items[row / ROWS_PER_FLAG_WORD] = 0;
}

uint32_t crowd_next_flagged(const Crowd *crowd, uint32_t row) {
    while (row < crowd->agents.count) {
        uint64_t flags = crowd->flags.items[row / ROWS_PER_FLAG_WORD] >> row % ROWS_PER_FLAG_WORD;
        if (flags) return row + (uint32_t)__builtin_ctzll(flags);
        row += ROWS_PER_FLAG_WORD - row % ROWS_PER_FLAG_WORD;
    }
    return crowd->agents.count;
}

static void grid_lay_out(Grid *grid, Box bounds, uint32_t agent_count) {
    Vec2 size = box_size(bounds);
    int32_t cells = (int32_t)most_cells(agent_count);
    grid->low = bounds.low;
    grid->bands = MIN((int32_t)(size.y / BAND_HEIGHT_M) + 1, cells);
    grid->columns = MIN((int32_t)(size.x / NARROWEST_CELL_M) + 1, cells / grid->bands);
    grid->cells_per_m = vec2((float)grid->columns / maxf(size.x, NARROWEST_CELL_M),
                             (float)grid->bands / maxf(size.y, BAND_HEIGHT_M));
}

// The rows are all but sorted already, so the cells of evenly spaced ones cut the grid into stripes
// with about as many agents each.
static void cut_stripes(Indexing *indexing, uint32_t stripe_count) {
    const Grid *grid = &indexing->crowd->grid;
    uint32_t *cuts = indexing->stripe_cells, aside = (uint32_t)(grid->columns * grid->bands);
    cuts[0] = 0;
    for (uint32_t i = 1; i < stripe_count; i++) {
        uint32_t row = i * indexing->stripe_rows;
        while (row + 1 < indexing->crowd->agents.count && indexing->cells[row] >= aside) row++;
        cuts[i] = MAX(indexing->cells[row], cuts[i - 1]);
    }
    cuts[stripe_count] = aside + 1;  // which leaves out those who have arrived
}

void crowd_index(Crowd *crowd, const Walls *walls, SimdLevel simd, Pool *pool) {
    static const PoolTask bounds[] = KERNEL_TABLE(index_bounds);
    static const PoolTask cells[] = KERNEL_TABLE(index_cells);
    static const PoolTask sort[] = KERNEL_TABLE(index_sort);
    static const PoolTask gather[] = KERNEL_TABLE(index_gather);
    uint32_t count = crowd->agents.count, threads = MIN(pool_thread_count(pool), MOST_STRIPES);
    Indexing indexing;  // too large to clear for a small world
    indexing.crowd = crowd;
    indexing.walls = walls;
    indexing.cells = crowd->before.id;
    indexing.stripe_rows =
        MAX(count / threads / CROWD_GRAIN + 1, LEAST_STRIPE_GRAINS) * CROWD_GRAIN;
    uint32_t stripe_count = (MAX(count, 1) - 1) / indexing.stripe_rows + 1;

    indexing.bounds[0] = (Box){0};
    pool_run(pool, count, indexing.stripe_rows, bounds[simd], &indexing);
    Box box = indexing.bounds[0];
    for (uint32_t i = 1; i < stripe_count; i++) box = box_union(box, indexing.bounds[i]);
    grid_lay_out(&crowd->grid, box, count);
    pool_run(pool, count, indexing.stripe_rows, cells[simd], &indexing);
    cut_stripes(&indexing, stripe_count);
    crowd->grid.starts.items[0] = 0;
    pool_run(pool, stripe_count, 1, sort[simd], &indexing);

    SWAP(Agents, crowd->agents, crowd->before);
    crowd->agents.count = crowd->grid.starts.items[indexing.stripe_cells[stripe_count]];
    pool_run(pool, crowd->agents.count, CROWD_GRAIN, gather[simd], &indexing);
    crowd_lodge(crowd);
}
