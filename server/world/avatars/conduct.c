#include "world/conduct.h"

#include <string.h>

#include "base/order.h"
#include "space/trace.h"
#include "world/avatars/avatars.h"

_Static_assert(sizeof(Conduct) == 6 * 8 + 3 * 8 + sizeof(PlanPoint) + 3 * 4, "it has no padding");

static const float MOVED_M = 0.5f;

const Conduct *world_conducts(const World *world, uint32_t *count) {
    *count = world->state.conducts.count;
    return world->state.conducts.items;
}

static int compare_ids(const void *id, const void *conduct) {
    uint32_t left = *(const uint32_t *)id, right = ((const Conduct *)conduct)->id;
    return COMPARE(left, right);
}

Conduct *conducts_find(const World *world, uint32_t id) {
    if (world->state.conducts.count == 0) return NULL;
    return bsearch(&id, world->state.conducts.items, world->state.conducts.count, sizeof(Conduct),
                   compare_ids);
}

static void note_alarm(World *world, const Avatar *avatar) {
    Conduct *conduct = conducts_find(world, avatar->id);
    if (conduct->alarm_tick != 0 || !world_alarm_sounds(world)) return;
    conduct->alarm_tick = world->state.tick + 1;
    conduct->alarm_place = world_place_of(world, avatars_row(world, avatar));
}

void conducts_note_alarm(World *world) {
    for (uint32_t i = 0; i < world->state.avatars.count; i++)
        note_alarm(world, &world->state.avatars.items[i]);
}

static Conduct *add(State *state) {
    if (state->conducts.count == CONDUCT_MOST_KEPT) {
        Conduct *oldest = state->conducts.items, *end = oldest + --state->conducts.count;
        while (oldest->left_tick == 0) oldest++;
        memmove(oldest, oldest + 1, (size_t)(end - oldest) * sizeof *oldest);
    }
    Conduct *conduct = &state->conducts.items[state->conducts.count++];
    conduct->joined_tick = state->tick + 1;
    return conduct;
}

void conducts_start(World *world, const Avatar *avatar) {
    Conduct *conduct = conducts_find(world, avatar->id);
    if (!conduct) conduct = add(&world->state);
    *conduct = (Conduct){.joined_tick = conduct->joined_tick,
                         .alarm_place.surface = NO_SURFACE,
                         .id = avatar->id,
                         .team = avatar->team};
    note_alarm(world, avatar);
}

void conducts_note_way(World *world, uint32_t id, float length_m) {
    Conduct *conduct = conducts_find(world, id);
    conduct->walked_m += length_m;
    if (conduct->alarm_tick != 0 && conduct->out_tick == 0) conduct->walked_to_out_m += length_m;
}

bool conducts_is_out(const Site *site, Vec2 at_m) {
    for (uint32_t i = 0; i < site->ways_out.count; i++)
        if (region_contains(&site->areas[site->ways_out.items[i]], at_m)) return true;
    return false;
}

void conducts_note_tick(World *world) {
    const Site *site = world->site;
    const Agents *agents = &world->crowd.agents;
    for (uint32_t i = 0; i < world->state.avatars.count; i++) {
        uint32_t row = world->avatar_caches.items[i].row;
        Conduct *conduct = conducts_find(world, agents->id[row]);
        conducts_note_way(world, conduct->id,
                          vec2_length(agent_velocity(agents, row)) * site->dt_s);
        if (fires_smoke_on(world, row) > 0) conduct->smoke_s += 1 / site->def->tick_rate_hz;
        if (conduct->alarm_tick == 0) continue;
        if (conduct->moved_tick == 0 &&
            vec2_distance(world_place_of(world, row).at_m, conduct->alarm_place.at_m) >= MOVED_M)
            conduct->moved_tick = world->state.tick;
        if (!conducts_is_out(site, agent_position(agents, row))) {
            if (site->has_outdoors) conduct->out_tick = 0;
        } else if (conduct->out_tick == 0) {
            conduct->out_tick = world->state.tick;
        }
    }
}

// `route` gets the shortest of the ways, and `out` its area and its length.
static RouteResult find_way_out(World *world, Vec2 from_m, Route *route, BestWay *out) {
    const Site *site = world->site;
    out->length_m = INFINITY;
    for (uint32_t i = 0; i < site->ways_out.count; i++) {
        uint32_t area = site->ways_out.items[i];
        Goal *goal = atlas_goal(world->atlas, site->playbook.avatar_router, area);
        Route way = {.waypoint = NO_WAYPOINT};
        RouteResult result = !goal                         ? ROUTE_NO_MEMORY
                             : goal_contains(goal, from_m) ? ROUTE_FOUND
                                                           : route_plan(goal, from_m, &way);
        if (result == ROUTE_NO_MEMORY) return result;
        if (result == ROUTE_NONE || way.remaining_m >= out->length_m) continue;
        *route = way;
        out->length_m = way.remaining_m;
        out->area = area;
    }
    return isinf(out->length_m) ? ROUTE_NONE : ROUTE_FOUND;
}

static bool unroll(World *world, Vec2 from_m, const Route *route, BestWay *out) {
    const Building *building = &world->site->building;
    Goal *goal = atlas_goal(world->atlas, world->site->playbook.avatar_router, out->area);
    Polyline line = {0};
    bool ok = ARRAY_PUSH(&line, from_m) &&
              (route->waypoint == NO_WAYPOINT || route_unroll(goal, from_m, route, &line)) &&
              ARRAY_RESERVE(&out->points, line.count);
    for (uint32_t i = 0; ok && i < line.count; i++)
        out->points.items[out->points.count++] = building_plan_point(building, line.items[i]);
    free(line.items);
    return ok;
}

Status world_best_way(World *world, PlanPoint from, BestWay *out, Error *err) {
    *out = (BestWay){.area = NO_AREA};
    Vec2 from_m;
    Status status = world_locate(world, "start from", from.surface, from.at_m, &from_m, err);
    if (status != STATUS_OK) return status;
    from_m = walls_push_out(world->walls, from_m, from_m, world->site->avatar_router->radius_m);
    Route route = {0};
    RouteResult result = find_way_out(world, from_m, &route, out);
    if (result == ROUTE_NONE)
        return error_set(err, STATUS_NOT_FOUND, "there is no way out from %s",
                         phrase_chart_place(world->site, from_m).text);
    return result == ROUTE_FOUND && unroll(world, from_m, &route, out) ? STATUS_OK
                                                                       : error_no_memory(err);
}
