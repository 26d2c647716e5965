#include "analysis/measures.h"

#include <assert.h>
#include "base/order.h"

static const double ON_LINE_M = 1e-5;

static double distance_to_segment_m(Position a, Position b, Position at) {
    double dx = b.x_m - a.x_m, dy = b.y_m - a.y_m, x = at.x_m - a.x_m, y = at.y_m - a.y_m;
    double along = fmin(fmax((x * dx + y * dy) / (dx * dx + dy * dy), 0), 1);
    return hypot(x - along * dx, y - along * dy);
}

MeasuringArea measuring_box(double left_m, double bottom_m, double right_m, double top_m) {
    return (MeasuringArea){
        .corners = {{left_m, bottom_m}, {right_m, bottom_m}, {right_m, top_m}, {left_m, top_m}},
        .corner_count = 4};
}

double measuring_area_m2(const MeasuringArea *area) {
    return area->shape ? rings_area_m2(area->shape)
                       : fabs(ring_area_m2((Ring){area->corners, area->corner_count}));
}

bool measuring_area_has(const MeasuringArea *area, Position at) {
    return area->shape ? rings_have(area->shape, at)
                       : ring_locate((Ring){area->corners, area->corner_count}, at) == RING_INSIDE;
}

bool measuring_line_is_crossed(MeasuringLine line, Position from, Position to) {
    double before = position_side(line.a, line.b, from), after = position_side(line.a, line.b, to);
    if (before * after > 0) return false;
    bool meets = before == 0 && after == 0
                     ? distance_to_segment_m(line.a, line.b, from) < ON_LINE_M
                     : position_side(from, to, line.a) * position_side(from, to, line.b) <= 0;
    return meets && distance_to_segment_m(line.a, line.b, to) >= ON_LINE_M;
}

double measure_speed_mps(const Track *track, uint32_t index, uint32_t reach, double rate_hz) {
    assert(reach > 0);
    if (index < reach || index + reach >= track->samples.count) return NAN;
    Sample from = track->samples.items[index - reach], to = track->samples.items[index + reach];
    return position_distance_m(from.at, to.at) * rate_hz / (to.frame - from.frame);
}

AreaFrame *measure_area(const Trajectories *trajectories, const MeasuringArea *area,
                        FrameRange range, uint32_t reach) {
    AreaFrame *frames = NEW(AreaFrame, frame_range_count(range));
    double each_per_m2 = 1 / measuring_area_m2(area);
    for (uint32_t t = 0; frames && t < trajectories->tracks.count; t++) {
        const Track *track = &trajectories->tracks.items[t];
        for (uint32_t i = 0; i < track->samples.count; i++) {
            Sample sample = track->samples.items[i];
            if (!frame_range_has(range, sample.frame) || sample.level != area->level ||
                !measuring_area_has(area, sample.at))
                continue;
            AreaFrame *frame = &frames[sample.frame - range.first];
            frame->density_per_m2 += each_per_m2;
            double speed_mps = measure_speed_mps(track, i, reach, trajectories->rate_hz);
            if (!isnan(speed_mps))
                frame->speed_mps += (speed_mps - frame->speed_mps) / ++frame->timed;
        }
    }
    return frames;
}

AreaSummary area_frames_summarize(const AreaFrame *frames, uint32_t count) {
    AreaSummary summary = {0};
    for (uint32_t i = 0; i < count; i++) {
        tally_add(&summary.density_per_m2, frames[i].density_per_m2);
        if (frames[i].timed > 0) tally_add(&summary.speed_mps, frames[i].speed_mps);
    }
    return summary;
}

bool measure_first_crossing(const Track *track, MeasuringLine line, int32_t *frame) {
    for (uint32_t i = 1; i < track->samples.count; i++) {
        Sample from = track->samples.items[i - 1], to = track->samples.items[i];
        if ((from.level == line.level || to.level == line.level) &&
            measuring_line_is_crossed(line, from.at, to.at)) {
            *frame = to.frame;
            return true;
        }
    }
    return false;
}

static int compare_frames(const void *a, const void *b) {
    int32_t first = *(const int32_t *)a, second = *(const int32_t *)b;
    return COMPARE(first, second);
}

bool measure_crossings(const Trajectories *trajectories, MeasuringLine line, Crossings *out) {
    for (uint32_t t = 0; t < trajectories->tracks.count; t++) {
        int32_t frame = 0;
        if (measure_first_crossing(&trajectories->tracks.items[t], line, &frame) &&
            !ARRAY_PUSH(out, frame))
            return false;
    }
    if (out->count > 0) qsort(out->items, out->count, sizeof *out->items, compare_frames);
    return true;
}

uint32_t crossings_within(const Crossings *crossings, FrameRange range) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < crossings->count; i++)
        count += frame_range_has(range, crossings->items[i]);
    return count;
}

double crossings_mean_flow_per_s(const Crossings *crossings, double rate_hz) {
    if (crossings->count < 2) return NAN;
    int32_t frames = crossings->items[crossings->count - 1] - crossings->items[0];
    return frames > 0 ? (crossings->count - 1) * rate_hz / frames : NAN;
}

bool measure_flow(const Crossings *crossings, double rate_hz, uint32_t interval, int32_t end_frame,
                  FlowSteps *out) {
    assert(interval > 0);
    if (crossings->count == 0) return true;
    int32_t first = crossings->items[0], since = first;
    uint32_t passed = crossings_within(crossings, (FrameRange){first, first});
    for (int64_t frame = (int64_t)first + interval; frame < end_frame; frame += interval) {
        uint32_t before = passed;
        while (passed < crossings->count && crossings->items[passed] <= frame) passed++;
        if (passed == before) continue;
        int32_t until = crossings->items[passed - 1] + 1;
        FlowStep step = {(int32_t)frame, (passed - before) * rate_hz / (until - since)};
        if (!ARRAY_PUSH(out, step)) return false;
        since = until;
    }
    return true;
}

double weidmann_speed_mps(double density_per_m2) {
    return fmax(0, 1.34 * (1 - exp(-1.913 * (1 / density_per_m2 - 1 / WEIDMANN_JAM_PER_M2))));
}
