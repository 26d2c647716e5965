#include "scenario/populations/splice.h"

#include <string.h>

#include "base/order.h"
#include "scenario/bounds.h"

// Half the usual width. Bodies are discs, so a vehicle's length does not count.
static const float usual_radius_m[ROAD_USER_COUNT] = {
    [ROAD_USER_PEDESTRIAN] = 0.2f, [ROAD_USER_BICYCLE] = 0.35f, [ROAD_USER_MOTORCYCLE] = 0.4f,
    [ROAD_USER_TRICYCLE] = 0.55f,  [ROAD_USER_CAR] = 0.9f,      [ROAD_USER_BUS] = 1.25f,
    [ROAD_USER_TRUCK] = 1.1f,      [ROAD_USER_OTHER] = 0.3f,
};

static const float NARROWEST_M = 0.2f, WIDEST_M = 2;

// A time that is typed in meets that of a frame, however the division rounds.
static const double SAME_TIME_S = 1e-9;

typedef struct {
    const Trajectories *recording;
    const Splice *splice;
    double from_s, to_s, cosine, sine;
    Tape *tape;
} Cutter;

static double time_of(const Cutter *cutter, const Sample *sample) {
    return sample->frame / cutter->recording->rate_hz;
}

// The box round a person who is seen from above says little of the body.
static float radius_of(const Splice *splice, const Track *track) {
    if (splice->radius_m > 0) return splice->radius_m;
    if (track->kind == ROAD_USER_PEDESTRIAN || track->width_m <= 0)
        return usual_radius_m[track->kind];
    return clampf(track->width_m / 2, NARROWEST_M, WIDEST_M);
}

static Status refuse_samples(Error *err) {
    return error_set(err, STATUS_INVALID,
                     "it has more than %d samples; need a shorter time from `from` to `to`",
                     TAPE_MAX_SAMPLES);
}

static Status add_sample(Cutter *cutter, const Track *track, double time_s, Position at,
                         Error *err) {
    const Splice *splice = cutter->splice;
    Point in_plan = {at.x_m * cutter->cosine - at.y_m * cutter->sine + splice->shift.x_m,
                     at.x_m * cutter->sine + at.y_m * cutter->cosine + splice->shift.y_m};
    double x_m = in_plan.x_m - splice->origin.x_m, y_m = in_plan.y_m - splice->origin.y_m;
    if (!(hypot(x_m, y_m) <= SCENARIO_MAX_EXTENT_M))
        return error_set(err, STATUS_INVALID,
                         "track %s is at %s, over %d m from the plan at %s; need a `shift` that "
                         "brings it there",
                         track_label(track).text, phrase_point(in_plan.x_m, in_plan.y_m).text,
                         SCENARIO_MAX_EXTENT_M,
                         phrase_point(splice->origin.x_m, splice->origin.y_m).text);
    if (cutter->tape->samples.count == TAPE_MAX_SAMPLES) return refuse_samples(err);
    TapeSample sample = {MAX(time_s - cutter->from_s, 0), vec2((float)x_m, (float)y_m)};
    return ARRAY_PUSH(&cutter->tape->samples, sample) ? STATUS_OK : error_no_memory(err);
}

// Adds where the track is at an end of the range, if that lies between a sample and the next.
static Status add_cut(Cutter *cutter, const Track *track, const Sample *before, double time_s,
                      Error *err) {
    const Sample *after = before + 1;
    double since_s = time_s - time_of(cutter, before), until_s = time_of(cutter, after) - time_s;
    if (since_s <= SAME_TIME_S || until_s <= SAME_TIME_S) return STATUS_OK;
    double share = since_s / (since_s + until_s);
    Position at = {before->at.x_m + share * (after->at.x_m - before->at.x_m),
                   before->at.y_m + share * (after->at.y_m - before->at.y_m)};
    return add_sample(cutter, track, time_s, at, err);
}

static Status add_piece(Cutter *cutter, const Track *track, const Sample *first, const Sample *last,
                        Error *err) {
    Tape *tape = cutter->tape;
    TapeTrack piece = {
        {tape->samples.count, 0}, tape->names.count, radius_of(cutter->splice, track)};
    Status status = STATUS_OK;
    for (const Sample *it = first; status == STATUS_OK && it <= last; it++) {
        double time_s = time_of(cutter, it);
        if (time_s >= cutter->from_s - SAME_TIME_S && time_s <= cutter->to_s + SAME_TIME_S)
            status = add_sample(cutter, track, time_s, it->at, err);
        if (status == STATUS_OK && it < last)
            status = add_cut(cutter, track, it, cutter->from_s, err);
        if (status == STATUS_OK && it < last)
            status = add_cut(cutter, track, it, cutter->to_s, err);
    }
    piece.samples.count = tape->samples.count - piece.samples.first;
    if (status != STATUS_OK || piece.samples.count == 0) return status;
    if (tape->tracks.count == TAPE_MAX_TRACKS)
        return error_set(err, STATUS_INVALID,
                         "it has more than %d tracks; need a shorter time from `from` to `to`",
                         TAPE_MAX_TRACKS);
    Phrase name = track_label(track);
    size_t size = strlen(name.text) + 1;
    if (!ARRAY_RESERVE(&tape->names, tape->names.count + size) || !ARRAY_PUSH(&tape->tracks, piece))
        return error_no_memory(err);
    memcpy(tape->names.items + tape->names.count, name.text, size);
    tape->names.count += (uint32_t)size;
    return STATUS_OK;
}

static Status add_track(Cutter *cutter, const Track *track, Error *err) {
    Status status = STATUS_OK;
    const Sample *end = track->samples.items + track->samples.count;
    for (const Sample *first = track->samples.items, *next = first;
         status == STATUS_OK && first < end; first = next) {
        while (next < end && next->level == first->level) next++;
        if (first->level == cutter->splice->level)
            status = add_piece(cutter, track, first, next - 1, err);
    }
    return status;
}

// Those that start together stay in the order of the recording.
static int compare_starts(const void *a, const void *b, void *samples) {
    uint32_t first = ((const TapeTrack *)a)->samples.first;
    uint32_t second = ((const TapeTrack *)b)->samples.first;
    double first_s = ((TapeSample *)samples)[first].time_s;
    double second_s = ((TapeSample *)samples)[second].time_s;
    if (first_s != second_s) return first_s < second_s ? -1 : 1;
    return COMPARE(first, second);
}

// A count that is never too high, and takes no copy, so that a long recording is refused at once.
static uint64_t least_sample_count(const Cutter *cutter) {
    const Trajectories *recording = cutter->recording;
    uint64_t count = 0;
    for (uint32_t i = 0; i < recording->tracks.count; i++) {
        if (cutter->splice->chosen && !cutter->splice->chosen[i]) continue;
        const Track *track = &recording->tracks.items[i];
        uint32_t first = track_count_until(track, ceil(cutter->from_s * recording->rate_hz) - 1);
        uint32_t end = track_count_until(track, cutter->to_s * recording->rate_hz);
        for (uint32_t k = first; k < end; k++)
            count += track->samples.items[k].level == cutter->splice->level;
    }
    return count;
}

static Status cut(Cutter *cutter, Error *err) {
    const Trajectories *recording = cutter->recording;
    const Splice *splice = cutter->splice;
    FrameRange frames = trajectories_frames(recording);
    double first_s = frames.first / recording->rate_hz, last_s = frames.last / recording->rate_hz;
    cutter->from_s = isinf(splice->from_s) ? first_s : splice->from_s;
    cutter->to_s = isinf(splice->to_s) ? last_s : splice->to_s;
    if (isfinite(splice->from_s) && splice->to_s <= splice->from_s)
        return error_set(err, STATUS_INVALID, "`to` is %g s, which is not after `from` at %g s",
                         splice->to_s, splice->from_s);
    Status status = least_sample_count(cutter) > TAPE_MAX_SAMPLES ? refuse_samples(err) : STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < recording->tracks.count; i++)
        if ((!splice->chosen || splice->chosen[i]) && cutter->from_s <= cutter->to_s)
            status = add_track(cutter, &recording->tracks.items[i], err);
    Tape *tape = cutter->tape;
    if (status != STATUS_OK) return status;
    if (tape->tracks.count == 0)
        return error_set(err, STATUS_INVALID,
                         "none of its tracks is chosen; the recording's clock runs from %g s to %g "
                         "s, and `from` and `to` go by it",
                         first_s, last_s);
    tape->length_s = cutter->to_s - cutter->from_s;
    qsort_r(tape->tracks.items, tape->tracks.count, sizeof(TapeTrack), compare_starts,
            tape->samples.items);
    return STATUS_OK;
}

Status splice_tape(const Trajectories *recording, const Splice *splice, Tape **out, Error *err) {
    double turn_rad = splice->turn_deg * M_PI / 180;
    Cutter cutter = {recording, splice, .cosine = cos(turn_rad), .sine = sin(turn_rad),
                     .tape = tape_create()};
    Status status = cutter.tape ? cut(&cutter, err) : error_no_memory(err);
    if (status == STATUS_OK)
        *out = cutter.tape;
    else
        tape_release(cutter.tape);
    return status;
}
