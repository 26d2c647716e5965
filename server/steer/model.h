// The table of steering models. Parsing, help text and the tests that every model must pass all
// walk it; nothing else switches on a model's name.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/distribution.h"
#include "base/pool.h"
#include "base/simd.h"

enum { STEERING_MAX_PARAMS = 16 };

typedef struct {
    const char *name;  // as a scenario spells it
    const char *help;  // what it means, with its unit
    float preset, min, max;
    bool whole;  // only whole numbers
} SteeringParam;

// Named values for some of a model's parameters. A zero leaves one at its default.
typedef struct {
    const char *name;
    float values[STEERING_MAX_PARAMS];
} SteeringPreset;

// An area in which a population has other values.
typedef struct {
    uint32_t area;
    float values[STEERING_MAX_PARAMS];
} SteeringZone;

typedef struct {
    const char *name;
    const char *help;
    const SteeringParam *params;
    uint32_t param_count;
    const SteeringPreset *presets;
    uint32_t preset_count;
    // The fastest that an agent with this preferred speed moves, and how far beyond its body it
    // then looks for walls.
    float (*top_speed_mps)(const float *params, float speed_mps);
    float (*wall_range_m)(const float *params, float speed_mps);
    PoolTask steer[SIMD_LEVEL_COUNT];  // takes a Steering (steer/steering.h) and a range of rows
    // It has no kernel of its own, but is run by steer/ttc/ttc.h. As published, its agents keep to
    // the shortest way, without the manners that get others round people and out of stand-offs.
    bool has_inner_steps;
    bool (*is_plain)(const float *params);  // or NULL; true if it too does without those manners
    bool decides;  // its kernel starts from the velocities of world/decisions.c
    bool has_zones;
    // Or NULL. The preferred speeds that a trained model of it gives to those who have none.
    Distribution (*recorded_speeds)(const void *weights);
} SteeringModel;

// The first is the default.
extern const SteeringModel steering_models[];
extern const uint32_t steering_model_count;

const SteeringModel *steering_model_find(const char *name);  // or NULL

// What its agents have in the column `model`. All that take inner steps share one index.
uint32_t steering_model_index(const SteeringModel *model);
