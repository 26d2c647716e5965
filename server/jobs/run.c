#include <math.h>
#include <stdio.h>
#include <string.h>

#include "data/stored_status.h"
#include "jobs/job_parts.h"
#include "scenario/asset.h"

static const double WATCH_EVERY_S = 0.1, WRITE_EVERY_S = 0.5;

enum { WRITE_WAIT_MS = 200, LAST_WRITE_WAIT_MS = 60000, MOST_SUMMARY_BYTES = 1 << 20 };

// The thread that writes.
typedef struct {
    Job *job;
    Store *store;
    JobState state;         // that the job is to be left in
    double elapsed_from_s;  // as if it had run without a break
    JobProgress progress;
    JobNotes notes;  // taken from the job, and not yet written
    uint32_t points_written;
    Status status;
    Error error;
} Scribe;

Phrase job_file_hash(ByteView bytes) {
    Phrase hash;
    asset_hash(&(Bytes){.items = (uint8_t *)bytes.data, .count = (uint32_t)bytes.size}, hash.text);
    return hash;
}

void job_files_store(Store *store, uint64_t id, const JobFiles *files, bool are_inputs) {
    for (uint32_t i = 0; i < files->count; i++) {
        const JobFile *file = &files->items[i];
        StoredJobFile row = {.is_input = are_inputs, .number = i + 1};
        snprintf(row.name, sizeof row.name, "%s", file->name);
        memcpy(row.hash, job_file_hash(bytes_view(file->bytes)).text, sizeof row.hash);
        store_add_job_file(store, id, &row, (StoreBlob){file->bytes.items, file->bytes.count});
    }
}

static bool recall_point(void *job, const JobPoint *point) {
    return job_remember_point(job, point);
}

static bool recall_outcome(void *kept, const StoredOutcome *outcome) {
    return outcomes_add(kept, outcome);
}

static Status recall(Scribe *scribe, Error *err) {
    Job *job = scribe->job;
    if (!scribe->store) return STATUS_OK;
    StoredJob row = {0};
    store_find_job(scribe->store, job_id(job), &row);
    job->progress = row.progress;
    scribe->elapsed_from_s -= row.progress.elapsed_s;
    store_read_job_checkpoint(scribe->store, job_id(job), &job->checkpoint);
    store_visit_job_points(scribe->store, job_id(job), 0, recall_point, job);
    store_visit_job_outcomes(scribe->store, job_id(job), recall_outcome, &job->kept);
    scribe->points_written = job->points.count;
    return stored_status(scribe->store, err);
}

static void *coordinate(void *context) {
    Job *job = context;
    pthread_setname_np(pthread_self(), "throng-job");
    thread_become_idle();
    job->status = job->def->kind->run(job, &job->error);
    executor_destroy(job->executor);
    pthread_mutex_lock(&job->lock);
    job->has_returned = true;
    pthread_cond_broadcast(&job->changed);
    pthread_mutex_unlock(&job->lock);
    return NULL;
}

static double estimate_left_s(const Job *job, double now_s) {
    const JobProgress *at = &job->progress;
    if (!job->has_reported || at->done <= job->first_done || at->total < at->done ||
        job->waits_for[0])
        return NAN;
    double each_s =
        (job->last_report_s - job->first_report_s) / (double)(at->done - job->first_done);
    double left_s = each_s * (double)(at->total - at->done), since_s = now_s - job->last_report_s;
    // Once all the rest should have been done, the pace so far says nothing about it.
    return since_s > left_s + 1 ? NAN : fmax(0, left_s - fmin(each_s, since_s));
}

// Waits a moment, and takes the job's progress. False once the coordinator has returned.
static bool look(Scribe *scribe) {
    Job *job = scribe->job;
    double until_s = steady_now_s() + WATCH_EVERY_S;
    struct timespec until = {(time_t)until_s, (long)(fmod(until_s, 1) * 1e9)};
    pthread_mutex_lock(&job->lock);
    pthread_cond_broadcast(&job->changed);  // a map may wait for room, or for the stop
    if (!job->has_returned)
        pthread_cond_clockwait(&job->changed, &job->lock, CLOCK_MONOTONIC, &until);
    bool goes_on = !job->has_returned;
    double now_s = steady_now_s();
    scribe->progress = job->progress;
    scribe->progress.elapsed_s = now_s - scribe->elapsed_from_s;
    scribe->progress.left_s = estimate_left_s(job, now_s);
    if (job->waits_for[0]) memcpy(scribe->progress.note, job->waits_for, sizeof job->waits_for);
    pthread_mutex_unlock(&job->lock);
    return goes_on;
}

static void notes_free(JobNotes *notes) {
    free(notes->points.items);
    outcomes_free(&notes->outcomes);
    free(notes->checkpoint.items);
    *notes = (JobNotes){0};
}

static void stop(Scribe *scribe, JobState state) {
    if (scribe->state == JOB_RUNNING || state == JOB_CANCELLED) scribe->state = state;
    atomic_store(&scribe->job->stop, true);
}

// What cannot be written stays for the next time.
static StoreStatus write_notes(Scribe *scribe, int wait_ms) {
    Store *store = scribe->store;
    Job *job = scribe->job;
    JobNotes *notes = &scribe->notes;
    if (notes->points.count == 0 && notes->outcomes.count == 0 && !notes->has_checkpoint) {
        pthread_mutex_lock(&job->lock);
        SWAP(JobNotes, *notes, job->notes);
        pthread_mutex_unlock(&job->lock);
    }
    uint64_t id = job_id(job);
    store_begin(store, wait_ms);
    for (uint32_t i = 0; i < notes->points.count; i++)
        store_add_job_point(store, id, scribe->points_written + i, &notes->points.items[i]);
    for (uint32_t i = 0; i < notes->outcomes.count; i++)
        store_add_job_outcome(store, id, &notes->outcomes.items[i]);
    if (notes->has_checkpoint)
        store_set_job_checkpoint(store, id, notes->checkpoint_points,
                                 (StoreBlob){notes->checkpoint.items, notes->checkpoint.count});
    store_set_job_progress(store, id, &scribe->progress);
    StoredJob row;
    if (store_find_job(store, id, &row) && row.cancelling) stop(scribe, JOB_CANCELLED);
    if (store_commit(store) != STORE_OK) return store_status(store);
    scribe->points_written += notes->points.count;
    notes_free(notes);
    return STORE_OK;
}

static void fail_with_store(Scribe *scribe) {
    if (scribe->status == STATUS_OK) scribe->status = stored_status(scribe->store, &scribe->error);
    stop(scribe, JOB_FAILED);
}

static void attend(Scribe *scribe) {
    const JobRun *run = scribe->job->run;
    double write_at_s = 0;
    while (look(scribe)) {
        JobState wish = run->watch ? run->watch(run->context, &scribe->progress) : JOB_RUNNING;
        if (wish != JOB_RUNNING) stop(scribe, wish);
        if (!scribe->store || steady_now_s() < write_at_s) continue;
        StoreStatus written = write_notes(scribe, WRITE_WAIT_MS);
        if (written != STORE_OK && written != STORE_BUSY) fail_with_store(scribe);
        write_at_s = steady_now_s() + WRITE_EVERY_S;
    }
    // Twice, for what was held back and for what came after it.
    for (int i = 0; scribe->store && i < 2; i++)
        if (write_notes(scribe, LAST_WRITE_WAIT_MS) != STORE_OK) fail_with_store(scribe);
}

static Status write_results(Job *job, Store *store, Error *err) {
    json_t *summary = job->results.summary;
    Status status =
        job->finale.write ? job->finale.write(job->finale.context, store, summary, err) : STATUS_OK;
    if (status != STATUS_OK || !job->run->store) return status;
    char *text = json_dumps(summary, JSON_COMPACT);
    if (!text) return error_no_memory(err);
    if (strlen(text) > MOST_SUMMARY_BYTES)
        status = error_set(err, STATUS_FULL, "the job's summary has more than 1 MB");
    store_set_job_summary(store, job_id(job), text);
    free(text);
    job_files_store(store, job_id(job), &job->results.files, false);
    store_set_job_state(store, job_id(job), JOB_DONE);
    return status;
}

static Status finish(Scribe *scribe, Error *err) {
    Job *job = scribe->job;
    if (!job->results.summary) job->results.summary = json_object();
    if (!job->results.summary) return error_no_memory(err);
    if (!scribe->store) {
        Store *scratch = store_open_memory();
        Status status = scratch ? write_results(job, scratch, err) : error_no_memory(err);
        store_close(scratch);
        return status;
    }
    scribe->progress.note[0] = '\0';
    store_begin(scribe->store, LAST_WRITE_WAIT_MS);
    store_set_job_progress(scribe->store, job_id(job), &scribe->progress);
    Status status = write_results(job, scribe->store, err);
    if (status != STATUS_OK && store_status(scribe->store) == STORE_OK) {
        store_roll_back(scribe->store);
        return status;
    }
    store_commit(scribe->store);
    return stored_status(scribe->store, err);
}

static void leave_unfinished(Scribe *scribe) {
    if (!scribe->store) return;
    snprintf(scribe->progress.note, sizeof scribe->progress.note, "%s",
             scribe->state == JOB_FAILED ? scribe->error.message : "");
    store_begin(scribe->store, LAST_WRITE_WAIT_MS);
    store_set_job_progress(scribe->store, job_id(scribe->job), &scribe->progress);
    store_set_job_state(scribe->store, job_id(scribe->job), scribe->state);
    store_commit(scribe->store);  // failing that, it counts as interrupted
}

static void conclude(Scribe *scribe) {
    Job *job = scribe->job;
    if (scribe->status == STATUS_OK) {
        scribe->error = job->error;
        // Work that was done before it heard of a stop is not thrown away.
        scribe->status = job->status == STATUS_OK ? finish(scribe, &scribe->error) : job->status;
    }
    if (scribe->status == STATUS_OK)
        scribe->state = JOB_DONE;
    else if (scribe->state == JOB_RUNNING || job->status == STATUS_OK)
        scribe->state = JOB_FAILED;
    if (scribe->state != JOB_DONE) leave_unfinished(scribe);
}

static void job_free(Job *job) {
    job_set_finale(job, (JobFinale){0});
    job_results_free(&job->results);
    notes_free(&job->notes);
    outcomes_free(&job->kept);
    free(job->points.items);
    free(job->checkpoint.data);
    pthread_cond_destroy(&job->changed);
    pthread_mutex_destroy(&job->lock);
}

Status job_run(const JobDef *def, const JobRun *run, JobState *state, JobResults *out, Error *err) {
    Job job = {.def = def, .run = run, .results.id = run->id};
    pthread_mutex_init(&job.lock, NULL);
    pthread_cond_init(&job.changed, NULL);
    Scribe scribe = {&job, run->store, JOB_RUNNING, .elapsed_from_s = steady_now_s()};
    scribe.status = recall(&scribe, &scribe.error);
    scribe.progress = job.progress;
    pthread_t thread;
    if (scribe.status == STATUS_OK && pthread_create(&thread, NULL, coordinate, &job) != 0)
        scribe.status = error_set(&scribe.error, STATUS_IO, "cannot start the job's thread");
    if (scribe.status == STATUS_OK) {
        attend(&scribe);
        pthread_join(thread, NULL);
    }
    conclude(&scribe);
    if (run->store) store_disown_job(run->store, run->id);
    *state = scribe.state;
    if (scribe.status == STATUS_OK) {
        *out = job.results;
        job.results = (JobResults){0};
    } else if (err) {
        *err = scribe.error;
    }
    notes_free(&scribe.notes);
    job_free(&job);
    return scribe.status;
}
