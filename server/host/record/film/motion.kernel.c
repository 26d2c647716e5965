#include "host/record/film/motion.h"

typedef uint8_t Octets __attribute__((vector_size(LANE_COUNT)));

typedef float Floats __attribute__((vector_size(LANE_COUNT * sizeof(float))));
typedef double Doubles __attribute__((vector_size(LANE_COUNT * sizeof(double))));
typedef uint64_t DoubleBits __attribute__((vector_size(LANE_COUNT * sizeof(uint64_t))));

// quantize_nearest() in each lane.
LANES_INLINE Words quantized(QuantizeSource source, uint32_t row) {
    Doubles value = __builtin_convertvector((Floats)words_load(source.values, row), Doubles);
    return __builtin_convertvector((DoubleBits)(value * source.scale + QUANTIZE_SHIFT), Words);
}

LANES_INLINE IntLanes as_ints(Words words) {
    IntLanes ints;
    memcpy(&ints, &words, sizeof ints);
    return ints;
}

void KERNEL(motion_encode)(void *context, uint32_t begin, uint32_t end) {
    MotionJob job = *(MotionJob *)context;  // a copy, which no store of bytes can alias
    const BlockRows rows = job.film->rows;
    uint32_t *memories = job.film->memories.items;
    Stride stride = job.film->stride;
    for (uint32_t row = begin; row < end; row += LANE_COUNT) {
        Motion was, is, errors;
#pragma GCC unroll 5
        for (int column = 0; column < MOTION_COLUMNS; column++) {
            was.of[column] = words_load(rows.values[column], row);
            is.of[column] = quantized(job.sources[column], row);
            if (column == COLUMN_FACING) is.of[column] &= QUANTIZE_FACING_STEPS - 1;
            words_store(rows.values[column], row, is.of[column]);
        }
        Words memory = words_load(memories, row), codes[STRIP_COUNT] = {0};
        motion_advance(&was, &is, &errors, &memory, stride, false);
        words_store(memories, row, memory);

        Mask present = mask_first(end - row);
#pragma GCC unroll 5
        for (int i = 0; i < MOTION_COLUMNS; i++) {
            Field field = motion_fields[i];
            Words error = errors.of[field.column], code = error << 1 ^ shifted_down(error, 31);
            Words exceeds = (Words)(code >= field.most);
            codes[field.strip] |= ((code | exceeds) & field.most) << field.shift;
            Mask listed = present & ints_are(as_ints(exceeds), -1);
            job.excess_ends[i] +=
                ints_compress(job.excess_ends[i], listed, as_ints(code - field.most));
        }
#pragma GCC unroll 2
        for (Strip strip = STRIP_VELOCITIES; strip <= STRIP_PLACES; strip++) {
            Octets octets = __builtin_convertvector(codes[strip], Octets);
            memcpy(job.strips[strip] + row, &octets, sizeof octets);
        }
    }
    *(MotionJob *)context = job;
}
