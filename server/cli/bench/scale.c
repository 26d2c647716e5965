// `throng bench scale`: how the cost of an agent grows with the crowd, and how large a crowd two
// cores keep in real time.
#include <math.h>

#include "analysis/plot/plot.h"
#include "cli/bench/contest.h"
#include "jobs/steady_clock.h"
#include "steer/model.h"

static const uint32_t SIZES[] = {100,   300,    1000,   3000,   USUAL_AGENTS,
                                 30000, 100000, 300000, 1000000};
enum { SIZE_COUNT = COUNT_OF(SIZES), USUAL = 4, LARGEST = SIZE_COUNT - 1 };

static const double MOST_GROWTH = 1.5, MOST_BYTES = 500, LEAST_IN_REAL_TIME = 500000;

// The search ends once a crowd that keeps up is this near to one that does not.
static const double NEAR_ENOUGH = 1.06;
enum { MOST_PROBES = 6, PROBE_S = 5, PROBE_STEP = 1000 };

static Status bench_sizes(CliRows *report, const SceneKind *scene, const char *model, Ink ink,
                          Plot *plot, double *largest_ns, Error *err) {
    Contender all[SIZE_COUNT];
    for (size_t i = 0; i < SIZE_COUNT; i++)
        all[i] = (Contender){.name = model, &throng_stepper, scene, SIZES[i]};
    Status status = contest_run(all, SIZE_COUNT, err);
    contest_end(all, SIZE_COUNT);
    if (status != STATUS_OK) return status;

    plot_series(plot, (SeriesDef){.kind = SERIES_LINE,
                                  phrase_format("%s, %s", model, scene->name).text,
                                  ink,
                                  .pattern = ink});
    for (const Contender *it = all; it < all + SIZE_COUNT; it++) {
        bench_figure(report, contender_row(it, "ns per agent and tick").text,
                     contender_time(it, NULL));
        plot_point(plot, log10((double)it->agents / SIZES[0]), contender_time(it, NULL));
    }
    const Contender *largest = &all[LARGEST];
    double growth = contender_time(largest, &all[USUAL]);
    bench_claim(
        report,
        contender_row(largest, phrase_format("time per agent over that at %d", USUAL_AGENTS).text)
            .text,
        phrase_format("at most %g", MOST_GROWTH).text, growth, growth <= MOST_GROWTH);
    bench_claim(report, contender_row(largest, "bytes per agent").text,
                phrase_format("under %g", MOST_BYTES).text, largest->resident_bytes,
                largest->resident_bytes < MOST_BYTES);
    bench_figure(report, contender_row(largest, "ns per agent to load").text, largest->start_ns);
    if (largest_ns) *largest_ns = contender_time(largest, NULL);
    return STATUS_OK;
}

// How long the slowest second of a crowd takes by the wall clock.
static Status probe(uint32_t agents, Pool *pool, double *slowest_s, Error *err) {
    Contender it = {.name = SCENE_MODEL, &throng_stepper, &scene_kinds[0], agents, .pool = pool};
    Status status = contender_start(&it, err);
    *slowest_s = 0;
    for (int second = 0; status == STATUS_OK && second < PROBE_S; second++) {
        double start_s = steady_now_s();
        status = contender_step(&it, SCENE_TICK_RATE_HZ, err);
        *slowest_s = fmax(*slowest_s, steady_now_s() - start_s);
    }
    contest_end(&it, 1);
    if (status == STATUS_OK)
        bench_progress("%u agents on two threads: the slowest second took %.2f s", agents,
                       *slowest_s);
    return status;
}

// Each probe says where the limit would be if time were in step with size, and the next is made
// just beyond that, on the side that is still unknown.
static Status search_real_time(CliRows *report, double one_thread_ns, Error *err) {
    Pool *pool = NULL;
    Status status = pool_create(2, &pool, err);
    double kept = 0, lost = INFINITY, guess = 1.8e9 / SCENE_TICK_RATE_HZ / one_thread_ns;
    for (int i = 0; status == STATUS_OK && i < MOST_PROBES && lost > kept * NEAR_ENOUGH; i++) {
        if (guess <= kept || guess >= lost)
            guess = isinf(lost) ? kept * NEAR_ENOUGH : (kept + lost) / 2;
        uint32_t agents =
            (uint32_t)CLAMP(guess, PROBE_STEP, WORLD_MAX_AGENTS) / PROBE_STEP * PROBE_STEP;
        if (agents == kept || agents == lost) break;
        double slowest_s;
        status = probe(agents, pool, &slowest_s, err);
        *(slowest_s <= 1 ? &kept : &lost) = agents;
        guess = agents / slowest_s * pow(NEAR_ENOUGH, slowest_s <= 1 ? 0.5 : -0.5);
    }
    pool_destroy(pool);
    if (status == STATUS_OK)
        bench_claim(report,
                    phrase_format("%s: %s, the most agents that two cores hold at %d Hz",
                                  scene_kinds[0].name, SCENE_MODEL, SCENE_TICK_RATE_HZ)
                        .text,
                    phrase_format("at least %.0f", LEAST_IN_REAL_TIME).text, kept,
                    kept >= LEAST_IN_REAL_TIME);
    return status;
}

Status bench_scale(CliRows *report, Error *err) {
    static const char *const decades[] = {"100", "1,000", "10,000", "100,000", "1,000,000"};
    Plot *plot = plot_create((PlotDef){.title = "The whole tick on one thread",
                                       .x = {.label = "Agents"},
                                       .y = {.label = "ns per agent and tick"}});
    for (size_t i = 0; i < COUNT_OF(decades); i++) plot_category(plot, decades[i]);
    const SceneKind *open = &scene_kinds[0], *dense = &scene_kinds[1];
    double open_ns = 0;
    Status status = bench_name_kernels(err);
    if (status == STATUS_OK)
        status = bench_sizes(report, open, SCENE_MODEL, INK_BLUE, plot, &open_ns, err);
    if (status == STATUS_OK)
        status = bench_sizes(report, dense, SCENE_MODEL, INK_ORANGE, plot, NULL, err);
    if (status == STATUS_OK)
        status = bench_sizes(report, open, steering_models[0].name, INK_GREEN, plot, NULL, err);
    if (status == STATUS_OK) status = search_real_time(report, open_ns, err);
    if (status == STATUS_OK) status = bench_keep_plot(plot, err);
    plot_destroy(plot);
    return status;
}
