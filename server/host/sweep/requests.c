#include "host/sweep/requests.h"

#include <string.h>

#include "host/gauge/requests.h"
#include "host/gauge/sitting.h"
#include "host/host_state.h"
#include "host/jobs/submit.h"
#include "host/library/requests.h"
#include "host/sweep/answer.h"
#include "host/sweep/record.h"
#include "host/sweep/stored.h"
#include "jobs/steady_clock.h"

enum { MOST_ROWS = 10000, MOST_CELLS = 1000000, MOST_FILE_BYTES = 16 << 20, MOST_NAMES = 64 };

// Somebody is waiting, and there are few workers. The command line has no such limit.
static const double PATIENCE_S = 120;

typedef struct {
    Call *call;
    double until_s;
} Patience;

static bool has_patience(void *context, uint64_t step, double done) {
    (void)step, (void)done;
    const Patience *patience = context;
    return !atomic_load(&patience->call->cancelled) && steady_now_s() < patience->until_s;
}

static void fail(const Patience *patience, Status status, const Error *err) {
    if (steady_now_s() < patience->until_s)
        call_fail(patience->call, status, err);
    else
        call_refuse(patience->call, ERROR_CODE(LIMIT),
                    "this takes more than %g s; do it with `throng sweep`", PATIENCE_S);
}

static Status load(void *call, Overrides overrides, Scenario **out, Error *err) {
    Throng__V1__Scenario source = *call_request(call)->start_sweep->scenario;
    source.set = (char **)overrides.items;
    source.n_set = overrides.count;
    return load_requested(call, &source, out, err);
}

static Status read_def(const Throng__V1__StartSweep *request, SweepDef *def, Error *err) {
    if (!request->scenario) return error_set(err, STATUS_INVALID, "the request has no scenario");
    if (request->sample_seed > INT64_MAX)
        return error_set(err, STATUS_INVALID, "the sample's seed is beyond 2^63 - 1");
    *def = sweep_def_default();
    def->set = texts_of(request->scenario->set, request->scenario->n_set);
    def->vary = texts_of(request->vary, request->n_vary);
    if (request->seeds != 0) def->seeds = request->seeds;
    def->has_first_seed = request->seeding_case != 0;
    def->first_seed = request->first_seed;
    def->sample = request->sample;
    def->sampling = *request->sampling ? request->sampling : NULL;
    def->sample_seed = request->sample_seed;
    if (request->measure) def->query = gauge_query_of(request->measure);
    if (def->query.measures.count > MOST_NAMES || def->query.populations.count > MOST_NAMES)
        return error_set(err, STATUS_INVALID, "the request names over %d measures or populations",
                         MOST_NAMES);
    return STATUS_OK;
}

static void answer_plan(Call *call, const JobDef *job, const Remarks *warnings) {
    SweepTable table = {0};
    Throng__V1__SweepPlan plan = THRONG__V1__SWEEP_PLAN__INIT;
    Error err;
    Status status = table_create(job->spec, &table, &err);
    if (status == STATUS_OK)
        plan.figures = sweep_list_figures(&table, &call->memory, &plan.n_figures);
    REPLY_ARRAY(&call->memory, &plan, warnings, warnings->count);
    for (size_t i = 0; i < plan.n_warnings; i++) plan.warnings[i] = warnings->items[i].message;
    plan.settings = table.setting_count;
    plan.runs = table.row_count;
    call_settle(call, status, RESPONSE(SWEEP_PLAN, sweep_plan, &plan), &err);
    table_free(&table);
}

void start_sweep(Call *call) {
    const Throng__V1__StartSweep *request = call_request(call)->start_sweep;
    Patience patience = {call, steady_now_s() + PATIENCE_S};
    SweepSource source = {load, call, {has_patience, &patience}};
    SweepDef def;
    JobDef job = {0};
    Remarks warnings = {0};
    Error err = {0};
    Status status = read_def(request, &def, &err);
    if (status == STATUS_OK) status = sweep_compile(&def, source, &job, &warnings, &err);
    if (status != STATUS_OK)
        fail(&patience, status, &err);
    else if (request->check_only)
        answer_plan(call, &job, &warnings);
    else
        call_submit_job(call, &job);
    free(warnings.items);
    job_def_free(&job);
}

static Span rows_asked(const Throng__V1__GetSweep *request, const SweepTable *table) {
    uint32_t first = MIN(MAX(request->first_row, 1) - 1, table->row_count);
    uint32_t most = MIN(MOST_ROWS, MOST_CELLS / table->figure_count);
    if (request->max_rows != 0) most = MIN(most, request->max_rows);
    return (Span){first, MIN(most, table->row_count - first)};
}

void get_sweep(Call *call) {
    const Throng__V1__GetSweep *request = call_request(call)->get_sweep;
    SweepTable table = {0};
    SweepView view;
    Throng__V1__SweepResults answer;
    Error err = {0};
    Status status = stored_sweep_open(database_of(call), request->job, &table, NULL, &err);
    if (status == STATUS_OK)
        status = view_create(&table, texts_of(request->figures, request->n_figures),
                             request->include_unfinished, &view, &err);
    if (status == STATUS_OK)
        sweep_describe(&view, rows_asked(request, &table), &call->memory, &answer);
    call_settle(call, status, RESPONSE(SWEEP_RESULTS, sweep_results, &answer), &err);
    table_free(&table);
}

static Status render(const Throng__V1__RenderSweep *request, const SweepView *view, Bytes *out,
                     const char **media_type, Error *err) {
    PlotStyle style = {.width_mm = request->width_mm, .dpi = request->dpi};
    *media_type = "text/csv";
    if (strcmp(request->format, "csv") == 0) return table_write_csv(view->table, out, err);
    if (strcmp(request->format, "summary") == 0) return view_write_csv(view, out, err);
    *media_type = "application/json";
    if (strcmp(request->format, "json") == 0)
        return view_write_json(view, request->job, true, out, err);
    if (!plot_format_named(request->format, &style.format))
        return error_set(err, STATUS_INVALID,
                         "the format must be png, svg, pdf, csv, summary or json");
    *media_type = plot_media_type(style.format);
    return view_draw(view, style, out, err);
}

void render_sweep(Call *call) {
    const Throng__V1__RenderSweep *request = call_request(call)->render_sweep;
    SweepTable table = {0};
    SweepView view;
    Bytes bytes = {0};
    const char *media_type = "";
    Error err = {0};
    Status status = stored_sweep_open(database_of(call), request->job, &table, NULL, &err);
    if (status == STATUS_OK)
        status = view_create(&table, texts_of(request->figures, request->n_figures),
                             request->include_unfinished, &view, &err);
    if (status == STATUS_OK) status = render(request, &view, &bytes, &media_type, &err);
    if (status == STATUS_OK && bytes.count > MOST_FILE_BYTES)
        status = error_set(&err, STATUS_FULL,
                           "the file would be over %d MB; take the job's own files, or use "
                           "`throng sweep --job`",
                           MOST_FILE_BYTES >> 20);
    Throng__V1__MeasuredFile file = THRONG__V1__MEASURED_FILE__INIT;
    file.data = (ProtobufCBinaryData){bytes.count, bytes.items};
    file.media_type = (char *)media_type;
    call_settle(call, status, RESPONSE(MEASURED_FILE, measured_file, &file), &err);
    free(bytes.items);
    table_free(&table);
}

void record_sweep_row(Call *call) {
    const Throng__V1__RecordSweepRow *request = call_request(call)->record_sweep_row;
    const HostDef *host = host_def(call->host);
    Patience patience = {call, steady_now_s() + PATIENCE_S};
    RowRecording how = {host->database_path,
                        host->recorder,
                        host->recording,
                        {has_patience, &patience},
                        request->job};
    how.recording.live = false;
    how.recording.window_s = 0;
    SweepTable table = {0};
    JobDef job = {0};
    Throng__V1__SweepRun run = THRONG__V1__SWEEP_RUN__INIT;
    Error err = {0};
    Status status = stored_sweep_open(how.database, request->job, &table, &job, &err);
    if (status == STATUS_OK)
        status = sweep_record_row(&job, &table, request->row - 1, how, &run.run, &err);
    if (status == STATUS_OK) {
        run.state_hash = table.rows[request->row - 1].hash;
        call_answer(call, RESPONSE(SWEEP_RUN, sweep_run, &run));
    } else {
        fail(&patience, status, &err);
    }
    job_def_free(&job);
    table_free(&table);
}
