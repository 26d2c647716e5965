// Maths that gives the same bits everywhere. It rests on +, -, *, / and the square root, which IEEE
// 754 defines exactly, and never on libm's transcendentals, which differ between versions.
#pragma once

#include <math.h>
#include <stdbool.h>

#define PI_F 3.14159265358979323846f

#undef MIN
#undef MAX
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)

static inline float minf(float a, float b) { return a < b ? a : b; }
static inline float maxf(float a, float b) { return a > b ? a : b; }
static inline float clampf(float value, float low, float high) {
    return minf(maxf(value, low), high);
}
// False for what is no number, too.
static inline bool float_is_within(float value, float low, float high) {
    return value >= low && value <= high;
}

typedef struct {
    float x, y;
} Vec2;

static inline Vec2 vec2(float x, float y) { return (Vec2){x, y}; }
static inline Vec2 vec2_add(Vec2 a, Vec2 b) { return vec2(a.x + b.x, a.y + b.y); }
static inline Vec2 vec2_sub(Vec2 a, Vec2 b) { return vec2(a.x - b.x, a.y - b.y); }
static inline Vec2 vec2_scale(Vec2 v, float k) { return vec2(v.x * k, v.y * k); }
static inline Vec2 vec2_add_scaled(Vec2 a, Vec2 b, float k) {
    return vec2_add(a, vec2_scale(b, k));
}
static inline Vec2 vec2_between(Vec2 a, Vec2 b, float share) {
    return vec2_add_scaled(a, vec2_sub(b, a), share);
}
static inline Vec2 vec2_left(Vec2 v) { return vec2(-v.y, v.x); }  // a quarter turn anticlockwise
static inline float vec2_dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
static inline float vec2_cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
static inline float vec2_length_sq(Vec2 v) { return vec2_dot(v, v); }
static inline float vec2_length(Vec2 v) { return sqrtf(vec2_length_sq(v)); }
static inline float vec2_distance(Vec2 a, Vec2 b) { return vec2_length(vec2_sub(a, b)); }

// The zero vector stays zero.
static inline Vec2 vec2_unit(Vec2 v) {
    float length = vec2_length(v);
    return length > 1e-12f ? vec2_scale(v, 1 / length) : vec2(0, 0);
}

static inline Vec2 vec2_limit(Vec2 v, float longest) {
    float length = vec2_length(v);
    return length > longest ? vec2_scale(v, longest / length) : v;
}

// Turns `v` anticlockwise by the angle of the unit vector `turn`.
static inline Vec2 vec2_rotate(Vec2 v, Vec2 turn) {
    return vec2(v.x * turn.x - v.y * turn.y, v.x * turn.y + v.y * turn.x);
}

// How far `v` leads along the unit vector `ahead`, as x, and to the left of it, as y.
static inline Vec2 vec2_in_frame(Vec2 v, Vec2 ahead) {
    return vec2(vec2_dot(ahead, v), vec2_cross(ahead, v));
}

Vec2 vec2_from_angle(float angle_rad);
float vec2_angle(Vec2 v);  // from -pi to pi, anticlockwise from +x; 0 for the zero vector
static inline float vec2_angle_to(Vec2 from, Vec2 to) {
    return vec2_angle(vec2_in_frame(to, from));
}

float angle_wrap(float angle_rad);  // the same direction, from -pi to pi

double logarithm(double x);  // the natural one, for x > 0
double exponential(double x);
