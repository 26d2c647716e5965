// The control and both forms, in one scene at three scales.
#pragma once

#include "analysis/validation/study.h"
#include "learn/marl/ground.h"
#include "learn/marl/reproduction/observer.h"

enum { SCALE_COUNT = 3, FULL_SEEDS = 3 };

// The improved form is there once for each of its training seeds.
enum { RIVAL_CONTROL, RIVAL_PAPER, RIVAL_IMPROVED, MOST_RIVALS = RIVAL_IMPROVED + FULL_SEEDS };

extern const double rival_scales[SCALE_COUNT];
extern const char *const rival_names[RIVAL_IMPROVED + 1];

typedef struct {
    Record record;
    Observer seen;
    Status status;
    Error error;
} Outing;

typedef struct {
    Study *study;
    uint32_t count;
    bool draws_diagram;
    Weights *weights[MOST_RIVALS];
    Outing outings[MOST_RIVALS][SCALE_COUNT];
} Rivals;

// Trains the paper's form on the study's scene, and runs all. NULL if the scene ends before anybody
// can arrive, or after a failure. The study keeps either.
Rivals *rivals_run(Study *study, bool draws_diagram);
void rivals_destroy(Rivals *it);

// pictures.c
void rivals_draw_floors(const Rivals *rivals);
void rivals_draw_diagrams(const Rivals *rivals);
