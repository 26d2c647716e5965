// Bodies on stairs, ramps and escalators, and their passage from chart to chart.
#include "world/avatars/avatars.h"

// How far from a portal a body can be seen on its other side.
static const float GHOST_RANGE_M = 2.5f;
static const float INSIDE_M = 0.005f;

static const FlightDef *flight_under(const World *world, uint32_t row) {
    const Building *building = &world->site->building;
    uint32_t surface = world->crowd.agents.surface[row];
    return building_is_flight(building, surface)
               ? &building->def->flights[surface - building->def->level_count]
               : NULL;
}

static float flight_speed_mps(const FlightDef *flight, Vec2 direction) {
    return vec2_dot(direction, segment_span(flight->middle)) >= 0 ? flight->forward_mps
                                                                  : flight->backward_mps;
}

float flights_pace(const World *world, uint32_t surface, Vec2 direction) {
    const BuildingDef *def = &world->site->def->building;
    if (surface < def->level_count) return 1;
    const FlightDef *flight = &def->flights[surface - def->level_count];
    return minf(flight_speed_mps(flight, direction) / FLIGHT_REFERENCE_MPS, 1);
}

static void find_ground(World *world, uint32_t row) {
    Agents *agents = &world->crowd.agents;
    Vec2 at_m = agent_position(agents, row);
    agents->surface[row] = building_surface_at(&world->site->building, agents->chart[row], at_m);
    const FlightDef *flight = flight_under(world, row);
    if (!flight)
        agents->ground_pace[row] = 1;
    else if (flight->kind == FLIGHT_ESCALATOR)  // riders stand, so all have the speed of the steps
        agents->ground_pace[row] =
            flight->forward_mps / maxf(agents->speed_mps[row], flight->forward_mps);
    else
        agents->ground_pace[row] =
            flights_pace(world, agents->surface[row], vec2_sub(agent_aim(agents, row), at_m));
}

void flights_find_ground(World *world, uint32_t row) {
    Agents *agents = &world->crowd.agents;
    agents->chart[row] = building_chart_at(&world->site->building, agent_position(agents, row));
    find_ground(world, row);
}

Vec2 flights_limit_avatar(const World *world, uint32_t row, Vec2 wish_mps) {
    const FlightDef *flight = flight_under(world, row);
    if (!flight) return wish_mps;
    if (flight->kind != FLIGHT_ESCALATOR) {
        float pace = flights_pace(world, world->crowd.agents.surface[row], wish_mps);
        return vec2_limit(wish_mps, world->site->def->avatars.max_speed_mps * pace);
    }
    // It is carried along, and may walk on the steps as fast again.
    Vec2 steps_mps = vec2_scale(segment_direction(flight->middle), flight->forward_mps);
    return vec2_limit(vec2_add(steps_mps, vec2_limit(wish_mps, flight->forward_mps)),
                      world->site->def->avatars.max_speed_mps);
}

static void move_to_chart(Agents *agents, uint32_t row, const Portal *portal, Vec2 at_m) {
    agents->chart[row] = portal->to_chart;
    agents->x_m[row] = at_m.x + portal->shift_m.x;
    agents->y_m[row] = at_m.y + portal->shift_m.y;
    agent_set_aim(agents, row, vec2_add(agent_aim(agents, row), portal->shift_m));
    agents->lead_m[row] = 0;
    if (agents->travel[row].phase != PHASE_SEEKING) return;
    agents->home_x_m[row] += portal->shift_m.x;
    agents->home_y_m[row] += portal->shift_m.y;
}

// The ghost of one who is beside a flight, or at its far end, would stand among real people.
static bool is_seen_through(const Building *building, const Portal *portal, Vec2 at_m) {
    Vec2 located = portal_locate(portal, at_m);
    float depth_m = -located.x, aside_m = fabsf(located.y) - portal_half_width_m(portal);
    if (depth_m < -INSIDE_M || depth_m > GHOST_RANGE_M || aside_m > GHOST_RANGE_M) return false;
    const FlightDef *flight = &building->def->flights[portal->flight];
    if (building_is_flight(building, portal->chart))
        return depth_m < segment_length(flight->middle) - 2 * flight_stub_m(flight);
    return aside_m < 0 || depth_m > flight_stub_m(flight);
}

bool flights_add_ghosts(World *world) {
    const Building *building = &world->site->building;
    Agents *agents = &world->crowd.agents;
    for (uint32_t row = 0, count = building->portal_count > 0 ? agents->count : 0; row < count;
         row++) {
        if (agents->activity[row] == ACTIVITY_ARRIVED) continue;
        const Chart *chart = &building->charts[agents->chart[row]];
        for (uint32_t i = 0; i < chart->portals.count; i++) {
            const Portal *portal = &building->portals[chart->portals.items[i]];
            if (!is_seen_through(building, portal, agent_position(agents, row))) continue;
            if (!crowd_reserve(&world->crowd, agents->count + 1)) return false;
            uint32_t ghost = agents_copy(agents, row);
            move_to_chart(agents, ghost, portal, agent_position(agents, row));
            agents->id[ghost] = agents->talker[ghost] = 0;
            agents->travel[ghost].phase = PHASE_NONE;
            agents->model[ghost] = NO_MODEL;
            agents->due_tick[ghost] = (uint32_t)world->state.tick;  // which is past
        }
    }
    return true;
}

static const Portal *portal_passed(const Building *building, uint32_t chart, Segment step) {
    for (uint32_t i = 0; i < building->charts[chart].portals.count; i++) {
        const Portal *portal = &building->portals[building->charts[chart].portals.items[i]];
        if (portal->passable && portal_locate(portal, step.b).x > 0 &&
            segments_cross(portal->line, step))
            return portal;
    }
    return NULL;
}

static void pass_portal(World *world, uint32_t row, const Portal *portal) {
    const Building *building = &world->site->building;
    Agents *agents = &world->crowd.agents;
    // The walls beyond were out of its sight, so it is kept to the passage that it is known to
    // have.
    const FlightDef *flight = &building->def->flights[portal->flight];
    float deepest_m = flight_stub_m(flight) - INSIDE_M;
    float widest_m = maxf(portal_half_width_m(portal) - agents->radius_m[row], 0);
    Vec2 located = portal_locate(portal, agent_position(agents, row));
    located = vec2(clampf(located.x, INSIDE_M, deepest_m), clampf(located.y, -widest_m, widest_m));
    move_to_chart(agents, row, portal, portal_place(portal, located));
    agents->travel[row].waypoint = NO_WAYPOINT;
    agents->due_tick[row] = (uint32_t)world->state.tick + 1;
    if (agents->rank[row] == RANK_BYSTANDER)
        agent_set_aim(agents, row, agent_position(agents, row));
    if (agents->rank[row] == RANK_AVATAR)
        world->state.avatars.items[avatars_find(world, (AgentId){agents->id[row]})].waypoint =
            NO_WAYPOINT;
}

static void settle_rows(void *context, uint32_t begin, uint32_t end) {
    World *world = context;
    const Building *building = &world->site->building;

    Agents *agents = &world->crowd.agents;
    for (uint32_t row = begin; row < end; row++) {
        if (agent_is_ghost(agents, row)) agents->activity[row] = ACTIVITY_ARRIVED;
        if (agents->activity[row] == ACTIVITY_ARRIVED ||
            agents->travel[row].phase == PHASE_RECORDED)
            continue;
        Segment step = crowd_step(&world->crowd, row);
        const Portal *portal = portal_passed(building, agents->chart[row], step);
        if (portal) pass_portal(world, row, portal);
        find_ground(world, row);
    }
}

void flights_settle(World *world, Pool *pool) {
    if (world->site->building.portal_count > 0)
        pool_run(pool, world->crowd.agents.count, CROWD_GRAIN, settle_rows, world);
}
