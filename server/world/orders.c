// The commands that direct a world, from its timeline or from outside.
#include "behavior/itinerary.h"
#include "world/avatars/avatars.h"
#include "world/entry/entry.h"

Status orders_check_index(const char *what, uint32_t index, uint32_t count, Error *err) {
    if (index < count) return STATUS_OK;
    return error_set(err, STATUS_NOT_FOUND, "there is no %s %u", what, index);
}

void orders_sound_alarm(World *world) {
    world->state.agenda.alarm = 1;
    Behavior behavior = world_behavior(world);
    for (uint32_t row = 0; row < world->crowd.agents.count; row++)
        itinerary_hear_alarm(&behavior, row);
    world->out_of_memory |= behavior.out_of_memory;
    conducts_note_alarm(world);
}

static Status order_alarm(World *world, const Command *command, Error *err) {
    if (command->value > 1)
        return error_set(err, STATUS_INVALID, "there is no alarm state %u", command->value);
    if (world->state.agenda.alarm == command->value) return STATUS_OK;
    world->state.agenda.alarm = command->value;
    world_emit(world, (Event){.kind = EVENT_ALARM, .area = NO_AREA, .value = command->value});
    if (command->value) orders_sound_alarm(world);
    return STATUS_OK;
}

// The row of one that has not left, or the count of rows.
static uint32_t find_present(const World *world, AgentId id) {
    const Agents *agents = &world->crowd.agents;
    uint32_t row = world_row_of(world, id);
    return row < agents->count && agents->activity[row] != ACTIVITY_ARRIVED ? row : agents->count;
}

static Status refuse_agent(AgentId id, Error *err) {
    return error_set(err, STATUS_NOT_FOUND, "there is no agent %u", id.value);
}

// Lays a relative script out from the participant, on whose chart it then is.
static Status frame_script(const World *world, const Command *command, ScriptFrame *frame,
                           uint32_t *chart, Error *err) {
    const Agents *agents = &world->crowd.agents;
    const State *state = &world->state;
    if (command->agent.value == 0 && state->avatars.count == 0)
        return error_set(
            err, STATUS_INVALID,
            "population \"%s\" starts relative to a participant, and nobody has joined",
            world->site->def->populations[command->population].name);
    AgentId id = command->agent.value ? command->agent : (AgentId){state->avatars.items[0].id};
    uint32_t row = find_present(world, id);
    if (row == agents->count) return refuse_agent(id, err);
    *chart = agents->chart[row];
    *frame =
        (ScriptFrame){building_to_plan(&world->site->building, *chart, agent_position(agents, row)),
                      vec2_from_angle(agents->heading_rad[row])};
    return STATUS_OK;
}

static Status start_script(World *world, const Command *command, AgentId *out, Error *err) {
    const Site *site = world->site;
    const PopulationDef *def = &site->def->populations[command->population];
    ScriptFrame frame = SCRIPT_FRAME_OF_PLAN;
    uint32_t chart = def->level;
    Status status =
        def->script.relative ? frame_script(world, command, &frame, &chart, err) : STATUS_OK;
    if (status != STATUS_OK) return status;
    Vec2 in_plan = script_place(frame, def->script.path[0].at_m);
    Place place = {building_to_chart(&site->building, chart, in_plan), {.waypoint = NO_WAYPOINT}};
    if (!box_contains(site->building.charts[chart].box, place.at_m) ||
        !walls_have_room(world->walls, place.at_m, population_def_widest_m(def) / 2))
        return error_set(
            err, STATUS_INVALID,
            "population \"%s\" would start at %s, which is not inside the walkable area", def->name,
            phrase_place(site->def, chart, in_plan).text);
    if (sources_room(world) == 0)
        return error_set(err, STATUS_FULL, "the world can take no more agents");
    if (!people_reserve(world, 1)) return error_no_memory(err);
    Person person;
    people_draw_group(world, command->population, world->state.last_id + 1, 1, &person);
    sources_admit(world, &person, def->area, place, frame);
    out->value = person.id;
    return STATUS_OK;
}

static Status order_source(World *world, const Command *command, AgentId *out, Error *err) {
    const WorldDef *def = world->site->def;
    Status status =
        orders_check_index("population", command->population, def->population_count, err);
    if (status != STATUS_OK) return status;
    const PopulationDef *it = &def->populations[command->population];
    bool starts = command->kind == COMMAND_START;
    if (starts && it->script.point_count > 0) return start_script(world, command, out, err);
    if (it->source.rate_per_s <= 0)
        return error_set(err, STATUS_INVALID, "population \"%s\" has no %s", it->name,
                         starts ? "source or script to start" : "source to stop");
    world->state.sources[command->population] =
        (SourceState){.start_s = starts ? (double)world->state.tick / def->tick_rate_hz : INFINITY};
    if (source_is_generated(&it->source)) world->state.inflows[command->population].due = 0;
    return STATUS_OK;
}

// None outside them is concerned.
static Span rows_addressed(const World *world, const Command *command) {
    uint32_t count = world->crowd.agents.count;
    if (command->agent.value == 0) return (Span){0, count};
    uint32_t row = world_row_of(world, command->agent);
    return (Span){row, row < count};
}

// For one of those rows.
static bool concerns(const World *world, const Command *command, uint32_t row) {
    const Agents *agents = &world->crowd.agents;
    Phase phase = agents->travel[row].phase;
    if (phase == PHASE_NONE || (phase == PHASE_RECORDED && command->kind != COMMAND_REMOVE))
        return false;
    return command->agent.value != 0 || command->population == EVERY_POPULATION ||
           agents->population[row] == command->population;
}

Status orders_check_simulated(const World *world, uint32_t population, Error *err) {
    const PopulationDef *it = &world->site->def->populations[population];
    if (!it->playback.tape && !it->vehicle.kind) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "population \"%s\" is %s, and takes no orders", it->name,
                     it->vehicle.kind ? "traffic" : "a recording");
}

static Status check_population(const World *world, const Command *command, uint32_t population,
                               Error *err) {
    Status status =
        orders_check_index("population", population, world->site->def->population_count, err);
    if (status != STATUS_OK || command->kind == COMMAND_REMOVE) return status;
    return orders_check_simulated(world, population, err);
}

static Status check_addressee(const World *world, const Command *command, Error *err) {
    const Agents *agents = &world->crowd.agents;
    if (command->agent.value == 0)
        return command->population == EVERY_POPULATION
                   ? STATUS_OK
                   : check_population(world, command, command->population, err);
    uint32_t row = find_present(world, command->agent);
    if (row == agents->count) return refuse_agent(command->agent, err);
    if (agents->rank[row] != RANK_AVATAR)
        return check_population(world, command, agents->population[row], err);
    return error_set(err, STATUS_INVALID, "%u is an avatar, and takes no orders",
                     command->agent.value);
}

// Refuses a journey that none of those who are sent can walk. If only some cannot, they get stuck.
static Status check_sending(const World *world, const Command *command, uint32_t journey,
                            Error *err) {
    const Agents *agents = &world->crowd.agents;
    Status status = STATUS_OK;
    Span rows = rows_addressed(world, command);
    for (uint32_t row = rows.first; row < rows.first + rows.count; row++) {
        if (!concerns(world, command, row)) continue;
        Reach reach = {0};
        Vec2 at_m = agent_position(agents, row);
        RouteResult result =
            site_try_journey(world->site, agents->population[row], journey, at_m, &reach);
        if (result != ROUTE_NONE) return result == ROUTE_FOUND ? STATUS_OK : error_no_memory(err);
        if (status == STATUS_OK)
            status = site_refuse_miss(world->site, (InputPos){0}, agents->population[row], at_m,
                                      reach.miss, err);
    }
    return status;
}

static Status check_direction(const World *world, const Command *command, Error *err) {
    const Site *site = world->site;
    Status status = check_addressee(world, command, err);
    if (status != STATUS_OK) return status;
    if (command->kind == COMMAND_SEND_TO)
        status = orders_check_index("area", command->subject, site->def->area_count, err);
    if (command->kind == COMMAND_SEND_ON)
        status = orders_check_index("journey", command->subject, site->def->journey_count, err);
    if (status == STATUS_OK && site_journey_of(site, command) != NO_JOURNEY)
        status = check_sending(world, command, site_journey_of(site, command), err);
    if (command->kind == COMMAND_SPEED &&
        (command->amount < 0 || command->amount > site->fastest_order_mps))
        return error_set(err, STATUS_INVALID, "a speed of %g m/s is out of range; need 0 to %g",
                         (double)command->amount, (double)site->fastest_order_mps);
    return status;
}

static void direct(Behavior *behavior, uint32_t row, const Command *command, uint32_t journey) {
    Agents *agents = &behavior->crowd->agents;
    if (journey != NO_JOURNEY) {
        itinerary_send(behavior, row, journey);
    } else if (command->kind == COMMAND_SPEED) {
        agents->speed_mps[row] = itinerary_of(behavior, row)->script.speed_mps = command->amount;
        agents->due_tick[row] = (uint32_t)behavior->tick + 1;
    } else {
        Vec2 turn = vec2_from_angle(angle_wrap(command->amount));
        bool turns = command->kind == COMMAND_TURN;
        script_go_straight(behavior, row,
                           turns ? vec2_rotate(script_direction(behavior, row), turn) : turn);
    }
}

static Status order_direction(World *world, const Command *command, AgentId *out, Error *err) {
    Status status = check_direction(world, command, err);
    if (status != STATUS_OK) return status;
    Behavior behavior = world_behavior(world);
    Span rows = rows_addressed(world, command);
    for (uint32_t row = rows.first; row < rows.first + rows.count; row++)
        if (concerns(world, command, row))
            direct(&behavior, row, command, site_journey_of(world->site, command));
    world->out_of_memory |= behavior.out_of_memory;
    *out = command->agent;
    return STATUS_OK;
}

static Status order_removal(World *world, const Command *command, AgentId *out, Error *err) {
    Status status = check_addressee(world, command, err);
    if (status != STATUS_OK) return status;
    State *state = &world->state;
    Behavior behavior = world_behavior(world);
    Span rows = rows_addressed(world, command);
    for (uint32_t row = rows.first + rows.count; row-- > rows.first;) {
        if (!concerns(world, command, row)) continue;
        streets_forget(world, world->crowd.agents.id[row]);
        itinerary_remove(&behavior, row);
        state->removed++;
    }
    if (agenda_busy_count(&state->agenda) == 0)
        state->finished_when_cleared = state->agenda.finished;
    world->out_of_memory |= behavior.out_of_memory;
    *out = command->agent;
    return STATUS_OK;
}

static Status order_cue(World *world, const Command *command, Error *err) {
    Status status = orders_check_index("cue", command->subject, world->site->def->cue_count, err);
    if (status != STATUS_OK || timeline_set_off(world, command->subject, command->agent))
        return status;
    return error_set(err, STATUS_INVALID, "that cue has been set off already, and is yet to come");
}

Status orders_obey(World *world, const Command *command, AgentId *out, Error *err) {
    switch (command->kind) {
        case COMMAND_DOOR:
            return doors_set(world, command->subject, command->value, (AgentId){0}, err);
        case COMMAND_ALARM: return order_alarm(world, command, err);
        case COMMAND_START:
        case COMMAND_STOP: return order_source(world, command, out, err);
        case COMMAND_SEND_TO:
        case COMMAND_SEND_ON:
        case COMMAND_SPEED:
        case COMMAND_HEADING:
        case COMMAND_TURN: return order_direction(world, command, out, err);
        case COMMAND_ADD: return newcomers_add(world, command, out, err);
        case COMMAND_REMOVE: return order_removal(world, command, out, err);
        case COMMAND_ANNOUNCE: return speech_announce(world, command, err);
        case COMMAND_CUE: return order_cue(world, command, err);
        case COMMAND_FIRE: return fires_light(world, command, err);
        case COMMAND_PUT_OUT: return fires_put_out(world, command->subject, err);
        case COMMAND_PROMPT: return speech_prompt(world, command, err);
        case COMMAND_ASSIGN: *out = command->agent; return joining_assign(world, command, err);
        case COMMAND_DRIVE: *out = command->agent; return driving_hold(world, command, err);
        case COMMAND_RELEASE: driving_release(world, command->agent); return STATUS_OK;
        case COMMAND_BODY: *out = command->agent; return joining_set_body(world, command, err);
        default:
            return error_set(err, STATUS_INVALID, "there is no command of kind %d", command->kind);
    }
}
