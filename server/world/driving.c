#include "world/driving.h"

#include "world/world_parts.h"

static Drive *drive_of(const World *world, uint32_t id) {
    return drives_find(&world->state.drives, id);
}

bool driving_holds_anybody(const World *world) {
    const Agents *agents = &world->crowd.agents;
    for (uint32_t row = 0; world->state.drives.count > 0 && row < agents->count; row++)
        if (agents->activity[row] != ACTIVITY_ARRIVED && drive_of(world, agents->id[row]))
            return true;
    return false;
}

Status driving_check(const World *world, AgentId agent, Error *err) {
    if (drive_of(world, agent.value)) return STATUS_OK;
    const Agents *agents = &world->crowd.agents;
    uint32_t row = world_row_of(world, agent);
    if (row == agents->count)
        return error_set(err, STATUS_NOT_FOUND, "there is no agent %u", agent.value);
    if (agents->rank[row] != RANK_AVATAR)
        return orders_check_simulated(world, agents->population[row], err);
    return error_set(err, STATUS_INVALID, "%u is an avatar, which only its owner moves",
                     agent.value);
}

Status driving_hold(World *world, const Command *command, Error *err) {
    Status status = driving_check(world, command->agent, err);
    if (status != STATUS_OK) return status;
    Drive drive = {.id = command->agent.value,
                   .velocity_mps = vec2_limit(command->point, world->site->fastest_order_mps),
                   .facing_rad = command->has_facing ? angle_wrap(command->facing_rad) : 0,
                   .has_facing = command->has_facing,
                   .avoids = command->value != 0};
    return drives_put(&world->state.drives, drive) ? STATUS_OK : error_no_memory(err);
}

// One that has nowhere to go stays where it was left, since the way back may lead through a wall.
static void hand_back(World *world, uint32_t row) {
    Agents *agents = &world->crowd.agents;
    Phase phase = agents->travel[row].phase;
    if (phase != PHASE_IDLE && phase != PHASE_SETTLED) return;
    agent_set_home(agents, row, agent_position(agents, row));
    agent_set_aim(agents, row, agent_position(agents, row));
}

void driving_release(World *world, AgentId agent) {
    const Agents *agents = &world->crowd.agents;
    Drives *drives = &world->state.drives;
    if (agent.value == 0) {
        for (uint32_t row = 0; row < agents->count; row++)
            if (drive_of(world, agents->id[row])) hand_back(world, row);
        drives_free(drives);
        return;
    }
    Drive *drive = drive_of(world, agent.value);
    if (!drive) return;
    uint32_t row = world_row_of(world, agent);
    if (row < agents->count) hand_back(world, row);
    drives_remove(drives, drive);
}

static bool is_steered(const World *world, const Drive *drive) {
    return drive->avoids && world->crowd.agents.model[drive->row] != SCRIPT_MODEL;
}

// Finds each one's row for this tick, and forgets those who have left.
static void find_rows(World *world) {
    const Agents *agents = &world->crowd.agents;
    Drives *drives = &world->state.drives;
    for (uint32_t i = 0; i < drives->count; i++) drives->items[i].row = agents->count;
    for (uint32_t row = 0; row < agents->count; row++) {
        Drive *drive = drive_of(world, agents->id[row]);
        if (drive) drive->row = row;
    }
    for (uint32_t i = drives->count; i-- > 0;)
        if (drives->items[i].row == agents->count) drives_remove(drives, &drives->items[i]);
}

void driving_wish(World *world) {
    if (world->state.drives.count == 0) return;
    find_rows(world);
    Crowd *crowd = &world->crowd;
    uint32_t tick = (uint32_t)world->state.tick + 1;
    for (uint32_t i = 0; i < world->state.drives.count; i++) {
        const Drive *drive = &world->state.drives.items[i];
        uint32_t row = drive->row;
        crowd_set_wish(crowd, row, drive->velocity_mps);
        // Its journey cannot tell where it will be, and so looks in every tick. It is never stuck.
        crowd->agents.due_tick[row] = tick + 1;
        crowd->agents.travel[row].progress_tick = tick;
        Body *body = &crowd->body[row];
        body->hold_up = HOLD_UP_NONE;
        if (is_steered(world, drive)) {
            bool walks = vec2_length(drive->velocity_mps) > STANDING_BELOW_MPS;
            body->rank = walks ? RANK_TRAVELLER : RANK_BYSTANDER;
        } else {
            body->rank = RANK_OBLIVIOUS;
            body->vx_mps = drive->velocity_mps.x;
            body->vy_mps = drive->velocity_mps.y;
        }
    }
}

void driving_steer(World *world) {
    for (uint32_t i = 0; i < world->state.drives.count; i++) {
        const Drive *drive = &world->state.drives.items[i];
        if (is_steered(world, drive)) continue;
        crowd_set_next(&world->crowd, drive->row, drive->velocity_mps);
        // Those who take inner steps go by each other's movers, and not by their columns.
        const Agents *agents = &world->crowd.agents;
        uint32_t model = agents->model[drive->row];
        if (model < steering_model_count && steering_models[model].has_inner_steps)
            world->state.movers.items[agents->itinerary[drive->row]].velocity_mps =
                drive->velocity_mps;
    }
}

void driving_turn(World *world) {
    for (uint32_t i = 0; i < world->state.drives.count; i++) {
        const Drive *drive = &world->state.drives.items[i];
        if (drive->has_facing) world->crowd.agents.heading_rad[drive->row] = drive->facing_rad;
    }
}
