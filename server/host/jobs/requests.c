#include "host/jobs/requests.h"

#include <math.h>
#include <string.h>

#include "host/host_state.h"
#include "host/jobs/ledger.h"
#include "host/jobs/record.h"
#include "host/jobs/submit.h"
#include "host/library/requests.h"
#include "jobs/suites.h"

enum { PIECE_BYTES = 1 << 20 };

_Static_assert((int)JOB_INTERRUPTED == (int)THRONG__V1__JOB_STATE__JOB_STATE_INTERRUPTED,
               "a stored state is the protocol's");

static Throng__V1__JobInfo job_view(StoredJob *row) {
    Throng__V1__JobInfo info = THRONG__V1__JOB_INFO__INIT;
    info.id = row->id;
    info.kind = row->kind;
    info.title = row->title;
    info.state = (Throng__V1__JobState)row->state;
    info.done = row->progress.done;
    info.total = row->progress.total;
    info.unit = row->unit;
    info.elapsed_s = row->progress.elapsed_s;
    if (!isnan(row->progress.left_s)) {
        info.estimate_case = THRONG__V1__JOB_INFO__ESTIMATE_LEFT_S;
        info.left_s = row->progress.left_s;
    }
    info.note = row->progress.note;
    info.cancelling = row->cancelling;
    info.engine_version = row->engine_version;
    info.release = row->release;
    info.created = row->created;
    info.ended = row->ended;
    info.starts = row->starts;
    return info;
}

static void answer_change(Call *call, Status status, StoredJob *row, const Error *err) {
    if (status != STATUS_OK) {
        call_fail(call, status, err);
        return;
    }
    job_queue_wake(call->host->def.jobs);
    Throng__V1__JobInfo info = job_view(row);
    call_answer(call, RESPONSE(JOB, job, &info));
}

void call_submit_job(Call *call, const JobDef *def) {
    StoredJob row;
    Error err;
    answer_change(call, jobs_enqueue(database_of(call), def, &row, &err), &row, &err);
}

void start_validation(Call *call) {
    const Throng__V1__StartValidation *start = call_request(call)->start_validation;
    SuiteOrder order = {
        .tests = (const char *const *)start->tests,
        .test_count = (uint32_t)start->n_tests,
        .options = {
            .overrides = {(const char *const *)start->settings, (uint32_t)start->n_settings},
            .has_seed = start->seeding_case == THRONG__V1__START_VALIDATION__SEEDING_SEED,
            .seed = start->seed,
            .runs = start->runs,
            .is_full = start->full}};
    JobDef def = {0};
    Error err;
    Status status = suite_find(start->reproduction, &order.suite, &err);
    if (status == STATUS_OK) status = suite_define_job(&order, &def, &err);
    if (status == STATUS_OK)
        call_submit_job(call, &def);
    else
        call_fail(call, status, &err);
    job_def_free(&def);
}

void cancel_job(Call *call) {
    uint64_t id = call_request(call)->cancel_job->job;
    StoredJob row;
    Error err;
    answer_change(call, jobs_cancel(database_of(call), id, &row, &err), &row, &err);
}

void resume_job(Call *call) {
    uint64_t id = call_request(call)->resume_job->job;
    StoredJob row;
    Error err;
    answer_change(call, jobs_requeue(database_of(call), id, &row, &err), &row, &err);
}

void delete_job(Call *call) {
    Error err;
    Status status = jobs_delete(database_of(call), call_request(call)->delete_job->job, &err);
    job_queue_wake(call->host->def.jobs);
    call_settle(call, status, NULL, &err);
}

static void add_suites(ReplyMemory *memory, Throng__V1__JobList *list) {
    REPLY_LIST(memory, list, suites, suite_info, 1 + reproduction_count);
    for (size_t i = 0; i < list->n_suites; i++) {
        const ValidationSuite *suite = i == 0 ? &validation_suite : reproductions[i - 1];
        Throng__V1__SuiteInfo *info = list->suites[i];
        if (i > 0) info->reproduction = (char *)suite->name;
        info->title = (char *)suite->title;
        REPLY_ARRAY(memory, info, tests, suite->test_count);
        for (size_t t = 0; t < info->n_tests; t++) info->tests[t] = (char *)suite->tests[t]->name;
    }
}

void list_jobs(Call *call) {
    const Throng__V1__ListJobs *query = call_request(call)->list_jobs;
    uint32_t limit = query->limit == 0 ? JOBS_MAX_LISTED : MIN(query->limit, JOBS_MAX_LISTED);
    JobListing all = {0};
    Error err;
    Status status = jobs_list(database_of(call), query->before, limit, &all, &err);
    Throng__V1__JobList list = THRONG__V1__JOB_LIST__INIT;
    list.more = all.more;
    REPLY_LIST(&call->memory, &list, jobs, job_info, all.rows.count);
    for (size_t i = 0; i < list.n_jobs; i++) *list.jobs[i] = job_view(&all.rows.items[i]);
    add_suites(&call->memory, &list);
    call_settle(call, status, RESPONSE(JOBS, jobs, &list), &err);
    free(all.rows.items);
}

static Throng__V1__JobFileInfo file_view(StoredJobFile *file) {
    Throng__V1__JobFileInfo info = THRONG__V1__JOB_FILE_INFO__INIT;
    info.name = file->name;
    info.bytes = file->size;
    info.hash = file->hash;
    return info;
}

static Throng__V1__JobFileInfo **view_files(ReplyMemory *memory, StoredJobFiles files,
                                            size_t *count) {
    Throng__V1__JobFileInfo **list =
        reply_list(memory, &throng__v1__job_file_info__descriptor, files.count, count);
    for (size_t i = 0; i < *count; i++) *list[i] = file_view(&files.items[i]);
    return list;
}

static void view_curve(ReplyMemory *memory, const JobRecord *record,
                       Throng__V1__JobReport *report) {
    Throng__V1__JobSeries *all = REPLY_NEW(memory, Throng__V1__JobSeries, JOB_MAX_SERIES);
    report->curve = REPLY_NEW(memory, Throng__V1__JobSeries *, JOB_MAX_SERIES);
    for (uint32_t i = 0; !memory->has_failed && i < record->points.count; i++) {
        JobPoint *point = &record->points.items[i];
        size_t at = 0;
        while (at < report->n_curve && strcmp(all[at].name, point->series) != 0) at++;
        if (at == JOB_MAX_SERIES) continue;
        Throng__V1__JobSeries *series = &all[at];
        if (at == report->n_curve) {
            throng__v1__job_series__init(report->curve[report->n_curve++] = series);
            series->name = point->series;
            series->x = REPLY_NEW(memory, double, record->points.count - i);
            series->y = REPLY_NEW(memory, double, record->points.count - i);
        }
        if (memory->has_failed) return;
        series->x[series->n_x++] = point->x;
        series->y[series->n_y++] = point->y;
    }
}

static void answer_record(Call *call, JobRecord *record) {
    Throng__V1__JobInfo info = job_view(&record->row);
    Throng__V1__JobReport report = THRONG__V1__JOB_REPORT__INIT;
    report.job = &info;
    if (record->spec.data) report.spec_json = record->spec.data;
    if (record->summary.data) report.summary_json = record->summary.data;
    report.inputs = view_files(&call->memory, record->inputs, &report.n_inputs);
    report.files = view_files(&call->memory, record->files, &report.n_files);
    report.points = record->point_count;
    view_curve(&call->memory, record, &report);
    call_answer(call, RESPONSE(JOB_REPORT, job_report, &report));
}

void get_job(Call *call) {
    const Throng__V1__GetJob *get = call_request(call)->get_job;
    JobRecord record = {0};
    Error err;
    Status status = job_record_read(
        database_of(call), (JobQuery){get->job, get->points_after, get->brief}, &record, &err);
    if (status == STATUS_OK)
        answer_record(call, &record);
    else
        call_fail(call, status, &err);
    job_record_free(&record);
}

void read_job_file(Call *call) {
    const Throng__V1__ReadJobFile *read = call_request(call)->read_job_file;
    JobFileQuery query = {read->job, read->name, read->input, read->offset, PIECE_BYTES};
    StoredJobFile file;
    StoreBlob data = {0};
    Error err;
    Status status = job_file_read(database_of(call), query, &file, &data, &err);
    if (status == STATUS_OK) {
        Throng__V1__JobFileInfo info = file_view(&file);
        Throng__V1__JobPiece piece = THRONG__V1__JOB_PIECE__INIT;
        piece.file = &info;
        piece.data = (ProtobufCBinaryData){data.size, data.data};
        call_answer(call, RESPONSE(JOB_PIECE, job_piece, &piece));
    } else {
        call_fail(call, status, &err);
    }
    free(data.data);
}
