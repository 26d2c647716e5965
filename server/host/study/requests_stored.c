// The requests about studies that a worker answers from the database.
#include <stdio.h>

#include "host/study/state.h"

void start_study(Call *call) {
    const Throng__V1__StartStudy *request = call_request(call)->start_study;
    StudySource source = {"study", request->yaml, strlen(request->yaml),
                          .database = database_of(call)};
    Study study = {0};
    Error err;
    Status status = STATUS_OK;
    if (*request->bundled)
        status = *request->yaml
                     ? error_set(&err, STATUS_INVALID, "the request needs one of yaml and bundled")
                     : study_find_bundled(request->bundled, &source, &err);
    if (status == STATUS_OK) status = study_plan_load(source, &study.plan, &err);
    if (status == STATUS_OK) study.row = study_row_of(study.plan);
    if (status == STATUS_OK && !request->check_only)
        status = study_save(source.database, study.plan, NULL, &study.row, &err);
    if (status == STATUS_OK)
        study_answer(call, &study);
    else
        call_fail(call, status, &err);
    study_plan_destroy(study.plan);
}

static Status add_bundled(StudyRows *rows, Error *err) {
    for (size_t i = 0; i < bundled_studies.count; i++) {
        const EmbeddedFile *file = &bundled_studies.items[i];
        StoredStudy row = {0};
        snprintf(row.name, sizeof row.name, "%.128s", study_bundled_name(file).text);
        snprintf(row.description, sizeof row.description, "%s",
                 scenario_description_in(file->data).text);
        if (!ARRAY_PUSH(rows, row)) return error_no_memory(err);
    }
    return STATUS_OK;
}

void list_studies(Call *call) {
    StudyRows rows = {0};
    Error err;
    Status status = studies_flush(call->host, &err);
    if (status == STATUS_OK) status = study_list(database_of(call), &rows, &err);
    if (status == STATUS_OK) status = add_bundled(&rows, &err);
    Throng__V1__StudyList list = THRONG__V1__STUDY_LIST__INIT;
    REPLY_LIST(&call->memory, &list, studies, study_info, rows.count);
    for (size_t i = 0; i < list.n_studies; i++) *list.studies[i] = study_to_wire(&rows.items[i]);
    if (status == STATUS_OK && list.studies) {
        list.n_bundled = bundled_studies.count;
        list.n_studies -= list.n_bundled;
        list.bundled = list.studies + list.n_studies;
    }
    call_settle(call, status, RESPONSE(STUDIES, studies, &list), &err);
    free(rows.items);
}

void get_study_results(Call *call) {
    const Throng__V1__GetStudyResults *request = call_request(call)->get_study_results;
    AttemptRows rows = {0};
    Bytes csv = {0};
    Error err;
    Status status = studies_flush(call->host, &err);
    if (status == STATUS_OK)
        status =
            study_read_attempts(database_of(call), request->study, !request->attempts, &rows, &err);
    Throng__V1__StudyResults results = THRONG__V1__STUDY_RESULTS__INIT;
    REPLY_LIST(&call->memory, &results, rows, trial_result, request->csv ? 0 : rows.count);
    for (size_t i = 0; i < results.n_rows; i++) *results.rows[i] = attempt_to_wire(&rows.items[i]);
    if (request->csv && !attempts_to_csv(&rows, &csv)) status = error_no_memory(&err);
    if (request->csv) results.csv = (char *)csv.items;
    call_settle(call, status, RESPONSE(STUDY_RESULTS, study_results, &results), &err);
    free(rows.items);
    free(csv.items);
}
