#include "world/senses.h"

#include "world/world_parts.h"

// A ray through the corner between two walls must not slip between their rounded ends.
static const float CORNER_SLACK = 1e-5f;

static bool is_other_body(const Agents *agents, uint32_t row, uint32_t self) {
    return row != self && !agent_is_ghost(agents, row) && agents->activity[row] != ACTIVITY_ARRIVED;
}

static float people_gap_m(const World *world, uint32_t self, float range_m) {
    const Agents *agents = &world->crowd.agents;
    float least_m = range_m;
    for (uint32_t row = 0; row < agents->count; row++) {
        Segment line = {agent_position(agents, self), agent_position(agents, row)};
        float gap_m = segment_length(line) - agents->radius_m[self] - agents->radius_m[row];
        if (gap_m < least_m && is_other_body(agents, row, self) &&
            !walls_hide(world->barriers, line))
            least_m = gap_m;
    }
    return least_m;
}

static float wall_gap_m(const Walls *walls, Vec2 at_m, float radius_m, float range_m) {
    float least_sq = FLT_MAX;
    for (uint32_t edge = 0; edge < walls->edge_count; edge++)
        if (walls_stop(walls, edge, at_m))
            least_sq = minf(least_sq, segment_distance_sq(walls_segment(walls, edge), at_m));
    return minf(sqrtf(least_sq) - radius_m, range_m);
}

bool senses_bearings(const World *world, AgentId body, float range_m, Bearings *out) {
    const Agents *agents = &world->crowd.agents;
    uint32_t row = world_row_of(world, body);
    if (row == agents->count) return false;
    Vec2 at_m = agent_position(agents, row);
    *out = (Bearings){.surface = agents->surface[row],
                      .at_m = building_to_plan(&world->site->building, agents->chart[row], at_m),
                      .velocity_mps = agent_velocity(agents, row),
                      .heading_rad = agents->heading_rad[row],
                      .people_gap_m = people_gap_m(world, row, range_m),
                      .wall_gap_m = wall_gap_m(world_barriers_for(world, row), at_m,
                                               agents->radius_m[row], range_m)};
    return true;
}

// All is in the body's own frame.
typedef struct {
    Vec2 origin_m, unturn;
    const Vec2 *rays;
    uint32_t count;
    float *ranges_m;
} Fan;

static Vec2 fan_sees(const Fan *fan, Vec2 at_m) {
    return vec2_rotate(vec2_sub(at_m, fan->origin_m), fan->unturn);
}

static void cut_at_wall(const Fan *fan, Segment wall) {
    Vec2 a = fan_sees(fan, wall.a), span = vec2_sub(fan_sees(fan, wall.b), a);
    for (uint32_t i = 0; i < fan->count; i++) {
        float slant = vec2_cross(fan->rays[i], span);
        if (slant == 0) continue;
        float range_m = vec2_cross(a, span) / slant, along = vec2_cross(a, fan->rays[i]) / slant;
        if (range_m >= 0 && along >= -CORNER_SLACK && along <= 1 + CORNER_SLACK)
            fan->ranges_m[i] = minf(fan->ranges_m[i], range_m);
    }
}

static void cut_at_disc(const Fan *fan, Vec2 centre_m, float radius_m) {
    Vec2 centre = fan_sees(fan, centre_m);
    for (uint32_t i = 0; i < fan->count; i++) {
        float aside_m = vec2_cross(fan->rays[i], centre);
        if (fabsf(aside_m) > radius_m) continue;
        float ahead_m = vec2_dot(fan->rays[i], centre);
        float half_chord_m = sqrtf(radius_m * radius_m - aside_m * aside_m);
        if (ahead_m + half_chord_m >= 0)
            fan->ranges_m[i] = minf(fan->ranges_m[i], maxf(ahead_m - half_chord_m, 0));
    }
}

bool senses_scan(const World *world, AgentId body, const Vec2 *rays, uint32_t count, float range_m,
                 float *out_m) {
    const Agents *agents = &world->crowd.agents;
    uint32_t self = world_row_of(world, body);
    if (self == agents->count) return false;
    const Walls *walls = world_barriers_for(world, self);
    Vec2 at_m = agent_position(agents, self);
    Fan fan = {at_m, vec2_from_angle(-agents->heading_rad[self]), rays, count, out_m};
    for (uint32_t i = 0; i < count; i++) out_m[i] = range_m;
    for (uint32_t edge = 0; edge < walls->edge_count; edge++)
        if ((walls_stop(walls, edge, at_m) || walls->kinds[edge] == EDGE_PORTAL) &&
            segment_distance_sq(walls_segment(walls, edge), at_m) < range_m * range_m)
            cut_at_wall(&fan, walls_segment(walls, edge));
    for (uint32_t row = 0; row < agents->count; row++)
        if (is_other_body(agents, row, self) &&
            vec2_distance(agent_position(agents, row), at_m) < range_m + agents->radius_m[row])
            cut_at_disc(&fan, agent_position(agents, row), agents->radius_m[row]);
    return true;
}
