#include "analysis/voronoi.h"

#include "analysis/rings_geos.h"
#include "base/order.h"

enum { CUTOFF_CORNERS = 32 };

typedef struct {
    Position at;
    float speed_mps;
    uint32_t slot;  // the index of its frame in the result
    bool is_counted;
} Seed;

typedef struct {
    const VoronoiDef *def;
    Extent reach;  // of those whose cells may meet the area
    Position circle[CUTOFF_CORNERS];
    ARRAY(Seed) seeds;
    Rings convex, cell, spares[2];
    Geos geos;
    const GEOSGeometry *floor;  // made when it is first needed
} Tiler;

static bool is_within(const VoronoiDef *def, Extent extent, Sample sample) {
    return sample.level == def->level && frame_range_has(def->range, sample.frame) &&
           extent_has(extent, sample.at);
}

static uint32_t choose_stride(const VoronoiDef *def, Extent extent) {
    uint64_t count = 0;
    for (uint32_t t = 0; t < def->everybody->tracks.count; t++) {
        const Track *track = &def->everybody->tracks.items[t];
        for (uint32_t i = 0; i < track->samples.count; i++)
            count += is_within(def, extent, track->samples.items[i]);
    }
    return (uint32_t)(count / def->most_cells) + 1;
}

static int compare_seeds(const void *first, const void *second) {
    const Seed *a = first, *b = second;
    if (a->slot != b->slot) return a->slot < b->slot ? -1 : 1;
    return COMPARE(a->at.x_m, b->at.x_m);
}

// By frame, and then from left to right.
static bool gather_seeds(Tiler *tiler, uint32_t stride) {
    const VoronoiDef *def = tiler->def;
    const Trajectories *all = def->everybody, *counted = def->counted;
    Extent extent = extent_grown(tiler->reach, 2 * def->cutoff_m);
    for (uint32_t t = 0, next = 0; t < all->tracks.count; t++) {
        const Track *track = &all->tracks.items[t];
        bool is_counted =
            next < counted->tracks.count && counted->tracks.items[next].id == track->id;
        next += is_counted;
        for (uint32_t i = 0; i < track->samples.count; i++) {
            Sample sample = track->samples.items[i];
            uint32_t offset = (uint32_t)(sample.frame - def->range.first);
            if (!is_within(def, extent, sample) || offset % stride != 0) continue;
            Seed seed = {sample.at, (float)measure_speed_mps(track, i, def->reach, all->rate_hz),
                         offset / stride, is_counted};
            if (!ARRAY_PUSH(&tiler->seeds, seed)) return false;
        }
    }
    if (tiler->seeds.count > 0)
        qsort(tiler->seeds.items, tiler->seeds.count, sizeof(Seed), compare_seeds);
    return true;
}

static double squared_m2(Position a, Position b) {
    return (a.x_m - b.x_m) * (a.x_m - b.x_m) + (a.y_m - b.y_m) * (a.y_m - b.y_m);
}

// Nobody farther away than the root of this can cut the cell.
static double horizon_m2(const Rings *cell, Position at) {
    double most_m2 = 0;
    for (uint32_t i = 0; i < cell->points.count; i++) {
        double corner_m2 = squared_m2(cell->points.items[i], at);
        if (corner_m2 > most_m2) most_m2 = corner_m2;
    }
    return 4 * most_m2;
}

// Makes the cell as if there were no walls, and gives the number of those who share it.
static uint32_t make_convex(Tiler *tiler, const Seed *seeds, uint32_t count, uint32_t index) {
    Position at = seeds[index].at;
    Rings *cell = &tiler->convex;
    rings_clear(cell);
    if (isfinite(tiler->def->cutoff_m)) {
        for (int i = 0; i < CUTOFF_CORNERS; i++)
            rings_add(cell,
                      (Position){at.x_m + tiler->circle[i].x_m, at.y_m + tiler->circle[i].y_m});
        rings_close(cell);
    } else {
        rings_add_box(cell, extent_grown(tiler->def->floor->extent, 1));
    }
    uint32_t sharers = 1;
    double horizon = horizon_m2(cell, at);
    bool goes_on[2] = {true, true};  // to the left, and to the right
    for (uint32_t step = 1; goes_on[0] || goes_on[1]; step++) {
        for (int side = 0; side < 2; side++) {
            uint32_t other = side ? index + step : index - step;
            goes_on[side] = goes_on[side] && other < count;
            if (!goes_on[side]) continue;
            double dx = seeds[other].at.x_m - at.x_m, dy = seeds[other].at.y_m - at.y_m;
            goes_on[side] = dx * dx < horizon;
            if (dx * dx + dy * dy >= horizon) continue;
            if (dx == 0 && dy == 0) {
                sharers++;
                continue;
            }
            Position middle = {at.x_m + dx / 2, at.y_m + dy / 2};
            rings_cut(cell, middle, (Position){middle.x_m - dy, middle.y_m + dx}, tiler->spares);
            horizon = horizon_m2(cell, at);
        }
    }
    return sharers;
}

// The shares of the way from a to b between which it is in a convex ring. False if it never is.
static bool find_passage(Ring convex, Position a, Position b, double *enters, double *leaves) {
    *enters = 0;
    *leaves = 1;
    for (uint32_t i = 0, j = convex.count - 1; i < convex.count && *enters <= *leaves; j = i++) {
        double before = position_side(convex.points[j], convex.points[i], a),
               after = position_side(convex.points[j], convex.points[i], b);
        if (before < 0 && after < 0) return false;
        if (before < 0) *enters = fmax(*enters, before / (before - after));
        if (after < 0) *leaves = fmin(*leaves, before / (before - after));
    }
    return *enters <= *leaves;
}

typedef struct {
    bool any;
    uint32_t dividers;  // stretches of wall that run through the cell, and outlines within it
} WallsMet;

static WallsMet meet_walls(const Rings *floor, const Rings *convex) {
    WallsMet met = {0};
    for (uint32_t r = 0; r < floor->ends.count; r++) {
        Ring ring = rings_at(floor, r);
        uint32_t entries = 0;
        bool touches = false;
        for (uint32_t i = 0, j = ring.count - 1; i < ring.count; j = i++) {
            Position a = ring.points[j], b = ring.points[i];
            Extent box = convex->extent;
            double enters = 0, leaves = 0;
            if ((a.x_m < box.low.x_m && b.x_m < box.low.x_m) ||
                (a.x_m > box.high.x_m && b.x_m > box.high.x_m) ||
                (a.y_m < box.low.y_m && b.y_m < box.low.y_m) ||
                (a.y_m > box.high.y_m && b.y_m > box.high.y_m) ||
                !find_passage(rings_at(convex, 0), a, b, &enters, &leaves))
                continue;
            touches = true;
            entries += enters > 0;
        }
        met.any |= touches;
        met.dividers += entries + (touches && entries == 0 && ring_area_m2(ring) > 0);
    }
    return met;
}

// False if GEOS fails, as it may for a sliver.
static bool keep_own_piece(Tiler *tiler, Position at) {
    Geos *geos = &tiler->geos;
    if (!tiler->floor) tiler->floor = geos_keep(geos, rings_to_geos(geos, tiler->def->floor));
    GEOSGeometry *convex = rings_to_geos(geos, &tiler->convex);
    GEOSGeometry *common =
        convex && tiler->floor ? GEOSIntersection_r(geos->handle, convex, tiler->floor) : NULL;
    bool found = false;
    for (int i = 0; common && !found && i < GEOSGetNumGeometries_r(geos->handle, common); i++) {
        rings_clear(&tiler->cell);
        rings_add_geos(&tiler->cell, geos, GEOSGetGeometryN_r(geos->handle, common, i));
        found = rings_have(&tiler->cell, at);
    }
    GEOSGeom_destroy_r(geos->handle, convex);
    GEOSGeom_destroy_r(geos->handle, common);
    return found;
}

// NULL for somebody off the floor. One stretch of wall leaves one piece, which needs no GEOS.
static const Rings *clip_to_floor(Tiler *tiler, Position at) {
    const Rings *floor = tiler->def->floor;
    if (rings_are_empty(floor)) return &tiler->convex;
    if (!rings_have(floor, at)) return NULL;
    WallsMet met = meet_walls(floor, &tiler->convex);
    if (!met.any) return &tiler->convex;
    if (met.dividers > 1 && keep_own_piece(tiler, at)) return &tiler->cell;
    Extent box = tiler->convex.extent;
    Position corners[] = {
        box.low, {box.high.x_m, box.low.y_m}, box.high, {box.low.x_m, box.high.y_m}};
    rings_clear(&tiler->cell);
    rings_add_all(&tiler->cell, floor);
    rings_clip(&tiler->cell, (Ring){corners, 4}, tiler->spares);  // which leaves little to clip
    rings_clip(&tiler->cell, rings_at(&tiler->convex, 0), tiler->spares);
    return &tiler->cell;
}

static AreaFrame measure_frame(Tiler *tiler, const Seed *seeds, uint32_t count) {
    const VoronoiDef *def = tiler->def;
    AreaFrame frame = {0};
    double timed_m2 = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!seeds[i].is_counted || !extent_has(tiler->reach, seeds[i].at)) continue;
        uint32_t sharers = make_convex(tiler, seeds, count, i);
        if (rings_are_empty(&tiler->convex) ||
            !extents_meet(tiler->convex.extent, def->area->extent))
            continue;
        const Rings *cell = clip_to_floor(tiler, seeds[i].at);
        double inside_m2 = cell ? rings_overlap_m2(cell, def->area, tiler->spares) : 0;
        if (!(inside_m2 > 1e-9)) continue;
        frame.density_per_m2 += inside_m2 / rings_area_m2(cell) / def->area_m2;
        if (isnan(seeds[i].speed_mps)) continue;
        frame.timed++;
        timed_m2 += inside_m2 / sharers;
        frame.speed_mps += (seeds[i].speed_mps - frame.speed_mps) * inside_m2 / sharers / timed_m2;
    }
    return frame;
}

Status measure_voronoi(const VoronoiDef *def, AreaFrames *out, Error *err) {
    Tiler tiler = {.def = def, .reach = extent_grown(def->area->extent, def->cutoff_m)};
    for (int i = 0; i < CUTOFF_CORNERS; i++) {
        double angle_rad = 2 * M_PI * i / CUTOFF_CORNERS;
        tiler.circle[i] =
            (Position){def->cutoff_m * cos(angle_rad), def->cutoff_m * sin(angle_rad)};
    }
    uint32_t stride = choose_stride(def, tiler.reach);
    uint32_t count = (frame_range_count(def->range) + stride - 1) / stride;
    AreaFrame *frames = NEW(AreaFrame, count);
    Status status = geos_open(&tiler.geos, err);
    if (status == STATUS_OK && !(frames && gather_seeds(&tiler, stride)))
        status = error_no_memory(err);
    const Seed *seeds = tiler.seeds.items;
    for (uint32_t first = 0, end = 0; status == STATUS_OK && first < tiler.seeds.count;
         first = end) {
        while (end < tiler.seeds.count && seeds[end].slot == seeds[first].slot) end++;
        frames[seeds[first].slot] = measure_frame(&tiler, seeds + first, end - first);
    }
    Rings *used[] = {&tiler.convex, &tiler.cell, &tiler.spares[0], &tiler.spares[1]};
    for (size_t i = 0; i < COUNT_OF(used); i++) {
        if (status == STATUS_OK && used[i]->out_of_memory) status = error_no_memory(err);
        rings_free(used[i]);
    }
    geos_close(&tiler.geos);
    free(tiler.seeds.items);
    if (status == STATUS_OK)
        *out = (AreaFrames){frames, count, stride};
    else
        free(frames);
    return status;
}
