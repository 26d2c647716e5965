// Whole ticks of people who cross an empty square, as in the paper's test of scaling, and the same
// choice by brute force.

#include "cli/bench/bench.h"
#include "jobs/steady_clock.h"
#include "scenario/scenario.h"
#include "steer/heter/params.h"
#include "world/snapshot.h"

enum { TICK_RATE_HZ = 10, WARM_UP_TICKS = 30, TICKS = 41, BRUTE_SAMPLES = 10 };

typedef struct {
    uint32_t count;
    double side_m;
    const char *params;
} Square;

static Status open_square(Square square, World **out, Error *err) {
    double side_m = square.side_m;
    Phrase floor =
        phrase_format("POLYGON ((0 0, %g 0, %g %g, 0 %g, 0 0))", side_m, side_m, side_m, side_m);
    Phrase sets[] = {
        phrase_format("walkable=%s", floor.text),
        phrase_format("areas.all=%s", floor.text),
        phrase_format("tick_rate=%d", TICK_RATE_HZ),
        phrase_format("populations.*.count=%u", square.count / 2),
        phrase_format("populations.*.heter={%s}", square.params),
        phrase_format("areas.west=POLYGON ((0 0, 1 0, 1 %g, 0 %g, 0 0))", side_m, side_m),
        phrase_format("areas.east=POLYGON ((%g 0, %g 0, %g %g, %g %g, %g 0))", side_m - 1, side_m,
                      side_m, side_m, side_m - 1, side_m, side_m - 1)};
    const char *items[COUNT_OF(sets) + 3] = {"populations.*.in=all",
                                             "populations.eastward.journey=[east, west]",
                                             "populations.westward.journey=[west, east]"};
    for (size_t i = 0; i < COUNT_OF(sets); i++) items[i + 3] = sets[i].text;
    Scenario *scenario = NULL;
    SimdLevel simd;
    Status status = simd_from_environment(&simd, err);
    if (status == STATUS_OK)
        status = scenario_open_bundled("heter-crowd-2", (Overrides){items, COUNT_OF(items)},
                                       &scenario, err);
    if (status == STATUS_OK) status = world_create(scenario->site, 1, simd, out, err);
    scenario_destroy(scenario);
    return status;
}

static double wall_ns(void) { return steady_now_s() * 1e9; }

// The median, by the wall clock with a pool and else in CPU time.
static Status time_ticks(World *world, Pool *pool, double *out_ms, Error *err) {
    double (*clock_ns)(void) = pool ? wall_ns : bench_cpu_ns;
    double ms[TICKS] = {0};
    Status status = STATUS_OK;
    for (int tick = -WARM_UP_TICKS; status == STATUS_OK && tick < TICKS; tick++) {
        double start_ns = clock_ns();
        status = world_step(world, pool, err);
        if (tick >= 0) ms[tick] = (clock_ns() - start_ns) / 1e6;
    }
    *out_ms = bench_median(ms, TICKS);
    return status;
}

static Status time_square(Square square, Pool *pool, double *out_ms, Error *err) {
    World *world = NULL;
    bench_progress("%u people on a square of %g m", square.count, square.side_m);
    Status status = open_square(square, &world, err);
    if (status == STATUS_OK) status = time_ticks(world, pool, out_ms, err);
    world_destroy(world);
    return status;
}

static Status time_crowd(double side_m, const char *name, Pool *two, CliRows *report, Error *err) {
    Square square = {25000, side_m, ""};
    double wall_ms = NAN, cpu_ms = NAN;
    Status status = time_square(square, two, &wall_ms, err);
    if (status == STATUS_OK) status = time_square(square, NULL, &cpu_ms, err);
    if (status != STATUS_OK) return status;
    bench_claim(report, phrase_format("25,000 %s: a tick on two threads, ms", name).text,
                "at most 100, which is real time", wall_ms, wall_ms <= 1e3 / TICK_RATE_HZ);
    bench_figure(report, phrase_format("25,000 %s: one agent's tick, CPU us", name).text,
                 cpu_ms * 1e3 / square.count);
    return STATUS_OK;
}

static float crowding(const Snapshot *all, uint32_t row, Vec2 velocity_mps, float time_s,
                      float clearance_m) {
    float sum = 0, count = 0;
    for (uint32_t i = 0; i < all->count; i++) {
        Vec2 apart_m =
            vec2(all->x_m[row] - all->x_m[i] + (velocity_mps.x - all->vx_mps[i]) * time_s,
                 all->y_m[row] - all->y_m[i] + (velocity_mps.y - all->vy_mps[i]) * time_s);
        float gap_m = vec2_length(apart_m) - all->radius_m[row] - all->radius_m[i];
        if (gap_m >= clearance_m || i == row) continue;
        sum += expf(clearance_m - gap_m);
        count++;
    }
    return count > 0 ? sum / count : 0;
}

// Every entry against every other agent, in plain C. The cheap terms are left out, in its favour.
static float least_crowding(const Snapshot *all, uint32_t row, HeterLibrary library,
                            const float *params) {
    float least = INFINITY;
    for (uint32_t entry = 0; entry < library.group_count * library.stride * HETER_BLOCK; entry++) {
        uint32_t block = entry / HETER_BLOCK, group = block / library.stride,
                 i = entry % HETER_BLOCK;
        const HeterBlock *it = &library.blocks[block];
        Vec2 velocity_mps = vec2_scale(vec2(it->along[i], it->left[i]),
                                       ((float)group + it->within[i]) * library.width_mps);
        least = minf(
            least,
            crowding(all, row, velocity_mps, 1.f / TICK_RATE_HZ, params[HETER_CLEARANCE]) +
                crowding(all, row, velocity_mps, params[HETER_HORIZON], params[HETER_CLEARANCE]));
    }
    return least;
}

static Status time_brute_force(Square square, double *out_ms, Error *err) {
    World *world = NULL;
    Snapshot *all = NULL;
    bench_progress("brute force");
    Status status = open_square(square, &world, err);
    if (status == STATUS_OK) status = snapshot_take(world, &all, err);
    if (status == STATUS_OK) {
        const WorldDef *def = world_def(world);
        HeterLibrary library = heter_library(def->models[0].weights->data, HETER_PEOPLE);
        double ms[BRUTE_SAMPLES];
        for (uint32_t row = 0; row < BRUTE_SAMPLES; row++) {
            double start_ns = bench_cpu_ns();
            volatile float least = least_crowding(all, row, library, def->populations[0].params);
            (void)least;
            ms[row] = (bench_cpu_ns() - start_ns) / 1e6;
        }
        *out_ms = bench_median(ms, BRUTE_SAMPLES) * all->count;
    }
    snapshot_release(all);
    world_destroy(world);
    return status;
}

static Status time_gains(CliRows *report, Error *err) {
    Square square = {4000, 1000, "paper: 1"},
           ungrouped = {4000, 1000, "paper: 1, acceleration: 1000"};
    double tuned_ms = NAN, ungrouped_ms = NAN, brute_ms = NAN;
    Status status = time_square(square, NULL, &tuned_ms, err);
    if (status == STATUS_OK) status = time_square(ungrouped, NULL, &ungrouped_ms, err);
    if (status == STATUS_OK) status = time_brute_force(square, &brute_ms, err);
    if (status != STATUS_OK) return status;
    bench_figure(report, "4,000 in the paper's form: a tick, CPU ms", tuned_ms);
    bench_figure(report, "times as fast as without speed groups", ungrouped_ms / tuned_ms);
    bench_row(report, "times as fast as brute force", "the paper: 32,298", brute_ms / tuned_ms,
              VERDICT_NONE);
    return STATUS_OK;
}

Status bench_heter(CliRows *report, Error *err) {
    Pool *two = NULL;
    Status status = bench_name_kernels(err);
    if (status == STATUS_OK) status = pool_create(2, &two, err);
    if (status == STATUS_OK) status = time_crowd(1000, "on the paper's square", two, report, err);
    if (status == STATUS_OK) status = time_crowd(158, "at one to a square metre", two, report, err);
    pool_destroy(two);
    return status == STATUS_OK ? time_gains(report, err) : status;
}
