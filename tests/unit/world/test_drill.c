// Doors that people open, and what avatars do in a drill.
#include "drills.h"

// A room and a yard, with a door at (5, 2.5).
#define SCHOOL                                                                               \
    "walkable: POLYGON ((0 0, 4.9 0, 4.9 2, 5.1 2, 5.1 0, 20 0, 20 5, 5.1 5, 5.1 3, 4.9 3, " \
    "4.9 5, 0 5, 0 0))\n"                                                                    \
    "doors: [{name: door, across: [[5, 2], [5, 3]], state: shut}]\n"                         \
    "areas:\n"                                                                               \
    "  room: POLYGON ((0 0, 4.9 0, 4.9 5, 0 5, 0 0))\n"                                      \
    "  yard: POLYGON ((10 0, 20 0, 20 5, 10 5, 10 0))\n"                                     \
    "  lawn: POLYGON ((17 0, 20 0, 20 5, 17 5, 17 0))\n"                                     \
    "outdoors: yard\n"
#define NOBODY "populations: []\n"
#define STAYER "populations: [{name: a, at: [[1, 1]], on_alarm: lawn, stays: 1, reaction: 30}]\n"
#define DRILL            \
    "drill:\n"           \
    "  rooms: [room]\n"  \
    "  assembly: lawn\n" \
    "  call_points: [{name: box, at: [5.15, 4]}]\n"
#define TEAMS                                            \
    "drill:\n"                                           \
    "  moves: [stick]\n"                                 \
    "  teams:\n"                                         \
    "    - {name: red, size: 2, at: [[1, 1], [1, 4]]}\n" \
    "    - {name: blue, size: 3, in: lawn, moves: teleport}\n"

static const Command ALARM = {.kind = COMMAND_ALARM, .value = 1};

static void an_agent_opens_a_shut_door_and_loses_no_time(void **state) {
    (void)state;
    const char *text = SCHOOL "populations: [{name: a, at: [[1, 1]], journey: lawn}]\n";
    Diary *diary = diary_open(text, "doors.door.state=open");
    diary_run_to_end(diary, 30);
    double open_s = diary_time_s(diary, EVENT_ARRIVED, 1);
    diary = diary_open(text, NULL);
    diary_run_to_end(diary, 30);
    assert_near(diary_time_s(diary, EVENT_ARRIVED, 1), open_s, 0);
    assert_int_equal(diary_find(diary, EVENT_DOOR, 1)->value, DOOR_OPEN);
    assert_between(diary_time_s(diary, EVENT_DOOR, 1), 2, 3.5);
}

static void a_shut_door_stops_an_avatar_and_its_voice_until_it_opens_it(void **state) {
    (void)state;
    Diary *diary = diary_open(SCHOOL STAYER, "populations.a.at=[[4, 2.5]]");
    AgentId me = fixture_join(diary->world, 9, 2.5f);
    fixture_refuse(diary->world, drill_act(me, ACTION_OPEN_DOOR), "no door within reach");
    fixture_command(diary->world, COMMAND_VELOCITY, me, -2, 0);
    diary_run(diary, 4);
    assert_near(fixture_position(diary->world, me.value).x, 5.2, 0.01);
    fixture_command(diary->world, COMMAND_VELOCITY, me, 0, 0);
    diary_say(diary, me, 0, MESSAGE_GET_OUT, CONTENT_NONE);
    diary_run(diary, 1);
    assert_int_equal(diary_count(diary, EVENT_SET_OFF, NULL), 0);

    fixture_refuse(diary->world, drill_act(me, ACTION_CLOSE_DOOR), "shut already");
    diary_order(diary, drill_act(me, ACTION_OPEN_DOOR));
    diary_say(diary, me, 0, MESSAGE_GET_OUT, CONTENT_NONE);
    diary_run(diary, 0);
    assert_int_equal(diary_find(diary, EVENT_DOOR, me.value)->value, DOOR_OPEN);
    assert_int_equal(diary_count(diary, EVENT_SET_OFF, NULL), 1);
}

static void no_door_closes_on_anybody_and_a_locked_one_stays_locked(void **state) {
    (void)state;
    Diary *diary = diary_open(SCHOOL NOBODY, "doors.door.state=open");
    AgentId me = fixture_join(diary->world, 6, 2.5f), other = fixture_join(diary->world, 5, 2.5f);
    fixture_refuse(diary->world, drill_act(me, ACTION_CLOSE_DOOR), "somebody is in the way");
    fixture_refuse(diary->world, drill_act(other, ACTION_CLOSE_DOOR), "you are in the way");
    fixture_command(diary->world, COMMAND_LEAVE, other, 0, 0);
    diary_order(diary, drill_act(me, ACTION_CLOSE_DOOR));
    assert_int_equal(world_door_state(diary->world, 0), DOOR_SHUT);
    diary_order(diary, (Command){.kind = COMMAND_DOOR, .value = DOOR_CLOSED});
    fixture_refuse(diary->world, drill_act(me, ACTION_OPEN_DOOR), "is locked");
    fixture_refuse(diary->world, drill_act(me, 99), "no action 99");
}

static void a_warden_raises_the_alarm_clears_a_room_and_reports(void **state) {
    (void)state;
    Diary *diary = diary_open(SCHOOL STAYER DRILL, "doors.door.state=open");
    AgentId inside = fixture_join(diary->world, 4.5f, 4), me = fixture_join(diary->world, 6, 4);
    // A wall is between the first and the call point.
    fixture_refuse(diary->world, drill_act(inside, ACTION_RAISE_ALARM), "no call point");
    fixture_refuse(diary->world, drill_act(me, ACTION_CLEAR_ROOM), "no room");
    fixture_refuse(diary->world, drill_act(me, ACTION_REPORT), "not in the assembly area");
    diary_order(diary, drill_act(me, ACTION_RAISE_ALARM));
    diary_order(diary, drill_act(inside, ACTION_CLEAR_ROOM));
    diary_run(diary, 2);
    assert_int_equal(diary_find(diary, EVENT_ALARM, me.value)->subject, 1);
    assert_int_equal(diary_find(diary, EVENT_CLEARED, inside.value)->value, 1);

    fixture_command(diary->world, COMMAND_VELOCITY, me, 2, 0);
    diary_run(diary, 6);
    diary_order(diary, drill_act(me, ACTION_REPORT));
    fixture_refuse(diary->world, drill_act(me, ACTION_REPORT), "already");
    fixture_command(diary->world, COMMAND_LEAVE, me, 0, 0);
    Conduct conduct = drill_conduct(diary, me);
    assert_int_equal(conduct.alarm_tick, 1);
    assert_between(conduct.moved_tick, 45, 46);
    assert_between(conduct.out_tick, 80, 81);
    assert_int_equal(conduct.reported_tick, 161);
    assert_near(conduct.walked_m, 12, 0.01);
    assert_near(conduct.walked_to_out_m, 4, 0.11);

    BestWay way;
    Error err;
    assert_ok(world_best_way(diary->world, drill_conduct(diary, inside).alarm_place, &way, &err),
              err);
    assert_between(way.length_m, 6.2, 6.9);
    assert_int_equal(way.area, diary_area(diary, "yard"));
    assert_between(way.points.count, 3, 5);
    free(way.points.items);
    diary_order(diary, (Command){.kind = COMMAND_DOOR, .value = DOOR_CLOSED});
    assert_int_equal(
        world_best_way(diary->world, drill_conduct(diary, inside).alarm_place, &way, &err),
        STATUS_NOT_FOUND);
}

static void those_who_stay_go_when_they_are_told_or_shown_the_way(void **state) {
    (void)state;
    for (int way = 0; way < 3; way++) {
        Diary *diary = diary_open(SCHOOL STAYER, NULL);
        AgentId me = fixture_join(diary->world, 1, 3);
        diary_order(diary, ALARM);
        diary_run(diary, 40);
        assert_int_equal(world_count_staying(diary->world), 1);
        Content door = CONTENT_NONE;
        door.door = 0;
        if (way == 0) diary_say(diary, me, 1, MESSAGE_GET_OUT, CONTENT_NONE);
        if (way == 1) diary_say(diary, me, 1, MESSAGE_EXIT_THROUGH, door);
        if (way == 2)
            diary_order(diary, (Command){.kind = COMMAND_ANNOUNCE,
                                         .value = MESSAGE_GET_OUT,
                                         .content = CONTENT_NONE});
        diary_run(diary, 25);
        assert_int_equal(diary_count(diary, EVENT_ARRIVED, "lawn"), 1);
    }
}

static void teams_fill_evenly_and_start_in_their_places(void **state) {
    (void)state;
    Diary *diary = diary_open(SCHOOL NOBODY TEAMS, NULL);
    const Command join = {.kind = COMMAND_JOIN_ANYWHERE};
    AgentId ids[5];
    for (uint32_t i = 0; i < COUNT_OF(ids); i++) {
        ids[i] = fixture_apply(diary->world, join);
        assert_int_equal(drill_view(diary, ids[i]).team, i < 4 ? i % 2 : 1);
    }
    fixture_refuse(diary->world, join, "every team is full");
    assert_near(fixture_position(diary->world, ids[2].value).y, 4, 1e-4);
    assert_between(fixture_position(diary->world, ids[1].value).x, 17, 20);
    assert_near(drill_view(diary, ids[1]).top_speed_mps, 0, 0);
    fixture_refuse(diary->world, drill_at(diary, drill_act(ids[0], ACTION_TELEPORT), 0, vec2(2, 2)),
                   "may not");

    Command assign = {.kind = COMMAND_ASSIGN, .agent = ids[1], .subject = 0};
    fixture_refuse(diary->world, assign, "\"red\" is full");
    fixture_command(diary->world, COMMAND_LEAVE, ids[0], 0, 0);
    diary_order(diary, assign);
    // Its client has yet to learn of it, and sends the place where it was.
    diary_order(diary,
                drill_at(diary, (Command){COMMAND_POSITION, ids[1], .value = 1}, 0, vec2(18, 1)));
    diary_run(diary, 1);
    assert_near(vec2_distance(fixture_position(diary->world, ids[1].value), vec2(1, 1)), 0, 1e-4);
    assert_int_equal(diary_find(diary, EVENT_ASSIGNED, ids[1].value)->subject, 1);
}

static void a_prompt_has_only_its_chosen_for_witnesses(void **state) {
    (void)state;
    Diary *diary = diary_open(SCHOOL NOBODY TEAMS
                              "timeline:\n"
                              "  - {at: 1, do: {prompt: Go, for: blue, countdown: 5}}\n"
                              "  - {enters: room, do: {prompt: Hello, for: whoever}}\n",
                              NULL);
    AgentId red = fixture_apply(diary->world, (Command){.kind = COMMAND_JOIN_ANYWHERE});
    AgentId blue = fixture_apply(diary->world, (Command){.kind = COMMAND_JOIN_ANYWHERE});
    diary_run(diary, 2);
    assert_int_equal(diary->message_count, 2);
    for (int i = 0; i < 2; i++) {
        assert_int_equal(diary->messages[i].message.witnesses.count, 1);
        assert_int_equal(diary->messages[i].witness, i ? blue.value : red.value);
    }
    assert_int_equal(diary->messages[1].message.speech.reply_by_tick, 121);
    fixture_refuse(diary->world,
                   (Command){COMMAND_SAY, red, .value = MESSAGE_PROMPT, .content = CONTENT_NONE},
                   "an order to prompt");
}

static void a_teleport_needs_sight_and_is_no_faster_than_running(void **state) {
    (void)state;
    Diary *diary = diary_open(SCHOOL STAYER, NULL);
    AgentId me = fixture_join(diary->world, 7, 2.5f);
    Command jump = drill_act(me, ACTION_TELEPORT);
    fixture_refuse(diary->world, drill_at(diary, jump, 0, vec2(3, 2.5f)), "cannot see");
    fixture_refuse(diary->world, drill_at(diary, jump, 0, vec2(14, 2.5f)), "6 m at most");
    fixture_refuse(diary->world, drill_at(diary, jump, 0, vec2(7, 6)), "outside the walkable area");
    diary_order(diary, drill_at(diary, jump, 0, vec2(13, 2.5f)));
    assert_near(drill_view(diary, me).wait_s, 2, 0.051);
    fixture_refuse(diary->world, drill_at(diary, jump, 0, vec2(14, 2.5f)), "move again in");
    fixture_command(diary->world, COMMAND_VELOCITY, me, 3, 0);
    diary_run(diary, 3);
    assert_near(fixture_position(diary->world, me.value).x, 7 + 3 * 3, 0.151);

    AgentId other = fixture_join(diary->world, 2, 2);
    diary_order(diary, drill_at(diary, drill_act(other, ACTION_TELEPORT), 0, vec2(1, 1)));
    assert_between(vec2_distance(fixture_position(diary->world, other.value), vec2(1, 1)), 0.399,
                   0.5);
}

static void a_teleport_goes_up_and_down_stairs_and_not_through_floors(void **state) {
    (void)state;
    enum { GROUND, TOP, STAIRS };
    Diary *diary = diary_open(
        "levels:\n"
        "  - {name: ground, walkable: &floor 'POLYGON ((0 0, 12 0, 12 6, 0 6, 0 0))'}\n"
        "  - {name: top, elevation: 3, walkable: *floor}\n"
        "stairs: [{name: stairs, from: ground, to: top, start: [4, 1], end: [8, 1], width: "
        "1.6}]\n" NOBODY,
        NULL);
    AgentId me = fixture_join(diary->world, 3, 1);
    Command jump = drill_act(me, ACTION_TELEPORT);
    fixture_refuse(diary->world, drill_at(diary, jump, TOP, vec2(3, 4)), "cannot see");
    static const PlanPoint hops[] = {{STAIRS, {6, 1.3f}},
                                     {TOP, {10, 1}},
                                     {STAIRS, {4.2f, 1}},
                                     {TOP, {8.5f, 1}},
                                     {GROUND, {3, 0.8f}}};
    for (uint32_t i = 0; i < COUNT_OF(hops); i++) {
        float flat_s = vec2_distance(fixture_position(diary->world, me.value), hops[i].at_m) / 3;
        diary_order(diary, drill_at(diary, jump, hops[i].surface, hops[i].at_m));
        assert_between(drill_view(diary, me).wait_s, 1.2 * flat_s, 3 * flat_s);
        diary_run(diary, 5);
        assert_int_equal(diary->events[diary->count - 1].surface, hops[i].surface);
        assert_near(vec2_distance(fixture_position(diary->world, me.value), hops[i].at_m), 0, 1e-3);
    }
}

// How far a walker strays for an avatar in its way, and how often they touch.
static float meet(uint32_t body, uint32_t *contacts) {
    Diary *diary =
        diary_open(SCHOOL "populations: [{name: a, at: [[8, 2.5]], journey: lawn}]\n", NULL);
    fixture_apply(diary->world, drill_at(diary, (Command){.kind = COMMAND_JOIN, .value = body}, 0,
                                         vec2(13, 2.55f)));
    float strays_m = 0;
    for (Vec2 at_m = {0}; at_m.x < 16; diary_run(diary, 0)) {
        at_m = fixture_position(diary->world, 1);
        strays_m = maxf(strays_m, fabsf(at_m.y - 2.5f));
        assert_between(fixture_time_s(diary->world), 0, 20);
    }
    *contacts = diary_count(diary, EVENT_CONTACT, NULL);
    return strays_m;
}

static void agents_avoid_only_the_noticed_and_bump_only_into_the_solid(void **state) {
    (void)state;
    uint32_t contacts;
    assert_between(meet(BODY_UNSOLID, &contacts), 0.35, 1.5);
    assert_between(meet(BODY_UNNOTICED, &contacts), 0.34, 1.5);
    assert_int_equal(contacts, 1);
    assert_between(meet(BODY_UNNOTICED | BODY_UNSOLID, &contacts), 0, 0.001);
    assert_int_equal(contacts, 1);
}

static void a_contact_is_told_once_and_again_only_after_parting(void **state) {
    (void)state;
    Diary *diary = diary_open(SCHOOL NOBODY, NULL);
    AgentId post = fixture_join(diary->world, 12, 2), me = fixture_join(diary->world, 10, 2);
    static const float speeds_mps[] = {1, -0.03f, 1, -0.3f, 1};
    for (size_t i = 0; i < COUNT_OF(speeds_mps); i++) {
        fixture_command(diary->world, COMMAND_VELOCITY, me, speeds_mps[i], 0);
        diary_run(diary, 4);
    }
    assert_int_equal(diary_count(diary, EVENT_CONTACT, NULL), 2);
    assert_int_equal(diary_find(diary, EVENT_CONTACT, post.value)->subject, me.value);
    assert_int_equal(drill_conduct(diary, me).contacts, 2);
    diary_order(diary, (Command){COMMAND_BODY, post, .value = BODY_UNSOLID});
    diary_run(diary, 2);
    assert_near(fixture_position(diary->world, me.value).x, 13.6, 0.05);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_agent_opens_a_shut_door_and_loses_no_time),
        cmocka_unit_test(a_shut_door_stops_an_avatar_and_its_voice_until_it_opens_it),
        cmocka_unit_test(no_door_closes_on_anybody_and_a_locked_one_stays_locked),
        cmocka_unit_test(a_warden_raises_the_alarm_clears_a_room_and_reports),
        cmocka_unit_test(those_who_stay_go_when_they_are_told_or_shown_the_way),
        cmocka_unit_test(teams_fill_evenly_and_start_in_their_places),
        cmocka_unit_test(a_prompt_has_only_its_chosen_for_witnesses),
        cmocka_unit_test(a_teleport_needs_sight_and_is_no_faster_than_running),
        cmocka_unit_test(a_teleport_goes_up_and_down_stairs_and_not_through_floors),
        cmocka_unit_test(agents_avoid_only_the_noticed_and_bump_only_into_the_solid),
        cmocka_unit_test(a_contact_is_told_once_and_again_only_after_parting),
    };
    return cmocka_run_group_tests(tests, NULL, diary_close);
}
