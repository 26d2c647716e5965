#include "learn/gan/likeness.h"

#include "analysis/tally.h"
#include "base/order.h"
#include "learn/gan/matching.h"

enum { OUTLINE_POINTS = 16, DRAWN = 240, MOST_SEARCHED = 1000, SPEED_AND_ACCELERATION = 2 };

// A track at even shares of its own time.
typedef struct {
    Vec2 points_m[OUTLINE_POINTS];
} Outline;

typedef ARRAY(float) Floats;

typedef struct {
    const Walks *walks;
    uint32_t count, indices[MATCHING_MOST];  // of the half in hand
    Outline outlines[MATCHING_MOST];
    Floats rates[SPEED_AND_ACCELERATION];
    double apart_m;  // the sum of distances between one track and the next
} Party;

typedef struct {
    const Footage *footage;
    Party made, real;
    float costs[MATCHING_MOST * MATCHING_MOST];
    Outline taught[MOST_SEARCHED];
    uint32_t taught_count;
    Floats nearest_m;
    bool out_of_memory;
} Comparison;

static Outline outline_of(const Walks *walks, uint32_t index) {
    const Vec2 *points_m = walk_points(walks, index);
    uint32_t steps = walk_count(walks, index) - 1;
    Outline it;
    for (uint32_t i = 0; i < OUTLINE_POINTS; i++) {
        float place = (float)(i * steps) / (OUTLINE_POINTS - 1);
        uint32_t from = MIN((uint32_t)place, steps - 1);
        it.points_m[i] = vec2_between(points_m[from], points_m[from + 1], place - (float)from);
    }
    return it;
}

static float outlines_apart_m(const Outline *a, const Outline *b, Span points) {
    float sum_m = 0;
    for (uint32_t i = points.first; i < points.first + points.count; i++)
        sum_m += vec2_distance(a->points_m[i], b->points_m[i]);
    return sum_m / (float)points.count;
}

static const Span COMPARED[] = {[LIKENESS_ENTRY] = {0, 1},
                                [LIKENESS_EXIT] = {OUTLINE_POINTS - 1, 1},
                                [LIKENESS_TRACK] = {0, OUTLINE_POINTS}};

// The halves lie along the axis on which most of the walking is done.
static bool goes_along_x(const Walks *walks) {
    float lead_m = 0;
    for (uint32_t i = 0; i < walks->list.count; i++) {
        const Vec2 *points_m = walk_points(walks, i);
        Vec2 way_m = vec2_sub(points_m[walk_count(walks, i) - 1], points_m[0]);
        lead_m += fabsf(way_m.x) - fabsf(way_m.y);
    }
    return lead_m >= 0;
}

static bool is_in_first_half(Box box, bool along_x, Vec2 at_m) {
    Vec2 middle_m = box_middle(box);
    return along_x ? at_m.x < middle_m.x : at_m.y < middle_m.y;
}

double likeness_first_half(const Footage *footage, const Walks *walks) {
    bool along_x = goes_along_x(&footage->taught);
    double count = 0;
    for (uint32_t i = 0; i < walks->list.count; i++)
        count += is_in_first_half(footage->box, along_x, *walk_points(walks, i));
    return count / walks->list.count;
}

// Of a long recording it takes tracks from all over, and not only from its start.
static void pick_half(const Footage *footage, bool first, Party *it) {
    bool along_x = goes_along_x(&footage->taught);
    uint32_t count = it->walks->list.count, stride = 1 + count / (2 * MATCHING_MOST);
    it->count = 0;
    for (uint32_t i = 0; i < count && it->count < MATCHING_MOST; i += stride) {
        if (is_in_first_half(footage->box, along_x, *walk_points(it->walks, i)) != first) continue;
        it->indices[it->count] = i;
        it->outlines[it->count++] = outline_of(it->walks, i);
    }
}

static void note_track(Comparison *it, Party *party, uint32_t place) {
    const Vec2 *at = walk_points(party->walks, party->indices[place]);
    float interval_s = it->footage->model->interval_s;
    for (uint32_t k = 1; k < walk_count(party->walks, party->indices[place]); k++) {
        Vec2 step_m = vec2_sub(at[k], at[k - 1]);
        it->out_of_memory |= !ARRAY_PUSH(&party->rates[0], vec2_length(step_m) / interval_s);
        if (k < 2) continue;
        float change_m = vec2_distance(step_m, vec2_sub(at[k - 1], at[k - 2]));
        it->out_of_memory |= !ARRAY_PUSH(&party->rates[1], change_m / (interval_s * interval_s));
    }
    // Not its neighbour in the list, with whom a real one may have walked.
    const Outline *other = &party->outlines[(place + party->count / 2) % party->count];
    party->apart_m += outlines_apart_m(&party->outlines[place], other, COMPARED[LIKENESS_TRACK]);
}

static void note_nearest(Comparison *it, const Outline *outline) {
    float least_m = INFINITY;
    for (uint32_t i = 0; i < it->taught_count; i++)
        least_m =
            minf(least_m, outlines_apart_m(outline, &it->taught[i], COMPARED[LIKENESS_TRACK]));
    it->out_of_memory |= !ARRAY_PUSH(&it->nearest_m, least_m);
}

// Adds the distances, times the count that it gives.
static uint32_t compare_half(Comparison *it, bool first, Likeness *sums) {
    pick_half(it->footage, first, &it->made);
    pick_half(it->footage, first, &it->real);
    uint32_t count = MIN(it->made.count, it->real.count);
    for (uint32_t i = 0; i < count; i++) {
        note_track(it, &it->made, i);
        note_track(it, &it->real, i);
        note_nearest(it, &it->made.outlines[i]);
    }
    for (uint32_t measure = 0; count > 0 && measure < COUNT_OF(COMPARED); measure++) {
        for (uint32_t i = 0; i < count * count; i++)
            it->costs[i] = outlines_apart_m(&it->made.outlines[i / count],
                                            &it->real.outlines[i % count], COMPARED[measure]);
        sums->values[measure] += matching_mean_cost(it->costs, count) * count;
    }
    return count;
}

static double area_between(Floats a, Floats b) {
    floats_sort(a.items, a.count);
    floats_sort(b.items, b.count);
    double area = 0, last = 0;
    for (uint32_t i = 0, k = 0; i < a.count || k < b.count;) {
        double gap = fabs((double)i / a.count - (double)k / b.count);
        double next =
            k == b.count || (i < a.count && a.items[i] < b.items[k]) ? a.items[i++] : b.items[k++];
        area += gap * (next - last);
        last = next;
    }
    return area;
}

static Likeness compare(Comparison *it) {
    const Walks *taught = &it->footage->taught;
    for (uint32_t i = 0; i < taught->list.count; i += 1 + taught->list.count / MOST_SEARCHED)
        it->taught[it->taught_count++] = outline_of(taught, i);
    Likeness out = {0};
    uint32_t count = compare_half(it, true, &out);
    count += compare_half(it, false, &out);
    for (uint32_t i = 0; i < LIKENESS_COUNT; i++)
        out.values[i] = count > 0 ? out.values[i] / count : NAN;
    out.values[LIKENESS_DISCARDED] = walks_discarded_percent(it->made.walks);
    if (count == 0 || it->out_of_memory) return out;
    for (uint32_t i = 0; i < SPEED_AND_ACCELERATION; i++)
        out.values[LIKENESS_SPEED + i] = area_between(it->made.rates[i], it->real.rates[i]);
    floats_sort(it->nearest_m.items, count);
    out.values[LIKENESS_NEAREST] =
        (it->nearest_m.items[(count - 1) / 2] + it->nearest_m.items[count / 2]) / 2;
    out.values[LIKENESS_FIRST_HALF] = likeness_first_half(it->footage, it->made.walks);
    out.values[LIKENESS_VARIETY] = it->real.apart_m > 0 ? it->made.apart_m / it->real.apart_m : 1;
    return out;
}

bool likeness_measure(const Footage *footage, const Walks *made, const Walks *real, Likeness *out) {
    Comparison *it = NEW(Comparison, 1);
    if (!it) return false;
    it->footage = footage;
    it->made.walks = made;
    it->real.walks = real;
    *out = compare(it);
    bool fits = !it->out_of_memory && !made->out_of_memory;
    for (uint32_t i = 0; i < SPEED_AND_ACCELERATION; i++) {
        free(it->made.rates[i].items);
        free(it->real.rates[i].items);
    }
    free(it->nearest_m.items);
    free(it);
    return fits;
}

bool likeness_of_maker(const Footage *footage, Maker maker, const Walks *real, uint32_t draws,
                       Likeness *out) {
    Walks made = {0};
    bool fits = true;
    *out = (Likeness){0};
    for (uint32_t seed = 1; fits && seed <= draws; seed++) {
        Likeness one = {0};
        walks_draw(maker, seed, DRAWN, &made);
        fits = likeness_measure(footage, &made, real, &one);
        for (uint32_t i = 0; i < LIKENESS_COUNT; i++) out->values[i] += one.values[i] / draws;
    }
    walks_free(&made);
    return fits;
}
