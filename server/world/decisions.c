// The agents of `marl` turn their wishes into decided velocities. The improved form decides on a
// heading from its route, so between decisions it still follows the route's bends.
#include "behavior/own_goal.h"
#include "steer/marl/actions.h"
#include "steer/marl/senses.h"
#include "world/world_parts.h"

static const double BACKING_OFF_S = 6;

typedef struct {
    World *world;
    Behavior *behavior;
    uint32_t model;
} Deciding;

typedef struct {
    uint32_t row;
    MarlAgent *state;
    const SteeringParams *params;
    const MarlPolicy *policy;  // or NULL
    Vec2 route;                // a unit vector
} Decider;

void world_set_tutor(World *world, const Tutor *tutor) { world->tutor = tutor; }

static MarlAgent *state_of(const World *world, uint32_t row) {
    return &world->state.marl_agents.items[world->crowd.agents.itinerary[row]];
}

static Decider decider_of(const World *world, uint32_t row) {
    const SteeringParams *params = &world->site->params[world->crowd.agents.population[row]];
    return (Decider){row, state_of(world, row), params, .policy = params->weights};
}

static bool is_under_way(const World *world, uint32_t row) {
    uint32_t model = world->crowd.agents.model[row];
    return model < steering_model_count && steering_models[model].decides &&
           state_of(world, row)->is_under_way;
}

static bool is_travelling(const Agents *agents, uint32_t row) {
    return agents->rank[row] == RANK_TRAVELLER && phase_is_walking(agents->travel[row].phase);
}

static Juncture juncture_of(const World *world, uint32_t row) {
    const Agents *agents = &world->crowd.agents;
    const Kind *kind = &world->site->kinds[agents->population[row]];
    uint32_t seat = agents->itinerary[row];
    uint32_t leader = world->state.agenda.itineraries.items[seat].group - kind->first_id;
    return (Juncture){.agent = {agents->id[row]},
                      .seat = seat,
                      .policy = world->site->params[agents->population[row]].weights,
                      .learner = kind->learners.first + leader % MAX(kind->learners.count, 1),
                      .door = NO_DOOR,
                      .is_first = !state_of(world, row)->is_under_way,
                      .outcome = state_of(world, row)->outcome};
}

// The paper's agents know no routes, and see only the straight way to their goal.
static Vec2 straight_to_goal(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    const Travel *travel = &agents->travel[row];
    Vec2 goal_m = agent_home(agents, row);
    if (travel->phase == PHASE_WALKING && travel->target == OWN_GOAL) {
        goal_m = own_goal_point(behavior, row);
    } else if (travel->phase == PHASE_WALKING) {
        const Target *target = &behavior->playbook->targets.items[travel->target];
        goal_m = target->region ? box_middle(target->region->box) : target->point;
    }
    return vec2_sub(goal_m, agent_position(agents, row));
}

static MarlView view_of(const Deciding *deciding, const Decider *it) {
    const World *world = deciding->world;
    MarlView view = {.crowd = &world->crowd,
                     .walls = world->walls,
                     .row = it->row,
                     .line = it->route,
                     .heading = it->state->heading,
                     .pace = it->state->pace,
                     .goal_m = world->crowd.body[it->row].remaining_m,
                     .stretch = world->site->def->growth.stretch};
    if (it->policy->form != MARL_PAPER) return view;
    Vec2 way_m = straight_to_goal(deciding->behavior, it->row);
    view.goal_m = vec2_length(way_m);
    if (view.goal_m > 0) view.line = vec2_unit(way_m);
    if (!it->state->is_under_way) it->state->heading = view.line;
    view.heading = vec2_rotate(it->state->heading, vec2(view.line.x, -view.line.y));
    return view;
}

static bool heads_from_route(const Decider *it) {
    return !it->policy || it->policy->form != MARL_PAPER;
}

static void press_on(const Decider *it) {
    it->state->pace = 1;
    it->state->heading = heads_from_route(it) ? vec2(1, 0) : it->route;
}

// It frees those who would wait for each other for ever. In a crush, pressing on would only lock
// it. The paper's agents have no such rule, so it is among their manners.
static bool has_lost_patience(const Behavior *behavior, const Decider *it) {
    const float *params = it->params->values;
    return (heads_from_route(it) || !marl_is_plain(params)) && !it->state->outcome.touched_agent &&
           travel_stalled_s(behavior, &behavior->crowd->agents.travel[it->row]) >=
               params[MARL_PATIENCE];
}

static void choose(const Deciding *deciding, const Decider *it, uint32_t *places, Juncture *out) {
    const World *world = deciding->world;
    const Behavior *behavior = deciding->behavior;
    const MarlPolicy *policy = it->policy;
    MarlView view = view_of(deciding, it);
    MarlValues values;
    marl_sense(policy, &view, places);
    marl_add_up(policy, marl_table(policy, out->learner), places, &values);
    out->places = places;
    out->action = marl_best_action(policy, &values);
    if (world->tutor && world->tutor->explores) {
        Random random =
            random_stream(behavior->seed, RANDOM_EXPLORE, out->agent.value, behavior->tick);
        if (random_unit(&random) < world->tutor->random_action || !marl_has_met(policy, &values))
            out->action = random_below(&random, MARL_ACTIONS);
    } else if (!marl_has_met(policy, &values) || has_lost_patience(behavior, it)) {
        press_on(it);
        return;
    }
    out->value = marl_value(policy, &values, out->action);
    Vec2 was = vec2_scale(it->state->heading, it->state->pace);
    marl_act(policy, out->action, &it->state->pace, &it->state->heading);
    out->veer =
        it->state->pace * fabsf(heads_from_route(it) ? it->state->heading.y
                                                     : vec2_cross(it->route, it->state->heading));
    out->swerve = vec2_distance(vec2_scale(it->state->heading, it->state->pace), was);
}

// Streams that are wedged against each other back off by turns, each as a whole.
static bool has_to_back_off(const Behavior *behavior, const Decider *it) {
    const Agents *agents = &behavior->crowd->agents;
    const Travel *travel = &agents->travel[it->row];
    if (!travel->stuck || !it->state->outcome.touched_agent || marl_is_plain(it->params->values))
        return false;
    uint32_t stream = travel->target == OWN_GOAL ? agents->id[it->row] : travel->target;
    uint64_t turn = (uint64_t)((double)behavior->tick * behavior->dt_s / BACKING_OFF_S);
    Random random = random_stream(behavior->seed, RANDOM_BACK_OFF, stream, turn);
    return random_below(&random, 2);
}

static void decide(const Deciding *deciding, Decider *it) {
    World *world = deciding->world;
    MarlAgent *state = it->state;
    Juncture juncture = juncture_of(world, it->row);
    uint32_t places[MARL_MAX_ACTIVE];
    if (!state->is_under_way) {
        state->pace = 0;
        state->heading = vec2(1, 0);
    }
    if (it->policy) {
        juncture.door = detours_review(world, deciding->behavior, it->row, state, juncture.learner);
        if (state->door) it->route = detours_direction(world, it->row, state);
        choose(deciding, it, places, &juncture);
    } else {
        press_on(it);
    }
    if (has_to_back_off(deciding->behavior, it)) {
        press_on(it);
        state->heading = vec2_scale(state->heading, -1);
    }
    state->is_under_way = true;
    state->outcome = (MarlOutcome){0};
    if (world->tutor) world->tutor->note(world->tutor->context, &juncture);
}

// The paper's agents all decide at once. Others take turns, which evens out the work of the ticks.
static bool is_due(const World *world, const Decider *it) {
    float interval_s = it->policy ? it->policy->interval_s : MARL_USUAL_INTERVAL_S;
    uint32_t period = (uint32_t)maxf(interval_s / world->site->dt_s + 0.5f, 1);
    uint32_t turn = heads_from_route(it) ? world->crowd.agents.id[it->row] : 0;
    return !it->state->is_under_way || ((uint32_t)world->state.tick + turn) % period == 0;
}

static Vec2 decided_velocity(const Deciding *deciding, uint32_t row) {
    const World *world = deciding->world;
    const Agents *agents = &world->crowd.agents;
    Vec2 wish_mps = crowd_wish(&world->crowd, row);
    float speed_mps = vec2_length(wish_mps);
    Decider it = decider_of(world, row);
    MarlAgent *state = it.state;
    if (!is_travelling(agents, row) || speed_mps < STANDING_BELOW_MPS) {
        state->is_under_way = false;
        return wish_mps;
    }
    it.route =
        state->door ? detours_direction(world, row, state) : vec2_scale(wish_mps, 1 / speed_mps);
    state->outcome.lost_s +=
        world->site->dt_s * (1 - vec2_dot(agent_velocity(agents, row), it.route) / speed_mps);
    if (is_due(world, &it)) decide(deciding, &it);
    Vec2 heading = heads_from_route(&it) ? vec2_rotate(it.route, state->heading) : state->heading;
    return vec2_scale(heading, state->pace * speed_mps);
}

static void decide_rows(void *context, uint32_t begin, uint32_t end) {
    const Deciding *deciding = context;
    Crowd *crowd = &deciding->world->crowd;
    for (uint32_t row = begin; row < end; row++) {
        if (crowd->agents.model[row] != deciding->model) continue;
        Vec2 velocity_mps = decided_velocity(deciding, row);
        crowd_set_next(crowd, row, velocity_mps);
        crowd->agents.crowded[row] = 1;  // so that its wish never bears to the right
    }
}

void decisions_take(World *world, Behavior *behavior, uint32_t model, Pool *pool) {
    Deciding deciding = {world, behavior, model};
    pool_run(world->tutor ? NULL : pool, world->crowd.agents.count, CROWD_GRAIN, decide_rows,
             &deciding);
}

void decisions_conclude(const World *world) {
    const Agents *agents = &world->crowd.agents;
    for (uint32_t row = 0; world->tutor && row < agents->count; row++) {
        if (phase_is_walking(agents->travel[row].phase) || !is_under_way(world, row)) continue;
        Juncture juncture = juncture_of(world, row);
        juncture.is_arrival = true;
        world->tutor->note(world->tutor->context, &juncture);
    }
}

uint32_t world_rehearse_decisions(const World *world) {
    Behavior behavior = world_behavior_to_read((World *)world);
    Deciding deciding = {.world = (World *)world, .behavior = &behavior};
    uint32_t count = 0, places[MARL_MAX_ACTIVE];
    for (uint32_t row = 0; row < world->crowd.agents.count; row++) {
        if (!is_under_way(world, row)) continue;
        Decider it = decider_of(world, row);
        if (!it.policy) continue;
        MarlAgent copy = *it.state;
        Juncture juncture = juncture_of(world, row);
        it.state = &copy;
        it.route = vec2_unit(crowd_wish(&world->crowd, row));
        choose(&deciding, &it, places, &juncture);
        count++;
    }
    return count;
}
