// People as they walk in the recordings. It is a velocity model, after Xu, Chraibi and Seyfried,
// "Anticipation in a velocity-based model for pedestrian dynamics", 2021: the way that others are
// going sets a walker's direction, and the gap ahead sets its speed. walker.kernel.c has the rules.
#pragma once

#include "steer/model.h"

enum {
    WALKER_TIME_GAP,
    WALKER_CROWD_TIME_GAP,
    WALKER_SPACE,
    WALKER_CLEARANCE,
    WALKER_HORIZON,
    WALKER_ACCELERATION,
    WALKER_NEIGHBORS,
    WALKER_RANGE,
    WALKER_PARAM_COUNT,
};

// How far beyond its body a walker looks for walls: as far as it walks in this time, and no less.
#define WALKER_WALL_RANGE_S 0.3f
#define WALKER_WALL_RANGE_M 0.4f

extern const SteeringParam walker_params[WALKER_PARAM_COUNT];
extern const SteeringPreset walker_presets[2];

float walker_top_speed_mps(const float *params, float speed_mps);
float walker_wall_range_m(const float *params, float speed_mps);

KERNEL_DECLARE(walker_steer);
