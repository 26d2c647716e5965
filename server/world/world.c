#include <string.h>

#include "behavior/own_goal.h"
#include "behavior/wayfinding/beliefs.h"
#include "world/avatars/avatars.h"
#include "world/entry/entry.h"

Status world_create(Site *site, uint64_t seed, SimdLevel simd, World **out, Error *err) {
    World *world = NEW(World, 1);
    if (!world) return error_no_memory(err);
    world->site = site_retain(site);
    world->simd = MIN(simd, simd_supported());
    world->events.tick = 1;
    Status status = state_create(&world->state, site, seed) && doors_create(world) &&
                            own_goals_reserve(&world->behavior_scratch, site->playbook.goal_count)
                        ? start_populate(world, err)
                        : error_no_memory(err);
    if (status == STATUS_OK)
        *out = world;
    else
        world_destroy(world);
    return status;
}

Status world_restart(World *world, uint64_t seed, Error *err) {
    state_free(&world->state);
    world->crowd.agents.count = 0;
    avatars_forget_caches(world);
    world_forget_events(world);
    world->events.tick = 1;
    if (!state_create(&world->state, world->site, seed)) return error_no_memory(err);
    doors_refresh(world);
    Behavior behavior = world_behavior(world);
    world->out_of_memory = !beliefs_refresh(&behavior) || !fires_refresh(world);
    return start_populate(world, err);
}

void world_destroy(World *world) {
    if (!world) return;
    avatars_forget_caches(world);
    hazards_release(world->hazards);
    free(world->next_contacts.items);
    free(world->avatar_caches.items);
    free(world->directory.rows.slots);
    free(world->events.list.items);
    free(world->messages.list.items);
    free(world->messages.points.items);
    free(world->messages.avatars.items);
    behavior_scratch_free(&world->behavior_scratch);
    free(world->ttc_scratch.columns);
    traffic_scratch_free(&world->traffic_scratch);
    inflows_free(world);
    occupancy_free(&world->occupancy);
    crowd_free(&world->crowd);
    doors_free(world);
    state_free(&world->state);
    site_release(world->site);
    free(world);
}

void world_forget_events(World *world) {
    Messages *messages = &world->messages;
    world->events.list.count = messages->list.count = messages->points.count =
        messages->avatars.count = 0;
}

static void events_open(World *world) {
    if (world->events.tick != world->state.tick + 1) world_forget_events(world);
    world->events.tick = world->state.tick + 1;
}

void world_emit(World *world, Event event) {
    events_open(world);
    world->out_of_memory |= !events_add(&world->events, event);
}

void world_emit_of(World *world, uint32_t row, Event event) {
    Behavior behavior = world_behavior(world);
    behavior_emit(&behavior, row, event);
    world->out_of_memory |= behavior.out_of_memory;
}

Behavior world_behavior(World *world) {
    events_open(world);
    return world_behavior_to_read(world);
}

Behavior world_behavior_to_read(World *world) {
    const uint32_t *in_phase = world->state.agenda.in_phase;
    return (Behavior){.playbook = &world->site->playbook,
                      .crowd = &world->crowd,
                      .agenda = &world->state.agenda,
                      .scratch = &world->behavior_scratch,
                      .events = &world->events,
                      .messages = &world->messages,
                      .walls = world->walls,
                      .atlas = world->atlas,
                      .barriers = world->barriers,
                      .smoke = &world->state.smoke,
                      .open_atlas = world->site->atlas,
                      .seed = world->state.seed,
                      .tick = world->state.tick,
                      .review_tick = (uint32_t)world->state.tick + 1,
                      .dt_s = world->site->dt_s,
                      .simd = world->simd,
                      .anybody_stands = world->state.agenda.talkers.user_count > 0 ||
                                        in_phase[PHASE_WALKING] < world_remaining(world)};
}

static Status stage_wish(World *world, Behavior *behavior, Pool *pool, Error *err) {
    static const PoolTask wish[] = KERNEL_TABLE(behavior_wish);
    behavior_prepare(behavior);
    if (behavior->out_of_memory) return error_no_memory(err);
    world_stage_ends(world, STAGE_TALK);
    pool_run(pool, world->crowd.agents.count, CROWD_GRAIN, wish[world->simd], behavior);
    behavior_adjust(behavior);
    if (behavior->out_of_memory) return error_no_memory(err);
    playback_wish(world);
    driving_wish(world);
    return avatars_wish(world, err);
}

static void take_inner_steps(World *world, Steering steering, Pool *pool) {
    TtcTick tick = {.steering = steering,
                    .movers = world->state.movers.items,
                    .goals_m = world->state.agenda.goals,
                    .scratch = &world->ttc_scratch,
                    .seed = world->state.seed,
                    .tick_rate_hz = world->site->def->tick_rate_hz,
                    .simd = world->simd};
    world->out_of_memory |= !ttc_steer(&tick, pool);
}

static void stage_steer(World *world, Behavior *behavior, Pool *pool) {
    const Site *site = world->site;
    for (uint32_t model = 0; model < steering_model_count; model++) {
        if (!(site->models_used >> model & 1)) continue;
        Steering steering = {.crowd = &world->crowd,
                             .walls = world->walls,
                             .params = site->params,
                             .model = model,
                             .dt_s = site->dt_s,
                             .tick = world->state.tick + 1,
                             .marl_agents = world->state.marl_agents.items,
                             .seed = world->state.seed,
                             .next_mate = world->behavior_scratch.next_mate.items};
        if (steering_models[model].decides) decisions_take(world, behavior, model, pool);
        if (steering_models[model].has_inner_steps)
            take_inner_steps(world, steering, pool);
        else
            pool_run(pool, world->crowd.agents.count, CROWD_GRAIN,
                     steering_models[model].steer[world->simd], &steering);
    }
}

static void stage_move(World *world, Pool *pool) {
    static const PoolTask move[] = KERNEL_TABLE(move_agents);
    driving_steer(world);
    doors_let_agents_through(world);
    pool_run(pool, world->crowd.agents.count, CROWD_GRAIN, move[world->simd], world);
    driving_turn(world);
    playback_move(world);
    streets_hold_people(world);
    avatars_move(world);
    contacts_note(world);
}

Status world_step(World *world, Pool *pool, Error *err) {
    return world_step_watched(world, pool, NULL, err);
}

Status world_step_watched(World *world, Pool *pool, const StageWatch *watch, Error *err) {
    world->watch = watch;
    timeline_give_orders(world);
    playback_admit(world, world->state.tick + 1);
    sources_run(world);
    streets_admit(world);
    if (world->out_of_memory || !flights_add_ghosts(world)) return error_no_memory(err);
    world_stage_ends(world, STAGE_SPAWN);
    world->crowd.has_unnoticed =
        avatars_any_unnoticed(world) || world->state.agenda.in_phase[PHASE_RECORDED] > 0;
    crowd_index(&world->crowd, world->walls, world->simd, pool);
    world_stage_ends(world, STAGE_INDEX);

    Behavior behavior = world_behavior(world);
    behavior.tick++;
    Status status = stage_wish(world, &behavior, pool, err);
    if (status != STATUS_OK) return status;
    world_stage_ends(world, STAGE_WISH);
    streets_plan(world);
    world_stage_ends(world, STAGE_TRAFFIC);
    stage_steer(world, &behavior, pool);
    world_stage_ends(world, STAGE_STEER);
    stage_move(world, pool);
    world_stage_ends(world, STAGE_MOVE);
    streets_move(world, &behavior);
    world_stage_ends(world, STAGE_TRAFFIC);
    behavior_conclude(&behavior, pool);
    playback_conclude(world, &behavior);
    decisions_conclude(world);
    world->state.tick++;
    timeline_watch(world);
    flights_settle(world, pool);
    behavior.review_tick++;
    fires_burn(world, &behavior);
    conducts_note_tick(world);
    world_stage_ends(world, STAGE_CONCLUDE);
    return behavior.out_of_memory || world->out_of_memory ? error_no_memory(err) : STATUS_OK;
}

const WorldDef *world_def(const World *world) { return world->site->def; }
uint64_t world_tick(const World *world) { return world->state.tick; }
SimdLevel world_simd(const World *world) { return world->simd; }

bool world_alarm_sounds(const World *world) { return world->state.agenda.alarm; }
bool world_has_cues_ahead(const World *world) { return timeline_has_turns_ahead(world, false); }

bool world_cue_has_given_orders(const World *world, uint32_t cue) {
    const CueState *state = &world->state.cues[cue];
    return state->times > (state->due_tick != 0);
}

const Event *world_events(const World *world, uint32_t *count) {
    *count = world->events.tick == world->state.tick ? world->events.list.count : 0;
    return world->events.list.items;
}

const Messages *world_messages(const World *world) { return &world->messages; }

TalkState world_talk_state(const World *world, AgentId agent, AgentId *partner) {
    const Agents *agents = &world->crowd.agents;
    uint32_t row = world_row_of(world, agent);
    return talk_state(&world->state.agenda.talkers, row < agents->count ? agents->talker[row] : 0,
                      partner);
}
