// Time-to-collision forces, as in Hildreth, "Learning to communicate for coordinated multi-agent
// navigation", 2019. The models `ttc` and `cttc` (steer/ttc/cttc.h) both run here, together.
//
// The length of a step is part of the model, so it keeps its own clock. Sixty times a second every
// agent settles its next step, and a tick takes as many of those, and parts of them, as it spans.
#pragma once

#include "steer/steering.h"
#include "steer/ttc/cttc.h"

enum { TTC_HORIZON, TTC_GAIN, TTC_MAX_FORCE, TTC_NOISE, TTC_RANGE, TTC_BERTH, TTC_PARAM_COUNT };

enum { TTC_STEPS_PER_S = 60 };

// Up to so many bodies, everybody feels and hears everybody, whatever the parameter `range`.
enum { TTC_SMALL_CROWD = 256 };

// Within this distance of its goal an agent slows down, and signals no longer move it.
#define TTC_NEAR_GOAL_M 1.0f

// The fastest that a body is pushed out of others and out of walls, on top of its own speed.
#define TTC_PUSH_MPS 1.0f

extern const SteeringParam ttc_params[TTC_PARAM_COUNT];

float ttc_top_speed_mps(const float *params, float speed_mps);
float ttc_wall_range_m(const float *params, float speed_mps);

// The state of an agent beyond its columns. All zeros is one at rest, and silent.
typedef struct {
    Vec2 velocity_mps;
    Vec2 step_m;  // the one under way, with its pushes
    float signal[CTTC_MAX_CHANNELS];
} Mover;

// Room for a tick's work. All zeros is an empty one.
typedef struct {
    float *columns;
    size_t rows;
} TtcScratch;

typedef struct {
    Steering steering;
    Mover *movers;        // by the column `itinerary`
    const Vec2 *goals_m;  // by id, from 1, of those whose target is OWN_GOAL
    TtcScratch *scratch;
    uint64_t seed;
    double tick_rate_hz;
    SimdLevel simd;
} TtcTick;

// Gives each agent the mean velocity of its steps in this tick. False when out of memory.
bool ttc_steer(const TtcTick *tick, Pool *pool);
