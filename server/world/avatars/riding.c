// Avatars as passengers. One who rides is carried at the middle of its vehicle, where nobody sees
// or feels it, and is set down when it asks or when the vehicle leaves.
#include <string.h>

#include "world/avatars/avatars.h"
#include "world/entry/entry.h"

static const float SEARCH_STEP_M = 0.5f, FARTHEST_KERB_M = 30;

static Ride *ride_of(const World *world, uint32_t avatar) {
    for (uint32_t i = 0; i < world->state.rides.count; i++)
        if (world->state.rides.items[i].avatar == avatar) return &world->state.rides.items[i];
    return NULL;
}

uint32_t riding_vehicle(const World *world, const Avatar *avatar) {
    const Ride *ride = ride_of(world, avatar->id);
    return ride ? ride->vehicle : 0;
}

void riding_end(World *world, const Avatar *avatar) {
    Ride *ride = ride_of(world, avatar->id);
    if (!ride) return;
    memmove(ride, ride + 1,
            (size_t)(world->state.rides.items + --world->state.rides.count - ride) * sizeof *ride);
    avatars_mark(world, avatar);
}

static const Vehicle *nearest_vehicle(const World *world, Vec2 at_m) {
    const TrafficState *traffic = &world->state.traffic;
    const Vehicle *best = NULL;
    for (uint32_t i = 0; i < traffic->vehicles.count; i++) {
        const Vehicle *it = &traffic->vehicles.items[i];
        if (!best || footprint_distance_m(&it->body, at_m, NULL) <
                         footprint_distance_m(&best->body, at_m, NULL))
            best = it;
    }
    return best;
}

Status riding_board(World *world, Avatar *avatar, uint32_t id, Error *err) {
    Agents *agents = &world->crowd.agents;
    uint32_t row = avatars_row(world, avatar);
    const Ride *former = ride_of(world, avatar->id);
    Vec2 at_m = agent_position(agents, row), boarded_m = former ? former->boarded_m : at_m;
    const Vehicle *vehicle = id ? streets_find_vehicle(world, id) : nearest_vehicle(world, at_m);
    if (!vehicle)
        return id ? error_set(err, STATUS_NOT_FOUND, "there is no vehicle %u", id)
                  : error_set(err, STATUS_INVALID, "there is no vehicle to ride in");
    if (!world->site->def->streets.lets_ride)
        return error_set(err, STATUS_INVALID, "you may not ride in this scenario");
    if (agents->chart[row] != 0)
        return error_set(err, STATUS_INVALID, "you are not on the level of the streets");
    if (!ARRAY_RESERVE(&world->state.rides, world->state.rides.count + 1))
        return error_no_memory(err);
    avatars_put(world, avatar, vehicle->body.middle_m);
    agents->chart[row] = agents->surface[row] = 0;
    agents->heading_rad[row] = avatar->facing_rad = vec2_angle(vehicle->body.ahead);
    world->state.rides.items[world->state.rides.count++] =
        (Ride){avatar->id, vehicle->id, boarded_m};
    avatars_mark(world, avatar);
    return STATUS_OK;
}

// The nearest free place off the carriageway or, if there is none near, where it got on.
static Vec2 landing_m(World *world, Vec2 at_m, Vec2 boarded_m) {
    const Site *site = world->site;
    world->out_of_memory |=
        !occupancy_start(&world->occupancy, &world->crowd.agents, box_around(at_m, FARTHEST_KERB_M),
                         site->widest_radius_m, 0);
    for (int ring = 1; !world->out_of_memory && (float)ring * SEARCH_STEP_M <= FARTHEST_KERB_M;
         ring++) {
        for (int i = 0; i < 8 * ring; i++) {
            Vec2 way = vec2_from_angle(PI_F * (float)i / (float)(4 * ring));
            Vec2 place_m = vec2_add_scaled(at_m, way, (float)ring * SEARCH_STEP_M);
            // A step short of it, too, is off the road, so that it is not on the very kerb.
            if (!region_contains(&site->network.carriageway, place_m) &&
                !region_contains(&site->network.carriageway,
                                 vec2_add_scaled(place_m, way, -SEARCH_STEP_M)) &&
                box_contains(site->building.charts[0].box, place_m) &&
                placing_has_room(world, place_m, site->def->avatars.radius_m))
                return place_m;
        }
    }
    return boarded_m;
}

Status riding_alight(World *world, Avatar *avatar, Error *err) {
    const Ride *ride = ride_of(world, avatar->id);
    if (!ride) return error_set(err, STATUS_INVALID, "you are not riding in anything");
    Vec2 at_m = agent_position(&world->crowd.agents, avatars_row(world, avatar));
    avatars_put(world, avatar, landing_m(world, at_m, ride->boarded_m));
    return STATUS_OK;
}

void riding_carry(World *world) {
    Agents *agents = &world->crowd.agents;
    for (uint32_t i = world->state.rides.count; i-- > 0;) {
        const Ride *ride = &world->state.rides.items[i];
        uint32_t index = avatars_find(world, (AgentId){ride->avatar}),
                 row = world->avatar_caches.items[index].row;
        Avatar *avatar = &world->state.avatars.items[index];
        const Vehicle *vehicle = streets_find_vehicle(world, ride->vehicle);
        if (!vehicle) {
            riding_alight(world, avatar, NULL);
            continue;
        }
        agent_set_position(agents, row, vehicle->body.middle_m);
        agents->vx_mps[row] = vehicle->body.ahead.x * vehicle->speed_mps;
        agents->vy_mps[row] = vehicle->body.ahead.y * vehicle->speed_mps;
        if (!avatar->has_facing) agents->heading_rad[row] = vec2_angle(vehicle->body.ahead);
    }
}
