// throng data info: what was understood of a recording, a dataset or a run.
#include <inttypes.h>
#include <stdio.h>

#include "cli/data/verbs.h"
#include "data/figures.h"

Status data_open(const char *name, Source *out, Error *err) {
    ReadOptions options;
    Status status = cli_open_source((SourceQuery){.name = name}, out, err);
    if (status == STATUS_OK) status = cli_read_options_get(&options, err);
    if (status != STATUS_OK || out->kind == SOURCE_FILE || read_options_are_empty(&options))
        return status;
    return error_set(err, STATUS_INVALID,
                     "%s is no file, and is in metres and seconds already; leave out --format, "
                     "--columns, --unit, --fps and --homography",
                     out->title);
}

static json_t *real_or_null(double value) { return value > 0 ? json_real(value) : json_null(); }

static json_t *classes_json(const Trajectories *tracks, const TrackFigures *figures) {
    json_t *classes = json_object();
    for (uint32_t i = 0; i < tracks->groups.count; i++) {
        Mileage group = figures->groups[i];
        if (group.tracks > 0)
            json_object_set_new(
                classes, tracks->groups.items[i],
                json_pack("{s:s, s:I, s:f}", "kind", road_user_name(group.kind), "tracks",
                          (json_int_t)group.tracks, "mean_speed", mileage_speed_mps(group)));
    }
    return classes;
}

static json_t *info_json(const Reading *reading, const TrackFigures *figures) {
    const Trajectories *tracks = &reading->tracks;
    json_t *levels = json_array();
    for (uint32_t i = 0; i < tracks->levels.count; i++)
        json_array_append_new(levels, json_string(tracks->levels.items[i]));
    return json_pack(
        "{s:s, s:I, s:I, s:f, s:f, s:s, s:o, s:o, s:f, s:[f,f,f,f], s:I, s:I, s:I, s:o, s:o}",
        "format", reading->format, "rows", (json_int_t)reading->rows, "tracks",
        (json_int_t)figures->all.tracks, "duration_s", figures->duration_s, "mean_speed",
        mileage_speed_mps(figures->all), "unit", reading->unit, "fps",
        real_or_null(reading_fps(reading)), "sample_interval_s",
        real_or_null(tracks->step / tracks->rate_hz), "start_s", tracks->epoch_s + figures->start_s,
        "bbox_m", figures->low.x_m, figures->low.y_m, figures->high.x_m, figures->high.y_m,
        "samples", (json_int_t)figures->samples, "gaps", (json_int_t)figures->gaps,
        "duplicate_samples", (json_int_t)reading->repeats, "classes", classes_json(tracks, figures),
        "levels", levels);
}

static void print_info(const Reading *reading, const TrackFigures *figures) {
    const Trajectories *tracks = &reading->tracks;
    printf("format      %s\n", reading->format);
    if (reading->columns.text[0]) printf("columns     %s\n", reading->columns.text);
    printf("unit        %s\n", reading->unit);
    printf("rows        %" PRIu64 "\n", reading->rows);
    printf("tracks      %u", figures->all.tracks);
    if (figures->gaps > 0) printf(", with %" PRIu64 " gap%s", figures->gaps, plural(figures->gaps));
    printf("\nduration    %.6g s, from %.13g s\n", figures->duration_s,
           tracks->epoch_s + figures->start_s);
    if (reading->counts_frames) printf("frame rate  %g a second\n", tracks->rate_hz);
    if (tracks->step > 0)
        printf("samples     every %.4g s\n", tracks->step / tracks->rate_hz);
    else
        printf("samples     at uneven times\n");
    printf("x           %.2f to %.2f m\n", figures->low.x_m, figures->high.x_m);
    printf("y           %.2f to %.2f m\n", figures->low.y_m, figures->high.y_m);
    for (uint32_t i = 0; tracks->levels.count > 1 && i < tracks->levels.count; i++)
        printf("%-11s %s\n", i == 0 ? "levels" : "", tracks->levels.items[i]);
    printf("mean speed  %.3f m/s\n", mileage_speed_mps(figures->all));
    if (tracks->groups.count > 0)
        printf("\n%6s  %7s  %-10s  %s\n", "TRACKS", "M/S", "KIND", "CLASS");
    for (uint32_t i = 0; i < tracks->groups.count; i++) {
        Mileage group = figures->groups[i];
        if (group.tracks > 0)
            printf("%6u  %7.3f  %-10s  %s\n", group.tracks, mileage_speed_mps(group),
                   road_user_name(group.kind), tracks->groups.items[i]);
    }
}

Status data_info(const char *const *arguments, Error *err) {
    Source source;
    TrackFigures figures = {0};
    Status status = data_open(arguments[0], &source, err);
    if (status == STATUS_OK && !track_figures(&source.reading.tracks, &figures))
        status = error_no_memory(err);
    if (status == STATUS_OK && cli_options()->json)
        status = cli_print_json(info_json(&source.reading, &figures), err);
    else if (status == STATUS_OK)
        print_info(&source.reading, &figures);
    free(figures.groups);
    source_close(&source);
    return status;
}
