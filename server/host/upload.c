#include "host/upload.h"

#include <string.h>

Status upload_begin(Upload *upload, const char *name, uint32_t size, Error *err) {
    upload_clear(upload);
    *upload = (Upload){.name = strdup(name), .size = size};
    return upload->name ? STATUS_OK : error_no_memory(err);
}

Status upload_add(Upload *upload, const char *noun, UploadPiece piece, Error *err) {
    if (!upload->name || strcmp(upload->name, piece.name) != 0 || upload->size != piece.size)
        return error_set(err, STATUS_INVALID,
                         "this session is not uploading that %s; start again at offset 0", noun);
    if (piece.offset != upload->bytes.count)
        return error_set(
            err, STATUS_INVALID,
            "the piece is at offset %u, and %u bytes have come; start again at offset 0",
            piece.offset, upload->bytes.count);
    if (piece.data.len > upload->size - piece.offset)
        return error_set(err, STATUS_INVALID, "the pieces come to more than the %s's %u bytes",
                         noun, upload->size);
    return bytes_append(&upload->bytes, piece.data.data, piece.data.len) ? STATUS_OK
                                                                         : error_no_memory(err);
}

void upload_clear(Upload *upload) {
    free(upload->name);
    free(upload->bytes.items);
    *upload = (Upload){0};
}
