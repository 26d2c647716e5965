// Plane geometry over lanes.
#pragma once

#include "base/lanes.h"
#include "base/maths.h"

typedef struct {
    Lanes x, y;
} Wide2;

LANES_INLINE Wide2 wide_of(float x, float y) { return (Wide2){lanes_of(x), lanes_of(y)}; }
LANES_INLINE Wide2 wide_load(const float *x, const float *y) {
    return (Wide2){lanes_load(x), lanes_load(y)};
}
LANES_INLINE Wide2 wide_add(Wide2 a, Wide2 b) { return (Wide2){a.x + b.x, a.y + b.y}; }
LANES_INLINE Wide2 wide_sub(Wide2 a, Wide2 b) { return (Wide2){a.x - b.x, a.y - b.y}; }
LANES_INLINE Wide2 wide_scale(Wide2 v, Lanes k) { return (Wide2){v.x * k, v.y * k}; }
LANES_INLINE Wide2 wide_add_scaled(Wide2 a, Wide2 b, Lanes k) {
    return wide_add(a, wide_scale(b, k));
}
LANES_INLINE Wide2 wide_negate(Wide2 v) { return (Wide2){-v.x, -v.y}; }
LANES_INLINE Wide2 wide_left(Wide2 v) { return (Wide2){-v.y, v.x}; }
LANES_INLINE Lanes wide_dot(Wide2 a, Wide2 b) { return a.x * b.x + a.y * b.y; }
LANES_INLINE Lanes wide_cross(Wide2 a, Wide2 b) { return a.x * b.y - a.y * b.x; }
LANES_INLINE Lanes wide_length_sq(Wide2 v) { return wide_dot(v, v); }
LANES_INLINE Lanes wide_length(Wide2 v) { return lanes_sqrt(wide_length_sq(v)); }
LANES_INLINE Wide2 wide_select(Mask mask, Wide2 yes, Wide2 no) {
    return (Wide2){lanes_select(mask, yes.x, no.x), lanes_select(mask, yes.y, no.y)};
}

// 1 / a, and finite for an `a` of zero.
LANES_INLINE Lanes lanes_inverse(Lanes a) { return 1.0f / lanes_max(a, lanes_of(1e-18f)); }

// The zero vector stays zero.
LANES_INLINE Wide2 wide_unit(Wide2 v) { return wide_scale(v, lanes_inverse(wide_length(v))); }

LANES_INLINE Wide2 wide_limit(Wide2 v, Lanes longest) {
    return wide_scale(v, lanes_min(longest * lanes_inverse(wide_length(v)), lanes_of(1)));
}

// From -pi to pi, within 2e-5 rad. The polynomial is Abramowitz and Stegun's 4.4.47.
LANES_INLINE Lanes wide_angle(Wide2 v) {
    Lanes x = lanes_abs(v.x), y = lanes_abs(v.y);
    Lanes ratio = lanes_min(x, y) * lanes_inverse(lanes_max(x, y));
    Lanes square = ratio * ratio;
    Lanes series = 0.1801410f + square * (-0.0851330f + square * 0.0208351f);
    Lanes angle = ratio * (0.9998660f + square * (-0.3302995f + square * series));
    angle = lanes_select(lanes_gt(y, x), PI_F / 2 - angle, angle);
    angle = lanes_select(lanes_below(v.x, 0), PI_F - angle, angle);
    return lanes_select(lanes_below(v.y, 0), -angle, angle);
}

// For an angle that is less than a turn out of range.
LANES_INLINE Lanes lanes_wrap_angle(Lanes angle) {
    angle = lanes_select(lanes_above(angle, PI_F), angle - 2 * PI_F, angle);
    return lanes_select(lanes_below(angle, -PI_F), angle + 2 * PI_F, angle);
}

// e^x within 1e-4 of itself, for x from -16 to 16: a Taylor series of a 32nd of x, squared 5 times.
LANES_INLINE Lanes lanes_exp(Lanes x) {
    x = lanes_clamp(x, lanes_of(-16), lanes_of(16)) * (1.0f / 32);
    Lanes power = lanes_of(1);
#pragma GCC unroll 7
    for (int term = 7; term > 0; term--) power = 1 + x * power * (1 / (float)term);
#pragma GCC unroll 5
    for (int i = 0; i < 5; i++) power = power * power;
    return power;
}
