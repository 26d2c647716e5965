// Vehicles in a world. The traffic has their state, and each also has a row that shows it, so that
// counts, events and frames need know nothing of it. Like a recorded person's, that row is only put
// in its place. Its disc is seen and felt by nobody: the traffic makes people heed the real body.
#include <string.h>

#include "base/order.h"
#include "behavior/itinerary.h"
#include "world/avatars/avatars.h"
#include "world/entry/entry.h"

enum { MOST_ENTRIES_A_TICK = 16 };

static Traffic traffic_of(World *world, uint64_t tick) {
    const Site *site = world->site;
    State *state = &world->state;
    float step_m = maxf(site->top_speed_mps, site->fastest_track_mps) * site->dt_s;
    return (Traffic){.network = &site->network,
                     .state = &state->traffic,
                     .scratch = &world->traffic_scratch,
                     .crowd = &world->crowd,
                     .has_people = world->crowd.agents.count > state->traffic.vehicles.count,
                     .has_unnoticed = avatars_any_unnoticed(world),
                     .person_reach_m = site->widest_radius_m + step_m + 0.05f,
                     .seed = state->seed,
                     .tick = tick,
                     .time_s = (double)tick / site->def->tick_rate_hz,
                     .dt_s = site->dt_s,
                     .simd = world->simd};
}

static bool has_streets(const World *world) { return world->site->network.way_count > 0; }

Vehicle *streets_find_vehicle(const World *world, uint32_t id) {
    _Static_assert(offsetof(Vehicle, id) == 0, "it is compared as its id");
    const TrafficState *state = &world->state.traffic;
    if (state->vehicles.count == 0) return NULL;
    return bsearch(&id, state->vehicles.items, state->vehicles.count, sizeof(Vehicle),
                   compare_uint32s);
}

static void show(World *world, uint32_t row, const Vehicle *vehicle, Vec2 velocity_mps) {
    Agents *agents = &world->crowd.agents;
    agent_set_position(agents, row, vehicle->body.middle_m);
    agent_set_velocity(agents, row, velocity_mps);
    agents->heading_rad[row] = vec2_angle(vehicle->body.ahead);
    agents->activity[row] =
        vehicle->speed_mps > STANDING_BELOW_MPS ? ACTIVITY_WALKING : ACTIVITY_STANDING;
    agent_set_aim(agents, row, vec2_add(vehicle->body.middle_m, velocity_mps));
}

static void add_row(World *world, const Vehicle *vehicle, bool announce) {
    Agents *agents = &world->crowd.agents;
    uint32_t row = agents_add(agents);
    agents->id[row] = vehicle->id;
    agents->population[row] = world->site->network.fleets[vehicle->fleet].population;
    agents->radius_m[row] = vehicle->body.half_width_m;
    agents->half_length_m[row] = vehicle->body.half_length_m;
    agents->speed_mps[row] = vehicle->pace_mps;
    agents->ground_pace[row] = agents->search_m[row] = 1;
    people_enter_unsteered(world, row);
    agents->travel[row].marks = MARK_UNNOTICED | MARK_UNSOLID;
    show(world, row, vehicle, vec2_scale(vehicle->body.ahead, vehicle->speed_mps));
    world->state.traffic.entered++;
    if (announce) world_emit_of(world, row, (Event){.kind = EVENT_SPAWNED, .area = NO_AREA});
}

// False if there is no room, or no memory.
static bool admit(World *world, Traffic *traffic, uint32_t fleet, uint32_t id) {
    const PopulationDef *def =
        &world->site->def->populations[traffic->network->fleets[fleet].population];
    Random random = random_stream(traffic->seed, RANDOM_SPEED, id, 0);
    Vehicle vehicle = {.id = id,
                       .fleet = fleet,
                       .pace_mps = distribution_draw(def->cohorts[0].speed_mps, &random)};
    world->out_of_memory |= !traffic_reserve(traffic);
    return !world->out_of_memory && traffic_admit(traffic, vehicle, traffic->tick > 0);
}

Status streets_populate(World *world, Error *err) {
    if (!has_streets(world)) return STATUS_OK;
    const Site *site = world->site;
    Traffic traffic = traffic_of(world, 0);
    if (!traffic_reserve(&traffic)) return error_no_memory(err);
    traffic_survey(&traffic);
    for (uint32_t fleet = 0; fleet < site->network.fleet_count; fleet++) {
        uint32_t population = site->network.fleets[fleet].population;
        const PopulationDef *def = &site->def->populations[population];
        for (uint32_t i = 0; i < def->count; i++) {
            if (admit(world, &traffic, fleet, site->kinds[population].first_id + i)) continue;
            if (world->out_of_memory) return error_no_memory(err);
            return error_at(err, population_pos(site->def, population), STATUS_INVALID,
                            "population \"%s\" does not fit on its roads: there is room for %u of "
                            "its %u vehicles; "
                            "need fewer, more road, or a source",
                            def->name, i, def->count);
        }
    }
    traffic_start_rolling(&traffic);
    if (!people_reserve(world, traffic.state->vehicles.count)) return error_no_memory(err);
    for (uint32_t i = 0; i < traffic.state->vehicles.count; i++)
        add_row(world, &traffic.state->vehicles.items[i], false);
    return world->out_of_memory ? error_no_memory(err) : STATUS_OK;
}

void streets_admit(World *world) {
    if (!has_streets(world)) return;
    State *state = &world->state;
    Traffic traffic = traffic_of(world, state->tick + 1);
    world->out_of_memory |= !traffic_reserve(&traffic);
    bool is_surveyed = false;
    for (uint32_t turn = 0; !world->out_of_memory && turn < traffic.network->fleet_count; turn++) {
        // Fleets take turns to go first, or the first would take every gap.
        uint32_t fleet = (uint32_t)((turn + state->last_id) % traffic.network->fleet_count);
        uint32_t population = traffic.network->fleets[fleet].population,
                 *owed = &state->traffic.owed[fleet];
        for (int i = 0; i < MOST_ENTRIES_A_TICK && sources_room(world) > 0; i++) {
            if (*owed == 0 && sources_owed(world, population, traffic.time_s) < 1) break;
            if (!is_surveyed) traffic_survey(&traffic);
            is_surveyed = true;
            world->out_of_memory |= !people_reserve(world, 1);
            if (!admit(world, &traffic, fleet, state->last_id + 1)) break;
            add_row(world, streets_find_vehicle(world, ++state->last_id), true);
            if (*owed > 0)
                --*owed;
            else
                state->sources[population].added++;
        }
    }
}

bool streets_owe_vehicles(const World *world) {
    for (uint32_t i = 0; i < world->site->network.fleet_count; i++)
        if (world->state.traffic.owed[i] > 0) return true;
    return false;
}

void streets_forget(World *world, uint32_t id) {
    Vehicle *vehicle = streets_find_vehicle(world, id);
    if (!vehicle) return;
    TrafficState *state = &world->state.traffic;
    memmove(vehicle, vehicle + 1,
            (size_t)(state->vehicles.items + --state->vehicles.count - vehicle) * sizeof *vehicle);
}

void streets_plan(World *world) {
    if (!has_streets(world) || world->out_of_memory) return;
    Traffic traffic = traffic_of(world, world->state.tick + 1);
    traffic_plan(&traffic);
}

static void turn_back(void *context, uint32_t row, bool at_light) {
    agent_step_again(context, row, !at_light);
}

void streets_hold_people(World *world) {
    if (!has_streets(world)) return;
    Traffic traffic = traffic_of(world, world->state.tick + 1);
    if (traffic.has_people) traffic_find_trespassers(&traffic, world, turn_back);
}

void streets_move(World *world, Behavior *behavior) {
    if (!has_streets(world) || world->out_of_memory) return;
    Traffic traffic = traffic_of(world, world->state.tick + 1);
    traffic_move(&traffic);
    const Agents *agents = &world->crowd.agents;
    for (uint32_t row = 0; row < agents->count; row++) {
        const Vehicle *vehicle =
            agent_is_vehicle(agents, row) ? streets_find_vehicle(world, agents->id[row]) : NULL;
        if (!vehicle) continue;
        Vec2 step_m = vec2_sub(vehicle->body.middle_m, agent_position(agents, row));
        show(world, row, vehicle, vec2_scale(step_m, 1 / traffic.dt_s));
        if (!vehicle_has_left(traffic.network, vehicle)) continue;
        traffic.state->owed[vehicle->fleet] += traffic.network->fleets[vehicle->fleet].def->loops;
        traffic.state->left++;
        streets_forget(world, vehicle->id);
        itinerary_leave(behavior, row);
    }
    riding_carry(world);
}

const TrafficState *world_traffic(const World *world) { return &world->state.traffic; }

bool world_is_vehicle(const World *world, AgentId agent) {
    const Agents *agents = &world->crowd.agents;
    uint32_t row = has_streets(world) ? world_row_of(world, agent) : agents->count;
    return row < agents->count && agent_is_vehicle(agents, row);
}
