// Avatars are bodies: they go where they are told, as far as walls, people and the speed cap allow.
#include "world/avatars/avatars.h"

static const float WALKING_PACE_MPS = 1.4f;

uint32_t avatars_find(const World *world, AgentId id) {
    const Avatar *avatars = world->state.avatars.items;
    uint32_t count = world->state.avatars.count, low = 0;
    for (uint32_t high = count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (avatars[middle].id < id.value)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && avatars[low].id == id.value ? low : count;
}

Status avatars_require(World *world, AgentId id, Avatar **out, Error *err) {
    uint32_t index = avatars_find(world, id);
    if (index == world->state.avatars.count)
        return error_set(err, STATUS_NOT_FOUND, "there is no avatar %u", id.value);
    *out = &world->state.avatars.items[index];
    return STATUS_OK;
}

uint32_t avatars_row(const World *world, const Avatar *avatar) {
    return world_row_of(world, (AgentId){avatar->id});
}

const RulesDef *avatars_rules(const World *world, const Avatar *avatar) {
    const DrillDef *drill = &world->site->def->drill;
    return avatar->team == NO_TEAM ? &drill->rules : &drill->teams[avatar->team].rules;
}

float avatars_top_speed_mps(const World *world, const Avatar *avatar, uint32_t row) {
    const RulesDef *rules = avatars_rules(world, avatar);
    if (world->state.tick < avatar->free_tick || !(rules->stick || rules->walking) ||
        riding_vehicle(world, avatar))
        return 0;
    return world->site->def->avatars.max_speed_mps * smoke_pace(fires_smoke_on(world, row));
}

bool avatars_any_unnoticed(const World *world) {
    for (uint32_t i = 0; i < world->state.avatars.count; i++)
        if (!world->state.avatars.items[i].noticed) return true;
    return world->state.rides.count > 0;
}

void avatars_mark(World *world, const Avatar *avatar) {
    bool rides = riding_vehicle(world, avatar) != 0;
    world->crowd.agents.travel[avatars_row(world, avatar)].marks =
        (avatar->solid && !rides ? 0 : MARK_UNSOLID) |
        (avatar->noticed && !rides ? 0 : MARK_UNNOTICED);
}

void avatars_forget_caches(World *world) {
    for (uint32_t i = 0; i < world->avatar_caches.count; i++)
        goal_destroy(world->avatar_caches.items[i].goal);
    world->avatar_caches.count = 0;
}

static bool wish_to_walk(const World *world, Avatar *avatar, AvatarCache *cache, Vec2 at_m,
                         Vec2 *wish_mps) {
    const Site *site = world->site;
    if (!cache->goal)
        cache->goal = goal_create_point(avatars_router(world), avatars_walls(world), avatar->point);
    Route route;
    RouteResult result = cache->goal ? route_follow(cache->goal, at_m, 0, avatar->waypoint, &route)
                                     : ROUTE_NO_MEMORY;
    *wish_mps = vec2(0, 0);
    if (result == ROUTE_FOUND && route.remaining_m > WALL_TOLERANCE_M) {
        avatar->waypoint = route.waypoint;
        *wish_mps = vec2_scale(route.direction,
                               minf(WALKING_PACE_MPS * world->crowd.agents.ground_pace[cache->row],
                                    route.remaining_m / site->dt_s));
    }
    return result != ROUTE_NO_MEMORY;
}

Status avatars_wish(World *world, Error *err) {
    const Site *site = world->site;
    Crowd *crowd = &world->crowd;
    for (uint32_t row = 0, left = world->state.avatars.count; left > 0; row++) {
        if (crowd->agents.rank[row] != RANK_AVATAR || agent_is_ghost(&crowd->agents, row)) continue;
        left--;
        uint32_t index = avatars_find(world, (AgentId){crowd->agents.id[row]});
        Avatar *avatar = &world->state.avatars.items[index];
        AvatarCache *cache = &world->avatar_caches.items[index];
        cache->row = row;
        avatar->action_count = 0;
        world->state.agenda.talkers.talkers.items[crowd->agents.talker[row]].sees_all_round =
            !avatar->has_facing;

        Vec2 at_m = agent_position(&crowd->agents, row), wish_mps = avatar->point;
        if (avatar->kind == COMMAND_POSITION)
            wish_mps = vec2_scale(
                vec2_sub(
                    building_to_chart(&site->building, crowd->agents.chart[row], avatar->point),
                    at_m),
                1 / site->dt_s);
        if (avatar->kind == COMMAND_WALK_TO && !wish_to_walk(world, avatar, cache, at_m, &wish_mps))
            return error_no_memory(err);
        agent_set_aim(&crowd->agents, row, vec2_add(at_m, wish_mps));
        wish_mps = flights_limit_avatar(
            world, row, vec2_limit(wish_mps, avatars_top_speed_mps(world, avatar, row)));
        crowd_set_wish(crowd, row, wish_mps);

        // Agents see where it is trying to go, or they would never make way for one that they
        // block.
        Vec2 to_m = move_past_walls(world->barriers, at_m, vec2_scale(wish_mps, site->dt_s),
                                    crowd->agents.radius_m[row]);
        crowd->body[row].vx_mps = (to_m.x - at_m.x) / site->dt_s;
        crowd->body[row].vy_mps = (to_m.y - at_m.y) / site->dt_s;
    }
    return STATUS_OK;
}

void avatars_put(World *world, Avatar *avatar, Vec2 at_m) {
    Agents *agents = &world->crowd.agents;
    uint32_t row = avatars_row(world, avatar);
    agent_set_position(agents, row, at_m);
    agents->vx_mps[row] = agents->vy_mps[row] = 0;
    agents->activity[row] = ACTIVITY_STANDING;
    agent_set_aim(agents, row, at_m);
    flights_find_ground(world, row);
    riding_end(world, avatar);
    avatar->placing++;
    avatar->kind = COMMAND_VELOCITY;
    avatar->point = vec2(0, 0);
}
