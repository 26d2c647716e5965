// How good a model is: one number to choose a checkpoint by, and a sentence for its users.
#pragma once

#include "learn/gan/likeness.h"

typedef struct {
    uint32_t round;
    uint32_t has_diverged;
    double best_score;
} GanProgress;

Status verdict_measure(const Footage *footage, const GanModel *model, const Walks *real,
                       uint32_t draws, Likeness *out, Error *err);

// Against the tracks that were taught. Less is better, and it is NAN for a model that makes
// nothing.
double verdict_score(const Footage *footage, const Likeness *likeness);

// All of `out` but its weights.
Status verdict_give(const Footage *footage, const GanModel *model, GanProgress progress,
                    Learned *out, Error *err);
