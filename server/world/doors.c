// Doors are the only part of space that changes, so a world with any has its own views of the walls
// and its own tables of routes.
#include "behavior/itinerary.h"
#include "behavior/own_goal.h"
#include "world/world_parts.h"

// An agent opens a door that is this far ahead of its body, or that it presses this far into.
static const float OPENING_M = 0.6f, PRESSING_M = 0.02f;

bool doors_create(World *world) {
    const Site *site = world->site;
    world->walls = world->barriers = &site->walls;
    if (site->ground) world->barriers = &site->ground->walls;
    world->atlas = site->atlas;
    if (world->state.door_count == 0) return true;
    world->walls = &world->walls_view;
    world->barriers = &world->barriers_view;
    world->atlas = site_create_atlas(site, world->walls);
    if (!world->atlas || !walls_view_create(&world->walls_view, &site->walls) ||
        !walls_view_create(&world->barriers_view, &site->walls))
        return false;
    doors_refresh(world);
    return true;
}

void doors_free(World *world) {
    if (world->walls != &world->walls_view) return;
    atlas_destroy(world->atlas);
    walls_view_free(&world->walls_view);
    walls_view_free(&world->barriers_view);
}

void doors_refresh(World *world) {
    if (world->state.door_count == 0) return;
    for (uint32_t i = 0; i < world->state.door_count; i++) {
        walls_set_door(&world->walls_view, i, door_as_way(world->state.doors[i]));
        walls_set_door(&world->barriers_view, i, door_as_barrier(world->state.doors[i]));
    }
    atlas_forget_tables(world->atlas);
    own_goals_forget_tables(&world->behavior_scratch);
    for (uint32_t i = 0; i < world->avatar_caches.count; i++)
        if (world->avatar_caches.items[i].goal)
            goal_forget_table(world->avatar_caches.items[i].goal);
}

static void plan_afresh(World *world) {
    doors_refresh(world);
    Behavior behavior = world_behavior(world);
    for (uint32_t row = 0; row < world->crowd.agents.count; row++)
        itinerary_note_doors(&behavior, row);
    world->out_of_memory |= behavior.out_of_memory;
    for (uint32_t i = 0; i < world->state.avatars.count; i++)
        world->state.avatars.items[i].waypoint = NO_WAYPOINT;
}

Status doors_set(World *world, uint32_t door, uint32_t state, AgentId by, Error *err) {
    if (door >= world->state.door_count)
        return error_set(err, STATUS_NOT_FOUND, "there is no door %u", door);
    if (state < DOOR_OPEN || state > DOOR_SHUT)
        return error_set(err, STATUS_INVALID, "there is no door state %u", state);
    DoorState was = world->state.doors[door];
    if (was == state) return STATUS_OK;
    world->state.doors[door] = (uint8_t)state;
    world->state.smoke.quiet_steps = 0;
    walls_set_door(&world->barriers_view, door, door_as_barrier(state));
    const DoorDef *def = &world->site->def->building.doors[door];
    world_emit(world, (Event){.kind = EVENT_DOOR,
                              .agent = by,
                              .area = NO_AREA,
                              .place_m = segment_middle(def->across),
                              .surface = def->level,
                              .subject = door,
                              .value = state});
    if (door_as_way(was) != door_as_way(state)) plan_afresh(world);
    return STATUS_OK;
}

static bool is_about_to_pass(const World *world, uint32_t row, Segment across) {
    const Crowd *crowd = &world->crowd;
    Vec2 at_m = agent_position(&crowd->agents, row);
    float radius_m = crowd->agents.radius_m[row];
    Segment step = {at_m, vec2_add_scaled(at_m, crowd_next(crowd, row), world->site->dt_s)};
    Vec2 way = vec2_unit(crowd_wish(crowd, row));
    Segment ahead = {at_m, vec2_add_scaled(at_m, way, radius_m + OPENING_M)};
    return segments_within(step, across, maxf(radius_m - PRESSING_M, radius_m / 2)) ||
           (crowd->agents.rank[row] == RANK_TRAVELLER && segments_cross(across, ahead) &&
            !walls_hide(world->walls, ahead));
}

static AgentId find_opener(const World *world, Segment across) {
    const Agents *agents = &world->crowd.agents;
    Box box = box_grown(segment_box(across), world->site->widest_radius_m + OPENING_M);
    for (RowRuns runs = world_rows_in(world, box); row_runs_next(&runs);)
        for (uint32_t row = runs.begin; row < runs.end; row++)
            if (agents->travel[row].phase != PHASE_NONE && is_about_to_pass(world, row, across) &&
                !agent_is_vehicle(agents, row))
                return (AgentId){agents->id[row]};
    return (AgentId){0};
}

void doors_let_agents_through(World *world) {
    if (world->barriers->shut_count == world->walls->shut_count) return;
    for (uint32_t door = 0; door < world->state.door_count; door++) {
        if (world->state.doors[door] != DOOR_SHUT) continue;
        AgentId opener = find_opener(world, world->site->building.doors[door]);
        if (opener.value != 0) doors_set(world, door, DOOR_OPEN, opener, NULL);
    }
}

DoorState world_door_state(const World *world, uint32_t door) { return world->state.doors[door]; }
