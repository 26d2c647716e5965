#include "cli/suite.h"

#include <stdio.h>

#include "analysis/validation/report.h"
#include "cli/foreground.h"
#include "cli/print/rows.h"
#include "jobs/suites.h"

static Status list_tests(const SuiteResults *results, Error *err) {
    json_t *list = cli_options()->json ? json_array() : NULL;
    for (uint32_t i = 0; i < results->count; i++) {
        const ValidationTest *test = results->items[i].test;
        if (!cli_options()->json) {
            printf("%-23s %s\n", test->name, test->title);
        } else if (json_array_append_new(
                       list, json_pack("{s:s, s:s}", "name", test->name, "title", test->title))) {
            json_decref(list);
            return error_no_memory(err);
        }
    }
    return cli_options()->json ? cli_print_json(list, err) : STATUS_OK;
}

static Status open_report(const char *path, Output **out, Error *err) {
    Status status = output_open(
        (OutputTarget){.path = path, .extension = ".html", .database = cli_options()->db}, out,
        err);
    if (status == STATUS_OK && output_is_stdout(*out))
        return error_set(err, STATUS_INVALID,
                         "the figures go to standard output, so --out %s cannot; need a file",
                         path);
    return status;
}

static double figure_of(json_t *finding, const char *key) {
    json_t *figure = json_object_get(finding, key);
    return json_is_number(figure) ? json_number_value(figure) : NAN;
}

static void print_findings(CliRows *rows, json_t *summary) {
    json_t *findings = json_object_get(summary, "findings");
    for (size_t i = 0; i < json_array_size(findings); i++) {
        json_t *finding = json_array_get(findings, i), *holds = json_object_get(finding, "holds");
        Verdict verdict = json_is_null(holds)   ? VERDICT_NONE
                          : json_is_true(holds) ? VERDICT_HOLDS
                                                : VERDICT_FAILS;
        cli_rows_add(rows, (CliRow){json_string_value(json_object_get(finding, "name")),
                                    json_string_value(json_object_get(finding, "reference")),
                                    figure_of(finding, "measured"),
                                    json_string_value(json_object_get(finding, "figure")), verdict,
                                    figure_of(finding, "margin")});
    }
}

static bool has_verdict(json_t *summary) {
    json_t *findings = json_object_get(summary, "findings");
    for (size_t i = 0; i < json_array_size(findings); i++)
        if (json_is_boolean(json_object_get(json_array_get(findings, i), "holds"))) return true;
    return false;
}

static void print_failures(json_t *summary) {
    json_t *failing = json_object_get(summary, "failing");
    for (size_t i = 0; i < json_array_size(failing); i++)
        fprintf(stderr, "%s%s", i ? ", " : "throng: criteria fail in ",
                json_string_value(json_array_get(failing, i)));
    if (json_array_size(failing) > 0)
        fputc('\n', stderr);
    else
        fprintf(stderr, "throng: no criterion %s\n", has_verdict(summary) ? "fails" : "was judged");
}

// Prints each test's findings as they come.
static Status run_tests(const SuiteOrder *order, SuiteResults *results, CliRows *rows, Error *err) {
    ValidationOptions settings = order->options;
    Status status = simd_from_environment(&settings.simd, err);
    for (uint32_t i = 0; status == STATUS_OK && i < results->count; i++)
        status = validation_check(results->items[i].test, settings.overrides, err);
    if (status == STATUS_OK) status = pool_create(cli_options()->threads, &settings.pool, err);
    for (uint32_t i = 0; status == STATUS_OK && i < results->count; i++) {
        const ValidationTest *test = results->items[i].test;
        fprintf(stderr, "throng: running %s (%u of %u): %s\n", test->name, i + 1, results->count,
                test->title);
        status = validation_run(test, &settings, &results->items[i], err);
        if (status != STATUS_OK) break;
        json_t *summary = suite_summarize(&(SuiteResults){.items = &results->items[i], .count = 1});
        rows->out_of_memory |= !summary;
        print_findings(rows, summary);
        json_decref(summary);
    }
    pool_destroy(settings.pool);
    return status;
}

// This and the next print and write the same. `report` may be NULL.
static Status run_here(const SuiteOrder *order, SuiteResults *results, Output *report, Error *err) {
    CliRows rows = {0};
    Status status = cli_rows_finish(&rows, run_tests(order, results, &rows, err), err);
    if (status != STATUS_OK) return status;
    json_t *summary = suite_summarize(results);
    if (!summary) return error_no_memory(err);
    print_failures(summary);
    json_decref(summary);
    if (!report) return STATUS_OK;
    ValidationReport content = {order->suite,   THRONG_VERSION,
                                time(NULL),     order->options.overrides,
                                results->items, .result_count = results->count};
    Bytes html = {0};
    status = validation_report_write(&content, &html, err);
    if (status == STATUS_OK) status = output_write(report, html.items, html.count, err);
    free(html.items);
    return status;
}

static Status run_as_job(const SuiteOrder *order, Output *report, Error *err) {
    JobDef def = {0};
    JobResults results = {0};
    CliRows rows = {0};
    Status status = suite_define_job(order, &def, err);
    if (status == STATUS_OK) status = cli_run_job(&def, &results, err);
    print_findings(&rows, results.summary);
    status = cli_rows_finish(&rows, status, err);
    if (status == STATUS_OK) print_failures(results.summary);
    const JobFile *html = job_files_find(&results.files, SUITE_REPORT_FILE);
    if (status == STATUS_OK && report && html)
        status = output_write(report, html->bytes.items, html->bytes.count, err);
    job_results_free(&results);
    job_def_free(&def);
    return status;
}

static Status run_and_report(const SuiteCall *call, const SuiteOrder *order, SuiteResults *results,
                             Error *err) {
    Phrase usual = phrase_format("throng-%s.html", call->suite->name);
    const char *path = call->report_path     ? call->report_path
                       : cli_options()->json ? NULL
                                             : usual.text;
    Output *report = NULL;
    Status status = path ? open_report(path, &report, err) : STATUS_OK;
    if (status == STATUS_OK)
        status = call->is_job || cli_options()->nats ? run_as_job(order, report, err)
                                                     : run_here(order, results, report, err);
    if (status == STATUS_OK && path) status = output_commit(report, err);
    if (status == STATUS_OK && path) fprintf(stderr, "throng: wrote the report to %s\n", path);
    output_destroy(report);
    return status;
}

Status cli_run_suite(const SuiteCall *call, Error *err) {
    const CliOptions *given = cli_options();
    SuiteOrder order = {call->suite, call->names, (uint32_t)call->name_count,
                        .options = {given->overrides, given->has_seed, given->seed,
                                    .runs = call->runs, .is_full = call->is_full}};
    SuiteResults results = {0};
    Status status = suite_choose(&order, &results, err);
    if (status == STATUS_OK)
        status = call->only_lists ? list_tests(&results, err)
                                  : run_and_report(call, &order, &results, err);
    suite_results_free(&results);
    return status;
}
