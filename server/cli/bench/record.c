// throng bench record: what it costs to record every tick of the scenes of `bench step`.
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>

#include "cli/bench/bench.h"
#include "cli/bench/child/child.h"
#include "cli/bench/stepper/stepper.h"
#include "host/recorder.h"

enum {
    WARM_UP_TICKS = 400,
    FRAMES = 800,  // whole spans from one checkpoint to the next
    TURN_TICKS = 50,
    COMMIT_TICKS = SCENE_TICK_RATE_HZ / 2,  // as often as a live world's are committed
};

#define MOST_BYTES 1.5
#define MOST_SHARE (1.0 / 3)

static const struct {
    const char *name;
    uint32_t agents;
} sizes[] = {{"10,000", 10000}, {"100,000", 100000}};

// Two worlds that are the same to the bit, of which one is recorded.
typedef struct {
    World *plain, *recorded;
    Recorder *recorder;
    Recording *recording;
    double plain_ns, recorded_ns;  // of all threads
} Twins;

static double process_cpu_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static Status step_recorded(Twins *twins, uint32_t ticks, Error *err) {
    Status status = STATUS_OK;
    while (status == STATUS_OK && ticks-- > 0) {
        status = world_step(twins->recorded, NULL, err);
        if (status == STATUS_OK) recording_tick(twins->recording, twins->recorded, NULL);
        if (status == STATUS_OK && (ticks == 0 || world_tick(twins->recorded) % COMMIT_TICKS == 0))
            status = recorder_flush(twins->recorder, err);
    }
    return status;
}

// They take turns, so that a drifting machine treats them alike.
static Status take_turns(Twins *twins, uint32_t ticks, Error *err) {
    Status status = STATUS_OK;
    for (uint32_t turn; status == STATUS_OK && (turn = MIN(ticks, TURN_TICKS)) > 0; ticks -= turn) {
        double start_ns = process_cpu_ns();
        status = bench_run_ticks(twins->plain, turn, err);
        double middle_ns = process_cpu_ns();
        if (status == STATUS_OK) status = step_recorded(twins, turn, err);
        twins->plain_ns += middle_ns - start_ns;
        twins->recorded_ns += process_cpu_ns() - middle_ns;
    }
    return status;
}

// All counts from the run's first row to closing the database.
static Status record(Twins *twins, const char *path, Error *err) {
    Decor decor = {0};
    Scenario scenario = {.text = "", .decor = &decor};
    Status status = recorder_open(path, &twins->recorder, err);
    twins->recorded_ns -= process_cpu_ns();
    if (status == STATUS_OK)
        status = recording_begin(twins->recorder, &scenario, twins->recorded,
                                 (RecordingOptions){.seed = 1}, &twins->recording, err);
    twins->recorded_ns += process_cpu_ns();
    if (status == STATUS_OK) status = take_turns(twins, FRAMES - 1, err);
    if (status == STATUS_OK && recorder_stats(twins->recorder).frames_dropped > 0)
        status = error_set(err, STATUS_IO, "frames were dropped, since the disk is nearly full");

    twins->recorded_ns -= process_cpu_ns();
    if (twins->recording) recording_know_hash(twins->recording, world_hash(twins->recorded));
    Status ended = recording_end(twins->recording, RECORDING_STOPPED, status ? NULL : err);
    if (status == STATUS_OK) status = ended;
    Status closed = recorder_close(twins->recorder, status ? NULL : err);
    twins->recorded_ns += process_cpu_ns();
    return status == STATUS_OK ? closed : status;
}

static void add_rows(CliRows *report, const char *scene, const Twins *twins, double samples,
                     double file_bytes) {
    double cost_ns = twins->recorded_ns - twins->plain_ns, share = cost_ns / twins->plain_ns;
    double bytes = file_bytes / samples;
    bench_group(scene);
    bench_claim(report, "bytes a sample", "under 1.5", bytes, bytes < MOST_BYTES);
    bench_figure(report, "tick, ns a sample", twins->plain_ns / samples);
    bench_figure(report, "recording, ns a sample", cost_ns / samples);
    bench_claim(report, "recording / tick", "under 1/3", share, share < MOST_SHARE);
}

static Status measure(CliRows *report, const SceneKind *kind, size_t size, Error *err) {
    Phrase name = phrase_format("%s, %s", kind->name, sizes[size].name);
    bench_progress("recording %s", name.text);
    StepScene scene = scene_draw(sizes[size].agents, kind->density_per_m2, SCENE_MODEL);
    Twins twins = {0};
    if (scene.agents) twins.plain = throng_stepper.create(&scene);
    if (scene.agents) twins.recorded = throng_stepper.create(&scene);
    char folder[PATH_MAX] = "";
    Status status =
        twins.plain && twins.recorded ? child_folder_make(folder, err) : error_no_memory(err);
    ChildPath database = child_path(folder, "bench.db");
    const char *path = database.text;
    if (status == STATUS_OK) status = bench_run_ticks(twins.plain, WARM_UP_TICKS, err);
    if (status == STATUS_OK) status = bench_run_ticks(twins.recorded, WARM_UP_TICKS, err);
    if (status == STATUS_OK) status = record(&twins, path, err);
    struct stat file;
    if (status == STATUS_OK && stat(path, &file) != 0)
        status = error_set(err, STATUS_IO, "cannot read %s", path);
    if (status == STATUS_OK)
        add_rows(report, name.text, &twins, (double)scene.count * FRAMES, (double)file.st_size);
    child_folder_remove(folder);
    world_destroy(twins.plain);
    world_destroy(twins.recorded);
    free(scene.agents);
    return status;
}

Status bench_record(CliRows *report, Error *err) {
    Status status = bench_name_kernels(err);
    for (size_t size = 0; size < COUNT_OF(sizes); size++)
        for (int kind = 0; status == STATUS_OK && kind < SCENE_KIND_COUNT; kind++)
            status = measure(report, &scene_kinds[kind], size, err);
    return status;
}
