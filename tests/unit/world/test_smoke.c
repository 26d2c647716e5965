// Fire and smoke, and what people do about them.
#include <stdio.h>

#include "base/random.h"
#include "drills.h"
#include "medley.h"

// 60 m long, with a door at x = 20, and out of doors from x = 50.
#define CORRIDOR                                          \
    "walkable: POLYGON ((0 0, 60 0, 60 4, 0 4, 0 0))\n"   \
    "doors: [{name: door, across: [[20, 0], [20, 4]]}]\n" \
    "areas:\n"                                            \
    "  west: POLYGON ((0 0, 1 0, 1 4, 0 4, 0 0))\n"       \
    "  east: POLYGON ((50 0, 60 0, 60 4, 50 4, 50 0))\n"  \
    "outdoors: east\n"
#define FIRE_AT_5 "timeline: [{at: 0, do: {fire: [5.2, 2.2], spread: 0.5}}]\n"
#define NOBODY "populations: []\n"

static Hazards *look(const World *world) {
    Snapshot *now = fixture_look(world);
    Hazards *hazards = hazards_retain(now->hazards);
    snapshot_release(now);
    return hazards;
}

// How far east the smoke on a surface has come, or -1 if there is none.
static double front_m(const World *world, uint32_t surface) {
    Hazards *hazards = look(world);
    double x_m = -1;
    for (uint32_t i = 0; hazards && i < hazards->patches.count; i++) {
        const SmokePatch *it = &hazards->patches.items[i];
        if (it->surface == surface)
            x_m = world_def(world)->origin_x_m + it->low_m.x + (double)it->columns * it->cell_m;
    }
    hazards_release(hazards);
    return x_m;
}

static void set_door(Diary *diary, DoorState state) {
    diary_order(diary, (Command){.kind = COMMAND_DOOR, .value = state});
}

static void the_front_is_steady_halts_at_a_door_and_stays_indoors(void **state) {
    (void)state;
    Diary *diary = diary_open(CORRIDOR NOBODY FIRE_AT_5, "doors.door.state=shut");
    diary_run(diary, 20);
    assert_near(front_m(diary->world, 0), 15.2, 0.6);
    diary_run(diary, 60);
    assert_near(front_m(diary->world, 0), 20, 0);
    set_door(diary, DOOR_OPEN);
    diary_run(diary, 20);
    assert_near(front_m(diary->world, 0), 30, 0.6);
    set_door(diary, DOOR_CLOSED);
    diary_run(diary, 20);
    assert_near(front_m(diary->world, 0), 30, 0.6);
    set_door(diary, DOOR_BACKWARD);
    diary_run(diary, 60);
    assert_near(front_m(diary->world, 0), 50, 0);

    fixture_refuse(diary->world, (Command){.kind = COMMAND_PUT_OUT, .subject = 2}, "no fire 2");
    diary_order(diary, (Command){.kind = COMMAND_PUT_OUT, .subject = 1});
    diary_run(diary, 20);
    assert_between(front_m(diary->world, 0), 45, 50);
    diary_run(diary, 31);
    assert_null(look(diary->world));
}

static void the_smoke_is_the_same_at_any_tick_rate(void **state) {
    (void)state;
    static const char *const rates[] = {"tick_rate=20", "tick_rate=40", "tick_rate=1",
                                        "tick_rate=7.5"};
    uint64_t first = 0;
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        Diary *diary = diary_open(CORRIDOR NOBODY FIRE_AT_5, rates[i]);
        diary_run(diary, 30);
        Hazards *hazards = look(diary->world);
        if (i == 0) first = hazards->hash;
        assert_int_equal(hazards->hash, first);
        hazards_release(hazards);
    }
}

static void it_climbs_the_stairs_and_a_huge_plan_still_gives_a_small_picture(void **state) {
    (void)state;
    Diary *diary = diary_open(
        "levels:\n"
        "  - {name: ground, walkable: 'POLYGON ((0 0, 900 0, 900 900, 0 900, 0 0))'}\n"
        "  - {name: top, elevation: 3, walkable: 'POLYGON ((0 0, 20 0, 20 9, 0 9, 0 0))'}\n"
        "stairs: [{name: stairs, from: ground, to: top, start: [8, 4], end: [14, 4], width: 1.2}]\n"
        "timeline: [{at: 0, do: [{fire: [5, 4], spread: 1}, {fire: [500, 500], spread: "
        "5}]}]\n" NOBODY,
        NULL);
    diary_run(diary, 6);
    assert_between(front_m(diary->world, 2), 8.5, 13);
    assert_near(front_m(diary->world, 1), -1, 0);
    diary_run(diary, 54);
    assert_between(front_m(diary->world, 1), 19, 40);
    Hazards *hazards = look(diary->world);
    assert_between(hazards->runs.count, 100, HAZARDS_MOST_RUNS);
    hazards_release(hazards);
}

static void smoke_slows_people_and_shortens_their_sight(void **state) {
    (void)state;
    Diary *diary = diary_open(CORRIDOR FIRE_AT_5 "populations: [{name: a, at: [[19, 1]]}]\n", NULL);
    AgentId me = fixture_join(diary->world, 10, 3), other = fixture_join(diary->world, 16, 3);
    diary_say(diary, me, other.value, MESSAGE_WAVE, CONTENT_NONE);
    diary_await(diary, MESSAGE_WAVE, OUTCOME_DELIVERED, me.value, 3);
    diary_run(diary, 80 - fixture_time_s(diary->world));
    diary_say(diary, me, other.value, MESSAGE_WAVE, CONTENT_NONE);
    diary_await(diary, MESSAGE_WAVE, OUTCOME_OUT_OF_REACH, me.value, 11);
    assert_near(drill_conduct(diary, me).smoke_s, fixture_time_s(diary->world) - 10, 2);
    assert_near(drill_view(diary, other).top_speed_mps, 0.9, 1e-4);

    fixture_command(diary->world, COMMAND_VELOCITY, other, 3, 0);
    diary_order(diary, (Command){COMMAND_SEND_TO, {1}, .subject = diary_area(diary, "east")});
    diary_run(diary, 10);
    assert_near(fixture_position(diary->world, other.value).x, 25, 0.01);
    assert_near(fixture_position(diary->world, 1).x, 19 + 10 * 0.3 * 1.34, 0.4);
}

static void whoever_meets_smoke_acts_as_on_the_alarm(void **state) {
    (void)state;
    Diary *diary =
        diary_open(CORRIDOR FIRE_AT_5
                   "populations:\n"
                   "  - {name: a, at: [[15, 2]], on_alarm: east, stays: 1, reaction: 2}\n"
                   "  - {name: b, at: [[49, 2]], journey: east}\n",
                   NULL);
    diary_run_to_end(diary, 90);
    assert_between(diary_time_s(diary, EVENT_SET_OFF, 1), 21, 24);
    assert_int_equal(world_counts(diary->world).exited, 2);
}

static void some_turn_back_from_thick_smoke_to_another_exit(void **state) {
    (void)state;
    Diary *diary = diary_open(
        CORRIDOR
        "populations:\n"
        "  - {name: a, count: 40, in: 'POLYGON ((17 0, 24 0, 24 4, 17 4, 17 0))', reaction: 20,\n"
        "     journey: {nearest: [west, east]}}\n" FIRE_AT_5,
        NULL);
    diary_run_to_end(diary, 200);
    assert_between(diary_count(diary, EVENT_ARRIVED, "east"), 12, 28);
    assert_int_equal(diary_count(diary, EVENT_REROUTED, NULL),
                     diary_count(diary, EVENT_ARRIVED, "east"));
}

static void nobody_walks_through_flames_that_leave_room(void **state) {
    (void)state;
    static const char *const fires[] = {"[30, 2], radius: 0.8", "[30, 0.9], radius: 0.8",
                                        "[30, 2], radius: 2"};
    for (size_t i = 0; i < COUNT_OF(fires); i++) {
        char set[100];
        snprintf(set, sizeof set, "timeline=[{at: 0, do: {spread: 0.01, fire: %s}}]", fires[i]);
        World *world = fixture_world(CORRIDOR
                                     "populations: [{name: a, count: 12, journey: east,\n"
                                     "  in: 'POLYGON ((10 0, 24 0, 24 4, 10 4, 10 0))'}]\n",
                                     set);
        Vec2 fire_m = vec2(30, i == 1 ? 0.9f : 2);
        float nearest_m = INFINITY;
        for (; fixture_time_s(world) < 18; fixture_step(world, 1))
            for (uint32_t id = 1; id <= 12; id++)
                nearest_m = minf(nearest_m, vec2_distance(fixture_position(world, id), fire_m));
        if (i < 2) assert_between(nearest_m, 0.95, 1.5);
        fixture_watch(world, 40);
        assert_int_equal(world_counts(world).exited, 12);
        world_destroy(world);
    }
}

// Many make no sense, and are refused.
static Command random_command(const World *world, Random *random) {
    Snapshot *now = fixture_look(world);
    uint32_t row = random_below(random, now->count);
    Command command = {.kind = COMMAND_JOIN, .has_surface = true, .content = CONTENT_NONE};
    if (now->count > 0) {
        command.point = vec2(now->x_m[row] + random_between(random, -2, 2),
                             now->y_m[row] + random_between(random, -2, 2));
        command.surface = now->surface[row];
    }
    static const CommandKind kinds[] = {COMMAND_ACT,     COMMAND_ACT,     COMMAND_ACT,
                                        COMMAND_WALK_TO, COMMAND_WALK_TO, COMMAND_DOOR,
                                        COMMAND_DOOR,    COMMAND_BODY,    COMMAND_ASSIGN,
                                        COMMAND_FIRE,    COMMAND_PUT_OUT, COMMAND_PROMPT};
    if (now->avatar_count >= 5) {
        command.kind = kinds[random_below(random, COUNT_OF(kinds))];
        command.agent.value = now->avatars[random_below(random, now->avatar_count)].id;
        command.value = 1 + random_below(random, 6);
        command.subject = UINT32_MAX;
    }
    snapshot_release(now);
    if (command.kind == COMMAND_JOIN || command.kind == COMMAND_BODY)
        command.value = random_below(random, 16);
    if (command.kind == COMMAND_DOOR || command.kind == COMMAND_PUT_OUT)
        command.subject = random_below(random, 14);
    if (command.kind == COMMAND_DOOR) command.value = DOOR_SHUT;
    if (command.kind == COMMAND_FIRE) command.value *= 100;
    command.amount = random_between(random, 0.1f, 1);
    return command;
}

// The twin has threads and another SIMD width, and is often made anew from a checkpoint.
static void play_with_twin(const char *source, const char *set, Pool *pool, uint64_t seed,
                           int seconds) {
    World *world = fixture_world(source, set), *twin = NULL;
    Random random = {seed};
    Error err;
    for (int second = 0; second < seconds; second++) {
        if (second % 13 == 0) {
            world_destroy(twin);
            twin = fixture_world_with(source, set, SIMD_SCALAR);
        }
        if (second % 13 == 0 || second % 7 == 0) fixture_copy(world, twin);
        for (int i = 0; i < 4; i++) {
            Command command = random_command(world, &random);
            assert_int_equal(world_apply(world, &command, NULL, NULL),
                             world_apply(twin, &command, NULL, NULL));
        }
        fixture_watch(world, 1);
        while (world_tick(twin) < world_tick(world)) assert_ok(world_step(twin, pool, &err), err);
        assert_int_equal(world_hash(twin), world_hash(world));
    }
    assert_between(world_last_fire(world), 1, WORLD_MAX_FIRES);
    world_destroy(world);
    world_destroy(twin);
}

static void any_drill_repeats_across_threads_widths_and_checkpoints(void **state) {
    (void)state;
    Pool *pool = NULL;
    Error err;
    assert_ok(pool_create(3, &pool, &err), err);
    const char *wanted = getenv("THRONG_MEDLEYS");
    for (uint64_t seed = 1; seed <= (wanted ? strtoull(wanted, NULL, 10) : 4); seed++) {
        char *text = medley_random(seed, false);
        play_with_twin(text, NULL, pool, seed, 40);
        free(text);
    }
    play_with_twin("school_drill", "populations.ground_floor.count=500", pool, 1, 15);
    pool_destroy(pool);
}

static void the_bundled_drill_empties_the_school_without_any_participant(void **state) {
    (void)state;
    Diary *diary = diary_open("school_drill", "tick_rate=10");
    diary_run(diary, 300);
    assert_between(world_count_staying(diary->world), 1, 25);
    assert_between(diary_count(diary, EVENT_REACHED, "assembly"), 100, 125);
    diary_run(diary, 300);
    assert_int_equal(diary_count(diary, EVENT_REACHED, "assembly"), 126);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_front_is_steady_halts_at_a_door_and_stays_indoors),
        cmocka_unit_test(the_smoke_is_the_same_at_any_tick_rate),
        cmocka_unit_test(it_climbs_the_stairs_and_a_huge_plan_still_gives_a_small_picture),
        cmocka_unit_test(smoke_slows_people_and_shortens_their_sight),
        cmocka_unit_test(whoever_meets_smoke_acts_as_on_the_alarm),
        cmocka_unit_test(some_turn_back_from_thick_smoke_to_another_exit),
        cmocka_unit_test(nobody_walks_through_flames_that_leave_room),
        cmocka_unit_test(any_drill_repeats_across_threads_widths_and_checkpoints),
        cmocka_unit_test(the_bundled_drill_empties_the_school_without_any_participant),
    };
    return cmocka_run_group_tests(tests, NULL, diary_close);
}
