// Readies each subject: who is measured, on which level, from when to when, and on which clock.
#include <string.h>
#include <strings.h>

#include "analysis/gauge/parts.h"
#include "base/maths.h"
#include "scenario/words.h"

enum { MOST_FRAMES = 500000 };

#define NOBODYS_LEVEL (UINT32_MAX - 1)

static const double IRREGULAR_STEP_S = 0.1;

static const Probe *find_floor(const Subject *subject, const char *name) {
    for (uint32_t i = 0; i < subject->floors.count; i++)
        if (strcmp(subject->floors.items[i].name.text, name) == 0) return &subject->floors.items[i];
    return NULL;
}

// A recording with one level, or with one floor, need not call it what the others do.
Storey gauge_storey(const Gauge *gauge, const Subject *subject, const Probe *probe) {
    static const Rings unknown = {0};
    const TrackNames *levels = &subject->tracks->levels;
    const Probes *floors = &subject->floors;
    const char *name = *probe->level.text   ? probe->level.text
                       : gauge->query.level ? gauge->query.level
                       : floors->count > 1  ? floors->items[0].name.text
                       : levels->count > 0  ? levels->items[0]
                                            : "";
    const Probe *floor = floors->count == 1 ? floors->items : find_floor(subject, name);
    Storey storey = {0, name, floor ? &floor->shape : &unknown};
    while (storey.level < levels->count && strcmp(levels->items[storey.level], name) != 0)
        storey.level++;
    if (storey.level < levels->count) return storey;
    bool is_elsewhere = levels->count > 1 || (levels->count == 1 && floors->count > 1 &&
                                              find_floor(subject, levels->items[0]));
    storey.level = is_elsewhere ? NOBODYS_LEVEL : 0;
    return storey;
}

static Status check_level(const Gauge *gauge, Error *err) {
    const char *name = gauge->query.level;
    Choices choices = choices_for(name);
    for (const Subject *it = gauge->subjects; it < gauge->subjects + gauge->subject_count; it++) {
        if (find_floor(it, name)) return STATUS_OK;
        for (uint32_t i = 0; i < it->tracks->levels.count; i++) {
            if (strcmp(it->tracks->levels.items[i], name) == 0) return STATUS_OK;
            choices_offer(&choices, it->tracks->levels.items[i]);
        }
    }
    return error_set(err, STATUS_NOT_FOUND, "there is no level '%s'; %s", phrase_excerpt(name).text,
                     *choices.list ? choices_advice(&choices).text : "the tracks name none");
}

static Status check_population(const Gauge *gauge, const char *name, Error *err) {
    Choices choices = choices_for(name);
    for (const Subject *it = gauge->subjects; it < gauge->subjects + gauge->subject_count; it++) {
        for (uint32_t i = 0; i < it->tracks->tracks.count; i++)
            if (track_is_of(it->tracks, &it->tracks->tracks.items[i], name)) return STATUS_OK;
        for (uint32_t i = 0; i < it->tracks->groups.count; i++) {
            if (strcasecmp(it->tracks->groups.items[i], name) == 0) return STATUS_OK;
            choices_offer(&choices, it->tracks->groups.items[i]);
        }
    }
    return error_set(err, STATUS_NOT_FOUND, "there is no population '%s'; %s",
                     phrase_excerpt(name).text,
                     *choices.list ? choices_advice(&choices).text : "the tracks name none");
}

static bool is_vehicle(const Track *track) {
    return track->kind != ROAD_USER_PEDESTRIAN && track->kind != ROAD_USER_OTHER;
}

static bool is_named(const Gauge *gauge, const Subject *subject, const Track *track) {
    Texts names = gauge->query.populations;
    bool found =
        names.count == 0 || (gauge->subject_count > 1 && subject->tracks->groups.count == 0);
    for (uint32_t i = 0; i < names.count; i++)
        found |= track_is_of(subject->tracks, track, names.items[i]);
    return found;
}

// Vehicles among people count only if they are asked for.
static void settle_vehicles(Gauge *gauge, Subject *subject) {
    uint32_t people = 0, vehicles = 0;
    for (uint32_t t = 0; t < subject->tracks->tracks.count; t++) {
        const Track *track = &subject->tracks->tracks.items[t];
        if (is_named(gauge, subject, track)) ++*(is_vehicle(track) ? &vehicles : &people);
    }
    bool has_names = gauge->query.populations.count > 0;
    subject->has_vehicles = vehicles > 0 && (has_names || people == 0);
    if (vehicles > 0 && !subject->has_vehicles)
        gauge_note(gauge, "the vehicles of %s are left out; name their populations to measure them",
                   subject->title.text);
}

// `from` is the subject's tracks, on either clock.
static bool choose(const Gauge *gauge, const Subject *subject, const Trajectories *from,
                   bool by_name, Trajectories *out) {
    *out = (Trajectories){.rate_hz = from->rate_hz, .step = from->step};
    for (uint32_t t = 0; t < from->tracks.count; t++) {
        const Track *track = &from->tracks.items[t];
        bool is_chosen = (subject->has_vehicles || !is_vehicle(track)) &&
                         (!by_name || is_named(gauge, subject, track));
        if (is_chosen && !ARRAY_PUSH(&out->tracks, *track)) return false;
    }
    return true;
}

static Status align(const Gauge *gauge, Subject *subject, Error *err) {
    const Probe *probe = &gauge->probes.items[gauge->query.areas.count];
    MeasuringLine line = {probe->a, probe->b, gauge_storey(gauge, subject, probe).level};
    Crossings crossings = {0};
    Status status =
        measure_crossings(&subject->chosen, line, &crossings) ? STATUS_OK : error_no_memory(err);
    if (status == STATUS_OK && crossings.count == 0)
        status = error_set(err, STATUS_INVALID, "%s cannot be aligned: nobody crosses '%s'",
                           subject->title.text, probe->name.text);
    if (status == STATUS_OK) subject->zero_s = crossings.items[0] / subject->tracks->rate_hz;
    free(crossings.items);
    return status;
}

static Status find_range(const GaugeQuery *query, Subject *subject, Error *err) {
    FrameRange all = trajectories_frames(subject->tracks);
    double rate_hz = subject->tracks->rate_hz;
    double first = fmax(round((query->from_s + subject->zero_s) * rate_hz), all.first),
           last = fmin(round((query->to_s + subject->zero_s) * rate_hz), all.last);
    if (subject->tracks->tracks.count == 0)
        return error_set(err, STATUS_INVALID, "%s has nobody%s", subject->title.text,
                         isfinite(query->from_s) || isfinite(query->to_s) ? " in that time" : "");
    if (first > last)
        return error_set(err, STATUS_INVALID, "%s has nobody in that time; it %s at %.10g s",
                         subject->title.text, first > all.last ? "ends" : "starts",
                         subject_time_s(subject, first > all.last ? all.last : all.first));
    subject->range = (FrameRange){(int32_t)first, (int32_t)last};
    return STATUS_OK;
}

Track track_within(const Track *track, FrameRange range) {
    Track part = *track;
    uint32_t first = track_count_until(track, (double)range.first - 1);
    part.samples.items += first;
    part.samples.count = MAX(track_count_until(track, range.last), first) - first;
    return part;
}

uint32_t subject_reach(const Gauge *gauge, const Subject *subject) {
    return (uint32_t)fmax(round(gauge->query.window_s * subject->tracks->rate_hz / subject->step),
                          1);
}

static uint32_t choose_step(Gauge *gauge, const Subject *subject) {
    const Trajectories *all = subject->tracks;
    double usual = all->step > 0 ? all->step : fmax(round(IRREGULAR_STEP_S * all->rate_hz), 1);
    double frames = 0;
    for (uint32_t t = 0; t < all->tracks.count; t++) {
        Track part = track_within(&all->tracks.items[t], subject->range);
        if (part.samples.count == 0) continue;
        frames += all->step > 0 ? part.samples.count * usual
                                : (double)part.samples.items[part.samples.count - 1].frame -
                                      part.samples.items[0].frame;
    }
    // A source that has been thinned to the limit is not thinned again for a few samples more.
    double times = ceil(fmax(frames / usual / gauge->query.most_samples / 1.5,
                             frame_range_count(subject->range) / usual / MOST_FRAMES));
    if (times > 1)
        gauge_note(gauge, "%s is long, so areas and maps are measured every %.3g s",
                   subject->title.text, usual * times / all->rate_hz);
    return (uint32_t)fmin(usual * fmax(times, 1), INT32_MAX);
}

// Only the range is needed, with a speed's reach on either side.
static bool resample_track(Subject *subject, const Track *track, uint32_t reach) {
    const Sample *samples = track->samples.items;
    Track even = {.id = track->id, .group = track->group, .kind = track->kind};
    double start = (double)samples[0].frame - subject->origin,
           end = (double)samples[track->samples.count - 1].frame - subject->origin;
    int64_t first = (int64_t)fmax(ceil(start / subject->step),
                                  (double)subject->even_range.first - reach),
            last =
                (int64_t)fmin(floor(end / subject->step), (double)subject->even_range.last + reach);
    bool ok = true;
    for (int64_t k = first; ok && k <= last; k++) {
        Sample sample;
        double frame = subject->origin + (double)k * subject->step;
        if (trajectories_at(subject->tracks, track, frame / subject->tracks->rate_hz, &sample)) {
            sample.frame = (int32_t)k;
            ok = ARRAY_PUSH(&even.samples, sample);
        } else {  // on to the end of the gap
            uint32_t next = MIN(track_count_until(track, frame), track->samples.count - 1);
            k = MAX(k, ((int64_t)samples[next].frame - subject->origin) / subject->step - 1);
        }
    }
    if (ok && even.samples.count > 0 && ARRAY_PUSH(&subject->all_even.tracks, even)) return true;
    free(even.samples.items);
    return ok && even.samples.count == 0;
}

static bool resample(Gauge *gauge, Subject *subject) {
    const Trajectories *all = subject->tracks;
    uint32_t step = subject->step = choose_step(gauge, subject);
    if (step == 1 && all->step == 1) {
        subject->all_even = *all;
        subject->even_range = subject->range;
        return true;
    }
    // In step with the first sample, so that samples in step with each other are kept as they are.
    int64_t since = (int64_t)subject->range.first - trajectories_frames(all).first;
    int64_t origin = subject->range.first + (step - since % step) % step;
    subject->origin = (int32_t)MIN(origin, subject->range.last);
    subject->even_range =
        (FrameRange){0, (int32_t)(((int64_t)subject->range.last - subject->origin) / step)};
    subject->all_even = (Trajectories){.rate_hz = all->rate_hz / step, .step = 1};
    subject->owns_even = true;
    for (uint32_t t = 0; t < all->tracks.count; t++)
        if (!resample_track(subject, &all->tracks.items[t], subject_reach(gauge, subject)))
            return false;
    return true;
}

static Status prepare(Gauge *gauge, Subject *subject, Error *err) {
    settle_vehicles(gauge, subject);
    if (!choose(gauge, subject, subject->tracks, true, &subject->chosen))
        return error_no_memory(err);
    if (gauge->query.populations.count > 0 && gauge->subject_count > 1 &&
        subject->tracks->groups.count == 0)
        gauge_note(gauge, "%s has no populations, so everybody in it counts", subject->title.text);
    Status status = gauge->query.aligns ? align(gauge, subject, err) : STATUS_OK;
    if (status == STATUS_OK) status = find_range(&gauge->query, subject, err);
    if (status != STATUS_OK) return status;
    if (!gauge->query.level && subject->tracks->levels.count > 1)
        gauge_note(
            gauge,
            "%s has several levels; coordinates and plans are on '%s' unless another is chosen",
            subject->title.text, gauge_storey(gauge, subject, &gauge->everywhere).name);
    return resample(gauge, subject) &&
                   choose(gauge, subject, &subject->all_even, true, &subject->even) &&
                   choose(gauge, subject, &subject->all_even, false, &subject->neighbours)
               ? STATUS_OK
               : error_no_memory(err);
}

Status subjects_prepare(Gauge *gauge, Error *err) {
    Status status = gauge->query.level ? check_level(gauge, err) : STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < gauge->query.populations.count; i++)
        status = check_population(gauge, gauge->query.populations.items[i], err);
    for (uint32_t i = 0; status == STATUS_OK && i < gauge->subject_count; i++)
        status = prepare(gauge, &gauge->subjects[i], err);
    return status;
}

Extent subject_extent(const Subject *subject, uint32_t level) {
    Extent extent = extent_empty();
    for (uint32_t t = 0; t < subject->chosen.tracks.count; t++) {
        Track part = track_within(&subject->chosen.tracks.items[t], subject->range);
        for (const Sample *it = part.samples.items; it < part.samples.items + part.samples.count;
             it++)
            if (it->level == level && !extent_has(extent, it->at))
                extent = extent_with(extent, it->at);
    }
    return extent;
}

void subject_free(Subject *subject) {
    probes_free(&subject->floors);
    probes_free(&subject->named);
    free(subject->chosen.tracks.items);
    free(subject->even.tracks.items);
    free(subject->neighbours.tracks.items);
    if (subject->owns_even) trajectories_free(&subject->all_even);
}
