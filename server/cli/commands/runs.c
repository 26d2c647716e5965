// throng runs: lists the recorded runs, or deletes one.
#include "host/run/runs.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "data/json_text.h"

static char *doomed;

static const struct poptOption options[] = {
    {"delete", 0, POPT_ARG_STRING, &doomed, 0, "delete a run that has ended, for good", "RUN"},
    POPT_TABLEEND,
};

static double duration_s(const StoredRun *run) {
    return run->tick_rate_hz > 0 ? (double)run->ticks / run->tick_rate_hz : 0;
}

static json_t *of_fork(const StoredRun *run, uint64_t number) {
    return run->parent_run != 0 ? json_integer((json_int_t)number) : json_null();
}

static json_t *models_json(const StoredRun *run) {
    json_t *list = json_array();
    for (const char *at = run->models; *at; at += strspn(at, " ")) {
        size_t size = strcspn(at, " ");
        json_array_append_new(list, json_stringn(at, size));
        at += size;
    }
    return list;
}

static json_t *gaps_json(const StoredRun *run) {
    json_t *gaps = json_object();
    for (GapKind lost = 0; lost < GAP_KIND_COUNT; lost++)
        json_object_set_new(gaps, gap_name(lost), json_integer((json_int_t)run->lost_ticks[lost]));
    return gaps;
}

static Status print_json(const RunSummaries *runs, Error *err) {
    json_t *list = json_array();
    for (const StoredRun *run = runs->items; run && run < runs->items + runs->count; run++) {
        json_t *row = json_pack(
            "{sI so so sI sI sf sf sI so so sI sI sI sI so so so sI so}", "run",
            (json_int_t)run->id, "name", json_text(run->name), "status", json_text(run->status),
            "ticks", (json_int_t)run->ticks, "first_tick", (json_int_t)run->first_tick,
            "tick_rate_hz", run->tick_rate_hz, "duration_s", duration_s(run), "seed",
            (json_int_t)run->seed, "started", json_text(run->started), "state_hash",
            json_text(run->state_hash), "engine_version", (json_int_t)run->engine_version,
            "frame_bytes", (json_int_t)run->frame_bytes, "entered", (json_int_t)run->entered,
            "arrived", (json_int_t)run->arrived, "parent_run", of_fork(run, run->parent_run),
            "fork_tick", of_fork(run, run->fork_tick), "models", models_json(run), "resumptions",
            (json_int_t)run->resumptions, "gap_ticks", gaps_json(run));
        if (json_array_append_new(list, row) == 0) continue;
        json_decref(list);
        return error_no_memory(err);
    }
    return cli_print_json(list, err);
}

// Frames are left out, since they can be made again.
static void print_breaks(const StoredRun *run) {
    if (run->resumptions == 1) fputs("  (resumed once)", stdout);
    if (run->resumptions > 1) printf("  (resumed %" PRIu32 " times)", run->resumptions);
    for (GapKind lost = GAP_COMMANDS; lost <= GAP_POSES; lost++)
        if (run->lost_ticks[lost] > 0)
            printf("  (GAP: %s of %" PRIu64 " ticks lost)", gap_name(lost), run->lost_ticks[lost]);
}

static void print_table(const RunSummaries *runs) {
    printf("%5s  %-8s  %-20s  %8s  %9s  %9s  %6s  %s\n", "RUN", "STATUS", "STARTED", "TICKS",
           "SECONDS", "FRAMES MB", "SEED", "SCENARIO");
    for (uint32_t i = 0; i < runs->count; i++) {
        const StoredRun *run = &runs->items[i];
        printf("%5" PRIu64 "  %-8s  %-20s  %8" PRIu64 "  %9.1f  %9.2f  %6" PRIu64 "  ", run->id,
               run->status, run->started, run->ticks, duration_s(run),
               (double)run->frame_bytes / 1e6, run->seed);
        cli_put_plain(run->name, 0, stdout);
        if (*run->models) printf("  with %s", run->models);
        if (run->parent_run != 0)
            printf("  (from run %" PRIu64 " at tick %" PRIu64 ")", run->parent_run, run->fork_tick);
        print_breaks(run);
        putchar('\n');
    }
}

static Status delete_run(Error *err) {
    uint64_t run = 0;
    Status status = cli_parse_id("--delete", doomed, &run, err);
    if (status == STATUS_OK) status = runs_delete(cli_options()->db, run, err);
    return status == STATUS_OK ? cli_print_deleted_id("run", run, err) : status;
}

static Status list(const char *const *arguments, int count, Error *err) {
    (void)arguments, (void)count;
    if (doomed) return delete_run(err);
    RunSummaries runs;
    Status status = runs_list(cli_options()->db, (RunQuery){0}, &runs, err);
    if (status != STATUS_OK) return status;
    if (cli_options()->json)
        status = print_json(&runs, err);
    else if (runs.count > 0)
        print_table(&runs);
    else
        printf("There are no runs in %s.\n", cli_options()->db);
    runs_free(&runs);
    return status;
}

const Subcommand runs_subcommand = {
    .name = "runs",
    .summary = "List the recorded runs, or delete one",
    .details =
        "The oldest comes first. A database that does not exist has none, and is not created. A"
        " run that is being recorded cannot be deleted.\n"
        "With --json each has run, name, seed, tick_rate_hz, engine_version and models, and:\n"
        "status\trunning, finished, stopped, failed or crashed\n"
        "started\tin UTC\n"
        "ticks, duration_s\tof the last tick that is committed\n"
        "state_hash\tlikewise; that of a large crowd may be empty while it runs or after a crash"
        "\n"
        "first_tick\tabove 0 in a fork, and once a rolling window has let go of the start\n"
        "parent_run, fork_tick\tof a fork, or else null\n"
        "resumptions\thow often it was resumed\n"
        "gap_ticks\tthe ticks whose frames, commands or poses were lost\n"
        "frame_bytes\twhat its frames take in the file\n"
        "entered, arrived\tagents up to the last tick, with those of the start",
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = list,
};
