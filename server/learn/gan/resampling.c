// Turns a lesson's tracks into walks at a model's interval, from its origin.
#include "analysis/rings.h"
#include "learn/gan/footage.h"

enum { MOST_POINTS = 20000000 };

// Where a recording has pedestrians, its vehicles are left out.
static bool is_wanted(const Track *track, bool has_pedestrians) {
    return track->kind == ROAD_USER_PEDESTRIAN || !has_pedestrians;
}

// A gap in a track makes two of it.
static void resample_track(const Trajectories *tracks, const Track *track, Walk walk,
                           const GanModel *model, Walks *out) {
    const Sample *samples = track->samples.items, *end = samples + track->samples.count;
    double frames = gan_interval_s(model) * tracks->rate_hz;
    for (const Sample *first = samples, *last; first < end; first = last + 1) {
        for (last = first; last + 1 < end && !trajectories_is_gap(tracks, last, last + 1);) last++;
        double count = floor(((double)last->frame - first->frame) / frames + 1e-6) + 1;
        walk.first = out->points.count;
        walk.count = (uint32_t)MIN(count, MOST_POINTS);
        walk.start_s = first->frame / tracks->rate_hz;
        if (walk.first >= MOST_POINTS || out->out_of_memory) return;
        out->out_of_memory = !ARRAY_RESERVE(&out->points, (size_t)walk.first + walk.count) ||
                             !ARRAY_PUSH(&out->list, walk);
        const Sample *from = first;
        for (uint32_t i = 0; i < walk.count && !out->out_of_memory; i++) {
            double frame = first->frame + i * frames;
            while (from < last && from[1].frame <= frame) from++;
            Position at = from == last
                              ? from->at
                              : position_between(
                                    from->at, from[1].at,
                                    (frame - from->frame) / ((double)from[1].frame - from->frame));
            out->points.items[out->points.count++] =
                vec2((float)(at.x_m - model->origin_x_m), (float)(at.y_m - model->origin_y_m));
        }
    }
}

Status footage_resample(const Lesson *lesson, Footage *footage, Walks *out, Error *err) {
    bool has_pedestrians = false;
    for (uint32_t i = 0; i < lesson->recording_count; i++)
        for (uint32_t k = 0; k < lesson->recordings[i]->tracks.count; k++)
            has_pedestrians |= lesson->recordings[i]->tracks.items[k].kind == ROAD_USER_PEDESTRIAN;
    walks_free(out);
    footage->track_count = 0;
    for (uint32_t i = 0; i < lesson->recording_count; i++) {
        const Trajectories *tracks = lesson->recordings[i];
        for (uint32_t k = 0; k < tracks->tracks.count; k++) {
            if (!is_wanted(&tracks->tracks.items[k], has_pedestrians)) continue;
            footage->track_count++;
            resample_track(tracks, &tracks->tracks.items[k], (Walk){.recording = i}, footage->model,
                           out);
        }
    }
    if (out->out_of_memory) return error_no_memory(err);
    if (out->points.count < MOST_POINTS) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "the tracks have over %d points at intervals of %g s; need fewer tracks, or a "
                     "longer interval",
                     MOST_POINTS, (double)footage->model->interval_s);
}
