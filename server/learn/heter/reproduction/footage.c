#include "learn/heter/reproduction/footage.h"

#include "analysis/paths.h"
#include "analysis/validation/public_data.h"
#include "learn/heter/trainer.h"

enum { FEWEST_SAMPLES = 4 };

static bool read_footage(Study *study, const HeterFootage *footage, Reading *out) {
    if (study->status != STATUS_OK) return false;
    if (study->batch.def->duration_s < footage->duration_s) {
        study_find(study, tally_of(study->batch.def->duration_s), at_least(footage->duration_s),
                   "not run: the scenario's duration, s");
        return false;
    }
    char path[PATH_MAX];
    if (!public_data_find(study, footage->path, path)) return false;
    study->status = reading_from_file(path, &footage->options, out, &study->error);
    return study->status == STATUS_OK;
}

static bool is_in_view(const HeterFootage *footage, Position at) {
    return footage->low.x_m == footage->high.x_m ||
           (at.x_m >= footage->low.x_m && at.x_m <= footage->high.x_m &&
            at.y_m >= footage->low.y_m && at.y_m <= footage->high.y_m);
}

static bool add_stretch(const HeterFootage *footage, const Trajectories *from, const Track *track,
                        Trajectories *out) {
    double ticks_per_frame = out->rate_hz / from->rate_hz;
    int32_t first = (int32_t)ceil(track->samples.items[0].frame * ticks_per_frame),
            last =
                (int32_t)(track->samples.items[track->samples.count - 1].frame * ticks_per_frame),
            count = 0;
    Sample sample;
    for (int32_t tick = first; tick <= last; tick++) {
        if (trajectories_at(from, track, tick / out->rate_hz, &sample) &&
            is_in_view(footage, sample.at))
            count++;
        else if (count == 0)
            first = tick + 1;
        else
            break;
    }
    if (count < FEWEST_SAMPLES) return true;
    for (int32_t tick = first; tick < first + count; tick++) {
        trajectories_at(from, track, tick / out->rate_hz, &sample);
        if (!trajectories_add(out, track->id, (Sample){.at = sample.at, .frame = tick}))
            return false;
    }
    Track *added = trajectories_track(out, track->id);
    added->kind = track->kind;
    added->length_m = track->length_m;
    return true;
}

bool footage_tracks(Study *study, const HeterFootage *footage, double rate_hz, Trajectories *out) {
    Reading reading = {0};
    if (!read_footage(study, footage, &reading)) return false;
    const Trajectories *from = &reading.tracks;
    *out = (Trajectories){.rate_hz = rate_hz > 0 ? rate_hz : from->rate_hz / MAX(from->step, 1),
                          .step = 1};
    for (uint32_t i = 0; study->status == STATUS_OK && i < from->tracks.count; i++)
        if (!add_stretch(footage, from, &from->tracks.items[i], out))
            study->status = error_no_memory(&study->error);
    reading_free(&reading);
    if (study->status == STATUS_OK && out->tracks.count == 0)
        study->status = error_set(&study->error, STATUS_INVALID,
                                  "%s has no tracks where they are expected", footage->path);
    return study->status == STATUS_OK;
}

bool footage_library(Study *study, const HeterFootage *footage, Weights **out) {
    Trajectories tracks = {0};
    Learned learned = {0};
    if (footage_tracks(study, footage, 0, &tracks)) {
        Lesson lesson = lesson_default(&heter_trainer);
        lesson.recordings[lesson.recording_count++] = &tracks;
        study->status = heter_learn(&lesson, &learned, &study->error);
    }
    trajectories_free(&tracks);
    *out = learned.weights;
    return learned.weights;
}

Vec2 track_velocity_mps(const Track *track, uint32_t index, double rate_hz) {
    const Sample *from = &track->samples.items[MIN(index, track->samples.count - 2)];
    return vec2((float)((from[1].at.x_m - from->at.x_m) * rate_hz),
                (float)((from[1].at.y_m - from->at.y_m) * rate_hz));
}

double track_mean_speed_mps(const Track *track, double rate_hz) {
    return path_length_m(track) * rate_hz / (track->samples.count - 1);
}
