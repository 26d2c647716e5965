#include "traffic/curve.h"

static const float STEP_M = 0.5f, SIDEWAYS_MPS2 = 2.5f, SLOWING_MPS2 = 1.5f;
enum { LOCATE_ROUNDS = 12 };

float polyline_length_m(Polyline line) {
    double length_m = 0;
    for (uint32_t i = 1; i < line.count; i++)
        length_m += vec2_distance(line.items[i - 1], line.items[i]);
    return (float)length_m;
}

static void place_stations(Curve *curve, Polyline line, Vec2 offset_m) {
    double passed_m = 0;
    for (uint32_t i = 0, point = 0; i < curve->count; i++) {
        double along_m = (double)i * curve->step_m;
        Segment leg = {line.items[point], line.items[point + 1]};
        while (point + 2 < line.count && passed_m + vec2_distance(leg.a, leg.b) < along_m) {
            passed_m += vec2_distance(leg.a, leg.b);
            leg = (Segment){leg.b, line.items[++point + 1]};
        }
        Vec2 at_m = vec2_add_scaled(leg.a, segment_direction(leg), (float)(along_m - passed_m));
        curve->stations[i].at_m = vec2_add(at_m, offset_m);
        curve->box = box_with(curve->box, curve->stations[i].at_m);
    }
}

bool curve_build(Curve *curve, Polyline line, Vec2 offset_m, float speed_limit_mps) {
    float length_m = polyline_length_m(line);
    uint32_t last = (uint32_t)(length_m / STEP_M) + 1;
    *curve = (Curve){.stations = NEW(Station, last + 1),
                     .count = last + 1,
                     .length_m = length_m,
                     .step_m = length_m / (float)last,
                     .box = box_empty()};
    Station *stations = curve->stations;
    if (!stations) return false;
    place_stations(curve, line, offset_m);
    for (uint32_t i = 0; i <= last; i++)
        stations[i].ahead =
            vec2_unit(vec2_sub(stations[MIN(i + 1, last)].at_m, stations[i - (i > 0)].at_m));
    float next_mps = speed_limit_mps;
    for (uint32_t i = last + 1; i-- > 0;) {
        uint32_t before = i - MIN(i, 2), after = MIN(i + 2, last);
        float bend_per_m = vec2_angle_to(stations[before].ahead, stations[after].ahead) /
                           ((float)(after - before) * curve->step_m);
        stations[i].bend_per_m = bend_per_m;
        if (fabsf(bend_per_m) > curve_most_bend_per_m(curve)) curve->tightest = i;
        float most_sq = minf(next_mps * next_mps + 2 * SLOWING_MPS2 * curve->step_m,
                             SIDEWAYS_MPS2 / maxf(fabsf(bend_per_m), 1e-6f));
        next_mps = stations[i].speed_mps = minf(speed_limit_mps, sqrtf(most_sq));
    }
    return true;
}

Station curve_at(const Curve *curve, float along_m) {
    float within_m = clampf(along_m, 0, curve->length_m), steps = within_m / curve->step_m;
    uint32_t index = MIN((uint32_t)steps, curve->count - 2);
    const Station *a = &curve->stations[index], *b = a + 1;
    float share = steps - (float)index;
    Vec2 ahead = vec2_unit(vec2_between(a->ahead, b->ahead, share));
    return (Station){
        vec2_add_scaled(vec2_between(a->at_m, b->at_m, share), ahead, along_m - within_m), ahead,
        a->bend_per_m, a->speed_mps + (b->speed_mps - a->speed_mps) * share};
}

Vec2 curve_point(const Curve *curve, Spot spot) {
    Station station = curve_at(curve, spot.along_m);
    return vec2_add_scaled(station.at_m, vec2_left(station.ahead), spot.left_m);
}

Spot curve_locate(const Curve *curve, Vec2 at_m, float about_m) {
    Spot spot = {.along_m = about_m};
    for (int round = 0; round < LOCATE_ROUNDS; round++) {
        Station station = curve_at(curve, spot.along_m);
        Vec2 offset_m = vec2_sub(at_m, station.at_m);
        spot.left_m = vec2_cross(station.ahead, offset_m);
        float miss_m = vec2_dot(station.ahead, offset_m);
        spot.along_m += miss_m / maxf(1 - station.bend_per_m * spot.left_m, 0.6f);
        if (fabsf(miss_m) < 1e-3f) break;
    }
    return spot;
}

// No station can be nearer than the last was, less the way between them, so most are skipped.
static float distance_m(const Curve *curve, Vec2 at_m, float enough_m) {
    float least_m = INFINITY;
    for (uint32_t i = 0; i < curve->count && least_m >= enough_m;) {
        float apart_m = vec2_distance(curve->stations[i].at_m, at_m);
        least_m = minf(least_m, apart_m);
        i += 1 + (uint32_t)(maxf(apart_m - enough_m, 0) / curve->step_m);
    }
    return least_m;
}

Stretch curve_near(const Curve *a, const Curve *b, float within_m) {
    Box reach = box_grown(b->box, within_m);
    Stretch near = {INFINITY, -INFINITY};
    for (uint32_t i = 0, count = boxes_meet(a->box, reach) ? a->count : 0; i < count; i++) {
        Vec2 at_m = a->stations[i].at_m;
        if (!box_contains(reach, at_m) || distance_m(b, at_m, within_m) >= within_m) continue;
        near.from_m = minf(near.from_m, (float)(i - (i > 0)) * a->step_m);
        near.to_m = (float)(i + 1) * a->step_m;
    }
    return near;
}
