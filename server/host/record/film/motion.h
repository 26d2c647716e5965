// What the encoder and the decoder of a film share: how an agent's motion is foreseen, written once
// over lanes, and how its rows are laid out afresh.
//
// A velocity and a facing are expected to change by half as much as they last did. A place moves
// on by the new velocity, from an estimate that is sixteen times finer than the place itself.
#pragma once

#include "base/lanes.h"
#include "host/record/film/film.h"

enum { MOTION_COLUMNS = COLUMN_VY + 1, COLUMNS_MOTION = (1 << MOTION_COLUMNS) - 1 };

// Where each error is in the two bytes of a row, in the order of the excesses.
typedef struct {
    Column column;
    Strip strip;
    uint32_t shift, most;
} Field;

static const Field motion_fields[MOTION_COLUMNS] = {
    {COLUMN_VX, STRIP_VELOCITIES, 0, 15}, {COLUMN_VY, STRIP_VELOCITIES, 4, 15},
    {COLUMN_X, STRIP_PLACES, 0, 3},       {COLUMN_Y, STRIP_PLACES, 2, 3},
    {COLUMN_FACING, STRIP_PLACES, 4, 15},
};

// An agent's memory has a signed byte for each of three trends, and four bits for each of the two
// finer estimates. It is zero for a newcomer, and still so after its first frame.
enum { VX_TREND = 0, VY_TREND = 8, FACING_TREND = 16, X_FINE = 24, Y_FINE = 28 };

typedef uint32_t Words __attribute__((vector_size(LANE_COUNT * sizeof(uint32_t))));
typedef int32_t Signed __attribute__((vector_size(LANE_COUNT * sizeof(uint32_t))));

LANES_INLINE Words words_load(const void *column, uint32_t row) {
    Words value;
    memcpy(&value, (const uint32_t *)column + row, sizeof value);
    return value;
}

LANES_INLINE void words_store(void *column, uint32_t row, Words value) {
    memcpy((uint32_t *)column + row, &value, sizeof value);
}

LANES_INLINE Words shifted_down(Words value, int bits) { return (Words)((Signed)value >> bits); }
LANES_INLINE Words signed_byte(Words value, int at) { return shifted_down(value << (24 - at), 24); }

// Half of it, towards zero.
LANES_INLINE Words trend_of(Words change, int at) {
    return ((change + (change >> 31)) >> 1 & 255) << at;
}

// The foreseen step, in 4096ths, from the lower edge of the place that the agent had.
LANES_INLINE Words step_foreseen(Words memory, int at, Words before, Words after, Stride stride) {
    return (((memory >> at & 15) ^ 8) << 8) + 128 + before * stride.before + after * stride.after;
}

// After an error, the agent is likeliest at the edge that is nearest to where it was foreseen.
LANES_INLINE Words fine_of(Words step, Words error, int at) {
    Words fine = (step >> 8 & (Words)(error == 0)) | shifted_down(error, 31);
    return ((fine & 15) ^ 8) << at;
}

typedef struct {
    Words of[MOTION_COLUMNS];
} Motion;

// Takes agents from one frame to the next. The encoder has `is` and gets the errors, and the
// decoder has the errors and gets `is`.
LANES_INLINE void motion_advance(const Motion *was, Motion *is, Motion *errors, Words *memory,
                                 Stride stride, bool decodes) {
    static const struct {
        Column column;
        int at;
    } trends[] = {{COLUMN_VX, VX_TREND}, {COLUMN_VY, VY_TREND}, {COLUMN_FACING, FACING_TREND}};
    Words next = {0};
#pragma GCC unroll 3
    for (size_t i = 0; i < COUNT_OF(trends); i++) {
        Column column = trends[i].column;
        bool is_facing = column == COLUMN_FACING;
        Words foreseen = was->of[column] + signed_byte(*memory, trends[i].at);
        if (decodes) is->of[column] = (foreseen + errors->of[column]) & (is_facing ? 255 : ~0U);
        Words error = is->of[column] - foreseen, change = is->of[column] - was->of[column];
        errors->of[column] = is_facing ? signed_byte(error, 0) : error;
        next |= trend_of(is_facing ? signed_byte(change, 0) : change, trends[i].at);
    }
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; axis++) {
        int place = COLUMN_X + axis, velocity = COLUMN_VX + axis, at = axis ? Y_FINE : X_FINE;
        Words step = step_foreseen(*memory, at, was->of[velocity], is->of[velocity], stride);
        Words foreseen = was->of[place] + shifted_down(step, 12);
        if (decodes) is->of[place] = foreseen + errors->of[place];
        errors->of[place] = is->of[place] - foreseen;
        next |= fine_of(step, errors->of[place], at);
    }
    *memory = next;
}

// motion.kernel.c: moves the film on, fills the two strips that have a byte for each row, and lists
// the excesses.
typedef struct {
    Film *film;
    QuantizeSource sources[MOTION_COLUMNS];  // laid out as the film's rows
    uint8_t *strips[STRIP_COUNT];
    uint32_t *excess_ends[MOTION_COLUMNS];  // by field; each is moved on
} MotionJob;

KERNEL_DECLARE(motion_encode);

// film.c. Room for lanes that run past the last row; false without memory.
bool film_reserve(Film *film, uint32_t count);

// Moves the stayers to their new rows, and zeroes the others, all but for the ids.
void film_rearrange(Film *film, uint32_t count);
void film_forget_newcomers(Film *film);  // once their first frame is done
