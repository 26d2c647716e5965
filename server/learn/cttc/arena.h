// One run of a scene under a policy, and its overhead: the trainer's task.
#pragma once

#include "learn/trainer.h"
#include "steer/ttc/cttc.h"
#include "world/site.h"

typedef struct {
    uint64_t seed;
    CttcPolicy policy;
    uint32_t scene;
    uint32_t is_moved;         // its listed starts are moved at random
    uint32_t watches_overlap;  // which takes time
    float cut_s;               // it ends by then, and by its scene's own limit
    uint32_t unused;
} Bout;

typedef struct {
    // The mean of the agents' delays and three times their standard deviation. Whoever is still
    // under way at the end is late by two more seconds for each metre that is left.
    float overhead_s;
    float end_s;
    float overlap_m;  // the deepest of two bodies, if it was watched
    uint32_t walkers, unfinished;
} Score;

// The scene with those steered by the weights. Their listed starts are moved by up to `jitter_m`,
// where they stand so far apart, unless the scene moves them itself.
Status arena_site(const WorldDef *scene, Weights *weights, float jitter_m, Site **out, Error *err);

// A scene's worlds are made when they are first needed, and used again. These are a Trainer's,
// whose task is a Bout and whose result is a Score.
Status arena_open(const Lesson *lesson, void **out, Error *err);
void arena_close(void *context);
Status arena_task(void *context, const uint8_t *task, size_t size, Bytes *result, Error *err);
