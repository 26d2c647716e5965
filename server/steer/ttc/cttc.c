#include "steer/ttc/cttc.h"

#include "steer/ttc/ttc.h"

const char *const squash_words[SQUASH_COUNT + 1] = {
    [SQUASH_CLAMP] = "clamp",
    [SQUASH_SOFTSIGN] = "softsign",
    [SQUASH_ATAN] = "atan",
    [SQUASH_ISRU] = "isru",
    [SQUASH_TANH] = "tanh",
    [SQUASH_HALF_TANH] = "half_tanh",
    [SQUASH_WIDE_CLAMP] = "wide_clamp",
    [SQUASH_BUMP] = "bump",
    [SQUASH_RELU] = "relu",
    [SQUASH_LEAKY_RELU] = "leaky_relu",
    [SQUASH_SIN] = "sin",
};

const char *const listen_words[LISTEN_COUNT + 1] = {
    [LISTEN_NEAREST] = "nearest",
    [LISTEN_LOUDEST] = "loudest",
    [LISTEN_MEDIAN] = "median",
    [LISTEN_LOUDEST_SIGNED] = "loudest_signed",
    [LISTEN_MEDIAN_SIGNED] = "median_signed",
    [LISTEN_ALL] = "all",
};

CttcPolicy cttc_policy_default(void) {
    return (CttcPolicy){.steps_per_s = TTC_STEPS_PER_S, .channels = 2};
}

Status cttc_check(const Weights *weights, Error *err) {
    if (weights->size != sizeof(CttcPolicy))
        return error_set(err, STATUS_INVALID, "the weights have %u bytes; a cttc model has %zu",
                         weights->size, sizeof(CttcPolicy));
    const CttcPolicy *policy = weights->data;
    if (policy->steps_per_s != TTC_STEPS_PER_S)
        return error_set(err, STATUS_INVALID,
                         "the model was trained at %u steps a second, and cttc takes %d",
                         policy->steps_per_s, TTC_STEPS_PER_S);
    if (policy->channels > CTTC_MAX_CHANNELS || policy->squash >= SQUASH_COUNT ||
        policy->zero_to_one > 1 || policy->listen >= LISTEN_COUNT)
        return error_set(err, STATUS_INVALID, "the model is of a variant that cttc does not have");
    for (int row = 0; row < CTTC_ROWS; row++)
        for (int column = 0; column < CTTC_COLUMNS; column++)
            if (!(fabsf(policy->matrix[row][column]) <= CTTC_MAX_WEIGHT))
                return error_set(err, STATUS_INVALID,
                                 "the model has a weight of %g; need a number within %g of zero",
                                 (double)policy->matrix[row][column], (double)CTTC_MAX_WEIGHT);
    return STATUS_OK;
}
