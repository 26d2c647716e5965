#include "space/router.h"

#include "base/memory.h"
#include "base/order.h"
#include "space/links.h"

// An arc is taken as this much longer at each end, so that rounding loses no tangent along a wall.
// What is truly in the way is left to the sight lines.
static const float ARC_SLACK_RAD = 0.1f;

// A gate at a portal lies just before it, and keeps a body a little off the walls at its sides.
static const float PORTAL_MARGIN_M = 0.005f, PORTAL_INSET_M = 0.03f;

enum { MOST_GAPS = 32, GAP_STEPS = 4 };  // the latter, to measure the gap to one wall

typedef ARRAY(Arc) Arcs;

// Finds the directions, as angles from `first`, in which another wall is too near to the corner for
// the body to pass between them.
static uint32_t corner_find_gaps(const Router *router, Vec2 corner, Vec2 first, float sweep_rad,
                                 float angles_rad[MOST_GAPS]) {
    float width_m = 2 * (router->radius_m - WALL_TOLERANCE_M);
    SegmentList near = walls_near(router->walls, corner);
    uint32_t count = 0;
    for (uint32_t i = 0; i < near.count; i++) {
        if (router->walls->kinds[near.items[i]] != EDGE_WALL) continue;
        Segment wall = walls_segment(router->walls, near.items[i]);
        Vec2 offset = vec2_sub(segment_nearest(wall, corner), corner);
        float gap_m = vec2_length(offset);
        float angle_rad = vec2_angle_to(first, offset);
        if (gap_m == 0 || gap_m >= width_m || angle_rad <= 0 || angle_rad >= sweep_rad) continue;
        // Gaps that are close together block the arc between them, so one stands for them all.
        bool known = false;
        for (uint32_t k = 0; k < count; k++)
            known |= fabsf(angles_rad[k] - angle_rad) < ARC_SLACK_RAD;
        if (!known && count < MOST_GAPS) angles_rad[count++] = angle_rad;
    }
    floats_sort(angles_rad, count);
    return count;
}

static bool corner_add_arcs(const Router *router, uint32_t wall, Arcs *arcs) {
    Segment after = walls_segment(router->walls, wall);
    Segment before = walls_segment(router->walls, router->walls->previous[wall]);
    if (segment_side(before, after.b) >= 0) return true;  // it does not jut out

    // Anticlockwise, the arc runs from the normal of the wall after to that of the wall before.
    Vec2 first = vec2_left(segment_direction(after));
    Vec2 last = vec2_left(segment_direction(before));
    float sweep_rad = fabsf(vec2_angle_to(first, last));
    float ends_rad[MOST_GAPS + 1];
    uint32_t gap_count = corner_find_gaps(router, after.a, first, sweep_rad, ends_rad);
    ends_rad[gap_count] = sweep_rad;

    for (uint32_t i = 0; i <= gap_count; i++) {
        float low_rad = i > 0 ? ends_rad[i - 1] : -ARC_SLACK_RAD;
        float high_rad = i < gap_count ? ends_rad[i] : sweep_rad + ARC_SLACK_RAD;
        Arc arc = {.center = after.a,
                   .middle = vec2_rotate(first, vec2_from_angle((low_rad + high_rad) / 2)),
                   .least_dot = vec2_from_angle((high_rad - low_rad) / 2).x,
                   .wall = wall};
        if (!ARRAY_PUSH(arcs, arc)) return false;
    }
    return true;
}

static Status router_find_arcs(Router *router, RoutingCost *cost, Vec2 *where) {
    const Walls *walls = router->walls;
    Arcs arcs = {0};
    router->wall_arcs = NEW(uint32_t, walls->floor.edge_count + 1);
    Status status = router->wall_arcs ? STATUS_OK : STATUS_NO_MEMORY;
    for (uint32_t wall = 0; status == STATUS_OK && wall < walls->floor.edge_count; wall++) {
        *where = walls_segment(walls, wall).a;
        cost->steps += GAP_STEPS * walls_near(walls, *where).count;
        if (!routing_is_within_bounds(cost))
            status = STATUS_INVALID;
        else if (!corner_add_arcs(router, wall, &arcs))
            status = STATUS_NO_MEMORY;
        router->wall_arcs[wall + 1] = arcs.count;
    }
    router->arcs = arcs.items;
    router->turn_count = 2 * arcs.count;
    router->node_count = router->turn_count + walls->building->portal_count;
    return status;
}

static const Portal *node_portal(const Router *router, uint32_t node) {
    return &router->walls->building->portals[node - router->turn_count];
}

bool router_portal_gate(const Router *router, uint32_t node, Segment *out) {
    const Portal *portal = node_portal(router, node);
    float half_m = portal_half_width_m(portal) - router->radius_m;
    float free_m = maxf(half_m - PORTAL_INSET_M, 0);
    *out = (Segment){portal_place(portal, vec2(-PORTAL_MARGIN_M, -free_m)),
                     portal_place(portal, vec2(-PORTAL_MARGIN_M, free_m))};
    return portal->passable && half_m >= -WALL_TOLERANCE_M / 2;
}

static Vec2 portal_exit(const Router *router, uint32_t node) {
    const Portal *portal = node_portal(router, node);
    return vec2_add(portal_place(portal, vec2(PORTAL_MARGIN_M, 0)), portal->shift_m);
}

// Ways on from a portal are measured from its middle. With this added, none is shorter than it
// really is from either end, so going back never seems better to one who has just come through.
static float portal_toll_m(const Router *router, uint32_t node) {
    const Portal *portal = node_portal(router, node);
    return building_is_flight(router->walls->building, portal->to_chart)
               ? 0
               : portal_half_width_m(portal);
}

bool router_link_to_gate(const Router *router, uint32_t node, Segment gate, Link *out) {
    *out = (Link){.from = node};
    if (node >= router->turn_count) {
        Vec2 start = portal_exit(router, node);
        out->line = (Segment){start, segment_nearest(gate, start)};
        out->length_m = portal_toll_m(router, node) + segment_length(out->line);
        return true;
    }
    // Where to leave the arc and where to meet the gate depend on each other.
    Vec2 center = out->line.a = turn_arc(router, node)->center, direction = {0, 0};
    for (int round = 0; round < 4; round++) {
        out->line.b = segment_nearest(gate, out->line.a);
        Vec2 back =
            tangent_direction(vec2_sub(center, out->line.b), -turn_side(node) * router->radius_m);
        direction = vec2_scale(back, -1);
        out->line.a = turn_point(router, node, direction);
    }
    out->leave_rad = turn_angle(router, node, direction);
    out->length_m = segment_length(out->line);
    return turn_allows(router, node, direction);
}

static Vec2 node_anchor(const Router *router, uint32_t node, Vec2 otherwise) {
    return node < router->turn_count ? turn_middle(router, node) : otherwise;
}

// A door often ends at a corner, just where a link does. The middles of the arcs are clear of it,
// so a way that is taken from middle to middle passes it in exactly one of its links.
bool router_link_is_barred(const Router *router, const Walls *walls, const Link *link,
                           uint32_t to) {
    Vec2 path[] = {node_anchor(router, link->from, link->line.a), link->line.a, link->line.b,
                   node_anchor(router, to, link->line.b)};
    return walls_bar_path(walls, path, COUNT_OF(path));
}

bool router_link_from_portal(const Router *router, uint32_t portal, uint32_t turn, Link *out) {
    Vec2 start = portal_exit(router, portal);
    Vec2 offset = vec2_sub(turn_arc(router, turn)->center, start);
    Vec2 direction = tangent_direction(offset, turn_side(turn) * router->radius_m);
    *out = (Link){.from = portal,
                  .line = {start, turn_point(router, turn, direction)},
                  .enter_rad = turn_angle(router, turn, direction)};
    out->length_m = portal_toll_m(router, portal) + segment_length(out->line);
    return turn_allows(router, turn, direction);
}

typedef struct {
    const Router *router;
    void (*visit)(void *context, uint32_t turn);
    void *context;
} TurnVisitor;

static void visit_turns_of_corner(void *context, uint32_t wall) {
    const TurnVisitor *visitor = context;
    const uint32_t *arcs = visitor->router->wall_arcs + wall;
    for (uint32_t turn = 2 * arcs[0]; turn < 2 * arcs[1]; turn++)
        visitor->visit(visitor->context, turn);
}

uint64_t router_sweep(const Router *router, Vista *vista,
                      void (*visit)(void *context, uint32_t turn), void *context) {
    return vista_sweep(vista, router->walls, 2 * router->radius_m, visit_turns_of_corner,
                       &(TurnVisitor){router, visit, context});
}

Status router_build(Router *router, const Walls *walls, float radius_m, RoutingCost *cost,
                    Vec2 *where) {
    *router = (Router){.walls = walls, .radius_m = radius_m};
    Status status = router_find_arcs(router, cost, where);
    return status == STATUS_OK ? links_find(router, cost, where) : status;
}

Status routers_forecast(Router *const *routers, uint32_t count, bool may_thin, Vec2 *where) {
    LinksForecast forecast = {.cost.may_thin = may_thin};
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < count; i++) {
        Router trial = {.walls = routers[i]->walls, .radius_m = routers[i]->radius_m};
        status = router_find_arcs(&trial, &forecast.cost, where);
        if (status == STATUS_OK) status = links_forecast(&trial, &forecast, where);
        router_free(&trial);
    }
    return status;
}

void router_free(Router *router) {
    free(router->arcs);
    free(router->wall_arcs);
    free(router->link_starts);
    free(router->links);
    *router = (Router){0};
}
