#include <string.h>

#include "base/random.h"
#include "steer/ttc/parts.h"

const SteeringParam ttc_params[TTC_PARAM_COUNT] = {
    [TTC_HORIZON] = {"horizon", "how far ahead it minds a collision, in s", 5, 0.1f, 20, false},
    [TTC_GAIN] = {"gain", "how hard it takes up its wish, in 1/s", 2, 0.1f, 30, false},
    [TTC_MAX_FORCE] = {"max_force", "of one collision, and of all together, in m/s^2", 20, 0.1f,
                       1000, false},
    [TTC_NOISE] = {"noise", "the most that is added to a force at random, in m/s^2", 0.01f, 0, 10,
                   false},
    [TTC_RANGE] = {"range", "how far it feels and hears in a crowd of over 256, in m", 14, 1, 1000,
                   false},
    [TTC_BERTH] = {"berth", "the room that its routes leave beside walls, in m", 0, 0, 1, false},
};

float ttc_top_speed_mps(const float *params, float speed_mps) {
    (void)params;
    return speed_mps + TTC_PUSH_MPS;
}

// It looks ahead along its line, and needs the lists of near walls only for one step.
float ttc_wall_range_m(const float *params, float speed_mps) {
    return ttc_top_speed_mps(params, speed_mps) * TTC_STEP_S;
}

// Gives the stepping its columns, with an odd number of cache lines between them, as Agents has.
static bool lay_out(Stepping *it, TtcScratch *scratch, uint32_t capacity) {
    Column2 *pairs[] = {&it->at_m,   &it->velocity_mps,      &it->step_m, &it->forward,
                        &it->goal_m, &it->next_velocity_mps, &it->end_m};
    enum { COLUMN_COUNT = 2 * COUNT_OF(pairs) + 2 * CTTC_MAX_CHANNELS + 3 };
    size_t rows = (((size_t)capacity / SIMD_MAX_LANES + 2) | 1) * SIMD_MAX_LANES;
    if (scratch->rows < rows) {
        free(scratch->columns);
        scratch->columns = memory_aligned(rows * COLUMN_COUNT, sizeof(float));
        scratch->rows = scratch->columns ? rows : 0;
    }
    float *next = scratch->columns;
    if (!next) return false;
    rows = scratch->rows;
    for (size_t i = 0; i < COUNT_OF(pairs); i++, next += 2 * rows)
        *pairs[i] = (Column2){next, next + rows};
    for (int i = 0; i < CTTC_MAX_CHANNELS; i++, next += 2 * rows) {
        it->signal[i] = next;
        it->next_signal[i] = next + rows;
    }
    it->wish_mps = next;
    it->bound = (uint32_t *)(next + rows);
    it->touches = (uint32_t *)(next + 2 * rows);
    return true;
}

static void put(Column2 column, uint32_t row, Vec2 value) {
    column.x[row] = value.x;
    column.y[row] = value.y;
}

static Vec2 get(Column2 column, uint32_t row) { return vec2(column.x[row], column.y[row]); }

static Bound bound_of(const Agents *agents, uint32_t row) {
    bool has_point = agents->travel[row].target == OWN_GOAL;
    if (agents->rank[row] == RANK_TRAVELLER) return has_point ? BOUND_FOR_POINT : BOUND_THROUGH;
    return has_point && agents->travel[row].phase == PHASE_SETTLED ? BOUND_TO_STAY : BOUND_NOWHERE;
}

// Without a point of its own, an agent's goal is as far ahead as its way is long.
static void gather_wish(const TtcTick *tick, const Stepping *it, uint32_t row) {
    const Crowd *crowd = tick->steering.crowd;
    const Agents *agents = &crowd->agents;
    Vec2 wish_mps = crowd_wish(crowd, row);
    Vec2 forward = vec2_unit(wish_mps);
    put(it->forward, row, forward);
    it->wish_mps[row] = vec2_length(wish_mps);
    it->bound[row] = bound_of(agents, row);
    put(it->goal_m, row,
        it->bound[row] >= BOUND_FOR_POINT
            ? tick->goals_m[agents->id[row] - 1]
            : vec2_add_scaled(agent_position(agents, row), forward, crowd->body[row].remaining_m));
}

static void gather(const TtcTick *tick, Stepping *it) {
    const Crowd *crowd = tick->steering.crowd;
    const Agents *agents = &crowd->agents;
    float fastest_mps = 0;
    bool on_one_chart = true;
    for (uint32_t row = 0; row < agents->count; row++) {
        const Body *body = &crowd->body[row];
        Vec2 velocity_mps = body_velocity(body);
        Mover mover = {velocity_mps, vec2_scale(velocity_mps, TTC_STEP_S), {0}};
        if (agents->model[row] == tick->steering.model) {
            mover = tick->movers[agents->itinerary[row]];
            fastest_mps = maxf(fastest_mps, agents->speed_mps[row]);
            gather_wish(tick, it, row);
        }
        fastest_mps = maxf(fastest_mps, fabsf(mover.velocity_mps.x) + fabsf(mover.velocity_mps.y));
        on_one_chart &= agents->chart[row] == agents->chart[0];
        put(it->at_m, row, agent_position(agents, row));
        put(it->velocity_mps, row, mover.velocity_mps);
        put(it->step_m, row, mover.step_m);
        for (int i = 0; i < CTTC_MAX_CHANNELS; i++) it->signal[i][row] = mover.signal[i];
    }
    it->noticed_count = crowd->grid.starts.items[crowd->grid.columns * crowd->grid.bands];
    it->has_range = it->noticed_count > TTC_SMALL_CROWD;
    it->hears_all = on_one_chart && !it->has_range;
    it->closing_m = 2 * fastest_mps * TTC_STEP_S + 0.002f;
    // The last step may end after the tick, and the rest is for the rounding of positions.
    it->slack_m = (fastest_mps + TTC_PUSH_MPS) * (tick->steering.dt_s + TTC_STEP_S) * 1.1f + 0.01f;
}

static void scatter(const TtcTick *tick, const Stepping *it) {
    Crowd *crowd = tick->steering.crowd;
    Agents *agents = &crowd->agents;
    for (uint32_t row = 0; row < agents->count; row++) {
        if (agents->model[row] != tick->steering.model) continue;
        Mover *mover = &tick->movers[agents->itinerary[row]];
        mover->velocity_mps = get(it->velocity_mps, row);
        mover->step_m = get(it->step_m, row);
        for (int i = 0; i < CTTC_MAX_CHANNELS; i++) mover->signal[i] = it->signal[i][row];
        Vec2 way_m = vec2_sub(get(it->at_m, row), agent_position(agents, row));
        crowd_set_next(crowd, row, vec2_scale(way_m, (float)tick->tick_rate_hz));
        agents->crowded[row] = 1;  // so that its wish never bears to the right, as in a crowd
    }
}

// Goes on with the steps that an earlier tick settled.
static void coast(const Stepping *it, float share) {
    for (uint32_t row = 0; row < it->steering->crowd->agents.count; row++)
        put(it->at_m, row, vec2_add_scaled(get(it->at_m, row), get(it->step_m, row), share));
}

static void take_step(const TtcTick *tick, Stepping *it, uint64_t step, Pool *pool) {
    static const PoolTask accelerate[] = KERNEL_TABLE(ttc_accelerate);
    static const PoolTask move[] = KERNEL_TABLE(ttc_move);
    uint32_t count = tick->steering.crowd->agents.count;
    it->noise_key = (uint32_t)random_stream(tick->seed, RANDOM_FORCE, 0, step).counter;
    pool_run(pool, count, CROWD_GRAIN, accelerate[tick->simd], it);
    SWAP(Column2, it->velocity_mps, it->next_velocity_mps);
    for (int i = 0; i < CTTC_MAX_CHANNELS; i++) SWAP(float *, it->signal[i], it->next_signal[i]);
    pool_run(pool, count, CROWD_GRAIN, move[tick->simd], it);
}

bool ttc_steer(const TtcTick *tick, Pool *pool) {
    Stepping stepping = {.steering = &tick->steering};
    if (!lay_out(&stepping, tick->scratch, tick->steering.crowd->agents.capacity)) return false;
    gather(tick, &stepping);
    // The tick's start and end, counted in steps.
    double from = (double)(tick->steering.tick - 1) * TTC_STEPS_PER_S / tick->tick_rate_hz;
    double to = (double)tick->steering.tick * TTC_STEPS_PER_S / tick->tick_rate_hz;
    uint64_t step = (uint64_t)ceil(from);
    if (from < (double)step) coast(&stepping, (float)(MIN((double)step, to) - from));
    for (; (double)step < to; step++) {
        stepping.share = (float)MIN(to - (double)step, 1);
        take_step(tick, &stepping, step, pool);
    }
    scatter(tick, &stepping);
    return true;
}
