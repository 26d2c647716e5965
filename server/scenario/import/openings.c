// Where the outer walls have gaps, nothing tells inside from outside. So the walls are grown until
// the gaps close, what they then enclose is filled, and the whole is shrunk back. Where its edge
// runs along no wall, there is an opening.
#include "scenario/import/parts.h"

static const double REACHES_M[] = {1.3, 2.6, 5.2};  // half of the widest opening that each closes
static const double ALONG_WALL_M = 0.04, LEAST_OPENING_M = 0.1;

// Only the outermost lines matter, and most lines are within some room.
static Parts outer_parts(Board *board, Geom joined) {
    Parts faces = linework_faces(board, joined), edges = geom_lines(board, joined);
    Geometries list = {0};
    for (uint32_t i = 0; i < faces.count; i++) BOARD_PUSH(board, &list, faces.items[i]);
    Geom enclosed = geom_unite(board, &list);
    Prepared prepared = prepared_create(board, enclosed);
    Parts blocks = geom_polygons(board, enclosed);
    for (uint32_t i = 0; i < blocks.count; i++) BOARD_PUSH(board, &list, blocks.items[i]);
    for (uint32_t i = 0; i < edges.count; i++)
        if (!prepared || GEOSPreparedCovers_r(board->handle, prepared, edges.items[i]) != 1)
            BOARD_PUSH(board, &list, edges.items[i]);
    return list.items && board_own(board, list.items) ? (Parts){list.items, list.count}
                                                      : (Parts){0};
}

static Geom grow_all(Board *board, Parts parts, double by_m) {
    Geometries grown = {0};
    for (uint32_t i = 0; i < parts.count; i++)
        BOARD_PUSH(board, &grown, geom_grow(board, parts.items[i], by_m));
    return geom_unite(board, &grown);
}

// A wider reach is only worth it for a hall that was open before. It also closes off yards.
static bool encloses_more(Board *board, Geom grown, Geom filled, Geom before) {
    if (geom_mean_width_m(board, before) < 0.6) return true;
    Parts halls = geom_polygons(board, geom_minus(board, filled, grown));
    Prepared known = prepared_create(board, before);
    for (uint32_t i = 0; i < halls.count; i++)
        if (!prepared_has(board, known, geom_inner_point(board, halls.items[i]))) return true;
    return false;
}

void openings_find(Floorplan *plan, Geom joined) {
    Board *board = &plan->board;
    Parts parts = outer_parts(board, joined);
    Geom outline = board->nothing;
    for (size_t i = 0; i < COUNT_OF(REACHES_M); i++) {
        Geom grown = grow_all(board, parts, REACHES_M[i]);
        Geom filled = geom_without_holes(board, grown);
        if (encloses_more(board, grown, filled, outline))
            outline = geom_grow(board, filled, -REACHES_M[i]);
    }
    if (geom_is_empty(board, outline)) return;
    Geom edge = geom_keep(board, GEOSBoundary_r(board->handle, outline));
    Geom free_edge = geom_keep(
        board, GEOSDifference_r(board->handle, edge, grow_all(board, parts, ALONG_WALL_M)));
    Parts spans = geom_lines(board, geom_keep(board, GEOSLineMerge_r(board->handle, free_edge)));
    Prepared walls = prepared_create(board, joined);
    for (uint32_t i = 0; i < spans.count; i++) {
        Points points = geom_points(board, spans.items[i]);
        Stretch opening = {prepared_nearest(board, walls, points.items[0]),
                           prepared_nearest(board, walls, points.items[points.count - 1])};
        if (stretch_length(opening) >= LEAST_OPENING_M) BOARD_PUSH(board, &plan->openings, opening);
    }
}
