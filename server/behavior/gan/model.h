// A generator of trajectories across one region: Amirian, van Toll, Hayet and Pettré, "Data-driven
// crowd simulation with generative adversarial networks", 2019. One network draws an entry, and
// another adds a point at a time. The paper's form and the improved one differ only in numbers.
#pragma once

#include "base/error.h"
#include "base/weights.h"
#include "behavior/gan/path.h"
#include "space/geometry.h"

enum {
    GAN_LAYOUT = 1,
    GAN_NOISE = 4,       // numbers from 0 to 1, drawn for each entry and each point
    GAN_ENTRY_SIZE = 4,  // the first point, and the step to the second
    GAN_WINDOW = 4,      // the last points, from which the next is drawn
    GAN_FEATURES = 4,    // of each of those: its place, and its step
    GAN_MEMORY = 62,     // the LSTM's width
    GAN_WIDEST = 4 * GAN_MEMORY,
    GAN_MOST_WEIGHTS = 28672,  // of one network, and a multiple of the widest lanes
    GAN_MOST_GATES = 8,
    GAN_MOST_EDGES = 512,
    GAN_MOST_IN_GROUP = 8,
    GAN_HEAT_SIDE = 32,
};

#define GAN_LEAK 0.1f  // the slope of a hidden unit below zero

// A dense layer among a network's weights: a row of inputs for each output, and then the biases.
typedef struct {
    uint32_t first, inputs, outputs;
} Layer;

static inline uint32_t layer_biases(Layer it) { return it.first + it.inputs * it.outputs; }
static inline uint32_t layer_end(Layer it) { return layer_biases(it) + it.outputs; }
static inline Layer layer_after(Layer before, uint32_t inputs, uint32_t outputs) {
    return (Layer){layer_end(before), inputs, outputs};
}

typedef enum { ENTRY_WIDE, ENTRY_MIDDLE, ENTRY_NARROW, ENTRY_OUT, ENTRY_LAYER_COUNT } EntryLayer;

// The LSTM's rows are those of its input, forget, candidate and output gates, as in PyTorch.
typedef enum {
    STEP_EMBED,
    STEP_WIDEN,
    STEP_LSTM_INPUT,
    STEP_LSTM_MEMORY,
    STEP_MIDDLE,
    STEP_NARROW,
    STEP_OUT,
    STEP_LAYER_COUNT,
} StepLayer;

// A way into the region. Its entries are `middle` + `spread` * what the entry network gives, which
// is told the gate, so it need not bridge the gaps between gates.
typedef struct {
    float share;
    float middle_m[GAN_ENTRY_SIZE], spread_m[GAN_ENTRY_SIZE];
} GanGate;

// How the step network's numbers stand for metres.
typedef struct {
    Vec2 middle_m, place_unit_m;
    Vec2 step_unit_m, change_unit_m;  // of the steps that it is shown, and of what it gives
    float carry;                      // the share of the last step to which that is added
    float tail;                       // of its noise, from 0 to below 1
} GanScales;

// Uniform noise gives steps that are too much of a size, for real people now and then lurch. With a
// `tail` near 1 this has about Student's distribution with two degrees of freedom.
static inline float gan_shape_noise(float tail, float unit) {
    float centred = 2 * unit - 1;
    return tail > 0 ? centred / sqrtf(1 - tail * centred * centred) : unit;
}

// How people came in the recording.
typedef struct {
    float rate_per_s;
    float brisk_mps;                        // few steps were faster
    float group_shares[GAN_MOST_IN_GROUP];  // of the arrivals: alone, in twos, and so on
    float abreast_m;                        // between neighbours in a group
    float stagger_m;                        // the sd of a member's lead on the group's middle
} GanHabits;

// Where people spent their time.
typedef struct {
    Vec2 low_m;
    float cell_m;
    uint32_t columns, rows;
    float shares[GAN_HEAT_SIDE * GAN_HEAT_SIDE];  // row by row from the bottom
} GanHeat;

// Places are metres from the origin, which is in the recording's own coordinates.
typedef struct {
    uint32_t layout;
    uint32_t most_points;      // a trajectory that has not ended by then is discarded
    uint32_t most_steps_back;  // by which an entry that is inside the region is moved out of it
    float interval_s;          // between points
    double origin_x_m, origin_y_m;
    GanScales scales;
    GanHabits habits;
    GanHeat heat;  // of the recording, to compare with
    uint32_t gate_count, edge_count;
    uint32_t recalls_entry;  // 1 if the step network is shown where a trajectory began
    GanGate gates[GAN_MOST_GATES];
    Segment edges[GAN_MOST_EDGES];  // of the region
    float entry_weights[GAN_MOST_WEIGHTS], step_weights[GAN_MOST_WEIGHTS];
} GanModel;

// To the microsecond, so that 0.4 s is that also in double precision.
static inline double gan_interval_s(const GanModel *model) {
    return round(model->interval_s * 1e6) / 1e6;
}

// The entry network's inputs that name the gate. They come before its noise.
static inline uint32_t gan_gate_inputs(const GanModel *model) {
    return model->gate_count > 1 ? model->gate_count : 0;
}

void gan_entry_layers(uint32_t inputs, uint32_t outputs, Layer out[ENTRY_LAYER_COUNT]);
void gan_step_layers(Layer out[STEP_LAYER_COUNT]);

// What the step network is shown of a trajectory that has `count` points so far, two at least. The
// last comes last. Where there are too few, the first stands in, and the LSTM is to skip it.
// Every place is shown as if moved by `shift_m`.
void gan_window(const GanModel *model, Vec2 shift_m, const Vec2 *points_m, uint32_t count,
                float out[GAN_WINDOW][GAN_FEATURES]);

// The next point, if the step network gives zeros.
static inline Vec2 gan_expected(const GanScales *scales, const Vec2 *points_m, uint32_t count) {
    Vec2 last_m = points_m[count - 1];
    return vec2_add_scaled(last_m, vec2_sub(last_m, points_m[count - 2]), scales->carry);
}

bool gan_region_has(const GanModel *model, Vec2 at_m);

Status gan_check(const Weights *weights, Error *err);
