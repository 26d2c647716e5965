// Where the time of a world's ticks goes: the world's own stages, and what the host does round
// them. Times are by the clock, so they include any wait for a core.
#pragma once

#include "world/stages.h"

// After those of WorldStage.
typedef enum {
    STAGE_COMMANDS = WORLD_STAGE_COUNT,
    STAGE_EVENTS,
    STAGE_SNAPSHOT,
    STAGE_RECORD,
    STAGE_COUNT,
} HostStage;

// The stage at a place in the order of a tick, and its name.
uint32_t tick_stage_at(uint32_t place);
const char *tick_stage_name(uint32_t stage);

typedef struct {
    uint64_t ticks;  // that the totals cover
    double total_s[STAGE_COUNT];
    double recent_s[STAGE_COUNT];  // of one tick, as a mean over the last few seconds
} StageTimes;

double stage_times_recent_s(const StageTimes *times);  // of the whole tick

// All zeros is a new one.
typedef struct {
    bool is_running;
    uint32_t ticks;  // since the last that was timed
    double started_s, before_s, lap_s;
    double spent_s[STAGE_COUNT];
} Stopwatch;

// Call these three in each tick. Where ticks follow each other so closely that reading the clock
// would slow them, only some are timed, and each of those stands for the ones before it.
void stopwatch_start(Stopwatch *stopwatch, double now_s);
void stopwatch_lap(Stopwatch *stopwatch, HostStage ended);
void stopwatch_stop(Stopwatch *stopwatch, StageTimes *times);

// world_step(), with a lap for each of its stages.
Status stopwatch_step(Stopwatch *stopwatch, World *world, Pool *pool, Error *err);
