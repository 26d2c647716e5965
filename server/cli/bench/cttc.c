// The thesis's training on its doorway: 9,000 whole runs of 40 agents, on one thread. And the tick
// of a large crowd, in which each agent feels hundreds of others.
#include "cli/bench/bench.h"
#include "cli/bench/stepper/stepper.h"
#include "learn/cttc/schooling.h"
#include "learn/local_farm.h"
#include "scenario/scenario.h"

static const double MOST_CPU_S = 150, THESIS_S = 136 * 60;

// A farm that counts the steps which its agents take.
typedef struct {
    Farm inner;
    double runs, agent_steps;
} Counter;

static Status count_steps(void *context, const Bytes *tasks, uint32_t count, Bytes *results,
                          Error *err) {
    Counter *it = context;
    Status status = it->inner.map(it->inner.context, tasks, count, results, err);
    for (uint32_t i = 0; status == STATUS_OK && i < count; i++) {
        const Score *score = (const void *)results[i].items;
        it->agent_steps +=
            (double)score->walkers * score->end_s * cttc_policy_default().steps_per_s;
    }
    it->runs += count;
    return status;
}

static Status search(const Lesson *lesson, Counter *counter, CliRows *report, Error *err) {
    Farm farm = {count_steps, counter};
    Bytes state = {0};
    Round round = {.total = 1};
    double start_ns = bench_cpu_ns();
    Status status = cttc_trainer.begin(lesson, farm, &state, err);
    while (status == STATUS_OK && round.done < round.total) {
        status = cttc_trainer.advance(lesson, farm, &state, &round, err);
        if (round.done % 25 == 0) bench_progress("round %u of %u", round.done, round.total);
    }
    double cpu_ns = bench_cpu_ns() - start_ns, cpu_s = cpu_ns / 1e9;
    free(state.items);
    if (status != STATUS_OK) return status;
    bench_claim(report, "the doorway's 9,000 runs, CPU s", "at most 150", cpu_s,
                cpu_s <= MOST_CPU_S);
    bench_row(report, "times as fast as the thesis", "136 minutes on its machine", THESIS_S / cpu_s,
              VERDICT_NONE);
    bench_figure(report, "one run, CPU ms", cpu_ns / 1e6 / counter->runs);
    bench_figure(report, "one agent's step, CPU ns", cpu_ns / counter->agent_steps);
    bench_figure(report, "the overhead that it reaches, as a share of ttc's",
                 round.point[CURVE_BEST]);
    return STATUS_OK;
}

static Status step_large_crowd(CliRows *report, Error *err) {
    enum { AGENTS = 10000, WARM_UP_TICKS = 20, TICKS = 21 };
    StepScene scene = scene_draw(AGENTS, scene_kinds[0].density_per_m2, "ttc");
    void *world = scene.agents ? throng_stepper.create(&scene) : NULL;
    free(scene.agents);
    double ms[TICKS];
    bool ok = world != NULL;
    for (int tick = -WARM_UP_TICKS; ok && tick < TICKS; tick++) {
        double start_ns = bench_cpu_ns();
        ok = throng_stepper.step(world);
        if (tick >= 0) ms[tick] = (bench_cpu_ns() - start_ns) / 1e6;
    }
    if (world) throng_stepper.destroy(world);
    if (!ok) return error_no_memory(err);
    bench_figure(
        report,
        phrase_format("%s, %d agents of ttc: CPU ms per tick", scene_kinds[0].name, AGENTS).text,
        bench_median(ms, TICKS));
    return STATUS_OK;
}

Status bench_cttc(CliRows *report, Error *err) {
    Lesson lesson = lesson_default(&cttc_trainer);
    lesson.settings[CTTC_SET_SEARCH] = SEARCH_SWARM;
    Scenario *scenario = NULL;
    Counter counter = {0};
    Status status = bench_name_kernels(err);
    if (status == STATUS_OK) status = step_large_crowd(report, err);
    if (status == STATUS_OK)
        status = scenario_open_bundled("cttc-doorway", (Overrides){0}, &scenario, err);
    if (status == STATUS_OK)
        status =
            world_def_copy(site_def(scenario->site), &lesson.scenes[lesson.scene_count++], err);
    if (status == STATUS_OK)
        status = local_farm_open(&cttc_trainer, &lesson, NULL, NULL, &counter.inner, err);
    if (status == STATUS_OK) status = search(&lesson, &counter, report, err);
    local_farm_close(counter.inner);
    lesson_free(&lesson);
    scenario_destroy(scenario);
    return status;
}
