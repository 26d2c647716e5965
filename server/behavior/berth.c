#include "behavior/berth.h"

#include "behavior/passers_by.h"

// One who is fully held up keeps this share of its distance from the wall as it goes round.
static const float LANE_KEPT = 0.9f, FULL_HINDRANCE = 0.4f, WIDEST_M = 20;
static const float LEAST_M = 0.05f;  // that is worth turning for

// Of the passage beside the corner. A jamb on the far side has a crowd of its own.
static const float CORRIDOR_SHARE = 0.8f, DOOR_SHARE = 0.11f;

// In two-way traffic all keep right: outside with the corner on their left, and else inside.
static const float OUTSIDE_M = 2.1f, OUTSIDE_SHARE = 0.7f, INSIDE_SHARE = 0.3f;

static const float GATE_SPREAD_M = 8;
static const uint32_t GOLDEN_STEP = 0x9e3779b9;  // multiples of it fill their range evenly

// As much of a wanted berth as the passage has room for.
static float room_beside(const Walls *walls, const Bend *bend, float radius_m, float wanted_m) {
    float far_m = 2 * radius_m + wanted_m / DOOR_SHARE;
    Segment ray = {vec2_add_scaled(bend->corner_m, bend->leave_normal, radius_m),
                   vec2_add_scaled(bend->corner_m, bend->leave_normal, far_m)};
    uint32_t edge = walls_in_way(walls, ray, radius_m / 2);
    if (edge == NO_WALL) return wanted_m;
    Segment wall = walls_segment(walls, edge);
    Vec2 across_m = segment_nearest(wall, bend->corner_m);
    float to_end_m = minf(vec2_distance(across_m, wall.a), vec2_distance(across_m, wall.b));
    float spare_m = vec2_distance(across_m, bend->corner_m) - 2 * radius_m;
    return minf(spare_m * (to_end_m < 2 * radius_m ? DOOR_SHARE : CORRIDOR_SHARE), wanted_m);
}

static float need_of(const Agents *agents, uint32_t row) {
    return clampf(agents->hindrance[row] / FULL_HINDRANCE, agents->crowded[row], 1);
}

// The berth is a share of what it wants and has room for.
typedef struct {
    float wanted_m, share;
} Berth;

static Berth berth_for(const Agents *agents, uint32_t row, const Bend *bend, PassersBy passers) {
    // A short wall, such as a column's, funnels nobody from far away.
    float most_m = minf(segment_length(bend->wall), WIDEST_M);
    float lane_m = sqrtf(segment_distance_sq(bend->wall, agent_position(agents, row)));
    float wanted_m = LANE_KEPT * (minf(lane_m, most_m) - agents->radius_m[row]);
    float need = need_of(agents, row);
    if (passers != PASSERS_TWO_WAY) return (Berth){wanted_m, need};
    if (bend->side < 0) return (Berth){wanted_m, need * INSIDE_SHARE};
    return (Berth){maxf(wanted_m / OUTSIDE_SHARE, minf(OUTSIDE_M, most_m)), OUTSIDE_SHARE};
}

// True if the route had to be turned for this corner.
static bool keep_berth(const Behavior *behavior, uint32_t row, const Bend *bend, PassersBy passers,
                       Route *route) {
    Agents *agents = &behavior->crowd->agents;
    float radius_m = agents->radius_m[row];
    Vec2 at_m = agent_position(agents, row), offset_m = vec2_sub(bend->corner_m, at_m);
    if (bend->side == 0 || vec2_dot(offset_m, route->direction) <= 0) return false;
    Berth berth = berth_for(agents, row, bend, passers);
    float enough_m = bend->side * vec2_cross(route->direction, offset_m) - radius_m + LEAST_M;
    if (berth.share * berth.wanted_m < enough_m) return false;
    float berth_m = berth.share * room_beside(behavior->walls, bend, radius_m, berth.wanted_m);
    if (berth_m < enough_m) return false;

    Vec2 direction = tangent_direction(offset_m, bend->side * (radius_m + berth_m));
    float abreast_m = vec2_dot(offset_m, direction);
    Segment way = {at_m, vec2_add_scaled(at_m, direction, abreast_m + radius_m)};
    if (walls_block(behavior->walls, way, radius_m / 2)) return false;
    route->direction = direction;
    route->straight_m = minf(route->straight_m, abreast_m);
    agents->travel[row].waypoint = bend->waypoint;
    return true;
}

// The end of a goal's edge draws a crowd to one point just as a corner does. So in a crowd each
// makes for a place of its own along that edge.
static void spread_along_gate(const Behavior *behavior, uint32_t row, Route *route) {
    const Agents *agents = &behavior->crowd->agents;
    Vec2 at_m = agent_position(agents, row);
    Segment gate = route->gate;
    if (vec2_dot(vec2_sub(at_m, segment_middle(gate)), segment_span(gate)) > 0)
        gate = (Segment){gate.b, gate.a};
    Vec2 along = segment_direction(gate);
    float radius_m = agents->radius_m[row], has_m = vec2_dot(vec2_sub(at_m, gate.a), along);
    float own = (float)(agents->id[row] * GOLDEN_STEP >> 16) / (1 << 16);
    float wanted_m = own * need_of(agents, row) * minf(segment_length(gate) / 2, GATE_SPREAD_M);
    if (wanted_m < maxf(has_m, 0) + LEAST_M) return;
    // Between walls, as at the end of a corridor, those who face the edge are spread already.
    if (has_m > -radius_m &&
        walls_clearance(behavior->walls, gate.a, 2 * radius_m) < 1.5f * radius_m)
        return;
    Segment way = {at_m, vec2_add_scaled(gate.a, along, wanted_m)};
    if (passers_by_about(behavior, row, route->direction) != PASSERS_NONE &&
        !walls_block(behavior->walls, way, radius_m / 2))
        route->direction = segment_direction(way);
}

void berth_widen(const Behavior *behavior, uint32_t row, Route *route) {
    if (vec2_length_sq(segment_span(route->gate)) > 0) spread_along_gate(behavior, row, route);
    if (route->cut.side == 0 && route->bend.side == 0) return;
    PassersBy passers = passers_by_about(behavior, row, route->direction);
    // It stays with a corner until it is round, though the next may have been in sight for a while.
    if (passers != PASSERS_NONE && !keep_berth(behavior, row, &route->cut, passers, route))
        keep_berth(behavior, row, &route->bend, passers, route);
}
