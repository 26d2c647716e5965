// Sources that draw from a `gan` model: their trajectories, arrivals, groups and following.
#include <stdio.h>

#include "analysis/tally.h"
#include "behavior/gan/mill.h"
#include "behavior/gan/timed_route.h"
#include "fixture.h"

#define OPEN_FLOOR "walkable: POLYGON ((-6 -6, 16 -6, 16 18, -6 18, -6 -6))\n"
#define CROWD(more) "populations: [{name: crowd, " more "}]\n"
#define DENSE "populations.crowd.source.density=10"

static const GanModel *model_of(const World *world) {
    return world_def_find_model(world_def(world), 0, "gan")->weights->data;
}

static void a_trajectory_depends_only_on_its_number_at_every_width(void **state) {
    (void)state;
    static Mill steady, jumpy;
    World *world = fixture_world("gan-eth", NULL);
    steady = (Mill){model_of(world), simd_supported(), .seed = 9};
    for (uint64_t number = 0; number < 90; number++) {
        const Sprout *expected = mill_get(&steady, number);
        if (number % 31 != 7) continue;
        jumpy = (Mill){model_of(world), MIN((SimdLevel)(number / 31), simd_supported()), .seed = 9};
        assert_memory_equal(&mill_get(&jumpy, number)->path, &expected->path, sizeof(GanPath));
    }
    world_destroy(world);
}

static void a_world_has_equal_bits_at_another_width_and_after_a_restore(void **state) {
    (void)state;
    World *world = fixture_world("gan-eth", DENSE);
    World *twin = fixture_world_with("gan-eth", DENSE, SIMD_AVX2);
    Error err;
    fixture_step(world, 200);
    fixture_copy(world, twin);
    fixture_step(world, 200);
    fixture_step(twin, 200);
    assert_true(world_counts(world).exited > 10);
    assert_int_equal(world_hash(twin), world_hash(world));

    assert_ok(world_restart(world, 5, &err), err);
    world_destroy(twin);
    twin = fixture_world("gan-eth", DENSE);
    assert_ok(world_restart(twin, 5, &err), err);
    fixture_step(world, 100);
    fixture_step(twin, 100);
    assert_int_equal(world_hash(twin), world_hash(world));
    world_destroy(world);
    world_destroy(twin);
}

static void gaps_between_arrivals_are_exponential_at_the_stated_rate(void **state) {
    (void)state;
    World *world =
        fixture_world(OPEN_FLOOR CROWD("groups: 1, source: {model: gan:eth, rate: 2}"), NULL);
    Tally gaps_s = {0};
    for (double last_s = 0; fixture_time_s(world) < 200;) {
        fixture_step(world, 1);
        while (gaps_s.count < world_counts(world).spawned) {
            tally_add(&gaps_s, fixture_time_s(world) - last_s);
            last_s = fixture_time_s(world);
        }
    }
    assert_near(gaps_s.mean, 0.5, 0.07);
    assert_near(tally_sd(gaps_s), 0.5, 0.1);
    world_destroy(world);
}

static void one_who_is_alone_keeps_to_its_trajectory_and_its_time(void **state) {
    (void)state;
    static Mill mill;
    World *world = fixture_world(
        OPEN_FLOOR CROWD("source: {model: gan:eth, limit: 1, look_ahead: 0.5}"), NULL);
    const GanModel *model = model_of(world);
    mill = (Mill){model, simd_supported(), .seed = 1};
    const GanPath *path = &mill_get(&mill, 0)->path;
    Vec2 origin_m = vec2((float)model->origin_x_m, (float)model->origin_y_m);
    while (world_counts(world).exited == 0) {
        fixture_step(world, 1);
        Vec2 due_m = path_place(path, model->interval_s, (float)fixture_time_s(world));
        assert_between(vec2_distance(fixture_position(world, 1), vec2_add(origin_m, due_m)), 0,
                       0.3);
    }
    assert_near(fixture_time_s(world), (path->count - 1) * model->interval_s, 0.4);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

static void a_group_comes_together_and_stays_abreast(void **state) {
    (void)state;
    World *world =
        fixture_world(OPEN_FLOOR CROWD("groups: 3, source: {model: gan:eth, limit: 3}"), NULL);
    for (fixture_step(world, 1); world_counts(world).exited == 0; fixture_step(world, 1))
        for (uint32_t id = 1; id < 3; id++)
            assert_between(
                vec2_distance(fixture_position(world, id), fixture_position(world, id + 1)), 0.4,
                1.5);
    world_destroy(world);
}

// By the groups that come with the recording, 75 % of the arrivals in the box are of one person, 16
// % of two and 5 % of three.
static void the_bundled_model_has_the_groups_of_its_recording(void **state) {
    (void)state;
    World *world = fixture_world("gan-eth", NULL);
    static const double labelled[] = {0.75, 0.16, 0.05};
    for (size_t i = 0; i < COUNT_OF(labelled); i++)
        assert_between(model_of(world)->habits.group_shares[i] - labelled[i], -0.07, 0.07);
    world_destroy(world);
}

static void everybody_gets_past_a_pillar_with_any_steering_model(void **state) {
    (void)state;
    static const char *const models[] = {"walker", "orca", "social_force", "ttc", "marl:general@0"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        World *world = fixture_world(
            "walkable: POLYGON ((-6 -6, 16 -6, 16 18, -6 18, -6 -6), (5 5, 5 5.6, 5.6 5.6, 5.6 5, "
            "5 5))\n" CROWD("source: {model: gan:eth, density: 8, limit: 40}"),
            phrase_format("populations.crowd.model=%s", models[i]).text);
        Watch watch = fixture_watch(world, 90);
        assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
        assert_int_equal(world_counts(world).exited, 40);
        assert_true(world_counts(world).discarded > 0);
        if (i < 2) assert_between(watch.deepest_in_other_m, 0, 0.05);
        world_destroy(world);
    }
}

static void they_make_way_for_an_avatar(void **state) {
    (void)state;
    World *world = fixture_world("gan-eth", DENSE);
    AgentId me = fixture_join(world, 7, 5.5f);
    float nearest_m = INFINITY;
    while (fixture_time_s(world) < 40) {
        fixture_step(world, 1);
        Snapshot *it = fixture_look(world);
        uint32_t mine = snapshot_find(it, me);
        for (uint32_t row = 0; row < it->count; row++)
            if (row != mine)
                nearest_m = minf(
                    nearest_m, hypotf(it->x_m[row] - it->x_m[mine], it->y_m[row] - it->y_m[mine]));
        snapshot_release(it);
    }
    assert_between(nearest_m, 0.39, 0.8);
    assert_true(world_counts(world).exited > 60);
    world_destroy(world);
}

static void an_alarm_takes_them_off_their_trajectories(void **state) {
    (void)state;
    World *world =
        fixture_world(OPEN_FLOOR
                      "areas: {out: 'POLYGON ((0 16, 9 16, 9 18, 0 18, 0 16))'}\n"
                      "timeline: [{at: 2, do: {alarm: on}}]\n" CROWD(
                          "on_alarm: [out], source: {model: gan:eth, rate: 5, stop: 1.9}"),
                      NULL);
    while (world_counts(world).exited == 0) fixture_step(world, 1);
    Snapshot *it = fixture_look(world);
    for (uint32_t row = 0; row < it->count; row++) assert_true(it->vy_mps[row] > 0.3f);
    snapshot_release(it);
    fixture_watch(world, 60);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

static void a_model_can_be_turned_and_shifted(void **state) {
    (void)state;
    World *plain = fixture_world(OPEN_FLOOR CROWD("source: {model: gan:eth, limit: 1}"), NULL);
    World *moved =
        fixture_world("walkable: POLYGON ((80 -6, 106 -6, 106 16, 80 16, 80 -6))\n" CROWD(
                          "source: {model: gan:eth, limit: 1, turn: 90, shift: [100, 0]}"),
                      NULL);
    fixture_step(plain, 60);
    fixture_step(moved, 60);
    Vec2 expected_m = vec2_add(vec2_left(fixture_position(plain, 1)), vec2(100, 0));
    assert_between(vec2_distance(fixture_position(moved, 1), expected_m), 0, 0.01);
    world_destroy(plain);
    world_destroy(moved);
}

static void sources_that_cannot_work_are_refused_with_the_reason(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {CROWD("source: {model: gan:nothing}"), "gan:nothing"},
        {CROWD("source: {model: cttc:doorway}"), "need a model of trajectories"},
        {CROWD("source: {model: gan:eth, rate: 1, density: 2}"), "both rate and density"},
        {CROWD("source: {model: gan:eth, density: 0}"), "source.density"},
        {CROWD("source: {rate: 1, density: 2}"), "model"},
        {CROWD("source: {limit: 3}"), "lacks the key rate"},
        {CROWD("source: {model: gan:eth}, speed: 1"), "cannot have speed"},
        {CROWD("source: {model: gan:eth, shift: [50, 0]}"), "meet a wall or are off the floor"},
        {CROWD("source: {model: gan:eth, shift: [1e7, 0]}"), "far outside the plan"},
        {CROWD("source: {model: gan:eth}") "timeline: [{at: 1, do: {add: crowd, count: 1}}]\n",
         "which alone adds to it"},
        {CROWD("at: [[1, 1]], model: gan:eth"), "a model that steers"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        World *world = NULL;
        Error err;
        assert_int_equal(fixture_try_world(phrase_format(OPEN_FLOOR "%s", cases[i][0]).text, NULL,
                                           SIMD_SCALAR, &world, &err),
                         STATUS_INVALID);
        assert_contains(err.message, cases[i][1]);
    }
}

static void damaged_weights_are_refused_or_else_safe_to_run(void **state) {
    (void)state;
    static const float values[] = {NAN, INFINITY, 9e5f, -9e5f, 0, 1e-40f};
    static Mill mill;
    World *world = fixture_world("gan-eth", NULL);
    Random random = {2};
    uint32_t refused = 0;
    for (uint32_t round = 0; round < 60; round++) {
        Weights *weights = weights_create(model_of(world), sizeof(GanModel));
        size_t bytes = round % 2 ? offsetof(GanModel, heat.shares) : sizeof(GanModel);
        ((float *)weights->data)[random_below(&random, (uint32_t)bytes / sizeof(float))] =
            values[random_below(&random, COUNT_OF(values))];
        mill = (Mill){weights->data, .simd = simd_supported()};
        const Sprout *it = gan_check(weights, NULL) == STATUS_OK ? mill_get(&mill, 0) : NULL;
        refused += !it;
        for (uint32_t i = 0; it && it->fate == FATE_KEPT && i < it->path.count; i++)
            assert_between(vec2_length(it->path.points_m[i]), 0, 2e5);
        weights_release(weights);
    }
    assert_between(refused, 15, 50);
    world_destroy(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trajectory_depends_only_on_its_number_at_every_width),
        cmocka_unit_test(a_world_has_equal_bits_at_another_width_and_after_a_restore),
        cmocka_unit_test(gaps_between_arrivals_are_exponential_at_the_stated_rate),
        cmocka_unit_test(one_who_is_alone_keeps_to_its_trajectory_and_its_time),
        cmocka_unit_test(a_group_comes_together_and_stays_abreast),
        cmocka_unit_test(the_bundled_model_has_the_groups_of_its_recording),
        cmocka_unit_test(everybody_gets_past_a_pillar_with_any_steering_model),
        cmocka_unit_test(they_make_way_for_an_avatar),
        cmocka_unit_test(an_alarm_takes_them_off_their_trajectories),
        cmocka_unit_test(a_model_can_be_turned_and_shifted),
        cmocka_unit_test(sources_that_cannot_work_are_refused_with_the_reason),
        cmocka_unit_test(damaged_weights_are_refused_or_else_safe_to_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
