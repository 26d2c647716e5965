// Doors as plans draw them: the arc that a leaf sweeps, two of them that meet, a line across the
// opening, or a thin box in the wall.
#include "scenario/import/parts.h"

static const double LEAST_DOOR_M = 0.45, MOST_LEAF_M = 1.6, MOST_DOOR_M = 8;
static const double NEAR_M = 0.12;  // a frame or a leaf is no thicker

typedef struct {
    Point hinge, ends[2];
    bool has_leaf[2];  // is drawn from the hinge to that end
    bool is_paired;
} Swing;

typedef struct {
    Floorplan *plan;
    Board *board;
    Locator figures;
    bool *is_spent;  // by figure: it is part of a swing
    ARRAY(Swing) swings;
    Locator hinges;
} Search;

static double turn_rad(const Point *at) {
    Point before = point_way(at[-1], at[0]), after = point_way(at[0], at[1]);
    return atan2(point_cross(before, after), point_dot(before, after));
}

// The longest run of chords that turn gently and evenly.
static Span find_arc(Points points) {
    Span best = {0}, run = {0};
    for (uint32_t i = 1; i + 1 < points.count; i++) {
        const Point *at = &points.items[i];
        double turn = fabs(turn_rad(at));
        double ratio = position_distance_m(at[-1], at[0]) / position_distance_m(at[0], at[1]);
        if (turn < 0.005 || turn > 0.55 || !(ratio > 0.5 && ratio < 2))
            run.count = 0;
        else
            run = run.count == 0 ? (Span){i - 1, 3} : (Span){run.first, run.count + 1};
        if (run.count > best.count) best = run;
    }
    return best;
}

static bool fit_swing(Points points, Swing *out) {
    Span arc = find_arc(points);
    if (arc.count < 4 || points.count > arc.count + 6) return false;
    Point a = points.items[arc.first], b = points.items[arc.first + arc.count - 1];
    Point u = point_way(a, points.items[arc.first + arc.count / 2]), v = point_way(a, b);
    double twice = 2 * point_cross(u, v);
    Point hinge = point_plus(point_plus(a, point_left(u), point_dot(v, v) / twice), point_left(v),
                             -point_dot(u, u) / twice);
    double radius_m = position_distance_m(hinge, a);
    double chord = position_distance_m(a, b) / radius_m;  // 1 at 60 degrees, 1.41 at 90
    double chord_m = position_distance_m(a, points.items[arc.first + 1]);
    *out = (Swing){.hinge = hinge, .ends = {a, b}};
    return radius_m >= LEAST_DOOR_M && radius_m <= MOST_LEAF_M && chord > 0.7 && chord < 1.6 &&
           chord_m * (arc.count - 1) < 2 * radius_m;
}

static bool lies_along(Points points, Stretch leaf) {
    Extent extent = extent_empty();
    for (uint32_t i = 0; i < points.count; i++) {
        if (position_distance_m(stretch_nearest(leaf, points.items[i]), points.items[i]) > NEAR_M)
            return false;
        extent = extent_with(extent, points.items[i]);
    }
    return position_distance_m(extent.low, extent.high) > 0.7 * stretch_length(leaf);
}

static bool is_line(Board *board, const PlanFigure *figure) {
    return GEOSGeomTypeId_r(board->handle, figure->shape) == GEOS_LINESTRING;
}

static void find_leaves(Search *search, const PlanFigure *arc, Points points, Swing *swing) {
    PlanFigure *figures = search->plan->figures.items;
    for (uint32_t i = 0; i < points.count; i++)
        if (position_distance_m(points.items[i], swing->hinge) < NEAR_M)
            swing->has_leaf[position_distance_m(points.items[i > 0 ? i - 1 : 1], swing->ends[0]) >
                            NEAR_M] = true;
    locator_search(search->board, &search->figures, extent_around(swing->hinge, NEAR_M));
    for (uint32_t i = 0; i < search->figures.found.count; i++) {
        PlanFigure *other = &figures[search->figures.found.items[i]];
        if (other == arc || other->layer != arc->layer || !is_line(search->board, other)) continue;
        for (int end = 0; end < 2; end++)
            if (lies_along(geom_points(search->board, other->shape),
                           (Stretch){swing->hinge, swing->ends[end]})) {
                swing->has_leaf[end] = search->is_spent[other - figures] = true;
                other->role = PLAN_DOORS;
            }
    }
}

// Among walls, only its leaf tells a door from a rounded corner.
static void find_swings(Search *search) {
    Floorplan *plan = search->plan;
    for (uint32_t i = 0; i < plan->figures.count; i++) {
        PlanFigure *it = &plan->figures.items[i];
        if ((it->role != PLAN_DOORS && it->role != PLAN_WALLS) || !is_line(search->board, it))
            continue;
        Points points = geom_points(search->board, it->shape);
        Swing swing;
        if (!fit_swing(points, &swing)) continue;
        find_leaves(search, it, points, &swing);
        if (it->role == PLAN_WALLS && !swing.has_leaf[0] && !swing.has_leaf[1]) continue;
        it->role = PLAN_DOORS;
        search->is_spent[i] = true;
        locator_add(search->board, &search->hinges, extent_around(swing.hinge, MOST_LEAF_M),
                    search->swings.count);
        BOARD_PUSH(search->board, &search->swings, swing);
    }
}

static void add_doorway(Floorplan *plan, Stretch across) {
    enum { MOST_DOORWAYS = 10000 };
    for (uint32_t i = 0; i < plan->doorways.count; i++) {
        Stretch *known = &plan->doorways.items[i];
        Point middle = stretch_middle(across);
        if (position_distance_m(stretch_nearest(*known, middle), middle) < 0.35) return;
    }
    if (plan->doorways.count < MOST_DOORWAYS) BOARD_PUSH(&plan->board, &plan->doorways, across);
}

// The two leaves of a double door meet between their hinges.
static void pair_swing(Search *search, Swing *swing) {
    locator_search(search->board, &search->hinges, extent_around(swing->hinge, MOST_LEAF_M));
    for (uint32_t i = 0; i < search->hinges.found.count && !swing->is_paired; i++) {
        Swing *other = &search->swings.items[search->hinges.found.items[i]];
        Stretch across = {swing->hinge, other->hinge};
        for (int k = 0; k < 4 && other != swing; k++) {
            Point end = swing->ends[k / 2];
            if (position_distance_m(end, other->ends[k % 2]) > NEAR_M ||
                position_distance_m(stretch_nearest(across, end), end) > NEAR_M)
                continue;
            swing->is_paired = other->is_paired = true;
            add_doorway(search->plan, across);
        }
    }
}

// Shut, the leaf ends at a wall. It is drawn open.
static Stretch shut_leaf(Search *search, Prepared walls, const Swing *swing) {
    double misfit_m[2];
    for (int end = 0; end < 2; end++) {
        Point at = swing->ends[end], wall = prepared_nearest(search->board, walls, at);
        misfit_m[end] = fmin(position_distance_m(at, wall), 1) + (swing->has_leaf[end] ? 0.25 : 0);
    }
    return (Stretch){swing->hinge, swing->ends[misfit_m[1] < misfit_m[0]]};
}

static bool is_by_a_swing(Search *search, Point point) {
    locator_search(search->board, &search->hinges, extent_around(point, 0));
    for (uint32_t i = 0; i < search->hinges.found.count; i++) {
        const Swing *swing = &search->swings.items[search->hinges.found.items[i]];
        if (position_distance_m(point, swing->hinge) <
            position_distance_m(swing->hinge, swing->ends[0]))
            return true;
    }
    return false;
}

// Along the middle of the smallest box round it.
static Stretch long_axis(Board *board, Geom shape) {
    Parts lines =
        geom_lines(board, geom_keep(board, GEOSMinimumRotatedRectangle_r(board->handle, shape)));
    if (lines.count == 0) return (Stretch){0};
    Points points = geom_points(board, lines.items[0]);
    const Point *at = points.items;
    if (points.count < 5) return (Stretch){at[0], at[1]};
    at += position_distance_m(at[0], at[1]) > position_distance_m(at[1], at[2]);
    return (Stretch){stretch_middle((Stretch){at[0], at[1]}),
                     stretch_middle((Stretch){at[2], at[3]})};
}

static void read_plain_door(Search *search, PlanFigure *figure) {
    Stretch across = long_axis(search->board, figure->shape);
    double width_m = stretch_length(across);
    if (width_m > 0 && is_by_a_swing(search, stretch_middle(across))) return;
    if (width_m >= LEAST_DOOR_M && width_m <= MOST_DOOR_M)
        add_doorway(search->plan, across);
    else
        plan_drop_figure(search->plan, figure, "not the size of a door");
}

void doorways_find(Floorplan *plan) {
    Board *board = &plan->board;
    Search search = {plan, board, .is_spent = board_own(board, NEW(bool, plan->figures.count))};
    if (!search.is_spent) return;
    PlanFigure *figures = plan->figures.items;
    for (uint32_t i = 0; i < plan->figures.count; i++)
        if (figures[i].role == PLAN_DOORS || figures[i].role == PLAN_WALLS)
            locator_add(board, &search.figures, geom_extent(board, figures[i].shape), i);
    find_swings(&search);

    Geometries lines = {0};
    for (uint32_t i = 0; i < plan->figures.count && search.swings.count > 0; i++)
        if (figures[i].role == PLAN_WALLS || figures[i].role == PLAN_FLOOR)
            geom_add_lines(board, figures[i].shape, &lines);
    Prepared walls = prepared_create(board, geom_collect_lines(board, &lines));
    for (Swing *it = search.swings.items; it < search.swings.items + search.swings.count; it++) {
        pair_swing(&search, it);
        if (!it->is_paired) add_doorway(plan, shut_leaf(&search, walls, it));
    }
    for (uint32_t i = 0; i < plan->figures.count; i++)
        if (figures[i].role == PLAN_DOORS && !search.is_spent[i])
            read_plain_door(&search, &figures[i]);
    locator_free(board, &search.figures);
    locator_free(board, &search.hinges);
    free(search.swings.items);
}
