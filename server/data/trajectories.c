#include "data/trajectories.h"

#include <assert.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/maths.h"
#include "base/order.h"

const char *road_user_name(RoadUser kind) {
    static const char *const names[ROAD_USER_COUNT] = {
        "pedestrian", "bicycle", "motorcycle", "tricycle", "car", "bus", "truck", "other"};
    return names[kind < ROAD_USER_COUNT ? kind : ROAD_USER_OTHER];
}

// The index of the track with this id, or else of the first with a higher one.
static uint32_t find_track(const Trajectories *trajectories, uint32_t id) {
    uint32_t low = 0, high = trajectories->tracks.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (trajectories->tracks.items[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool trajectories_add(Trajectories *trajectories, uint32_t id, Sample sample) {
    uint32_t index = find_track(trajectories, id), count = trajectories->tracks.count;
    if (index < count && trajectories->tracks.items[index].id == id) {
        Track *track = &trajectories->tracks.items[index];
        assert(sample.frame > track->samples.items[track->samples.count - 1].frame);
        return ARRAY_PUSH(&track->samples, sample);
    }
    Track track = {.id = id};
    if (!ARRAY_RESERVE(&trajectories->tracks, (size_t)count + 1) ||
        !ARRAY_PUSH(&track.samples, sample))
        return false;
    Track *place = trajectories->tracks.items + index;
    memmove(place + 1, place, (count - index) * sizeof *place);
    *place = track;
    trajectories->tracks.count++;
    return true;
}

void track_names_free(TrackNames *names) {
    for (uint32_t i = 0; i < names->count; i++) free(names->items[i]);
    free(names->items);
    *names = (TrackNames){0};
}

void trajectories_free(Trajectories *trajectories) {
    for (uint32_t i = 0; i < trajectories->tracks.count; i++) {
        free(trajectories->tracks.items[i].samples.items);
        free(trajectories->tracks.items[i].name);
    }
    free(trajectories->tracks.items);
    track_names_free(&trajectories->levels);
    track_names_free(&trajectories->groups);
    free(trajectories->walkable_wkt);
    *trajectories = (Trajectories){.rate_hz = trajectories->rate_hz};
}

bool track_names_add(TrackNames *names, const char *name, uint32_t *index) {
    for (*index = 0; *index < names->count; ++*index)
        if (strcmp(names->items[*index], name) == 0) return true;
    char *copy = strdup(name);
    if (copy && ARRAY_PUSH(names, copy)) return true;
    free(copy);
    return false;
}

Track *trajectories_track(const Trajectories *trajectories, uint32_t id) {
    uint32_t index = find_track(trajectories, id);
    bool found = index < trajectories->tracks.count && trajectories->tracks.items[index].id == id;
    return found ? &trajectories->tracks.items[index] : NULL;
}

static int compare_frame(const void *frame, const void *sample) {
    int32_t wanted = *(const int32_t *)frame, found = ((const Sample *)sample)->frame;
    return COMPARE(wanted, found);
}

const Sample *trajectories_sample(const Trajectories *trajectories, uint32_t id, int32_t frame) {
    const Track *track = trajectories_track(trajectories, id);
    if (!track) return NULL;
    return bsearch(&frame, track->samples.items, track->samples.count, sizeof(Sample),
                   compare_frame);
}

FrameRange trajectories_between(const Trajectories *trajectories, double from_s, double to_s) {
    return (FrameRange){(int32_t)lround(from_s * trajectories->rate_hz),
                        (int32_t)lround(to_s * trajectories->rate_hz)};
}

FrameRange trajectories_frames(const Trajectories *trajectories) {
    if (trajectories->tracks.count == 0) return (FrameRange){0, -1};
    FrameRange range = {INT32_MAX, INT32_MIN};
    for (uint32_t i = 0; i < trajectories->tracks.count; i++) {
        const Track *track = &trajectories->tracks.items[i];
        range.first = MIN(range.first, track->samples.items[0].frame);
        range.last = MAX(range.last, track->samples.items[track->samples.count - 1].frame);
    }
    return range;
}

uint32_t track_count_until(const Track *track, double frame) {
    uint32_t low = 0, high = track->samples.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (track->samples.items[middle].frame <= frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool trajectories_at(const Trajectories *trajectories, const Track *track, double time_s,
                     Sample *out) {
    const double slack = 1e-6;  // a frame's time, times the rate, is not quite that frame
    double frame = time_s * trajectories->rate_hz;
    uint32_t count = track_count_until(track, frame + slack);
    if (count == 0) return false;
    const Sample *before = &track->samples.items[count - 1], *after = before + 1;
    *out = *before;
    if (frame - before->frame <= slack) return true;
    if (count == track->samples.count || trajectories_is_gap(trajectories, before, after))
        return false;
    double share = (frame - before->frame) / ((double)after->frame - before->frame);
    out->at.x_m += (after->at.x_m - before->at.x_m) * share;
    out->at.y_m += (after->at.y_m - before->at.y_m) * share;
    out->z_m += (after->z_m - before->z_m) * (float)share;
    out->heading_rad += angle_wrap(after->heading_rad - before->heading_rad) * (float)share;
    return true;
}

Phrase track_names_join(const TrackNames *names) {
    Phrase list = {""};
    for (uint32_t i = 0; i < names->count; i++)
        list = phrase_format("%s%s%s", list.text, i > 0 ? ", " : "", names->items[i]);
    return list;
}

Phrase track_label(const Track *track) {
    return track->name ? phrase_format("%s", track->name) : phrase_format("%u", track->id);
}

bool track_is_of(const Trajectories *trajectories, const Track *track, const char *word) {
    const TrackNames *groups = &trajectories->groups;
    return strcasecmp(word, road_user_name(track->kind)) == 0 ||
           (track->group < groups->count && strcasecmp(word, groups->items[track->group]) == 0);
}
