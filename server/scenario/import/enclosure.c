// From the lines of walls to the floor between them. The lines cut the plane into faces. A thin
// face is the inside of a wall, and a face that nobody can get into is a column or a shaft. Only a
// line with floor on both sides needs a thickness, so rooms keep the size that they are drawn with.
#include "scenario/import/parts.h"

static const double THICKEST_WALL_M = 0.55, DEEPEST_DOORWAY_M = 0.8, STEP_M = 0.01;
static const double NOISE_M = 0.002, WIDEST_CRACK_M = 0.3;

typedef struct {
    Floorplan *plan;
    Board *board;
    Parts walls;         // lines, split where they meet
    Prepared entrances;  // doors, and the exits and starts that are drawn
} Enclosure;

static Geom raise_partitions(Enclosure *it, Geom floor) {
    Board *board = it->board;
    Prepared inside = prepared_create(board, floor);
    Geometries bands = {0};
    for (uint32_t i = 0; i < it->walls.count; i++) {
        // Such a scrap would become a knob, and the crack that it leaves is closed later.
        if (geom_length_m(board, it->walls.items[i]) <
            fmin(it->plan->options.gap_m, WIDEST_CRACK_M) / 2)
            continue;
        Points points = geom_points(board, it->walls.items[i]);
        Stretch piece = {points.items[points.count / 2 - 1], points.items[points.count / 2]};
        Point middle = stretch_middle(piece), left = point_left(stretch_direction(piece));
        if (prepared_has(board, inside, point_plus(middle, left, NOISE_M)) &&
            prepared_has(board, inside, point_plus(middle, left, -NOISE_M)))
            BOARD_PUSH(board, &bands,
                       geom_band(board, it->walls.items[i], it->plan->options.thickness_m));
    }
    return geom_minus(board, floor, geom_unite(board, &bands));
}

// How far the wall that a door is drawn on reaches to one side of it, or 0.
static double wall_depth_m(Board *board, Prepared floor, Prepared footprint, Point from,
                           Point way) {
    const double within_m = 0.15;
    double depth_m = 0;
    for (int step = 0; step * STEP_M <= DEEPEST_DOORWAY_M; step++) {
        Point at = point_plus(from, way, step * STEP_M);
        if (prepared_has(board, footprint, at) && !prepared_has(board, floor, at))
            depth_m = (step + 2) * STEP_M;
        else if (depth_m > 0 || step * STEP_M > within_m)
            return depth_m;
    }
    return 0;  // it runs along a wall
}

// Some plans draw the door over a wall that has no gap for it.
static Geom open_doorways(Enclosure *it, Geom floor) {
    Board *board = it->board;
    Floorplan *plan = it->plan;
    Prepared inside = prepared_create(board, floor),
             footprint = prepared_create(board, plan->footprint);
    Geometries cuts = {0};
    for (uint32_t i = 0; i < plan->doorways.count; i++) {
        Stretch across = plan->doorways.items[i];
        Point middle = stretch_middle(across), left = point_left(stretch_direction(across));
        double left_m = wall_depth_m(board, inside, footprint, middle, left);
        double right_m =
            wall_depth_m(board, inside, footprint, middle, point_left(point_left(left)));
        if (left_m + right_m > 0)
            BOARD_PUSH(board, &cuts, geom_strip(board, across, -right_m - STEP_M, left_m + STEP_M));
    }
    if (cuts.count == 0) return floor;
    return geom_plus(board, floor, geom_common(board, geom_unite(board, &cuts), plan->footprint));
}

// Its area without a margin along its edges, which leaves nothing of even a thick wall.
static double room_m2(Board *board, Geom part) {
    return geom_area_m2(board, part) - 0.3 * geom_length_m(board, part);
}

// The largest part, those with a door, and those beside it that are buildings in their own right.
static Geom keep_used_parts(Enclosure *it, Geom floor, double *sealed_m2) {
    Board *board = it->board;
    Parts parts = geom_polygons(board, floor);
    if (parts.count < 2) return floor;
    Geom largest = parts.items[0];
    for (uint32_t i = 1; i < parts.count; i++)
        if (room_m2(board, parts.items[i]) > room_m2(board, largest)) largest = parts.items[i];
    Prepared around = prepared_create(board, geom_without_holes(board, largest));
    Geometries kept = {0};
    for (const Geom *part = parts.items; part < parts.items + parts.count; part++) {
        double size_m2 = room_m2(board, *part);
        bool is_beside = !prepared_has(board, around, geom_inner_point(board, *part));
        bool is_large =
            size_m2 > room_m2(board, largest) / 4 && geom_mean_width_m(board, *part) > 1.2;
        if (*part == largest || (is_beside && is_large) ||
            (size_m2 > 0 && prepared_meets(board, it->entrances, *part)))
            BOARD_PUSH(board, &kept, *part);
        else if (size_m2 > 1 && geom_mean_width_m(board, *part) > 1)
            *sealed_m2 += geom_area_m2(board, *part);
    }
    return geom_unite(board, &kept);
}

// Its inner point may be just where a partition stands.
static bool is_within(Board *board, Geom face, Prepared region) {
    return prepared_has(board, region, geom_inner_point(board, face)) ||
           prepared_meets(board, region, geom_grow_round(board, face, -THICKEST_WALL_M / 4));
}

// `within` is NULL for all of them.
static Geom unite_faces(Board *board, Parts faces, Prepared within, double least_width_m) {
    Geometries chosen = {0};
    for (const Geom *face = faces.items; face < faces.items + faces.count; face++)
        if (geom_mean_width_m(board, *face) >= least_width_m &&
            (!within || is_within(board, *face, within)))
            BOARD_PUSH(board, &chosen, *face);
    return geom_unite(board, &chosen);
}

static Prepared gather_entrances(Floorplan *plan) {
    Board *board = &plan->board;
    Geometries list = {0};
    for (uint32_t i = 0; i < plan->doorways.count; i++)
        BOARD_PUSH(board, &list, geom_strip(board, plan->doorways.items[i], -0.05, 0.05));
    FOR_FIGURES(it, plan)
    if (it->role == PLAN_EXITS || it->role == PLAN_STARTS)
        BOARD_PUSH(board, &list, geom_grow(board, it->shape, STEP_M));
    return prepared_create(board, geom_unite(board, &list));
}

// Shrinking and growing closes the cracks between walls that all but touch.
static Geom close_cracks(Board *board, Geom floor, double gap_m) {
    double by_m = fmin(gap_m, WIDEST_CRACK_M) / 2;
    if (by_m == 0) return floor;
    Geom open = geom_grow(board, geom_grow(board, floor, -by_m), by_m + NOISE_M / 4);
    return geom_common(board, floor, open);
}

void enclosure_find(Floorplan *plan, Geom walls, Geom floor) {
    Board *board = &plan->board;
    double gap_m = plan->options.gap_m;
    Geometries lines = {0};
    geom_add_lines(board, walls, &lines);
    geom_add_lines(board, floor, &lines);
    plan->openings.count = plan->closed_gaps = 0;
    Geom joined =
        linework_join(board, geom_collect_lines(board, &lines), gap_m, &plan->closed_gaps);
    Enclosure it = {plan, board, geom_lines(board, joined), gather_entrances(plan)};

    if (geom_is_empty(board, floor)) openings_find(plan, joined);
    if (plan->openings.count > 0) {
        geom_add_lines(board, joined, &lines);
        for (uint32_t i = 0; i < plan->openings.count; i++)
            BOARD_PUSH(board, &lines, geom_stretch(board, plan->openings.items[i]));
        joined = linework_join(board, geom_collect_lines(board, &lines), NOISE_M, &(uint32_t){0});
    }
    Parts faces = linework_faces(board, joined);
    Prepared drawn = prepared_create(board, floor);
    plan->footprint = unite_faces(board, faces, drawn, 0);

    // Twice, since a line round a column turns out to have floor on one side only.
    Geom ground = board->nothing;
    double sealed_m2 = 0;
    for (int round = 0; round < 2 && (round == 0 || drawn); round++) {
        ground = raise_partitions(&it, unite_faces(board, faces, drawn, THICKEST_WALL_M));
        ground = close_cracks(board, open_doorways(&it, ground), gap_m);
        ground = keep_used_parts(&it, ground, &sealed_m2);
        drawn = prepared_create(board, ground);
    }
    plan->ground = geom_simplify(board, ground, NOISE_M);
    if (sealed_m2 > 0)
        plan_warn(plan, 0, "%.1f m2 between the walls have no way in, and are left out", sealed_m2);
}
