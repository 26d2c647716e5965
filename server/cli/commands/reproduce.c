// throng reproduce: repeats the experiments of a paper.
#include <stdio.h>

#include "cli/foreground.h"
#include "cli/suite.h"
#include "jobs/suites.h"

static char *report_path, *runs_text;
static int lists, trains, is_job;

static const struct poptOption options[] = {
    {"out", 0, POPT_ARG_STRING, &report_path, 0,
     "write the report to this HTML file (default: throng-NAME.html; none with --json)", "REPORT"},
    {"runs", 0, POPT_ARG_STRING, &runs_text, 0,
     "run each variant with so many seeds; fewer are quicker, and widen the intervals", "N"},
    {"full", 0, POPT_ARG_NONE, &trains, 0, "train the paper's models again, if it has any", NULL},
    {"list", 0, POPT_ARG_NONE, &lists, 0, "list its tests, and run none", NULL},
    {"job", 0, POPT_ARG_NONE, &is_job, 0, "run as a job, which is stored and can be resumed", NULL},
    POPT_TABLEEND,
};

static Status list_reproductions(Error *err) {
    json_t *list = cli_options()->json ? json_array() : NULL;
    for (uint32_t i = 0; i < reproduction_count; i++) {
        const ValidationSuite *it = reproductions[i];
        if (cli_options()->json)
            json_array_append_new(list,
                                  json_pack("{s:s, s:s}", "name", it->name, "title", it->summary));
        else
            printf("%-8s %s\n", it->name, it->summary);
    }
    return cli_options()->json ? cli_print_json(list, err) : STATUS_OK;
}

static Status run(const char *const *arguments, int count, Error *err) {
    if (count == 0) return list_reproductions(err);
    const ValidationSuite *suite = NULL;
    unsigned long long runs = 0;
    Status status = *arguments[0]
                        ? suite_find(arguments[0], &suite, err)
                        : error_set(err, STATUS_INVALID,
                                    "there is no reproduction \"\"; `throng reproduce` lists them");
    if (status == STATUS_OK && runs_text)
        status = cli_parse_whole("--runs", runs_text, 2, VALIDATION_MOST_SEEDS, &runs, err);
    if (status != STATUS_OK) return status;
    SuiteCall call = {suite,       arguments + 1, count - 1, (uint32_t)runs,
                      report_path, lists,         is_job,    trains};
    return cli_run_suite(&call, err);
}

static void offer_names(Completer completer) {
    for (uint32_t i = 0; i < reproduction_count; i++)
        completer.add(completer.context, reproductions[i]->name, reproductions[i]->summary);
}

const Subcommand reproduce_subcommand = {
    .name = "reproduce",
    .arguments = "[NAME [TEST...]]",
    .summary = "Repeat a paper's experiments and write a report, or list the papers",
    .details =
        "Without a TEST it runs all of the paper's, and says of each finding whether it holds. "
        "--nats implies --job. --json prints a list of {name, reference, measured, holds}.",
    .max_arguments = -1,
    .shared = CLI_SEED | CLI_SET | CLI_JOB,
    .options = options,
    .run = run,
    .offer_names = offer_names,
};
