// `throng bench step`: the time of the whole tick, against peers and against itself in harder
// cases.
#include <math.h>
#include <string.h>

#include "cli/bench/contest.h"
#include "steer/model.h"

enum { FEW_AGENTS = 40, MANY_AGENTS = 100000, PLAN_AGENTS = 20000 };

#ifdef HAVE_RVO2
#define RVO2_STEPPER (&rvo2_stepper)
#else
#define RVO2_STEPPER NULL
#endif
#ifdef HAVE_DETOUR
#define DETOUR_STEPPER (&detour_stepper)
#else
#define DETOUR_STEPPER NULL
#endif

// Those who are compared take their turns one after the other. From DEFAULT_MODEL on come the other
// rows of the table of models, in its order.
enum { RVO2_MANY, ORCA_MANY, DETOUR, RVO2, ORCA_FEW, PLAN, ORCA, DEFAULT_MODEL };

static size_t list_contenders(const SceneKind *scene, Contender *all) {
    bool has_plan = scene == &scene_kinds[0] && plan_is_there();
    all[RVO2_MANY] = (Contender){.name = "RVO2", RVO2_STEPPER, scene, MANY_AGENTS};
    all[ORCA_MANY] = (Contender){.name = SCENE_MODEL, &throng_stepper, scene, MANY_AGENTS, 8};
    all[DETOUR] = (Contender){.name = "DetourCrowd", DETOUR_STEPPER, scene, USUAL_AGENTS, 4};
    all[RVO2] = (Contender){.name = "RVO2", RVO2_STEPPER, scene, USUAL_AGENTS, 10};
    all[ORCA_FEW] = (Contender){.name = SCENE_MODEL, &throng_stepper, scene, FEW_AGENTS};
    all[PLAN] = (Contender){.name = steering_models[0].name,
                            has_plan ? &plan_stepper : NULL,
                            &plan_scene,
                            PLAN_AGENTS,
                            40};
    all[ORCA] = (Contender){.name = SCENE_MODEL, &throng_stepper, scene, USUAL_AGENTS};
    size_t count = DEFAULT_MODEL;
    for (const SteeringModel *it = steering_models; it < steering_models + steering_model_count;
         it++) {
        if (strcmp(it->name, SCENE_MODEL) == 0 || it->has_inner_steps) continue;
        all[count] = all[ORCA];
        all[count++].name = it->name;
    }
    return count;
}

static void report_contender(CliRows *report, const Contender *it) {
    if (!it->stepper) return;
    bench_figure(report, contender_row(it, "ns per agent and tick").text, contender_time(it, NULL));
    bench_figure(report, contender_row(it, "mean speed in m/s").text,
                 it->stepper->mean_speed_mps(it->simulator));
}

static void report_race(CliRows *report, const Contender *it, const Contender *rival,
                        double least) {
    double ratio = contender_time(rival, it);
    Phrase what = it->pool ? phrase_format("times as fast on two threads as on one")
                           : phrase_format("times as fast as %s", rival->name);
    bench_claim(
        report, contender_row(it, what.text).text,
        phrase_format("at least %g%s", least, rival->stepper ? "" : "; it is not installed").text,
        ratio, ratio >= least);
}

static void report_cost(CliRows *report, const Contender *it, const Contender *unit, double most) {
    double ratio = contender_time(it, unit);
    Phrase what = phrase_format("time per agent over %s's at %u in %s", unit->name, unit->agents,
                                unit->scene->name);
    bench_claim(report, contender_row(it, what.text).text,
                phrase_format("at most %g%s", most, it->stepper ? "" : "; " PLAN_ADVICE).text,
                ratio, ratio <= most);
}

static Status bench_scene(CliRows *report, const SceneKind *scene, Error *err) {
    Contender *all = NEW(Contender, DEFAULT_MODEL + steering_model_count);
    if (!all) return error_no_memory(err);
    size_t count = list_contenders(scene, all);
    Status status = contest_run(all, count, err);
    if (status == STATUS_OK) {
        for (size_t i = 0; i < count; i++) report_contender(report, &all[i]);
        report_race(report, &all[ORCA], &all[RVO2], 12);
        report_race(report, &all[ORCA_MANY], &all[RVO2_MANY], 12);
        report_race(report, &all[ORCA], &all[DETOUR], 40);
        report_race(report, &all[DEFAULT_MODEL], &all[ORCA], 1);
        report_cost(report, &all[ORCA_FEW], &all[ORCA], 3);
        if (scene == &scene_kinds[0]) report_cost(report, &all[PLAN], &all[ORCA], 2);
    }
    contest_end(all, count);
    free(all);
    return status;
}

static Status bench_threads(CliRows *report, const SceneKind *scene, uint32_t agents, Pool *pool,
                            Error *err) {
    Contender one = {.name = SCENE_MODEL,
                     &throng_stepper,
                     scene,
                     agents,
                     agents == USUAL_AGENTS ? 60 : 16,
                     .by_wall_clock = true};
    Contender both[] = {one, one};
    both[1].pool = pool;
    Status status = contest_run(both, COUNT_OF(both), err);
    if (status == STATUS_OK && world_hash(both[0].simulator) != world_hash(both[1].simulator))
        status = error_set(err, STATUS_IO, "two threads came to another state than one");
    if (status == STATUS_OK) report_race(report, &both[1], &both[0], 1.8);
    contest_end(both, COUNT_OF(both));
    return status;
}

Status bench_step(CliRows *report, Error *err) {
    Pool *pool = NULL;
    Status status = bench_name_kernels(err);
    if (status == STATUS_OK) status = pool_create(2, &pool, err);
    for (const SceneKind *it = scene_kinds; it < scene_kinds + SCENE_KIND_COUNT; it++) {
        if (status == STATUS_OK) status = bench_scene(report, it, err);
        if (status == STATUS_OK) status = bench_threads(report, it, USUAL_AGENTS, pool, err);
        if (status == STATUS_OK) status = bench_threads(report, it, MANY_AGENTS, pool, err);
    }
    pool_destroy(pool);
    return status;
}
