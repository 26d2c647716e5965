// Runs a world flat out until it ends, with nobody in it.
#pragma once

#include "host/live/stopwatch.h"
#include "host/progress.h"
#include "host/recorder.h"
#include "host/run/ending.h"
#include "host/write/output.h"

typedef struct {
    Pool *pool;          // or NULL
    Recorder *recorder;  // or NULL
    RecordingOptions recording;
    Tables tables;  // they are committed unless the run fails or is interrupted
    Progress progress;
    StageTimes *stages;  // gets the time of each stage, unless it is NULL
    // Hears of each stuck agent and each failed order, in a sentence. May be NULL.
    void (*trouble)(void *context, EventKind kind, const char *sentence);
    void *context;
} OfflineOptions;

typedef struct {
    uint64_t run;  // 0 if it was not recorded
    End end;
    RecordingEnd status;
    uint64_t hash;
    uint64_t last_exit_tick;                             // 0 if nobody left
    const PopulationDef *never_started, *never_alarmed;  // see ending.h
} OfflineResult;

// `world` is of the scenario, at tick 0, and is left at its last tick.
Status offline_run(const Scenario *scenario, World *world, const OfflineOptions *options,
                   OfflineResult *out, Error *err);
