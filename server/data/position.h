// Places and boxes in double precision, in a plan's or a recording's own coordinates.
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    double x_m, y_m;
} Position;

static inline double position_distance_m(Position a, Position b) {
    return hypot(b.x_m - a.x_m, b.y_m - a.y_m);
}

typedef struct {
    Position low, high;
} Extent;

static inline Extent extent_empty(void) {
    return (Extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline bool extent_is_empty(Extent it) { return it.low.x_m > it.high.x_m; }

static inline Extent extent_join(Extent a, Extent b) {
    return (Extent){{fmin(a.low.x_m, b.low.x_m), fmin(a.low.y_m, b.low.y_m)},
                    {fmax(a.high.x_m, b.high.x_m), fmax(a.high.y_m, b.high.y_m)}};
}

static inline Extent extent_with(Extent it, Position at) {
    return extent_join(it, (Extent){at, at});
}

static inline Extent extent_grown(Extent it, double by_m) {
    return (Extent){{it.low.x_m - by_m, it.low.y_m - by_m},
                    {it.high.x_m + by_m, it.high.y_m + by_m}};
}

static inline bool extents_meet(Extent a, Extent b) {
    return a.low.x_m <= b.high.x_m && b.low.x_m <= a.high.x_m && a.low.y_m <= b.high.y_m &&
           b.low.y_m <= a.high.y_m;
}

static inline bool extent_has(Extent it, Position at) { return extents_meet(it, (Extent){at, at}); }
