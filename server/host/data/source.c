#include "host/data/source.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/maths.h"
#include "data/thinning.h"
#include "host/data/datasets.h"
#include "host/data/run_tracks.h"
#include "host/view/scene.h"

static bool is_number(const char *text) {
    return text[0] && strlen(text) < 19 && text[strspn(text, "0123456789")] == '\0';
}

// Gives the name without its start.
static const char *classify(const SourceQuery *query, SourceKind *kind) {
    static const char *const starts[] = {
        [SOURCE_FILE] = "file:", [SOURCE_DATASET] = "dataset:", [SOURCE_RUN] = "run:"};
    const char *name = query->name;
    for (*kind = 0; *kind < COUNT_OF(starts); ++*kind)
        if (strncmp(name, starts[*kind], strlen(starts[*kind])) == 0)
            return name + strlen(starts[*kind]);
    if (query->may_name_file && (access(name, F_OK) == 0 || strchr(name, '/')))
        *kind = SOURCE_FILE;
    else
        *kind = is_number(name) ? SOURCE_RUN : SOURCE_DATASET;
    return name;
}

static Status open_file(const SourceQuery *query, const char *path, Source *out, Error *err) {
    if (!query->may_name_file)
        return error_set(err, STATUS_INVALID,
                         "a request cannot name a file of the server's; upload it as a dataset");
    const char *slash = strrchr(path, '/');
    memcpy(out->title, phrase_format("%s", slash ? slash + 1 : path).text, sizeof out->title);
    return reading_from_file(path, &query->options, &out->reading, err);
}

static Status open_dataset(const SourceQuery *query, const char *name, Source *out, Error *err) {
    StoredDataset info;
    Status status = datasets_read(query->database, name, &info, &out->reading, err);
    if (status == STATUS_NOT_FOUND && query->may_name_file && name == query->name)
        error_format(err, (InputPos){.file = name}, "there is no such file, and %s",
                     err ? err->message : "");
    if (status == STATUS_OK) snprintf(out->title, sizeof out->title, "%s", info.name);
    return status;
}

static Status open_run(const SourceQuery *query, const char *number, Source *out, Error *err) {
    if (!is_number(number))
        return error_set(err, STATUS_INVALID, "the run is \"%s\"; need its number, as in run:3",
                         phrase_format("%.40s", number).text);
    out->run = strtoull(number, NULL, 10);
    snprintf(out->title, sizeof out->title, "run %" PRIu64, out->run);
    strcpy(out->reading.format, "run");
    strcpy(out->reading.unit, "m");
    return run_tracks_read(query, out, err);
}

FrameRange source_frames(const SourceQuery *query, double rate_hz) {
    const double slack = 1e-6;
    double first = query->from_s == 0 ? INT32_MIN : ceil(query->from_s * rate_hz - slack);
    double last = query->to_s == 0 ? INT32_MAX : floor(query->to_s * rate_hz + slack);
    return (FrameRange){(int32_t)fmin(fmax(first, INT32_MIN), INT32_MAX),
                        (int32_t)fmin(fmax(last, INT32_MIN), INT32_MAX)};
}

Status source_open(const SourceQuery *query, Source *out, Error *err) {
    *out = (Source){.thinned = 1};
    const char *name = classify(query, &out->kind);
    Status status = out->kind == SOURCE_FILE      ? open_file(query, name, out, err)
                    : out->kind == SOURCE_DATASET ? open_dataset(query, name, out, err)
                                                  : open_run(query, name, out, err);
    if (status != STATUS_OK) return status;
    Trajectories *tracks = &out->reading.tracks;
    if (out->kind != SOURCE_RUN) {
        trajectories_crop(tracks, source_frames(query, tracks->rate_hz), 0);
        if (query->most_samples > 0)
            out->thinned = trajectories_thin_to(tracks, query->most_samples);
    }
    if (out->thinned > 1)
        (void)ARRAY_PUSH(&out->reading.warnings, phrase_format("it has more than %" PRIu64
                                                               " samples, so one in %u was kept",
                                                               query->most_samples, out->thinned));
    return STATUS_OK;
}

void source_close(Source *source) {
    reading_free(&source->reading);
    scene_destroy(source->scene);
    *source = (Source){0};
}
