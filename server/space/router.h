// The graph that routes run on, for bodies of one radius.
//
// The shortest way for a disc is made of straight lines and of arcs round the corners that jut into
// the walkable area. A `turn` is one such corner with a side to pass it on, and a `link` is the
// tangent from one turn to another that the body can walk. So the graph holds the exact shortest
// ways, and needs no mesh.
#pragma once

#include "space/sight.h"
#include "space/vista.h"

// The part of the circle round a wall's corner on which a body's centre can move. Where another
// wall is too near to let the body through, the corner has one arc on each side of the gap.
typedef struct {
    Vec2 center;
    Vec2 middle;      // the unit vector from the centre to the middle of the arc
    float least_dot;  // with `middle`, of the unit vector to any point of the arc
    uint32_t wall;    // that starts at the corner
} Arc;

// The graph's nodes are the turns and, counting on from the last of them, the building's portals.
// Angles on an arc are from its middle, and rise in the direction of walking; a portal's are zero.
typedef struct {
    uint32_t from;
    Segment line;
    float leave_rad, length_m, enter_rad;
} Link;

typedef struct {
    const Walls *walls;
    float radius_m;
    Arc *arcs;  // turn 2i keeps arc i on its left, and turn 2i + 1 keeps it on its right
    uint32_t turn_count, node_count;
    uint32_t *wall_arcs;    // the corner at the start of wall i has arcs wall_arcs[i] to [i + 1]
    uint32_t *link_starts;  // links[link_starts[n]] up to links[link_starts[n + 1]] lead to node n
    Link *links;
} Router;

// Where most corners see most others, links grow with their square. So the routers of one site
// share these bounds, which hold building them to about a minute and a gigabyte.
#define ROUTING_MOST_LINKS 16000000
#define ROUTING_MOST_STEPS 5000000000

// Along an aisle of columns each corner sees all others, so that twice the plan takes four times
// the steps. Beyond these, a turn may keep only its nearest links in each direction.
#define ROUTING_EXACT_STEPS 100000000

typedef struct {
    uint64_t links, steps;
    bool may_thin;
    uint64_t most_steps;  // a lower bound than the usual one, or 0
} RoutingCost;

static inline bool routing_is_within_bounds(const RoutingCost *cost) {
    return cost->links <= ROUTING_MOST_LINKS &&
           cost->steps <= (cost->most_steps > 0 ? cost->most_steps : ROUTING_MOST_STEPS);
}

// Adds to `cost`. STATUS_INVALID if that passes a bound, with `where` it did; else only
// STATUS_NO_MEMORY. Free the router in any case.
Status router_build(Router *router, const Walls *walls, float radius_m, RoutingCost *cost,
                    Vec2 *where);
void router_free(Router *router);

// Tells from a sample, in a thirtieth of the time, whether routers that have only their walls and
// radii yet are sure to pass a bound. Then it fails as building them would.
Status routers_forecast(Router *const *routers, uint32_t count, bool may_thin, Vec2 *where);

static inline const Arc *turn_arc(const Router *router, uint32_t turn) {
    return &router->arcs[turn / 2];
}

static inline float turn_side(uint32_t turn) { return turn % 2 == 0 ? 1.0f : -1.0f; }

// Where a body's centre is halfway round a turn.
static inline Vec2 turn_middle(const Router *router, uint32_t turn) {
    const Arc *arc = turn_arc(router, turn);
    return vec2_add_scaled(arc->center, arc->middle, router->radius_m);
}

// The direction of a straight way that passes a point `offset` away at a distance of `miss_m`,
// which is positive to have the point on the left. From nearer than that, it goes round the point.
static inline Vec2 tangent_direction(Vec2 offset, float miss_m) {
    float distance_sq = vec2_length_sq(offset), length_sq = distance_sq - miss_m * miss_m;
    if (length_sq <= 0) return vec2_scale(vec2_left(vec2_unit(offset)), miss_m > 0 ? -1 : 1);
    Vec2 scaled = vec2_add_scaled(vec2_scale(offset, sqrtf(length_sq)), vec2_left(offset), -miss_m);
    return vec2_scale(scaled, 1 / distance_sq);
}

// The unit vector from a turn's corner to a body that passes it in the given direction.
static inline Vec2 turn_normal(uint32_t turn, Vec2 direction) {
    return vec2_scale(vec2_left(direction), -turn_side(turn));
}

static inline bool turn_allows(const Router *router, uint32_t turn, Vec2 direction) {
    const Arc *arc = turn_arc(router, turn);
    return vec2_dot(turn_normal(turn, direction), arc->middle) >= arc->least_dot;
}

static inline Vec2 turn_point(const Router *router, uint32_t turn, Vec2 direction) {
    return vec2_add_scaled(turn_arc(router, turn)->center, turn_normal(turn, direction),
                           router->radius_m);
}

static inline float turn_angle(const Router *router, uint32_t turn, Vec2 direction) {
    return turn_side(turn) *
           vec2_angle_to(turn_arc(router, turn)->middle, turn_normal(turn, direction));
}

// Where a body's centre can reach the portal that is a node. False if it cannot pass there.
bool router_portal_gate(const Router *router, uint32_t node, Segment *out);

// The straight way from a node to the nearest part of a gate; from a portal, it starts on the far
// side. False if the turn cannot be left in that direction. Nothing says yet that it is clear.
bool router_link_to_gate(const Router *router, uint32_t node, Segment gate, Link *out);

// The same from the far side of a portal to a turn.
bool router_link_from_portal(const Router *router, uint32_t portal, uint32_t turn, Link *out);

// True if a link goes through a door that is shut in this view of the walls. `to` is its node, or
// anything greater for a gate.
bool router_link_is_barred(const Router *router, const Walls *walls, const Link *link, uint32_t to);

// Visits, once each, the turns that a straight way within the view can reach, and some others.
// Returns the steps that it took.
uint64_t router_sweep(const Router *router, Vista *vista,
                      void (*visit)(void *context, uint32_t turn), void *context);

// Up to this many turns, trying them all takes less time than finding those in sight.
enum { FEW_TURNS = 8192 };

// Visits the turns that a straight way from a place can reach, and some others, some of them twice.
static inline void router_visit_turns(const Router *router, Vec2 from, float clearance_m,
                                      void (*visit)(void *context, uint32_t turn), void *context) {
    if (router->turn_count <= FEW_TURNS) {
        for (uint32_t turn = 0; turn < router->turn_count; turn++) visit(context, turn);
        return;
    }
    for (Quarter quarter = QUARTER_EAST; quarter < QUARTER_COUNT; quarter++) {
        Vista vista;
        vista_open(&vista, from, quarter, WHOLE_QUARTER, maxf(clearance_m - WALL_TOLERANCE_M, 0));
        router_sweep(router, &vista, visit, context);
    }
}
