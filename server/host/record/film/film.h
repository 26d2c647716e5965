// The codec of stored frames. The wire's has to serve clients that come and go, in any language.
// This one has a single reader, and so can use that a step follows from the velocity, and leave the
// bits to zstd's Huffman coder. It gives back exactly what quantize_all() would.
//
// A frame adds bytes to four strips, each of which has statistics of its own. Varints are those of
// codec/numbers.h, and zigzags are 0, -1, 1, -2 as 0, 1, 2, 3. Arithmetic wraps at 32 bits.
//
// NOTES
//   varint    0 for a delta. A key frame starts from no agents, and has its columns here, bit i for
//             column i, and then the two varints of its Stride
//   varint    how many agents there are. Until all of them and of the last frame's are told:
//     varints   how many of the next rows stay, how many then leave, and how many enter
//     varints   for each that enters: its id less that of the row before (or 0). Its values are 0
//   for each column after the five of motion, runs of rows that change by the same:
//     varint    the length of the run, or 0 after the last
//     varints   the rows between it and the run before (or the start), and the zigzag of the change
// VELOCITIES  a byte for each row, with the zigzags of motion.h's errors: vx in bits 0-3, vy in 4-7
// PLACES      likewise: x in bits 0-1, y in 2-3, and the facing in 4-7
// EXCESS      for each of those five in turn, and each row where its bits are all ones: a varint of
//             how much more the zigzag is
#pragma once

#include "base/archive.h"
#include "base/simd.h"
#include "codec/numbers.h"
#include "host/view/quantize.h"

typedef enum { STRIP_NOTES, STRIP_VELOCITIES, STRIP_PLACES, STRIP_EXCESS, STRIP_COUNT } Strip;

// How far a step goes for each unit of the velocity at its end and at its start, in 4096ths of a
// position's unit. A wrong one only costs bytes.
typedef struct {
    uint32_t after, before;
} Stride;

// Rows that stay, and are next to each other both before and after a frame.
typedef struct {
    uint32_t from, to, length;
} Stayers;

// What an encoder and a decoder each know of the frames so far. All zeros is a new one.
typedef struct {
    bool is_keyed;
    Stride stride;
    BlockRows rows;            // an encoder has floats in them, where they are not of motion
    uint32_t blank_columns;    // that an encoder knows to be all zeros, and does not keep
    ARRAY(uint32_t) memories;  // beside the rows; see motion.h

    // These only serve within a frame.
    ARRAY(Stayers) stayers;
    ARRAY(uint32_t) scratch;
} Film;

void film_free(Film *film);

// The next frame that is encoded will be a key frame.
void film_restart(Film *film, Stride stride);

// Appends a frame to the strips. Its columns are those of the last, unless it is a key frame, and
// include the five of motion. False without memory, after which it needs a restart.
bool film_encode(Film *film, const Snapshot *snapshot, Quantization how, SimdLevel simd,
                 Bytes strips[STRIP_COUNT]);

// Reads a frame into `film->rows`. False if it is malformed, if it is a delta with no key frame
// before it, or without memory; the film then needs a key frame.
bool film_decode(Film *film, ByteReader strips[STRIP_COUNT]);
