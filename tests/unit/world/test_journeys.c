// Waiting, wandering, queues and the choice of exits.
#include "diary.h"

// A hall with a door to the west and one to the east, each with an exit just beyond it.
#define HALL                                                                                    \
    "walkable: POLYGON ((-2 0, 22 0, 22 12, -2 12, -2 0), (-0.2 0, 0 0, 0 5.5, -0.2 5.5, -0.2 " \
    "0), "                                                                                      \
    "(-0.2 6.5, 0 6.5, 0 12, -0.2 12, -0.2 6.5), (20 0, 20.2 0, 20.2 5.5, 20 5.5, 20 0), "      \
    "(20 6.5, 20.2 6.5, 20.2 12, 20 12, 20 6.5))\n"                                             \
    "doors:\n"                                                                                  \
    "  - {name: west, across: [[-0.1, 5.5], [-0.1, 6.5]]}\n"                                    \
    "  - {name: east, across: [[20.1, 5.5], [20.1, 6.5]]}\n"                                    \
    "areas:\n"                                                                                  \
    "  west: POLYGON ((-2 0, -1.2 0, -1.2 12, -2 12, -2 0))\n"                                  \
    "  east: POLYGON ((21.2 0, 22 0, 22 12, 21.2 12, 21.2 0))\n"                                \
    "  left: POLYGON ((0 0, 8 0, 8 12, 0 12, 0 0))\n"                                           \
    "  cafe: POLYGON ((13 7, 19 7, 19 12, 13 12, 13 7))\n"

static const Command CLOSE_WEST = {.kind = COMMAND_DOOR, .subject = 0, .value = DOOR_CLOSED};

static void people_spread_out_to_wait_and_stand_still_until_their_time_is_up(void **state) {
    (void)state;
    Diary *diary = diary_open(
        HALL "populations: [{count: 20, in: left, journey: [{to: cafe, wait: 40}, east]}]\n", NULL);
    diary_run(diary, 30);
    assert_int_equal(diary_count(diary, EVENT_REACHED, "cafe"), 20);
    assert_between(fixture_watch(diary->world, 10).path_m, 0, 0.05);
    Box box = box_empty();
    for (uint32_t id = 1; id <= 20; id++) box = box_with(box, fixture_position(diary->world, id));
    assert_true(box.low.x > 12.5f && box.low.y > 6.5f && box_size(box).x > 4 &&
                box_size(box).y > 3);
    diary_run_to_end(diary, 60);
    for (uint32_t id = 1; id <= 20; id++)
        assert_between(
            diary_time_s(diary, EVENT_ARRIVED, id) - diary_time_s(diary, EVENT_REACHED, id), 40,
            70);
    assert_int_equal(diary_count(diary, EVENT_STUCK, NULL), 0);
}

static void a_crowd_that_stays_makes_room_for_those_who_come_late(void **state) {
    (void)state;
    Diary *diary = diary_open(
        HALL "populations: [{count: 50, in: left, journey: {to: east, wait: forever}}]\n",
        "areas.east=POLYGON ((20.3 0, 22 0, 22 12, 20.3 12, 20.3 0))");
    diary_run_to_end(diary, 200);
    assert_int_equal(diary_count(diary, EVENT_REACHED, "east"), 50);
    assert_int_equal(world_counts(diary->world).remaining, 50);
}

static void wanderers_visit_every_room_and_then_go_on(void **state) {
    (void)state;
    Diary *diary = diary_open(
        HALL
        "populations: [{count: 12, in: left, journey: [{wander: 'POLYGON ((-2 0, 22 0, 22 12, "
        "-2 12, -2 0))', for: 300, wait: {min: 0, max: 3}}, east]}]\n",
        NULL);
    uint32_t visits[6][3] = {0};
    for (int second = 0; second < 295; second++) {
        diary_run(diary, 1);
        for (uint32_t id = 1; id <= 12; id++) {
            Vec2 at_m = fixture_position(diary->world, id);
            visits[(int)((at_m.x + 2) / 4)][(int)(at_m.y / 4)]++;
        }
    }
    for (int x = 0; x < 6; x++)
        for (int y = 0; y < 3; y++) assert_between(visits[x][y], 15, 700);
    diary_run_to_end(diary, 70);
    assert_int_equal(diary_count(diary, EVENT_STUCK, NULL), 0);
}

#define DESKS                                                \
    HALL "queues:\n"                                         \
         "  one: {line: [[18, 2], [10, 2]], service: 4}\n"   \
         "  two: {line: [[18, 10], [10, 10]], service: 4}\n" \
         "populations: [{count: 12, in: left, journey: [{queue: one}, east]}]\n"

static void a_queue_is_a_line_that_is_served_in_its_order(void **state) {
    (void)state;
    Diary *diary = diary_open(DESKS, "queues.one.service=25");
    diary_run(diary, 25);
    assert_between(fixture_watch(diary->world, 4).path_m, 0, 0.02);
    float along_m[13];
    for (uint32_t id = 1; id <= 12; id++) {
        Vec2 at_m = fixture_position(diary->world, id);
        along_m[id] = 18 - at_m.x;
        assert_near(at_m.y, 2, 0.1);
        assert_near(remainderf(along_m[id], 0.7f), 0, 0.1);
    }
    diary_run_to_end(diary, 330);
    double first_s = diary_time_s(diary, EVENT_SERVED, 0);
    for (uint32_t id = 1; id <= 12; id++)
        assert_near(diary_time_s(diary, EVENT_SERVED, id) - first_s, along_m[id] / 0.7 * 26.5, 14);
    assert_int_equal(diary_count(diary, EVENT_STUCK, NULL), 0);
}

static void a_queue_without_room_for_all_still_serves_them_all(void **state) {
    (void)state;
    Diary *diary = diary_open(DESKS, "queues.one.line=[[16, 2.5], [16, 1]]");
    diary_run_to_end(diary, 150);
    assert_int_equal(diary_count(diary, EVENT_SERVED, NULL), 12);
    assert_int_equal(diary_count(diary, EVENT_STUCK, NULL), 0);
}

static void people_share_themselves_out_among_queues(void **state) {
    (void)state;
    Diary *diary = diary_open(DESKS, "populations.1.journey=[{queue: [one, two]}, east]");
    diary_run_to_end(diary, 70);
    uint32_t at_two = 0;
    for (uint32_t id = 1; id <= 12; id++) at_two += diary_find(diary, EVENT_SERVED, id)->subject;
    assert_between(at_two, 4, 8);
}

static void a_queue_from_wall_to_wall_lets_others_through(void **state) {
    (void)state;
    Diary *diary = diary_open(HALL
                              "queues: {q: {line: [[10, 11.7], [10, 0.3]], service: 500}}\n"
                              "populations:\n"
                              "  - {at: [[2, 6]], reaction: 40, journey: east}\n"
                              "  - {count: 17, in: left, journey: [{queue: q}, east]}\n",
                              NULL);
    diary_run(diary, 75);
    assert_between(diary_time_s(diary, EVENT_ARRIVED, 1), 54, 70);
    for (uint32_t id = 2; id <= 18; id++)
        assert_near(fixture_position(diary->world, id).x, 10, 0.1);
}

#define LEAVING(count, stop) \
    HALL "populations: [{count: " #count ", in: left, journey: " stop "}]\n"

static void shares_are_exact_and_lots_are_not(void **state) {
    (void)state;
    Diary *diary = diary_open(LEAVING(40, "{shares: {west: 30, east: 70}}"), NULL);
    diary_run_to_end(diary, 90);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "west"), 12);
    diary = diary_open(LEAVING(80, "{random: {west: 1, east: 3}}"), NULL);
    diary_run_to_end(diary, 120);
    assert_between(diary_count(diary, EVENT_ARRIVED, "west"), 10, 30);
}

static void a_jam_sends_some_to_the_farther_exit_if_they_want_the_quickest(void **state) {
    (void)state;
    Diary *diary = diary_open(LEAVING(150, "{nearest: [east, west]}"), NULL);
    diary_run_to_end(diary, 200);
    double nearest_s = fixture_time_s(diary->world);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "west"), 150);

    diary = diary_open(LEAVING(150, "{quickest: [east, west]}"), NULL);
    diary_run_to_end(diary, 0.8 * nearest_s);
    uint32_t east = diary_count(diary, EVENT_ARRIVED, "east");
    assert_between(east, 25, 75);
    assert_between(diary_count(diary, EVENT_REROUTED, NULL), 10, 1.5 * east);

    diary = diary_open(LEAVING(8, "{quickest: [east, west]}"), NULL);
    diary_run_to_end(diary, 20);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "west"), 8);
}

static void whoever_has_a_choice_leaves_an_exit_that_closes(void **state) {
    (void)state;
    static const char *const scenes[] = {
        LEAVING(30, "{nearest: [east, west]}"), LEAVING(30, "{quickest: [east, west]}"),
        LEAVING(30, "{shares: {east: 1, west: 2}}"), LEAVING(30, "{random: [east, west]}")};
    for (size_t i = 0; i < COUNT_OF(scenes); i++) {
        Diary *diary = diary_open(scenes[i], NULL);
        diary_run(diary, 3);
        diary_order(diary, CLOSE_WEST);
        diary_run_to_end(diary, 60);
        assert_between(diary_count(diary, EVENT_REROUTED, "east"), 8, 30);

        diary = diary_open(scenes[i], "doors.west.state=closed");
        diary_run_to_end(diary, 60);
        assert_int_equal(diary_count(diary, EVENT_ARRIVED, "east"), 30);
    }
}

static void an_exit_that_nobody_can_reach_is_refused_also_among_others(void **state) {
    (void)state;
    World *world = NULL;
    Error err;
    const char *scene =
        HALL "populations: [{at: [[4, 4]], radius: 0.6, journey: {nearest: [cafe, west]}}]\n";
    assert_int_equal(fixture_try_world(scene, NULL, SIMD_SCALAR, &world, &err), STATUS_INVALID);
    assert_contains(err.message, "cannot reach area \"west\" near (-1.2");
}

static void a_crowd_behind_a_closed_door_is_stuck_until_it_opens(void **state) {
    (void)state;
    Diary *diary = diary_open(LEAVING(40, "west"), "doors.west.state=closed");
    diary_run(diary, 29);
    assert_int_equal(diary_count(diary, EVENT_STUCK, NULL), 0);
    diary_run(diary, 91);
    assert_int_equal(world_counts(diary->world).stuck, 40);
    assert_int_equal(world_counts(diary->world).stuck_events,
                     diary_count(diary, EVENT_STUCK, "west"));
    const Event *event = diary_find(diary, EVENT_STUCK, 0);
    Vec2 origin_m = fixture_origin(diary->world);
    assert_near(vec2_distance(vec2_add(event->place_m, origin_m),
                              fixture_position(diary->world, event->agent.value)),
                0, 1);

    diary_order(diary, (Command){.kind = COMMAND_DOOR, .subject = 0, .value = DOOR_OPEN});
    diary_run_to_end(diary, 50);
    assert_int_equal(diary_count(diary, EVENT_FREED, NULL), diary_count(diary, EVENT_STUCK, NULL));
}

static void somebody_without_a_journey_blocks_a_door_and_is_never_moved_for_it(void **state) {
    (void)state;
    Diary *diary = diary_open(
        HALL "populations: [{at: [[4, 4]], journey: west}, {at: [[-0.1, 6]], radius: 0.3}]\n",
        NULL);
    diary_run(diary, 60);
    assert_int_equal(world_counts(diary->world).stuck, 1);
    assert_int_equal(diary_find(diary, EVENT_STUCK, 0)->agent.value, 1);
    assert_near(vec2_distance(fixture_position(diary->world, 2), vec2(-0.1f, 6)), 0, 0.02);
}

static void whoever_is_stuck_at_one_exit_tries_another(void **state) {
    (void)state;
    Diary *diary = diary_open(HALL
                              "populations:\n"
                              "  - {count: 5, in: left, journey: {nearest: [west, east]}}\n"
                              "  - {at: [[-0.1, 6]], radius: 0.3}\n",
                              NULL);
    diary_run_to_end(diary, 150);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "east"), 5);
    assert_int_equal(diary_count(diary, EVENT_STUCK, "west"), 5);
}

static void those_at_the_back_of_a_long_slow_jam_are_not_stuck(void **state) {
    (void)state;
    Diary *diary = diary_open(LEAVING(300, "west"), "populations.1.speed=0.5");
    diary_run_to_end(diary, 900);
    assert_int_equal(diary_count(diary, EVENT_STUCK, NULL), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(people_spread_out_to_wait_and_stand_still_until_their_time_is_up),
        cmocka_unit_test(a_crowd_that_stays_makes_room_for_those_who_come_late),
        cmocka_unit_test(wanderers_visit_every_room_and_then_go_on),
        cmocka_unit_test(a_queue_is_a_line_that_is_served_in_its_order),
        cmocka_unit_test(a_queue_without_room_for_all_still_serves_them_all),
        cmocka_unit_test(people_share_themselves_out_among_queues),
        cmocka_unit_test(a_queue_from_wall_to_wall_lets_others_through),
        cmocka_unit_test(shares_are_exact_and_lots_are_not),
        cmocka_unit_test(a_jam_sends_some_to_the_farther_exit_if_they_want_the_quickest),
        cmocka_unit_test(whoever_has_a_choice_leaves_an_exit_that_closes),
        cmocka_unit_test(an_exit_that_nobody_can_reach_is_refused_also_among_others),
        cmocka_unit_test(a_crowd_behind_a_closed_door_is_stuck_until_it_opens),
        cmocka_unit_test(somebody_without_a_journey_blocks_a_door_and_is_never_moved_for_it),
        cmocka_unit_test(whoever_is_stuck_at_one_exit_tries_another),
        cmocka_unit_test(those_at_the_back_of_a_long_slow_jam_are_not_stuck),
    };
    return cmocka_run_group_tests(tests, NULL, diary_close);
}
