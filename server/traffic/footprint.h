// A rectangle with a heading: the ground that a vehicle or a crossing covers.
#pragma once

#include "space/region.h"

typedef struct {
    Vec2 middle_m, ahead;
    float half_length_m, half_width_m;
} Footprint;

static inline Footprint footprint_along(Segment middle, float width_m) {
    Vec2 span_m = segment_span(middle);
    return (Footprint){segment_middle(middle), vec2_unit(span_m), vec2_length(span_m) / 2,
                       width_m / 2};
}

// A direction in its own frame, where +x is ahead.
static inline Vec2 footprint_turn_in(const Footprint *it, Vec2 v) {
    return vec2_in_frame(v, it->ahead);
}

static inline Vec2 footprint_local(const Footprint *it, Vec2 at_m) {
    return footprint_turn_in(it, vec2_sub(at_m, it->middle_m));
}

static inline Vec2 footprint_point(const Footprint *it, Vec2 local_m) {
    return vec2_add(it->middle_m, vec2_rotate(local_m, it->ahead));
}

static inline Footprint footprint_grown(Footprint it, float by_m) {
    return (Footprint){it.middle_m, it.ahead, it.half_length_m + by_m, it.half_width_m + by_m};
}

Box footprint_box(const Footprint *it);

// From its outline to a point, and below zero inside. `outwards` may be NULL.
float footprint_distance_m(const Footprint *it, Vec2 at_m, Vec2 *outwards);

// How far a ray goes before it enters: 0 from inside, and INFINITY if it misses.
float footprint_ray_m(const Footprint *it, Vec2 from_m, Vec2 direction);

bool footprints_overlap(const Footprint *a, const Footprint *b);

// By its corners and the middles of its sides.
bool footprint_is_within(const Footprint *it, const Region *region);
