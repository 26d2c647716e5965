#include "behavior/gan/model.h"

#include <stddef.h>

_Static_assert(offsetof(GanModel, step_weights) + GAN_MOST_WEIGHTS * sizeof(float) ==
                   sizeof(GanModel),
               "padding would put stray bytes into a model's hash");

static const float LARGEST = 1e6f, SMALLEST_UNIT_M = 1e-6f;

static const float MOST_UNITS = 4;      // a sharp turn would otherwise swamp the network
static const float HASTE_UNIT = 0.15f;  // as a share of the usual step

void gan_entry_layers(uint32_t inputs, uint32_t outputs, Layer out[ENTRY_LAYER_COUNT]) {
    out[ENTRY_WIDE] = (Layer){0, inputs, 128};
    out[ENTRY_MIDDLE] = layer_after(out[ENTRY_WIDE], 128, 64);
    out[ENTRY_NARROW] = layer_after(out[ENTRY_MIDDLE], 64, 32);
    out[ENTRY_OUT] = layer_after(out[ENTRY_NARROW], 32, outputs);
}

void gan_step_layers(Layer out[STEP_LAYER_COUNT]) {
    out[STEP_EMBED] = (Layer){0, GAN_FEATURES, 8};
    out[STEP_WIDEN] = layer_after(out[STEP_EMBED], 8, 16);
    out[STEP_LSTM_INPUT] = layer_after(out[STEP_WIDEN], 16, 4 * GAN_MEMORY);
    out[STEP_LSTM_MEMORY] = layer_after(out[STEP_LSTM_INPUT], GAN_MEMORY, 4 * GAN_MEMORY);
    out[STEP_MIDDLE] = layer_after(out[STEP_LSTM_MEMORY], GAN_MEMORY + GAN_NOISE, 64);
    out[STEP_NARROW] = layer_after(out[STEP_MIDDLE], 64, 32);
    out[STEP_OUT] = layer_after(out[STEP_NARROW], 32, 2);
}

static void put(Vec2 value_m, Vec2 unit_m, float *out) {
    out[0] = value_m.x / unit_m.x;
    out[1] = value_m.y / unit_m.y;
}

static void put_softly(Vec2 value_m, float unit_m, float *out) {
    float share = vec2_length(value_m) / (MOST_UNITS * unit_m);
    put(value_m, vec2_scale(vec2(unit_m, unit_m), sqrtf(1 + share * share)), out);
}

// Four points tell little of where somebody is bound, so with only those a heading wanders off. In
// place of the oldest this has the entry, and the mean step since. Every step but the last is shown
// by how it differs from that one, which would otherwise be lost in their size.
static void recall_entry(const GanScales *scales, const Vec2 *points_m, uint32_t count,
                         float out[GAN_WINDOW][GAN_FEATURES]) {
    Vec2 last_m = vec2_sub(points_m[count - 1], points_m[count - 2]);
    put(vec2_sub(points_m[0], scales->middle_m), scales->place_unit_m, out[0]);
    for (uint32_t slot = 0; slot < GAN_WINDOW - 1; slot++) {
        uint32_t to = slot == 0 ? count - 1 : MAX(count + slot, GAN_WINDOW + 1) - GAN_WINDOW;
        uint32_t from = slot == 0 ? 0 : to - 1;
        Vec2 step_m = vec2_scale(vec2_sub(points_m[to], points_m[from]), 1 / (float)(to - from));
        put_softly(vec2_sub(step_m, last_m), scales->change_unit_m.x, out[slot] + 2);
    }
    // The last place but one says nothing new. Its room goes to the haste, by which the fast slow
    // down again and the slow pick up, whichever way they go.
    float usual_m = sqrtf(2) * scales->step_unit_m.x;
    put_softly(vec2_scale(last_m, vec2_length(last_m) / usual_m - 1), HASTE_UNIT * usual_m,
               out[GAN_WINDOW - 2]);
}

void gan_window(const GanModel *model, Vec2 shift_m, const Vec2 *points_m, uint32_t count,
                float out[GAN_WINDOW][GAN_FEATURES]) {
    GanScales scales = model->scales;
    scales.middle_m = vec2_sub(scales.middle_m, shift_m);
    for (uint32_t slot = 0; slot < GAN_WINDOW; slot++) {
        uint32_t point = MAX(count + slot, GAN_WINDOW) - GAN_WINDOW, from = MIN(point, count - 2);
        put(vec2_sub(points_m[point], scales.middle_m), scales.place_unit_m, out[slot]);
        put(vec2_sub(points_m[from + 1], points_m[from]), scales.step_unit_m, out[slot] + 2);
    }
    if (model->recalls_entry) recall_entry(&scales, points_m, count, out);
}

bool gan_region_has(const GanModel *model, Vec2 at_m) {
    bool is_inside = false;
    for (const Segment *it = model->edges; it < model->edges + model->edge_count; it++)
        if ((it->a.y > at_m.y) != (it->b.y > at_m.y))
            is_inside ^= (segment_side(*it, at_m) > 0) == (it->b.y > it->a.y);
    return is_inside;
}

static bool are_within(const void *floats, size_t size, float least, float most) {
    const float *values = floats;
    for (size_t i = 0; i < size / sizeof(float); i++)
        if (!float_is_within(values[i], least, most)) return false;
    return true;
}

#define IS_WITHIN(field, least, most) are_within(&(field), sizeof(field), least, most)

static bool has_sound_numbers(const GanModel *it) {
    const GanScales *scales = &it->scales;
    for (uint32_t i = 0; i < it->gate_count; i++)
        if (!IS_WITHIN(it->gates[i].share, 0, 1)) return false;
    return IS_WITHIN(it->interval_s, 0.01f, 100) && fabs(it->origin_x_m) < 1e9 &&
           fabs(it->origin_y_m) < 1e9 && IS_WITHIN(*scales, -LARGEST, LARGEST) &&
           IS_WITHIN(scales->tail, 0, 0.9999f) &&
           IS_WITHIN(scales->place_unit_m, SMALLEST_UNIT_M, LARGEST) &&
           IS_WITHIN(scales->step_unit_m, SMALLEST_UNIT_M, LARGEST) &&
           IS_WITHIN(scales->change_unit_m, SMALLEST_UNIT_M, LARGEST) &&
           IS_WITHIN(it->habits, 0, LARGEST) && it->habits.rate_per_s > 1 / LARGEST &&
           IS_WITHIN(it->heat.low_m, -LARGEST, LARGEST) &&
           IS_WITHIN(it->heat.cell_m, SMALLEST_UNIT_M, LARGEST) &&
           IS_WITHIN(it->heat.shares, 0, 1) && IS_WITHIN(it->gates, -LARGEST, LARGEST) &&
           IS_WITHIN(it->edges, -LARGEST, LARGEST) &&
           IS_WITHIN(it->entry_weights, -LARGEST, LARGEST) &&
           IS_WITHIN(it->step_weights, -LARGEST, LARGEST);
}

Status gan_check(const Weights *weights, Error *err) {
    if (weights->size != sizeof(GanModel))
        return error_set(err, STATUS_INVALID, "the weights have %u bytes; a gan model has %zu",
                         weights->size, sizeof(GanModel));
    const GanModel *it = weights->data;
    if (it->layout != GAN_LAYOUT || it->most_points < 3 || it->most_points > GAN_MOST_POINTS ||
        it->gate_count < 1 || it->gate_count > GAN_MOST_GATES || it->edge_count < 3 ||
        it->edge_count > GAN_MOST_EDGES || it->heat.columns > GAN_HEAT_SIDE ||
        it->heat.rows > GAN_HEAT_SIDE || it->most_steps_back > GAN_MOST_POINTS)
        return error_set(err, STATUS_INVALID, "the model is of a variant that gan does not have");
    if (has_sound_numbers(it)) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "the model has a number that is out of its range");
}
