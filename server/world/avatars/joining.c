// Avatars come and go, and have teams and bodies.
#include <string.h>

#include "world/avatars/avatars.h"

static uint32_t count_members(const World *world, uint32_t team) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < world->state.avatars.count; i++)
        count += world->state.avatars.items[i].team == team;
    return count;
}

static Status check_vacancy(const World *world, uint32_t team, Error *err) {
    const DrillDef *drill = &world->site->def->drill;
    Status status = orders_check_index("team", team, drill->team_count, err);
    if (status != STATUS_OK) return status;
    const TeamDef *it = &drill->teams[team];
    if (it->size == 0 || count_members(world, team) < it->size) return STATUS_OK;
    return error_set(err, STATUS_FULL, "team \"%s\" is full, with %u", it->name, it->size);
}

// `wanted` is from 1, or zero for the emptiest.
static Status choose_team(const World *world, uint32_t wanted, uint32_t *out, Error *err) {
    *out = wanted - 1;
    if (wanted != 0) return check_vacancy(world, *out, err);
    uint32_t count = world->site->def->drill.team_count;
    for (uint32_t team = 0; team < count; team++)
        if (check_vacancy(world, team, NULL) == STATUS_OK &&
            (*out == NO_TEAM || count_members(world, team) < count_members(world, *out)))
            *out = team;
    if (*out != NO_TEAM || count == 0) return STATUS_OK;
    return error_set(err, STATUS_FULL, "every team is full");
}

static void change_body(World *world, Avatar *avatar, uint32_t changes) {
    if (changes & (BODY_SOLID | BODY_UNSOLID)) avatar->solid = (changes & BODY_SOLID) != 0;
    if (changes & (BODY_NOTICED | BODY_UNNOTICED)) avatar->noticed = (changes & BODY_NOTICED) != 0;
    avatars_mark(world, avatar);
}

static void tell_of(World *world, const Avatar *avatar, EventKind kind) {
    world_emit_of(world, avatars_row(world, avatar),
                  (Event){.kind = kind, .area = NO_AREA, .subject = avatar->team + 1});
}

static Status find_room(World *world, const Command *command, uint32_t team, Vec2 *out,
                        Error *err) {
    if (command->kind == COMMAND_JOIN_ANYWHERE)
        return lodging_at_start(world, NULL, team, out, err);
    uint32_t surface = command->has_surface ? command->surface : world->site->def->avatars.level;
    Vec2 wanted_m;
    Status status =
        world_locate_for_avatar(world, "join at", surface, command->point, &wanted_m, err);
    return status == STATUS_OK ? lodging_near(world, NULL, wanted_m, FARTHEST_JOIN_M, out, err)
                               : status;
}

static void add_body(World *world, uint32_t id, Vec2 at_m, float heading_rad) {
    const WorldDef *def = world->site->def;
    Agents *agents = &world->crowd.agents;
    uint32_t row = agents_add(agents);
    agents->id[row] = id;
    agents->population[row] = def->population_count;
    agents->model[row] = NO_MODEL;
    agents->rank[row] = RANK_AVATAR;
    agents->activity[row] = ACTIVITY_STANDING;
    agent_set_position(agents, row, at_m);
    agents->radius_m[row] = def->avatars.radius_m;
    agents->heading_rad[row] = heading_rad;
    flights_find_ground(world, row);
    Behavior behavior = world_behavior(world);
    talk_welcome(&behavior, row);
    world->out_of_memory |= behavior.out_of_memory;
}

Status joining_join(World *world, const Command *command, AgentId *out, Error *err) {
    State *state = &world->state;
    const AvatarDef *def = &world->site->def->avatars;
    if (state->avatars.count >= WORLD_MAX_AVATARS || state->last_id == world->site->most_id)
        return error_set(err, STATUS_FULL, "the world has %u avatars, and can take no more",
                         state->avatars.count);
    uint32_t team;
    Vec2 at_m;
    Status status = choose_team(world, command->subject, &team, err);
    if (status == STATUS_OK) status = find_room(world, command, team, &at_m, err);
    if (status != STATUS_OK) return status;
    if (!crowd_reserve(&world->crowd, world->crowd.agents.count + 1) ||
        !ARRAY_RESERVE(&state->avatars, state->avatars.count + 1) ||
        !ARRAY_RESERVE(&state->conducts, state->conducts.count + 1) ||
        !ARRAY_RESERVE(&world->avatar_caches, state->avatars.count + 1))
        return error_no_memory(err);

    out->value = ++state->last_id;
    add_body(world, out->value, at_m, command->has_facing ? angle_wrap(command->facing_rad) : 0);
    Avatar *avatar = &state->avatars.items[state->avatars.count++];
    *avatar = (Avatar){.id = out->value,
                       .team = team,
                       .placing = 1,
                       .solid = def->solid,
                       .noticed = def->noticed,
                       .kind = COMMAND_VELOCITY};
    world->avatar_caches.items[world->avatar_caches.count++] = (AvatarCache){0};
    change_body(world, avatar, command->value);
    conducts_start(world, avatar);
    tell_of(world, avatar, EVENT_JOINED);
    timeline_note_join(world, *out);
    return STATUS_OK;
}

Status joining_leave(World *world, Avatar *avatar) {
    uint32_t index = (uint32_t)(avatar - world->state.avatars.items);
    AvatarCache *cache = &world->avatar_caches.items[index];
    tell_of(world, avatar, EVENT_LEFT);
    riding_end(world, avatar);
    conducts_find(world, avatar->id)->left_tick = world->state.tick + 1;
    agents_remove(&world->crowd.agents, avatars_row(world, avatar));
    goal_destroy(cache->goal);
    uint32_t after = --world->state.avatars.count - index;
    world->avatar_caches.count--;
    memmove(avatar, avatar + 1, after * sizeof *avatar);
    memmove(cache, cache + 1, after * sizeof *cache);
    return STATUS_OK;
}

Status joining_assign(World *world, const Command *command, Error *err) {
    Avatar *avatar = NULL;
    Status status = avatars_require(world, command->agent, &avatar, err);
    if (status != STATUS_OK) return status;
    uint32_t team = command->subject == NO_TEAM ? avatar->team : command->subject;
    Vec2 at_m;
    if (team != avatar->team) status = check_vacancy(world, team, err);
    if (status == STATUS_OK) status = lodging_at_start(world, avatar, team, &at_m, err);
    if (status != STATUS_OK) return status;
    avatar->team = team;
    avatar->free_tick = 0;
    avatars_put(world, avatar, at_m);
    conducts_start(world, avatar);
    tell_of(world, avatar, EVENT_ASSIGNED);
    return STATUS_OK;
}

Status joining_set_body(World *world, const Command *command, Error *err) {
    Avatar *chosen = NULL;
    Status status =
        command->agent.value ? avatars_require(world, command->agent, &chosen, err) : STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < world->state.avatars.count; i++)
        if (!chosen || chosen == &world->state.avatars.items[i])
            change_body(world, &world->state.avatars.items[i], command->value);
    return status;
}
