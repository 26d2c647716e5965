#include "scenario/trained/catalog.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "base/embedded.h"
#include "base/order.h"
#include "scenario/trained/card.h"
#include "scenario/words.h"

extern const EmbeddedFiles bundled_models;

static const EmbeddedFile *find_bundled(const char *kind, const char *name) {
    return embedded_find(&bundled_models,
                         phrase_format("%s/%s" MODEL_FILE_ENDING, kind, name).text);
}

// It goes by its file's name, whatever it was trained as.
static Status describe_bundled(const EmbeddedFile *file, StoredModel *out, Error *err) {
    TrainedModel model = {0};
    Status status = model_file_glance(file->name, file->data, file->size, &model, err);
    const char *name = basename(file->name);
    *out = model.row;
    snprintf(out->name, sizeof out->name, "%.*s", (int)(strlen(name) - strlen(MODEL_FILE_ENDING)),
             name);
    trained_model_free(&model);
    return status;
}

static int compare_rows(const void *first, const void *second) {
    const StoredModel *a = first, *b = second;
    int order = strcmp(a->kind, b->kind);
    if (order == 0) order = strcmp(a->name, b->name);
    return order != 0 ? order : COMPARE(a->version, b->version);
}

Status catalog_list(Store *store, ModelRows *out, Error *err) {
    for (size_t i = 0; i < bundled_models.count; i++) {
        if (!strchr(bundled_models.items[i].name, '/')) continue;
        StoredModel row;
        Status status = describe_bundled(&bundled_models.items[i], &row, err);
        if (status != STATUS_OK) return status;
        if (store) row.runs = store_count_runs_of_model(store, &row);
        if (!ARRAY_PUSH(out, row)) return error_no_memory(err);
    }
    for (StoredModel row = {0}; store && store_next_model(store, &row);)
        if (!ARRAY_PUSH(out, row)) return error_no_memory(err);
    if (out->count > 0) qsort(out->items, out->count, sizeof *out->items, compare_rows);
    return STATUS_OK;
}

static Status explain_missing(Store *store, const ModelRef *ref, Error *err) {
    ModelRows all = {0};
    catalog_list(store, &all, NULL);
    const char *kind = ref->kind->name, *offered = "";
    const StoredModel *latest = NULL;
    Choices choices = choices_for(ref->name);
    for (uint32_t i = 0; i < all.count; i++) {
        const StoredModel *row = &all.items[i];
        if (strcmp(row->kind, kind) != 0) continue;
        if (strcmp(row->name, ref->name) == 0) latest = row;
        if (strcmp(row->name, offered) != 0) choices_offer(&choices, offered = row->name);
    }
    if (latest)
        error_format(err, (InputPos){0}, "the model %s:%s has no version %u; its latest is %u",
                     kind, ref->name, ref->version, latest->version);
    else if (*offered)
        error_format(err, (InputPos){0}, "there is no model %s:%s; %s", kind, ref->name,
                     choices_advice(&choices).text);
    else
        error_format(err, (InputPos){0},
                     "there is no model %s:%s; make one with `throng train %s`, or import one",
                     kind, ref->name, kind);
    free(all.items);
    return STATUS_NOT_FOUND;
}

Status catalog_find(Store *store, const ModelRef *ref, StoredModel *out, Error *err) {
    if (store && store_find_model(store, ref->kind->name, ref->name, ref->version, out))
        return STATUS_OK;
    const EmbeddedFile *file = find_bundled(ref->kind->name, ref->name);
    if (!file || (ref->version != 0 && ref->version != MODEL_LATEST))
        return explain_missing(store, ref, err);
    Status status = describe_bundled(file, out, err);
    if (store) out->runs = store_count_runs_of_model(store, out);
    return status;
}

static Status refuse_as_gone(const StoredModel *row, Error *err) {
    return error_set(err, STATUS_NOT_FOUND, "the model %s has been deleted", MODEL_LABEL(row).text);
}

Status catalog_read(Store *store, const StoredModel *row, uint32_t offset, uint32_t most,
                    Bytes *out, Error *err) {
    if (offset > row->size)
        return error_set(err, STATUS_INVALID, "the offset is %u, and the model has %u bytes",
                         offset, row->size);
    uint32_t size = MIN(most, row->size - offset);
    if (size == 0) return STATUS_OK;
    if (!ARRAY_RESERVE(out, (size_t)out->count + size)) return error_no_memory(err);
    if (row->version == 0)
        memcpy(out->items + out->count, find_bundled(row->kind, row->name)->data + offset, size);
    else if (!store_read_model(store, row, offset, size, out->items + out->count))
        return refuse_as_gone(row, err);
    out->count += size;
    return STATUS_OK;
}

static Status stored_card(Store *store, const StoredModel *row, json_t **out, Error *err) {
    StoreBlob text = {0};
    if (!store_read_model_card(store, row, &text)) return refuse_as_gone(row, err);
    json_t *card = json_loadb(text.data, text.size, 0, NULL);
    free(text.data);
    Status status = card_read(card, &(StoredModel){0}, &(uint32_t){0}, err);
    if (status == STATUS_OK) *out = json_incref(card);
    json_decref(card);
    return status;
}

Status catalog_card(Store *store, const StoredModel *row, json_t **out, Error *err) {
    if (row->version > 0) return stored_card(store, row, out, err);
    const EmbeddedFile *file = find_bundled(row->kind, row->name);
    TrainedModel model = {0};
    Status status = model_file_glance(file->name, file->data, file->size, &model, err);
    if (status == STATUS_OK) *out = model.card;
    return status;
}

static Status unpack_weights(Store *store, const StoredModel *row, Weights **out, Error *err) {
    Bytes file = {0};
    TrainedModel model = {0};
    Phrase label = MODEL_LABEL(row);
    Status status = catalog_read(store, row, 0, row->size, &file, err);
    if (status == STATUS_OK)
        status = model_file_read(label.text, file.items, file.count, &model, err);
    if (status == STATUS_OK &&
        (strcmp(model.row.hash, row->hash) != 0 || strcmp(model.row.kind, row->kind) != 0))
        status = error_set(err, STATUS_INVALID, "%s is damaged: it has another model's file",
                           label.text);
    if (status == STATUS_OK) *out = weights_retain(model.weights);
    trained_model_free(&model);
    free(file.items);
    return status;
}

// A bundled model is unpacked once, and all the worlds of a process share it.
static Status share_bundled(const StoredModel *row, Weights **out, Error *err) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static Weights **unpacked;  // by file
    ptrdiff_t index = find_bundled(row->kind, row->name) - bundled_models.items;
    pthread_mutex_lock(&lock);
    if (!unpacked) unpacked = NEW(Weights *, bundled_models.count);
    Status status = unpacked ? STATUS_OK : error_no_memory(err);
    if (unpacked && !unpacked[index]) status = unpack_weights(NULL, row, &unpacked[index], err);
    if (status == STATUS_OK) *out = weights_retain(unpacked[index]);
    pthread_mutex_unlock(&lock);
    return status;
}

Status catalog_weights(Store *store, const StoredModel *row, Weights **out, Error *err) {
    return row->version == 0 ? share_bundled(row, out, err) : unpack_weights(store, row, out, err);
}

Status catalog_use(Store *store, const ModelRef *ref, ModelUse *out, Error *err) {
    StoredModel row = {0};
    Status status = catalog_find(store, ref, &row, err);
    if (status != STATUS_OK) return status;
    // Whole arrays go into a definition's bytes, so what follows each text has to be zeros.
    *out = (ModelUse){.version = row.version};
    memccpy(out->kind, row.kind, 0, sizeof out->kind);
    memccpy(out->name, row.name, 0, sizeof out->name);
    memccpy(out->hash, row.hash, 0, sizeof out->hash);
    return catalog_weights(store, &row, &out->weights, err);
}
