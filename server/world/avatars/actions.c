// What an avatar does besides moving and talking. Refusals are worded for its person to read.
#include "world/avatars/avatars.h"

enum { MOST_IN_A_TICK = 8 };

// A place on a wall or on a door is looked at from this far before it.
static const float SHORT_OF_M = 0.05f;

// How far it is to a place, or INFINITY if something is between.
static float way_to_m(const World *world, uint32_t row, Vec2 place_m) {
    Vec2 at_m = agent_position(&world->crowd.agents, row), back_m = vec2_sub(at_m, place_m);
    Segment line = {at_m, vec2_add(place_m, vec2_limit(back_m, SHORT_OF_M))};
    return walls_hide(world->barriers, line) ? INFINITY : vec2_length(back_m);
}

static float way_to_door_m(const World *world, uint32_t row, uint32_t door) {
    const Building *building = &world->site->building;
    if (building->def->doors[door].level != world->crowd.agents.chart[row]) return INFINITY;
    Vec2 middle_m = segment_middle(building->doors[door]);
    Vec2 nearest_m = segment_nearest(building_door_leaf(building, door),
                                     agent_position(&world->crowd.agents, row));
    return minf(way_to_m(world, row, nearest_m), way_to_m(world, row, middle_m));
}

static Status find_door(const World *world, uint32_t row, uint32_t named, uint32_t *out,
                        Error *err) {
    const BuildingDef *def = &world->site->def->building;
    Status status =
        named == NO_DOOR ? STATUS_OK : orders_check_index("door", named, def->door_count, err);
    float best_m = world->site->def->avatars.reach_m;
    *out = NO_DOOR;
    for (uint32_t door = 0; status == STATUS_OK && door < def->door_count; door++) {
        float way_m =
            named == NO_DOOR || door == named ? way_to_door_m(world, row, door) : INFINITY;
        if (way_m > best_m) continue;
        best_m = way_m;
        *out = door;
    }
    if (status != STATUS_OK || *out != NO_DOOR) return status;
    if (named == NO_DOOR) return error_set(err, STATUS_INVALID, "there is no door within reach");
    return error_set(err, STATUS_INVALID, "door \"%s\" is out of reach", def->doors[named].name);
}

// The row of a solid body that a door would close on, or the count of rows.
static uint32_t find_in_doorway(const World *world, uint32_t door) {
    const Agents *agents = &world->crowd.agents;
    uint32_t row = 0;
    for (; row < agents->count; row++) {
        float clear_m = agents->radius_m[row] - WALL_TOLERANCE_M;
        if (agents->activity[row] != ACTIVITY_ARRIVED && agent_is_solid(agents, row) &&
            segment_distance_sq(world->site->building.doors[door], agent_position(agents, row)) <
                clear_m * clear_m)
            break;
    }
    return row;
}

static Status swing_door(World *world, uint32_t row, const Command *command, Error *err) {
    uint32_t door;
    Status status = find_door(world, row, command->subject, &door, err);
    if (status != STATUS_OK) return status;
    const char *name = world->site->def->building.doors[door].name;
    DoorState now = world->state.doors[door],
              wanted = command->value == ACTION_OPEN_DOOR ? DOOR_OPEN : DOOR_SHUT;
    const char *why = now == DOOR_CLOSED                     ? "is locked"
                      : now != DOOR_OPEN && now != DOOR_SHUT ? "is one-way, and stands open"
                      : now != wanted                        ? NULL
                      : now == DOOR_OPEN                     ? "is open already"
                                                             : "is shut already";
    if (why) return error_set(err, STATUS_INVALID, "door \"%s\" %s", name, why);
    uint32_t count = world->crowd.agents.count;
    uint32_t blocker = wanted == DOOR_SHUT ? find_in_doorway(world, door) : count;
    if (blocker < count)
        return error_set(err, STATUS_INVALID, "%s in the way of door \"%s\"",
                         blocker == row ? "you are" : "somebody is", name);
    return doors_set(world, door, wanted, command->agent, err);
}

static Status raise_alarm(World *world, uint32_t row, Error *err) {
    const Site *site = world->site;
    const DrillDef *drill = &site->def->drill;
    if (world_alarm_sounds(world))
        return error_set(err, STATUS_INVALID, "the alarm sounds already");
    Event event = {.kind = EVENT_ALARM, .area = NO_AREA, .value = 1};
    for (uint32_t i = 0; i < drill->call_point_count && event.subject == 0; i++) {
        const CallPointDef *it = &drill->call_points[i];
        if (it->level == world->crowd.agents.chart[row] &&
            way_to_m(world, row, building_to_chart(&site->building, it->level, it->at_m)) <=
                site->def->avatars.reach_m)
            event.subject = i + 1;
    }
    if (drill->call_point_count > 0 && event.subject == 0)
        return error_set(err, STATUS_INVALID, "there is no call point within reach");
    world_emit_of(world, row, event);
    orders_sound_alarm(world);
    return STATUS_OK;
}

static bool is_in(const World *world, uint32_t row, uint32_t area) {
    return region_contains(&world->site->areas[area], agent_position(&world->crowd.agents, row));
}

static Status clear_room(World *world, uint32_t row, Error *err) {
    const DrillDef *drill = &world->site->def->drill;
    const Agents *agents = &world->crowd.agents;
    const Region *areas = world->site->areas;
    uint32_t room = drill->room_count;  // the smallest, where one lies within another
    for (uint32_t i = 0; i < drill->room_count; i++)
        if (is_in(world, row, drill->rooms[i]) &&
            (room == drill->room_count ||
             areas[drill->rooms[i]].area_m2 < areas[drill->rooms[room]].area_m2))
            room = i;
    if (room == drill->room_count)
        return error_set(err, STATUS_INVALID, "you are in no room that is to be cleared");
    Event event = {.kind = EVENT_CLEARED, .area = drill->rooms[room]};
    for (uint32_t other = 0; other < agents->count; other++)
        event.value += agents->travel[other].phase != PHASE_NONE && is_in(world, other, event.area);
    world->state.cleared[room] = (Clearing){world->state.tick + 1, agents->id[row], event.value};
    world_emit_of(world, row, event);
    return STATUS_OK;
}

static Status report(World *world, uint32_t row, Error *err) {
    uint32_t area = world->site->def->drill.assembly;
    Conduct *conduct = conducts_find(world, world->crowd.agents.id[row]);
    if (area == NO_AREA) return error_set(err, STATUS_INVALID, "there is no assembly area");
    if (!is_in(world, row, area))
        return error_set(err, STATUS_INVALID, "you are not in the assembly area, \"%s\"",
                         world->site->def->areas[area].name);
    if (conduct->reported_tick != 0)
        return error_set(err, STATUS_INVALID, "you have reported already");
    conduct->reported_tick = world->state.tick + 1;
    world_emit_of(world, row, (Event){.kind = EVENT_REPORTED, .area = area});
    return STATUS_OK;
}

static Status carry_out(World *world, Avatar *avatar, const Command *command, Error *err) {
    uint32_t row = avatars_row(world, avatar);
    switch (command->value) {
        case ACTION_OPEN_DOOR:
        case ACTION_CLOSE_DOOR: return swing_door(world, row, command, err);
        case ACTION_RAISE_ALARM: return raise_alarm(world, row, err);
        case ACTION_CLEAR_ROOM: return clear_room(world, row, err);
        case ACTION_REPORT: return report(world, row, err);
        case ACTION_TELEPORT: return teleport_avatar(world, avatar, command, err);
        case ACTION_RIDE: return riding_board(world, avatar, command->subject, err);
        case ACTION_ALIGHT: return riding_alight(world, avatar, err);
        default: return error_set(err, STATUS_INVALID, "there is no action %u", command->value);
    }
}

Status actions_do(World *world, Avatar *avatar, const Command *command, Error *err) {
    if (avatar->action_count == MOST_IN_A_TICK)
        return error_set(err, STATUS_FULL, "an avatar can do only %d things in a tick",
                         MOST_IN_A_TICK);
    Status status = carry_out(world, avatar, command, err);
    avatar->action_count += status == STATUS_OK;
    return status;
}
