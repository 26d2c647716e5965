// Orders, and the cues that give them.
#include "diary.h"

#define CORRIDOR                                               \
    "walkable: POLYGON ((0 0, 30 0, 30 4, 0 4, 0 0))\n"        \
    "doors: [{name: gate, across: [[20, 0], [20, 4]]}]\n"      \
    "areas:\n"                                                 \
    "  start: POLYGON ((1 0, 5 0, 5 4, 1 4, 1 0))\n"           \
    "  line: POLYGON ((10 0, 10.02 0, 10.02 4, 10 4, 10 0))\n" \
    "  room: POLYGON ((10 0, 15 0, 15 4, 10 4, 10 0))\n"       \
    "  back: POLYGON ((0 0, 0.6 0, 0.6 4, 0 4, 0 0))\n"        \
    "  exit: POLYGON ((29 0, 30 0, 30 4, 29 4, 29 0))\n"

#define WALKERS CORRIDOR "populations: [{name: crowd, count: 6, in: start, journey: exit}]\n"

static void a_timed_cue_comes_at_its_time_at_any_tick_rate(void **state) {
    (void)state;
    static const char *const rates[] = {"tick_rate=10", "tick_rate=30", "tick_rate=72"};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        Diary *diary = diary_open(WALKERS
                                  "timeline:\n"
                                  "  - {at: 0, do: {close: gate}}\n"
                                  "  - {at: 23, delay: 2, do: {open: gate}}\n",
                                  rates[i]);
        diary_run(diary, 25);
        assert_int_equal(world_door_state(diary->world, 0), DOOR_CLOSED);
        diary_run(diary, 1e-3);
        assert_int_equal(world_door_state(diary->world, 0), DOOR_OPEN);
        diary_run_to_end(diary, 15);
        assert_int_equal(diary_count(diary, EVENT_DOOR, NULL), 2);
    }
}

static void the_alarm_takes_each_from_what_it_does_after_its_reaction_time(void **state) {
    (void)state;
    Diary *diary =
        diary_open(CORRIDOR
                   "populations:\n"
                   "  - {at: [[3, 1]], on_alarm: exit, reaction: 5}\n"
                   "  - {at: [[3, 3]], journey: {wander: room}, on_alarm: exit, reaction: 8}\n"
                   "  - {at: [[7, 0.3]]}\n"
                   "  - {in: start, source: {rate: 1, start: 70, limit: 1}, on_alarm: exit}\n"
                   "timeline: [{at: 60, do: {alarm: on}}]\n",
                   NULL);
    diary_run(diary, 59);
    assert_near(fixture_position(diary->world, 1).x, 3, 0.01);
    assert_between(fixture_position(diary->world, 2).x, 9.5, 15.5);
    diary_run_to_end(diary, 40);
    assert_near(diary_time_s(diary, EVENT_SET_OFF, 1), 65, 1e-6);
    assert_near(diary_time_s(diary, EVENT_SET_OFF, 2), 68, 1e-6);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "exit"), 3);
    assert_int_equal(world_progress(diary->world), WORLD_ALL_ARRIVED);
}

static void a_world_waits_for_cues_that_start_journeys_and_for_no_others(void **state) {
    (void)state;
    Diary *diary =
        diary_open(WALKERS "timeline: [{at: 500, do: [{close: gate}, {alarm: on}]}]\n", NULL);
    diary_run_to_end(diary, 30);

    static const char trains[] = CORRIDOR
        "populations: [{name: train, in: start, source: {rate: 2, limit: 4, start: cue}, journey: "
        "exit}]\n"
        "timeline: [{at: 0, do: {start: train}}, {at: 100, do: {start: train}}]\n";
    diary = diary_open(trains, NULL);
    diary_run_to_end(diary, 130);
    assert_int_equal(world_counts(diary->world).exited, 8);
    assert_near(diary_time_s(diary, EVENT_SPAWNED, 5), 100.05, 1e-6);
}

static void a_source_starts_and_stops_on_command(void **state) {
    (void)state;
    Diary *diary = diary_open(
        CORRIDOR "populations: [{in: start, source: {rate: 2, start: cue}, journey: exit}]\n",
        NULL);
    diary_run(diary, 3);
    assert_int_equal(world_counts(diary->world).spawned, 0);
    diary_order(diary, (Command){.kind = COMMAND_START});
    diary_run(diary, 5);
    diary_order(diary, (Command){.kind = COMMAND_STOP});
    diary_run_to_end(diary, 40);
    assert_int_equal(world_counts(diary->world).exited, 10);
    assert_int_equal(world_progress(diary->world), WORLD_AWAITS_ORDERS);
}

static void entering_an_area_sends_a_population_elsewhere(void **state) {
    (void)state;
    static const char scene[] =
        WALKERS "timeline: [{name: turn, enters: line, do: {send: crowd, to: back}}]\n";
    Diary *diary = diary_open(scene, NULL);
    diary_run_to_end(diary, 20);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "back"), 6);
    assert_int_equal(diary_count(diary, EVENT_CUE, NULL), 1);
    assert_int_not_equal(diary_find(diary, EVENT_CUE, 0)->agent.value, 0);

    diary = diary_open(scene, "timeline.turn.who=avatars");
    diary_run_to_end(diary, 30);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "exit"), 6);
}

static void a_cue_can_wait_for_a_head_count_and_can_repeat(void **state) {
    (void)state;
    static const char scene[] = CORRIDOR
        "populations: [{in: start, source: {rate: 0.1, limit: 4}, journey: exit}]\n"
        "timeline: [{name: count, enters: room, repeat: true, do: {alarm: on}}]\n";
    static const char *const sets[] = {NULL, "timeline.count.repeat=false",
                                       "timeline.count.count=2"};
    static const uint32_t expected[] = {4, 1, 0};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        Diary *diary = diary_open(scene, sets[i]);
        diary_run_to_end(diary, 70);
        assert_int_equal(diary_count(diary, EVENT_CUE, NULL), expected[i]);
    }
}

static void a_participant_sets_off_a_stimulus_by_joining_and_by_coming_near(void **state) {
    (void)state;
    Diary *diary = diary_open(CORRIDOR
                              "populations: [{name: s, script: {path: [[0, 8, 0], [8, 0, 0]], "
                              "relative: true, ignores_others: true}}]\n"
                              "timeline:\n"
                              "  - {joins: true, delay: 1, repeat: true, do: {start: s}}\n"
                              "  - {near: s, within: 3, who: avatars, do: {steer: s, speed: 0}}\n",
                              NULL);
    fixture_join(diary->world, 2, 2);
    diary_run(diary, 10);
    assert_near(diary_time_s(diary, EVENT_SPAWNED, 2), 1.05, 1e-6);
    assert_near(fixture_position(diary->world, 2).x, 5, 0.06);

    fixture_join(diary->world, 25, 2);
    diary_run(diary, 2);
    assert_int_equal(diary_find(diary, EVENT_CUE_FAILED, 3)->subject, 0);
}

static void only_cues_that_come_round_make_a_world_endless(void **state) {
    (void)state;
    static const char scene[] = WALKERS
        "timeline: [{name: a, do: {close: gate}}, {name: b, at: 1, do: {cue: c}}, {name: c, do: "
        "{cue: a}}]\n";
    assert_false(world_def_is_endless(world_def(diary_open(scene, NULL)->world)));
    assert_true(
        world_def_is_endless(world_def(diary_open(scene, "timeline.a.do={cue: b}")->world)));
}

static void wrong_orders_are_refused_and_change_nothing(void **state) {
    (void)state;
    Diary *diary = diary_open(WALKERS, NULL);
    AgentId me = fixture_join(diary->world, 8, 2);
    diary_run(diary, 1);
    const Command wrong[] = {{.kind = COMMAND_DOOR, .subject = 1, .value = DOOR_OPEN},
                             {.kind = COMMAND_DOOR, .value = 9},
                             {.kind = COMMAND_ALARM, .value = 2},
                             {.kind = COMMAND_START},
                             {.kind = COMMAND_STOP, .population = EVERY_POPULATION},
                             {.kind = COMMAND_SEND_TO, .subject = 99},
                             {.kind = COMMAND_SEND_TO, .agent = me},
                             {.kind = COMMAND_SEND_TO, .agent = {99}},
                             {.kind = COMMAND_SEND_ON, .subject = 99},
                             {.kind = COMMAND_SPEED, .amount = -1},
                             {.kind = COMMAND_SPEED, .amount = 40},
                             {.kind = COMMAND_TURN, .amount = NAN},
                             {.kind = COMMAND_HEADING, .population = 1},
                             {.kind = COMMAND_CUE},
                             {.kind = 99}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) fixture_refuse(diary->world, wrong[i], "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_timed_cue_comes_at_its_time_at_any_tick_rate),
        cmocka_unit_test(the_alarm_takes_each_from_what_it_does_after_its_reaction_time),
        cmocka_unit_test(a_world_waits_for_cues_that_start_journeys_and_for_no_others),
        cmocka_unit_test(a_source_starts_and_stops_on_command),
        cmocka_unit_test(entering_an_area_sends_a_population_elsewhere),
        cmocka_unit_test(a_cue_can_wait_for_a_head_count_and_can_repeat),
        cmocka_unit_test(a_participant_sets_off_a_stimulus_by_joining_and_by_coming_near),
        cmocka_unit_test(only_cues_that_come_round_make_a_world_endless),
        cmocka_unit_test(wrong_orders_are_refused_and_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, diary_close);
}
