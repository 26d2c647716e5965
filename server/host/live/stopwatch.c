#include "host/live/stopwatch.h"

#include <string.h>

#include "jobs/steady_clock.h"

// Timing a tick takes about half a microsecond, so this holds it to a 400th of the thread's time.
#define TIMED_EVERY_S 0.0002

#define RECENT_S 2.0

uint32_t tick_stage_at(uint32_t place) {
    return place == 0 ? STAGE_COMMANDS : place <= WORLD_STAGE_COUNT ? place - 1 : place;
}

const char *tick_stage_name(uint32_t stage) {
    static const char *const names[STAGE_COUNT] = {[STAGE_COMMANDS] = "commands",
                                                   [STAGE_EVENTS] = "events",
                                                   [STAGE_SNAPSHOT] = "snapshot",
                                                   [STAGE_RECORD] = "record",
#define X(ID, name) [STAGE_##ID] = (name),
                                                   WORLD_STAGES(X)
#undef X
    };
    return names[stage];
}

double stage_times_recent_s(const StageTimes *times) {
    double sum_s = 0;
    for (int stage = 0; stage < STAGE_COUNT; stage++) sum_s += times->recent_s[stage];
    return sum_s;
}

void stopwatch_start(Stopwatch *stopwatch, double now_s) {
    stopwatch->ticks++;
    stopwatch->is_running = now_s >= stopwatch->started_s + TIMED_EVERY_S;
    if (!stopwatch->is_running) return;
    stopwatch->before_s = stopwatch->started_s;
    stopwatch->started_s = stopwatch->lap_s = now_s;
    memset(stopwatch->spent_s, 0, sizeof stopwatch->spent_s);
}

static void lap(Stopwatch *stopwatch, uint32_t stage) {
    double now_s = steady_now_s();
    stopwatch->spent_s[stage] += now_s - stopwatch->lap_s;
    stopwatch->lap_s = now_s;
}

static void lap_in_world(void *stopwatch, WorldStage stage) { lap(stopwatch, stage); }

void stopwatch_lap(Stopwatch *stopwatch, HostStage ended) {
    if (stopwatch->is_running) lap(stopwatch, ended);
}

Status stopwatch_step(Stopwatch *stopwatch, World *world, Pool *pool, Error *err) {
    StageWatch watch = {lap_in_world, stopwatch};
    return world_step_watched(world, pool, stopwatch->is_running ? &watch : NULL, err);
}

void stopwatch_stop(Stopwatch *stopwatch, StageTimes *times) {
    if (!stopwatch->is_running) return;
    times->ticks += stopwatch->ticks;
    // A young world has only the mean of all its ticks.
    double since_s = stopwatch->started_s - stopwatch->before_s;
    double weight = MAX(since_s / (since_s + RECENT_S), stopwatch->ticks / (double)times->ticks);
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        times->total_s[stage] += stopwatch->spent_s[stage] * stopwatch->ticks;
        times->recent_s[stage] += (stopwatch->spent_s[stage] - times->recent_s[stage]) * weight;
    }
    stopwatch->ticks = 0;
    stopwatch->is_running = false;
}
