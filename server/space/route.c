#include "space/route.h"

#include <assert.h>

// A body aims to pass a corner this much wider than it must, so that it need not brake there.
static const float CORNER_MARGIN_M = 0.02f;

// How far past the place to leave an arc a body may join it and still be turning round that corner.
static const float OVERSHOOT_RAD = 0.05f;

// A way round a wall that has come between a body and its waypoint is taken without planning afresh
// if it is no more than this much longer.
static const float DETOUR_M = 0.3f;

static const float BEYOND_PORTAL_M = 0.3f;

enum { MOST_SHORTCUTS = 16 };

// One body's search.
typedef struct {
    const Goal *goal;
    const WayOn *table;  // NULL while only gates are looked at
    Vec2 from;
    float clearance_m;  // less than the radius for a body that is pressed against a wall
} Seeker;

// The straight first part of a way, before anybody has checked that it is clear.
typedef struct {
    uint32_t waypoint;
    Vec2 end;
    float total_m;  // INFINITY if the waypoint cannot be approached from here, or leads nowhere
    bool overshoots;
} Leg;

static const Leg NO_LEG = {.waypoint = NO_WAYPOINT, .total_m = INFINITY};

static Seeker seeker_at(const Goal *goal, Vec2 from, float clear_m) {
    float radius_m = goal->router->radius_m;
    float room_m = clear_m >= radius_m ? radius_m : walls_clearance(goal->walls, from, radius_m);
    return (Seeker){goal, NULL, from, maxf(room_m - WALL_TOLERANCE_M, room_m / 2)};
}

static bool is_gate(const Seeker *seeker, uint32_t waypoint) {
    return waypoint >= seeker->goal->router->node_count;
}

static bool is_turn(const Seeker *seeker, uint32_t waypoint) {
    return waypoint < seeker->goal->router->turn_count;
}

// Whoever heads for a node has the table.
static const WayOn *way_on(const Seeker *seeker, uint32_t node) {
    assert(seeker->table);
    return &seeker->table[node];
}

static Bend bend_at(const Seeker *seeker, uint32_t turn) {
    const Router *router = seeker->goal->router;
    uint32_t wall = turn_arc(router, turn)->wall;
    // Walls have the floor on their left, so whoever has one on the right walks in its direction.
    if (turn_side(turn) < 0) wall = router->walls->previous[wall];
    return (Bend){.side = turn_side(turn),
                  .corner_m = turn_arc(router, turn)->center,
                  .waypoint = turn,
                  .wall = walls_segment(router->walls, wall),
                  .leave_normal = way_on(seeker, turn)->leave_normal};
}

// True if a shut door lies across the arc between where a body joins it and just after it leaves.
static bool turn_is_barred(const Seeker *seeker, uint32_t turn, Vec2 joined) {
    const Router *router = seeker->goal->router;
    if (seeker->goal->walls->shut_count == 0) return false;
    const Arc *arc = turn_arc(router, turn);
    Vec2 normal = way_on(seeker, turn)->leave_normal;
    Vec2 left = vec2_add_scaled(arc->center, normal, router->radius_m);
    Segment rest = {joined,
                    vec2_add_scaled(left, vec2_left(normal), turn_side(turn) * CORNER_MARGIN_M)};
    return walls_bar_path(seeker->goal->walls, (Vec2[]){seeker->from, rest.a, rest.b}, 3);
}

static Leg leg_to(const Seeker *seeker, uint32_t waypoint) {
    const Router *router = seeker->goal->router;
    if (is_gate(seeker, waypoint)) {
        Segment gate = seeker->goal->gates.items[waypoint - router->node_count];
        Vec2 end = segment_nearest(gate, seeker->from);
        return (Leg){waypoint, end, vec2_distance(seeker->from, end), false};
    }
    const WayOn *way = way_on(seeker, waypoint);
    if (way->next == NO_WAYPOINT) return NO_LEG;
    if (!is_turn(seeker, waypoint)) {
        Segment gate;
        router_portal_gate(router, waypoint, &gate);
        Vec2 end = segment_nearest(gate, seeker->from);
        return (Leg){waypoint, end, vec2_distance(seeker->from, end) + way->distance_m, false};
    }
    Vec2 offset = vec2_sub(turn_arc(router, waypoint)->center, seeker->from);
    Vec2 direction = tangent_direction(offset, turn_side(waypoint) * router->radius_m);
    if (!turn_allows(router, waypoint, direction)) return NO_LEG;
    Vec2 end = turn_point(router, waypoint, direction);
    float enter_rad = turn_angle(router, waypoint, direction);
    float total_m =
        vec2_distance(seeker->from, end) + way_on_from(way, enter_rad, router->radius_m);
    return (Leg){waypoint, end, total_m, enter_rad > way->leave_rad + OVERSHOOT_RAD};
}

static bool leg_is_barred(const Seeker *seeker, Leg leg) {
    return is_turn(seeker, leg.waypoint) && turn_is_barred(seeker, leg.waypoint, leg.end);
}

static bool leg_is_blocked(const Seeker *seeker, Leg leg) {
    return walls_block(seeker->goal->walls, (Segment){seeker->from, leg.end}, seeker->clearance_m);
}

static Route route_by(const Seeker *seeker, Leg leg) {
    const Router *router = seeker->goal->router;
    Route route = {.waypoint = leg.waypoint,
                   .direction = vec2_unit(vec2_sub(leg.end, seeker->from)),
                   .straight_m = vec2_distance(leg.end, seeker->from),
                   .remaining_m = leg.total_m};
    if (is_turn(seeker, leg.waypoint)) {
        Vec2 offset = vec2_sub(turn_arc(router, leg.waypoint)->center, seeker->from);
        float miss_m = turn_side(leg.waypoint) * (router->radius_m + CORNER_MARGIN_M);
        route.direction = tangent_direction(offset, miss_m);
        route.bend = bend_at(seeker, leg.waypoint);
    } else if (is_gate(seeker, leg.waypoint)) {
        route.gate = seeker->goal->gates.items[leg.waypoint - router->node_count];
    } else {
        // Through the portal, and not just up to it.
        const Portal *portal = &router->walls->building->portals[leg.waypoint - router->turn_count];
        route.direction = vec2_unit(
            vec2_sub(vec2_add_scaled(leg.end, portal->outward, BEYOND_PORTAL_M), seeker->from));
    }
    return route;
}

static Leg nearest_gate(const Seeker *seeker) {
    Leg best = NO_LEG;
    for (uint32_t gate = 0; gate < seeker->goal->gates.count; gate++) {
        Leg leg = leg_to(seeker, seeker->goal->router->node_count + gate);
        if (leg.total_m < best.total_m) best = leg;
    }
    return best;
}

// The best leg of those tried so far.
typedef struct {
    const Seeker *seeker;
    bool may_overshoot;
    Leg best;
    Sight sight;
} Choice;

static void choice_start(Choice *choice, const Seeker *seeker, Leg best) {
    choice->seeker = seeker;
    choice->may_overshoot = false;
    choice->best = best;
    sight_start(&choice->sight, seeker->goal->walls, seeker->clearance_m);
}

static inline void choice_try(void *context, uint32_t waypoint) {
    Choice *choice = context;
    const Seeker *seeker = choice->seeker;
    const Router *router = seeker->goal->router;
    if (is_turn(seeker, waypoint)) {
        float within_m =
            choice->best.total_m - way_on(seeker, waypoint)->distance_m + 3 * router->radius_m;
        Vec2 offset = vec2_sub(turn_arc(router, waypoint)->center, seeker->from);
        if (!(within_m > 0) || vec2_length_sq(offset) > within_m * within_m) return;
    }
    Leg leg = leg_to(seeker, waypoint);
    if (leg.total_m < choice->best.total_m && (choice->may_overshoot || !leg.overshoots) &&
        sight_is_clear(&choice->sight, (Segment){seeker->from, leg.end}) &&
        !leg_is_barred(seeker, leg))
        choice->best = leg;
}

static void choice_try_range(Choice *choice, uint32_t begin, uint32_t end) {
    for (uint32_t waypoint = begin; waypoint < end; waypoint++) choice_try(choice, waypoint);
}

static RouteResult plan_from(Goal *goal, Vec2 from, Route *out) {
    Seeker seeker = seeker_at(goal, from, 0);
    Leg best = nearest_gate(&seeker);
    if (best.waypoint == NO_WAYPOINT) return ROUTE_NONE;
    if (leg_is_blocked(&seeker, best)) {
        seeker.table = goal_table(goal);
        if (!seeker.table) return ROUTE_NO_MEMORY;
        Choice choice;
        choice_start(&choice, &seeker, NO_LEG);
        choice_try_range(&choice, goal->router->turn_count,
                         goal->router->node_count + goal->gates.count);
        router_visit_turns(goal->router, from, seeker.clearance_m, choice_try, &choice);
        choice.may_overshoot = choice.best.waypoint == NO_WAYPOINT;
        if (choice.may_overshoot)
            router_visit_turns(goal->router, from, seeker.clearance_m, choice_try, &choice);
        best = choice.best;
        if (best.waypoint == NO_WAYPOINT) return ROUTE_NONE;
    }
    *out = route_by(&seeker, best);
    return ROUTE_FOUND;
}

// A body that is smaller than its router's can be so near a jamb that no tangent leads on from
// there. Its way then begins with a step to where the larger body would be.
RouteResult route_plan(Goal *goal, Vec2 from, Route *out) {
    RouteResult result = plan_from(goal, from, out);
    if (result != ROUTE_NONE) return result;
    Vec2 clear = walls_push_out(goal->walls, from, from, goal->router->radius_m);
    if (vec2_distance(clear, from) < WALL_TOLERANCE_M ||
        walls_in_way(goal->walls, (Segment){from, clear}, 0) != NO_WALL)
        return ROUTE_NONE;
    result = plan_from(goal, clear, out);
    if (result == ROUTE_FOUND)
        out->direction = vec2_unit(vec2_add(out->direction, vec2_unit(vec2_sub(clear, from))));
    return result;
}

// The leg to the last of the waypoints after this one that are in sight, or NO_LEG.
static Leg shortcut_after(const Seeker *seeker, uint32_t waypoint) {
    Leg best = NO_LEG;
    for (int i = 0; i < MOST_SHORTCUTS && is_turn(seeker, waypoint); i++) {
        Vec2 corner = turn_arc(seeker->goal->router, waypoint)->center;
        waypoint = way_on(seeker, waypoint)->next;
        Leg leg = waypoint == NO_WAYPOINT ? NO_LEG : leg_to(seeker, waypoint);
        if (leg.waypoint == NO_WAYPOINT) break;
        float miss_sq = segment_distance_sq((Segment){seeker->from, leg.end}, corner);
        if (miss_sq < seeker->clearance_m * seeker->clearance_m) break;
        if (leg_is_blocked(seeker, leg) || leg_is_barred(seeker, leg)) break;
        best = leg;
    }
    return best;
}

// A way round an end of the wall that blocks a leg, or NO_LEG.
static Leg detour_round(const Seeker *seeker, Leg blocked, uint32_t wall) {
    const Router *router = seeker->goal->router;
    if (wall >= router->walls->floor.edge_count) return NO_LEG;  // a door
    // The arcs of the wall's two ends lie side by side, unless it is the last of its ring.
    uint32_t end = MIN(wall + 2, router->walls->floor.edge_count);
    Leg bound = {.waypoint = NO_WAYPOINT, .total_m = blocked.total_m + DETOUR_M};
    Choice choice;
    choice_start(&choice, seeker, bound);
    choice_try_range(&choice, 2 * router->wall_arcs[wall], 2 * router->wall_arcs[end]);
    return choice.best;
}

RouteResult route_follow(Goal *goal, Vec2 from, float clear_m, uint32_t waypoint, Route *out) {
    if (waypoint >= goal->router->node_count + goal->gates.count)
        return route_plan(goal, from, out);
    Seeker seeker = seeker_at(goal, from, clear_m);
    if (!is_gate(&seeker, waypoint) && !(seeker.table = goal_table(goal))) return ROUTE_NO_MEMORY;

    Leg leg = shortcut_after(&seeker, waypoint);
    bool cuts = leg.waypoint != NO_WAYPOINT;
    if (!cuts) {
        leg = leg_to(&seeker, waypoint);
        if (leg.waypoint == NO_WAYPOINT || leg.overshoots || leg_is_barred(&seeker, leg))
            return route_plan(goal, from, out);
        uint32_t wall = walls_in_way(goal->walls, (Segment){from, leg.end}, seeker.clearance_m);
        if (wall != NO_WALL) {
            if (!(seeker.table = goal_table(goal))) return ROUTE_NO_MEMORY;
            leg = detour_round(&seeker, leg, wall);
            if (leg.waypoint == NO_WAYPOINT) return route_plan(goal, from, out);
        }
    }
    if (is_gate(&seeker, leg.waypoint) && goal->gates.count > 1) {
        Leg nearest = nearest_gate(&seeker);
        if (nearest.total_m < leg.total_m && !leg_is_blocked(&seeker, nearest)) leg = nearest;
    }
    *out = route_by(&seeker, leg);
    if (cuts) out->cut = bend_at(&seeker, waypoint);
    return ROUTE_FOUND;
}
