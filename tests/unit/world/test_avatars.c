#include "base/random.h"
#include "fixture.h"
#include "plans.h"

// Two rooms, parted by a wall of 1 cm with a door at its north end.
#define ROOMS "walkable: POLYGON ((0 0, 5 0, 5 4, 5.01 4, 5.01 0, 10 0, 10 5, 0 5, 0 0))\n"
#define NOBODY "populations: [{name: a, at: [[9.5, 4.5]]}]\n"

static void an_avatar_walks_at_the_velocity_that_it_holds(void **state) {
    (void)state;
    World *world = fixture_world(ROOMS NOBODY, NULL);
    AgentId me = fixture_join(world, 1, 2);
    assert_int_equal(me.value, 2);
    fixture_command(world, COMMAND_VELOCITY, me, 1, 0);
    fixture_step(world, 20);
    assert_near(vec2_distance(fixture_position(world, me.value), vec2(2, 2)), 0, 1e-4);
    world_destroy(world);
}

static void no_input_takes_it_through_a_wall_or_past_the_speed_cap(void **state) {
    (void)state;
    static const char *const rates[] = {"tick_rate=1", "tick_rate=20", "tick_rate=120"};
    for (size_t i = 0; i < 2 * COUNT_OF(rates); i++) {
        World *world = fixture_world(ROOMS NOBODY, rates[i / 2]);
        AgentId me = fixture_join(world, 1, 2);
        fixture_command(world, i % 2 ? COMMAND_VELOCITY : COMMAND_POSITION, me, 1000,
                        i % 2 ? 0 : 2);
        assert_between(fixture_watch(world, 5).fastest_mps, 2.9, 3.001);
        assert_near(fixture_position(world, me.value).x, 4.8, 0.003);
        world_destroy(world);
    }
}

static void it_walks_round_walls_to_a_destination_and_stays_there(void **state) {
    (void)state;
    World *world = fixture_world(ROOMS NOBODY, NULL);
    AgentId me = fixture_join(world, 1, 1);
    fixture_command(world, COMMAND_WALK_TO, me, 7, 0.05f);
    fixture_watch(world, 10);
    assert_near(vec2_distance(fixture_position(world, me.value), vec2(7, 0.2f)), 0, 0.005);
    assert_near(fixture_watch(world, 1).path_m, 0, 0);
    world_destroy(world);
}

static void avatars_stop_each_other(void **state) {
    (void)state;
    World *world = fixture_world(ROOMS NOBODY, NULL);
    AgentId left = fixture_join(world, 1, 2), right = fixture_join(world, 4, 2);
    fixture_command(world, COMMAND_VELOCITY, left, 3, 0);
    assert_between(fixture_watch(world, 4).deepest_in_other_m, 0, 0.003);
    assert_near(fixture_position(world, left.value).x, 3.6, 0.005);
    assert_near(fixture_position(world, right.value).x, 4, 0);
    world_destroy(world);
}

static void a_walking_agent_does_all_the_avoiding(void **state) {
    (void)state;
    World *world = fixture_world(
        "walkable: POLYGON ((0 0, 12 0, 12 4, 0 4, 0 0))\n"
        "populations: [{name: a, at: [[10, 2]], journey: [[1, 2]]}]\n",
        NULL);
    AgentId me = fixture_join(world, 2, 2);
    fixture_command(world, COMMAND_VELOCITY, me, 1, 0);
    assert_between(fixture_watch(world, 9).deepest_in_other_m, 0, 0.003);
    assert_near(vec2_distance(fixture_position(world, me.value), vec2(11, 2)), 0, 0.05);
    assert_int_equal(world_counts(world).exited, 1);
    assert_int_equal(world_progress(world), WORLD_RUNNING);
    fixture_command(world, COMMAND_LEAVE, me, 0, 0);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

static void a_bystander_makes_way_and_goes_back(void **state) {
    (void)state;
    World *world = fixture_world(
        "walkable: POLYGON ((0 0, 12 0, 12 4, 0 4, 0 0))\n"
        "populations: [{name: a, at: [[5, 2]]}]\n",
        NULL);
    AgentId me = fixture_join(world, 2, 2);
    fixture_command(world, COMMAND_VELOCITY, me, 1, 0);
    assert_between(fixture_watch(world, 12).deepest_in_other_m, 0, 0.003);
    assert_between(fixture_position(world, me.value).x, 11, 12);
    assert_between(vec2_distance(fixture_position(world, 1), vec2(5, 2)), 0, 0.06);
    world_destroy(world);
}

static void joining_finds_the_nearest_room_and_refuses_what_is_outside(void **state) {
    (void)state;
    World *world = fixture_world(ROOMS NOBODY, NULL);
    Vec2 at_m = fixture_position(world, fixture_join(world, 9.5f, 4.5f).value);
    assert_between(vec2_distance(at_m, vec2(9.5f, 4.5f)), 0.399, 0.46);
    assert_between(fixture_position(world, fixture_join(world, 4.99f, 2).value).x, 4.7, 4.802);

    const Command refused[] = {{.kind = COMMAND_JOIN, .point = {100, 0}},
                               {.kind = COMMAND_VELOCITY, .agent = {2}, .point = {NAN, 0}},
                               {.kind = COMMAND_WALK_TO, .agent = {2}, .point = {100, 0}},
                               {.kind = COMMAND_VELOCITY, .agent = {1}}};
    for (size_t i = 0; i < COUNT_OF(refused); i++) fixture_refuse(world, refused[i], "");
    world_destroy(world);
}

static float deepest_in_an_avatar_m(const World *world) {
    Snapshot *now = fixture_look(world);
    float deepest_m = 0;
    for (uint32_t row = now->count - world_counts(world).avatars; row < now->count; row++)
        for (uint32_t other = 0; other < row; other++)
            deepest_m = maxf(deepest_m, 0.4f - hypotf(now->x_m[row] - now->x_m[other],
                                                      now->y_m[row] - now->y_m[other]));
    snapshot_release(now);
    return deepest_m;
}

static void avatars_that_barge_about_in_a_crowd_overlap_nobody(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        char *text =
            plan_random(seed, (Traffic){25, 25, steering_models[seed % steering_model_count].name});
        World *world = fixture_world(text, NULL);
        free(text);
        AgentId avatars[20];
        Random random = {seed};
        for (size_t i = 0; i < COUNT_OF(avatars); i++)
            avatars[i] = fixture_apply(world, (Command){.kind = COMMAND_JOIN_ANYWHERE});
        for (int tick = 0; tick < 500; tick++) {
            fixture_command(world, COMMAND_VELOCITY,
                            avatars[random_below(&random, COUNT_OF(avatars))],
                            random_between(&random, -4, 4), random_between(&random, -4, 4));
            assert_between(fixture_watch(world, 0.05).deepest_in_wall_m, 0, 0.003);
            assert_between(deepest_in_an_avatar_m(world), 0, 0.003);
        }
        world_destroy(world);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_avatar_walks_at_the_velocity_that_it_holds),
        cmocka_unit_test(no_input_takes_it_through_a_wall_or_past_the_speed_cap),
        cmocka_unit_test(it_walks_round_walls_to_a_destination_and_stays_there),
        cmocka_unit_test(avatars_stop_each_other),
        cmocka_unit_test(a_walking_agent_does_all_the_avoiding),
        cmocka_unit_test(a_bystander_makes_way_and_goes_back),
        cmocka_unit_test(joining_finds_the_nearest_room_and_refuses_what_is_outside),
        cmocka_unit_test(avatars_that_barge_about_in_a_crowd_overlap_nobody),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
