// A teleport goes where a straight line on the plan does, up and down flights too, and is paid for
// with the time that running there would have taken.
#include "world/avatars/avatars.h"

static const float NEAREST_ROOM_M = 0.6f, OFF_THE_PORTAL_M = 0.01f;
enum { MOST_PORTALS = 8 };

// The first portal by which a line leaves a chart, or NULL. It cuts the line short there.
static const Portal *leave_by(const Building *building, uint32_t chart, Segment *line) {
    const Portal *first = NULL;
    for (uint32_t i = 0; i < building->charts[chart].portals.count; i++) {
        const Portal *portal = &building->portals[building->charts[chart].portals.items[i]];
        float before_m = -portal_locate(portal, line->a).x,
              past_m = portal_locate(portal, line->b).x;
        if (!portal->passable || before_m < 0 || past_m <= 0 ||
            !segments_cross(portal->line, *line))
            continue;
        line->b = vec2_add_scaled(line->a, segment_span(*line), before_m / (before_m + past_m));
        first = portal;
    }
    return first;
}

// The time that it takes to run along a line of sight in clear air, or INFINITY if there is none.
static float time_to_run_s(const World *world, uint32_t chart, Vec2 from_m, uint32_t to_chart,
                           Vec2 in_plan) {
    const Building *building = &world->site->building;
    float time_s = 0;
    for (int i = 0; i < MOST_PORTALS; i++) {
        Segment line = {from_m, building_to_chart(building, chart, in_plan)};
        const Portal *portal = leave_by(building, chart, &line);
        time_s += segment_length(line) / world->site->def->avatars.max_speed_mps /
                  flights_pace(world, chart, segment_span(line));
        if (portal) {
            from_m = vec2_add_scaled(vec2_add(line.b, portal->shift_m), portal->outward,
                                     OFF_THE_PORTAL_M);
            line.b = vec2_add_scaled(line.b, portal->outward, -OFF_THE_PORTAL_M);
        }
        if (walls_in_way(world->barriers, line, WALL_TOLERANCE_M) != NO_WALL) break;
        if (!portal) return chart == to_chart ? time_s : INFINITY;
        chart = portal->to_chart;
    }
    return INFINITY;
}

static Status check_leave(const World *world, const Avatar *avatar, float length_m, Error *err) {
    const WorldDef *def = world->site->def;
    if (riding_vehicle(world, avatar))
        return error_set(err, STATUS_INVALID, "you have to get off first");
    if (!avatars_rules(world, avatar)->teleport)
        return error_set(err, STATUS_INVALID, "you may not teleport in this drill");
    if (world->state.tick < avatar->free_tick)
        return error_set(err, STATUS_INVALID, "you can move again in %.2g s",
                         (double)(avatar->free_tick - world->state.tick) / def->tick_rate_hz);
    if (length_m <= def->avatars.teleport_m + WALL_TOLERANCE_M) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "that is %.3g m away, and a teleport goes %g m at most",
                     (double)length_m, (double)def->avatars.teleport_m);
}

Status teleport_avatar(World *world, Avatar *avatar, const Command *command, Error *err) {
    const Building *building = &world->site->building;
    Agents *agents = &world->crowd.agents;
    uint32_t row = avatars_row(world, avatar), chart = agents->chart[row];
    Vec2 from_m = agent_position(agents, row), wanted_m, to_m;
    Vec2 start_m = building_to_plan(building, chart, from_m);
    Status status = check_leave(world, avatar, vec2_distance(start_m, command->point), err);
    if (status == STATUS_OK)
        status = world_locate_for_avatar(
            world, "teleport to", command->has_surface ? command->surface : agents->surface[row],
            command->point, &wanted_m, err);
    if (status == STATUS_OK)
        status = lodging_near(world, avatar, wanted_m, NEAREST_ROOM_M, &to_m, err);
    if (status != STATUS_OK) return status;
    uint32_t to_chart = building_chart_at(building, to_m);
    Vec2 end_m = building_to_plan(building, to_chart, to_m);
    float time_s = time_to_run_s(world, chart, from_m, to_chart, end_m);
    if (isinf(time_s)) return error_set(err, STATUS_INVALID, "you cannot see that place from here");

    float density = fires_smoke_on(world, row);
    avatars_put(world, avatar, to_m);
    density = maxf(density, fires_smoke_on(world, row));
    avatar->free_tick = world->state.tick + world_ticks_of(world, time_s / smoke_pace(density));
    if (command->has_facing) {
        avatar->has_facing = true;
        agents->heading_rad[row] = avatar->facing_rad = angle_wrap(command->facing_rad);
    }
    conducts_note_way(world, avatar->id, vec2_distance(start_m, end_m));
    world_emit_of(world, row, (Event){.kind = EVENT_TELEPORTED, .area = NO_AREA});
    return STATUS_OK;
}
