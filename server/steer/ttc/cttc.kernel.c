// Listening and signalling; see steer/ttc/cttc.h.
#include "steer/ttc/parts.h"
#include "steer/ttc/squash.h"

// What is multiplied by the columns of the matrix.
typedef struct {
    Lanes values[CTTC_COLUMNS];
} Inputs;

// Fills in the features from the other's place and velocity, relative to the listener's.
LANES_INLINE void observe(const Walkers *walkers, Wide2 offset_m, Wide2 relative_mps,
                          Lanes *features) {
    Lanes distance_m = wide_length(offset_m), speed_mps = wide_length(relative_mps);
    Wide2 towards = wide_scale(offset_m, lanes_inverse(distance_m));
    Wide2 going = wide_scale(relative_mps, lanes_inverse(speed_mps));
    features[CTTC_VELOCITY_AHEAD] = wide_dot(walkers->forward, going);
    features[CTTC_SPEED] = speed_mps;
    features[CTTC_PLACE_AHEAD] = wide_dot(walkers->forward, towards);
    features[CTTC_NEARNESS] = 1.0f / lanes_max(distance_m, lanes_of(CTTC_NEAREST_M));
    features[CTTC_VELOCITY_RIGHT] = wide_cross(going, walkers->forward);
    features[CTTC_PLACE_RIGHT] = wide_cross(towards, walkers->forward);
}

LANES_INLINE Lanes gather(const float *column, const IntLaneArray *rows) {
    LaneArray values;
#pragma GCC unroll 16
    for (int lane = 0; lane < LANE_COUNT; lane++) values.lane[lane] = column[rows->lane[lane]];
    return values.all;
}

LANES_INLINE Wide2 gather_pair(Column2 column, const IntLaneArray *rows) {
    return (Wide2){gather(column.x, rows), gather(column.y, rows)};
}

LANES_INLINE void hear_one(const Walkers *walkers, uint32_t channels, Inputs *out) {
    const Stepping *stepping = walkers->stepping;
    IntLaneArray rows = {walkers->heard_row};
    for (uint32_t i = 0; i < CTTC_MAX_CHANNELS; i++)
        out->values[i] = i < channels ? gather(stepping->signal[i], &rows) : lanes_of(0);
    observe(walkers, wide_sub(gather_pair(stepping->at_m, &rows), walkers->at_m),
            wide_sub(gather_pair(stepping->velocity_mps, &rows), walkers->velocity_mps),
            out->values + CTTC_FEATURES);
    out->values[CTTC_FEATURES + CTTC_GOAL] = lanes_of(1);
}

// The matrix is linear, so the weighted sum of its products is its product with a weighted sum.
static void hear_all(const Walkers *walkers, Mask mask, Inputs *out) {
    const Stepping *stepping = walkers->stepping;
    *out = (Inputs){0};
    for (Others others = others_of(walkers, mask); others_next(&others);) {
        for (uint32_t row = others.runs.begin; row < others.runs.end; row++) {
            Wide2 offset_m = offset_to_row(walkers, row);
            Lanes distance_sq = wide_length_sq(offset_m), heard[CTTC_CONSTANT];
            Lanes weight =
                lanes_only(walkers_notice(walkers, row, distance_sq), loudness_at(distance_sq));
            for (int i = 0; i < CTTC_MAX_CHANNELS; i++)
                heard[i] = lanes_of(stepping->signal[i][row]);
            observe(walkers, offset_m,
                    wide_sub(column_spread(stepping->velocity_mps, row), walkers->velocity_mps),
                    heard + CTTC_FEATURES);
            heard[CTTC_FEATURES + CTTC_GOAL] = lanes_of(1);
#pragma GCC unroll 11
            for (int i = 0; i < CTTC_CONSTANT; i++) out->values[i] += weight * heard[i];
        }
    }
}

LANES_INLINE void hear(Walkers *walkers, Mask mask, const CttcPolicy *policy, Inputs *out) {
    Listen listen = policy->listen;
    KERNEL(cttc_choose)(walkers, mask, listen);
    if (listen == LISTEN_ALL)
        hear_all(walkers, mask, out);
    else
        hear_one(walkers, policy->channels, out);

    // So far the goal's feature has only its weight.
    Lanes *goal = &out->values[CTTC_FEATURES + CTTC_GOAL];
    Lanes weight = lanes_select(walkers->hears, *goal, lanes_of(1));
#pragma GCC unroll 11
    for (int i = 0; i < CTTC_CONSTANT; i++)
        out->values[i] = lanes_only(walkers->hears, out->values[i]);
    *goal = weight * (walkers->to_goal_m / (1 + walkers->to_goal_m));
    out->values[CTTC_CONSTANT] = lanes_of(1);
}

LANES_INLINE Lanes multiply(const CttcPolicy *policy, uint32_t row, const Inputs *inputs) {
    Lanes sum = lanes_of(0);
    for (uint32_t i = 0; i < policy->channels; i++)
        sum += policy->matrix[row][i] * inputs->values[i];
#pragma GCC unroll 8
    for (int i = CTTC_FEATURES; i < CTTC_COLUMNS; i++)
        sum += policy->matrix[row][i] * inputs->values[i];
    return sum;
}

LANES_INLINE Wide2 follow_policy(Walkers *walkers, Mask mask, const CttcPolicy *policy) {
    Inputs inputs;
    hear(walkers, mask, policy, &inputs);
    for (uint32_t i = 0; i < policy->channels; i++) {
        Lanes sum = multiply(policy, i, &inputs);
        Lanes signal = lanes_squash(policy->squash, sum * (policy->zero_to_one ? 2.0f : 1.0f));
        if (policy->zero_to_one) signal = (signal + 1) * 0.5f;
        // An echo that dies away would become a denormal number, and those are slow.
        signal = lanes_only(lanes_above(lanes_abs(signal), 1e-20f), signal);
        lanes_store_where(walkers->stepping->next_signal[i] + walkers->first, mask, signal);
    }
    Lanes right = lanes_within(multiply(policy, CTTC_RIGHT, &inputs), 1);
    Lanes ahead = lanes_within(multiply(policy, CTTC_FORWARD, &inputs), 1);
    return wide_add_scaled(wide_scale(walkers->forward, ahead), wide_left(walkers->forward),
                           -right);
}

Wide2 KERNEL(cttc_listen)(Walkers *walkers) {
    const Steering *steering = walkers->stepping->steering;
    const uint32_t *populations = steering->crowd->agents.population + walkers->first;
    Wide2 force = wide_of(0, 0);
    for (Mask left = walkers->mask; mask_any(left);) {
        uint32_t population = populations[__builtin_ctz(mask_bits(left))];
        Mask mask = left & ints_are(ints_load(populations), (int32_t)population);
        left ^= mask;
        const CttcPolicy *policy = steering->params[population].weights;
        if (policy)
            force = wide_select(mask & lanes_above(walkers->to_goal_m, TTC_NEAR_GOAL_M),
                                follow_policy(walkers, mask, policy), force);
    }
    return force;
}
