// The non-linearities of C-TTC over lanes, each within about 2e-5 of the true function.
#pragma once

#include "base/lanes_maths.h"
#include "steer/ttc/cttc.h"

LANES_INLINE Lanes lanes_within(Lanes x, float limit) {
    return lanes_clamp(x, lanes_of(-limit), lanes_of(limit));
}

// A series for an eighth of x, and the double-angle formula three times.
LANES_INLINE Lanes lanes_tanh(Lanes x) {
    x = lanes_within(x, 8) * 0.125f;
    Lanes square = x * x;
    Lanes t = x * (15 + square) / (15 + 6 * square);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) t = 2 * t / (1 + t * t);
    return t;
}

// For x within a million of zero.
LANES_INLINE Lanes lanes_sin(Lanes x) {
    Lanes halves = x * (1 / PI_F);
    IntLanes whole =
        lanes_truncate(halves + lanes_select(lanes_below(x, 0), lanes_of(-0.5f), lanes_of(0.5f)));
    x = (halves - ints_to_lanes(whole)) * PI_F;
    Lanes series = lanes_of(1);
#pragma GCC unroll 5
    for (int n = 10; n > 0; n -= 2) series = 1 - x * x * series * (1 / (float)(n * (n + 1)));
    return lanes_select(ints_are(whole & 1, 1), -x, x) * series;
}

LANES_INLINE Lanes lanes_squash(Squash squash, Lanes x) {
    x = lanes_within(x, 1e6f);
    switch (squash) {
        case SQUASH_SOFTSIGN: return x / (1 + lanes_abs(x));
        case SQUASH_ATAN: return wide_angle((Wide2){lanes_of(1), x * (PI_F / 2)}) * (2 / PI_F);
        case SQUASH_ISRU: return x / lanes_sqrt(1 + x * x);
        case SQUASH_TANH: return lanes_tanh(x);
        case SQUASH_HALF_TANH: return lanes_tanh(x * 0.5f);
        case SQUASH_WIDE_CLAMP: return lanes_within(x, 6);
        case SQUASH_BUMP: return 4 * x / (4 + x * x);
        case SQUASH_RELU: return lanes_clamp(x, lanes_of(0), lanes_of(CTTC_MAX_SIGNAL));
        case SQUASH_LEAKY_RELU: return lanes_within(lanes_max(x * 0.1f, x), CTTC_MAX_SIGNAL);
        case SQUASH_SIN: return lanes_sin(x);
        default: return lanes_within(x, 1);
    }
}
