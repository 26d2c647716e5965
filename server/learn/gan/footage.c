#include "learn/gan/footage.h"

#include "analysis/gauge/gauge.h"
#include "learn/gan/heat.h"
#include "scenario/words.h"

static const double USUAL_INTERVAL_S = 0.4, SHORTEST_INTERVAL_S = 0.01, WIDEST_M = 2e4;

// Where steps are short or the edge has corners, an entry may miss the edge by several of them.
enum { MOST_STEPS_BACK = 8 };

// A generated trajectory may have half as many points again as nearly all of the recorded ones.
enum { PAPERS_MOST_POINTS = 40, ROOMY_POINTS = GAN_MOST_POINTS * 2 / 3 };

static Status find_extent(const Lesson *lesson, Extent *out, Error *err) {
    *out = extent_empty();
    for (uint32_t i = 0; i < lesson->recording_count; i++) {
        const Trajectories *tracks = lesson->recordings[i];
        if (tracks->levels.count > 1)
            return error_set(err, STATUS_INVALID,
                             "recording %u has the levels %s, and gan learns one floor; write one "
                             "out with `throng data convert --level`",
                             i + 1, track_names_join(&tracks->levels).text);
        for (uint32_t k = 0; k < tracks->tracks.count; k++)
            for (uint32_t n = 0; n < tracks->tracks.items[k].samples.count; n++)
                *out = extent_with(*out, tracks->tracks.items[k].samples.items[n].at);
    }
    if (extent_is_empty(*out)) return error_set(err, STATUS_INVALID, "there are no tracks");
    if (position_distance_m(out->low, out->high) <= WIDEST_M) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "the tracks spread over %.0f m, and gan learns one place of up to %g m; check "
                     "their unit",
                     position_distance_m(out->low, out->high), WIDEST_M);
}

static void add_ring(Footage *footage, Ring ring) {
    GanModel *model = footage->model;
    Segment *edges = model->edges + model->edge_count;
    for (uint32_t i = 0; i < ring.count; i++) {
        Vec2 corner_m = vec2((float)(ring.points[i].x_m - model->origin_x_m),
                             (float)(ring.points[i].y_m - model->origin_y_m));
        edges[i].a = edges[(i + ring.count - 1) % ring.count].b = corner_m;
        footage->box = box_with(footage->box, corner_m);
    }
    model->edge_count += ring.count;
}

static Status read_region(const char *text, Footage *footage, Error *err) {
    Rings rings = {0};
    Error cause = {0};
    Status status = gauge_read_area(text, &rings, &cause);
    if (status == STATUS_OK && rings.points.count > GAN_MOST_EDGES)
        status = error_set(&cause, STATUS_INVALID, "it has %u corners; need %d at most",
                           rings.points.count, GAN_MOST_EDGES);
    if (status == STATUS_OK && position_distance_m(rings.extent.low, rings.extent.high) > WIDEST_M)
        status = error_set(&cause, STATUS_INVALID, "it is over %g m across", WIDEST_M);
    for (uint32_t i = 0; status == STATUS_OK && i < rings.ends.count; i++)
        add_ring(footage, rings_at(&rings, i));
    rings_free(&rings);
    if (status == STATUS_OK) return STATUS_OK;
    return error_set(err, status == STATUS_NO_MEMORY ? status : STATUS_INVALID,
                     "the region '%s': %s", phrase_excerpt(text).text, cause.message);
}

static void propose_region(const Walks *tracks, Footage *footage) {
    Box box = footage->box = region_propose(tracks);
    Vec2 corners[] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    footage->model->edge_count = 0;
    for (uint32_t i = 0; i < COUNT_OF(corners); i++)
        footage->model->edges[footage->model->edge_count++] =
            (Segment){corners[i], corners[(i + 1) % COUNT_OF(corners)]};
    footage->is_proposed = true;
}

static void cut(const Walks *tracks, Footage *footage) {
    walks_free(&footage->crossings);
    for (uint32_t i = 0; i < tracks->list.count; i++) {
        Walk walk = tracks->list.items[i];
        Span span =
            region_crossing(footage->model, footage->box, walk_points(tracks, i), walk.count);
        walk.count = span.count;
        walk.start_s += span.first * (double)footage->model->interval_s;
        if (span.count > 0)
            walks_add(&footage->crossings, walk, walk_points(tracks, i) + span.first);
    }
}

// The number of points that only one crossing in twenty exceeds.
static uint32_t long_count(const Walks *walks) {
    for (uint32_t most = 1;; most += 1 + most / 32) {
        uint32_t longer = 0;
        for (uint32_t i = 0; i < walks->list.count; i++) longer += walk_count(walks, i) > most;
        if (longer <= walks->list.count / 20) return most;
    }
}

Phrase footage_box_text(const Footage *footage) {
    double x_m = footage->model->origin_x_m, y_m = footage->model->origin_y_m;
    double sides_m[] = {x_m + footage->box.low.x, y_m + footage->box.low.y,
                        x_m + footage->box.high.x, y_m + footage->box.high.y};
    for (size_t i = 0; i < COUNT_OF(sides_m); i++) sides_m[i] = round(sides_m[i] * 100) / 100 + 0.0;
    return phrase_format("%.12g,%.12g,%.12g,%.12g", sides_m[0], sides_m[1], sides_m[2], sides_m[3]);
}

static Status refuse_few(const Footage *footage, const Walks *tracks, Extent extent,
                         uint32_t needed, Error *err) {
    uint32_t entering = 0;
    for (uint32_t i = 0; i < tracks->list.count; i++) {
        bool enters = false;
        for (uint32_t k = 0; !enters && k < walk_count(tracks, i); k++)
            enters = gan_region_has(footage->model, walk_points(tracks, i)[k]);
        entering += enters;
    }
    return error_set(err, STATUS_INVALID,
                     "of %u tracks, %u are ever in the region%s %s, and %u both enter and leave "
                     "it; need %u that do. The tracks lie within %.1f,%.1f,%.1f,%.1f",
                     footage->track_count, entering,
                     footage->is_proposed ? " that suits them best," : " within",
                     footage_box_text(footage).text, footage->crossings.list.count, needed,
                     extent.low.x_m, extent.low.y_m, extent.high.x_m, extent.high.y_m);
}

static Status find_crossings(const Lesson *lesson, Footage *out, Walks *tracks, Error *err) {
    GanModel *model = out->model;
    Extent extent;
    Status status = find_extent(lesson, &extent, err);
    if (status != STATUS_OK) return status;
    model->origin_x_m = round((extent.low.x_m + extent.high.x_m) / 2);
    model->origin_y_m = round((extent.low.y_m + extent.high.y_m) / 2);
    double given_s = gan_setting(lesson, GAN_SET_INTERVAL);
    model->interval_s = (float)(given_s > 0 ? MAX(given_s, SHORTEST_INTERVAL_S) : USUAL_INTERVAL_S);
    const char *region = lesson->texts[GAN_SET_REGION];
    if (region) status = read_region(region, out, err);
    if (status == STATUS_OK) status = footage_resample(lesson, out, tracks, err);
    if (status != STATUS_OK) return status;
    if (!region) propose_region(tracks, out);
    cut(tracks, out);
    uint32_t stretch = (long_count(&out->crossings) + ROOMY_POINTS - 1) / ROOMY_POINTS;
    if (stretch > 1 && (given_s > 0 || stretch > 100))
        return error_set(err, STATUS_INVALID,
                         "at intervals of %g s, crossing the region takes up to %u points; need an "
                         "interval or a region for which it takes %d",
                         (double)model->interval_s, long_count(&out->crossings), ROOMY_POINTS);
    if (stretch > 1) {
        model->interval_s = (float)(USUAL_INTERVAL_S * stretch);
        status = footage_resample(lesson, out, tracks, err);
        // Tracks that only just left the box may now end inside it.
        if (!region) propose_region(tracks, out);
        cut(tracks, out);
    }
    if (status != STATUS_OK) return status;
    if (out->crossings.out_of_memory) return error_no_memory(err);
    uint32_t needed = FEWEST_CROSSINGS * (gan_setting(lesson, GAN_SET_HOLD_OUT) ? 2 : 1);
    return out->crossings.list.count < needed ? refuse_few(out, tracks, extent, needed, err)
                                              : STATUS_OK;
}

void footage_halve(const Walks *all, Walks halves[2]) {
    for (uint32_t i = 0; i < all->list.count; i++)
        walks_add(&halves[i / 10 % 2], all->list.items[i], walk_points(all, i));
}

static void divide(Footage *footage, bool holds_out) {
    const Walks *all = &footage->crossings;
    Walks halves[2] = {0};
    if (holds_out) footage_halve(all, halves);
    for (uint32_t i = 0; !holds_out && i < all->list.count; i++)
        walks_add(&halves[0], all->list.items[i], walk_points(all, i));
    footage->taught = halves[0];
    footage->held_out = halves[1];
}

Status footage_cut(const Lesson *lesson, Footage *out, Error *err) {
    GanModel *model = out->model = NEW(GanModel, 1);
    if (!model) return error_no_memory(err);
    out->box = box_empty();
    Walks tracks = {0};
    Status status = find_crossings(lesson, out, &tracks, err);
    walks_free(&tracks);
    if (status != STATUS_OK) return status;
    divide(out, gan_setting(lesson, GAN_SET_HOLD_OUT) > 0);
    GanForm form = gan_form(lesson);
    model->layout = GAN_LAYOUT;
    model->most_steps_back = form == GAN_IMPROVED ? MOST_STEPS_BACK : 0;
    model->recalls_entry = form == GAN_IMPROVED;
    uint32_t roomy = long_count(&out->crossings) * 3 / 2;
    model->most_points =
        form == GAN_PAPER ? CLAMP(roomy, PAPERS_MOST_POINTS, GAN_MOST_POINTS) : GAN_MOST_POINTS;
    if (out->taught.out_of_memory || out->held_out.out_of_memory) return error_no_memory(err);
    model->heat = heat_over(out->box);
    heat_fill(&model->heat, &out->crossings);
    gates_fit(&out->taught, form, (uint32_t)gan_setting(lesson, GAN_SET_GATES), model);
    model->scales.tail = (float)gan_setting(lesson, GAN_SET_TAIL);
    return habits_find(&out->crossings, model->interval_s, &model->habits) ? STATUS_OK
                                                                           : error_no_memory(err);
}

void footage_free(Footage *footage) {
    free(footage->model);
    walks_free(&footage->crossings);
    walks_free(&footage->taught);
    walks_free(&footage->held_out);
}
