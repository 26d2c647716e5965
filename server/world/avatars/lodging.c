// Finds room for an avatar that joins, or is put somewhere else.
#include "world/avatars/avatars.h"
#include "world/entry/entry.h"

static const float SEARCH_STEP_M = 0.05f;
enum { AREA_TRIES = 2000 };

// An avatar is not in its own way, and nobody is in the way of one that is not solid.
static bool survey(World *world, const Avatar *self, Box box) {
    Agents *agents = &world->crowd.agents;
    float widest_m = world->site->widest_radius_m;
    if (!self) return occupancy_start(&world->occupancy, agents, box, widest_m, 0);
    if (!self->solid) return occupancy_start(&world->occupancy, &(Agents){0}, box, widest_m, 0);
    uint32_t row = avatars_row(world, self), activity = agents->activity[row];
    agents->activity[row] = ACTIVITY_ARRIVED;
    bool ok = occupancy_start(&world->occupancy, agents, box, widest_m, 0);
    agents->activity[row] = activity;
    return ok;
}

static bool has_room(const World *world, Vec2 at_m) {
    return placing_has_room_among(world, avatars_walls(world), at_m,
                                  world->site->def->avatars.radius_m);
}

Status lodging_near(World *world, const Avatar *self, Vec2 wanted_m, float within_m, Vec2 *out,
                    Error *err) {
    if (!survey(world, self, box_around(wanted_m, within_m))) return error_no_memory(err);
    for (int ring = 0; (float)ring * SEARCH_STEP_M <= within_m; ring++) {
        for (int i = 0, count = MAX(8 * ring, 1); i < count; i++) {
            Vec2 direction = vec2_from_angle(2 * PI_F * (float)i / (float)count);
            *out = vec2_add_scaled(wanted_m, direction, (float)ring * SEARCH_STEP_M);
            // From a hair along the way, since the place itself may be on a wall.
            Segment way = {vec2_add_scaled(wanted_m, direction, ring > 0 ? WALL_TOLERANCE_M : 0),
                           *out};
            if (has_room(world, *out) && walls_in_way(world->barriers, way, 0) == NO_WALL)
                return STATUS_OK;
        }
    }
    return error_set(err, STATUS_FULL, "there is no room %swithin %g m of %s",
                     self ? "" : "to join ", (double)within_m,
                     phrase_chart_place(world->site, wanted_m).text);
}

// NO_AREA is anywhere on the avatars' level.
static Status lodge_in(World *world, const Avatar *self, uint32_t area, Vec2 *out, Error *err) {
    const Site *site = world->site;
    const Region *region = area == NO_AREA ? &site->walls.floor : &site->areas[area];
    if (!survey(world, self, region->box)) return error_no_memory(err);
    Random random = random_stream(world->state.seed, RANDOM_PLACE,
                                  self ? self->id : world->state.last_id + 1, world->state.tick);
    for (int try = 0; try < AREA_TRIES && region_sample(region, &random, out); try++)
        if (has_room(world, *out) && (area != NO_AREA || building_chart_at(&site->building, *out) ==
                                                             site->def->avatars.level))
            return STATUS_OK;
    return error_set(err, STATUS_FULL, "%s",
                     self ? "there is no room at the start just now; try again"
                          : "there is no room to join just now; try again, or name a place");
}

// The first of the places that is free, or else beside the one whose turn it is.
static Status lodge_at(World *world, const Avatar *self, const TeamDef *team, Vec2 *out,
                       Error *err) {
    const Building *building = &world->site->building;
    float radius_m = world->site->def->avatars.radius_m;
    for (uint32_t i = 0; i < team->at_count; i++) {
        Vec2 wanted_m = building_to_chart(building, team->level, team->at[i]);
        Status status = lodging_near(world, self, wanted_m, radius_m, out, err);
        if (status != STATUS_FULL) return status;
    }
    uint32_t turn = (self ? self->id : world->state.last_id + 1) % MAX(team->at_count, 1);
    return lodging_near(world, self, building_to_chart(building, team->level, team->at[turn]),
                        FARTHEST_JOIN_M, out, err);
}

Status lodging_at_start(World *world, const Avatar *self, uint32_t team, Vec2 *out, Error *err) {
    const WorldDef *def = world->site->def;
    const TeamDef *it = team == NO_TEAM ? NULL : &def->drill.teams[team];
    if (it && it->at_count > 0) return lodge_at(world, self, it, out, err);
    return lodge_in(world, self, it && it->area != NO_AREA ? it->area : def->avatars.area, out,
                    err);
}
