// Records an hour, and forks it at the same distance from a checkpoint near either end.
#include <string.h>

#include "cli/bench/bench.h"
#include "cli/bench/child/child.h"
#include "host/fork/moment.h"
#include "jobs/steady_clock.h"

enum { HOUR_TICKS = 72000, EARLY_TICK = 1399, LATE_TICK = HOUR_TICKS - 1, REPEATS = 15 };

#define MOST_TIME_RATIO 1.25

// People who come and go all the time, so that the last minute is like the second.
static const char yaml[] =
    "name: concourse\n"
    "walkable: POLYGON ((0 0, 40 0, 40 16, 0 16, 0 0))\n"
    "areas:\n"
    "  west: POLYGON ((0 0, 2 0, 2 16, 0 16, 0 0))\n"
    "  east: POLYGON ((38 0, 40 0, 40 16, 38 16, 38 0))\n"
    "populations:\n"
    "  - {name: eastward, in: west, source: {rate: 2}, journey: [east]}\n"
    "  - {name: westward, in: east, source: {rate: 2}, journey: [west]}\n";

// With an avatar that is steered in every tick, as a headset's is.
static Status record_hour(Recorder *recorder, const Scenario *scenario, Error *err) {
    World *world = NULL;
    Recording *recording = NULL;
    AgentId avatar = {0};
    Status status = world_create(scenario->site, 1, simd_supported(), &world, err);
    if (status == STATUS_OK)
        status = recording_begin(recorder, scenario, world, (RecordingOptions){.seed = 1},
                                 &recording, err);
    for (uint64_t tick = 0; status == STATUS_OK && tick < HOUR_TICKS; tick++) {
        Command command = {.kind = tick == 0 ? COMMAND_JOIN_ANYWHERE : COMMAND_VELOCITY,
                           .agent = avatar,
                           .point = {cosf((float)tick / 40), sinf((float)tick / 40)}};
        status = world_apply(world, &command, &avatar, err);
        if (status == STATUS_OK) recording_command(recording, world, &command, avatar, NULL);
        if (status == STATUS_OK) status = world_step(world, NULL, err);
        if (status == STATUS_OK) recording_tick(recording, world, NULL);
    }
    Status ended = recording_end(recording, RECORDING_STOPPED, status == STATUS_OK ? err : NULL);
    world_destroy(world);
    return status == STATUS_OK ? ended : status;
}

typedef struct {
    double ms[REPEATS];
    double ticks, steps;
} Cost;

// From opening the database until the fork's own run is committed.
static Status fork_once(Recorder *recorder, const char *path, uint64_t tick, int turn, Cost *cost,
                        Error *err) {
    double start_s = steady_now_s();
    Moment moment = {.run = 1, .tick = tick};
    Recording *recording = NULL;
    Status status = moment_reach(&moment, path, NULL, err);
    RecordingOptions options = {.seed = moment.seed, .heritage = moment_heritage(&moment)};
    if (status == STATUS_OK)
        status = recording_begin(recorder, moment.scenario, moment.world, options, &recording, err);
    cost->ms[turn] = (steady_now_s() - start_s) * 1000;
    cost->ticks = (double)moment.ticks_stepped;
    cost->steps = (double)moment.work.steps;
    if (status == STATUS_OK) status = recording_end(recording, RECORDING_STOPPED, err);
    moment_free(&moment);
    return status;
}

static void add_rows(CliRows *report, Cost *early, Cost *late) {
    double early_ms = bench_median(early->ms, REPEATS), late_ms = bench_median(late->ms, REPEATS);
    bench_figure(report, "fork at 1:09.95, ms", early_ms);
    bench_figure(report, "fork at 59:59.95, ms", late_ms);
    bench_claim(report, "late / early, time", "at most 1.25", late_ms / early_ms,
                late_ms <= MOST_TIME_RATIO * early_ms);
    bench_claim(report, "late / early, ticks stepped", "at most 1", late->ticks / early->ticks,
                late->ticks <= early->ticks);
    bench_claim(report, "late / early, steps of SQLite", "at most 1.25", late->steps / early->steps,
                late->steps <= MOST_TIME_RATIO * early->steps);
}

static Status measure(const char *path, CliRows *report, Error *err) {
    Scenario *scenario = NULL;
    Recorder *recorder = NULL;
    Cost early = {0}, late = {0};
    Status status = scenario_parse(yaml, strlen(yaml), (Overrides){0}, &scenario, err);
    if (status == STATUS_OK) status = recorder_open(path, &recorder, err);
    if (status == STATUS_OK) status = record_hour(recorder, scenario, err);
    for (int turn = 0; status == STATUS_OK && turn < REPEATS; turn++) {
        status = fork_once(recorder, path, EARLY_TICK, turn, &early, err);
        if (status == STATUS_OK) status = fork_once(recorder, path, LATE_TICK, turn, &late, err);
    }
    if (status == STATUS_OK) add_rows(report, &early, &late);
    recorder_close(recorder, NULL);
    scenario_destroy(scenario);
    return status;
}

Status bench_fork(CliRows *report, Error *err) {
    char folder[PATH_MAX];
    Status status = child_folder_make(folder, err);
    bench_progress("recording an hour of about 120 agents and an avatar");
    if (status == STATUS_OK) status = measure(child_path(folder, "db").text, report, err);
    child_folder_remove(folder);
    return status;
}
