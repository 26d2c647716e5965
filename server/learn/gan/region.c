// Which tracks cross a region, and the search for a region that many do.
#include "learn/gan/footage.h"

enum { PLACES_FOR_SIDE = 24, MOST_SWEEPS = 6, MOST_SURVEYED_POINTS = 50000 };

static const float STEPS_IN_M = 10;  // sides are at whole decimetres, so that they can be typed

static bool is_inside(const GanModel *model, Box box, Vec2 at_m) {
    return box_contains(box, at_m) && (!model || gan_region_has(model, at_m));
}

Span region_crossing(const GanModel *model, Box box, const Vec2 *points_m, uint32_t count) {
    uint32_t i = 0;
    while (i < count && is_inside(model, box, points_m[i])) i++;
    while (i < count && !is_inside(model, box, points_m[i])) i++;
    uint32_t entered = i;
    while (i < count && is_inside(model, box, points_m[i])) i++;
    return i < count ? (Span){entered - 1, i - entered + 2} : (Span){0};
}

// Only the points inside count, or else a sliver that all step over would do well. A box that
// too few cross to train on counts for much less.
static float way_within_m(const Walks *tracks, Box box) {
    float sum_m = 0, count = 0;
    uint32_t stride = 1 + tracks->points.count / MOST_SURVEYED_POINTS;
    for (uint32_t i = 0; i < tracks->list.count; i += stride) {
        const Vec2 *points_m = walk_points(tracks, i);
        Span span = region_crossing(NULL, box, points_m, walk_count(tracks, i));
        if (span.count == 0) continue;
        sum_m += vec2_distance(points_m[span.first + 1], points_m[span.first + span.count - 2]);
        count += (float)stride;
    }
    float enough = minf(count / (2 * FEWEST_CROSSINGS), 1);
    return sum_m * enough * enough * enough;
}

static float *side_of(Box *box, uint32_t side) {
    float *sides[] = {&box->low.x, &box->low.y, &box->high.x, &box->high.y};
    return sides[side];
}

// `place` counts from that side of `all` to the opposite one.
static float side_at(Box all, uint32_t side, uint32_t place) {
    float from_m = *side_of(&all, side), to_m = *side_of(&all, side ^ 2);
    return roundf((from_m + (to_m - from_m) * (float)place / PLACES_FOR_SIDE) * STEPS_IN_M) /
           STEPS_IN_M;
}

// Moves one side at a time to its best place, for as long as that gains anything.
static float improve(const Walks *tracks, Box all, Box *box) {
    float best_m = way_within_m(tracks, *box), before_m = -1;
    for (uint32_t sweep = 0; sweep < MOST_SWEEPS && best_m > before_m; sweep++) {
        before_m = best_m;
        for (uint32_t side = 0; side < 4; side++)
            for (uint32_t place = 0; place < PLACES_FOR_SIDE; place++) {
                Box other = *box;
                *side_of(&other, side) = side_at(all, side, place);
                float way_m = way_within_m(tracks, other);
                if (way_m <= best_m) continue;
                best_m = way_m;
                *box = other;
            }
    }
    return best_m;
}

Box region_propose(const Walks *tracks) {
    Box all = box_grown(box_of_points(tracks->points.items, tracks->points.count), 1 / STEPS_IN_M);
    Box best = {0};
    // It starts from a band across each axis, and from the middle.
    static const uint32_t starts[][2] = {{6, 0}, {0, 6}, {6, 6}};
    float best_m = -1;
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        Box box;
        for (uint32_t side = 0; side < 4; side++)
            *side_of(&box, side) = side_at(all, side, starts[i][side % 2]);
        float way_m = improve(tracks, all, &box);
        if (way_m <= best_m) continue;
        best_m = way_m;
        best = box;
    }
    return best;
}
