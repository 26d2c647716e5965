#include "cli/foreground.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/print/job_meter.h"
#include "host/jobs/ledger.h"
#include "jobs/run.h"

typedef struct {
    Meter meter;
    const char *unit;
    JobProgress progress;
} Display;

static JobState watch(void *context, const JobProgress *progress) {
    Display *display = context;
    display->progress = *progress;
    return meter_show_job(&display->meter, progress, display->unit) ? JOB_RUNNING : JOB_INTERRUPTED;
}

// The meter draws its bar again on the next line.
static void warn(const char *message) {
    if (isatty(STDERR_FILENO)) fputs("\r\033[K", stderr);
    cli_warn("%s", message);
}

static Status explain_stop(const Display *display, uint64_t id, JobState state, Error *err) {
    const char *database = cli_options()->db;
    if (id == 0)
        return error_set(err, STATUS_IO, "it was interrupted, and with --db none nothing is kept");
    JobProgress progress = display->progress;
    progress.left_s = NAN;
    bool is_usual = strcmp(database, cli_usual_database()) == 0;
    return error_set(err, STATUS_IO,
                     "job %" PRIu64
                     " was %s at %s; to go on, give the same command again, or "
                     "`throng jobs resume %" PRIu64 "%s%s`",
                     id, job_state_name(state), progress_words(&progress, display->unit).text, id,
                     is_usual ? "" : " --db ", is_usual ? "" : database);
}

static Status run_shown(const JobDef *def, Store *store, uint64_t id, JobResults *out, Error *err) {
    Display display = {.unit = def->kind->unit};
    Phrase label = id ? phrase_format("job %" PRIu64, id) : phrase_format("%s", def->kind->name);
    meter_start(&display.meter, label.text);
    ExecutorOptions executor = {cli_options()->threads, cli_options()->nats, .warn = warn};
    JobRun run = {store, id, executor, watch, &display};
    JobState state;
    Status status = job_run(def, &run, &state, out, err);
    meter_stop(&display.meter);
    if (state == JOB_DONE || state == JOB_FAILED) return status;
    StoredJob row;
    if (store && store_find_job(store, id, &row)) display.progress = row.progress;
    return explain_stop(&display, id, state, err);
}

Status cli_resume_job(uint64_t id, JobResults *out, Error *err) {
    JobClaim claim = {0};
    Status status = jobs_claim(cli_options()->db, id, &claim, err);
    if (status == STATUS_OK && claim.row.starts > 0)
        fprintf(stderr, "throng: resuming job %" PRIu64 ", which stopped at %s\n", id,
                progress_words(&claim.row.progress, claim.row.unit).text);
    if (status == STATUS_OK) status = run_shown(&claim.def, claim.store, id, out, err);
    job_claim_free(&claim);
    return status;
}

Status cli_run_job(const JobDef *def, JobResults *out, Error *err) {
    if (!cli_options()->db) {
        Status status = def->kind->check ? def->kind->check(def, err) : STATUS_OK;
        return status == STATUS_OK ? run_shown(def, NULL, 0, out, err) : status;
    }
    StoredJob row;
    Status status = jobs_find_or_add(cli_options()->db, def, &row, err);
    return status == STATUS_OK ? cli_resume_job(row.id, out, err) : status;
}
