#include "behavior/gan/activations.h"
#include "learn/gan/graph_kernels.h"

enum { GATE_INPUT, GATE_FORGET, GATE_CANDIDATE, GATE_OUTPUT, GATE_COUNT };

void KERNEL(floats_add)(void *context, uint32_t begin, uint32_t end) {
    Addition it = *(const Addition *)context;
    uint32_t i = begin;
    for (; i + LANE_COUNT <= end; i += LANE_COUNT)
        lanes_store(it.sums + i, lanes_load(it.sums + i) + lanes_load(it.terms + i));
    for (; i < end; i++) it.sums[i] += it.terms[i];
}

void KERNEL(leaky_forward)(void *context, uint32_t begin, uint32_t end) {
    const Leaky *it = context;
    for (uint32_t i = begin; i < end; i += LANE_COUNT)
        lanes_store(it->out.values + i, lanes_leaky(lanes_load(it->in.values + i)));
}

void KERNEL(leaky_backward)(void *context, uint32_t begin, uint32_t end) {
    const Leaky *it = context;
    for (uint32_t i = begin; i < end; i += LANE_COUNT) {
        Lanes slope = lanes_load(it->out.slopes + i);
        slope =
            lanes_select(lanes_above(lanes_load(it->in.values + i), 0), slope, slope * GAN_LEAK);
        lanes_store(it->in.slopes + i, lanes_load(it->in.slopes + i) + slope);
    }
}

void KERNEL(lstm_forward)(void *context, uint32_t begin, uint32_t end) {
    const LstmStep *it = context;
    for (size_t row = begin; row < end; row++) {
        float presence = it->counts[row] < it->absent_below ? 0 : 1, memory[LSTM_STRIDE];
        for (size_t i = 0; i < GAN_MEMORY; i += LANE_COUNT) {
            Lanes gates[GATE_COUNT];
#pragma GCC unroll 4
            for (size_t k = 0; k < GATE_COUNT; k++) {
                Lanes sum = lanes_load(it->sums + (row * GATE_COUNT + k) * GAN_MEMORY + i);
                // With all its gates at zero, an absent point leaves no memory and takes no blame.
                gates[k] = (k == GATE_CANDIDATE ? gan_tanh(sum) : lanes_sigmoid(sum)) * presence;
                lanes_store(it->gates + (row * GATE_COUNT + k) * LSTM_STRIDE + i, gates[k]);
            }
            Lanes cell = gates[GATE_FORGET] * lanes_load(it->cells_before + row * LSTM_STRIDE + i) +
                         gates[GATE_INPUT] * gates[GATE_CANDIDATE];
            lanes_store(it->cells + row * LSTM_STRIDE + i, cell);
            lanes_store(memory + i, gates[GATE_OUTPUT] * gan_tanh(cell));
        }
        memcpy(it->memory + row * GAN_MEMORY, memory, GAN_MEMORY * sizeof(float));
    }
}

void KERNEL(lstm_backward)(void *context, uint32_t begin, uint32_t end) {
    const LstmStep *it = context;
    for (size_t row = begin; row < end; row++) {
        float slopes[GATE_COUNT][LSTM_STRIDE];
        for (size_t i = 0; i < GAN_MEMORY; i += LANE_COUNT) {
            const float *gates = it->gates + row * GATE_COUNT * LSTM_STRIDE + i;
            Lanes input = lanes_load(gates), forget = lanes_load(gates + LSTM_STRIDE);
            Lanes candidate = lanes_load(gates + (size_t)GATE_CANDIDATE * LSTM_STRIDE);
            Lanes output = lanes_load(gates + (size_t)GATE_OUTPUT * LSTM_STRIDE);
            size_t at = row * LSTM_STRIDE + i;
            Lanes squashed = gan_tanh(lanes_load(it->cells + at));
            Lanes by_memory = lanes_load(it->memory + row * GAN_MEMORY + i);
            Lanes by_cell =
                lanes_load(it->cell_slopes + at) + by_memory * output * (1 - squashed * squashed);
            lanes_store(slopes[GATE_INPUT] + i, by_cell * candidate * input * (1 - input));
            lanes_store(slopes[GATE_FORGET] + i,
                        by_cell * lanes_load(it->cells_before + at) * forget * (1 - forget));
            lanes_store(slopes[GATE_CANDIDATE] + i, by_cell * input * (1 - candidate * candidate));
            lanes_store(slopes[GATE_OUTPUT] + i, by_memory * squashed * output * (1 - output));
            lanes_store(it->cell_slopes + at, by_cell * forget);
        }
        for (size_t k = 0; k < GATE_COUNT; k++)
            memcpy(it->sums + (row * GATE_COUNT + k) * GAN_MEMORY, slopes[k],
                   GAN_MEMORY * sizeof(float));
    }
}

void KERNEL(adam_step)(void *context, uint32_t begin, uint32_t end) {
    const AdamStep *it = context;
    for (uint32_t i = begin; i < end; i += LANE_COUNT) {
        Lanes slope = lanes_load(it->slopes + i);
        Lanes mean = ADAM_MEAN_DECAY * lanes_load(it->means + i) + (1 - ADAM_MEAN_DECAY) * slope;
        Lanes square = ADAM_SQUARE_DECAY * lanes_load(it->squares + i) +
                       (1 - ADAM_SQUARE_DECAY) * slope * slope;
        lanes_store(it->means + i, mean);
        lanes_store(it->squares + i, square);
        Lanes change = it->rate * mean / (lanes_sqrt(square * it->square_gain) + 1e-8f);
        lanes_store(it->weights + i, lanes_load(it->weights + i) * it->keep - change);
    }
}
