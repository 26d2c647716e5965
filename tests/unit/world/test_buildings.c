// Levels, flights and doors.
#include <stdio.h>

#include "fixture.h"

#define FLOOR "POLYGON ((0 0, 16 0, 16 8, 0 8, 0 0))"

// Three storeys, with one flight right above the other.
#define TOWER                                                                               \
    "levels:\n"                                                                             \
    "  - {name: ground, walkable: '" FLOOR                                                  \
    "'}\n"                                                                                  \
    "  - {name: first, walkable: '" FLOOR                                                   \
    "'}\n"                                                                                  \
    "  - {name: second, walkable: '" FLOOR                                                  \
    "'}\n"                                                                                  \
    "stairs:\n"                                                                             \
    "  - {name: lower, from: ground, to: first, start: [5, 4], end: [11, 4], width: 1.6}\n" \
    "  - {name: upper, from: first, to: second, start: [5, 4], end: [11, 4], width: 1.6}\n" \
    "areas:\n"                                                                              \
    "  street: POLYGON ((0 0, 0.6 0, 0.6 8, 0 8, 0 0))\n"                                   \
    "  lobby: POLYGON ((1 0, 4 0, 4 8, 1 8, 1 0))\n"                                        \
    "  attic: {level: second, at: 'POLYGON ((12 0, 16 0, 16 8, 12 8, 12 0))'}\n"            \
    "  roof: {level: second, at: 'POLYGON ((15.4 0, 16 0, 16 8, 15.4 8, 15.4 0))'}\n"

enum { GROUND, FIRST, SECOND, LOWER, UPPER };

static uint32_t surface_of(const World *world, uint32_t agent) {
    Snapshot *snapshot = fixture_look(world);
    uint32_t surface = snapshot->surface[snapshot_find(snapshot, (AgentId){agent})];
    snapshot_release(snapshot);
    return surface;
}

// Walks the one agent to its end, and gives the time that it spent on a surface.
static double time_on(const char *text, const char *set, uint32_t surface) {
    World *world = fixture_world(text, set);
    double time_s = 0;
    while (world_progress(world) == WORLD_RUNNING && fixture_time_s(world) < 200) {
        assert_between(fixture_watch(world, 0.05).fastest_mps, 0, 1.45);
        time_s += surface_of(world, 1) == surface ? 0.05 : 0;
    }
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
    return time_s;
}

static void each_kind_of_flight_has_its_own_speeds(void **state) {
    (void)state;
    static const char up[] = TOWER "populations: [{at: [[1, 4]], journey: roof}]\n";
    static const char down[] =
        TOWER "populations: [{level: second, at: [[15, 4]], journey: street}]\n";
    assert_near(time_on(up, NULL, LOWER), 6 / 0.61, 0.5);
    assert_near(time_on(down, NULL, UPPER), 6 / 0.69, 0.5);
    assert_near(time_on(up, "stairs.lower.kind=ramp", LOWER), 6 / 1.2, 0.3);
    assert_near(time_on(up, "stairs.lower.kind=escalator", LOWER), 6 / 0.43, 0.8);
    assert_near(time_on(up, "stairs.lower.speed_up=1", LOWER), 6, 0.3);
}

static void crowds_pass_each_other_on_stairs_and_see_each_other_across_the_joins(void **state) {
    (void)state;
    for (uint32_t model = 0; model < steering_model_count; model++) {
        World *world = fixture_world(TOWER
                                     "populations: [{count: 30, in: lobby, journey: roof}, {count: "
                                     "30, in: attic, journey: street}]\n",
                                     fixture_set_model(model).text);
        Watch watch = fixture_watch(world, 600);
        assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
        assert_between(watch.deepest_in_other_m, 0, 0.1);
        assert_between(watch.deepest_in_wall_m, 0, 0.003);
        world_destroy(world);
    }
}

static void an_avatar_takes_the_stairs_by_keys_and_by_destination(void **state) {
    (void)state;
    World *world = fixture_world(TOWER "populations: []\n", NULL);
    AgentId me = fixture_join(world, 3, 4);
    fixture_command(world, COMMAND_VELOCITY, me, 1.3f, 0);
    fixture_watch(world, 3);
    assert_int_equal(surface_of(world, me.value), LOWER);
    fixture_watch(world, 10);
    assert_int_equal(surface_of(world, me.value), FIRST);
    assert_near(fixture_position(world, me.value).x, 15.8, 0.01);

    Command walk = {.kind = COMMAND_WALK_TO,
                    .agent = me,
                    .point = {6, 2},
                    .has_surface = true,
                    .surface = SECOND};
    fixture_apply(world, walk);
    fixture_watch(world, 40);
    assert_int_equal(surface_of(world, me.value), SECOND);
    assert_near(vec2_distance(fixture_position(world, me.value), vec2(14, 6)), 0, 0.01);
    world_destroy(world);
}

static void check_refused(const char *text, const char *set, const char *cause) {
    World *world = NULL;
    Error err;
    assert_int_equal(fixture_try_world(text, set, SIMD_SCALAR, &world, &err), STATUS_INVALID);
    assert_contains(err.message, cause);
}

static void flights_that_lead_nowhere_are_refused_with_the_place(void **state) {
    (void)state;
    static const char down[] =
        TOWER "populations: [{level: second, at: [[15, 4]], journey: street}]\n";
    check_refused(down, "stairs.upper.start=[-1, 4]",
                  "meet no floor at (-1, 4) on level \"first\"");
    check_refused(down, "stairs.lower.kind=escalator", "cannot reach area \"street\"");
    check_refused(down, "stairs.lower.to=ground", "same level");
    check_refused(down, "stairs.lower.to=frist", "did you mean first?");
}

// Two rooms, and a wall between them with two openings.
#define ROOMS                                                                                 \
    "walkable: POLYGON ((0 0, 12 0, 12 10, 0 10, 0 0), (6 0, 6.2 0, 6.2 1, 6 1, 6 0), "       \
    "(6 2, 6.2 2, 6.2 8, 6 8, 6 2), (6 9, 6.2 9, 6.2 10, 6 10, 6 9))\n"                       \
    "doors:\n"                                                                                \
    "  - {name: south, across: [[6.1, 1], [6.1, 2]], towards: [9, 1]}\n"                      \
    "  - {name: north, across: [[6.1, 8], [6.1, 9]], towards: [9, 9]}\n"                      \
    "populations: [{name: a, count: 10, in: 'POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))', journey: " \
    "[[11, 1]]}]\n"

enum { SOUTH, NORTH };

static void set_door(World *world, uint32_t door, DoorState state) {
    fixture_apply(world, (Command){.kind = COMMAND_DOOR, .subject = door, .value = state});
}

static void a_closed_door_holds_agents_until_it_opens(void **state) {
    (void)state;
    World *world = fixture_world(ROOMS, "doors.*.state=closed");
    fixture_watch(world, 40);
    for (uint32_t id = 1; id <= 10; id++) assert_between(fixture_position(world, id).x, 3, 5.91);
    assert_int_not_equal(world_counts(world).stuck, 0);
    set_door(world, SOUTH, DOOR_OPEN);
    fixture_watch(world, 25);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

static double path_with(const char *set, DoorState south) {
    World *world = fixture_world(ROOMS, set);
    set_door(world, SOUTH, south);
    double path_m = fixture_watch(world, 60).path_m / 10;
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
    return path_m;
}

// Flush with either face of the wall, a door ends exactly where the routes turn.
static void routes_respect_a_door_wherever_it_is_in_its_opening(void **state) {
    (void)state;
    static const char *const places[] = {
        NULL, "doors.south.across=[[6, 1], [6, 2]]", "doors.south.across=[[6.2, 2], [6.2, 1]]",
        "doors.south.across=[[6, 1], [6.2, 2]]", "doors.south.across=[[6.1, 1.03], [6.1, 2.5]]"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        assert_between(path_with(places[i], DOOR_OPEN), 8, 11);
        assert_between(path_with(places[i], DOOR_FORWARD), 8, 11);
        assert_between(path_with(places[i], DOOR_BACKWARD), 14, 19);
        assert_between(path_with(places[i], DOOR_CLOSED), 14, 19);
    }
}

static void a_door_that_slams_among_a_crowd_lets_nobody_through_afterwards(void **state) {
    (void)state;
    for (uint32_t ticks = 50; ticks < 130; ticks += 7) {
        World *world = fixture_world(ROOMS, "doors.north.state=closed");
        AgentId me = fixture_join(world, 1, 1.5f);
        fixture_command(world, COMMAND_VELOCITY, me, 1, 0);
        fixture_step(world, ticks);
        uint64_t through = world_counts(world).exited;
        Snapshot *snapshot = fixture_look(world);
        for (uint32_t row = 0; row + 1 < snapshot->count; row++)
            through += snapshot->x_m[row] + world_def(world)->origin_x_m > 6.1 &&
                       snapshot->activity[row] != ACTIVITY_ARRIVED;
        snapshot_release(snapshot);
        bool me_through = fixture_position(world, me.value).x > 6.1f;
        set_door(world, SOUTH, DOOR_CLOSED);
        fixture_watch(world, 30);
        assert_int_equal(world_counts(world).exited, through);
        assert_int_equal(fixture_position(world, me.value).x > 6.1f, me_through);
        world_destroy(world);
    }
}

static void a_door_that_does_not_span_an_opening_is_refused(void **state) {
    (void)state;
    check_refused(ROOMS, "doors.south.across=[[6.1, 1], [6.1, 1.7]]", "(6.1, 1.7), in the open");
    check_refused(ROOMS, "doors.south.across=[[6.1, 3], [6.1, 4]]", "inside an obstacle");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_flight_has_its_own_speeds),
        cmocka_unit_test(crowds_pass_each_other_on_stairs_and_see_each_other_across_the_joins),
        cmocka_unit_test(an_avatar_takes_the_stairs_by_keys_and_by_destination),
        cmocka_unit_test(flights_that_lead_nowhere_are_refused_with_the_place),
        cmocka_unit_test(a_closed_door_holds_agents_until_it_opens),
        cmocka_unit_test(routes_respect_a_door_wherever_it_is_in_its_opening),
        cmocka_unit_test(a_door_that_slams_among_a_crowd_lets_nobody_through_afterwards),
        cmocka_unit_test(a_door_that_does_not_span_an_opening_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
