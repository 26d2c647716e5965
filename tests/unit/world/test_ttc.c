// The time-to-collision models: their equations, their own clock, and each agent's own goal.
#include <stdio.h>

#include "fixture.h"
#include "learn/cttc/arena.h"
#include "learn/cttc/settings.h"
#include "steer/ttc/squash.h"
#include "world/delays.h"
#include "world/signals.h"

#define OPEN_FLOOR "walkable: POLYGON ((-30 -30, 30 -30, 30 30, -30 30, -30 -30))\n"
#define THESIS "model: ttc, radius: 0.15, speed: 1, ttc: {noise: 0}"

// The scenario with all who have a goal steered by the policy.
static World *world_under(const char *source, const CttcPolicy *policy, SimdLevel simd) {
    World *written = fixture_world(source, NULL), *world = NULL;
    Weights *weights = weights_create(policy, sizeof *policy);
    Site *site = NULL;
    Error err;
    assert_ok(arena_site(world_def(written), weights, 0, &site, &err), err);
    assert_ok(world_create(site, 1, simd, &world, &err), err);
    site_release(site);
    weights_release(weights);
    world_destroy(written);
    return world;
}

static CttcPolicy random_policy(uint64_t seed, float scale) {
    Random random = {seed};
    CttcPolicy policy = cttc_policy_default();
    policy.channels = 1 + seed % CTTC_MAX_CHANNELS;
    policy.listen = seed % LISTEN_COUNT;
    policy.squash = seed % SQUASH_COUNT;
    policy.zero_to_one = random_below(&random, 2);
    for (int row = 0; row < CTTC_ROWS; row++)
        for (int column = 0; column < CTTC_COLUMNS; column++)
            policy.matrix[row][column] = random_between(&random, -scale, scale);
    return policy;
}

// The thesis's equations as they are printed, for agents on an open floor who are far from their
// goals and never touch.
enum { FEW = 4 };

typedef struct {
    Vec2 at, velocity, goal;
    float signal[CTTC_MAX_CHANNELS];
} Textbook;

static Vec2 textbook_avoidance(const Textbook *self, const Textbook *other) {
    Vec2 x = vec2_sub(self->at, other->at), u = vec2_sub(self->velocity, other->velocity);
    float b = vec2_dot(x, u), c = vec2_length_sq(x) - 0.3f * 0.3f;
    float discriminant = b * b - vec2_length_sq(u) * c;
    float time = b < 0 && discriminant > 0 ? c / (sqrtf(discriminant) - b) : 5;
    if (time >= 5) return vec2(0, 0);
    return vec2_scale(vec2_unit(vec2_add_scaled(x, u, time)),
                      minf(20, (5 - time) / (time + 0.001f)));
}

static const Textbook *textbook_heard(const Textbook *all, const Textbook *self, Listen listen) {
    const Textbook *heard = NULL;
    float volumes[FEW];
    for (int i = 0; i < FEW; i++) {
        bool is_signed = listen == LISTEN_LOUDEST_SIGNED || listen == LISTEN_MEDIAN_SIGNED;
        float sum = 0;
        for (int k = 0; k < CTTC_MAX_CHANNELS; k++)
            sum += is_signed ? all[i].signal[k] : fabsf(all[i].signal[k]);
        volumes[i] =
            (listen == LISTEN_NEAREST ? 1 : sum) / vec2_length_sq(vec2_sub(all[i].at, self->at));
    }
    bool is_median = listen == LISTEN_MEDIAN || listen == LISTEN_MEDIAN_SIGNED;
    for (int i = 0; i < FEW; i++) {
        int softer = 0;
        for (int k = 0; k < FEW; k++) softer += all + k != self && volumes[k] < volumes[i];
        if (all + i != self && softer == (is_median ? (FEW - 1) / 2 : FEW - 2)) heard = all + i;
    }
    return heard ? heard
                 : all + (is_median ? 1 + (self <= all + 1) : self == all);  // all are silent
}

static Textbook textbook_step(const Textbook *all, const Textbook *self, const CttcPolicy *policy) {
    Vec2 ahead = vec2_unit(vec2_sub(self->goal, self->at)), right = vec2(ahead.y, -ahead.x);
    Vec2 force = vec2_scale(vec2_sub(ahead, self->velocity), 2);
    float sums[CTTC_ROWS] = {0}, goal = vec2_distance(self->at, self->goal);
    for (const Textbook *other = all; other < all + FEW; other++) {
        if (other == self) continue;
        force = vec2_add(force, textbook_avoidance(self, other));
        if (policy->listen != LISTEN_ALL && other != textbook_heard(all, self, policy->listen))
            continue;
        Vec2 dp = vec2_sub(other->at, self->at), dv = vec2_sub(other->velocity, self->velocity);
        const float *c = other->signal;
        float inputs[] = {c[0],
                          c[1],
                          c[2],
                          c[3],
                          vec2_dot(ahead, vec2_unit(dv)),
                          vec2_length(dv),
                          vec2_dot(ahead, vec2_unit(dp)),
                          1 / vec2_length(dp),
                          goal / (1 + goal),
                          vec2_dot(right, vec2_unit(dv)),
                          vec2_dot(right, vec2_unit(dp))};
        float weight = policy->listen == LISTEN_ALL ? 1 / vec2_length_sq(dp) : 1;
        for (int row = 0; row < CTTC_ROWS; row++)
            for (size_t i = 0; i < COUNT_OF(inputs); i++)
                sums[row] += weight * policy->matrix[row][i] * inputs[i];
    }
    Textbook next = *self;
    for (int row = 0; row < CTTC_ROWS; row++)
        sums[row] = clampf(sums[row] + policy->matrix[row][CTTC_CONSTANT], -1, 1);
    memcpy(next.signal, sums, policy->channels * sizeof *sums);
    force = vec2_add_scaled(vec2_add_scaled(vec2_limit(force, 20), right, sums[CTTC_RIGHT]), ahead,
                            sums[CTTC_FORWARD]);
    next.velocity = vec2_limit(vec2_add_scaled(self->velocity, force, 1 / 60.0f), 1);
    next.at = vec2_add_scaled(self->at, next.velocity, 1 / 60.0f);
    return next;
}

static void every_rule_for_listening_follows_the_published_equations(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 2 * LISTEN_COUNT; seed++) {
        CttcPolicy policy = random_policy(seed, 0.2f);
        policy.squash = policy.zero_to_one = 0;
        Textbook all[FEW] = {{{-2, 0.1f}, .goal = {9, 0}},
                             {{2, 0}, .goal = {-9, 0.3f}},
                             {{0.2f, -2.4f}, .goal = {0, 9}},
                             {{3.5f, 1}, .goal = {-9, -2}}};
        World *world = world_under(OPEN_FLOOR "tick_rate: 60\npopulations: [{" THESIS
                                              ",\n"
                                              "  at: [[-2, 0.1], [2, 0], [0.2, -2.4], [3.5, 1]], "
                                              "goals: [[9, 0], [-9, 0.3], [0, 9], [-9, -2]]}]\n",
                                   &policy, simd_supported());
        for (int step = 0; step < 45; step++) {
            Textbook next[FEW];
            for (int i = 0; i < FEW; i++) next[i] = textbook_step(all, all + i, &policy);
            memcpy(all, next, sizeof all);
        }
        fixture_step(world, 45);
        for (uint32_t i = 0; i < FEW; i++) {
            assert_near(vec2_distance(fixture_position(world, i + 1), all[i].at), 0, 1e-3);
            Signal signal = world_signal(world, (AgentId){i + 1});
            assert_int_equal(signal.channels, policy.channels);
            for (int k = 0; k < CTTC_MAX_CHANNELS; k++)
                assert_near(signal.values[k], all[i].signal[k], 2e-3);
        }
        world_destroy(world);
    }
}

static void each_non_linearity_is_the_function_of_its_name(void **state) {
    (void)state;
    for (int i = -120; i <= 120; i++) {
        double x = i / 10.0;
        const double wanted[SQUASH_COUNT] = {CLAMP(x, -1, 1),
                                             x / (1 + fabs(x)),
                                             2 / M_PI * atan(M_PI * x / 2),
                                             x / sqrt(1 + x * x),
                                             tanh(x),
                                             tanh(x / 2),
                                             CLAMP(x, -6, 6),
                                             4 * x / (4 + x * x),
                                             MAX(x, 0),
                                             MAX(x / 10, x),
                                             sin(x)};
        for (Squash squash = 0; squash < SQUASH_COUNT; squash++)
            assert_near(lanes_squash(squash, (float)x), wanted[squash], 5e-5);
    }
}

static void assert_same_places(const World *a, const World *b, uint32_t count, float within_m) {
    for (uint32_t id = 1; id <= count; id++)
        assert_between(vec2_distance(fixture_position(a, id), fixture_position(b, id)), 0,
                       within_m);
}

static void a_zero_matrix_is_ttc_bit_for_bit_in_every_variant(void **state) {
    (void)state;
    World *plain = fixture_world("cttc-doorway", NULL);
    fixture_step(plain, 150);
    for (uint64_t seed = 0; seed < SQUASH_COUNT; seed++) {
        CttcPolicy policy = random_policy(seed, 0);
        World *world = world_under("cttc-doorway", &policy, simd_supported());
        fixture_step(world, 150);
        assert_same_places(world, plain, 40, 0);
        world_destroy(world);
    }
    world_destroy(plain);
}

// With steps as long as the ticks, one force at 10 ticks a second would turn an agent round.
static void the_tick_rate_hardly_changes_where_agents_go(void **state) {
    (void)state;
    World *usual = fixture_world("cttc-asymmetric", "tick_rate=60");
    fixture_step(usual, 6 * 60);
    static const uint32_t rates[] = {7, 20, 45, 90, 240};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        World *world =
            fixture_world("cttc-asymmetric", phrase_format("tick_rate=%u", rates[i]).text);
        fixture_step(world, 6 * rates[i]);
        assert_same_places(world, usual, 3, 0.01f);
        world_destroy(world);
    }
    world_destroy(usual);
}

static void an_agent_is_slowed_by_a_wall_ahead_however_that_is_split(void **state) {
    (void)state;
    static const char text[] =
        "walkable: POLYGON ((0 0, 8 0, 8 6, 0 6, 0 0))\n"
        "populations: [{" THESIS ", at: [[1, 3]], goals: {at: [[7.7, 3]], within: 0.1}}]\n";
    World *whole = fixture_world(text, NULL),
          *open = fixture_world(text, "walkable=POLYGON ((0 0, 30 0, 30 6, 0 6, 0 0))");
    World *split = fixture_world(
        text, "walkable=POLYGON ((0 0, 8 0, 8 2.9, 8.001 3.05, 8 3.1, 8 6, 0 6, 0 0))");
    fixture_step(whole, 100);
    fixture_step(open, 100);
    fixture_step(split, 100);
    assert_between(fixture_position(open, 1).x - fixture_position(whole, 1).x, 0.1, 1);
    assert_same_places(whole, split, 1, 0.02f);
    world_destroy(whole);
    world_destroy(open);
    world_destroy(split);
}

static void with_a_berth_an_agent_goes_round_a_gap_that_it_barely_fits(void **state) {
    (void)state;
    World *world = fixture_world(OPEN_FLOOR
                                 "obstacles: ['POLYGON ((0 0.16, 1 0.16, 1 1, 0 1, 0 0.16))', "
                                 "'POLYGON ((0 -2, 1 -2, 1 -0.16, 0 -0.16, 0 -2))']\n"
                                 "populations: [{" THESIS ", at: [[-3, 0]], goals: [[4, 0]]}]\n",
                                 "populations.1.ttc.berth=0.15");
    while (fixture_position(world, 1).x < 0.5f && fixture_time_s(world) < 20)
        fixture_step(world, 1);
    assert_between(fixture_position(world, 1).y, 1.25, 1.6);
    fixture_watch(world, 10);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

// It has walls, another model, those who come and go, and in turn a small and a large crowd.
static const char medley[] =
    "tick_rate: 25\nwalkable: POLYGON ((0 0, 24 0, 24 16, 0 16, 0 0), (11 2, 13 2, 12 9, 11 2))\n"
    "areas: {west: 'POLYGON ((0 0, 9 0, 9 16, 0 16, 0 0))', east: 'POLYGON ((15 0, 24 0, 24 16, 15 "
    "16, 15 0))'}\n"
    "populations:\n"
    "  - {count: %d, in: west, goals: {in: east, stay: true}, ttc: {range: 4}, model: ttc}\n"
    "  - {in: east, source: {rate: 10}, journey: [[20, 8]], radius: {min: 0.1, max: 0.3}, model: "
    "ttc}\n"
    "  - {at: [[10, 12], [10, 12], [14, 12]], goals: {shift: [0, -1]}}\n"
    "  - {count: 10, in: west}\n";

static void wild_weights_give_finite_and_equal_bits_at_every_width_and_after_a_restore(
    void **state) {
    (void)state;
    Pool *pool = NULL;
    assert_int_equal(pool_create(3, &pool, NULL), STATUS_OK);
    for (uint64_t seed = 0; seed < SQUASH_COUNT; seed++) {
        char text[sizeof medley + 8];
        snprintf(text, sizeof text, medley, seed < LISTEN_COUNT ? 260 : 30);
        CttcPolicy policy = random_policy(seed, seed % 3 ? 1 : CTTC_MAX_WEIGHT);
        World *wide = world_under(text, &policy, simd_supported());
        World *narrow = world_under(text, &policy, SIMD_SCALAR);
        int ticks = seed < LISTEN_COUNT ? 3 : 60;
        for (int tick = 0; tick < 20; tick++)
            assert_int_equal(world_step(wide, pool, NULL), STATUS_OK);
        fixture_copy(wide, narrow);
        for (int tick = 0; tick < ticks; tick++)
            assert_int_equal(world_step(wide, pool, NULL), STATUS_OK);
        assert_between(fixture_watch(narrow, (ticks - 0.5) / 25).fastest_mps, 0, 2.5);
        assert_int_equal(world_hash(narrow), world_hash(wide));
        for (uint32_t id = 1; id <= 30; id++)
            assert_between(world_signal(wide, (AgentId){id}).values[0], -CTTC_MAX_SIGNAL,
                           CTTC_MAX_SIGNAL);
        world_destroy(wide);
        world_destroy(narrow);
    }
    pool_destroy(pool);
}

static void a_world_that_is_started_again_is_a_new_one(void **state) {
    (void)state;
    static const char *const scenarios[] = {"cttc-crowd", "cttc-simple-doorway", "school_drill",
                                            "demo"};
    for (size_t i = 0; i < COUNT_OF(scenarios); i++) {
        World *used = fixture_world(scenarios[i], "seed=1"),
              *fresh = fixture_world(scenarios[i], "seed=2");
        fixture_step(used, 40);
        assert_int_equal(world_restart(used, 2, NULL), STATUS_OK);
        fixture_step(used, 20);
        fixture_step(fresh, 20);
        assert_int_equal(world_hash(used), world_hash(fresh));
        world_destroy(used);
        world_destroy(fresh);
    }
}

static void agents_of_every_model_reach_their_own_goals_from_moved_starts(void **state) {
    (void)state;
    for (uint32_t model = 0; model < steering_model_count; model++) {
        World *world = fixture_world(
            "walkable: POLYGON ((100 0, 120 0, 120 10, 100 10, 100 0), (109 2, 111 2, 111 8, 109 "
            "8, 109 2))\n"
            "populations: [{at: [[102, 2], [102, 7], [104, 4]], jitter: 0.3, goals: {scale: [-1, "
            "1], shift: [220, 0], stay: true}}]\n",
            phrase_format("populations.1.model=%s", steering_models[model].name).text);
        Vec2 start_m = fixture_position(world, 2);
        assert_between(maxf(fabsf(start_m.x - 102), fabsf(start_m.y - 7)), 0.001, 0.3);
        fixture_watch(world, 40);
        assert_int_equal(world_progress(world), WORLD_ALL_SETTLED);
        assert_between(vec2_distance(fixture_position(world, 2), vec2(220 - start_m.x, start_m.y)),
                       0, 0.25);
        world_destroy(world);
    }
}

static void goals_that_cannot_be_met_are_refused_with_the_reason(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"at: [[1, 1], [2, 2]], goals: [[3, 3]]", "1 points for 2 agents"},
        {"at: [[1, 1]], goals: {shift: [50, 0]}", "cannot reach its goal at (51, 1)"},
        {"at: [[1, 1]], goals: {stay: true}", "needs at or in, or else scale or shift"},
        {"at: [[1, 1]], goals: [[3, 3]], journey: [[5, 5]]", "both goals and journey"},
        {"count: 2, in: 'POLYGON ((0 0, 5 0, 5 5, 0 0))', goals: {scale: [1, -1]}",
         "with count, use {in: AREA}"},
        {"count: 2, in: 'POLYGON ((0 0, 5 0, 5 5, 0 0))', jitter: 1", "listed under at"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        World *world = NULL;
        Error err;
        Phrase text = phrase_format(OPEN_FLOOR "populations: [{%s}]\n", cases[i][0]);
        assert_int_equal(fixture_try_world(text.text, NULL, SIMD_SCALAR, &world, &err),
                         STATUS_INVALID);
        assert_contains(err.message, cases[i][1]);
    }
}

// From rest it loses 1 / gain seconds. Waiting at a stop is no delay.
static void a_lone_agents_delay_is_the_time_that_it_takes_to_gather_speed(void **state) {
    (void)state;
    World *world = fixture_world(OPEN_FLOOR
                                 "populations:\n"
                                 "  - {" THESIS
                                 ", at: [[0, 0]], goals: {at: [[6, 0]], within: 1}}\n"
                                 "  - {" THESIS
                                 ", at: [[0, 9]], reaction: 2, journey: [[3, 9], [6, 9]]}\n"
                                 "  - {" THESIS ", at: [[0, -9]], goals: [[20, -9]]}\n",
                                 NULL);
    Delays delays = {0};
    for (int tick = 0; tick < 200; tick++) {
        assert_true(delays_note(&delays, world));
        fixture_step(world, 1);
    }
    assert_true(delays_close(&delays, world));
    assert_near(delays.items[0].least_s, 5, 1e-3);
    assert_near(delays.items[0].ticks / 20.0 - delays.items[0].least_s, 0.5, 0.1);
    assert_near(delays.items[1].ticks / 20.0 - delays.items[1].least_s, 0.5, 0.15);
    assert_near(delays.items[0].left_m + delays.items[1].left_m, 0, 0);
    assert_near(delays.items[2].left_m, 10.5, 0.1);
    free(delays.items);
    world_destroy(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_rule_for_listening_follows_the_published_equations),
        cmocka_unit_test(each_non_linearity_is_the_function_of_its_name),
        cmocka_unit_test(a_zero_matrix_is_ttc_bit_for_bit_in_every_variant),
        cmocka_unit_test(the_tick_rate_hardly_changes_where_agents_go),
        cmocka_unit_test(an_agent_is_slowed_by_a_wall_ahead_however_that_is_split),
        cmocka_unit_test(with_a_berth_an_agent_goes_round_a_gap_that_it_barely_fits),
        cmocka_unit_test(
            wild_weights_give_finite_and_equal_bits_at_every_width_and_after_a_restore),
        cmocka_unit_test(a_world_that_is_started_again_is_a_new_one),
        cmocka_unit_test(agents_of_every_model_reach_their_own_goals_from_moved_starts),
        cmocka_unit_test(goals_that_cannot_be_met_are_refused_with_the_reason),
        cmocka_unit_test(a_lone_agents_delay_is_the_time_that_it_takes_to_gather_speed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
