// What the files of the time-to-collision models share.
#pragma once

#include "steer/surroundings.h"
#include "steer/ttc/ttc.h"

#define TTC_STEP_S (1.0f / TTC_STEPS_PER_S)

typedef struct {
    float *x, *y;
} Column2;

// What an agent makes of its goal.
typedef enum {
    BOUND_NOWHERE,  // it stands or waits
    BOUND_THROUGH,  // an area, which it enters at full speed
    BOUND_FOR_POINT,
    BOUND_TO_STAY,  // it has reached its point, and keeps to it
} Bound;

// One tick's steps. Its columns have the crowd's rows, and bodies of other models go straight on.
typedef struct {
    const Steering *steering;
    uint32_t noticed_count;  // those who go unnoticed have the rows after these
    bool hears_all;          // the crowd is small, and on one chart
    bool has_range;          // it is not small
    float slack_m;           // nobody gets farther than this from where the grid has them
    float closing_m;         // no two come nearer by more than this in a step

    Column2 at_m, velocity_mps, step_m;
    Column2 forward, goal_m;
    float *wish_mps;
    uint32_t *bound;  // a Bound
    float *signal[CTTC_MAX_CHANNELS];

    // Of the step that is being settled.
    uint32_t noise_key;
    float share;  // of it that falls into this tick
    Column2 next_velocity_mps;
    Column2 end_m;  // before any push
    float *next_signal[CTTC_MAX_CHANNELS];
    uint32_t *touches;  // what it may have to be pushed out of
} Stepping;

enum { TOUCHES_BODY = 1, TOUCHES_WALL = 2 };

// Both take a Stepping. All rows have their forces before any is moved.
KERNEL_DECLARE(ttc_accelerate);
KERNEL_DECLARE(ttc_move);

// The agents of a few rows in sequence, one to a lane.
typedef struct {
    const Stepping *stepping;
    uint32_t first;
    Mask mask;  // those of these models
    IntLanes rows;
    Wide2 at_m, velocity_mps;
    Lanes radius_m, top_speed_mps;
    Lanes params[8];
    Wide2 forward;
    Lanes to_goal_m;

    // Whom each listens to, in the lanes that hear anybody.
    Mask hears;
    IntLanes heard_row;
    Mask is_tied;  // with another who is as near, so that the ids have yet to decide
} Walkers;

LANES_INLINE Wide2 column_load(Column2 column, uint32_t row) {
    return wide_load(column.x + row, column.y + row);
}

LANES_INLINE Wide2 column_spread(Column2 column, uint32_t row) {
    return wide_of(column.x[row], column.y[row]);
}

LANES_INLINE void column_store(Column2 column, uint32_t row, Wide2 value) {
    lanes_store(column.x + row, value.x);
    lanes_store(column.y + row, value.y);
}

// The rows of everybody who is now within a distance of any lane, and of some more. Those depend on
// the width, so they must have no effect.
LANES_INLINE RowRuns runs_within(const Stepping *stepping, Mask mask, Wide2 at_m, Lanes reach_m) {
    return row_runs_in(&stepping->steering->crowd->grid,
                       box_around_lanes(mask, at_m, reach_m + stepping->slack_m));
}

// Visits all whom the lanes might feel or hear, in rising order.
typedef struct {
    RowRuns runs;
    uint32_t whole_count;  // if they are one run, until it has been visited
} Others;

LANES_INLINE Others others_of(const Walkers *walkers, Mask mask) {
    const Stepping *stepping = walkers->stepping;
    if (!stepping->has_range) return (Others){{.band = 1}, stepping->noticed_count};
    return (Others){runs_within(stepping, mask, walkers->at_m, walkers->params[TTC_RANGE]), 0};
}

LANES_INLINE bool others_next(Others *others) {
    if (others->whole_count == 0) return row_runs_next(&others->runs);
    others->runs.end = others->whole_count;
    others->whole_count = 0;
    return true;
}

// The lanes that do feel and hear the body in that row.
LANES_INLINE Mask walkers_notice(const Walkers *walkers, uint32_t row, Lanes distance_sq) {
    const Stepping *stepping = walkers->stepping;
    Mask others = mask_not(ints_are(walkers->rows, (int32_t)row));
    if (stepping->hears_all) return others;
    const uint32_t *chart = stepping->steering->crowd->agents.chart;
    Lanes range_m = stepping->has_range ? walkers->params[TTC_RANGE] : lanes_of(1e18f);
    return others & ints_are(ints_load(chart + walkers->first), (int32_t)chart[row]) &
           lanes_lt(distance_sq, range_m * range_m);
}

// Distances count as at least this, so that nobody is infinitely near or loud.
#define CTTC_NEAREST_M 0.01f

LANES_INLINE Wide2 offset_to_row(const Walkers *walkers, uint32_t row) {
    return wide_sub(column_spread(walkers->stepping->at_m, row), walkers->at_m);
}

LANES_INLINE Lanes loudness_at(Lanes distance_sq) {
    return 1.0f / lanes_max(distance_sq, lanes_of(CTTC_NEAREST_M * CTTC_NEAREST_M));
}

// The force of a collision in `time_s`, when the agent would be at `apart_m` from what it hits.
// `length_m` is that of `apart_m`.
LANES_INLINE Wide2 force_of_collision(const Walkers *walkers, Mask mask, Lanes time_s,
                                      Wide2 apart_m, Lanes length_m) {
    Lanes spare_s = walkers->params[TTC_HORIZON] - time_s, soon_s = time_s + 0.001f;
    Lanes size = lanes_min(spare_s, walkers->params[TTC_MAX_FORCE] * soon_s) /
                 lanes_max(soon_s * length_m, lanes_of(1e-15f));
    return wide_select(mask & lanes_above(spare_s, 0), wide_scale(apart_m, size), wide_of(0, 0));
}

// The force of the first wall that each would touch. `beside` gets those who could within a step.
Wide2 KERNEL(ttc_feel_walls)(const Walkers *walkers, Mask *beside);

// Changes `heard_row` from one of the nearest to the one that the rule asks for.
void KERNEL(cttc_choose)(Walkers *walkers, Mask mask, Listen listen);

// Writes each lane's next signal, and gives the force of what it hears.
Wide2 KERNEL(cttc_listen)(Walkers *walkers);
