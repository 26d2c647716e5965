// A recorded run as trajectories, to the millimetre, as its export has it.
#include "host/data/run_tracks.h"

#include <inttypes.h>
#include <string.h>

#include "data/thinning.h"
#include "host/run/run_frames.h"
#include "host/view/scene.h"

static bool push_name(TrackNames *names, const char *name) {
    char *copy = strdup(name);
    if (copy && ARRAY_PUSH(names, copy)) return true;
    free(copy);
    return false;
}

bool tracing_begin(const Throng__V1__Scene *scene, Trajectories *tracks, Tracing *out) {
    *tracks = (Trajectories){
        .rate_hz = scene->tick_rate_hz, .step = 1, .has_headings = true, .has_heights = true};
    *out = (Tracing){.scene = scene, .tracks = tracks};
    if (scene->origin_m) {
        out->origin_x_mm = llround(scene->origin_m->x * FRAME_STEPS_PER_M);
        out->origin_y_mm = llround(scene->origin_m->y * FRAME_STEPS_PER_M);
    }
    bool named = true;
    for (uint32_t i = 0; named && i < scene->n_levels + scene->n_flights; i++)
        named = push_name(&tracks->levels, scene_surface_name(scene, i));
    for (size_t i = 0; named && i < scene->n_populations; i++)
        named = push_name(&tracks->groups, scene->populations[i]->name);
    return named;
}

static Sample sample_of(const Tracing *tracing, const BlockRows *frame, uint32_t row,
                        int32_t tick) {
    int32_t *const *values = frame->values;
    uint32_t surface = (uint32_t)values[COLUMN_SURFACE][row];
    Position at = {(double)(tracing->origin_x_mm + values[COLUMN_X][row]) / FRAME_STEPS_PER_M,
                   (double)(tracing->origin_y_mm + values[COLUMN_Y][row]) / FRAME_STEPS_PER_M};
    return (Sample){.at = at,
                    .frame = tick,
                    .level = surface < tracing->tracks->levels.count ? surface : 0,
                    .heading_rad = angle_wrap((float)values[COLUMN_FACING][row] * 2 * PI_F /
                                              QUANTIZE_FACING_STEPS),
                    .z_m = (float)scene_height_m(tracing->scene, surface, at.x_m, at.y_m)};
}

static void note_vehicle(const Throng__V1__Vehicle *vehicle, Track *track) {
    static const RoadUser kinds[VEHICLE_KIND_COUNT] = {[VEHICLE_BICYCLE] = ROAD_USER_BICYCLE,
                                                       [VEHICLE_TRICYCLE] = ROAD_USER_TRICYCLE,
                                                       [VEHICLE_CAR] = ROAD_USER_CAR,
                                                       [VEHICLE_BUS] = ROAD_USER_BUS};
    if (!vehicle) return;
    track->kind =
        (uint32_t)vehicle->kind < COUNT_OF(kinds) ? kinds[vehicle->kind] : ROAD_USER_OTHER;
    track->length_m = (float)vehicle->length_m;
}

static bool add_row(Tracing *tracing, const BlockRows *frame, uint32_t row, int32_t tick) {
    Trajectories *tracks = tracing->tracks;
    Sample sample = sample_of(tracing, frame, row, tick);
    Track *track = trajectories_track(tracks, frame->id[row]);
    // Once they are thinned, a track's newest sample stays only if it is due, or is its last.
    if (track && track->samples.count > 1 &&
        track->samples.items[track->samples.count - 1].frame % (int32_t)tracks->step != 0)
        track->samples.count--;
    else
        tracing->samples++;
    if (track ? !ARRAY_PUSH(&track->samples, sample)
              : !trajectories_add(tracks, frame->id[row], sample))
        return false;
    if (!track) track = trajectories_track(tracks, frame->id[row]);
    uint32_t population = (uint32_t)frame->values[COLUMN_POPULATION][row];
    track->group = population < tracks->groups.count ? population : 0;
    track->length_m = track->width_m = 2e-3f * (float)frame->values[COLUMN_RADIUS][row];
    if (population < tracks->groups.count)
        note_vehicle(tracing->scene->populations[population]->vehicle, track);
    track->arrived = frame->values[COLUMN_ACTIVITY][row] == ACTIVITY_ARRIVED;
    return true;
}

bool tracing_add(Tracing *tracing, const BlockRows *frame, uint64_t tick, uint64_t ticks_so_far,
                 uint64_t most_samples) {
    Trajectories *tracks = tracing->tracks;
    tracing->missing_ticks += !frame;
    for (uint32_t row = 0; frame && row < frame->count; row++)
        if (!add_row(tracing, frame, row, (int32_t)tick)) return false;
    if (most_samples > 0 && tracing->samples > most_samples && tracks->step <= ticks_so_far) {
        trajectories_thin(tracks, 2);
        tracing->samples = trajectories_sample_count(tracks);
    }
    return true;
}

static Status trace(const SourceQuery *query, const RecordedRun *run, TickRange range,
                    Tracing *tracing, Error *err) {
    RunFrames frames = run_frames(run);
    Status status = STATUS_OK;
    for (uint64_t tick = range.first; status == STATUS_OK && tick <= range.last; tick++) {
        RunFrame frame = {0};
        status = run_frames_get(&frames, tick, &frame, err);
        if (status == STATUS_OK &&
            !tracing_add(tracing, frame.rows, tick, tick - range.first, query->most_samples))
            status = error_no_memory(err);
        if (status == STATUS_OK) status = range_report(range, query->progress, tick, err);
    }
    run_frames_free(&frames);
    return status;
}

Status run_tracks_read(const SourceQuery *query, Source *source, Error *err) {
    RecordedRun run;
    Tracing tracing = {0};
    Reading *reading = &source->reading;
    Status status = recorded_run_open(query->database, source->run, &run, err);
    if (status == STATUS_OK) status = simd_from_environment(&run.simd, err);
    if (status == STATUS_OK) status = recorded_run_scene(&run, &source->scene, err);
    if (status == STATUS_OK && !tracing_begin(source->scene, &reading->tracks, &tracing))
        status = error_no_memory(err);
    FrameRange wanted = source_frames(query, reading->tracks.rate_hz);
    TickRange range = {(uint64_t)MAX(wanted.first, 0), (uint64_t)MAX(wanted.last, 0)};
    if (status == STATUS_OK) status = run_cut_range(&run.row, &range, err);
    if (status == STATUS_OK) status = trace(query, &run, range, &tracing, err);
    if (status == STATUS_OK && tracing.missing_ticks > 0)
        (void)ARRAY_PUSH(&reading->warnings,
                         phrase_format("%" PRIu64 " ticks have no frame, since %s",
                                       tracing.missing_ticks, run_frames_excuse(&run.row)));
    recorded_run_close(&run);
    reading->rows = tracing.samples;
    source->thinned = MAX(reading->tracks.step, 1);
    return status;
}
