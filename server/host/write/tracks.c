// Writes a recording: every sample, with its own frame number, to a micrometre.
#include "base/maths.h"
#include "base/order.h"
#include "host/write/writer.h"

enum { DECIMALS = 6 };
static const double UNITS_PER_M = 1e6;

// A recording without a floor is given a rectangle, this far round its tracks.
static const double MARGIN_M = 1;

typedef struct {
    int32_t frame;
    uint32_t track, sample;
} Turn;

typedef struct {
    const Trajectories *tracks;
    uint32_t level;
    Writer writer;
    Phrase rectangle;
    ARRAY(Turn) turns;
} Job;

static bool list_samples(Job *job, Written *written) {
    Layout *layout = &job->writer.layout;
    for (uint32_t i = 0; i < job->tracks->tracks.count; i++) {
        const Track *track = &job->tracks->tracks.items[i];
        layout->has_kinds |= track->kind != ROAD_USER_PEDESTRIAN;
        layout->has_sizes |= track->length_m > 0 || track->width_m > 0;
        written->renumbered |= track->name != NULL;
        for (uint32_t k = 0; k < track->samples.count; k++) {
            const Sample *it = &track->samples.items[k];
            if (job->level != EVERY_LEVEL && it->level != job->level) continue;
            if (!ARRAY_PUSH(&job->turns, ((Turn){it->frame, i, k}))) return false;
            layout->low = (Position){MIN(layout->low.x_m, floor(it->at.x_m - MARGIN_M)),
                                     MIN(layout->low.y_m, floor(it->at.y_m - MARGIN_M))};
            layout->high = (Position){MAX(layout->high.x_m, ceil(it->at.x_m + MARGIN_M)),
                                      MAX(layout->high.y_m, ceil(it->at.y_m + MARGIN_M))};
        }
    }
    return true;
}

static int compare_turns(const void *left, const void *right) {
    const Turn *a = left, *b = right;
    if (a->frame != b->frame) return a->frame < b->frame ? -1 : 1;
    return COMPARE(a->track, b->track);
}

static double travel_heading_rad(const Track *track, uint32_t sample) {
    Position from = track->samples.items[sample - (sample > 0)].at;
    Position to = track->samples.items[MIN(sample + 1, track->samples.count - 1)].at;
    return atan2(to.y_m - from.y_m, to.x_m - from.x_m);
}

static Row row_of(const Job *job, Turn turn) {
    const Track *track = &job->tracks->tracks.items[turn.track];
    const Sample *it = &track->samples.items[turn.sample];
    return (Row){.frame = it->frame,
                 .id = track->id,
                 .x = llround(it->at.x_m * UNITS_PER_M),
                 .y = llround(it->at.y_m * UNITS_PER_M),
                 .z = job->tracks->has_heights ? whole_units(it->z_m * UNITS_PER_M) : 0,
                 .level = it->level,
                 .group = track->group,
                 .heading_rad = job->tracks->has_headings ? it->heading_rad
                                                          : travel_heading_rad(track, turn.sample),
                 .track = track};
}

static Status write_all(Job *job, const WriteFormat *format, Error *err) {
    Layout *layout = &job->writer.layout;
    if (job->turns.count == 0) layout->low = layout->high = (Position){0, 0};
    Position low = layout->low, high = layout->high;
    job->rectangle = phrase_format(
        "POLYGON ((%.15g %.15g, %.15g %.15g, %.15g %.15g, %.15g %.15g, %.15g %.15g))", low.x_m,
        low.y_m, high.x_m, low.y_m, high.x_m, high.y_m, low.x_m, high.y_m, low.x_m, low.y_m);
    if (!layout->walkable_wkt) layout->walkable_wkt = job->rectangle.text;
    Status status = writer_begin(&job->writer, format, err);
    if (status == STATUS_OK && !job->writer.format->methods->by_track && job->turns.count > 0)
        qsort(job->turns.items, job->turns.count, sizeof(Turn), compare_turns);
    for (uint32_t i = 0; status == STATUS_OK && i < job->turns.count; i++) {
        Row row = row_of(job, job->turns.items[i]);
        status = writer_add(&job->writer, &row, err);
    }
    return status == STATUS_OK ? writer_finish(&job->writer, err) : status;
}

Status write_trajectories(const Trajectories *trajectories, WriteOptions options, Output *output,
                          Written *out, Error *err) {
    Job job = {.tracks = trajectories,
               .writer = {.output = output,
                          .layout = {.rate_hz = trajectories->rate_hz,
                                     .is_regular = trajectories->step > 0,
                                     .decimals = DECIMALS,
                                     .levels = trajectories->levels,
                                     .groups = trajectories->groups,
                                     .walkable_wkt = trajectories->walkable_wkt,
                                     .low = {INFINITY, INFINITY},
                                     .high = {-INFINITY, -INFINITY},
                                     .has_headings = trajectories->has_headings,
                                     .has_heights = trajectories->has_heights}}};
    Written written = {0};
    Status status = writer_choose_level(options, &trajectories->levels, trajectories->has_heights,
                                        &job.level, err);
    if (status == STATUS_OK && !list_samples(&job, &written)) status = error_no_memory(err);
    if (status == STATUS_OK) status = write_all(&job, options.format, err);
    if (status == STATUS_OK) {
        bool counts_frames = job.writer.format->counts_frames;
        *out = (Written){.rows = job.writer.row_count,
                         .skips_frames = counts_frames && trajectories->step != 1,
                         .renumbered = counts_frames && written.renumbered};
    }
    writer_release(&job.writer);
    free(job.turns.items);
    return status;
}
