// How often people come in a recording, how fast, and in what company.
#include "analysis/tally.h"
#include "base/order.h"
#include "learn/gan/footage.h"

// Two walk together if they enter within seconds, and then stay near for most of the way.
static const float LATEST_COMPANION_S = 2, MEAN_APART_M = 1.25f, MOST_APART_M = 2;
static const float LEAST_OVERLAP = 0.7f;

// With more companions than this each, on average, it is the crowding that keeps people together.
static const double MOST_COMPANIONS = 1.5;

static const float USUAL_ABREAST_M = 0.7f, BRISK_SHARE = 0.95f;

typedef struct {
    const Walks *walks;
    float interval_s;
    Walk *by_start;
    uint32_t *leaders;  // of each one's group, as an index into by_start
    uint32_t *sizes;    // of the groups that they lead
} Company;

static int compare_starts(const void *first, const void *second) {
    const Walk *a = first, *b = second;
    if (a->recording != b->recording) return a->recording < b->recording ? -1 : 1;
    if (a->start_s != b->start_s) return a->start_s < b->start_s ? -1 : 1;
    return COMPARE(a->first, b->first);
}

static float rate_per_s(const Company *it) {
    double span_s = 0, gaps = 0;
    for (uint32_t i = 1; i < it->walks->list.count; i++) {
        if (it->by_start[i].recording != it->by_start[i - 1].recording) continue;
        span_s += it->by_start[i].start_s - it->by_start[i - 1].start_s;
        gaps++;
    }
    return (float)(MAX(gaps, 1) / MAX(span_s, it->interval_s));
}

// `offset_m` gets how far the second is, on average, ahead of the first and to its left.
static bool walk_together(const Company *it, Walk first, Walk second, Vec2 *offset_m) {
    const Vec2 *a = it->walks->points.items + first.first;
    const Vec2 *b = it->walks->points.items + second.first;
    float head_start = (float)(second.start_s - first.start_s) / it->interval_s, sum_m = 0;
    Vec2 sum = {0};
    uint32_t count = 0;
    for (; count < second.count && head_start + (float)count < (float)first.count - 1; count++) {
        float place = head_start + (float)count;
        const Vec2 *from = a + (uint32_t)place;
        Vec2 step_m = vec2_sub(from[1], from[0]);
        Vec2 apart_m = vec2_sub(b[count], vec2_add_scaled(*from, step_m, place - floorf(place)));
        if (vec2_length(apart_m) > MOST_APART_M) return false;
        sum_m += vec2_length(apart_m);
        sum = vec2_add(sum, vec2_in_frame(apart_m, vec2_unit(step_m)));
    }
    *offset_m = vec2_scale(sum, 1 / (float)MAX(count, 1));
    return (float)count >= LEAST_OVERLAP * (float)MAX(first.count, second.count) &&
           sum_m <= MEAN_APART_M * (float)count;
}

static uint32_t leader_of(const Company *it, uint32_t index) {
    while (it->leaders[index] != index) index = it->leaders[index];
    return index;
}

static void unite(Company *it, uint32_t one, uint32_t other) {
    uint32_t a = leader_of(it, one), b = leader_of(it, other);
    if (a == b || it->sizes[a] + it->sizes[b] > GAN_MOST_IN_GROUP) return;
    it->leaders[b] = a;
    it->sizes[a] += it->sizes[b];
    it->sizes[b] = 0;
}

static void find_groups(Company *it, GanHabits *out) {
    uint32_t count = it->walks->list.count;
    Tally abreast_m = {0}, lead_m2 = {0};
    for (uint32_t i = 0; i < count; i++) it->leaders[i] = i, it->sizes[i] = 1;
    for (const Walk *a = it->by_start, *end = a + count; a < end; a++)
        for (const Walk *b = a + 1; b < end && b->recording == a->recording &&
                                    b->start_s - a->start_s <= LATEST_COMPANION_S;
             b++) {
            Vec2 offset_m;
            if (!walk_together(it, *a, *b, &offset_m)) continue;
            unite(it, (uint32_t)(a - it->by_start), (uint32_t)(b - it->by_start));
            tally_add(&abreast_m, fabsf(offset_m.y));
            tally_add(&lead_m2, offset_m.x * offset_m.x);
        }
    out->group_shares[0] = 1;
    out->abreast_m = USUAL_ABREAST_M;
    if (abreast_m.count == 0 || 2.0 * abreast_m.count / count > MOST_COMPANIONS) return;
    uint32_t of_size[GAN_MOST_IN_GROUP + 1] = {0};
    for (uint32_t i = 0; i < count; i++) of_size[it->sizes[i]]++;
    for (uint32_t size = 1; size <= GAN_MOST_IN_GROUP; size++)
        out->group_shares[size - 1] = (float)of_size[size] / (float)(count - of_size[0]);
    out->abreast_m = (float)abreast_m.mean;
    out->stagger_m = (float)sqrt(lead_m2.mean / 2);
}

static float brisk_mps(const Company *it, float *steps_m) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < it->walks->list.count; i++) {
        const Vec2 *points_m = walk_points(it->walks, i);
        for (uint32_t k = 1; k < walk_count(it->walks, i); k++)
            steps_m[count++] = vec2_distance(points_m[k - 1], points_m[k]);
    }
    floats_sort(steps_m, count);
    return steps_m[(uint32_t)(BRISK_SHARE * (float)count)] / it->interval_s;
}

bool habits_find(const Walks *crossings, float interval_s, GanHabits *out) {
    uint32_t count = crossings->list.count;
    Company it = {crossings, interval_s, NEW(Walk, count), NEW(uint32_t, count),
                  NEW(uint32_t, count)};
    float *steps_m = NEW(float, crossings->points.count);
    bool fits = it.by_start && it.leaders && it.sizes && steps_m;
    if (fits) {
        for (uint32_t i = 0; i < count; i++) it.by_start[i] = crossings->list.items[i];
        qsort(it.by_start, count, sizeof(Walk), compare_starts);
        *out = (GanHabits){rate_per_s(&it), .brisk_mps = brisk_mps(&it, steps_m)};
        find_groups(&it, out);
    }
    free(it.by_start);
    free(it.leaders);
    free(it.sizes);
    free(steps_m);
    return fits;
}
