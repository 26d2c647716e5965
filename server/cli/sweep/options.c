#include "cli/sweep/options.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/open/gauge.h"
#include "host/library/library.h"
#include "host/sweep/file.h"
#include "host/sweep/query.h"
#include "jobs/steady_clock.h"

static const double TELL_EVERY_S = 3;

static char **vary;
static char *seeds, *sample, *sampling, *sample_seed;

const struct poptOption sweep_def_options[] = {
    {"vary", 0, POPT_ARG_ARGV, &vary, 0,
     "a key of --set and its values: A,B,C or FROM:TO:STEP or, in a sample, FROM:TO; may be "
     "repeated",
     "KEY=VALUES"},
    {"seeds", 0, POPT_ARG_STRING, &seeds, 0,
     "runs at each setting, with seeds that count up from --seed (default: 10)", "N"},
    {"sample", 0, POPT_ARG_STRING, &sample, 0, "draw N settings, in place of the whole grid", "N"},
    {"sampling", 0, POPT_ARG_STRING, &sampling, 0, "a Latin hypercube (the default), or uniform",
     "lhs|uniform"},
    {"sample-seed", 0, POPT_ARG_STRING, &sample_seed, 0, "of the draw (default: 0)", "N"},
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_query_options, 0, NULL, NULL},
    POPT_TABLEEND,
};

bool sweep_def_is_given(void) {
    const CliOptions *shared = cli_options();
    GaugeQuery query = gauge_query_default();
    return vary || seeds || sample || sampling || sample_seed || shared->has_seed ||
           shared->overrides.count > 0 || cli_read_query(&query, NULL) != STATUS_OK ||
           !query_is_default(&query);
}

static bool have_one_key(const char *a, const char *b) {
    return strncmp(a, b, strcspn(a, "=") + 1) == 0;
}

// Each option comes after the file's, or takes the place of the one with its key.
static bool merge(Strings *list, Texts options) {
    uint32_t from_file = list->count;
    for (uint32_t i = 0; i < options.count; i++) {
        if (!strings_add(list, options.items[i], SIZE_MAX)) return false;
        for (uint32_t k = 0; k < from_file; k++) {
            if (!have_one_key(list->items[k], options.items[i]) ||
                strchr(list->items[k], '=')[-1] == '+')
                continue;
            free(list->items[k]);
            list->items[k] = list->items[--list->count];
            break;
        }
    }
    return true;
}

static Status read_count(const char *what, const char *text, uint32_t most, uint32_t *out,
                         Error *err) {
    unsigned long long number = *out;
    Status status = text ? cli_parse_whole(what, text, 1, most, &number, err) : STATUS_OK;
    *out = (uint32_t)number;
    return status;
}

static Status apply_options(SweepFile *file, Error *err) {
    const CliOptions *shared = cli_options();
    SweepDef *def = &file->def;
    if (!merge(&file->vary, cli_texts(vary)) ||
        !merge(&file->set, (Texts){shared->overrides.items, shared->overrides.count}))
        return error_no_memory(err);
    def->vary = strings_view(file->vary);
    def->set = strings_view(file->set);
    def->has_first_seed |= shared->has_seed;
    if (shared->has_seed) def->first_seed = shared->seed;
    if (sampling) def->sampling = sampling;
    unsigned long long seed = def->sample_seed;
    Status status = sample_seed
                        ? cli_parse_whole("--sample-seed", sample_seed, 0, INT64_MAX, &seed, err)
                        : STATUS_OK;
    def->sample_seed = seed;
    if (status == STATUS_OK)
        status = read_count("--seeds", seeds, SWEEP_MOST_RUNS, &def->seeds, err);
    if (status == STATUS_OK)
        status = read_count("--sample", sample, SWEEP_MOST_SETTINGS, &def->sample, err);
    return status == STATUS_OK ? cli_read_query(&def->query, err) : status;
}

static Status load(void *path_or_name, Overrides overrides, Scenario **out, Error *err) {
    return library_open_scenario(cli_options()->db, path_or_name, overrides, out, err);
}

static bool tell_progress(void *context, uint64_t setting, double done) {
    double *next_s = context;
    if (steady_now_s() < *next_s) return true;
    *next_s = steady_now_s() + TELL_EVERY_S;
    fprintf(stderr, "throng: checking: %.0f %%, setting %" PRIu64 "\n", 100 * done, setting + 1);
    return true;
}

Status cli_compile_sweep(const char *path_or_name, JobDef *out, Error *err) {
    SweepFile file = {0};
    Remarks warnings = {0};
    double next_s = steady_now_s() + TELL_EVERY_S;
    Status status = sweep_file_read(path_or_name, &file, err);
    if (status == STATUS_OK) status = apply_options(&file, err);
    SweepSource source = {load, file.scenario, {tell_progress, &next_s}};
    if (status == STATUS_OK) status = sweep_compile(&file.def, source, out, &warnings, err);
    if (status == STATUS_OK) cli_warn_of(&warnings);
    free(warnings.items);
    sweep_file_free(&file);
    return status;
}
