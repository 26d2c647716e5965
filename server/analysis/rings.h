// Parts of the plane with straight edges, in double precision and a plan's own coordinates.
#pragma once

#include "data/trajectories.h"

// Above 0 if `at` is to the left of the way from a to b.
static inline double position_side(Position a, Position b, Position at) {
    return (b.x_m - a.x_m) * (at.y_m - a.y_m) - (b.y_m - a.y_m) * (at.x_m - a.x_m);
}

static inline Position position_between(Position a, Position b, double share) {
    return (Position){a.x_m + share * (b.x_m - a.x_m), a.y_m + share * (b.y_m - a.y_m)};
}

// A closed line that does not repeat its first point.
typedef struct {
    const Position *points;
    uint32_t count;
} Ring;

typedef enum { RING_OUTSIDE, RING_INSIDE, RING_ON } RingSide;

RingSide ring_locate(Ring ring, Position at);
double ring_area_m2(Ring ring);  // below 0 if it runs clockwise

// Outlines run anticlockwise, each followed by its holes, which run clockwise. All zeros is empty.
// Lack of memory is noted, and later additions then do nothing.
typedef struct {
    ARRAY(Position) points;
    ARRAY(uint32_t) ends;
    Extent extent;  // if it has points
    bool out_of_memory;
} Rings;

void rings_add(Rings *rings, Position at);
void rings_close(Rings *rings);  // ends the ring; one of fewer than three points is dropped
void rings_add_box(Rings *rings, Extent box);
void rings_add_all(Rings *rings, const Rings *more);
void rings_clear(Rings *rings);  // keeps the memory
void rings_free(Rings *rings);

static inline Ring rings_at(const Rings *rings, uint32_t index) {
    uint32_t first = index > 0 ? rings->ends.items[index - 1] : 0;
    return (Ring){rings->points.items + first, rings->ends.items[index] - first};
}

static inline bool rings_are_empty(const Rings *rings) { return rings->ends.count == 0; }

double rings_area_m2(const Rings *rings);
bool rings_have(const Rings *rings, Position at);  // strictly inside

// These keep what is to the left of the way from a to b, or inside an anticlockwise convex ring.
// The area is exact, but parts that are cut apart stay joined by edges without width. `spare` is
// room to work in.
void rings_cut(Rings *rings, Position a, Position b, Rings *spare);
void rings_clip(Rings *rings, Ring convex, Rings *spare);

// The area that two have in common; NAN when out of memory. The second should be the simpler.
double rings_overlap_m2(const Rings *a, const Rings *b, Rings spares[2]);

// The length of the part of a line that is inside; NAN when out of memory.
double rings_span_m(const Rings *rings, Position a, Position b);
