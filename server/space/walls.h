// The edges of a building's charts and its doors, indexed for what is near a point and what is in
// the way of a line.
#pragma once

#include "space/building.h"
#include "space/region.h"
#include "space/segment_tree.h"

// How far a body may seem to be inside a wall and still count as clear of it. It covers the
// rounding of positions, which are floats.
#define WALL_TOLERANCE_M 0.002f

#define NO_WALL UINT32_MAX

// A door is two edges, one for each way through it.
typedef enum {
    EDGE_WALL,
    EDGE_PORTAL,  // a body passes it, and a line of sight ends there
    EDGE_OPEN,
    EDGE_SHUT,  // to those on its left; also the wrong way on to an escalator
} EdgeKind;

typedef struct {
    const Building *building;
    Region floor;
    Segment *edges;  // the floor's, with the walkable side on their left, and then the doors'
    uint32_t edge_count;
    uint32_t *previous;       // the floor's edge that ends where this one starts
    SegmentGrid near, tight;  // with `reach_m`, and with only `body_m`
    float *room_m;     // by cell of `near`: from its middle to the nearest on its list, or FLT_MAX
    SegmentTree tree;  // for long lines
    float reach_m, body_m;

    // All that changes as doors do.
    uint8_t *kinds;
    uint32_t shut_count;
} Walls;

// `body_m` is the widest clearance that a line will ask for, and `reach_m` the farthest that
// anybody will look from a point. All doors are open. False when out of memory.
bool walls_build(Walls *walls, const Building *building, float body_m, float reach_m);
void walls_free(Walls *walls);

// A view shares all with the walls that it is made from, except the state of the doors.
bool walls_view_create(Walls *view, const Walls *walls);
bool walls_view_create_closed(Walls *view, const Walls *walls);  // with every door locked
void walls_view_free(Walls *view);
void walls_set_door(Walls *view, uint32_t door, DoorState state);

DoorState walls_door(const Walls *view, uint32_t door);

static inline Segment walls_segment(const Walls *walls, uint32_t edge) {
    return walls->edges[edge];
}

// Every point is on the side of exactly one of a door's two edges, even one on its line.
static inline bool walls_face(const Walls *walls, uint32_t edge, Vec2 p) {
    double side = segment_side(walls->edges[edge], p);
    return side > 0 || (side == 0 && edge % 2 == 0);
}

// True of a wall, and of a door that is shut to a body there.
static inline bool walls_stop(const Walls *walls, uint32_t edge, Vec2 p) {
    return walls->kinds[edge] == EDGE_WALL ||
           (walls->kinds[edge] == EDGE_SHUT && walls_face(walls, edge, p));
}

// Every edge within `reach_m` of the point, and some more.
static inline SegmentList walls_near(const Walls *walls, Vec2 p) {
    return segment_grid_at(&walls->near, p);
}

// The distance to the nearest wall, or `limit_m` if that is less. The limit is at most `reach_m`.
// Doors do not count.
float walls_clearance(const Walls *walls, Vec2 p, float limit_m);

// True if a body there is in the walkable area and overlaps no wall.
bool walls_have_room(const Walls *walls, Vec2 p, float radius_m);

// A wall that comes nearer to the line than `clearance_m`, or a shut door or a portal that it
// crosses, or else NO_WALL. It is one of the first along the line.
uint32_t walls_in_way(const Walls *walls, Segment line, float clearance_m);
bool walls_block(const Walls *walls, Segment line, float clearance_m);  // quicker, if any will do
bool walls_edge_in_way(const Walls *walls, uint32_t edge, Segment line, float clearance_m);

// As walls_in_way(), cell by cell. It adds the cells and walls that it looks at to `steps`.
uint32_t walls_walk_to_blocker(const Walls *walls, Segment line, float clearance_m,
                               uint64_t *steps);

// True if nothing is heard or seen along the line. A one-way door stands open.
bool walls_hide(const Walls *walls, Segment line);

// True if a body's centre would meet a wall or pass a shut door in this step.
bool walls_bar_step(const Walls *walls, Segment step);

// True if a path ends up beyond a door that is shut to it. Passing one and coming back does not
// count.
bool walls_bar_path(const Walls *walls, const Vec2 *points, uint32_t count);

// Moves a body out of the walls and shut doors that it overlaps, as far as a few pushes can. `from`
// is where it comes from, which tells its side of a door.
Vec2 walls_push_out(const Walls *walls, Vec2 from, Vec2 p, float radius_m);
