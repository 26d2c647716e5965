// Whole crowds of every model in awkward plans: all get out, and nobody crosses a wall.
#include <jansson.h>
#include <stdio.h>

#include "fixture.h"
#include "plans.h"

static void check_all_leave(World *world, double within_s, const char *name) {
    Watch watch = fixture_watch(world, within_s);
    if (world_progress(world) != WORLD_ALL_ARRIVED)
        fail_with("%s, %s: %u are left after %g s", name, world_def(world)->populations[0].model,
                  world_counts(world).travelling, fixture_time_s(world));
    assert_between(watch.deepest_in_wall_m, 0, 0.003);
    // Where ORCA has no solution, two bodies can close up to a step too far.
    double step_m = watch.fastest_mps / world_def(world)->tick_rate_hz;
    bool walks = strcmp(world_def(world)->populations[0].model, "walker") == 0;
    assert_between(watch.deepest_in_other_m, 0, walks ? 0.01 : MAX(0.1, step_m));
    world_destroy(world);
}

static World *world_of_model(const char *source, uint32_t model) {
    return fixture_world(source, fixture_set_model(model).text);
}

static void each_geometry_case_that_can_be_walked_ends_in_time(void **state) {
    (void)state;
    json_t *expected = json_load_file(TEST_CASES "/geometry/expected.json", 0, NULL), *it;
    const char *name;
    assert_int_not_equal(json_object_size(expected), 0);
    json_object_foreach(expected, name, it) {
        if (strcmp(json_string_value(json_object_get(it, "outcome")), "reject") == 0) continue;
        char path[1024], seed[32];
        snprintf(path, sizeof path, TEST_CASES "/geometry/%s.yaml", name);
        double within_s = json_number_value(json_object_get(it, "within_s"));
        for (int i = 1; i <= 3; i++) {
            snprintf(seed, sizeof seed, "seed=%d", i);
            check_all_leave(fixture_world(path, seed), within_s, name);
        }
        for (uint32_t model = 1; model < steering_model_count; model++)
            if (steering_model_index(&steering_models[model]) == model)  // else it is untrained
                check_all_leave(world_of_model(path, model), within_s, name);
    }
    json_decref(expected);
}

// As published, the time-to-collision models jam where two crowds meet in a narrow place.
static bool gives_way(uint32_t model) { return !steering_models[model].has_inner_steps; }

// THRONG_RANDOM_PLANS sets how many the default model gets, for a longer search.
static void crowds_leave_random_plans_one_way_and_both_ways(void **state) {
    (void)state;
    const char *wanted = getenv("THRONG_RANDOM_PLANS");
    for (uint32_t model = 0; model < steering_model_count; model++) {
        uint64_t count = model > 0 ? 10 : wanted ? strtoull(wanted, NULL, 10) : 30;
        if (!gives_way(model)) count = 3;
        for (uint64_t seed = 1; seed <= count; seed++) {
            uint32_t crowd = 20 + 10 * (uint32_t)(seed % 3);  // the smallest room holds 40
            Traffic traffic = {crowd, seed % 2 && gives_way(model) ? crowd : 0,
                               steering_models[model].name};
            char *text = plan_random(seed, traffic), name[32];
            snprintf(name, sizeof name, "plan %u", (unsigned)seed);
            check_all_leave(fixture_world(text, NULL), 600, name);
            free(text);
        }
    }
}

static void crowds_leave_the_real_plans(void **state) {
    (void)state;
    static const struct {
        const char *file, *exit;
        int count;
    } plans[] = {
        {"BUW", "[57, 9.5]", 150},
        {"double_bottleneck", "[23, 2.5]", 100},
        {"aknz_evac", "[513.71, 1677.19]", 60},
        {"SiB2023_entrance_jupedsim", "[-1841.77, -605.55]", 12},
    };
    for (size_t i = 0; i < COUNT_OF(plans); i++) {
        char *text = NULL;
        assert_true(asprintf(&text,
                             "walkable: &all \"%s\"\npopulations: [{name: a, count: %d, in: *all, "
                             "journey: [%s]}]\n",
                             fixture_real_plan(plans[i].file), plans[i].count, plans[i].exit) > 0);
        check_all_leave(fixture_world(text, NULL), 2000, plans[i].file);
        free(text);
    }
}

static void a_crowd_finds_its_way_round_a_hooked_row_of_bystanders(void **state) {
    (void)state;
    static const char text[] =
        "walkable: POLYGON ((0 0, 14 0, 14 8, 0 8, 0 0))\n"
        "populations:\n"
        "  - {name: crowd, count: 10, in: 'POLYGON ((0 0, 3 0, 3 4, 0 4, 0 0))', journey: [[13, "
        "1]]}\n"
        "  - {name: row, at: [[8, 0.4], [8, 1], [8, 1.6], [8, 2.2], [8, 2.8], [7.6, 3.3], [7, "
        "3.5]]}\n";
    for (uint32_t model = 0; model < steering_model_count; model++) {
        World *world = world_of_model(text, model);
        fixture_watch(world, 40);
        assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
        assert_near(vec2_distance(fixture_position(world, 14), vec2(8, 2.2f)), 0,
                    gives_way(model) ? 1e-5 : 0.05);
        world_destroy(world);
    }
}

// In single file it would take them more than two minutes.
static void a_crowd_takes_a_wide_corner_many_abreast(void **state) {
    (void)state;
    static const char text[] =
        "walkable: POLYGON ((0 0, 18 0, 18 6, 6 6, 6 18, 0 18, 0 0))\n"
        "populations: [{count: 150, in: 'POLYGON ((0 8, 6 8, 6 18, 0 18, 0 8))',\n"
        "               journey: ['POLYGON ((17 0, 18 0, 18 6, 17 6, 17 0))']}]\n";
    for (uint32_t model = 0; model < steering_model_count; model++)
        check_all_leave(world_of_model(text, model), 55, "corner");
}

static void endless_streams_pass_each_other_in_a_hairpin(void **state) {
    (void)state;
    static const char text[] =
        "walkable: POLYGON ((0 0, 6.2 0, 6.2 13, 3.2 13, 3.2 3, 3 3, 3 13, 0 13, 0 0))\n"
        "populations:\n"
        "  - {name: a, in: 'POLYGON ((0 10, 3 10, 3 12, 0 12, 0 10))', source: {rate: 0.8},\n"
        "     journey: ['POLYGON ((3.2 12.5, 6.2 12.5, 6.2 13, 3.2 13, 3.2 12.5))']}\n"
        "  - {name: b, in: 'POLYGON ((4 10, 6 10, 6 12, 4 12, 4 10))', source: {rate: 0.8},\n"
        "     journey: ['POLYGON ((0 12.5, 3 12.5, 3 13, 0 13, 0 12.5))']}\n";
    for (uint32_t model = 0; model < steering_model_count; model++) {
        if (!gives_way(model)) continue;
        World *world = world_of_model(text, model);
        fixture_watch(world, 120);
        assert_in_range(world_counts(world).remaining, 15, 40);  // walking freely, about 24
        world_destroy(world);
    }
}

// By the paper's equations a lone agent has 1 - 1/e of its speed after tau. One that pushes another
// along has to give up dv of its speed, and does so at a gap of B ln(A tau / (m dv)).
static void social_force_relaxes_and_balances_as_published(void **state) {
    (void)state;
    World *world = fixture_world(
        "walkable: POLYGON ((0 0, 30 0, 30 0.5, 0 0.5, 0 0))\n"
        "populations: [{at: [[2, 0.25], [3.5, 0.25]], speed: [1.5, 1.1], journey: [[29, 0.25]],\n"
        "               model: social_force}]\n",
        NULL);
    assert_near(fixture_watch(world, 0.5).fastest_mps, 1.5 * (1 - exp(-1)), 0.04);
    fixture_watch(world, 10);
    double gap_m = vec2_distance(fixture_position(world, 1), fixture_position(world, 2)) - 0.4;
    assert_near(gap_m, 0.08 * log(2000 * 0.5 / (80 * 0.2)), 0.005);
    world_destroy(world);
}

static void those_who_cannot_pass_are_stuck_and_those_who_only_queue_are_not(void **state) {
    (void)state;
    World *world = fixture_world(
        "walkable: POLYGON ((0 0, 9 0, 9 0.8, 0 0.8, 0 0))\n"
        "populations: [{name: a, at: [[1, 0.4], [2, 0.4], [3, 0.4]], journey: [[8, 0.4]]}, {name: "
        "b, at: [[5, 0.4]]}]\n",
        NULL);
    fixture_watch(world, 20);
    assert_int_equal(world_counts(world).stuck, 0);
    fixture_watch(world, 40);
    assert_in_range(world_counts(world).stuck, 1, 3);
    assert_int_equal(world_counts(world).remaining, 4);
    world_destroy(world);

    world = fixture_world("bottleneck", NULL);
    while (world_progress(world) == WORLD_RUNNING) {
        fixture_step(world, 20);
        assert_int_equal(world_counts(world).stuck, 0);
    }
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_geometry_case_that_can_be_walked_ends_in_time),
        cmocka_unit_test(crowds_leave_random_plans_one_way_and_both_ways),
        cmocka_unit_test(crowds_leave_the_real_plans),
        cmocka_unit_test(a_crowd_finds_its_way_round_a_hooked_row_of_bystanders),
        cmocka_unit_test(a_crowd_takes_a_wide_corner_many_abreast),
        cmocka_unit_test(endless_streams_pass_each_other_in_a_hairpin),
        cmocka_unit_test(social_force_relaxes_and_balances_as_published),
        cmocka_unit_test(those_who_cannot_pass_are_stuck_and_those_who_only_queue_are_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
