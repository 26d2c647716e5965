#include "world/avatars/avatars.h"

static Status locate(const World *world, const Walls *walls, const char *action, uint32_t surface,
                     Vec2 in_plan, Vec2 *out, Error *err) {
    const Building *building = walls->building;
    if (surface >= building->chart_count)
        return error_set(err, STATUS_NOT_FOUND, "there is no level or flight %u", surface);
    uint32_t chart = building_chart_of(building, surface, in_plan);
    *out = building_to_chart(building, chart, in_plan);
    if (box_contains(building->charts[chart].box, *out) && region_contains(&walls->floor, *out))
        return STATUS_OK;
    return error_set(err, STATUS_INVALID, "cannot %s %s, which is outside the walkable area",
                     action, phrase_place(world->site->def, surface, in_plan).text);
}

Status world_locate(const World *world, const char *action, uint32_t surface, Vec2 in_plan,
                    Vec2 *out, Error *err) {
    return locate(world, world->walls, action, surface, in_plan, out, err);
}

Status world_locate_for_avatar(const World *world, const char *action, uint32_t surface,
                               Vec2 in_plan, Vec2 *out, Error *err) {
    return locate(world, avatars_walls(world), action, surface, in_plan, out, err);
}

// Moves the destination clear of the walls, and plans the way there.
static Status plan_walk(World *world, const Command *command, Avatar *avatar, Goal **goal,
                        Error *err) {
    const Site *site = world->site;
    const Agents *agents = &world->crowd.agents;
    uint32_t row = world_row_of(world, command->agent);
    Vec2 from_m = agent_position(agents, row), wanted_m;
    Status status = world_locate_for_avatar(
        world, "walk to", command->has_surface ? command->surface : agents->surface[row],
        command->point, &wanted_m, err);
    if (status != STATUS_OK) return status;
    avatar->point =
        walls_push_out(avatars_walls(world), wanted_m, wanted_m, site->avatar_router->radius_m);
    *goal = goal_create_point(avatars_router(world), avatars_walls(world), avatar->point);
    Route route;
    RouteResult result = *goal ? route_plan(*goal, from_m, &route) : ROUTE_NO_MEMORY;
    if (result == ROUTE_FOUND) {
        avatar->waypoint = route.waypoint;
        return STATUS_OK;
    }
    goal_destroy(*goal);
    if (result == ROUTE_NO_MEMORY) return error_no_memory(err);
    return error_set(err, STATUS_INVALID, "there is no way to walk to %s",
                     phrase_chart_place(site, wanted_m).text);
}

static Status apply_movement(World *world, Avatar *held, const Command *command, Error *err) {
    Avatar avatar = *held;
    bool is_stale =
        command->kind == COMMAND_POSITION && command->value != 0 && command->value < avatar.placing;
    avatar.kind = is_stale ? COMMAND_VELOCITY : command->kind;
    avatar.point = is_stale ? vec2(0, 0) : command->point;
    avatar.has_facing = command->has_facing;
    avatar.facing_rad = command->has_facing ? angle_wrap(command->facing_rad) : 0;
    avatar.waypoint = 0;
    Goal *goal = NULL;
    Status status = command->kind == COMMAND_WALK_TO
                        ? plan_walk(world, command, &avatar, &goal, err)
                        : STATUS_OK;
    if (status != STATUS_OK) return status;
    *held = avatar;
    AvatarCache *cache = &world->avatar_caches.items[held - world->state.avatars.items];
    goal_destroy(cache->goal);
    cache->goal = goal;
    return STATUS_OK;
}

static bool is_sensible(float value) { return fabsf(value) <= 1e9f; }

Status world_apply(World *world, const Command *command, AgentId *agent, Error *err) {
    AgentId ignored;
    if (!agent) agent = &ignored;
    *agent = (AgentId){0};
    if (!is_sensible(command->point.x) || !is_sensible(command->point.y) ||
        !is_sensible(command->amount) || (command->has_facing && !is_sensible(command->facing_rad)))
        return error_set(err, STATUS_INVALID,
                         "a command has a number that is absurd or not finite");
    if (command->kind == COMMAND_JOIN || command->kind == COMMAND_JOIN_ANYWHERE)
        return joining_join(world, command, agent, err);
    if (command_is_order(command->kind)) return orders_obey(world, command, agent, err);

    Avatar *avatar = NULL;
    Status status = avatars_require(world, command->agent, &avatar, err);
    if (status != STATUS_OK) return status;
    *agent = command->agent;
    switch (command->kind) {
        case COMMAND_LEAVE: return joining_leave(world, avatar);
        case COMMAND_ACT: return actions_do(world, avatar, command, err);
        case COMMAND_SAY: return speech_say(world, command, err);
        case COMMAND_VELOCITY:
        case COMMAND_POSITION:
        case COMMAND_WALK_TO: return apply_movement(world, avatar, command, err);
        default:
            return error_set(err, STATUS_INVALID, "there is no command of kind %d", command->kind);
    }
}
