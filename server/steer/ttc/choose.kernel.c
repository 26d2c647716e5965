// Whom each agent listens to; see steer/ttc/cttc.h.
#include "steer/ttc/parts.h"

// A median is taken of so many at most, the first by their rows.
enum { MOST_SPEAKERS = 2048 };

LANES_INLINE Lanes voiced(Lanes channel, bool is_signed) {
    return is_signed ? channel : lanes_abs(channel);
}

LANES_INLINE Lanes strength_of(const Stepping *stepping, bool is_signed, uint32_t row) {
    Lanes sum = lanes_of(0);
#pragma GCC unroll 4
    for (int i = 0; i < CTTC_MAX_CHANNELS; i++)
        sum += voiced(lanes_of(stepping->signal[i][row]), is_signed);
    return sum;
}

// The nearest or the loudest. Ties go to the lower id.
static void choose_greatest(Walkers *walkers, Mask mask, Listen listen) {
    const Stepping *stepping = walkers->stepping;
    Lanes best = lanes_of(-INFINITY);
    IntLanes best_id = ints_of(0);
    for (Others others = others_of(walkers, mask); others_next(&others);) {
        for (uint32_t row = others.runs.begin; row < others.runs.end; row++) {
            Lanes distance_sq = wide_length_sq(offset_to_row(walkers, row));
            Lanes score = -distance_sq;
            if (listen != LISTEN_NEAREST)
                score = strength_of(stepping, listen == LISTEN_LOUDEST_SIGNED, row) *
                        loudness_at(distance_sq);
            IntLanes id = ints_of((int32_t)stepping->steering->crowd->agents.id[row]);
            Mask better =
                mask & walkers_notice(walkers, row, distance_sq) &
                (lanes_gt(score, best) | (mask_not(lanes_lt(score, best)) & ints_lt(id, best_id)));
            best = lanes_select(better, score, best);
            best_id = ints_select(better, id, best_id);
            walkers->heard_row = ints_select(better, ints_of((int32_t)row), walkers->heard_row);
        }
    }
}

typedef struct {
    uint64_t rank;  // rises with the volume, and then with the id
    uint32_t row;
} Speaker;

static Speaker speaker_of(float volume, uint32_t id, uint32_t row) {
    uint32_t bits;
    memcpy(&bits, &volume, sizeof bits);
    return (Speaker){(uint64_t)(volume < 0 ? ~bits : bits | 1U << 31) << 32 | id, row};
}

// Quickselect, with a partition that has no branch to guess.
static Speaker upper_median(Speaker *speakers, uint32_t count) {
    for (uint32_t middle = count / 2, low = 0, high = count - 1;;) {
        SWAP(Speaker, speakers[(low + high) / 2], speakers[high]);
        Speaker pivot = speakers[high];
        uint32_t softer = low;
        for (uint32_t i = low; i < high; i++) {
            bool is_softer = speakers[i].rank < pivot.rank;
            SWAP(Speaker, speakers[i], speakers[softer]);
            softer += is_softer;
        }
        if (softer == middle) return pivot;
        speakers[high] = speakers[softer];
        if (softer < middle)
            low = softer + 1;
        else
            high = softer - 1;
    }
}

// For one listener, so here the lanes are those whom it hears.
static uint32_t list_speakers(const Walkers *walkers, uint32_t lane, Listen listen,
                              Speaker *speakers) {
    const Stepping *stepping = walkers->stepping;
    const Agents *agents = &stepping->steering->crowd->agents;
    uint32_t self = walkers->first + lane, count = 0;
    float range_m =
        stepping->has_range ? ((LaneArray){walkers->params[TTC_RANGE]}).lane[lane] : 1e18f;
    bool is_signed = listen == LISTEN_MEDIAN_SIGNED;
    for (Others others = others_of(walkers, ints_are(walkers->rows, (int32_t)self));
         others_next(&others);) {
        for (uint32_t first = others.runs.begin; first < others.runs.end; first += LANE_COUNT) {
            Lanes distance_sq = wide_length_sq(
                wide_sub(column_load(stepping->at_m, first), column_spread(stepping->at_m, self)));
            Lanes strength = lanes_of(0);
            for (int i = 0; i < CTTC_MAX_CHANNELS; i++)
                strength += voiced(lanes_load(stepping->signal[i] + first), is_signed);
            LaneArray volume = {strength * loudness_at(distance_sq)};
            Mask heard = mask_first(others.runs.end - first) &
                         lanes_below(distance_sq, range_m * range_m) &
                         ints_are(ints_load(agents->chart + first), (int32_t)agents->chart[self]);
            FOR_EACH_LANE(other, heard) {
                uint32_t row = first + other;
                if (row != self && count < MOST_SPEAKERS)
                    speakers[count++] = speaker_of(volume.lane[other], agents->id[row], row);
            }
        }
    }
    return count;
}

static void choose_median(Walkers *walkers, Mask mask, Listen listen) {
    IntLaneArray chosen = {walkers->heard_row};
    Speaker speakers[MOST_SPEAKERS];
    FOR_EACH_LANE(lane, mask) {
        uint32_t count = list_speakers(walkers, lane, listen, speakers);
        if (count > 0) chosen.lane[lane] = (int32_t)upper_median(speakers, count).row;
    }
    walkers->heard_row = chosen.all;
}

void KERNEL(cttc_choose)(Walkers *walkers, Mask mask, Listen listen) {
    if (listen == LISTEN_MEDIAN || listen == LISTEN_MEDIAN_SIGNED)
        choose_median(walkers, mask, listen);
    else if (listen == LISTEN_LOUDEST || listen == LISTEN_LOUDEST_SIGNED)
        choose_greatest(walkers, mask, listen);
    else if (listen == LISTEN_NEAREST && mask_any(mask & walkers->is_tied))
        choose_greatest(walkers, mask & walkers->is_tied, listen);
}
