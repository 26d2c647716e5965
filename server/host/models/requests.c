#include "host/models/requests.h"

#include <string.h>

#include "host/host_state.h"
#include "host/library/requests.h"
#include "host/library/shelf.h"
#include "host/models/models.h"

enum { PIECE_BYTES = 512 << 10, MOST_IMPORT_BYTES = 64 << 20 };

// No asset or plan has this name, so the pieces of another upload cannot join a model's.
static const char UPLOAD_NAME[] = "/model";

typedef struct {
    Throng__V1__ModelInfo message;
    Phrase label;
} Info;

// It points into both arguments.
static Throng__V1__ModelInfo *describe(StoredModel *row, Info *info) {
    *info = (Info){THRONG__V1__MODEL_INFO__INIT, MODEL_LABEL(row)};
    Throng__V1__ModelInfo *it = &info->message;
    it->model = info->label.text;
    it->kind = row->kind;
    it->name = row->name;
    it->version = row->version;
    it->hash = row->hash;
    it->bytes = row->size;
    it->created = row->created;
    it->verdict = row->verdict;
    it->poor = row->is_poor;
    it->runs = row->runs;
    it->job = row->job;
    return it;
}

void list_models(Call *call) {
    ModelRows rows = {0};
    Error err;
    Status status = models_list(database_of(call), &rows, &err);
    Throng__V1__ModelList list = THRONG__V1__MODEL_LIST__INIT;
    Info *infos = NEW(Info, rows.count);
    list.models = NEW(Throng__V1__ModelInfo *, rows.count);
    list.max_import_bytes = MOST_IMPORT_BYTES;
    if (!infos || !list.models || !list_model_kinds(&list)) status = error_no_memory(&err);
    for (; status == STATUS_OK && list.n_models < rows.count; list.n_models++)
        list.models[list.n_models] = describe(&rows.items[list.n_models], &infos[list.n_models]);
    call_settle(call, status, RESPONSE(MODELS, models, &list), &err);
    free_model_kinds(&list);
    free(list.models);
    free(infos);
    free(rows.items);
}

void get_model(Call *call) {
    StoredModel row = {0};
    json_t *card = NULL;
    Info info;
    Error err;
    Status status =
        models_describe(database_of(call), call_request(call)->get_model->model, &row, &card, &err);
    Throng__V1__ModelReport report = THRONG__V1__MODEL_REPORT__INIT;
    report.info = describe(&row, &info);
    report.card_json = card ? json_dumps(card, JSON_COMPACT | JSON_REAL_PRECISION(15)) : NULL;
    if (status == STATUS_OK && !report.card_json) status = error_no_memory(&err);
    call_settle(call, status, RESPONSE(MODEL_REPORT, model_report, &report), &err);
    free(report.card_json);
    json_decref(card);
}

void export_model(Call *call) {
    const Throng__V1__ExportModel *request = call_request(call)->export_model;
    StoredModel row = {0};
    Bytes data = {0};
    Info info;
    Error err;
    Status status = models_read(database_of(call), request->model, request->offset, PIECE_BYTES,
                                &row, &data, &err);
    Throng__V1__ModelPiece piece = THRONG__V1__MODEL_PIECE__INIT;
    piece.info = describe(&row, &info);
    piece.data = (ProtobufCBinaryData){data.count, data.items};
    call_settle(call, status, RESPONSE(MODEL_PIECE, model_piece, &piece), &err);
    free(data.items);
}

static Status vet_upload(const Call *call, uint32_t size, Error *err) {
    Status status = shelf_check_writable(database_of(call), err);
    if (status != STATUS_OK || size <= MOST_IMPORT_BYTES) return status;
    return error_set(err, STATUS_FULL,
                     "an upload may have %d MB; `throng models import` takes a larger model",
                     MOST_IMPORT_BYTES >> 20);
}

void import_model_piece(Call *call) {
    const Throng__V1__ImportModel *it = call_request(call)->import_model;
    Error err;
    call_take_piece(call, "model", (UploadPiece){UPLOAD_NAME, it->bytes, it->offset, it->data},
                    it->offset == 0 ? vet_upload(call, it->bytes, &err) : STATUS_OK, &err);
}

void import_model(Call *call) {
    ModelImport import = {.name = call_request(call)->import_model->name,
                          .file = call->session->upload.bytes};
    StoredModel row;
    Info info;
    Error err;
    Status status = models_import(database_of(call), import, &row, &(bool){false}, &err);
    if (status == STATUS_OK)
        call_answer(call, RESPONSE(MODEL, model, describe(&row, &info)));
    else
        call_fail(call, status, &err);
}

void delete_model(Call *call) {
    Error err;
    Status status = models_delete(database_of(call), call_request(call)->delete_model->model,
                                  &(StoredModel){0}, &err);
    call_settle(call, status, NULL, &err);
}
