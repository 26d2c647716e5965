// C-TTC: each agent broadcasts a few numbers. One matrix turns what it sees and hears into its next
// signal and a force, which is added to those of steer/ttc/ttc.h.
//
//                 heard signal   features   1
//     signal    [     M_c          M_o      . ]   through the policy's squash
//     right     [     M_F           .       . ]   clamped to 1 m/s^2
//     forward   [      "            .       . ]
//
// The thesis keeps the dotted parts at zero. They are there for policies without signals: the last
// column alone is a constant force, and with no channels the force is clamp(W o).
#pragma once

#include "base/error.h"
#include "base/weights.h"

enum { CTTC_MAX_CHANNELS = 4 };

// Of the one who is listened to, in the listener's frame. The thesis uses the first five.
typedef enum {
    CTTC_VELOCITY_AHEAD,  // the forward part of the direction of the relative velocity
    CTTC_SPEED,           // its length
    CTTC_PLACE_AHEAD,     // the forward part of the direction to the other
    CTTC_NEARNESS,        // 1 / the distance
    CTTC_GOAL,            // G / (1 + G), where G is the listener's distance to its goal
    CTTC_VELOCITY_RIGHT,
    CTTC_PLACE_RIGHT,
    CTTC_FEATURE_COUNT,
} CttcFeature;

// Signals take the first rows and columns, whatever their number.
enum { CTTC_RIGHT = CTTC_MAX_CHANNELS, CTTC_FORWARD, CTTC_ROWS };
enum {
    CTTC_FEATURES = CTTC_MAX_CHANNELS,
    CTTC_CONSTANT = CTTC_FEATURES + CTTC_FEATURE_COUNT,
    CTTC_COLUMNS,
};

// The values of these two are stored in models.
typedef enum {
    SQUASH_CLAMP,
    SQUASH_SOFTSIGN,
    SQUASH_ATAN,
    SQUASH_ISRU,
    SQUASH_TANH,
    // The thesis tried these, and found them worse.
    SQUASH_HALF_TANH,
    SQUASH_WIDE_CLAMP,
    SQUASH_BUMP,
    SQUASH_RELU,
    SQUASH_LEAKY_RELU,
    SQUASH_SIN,
    SQUASH_COUNT,
} Squash;

typedef enum {
    LISTEN_NEAREST,
    LISTEN_LOUDEST,
    LISTEN_MEDIAN,
    LISTEN_LOUDEST_SIGNED,
    LISTEN_MEDIAN_SIGNED,
    LISTEN_ALL,
    LISTEN_COUNT,
} Listen;

extern const char *const squash_words[SQUASH_COUNT + 1];  // both end with NULL
extern const char *const listen_words[LISTEN_COUNT + 1];

// With weights and signals within these, no sum can overflow.
#define CTTC_MAX_WEIGHT 1e6f
#define CTTC_MAX_SIGNAL 1e3f

// The weights of a trained model, as they are stored.
typedef struct {
    uint32_t steps_per_s;  // that it was trained at
    uint32_t channels;     // the rows and columns of any more are not read
    uint32_t squash;       // a Squash
    uint32_t zero_to_one;  // 1 for (squash(2x) + 1) / 2
    uint32_t listen;       // a Listen
    float matrix[CTTC_ROWS][CTTC_COLUMNS];
} CttcPolicy;

CttcPolicy cttc_policy_default(void);  // the thesis's settings, and a matrix of zeros

Status cttc_check(const Weights *weights, Error *err);
