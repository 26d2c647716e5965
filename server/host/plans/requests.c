#include "host/plans/requests.h"

#include <string.h>

#include "host/host_state.h"
#include "host/library/requests.h"
#include "host/plans/walls.h"
#include "scenario/import/floorplan.h"

enum { MOST_POINTS = 200000 };  // of one part of the picture

// CONFLICT tells a client that the plan which it had the session keep is gone.
void import_piece(Call *call) {
    const Throng__V1__ImportPlan *it = call_request(call)->import_plan;
    Upload *upload = &call->session->upload;
    Error err;
    Status status = STATUS_OK;
    if (it->offset == 0)
        status = it->bytes <= (uint32_t)PLAN_MAX_MEGABYTES << 20
                     ? upload_begin(upload, it->file_name, it->bytes, &err)
                     : error_set(&err, STATUS_FULL, "the plan is larger than the limit of %d MB",
                                 PLAN_MAX_MEGABYTES);
    if (status == STATUS_OK)
        status = upload_add(upload, "plan",
                            (UploadPiece){it->file_name, it->bytes, it->offset, it->data}, &err);
    if (status != STATUS_OK || upload->bytes.count < upload->size)
        call_settle(call, status == STATUS_INVALID ? STATUS_CONFLICT : status, NULL, &err);
}

void import_finish(Call *call) {
    if (!call_request(call)->import_plan->keep) upload_clear(&call->session->upload);
}

static Status read_options(const Throng__V1__PlanReading *from, PlanOptions *out, Error *err) {
    if (!from) return STATUS_OK;
    if (from->unit[0]) out->unit = from->unit;
    if (from->storey[0]) out->storey = from->storey;
    if (from->gap_case == THRONG__V1__PLAN_READING__GAP_GAP_M) out->gap_m = from->gap_m;
    if (from->thickness_m != 0) out->thickness_m = from->thickness_m;
    out->has_origin = from->origin_deg != NULL;
    if (from->origin_deg) {
        out->origin_deg[0] = from->origin_deg->x;
        out->origin_deg[1] = from->origin_deg->y;
    }
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < from->n_layers; i++) {
        const Throng__V1__LayerRule *rule = from->layers[i];
        status = layer_rules_add(&out->layers, rule->layer, rule->role[0] ? rule->role : NULL, err);
    }
    return status;
}

// A list of `count` fresh messages, which last as long as the board. NULL without memory.
static void *new_messages(Board *board, const ProtobufCMessageDescriptor *type, size_t count) {
    void **list = board_own(board, (void *)NEW(void *, count));
    char *messages = board_own(board, memory_zeroed(count, type->sizeof_message));
    for (size_t i = 0; list && messages && i < count; i++)
        protobuf_c_message_init(type, list[i] = messages + i * type->sizeof_message);
    return messages ? (void *)list : NULL;
}

static void describe_remark(const Floorplan *plan, const Error *from, Throng__V1__Remark *to) {
    to->message = (char *)floorplan_cause(plan, from);
    to->line = (uint32_t)from->line;
}

static void describe_layer(Board *board, const PlanLayer *from, Throng__V1__PlanLayer *to) {
    to->name = (char *)from->name;
    if (from->role != PLAN_UNKNOWN) to->role = (char *)plan_role_words[from->role];
    to->figures = from->figure_count;
    to->hidden = from->is_hidden;
    to->left_out =
        new_messages(board, &throng__v1__plan_omission__descriptor, from->left_out.count);
    for (; to->left_out && to->n_left_out < from->left_out.count; to->n_left_out++) {
        const Omission *omission = &from->left_out.items[to->n_left_out];
        to->left_out[to->n_left_out]->kind = (char *)omission->kind;
        to->left_out[to->n_left_out]->why = (char *)omission->why;
        to->left_out[to->n_left_out]->count = omission->count;
    }
}

static void describe_strokes(Board *board, Parts lines, Point origin, Throng__V1__PlanStrokes *to) {
    ARRAY(float) xy = {0};
    to->counts = board_own(board, NEW(uint32_t, lines.count));
    while (to->counts && to->n_counts < lines.count && xy.count < 2 * MOST_POINTS) {
        Points points = geom_points(board, lines.items[to->n_counts]);
        to->counts[to->n_counts++] = points.count;
        for (uint32_t i = 0; i < points.count; i++) {
            BOARD_PUSH(board, &xy, (float)(points.items[i].x_m - origin.x_m));
            BOARD_PUSH(board, &xy, (float)(points.items[i].y_m - origin.y_m));
        }
    }
    to->xy = xy.items ? board_own(board, xy.items) : NULL;
    to->n_xy = to->xy ? xy.count : 0;
}

static void describe_picture(Floorplan *plan, Throng__V1__PlanReport *report) {
    Board *board = &plan->board;
    Parts sketch[SKETCH_COUNT];
    floorplan_sketch(plan, sketch);
    report->picture = new_messages(board, &throng__v1__plan_strokes__descriptor, SKETCH_COUNT);
    for (int part = 0; report->picture && part < SKETCH_COUNT; part++) {
        if (sketch[part].count == 0) continue;
        if (report->n_picture == 0) {
            Point first = geom_extent(board, sketch[part].items[0]).low;
            report->origin->x = first.x_m;
            report->origin->y = first.y_m;
        }
        Throng__V1__PlanStrokes *strokes = report->picture[report->n_picture++];
        strokes->part = (Throng__V1__PlanPart)(part + 1);
        describe_strokes(board, sketch[part], (Point){report->origin->x, report->origin->y},
                         strokes);
    }
}

static void describe_plan(Floorplan *plan, Throng__V1__PlanReport *report) {
    Board *board = &plan->board;
    report->format = (char *)plan->format;
    if (plan->unit) report->unit = (char *)plan->unit;
    report->unit_source = (char *)plan->unit_source;
    report->area_m2 = geom_area_m2(board, plan->walkable);
    Point size_m = extent_size(geom_extent(board, plan->walkable));
    report->size_m->x = fmax(size_m.x_m, 0);
    report->size_m->y = fmax(size_m.y_m, 0);
    report->exits = plan->exits.count;
    report->doors = plan->doors.count;
    report->rooms = plan->rooms.count;
    report->obstacles = plan->obstacles.count;
    report->agents = floorplan_people(plan);
    report->closed_gaps = plan->closed_gaps;
    report->storeys = (char **)plan->storeys.items;
    report->n_storeys = plan->storeys.count;
    report->warnings = new_messages(board, &throng__v1__remark__descriptor, plan->warnings.count);
    for (; report->warnings && report->n_warnings < plan->warnings.count; report->n_warnings++)
        describe_remark(plan, &plan->warnings.items[report->n_warnings],
                        report->warnings[report->n_warnings]);
    report->layers = new_messages(board, &throng__v1__plan_layer__descriptor, plan->layers.count);
    for (uint32_t i = 0; report->layers && i < plan->layers.count; i++) {
        const PlanLayer *layer = &plan->layers.items[i];
        if (layer->figure_count + layer->left_out.count > 0)
            describe_layer(board, layer, report->layers[report->n_layers++]);
    }
    describe_picture(plan, report);
}

static void answer_plan(Call *call, Floorplan *plan, Status status, Error *err) {
    Throng__V1__PlanReport report = THRONG__V1__PLAN_REPORT__INIT;
    Throng__V1__Remark fault = THRONG__V1__REMARK__INIT;
    Throng__V1__Vector size_m = THRONG__V1__VECTOR__INIT, origin = THRONG__V1__VECTOR__INIT;
    Bytes yaml = {0}, wkt = {0};
    if (status == STATUS_OK) status = floorplan_furnish(plan, err);
    if (status == STATUS_OK) status = floorplan_write_scenario(plan, &yaml, err);
    if (status == STATUS_OK) status = floorplan_write_walkable(plan, &wkt, err);
    if (status == STATUS_OK) {
        report.yaml = (char *)yaml.items;
        report.walkable_wkt = (char *)wkt.items;
    } else {
        describe_remark(plan, err, report.error = &fault);
    }
    report.size_m = &size_m;
    report.origin = &origin;
    describe_plan(plan, &report);
    call_answer(call, RESPONSE(PLAN, plan, &report));
    free(yaml.items);
    free(wkt.items);
}

void import_plan(Call *call) {
    const Upload *upload = &call->session->upload;
    PlanOptions options = plan_options_default();
    Floorplan *plan = NULL;
    Error err;
    Status status = read_options(call_request(call)->import_plan->options, &options, &err);
    if (status == STATUS_OK)
        status = floorplan_read(upload->name[0] ? upload->name : "plan", upload->bytes.items,
                                upload->bytes.count, options, &plan, &err);
    if (plan && (status == STATUS_OK || status == STATUS_INVALID))
        answer_plan(call, plan, status, &err);
    else
        call_fail(call, status, &err);
    floorplan_destroy(plan);
    free(options.layers.items);
}

void export_walls(Call *call) {
    const Throng__V1__ExportWalls *asked = call_request(call)->export_walls;
    WallsModel model = {0};
    Scenario *scenario = NULL;
    Error err;
    Status status;
    if (asked->source_case == THRONG__V1__EXPORT_WALLS__SOURCE_RUN) {
        status = walls_of_run(database_of(call), asked->run, true, &model, &err);
    } else {
        status = load_requested(call, asked->source_case ? asked->scenario : NULL, &scenario, &err);
        if (status == STATUS_OK) status = walls_of_scenario(scenario, true, &model, &err);
    }
    Throng__V1__WallsModel answer = THRONG__V1__WALLS_MODEL__INIT;
    Throng__V1__Vector origin_m = THRONG__V1__VECTOR__INIT;
    origin_m.x = model.origin.x_m;
    origin_m.y = model.origin.y_m;
    answer.origin_m = &origin_m;
    answer.glb = (ProtobufCBinaryData){model.bytes.count, model.bytes.items};
    answer.triangles = model.triangles;
    call_settle(call, status, RESPONSE(WALLS, walls, &answer), &err);
    scenario_destroy(scenario);
    free(model.bytes.items);
}
