#include "jobs/suites.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "analysis/validation/report.h"
#include "data/json_text.h"

Status suite_find(const char *reproduction, const ValidationSuite **out, Error *err) {
    *out = &validation_suite;
    if (!*reproduction) return STATUS_OK;
    Suggestion suggestion = {.typed = reproduction};
    for (uint32_t i = 0; i < reproduction_count; i++) {
        *out = reproductions[i];
        if (strcmp((*out)->name, reproduction) == 0) return STATUS_OK;
        suggestion_offer(&suggestion, (*out)->name);
    }
    if (suggestion.best)
        return error_set(err, STATUS_INVALID, "there is no reproduction \"%s\"; did you mean %s?",
                         reproduction, suggestion.best);
    return error_set(err, STATUS_INVALID,
                     "there is no reproduction \"%s\"; `throng reproduce` lists them",
                     reproduction);
}

static bool names_test(const char *name, const ValidationTest *test) {
    size_t size = strlen(name);
    return strncmp(test->name, name, size) == 0 && (!test->name[size] || test->name[size] == '-');
}

static Status refuse_name(const ValidationSuite *suite, const char *name, Error *err) {
    Phrase command = suite == &validation_suite ? phrase_format("validate")
                                                : phrase_format("reproduce %s", suite->name);
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(suite->series) && suite->series[i]; i++)
        suggestion_offer(&suggestion, suite->series[i]);
    for (uint32_t i = 0; i < suite->test_count; i++)
        suggestion_offer(&suggestion, suite->tests[i]->name);
    if (suggestion.best)
        return error_set(err, STATUS_INVALID,
                         "there is no test \"%s\"; did you mean %s? `throng %s --list` lists them",
                         name, suggestion.best, command.text);
    return error_set(err, STATUS_INVALID, "there is no test \"%s\"; `throng %s --list` lists them",
                     name, command.text);
}

Status suite_choose(const SuiteOrder *order, SuiteResults *out, Error *err) {
    const ValidationSuite *suite = order->suite;
    for (uint32_t n = 0; n < order->test_count; n++) {
        bool is_known = false;
        for (uint32_t i = 0; i < suite->test_count; i++)
            is_known |= names_test(order->tests[n], suite->tests[i]);
        if (!is_known) return refuse_name(suite, order->tests[n], err);
    }
    for (uint32_t i = 0; i < suite->test_count; i++) {
        bool is_chosen = order->test_count == 0;
        for (uint32_t n = 0; n < order->test_count; n++)
            is_chosen |= names_test(order->tests[n], suite->tests[i]);
        if (is_chosen && !ARRAY_PUSH(out, (ValidationResult){.test = suite->tests[i]}))
            return error_no_memory(err);
    }
    return STATUS_OK;
}

void suite_results_free(SuiteResults *results) {
    for (uint32_t i = 0; i < results->count; i++) validation_result_free(&results->items[i]);
    free(results->items);
    *results = (SuiteResults){0};
}

static json_t *figure_json(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *finding_json(const ValidationTest *test, const Finding *finding) {
    char name[2 * sizeof(Phrase)];
    snprintf(name, sizeof name, "%s: %s", test->name, finding->name.text);
    return json_pack("{so so so so ss so}", "name", json_text(name), "reference",
                     *finding->reference.text ? json_text(finding->reference.text) : json_null(),
                     "measured", figure_json(tally_mean(finding->measured)), "margin",
                     figure_json(finding->has_interval ? tally_margin(finding->measured) : NAN),
                     "figure", finding_figure(finding).text, "holds",
                     finding->verdict == VERDICT_NONE
                         ? json_null()
                         : json_boolean(finding->verdict == VERDICT_HOLDS));
}

json_t *suite_summarize(const SuiteResults *results) {
    json_t *failing = json_array(), *findings = json_array();
    int lost = 0;
    for (uint32_t i = 0; i < results->count; i++) {
        const ValidationResult *result = &results->items[i];
        if (validation_result_verdict(result) == VERDICT_FAILS)
            lost |= json_array_append_new(failing, json_string(result->test->name));
        for (uint32_t k = 0; k < result->findings.count; k++)
            lost |= json_array_append_new(findings,
                                          finding_json(result->test, &result->findings.items[k]));
    }
    json_t *summary = json_pack("{so so}", "failing", failing, "findings", findings);
    if (!lost) return summary;
    json_decref(summary);
    return NULL;
}

static json_t *texts_json(const char *const *texts, uint32_t count) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < count; i++) json_array_append_new(list, json_string(texts[i]));
    if (json_array_size(list) == count) return list;
    json_decref(list);
    return NULL;
}

static Status check_order(const SuiteOrder *order, const SuiteResults *chosen, Error *err) {
    const ValidationOptions *options = &order->options;
    if (options->runs != 0 && order->suite == &validation_suite)
        return error_set(err, STATUS_INVALID, "each validation test has its own number of runs");
    if (options->runs == 1 || options->runs > VALIDATION_MOST_SEEDS)
        return error_set(err, STATUS_INVALID, "runs is %" PRIu32 "; need 2 to %d", options->runs,
                         VALIDATION_MOST_SEEDS);
    if (options->has_seed && options->seed > INT64_MAX)
        return error_set(err, STATUS_INVALID, "the seed is %" PRIu64 "; need at most %" PRId64,
                         options->seed, INT64_MAX);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < chosen->count; i++)
        status = validation_check(chosen->items[i].test, options->overrides, err);
    return status;
}

static Status describe(const SuiteOrder *order, const SuiteResults *chosen, JobDef *out,
                       Error *err) {
    const ValidationOptions *options = &order->options;
    bool is_paper = order->suite != &validation_suite;
    out->kind = is_paper ? &reproduce_kind : &validate_kind;
    Phrase which = chosen->count == 1 ? phrase_format("%s", chosen->items[0].test->name)
                                      : phrase_format("%" PRIu32 " tests", chosen->count);
    snprintf(out->title, sizeof out->title, "%s, %.128s", order->suite->name, which.text);
    json_t *tests = json_array();
    for (uint32_t i = 0; i < chosen->count; i++)
        json_array_append_new(tests, json_string(chosen->items[i].test->name));
    out->spec = json_pack("{ss* so so so* so* so*}", "reproduction",
                          is_paper ? order->suite->name : NULL, "tests", tests, "settings",
                          texts_json(options->overrides.items, options->overrides.count), "seed",
                          options->has_seed ? json_integer((json_int_t)options->seed) : NULL,
                          "runs", options->runs ? json_integer(options->runs) : NULL, "full",
                          options->is_full ? json_true() : NULL);
    return out->spec ? STATUS_OK : error_set(err, STATUS_INVALID, "a setting is not UTF-8");
}

Status suite_define_job(const SuiteOrder *order, JobDef *out, Error *err) {
    SuiteResults chosen = {0};
    Status status = suite_choose(order, &chosen, err);
    if (status == STATUS_OK) status = check_order(order, &chosen, err);
    if (status == STATUS_OK) status = describe(order, &chosen, out, err);
    suite_results_free(&chosen);
    return status;
}
