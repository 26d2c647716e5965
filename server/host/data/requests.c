// A session keeps the recording that it has uploaded, so that it can try options on it. Its
// requests run one at a time, so a worker may read those bytes.
#include "host/data/requests.h"

#include <string.h>

#include "host/data/views.h"
#include "host/host_state.h"
#include "host/library/requests.h"
#include "host/write/formats.h"

enum { UPLOAD_MAX_MB = 512, UPLOADS_MAX_MB = 1024, FILE_NAME_MAX_BYTES = 255 };

static Status start_recording(const Call *call, const Throng__V1__UploadRecording *piece,
                              Upload *upload, Error *err) {
    upload_clear(upload);
    if (piece->bytes == 0) return STATUS_OK;
    if (!piece->file_name[0] || strlen(piece->file_name) > FILE_NAME_MAX_BYTES)
        return error_set(err, STATUS_INVALID, "the file's name needs 1 to %d bytes",
                         FILE_NAME_MAX_BYTES);
    if (piece->bytes > (uint32_t)UPLOAD_MAX_MB << 20)
        return error_at(err, (InputPos){.file = piece->file_name}, STATUS_FULL,
                        "an upload may have %d MB; `throng data import` takes a larger file",
                        UPLOAD_MAX_MB);
    uint64_t held = piece->bytes;
    for (uint32_t i = 0; i < call->host->sessions.count; i++)
        held += call->host->sessions.items[i]->recording.size;
    if (held > (uint64_t)UPLOADS_MAX_MB << 20)
        return error_set(err, STATUS_FULL,
                         "the server holds %d MB of uploads at most, and others have it; try later",
                         UPLOADS_MAX_MB);
    Status status = upload_begin(upload, piece->file_name, piece->bytes, err);
    // All at once, since growing would copy it on the loop.
    return status != STATUS_OK || ARRAY_RESERVE(&upload->bytes, piece->bytes)
               ? status
               : error_no_memory(err);
}

void upload_recording(Call *call) {
    const Throng__V1__UploadRecording *piece = call_request(call)->upload_recording;
    Upload *upload = &call->session->recording;
    Error err;
    Status status = piece->offset == 0 ? start_recording(call, piece, upload, &err) : STATUS_OK;
    if (status == STATUS_OK && (piece->bytes > 0 || piece->offset > 0 || piece->data.len > 0))
        status = upload_add(
            upload, "recording",
            (UploadPiece){piece->file_name, piece->bytes, piece->offset, piece->data}, &err);
    if (status != STATUS_OK) upload_clear(upload);
    call_settle(call, status, NULL, &err);
}

static Status take_options(const Throng__V1__ReadOptions *given, ReadOptions *out, Error *err) {
    *out = (ReadOptions){0};
    if (!given) return STATUS_OK;
    out->format = given->format[0] ? given->format : NULL;
    out->columns = given->columns[0] ? given->columns : NULL;
    out->unit = given->unit[0] ? given->unit : NULL;
    out->fps = given->fps;
    out->has_homography = given->n_homography > 0;
    if (!out->has_homography) return STATUS_OK;
    if (given->n_homography != COUNT_OF(out->homography))
        return error_set(err, STATUS_INVALID, "the homography has %zu numbers; need nine",
                         given->n_homography);
    memcpy(out->homography, given->homography, sizeof out->homography);
    return STATUS_OK;
}

static Status read_upload(const Call *call, const ReadOptions *options, Reading *out, Error *err) {
    const Upload *upload = &call->session->recording;
    if (!upload->name)
        return error_set(err, STATUS_NOT_FOUND,
                         "this session holds no recording; upload one first");
    if (upload->bytes.count < upload->size)
        return error_set(err, STATUS_INVALID, "%u of the recording's %u bytes have come",
                         upload->bytes.count, upload->size);
    return reading_from_bytes(upload->name, upload->bytes.items, upload->size, options, out, err);
}

void read_recording(Call *call) {
    ReadOptions options;
    Reading reading = {0};
    Error err;
    Status status = take_options(call_request(call)->read_recording->options, &options, &err);
    options.draft = true;
    if (status == STATUS_OK) status = read_upload(call, &options, &reading, &err);
    if (status == STATUS_OK)
        answer_with_report(call, &reading, NULL);
    else
        call_fail(call, status, &err);
    reading_free(&reading);
}

static void answer_row(Call *call, Status status, StoredDataset *row, const Error *err) {
    if (status != STATUS_OK) {
        call_fail(call, status, err);
        return;
    }
    Throng__V1__DatasetInfo info = dataset_view(row);
    call_answer(call, RESPONSE(DATASET, dataset, &info));
}

void save_dataset(Call *call) {
    const Throng__V1__SaveDataset *save = call_request(call)->save_dataset;
    ReadOptions options;
    Reading reading = {0};
    StoredDataset row;
    Error err;
    Status status = take_options(save->options, &options, &err);
    if (status == STATUS_OK) status = read_upload(call, &options, &reading, &err);
    DatasetOrigin origin = {save->name[0] ? save->name : NULL, call->session->recording.name,
                            &options, save->overwrite};
    if (status == STATUS_OK)
        status = datasets_save(database_of(call), origin, &reading, &row, &err);
    reading_free(&reading);
    answer_row(call, status, &row, &err);
}

enum { MOST_FORMATS = 32 };

typedef struct {
    Throng__V1__TrackFormat items[MOST_FORMATS], *list[MOST_FORMATS];
    size_t count;
} Formats;

static void add_format(Formats *formats, const char *name, const char *title) {
    if (formats->count == MOST_FORMATS) return;
    Throng__V1__TrackFormat *format = &formats->items[formats->count];
    throng__v1__track_format__init(format);
    format->name = (char *)name;
    format->title = (char *)title;
    formats->list[formats->count++] = format;
}

void list_datasets(Call *call) {
    Formats reads = {0}, writes = {0};
    for (size_t i = 0; track_format(i); i++)
        add_format(&reads, track_format(i)->name, track_format(i)->title);
    for (size_t i = 0; write_format(i); i++)
        add_format(&writes, write_format(i)->name, write_format(i)->title);
    Throng__V1__DatasetList list = THRONG__V1__DATASET_LIST__INIT;
    list.max_bytes = (uint32_t)UPLOAD_MAX_MB << 20;
    list.reads = reads.list, list.n_reads = reads.count;
    list.writes = writes.list, list.n_writes = writes.count;

    Datasets all = {0};
    Error err;
    Status status = datasets_list(database_of(call), &all, &err);
    REPLY_LIST(&call->memory, &list, datasets, dataset_info, all.count);
    for (size_t i = 0; i < list.n_datasets; i++) *list.datasets[i] = dataset_view(&all.items[i]);
    call_settle(call, status, RESPONSE(DATASETS, datasets, &list), &err);
    free(all.items);
}

static bool open_dataset(Call *call, const char *name, StoredDataset *row, Reading *out) {
    Error err;
    Status status = datasets_read(database_of(call), name, row, out, &err);
    if (status != STATUS_OK) call_fail(call, status, &err);
    return status == STATUS_OK;
}

void get_dataset(Call *call) {
    StoredDataset row;
    Reading reading = {0};
    if (open_dataset(call, call_request(call)->get_dataset->name, &row, &reading))
        answer_with_report(call, &reading, &row);
    reading_free(&reading);
}

void read_tracks(Call *call) {
    const Throng__V1__ReadTracks *query = call_request(call)->read_tracks;
    StoredDataset row;
    Reading reading = {0};
    if (!(query->from_s >= 0 && (query->to_s == 0 || query->to_s >= query->from_s)))
        call_refuse(call, ERROR_CODE(INVALID), "the times are %g to %g s; need a span from 0 on",
                    query->from_s, query->to_s);
    else if (open_dataset(call, query->dataset, &row, &reading))
        answer_with_tracks(call, &reading.tracks, query);
    reading_free(&reading);
}

void rename_dataset(Call *call) {
    const Throng__V1__RenameDataset *rename = call_request(call)->rename_dataset;
    StoredDataset row;
    Error err;
    Status status = datasets_rename(database_of(call), rename->name, rename->new_name, &row, &err);
    answer_row(call, status, &row, &err);
}

void delete_dataset(Call *call) {
    Error err;
    Status status =
        datasets_delete(database_of(call), call_request(call)->delete_dataset->name, &err);
    call_settle(call, status, NULL, &err);
}
