#include "jobs/training/outcome.h"

#include <math.h>
#include <stdio.h>

#include "data/json_text.h"
#include "scenario/trained/file.h"

typedef struct {
    Bytes file;
    TrainedModel model;
} Graduate;

static void graduate_destroy(void *context) {
    Graduate *it = context;
    trained_model_free(&it->model);
    free(it->file.items);
    free(it);
}

static Status graduate_store(void *context, Store *store, json_t *summary, Error *err) {
    Graduate *it = context;
    bool is_new = false;
    StoreBlob file = {it->file.items, it->file.count};
    Status status = model_file_store(store, &it->model, file, &is_new, err);
    if (status != STATUS_OK) return status;
    json_t *added = json_pack("{ss sb}", "model", MODEL_LABEL(&it->model.row).text, "new", is_new);
    return json_object_update_new(summary, added) == 0 ? STATUS_OK : error_no_memory(err);
}

static json_t *curve_json(const Trainer *trainer, const LearningCurve *curve) {
    json_t *columns = json_array(), *rows = json_array();
    for (uint32_t i = 0; i < trainer->column_count; i++)
        json_array_append_new(columns, json_string(trainer->columns[i]));
    for (uint32_t i = 0; i < curve->count; i++) {
        json_t *row = json_array();
        const double *point = curve->items[i].point;
        for (uint32_t k = 0; k < trainer->column_count; k++)
            json_array_append_new(row, isfinite(point[k]) ? json_real(point[k]) : json_null());
        json_array_append_new(rows, row);
    }
    return json_pack("{so so}", "columns", columns, "rows", rows);
}

// It has no date and no machine, so the same training gives the same file.
static json_t *make_card(const JobDef *def, const Trainer *trainer, const LearningCurve *curve,
                         const Learned *learned) {
    json_t *card = json_deep_copy(def->spec);
    json_t *rest = json_pack("{so sb ss si so}", "verdict", json_text(learned->verdict.text),
                             "poor", learned->is_poor, "release", THRONG_VERSION, "engine_version",
                             ENGINE_VERSION, "curve", curve_json(trainer, curve));
    if (json_object_update_new(card, rest) == 0) return card;
    json_decref(card);
    return NULL;
}

static Status put_curve(Job *job, const Trainer *trainer, const LearningCurve *curve, Error *err) {
    char *text = NULL;
    size_t size = 0;
    FILE *table = open_memstream(&text, &size);
    if (!table) return error_no_memory(err);
    uint32_t width = trainer->column_count;
    for (uint32_t k = 0; k < width; k++)
        fprintf(table, "%s%c", trainer->columns[k], k + 1 < width ? ',' : '\n');
    for (uint32_t i = 0; i < curve->count; i++)
        for (uint32_t k = 0; k < width; k++) {
            if (isfinite(curve->items[i].point[k]))
                fprintf(table, "%.9g", curve->items[i].point[k]);
            fputc(k + 1 < width ? ',' : '\n', table);
        }
    Status status = fclose(table) == 0
                        ? job_put_file(job, "curve.csv", (ByteView){(uint8_t *)text, size}, err)
                        : error_no_memory(err);
    free(text);
    return status;
}

// The file is read back like any other, so that no version is stored that could not be used.
Status training_conclude(Job *job, const Trainer *trainer, const LearningCurve *curve,
                         const Learned *learned, Error *err) {
    Graduate *it = NEW(Graduate, 1);
    if (!it) return error_no_memory(err);
    json_t *card = make_card(job_def(job), trainer, curve, learned);
    Status status =
        card ? model_file_write(card, learned->weights, &it->file, err) : error_no_memory(err);
    json_decref(card);
    if (status == STATUS_OK && model_file_read("what was learned", it->file.items, it->file.count,
                                               &it->model, err) != STATUS_OK)
        status = STATUS_IO;  // the trainer's fault, and not the input's
    if (status == STATUS_OK) status = put_curve(job, trainer, curve, err);
    if (status != STATUS_OK) {
        graduate_destroy(it);
        return status;
    }
    StoredModel *row = &it->model.row;
    row->job = job_id(job);
    job_set_summary(job, json_pack("{ss ss sb}", "hash", row->hash, "verdict", row->verdict, "poor",
                                   row->is_poor));
    job_set_finale(job, (JobFinale){graduate_store, graduate_destroy, it});
    return STATUS_OK;
}
