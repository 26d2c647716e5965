#include "space/goal.h"

#include "base/heap.h"

// A gate ends this far short of the area's corner or of a wall, and lies a hair inside the edge, so
// that a body aiming at it goes in and does not just graze the area.
static const float GATE_INSET_M = 0.1f;
static const float GATE_PRECISION_M = 0.005f;

static Goal *goal_allocate(const Router *router, const Walls *walls, const Region *region) {
    Goal *goal = NEW(Goal, 1);
    if (!goal) return NULL;
    goal->router = router;
    goal->walls = walls;
    goal->region = region;
    pthread_mutex_init(&goal->lock, NULL);
    return goal;
}

static bool goal_add_gate(Goal *goal, Segment edge, float from_m, float to_m) {
    Vec2 along = segment_direction(edge);
    float inset_m = minf(GATE_INSET_M, (to_m - from_m) / 2);
    Vec2 start = vec2_add_scaled(edge.a, vec2_left(along), GATE_PRECISION_M);
    Segment gate = {vec2_add_scaled(start, along, from_m + inset_m),
                    vec2_add_scaled(start, along, to_m - inset_m)};
    return ARRAY_PUSH(&goal->gates, gate);
}

// Walks along an edge, in steps so short that the clearance cannot pass the radius unnoticed.
static bool goal_find_gates(Goal *goal, Segment edge) {
    const Walls *walls = goal->router->walls;
    Vec2 along = segment_direction(edge), inward = vec2_left(along);
    float length_m = vec2_distance(edge.a, edge.b), opened_m = -1, last_free_m = 0;
    float needed_m = goal->router->radius_m - WALL_TOLERANCE_M / 2;
    for (float at_m = 0;;) {
        Vec2 p = vec2_add_scaled(edge.a, along, at_m);
        float spare_m = walls_clearance(walls, p, walls->reach_m) - needed_m;
        // The centre has to get across the edge, and not only up to it.
        Vec2 beyond = vec2_add_scaled(p, inward, GATE_PRECISION_M);
        bool is_free = spare_m >= 0 && walls_clearance(walls, beyond, needed_m) >= needed_m;
        if (is_free && opened_m < 0) opened_m = at_m;
        if (is_free) last_free_m = at_m;
        if (opened_m >= 0 && (!is_free || at_m == length_m)) {
            if (!goal_add_gate(goal, edge, opened_m, last_free_m)) return false;
            opened_m = -1;
        }
        if (at_m == length_m) return true;
        at_m = minf(at_m + maxf(fabsf(spare_m), GATE_PRECISION_M), length_m);
    }
}

Goal *goal_create(const Router *router, const Walls *walls, const Region *region) {
    Goal *goal = goal_allocate(router, walls, region);
    for (uint32_t i = 0; goal && i < region->edge_count; i++) {
        if (goal_find_gates(goal, region->edges[i])) continue;
        goal_destroy(goal);
        return NULL;
    }
    return goal;
}

Goal *goal_create_point(const Router *router, const Walls *walls, Vec2 point) {
    Goal *goal = goal_allocate(router, walls, NULL);
    if (goal && ARRAY_PUSH(&goal->gates, (Segment){point, point})) return goal;
    goal_destroy(goal);
    return NULL;
}

void goal_forget_table(Goal *goal) {
    free(goal->table);
    goal->table = NULL;
}

void goal_destroy(Goal *goal) {
    if (!goal) return;
    pthread_mutex_destroy(&goal->lock);
    free(goal->gates.items);
    free(goal->table);
    free(goal);
}

float goal_distance(const Goal *goal, Vec2 from) {
    float least = FLT_MAX;
    for (uint32_t gate = 0; gate < goal->gates.count; gate++)
        least = minf(least, segment_distance_sq(goal->gates.items[gate], from));
    return maxf(sqrtf(least) - GATE_INSET_M, 0);
}

// The shortest way from a node straight to a gate, if it has one in sight.
static WayOn goal_last_leg(const Goal *goal, uint32_t node) {
    const Router *router = goal->router;
    WayOn best = {.distance_m = INFINITY, .next = NO_WAYPOINT};
    Segment way_in;
    if (node >= router->turn_count && !router_portal_gate(router, node, &way_in)) return best;
    Sight sight;
    sight_start(&sight, router->walls, router->radius_m - WALL_TOLERANCE_M);
    for (uint32_t gate = 0; gate < goal->gates.count; gate++) {
        Link link;
        if (!router_link_to_gate(router, node, goal->gates.items[gate], &link)) continue;
        float distance_m = link.leave_rad * router->radius_m + link.length_m;
        if (distance_m < best.distance_m && sight_is_clear(&sight, link.line) &&
            !router_link_is_barred(router, goal->walls, &link, NO_WAYPOINT))
            best = (WayOn){.distance_m = distance_m,
                           .leave_rad = link.leave_rad,
                           .next = router->node_count + gate};
    }
    return best;
}

// Dijkstra's search, backwards from the gates. Distances count from the middle of an arc, so a link
// can seem shorter than nothing, and a node may be queued again.
static bool goal_fill_table(const Goal *goal, WayOn *table, Heap *queue) {
    const Router *router = goal->router;
    for (uint32_t node = 0; node < router->node_count; node++) {
        table[node] = goal_last_leg(goal, node);
        if (table[node].next != NO_WAYPOINT && !heap_push(queue, table[node].distance_m, node))
            return false;
    }
    while (queue->count > 0) {
        HeapItem item = heap_pop(queue);
        uint32_t node = item.value;
        if (item.key > table[node].distance_m) continue;
        for (uint32_t i = router->link_starts[node]; i < router->link_starts[node + 1]; i++) {
            const Link *link = &router->links[i];
            float distance_m = link->leave_rad * router->radius_m + link->length_m +
                               way_on_from(&table[node], link->enter_rad, router->radius_m);
            // A gain within rounding could close a loop of very short links.
            if (distance_m * 1.000001f + 1e-5f >= table[link->from].distance_m) continue;
            if (router_link_is_barred(router, goal->walls, link, node)) continue;
            table[link->from] =
                (WayOn){.distance_m = distance_m, .leave_rad = link->leave_rad, .next = node};
            if (!heap_push(queue, distance_m, link->from)) return false;
        }
    }
    for (uint32_t turn = 0; turn < router->turn_count; turn++)
        if (table[turn].next != NO_WAYPOINT)
            table[turn].leave_normal =
                vec2_rotate(turn_arc(router, turn)->middle,
                            vec2_from_angle(turn_side(turn) * table[turn].leave_rad));
    return true;
}

const WayOn *goal_table(Goal *goal) {
    if (goal->table) return goal->table;
    pthread_mutex_lock(&goal->lock);
    if (!goal->table) {
        Heap queue = {0};
        WayOn *table = NEW(WayOn, goal->router->node_count);
        if (table && goal_fill_table(goal, table, &queue))
            goal->table = table;
        else
            free(table);
        free(queue.items);
    }
    pthread_mutex_unlock(&goal->lock);
    return goal->table;
}
