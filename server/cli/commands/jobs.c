// throng jobs: the jobs of a database, whichever process runs them.
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/foreground.h"
#include "cli/print/job.h"
#include "cli/print/job_meter.h"
#include "host/jobs/ledger.h"
#include "jobs/steady_clock.h"

enum { LOOK_EVERY_US = 100000, CANCEL_WAIT_S = 5 };

static struct {
    char *out;
    int input;
} flags;

static const struct poptOption options[] = {
    {"out", 0, POPT_ARG_STRING, &flags.out, 0, "where `get` writes (default: standard output)",
     "FILE"},
    {"input", 0, POPT_ARG_NONE, &flags.input, 0, "`get` one of its inputs, and not a result", NULL},
    POPT_TABLEEND,
};

static Status list(const char *const *arguments, Error *err) {
    (void)arguments;
    JobListing listing = {0};
    Status status = jobs_list(cli_options()->db, 0, UINT32_MAX, &listing, err);
    if (status == STATUS_OK) status = print_jobs(&listing, err);
    free(listing.rows.items);
    return status;
}

static Status show_job(uint64_t id, Error *err) {
    JobRecord record = {0};
    Status status = job_record_read(cli_options()->db, (JobQuery){.id = id}, &record, err);
    if (status == STATUS_OK) status = print_job(&record, err);
    job_record_free(&record);
    return status;
}

static Status show(const char *const *arguments, Error *err) {
    uint64_t id;
    Status status = cli_parse_id("JOB", arguments[0], &id, err);
    return status == STATUS_OK ? show_job(id, err) : status;
}

static Status watch(const char *const *arguments, Error *err) {
    uint64_t id;
    Status status = cli_parse_id("JOB", arguments[0], &id, err);
    if (status != STATUS_OK) return status;
    Phrase label = phrase_format("job %" PRIu64, id);
    Meter meter;
    meter_start(&meter, label.text);
    StoredJob row;
    while ((status = job_row_read(cli_options()->db, id, &row, err)) == STATUS_OK &&
           job_state_is_open(row.state)) {
        if (row.state == JOB_QUEUED)
            snprintf(row.progress.note, sizeof row.progress.note,
                     "it waits its turn in a server's queue");
        if (!meter_show_job(&meter, &row.progress, row.unit)) break;
        usleep(LOOK_EVERY_US);
    }
    meter_stop(&meter);
    if (status != STATUS_OK) return status;
    if (job_state_is_open(row.state))
        return error_set(err, STATUS_IO, "%s goes on; `throng jobs cancel %" PRIu64 "` stops it",
                         label.text, id);
    status = show_job(id, err);
    if (status != STATUS_OK || row.state == JOB_DONE) return status;
    if (row.state == JOB_FAILED)
        return error_set(err, STATUS_IO, "%s failed: %s", label.text, row.progress.note);
    return error_set(err, STATUS_IO, "%s was %s", label.text, job_state_name(row.state));
}

// Waits a moment for it to stop, so that the next command can resume or delete it.
static Status cancel(const char *const *arguments, Error *err) {
    uint64_t id;
    Status status = cli_parse_id("JOB", arguments[0], &id, err);
    if (status != STATUS_OK) return status;
    StoredJob row;
    status = jobs_cancel(cli_options()->db, id, &row, err);
    double until_s = steady_now_s() + CANCEL_WAIT_S;
    while (status == STATUS_OK && row.cancelling && steady_now_s() < until_s) {
        usleep(LOOK_EVERY_US);
        status = job_row_read(cli_options()->db, id, &row, err);
    }
    return status == STATUS_OK ? print_job_state(&row, err) : status;
}

static Status resume(const char *const *arguments, Error *err) {
    uint64_t id;
    Status status = cli_parse_id("JOB", arguments[0], &id, err);
    if (status != STATUS_OK) return status;
    JobResults results = {0};
    status = cli_resume_job(id, &results, err);
    job_results_free(&results);
    return status == STATUS_OK ? show_job(id, err) : status;
}

static Status get(const char *const *arguments, Error *err) {
    uint64_t id;
    Status status = cli_parse_id("JOB", arguments[0], &id, err);
    if (status != STATUS_OK) return status;
    OutputTarget target = {flags.out ? flags.out : "-", .database = cli_options()->db};
    JobFileQuery query = {id, arguments[1] ? arguments[1] : "", flags.input,
                          .size = JOB_MAX_FILE_BYTES};
    StoredJobFile file;
    StoreBlob data = {0};
    Output *output = NULL;
    status = job_file_read(cli_options()->db, query, &file, &data, err);
    if (status == STATUS_OK) status = output_open(target, &output, err);
    if (status == STATUS_OK && output_is_stdout(output) && isatty(STDOUT_FILENO) &&
        (!text_is_utf8(data.data, data.size) || memchr(data.data, 0, data.size)))
        status = error_set(err, STATUS_INVALID, "%s is not text; need --out FILE", file.name);
    if (status == STATUS_OK) status = cli_output_finish(output, data.data, data.size, err);
    output_destroy(output);
    free(data.data);
    return status;
}

static Status remove_job(const char *const *arguments, Error *err) {
    uint64_t id;
    Status status = cli_parse_id("JOB", arguments[0], &id, err);
    if (status != STATUS_OK) return status;
    status = jobs_delete(cli_options()->db, id, err);
    return status == STATUS_OK ? cli_print_deleted_id("job", id, err) : status;
}

static bool is_number(const char *argument) { return isdigit((unsigned char)*argument); }

static const Verb verbs[] = {
    {"list", .run = list, .summary = "list the database's jobs, whichever process runs them"},
    {"show", "JOB", 1, 1, show,
     "its progress, settings, inputs, results and files; the verb may be left out",
     .is_implied_by = is_number},
    {"watch", "JOB", 1, 1, watch,
     .summary = "show its progress until it ends, and exit with 1 unless it is done; Ctrl-C ends "
                "only the watching"},
    {"cancel", "JOB", 1, 1, cancel,
     .summary = "stop it, or take it out of the queue, and keep what it has done"},
    {"resume", "JOB", 1, 1, resume, "go on with it in this process",
     .options = {"threads", "nats"}},
    {"get", "JOB [FILE]", 1, 2, get, "write one of its results, by default the main one",
     .options = {"out", "input"}},
    {"delete", "JOB", 1, 1, remove_job, .summary = "delete one that is not running"},
    {0},
};

const Subcommand jobs_subcommand = {
    .name = "jobs",
    .arguments = "[list | show|watch|cancel|resume|delete JOB | get JOB [FILE]]",
    .summary = "List, watch, cancel or resume jobs, or fetch their results",
    .details =
        "With --json a job has job, kind, title, state, cancelling, done, total, unit, "
        "elapsed_s, left_s, note, engine_version, release, created, ended and starts. show, "
        "watch and resume add spec, inputs, curve, summary and files.",
    .max_arguments = 3,
    .shared = CLI_THREADS | CLI_NATS | CLI_DB | CLI_JSON,
    .options = options,
    .verbs = verbs,
};
