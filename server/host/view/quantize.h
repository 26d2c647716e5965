// Turns a snapshot into the whole numbers that the frame codec takes.
#pragma once

#include <string.h>

#include "codec/block.h"
#include "world/snapshot.h"

#define QUANTIZE_VELOCITY_STEP_MPS 0.01
#define QUANTIZE_RADIUS_STEP_M 0.001
enum { QUANTIZE_FACING_STEPS = 256 };

typedef struct {
    double position_step_m;
    uint32_t columns;  // bit i for Column i; those of signals count as far as the world has any
} Quantization;

#define QUANTIZE_SHIFT 0x1.8p52

// Rounds to the nearest whole number, and wraps at 32 bits. Adding 1.5 * 2^52 leaves that number in
// the low bits of the sum, which is exact for any input and, unlike lrint(), becomes SIMD.
static inline int32_t quantize_nearest(double value) {
    double shifted = value + QUANTIZE_SHIFT;
    uint64_t bits;
    memcpy(&bits, &shifted, sizeof bits);
    return (int32_t)(uint32_t)bits;
}

// A column of a snapshot: floats that are rounded after scaling or, with no scale, whole numbers.
typedef struct {
    const void *values;
    double scale;
} QuantizeSource;

QuantizeSource quantize_source(const Snapshot *snapshot, Quantization how, int column);

// Both replace the contents of `out`, and are false without memory.
bool quantize_all(const Snapshot *snapshot, Quantization how, BlockRows *out);

// `rows` are indices into the snapshot, in rising order.
bool quantize_rows(const Snapshot *snapshot, const uint32_t *rows, uint32_t count, Quantization how,
                   BlockRows *out);
