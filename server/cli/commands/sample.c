// throng sample: writes the trajectories that a `gan` model draws, or a scenario that it fills.
#include "host/models/sample.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "host/write/formats.h"
#include "scenario/trained/names.h"

enum { USUAL_COUNT = 100 };

static struct { char *count, *out, *out_format, *scenario; } flags;

static const struct poptOption options[] = {
    {"count", 0, POPT_ARG_STRING, &flags.count, 0,
     "how many trajectories, up to a million (default: 100)", "N"},
    {"out", 0, POPT_ARG_STRING, &flags.out, 0, "write them here; - is standard output", "FILE"},
    {"out-format", 0, POPT_ARG_STRING, &flags.out_format, 0,
     "in this format, whatever the file's ending", "NAME"},
    {"scenario", 0, POPT_ARG_STRING, &flags.scenario, 0,
     "write a scenario in which the model fills an open floor", "FILE"},
    POPT_TABLEEND,
};

static Status write_tracks(Sampling *sampling, Written *written, Error *err) {
    unsigned long long count = USUAL_COUNT;
    Output *output = NULL;
    WriteOptions writing = {0};
    Trajectories tracks = {0};
    Status status = flags.count
                        ? cli_parse_whole("--count", flags.count, 1, SAMPLE_MOST, &count, err)
                        : STATUS_OK;
    if (status == STATUS_OK)
        status = write_open((OutputTarget){flags.out, .database = cli_options()->db},
                            flags.out_format, &output, &writing.format, err);
    if (status == STATUS_OK)
        status = sampling_draw(sampling, (uint32_t)count,
                               cli_options()->has_seed ? cli_options()->seed : 1, err);
    if (status == STATUS_OK) status = sampling_tracks(sampling, &tracks, err);
    if (status == STATUS_OK) status = write_trajectories(&tracks, writing, output, written, err);
    trajectories_free(&tracks);
    output_destroy(output);
    return status;
}

static Status write_scenario(const Sampling *sampling, Output *output, Error *err) {
    Bytes text = {0};
    Status status = sampling_scenario(sampling, &text, err);
    if (status == STATUS_OK) status = cli_output_finish(output, text.items, text.count - 1, err);
    free(text.items);
    return status;
}

static Status report(const Sampling *sampling, Written written, Error *err) {
    const uint64_t *fates = sampling->walks.fates;
    uint64_t discarded = walks_discarded(&sampling->walks);
    Phrase label = MODEL_LABEL(&sampling->use);
    if (cli_options()->json)
        return cli_print_json(
            json_pack("{ss sI sI sI sI sI}", "model", label.text, "tracks",
                      (json_int_t)fates[FATE_KEPT], "rows", (json_int_t)written.rows, "discarded",
                      (json_int_t)discarded, "began_inside", (json_int_t)fates[FATE_BEGAN_INSIDE],
                      "never_ended", (json_int_t)fates[FATE_NEVER_ENDED]),
            err);
    FILE *stream = cli_is_stdout(flags.out) || cli_is_stdout(flags.scenario) ? stderr : stdout;
    if (flags.out)
        fprintf(stream, "Wrote %u trajectories of %s to %s, and discarded %" PRIu64 ".\n",
                sampling->walks.list.count, label.text,
                cli_is_stdout(flags.out) ? "standard output" : flags.out, discarded);
    if (flags.scenario && !cli_is_stdout(flags.scenario))
        fprintf(stream, "Wrote a scenario for %s to %s.\n", label.text, flags.scenario);
    return STATUS_OK;
}

static Status check_flags(Error *err) {
    if (!flags.out && (!flags.scenario || flags.count || flags.out_format))
        return error_set(err, STATUS_INVALID, "sample needs --out FILE, as in --out tracks.csv");
    if (cli_is_stdout(flags.out) + cli_is_stdout(flags.scenario) + cli_options()->json > 1)
        return error_set(err, STATUS_INVALID,
                         "only one of --out, --scenario and --json can have standard output");
    if (flags.out && flags.scenario && strcmp(flags.out, flags.scenario) == 0)
        return error_set(err, STATUS_INVALID, "--out and --scenario name the same file");
    return STATUS_OK;
}

static Status run(const char *const *arguments, int count, Error *err) {
    (void)count;
    Sampling sampling = {0};
    Output *scenario = NULL;
    Written written = {0};
    Status status = check_flags(err);
    if (status == STATUS_OK)
        status = sampling_open(cli_options()->db, arguments[0], &sampling, err);
    if (status == STATUS_OK && flags.scenario)
        status = output_open((OutputTarget){flags.scenario, .database = cli_options()->db},
                             &scenario, err);
    if (status == STATUS_OK && flags.out) status = write_tracks(&sampling, &written, err);
    if (status == STATUS_OK && scenario) status = write_scenario(&sampling, scenario, err);
    if (status == STATUS_OK) status = report(&sampling, written, err);
    output_destroy(scenario);
    sampling_free(&sampling);
    return status;
}

const Subcommand sample_subcommand = {
    .name = "sample",
    .arguments = "MODEL --count N --out FILE",
    .summary = "Write trajectories that a gan model draws, or a scenario that it fills",
    .details =
        "The trajectories are in the coordinates of the model's recording. They have ids from "
        "1, start at random times at the recording's rate, and avoid nobody. --out takes the "
        "formats of `throng data convert`, and --scenario needs no --out.\n"
        "--json has model, tracks, rows and discarded, which is the sum of began_inside and "
        "never_ended.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_DB | CLI_SEED | CLI_JSON,
    .options = options,
    .run = run,
};
