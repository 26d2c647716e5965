#include "host/gauge/requests.h"

#include <string.h>

#include "host/gauge/answer.h"
#include "host/gauge/sitting.h"
#include "host/host_state.h"

// Less than on the command line, since live worlds share the machine and somebody is waiting.
enum { MOST_SAMPLES = 3000000, MOST_CELLS = 150000, MOST_FILE_BYTES = 16 << 20, MOST_NAMES = 64 };

GaugeQuery gauge_query_of(const Throng__V1__Measure *request) {
    GaugeQuery query = gauge_query_default();
    query.measures = texts_of(request->measures, request->n_measures);
    query.areas = texts_of(request->areas, request->n_areas);
    query.lines = texts_of(request->lines, request->n_lines);
    query.populations = texts_of(request->populations, request->n_populations);
    query.level = *request->level ? request->level : NULL;
    query.scale = *request->scale ? request->scale : NULL;
    query.aligns = request->align;
    query.cell_m = request->cell_m;
    if (request->start_case) query.from_s = request->from_s;
    if (request->end_case) query.to_s = request->to_s;
    if (request->window_s != 0) query.window_s = request->window_s;
    if (request->interval_s != 0) query.interval_s = request->interval_s;
    if (request->cutoff_m != 0) query.cutoff_m = request->cutoff_m;
    query.most_samples = MOST_SAMPLES;
    query.most_cells = MOST_CELLS;
    return query;
}

static Status sit(const Call *call, const Throng__V1__Measure *request, bool draws, Sitting **out,
                  Error *err) {
    if (!request) return error_set(err, STATUS_INVALID, "the request has no `measure`");
    if (request->n_measures > MOST_NAMES || request->n_populations > MOST_NAMES)
        return error_set(err, STATUS_INVALID, "the request names over %d measures or populations",
                         MOST_NAMES);
    const HostDef *host = host_def(call->host);
    SittingDef def = {texts_of(request->sources, request->n_sources),
                      {.database = host->database_path},
                      *request->walls ? request->walls : NULL,
                      gauge_query_of(request)};
    if (draws && def.query.measures.count == 0) def.query.measures = gauge_usual_figure(&def.query);
    // The run of a live world may lack its last moments. If the disk will not have them, the rest
    // is measured.
    if (host->recorder) (void)recorder_flush(host->recorder, err);
    return sitting_create(&def, out, err);
}

void measure_sources(Call *call) {
    const Throng__V1__Measure *request = call_request(call)->measure;
    Sitting *sitting = NULL;
    Throng__V1__Measurements answer;
    Error err = {0};
    Status status = sit(call, request, false, &sitting, &err);
    if (status == STATUS_OK)
        status = gauge_describe(&sitting->gauge, request->sources, request->max_rows, &call->memory,
                                &answer, &err);
    call_settle(call, status, RESPONSE(MEASUREMENTS, measurements, &answer), &err);
    sitting_destroy(sitting);
}

void render_measures(Call *call) {
    const Throng__V1__RenderMeasures *request = call_request(call)->render_measures;
    PlotStyle style = {PLOT_PNG, request->width_mm, request->height_mm, request->type_pt,
                       request->dpi};
    bool draws = plot_format_named(request->format, &style.format),
         has_rows = strcmp(request->format, "csv") == 0;
    if (!draws && !has_rows && strcmp(request->format, "statistics") != 0) {
        call_refuse(call, ERROR_CODE(INVALID),
                    "the format must be png, svg, pdf, csv or statistics");
        return;
    }
    Sitting *sitting = NULL;
    Throng__V1__MeasuredFile file = THRONG__V1__MEASURED_FILE__INIT;
    Bytes bytes = {0};
    Error err = {0};
    Status status = sit(call, request->measure, draws, &sitting, &err);
    if (status == STATUS_OK) {
        const Gauge *gauge = &sitting->gauge;
        status =
            draws ? gauge_draw(gauge, *request->title ? request->title : NULL, style, &bytes, &err)
            : has_rows ? gauge_write_rows(gauge, MOST_FILE_BYTES, &bytes, &err)
                       : gauge_write_statistics(gauge, &bytes, &err);
        file.notes = gauge_list_notes(gauge, &call->memory, &file.n_notes);
    }
    if (status == STATUS_OK && bytes.count > MOST_FILE_BYTES)
        status = error_set(&err, STATUS_FULL,
                           "the figure would be over %d MB; need a smaller one, or `throng plot`",
                           MOST_FILE_BYTES >> 20);
    file.data = (ProtobufCBinaryData){bytes.count, bytes.items};
    file.media_type = draws ? (char *)plot_media_type(style.format) : "text/csv";
    call_settle(call, status, RESPONSE(MEASURED_FILE, measured_file, &file), &err);
    free(bytes.items);
    sitting_destroy(sitting);
}
