// What the networks' units do with their sums, in training and in a world alike.
#pragma once

#include "base/lanes.h"
#include "behavior/gan/model.h"

LANES_INLINE Lanes lanes_leaky(Lanes a) { return lanes_max(a, a * GAN_LEAK); }

// Lambert's continued fraction, cut off after nine terms. It is within 1e-5.
LANES_INLINE Lanes gan_tanh(Lanes a) {
    Lanes x = lanes_clamp(a, lanes_of(-6.25f), lanes_of(6.25f)), s = x * x;
    return x * (34459425.0f + s * (4729725.0f + s * (135135.0f + s * (990.0f + s)))) /
           (34459425.0f + s * (16216200.0f + s * (945945.0f + s * (13860.0f + s * 45.0f))));
}

LANES_INLINE Lanes lanes_sigmoid(Lanes a) { return 0.5f + 0.5f * gan_tanh(0.5f * a); }
