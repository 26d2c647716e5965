// A file that is arriving in pieces.
#pragma once

#include <protobuf-c/protobuf-c.h>

#include "base/archive.h"
#include "base/error.h"

// All zeros is none.
typedef struct {
    char *name;
    uint32_t size;  // of the whole
    Bytes bytes;
} Upload;

typedef struct {
    const char *name;
    uint32_t size, offset;
    ProtobufCBinaryData data;
} UploadPiece;

// Starts one afresh.
Status upload_begin(Upload *upload, const char *name, uint32_t size, Error *err);

// Refuses any but the next piece of this upload. `noun` says what it is, as in "asset".
Status upload_add(Upload *upload, const char *noun, UploadPiece piece, Error *err);
void upload_clear(Upload *upload);
