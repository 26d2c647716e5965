#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "jobs/job_parts.h"

const JobDef *job_def(const Job *job) { return job->def; }
uint64_t job_id(const Job *job) { return job->run->id; }
const atomic_bool *job_stop_flag(const Job *job) { return &job->stop; }

void job_report(Job *job, uint64_t done, uint64_t total) {
    double now_s = steady_now_s();
    pthread_mutex_lock(&job->lock);
    if (!job->has_reported || done < job->progress.done) {
        job->has_reported = true;
        job->first_done = done;
        job->first_report_s = now_s;
    }
    if (done != job->progress.done) job->last_report_s = now_s;
    job->progress.done = done;
    job->progress.total = total;
    pthread_mutex_unlock(&job->lock);
}

void job_note(Job *job, const char *format, ...) {
    char *note = job->progress.note;
    va_list args;
    va_start(args, format);
    pthread_mutex_lock(&job->lock);
    vsnprintf(note, sizeof job->progress.note, format, args);
    note[text_utf8_prefix(note, strlen(note))] = '\0';
    pthread_mutex_unlock(&job->lock);
    va_end(args);
}

static bool admit_series(Job *job, const char *name) {
    for (uint32_t i = 0; i < job->series_count; i++)
        if (strcmp(job->series[i].series, name) == 0) return true;
    if (job->series_count == JOB_MAX_SERIES) return false;
    JobPoint *first = &job->series[job->series_count++];
    snprintf(first->series, sizeof first->series, "%s", name);
    return true;
}

bool job_remember_point(Job *job, const JobPoint *point) {
    return isfinite(point->x) && isfinite(point->y) && job->points.count < JOB_MAX_POINTS &&
           admit_series(job, point->series) && ARRAY_PUSH(&job->points, *point);
}

void job_add_point(Job *job, const char *series, double x, double y) {
    JobPoint point = {.x = x, .y = y};
    memcpy(point.series, series,
           text_utf8_prefix(series, strnlen(series, sizeof point.series - 1)));
    if (!job_remember_point(job, &point) || !job->run->store) return;
    pthread_mutex_lock(&job->lock);
    if (!ARRAY_PUSH(&job->notes.points, point)) job->points.count--;
    pthread_mutex_unlock(&job->lock);
}

Status job_save_checkpoint(Job *job, ByteView state, Error *err) {
    if (!job->run->store) return STATUS_OK;
    Bytes copy = {0};
    if (!bytes_append(&copy, state.data, state.size)) return error_no_memory(err);
    pthread_mutex_lock(&job->lock);
    SWAP(Bytes, copy, job->notes.checkpoint);
    job->notes.has_checkpoint = true;
    job->notes.checkpoint_points = job->points.count;
    pthread_mutex_unlock(&job->lock);
    free(copy.items);
    return STATUS_OK;
}

ByteView job_checkpoint(const Job *job) {
    return (ByteView){job->checkpoint.data, job->checkpoint.size};
}

Status job_put_file(Job *job, const char *name, ByteView bytes, Error *err) {
    return job_files_put(&job->results.files, name, bytes, err);
}

void job_set_summary(Job *job, json_t *summary) {
    json_decref(job->results.summary);
    job->results.summary = summary;
}

void job_set_finale(Job *job, JobFinale finale) {
    if (job->finale.release) job->finale.release(job->finale.context);
    job->finale = finale;
}
