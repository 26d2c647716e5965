// Finds the frames that a file's times fall on.
#include "base/maths.h"
#include "base/order.h"
#include "data/tracks/reader.h"

enum { MOST_INTERVALS = 1 << 16, MOST_PHASES = 20, DRAFT_FPS = 25 };

static const double MOST_FRAMES = 2e9, FINEST_HZ = 1e4;

// In the file's own clock.
typedef struct {
    double first, last;
    double median;  // of the intervals between a track's samples, or 0 if there are none
    double mean;    // of those near the median, which evens out rounded times
    bool is_regular;
} Timing;

static void judge_intervals(double *intervals, uint32_t count, Timing *timing) {
    if (count == 0) return;
    doubles_sort(intervals, count);
    timing->median = intervals[(count - 1) / 2];
    uint32_t same = 0, near = 0;
    for (uint32_t i = 0; i < count; i++) {
        double off = fabs(intervals[i] - timing->median);
        same += off <= MIN(1.1e-3, timing->median / 20);
        if (off > timing->median / 4) continue;
        near++;
        timing->mean += intervals[i];
    }
    timing->mean /= near;
    timing->is_regular = 2 * same >= count || near >= 0.9 * count;
}

static bool find_timing(const Harvest *harvest, Timing *out) {
    *out = (Timing){.first = INFINITY, .last = -INFINITY};
    uint64_t total = 0;
    for (uint32_t i = 0; i < harvest->strands.count; i++)
        total += harvest->strands.items[i].sightings.count;
    double *intervals = NEW(double, MOST_INTERVALS);
    if (!intervals) return false;
    uint64_t stride = (total / MOST_INTERVALS + 1) | 1, next = 1;
    uint32_t count = 0;
    for (uint32_t i = 0; i < harvest->strands.count; i++) {
        const Sighting *items = harvest->strands.items[i].sightings.items;
        uint32_t size = harvest->strands.items[i].sightings.count;
        out->first = MIN(out->first, items[0].clock);
        out->last = MAX(out->last, items[size - 1].clock);
        for (; next < size && count < MOST_INTERVALS; next += stride)
            if (items[next].clock > items[next - 1].clock)
                intervals[count++] = items[next].clock - items[next - 1].clock;
        next = next >= size ? next - size + 1 : 1;
    }
    judge_intervals(intervals, count, out);
    free(intervals);
    return true;
}

static bool fits(const Harvest *harvest, const Timing *timing, FrameClock clock, double slack_s) {
    double reach_s = MAX(fabs(timing->first - clock.origin), fabs(timing->last - clock.origin));
    if (!(clock.frames_per_unit > 0) || reach_s * clock.frames_per_unit > MOST_FRAMES) return false;
    double slack = MIN(slack_s * clock.frames_per_unit, 0.1);
    for (uint32_t i = 0; i < harvest->strands.count; i++) {
        const Strand *strand = &harvest->strands.items[i];
        for (uint32_t j = 0; j < strand->sightings.count; j++) {
            double frame =
                (strand->sightings.items[j].clock - clock.origin) * clock.frames_per_unit;
            if (fabs(frame - rint(frame)) > slack) return false;
        }
    }
    return true;
}

// The coarsest that has every time on a frame. Tracks may be out of phase with each other, and
// times may have been rounded to the millisecond.
static bool find_grid(const Harvest *harvest, const Timing *timing, FrameClock *clock) {
    const double exact_s = 2e-6, rounded_s = 5.1e-4;
    double span_s = timing->last - timing->first, interval_s = timing->mean > 0 ? timing->mean : 1;
    for (int phases = 1; phases <= MOST_PHASES; phases++) {
        clock->frames_per_unit = round(phases / interval_s * 1000) / 1000;
        if (fits(harvest, timing, *clock, exact_s)) return true;
    }
    clock->frames_per_unit = span_s > 0 ? round(span_s / interval_s) / span_s : 0;
    if (fits(harvest, timing, *clock, exact_s)) return true;
    for (int scale = 1; timing->is_regular && scale <= 1000; scale *= 10) {
        clock->frames_per_unit = round(scale / interval_s) / scale;
        if (fits(harvest, timing, *clock, rounded_s)) return true;
    }
    return false;
}

static FrameClock clock_of_times(const Harvest *harvest, const Timing *timing) {
    bool is_long_ago = fabs(timing->first) > 1e5;
    FrameClock clock = {.origin = is_long_ago ? timing->first : 0};
    if (find_grid(harvest, timing, &clock)) return clock;
    // Sparse samples on a video's frames, as those of splines are.
    static const double usual_hz[] = {10, 20, 25, 30, 50, 60, 100, 1000};
    for (size_t i = 0; i < COUNT_OF(usual_hz); i++) {
        clock.frames_per_unit = usual_hz[i];
        if (fits(harvest, timing, clock, 2e-6)) return clock;
    }
    clock.frames_per_unit = FINEST_HZ;
    while ((timing->last - MIN(timing->first, clock.origin)) * clock.frames_per_unit > MOST_FRAMES)
        clock.frames_per_unit /= 10;
    return clock;
}

static double frame_rate_hz(Reader *reader, const Timing *timing) {
    const TrackFormat *format = reader->format;
    double given = reader->options->fps;
    if (given > 0 && reader->fps > 0 && fabs(given / reader->fps - 1) > 1e-3)
        reader_warn(reader, "it has %g frames a second, and was read at the %g of --fps",
                    reader->fps, given);
    if (given > 0 || reader->fps > 0) return given > 0 ? given : reader->fps;
    if (!format->steps || !word_rank(phrase_format("%g", timing->median).text, format->steps)) {
        reader->out->needs |= NEED_FPS;
        return DRAFT_FPS;
    }
    double rate_hz = round(timing->median / format->interval_s);
    if (format->is_custom)
        reader_warn(reader,
                    "it names no frame rate or unit, and was read as is the custom, at %g frames a "
                    "second and in metres; --fps and --unit say otherwise",
                    rate_hz);
    return rate_hz;
}

Status reader_settle_clock(Reader *reader, FrameClock *out, Error *err) {
    Trajectories *tracks = &reader->out->tracks;
    Timing timing;
    if (!find_timing(&reader->harvest, &timing)) return error_no_memory(err);
    if (reader->out->counts_frames) {
        if (timing.last - timing.first > MOST_FRAMES)
            return reader_refuse(reader, 0, err,
                                 "its frames run from %.0f to %.0f; need a span below 2e9, or "
                                 "--columns with t for a time",
                                 timing.first, timing.last);
        bool is_far = MAX(fabs(timing.first), fabs(timing.last)) > MOST_FRAMES / 2;
        *out = (FrameClock){is_far ? timing.first : 0, 1};
        tracks->rate_hz = frame_rate_hz(reader, &timing);
        tracks->epoch_s = out->origin / tracks->rate_hz;
    } else {
        *out = clock_of_times(&reader->harvest, &timing);
        tracks->rate_hz = out->frames_per_unit;
        tracks->epoch_s = out->origin;
        double given = reader->options->fps;
        if (given > 0 && fabs(given * timing.mean - 1) > 0.01)
            reader_warn(reader, "it has times of its own, so --fps was not used");
    }
    if (timing.is_regular && !reader->format->is_irregular)
        tracks->step = (uint32_t)MAX(1, round(timing.median * out->frames_per_unit));
    return STATUS_OK;
}
