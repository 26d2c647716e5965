// Strangers to a building, and what people believe of its doors.
#include <stdio.h>

#include "diary.h"
#include "plans.h"

// A stem that meets a long corridor, each end of which turns a corner.
#define TEE_FLOOR                                                                                \
    "POLYGON ((-1 0, 1 0, 1 10, 30 10, 30 18, 28 18, 28 12, -28 12, -28 18, -30 18, -30 10, -1 " \
    "10, -1 0))"
#define TEE                                                        \
    "walkable: " TEE_FLOOR                                         \
    "\n"                                                           \
    "areas:\n"                                                     \
    "  west: POLYGON ((-30 17, -28 17, -28 18, -30 18, -30 17))\n" \
    "  east: POLYGON ((28 17, 30 17, 30 18, 28 18, 28 17))\n"
#define STRANGER "  - {name: lost, at: [[0, 1]], knows: 0, journey: west}\n"

// -1 for the west, and 1 for the east.
static int first_choice(const char *scene, const char *set, int seed) {
    char text[2048];
    snprintf(text, sizeof text, "%sseed: %d\n", scene, seed);
    Diary *diary = diary_open(text, set);
    while (fabsf(fixture_position(diary->world, 1).x) < 12) {
        assert_between(fixture_time_s(diary->world), 0, 90);
        diary_run(diary, 0.5);
    }
    return fixture_position(diary->world, 1).x > 0 ? 1 : -1;
}

static int count_west(const char *scene, const char *set) {
    int count = 0;
    for (int seed = 1; seed <= 20; seed++) count += first_choice(scene, set, seed) < 0;
    return count;
}

static void a_stranger_does_the_same_wherever_an_unseen_exit_is(void **state) {
    (void)state;
    static const char scene[] = TEE "populations:\n" STRANGER;
    for (int seed = 1; seed <= 10; seed++)
        assert_int_equal(first_choice(scene, NULL, seed),
                         first_choice(scene, "populations.lost.journey=east", seed));
    assert_between(count_west(scene, NULL), 4, 16);
    assert_int_equal(count_west(scene, "populations.lost.knows=1"), 20);
}

static void a_sign_is_read_by_those_whom_it_faces_and_concerns(void **state) {
    (void)state;
    static const char scene[] =
        TEE "signs: [{name: s, at: [0, 12], facing: -90, to: [-6, 11]}]\npopulations:\n" STRANGER;
    assert_int_equal(count_west(scene, NULL), 20);
    assert_int_equal(count_west(scene, "signs.s.to=[6, 11]"), 0);
    assert_between(count_west(scene, "signs.s.for=east"), 4, 16);
    assert_between(count_west(scene, "populations.lost.reads_signs=false"), 4, 16);
}

static void a_stranger_asks_and_else_follows(void **state) {
    (void)state;
    static const char standing[] =
        TEE "populations:\n" STRANGER "  - {name: local, at: [[0.7, 8]]}\n";
    assert_int_equal(count_west(standing, NULL), 20);
    assert_between(count_west(standing, "populations.lost.asks=false"), 4, 16);
    assert_between(count_west(standing, "populations.local.knows=0"), 4, 16);

    static const char walking[] = TEE
        "populations:\n"
        "  - {name: lost, at: [[0, 1]], knows: 0, asks: false, journey: west}\n"
        "  - {at: [[0, 4]], journey: west}\n";
    assert_int_equal(count_west(walking, NULL), 20);
}

static void a_sign_comes_before_asking_and_an_exit_in_sight_before_both(void **state) {
    (void)state;
    static const char scene[] =
        TEE "signs: [{at: [0, 12], to: [6, 11]}]\npopulations:\n" STRANGER "  - {at: [[0.7, 8]]}\n";
    assert_int_equal(count_west(scene, NULL), 0);
    Diary *diary = diary_open(scene, "areas.west=POLYGON ((-1 11, 1 11, 1 12, -1 12, -1 11))");
    diary_run_to_end(diary, 10);
    assert_int_equal(diary->message_count, 0);
}

#define TOWER                                                                                    \
    "levels:\n"                                                                                  \
    "  - {name: ground, walkable: &floor '" TEE_FLOOR                                            \
    "'}\n"                                                                                       \
    "  - {name: first, walkable: *floor}\n"                                                      \
    "  - {name: second, walkable: *floor}\n"                                                     \
    "stairs:\n"                                                                                  \
    "  - {name: lower, from: ground, to: first, start: [29, 12.5], end: [29, 16], width: 1}\n"   \
    "  - {name: upper, from: first, to: second, start: [-29, 12.5], end: [-29, 16], width: 1}\n" \
    "areas:\n"                                                                                   \
    "  exit: POLYGON ((-1 0, 1 0, 1 0.6, -1 0.6, -1 0))\n"                                       \
    "  top: {level: second, at: 'POLYGON ((-20 10, 20 10, 20 12, -20 12, -20 10))'}\n"

static void strangers_find_the_stairs_and_are_told_of_them(void **state) {
    (void)state;
    static const char scene[] =
        TOWER "populations: [{count: 16, in: top, knows: 0, journey: exit}]\n";
    diary_run_to_end(diary_open(scene, NULL), 900);
    Diary *diary = diary_open(scene, "populations.1.knows=0.5");
    diary_run_to_end(diary, 600);
    assert_int_equal(diary_find_said(diary, MESSAGE_EXIT_THROUGH, OUTCOME_DELIVERED, 0)
                         ->message.speech.content.flight,
                     1);
}

static void a_long_way_is_told_in_part(void **state) {
    (void)state;
    Diary *diary = diary_open(
        "walkable: POLYGON ((0 0, 33 0, 33 6, 0 6, 0 0), (4 0, 4.1 0, 4.1 4.5, 4 4.5, 4 0), (8 6, "
        "8.1 6, 8.1 1.5, 8 1.5, 8 6),\n"
        "  (12 0, 12.1 0, 12.1 4.5, 12 4.5, 12 0), (16 6, 16.1 6, 16.1 1.5, 16 1.5, 16 6), (20 0, "
        "20.1 0, 20.1 4.5, 20 4.5, 20 0),\n"
        "  (24 6, 24.1 6, 24.1 1.5, 24 1.5, 24 6), (28 0, 28.1 0, 28.1 4.5, 28 4.5, 28 0))\n"
        "populations: [{at: [[1, 3]], knows: 0, journey: [[31, 1]]}, {at: [[1, 1]]}]\n",
        NULL);
    const Content *told =
        &diary_await(diary, MESSAGE_FINAL_AND_NEAR_TARGET, OUTCOME_DELIVERED, 2, 8)
             ->message.speech.content;
    assert_near(vec2_distance(told->near.at_m, fixture_point(diary->world, 24, 1.3f).at_m), 0, 0.4);
    assert_near(vec2_distance(told->final.at_m, fixture_point(diary->world, 31, 1).at_m), 0, 0.4);
    diary_run_to_end(diary, 50);
}

#define TWO_DOORS                                                                               \
    TEE "doors:\n"                                                                              \
        "  - {name: west, across: [[-20, 10], [-20, 12]]}\n"                                    \
        "  - {name: east, across: [[25, 10], [25, 12]]}\n"                                      \
        "timeline: [{at: 0, do: {close: west}}]\n"                                              \
        "populations:\n"                                                                        \
        "  - {name: a, at: [[-8, 11]], journey: {nearest: [west, east]}, knows_doors: false}\n" \
        "  - {name: b, at: [[-0.5, 1]], reaction: 8, journey: {nearest: [west, east]}, "        \
        "knows_doors: false}\n"

static float westmost_m(Diary *diary, uint32_t agent, double within_s) {
    float least_m = INFINITY;
    while (isinf(diary_time_s(diary, EVENT_ARRIVED, agent))) {
        assert_between(fixture_time_s(diary->world), 0, within_s);
        least_m = minf(least_m, fixture_position(diary->world, agent).x);
        diary_run(diary, 0);
    }
    return least_m;
}

static void whoever_finds_a_door_locked_learns_that_and_passes_it_on(void **state) {
    (void)state;
    assert_between(westmost_m(diary_open(TWO_DOORS, "populations.a.knows_doors=true"), 1, 40), -8.1,
                   -7.9);
    assert_between(westmost_m(diary_open(TWO_DOORS, NULL), 1, 60), -19.8, -18.4);
    assert_between(westmost_m(diary_open(TWO_DOORS, "populations.a.at=[[8, 11]]"), 2, 90), -19.8,
                   -18.4);
    Diary *diary = diary_open(TWO_DOORS, NULL);
    assert_between(westmost_m(diary, 2, 70), -10, -0.5);
    assert_int_equal(diary_find_said(diary, MESSAGE_DOOR_LOCKED, OUTCOME_DELIVERED, 1)
                         ->message.speech.content.locked_door,
                     0);
}

static void a_false_rumour_keeps_people_from_an_open_door(void **state) {
    (void)state;
    Diary *diary = diary_open(TWO_DOORS, "timeline.1.do={announce: Not west, locked: west}");
    diary_run_to_end(diary, 70);
    assert_int_equal(diary_find(diary, EVENT_ARRIVED, 2)->area, diary_area(diary, "east"));
}

static void a_stranger_who_is_locked_in_is_stuck_until_it_finds_a_door_open(void **state) {
    (void)state;
    Diary *diary = diary_open(
        TEE "doors: [{across: [[-20, 10], [-20, 12]], state: closed}]\npopulations:\n" STRANGER,
        NULL);
    diary_run(diary, 400);
    assert_int_equal(world_counts(diary->world).stuck, 1);
    assert_int_equal(diary_count(diary, EVENT_STUCK, NULL), 1);
    diary_order(diary, (Command){.kind = COMMAND_DOOR, .value = DOOR_OPEN});
    diary_run_to_end(diary, 250);
}

static void a_crowd_does_not_keep_the_news_of_a_locked_door_alive(void **state) {
    (void)state;
    World *world = fixture_world(
        "walkable: POLYGON ((0 0, 30 0, 30 10, 0 10, 0 0), (10 0, 10.2 0, 10.2 4, 10 4, 10 0), "
        "(10 5, 10.2 5, 10.2 10, 10 10, 10 5), (20 0, 20.2 0, 20.2 9, 20 9, 20 0))\n"
        "doors: [{name: d, across: [[10.1, 4], [10.1, 5]], state: closed}]\n"
        "timeline: [{at: 100, do: {open: d}}]\n"
        "populations: [{count: 20, in: 'POLYGON ((11 0, 19 0, 19 9, 11 9, 11 0))', knows: 0,\n"
        "               journey: [1, 1]}]\n",
        NULL);
    fixture_watch(world, 300);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

static void strangers_who_are_stuck_before_an_exit_look_for_another(void **state) {
    (void)state;
    World *world = fixture_world(
        "walkable: POLYGON ((0 4.7, 2 4.7, 2 0, 22 0, 22 14, 20 14, 20 10, 2 10, 2 5.3, 0 5.3, 0 "
        "4.7))\n"
        "populations:\n"
        "  - script: {path: [[0, 1.5, 5], [1, 1.5, 5]], then: stay, ignores_others: true}\n"
        "  - {at: [[4, 5], [5, 5], [6, 5]], knows: 0, journey: {nearest: [[0.3, 5], [21, 13]]}}\n",
        NULL);
    fixture_watch(world, 200);
    assert_int_equal(world_counts(world).exited, 3);
    assert_true(world_counts(world).stuck_events > 0);
    world_destroy(world);
}

static void a_group_of_strangers_searches_together(void **state) {
    (void)state;
    Diary *diary = diary_open(
        TOWER "populations: [{count: 3, in: top, groups: 3, knows: 0, journey: exit}]\n", NULL);
    while (world_counts(diary->world).exited == 0) {
        assert_between(fixture_time_s(diary->world), 0, 900);
        assert_between(
            vec2_distance(fixture_position(diary->world, 1), fixture_position(diary->world, 3)), 0,
            8);
        diary_run(diary, 1);
    }
    diary_run_to_end(diary, 8);
}

// THRONG_RANDOM_PLANS sets how many, for a longer search.
static void strangers_leave_random_plans(void **state) {
    (void)state;
    const char *wanted = getenv("THRONG_RANDOM_PLANS");
    for (uint64_t seed = 1, count = wanted ? strtoull(wanted, NULL, 10) : 18; seed <= count;
         seed++) {
        char *text =
            plan_random(seed, (Traffic){12, seed % 2 ? 12 : 0,
                                        steering_models[seed % 6 < 4 ? 0 : seed % 6 - 3].name});
        World *world =
            fixture_world(text, seed % 3 ? "populations.*.knows=0" : "populations.*.knows=0.4");
        assert_between(fixture_watch(world, 900).deepest_in_wall_m, 0, 0.003);
        if (world_progress(world) != WORLD_ALL_ARRIVED)
            fail_with("plan %u: %u are left\n%s", (unsigned)seed, world_counts(world).travelling,
                      text);
        world_destroy(world);
        free(text);
    }
}

// The mean of the ten longest paths, in the one plan of the reference data that is a building.
static double longest_paths_m(const char *wkt, const char *manner, int seed) {
    enum { COUNT = 60, LONGEST = 10 };
    char *text = NULL;
    assert_true(asprintf(&text,
                         "seed: %d\nwalkable: &all \"%s\"\npopulations: [{count: %d, in: *all, "
                         "journey: [[57, 9.5]], %s}]\n",
                         seed, wkt, COUNT, manner) > 0);
    World *world = fixture_world(text, NULL);
    free(text);
    double paths_m[COUNT + 1] = {0}, total_m = 0;
    while (world_progress(world) == WORLD_RUNNING) {
        assert_between(fixture_time_s(world), 0, 1200);
        fixture_step(world, 5);
        Snapshot *now = fixture_look(world);
        for (uint32_t row = 0; row < now->count; row++)
            paths_m[now->id[row]] += vec2_length(vec2(now->vx_mps[row], now->vy_mps[row])) / 4;
        snapshot_release(now);
    }
    world_destroy(world);
    for (int i = 0; i < LONGEST; i++) {
        double *longest = paths_m;
        for (double *it = paths_m; it <= paths_m + COUNT; it++)
            longest = *it > *longest ? it : longest;
        total_m += *longest;
        *longest = 0;
    }
    return total_m / LONGEST;
}

static void strangers_leave_a_real_building_and_asking_shortens_the_longest_paths(void **state) {
    (void)state;
    const char *wkt = fixture_real_plan("BUW");
    static const char *const manners[][2] = {{"knows: 0", "knows: 0, asks: false"},
                                             {"knows: 0.5", "knows: 0.5, asks: false"}};
    for (size_t i = 0; i < COUNT_OF(manners); i++) {
        double asking_m = 0, silent_m = 0;
        for (int seed = 1; seed <= 2; seed++) {
            asking_m += longest_paths_m(wkt, manners[i][0], seed);
            silent_m += longest_paths_m(wkt, manners[i][1], seed);
        }
        assert_between(asking_m / silent_m, 0.2, 0.95);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stranger_does_the_same_wherever_an_unseen_exit_is),
        cmocka_unit_test(a_sign_is_read_by_those_whom_it_faces_and_concerns),
        cmocka_unit_test(a_stranger_asks_and_else_follows),
        cmocka_unit_test(a_sign_comes_before_asking_and_an_exit_in_sight_before_both),
        cmocka_unit_test(strangers_find_the_stairs_and_are_told_of_them),
        cmocka_unit_test(a_long_way_is_told_in_part),
        cmocka_unit_test(whoever_finds_a_door_locked_learns_that_and_passes_it_on),
        cmocka_unit_test(a_false_rumour_keeps_people_from_an_open_door),
        cmocka_unit_test(a_stranger_who_is_locked_in_is_stuck_until_it_finds_a_door_open),
        cmocka_unit_test(a_crowd_does_not_keep_the_news_of_a_locked_door_alive),
        cmocka_unit_test(strangers_who_are_stuck_before_an_exit_look_for_another),
        cmocka_unit_test(a_group_of_strangers_searches_together),
        cmocka_unit_test(strangers_leave_random_plans),
        cmocka_unit_test(strangers_leave_a_real_building_and_asking_shortens_the_longest_paths),
    };
    return cmocka_run_group_tests(tests, NULL, diary_close);
}
