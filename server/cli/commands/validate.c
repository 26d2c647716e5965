// throng validate: runs the standard test cases.
#include "cli/foreground.h"
#include "cli/suite.h"

static char *report_path;
static int lists, is_job;

static const struct poptOption options[] = {
    {"out", 0, POPT_ARG_STRING, &report_path, 0,
     "write the report to this HTML file (default: throng-validation.html; none with --json)",
     "REPORT"},
    {"list", 0, POPT_ARG_NONE, &lists, 0, "list the tests, and run none", NULL},
    {"job", 0, POPT_ARG_NONE, &is_job, 0, "run as a job, which is stored and can be resumed", NULL},
    POPT_TABLEEND,
};

static Status run(const char *const *arguments, int count, Error *err) {
    SuiteCall call = {&validation_suite,          arguments,           count,
                      .report_path = report_path, .only_lists = lists, .is_job = is_job};
    return cli_run_suite(&call, err);
}

static void offer_names(Completer completer) {
    for (uint32_t i = 0; i < validation_suite.test_count; i++)
        completer.add(completer.context, validation_suite.tests[i]->name,
                      validation_suite.tests[i]->title);
}

const Subcommand validate_subcommand = {
    .name = "validate",
    .arguments = "[NAME...]",
    .summary = "Run the RiMEA, IMO and Jülich tests, and write a report",
    .details =
        "Without a NAME it runs all the tests. Those that compare with recordings look for them"
        " below $THRONG_DATA. --nats implies --job. --json prints a list of {name, reference, "
        "measured, holds}.",
    .max_arguments = -1,
    .shared = CLI_SEED | CLI_SET | CLI_JOB,
    .options = options,
    .run = run,
    .offer_names = offer_names,
};
