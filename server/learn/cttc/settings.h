// The settings of `throng train cttc`, and the policies that they let it choose from.
#pragma once

#include "learn/search/search.h"
#include "learn/trainer.h"
#include "steer/ttc/cttc.h"

extern const Trainer cttc_trainer;

typedef enum {
    CTTC_SET_SEARCH,
    CTTC_SET_RUNS,
    CTTC_SET_CANDIDATES,
    CTTC_SET_RESTARTS,
    CTTC_SET_STEP,
    CTTC_SET_JITTER,
    CTTC_SET_TESTS,
    CTTC_SET_LOSS,
    CTTC_SET_CHANNELS,
    CTTC_SET_SQUASH,
    CTTC_SET_RANGE,
    CTTC_SET_LISTEN,
    CTTC_SET_FEATURES,
    CTTC_SET_REFLEX,
    CTTC_SETTING_COUNT,
} CttcSetting;

enum { SEARCH_EVOLUTION, SEARCH_SWARM };
enum { LOSS_MEAN, LOSS_SUM };
enum { REFLEX_AUTO, REFLEX_NO, REFLEX_YES };

extern const TrainerSetting cttc_settings[CTTC_SETTING_COUNT];

static inline uint32_t cttc_setting(const Lesson *lesson, CttcSetting setting) {
    return (uint32_t)lesson->settings[setting];
}

// The entries of the matrix that a lesson leaves free.
uint32_t cttc_dimensions(const Lesson *lesson);

CttcPolicy cttc_policy_of(const Lesson *lesson, const Candidate *candidate);

// One that gives about the same force as a constant policy.
Candidate cttc_candidate_like(const Lesson *lesson, const CttcPolicy *constant);

// Policies without signals. A force of zero is `ttc`.
CttcPolicy cttc_policy_constant(float right_mps2, float forward_mps2);
CttcPolicy cttc_policy_muted(CttcPolicy policy);
