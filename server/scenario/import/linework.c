// Makes a network of lines that were drawn by hand: they cross, overshoot and stop short.
#include "scenario/import/parts.h"

static const double GRID_M = 0.0001;
static const double OVERLAP_M = 0.0003;  // a link goes this far on, so that it crosses for certain

enum { MOST_PIECES = 200000, MOST_CROSSINGS = 100000, MOST_NEIGHBOURS = 30000000 };

// The straight pieces of some lines.
typedef struct {
    Stretches pieces;
    ARRAY(uint32_t) lines;  // by piece
    Locator locator;
} Pieces;

static Extent stretch_extent(Stretch it) { return extent_with((Extent){it.a, it.a}, it.b); }

static void pieces_add(Board *board, Pieces *all, Points points, uint32_t line) {
    for (uint32_t i = 1; i < points.count && !board->failed; i++) {
        Stretch piece = {points.items[i - 1], points.items[i]};
        BOARD_PUSH(board, &all->pieces, piece);
        BOARD_PUSH(board, &all->lines, line);
        if (!board->failed)
            locator_add(board, &all->locator, stretch_extent(piece), all->pieces.count - 1);
    }
}

static void pieces_free(Board *board, Pieces *all) {
    free(all->pieces.items);
    free(all->lines.items);
    locator_free(board, &all->locator);
}

static bool straddles(Stretch line, Stretch other) {
    Point way = point_way(line.a, line.b);
    return point_cross(way, point_way(line.a, other.a)) *
               point_cross(way, point_way(line.a, other.b)) <
           0;
}

Status linework_check(Floorplan *plan, Parts lines, Error *err) {
    Board *board = &plan->board;
    Pieces all = {0};
    for (uint32_t i = 0; i < lines.count && all.pieces.count <= MOST_PIECES; i++)
        pieces_add(board, &all, geom_points(board, lines.items[i]), i);
    uint64_t crossings = 0, neighbours = 0;
    bool is_bounded = all.pieces.count <= MOST_PIECES;
    for (uint32_t i = 0; i < all.pieces.count && is_bounded; i++) {
        Stretch piece = all.pieces.items[i];
        locator_search(board, &all.locator, stretch_extent(piece));
        neighbours += all.locator.found.count;
        for (uint32_t k = 0; k < all.locator.found.count; k++) {
            Stretch other = all.pieces.items[all.locator.found.items[k]];
            crossings += all.locator.found.items[k] < i && straddles(piece, other) &&
                         straddles(other, piece);
        }
        is_bounded = crossings <= MOST_CROSSINGS && neighbours <= MOST_NEIGHBOURS;
    }
    pieces_free(board, &all);
    if (is_bounded) return STATUS_OK;
    return plan_refuse(plan, 0, err,
                       "the walls and obstacles pass the limit of %d lines or %d crossings; leave "
                       "out patterns and details with %s",
                       MOST_PIECES, MOST_CROSSINGS, plan_option(plan, "layers", NULL).text);
}

static Geom split_where_they_meet(Board *board, Geom lines) {
    Geom split = geom_keep(board, GEOSUnaryUnionPrec_r(board->handle, lines, GRID_M));
    return geom_keep(board, GEOSLineMerge_r(board->handle, split));
}

static uint32_t count_pieces_at(Board *board, Pieces *all, Point point) {
    uint32_t count = 0;
    locator_search(board, &all->locator, extent_around(point, 0));
    for (uint32_t i = 0; i < all->locator.found.count; i++) {
        Stretch piece = all->pieces.items[all->locator.found.items[i]];
        count +=
            position_distance_m(piece.a, point) == 0 || position_distance_m(piece.b, point) == 0;
    }
    return count;
}

// Lines that meet only at their ends.
typedef struct {
    Board *board;
    Parts edges;
    Pieces all;
    double gap_m;
} Mesh;

static Mesh mesh_of(Board *board, Geom lines, double gap_m) {
    Mesh it = {board, geom_lines(board, split_where_they_meet(board, lines)), .gap_m = gap_m};
    for (uint32_t i = 0; i < it.edges.count; i++)
        pieces_add(board, &it.all, geom_points(board, it.edges.items[i]), i);
    return it;
}

typedef struct {
    Stretch tips[2];  // its first and last pieces, each pointing outwards
    bool is_loose[2];
    bool is_overshoot;
} Ends;

static Ends ends_of(Mesh *it, uint32_t edge) {
    Points points = geom_points(it->board, it->edges.items[edge]);
    const Point *first = points.items, *last = first + points.count - 1;
    Ends ends = {.tips = {{first[1], *first}, {last[-1], *last}}};
    for (int end = 0; end < 2; end++)
        ends.is_loose[end] = count_pieces_at(it->board, &it->all, ends.tips[end].b) == 1;
    ends.is_overshoot = ends.is_loose[0] != ends.is_loose[1] &&
                        geom_length_m(it->board, it->edges.items[edge]) < it->gap_m;
    return ends;
}

// Joins a loose end to the nearest line within a cone: 1 is straight ahead, and -1 all round. Its
// own line counts where that comes back to meet it.
static bool join_end(Mesh *it, uint32_t edge, Stretch tip, double least_cosine, Geometries *out) {
    double best_m = it->gap_m + GRID_M;
    Stretch link = {tip.b, tip.b};
    locator_search(it->board, &it->all.locator, extent_around(tip.b, best_m));
    for (uint32_t i = 0; i < it->all.locator.found.count; i++) {
        uint32_t piece = it->all.locator.found.items[i];
        Stretch way = {tip.b, stretch_nearest(it->all.pieces.items[piece], tip.b)};
        double cosine = point_dot(stretch_direction(way), stretch_direction(tip));
        double length_m = stretch_length(way);
        if (length_m == 0 || length_m >= best_m || cosine < least_cosine ||
            (it->all.lines.items[piece] == edge && cosine < -0.75))
            continue;
        best_m = length_m;
        link = way;
    }
    if (stretch_length(link) == 0) return false;
    link.b = point_plus(link.b, stretch_direction(link), OVERLAP_M);
    BOARD_PUSH(it->board, out, geom_stretch(it->board, link));
    return true;
}

static Geom close_gaps(Board *board, Geom lines, double gap_m, uint32_t *joined) {
    Mesh it = mesh_of(board, lines, gap_m);
    Geometries all = {0};
    for (uint32_t i = 0; i < it.edges.count && !board->failed; i++) {
        Ends ends = ends_of(&it, i);
        BOARD_PUSH(board, &all, it.edges.items[i]);
        for (int end = 0; end < 2; end++) {
            if (!ends.is_loose[end]) continue;
            // The other face of a thin wall may be nearer than the line that this one carries on.
            bool is_joined = join_end(&it, i, ends.tips[end], 0.7, &all);
            is_joined |= join_end(&it, i, ends.tips[end], ends.is_overshoot ? 0.1 : -2, &all);
            *joined += is_joined;
        }
    }
    pieces_free(board, &it.all);
    return geom_collect_lines(board, &all);
}

Geom linework_join(Board *board, Geom lines, double gap_m, uint32_t *joined) {
    Mesh it = mesh_of(board, close_gaps(board, lines, gap_m, joined), fmax(gap_m, 4 * OVERLAP_M));
    Geometries kept = {0};
    for (uint32_t i = 0; i < it.edges.count && !board->failed; i++)
        if (!ends_of(&it, i).is_overshoot) BOARD_PUSH(board, &kept, it.edges.items[i]);
    pieces_free(board, &it.all);
    return geom_keep(board, GEOSLineMerge_r(board->handle, geom_collect_lines(board, &kept)));
}

Parts linework_faces(Board *board, Geom joined) {
    return geom_polygons(board, geom_keep(board, GEOSPolygonize_r(board->handle, &joined, 1)));
}
