#include "space/trace.h"

static const float ONE_CORNER_M = 1.2f;

static void trace_add(Trace *trace, Vec2 point) {
    if (trace->portal == NO_PORTAL && trace->count < TRACE_POINTS)
        trace->points[trace->count++] = point;
}

bool route_trace(Goal *goal, Vec2 from, const Route *route, Trace *out) {
    const Router *router = goal->router;
    const Building *building = router->walls->building;
    *out = (Trace){.portal = NO_PORTAL};
    uint32_t node = route->waypoint;
    const WayOn *table = node < router->node_count ? goal_table(goal) : NULL;
    if (node < router->node_count && !table) return false;
    for (Vec2 last_m = {INFINITY, 0}; node < router->node_count; node = table[node].next) {
        if (node < router->turn_count) {
            from = turn_middle(router, node);
            if (vec2_distance(from, last_m) > ONE_CORNER_M) trace_add(out, last_m = from);
            continue;
        }
        const Portal *portal = &building->portals[node - router->turn_count];
        from = segment_middle(portal->line);
        if (out->portal == NO_PORTAL && building_is_flight(building, portal->to_chart)) {
            trace_add(out, from);
            out->portal = node - router->turn_count;
        }
        from = vec2_add(from, portal->shift_m);
    }
    out->end_m = segment_nearest(goal->gates.items[node - router->node_count], from);
    out->is_whole = out->portal == NO_PORTAL && out->count < TRACE_POINTS;
    trace_add(out, out->end_m);
    return true;
}

bool route_unroll(Goal *goal, Vec2 from, const Route *route, Polyline *out) {
    const Router *router = goal->router;
    uint32_t node = route->waypoint;
    const WayOn *table = node < router->node_count ? goal_table(goal) : NULL;
    if (node < router->node_count && !table) return false;
    for (; node < router->node_count; node = table[node].next) {
        if (node < router->turn_count) {
            from = turn_middle(router, node);
        } else {
            const Portal *portal = &router->walls->building->portals[node - router->turn_count];
            if (!ARRAY_PUSH(out, segment_middle(portal->line))) return false;
            from = vec2_add(segment_middle(portal->line), portal->shift_m);
        }
        if (!ARRAY_PUSH(out, from)) return false;
    }
    return ARRAY_PUSH(out, segment_nearest(goal->gates.items[node - router->node_count], from));
}
