#include "host/write/run_writer.h"

#include <stdio.h>

#include "codec/origins.h"
#include "host/record/frames.h"
#include "host/view/scene.h"
#include "host/write/writer.h"

_Static_assert(FRAME_STEPS_PER_M == 1000, "a position's steps are printed as its three decimals");
_Static_assert(SIGNAL_STEPS == 1000, "and so are those of a signal");

struct RunWriter {
    Writer writer;  // the lists of names in its layout are ours, and the names the scene's
    const Throng__V1__Scene *scene;
    uint32_t level;
    int64_t origin_x_mm, origin_y_mm;
    char *wkt;
};

static bool list_surfaces(const Throng__V1__Scene *scene, size_t count, TrackNames *out) {
    for (uint32_t i = 0; i < count; i++)
        if (!ARRAY_PUSH(out, scene_surface_name(scene, i))) return false;
    return true;
}

static Status choose_level(const Throng__V1__Scene *scene, WriteOptions options, uint32_t *out,
                           Error *err) {
    TrackNames levels = {0};
    Status status = list_surfaces(scene, scene->n_levels, &levels)
                        ? writer_choose_level(options, &levels, true, out, err)
                        : error_no_memory(err);
    free(levels.items);
    return status;
}

Status run_writer_check(const Throng__V1__Scene *scene, WriteOptions options, Error *err) {
    return choose_level(scene, options, &(uint32_t){0}, err);
}

static bool is_outline(const Throng__V1__Ring *ring) {
    const double *xy = ring->xy_m;
    double area = 0;
    for (size_t i = 2; i + 3 < ring->n_xy_m; i += 2)
        area += (xy[i] - xy[0]) * (xy[i + 3] - xy[1]) - (xy[i + 2] - xy[0]) * (xy[i + 1] - xy[1]);
    return area > 0;
}

// To a tenth of a millimetre, so that a wall that was drawn at 2.8 is not at 2.799999952.
static void print_ring(FILE *text, const Throng__V1__Ring *ring, Layout *layout) {
    for (size_t i = 0, count = ring->n_xy_m / 2; count > 0 && i <= count; i++) {
        const double *xy = &ring->xy_m[i % count * 2];
        Position at = {round(xy[0] * 1e4) / 1e4 + 0.0, round(xy[1] * 1e4) / 1e4 + 0.0};
        fprintf(text, "%s%.15g %.15g", i == 0 ? "(" : ", ", at.x_m, at.y_m);
        layout->low = (Position){MIN(layout->low.x_m, at.x_m), MIN(layout->low.y_m, at.y_m)};
        layout->high = (Position){MAX(layout->high.x_m, at.x_m), MAX(layout->high.y_m, at.y_m)};
    }
    fputc(')', text);
}

static bool describe_floor(RunWriter *run) {
    uint32_t level = run->level == EVERY_LEVEL ? 0 : run->level;
    const Throng__V1__Shape *shape =
        level < run->scene->n_levels ? run->scene->levels[level]->walkable : NULL;
    size_t size, rings = shape ? shape->n_rings : 0, outlines = 0;
    FILE *text = open_memstream(&run->wkt, &size);
    if (!text) return false;
    Layout *layout = &run->writer.layout;
    layout->low = (Position){INFINITY, INFINITY};
    layout->high = (Position){-INFINITY, -INFINITY};
    for (size_t i = 0; i < rings; i++) outlines += is_outline(shape->rings[i]);
    fputs(outlines > 1 ? "MULTIPOLYGON ((" : "POLYGON (", text);
    for (size_t i = 0; i < rings; i++) {
        if (i > 0) fputs(is_outline(shape->rings[i]) ? "), (" : ", ", text);
        print_ring(text, shape->rings[i], layout);
    }
    fputs(outlines > 1 ? "))" : ")", text);
    bool is_whole = fclose(text) == 0;
    layout->walkable_wkt = run->wkt;
    return is_whole;
}

static bool describe(RunWriter *run, const WriteFormat *format) {
    const Throng__V1__Scene *scene = run->scene;
    run->origin_x_mm = scene->origin_m ? llround(scene->origin_m->x * FRAME_STEPS_PER_M) : 0;
    run->origin_y_mm = scene->origin_m ? llround(scene->origin_m->y * FRAME_STEPS_PER_M) : 0;
    Layout *layout = &run->writer.layout;
    *layout = (Layout){.rate_hz = scene->tick_rate_hz,
                       .is_regular = true,
                       .decimals = 3,
                       .has_velocities = true,
                       .has_headings = true,
                       .has_heights = true,
                       .signal_channels = scene_signal_channels(scene)};
    for (size_t i = 0; i < scene->n_populations; i++) {
        if (!ARRAY_PUSH(&layout->groups, scene->populations[i]->name)) return false;
        layout->has_origins |= scene->populations[i]->playback != NULL;
    }
    return list_surfaces(scene, scene->n_levels + scene->n_flights, &layout->levels) &&
           (!format || !format->has_one_level || describe_floor(run));
}

Status run_writer_create(const Throng__V1__Scene *scene, WriteOptions options, Output *output,
                         RunWriter **out, Error *err) {
    RunWriter *run = NEW(RunWriter, 1);
    if (!run) return error_no_memory(err);
    run->scene = scene;
    run->writer.output = output;
    Status status = choose_level(scene, options, &run->level, err);
    if (status == STATUS_OK && !describe(run, options.format)) status = error_no_memory(err);
    if (status == STATUS_OK) status = writer_begin(&run->writer, options.format, err);
    if (status == STATUS_OK)
        *out = run;
    else
        run_writer_destroy(run);
    return status;
}

void run_writer_destroy(RunWriter *run) {
    if (!run) return;
    writer_release(&run->writer);
    free(run->writer.layout.levels.items);
    free(run->writer.layout.groups.items);
    free(run->wkt);
    free(run);
}

static Row row_of(const RunWriter *run, uint64_t tick, const BlockRows *frame, uint32_t index) {
    Row row = {.frame = (int64_t)tick,
               .id = frame->id[index],
               .x = run->origin_x_mm + frame->values[COLUMN_X][index],
               .y = run->origin_y_mm + frame->values[COLUMN_Y][index],
               .level = frame->values[COLUMN_SURFACE][index],
               .group = frame->values[COLUMN_POPULATION][index],
               .vx_cmps = frame->values[COLUMN_VX][index],
               .vy_cmps = frame->values[COLUMN_VY][index],
               .heading_rad = block_facing_rad(frame->values[COLUMN_FACING][index])};
    row.z = llround(
        scene_height_m(run->scene, row.level, (double)row.x * 1e-3, (double)row.y * 1e-3) * 1e3);
    if (run->writer.layout.has_origins) row.origin = origin_of(run->scene, row.group, row.id);
    for (uint32_t k = 0; k < run->writer.layout.signal_channels; k++)
        row.signal[k] = block_value(frame, COLUMN_SIGNAL + k, index);
    return row;
}

Status run_writer_add(RunWriter *run, uint64_t tick, const BlockRows *frame, Error *err) {
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < frame->count; i++) {
        Row row = row_of(run, tick, frame, i);
        if (run->level == EVERY_LEVEL || row.level == run->level)
            status = writer_add(&run->writer, &row, err);
    }
    return status;
}

Status run_writer_finish(RunWriter *run, Error *err) { return writer_finish(&run->writer, err); }

uint64_t run_writer_row_count(const RunWriter *run) { return run->writer.row_count; }
