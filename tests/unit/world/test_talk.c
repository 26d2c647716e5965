// Perception, the delivery of messages, chat, and people taking part.
#include <stdio.h>

#include "diary.h"

// Two rooms with a door between them, and a floor above.
#define ROOMS                                                                                    \
    "levels:\n"                                                                                  \
    "  - name: ground\n"                                                                         \
    "    walkable: POLYGON ((0 0, 40 0, 40 10, 0 10, 0 0), (20 0, 20.1 0, 20.1 4, 20 4, 20 0), " \
    "(20 6, 20.1 6, 20.1 10, 20 10, 20 6))\n"                                                    \
    "  - {name: above, walkable: 'POLYGON ((0 0, 40 0, 40 10, 0 10, 0 0))'}\n"                   \
    "doors: [{name: door, across: [[20.05, 4], [20.05, 6]]}]\n"                                  \
    "areas:\n"                                                                                   \
    "  west: POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))\n"                                          \
    "  back: POLYGON ((0 0, 0.6 0, 0.6 10, 0 10, 0 0))\n"                                        \
    "  exit: POLYGON ((39 0, 40 0, 40 2, 39 2, 39 0))\n"

static TalkState state_of(const Diary *diary, uint32_t agent) {
    return world_talk_state(diary->world, (AgentId){agent}, &(AgentId){0});
}

static uint32_t chats_of_pair(const char *first, const char *second, const char *set) {
    char text[1024];
    snprintf(text, sizeof text, ROOMS "populations: [{at: [%s], chat: 1}, {chat: 1, %s}]\n", first,
             second);
    Diary *diary = diary_open(text, set);
    diary_run(diary, 20);
    return diary_count_said(diary, MESSAGE_CHAT, OUTCOME_DELIVERED, 0);
}

static void distance_walls_closed_doors_and_floors_keep_people_from_talking(void **state) {
    (void)state;
    assert_between(chats_of_pair("[19, 5]", "at: [[21.5, 5]]", NULL), 2, 5);
    assert_between(chats_of_pair("[19, 5]", "at: [[21.5, 5]]",
                                 "doors.door={name: door, across: [[20.05, 4], [20.05, 6]], "
                                 "towards: [25, 5], state: forward}"),
                   2, 5);
    assert_int_equal(chats_of_pair("[19, 5]", "at: [[22.5, 5]]", NULL), 0);
    assert_int_equal(chats_of_pair("[19, 5]", "at: [[21.5, 5]]", "doors.door.state=closed"), 0);
    assert_int_equal(chats_of_pair("[19.5, 2]", "at: [[20.5, 2]]", NULL), 0);
    assert_int_equal(chats_of_pair("[10, 5]", "level: above, at: [[10.5, 5]]", NULL), 0);
}

static void two_who_address_each_other_at_once_have_one_chat_and_take_turns(void **state) {
    (void)state;
    Diary *diary =
        diary_open(ROOMS "talk: {chat_time: 14}\npopulations: [{at: [[5, 5], [7, 5]], chat: 1}]\n",
                   "tick_rate=2");
    diary_run(diary, 200);
    assert_int_equal(diary->message_count, 5);
    for (uint32_t i = 1; i < 5; i++) {
        const Speech *speech = &diary->messages[i].message.speech,
                     *before = &diary->messages[i - 1].message.speech;
        assert_int_equal(speech->source.value, before->destination.value);
        assert_int_equal(speech->in_reply_to, before->number);
        assert_int_equal(speech->conversation, diary->messages[0].message.speech.number);
    }
}

static float heading_of(const Diary *diary, uint32_t agent) {
    Snapshot *snapshot = fixture_look(diary->world);
    float heading_rad = snapshot->heading_rad[snapshot_find(snapshot, (AgentId){agent})];
    snapshot_release(snapshot);
    return heading_rad;
}

static void those_who_meet_stop_face_to_face_and_then_walk_on(void **state) {
    (void)state;
    for (uint32_t model = 0; model < steering_model_count; model++) {
        Diary *diary = diary_open(ROOMS
                                  "talk: {chat_time: 12}\n"
                                  "populations: [{at: [[4, 4.5]], chat: 1, journey: exit}, {at: "
                                  "[[16, 5.5]], journey: back}]\n",
                                  fixture_set_model(model).text);
        diary_await(diary, MESSAGE_CHAT, OUTCOME_DELIVERED, 1, 10);
        diary_run(diary, 6);
        assert_between(fixture_watch(diary->world, 4).path_m, 0, 0.1);
        Vec2 offset_m =
            vec2_sub(fixture_position(diary->world, 2), fixture_position(diary->world, 1));
        assert_between(vec2_length(offset_m), 0.6, 1.6);
        assert_near(angle_wrap(heading_of(diary, 1) - vec2_angle(offset_m)), 0, 0.3);
        assert_near(angle_wrap(heading_of(diary, 2) - vec2_angle(offset_m) - PI_F), 0, 0.3);
        diary_run_to_end(diary, 45);
    }
}

static void those_who_go_the_same_way_match_speeds_and_chat_as_they_walk(void **state) {
    (void)state;
    Diary *diary = diary_open(
        "walkable: POLYGON ((0 0, 40 0, 40 10, 0 10, 0 0))\n"
        "talk: {chat_time: 15, walking_chat: 1}\n"
        "populations: [{at: [[1, 4], [2, 6]], speed: [1.6, 1], chat: 1, journey: 'POLYGON ((39 0, "
        "40 0, 40 10, 39 10, 39 0))'}]\n",
        NULL);
    diary_run(diary, 12);
    Vec2 at_m = fixture_position(diary->world, 1),
         offset_m = vec2_sub(fixture_position(diary->world, 2), at_m);
    assert_between(at_m.x, 10, 15);
    assert_near(offset_m.x, 0, 0.5);
    assert_between(offset_m.y, 0.45, 1);
}

static double chats_in_a_square(const char *set) {
    static const char scene[] =
        "walkable: &all POLYGON ((0 0, 100 0, 100 100, 0 100, 0 0))\n"
        "populations: [{count: 400, in: *all, chat: 0.1, journey: {wander: *all}}]\n";
    Diary *diary = diary_open(scene, set);
    diary_run(diary, 100);
    double count = 0;
    for (uint32_t i = 0; i < diary->message_count; i++) {
        const Speech *speech = &diary->messages[i].message.speech;
        count += speech->number == speech->conversation &&
                 diary->messages[i].message.outcome == OUTCOME_DELIVERED;
    }
    return count;
}

static void the_rate_of_chats_follows_their_chance_and_not_the_tick_rate(void **state) {
    (void)state;
    double usual = chats_in_a_square(NULL);
    assert_between(usual, 300, 1200);
    assert_near(chats_in_a_square("tick_rate=10") / usual, 1, 0.12);
    assert_near(chats_in_a_square("tick_rate=45") / usual, 1, 0.12);
    assert_between(chats_in_a_square("populations.1.chat=0.01") / usual, 0.1, 0.35);
    assert_near(chats_in_a_square("populations.1.chat=0"), 0, 0);
}

static void nobody_stops_to_chat_in_a_narrow_passage(void **state) {
    (void)state;
    Diary *diary = diary_open(
        "walkable: POLYGON ((0 0, 20 0, 20 1.3, 0 1.3, 0 0))\n"
        "populations: [{at: [[1, 0.4]], chat: 1, journey: [[19, 0.4]]}, {at: [[19, 0.9]], chat: 1, "
        "journey: [[1, 0.9]]}]\n",
        NULL);
    diary_run_to_end(diary, 16);
    assert_int_equal(diary->message_count, 0);
}

#define LOST ROOMS "populations: [{at: [[6, 2]], knows: 0, speed: 0.9, journey: exit}]\n"

static void face(Diary *diary, AgentId avatar, float facing_rad) {
    diary_order(diary, (Command){.kind = COMMAND_VELOCITY,
                                 .agent = avatar,
                                 .has_facing = true,
                                 .facing_rad = facing_rad});
}

// The states that an agent goes through until it has asked, as bits.
static uint32_t states_until_asked(Diary *diary) {
    uint32_t states = 0;
    while (state_of(diary, 1) != DIRECTION_REQUESTED) {
        assert_between(fixture_time_s(diary->world), 0, 15);
        diary_run(diary, 0);
        states |= 1U << state_of(diary, 1);
    }
    return states;
}

static void somebody_who_is_seen_waves_and_one_who_is_not_just_walks_up(void **state) {
    (void)state;
    Diary *diary = diary_open(LOST, NULL);
    AgentId me = fixture_join(diary->world, 6, 9);
    face(diary, me, -PI_F / 2);
    assert_true(states_until_asked(diary) & 1U << MOVING_CLOSER);
    const Entry *wave = diary_find_said(diary, MESSAGE_WAVE, OUTCOME_DELIVERED, 1);
    const Entry *question = diary_find_said(diary, MESSAGE_DIRECTION_REQ, OUTCOME_DELIVERED, 1);
    assert_true(wave->time_s + 1 < question->time_s && wave->witness == me.value);
    assert_int_equal(wave->message.speech.conversation, question->message.speech.conversation);
    assert_int_equal(question->message.speech.content.area, diary_area(diary, "exit"));

    diary = diary_open(LOST, NULL);
    face(diary, fixture_join(diary->world, 6, 9), PI_F / 2);
    assert_true(states_until_asked(diary) & 1U << NOT_IN_SIGHT_OR_HEARING_RANGE);
    assert_int_equal(diary_count_said(diary, MESSAGE_WAVE, OUTCOME_DELIVERED, 0), 0);
}

static void a_person_who_gives_no_facing_is_waved_at_from_any_side(void **state) {
    (void)state;
    Diary *diary = diary_open(LOST, NULL);
    fixture_join(diary->world, 12, 4);
    diary_await(diary, MESSAGE_WAVE, OUTCOME_DELIVERED, 1, 3);
}

static void a_stranger_goes_where_a_person_points_even_if_that_is_wrong(void **state) {
    (void)state;
    static const Vec2 places_m[] = {{25, 5}, {1, 9}};
    for (size_t i = 0; i < COUNT_OF(places_m); i++) {
        Diary *diary = diary_open(LOST, NULL);
        AgentId me = fixture_join(diary->world, 8, 3);
        uint32_t question = diary_await(diary, MESSAGE_DIRECTION_REQ, OUTCOME_DELIVERED, 1, 8)
                                ->message.speech.number;
        diary_run(diary, i == 0 ? 0.3 : 20);
        Content pointing = CONTENT_NONE;
        pointing.near = fixture_point(diary->world, places_m[i].x, places_m[i].y);
        diary_say(diary, me, 1, MESSAGE_FINAL_AND_NEAR_TARGET, pointing);
        assert_int_equal(
            diary_await(diary, MESSAGE_FINAL_AND_NEAR_TARGET, OUTCOME_DELIVERED, me.value, 0.3)
                ->message.speech.in_reply_to,
            question);
        float nearest_m = INFINITY;
        for (int tenth = 0; tenth < 220; tenth++) {
            diary_run(diary, 0.1);
            nearest_m =
                minf(nearest_m, vec2_distance(fixture_position(diary->world, 1), places_m[i]));
        }
        // It may see the exit on its way to the right place.
        assert_between(nearest_m, 0, i == 0 ? 2 : 1);
        diary_run(diary, 100);
        assert_int_equal(world_counts(diary->world).exited, 1);
    }
}

static void a_question_that_is_refused_or_ignored_ends(void **state) {
    (void)state;
    Diary *diary = diary_open(LOST, NULL);
    fixture_join(diary->world, 8, 3);
    double asked_s = diary_await(diary, MESSAGE_DIRECTION_REQ, OUTCOME_DELIVERED, 1, 8)->time_s;
    assert_near(
        diary_await(diary, MESSAGE_DIRECTION_REQ, OUTCOME_UNANSWERED, 1, 40)->time_s - asked_s,
        31.5, 0.3);

    diary = diary_open(LOST, NULL);
    AgentId me = fixture_join(diary->world, 8, 3);
    diary_await(diary, MESSAGE_DIRECTION_REQ, OUTCOME_DELIVERED, 1, 8);
    diary_say(diary, me, 1, MESSAGE_FAILURE, CONTENT_NONE);
    diary_run(diary, 1);
    assert_int_equal(state_of(diary, 1), NOT_COMMUNICATING);
    diary_run(diary, 120);
    assert_int_equal(diary_count_said(diary, MESSAGE_DIRECTION_REQ, OUTCOME_DELIVERED, 1), 1);
    assert_int_equal(world_counts(diary->world).exited, 1);
}

static void a_person_who_asks_is_told_the_way_out(void **state) {
    (void)state;
    Diary *diary = diary_open(ROOMS "populations: [{at: [[5, 2]], journey: exit}]\n", NULL);
    AgentId me = fixture_join(diary->world, 7, 2);
    diary_say(diary, me, 1, MESSAGE_DIRECTION_REQ, CONTENT_NONE);
    const Entry *answer = diary_await(diary, MESSAGE_PATH, OUTCOME_DELIVERED, 1, 3);
    assert_int_equal(answer->message.speech.content.area, diary_area(diary, "exit"));
    const Messages *messages = world_messages(diary->world);
    Span path = answer->message.path;
    assert_int_equal(path.count, 2);
    assert_near(vec2_distance(messages->points.items[path.first].at_m,
                              fixture_point(diary->world, 20, 4.2f).at_m),
                0, 0.3);
}

static void a_message_that_cannot_be_delivered_says_why_in_time(void **state) {
    (void)state;
    Diary *diary = diary_open(ROOMS
                              "talk: {chat_time: 60}\n"
                              "populations:\n"
                              "  - {at: [[5, 5], [6, 5]], chat: 1}\n"
                              "  - {at: [[25, 2], [15, 8]]}\n"
                              "  - {at: [[38, 1]], reaction: 32, journey: exit}\n",
                              NULL);
    diary_run(diary, 1);
    AgentId me = fixture_join(diary->world, 5, 7);
    static const struct {
        uint32_t to;
        Outcome outcome;
        double after_s;
    } cases[] = {{99, OUTCOME_ABSENT, 0},
                 {1, OUTCOME_BUSY, 10},
                 {3, OUTCOME_OUT_OF_REACH, 10},
                 {4, OUTCOME_OUT_OF_REACH, 10},
                 {5, OUTCOME_ABSENT, 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double sent_s = fixture_time_s(diary->world);
        diary_say(diary, me, cases[i].to, MESSAGE_CHAT, CONTENT_NONE);
        const Entry *entry = diary_await(diary, MESSAGE_CHAT, cases[i].outcome, me.value, 11);
        assert_near(entry->time_s - sent_s, cases[i].after_s, 1);
        assert_int_equal(entry->witness, me.value);
    }
    diary_say(diary, me, 3, MESSAGE_CHAT, CONTENT_NONE);
    diary_run(diary, 1);
    fixture_command(diary->world, COMMAND_LEAVE, me, 0, 0);
    diary_await(diary, MESSAGE_CHAT, OUTCOME_WITHDRAWN, me.value, 0.1);
}

static void only_those_who_could_hear_it_witness_a_chat(void **state) {
    (void)state;
    static const Vec2 places_m[] = {{19, 2}, {20.5f, 1}, {12, 1}};
    for (size_t i = 0; i < COUNT_OF(places_m); i++) {
        Diary *diary =
            diary_open(ROOMS "populations: [{at: [[19.4, 1], [18.4, 1]], chat: 1}]\n", NULL);
        diary_run(diary, 1);
        AgentId me = fixture_join(diary->world, places_m[i].x, places_m[i].y);
        assert_int_equal(diary_await(diary, MESSAGE_CHAT, OUTCOME_DELIVERED, 0, 4)->witness,
                         i == 0 ? me.value : 0);
    }
}

static void a_call_sends_those_in_earshot_and_an_announcement_everybody(void **state) {
    (void)state;
    static const char scene[] = ROOMS
        "populations:\n"
        "  - {at: [[18, 1], [19, 2], [21, 1], [8, 1]], reaction: 500, journey: {nearest: [back, "
        "exit]}}\n"
        "  - {at: [[18, 3]], reaction: 500, journey: back, obeys: 0}\n"
        "  - {at: [[19, 3]]}\n";
    Diary *diary = diary_open(scene, NULL);
    Content to_exit = CONTENT_NONE;
    to_exit.area = diary_area(diary, "exit");
    diary_say(diary, fixture_join(diary->world, 19, 1), 0, MESSAGE_PATH, to_exit);
    diary_run(diary, 60);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "exit"), 2);
    diary_order(diary,
                (Command){.kind = COMMAND_ANNOUNCE, .value = MESSAGE_PATH, .content = to_exit});
    diary_run(diary, 60);
    assert_int_equal(diary_count(diary, EVENT_ARRIVED, "exit"), 4);
    assert_int_equal(world_counts(diary->world).remaining, 2);
}

static void wrong_messages_are_refused_and_change_nothing(void **state) {
    (void)state;
    Diary *diary = diary_open(LOST, NULL);
    AgentId me = fixture_join(diary->world, 30, 3);
    diary_run(diary, 0);
    Command wrong[9];
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        wrong[i] = (Command){.kind = COMMAND_SAY,
                             .agent = me,
                             .subject = 1,
                             .value = MESSAGE_CHAT,
                             .content = CONTENT_NONE};
    wrong[0].value = MESSAGE_TYPE_END;
    wrong[1].value = MESSAGE_PATH;
    wrong[2].subject = me.value;
    wrong[3].agent.value = 1;
    wrong[4].content.door = 1;
    wrong[5].content.near = fixture_point(diary->world, 20.05f, 1);
    wrong[6].content.final = (PlanPoint){0, {NAN, 0}};
    wrong[7].content.near.surface = 2;
    wrong[8].kind = COMMAND_ANNOUNCE;
    wrong[8].value = MESSAGE_DIRECTION_REQ;
    for (size_t i = 0; i < COUNT_OF(wrong); i++) fixture_refuse(diary->world, wrong[i], "");
}

static Command random_speech(const World *world, Random *random, AgentId avatar) {
    Command command = {.kind = random_below(random, 40) ? COMMAND_SAY : COMMAND_ANNOUNCE,
                       .agent = avatar,
                       .subject = random_below(random, 46),
                       .value = 1 + random_below(random, MESSAGE_TYPE_END - 1),
                       .content = CONTENT_NONE};
    if (random_below(random, 2)) command.content.area = random_below(random, 3);
    if (random_below(random, 2)) command.content.door = 0;
    if (random_below(random, 4) == 0) command.content.locked_door = 0;
    command.content.near =
        fixture_point(world, random_between(random, 0, 30), random_between(random, 0, 10));
    return command;
}

// Every speech that is begun comes out, and once people stop meddling every journey ends.
static void whatever_people_say_every_conversation_ends(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 8; seed++) {
        Diary *diary = diary_open(ROOMS
                                  "populations: [{count: 40, in: west, knows: 0.3, chat: 0.5, "
                                  "groups: {1: 3, 2: 1}, journey: exit}]\n",
                                  "talk={sight: 6}");
        AgentId avatars[] = {fixture_join(diary->world, 5, 5), fixture_join(diary->world, 7, 5),
                             fixture_join(diary->world, 17, 7)};
        Random random = {seed};
        for (int step = 0; step < 400; step++) {
            Command command =
                random_speech(diary->world, &random, avatars[random_below(&random, 3)]);
            world_apply(diary->world, &command, NULL, NULL);
            diary_run(diary, random_between(&random, 0, 0.3f));
        }
        for (int i = 0; i < 3; i++) fixture_command(diary->world, COMMAND_LEAVE, avatars[i], 0, 0);
        diary_run_to_end(diary, 600);
        uint32_t last = diary->messages[diary->message_count - 1].message.speech.number;
        for (int tick = 0; tick < 1000; tick++) diary_run(diary, 0);
        static bool came_out[DIARY_MAX_EVENTS];
        memset(came_out, 0, sizeof came_out);
        for (uint32_t i = 0; i < diary->message_count; i++)
            came_out[diary->messages[i].message.speech.number] = true;
        for (uint32_t number = 1; number <= last; number++) assert_true(came_out[number]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distance_walls_closed_doors_and_floors_keep_people_from_talking),
        cmocka_unit_test(two_who_address_each_other_at_once_have_one_chat_and_take_turns),
        cmocka_unit_test(those_who_meet_stop_face_to_face_and_then_walk_on),
        cmocka_unit_test(those_who_go_the_same_way_match_speeds_and_chat_as_they_walk),
        cmocka_unit_test(the_rate_of_chats_follows_their_chance_and_not_the_tick_rate),
        cmocka_unit_test(nobody_stops_to_chat_in_a_narrow_passage),
        cmocka_unit_test(somebody_who_is_seen_waves_and_one_who_is_not_just_walks_up),
        cmocka_unit_test(a_person_who_gives_no_facing_is_waved_at_from_any_side),
        cmocka_unit_test(a_stranger_goes_where_a_person_points_even_if_that_is_wrong),
        cmocka_unit_test(a_question_that_is_refused_or_ignored_ends),
        cmocka_unit_test(a_person_who_asks_is_told_the_way_out),
        cmocka_unit_test(a_message_that_cannot_be_delivered_says_why_in_time),
        cmocka_unit_test(only_those_who_could_hear_it_witness_a_chat),
        cmocka_unit_test(a_call_sends_those_in_earshot_and_an_announcement_everybody),
        cmocka_unit_test(wrong_messages_are_refused_and_change_nothing),
        cmocka_unit_test(whatever_people_say_every_conversation_ends),
    };
    return cmocka_run_group_tests(tests, NULL, diary_close);
}
