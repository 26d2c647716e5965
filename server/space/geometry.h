// Segments and boxes.
#pragma once

#include <float.h>

#include "base/maths.h"
#include "base/memory.h"

typedef struct {
    Vec2 a, b;
} Segment;

typedef ARRAY(Vec2) Polyline;

typedef struct {
    Vec2 low, high;
} Box;

static inline Vec2 segment_span(Segment s) { return vec2_sub(s.b, s.a); }
static inline float segment_length(Segment s) { return vec2_length(segment_span(s)); }
static inline Vec2 segment_direction(Segment s) { return vec2_unit(segment_span(s)); }

static inline Vec2 segment_middle(Segment s) { return vec2_scale(vec2_add(s.a, s.b), 0.5f); }

static inline Vec2 segment_nearest(Segment s, Vec2 p) {
    Vec2 span = segment_span(s);
    float along = vec2_dot(vec2_sub(p, s.a), span), length_sq = vec2_length_sq(span);
    if (along <= 0) return s.a;
    if (along >= length_sq) return s.b;
    return vec2_add_scaled(s.a, span, along / length_sq);
}

static inline float segment_distance_sq(Segment s, Vec2 p) {
    return vec2_length_sq(vec2_sub(segment_nearest(s, p), p));
}

// Positive for a point on the left. Doubles keep the sign right for a long, thin triangle.
static inline double segment_side(Segment s, Vec2 p) {
    return ((double)s.b.x - s.a.x) * ((double)p.y - s.a.y) -
           ((double)s.b.y - s.a.y) * ((double)p.x - s.a.x);
}

// Touching counts; lying on one line does not.
static inline bool segments_cross(Segment s, Segment t) {
    double a = segment_side(s, t.a), b = segment_side(s, t.b);
    return a * b <= 0 && a != b && segment_side(t, s.a) * segment_side(t, s.b) <= 0;
}

static inline Box box_empty(void) { return (Box){{FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX}}; }

static inline Box box_with(Box box, Vec2 p) {
    return (Box){{minf(box.low.x, p.x), minf(box.low.y, p.y)},
                 {maxf(box.high.x, p.x), maxf(box.high.y, p.y)}};
}

static inline Box box_grown(Box box, float by) {
    return (Box){vec2_sub(box.low, vec2(by, by)), vec2_add(box.high, vec2(by, by))};
}

static inline Box box_around(Vec2 p, float reach) { return box_grown((Box){p, p}, reach); }
static inline Box segment_box(Segment s) { return box_with((Box){s.a, s.a}, s.b); }
static inline Vec2 box_size(Box box) { return vec2_sub(box.high, box.low); }
static inline Vec2 box_middle(Box box) { return segment_middle((Segment){box.low, box.high}); }

// `other` must not be empty.
static inline Box box_union(Box box, Box other) {
    return box_with(box_with(box, other.low), other.high);
}

static inline Box box_of_points(const Vec2 *points, uint32_t count) {
    Box box = box_empty();
    for (uint32_t i = 0; i < count; i++) box = box_with(box, points[i]);
    return box;
}

// The largest size of any coordinate in it.
static inline float box_extent(Box box) {
    return maxf(maxf(-box.low.x, box.high.x), maxf(-box.low.y, box.high.y));
}

static inline bool boxes_meet(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline bool box_contains(Box box, Vec2 p) { return boxes_meet(box, (Box){p, p}); }

static inline float box_distance(Box box, Vec2 p) {
    Vec2 inside = {clampf(p.x, box.low.x, box.high.x), clampf(p.y, box.low.y, box.high.y)};
    return vec2_distance(inside, p);
}

// True if the two come nearer to each other than `distance`, or cross.
static inline bool segments_within(Segment s, Segment t, float distance) {
    if (!boxes_meet(box_grown(segment_box(s), distance), segment_box(t))) return false;
    float limit = distance * distance;
    return segments_cross(s, t) || segment_distance_sq(s, t.a) < limit ||
           segment_distance_sq(s, t.b) < limit || segment_distance_sq(t, s.a) < limit ||
           segment_distance_sq(t, s.b) < limit;
}

// The least and the greatest x, as x and y, of the part of a segment between two heights. The
// segment must reach between them.
static inline Vec2 segment_x_range(Segment s, float low_y, float high_y) {
    Vec2 span = segment_span(s);
    float first = s.a.x, last = s.b.x;
    if (span.y != 0) {
        first = s.a.x + span.x * clampf((low_y - s.a.y) / span.y, 0, 1);
        last = s.a.x + span.x * clampf((high_y - s.a.y) / span.y, 0, 1);
    }
    return vec2(minf(first, last), maxf(first, last));
}
