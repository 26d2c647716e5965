// throng export: writes the tables of a recorded run.
#include "host/run/export.h"

#include <inttypes.h>
#include <stdio.h>

#include "cli/cli.h"
#include "cli/open/csv.h"
#include "cli/open/run.h"
#include "cli/print/meter.h"
#include "host/run/run_frames.h"
#include "host/study/records.h"

static char *from, *to;

static const struct poptOption options[] = {
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_table_options, 0, NULL, NULL},
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_record_table_options, 0, NULL, NULL},
    {"from", 0, POPT_ARG_STRING, &from, 0, "leave out what is before this time", "S"},
    {"to", 0, POPT_ARG_STRING, &to, 0, "leave out what is after this time", "S"},
    POPT_TABLEEND,
};

static Status read_range(const StoredRun *run, TickRange *out, Error *err) {
    const double slack_ticks = 1e-6;  // 0.35 s at 20 Hz is tick 7, however it rounds
    double from_s = 0, to_s = 0;
    Status status = from ? cli_parse_amount("--from", from, &from_s, err) : STATUS_OK;
    if (status == STATUS_OK && to) status = cli_parse_amount("--to", to, &to_s, err);
    if (status != STATUS_OK) return status;
    *out = run_range(run);
    if (!from && !to) return STATUS_OK;
    out->first = (uint64_t)MAX(ceil(from_s * run->tick_rate_hz - slack_ticks), 0);
    out->last = to ? (uint64_t)(to_s * run->tick_rate_hz + slack_ticks) : UINT64_MAX;
    if (out->first > out->last)
        return error_set(err, STATUS_INVALID, "there is no tick from --from %g to --to %g", from_s,
                         to_s);
    return run_cut_range(run, out, err);
}

static void tell_written(uint64_t count, const char *what, const StoredRun *run, const char *path) {
    if (path)
        printf("Wrote %" PRIu64 " %s of run %" PRIu64 " to %s.\n", count, what, run->id, path);
}

static Status report(const StoredRun *run, TickRange range, const Export *written, bool to_stdout,
                     Error *err) {
    if (run->first_tick > 0 && range.first == run->first_tick)
        cli_warn("run %" PRIu64 " keeps a rolling window, so it starts at t = %g s", run->id,
                 (double)run->first_tick / run->tick_rate_hz);
    if (written->missing_ticks > 0)
        cli_warn("%" PRIu64 " of the ticks from %" PRIu64 " to %" PRIu64
                 " are missing: they have no "
                 "frame, and %s",
                 written->missing_ticks, written->first_missing_tick, written->last_missing_tick,
                 run_frames_excuse(run));
    if (written->lacks_events)
        cli_warn("run %" PRIu64 " has a gap, and the events in it were lost", run->id);
    if (written->lacks_poses)
        cli_warn("run %" PRIu64 " has a gap, and the poses in it were lost", run->id);
    if (cli_options()->json)
        return cli_print_json(
            json_pack("{sI sI sI sI sI sI sI sI sI}", "run", (json_int_t)run->id, "rows",
                      (json_int_t)written->rows, "events", (json_int_t)written->events, "messages",
                      (json_int_t)written->messages, "poses", (json_int_t)written->poses,
                      "first_tick", (json_int_t)range.first, "ticks", (json_int_t)range.last,
                      "replayed_ticks", (json_int_t)written->replayed_ticks, "missing_ticks",
                      (json_int_t)written->missing_ticks),
            err);
    if (to_stdout) return STATUS_OK;
    tell_written(written->rows, "rows", run, cli_table_paths()->trajectories);
    tell_written(written->events, "events", run, cli_table_paths()->events);
    tell_written(written->messages, "messages", run, cli_table_paths()->messages);
    tell_written(written->samples, "samples", run, cli_table_paths()->history);
    tell_written(written->poses, "poses", run, cli_table_paths()->poses);
    tell_written(written->participants, "participants", run, cli_table_paths()->participants);
    if (cli_table_paths()->scenario)
        printf("Wrote the scenario of run %" PRIu64 " to %s.\n", run->id,
               cli_table_paths()->scenario);
    return STATUS_OK;
}

static Status write_markers(uint64_t run, Output *output, bool is_quiet, Error *err) {
    MarkerRows rows = {0};
    Bytes csv = {0};
    Status status = markers_read(cli_options()->db, run, 0, &rows, err);
    if (status == STATUS_OK && !markers_to_csv(&rows, &csv)) status = error_no_memory(err);
    if (status == STATUS_OK) status = cli_output_finish(output, csv.items, csv.count - 1, err);
    if (status == STATUS_OK && !is_quiet)
        tell_written(rows.count, "markers", &(StoredRun){.id = run}, cli_table_paths()->markers);
    free(rows.items);
    free(csv.items);
    return status;
}

static Status export(const char *const *arguments, int count, Error *err) {
    (void)count;
    if (!cli_first_table_option())
        return error_set(err, STATUS_INVALID,
                         "export needs --out FILE, --events FILE, --messages FILE, --history FILE, "
                         "--poses FILE, --participants FILE, --markers FILE or --scenario FILE, as "
                         "in --out run.csv");
    RecordedRun run;
    Tables tables = {0};
    Export written;
    TickRange range;
    Status status = cli_open_run(arguments[0], &run, err);
    if (status == STATUS_OK) status = read_range(&run.row, &range, err);
    if (status == STATUS_OK) status = cli_open_tables(NULL, &tables, err);
    if (status == STATUS_OK) {
        Meter meter;
        status = export_run(&run, range, tables, meter_start(&meter, "exporting"), &written, err);
        meter_stop(&meter);
    }
    if (status == STATUS_OK && tables.markers)
        status = write_markers(run.row.id, tables.markers,
                               cli_options()->json || tables_use_stdout(tables), err);
    if (status == STATUS_OK)
        status = report(&run.row, range, &written, tables_use_stdout(tables), err);
    tables_destroy(tables);
    cli_close_run(&run);
    return status;
}

const Subcommand export_subcommand = {
    .name = "export",
    .arguments = "RUN --out FILE",
    .summary = "Write a recorded run's trajectories, events, messages, history or poses",
    .details =
        "Any of the files will do in place of --out. They have the bytes that `throng run` "
        "would have written, also for served and killed runs. Ticks without a stored frame are "
        "made again by replay, and a warning names those that cannot be. --from and --to "
        "include both ends. --history has the columns t, inside, entered, arrived and "
        "mean_speed, and counts no avatars. --scenario writes the YAML as it was loaded, "
        "without the changes of --set and --seed.\n"
        "--json has run, rows, events, messages, poses, first_tick, ticks, replayed_ticks and "
        "missing_ticks.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_THREADS | CLI_DB | CLI_JSON,
    .options = options,
    .run = export,
};
