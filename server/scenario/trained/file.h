// A trained model as a file. Its numbers are little-endian.
//
//   8 bytes   "THRONGMD"
//   4         the format's version
//   4         the size of the card
//   4         the size of the packed weights
//   ...       the card: a JSON object that says what the model is and how it came about
//   ...       the weights, as one zstd frame
//   32        the SHA-256 of all before it
#pragma once

#include <jansson.h>

#include "scenario/trained/names.h"

enum { MODEL_FORMAT = 1, MODEL_CARD_MAX_BYTES = 4 << 20, MODEL_FILE_MAX_BYTES = 520 << 20 };

#define MODEL_FILE_ENDING ".model"

// All zeros is none.
typedef struct {
    StoredModel row;  // what its card says, and its size
    json_t *card;
    Weights *weights;
} TrainedModel;

void trained_model_free(TrainedModel *model);

// Appends the file. The card gains "weights", with their size and hash.
Status model_file_write(json_t *card, const Weights *weights, Bytes *out, Error *err);

// Checks all of it, down to what its kind asks of the weights. `name` is for messages.
Status model_file_read(const char *name, const void *data, size_t size, TrainedModel *out,
                       Error *err);

// The same without unpacking the weights, which stay NULL.
Status model_file_glance(const char *name, const void *data, size_t size, TrainedModel *out,
                         Error *err);

// Stores a file that has been read, under its row's name. The rest is as in store_add_model().
Status model_file_store(Store *store, TrainedModel *model, StoreBlob file, bool *is_new,
                        Error *err);
