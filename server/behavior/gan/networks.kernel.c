#include "behavior/gan/networks.h"

#include "behavior/gan/activations.h"

// Sums that are taken side by side, so that each addition need not wait for the last.
enum { SUMS = 8 };

LANES_INLINE void add_rows(const float *rows, uint32_t row_count, const Lanes *in, uint32_t inputs,
                           Lanes *out) {
    Lanes sums[SUMS];
#pragma GCC unroll 8
    for (uint32_t k = 0; k < row_count; k++) sums[k] = out[k];
    for (uint32_t i = 0; i < inputs; i++) {
#pragma GCC unroll 8
        for (uint32_t k = 0; k < row_count; k++) sums[k] += in[i] * rows[k * inputs + i];
    }
#pragma GCC unroll 8
    for (uint32_t k = 0; k < row_count; k++) out[k] = sums[k];
}

static void add_products(const float *weights, Layer layer, const Lanes *in, Lanes *out) {
    const float *rows = weights + layer.first;
    size_t row = 0;
    for (; row + SUMS <= layer.outputs; row += SUMS)
        add_rows(rows + row * layer.inputs, SUMS, in, layer.inputs, out + row);
    for (; row < layer.outputs; row++)
        add_rows(rows + row * layer.inputs, 1, in, layer.inputs, out + row);
}

static void dense(const float *weights, Layer layer, const Lanes *in, Lanes *out) {
    for (uint32_t i = 0; i < layer.outputs; i++)
        out[i] = lanes_of(weights[layer_biases(layer) + i]);
    add_products(weights, layer, in, out);
}

static void hidden(const float *weights, Layer layer, const Lanes *in, Lanes *out) {
    dense(weights, layer, in, out);
    for (uint32_t i = 0; i < layer.outputs; i++) out[i] = lanes_leaky(out[i]);
}

static void load(float from[][GAN_BATCH], uint32_t count, uint32_t lane, Lanes *out) {
    for (uint32_t i = 0; i < count; i++) out[i] = lanes_load(from[i] + lane);
}

// The last three layers, which both networks have. `in` is overwritten.
static void conclude(const float *weights, const Layer layers[3], Lanes *in, GanBatch *batch,
                     uint32_t lane) {
    Lanes between[GAN_WIDEST];
    hidden(weights, layers[0], in, between);
    hidden(weights, layers[1], between, in);
    dense(weights, layers[2], in, between);
    for (uint32_t i = 0; i < layers[2].outputs; i++) lanes_store(batch->out[i] + lane, between[i]);
}

void KERNEL(gan_draw_entries)(void *context, uint32_t begin, uint32_t end) {
    GanBatch *batch = context;
    uint32_t gates = gan_gate_inputs(batch->model);
    Layer layers[ENTRY_LAYER_COUNT];
    gan_entry_layers(gates + GAN_NOISE, GAN_ENTRY_SIZE, layers);
    for (uint32_t lane = begin; lane < end; lane += LANE_COUNT) {
        Lanes in[GAN_MOST_GATES + GAN_NOISE], wide[GAN_WIDEST];
        load(batch->gates, gates, lane, in);
        load(batch->noise, GAN_NOISE, lane, in + gates);
        hidden(batch->model->entry_weights, layers[ENTRY_WIDE], in, wide);
        conclude(batch->model->entry_weights, layers + ENTRY_MIDDLE, wide, batch, lane);
    }
}

static void remember(const Lanes *sums, Mask present, Lanes *cells, Lanes *memory) {
    for (uint32_t i = 0; i < GAN_MEMORY; i++) {
        Lanes cell = lanes_sigmoid(sums[GAN_MEMORY + i]) * cells[i] +
                     lanes_sigmoid(sums[i]) * gan_tanh(sums[2 * GAN_MEMORY + i]);
        cells[i] = lanes_select(present, cell, lanes_of(0));
        memory[i] = lanes_sigmoid(sums[3 * GAN_MEMORY + i]) * gan_tanh(cells[i]);
    }
}

void KERNEL(gan_draw_steps)(void *context, uint32_t begin, uint32_t end) {
    GanBatch *batch = context;
    const float *weights = batch->model->step_weights;
    Layer layers[STEP_LAYER_COUNT];
    gan_step_layers(layers);
    Lanes point[16] = {0}, embedded[8] = {0}, sums[GAN_WIDEST] = {0};
    const float *more_biases = weights + layer_biases(layers[STEP_LSTM_MEMORY]);
    for (uint32_t lane = begin; lane < end; lane += LANE_COUNT) {
        Lanes cells[GAN_MEMORY] = {0}, memory[GAN_MEMORY + GAN_NOISE] = {0};
        for (uint32_t slot = 0; slot < GAN_WINDOW; slot++) {
            load(batch->window[slot], GAN_FEATURES, lane, point);
            hidden(weights, layers[STEP_EMBED], point, embedded);
            hidden(weights, layers[STEP_WIDEN], embedded, point);
            dense(weights, layers[STEP_LSTM_INPUT], point, sums);
            for (uint32_t i = 0; i < GAN_WIDEST; i++) sums[i] += more_biases[i];
            if (slot > 0) add_products(weights, layers[STEP_LSTM_MEMORY], memory, sums);
            Lanes counts = lanes_load(batch->counts + lane);
            remember(sums, lanes_above(counts, (float)(GAN_WINDOW - 1 - slot)), cells, memory);
        }
        load(batch->noise, GAN_NOISE, lane, memory + GAN_MEMORY);
        conclude(weights, layers + STEP_MIDDLE, memory, batch, lane);
    }
}
