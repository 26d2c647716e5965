// throng sweep: runs a scenario at many settings and seeds, as a job.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/foreground.h"
#include "cli/open/gauge.h"
#include "cli/print/meter.h"
#include "cli/sweep/files.h"
#include "cli/sweep/options.h"
#include "cli/sweep/print.h"
#include "host/sweep/record.h"
#include "host/sweep/stored.h"

static char *job, *resume, *record;
static char **shown;
static int checks, includes_unfinished;

static const struct poptOption options[] = {
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)sweep_def_options, 0, NULL, NULL},
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)sweep_output_options, 0, NULL, NULL},
    {"show", 0, POPT_ARG_ARGV, &shown, 0,
     "the figure to print and to plot, as in evacuation_s; may be repeated", "FIGURE"},
    {"include-unfinished", 0, POPT_ARG_NONE, &includes_unfinished, 0,
     "count the runs that jammed or ran out of time in the means", NULL},
    {"check", 0, POPT_ARG_NONE, &checks, 0, "check the sweep and list its figures, but run nothing",
     NULL},
    {"job", 0, POPT_ARG_STRING, &job, 0,
     "give the results of a stored sweep, as far as it has come", "JOB"},
    {"resume", 0, POPT_ARG_STRING, &resume, 0, "go on with a stored sweep", "JOB"},
    {"record", 0, POPT_ARG_STRING, &record, 0, "run these rows again as recorded runs",
     "ROW,...|all"},
    POPT_TABLEEND,
};

typedef struct {
    uint64_t id;
    JobDef def;
    SweepTable table;
    SweepView view;
    SweepOutputs outputs;
    ARRAY(uint32_t) to_record;
} Sweep;

static Status check_usage(const char *source, Error *err) {
    if ((source != NULL) + (job != NULL) + (resume != NULL) != 1)
        return error_set(err, STATUS_INVALID,
                         "sweep needs one of SCENARIO, a sweep file, --job JOB and --resume JOB; "
                         "see `throng sweep --help`");
    if (!source && (sweep_def_is_given() || checks))
        return error_set(err, STATUS_INVALID,
                         "a stored sweep cannot be changed; name a scenario to start a new one");
    return !source || record ? cli_need_database(err) : STATUS_OK;
}

static Status open_sweep(Sweep *sweep, const char *source, Error *err) {
    if (source) {
        Status status = cli_compile_sweep(source, &sweep->def, err);
        return status == STATUS_OK ? table_create(sweep->def.spec, &sweep->table, err) : status;
    }
    Status status = cli_parse_id(job ? "--job" : "--resume", job ? job : resume, &sweep->id, err);
    if (status != STATUS_OK) return status;
    return stored_sweep_open(cli_options()->db, sweep->id, &sweep->table,
                             record ? &sweep->def : NULL, err);
}

// Before the runs this finds a wrong name, and after them the main figures.
static Status choose_figures(Sweep *sweep, Error *err) {
    return view_create(&sweep->table, cli_texts(shown), includes_unfinished, &sweep->view, err);
}

static Status choose_rows(Sweep *sweep, Error *err) {
    if (!record) return STATUS_OK;
    bool is_all = strcmp(record, "all") == 0;
    for (uint32_t row = 0; is_all && row < sweep->table.row_count; row++)
        if (!ARRAY_PUSH(&sweep->to_record, row)) return error_no_memory(err);
    for (char *rest = is_all ? NULL : record, *word; (word = strsep(&rest, ","));) {
        unsigned long long row = 0;
        Status status = cli_parse_whole("--record", word, 1, sweep->table.row_count, &row, err);
        if (status != STATUS_OK) return status;
        if (!ARRAY_PUSH(&sweep->to_record, (uint32_t)row - 1)) return error_no_memory(err);
    }
    return STATUS_OK;
}

static Status print_plan(const SweepTable *table, Error *err) {
    if (cli_options()->json) return cli_print_json(json_incref(table->spec), err);
    printf("The sweep is ready. Settings: %u, seeds: %u, runs: %u. Each run has these figures:\n",
           table->setting_count, table->seed_count, table->row_count);
    for (uint32_t i = 0; i < table->figure_count; i++)
        printf("  %-32s  %s\n", table->figures[i].name, table->figures[i].label);
    return STATUS_OK;
}

static Status run_job(Sweep *sweep, Error *err) {
    JobResults results = {0};
    Status status =
        resume ? cli_resume_job(sweep->id, &results, err) : cli_run_job(&sweep->def, &results, err);
    const JobFile *rows = job_files_find(&results.files, SWEEP_ROWS_FILE);
    if (status == STATUS_OK)
        status =
            table_take_file(&sweep->table, rows ? bytes_view(rows->bytes) : (ByteView){0}, err);
    sweep->id = results.id;
    job_results_free(&results);
    return status;
}

static FILE *text_stream(const Sweep *sweep) {
    return sweep->outputs.use_stdout || cli_options()->json ? stderr : stdout;
}

static Status report(const Sweep *sweep, Error *err) {
    if (job && record && !cli_options()->json) return STATUS_OK;
    sweep_warn_of_gaps(&sweep->view);
    if (cli_options()->json) {
        Bytes json = {0};
        Status status = view_write_json(&sweep->view, sweep->id, true, &json, err);
        if (status == STATUS_OK) fwrite(json.items, 1, json.count, stdout);
        free(json.items);
        return status;
    }

    sweep_print_summary(text_stream(sweep), &sweep->view);
    if (sweep->id != 0 && !job)
        fprintf(text_stream(sweep),
                "Stored as job %" PRIu64 " in %s; `throng sweep --job %" PRIu64
                "` gives its tables and plots.\n",
                sweep->id, cli_options()->db, sweep->id);
    return STATUS_OK;
}

static Status record_rows(const Sweep *sweep, Error *err) {
    RowRecording how = {
        .database = cli_options()->db, .recording = cli_options()->recording, .job = sweep->id};
    Status status = recorder_open(how.database, &how.recorder, err);
    for (uint32_t i = 0; status == STATUS_OK && i < sweep->to_record.count; i++) {
        uint32_t row = sweep->to_record.items[i];
        if (sweep->table.rows[row].status == ROW_FAILED && sweep->to_record.count > 1) continue;
        Meter meter;
        uint64_t run = 0;
        how.progress = meter_start(&meter, "recording");
        status = sweep_record_row(&sweep->def, &sweep->table, row, how, &run, err);
        meter_stop(&meter);
        if (status == STATUS_OK)
            fprintf(text_stream(sweep), "Recorded row %u as run %" PRIu64 ".\n", row + 1, run);
    }
    Status closed = recorder_close(how.recorder, status == STATUS_OK ? err : NULL);
    return status == STATUS_OK ? closed : status;
}

static Status carry_out(Sweep *sweep, Error *err) {
    if (checks) return print_plan(&sweep->table, err);
    Status status = job ? STATUS_OK : run_job(sweep, err);
    if (status == STATUS_OK) status = choose_figures(sweep, err);
    if (status == STATUS_OK) status = report(sweep, err);
    if (status == STATUS_OK)
        status = sweep_outputs_write(&sweep->outputs, &sweep->view, sweep->id, err);
    return status == STATUS_OK && record ? record_rows(sweep, err) : status;
}

static Status run_sweep(const char *const *arguments, int count, Error *err) {
    const char *source = count > 0 ? arguments[0] : NULL;
    Sweep sweep = {0};
    Status status = check_usage(source, err);
    if (status == STATUS_OK) status = sweep_outputs_open(source, &sweep.outputs, err);
    if (status == STATUS_OK) status = open_sweep(&sweep, source, err);
    if (status == STATUS_OK) status = choose_figures(&sweep, err);
    if (status == STATUS_OK) status = choose_rows(&sweep, err);
    if (status == STATUS_OK) status = carry_out(&sweep, err);
    free(sweep.to_record.items);
    sweep_outputs_close(&sweep.outputs);
    table_free(&sweep.table);
    job_def_free(&sweep.def);
    return status;
}

const Subcommand sweep_subcommand = {
    .name = "sweep",
    .arguments = "[SCENARIO|SWEEP.yaml]",
    .summary = "Run a scenario at many settings and seeds, and tabulate the results",
    .details = CLI_SCENARIO_HELP
    " SWEEP.yaml names one, and what to vary and measure. Give neither with --job or "
    "--resume. A sweep is stored as a job, so after an interruption the same command goes "
    "on with it.",
    .max_arguments = 1,
    .shared = CLI_JOB | CLI_SEED | CLI_SET | CLI_RECORD_RATE,
    .options = options,
    .run = run_sweep,
};
