// Trains the improved form on one scene, and times its decisions in a crowd ten times as large.
#include "cli/bench/bench.h"
#include "learn/bundled.h"
#include "learn/local_farm.h"
#include "learn/marl/ground.h"
#include "learn/marl/settings.h"

static const char SCENE[] = "marl-1d2g";  // the most crowded, and so the slowest
static const double MOST_CPU_S = 30, MOST_MB = 3, MOST_DECISION_US = 2;

enum { TRIALS = 20, SCALE = 10 };

static Status train(const Lesson *lesson, Learned *out, CliRows *report, Error *err) {
    bench_progress("training on %s", SCENE);
    double start_ns = bench_cpu_ns();
    Status status = local_farm_train(&marl_trainer, lesson, NULL, NULL, out, err);
    double cpu_s = (bench_cpu_ns() - start_ns) / 1e9;
    if (status != STATUS_OK) return status;
    double size_mb = out->weights->size / 1e6;
    bench_claim(report, "training a scene, CPU s", "at most 30", cpu_s,
                cpu_s <= MOST_CPU_S && !out->is_poor);
    bench_claim(report, "the model in memory, MB", "at most 3", size_mb, size_mb <= MOST_MB);
    return STATUS_OK;
}

typedef struct {
    double cpu_ns, decisions;
} Timing;

// Adds the time of sensing and deciding for everybody, in the state that each half second leaves.
static Status time_decisions(void *context, const World *world, Error *err) {
    (void)err;
    Timing *timing = context;
    if (world_tick(world) % 10 != 1) return STATUS_OK;
    double start_ns = bench_cpu_ns();
    timing->decisions += world_rehearse_decisions(world);
    timing->cpu_ns += bench_cpu_ns() - start_ns;
    return STATUS_OK;
}

static Status walk(const Lesson *lesson, Weights *weights, CliRows *report, Error *err) {
    TrainingGround ground;
    Record record = {0};
    Timing timing = {0};
    Status status = ground_open(&ground, lesson->scenes[0], SCALE, weights, err);
    double start_ns = bench_cpu_ns();
    for (uint32_t i = 1; status == STATUS_OK && i <= TRIALS; i++)
        status = ground_run(&ground,
                            &(GroundTrial){.seed = i, .watch = time_decisions, .context = &timing},
                            &record, err);
    double whole_ns = bench_cpu_ns() - start_ns - timing.cpu_ns;
    ground_close(&ground);
    if (status != STATUS_OK) return status;
    double decision_us = timing.cpu_ns / timing.decisions / 1e3;
    bench_claim(report, "sensing and deciding at scale 10, CPU us", "at most 2", decision_us,
                decision_us <= MOST_DECISION_US);
    bench_figure(report, "the same with its ten ticks of the world, CPU us",
                 whole_ns / (double)record.decisions / 1e3);
    return STATUS_OK;
}

Status bench_marl(CliRows *report, Error *err) {
    Lesson lesson = lesson_default(&marl_trainer);
    Learned learned = {0};
    Status status = bench_name_kernels(err);
    if (status == STATUS_OK) status = lesson_add_bundled(&lesson, SCENE, (Overrides){0}, err);
    if (status == STATUS_OK) status = train(&lesson, &learned, report, err);
    if (status == STATUS_OK) status = walk(&lesson, learned.weights, report, err);
    weights_release(learned.weights);
    lesson_free(&lesson);
    return status;
}
