#include "cli/print/job.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/print/job_meter.h"
#include "data/json_text.h"

enum { WIDEST_VALUE = 200 };

static const char *state_word(const StoredJob *row) {
    return row->cancelling ? "cancelling" : job_state_name(row->state);
}

static json_t *row_json(const StoredJob *row) {
    const JobProgress *at = &row->progress;
    return json_pack(
        "{sI so so ss sb sI sI so sf so so sI so so so sI}", "job", (json_int_t)row->id, "kind",
        json_text(row->kind), "title", json_text(row->title), "state", job_state_name(row->state),
        "cancelling", row->cancelling, "done", (json_int_t)at->done, "total", (json_int_t)at->total,
        "unit", json_text(row->unit), "elapsed_s", at->elapsed_s, "left_s",
        isfinite(at->left_s) ? json_real(at->left_s) : json_null(), "note", json_text(at->note),
        "engine_version", (json_int_t)row->engine_version, "release", json_text(row->release),
        "created", json_text(row->created), "ended",
        *row->ended ? json_text(row->ended) : json_null(), "starts", (json_int_t)row->starts);
}

static void put_line(const char *label, const char *text) {
    printf("  %-14s ", label);
    cli_put_plain(text, 0, stdout);
    putchar('\n');
}

Status print_jobs(const JobListing *listing, Error *err) {
    if (cli_options()->json) {
        json_t *list = json_array();
        for (uint32_t i = 0; i < listing->rows.count; i++)
            json_array_append_new(list, row_json(&listing->rows.items[i]));
        return cli_print_json(list, err);
    }
    if (listing->rows.count == 0) {
        printf("There are no jobs in %s. `throng sweep` and `throng train` start one.\n",
               cli_options()->db);
        return STATUS_OK;
    }
    printf("%5s  %-9s  %-11s  %-20s  %-36s  %s\n", "JOB", "KIND", "STATE", "CREATED", "PROGRESS",
           "TITLE");
    for (uint32_t i = listing->rows.count; i-- > 0;) {
        const StoredJob *row = &listing->rows.items[i];
        printf("%5" PRIu64 "  %-9s  %-11s  %-20s  %-36s  ", row->id, row->kind, state_word(row),
               row->created, progress_words(&row->progress, row->unit).text);
        cli_put_plain(row->title, 0, stdout);
        putchar('\n');
    }
    return STATUS_OK;
}

Status print_job_state(const StoredJob *row, Error *err) {
    if (cli_options()->json) return cli_print_json(row_json(row), err);
    printf("Job %" PRIu64 " is %s, at %s.\n", row->id, state_word(row),
           progress_words(&row->progress, row->unit).text);
    return STATUS_OK;
}

static json_t *parse(StoreBlob text) { return text.size ? json_loads(text.data, 0, NULL) : NULL; }

static json_t *files_json(const StoredJobFiles *files) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < files->count; i++) {
        const StoredJobFile *file = &files->items[i];
        json_array_append_new(list,
                              json_pack("{so sI so}", "name", json_text(file->name), "bytes",
                                        (json_int_t)file->size, "hash", json_text(file->hash)));
    }
    return list;
}

// {SERIES: [[x, y], ...]}
static json_t *curve_json(const JobRecord *record) {
    json_t *curve = json_object();
    for (uint32_t i = 0; i < record->points.count; i++) {
        const JobPoint *point = &record->points.items[i];
        if (!json_object_get(curve, point->series))
            json_object_set_new(curve, point->series, json_array());
        json_array_append_new(json_object_get(curve, point->series),
                              json_pack("[ff]", point->x, point->y));
    }
    return curve;
}

static json_t *record_json(const JobRecord *record) {
    json_t *whole = row_json(&record->row);
    json_t *parts = json_pack("{so? so so so? so}", "spec", parse(record->spec), "inputs",
                              files_json(&record->inputs), "curve", curve_json(record), "summary",
                              parse(record->summary), "files", files_json(&record->files));
    if (json_object_update_new(whole, parts) == 0) return whole;
    json_decref(whole);
    return NULL;
}

// Takes over the object. What is too long for a line is left to --json.
static void put_members(const char *heading, json_t *object) {
    if (json_object_size(object) > 0) printf("\n%s\n", heading);
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        char *dumped = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(10));
        const char *text = json_is_string(value) ? json_string_value(value) : dumped;
        if (text && strlen(text) <= WIDEST_VALUE && !strchr(text, '\n'))
            put_line(key, text);
        else if (json_is_array(value))
            put_line(key, phrase_format("%zu items; see --json", json_array_size(value)).text);
        else
            put_line(key, "see --json");
        free(dumped);
    }
    json_decref(object);
}

static void put_files(const char *heading, const StoredJobFiles *files) {
    if (files->count > 0) printf("\n%s\n", heading);
    for (uint32_t i = 0; i < files->count; i++) {
        printf("  %10" PRIu64 " bytes  %.12s  ", files->items[i].size, files->items[i].hash);
        cli_put_plain(files->items[i].name, 0, stdout);
        putchar('\n');
    }
}

Status print_job(const JobRecord *record, Error *err) {
    if (cli_options()->json) return cli_print_json(record_json(record), err);
    const StoredJob *row = &record->row;
    printf("Job %" PRIu64 ": ", row->id);
    cli_put_plain(row->title, 0, stdout);
    putchar('\n');
    put_line("kind", row->kind);
    put_line("state", phrase_format("%s, %s", state_word(row),
                                    progress_words(&row->progress, row->unit).text)
                          .text);
    if (*row->progress.note)
        put_line(row->state == JOB_FAILED ? "cause" : "note", row->progress.note);
    put_line("created", phrase_format("%s by throng %s, engine %" PRIu32, row->created,
                                      row->release, row->engine_version)
                            .text);
    if (*row->ended) put_line("ended", row->ended);
    Phrase parts =
        row->starts > 1 ? phrase_format(", in %" PRIu32 " parts", row->starts) : (Phrase){""};
    put_line("ran for",
             phrase_format("%s%s", duration_words(row->progress.elapsed_s).text, parts.text).text);
    put_members("Made from", parse(record->spec));
    put_files("Inputs", &record->inputs);
    put_members("Results", parse(record->summary));
    put_files(phrase_format("Files, for `throng jobs get %" PRIu64 " NAME`", row->id).text,
              &record->files);
    return STATUS_OK;
}
