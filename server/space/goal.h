// Somewhere to go, for bodies of one radius, with the table of the ways there that they all share.
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "base/memory.h"
#include "space/router.h"

// A waypoint is one of the router's nodes or, counting on from the last node, one of the gates.
#define NO_WAYPOINT UINT32_MAX

// The shortest way on from a node.
typedef struct {
    float distance_m;  // as if from the middle of its arc; INFINITY if there is none
    float leave_rad;
    uint32_t next;      // a waypoint
    Vec2 leave_normal;  // of a turn: from its corner to where the way leaves it
} WayOn;

typedef struct {
    const Router *router;
    const Walls *walls;    // the view whose doors its ways respect
    const Region *region;  // NULL for a point
    ARRAY(Segment) gates;  // the parts of its edge that a body's centre can be on
    pthread_mutex_t lock;
    _Atomic(WayOn *) table;  // by node; made when first needed
} Goal;

// Each is NULL when out of memory. What it is given must outlive the goal.
Goal *goal_create(const Router *router, const Walls *walls, const Region *region);
Goal *goal_create_point(const Router *router, const Walls *walls, Vec2 point);
void goal_destroy(Goal *goal);

// For when a door has changed. No thread may be using the goal.
void goal_forget_table(Goal *goal);

static inline bool goal_contains(const Goal *goal, Vec2 p) {
    return goal->region && region_contains(goal->region, p);
}

// In a straight line, to the nearest gate.
float goal_distance(const Goal *goal, Vec2 from);

// Any thread may ask. NULL when out of memory.
const WayOn *goal_table(Goal *goal);

// The length of the way to the goal for a body that joins a turn's arc at an angle. One that joins
// past the place to leave has to go back.
static inline float way_on_from(const WayOn *way, float enter_rad, float radius_m) {
    return way->distance_m + (fabsf(way->leave_rad - enter_rad) - way->leave_rad) * radius_m;
}
