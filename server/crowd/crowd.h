// The agents, sorted into a grid for finding neighbours, with the columns that last for one tick.
#pragma once

#include "base/pool.h"
#include "base/simd.h"
#include "crowd/agents.h"
#include "space/walls.h"

// What others can see of an agent during a tick, side by side so that lanes load it at once.
typedef struct {
    float x_m, y_m, vx_mps, vy_mps;
    float radius_m, rank;
    float hold_up, remaining_m;  // to the end of its way; behaviour fills these two
} Body;

static inline Vec2 body_position(const Body *body) { return vec2(body->x_m, body->y_m); }
static inline Vec2 body_velocity(const Body *body) { return vec2(body->vx_mps, body->vy_mps); }

// The rows of the agents run through the cells from left to right, one band of the grid after
// another. Bands are tall and cells narrow, so a few rows in sequence are a compact patch, and the
// neighbours that it has in one band are one run of rows.
// Avatars that go unnoticed are in one more cell, which is no part of any box.
typedef struct {
    Vec2 low, cells_per_m;
    int32_t columns, bands;
    ARRAY(uint32_t) starts;  // cell i holds rows starts[i] up to starts[i + 1]
} Grid;

#define CROWD_SCRATCH(X)                                                                 \
    X(uint32_t, order)    /* the row that each had before the sort */                    \
    X(float, wall_room_m) /* none of walls_near() is nearer; FLT_MAX if there is none */ \
    X(Body, body)

// These are first written after the sort, so each can lodge in a column of `before` that nobody
// reads by then.
#define CROWD_LODGERS(X)                                                                  \
    X(wish_vx_mps, home_x_m) /* from behaviour: how it would walk if nobody were about */ \
    X(wish_vy_mps, home_y_m)                                                              \
    X(next_vx_mps, intent_vx_mps) /* from steering */                                     \
    X(next_vy_mps, intent_vy_mps)

typedef struct {
    Agents agents;
    Agents before;  // the last tick's, which no stage writes but for the lodgers; see `order`
    Grid grid;
    bool has_unnoticed;            // its owner sets this before the sort
#define X(type, name) type *name;  // NOLINT(bugprone-macro-parentheses)
    CROWD_SCRATCH(X)
#undef X
#define X(name, column) float *name;  // NOLINT(bugprone-macro-parentheses)
    CROWD_LODGERS(X)
#undef X
    ARRAY(uint64_t) flags;  // a bit for each row, which threads leave for a stage that runs on one
} Crowd;

// Rows that one thread takes at a time: a whole number of the widest lanes.
enum { CROWD_GRAIN = 32 * SIMD_MAX_LANES };

bool crowd_reserve(Crowd *crowd, uint32_t count);  // false without memory
void crowd_free(Crowd *crowd);

// Drops those who have arrived, sorts the rest, and fills `body` and `wall_room_m`.
void crowd_index(Crowd *crowd, const Walls *walls, SimdLevel simd, Pool *pool);

static inline Vec2 crowd_wish(const Crowd *crowd, uint32_t row) {
    return vec2(crowd->wish_vx_mps[row], crowd->wish_vy_mps[row]);
}

static inline void crowd_set_wish(Crowd *crowd, uint32_t row, Vec2 wish_mps) {
    crowd->wish_vx_mps[row] = wish_mps.x;
    crowd->wish_vy_mps[row] = wish_mps.y;
}

static inline Vec2 crowd_next(const Crowd *crowd, uint32_t row) {
    return vec2(crowd->next_vx_mps[row], crowd->next_vy_mps[row]);
}

static inline void crowd_set_next(Crowd *crowd, uint32_t row, Vec2 next_mps) {
    crowd->next_vx_mps[row] = next_mps.x;
    crowd->next_vy_mps[row] = next_mps.y;
}

// After the move: from where an agent was at the sort to where it is.
static inline Segment crowd_step(const Crowd *crowd, uint32_t row) {
    return (Segment){body_position(&crowd->body[row]), agent_position(&crowd->agents, row)};
}

static inline PlanPoint agent_plan_point(const Agents *agents, uint32_t row,
                                         const Building *building) {
    return (PlanPoint){agents->surface[row],
                       building_to_plan(building, agents->chart[row], agent_position(agents, row))};
}

enum { ROWS_PER_FLAG_WORD = 64 };

// Clears the flags of the rows that one thread has taken.
void crowd_clear_flags(Crowd *crowd, uint32_t begin, uint32_t end);

static inline void crowd_flag(Crowd *crowd, uint32_t row) {
    crowd->flags.items[row / ROWS_PER_FLAG_WORD] |= UINT64_C(1) << row % ROWS_PER_FLAG_WORD;
}

// The first row from this one on that has a flag, or else the count.
uint32_t crowd_next_flagged(const Crowd *crowd, uint32_t row);

static inline int32_t grid_column(const Grid *grid, float x) {
    return (int32_t)clampf((x - grid->low.x) * grid->cells_per_m.x, 0, (float)(grid->columns - 1));
}

static inline int32_t grid_band(const Grid *grid, float y) {
    return (int32_t)clampf((y - grid->low.y) * grid->cells_per_m.y, 0, (float)(grid->bands - 1));
}

// Visits runs of rows, in rising order, that hold everybody who was in a box at the sort.
typedef struct {
    const Grid *grid;
    int32_t band, last_band, left, right;
    uint32_t begin, end;  // the run
} RowRuns;

static inline RowRuns row_runs_in(const Grid *grid, Box box) {
    return (RowRuns){.grid = grid,
                     .band = grid_band(grid, box.low.y),
                     .last_band = grid_band(grid, box.high.y),
                     .left = grid_column(grid, box.low.x),
                     .right = grid_column(grid, box.high.x)};
}

static inline bool row_runs_next(RowRuns *runs) {
    if (runs->band > runs->last_band) return false;
    const uint32_t *starts = runs->grid->starts.items + runs->band++ * runs->grid->columns;
    runs->begin = starts[runs->left];
    runs->end = starts[runs->right + 1];
    return true;
}

// The same, and then one more run with all the unnoticed, wherever they are.
static inline bool row_runs_next_of_all(RowRuns *runs) {
    if (row_runs_next(runs)) return true;
    if (runs->band++ > runs->last_band + 1) return false;
    const uint32_t *starts = runs->grid->starts.items + runs->grid->bands * runs->grid->columns;
    runs->begin = starts[0];
    runs->end = starts[1];
    return true;
}
