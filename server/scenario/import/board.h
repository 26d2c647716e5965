// Geometry without a check after each step. The board owns all that is made on it, a step that
// fails gives an empty shape, and whoever runs the steps asks `failed` at the end.
#pragma once

#include <math.h>

#include "scenario/geometry/geos.h"

typedef const GEOSGeometry *Geom;
typedef const GEOSPreparedGeometry *Prepared;  // a shape made ready for many questions

// It must not move once it is open.
typedef struct {
    Geos geos;
    GEOSContextHandle_t handle;
    Geom nothing;
    ARRAY(Prepared) prepared;
    ARRAY(void *) memory;
    bool failed;
} Board;

Status board_open(Board *board, Error *err);
void board_close(Board *board);

#define BOARD_PUSH(board, array, ...) ((board)->failed |= !ARRAY_PUSH(array, __VA_ARGS__))

void *board_own(Board *board, void *memory);  // from malloc(); NULL on failure
const char *board_text(Board *board, const char *text);

typedef struct {
    const Point *items;
    uint32_t count;
} Points;

typedef struct {
    const Geom *items;
    uint32_t count;
} Parts;

typedef struct {
    Point a, b;
} Stretch;

static inline Point point_plus(Point p, Point way, double times) {
    return (Point){p.x_m + way.x_m * times, p.y_m + way.y_m * times};
}
static inline Point point_way(Point from, Point to) { return point_plus(to, from, -1); }
static inline Point point_left(Point way) { return (Point){-way.y_m, way.x_m}; }
static inline double point_dot(Point a, Point b) { return a.x_m * b.x_m + a.y_m * b.y_m; }
static inline double point_cross(Point a, Point b) { return point_dot(point_left(a), b); }

static inline double stretch_length(Stretch it) { return position_distance_m(it.a, it.b); }
static inline Point stretch_middle(Stretch it) {
    return point_plus(it.a, point_way(it.a, it.b), 0.5);
}
static inline Point stretch_direction(Stretch it) {
    return point_plus((Point){0}, point_way(it.a, it.b), 1 / fmax(stretch_length(it), 1e-12));
}
Point stretch_nearest(Stretch it, Point point);

static inline Point extent_size(Extent it) { return point_way(it.low, it.high); }
static inline double extent_across(Extent it) {  // 0 for none
    return fmax(fmax(extent_size(it).x_m, extent_size(it).y_m), 0);
}

static inline Extent extent_around(Point point, double reach_m) {
    return extent_grown((Extent){point, point}, reach_m);
}

// Making shapes.

Geom geom_keep(Board *board, GEOSGeometry *made);
Geom geom_point(Board *board, Point point);
Geom geom_line(Board *board, const Point *points, uint32_t count);
Geom geom_stretch(Board *board, Stretch stretch);
Geom geom_box(Board *board, Extent it);
Geom geom_strip(Board *board, Stretch along, double right_m, double left_m);  // signed, leftwards
Geom geom_fill(Board *board, Geom closed_line);  // valid, even if the line crosses itself

// These empty the list.
Geom geom_collect(Board *board, Geometries *list);
Geom geom_collect_lines(Board *board, Geometries *list);
Geom geom_unite(Board *board, Geometries *list);

// These three keep only what has area.
Geom geom_plus(Board *board, Geom a, Geom b);
Geom geom_minus(Board *board, Geom a, Geom b);
Geom geom_common(Board *board, Geom a, Geom b);

Geom geom_grow(Board *board, Geom shape, double by_m);  // corners stay sharp, and ends square
Geom geom_grow_round(Board *board, Geom shape, double by_m);
Geom geom_band(Board *board, Geom line, double width_m);  // it ends where the line does
Geom geom_simplify(Board *board, Geom shape, double tolerance_m);
Geom geom_without_holes(Board *board, Geom shape);
Geom geom_snap(Board *board, Geom shape, double grid_m);  // a region stays valid

// What rings enclose, where one within another is a hole. It takes them filled.
Geom geom_nest(Board *board, Parts filled);

// Asking about them.

Parts geom_polygons(Board *board, Geom shape);
Parts geom_lines(Board *board, Geom shape);  // the rings of its polygons among them
void geom_add_lines(Board *board, Geom shape, Geometries *out);
Points geom_points(Board *board, Geom line);
Extent geom_extent(Board *board, Geom shape);
Point geom_inner_point(Board *board, Geom shape);
bool geom_is_empty(Board *board, Geom shape);
double geom_area_m2(Board *board, Geom shape);
double geom_length_m(Board *board, Geom shape);
double geom_mean_width_m(Board *board, Geom region);  // exact for a long strip

Prepared prepared_create(Board *board, Geom shape);
bool prepared_has(Board *board, Prepared prepared, Point point);
bool prepared_meets(Board *board, Prepared prepared, Geom shape);
Point prepared_nearest(Board *board, Prepared prepared,
                       Point point);  // infinitely far if it is empty

// Finds numbered things by their extents. All zeros is an empty one. Add all before finding any.
typedef struct {
    GEOSSTRtree *tree;
    ARRAY(uint32_t) found;  // by the last search
    bool failed;
} Locator;

void locator_add(Board *board, Locator *locator, Extent extent, uint32_t number);
void locator_search(Board *board, Locator *locator, Extent extent);
void locator_free(Board *board, Locator *locator);
