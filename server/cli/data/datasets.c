// throng data import, list, rename and delete.
#include "host/data/datasets.h"

#include <inttypes.h>
#include <stdio.h>

#include "cli/data/verbs.h"

static json_t *dataset_json(const StoredDataset *row) {
    return json_pack("{s:s, s:s, s:s, s:s, s:s, s:I, s:I, s:f, s:f, s:I, s:s}", "name", row->name,
                     "hash", row->hash, "source", row->source, "format", row->format, "options",
                     row->options, "rows", (json_int_t)row->rows, "tracks", (json_int_t)row->tracks,
                     "duration_s", row->duration_s, "mean_speed", row->mean_speed_mps, "bytes",
                     (json_int_t)row->size, "modified", row->modified);
}

static void print_table(const StoredDataset *rows, uint32_t count) {
    printf("%-11s  %9s  %6s  %8s  %6s  %-12s  %s\n", "FORMAT", "ROWS", "TRACKS", "SECONDS", "M/S",
           "HASH", "NAME");
    for (const StoredDataset *row = rows; row < rows + count; row++)
        printf("%-11s  %9" PRIu64 "  %6u  %8.1f  %6.2f  %.12s  %s\n", row->format, row->rows,
               row->tracks, row->duration_s, row->mean_speed_mps, row->hash, row->name);
}

static Status print_one(const StoredDataset *row, Error *err) {
    if (cli_options()->json) return cli_print_json(dataset_json(row), err);
    print_table(row, 1);
    return STATUS_OK;
}

Status data_list(const char *const *arguments, Error *err) {
    (void)arguments;
    Datasets all = {0};
    Status status = datasets_list(cli_options()->db, &all, err);
    if (status == STATUS_OK && cli_options()->json) {
        json_t *list = json_array();
        for (uint32_t i = 0; i < all.count; i++)
            json_array_append_new(list, dataset_json(&all.items[i]));
        status = cli_print_json(list, err);
    } else if (status == STATUS_OK && all.count > 0) {
        print_table(all.items, all.count);
    } else if (status == STATUS_OK) {
        printf("There are no datasets in %s. `throng data import FILE` adds one.\n",
               cli_options()->db);
    }
    free(all.items);
    return status;
}

Status data_import(const char *const *arguments, Error *err) {
    const DataFlags *flags = data_flags();
    Source source;
    ReadOptions options;
    StoredDataset saved;
    Status status = data_open(arguments[0], &source, err);
    if (status == STATUS_OK) status = cli_read_options_get(&options, err);
    if (status == STATUS_OK)
        status =
            datasets_save(cli_options()->db,
                          (DatasetOrigin){flags->name, source.title, &options, flags->overwrite},
                          &source.reading, &saved, err);
    source_close(&source);
    if (status == STATUS_CONFLICT)
        error_format(err, (InputPos){0},
                     "%s; --overwrite replaces it, and --name gives another name", err->message);
    return status == STATUS_OK ? print_one(&saved, err) : status;
}

Status data_rename(const char *const *arguments, Error *err) {
    StoredDataset row;
    Status status = datasets_rename(cli_options()->db, arguments[0], arguments[1], &row, err);
    return status == STATUS_OK ? print_one(&row, err) : status;
}

Status data_delete(const char *const *arguments, Error *err) {
    Status status = datasets_delete(cli_options()->db, arguments[0], err);
    return status == STATUS_OK ? cli_print_deleted(arguments[0], err) : status;
}
