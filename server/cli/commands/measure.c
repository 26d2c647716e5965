// `measure` and `compare`, which differ only in how many sources they take.
#include <stdio.h>
#include <string.h>

#include "cli/open/gauge.h"
#include "cli/open/source.h"
#include "cli/print/gauge.h"

enum { MOST_TABLE_BYTES = 2000 << 20 };

static char *path;
static int as_csv, with_rows;

static const struct poptOption options[] = {
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_gauge_options, 0, NULL, NULL},
    {"out", 0, POPT_ARG_STRING, &path, 0, "write the rows behind the statistics to this CSV file",
     "FILE"},
    {"csv", 0, POPT_ARG_NONE, &as_csv, 0, "print the statistics as CSV", NULL},
    {"rows", 0, POPT_ARG_NONE, &with_rows, 0, "with --json, add the rows behind the statistics",
     NULL},
    POPT_TABLEEND,
};

static Status write_rows(const Gauge *gauge, Output *output, Error *err) {
    Bytes table = {0};
    Status status = gauge_write_rows(gauge, MOST_TABLE_BYTES, &table, err);
    if (status == STATUS_OK) status = cli_output_finish(output, table.items, table.count, err);
    free(table.items);
    return status;
}

static Status print_statistics(const Gauge *gauge, Error *err) {
    if (cli_options()->json) return cli_print_json(gauge_json(gauge, with_rows), err);
    if (!as_csv) {
        gauge_print_text(gauge);
        return STATUS_OK;
    }
    Bytes table = {0};
    Status status = gauge_write_statistics(gauge, &table, err);
    if (status == STATUS_OK) fwrite(table.items, 1, table.count, stdout);
    free(table.items);
    return status;
}

static Status open_output(const char *const *sources, int count, Output **out, Error *err) {
    for (int i = 0; i < count; i++)
        if (cli_source_is_file(sources[i], path))
            return error_set(err, STATUS_INVALID, "--out %s would overwrite what is measured",
                             path);
    return output_open((OutputTarget){path, ".csv", .database = cli_options()->db}, out, err);
}

static Status measure(const char *const *sources, int count, Error *err) {
    Output *output = NULL;
    Sitting *sitting = NULL;
    Status status = path ? open_output(sources, count, &output, err) : STATUS_OK;
    bool rows_are_printed = output && output_is_stdout(output);
    if (status == STATUS_OK && cli_options()->json + as_csv + rows_are_printed > 1)
        status = error_set(err, STATUS_INVALID,
                           "only one of --json, --csv and --out - can have standard output");
    if (status == STATUS_OK && with_rows && !cli_options()->json)
        status =
            error_set(err, STATUS_INVALID, "--rows is for --json; --out FILE writes them as CSV");
    if (status == STATUS_OK) status = cli_open_gauge(sources, count, false, &sitting, err);
    if (status == STATUS_OK && output) status = write_rows(&sitting->gauge, output, err);
    if (status == STATUS_OK && !rows_are_printed) status = print_statistics(&sitting->gauge, err);
    sitting_destroy(sitting);
    output_destroy(output);
    return status;
}

const Subcommand measure_subcommand = {
    .name = "measure",
    .arguments = "SOURCE",
    .summary = "Measure density, speed, flow and more in a run, a dataset or a recording's file",
    .details = CLI_SOURCE_HELP
    " They apply to every file, so import files that need different ones as datasets first.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = measure,
};

const Subcommand compare_subcommand = {
    .name = "compare",
    .arguments = "SOURCE SOURCE...",
    .summary = "Put the measures of runs and recordings side by side, with their differences",
    .details = CLI_SOURCE_HELP
    " They apply to every file, so import files that need different ones as datasets first.",
    .min_arguments = 2,
    .max_arguments = GAUGE_MOST_SUBJECTS,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = measure,
};
