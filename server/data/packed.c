#include "data/packed.h"

#include "base/maths.h"

// Another layout needs another kind, and this one must stay readable.
static const uint64_t KIND = 0x31736b63617274;  // "tracks1"

// Beyond any recording and any run, and still a whole number of micrometres.
static const double FARTHEST_M = 1e12;

static void describe_names(Archive *archive, TrackNames *names) {
    ARCHIVE_COUNT(archive, names->items, names->count);
    if (archive->mode == ARCHIVE_READ) names->capacity = names->count;
    for (uint32_t i = 0; i < names->count; i++) archive_text(archive, &names->items[i]);
}

static void describe_track(Archive *archive, Track *track) {
    _Static_assert(sizeof(Sample) == 32 && sizeof(RoadUser) == 4, "the layout is stored");
    ARCHIVE(archive, track->id);
    ARCHIVE(archive, track->group);
    ARCHIVE(archive, track->kind);
    ARCHIVE(archive, track->length_m);
    ARCHIVE(archive, track->width_m);
    archive_bool(archive, &track->arrived);
    archive_text(archive, &track->name);
    ARCHIVE_LIST(archive, track->samples);
}

static void describe(Archive *archive, void *subject) {
    Trajectories *all = subject;
    ARCHIVE(archive, all->rate_hz);
    ARCHIVE(archive, all->step);
    ARCHIVE(archive, all->epoch_s);
    archive_bool(archive, &all->has_headings);
    archive_bool(archive, &all->has_heights);
    describe_names(archive, &all->levels);
    describe_names(archive, &all->groups);
    archive_text(archive, &all->walkable_wkt);
    ARCHIVE_COUNT(archive, all->tracks.items, all->tracks.count);
    if (archive->mode == ARCHIVE_READ) all->tracks.capacity = all->tracks.count;
    for (uint32_t i = 0; i < all->tracks.count; i++) describe_track(archive, &all->tracks.items[i]);
}

static bool are_all_named(const TrackNames *names) {
    for (uint32_t i = 0; i < names->count; i++)
        if (!names->items[i]) return false;
    return true;
}

static bool is_track(const Trajectories *all, const Track *track) {
    const Sample *first = track->samples.items;
    for (const Sample *it = first; it < first + track->samples.count; it++)
        if (!(fabs(it->at.x_m) < FARTHEST_M && fabs(it->at.y_m) < FARTHEST_M) ||
            !(fabsf(it->heading_rad) < 2 * PI_F) || isnan(it->z_m) ||
            it->level >= MAX(all->levels.count, 1) || (it > first && it[-1].frame >= it->frame))
            return false;
    return track->samples.count > 0 && !isnan(track->length_m) && !isnan(track->width_m) &&
           track->kind < ROAD_USER_COUNT && track->group < MAX(all->groups.count, 1);
}

// Anybody can make a checksum right, so all that trajectories.h promises is looked at too.
static bool is_sound(const Trajectories *all) {
    const Track *first = all->tracks.items;
    for (const Track *it = first; it < first + all->tracks.count; it++)
        if (!is_track(all, it) || (it > first && it[-1].id >= it->id)) return false;
    return isfinite(all->rate_hz) && all->rate_hz > 0 && are_all_named(&all->levels) &&
           are_all_named(&all->groups);
}

bool trajectories_pack(const Trajectories *trajectories, Bytes *out) {
    return archive_save(describe, trajectories, KIND, out);
}

bool trajectories_unpack(const uint8_t *data, size_t size, Trajectories *out) {
    Trajectories all = {0};
    if (!archive_load(describe, &all, KIND, data, size) || !is_sound(&all)) {
        trajectories_free(&all);
        return false;
    }
    *out = all;
    return true;
}
