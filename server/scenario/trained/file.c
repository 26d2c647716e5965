#include "scenario/trained/file.h"

#include <sodium.h>
#include <string.h>
#include <zstd.h>

#include "data/stored_status.h"
#include "scenario/asset.h"
#include "scenario/trained/card.h"

enum { CHECKSUM_SIZE = crypto_hash_sha256_BYTES, COMPRESSION_LEVEL = 9, CARD_DIGITS = 15 };

typedef struct {
    char magic[8];
    uint32_t format, card_size, packed_size;
} Header;

static const Header current = {.magic = {'T', 'H', 'R', 'O', 'N', 'G', 'M', 'D'},
                               .format = MODEL_FORMAT};

void trained_model_free(TrainedModel *model) {
    json_decref(model->card);
    weights_release(model->weights);
    *model = (TrainedModel){0};
}

static void weights_hash(const Weights *weights, char out[MODEL_HASH_SIZE]) {
    asset_hash(&(Bytes){.items = weights->data, .count = weights->size}, out);
}

static char *card_text(const json_t *card) {
    return json_dumps(card, JSON_COMPACT | JSON_REAL_PRECISION(CARD_DIGITS));
}

static Status assemble(const char *card, const Weights *weights, Bytes *out, Error *err) {
    Header header = current;
    header.card_size = (uint32_t)strlen(card);
    size_t room = ZSTD_compressBound(weights->size), size = sizeof header + header.card_size;
    if (!ARRAY_RESERVE(out, out->count + size + room + CHECKSUM_SIZE)) return error_no_memory(err);
    uint8_t *file = out->items + out->count;
    size_t packed =
        ZSTD_compress(file + size, room, weights->data, weights->size, COMPRESSION_LEVEL);
    if (ZSTD_isError(packed)) return error_no_memory(err);
    header.packed_size = (uint32_t)packed;
    memcpy(mempcpy(file, &header, sizeof header), card, header.card_size);
    size += packed;
    crypto_hash_sha256(file + size, file, size);
    out->count += (uint32_t)(size + CHECKSUM_SIZE);
    return STATUS_OK;
}

Status model_file_write(json_t *card, const Weights *weights, Bytes *out, Error *err) {
    if (weights->size > WEIGHTS_MAX_BYTES)
        return error_set(err, STATUS_FULL, "the model is larger than the limit of %d MB",
                         WEIGHTS_MAX_BYTES >> 20);
    char hash[MODEL_HASH_SIZE];
    weights_hash(weights, hash);
    json_t *about = json_pack("{sI ss}", "bytes", (json_int_t)weights->size, "sha256", hash);
    char *text = json_object_set_new(card, "weights", about) == 0 ? card_text(card) : NULL;
    Status status = text ? assemble(text, weights, out, err) : error_no_memory(err);
    free(text);
    return status;
}

// The checksum comes before the format, so that a damaged number does not pass for a newer one.
static Status check_whole(const uint8_t *data, size_t size, Header *header, Error *err) {
    if (size < sizeof current.magic || memcmp(data, current.magic, sizeof current.magic) != 0)
        return error_set(err, STATUS_INVALID,
                         "it is no model file; need one from `throng models export`");
    if (size < sizeof *header + CHECKSUM_SIZE)
        return error_set(err, STATUS_INVALID, "the model is damaged: it is cut short");
    memcpy(header, data, sizeof *header);
    size_t whole = sizeof *header + (size_t)header->card_size + header->packed_size + CHECKSUM_SIZE;
    uint8_t checksum[CHECKSUM_SIZE];
    crypto_hash_sha256(checksum, data, size - CHECKSUM_SIZE);
    bool is_sound = memcmp(checksum, data + size - CHECKSUM_SIZE, CHECKSUM_SIZE) == 0;
    if (is_sound && header->format != MODEL_FORMAT)
        return error_set(err, STATUS_INVALID,
                         "the model is in format %u, and this release reads format %d; need a "
                         "newer throng",
                         header->format, MODEL_FORMAT);
    if (size != whole)
        return error_set(err, STATUS_INVALID, "the model is damaged: it has %zu bytes, and not %zu",
                         size, whole);
    if (!is_sound)
        return error_set(err, STATUS_INVALID, "the model is damaged: its checksum does not match");
    if (header->card_size > MODEL_CARD_MAX_BYTES)
        return error_set(err, STATUS_INVALID, "the model's card is larger than the limit of %d MB",
                         MODEL_CARD_MAX_BYTES >> 20);
    return STATUS_OK;
}

static Status unpack(const uint8_t *packed, size_t packed_size, uint32_t size, TrainedModel *model,
                     Error *err) {
    if (ZSTD_getFrameContentSize(packed, packed_size) == size) {
        if (!(model->weights = weights_create(NULL, size))) return error_no_memory(err);
        char hash[MODEL_HASH_SIZE] = "";
        if (ZSTD_decompress(model->weights->data, size, packed, packed_size) == size)
            weights_hash(model->weights, hash);
        if (strcmp(hash, model->row.hash) == 0)
            return model_kind_find(model->row.kind)->check(model->weights, err);
    }
    return error_set(err, STATUS_INVALID,
                     "the model is damaged: its weights are not those that its card names");
}

static Status take_apart(const char *name, const uint8_t *data, size_t size, bool unpacks,
                         TrainedModel *out, Error *err) {
    TrainedModel model = {0};
    Header header = {0};
    uint32_t weights_size = 0;
    Error cause;
    Status status = check_whole(data, size, &header, &cause);
    if (status == STATUS_OK) {
        model.card = json_loadb((const char *)data + sizeof header, header.card_size,
                                JSON_REJECT_DUPLICATES, NULL);
        status = card_read(model.card, &model.row, &weights_size, &cause);
    }
    if (status == STATUS_OK && unpacks)
        status = unpack(data + sizeof header + header.card_size, header.packed_size, weights_size,
                        &model, &cause);
    if (status != STATUS_OK) {
        trained_model_free(&model);
        return error_at(err, (InputPos){.file = name}, status, "%s", cause.message);
    }
    model.row.size = (uint32_t)size;
    *out = model;
    return STATUS_OK;
}

Status model_file_read(const char *name, const void *data, size_t size, TrainedModel *out,
                       Error *err) {
    return take_apart(name, data, size, true, out, err);
}

Status model_file_glance(const char *name, const void *data, size_t size, TrainedModel *out,
                         Error *err) {
    return take_apart(name, data, size, false, out, err);
}

Status model_file_store(Store *store, TrainedModel *model, StoreBlob file, bool *is_new,
                        Error *err) {
    char *card = card_text(model->card);
    if (!card) return error_no_memory(err);
    *is_new = store_add_model(store, &model->row, card, file);
    free(card);
    return stored_status(store, err);
}
