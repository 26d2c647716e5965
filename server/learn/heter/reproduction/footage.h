// The recordings that the comparisons need, from the folder that THRONG_DATA names.
#pragma once

#include "analysis/validation/study.h"
#include "data/reading.h"

typedef struct {
    const char *path;  // within that folder
    ReadOptions options;
    Position low, high;  // if they differ, only what lies within this box is kept
    double duration_s;   // that a scenario needs, to run it again
} HeterFootage;

// Both need the study's scenario loaded. They are false after a failure, which is then the study's,
// and where that scenario is too short or the file is not there, which is then a finding.

// Gives each track's first unbroken stretch, with a sample in every tick of this rate, or with 0
// of the file's own. `out` starts as zeros, and needs trajectories_free() even after a failure.
bool footage_tracks(Study *study, const HeterFootage *footage, double rate_hz, Trajectories *out);

// With the trainer's default settings. The caller releases it.
bool footage_library(Study *study, const HeterFootage *footage, Weights **out);

// Of such a track, from its sample `index` to the next, or at its end from the one before.
Vec2 track_velocity_mps(const Track *track, uint32_t index, double rate_hz);
double track_mean_speed_mps(const Track *track, double rate_hz);
