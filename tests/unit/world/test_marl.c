// Agents that learn by reinforcement: their bodies, their tables, their training and their crowds.
#include <stdio.h>

#include "fixture.h"
#include "learn/bundled.h"
#include "learn/local_farm.h"
#include "learn/marl/ground.h"
#include "learn/marl/reproduction/observer.h"
#include "learn/marl/settings.h"
#include "learn/settings.h"
#include "plans.h"
#include "steer/marl/actions.h"

#define FIELD "walkable: POLYGON ((-20 -5, 20 -5, 20 5, -20 5, -20 -5))\n"

static Lesson lesson_of(const char *source, const char *settings) {
    Lesson lesson = lesson_default(&marl_trainer);
    World *world = fixture_world(source, NULL);
    Error err;
    assert_ok(world_def_copy(world_def(world), &lesson.scenes[lesson.scene_count++], &err), err);
    world_destroy(world);
    Phrase words = phrase_format("tests=3 %s", settings);
    for (char *rest = words.text; rest;)
        assert_ok(settings_apply(&marl_trainer, strsep(&rest, " "), &lesson, &err), err);
    return lesson;
}

static Status try_training(const char *source, const char *settings, Learned *out, Error *err) {
    Lesson lesson = lesson_of(source, settings);
    Status status = local_farm_train(&marl_trainer, &lesson, NULL, NULL, out, err);
    lesson_free(&lesson);
    return status;
}

static Learned train(const char *source, const char *settings) {
    Learned learned;
    Error err;
    assert_ok(try_training(source, settings, &learned, &err), err);
    assert_ok(marl_check(learned.weights, &err), err);
    return learned;
}

// One learner, whose table is empty.
static Weights *blank_weights(MarlForm form) {
    MarlPolicy policy = {MARL_LAYOUT, form, 256, 4, 0, 1, 0.5f, 1, 1, 1};
    Weights *weights = weights_create(NULL, (uint32_t)marl_size(&policy));
    *(MarlPolicy *)weights->data = policy;
    return weights;
}

// `seen` may be NULL.
static Record walk(const char *source, double scale, Weights *weights, uint32_t trials,
                   Observer *seen) {
    World *written = fixture_world(source, NULL);
    TrainingGround ground;
    Record record = {0};
    Error err;
    assert_ok(ground_open(&ground, world_def(written), scale, weights, &err), err);
    for (uint32_t i = 1; i <= trials; i++) {
        GroundTrial trial = {.seed = i, .watch = seen ? observer_watch : NULL, .context = seen};
        assert_ok(ground_run(&ground, &trial, &record, &err), err);
        if (seen) observer_end_trial(seen);
    }
    ground_close(&ground);
    world_destroy(written);
    return record;
}

// One that pushes another along gives up dv of its speed, at an overlap of dv / (0.25 s * 500/s^2).
static void bodies_are_driven_and_pushed_by_the_stated_forces_at_any_tick_rate(void **state) {
    (void)state;
    static const char *const rates[] = {"tick_rate=20", "tick_rate=100"};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        World *world = fixture_world(
            "walkable: POLYGON ((0 0, 30 0, 30 0.41, 0 0.41, 0 0))\n"
            "populations: [{at: [[2, 0.205], [3, 0.205]], speed: [1.6, 1], journey: [[29, "
            "0.205]],\n"
            "               model: marl, marl: {friction: 0, squeeze: 0.3}}]\n",
            rates[i]);
        assert_near(fixture_watch(world, 0.25).fastest_mps, 1.6 * (1 - exp(-1)), 0.07);
        fixture_watch(world, 6);
        assert_near(fixture_position(world, 2).x - fixture_position(world, 1).x, 0.4 - 0.3 / 125,
                    0.0005);
        world_destroy(world);
    }
}

static void an_action_gains_what_it_is_reinforced_by_and_does_what_it_says(void **state) {
    (void)state;
    for (MarlForm form = 0; form < MARL_FORM_COUNT; form++) {
        Weights *weights = blank_weights(form);
        const MarlPolicy *policy = weights->data;
        float *table = marl_table(policy, 0), least_pace = 1, widest_rad = 0;
        uint32_t places[MARL_MAX_ACTIVE];
        for (uint32_t i = 0; i < marl_active_count(policy); i++)
            places[i] = i * marl_row_width(policy);
        for (uint32_t action = 0; action < MARL_ACTIONS; action++) {
            MarlValues values;
            marl_reinforce(policy, table, places, action, 1);
            marl_add_up(policy, table, places, &values);
            assert_int_equal(marl_best_action(policy, &values), action);
            assert_near(marl_value(policy, &values, action), marl_weights_in_value(policy), 0);
            assert_near(marl_look_up(policy, table, places, action), marl_weights_in_value(policy),
                        0);
            assert_false(marl_has_met(policy, &values));
            marl_reinforce(policy, table, places, action, -1);

            float pace = 0.5f;
            Vec2 heading = vec2_from_angle(0.5f);
            marl_act(policy, action, &pace, &heading);
            assert_between(pace, 0, 1);
            least_pace = minf(least_pace, pace);
            widest_rad = maxf(widest_rad, vec2_angle(heading));
        }
        assert_near(least_pace, 0, 0);
        assert_near(widest_rad, form == MARL_PAPER ? 1.5 : 1, 1e-3);
        weights_release(weights);
    }
}

static void agents_in_states_that_they_never_met_head_for_their_goals(void **state) {
    (void)state;
    Record control = walk("marl-qvs", 1, NULL, 1, NULL);
    for (MarlForm form = 0; form < MARL_FORM_COUNT; form++) {
        Weights *weights = blank_weights(form);
        Record record = walk("marl-qvs", 1, weights, 1, NULL);
        assert_int_equal(record.arrived, 23);
        assert_near(record_travel_s(&record), record_travel_s(&control), 2);
        weights_release(weights);
    }
}

static void damaged_weights_are_refused_or_else_safe_to_run(void **state) {
    (void)state;
    Learned learned = train("marl-2d2g", "decisions=1000 rows=64 largest=1");
    const Weights *sound = learned.weights;
    size_t head = (size_t)((char *)marl_table(sound->data, 0) - (char *)sound->data) / 4;
    static const uint32_t values[] = {0, 1, 3, 128, 1U << 31, UINT32_MAX, 0x7f800000, 0x4e000000};
    uint32_t refused = 0;
    for (size_t word = 0; word < head; word += word < 20 ? 1 : 20) {
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            Weights *weights = weights_create(sound->data, sound->size);
            ((uint32_t *)weights->data)[word] = values[i];
            if (marl_check(weights, NULL) != STATUS_OK)
                refused++;
            else if (i % 2)
                assert_int_equal(walk("marl-2d2g", 0.25, weights, 1, NULL).agents, 2);
            weights_release(weights);
        }
    }
    assert_in_range(refused, 70, 170);
    for (uint32_t size = 0; size < sound->size; size = 3 * size + 4) {
        Weights *weights = weights_create(sound->data, size);
        assert_int_equal(marl_check(weights, NULL), STATUS_INVALID);
        weights_release(weights);
    }
    weights_release(learned.weights);
}

static void a_mixed_crowd_has_equal_bits_at_every_width_and_after_a_restore(void **state) {
    (void)state;
    Pool *pool = NULL;
    assert_int_equal(pool_create(3, &pool, NULL), STATUS_OK);
    static const char *const scenes[][2] = {{"marl-qvs", "scale=30"},
                                            {"marl-1d2g", "populations.westward.model=walker"}};
    for (size_t i = 0; i < COUNT_OF(scenes); i++) {
        World *wide = fixture_world(scenes[i][0], scenes[i][1]);
        World *narrow = fixture_world_with(scenes[i][0], scenes[i][1], SIMD_SCALAR);
        fixture_join(wide, -1, 1);
        Bytes saved = {0};
        for (int tick = 0; tick < 70; tick++) {
            assert_int_equal(world_step(wide, pool, NULL), STATUS_OK);
            if (tick == 34) assert_int_equal(world_save(wide, &saved, NULL), STATUS_OK);
        }
        assert_int_equal(world_restore(narrow, saved.items, saved.count, NULL), STATUS_OK);
        fixture_step(narrow, 35);
        assert_int_equal(world_hash(narrow), world_hash(wide));
        free(saved.items);
        world_destroy(wide);
        world_destroy(narrow);
    }
    pool_destroy(pool);
}

static void motion_is_smooth_between_decisions(void **state) {
    (void)state;
    World *world = fixture_world(FIELD
                                 "populations: [{at: [[-8, 0], [8, 0.1]], goals: {scale: [-1, 1]}, "
                                 "model: 'marl:general'}]\n",
                                 NULL);
    Vec2 was_m = fixture_position(world, 1), last_step_m = {0, 0};
    for (int tick = 0; tick < 200; tick++) {
        fixture_step(world, 1);
        Vec2 at_m = fixture_position(world, 1), step_m = vec2_sub(at_m, was_m);
        assert_between(vec2_distance(step_m, last_step_m) * 20 * 20, 0, 2 * 1.34 / 0.25);
        assert_between(vec2_distance(at_m, fixture_position(world, 2)), 0.4, 17);
        was_m = at_m;
        last_step_m = step_m;
    }
    assert_between(was_m.x, 3, 6);
    world_destroy(world);
}

static void both_forms_learn_from_nothing(void **state) {
    (void)state;
    Learned improved = train("marl-2d2g", "decisions=120000 largest=1");
    assert_false(improved.is_poor);
    Record control = walk("marl-2d2g", 1, NULL, 10, NULL);
    Record record = walk("marl-2d2g", 1, improved.weights, 10, NULL);
    assert_between(record_arrived_percent(&record), 95, 100);
    assert_between(record_contact_s(&record), 0, 0.65 * record_contact_s(&control));
    weights_release(improved.weights);

    // Left to chance, it would take five times as long.
    static const char lone[] =
        "duration: 60\nwalkable: POLYGON ((-4 -4, 4 -4, 4 4, -4 4, -4 -4))\n"
        "populations: [{at: [[-2, 0]], goals: {at: [[2, 0]], within: 0.75}, marl: {manners: 0}, "
        "model: marl}]\n";
    Learned paper = train(lone, "form=paper decisions=15000 rows=4096");
    record = walk(lone, 1, paper.weights, 1, NULL);
    assert_between(record_travel_s(&record), 2.5, 6);
    weights_release(paper.weights);
}

static void a_training_that_does_not_converge_says_so(void **state) {
    (void)state;
    Learned learned = train("marl-ff", "decisions=2000 largest=1 rows=64 rate=1 tests=1");
    assert_true(learned.is_poor);
    assert_non_null(strstr(learned.verdict.text, "did not converge"));
    weights_release(learned.weights);

    learned = train(FIELD "duration: 5\npopulations: [{at: [[-19, 0]], journey: [[19, 0]]}]\n",
                    "form=paper decisions=1000 rows=64");
    assert_true(learned.is_poor);
    assert_non_null(strstr(learned.verdict.text, "0 % arrive in"));
    weights_release(learned.weights);
}

static void lessons_that_cannot_be_learned_are_refused_with_the_reason(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {FIELD "populations: [{at: [[1, 1]]}]\n", "largest=1", "nobody has a goal"},
        {FIELD "duration: 5\npopulations: [{at: [[1, 1]], on_alarm: [[5, 1]]}]\n", "largest=1",
         "nobody sets off for a goal"},
        {"marl-qvs", "form=paper rows=131072", "23 tables of 131072 rows take 966 MB"},
        {"marl-qvs", "rows=1000", "rows is 1000; need a power of two"},
        {"marl-qvs", "tilings=32", "the improved form takes at most 16"},
        {"marl-qvs", "gamma=-0.5", "gamma is -0.5; need at least 0, or -1"},
        {"marl-qvs", "history=0", "history is 0; need at least 1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Learned learned;
        Error err;
        assert_int_equal(try_training(cases[i][0], cases[i][1], &learned, &err), STATUS_INVALID);
        if (!strstr(err.message, cases[i][2])) fail_with("%s", err.message);
    }
}

static void a_scale_multiplies_the_crowd_and_grows_the_plan_once_it_is_full(void **state) {
    (void)state;
    static const struct {
        const char *scene, *scale;
        uint32_t agents;
        double area_m2;
    } cases[] = {{"marl-ff", "scale=4", 60, 1600},
                 {"marl-4wi", "scale=10", 120, 81},
                 {"marl-4wi", "scale=40", 480, 324}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        World *world = fixture_world(cases[i].scene, cases[i].scale);
        assert_int_equal(world_counts(world).remaining, cases[i].agents);
        assert_near(shape_area_m2(&world_def(world)->building.levels[0].floor), cases[i].area_m2,
                    0.01);
        world_destroy(world);
    }
    World *world = NULL;
    Error err;
    assert_int_equal(fixture_try_world("school", "scale=2", SIMD_SCALAR, &world, &err),
                     STATUS_INVALID);
    assert_non_null(strstr(err.message, "with several levels cannot be scaled"));
}

static void the_bundled_model_has_the_behaviours_and_the_control_has_not(void **state) {
    (void)state;
    static const struct {
        const char *scene;
        double (*measure)(const Observer *seen);
        double least, most;
    } cases[] = {{"marl-qvs", observed_far, 0.15, 0.5},
                 {"marl-2d2g", observed_segregation, 0.9, 1},
                 {"marl-4wi", observed_rotation, 0.85, 1}};
    World *world = fixture_world("marl-qvs", NULL);
    Weights *weights = world_def_find_model(world_def(world), 0, "marl")->weights;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Observer learned = {0}, untrained = {0};
        Record record = walk(cases[i].scene, 1, weights, 8, &learned);
        Record control = walk(cases[i].scene, 1, NULL, 8, &untrained);
        assert_int_equal(record.whole_trials, 8);
        assert_between(record.contact_s, 0, 0.65 * control.contact_s);
        assert_between(cases[i].measure(&learned), cases[i].least, cases[i].most);
        assert_between(cases[i].measure(&untrained), 0, cases[i].least / 2);
        observer_free(&learned);
        observer_free(&untrained);
    }
    world_destroy(world);
}

static void one_whose_door_is_locked_takes_another(void **state) {
    (void)state;
    World *world = fixture_world("marl-qvs", NULL);
    fixture_step(world, 20);
    Command lock = {.kind = COMMAND_DOOR, .subject = 1, .value = DOOR_CLOSED};
    fixture_apply(world, lock);
    fixture_watch(world, 30);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

static void the_bundled_model_leaves_random_plans_both_ways(void **state) {
    (void)state;
    const char *wanted = getenv("THRONG_RANDOM_PLANS");
    for (uint64_t seed = 1; seed <= (wanted ? strtoull(wanted, NULL, 10) : 6); seed++) {
        uint32_t crowd = 20 + 10 * (uint32_t)(seed % 3);
        char *text = plan_random(seed, (Traffic){crowd, crowd, "marl:general"});
        World *world = fixture_world(text, NULL);
        free(text);
        while (world_progress(world) == WORLD_RUNNING && fixture_time_s(world) < 600)
            fixture_step(world, 1);
        if (world_progress(world) != WORLD_ALL_ARRIVED)
            fail_with("plan %u: %u are left", (unsigned)seed, world_counts(world).remaining);
        world_destroy(world);
    }
}

static void the_bundled_model_empties_a_real_plan(void **state) {
    (void)state;
    char *text = NULL;
    assert_true(
        asprintf(&text,
                 "walkable: &all \"%s\"\npopulations: [{count: 150, in: *all, journey: [[57, "
                 "9.5]], model: 'marl:general'}]\n",
                 fixture_real_plan("BUW")) > 0);
    World *world = fixture_world(text, NULL);
    free(text);
    while (world_progress(world) == WORLD_RUNNING && fixture_time_s(world) < 600)
        fixture_step(world, 1);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bodies_are_driven_and_pushed_by_the_stated_forces_at_any_tick_rate),
        cmocka_unit_test(an_action_gains_what_it_is_reinforced_by_and_does_what_it_says),
        cmocka_unit_test(agents_in_states_that_they_never_met_head_for_their_goals),
        cmocka_unit_test(damaged_weights_are_refused_or_else_safe_to_run),
        cmocka_unit_test(a_mixed_crowd_has_equal_bits_at_every_width_and_after_a_restore),
        cmocka_unit_test(motion_is_smooth_between_decisions),
        cmocka_unit_test(both_forms_learn_from_nothing),
        cmocka_unit_test(a_training_that_does_not_converge_says_so),
        cmocka_unit_test(lessons_that_cannot_be_learned_are_refused_with_the_reason),
        cmocka_unit_test(a_scale_multiplies_the_crowd_and_grows_the_plan_once_it_is_full),
        cmocka_unit_test(the_bundled_model_has_the_behaviours_and_the_control_has_not),
        cmocka_unit_test(one_whose_door_is_locked_takes_another),
        cmocka_unit_test(the_bundled_model_leaves_random_plans_both_ways),
        cmocka_unit_test(the_bundled_model_empties_a_real_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
