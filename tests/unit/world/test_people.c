// Differences between people, groups, and scripted agents.
#include "diary.h"

#define SQUARE                                                                                 \
    "walkable: POLYGON ((0 0, 40 0, 40 20, 0 20, 0 0), (19 14, 21 14, 21 20, 19 20, 19 14))\n" \
    "areas:\n"                                                                                 \
    "  west: POLYGON ((0 0, 10 0, 10 20, 0 20, 0 0))\n"                                        \
    "  north: POLYGON ((39 16, 40 16, 40 20, 39 20, 39 16))\n"                                 \
    "  south: POLYGON ((39 0, 40 0, 40 4, 39 4, 39 0))\n"                                      \
    "  middle: POLYGON ((22 4, 32 4, 32 14, 22 14, 22 4))\n"

static float apart_m(const Diary *diary, uint32_t a, uint32_t b) {
    return vec2_distance(fixture_position(diary->world, a), fixture_position(diary->world, b));
}

static float off_m(const Diary *diary, uint32_t agent, float x_m, float y_m) {
    return vec2_distance(fixture_position(diary->world, agent), vec2(x_m, y_m));
}

static void cohorts_have_exact_shares_and_bodies_of_their_own(void **state) {
    (void)state;
    Diary *diary =
        diary_open(SQUARE
                   "populations: [{count: 200, in: west, journey: south, people: ["
                   "{share: 3, radius: {min: 0.2, max: 0.26}}, {share: 1, radius: 0.15}]}]\n",
                   NULL);
    Snapshot *snapshot = fixture_look(diary->world);
    uint32_t small = 0, wide = 0;
    for (uint32_t row = 0; row < snapshot->count; row++) {
        small += snapshot->radius_m[row] == 0.15f;
        wide += snapshot->radius_m[row] > 0.23f;
        for (uint32_t other = 0; other < row; other++)
            assert_true(apart_m(diary, row + 1, other + 1) >=
                        snapshot->radius_m[row] + snapshot->radius_m[other] - 1e-3f);
    }
    snapshot_release(snapshot);
    assert_int_equal(small, 50);
    assert_between(wide, 55, 95);
}

static void each_sets_off_at_its_own_time(void **state) {
    (void)state;
    static const char scene[] = SQUARE
        "populations: [{count: 20, in: west, journey: south, reaction: {min: 10, max: 60}}]\n";
    Diary *diary = diary_open(scene, NULL);
    assert_near(fixture_watch(diary->world, 10).path_m, 0, 0);
    diary_run_to_end(diary, 100);
    assert_between(diary_time_s(diary, EVENT_SET_OFF, 0), 10, 20);
    assert_int_equal(diary_count(diary, EVENT_SET_OFF, NULL), 20);

    diary = diary_open(scene, "populations.1.reaction=45");
    diary_run(diary, 46);
    for (uint32_t id = 1; id <= 20; id++)
        assert_near(diary_time_s(diary, EVENT_SET_OFF, id), 45, 1e-6);
    assert_int_equal(diary_count(diary, EVENT_STUCK, NULL), 0);
}

// The farthest that the members of any group of three get from each other while all are there.
static float widest_group_m(Diary *diary, uint32_t count, int seconds) {
    float widest_m = 0;
    for (int second = 0; second < seconds; second++) {
        diary_run(diary, 1);
        for (uint32_t id = 1; id <= count; id++)
            widest_m = maxf(widest_m, apart_m(diary, id, id % 3 == 0 ? id - 2 : id + 1));
    }
    return widest_m;
}

static void a_group_walks_waits_wanders_and_leaves_together(void **state) {
    (void)state;
    static const char scene[] = SQUARE
        "populations: [{count: 30, in: west, groups: 3, speed: {mean: 1.3, sd: 0.25}, journey: [\n"
        "  {to: middle, wait: {min: 5, max: 20}}, {wander: west, for: {min: 60, max: 80}, wait: "
        "2},\n"
        "  {shares: {north: 1, south: 1}}]}]\n";
    assert_between(widest_group_m(diary_open(scene, "populations.1.groups=1"), 30, 90), 10, 50);
    Diary *diary = diary_open(scene, NULL);
    assert_between(widest_group_m(diary, 30, 90), 0.5, 5);
    diary_run_to_end(diary, 150);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "north"), 15);
    for (uint32_t id = 1; id <= 30; id++) {
        uint32_t first = id - (id - 1) % 3;
        assert_int_equal(diary_find(diary, EVENT_ARRIVED, id)->area,
                         diary_find(diary, EVENT_ARRIVED, first)->area);
        assert_near(diary_time_s(diary, EVENT_ARRIVED, id),
                    diary_time_s(diary, EVENT_ARRIVED, first), 5);
    }
}

static void a_group_that_starts_apart_gathers_and_walks_abreast(void **state) {
    (void)state;
    Diary *diary = diary_open(SQUARE
                              "populations: [{at: [[1, 2], [6, 6]], groups: 2, journey: 'POLYGON "
                              "((39 0, 40 0, 40 12, 39 12, 39 0))'}]\n",
                              NULL);
    diary_run(diary, 22);
    Vec2 offset_m = vec2_sub(fixture_position(diary->world, 1), fixture_position(diary->world, 2));
    assert_near(offset_m.x, 0, 0.4);
    assert_between(fabsf(offset_m.y), 0.45, 1);
}

static void a_source_adds_whole_groups_and_keeps_its_limit(void **state) {
    (void)state;
    Diary *diary = diary_open(
        SQUARE
        "populations: [{in: west, groups: 3, source: {rate: 1, limit: 20}, journey: south}]\n",
        NULL);
    diary_run(diary, 2);
    assert_int_equal(world_counts(diary->world).spawned, 3);
    assert_between(apart_m(diary, 1, 3), 0.4, 2);
    diary_run_to_end(diary, 70);
    assert_int_equal(world_counts(diary->world).spawned, 20);
}

#define STIMULUS(keys)                                                                         \
    SQUARE                                                                                     \
    "populations:\n  - {name: s, script: {path: [[1, 5, 5], [6, 10, 5], [8, 10, 5], [10, 10, " \
    "8]]" keys "}}\n"

static void a_scripted_agent_is_at_each_point_at_its_time(void **state) {
    (void)state;
    static const char *const scenes[] = {STIMULUS(", ignores_others: true"), STIMULUS("")};
    static const float tolerances_m[] = {0.001f, 0.5f};
    for (int i = 0; i < 2; i++) {
        Diary *diary = diary_open(scenes[i], NULL);
        diary_run(diary, 1);
        assert_near(off_m(diary, 1, 5, 5), 0, 0.001);
        diary_run(diary, 2.5);
        assert_near(off_m(diary, 1, 7.5f, 5), 0, tolerances_m[i]);
        diary_run(diary, 4);
        assert_near(off_m(diary, 1, 10, 5), 0, tolerances_m[i]);
        diary_run_to_end(diary, 4);
        assert_near(diary_time_s(diary, EVENT_ARRIVED, 1), 10, 2 * tolerances_m[i]);
    }
}

static void one_that_ignores_others_goes_through_an_avatar_and_the_rest_go_round(void **state) {
    (void)state;
    static const char *const scenes[] = {STIMULUS(", ignores_others: true"), STIMULUS("")};
    for (int i = 0; i < 2; i++) {
        Diary *diary = diary_open(scenes[i], NULL);
        AgentId me = fixture_join(diary->world, 7.5f, 5.05f);
        float nearest_m = 9;
        for (int tick = 0; tick < 170; tick++) {
            diary_run(diary, 0.05);
            nearest_m = minf(nearest_m, apart_m(diary, 1, me.value));
        }
        assert_between(nearest_m, i == 0 ? 0 : 0.39, i == 0 ? 0.06 : 0.9);
        assert_near(off_m(diary, me.value, 7.5f, 5.05f), 0, 0.001);
        assert_near(off_m(diary, 1, 10, 5.75f), 0, i == 0 ? 0.001 : 0.6);
    }
}

static void a_script_can_end_in_staying_in_a_journey_or_not_at_all(void **state) {
    (void)state;
    Diary *diary = diary_open(STIMULUS(", then: stay"), NULL);
    diary_run_to_end(diary, 12);
    assert_near(off_m(diary, 1, 10, 8), 0, 0.3);

    diary = diary_open(STIMULUS(", ignores_others: true"), "populations.s.journey=south");
    diary_run_to_end(diary, 40);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "south"), 1);

    diary = diary_open(SQUARE
                       "populations: [{script: {path: [[0, 2, 2], [2, 4, 2], [4, 2, 2]], then: "
                       "repeat, ignores_others: true}}]\n",
                       NULL);
    diary_run(diary, 401);
    assert_near(off_m(diary, 1, 3, 2), 0, 0.002);
}

#define ONCOMING                                                                              \
    SQUARE                                                                                    \
    "populations:\n"                                                                          \
    "  - {name: s, script: {path: [[0, 6, 1], [10, -4, 1]], relative: true, ignores_others: " \
    "true}}\n"

static void a_relative_script_is_laid_out_from_the_participant_at_each_start(void **state) {
    (void)state;
    Diary *diary = diary_open(ONCOMING, NULL);
    Command start = {.kind = COMMAND_START};
    fixture_refuse(diary->world, start, "nobody has joined");

    AgentId me = fixture_join(diary->world, 12, 6);
    Command face = {
        .kind = COMMAND_VELOCITY, .agent = me, .has_facing = true, .facing_rad = PI_F / 2};
    diary_order(diary, face);
    diary_run(diary, 0.1);
    AgentId added = fixture_apply(diary->world, start);
    diary_run(diary, 2);
    assert_near(off_m(diary, added.value, 11, 10), 0, 0.002);

    face.facing_rad = -PI_F / 2 + 0.3f;
    diary_order(diary, face);
    fixture_command(diary->world, COMMAND_POSITION, me, 12, 2);
    diary_run(diary, 3);
    fixture_refuse(diary->world, start, "not inside the walkable area");
}

static void a_scripted_agent_changes_speed_and_heading_on_cue(void **state) {
    (void)state;
    Diary *diary = diary_open(STIMULUS(", ignores_others: true")
                              "timeline:\n"
                              "  - {at: 2, do: {steer: s, speed: 0.5}}\n"
                              "  - {at: 4, do: {steer: s, turn: 90}}\n"
                              "  - {at: 6, do: {steer: s, heading: 180, speed: 2}}\n",
                              NULL);
    diary_run(diary, 4);
    assert_near(off_m(diary, 1, 7, 5), 0, 0.002);
    diary_run(diary, 2);
    assert_near(off_m(diary, 1, 7, 6), 0, 0.002);
    diary_run(diary, 2);
    assert_near(off_m(diary, 1, 3, 6), 0, 0.002);
    diary_run(diary, 35);
    assert_near(off_m(diary, 1, 0.2f, 6), 0, 0.01);
    assert_int_equal(world_counts(diary->world).stuck, 1);
}

static void a_path_through_a_wall_is_refused(void **state) {
    (void)state;
    World *world = NULL;
    Error err;
    const char *scene = SQUARE "populations: [{script: {path: [[0, 15, 17], [8, 25, 17]]}}]\n";
    assert_int_equal(fixture_try_world(scene, NULL, SIMD_SCALAR, &world, &err), STATUS_INVALID);
    assert_contains(err.message, "between (15, 17) and (25, 17)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cohorts_have_exact_shares_and_bodies_of_their_own),
        cmocka_unit_test(each_sets_off_at_its_own_time),
        cmocka_unit_test(a_group_walks_waits_wanders_and_leaves_together),
        cmocka_unit_test(a_group_that_starts_apart_gathers_and_walks_abreast),
        cmocka_unit_test(a_source_adds_whole_groups_and_keeps_its_limit),
        cmocka_unit_test(a_scripted_agent_is_at_each_point_at_its_time),
        cmocka_unit_test(one_that_ignores_others_goes_through_an_avatar_and_the_rest_go_round),
        cmocka_unit_test(a_script_can_end_in_staying_in_a_journey_or_not_at_all),
        cmocka_unit_test(a_relative_script_is_laid_out_from_the_participant_at_each_start),
        cmocka_unit_test(a_scripted_agent_changes_speed_and_heading_on_cue),
        cmocka_unit_test(a_path_through_a_wall_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, diary_close);
}
