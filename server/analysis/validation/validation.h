// Tests of the engine against guidelines and experiments. Each runs a bundled scenario, with
// variants and over several seeds, and measures it as one would measure a recording.
#pragma once

#include "analysis/html.h"
#include "analysis/tally.h"
#include "base/pool.h"
#include "base/simd.h"
#include "base/text.h"
#include "scenario/scenario.h"

typedef struct Study Study;

enum { VALIDATION_MOST_SEEDS = 200 };

typedef struct {
    const char *name;
    const char *title, *set_up, *criterion;
    uint32_t seeds;   // the runs of each variant
    double rate_hz;   // how often places are noted; 0 for ten times a second
    bool never_ends;  // people are meant to be still under way at its duration
    // If they differ, only those between these two x are noted.
    double noted_from_m, noted_to_m;
    const void *details;  // for `run`
    void (*run)(Study *study);
    const char *scenario;   // a bundled one; NULL for that of the test's name
    bool sets_duration;     // in each variant that it runs, so its scenario may be endless
    bool simulates_nobody;  // its runs are seeds of something else, without bodies or ticks
} ValidationTest;

static inline const char *validation_scenario(const ValidationTest *test) {
    return test->scenario ? test->scenario : test->name;
}

// Tests that are run and reported together.
typedef struct {
    const char *name, *summary;
    const char *title;  // of its report
    const ValidationTest *const *tests;
    uint32_t test_count;
    const char *series[2];  // names that stand for several tests, to suggest for a misspelt one
    void (*write_method)(Html *html);  // the paragraphs on its method and limits
} ValidationSuite;

extern const ValidationSuite validation_suite;

typedef struct {
    Overrides overrides;  // they come before a test's own, so it still varies what it varies
    bool has_seed;
    uint64_t seed;  // the first; without one, the scenario's
    uint32_t runs;  // of each variant, or 0 for the test's own number
    bool is_full;   // bundled models are trained again
    SimdLevel simd;
    Pool *pool;               // may be NULL; it changes no figure
    const atomic_bool *stop;  // may be NULL; once it is set, the test fails soon
} ValidationOptions;

typedef enum { VERDICT_FAILS, VERDICT_HOLDS, VERDICT_NONE } Verdict;

typedef struct {
    Phrase name;        // what was measured, with its unit
    Phrase reference;   // what it is held against or compared with; may be empty
    Tally measured;     // over the runs; NAN if one of them gave no figure, which fails a criterion
    bool has_interval;  // its mean is given with a 95 % confidence interval
    Verdict verdict;    // on the whole of that, or else on the mean
} Finding;

// The report lays out a result's last findings as a table, row by row, and shows only their means.
typedef struct {
    const char *corner;
    const char *const *rows, *const *columns;
    uint32_t row_count, column_count;  // zero for no table
} FindingGrid;

typedef struct {
    const ValidationTest *test;
    uint64_t first_seed;
    uint32_t runs;  // of each variant
    double tick_rate_hz;
    Phrase bodies;           // the model, its parameters and the radius of the first population
    ARRAY(char *) variants;  // the settings of each, one on a line
    ARRAY(Finding) findings;
    FindingGrid grid;
    ARRAY(Plot *) plots;
} ValidationResult;

// Refuses overrides that do not suit the test's scenario. It is quick, so call it for all tests
// before running any.
Status validation_check(const ValidationTest *test, Overrides overrides, Error *err);

Status validation_run(const ValidationTest *test, const ValidationOptions *options,
                      ValidationResult *out, Error *err);
void validation_result_free(ValidationResult *result);

// It fails if any finding does, and has no verdict if none has one.
Verdict validation_result_verdict(const ValidationResult *result);
