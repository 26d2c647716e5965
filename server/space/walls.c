#include "space/walls.h"

#include <string.h>

enum { MOST_CELLS = 1 << 21, PUSH_ROUNDS = 4, LONG_LINE_CELLS = 1 };

// Cells of a metre, or larger where the walls are so few that most cells would be empty.
static bool walls_index(const Walls *walls, SegmentGrid *grid, float cells_per_wall,
                        float reach_m) {
    const Region *floor = &walls->floor;
    Vec2 size = box_size(floor->box);
    float cell_count = minf((float)floor->edge_count * cells_per_wall, MOST_CELLS);
    float cell_m = maxf(sqrtf(size.x * size.y / cell_count), maxf(1, reach_m / 2));
    return segment_grid_build(grid, walls->edges, walls->edge_count, floor->box,
                              vec2(cell_m, cell_m), reach_m);
}

static bool walls_measure_room(Walls *walls) {
    const SegmentGrid *grid = &walls->near;
    walls->room_m = NEW(float, (size_t)grid->columns *(size_t)grid->rows);
    if (!walls->room_m) return false;
    for (int32_t row = 0, cell = 0; row < grid->rows; row++) {
        for (int32_t column = 0; column < grid->columns; column++, cell++) {
            Vec2 middle = {grid->low.x + ((float)column + 0.5f) * grid->cell_m.x,
                           grid->low.y + ((float)row + 0.5f) * grid->cell_m.y};
            SegmentList list = segment_grid_cell(grid, (uint32_t)cell);
            float least = FLT_MAX;
            for (uint32_t i = 0; i < list.count; i++)
                least = minf(least, segment_distance_sq(walls->edges[list.items[i]], middle));
            walls->room_m[cell] = list.count > 0 ? sqrtf(least) : FLT_MAX;
        }
    }
    return true;
}

static void walls_list_edges(Walls *walls) {
    const Building *building = walls->building;
    const Shape *shape = &building->shape;
    memcpy(walls->edges, walls->floor.edges, shape->point_count * sizeof(Segment));
    for (uint32_t ring = 0, first = 0; ring < shape->ring_count; first = shape->ring_ends[ring++])
        for (uint32_t i = first, end = shape->ring_ends[ring]; i < end; i++)
            walls->previous[i] = (i > first ? i : end) - 1;
    for (uint32_t i = 0; i < building->portal_count; i++) {
        walls->kinds[building->portals[i].edge] =
            building->portals[i].passable ? EDGE_PORTAL : EDGE_SHUT;
        walls->shut_count += !building->portals[i].passable;
    }
    for (uint32_t i = 0; i < building->def->door_count; i++) {
        uint32_t edge = shape->point_count + 2 * i;
        walls->edges[edge] = building->doors[i];
        walls->edges[edge + 1] = (Segment){building->doors[i].b, building->doors[i].a};
        walls->kinds[edge] = walls->kinds[edge + 1] = EDGE_OPEN;
    }
}

bool walls_build(Walls *walls, const Building *building, float body_m, float reach_m) {
    *walls = (Walls){.building = building, .body_m = body_m, .reach_m = maxf(reach_m, body_m)};
    walls->edge_count = building->shape.point_count + 2 * building->def->door_count;
    walls->edges = NEW(Segment, walls->edge_count);
    walls->kinds = NEW(uint8_t, walls->edge_count);
    walls->previous = NEW(uint32_t, building->shape.point_count);
    if (!walls->edges || !walls->kinds || !walls->previous ||
        !region_build(&walls->floor, &building->shape, vec2(0, 0)))
        return false;
    walls_list_edges(walls);
    return walls_index(walls, &walls->near, 256, walls->reach_m) && walls_measure_room(walls) &&
           walls_index(walls, &walls->tight, 16, body_m) &&
           segment_tree_build(&walls->tree, walls->edges, walls->edge_count, walls->floor.box);
}

void walls_free(Walls *walls) {
    region_free(&walls->floor);
    free(walls->edges);
    free(walls->previous);
    free(walls->room_m);
    segment_grid_free(&walls->near);
    segment_grid_free(&walls->tight);
    segment_tree_free(&walls->tree);
    walls_view_free(walls);
}

bool walls_view_create(Walls *view, const Walls *walls) {
    *view = *walls;
    view->kinds = NEW(uint8_t, walls->edge_count);
    return view->kinds && memcpy(view->kinds, walls->kinds, walls->edge_count);
}

bool walls_view_create_closed(Walls *view, const Walls *walls) {
    if (!walls_view_create(view, walls)) return false;
    for (uint32_t door = 0; door < walls->building->def->door_count; door++)
        walls_set_door(view, door, DOOR_CLOSED);
    return true;
}

void walls_view_free(Walls *view) {
    free(view->kinds);
    *view = (Walls){0};
}

void walls_set_door(Walls *view, uint32_t door, DoorState state) {
    uint8_t *kinds = view->kinds + view->floor.edge_count + 2 * door;
    view->shut_count -= (kinds[0] == EDGE_SHUT) + (kinds[1] == EDGE_SHUT);
    kinds[0] = state == DOOR_OPEN || state == DOOR_FORWARD ? EDGE_OPEN : EDGE_SHUT;
    kinds[1] = state == DOOR_OPEN || state == DOOR_BACKWARD ? EDGE_OPEN : EDGE_SHUT;
    view->shut_count += (kinds[0] == EDGE_SHUT) + (kinds[1] == EDGE_SHUT);
}

DoorState walls_door(const Walls *view, uint32_t door) {
    const uint8_t *kinds = view->kinds + view->floor.edge_count + 2 * door;
    if (kinds[0] == kinds[1]) return kinds[0] == EDGE_OPEN ? DOOR_OPEN : DOOR_CLOSED;
    return kinds[0] == EDGE_OPEN ? DOOR_FORWARD : DOOR_BACKWARD;
}

float walls_clearance(const Walls *walls, Vec2 p, float limit_m) {
    SegmentList list = walls_near(walls, p);
    float least = FLT_MAX;
    for (uint32_t i = 0; i < list.count; i++)
        if (walls->kinds[list.items[i]] == EDGE_WALL)
            least = minf(least, segment_distance_sq(walls_segment(walls, list.items[i]), p));
    return least < limit_m * limit_m ? sqrtf(least) : limit_m;
}

bool walls_have_room(const Walls *walls, Vec2 p, float radius_m) {
    return region_contains(&walls->floor, p) &&
           walls_clearance(walls, p, radius_m) >= radius_m - WALL_TOLERANCE_M / 2;
}

// 1 if the line passes the edge from its left to its right, -1 for the other way, and else 0.
static int passes(const Walls *walls, uint32_t edge, Segment line) {
    int way = walls_face(walls, edge, line.a) - walls_face(walls, edge, line.b);
    return way != 0 && segments_cross(walls->edges[edge], line) ? way : 0;
}

bool walls_edge_in_way(const Walls *walls, uint32_t edge, Segment line, float clearance_m) {
    if (walls->kinds[edge] == EDGE_WALL)
        return segments_within(line, walls->edges[edge], clearance_m);
    return walls->kinds[edge] != EDGE_OPEN && passes(walls, edge, line) > 0;
}

// Nearly all walls in the cells of a line lie well to one side, and are dismissed for two products.
static inline uint32_t first_in_way(const Walls *walls, Segment line, float clearance_m,
                                    EdgeKind ignored, uint64_t *steps) {
    Vec2 along = segment_direction(line);
    float aside_m = clearance_m + CELL_ROUNDING_M;
    uint32_t cell;
    for (CellWalk walk = cell_walk_start(&walls->tight, line, 0); cell_walk_next(&walk, &cell);) {
        SegmentList list = segment_grid_cell(&walls->tight, cell);
        *steps += 1 + list.count;
        for (const uint32_t *edge = list.items; edge < list.items + list.count; edge++) {
            float a_m = vec2_cross(along, vec2_sub(walls->edges[*edge].a, line.a));
            float b_m = vec2_cross(along, vec2_sub(walls->edges[*edge].b, line.a));
            if (maxf(minf(a_m, b_m), -maxf(a_m, b_m)) < aside_m && walls->kinds[*edge] != ignored &&
                walls_edge_in_way(walls, *edge, line, clearance_m))
                return *edge;
        }
    }
    return NO_WALL;
}

uint32_t walls_walk_to_blocker(const Walls *walls, Segment line, float clearance_m,
                               uint64_t *steps) {
    return first_in_way(walls, line, clearance_m, EDGE_OPEN, steps);
}

static bool is_long(const Walls *walls, Segment line) {
    Vec2 span = segment_span(line);
    return fabsf(span.x) + fabsf(span.y) > LONG_LINE_CELLS * walls->tight.cell_m.x;
}

// The tree finds walls in no order, so where there are several the grid has to say which is first.
static inline uint32_t find_in_way(const Walls *walls, Segment line, float clearance_m,
                                   bool any_will_do) {
    TreeFinds near;
    uint64_t steps = 0;
    if (!is_long(walls, line) || !segment_tree_find(&walls->tree, line, clearance_m, &near))
        return walls_walk_to_blocker(walls, line, clearance_m, &steps);
    uint32_t found = NO_WALL;
    for (uint32_t i = 0; i < near.count; i++) {
        if (!walls_edge_in_way(walls, near.items[i], line, clearance_m)) continue;
        if (any_will_do) return near.items[i];
        if (found != NO_WALL) return walls_walk_to_blocker(walls, line, clearance_m, &steps);
        found = near.items[i];
    }
    return found;
}

uint32_t walls_in_way(const Walls *walls, Segment line, float clearance_m) {
    return find_in_way(walls, line, clearance_m, false);
}

bool walls_block(const Walls *walls, Segment line, float clearance_m) {
    return find_in_way(walls, line, clearance_m, true) != NO_WALL;
}

bool walls_hide(const Walls *walls, Segment line) {
    uint32_t cell, first_door = walls->floor.edge_count;
    for (CellWalk walk = cell_walk_start(&walls->tight, line, 0); cell_walk_next(&walk, &cell);) {
        SegmentList list = segment_grid_cell(&walls->tight, cell);
        for (const uint32_t *edge = list.items; edge < list.items + list.count; edge++)
            if ((*edge < first_door ||
                 walls_door(walls, (*edge - first_door) / 2) == DOOR_CLOSED) &&
                segments_within(line, walls->edges[*edge], 0))
                return true;
    }
    return false;
}

bool walls_bar_step(const Walls *walls, Segment step) {
    uint64_t steps = 0;
    return first_in_way(walls, step, WALL_TOLERANCE_M / 2, EDGE_PORTAL, &steps) != NO_WALL;
}

bool walls_bar_path(const Walls *walls, const Vec2 *points, uint32_t count) {
    if (walls->shut_count == 0) return false;
    for (uint32_t edge = walls->floor.edge_count; edge < walls->edge_count; edge++) {
        if (walls->kinds[edge] != EDGE_SHUT) continue;
        int net = 0;
        for (uint32_t i = 1; i < count; i++)
            net += passes(walls, edge, (Segment){points[i - 1], points[i]});
        if (net > 0) return true;
    }
    return false;
}

Vec2 walls_push_out(const Walls *walls, Vec2 from, Vec2 p, float radius_m) {
    SegmentList list = walls_near(walls, p);
    float clear_m = radius_m - WALL_TOLERANCE_M / 8;
    for (int round = 0; round < PUSH_ROUNDS; round++) {
        // The deepest first: the next wall of a curve is then often clear without a push.
        Vec2 away = {clear_m, 0};
        bool overlaps = false;
        for (uint32_t i = 0; i < list.count; i++) {
            if (!walls_stop(walls, list.items[i], from)) continue;
            Vec2 offset = vec2_sub(p, segment_nearest(walls_segment(walls, list.items[i]), p));
            if (vec2_length_sq(offset) >= vec2_length_sq(away)) continue;
            away = offset;
            overlaps = true;
        }
        if (!overlaps) break;
        p = vec2_add_scaled(p, vec2_unit(away), radius_m - vec2_length(away));
    }
    return p;
}
