// throng erase: takes what could identify a participant out of the database.
#include <inttypes.h>
#include <stdio.h>

#include "cli/cli.h"
#include "host/people/erasure.h"

static char *run;
static int all;

static const struct poptOption options[] = {
    {"run", 0, POPT_ARG_STRING, &run, 0, "erase them from this run", "RUN"},
    {"all", 0, POPT_ARG_NONE, &all, 0, "erase them from every run", NULL},
    POPT_TABLEEND,
};

static Status report(const Code *code, const Erasure *erasure, Error *err) {
    const StoredErasure *rows = &erasure->rows;
    if (cli_options()->json)
        return cli_print_json(
            json_pack("{ss sI sI sI sI}", "code", code->text, "runs", (json_int_t)erasure->runs,
                      "names", (json_int_t)rows->names, "texts", (json_int_t)rows->texts, "poses",
                      (json_int_t)rows->poses),
            err);
    printf("Erased %s from %" PRIu32 " run%s: %" PRIu64 " name%s, %" PRIu64 " text%s and %" PRIu64
           " pose%s.\n",
           code->text, erasure->runs, plural(erasure->runs), rows->names, plural(rows->names),
           rows->texts, plural(rows->texts), rows->poses, plural(rows->poses));
    return STATUS_OK;
}

static Status erase(const char *const *arguments, int count, Error *err) {
    (void)count;
    if ((run != NULL) == (all != 0))
        return error_set(err, STATUS_INVALID, "erase needs either --run RUN or --all");
    unsigned long long number = 0;
    ErasureDef def = {0};
    Erasure erasure;
    Status status = code_parse(arguments[0], &def.code, err);
    if (status == STATUS_OK && run)
        status = cli_parse_whole("--run", run, 1, INT64_MAX, &number, err);
    def.run = number;
    if (status == STATUS_OK) status = erasure_run(cli_options()->db, def, &erasure, err);
    return status == STATUS_OK ? report(&def.code, &erasure, err) : status;
}

const Subcommand erase_subcommand = {
    .name = "erase",
    .arguments = "CODE --run RUN|--all",
    .summary = "Erase a participant's name, poses and typed texts for good",
    .details =
        "The runs still verify afterwards. A run that is being recorded is refused. --json has "
        "code, and the numbers of runs, names, texts and poses.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = erase,
};
