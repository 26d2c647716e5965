// From what the user asks for to a job that needs no file.
#include <stdio.h>
#include <string.h>

#include "host/run/ending.h"
#include "host/sweep/bundle.h"
#include "host/sweep/query.h"
#include "host/sweep/row.h"
#include "host/sweep/table.h"
#include "scenario/sources.h"
#include "scenario/words.h"

// People who find no room with one seed may with another, and that is then one failed row.
enum { SEEDS_TRIED = 5, MOST_WARNINGS = 10, MOST_FIGURES = 400, MOST_CELLS = 10000000 };

typedef struct {
    const SweepDef *def;
    SweepSource source;
    Design design;
    Bundle bundle;
    Scenario *first;  // the scenario at the first setting
    uint64_t first_seed;
    RunFigures figures;
    json_t *sources;  // for the spec
    Remarks *warnings;
} Compiler;

SweepDef sweep_def_default(void) {
    return (SweepDef){.seeds = SWEEP_USUAL_SEEDS, .query = gauge_query_default()};
}

static void note_warnings(Remarks *all, const Remarks *new) {
    for (uint32_t i = 0; i < new->count && all->count < MOST_WARNINGS; i++) {
        uint32_t k = 0;
        while (k < all->count && strcmp(all->items[k].message, new->items[i].message) != 0) k++;
        if (k == all->count) (void)ARRAY_PUSH(all, new->items[i]);
    }
}

// `throng run` says so too, but only once it has stopped.
static void warn_if_endless(Remarks *all, const WorldDef *def) {
    if (!isinf(def->duration_s) || !world_def_is_endless(def)) return;
    Error warning;
    error_format(&warning, (InputPos){0},
                 "this scenario never ends, so each run stops after %d s or more; choose another "
                 "time with --set duration=SECONDS",
                 ENDING_ENDLESS_LIMIT_S);
    note_warnings(all, &(Remarks){.items = &warning, .count = 1});
}

static Status try_site(Compiler *compiler, Site *site, Error *err) {
    World *world = NULL;
    SimdLevel simd = SIMD_SCALAR;
    Status status = simd_from_environment(&simd, err);
    if (status != STATUS_OK) return status;
    uint32_t tried = 0;
    do status = world_create(site, compiler->first_seed + tried, simd, &world, err);
    while (status == STATUS_INVALID && ++tried < MIN(compiler->def->seeds, SEEDS_TRIED));
    RunFigures figures = {0};
    if (status == STATUS_OK) status = row_foresee(world, &compiler->def->query, &figures, err);
    if (compiler->figures.count == 0) SWAP(RunFigures, compiler->figures, figures);
    free(figures.items);
    world_destroy(world);
    return status;
}

static Status add_setting(Compiler *compiler, uint32_t setting, Error *err) {
    const SweepDef *def = compiler->def;
    Strings texts = {0};
    Scenario *scenario = NULL;
    Status status = design_overrides(&compiler->design, def->set, setting, &texts, err);
    Overrides overrides = {strings_view(texts).items, texts.count};
    if (status == STATUS_OK)
        status = compiler->source.load(compiler->source.context, overrides, &scenario, err);
    if (status == STATUS_OK && setting == 0) {
        compiler->first = scenario_retain(scenario);
        compiler->first_seed =
            def->has_first_seed ? def->first_seed : site_def(scenario->site)->seed;
        if (compiler->first_seed > (uint64_t)INT64_MAX - (def->seeds - 1))
            status = error_set(err, STATUS_INVALID, "the seeds go beyond 2^63 - 1");
    }
    if (status == STATUS_OK) {
        note_warnings(compiler->warnings, &scenario->warnings);
        warn_if_endless(compiler->warnings, site_def(scenario->site));
        status = scenario_list_sources(scenario, compiler->sources, err);
    }
    if (status == STATUS_OK) status = try_site(compiler, scenario->site, err);
    if (status == STATUS_OK)
        status = bundle_add(&compiler->bundle, site_def(scenario->site), &texts, err);
    scenario_destroy(scenario);
    strings_free(&texts);
    return status;
}

static void name_setting(const Design *design, uint32_t setting, Error *err) {
    Phrase values = {""};
    for (uint32_t a = 0; a < design->axis_count; a++)
        values = phrase_format("%.140s%s%.50s=%.50s", values.text, a > 0 ? ", " : "",
                               design->axes[a].key, design_label(design, setting, a));
    values.text[text_utf8_prefix(values.text, strlen(values.text))] = '\0';
    if (design->axis_count > 0)
        error_format(err, (InputPos){0}, "setting %u of %u (%s): %s", setting + 1,
                     design->setting_count, values.text, err->message);
}

static void advise_steps(const Design *design, Error *err) {
    bool has_span = false;
    for (uint32_t a = 0; a < design->axis_count; a++) has_span |= design->axes[a].is_span;
    if (has_span && strstr(err->message, "whole number"))
        error_format(err, (InputPos){0}, "%s; to draw whole numbers, vary it as FROM:TO:1",
                     err->message);
}

static Status add_settings(Compiler *compiler, Error *err) {
    uint32_t count = compiler->design.setting_count;
    for (uint32_t i = 0; i < count; i++) {
        if (!progress_report(compiler->source.progress, i, (double)i / count))
            return error_set(err, STATUS_IO, "the sweep was stopped while it was being checked");
        Status status = add_setting(compiler, i, err);
        if (status == STATUS_OK) continue;
        name_setting(&compiler->design, i, err);
        advise_steps(&compiler->design, err);
        return status;
    }
    return STATUS_OK;
}

static Status check_columns(const Compiler *compiler, Error *err) {
    const RunFigures *figures = &compiler->figures;
    const Design *design = &compiler->design;
    uint32_t runs = design->setting_count * compiler->def->seeds;
    if (figures->count > MOST_FIGURES || (uint64_t)figures->count * runs > MOST_CELLS)
        return error_set(err, STATUS_INVALID,
                         "the table would have %u figures for each of %u runs; need %d at most, "
                         "and %d in all",
                         figures->count, runs, MOST_FIGURES, MOST_CELLS);
    for (uint32_t i = 0; i < figures->count + design->axis_count; i++) {
        const char *name =
            i < figures->count ? figures->items[i].name.text : design->axes[i - figures->count].key;
        bool is_taken = table_reserves(name);
        for (uint32_t k = 0; k < MIN(i, figures->count); k++)
            is_taken |= strcmp(figures->items[k].name.text, name) == 0;
        if (is_taken)
            return error_set(err, STATUS_INVALID,
                             "the table would have two columns named %s; need another name",
                             phrase_excerpt(name).text);
    }
    return STATUS_OK;
}

// Each appends to a list of the spec, and is false without memory.
static bool list_figures(const RunFigures *figures, json_t *list) {
    for (const RunFigure *it = figures->items; it < figures->items + figures->count; it++)
        if (json_array_append_new(list, json_pack("{ss ss sb}", "name", it->name.text, "label",
                                                  it->label.text, "main", it->is_main)) != 0)
            return false;
    return true;
}

static bool list_settings(const Design *design, json_t *list) {
    for (uint32_t i = 0; i < design->setting_count; i++) {
        const char *labels[SWEEP_MOST_KEYS];
        for (uint32_t a = 0; a < design->axis_count; a++) labels[a] = design_label(design, i, a);
        if (json_array_append_new(list, texts_json((Texts){labels, design->axis_count})) != 0)
            return false;
    }
    return true;
}

// It stays empty unless some setting has a trained model.
static bool list_models(const Bundle *bundle, json_t *list) {
    if (bundle->bases.count == 1 && !*bundle_models(bundle, 0)) return true;
    for (uint32_t i = 0; i < bundle->settings.count; i++)
        if (json_array_append_new(list, json_string(bundle_models(bundle, i))) != 0) return false;
    return true;
}

static Status write_spec(Compiler *compiler, JobDef *out, Error *err) {
    const SweepDef *def = compiler->def;
    const Design *design = &compiler->design;
    const char *keys[SWEEP_MOST_KEYS], *name = site_def(compiler->first->site)->name;
    for (uint32_t a = 0; a < design->axis_count; a++) keys[a] = design->axes[a].key;
    json_t *sample = def->sample == 0 ? json_null()
                                      : json_pack("{si ss sI}", "size", (int)def->sample,
                                                  "sampling", def->sampling ? def->sampling : "lhs",
                                                  "seed", (json_int_t)def->sample_seed);
    json_t *measure = query_asks_anything(&def->query) ? query_json(&def->query) : json_null();
    out->spec =
        json_pack("{ss% so so so si sI so so s[] s[] s[]}", "scenario", name,
                  text_utf8_prefix(name, strlen(name)), "set", texts_json(def->set), "vary",
                  texts_json(def->vary), "sample", sample, "seeds", (int)def->seeds, "first_seed",
                  (json_int_t)compiler->first_seed, "measure", measure, "keys",
                  texts_json((Texts){keys, design->axis_count}), "figures", "settings", "models");
    if (!out->spec) return error_set(err, STATUS_INVALID, "the sweep has text that is not UTF-8");
    uint32_t runs = design->setting_count * def->seeds;
    snprintf(out->title, sizeof out->title, "%.200s, %u run%s", phrase_excerpt(name).text, runs,
             runs == 1 ? "" : "s");
    bool ok = json_object_update(out->spec, compiler->sources) == 0 &&
              list_figures(&compiler->figures, json_object_get(out->spec, "figures")) &&
              list_settings(design, json_object_get(out->spec, "settings")) &&
              list_models(&compiler->bundle, json_object_get(out->spec, "models")) &&
              (json_is_null(measure) || (compiler->bundle.measure = json_dumps(measure, 0)));
    return ok ? STATUS_OK : error_no_memory(err);
}

static Status write_inputs(const Compiler *compiler, JobFiles *inputs, Error *err) {
    const char *text = compiler->first->text;
    Bytes bundle = {0};
    Status status = job_files_put(inputs, SWEEP_SCENARIO_FILE,
                                  (ByteView){(const uint8_t *)text, strlen(text)}, err);
    if (status == STATUS_OK) status = bundle_save(&compiler->bundle, &bundle, err);
    if (status == STATUS_OK)
        status = job_files_put(inputs, SWEEP_BUNDLE_FILE, bytes_view(bundle), err);
    free(bundle.items);
    return status;
}

// An option such as --population would seem to narrow the evacuation time, which it does not.
static Status check_query(const GaugeQuery *query, Error *err) {
    Status status = gauge_check_query(query, err);
    if (status != STATUS_OK || query_asks_anything(query) || query_is_default(query)) return status;
    return error_set(err, STATUS_INVALID,
                     "there are options for measuring, but nothing is measured; add one of "
                     "--measure, --area and --line, as in --measure evacuation");
}

Status sweep_compile(const SweepDef *def, SweepSource source, JobDef *out, Remarks *warnings,
                     Error *err) {
    Compiler compiler = {
        .def = def, .source = source, .sources = json_object(), .warnings = warnings};
    out->kind = &sweep_kind;
    Status status = check_query(&def->query, err);
    if (status == STATUS_OK) status = design_create(def, &compiler.design, err);
    if (status == STATUS_OK) status = add_settings(&compiler, err);
    if (status == STATUS_OK) status = check_columns(&compiler, err);
    if (status == STATUS_OK) status = write_spec(&compiler, out, err);
    if (status == STATUS_OK) status = write_inputs(&compiler, &out->inputs, err);
    json_decref(compiler.sources);
    free(compiler.figures.items);
    scenario_destroy(compiler.first);
    bundle_free(&compiler.bundle);
    design_free(&compiler.design);
    return status;
}
