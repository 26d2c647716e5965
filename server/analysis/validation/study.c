#include "analysis/validation/study.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double SPEED_REACH_S = 0.3;

static void run_out_of_memory(Study *study) {
    if (study->status == STATUS_OK) study->status = error_no_memory(&study->error);
}

static void batch_free(Batch *batch) {
    for (uint32_t i = 0; i < batch->count; i++) trial_free(&batch->trials[i]);
    scenario_destroy(batch->scenario);
    *batch = (Batch){0};
}

static Phrase describe_bodies(const PopulationDef *population) {
    const SteeringModel *model = steering_model_find(population->model);
    Phrase words;
    size_t size = (size_t)snprintf(words.text, sizeof words, "radius %g m; %s with",
                                   (double)population_def_widest_m(population), model->name);
    for (uint32_t i = 0; i < model->param_count && size < sizeof words; i++)
        size += (size_t)snprintf(words.text + size, sizeof words - size, "%s %s %g", i ? "," : "",
                                 model->params[i].name, (double)population->params[i]);
    return words;
}

// Cuts `settings` into its lines.
static const Batch *load_with(Study *study, char *settings) {
    batch_free(&study->batch);
    Overrides given = study->options->overrides;
    ARRAY(const char *) all = {0};
    for (uint32_t i = 0; i < given.count; i++)
        if (!ARRAY_PUSH(&all, given.items[i])) run_out_of_memory(study);
    while (settings && *settings)
        if (!ARRAY_PUSH(&all, strsep(&settings, "\n"))) run_out_of_memory(study);
    if (study->status == STATUS_OK)
        study->status = scenario_open_bundled(validation_scenario(study->test),
                                              (Overrides){all.items, all.count},
                                              &study->batch.scenario, &study->error);
    free(all.items);
    if (study->status != STATUS_OK) return NULL;

    const WorldDef *def = study->batch.def = site_def(study->batch.scenario->site);
    ValidationResult *result = &study->result;
    result->first_seed = study->options->has_seed ? study->options->seed : def->seed;
    result->tick_rate_hz = def->tick_rate_hz;
    if (!*result->bodies.text) result->bodies = describe_bodies(&def->populations[0]);
    return &study->batch;
}

const Batch *study_load(Study *study) { return load_with(study, NULL); }

typedef struct {
    Study *study;
    Pool *pool;  // for the ticks
    Status statuses[VALIDATION_MOST_SEEDS];
    Error errors[VALIDATION_MOST_SEEDS];
} Work;

static void run_trials(void *context, uint32_t begin, uint32_t end) {
    Work *work = context;
    Study *study = work->study;
    for (uint32_t i = begin; i < end; i++)
        work->statuses[i] =
            trial_run(study->test, study->batch.scenario->site, study->result.first_seed + i,
                      study->options, work->pool, &study->batch.trials[i], &work->errors[i]);
}

// The threads share out the runs or, if there is only one, its ticks.
static const Batch *run_batch(Study *study) {
    Batch *batch = &study->batch;
    Pool *pool = study->options->pool;
    batch->count = study->result.runs;
    assert(batch->count >= 1 && batch->count <= VALIDATION_MOST_SEEDS);
    Work work = {.study = study, .pool = batch->count == 1 ? pool : NULL};
    pool_run(work.pool ? NULL : pool, batch->count, 1, run_trials, &work);
    for (uint32_t i = 0; i < batch->count; i++) {
        if (work.statuses[i] != STATUS_OK) {
            study->status = work.statuses[i];
            study->error = work.errors[i];
            return NULL;
        }
        study->unfinished_runs += !study->test->never_ends && isnan(batch->trials[i].evacuation_s);
    }
    return batch;
}

const Batch *study_run(Study *study) { return study_run_with(study, "%s", ""); }

const Batch *study_run_with(Study *study, const char *format, ...) {
    char settings[1024];
    va_list args;
    va_start(args, format);
    vsnprintf(settings, sizeof settings, format, args);
    va_end(args);
    char *copy = strdup(settings);
    if (!copy || !ARRAY_PUSH(&study->result.variants, copy)) {
        free(copy);
        run_out_of_memory(study);
    }
    return load_with(study, settings) ? run_batch(study) : NULL;
}

void study_release(Study *study) {
    batch_free(&study->batch);
    free(study->area_frames);
    free(study->crossings.items);
}

static void add_finding(Study *study, Finding finding, Criterion criterion) {
    double mean = tally_mean(finding.measured);
    double margin = finding.has_interval ? tally_margin(finding.measured) : 0;
    finding.reference = criterion.words;
    finding.verdict =
        MIN(criterion_judge(criterion, mean - margin), criterion_judge(criterion, mean + margin));
    if (!ARRAY_PUSH(&study->result.findings, finding)) run_out_of_memory(study);
}

void study_find(Study *study, Tally measured, Criterion criterion, const char *name_format, ...) {
    Finding finding = {.measured = measured};
    va_list args;
    va_start(args, name_format);
    finding.name = phrase_format_list(name_format, args);
    va_end(args);
    add_finding(study, finding, criterion);
}

void study_estimate(Study *study, Tally measured, Criterion criterion, const char *name_format,
                    ...) {
    Finding finding = {.measured = measured, .has_interval = true};
    va_list args;
    va_start(args, name_format);
    finding.name = phrase_format_list(name_format, args);
    va_end(args);
    add_finding(study, finding, criterion);
}

Plot *study_plot(Study *study, PlotDef def) {
    Plot *plot = plot_create(def);
    if (plot && ARRAY_PUSH(&study->result.plots, plot)) return plot;
    plot_destroy(plot);
    run_out_of_memory(study);
    return NULL;
}

Tally by_seed_tally(const BySeed *values) {
    Tally tally = {0};
    for (uint32_t i = 0; i < values->count; i++) tally_add(&tally, values->items[i]);
    return tally;
}

BySeed by_seed_less(const BySeed *values, const BySeed *others) {
    BySeed differences = *values;
    for (uint32_t i = 0; i < values->count; i++) differences.items[i] -= others->items[i];
    return differences;
}

Tally batch_evacuation_s(const Batch *batch) {
    Tally times_s = {0};
    for (uint32_t i = 0; i < batch->count; i++) tally_add(&times_s, batch->trials[i].evacuation_s);
    return times_s;
}

AreaMeasures study_area(Study *study, const Trial *trial, MeasuringArea area, double from_s,
                        double to_s) {
    double rate_hz = trial->trajectories.rate_hz;
    FrameRange range = isfinite(to_s - from_s)
                           ? trajectories_between(&trial->trajectories, from_s, to_s)
                           : (FrameRange){0, -1};
    uint32_t reach = (uint32_t)fmax(1, round(SPEED_REACH_S * rate_hz));
    free(study->area_frames);
    study->area_frames = measure_area(&trial->trajectories, &area, range, reach);
    if (!study->area_frames) run_out_of_memory(study);
    uint32_t count = study->area_frames ? frame_range_count(range) : 0;
    AreaSummary summary = area_frames_summarize(study->area_frames, count);
    return (AreaMeasures){.frames = study->area_frames,
                          .count = count,
                          .from_s = range.first / rate_hz,
                          .rate_hz = rate_hz,
                          .density_per_m2 = tally_mean(summary.density_per_m2),
                          .speed_mps = tally_mean(summary.speed_mps)};
}

const Crossings *study_crossings(Study *study, const Trial *trial, MeasuringLine line) {
    study->crossings.count = 0;
    if (!measure_crossings(&trial->trajectories, line, &study->crossings)) run_out_of_memory(study);
    return &study->crossings;
}

double study_trial_flow_per_s(Study *study, const Trial *trial, MeasuringLine line) {
    if (isnan(trial->evacuation_s)) return NAN;
    return crossings_mean_flow_per_s(study_crossings(study, trial, line),
                                     trial->trajectories.rate_hz);
}

Tally study_flow_per_s(Study *study, const Batch *batch, MeasuringLine line) {
    Tally flows_per_s = {0};
    for (const Trial *trial = batch->trials; trial < batch->trials + batch->count; trial++)
        tally_add(&flows_per_s, study_trial_flow_per_s(study, trial, line));
    return flows_per_s;
}
