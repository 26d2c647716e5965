// throng report: writes the reports of a drill.
#include "host/debrief/report.h"

#include <string.h>

#include "cli/cli.h"
#include "cli/message_json.h"

static char *path, *code;

static const struct poptOption options[] = {
    {"out", 0, POPT_ARG_STRING, &path, 0, "write the HTML to this file (default: standard output)",
     "FILE"},
    {"code", 0, POPT_ARG_STRING, &code, 0, "report on this participant alone", "CODE"},
    POPT_TABLEEND,
};

static Status print_json(const Throng__V1__DrillReport *report, Error *err) {
    json_t *object = message_json(&report->base);
    json_object_del(object, "html");
    return cli_print_json(object, err);
}

static Status write_report(const char *const *arguments, int count, Error *err) {
    (void)count;
    const CliOptions *shared = cli_options();
    uint64_t run = 0;
    Output *output = NULL;
    Throng__V1__DrillReport *report = NULL;
    Status status = cli_parse_id("the run", arguments[0], &run, err);
    if (status == STATUS_OK && (path || !shared->json))
        status = output_open((OutputTarget){path ? path : "-", ".html", .database = shared->db},
                             &output, err);
    if (status == STATUS_OK) status = cli_check_out(path, err);
    ReportDef def = {shared->db, run, code,
                     .form = output ? REPORT_FORM(PAGE) : REPORT_FORM(UNSPECIFIED)};
    if (status == STATUS_OK) status = report_create(def, &report, err);
    if (status == STATUS_OK && output)
        status = cli_output_finish(output, report->html, strlen(report->html), err);
    if (status == STATUS_OK && shared->json) status = print_json(report, err);
    throng__v1__drill_report__free_unpacked(report, NULL);
    output_destroy(output);
    return status;
}

const Subcommand report_subcommand = {
    .name = "report",
    .arguments = "RUN",
    .summary = "Write a drill's head count and each participant's report, to print",
    .details =
        "--json prints the fields of the protocol's DrillReport, and writes the HTML only with "
        "--out.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = write_report,
};
