// The corners that can be seen from a place, found in a time that grows with how much is in sight
// and not with the plan.
//
// The view is swept outwards over the walls' grid, a strip of cells at a time. It starts as one
// beam, every wall casts its shadow on the beams, and the sweep ends when no beam is left.
#pragma once

#include "space/walls.h"

// A quarter of all directions, round an axis of the grid.
typedef enum { QUARTER_EAST, QUARTER_NORTH, QUARTER_WEST, QUARTER_SOUTH, QUARTER_COUNT } Quarter;

static inline Vec2 quarter_axis(Quarter quarter) {
    static const Vec2 axes[QUARTER_COUNT] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    return axes[quarter];
}

// Opposite directions are in opposite quarters, even on a diagonal.
static inline Quarter quarter_of(Vec2 v) {
    if (fabsf(v.x) >= fabsf(v.y)) return v.x > 0 ? QUARTER_EAST : QUARTER_WEST;
    return v.y > 0 ? QUARTER_NORTH : QUARTER_SOUTH;
}

// The directions between two slopes from a quarter's axis. Slopes rise to the left.
typedef struct {
    float right, left;
} Beam;

#define WHOLE_QUARTER ((Beam){-1, 1})

// With more beams than this, shadows that would split one are left out. That only costs time.
enum { MOST_BEAMS = 512 };

typedef struct {
    Vec2 eye;
    Quarter quarter;
    float girth_m;  // a wall hides the rays that pass this near, once they are this far out
    uint32_t beam_count;
    Beam beams[MOST_BEAMS];  // what no wall hides yet, from right to left
} Vista;

void vista_open(Vista *vista, Vec2 eye, Quarter quarter, Beam beam, float girth_m);

// Visits, once each, the walls that start within a margin of a place in sight, and some others.
// Doors hide nothing, and the view ends with the eye's chart. Returns the steps that it took.
uint64_t vista_sweep(Vista *vista, const Walls *walls, float margin_m,
                     void (*visit)(void *context, uint32_t wall), void *context);

// During a visit: false if a direction is out of the view, or hidden short of the margin.
bool vista_is_open(const Vista *vista, Vec2 direction);

float vista_slope(const Vista *vista, Vec2 direction);  // of one in its quarter

// Hides these directions from here on. A visit may call it.
void vista_darken(Vista *vista, Beam shadow);
