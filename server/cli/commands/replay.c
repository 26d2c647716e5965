// throng replay: simulates a recorded run again, and compares it with its record.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/open/run.h"
#include "cli/print/meter.h"
#include "host/run/verify.h"

static int verify;

static const struct poptOption options[] = {
    {"verify", 0, POPT_ARG_NONE, &verify, 0, "compare every tick with the record, bit for bit",
     NULL},
    POPT_TABLEEND,
};

static Status report(const StoredRun *run, const Verification *checked, Error *err) {
    if (checked->skipped_ticks > 0)
        cli_warn("%" PRIu64
                 " ticks were not verified, because their commands were lost while the "
                 "database could not be written",
                 checked->skipped_ticks);
    if (run->lost_ticks[GAP_POSES] > 0)
        cli_warn("the poses of %" PRIu64 " ticks were lost while the database could not be written",
                 run->lost_ticks[GAP_POSES]);
    char hash[WORLD_HASH_TEXT_SIZE];
    world_hash_format(checked->hash, hash);
    if (*run->state_hash) memcpy(hash, run->state_hash, sizeof hash);
    if (cli_options()->json)
        return cli_print_json(
            json_pack("{sI sb sI sI ss sI sI sI sI sI}", "run", (json_int_t)run->id, "verified",
                      true, "first_tick", (json_int_t)run->first_tick, "ticks",
                      (json_int_t)run->ticks, "state_hash", hash, "events",
                      (json_int_t)checked->events, "messages", (json_int_t)checked->messages,
                      "frames", (json_int_t)checked->frames, "checkpoints",
                      (json_int_t)checked->checkpoints, "skipped_ticks",
                      (json_int_t)checked->skipped_ticks),
            err);
    printf("Run %" PRIu64 " is verified from tick %" PRIu64 " to %" PRIu64
           ", with state hash %s.\n",
           run->id, run->first_tick, run->ticks, hash);
    printf("Compared: hashes %" PRIu64 ", frames %" PRIu64 ", events %" PRIu64 ", messages %" PRIu64
           ", checkpoints %" PRIu64 ".\n",
           checked->ticks, checked->frames, checked->events, checked->messages,
           checked->checkpoints);
    return STATUS_OK;
}

static Status replay(const char *const *arguments, int count, Error *err) {
    (void)count;
    if (!verify)
        return error_set(err, STATUS_INVALID,
                         "replay needs --verify; `throng export` writes a run's trajectories");
    RecordedRun run;
    Verification checked;
    Status status = cli_open_run(arguments[0], &run, err);
    if (status == STATUS_OK) {
        Meter meter;
        status = verify_run(&run, meter_start(&meter, "verifying"), &checked, err);
        meter_stop(&meter);
    }
    if (status == STATUS_OK) status = report(&run.row, &checked, err);
    cli_close_run(&run);
    return status;
}

const Subcommand replay_subcommand = {
    .name = "replay",
    .arguments = "RUN --verify",
    .summary = "Run a recorded world again, and check it against its record",
    .details =
        "It simulates the run from its stored definition, seed and commands, and compares the "
        "hash of every tick and every stored event, message, frame and checkpoint. A run that "
        "was killed, or is still going, verifies up to its last commit. The first difference "
        "ends it with status 1, and a run of another engine version is refused.\n"
        "--json has run, verified, first_tick, ticks and state_hash; how many events, messages,"
        " frames and checkpoints were compared; and skipped_ticks, for gaps.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_THREADS | CLI_DB | CLI_JSON,
    .options = options,
    .run = replay,
};
