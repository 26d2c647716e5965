// Curves as chords. Every corner costs time in routing, so a curve gets no more than it needs.
#include "scenario/bounds.h"
#include "scenario/import/dxf.h"

static const double WIDEST_STEP_RAD = M_PI / 6, FINEST_STEP_RAD = M_PI / 360;

enum { MOST_DEGREE = 15, SPLINE_STEPS = 16 };  // the latter for a span, before it is thinned

Point placement_apply(Placement it, Point point) {
    return point_plus(point_plus(it.origin, it.x_axis, point.x_m), it.y_axis, point.y_m);
}

Placement placement_within(Placement outer, Placement inner) {
    Placement turn = {{0, 0}, outer.x_axis, outer.y_axis};
    return (Placement){placement_apply(outer, inner.origin), placement_apply(turn, inner.x_axis),
                       placement_apply(turn, inner.y_axis)};
}

// The format's "arbitrary axis algorithm", seen from above.
Placement placement_of_plane(const Record *record) {
    double x = record_number(record, 210, 0), y = record_number(record, 220, 0),
           z = record_number(record, 230, 1), length = hypot(hypot(x, y), z);
    if (length == 0) return (Placement){.x_axis = {1, 0}, .y_axis = {0, 1}};
    x /= length, y /= length, z /= length;
    bool is_upright = fabs(x) < 1.0 / 64 && fabs(y) < 1.0 / 64;
    double ax = is_upright ? z : -y, ay = is_upright ? 0 : x, az = is_upright ? -x : 0;
    length = hypot(hypot(ax, ay), az);
    ax /= length, ay /= length, az /= length;
    return (Placement){.x_axis = {ax, ay}, .y_axis = {y * az - z * ay, z * ax - x * az}};
}

static void put(Pen *pen, Point placed) {
    if (pen->points.count > 0 && position_distance_m(pen->points.items[pen->points.count - 1],
                                                     placed) <= pen->tolerance * 1e-4)
        return;
    pen->failed |= pen->points.count >= SCENARIO_MAX_VERTICES || !ARRAY_PUSH(&pen->points, placed);
}

void pen_to(Pen *pen, Point point) { put(pen, placement_apply(pen->placement, point)); }

void pen_close(Pen *pen) {
    if (pen->points.count < 3) return;
    put(pen, pen->points.items[0]);
    pen->points.items[pen->points.count - 1] = pen->points.items[0];
}

void pen_oval(Pen *pen, Oval oval) {
    Placement it =
        placement_within(pen->placement, (Placement){oval.centre, oval.major, oval.minor});
    double radius = sqrt(fmax(point_dot(it.x_axis, it.x_axis), point_dot(it.y_axis, it.y_axis)));
    double step_rad = 2 * acos(fmax(1 - pen->tolerance / radius, 0));
    step_rad = fmax(fmin(step_rad, WIDEST_STEP_RAD), FINEST_STEP_RAD);
    int steps = (int)fmax(ceil(fmin(fabs(oval.sweep_rad), 2 * M_PI) / step_rad - 1e-9), 1);
    for (int i = 0; i <= steps && !pen->failed; i++) {
        double angle_rad = oval.from_rad + oval.sweep_rad * i / steps;
        put(pen, placement_apply(it, (Point){cos(angle_rad), sin(angle_rad)}));
    }
}

// A bulge is the tangent of a quarter of the angle that the arc sweeps.
void pen_bulge(Pen *pen, Point from, Point to, double bulge) {
    if (fabs(bulge) > 1e-6) {
        Point centre = point_plus(stretch_middle((Stretch){from, to}),
                                  point_left(point_way(from, to)), (1 / bulge - bulge) / 4);
        Point radius = point_way(centre, from);
        pen_oval(pen, (Oval){centre, radius, point_left(radius), 0, 4 * atan(bulge)});
    }
    pen_to(pen, to);
}

// De Boor's algorithm, with the weights as a third coordinate.
static Point spline_at(const Spline *spline, int span, double t) {
    int degree = spline->degree;
    const double *knots = spline->knots.items;
    double mix[MOST_DEGREE + 1][3] = {0};
    for (int j = 0; j <= degree; j++) {
        uint32_t i = (uint32_t)(span - degree + j);
        double weight = i < spline->weights.count ? spline->weights.items[i] : 1;
        mix[j][0] = spline->controls.items[i].x_m * weight;
        mix[j][1] = spline->controls.items[i].y_m * weight;
        mix[j][2] = weight;
    }
    for (int round = 1; round <= degree; round++)
        for (int j = degree; j >= round; j--) {
            double low = knots[span - degree + j], high = knots[span + 1 + j - round];
            double share = high > low ? (t - low) / (high - low) : 0;
            for (int k = 0; k < 3; k++) mix[j][k] = mix[j - 1][k] * (1 - share) + mix[j][k] * share;
        }
    return (Point){mix[degree][0] / mix[degree][2], mix[degree][1] / mix[degree][2]};
}

// A file may give only the points that the curve passes. Catmull and Rom's cubic joins them.
static void pass_through(Pen *pen, const Point *points, int count, bool is_closed) {
    if (is_closed && count > 1 && position_distance_m(points[0], points[count - 1]) == 0) count--;
    for (int i = 0; i < count - !is_closed && !pen->failed; i++) {
        Point near[4];
        for (int k = 0; k < 4; k++)
            near[k] = points[is_closed ? (i + k - 1 + count) % count
                                       : (int)fmin(fmax(i + k - 1, 0), count - 1)];
        for (int step = 0; step <= SPLINE_STEPS; step++) {
            double t = (double)step / SPLINE_STEPS, rest = 1 - t;
            Point at = point_plus(near[1], point_way(near[1], near[2]), t * t * (3 - 2 * t));
            at = point_plus(at, point_way(near[0], near[2]), t * rest * rest / 2);
            pen_to(pen, point_plus(at, point_way(near[1], near[3]), -t * t * rest / 2));
        }
    }
}

// Drops the points from `first` on that a chord passes closely enough.
static void thin(Pen *pen, uint32_t first) {
    Point *points = pen->points.items;
    uint32_t kept = first, anchor = first;
    for (uint32_t to = first + 2; to < pen->points.count; to++) {
        Stretch chord = {points[kept], points[to]};
        bool strays = to - anchor > 4 * SPLINE_STEPS;
        for (uint32_t i = anchor + 1; i < to && !strays; i++)
            strays =
                position_distance_m(stretch_nearest(chord, points[i]), points[i]) > pen->tolerance;
        if (strays) points[++kept] = points[anchor = to - 1];
    }
    if (pen->points.count < first + 2) return;
    points[++kept] = points[pen->points.count - 1];
    pen->points.count = kept + 1;
}

void pen_spline(Pen *pen, const Spline *spline, bool is_closed) {
    uint32_t first = pen->points.count;
    int count = (int)spline->controls.count, degree = spline->degree;
    const double *knots = spline->knots.items;
    if (degree >= 1 && degree <= MOST_DEGREE && count > degree &&
        (int)spline->knots.count == count + degree + 1) {
        for (int span = degree; span < count && !pen->failed; span++) {
            double length = knots[span + 1] - knots[span];
            for (int step = 0; length > 0 && step <= SPLINE_STEPS; step++)
                pen_to(pen, spline_at(spline, span, knots[span] + length * step / SPLINE_STEPS));
        }
    } else if (spline->fits.count > 0) {
        pass_through(pen, spline->fits.items, (int)spline->fits.count, is_closed);
    } else {
        pass_through(pen, spline->controls.items, count, is_closed);
    }
    thin(pen, first);
}
