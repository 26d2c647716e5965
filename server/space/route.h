// The way to a goal from wherever a body is. All that a body remembers is its waypoint.
#pragma once

#include "space/goal.h"

// A corner that a route leads round.
typedef struct {
    float side;  // 1 if the corner is passed on the left hand, -1 on the right, 0 if there is none
    Vec2 corner_m;
    uint32_t waypoint;
    Segment wall;       // that leads up to the corner
    Vec2 leave_normal;  // from the corner to where the route leaves it
} Bend;

typedef struct {
    uint32_t waypoint;
    Vec2 direction;     // a unit vector, or zero at the very goal
    float straight_m;   // how far the way runs in that direction
    float remaining_m;  // to the goal
    Bend bend;          // at the waypoint
    Segment gate;       // that it leads straight to, or else of no length
    Bend cut;           // at the waypoint that the body had, if the route now cuts past it
} Route;

typedef enum { ROUTE_FOUND, ROUTE_NONE, ROUTE_NO_MEMORY } RouteResult;

// The shortest way. It looks at every corner in sight, unless the goal itself is.
RouteResult route_plan(Goal *goal, Vec2 from, Route *out);

// The way by the waypoint that the body had, or by a later one that has come into sight. It costs
// a sight line or two, and plans afresh only where the body was pushed far off its way. No wall is
// nearer than `clear_m`, which is 0 if that is not known.
RouteResult route_follow(Goal *goal, Vec2 from, float clear_m, uint32_t waypoint, Route *out);
