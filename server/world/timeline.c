// Cues. What sets one off is looked for after the move, and its orders come at the start of a tick,
// after the commands from outside. They follow from the definition, so they need no log.
#include "world/world_parts.h"

bool timeline_set_off(World *world, uint32_t cue, AgentId by) {
    CueState *state = &world->state.cues[cue];
    if (state->due_tick != 0) return false;
    state->due_tick =
        world->state.tick + 1 + world_ticks_of(world, world->site->def->cues[cue].delay_s);
    state->agent = by.value;
    return true;
}

static void trigger(World *world, uint32_t cue, AgentId by) {
    CueState *state = &world->state.cues[cue];
    if (state->times > 0 && !world->site->def->cues[cue].repeats) return;
    state->times += timeline_set_off(world, cue, by);
}

// The last tick before a timed cue's next turn, or NEVER.
static uint64_t next_turn(const World *world, uint32_t cue) {
    const CueDef *def = &world->site->def->cues[cue];
    uint64_t times = world->state.cues[cue].times;
    if (def->trigger != TRIGGER_TIME || (times > 0 && def->every_s <= 0)) return NEVER;
    return world_ticks_of(world, def->time_s + (double)times * def->every_s);
}

static void give_orders(World *world, uint32_t cue) {
    const CueDef *def = &world->site->def->cues[cue];
    Event event = {.kind = EVENT_CUE,
                   .agent = {world->state.cues[cue].agent},
                   .area = NO_AREA,
                   .subject = cue};
    world->state.cues[cue].due_tick = 0;
    world_emit(world, event);
    event.kind = EVENT_CUE_FAILED;
    for (; event.value < def->order_count; event.value++) {
        Command order = def->orders[event.value];
        if (order.kind == COMMAND_START || order.kind == COMMAND_CUE ||
            (order.kind == COMMAND_PROMPT && order.value == 1))
            order.agent = event.agent;
        Status status = orders_obey(world, &order, &(AgentId){0}, NULL);
        world->out_of_memory |= status == STATUS_NO_MEMORY;
        if (status != STATUS_OK) world_emit(world, event);
    }
}

void timeline_give_orders(World *world) {
    for (uint32_t cue = 0; cue < world->state.cue_count; cue++) {
        CueState *state = &world->state.cues[cue];
        if (next_turn(world, cue) <= world->state.tick) {
            state->times++;
            timeline_set_off(world, cue, (AgentId){0});
        }
        if (state->due_tick != 0 && state->due_tick <= world->state.tick + 1)
            give_orders(world, cue);
    }
}

void timeline_note_join(World *world, AgentId avatar) {
    for (uint32_t cue = 0; cue < world->state.cue_count; cue++)
        if (world->site->def->cues[cue].trigger == TRIGGER_JOINS) trigger(world, cue, avatar);
}

static bool is_one_of(const Agents *agents, uint32_t row, uint32_t who) {
    if (agent_is_ghost(agents, row)) return false;
    if (who == WHO_AVATARS) return agents->rank[row] == RANK_AVATAR;
    return who == WHO_ANYBODY || agents->population[row] == who;
}

// Both of these give the one for whom the condition holds, of several the last to have come into
// the world, or else zero.

static AgentId find_entered(const World *world, const CueDef *def) {
    const Crowd *crowd = &world->crowd;
    const Region *region = &world->site->areas[def->area];
    uint32_t count = 0, id = 0;
    for (RowRuns runs = world_rows_in(world, region->box); row_runs_next_of_all(&runs);) {
        for (uint32_t row = runs.begin; row < runs.end; row++) {
            Segment step = crowd_step(crowd, row);
            if (!is_one_of(&crowd->agents, row, def->who) || !region_is_entered(region, step))
                continue;
            count++;
            id = MAX(id, crowd->agents.id[row]);
        }
    }
    return (AgentId){count >= def->count ? id : 0};
}

static AgentId find_near(const World *world, const CueDef *def) {
    const Agents *agents = &world->crowd.agents;
    uint32_t id = 0;
    for (uint32_t other = 0; other < agents->count; other++) {
        if (agents->population[other] != def->population) continue;
        Vec2 other_m = agent_position(agents, other);
        for (RowRuns runs = world_rows_in(world, box_around(other_m, def->distance_m));
             row_runs_next_of_all(&runs);)
            for (uint32_t row = runs.begin; row < runs.end; row++)
                if (row != other && is_one_of(agents, row, def->who) &&
                    vec2_distance(agent_position(agents, row), other_m) <= def->distance_m)
                    id = MAX(id, agents->id[row]);
    }
    return (AgentId){id};
}

void timeline_watch(World *world) {
    for (uint32_t cue = 0; cue < world->state.cue_count; cue++) {
        const CueDef *def = &world->site->def->cues[cue];
        CueState *state = &world->state.cues[cue];
        if ((def->trigger != TRIGGER_ENTERS && def->trigger != TRIGGER_NEAR) ||
            (state->times > 0 && !def->repeats))
            continue;
        AgentId by =
            def->trigger == TRIGGER_ENTERS ? find_entered(world, def) : find_near(world, def);
        if (by.value && !state->holds) trigger(world, cue, by);
        state->holds = by.value != 0;
    }
}

// True if one of its orders could give somebody something to do.
static bool could_stir(const World *world, const CueDef *def) {
    bool anybody_is_left = world_remaining(world) > 0;
    for (uint32_t i = 0; i < def->order_count; i++) {
        CommandKind kind = def->orders[i].kind;
        if (kind == COMMAND_START || kind == COMMAND_ADD || kind == COMMAND_CUE) return true;
        if (anybody_is_left && kind != COMMAND_DOOR && kind != COMMAND_STOP &&
            kind != COMMAND_SPEED && kind != COMMAND_PUT_OUT && kind != COMMAND_PROMPT)
            return true;
    }
    return false;
}

bool timeline_has_turns_ahead(const World *world, bool stirring) {
    for (uint32_t cue = 0; cue < world->state.cue_count; cue++)
        if ((world->state.cues[cue].due_tick != 0 ||
             next_turn(world, cue) < world->site->last_tick) &&
            (!stirring || could_stir(world, &world->site->def->cues[cue])))
            return true;
    return false;
}
