#include <stdio.h>

#include "analysis/street_audit.h"
#include "drills.h"

#define ROAD(keys)                                                                              \
    "tick_rate: 10\nstreets:\n  jaywalking: true\n  roads: [{name: road, line: [[0, 0], [200, " \
    "0]], one_way: true, " keys "}]\n"

#define CROSSROADS(keys)                                                                          \
    "tick_rate: 10\nstreets:\n  roads:\n"                                                         \
    "    - {name: west, line: [[-70, 0], [0, 0]]}\n    - {name: east, line: [[70, 0], [0, 0]]}\n" \
    "    - {name: north, line: [[0, 70], [0, 0]]}\n    - {name: south, line: [[0, -70], [0, "     \
    "0]]}\n"                                                                                      \
    "  junctions: [{at: [0, 0], " keys "}]\n"

// Fails at the first overlap, red light that is run, or wheel off the road.
static StreetFindings audit(World *world, double seconds, const char *about) {
    StreetAudit audit = {0};
    Error err;
    for (double end_s = fixture_time_s(world) + seconds; fixture_time_s(world) < end_s;) {
        fixture_step(world, 1);
        assert_ok(street_audit_tick(&audit, world, &err), err);
        const StreetFindings *it = &audit.findings;
        if (street_findings_faults(it) > 0)
            fail_with("at %g s, vehicle %u %s: %s", it->fault_s, it->fault_id,
                      it->off_road     ? "is off the road"
                      : it->red_lights ? "runs a red light"
                                       : "overlaps another body",
                      about);
    }
    StreetFindings findings = audit.findings;
    street_audit_free(&audit);
    return findings;
}

static const Vehicle *vehicle_at(const World *world, uint32_t index) {
    assert_true(index < world_traffic(world)->vehicles.count);
    return &world_traffic(world)->vehicles.items[index];
}

static void the_crossroads_of_the_paper_keeps_moving_and_nobody_crosses_on_red(void **state) {
    (void)state;
    Diary *diary = diary_open("heter-traffic-3", "tick_rate=10");
    StreetFindings findings = audit(diary->world, 140, "");
    assert_between(findings.stop_lines, 50, 300);
    assert_between(findings.longest_lull_s, 0, 35);
    assert_between(findings.tightest_share, 0.2, 1);
    assert_int_equal(findings.crossed_on_red, 0);
    assert_int_equal(world_counts(diary->world).stuck_events, 0);
}

// Three to five roads that meet at odd angles, with or without lights, and all kinds on them.
static void write_junction(uint64_t seed, char *text, size_t size) {
    Random random = random_stream(seed, RANDOM_PLACE, 0, 0);
    uint32_t arms = 3 + random_below(&random, 3);
    FILE *out = fmemopen(text, size, "w");
    fprintf(out, "seed: %llu\ntick_rate: %u\nstreets:\n  keep: %s\n  jaywalking: %s\n  roads:\n",
            (unsigned long long)seed, 5 + 5 * random_below(&random, 3),
            random_below(&random, 2) ? "left" : "right",
            random_below(&random, 2) ? "true" : "false");
    for (uint32_t i = 0; i < arms; i++) {
        Vec2 way = vec2_from_angle(
            angle_wrap(2 * PI_F * ((float)i + random_between(&random, -0.1f, 0.1f)) / (float)arms));
        Vec2 far = vec2_rotate(way, vec2(100, random_between(&random, -20, 20)));
        fprintf(out,
                "    - {name: r%u, line: [[%g, %g], [%g, %g], [0, 0]], lanes: %u, lane_width: %g, "
                "speed_limit: %g}\n",
                i, (double)far.x, (double)far.y, (double)way.x * 55, (double)way.y * 55,
                1 + random_below(&random, 3), (double)random_between(&random, 3, 4),
                (double)random_between(&random, 8, 20));
    }
    fprintf(out,
            "  junctions:\n    - at: [0, 0]\n      radius: 24\n      crossings: 3\n      major: "
            "[r0]\n");
    bool has_lights = random_below(&random, 2);
    if (has_lights)
        fprintf(out, "      lights:\n        amber: %u\n        phases:\n",
                random_below(&random, 4));
    for (uint32_t i = 0; has_lights && i < arms; i++)
        fprintf(out, "          - {green: r%u, for: 10}\n", i);
    fprintf(out,
            "areas: {middle: 'POLYGON ((-35 -35, 35 -35, 35 35, -35 35, -35 -35))'}\npopulations:\n"
            "  - {count: 8, in: middle, journey: [{wander: middle}]}\n  - {vehicle: bus, count: 2, "
            "loop: true}\n"
            "  - {vehicle: car, count: 12, loop: true, speed: {min: 8, max: 18}}\n"
            "  - {vehicle: bicycle, count: 8, loop: true}\n  - {vehicle: tricycle, count: 3, loop: "
            "true}\n");
    fclose(out);
}

// THRONG_RANDOM_STREETS asks for more of them, each for longer.
static void random_junctions_are_safe_and_do_not_lock(void **state) {
    (void)state;
    const char *wanted = getenv("THRONG_RANDOM_STREETS");
    for (uint64_t seed = 1; seed <= (wanted ? strtoull(wanted, NULL, 10) : 3); seed++) {
        char text[2000];
        write_junction(seed, text, sizeof text);
        StreetFindings findings = audit(diary_open(text, NULL)->world, wanted ? 400 : 90, text);
        if (findings.longest_lull_s > 70 || findings.longest_stand_s > 300 ||
            findings.tightest_share > 1)
            fail_with("seed %llu has a lull of %g s, a stand of %g s and a turn of %g",
                      (unsigned long long)seed, (double)findings.longest_lull_s,
                      (double)findings.longest_stand_s, (double)findings.tightest_share);
    }
}

static void a_minor_road_gets_its_turn_however_busy_the_major_one_is(void **state) {
    (void)state;
    Diary *diary = diary_open(CROSSROADS("major: [west, east]") "populations:\n"
                              "  - {vehicle: car, roads: [west, east], source: {rate: 2}}\n"
                              "  - {vehicle: car, roads: north, source: {rate: 1}}\n", NULL);
    assert_between(audit(diary->world, 150, "").longest_stand_s, 5, 45);
}

// The first to enter is slow. Gives whether the second is then the first to leave.
static bool is_overtaken(const char *road, const char *kind, const char *overtakes) {
    char text[600];
    snprintf(text, sizeof text,
             "%spopulations:\n  - {vehicle: %s, speed: 2.5, source: {rate: 1, limit: 1}, "
             "overtakes: false}\n"
             "  - {vehicle: %s, speed: 6, source: {rate: 1, limit: 1, start: 8}, overtakes: %s}\n",
             road, kind, kind, overtakes);
    Diary *diary = diary_open(text, NULL);
    audit(diary->world, 50, text);
    return world_counts(diary->world).exited == 1 && vehicle_at(diary->world, 0)->id == 1;
}

static void bicycles_overtake_within_a_lane_and_cars_only_by_another(void **state) {
    (void)state;
    assert_true(is_overtaken(ROAD("lanes: 1"), "bicycle", "true"));
    assert_false(is_overtaken(ROAD("lanes: 1"), "bicycle", "false"));
    assert_false(is_overtaken(ROAD("lane_width: 1.5"), "bicycle", "true"));
    assert_false(is_overtaken(ROAD("lanes: 1"), "car", "true"));
    assert_true(is_overtaken(ROAD("lanes: 2"), "car", "true"));
}

#define ONE_BUS "  - {vehicle: bus, source: {rate: 1, limit: 1}}\n"

static void a_vehicle_brakes_in_time_for_an_avatar_and_goes_on_when_it_has_gone(void **state) {
    (void)state;
    Diary *diary = diary_open(ROAD("lanes: 1") "populations:\n" ONE_BUS, NULL);
    AgentId me = fixture_join(diary->world, 100, 0);
    StreetFindings findings = audit(diary->world, 30, "");
    assert_between(findings.hardest_braking_mps2, 0.5, 4.6);
    Footprint bus = vehicle_at(diary->world, 0)->body;
    assert_between(footprint_distance_m(&bus, fixture_point(diary->world, 100, 0).at_m, NULL), 1,
                   4);
    fixture_command(diary->world, COMMAND_VELOCITY, me, -3, 0);
    audit(diary->world, 3, "an avatar runs at a bus");
    fixture_command(diary->world, COMMAND_VELOCITY, me, 0, 1.5f);
    audit(diary->world, 25, "");
    assert_int_equal(world_counts(diary->world).exited, 1);
}

static void one_who_leaps_in_front_of_a_vehicle_is_not_run_over(void **state) {
    (void)state;
    Diary *diary = diary_open(ROAD("lanes: 1") "populations:\n" ONE_BUS, NULL);
    AgentId me = fixture_join(diary->world, 100, 2);
    while (fixture_time_s(diary->world) < 1 || fixture_position(diary->world, 2).x < 91)
        fixture_step(diary->world, 1);
    fixture_command(diary->world, COMMAND_POSITION, me, 100, 0);
    assert_true(audit(diary->world, 5, "").halts > 0);
}

static const char *model_name(uint32_t index) {
    const char *name = steering_models[index].name;
    return strcmp(name, "marl") == 0 ? "marl:general" : name;
}

// One who stands in the road holds the bus just where the others have to cross.
static void people_of_every_model_go_round_a_vehicle_that_stands(void **state) {
    (void)state;
    for (uint32_t i = 0; i < steering_model_count; i++) {
        const char *model = model_name(i);
        char text[700];
        snprintf(text, sizeof text,
                 ROAD("lanes: 1") "populations:\n  - {at: [[30, 0]]}\n" ONE_BUS
                                  "  - {name: crossers, model: '%s', in: 'POLYGON ((20 3, 26 3, 26 "
                                  "4.5, 20 4.5, 20 3))', source: {rate: 1, limit: 4, start: 12},\n"
                                  "     journey: ['POLYGON ((20 -3, 26 -3, 26 -4.5, 20 -4.5, 20 "
                                  "-3))']}\n",
                 model);
        Diary *diary = diary_open(text, NULL);
        audit(diary->world, 45, model);
        if (world_counts(diary->world).exited != 4)
            fail_with("not all of model %s have crossed", model);
    }
}

// They set out along the kerb, and cross a stream of every kind where they please.
static void people_of_every_model_cross_moving_traffic_without_stopping_it_dead(void **state) {
    (void)state;
    for (uint32_t i = 0; i < steering_model_count; i++) {
        char text[900];
        snprintf(text, sizeof text, ROAD("lanes: 2") "populations:\n"
                 "  - {vehicle: car, source: {rate: 0.25}}\n  - {vehicle: bus, source: {rate: 0.05}}\n  - {vehicle: bicycle, source: {rate: 0.1}}\n"
                 "  - {model: '%s', in: 'POLYGON ((40 5, 60 5, 60 6, 40 6, 40 5))',\n"
                 "     source: {rate: 0.5, limit: 6, start: 8}, journey: ['POLYGON ((40 -5, 60 -5, 60 -6.4, 40 -6.4, 40 -5))']}\n",
                 model_name(i));
        Diary *diary = diary_open(text, NULL);
        StreetFindings findings = audit(diary->world, 70, model_name(i));
        WorldCounts people = world_count_people(diary->world);
        if (people.exited != 6 || people.remaining > 0 || findings.halts > 0)
            fail_with("%d of model %s have crossed, with %d dead stops", (int)people.exited,
                      model_name(i), (int)findings.halts);
    }
}

#define KERBS                                                          \
    "tick_rate: 10\nstreets:\n  roads: [{line: [[0, 0], [100, 0]]}]\n" \
    "  crossings: [{line: [[80, -3.5], [80, 3.5]]}]\n"

static void an_avatar_steps_off_the_kerb_anywhere_and_agents_keep_to_the_crossing(void **state) {
    (void)state;
    Diary *diary = diary_open(KERBS
                              "obstacles: ['POLYGON ((28 -5, 32 -5, 32 0, 28 0, 28 -5))']\n"
                              "populations: [{at: [[60, 5]], journey: [[60, -5]]}]",
                              NULL);
    World *world = diary->world;
    AgentId runner = fixture_join(world, 20, 5), walker = fixture_join(world, 40, 5),
            barred = fixture_join(world, 30, 2);
    fixture_command(world, COMMAND_VELOCITY, runner, 0, -2);
    fixture_command(world, COMMAND_VELOCITY, barred, 0, -2);
    fixture_command(world, COMMAND_WALK_TO, walker, 45, -1);
    fixture_step(world, 80);
    assert_between(fixture_position(world, runner.value).y, -6.5, -6);
    assert_between(fixture_position(world, barred.value).y, 0, 0.5);
    assert_near(vec2_distance(fixture_position(world, walker.value), vec2(45, -1)), 0, 0.05);
    for (int tick = 0; tick < 600 && world_counts(world).exited == 0; tick++) {
        Vec2 at_m = fixture_position(world, 1);
        assert_true(fabsf(at_m.y) > 3.5f || at_m.x > 78);
        fixture_step(world, 1);
    }
    assert_int_equal(world_counts(world).exited, 1);
}

static void every_kind_of_vehicle_stops_for_an_avatar_who_steps_off_the_kerb(void **state) {
    (void)state;
    for (int kind = VEHICLE_BICYCLE; kind < VEHICLE_KIND_COUNT; kind++) {
        char text[300];
        snprintf(text, sizeof text, KERBS "populations: [{vehicle: %s, source: {rate: 1}}]",
                 vehicle_types[kind].name);
        World *world = diary_open(text, NULL)->world;
        fixture_command(world, COMMAND_WALK_TO, fixture_join(world, 60, -4), 60, -2.6f);
        StreetFindings findings = audit(world, 35, text);
        assert_int_equal(findings.halts, 0);
        assert_between(findings.longest_stand_s, 5, 35);
    }
}

// Bicycles take longer to clear it than the next green lasts.
static void a_short_green_at_a_wide_junction_is_never_lost(void **state) {
    (void)state;
    Diary *diary = diary_open(CROSSROADS("radius: 25, lights: {amber: 0, all_red: 0, phases: [{green: west, for: 5}, {green: north, for: 5}, "
        "{green: east, for: 5}, {green: south, for: 5}]}")
        "populations:\n  - {vehicle: bicycle, speed: 2, roads: west, source: {rate: 0.5}}\n"
        "  - {vehicle: car, roads: north, source: {rate: 0.1}}\n", NULL);
    assert_between(audit(diary->world, 200, "").longest_stand_s, 5, 60);
}

// The bus stands across their way for good, and they wait in the lane beside it.
static void people_who_are_barred_by_one_vehicle_make_way_for_another(void **state) {
    (void)state;
    for (uint32_t i = 0; i < steering_model_count; i++) {
        char text[700];
        snprintf(
            text, sizeof text,
            "tick_rate: 10\nstreets:\n  patience: 5\n"
            "  roads: [{line: [[0, 0], [60, 0]], one_way: true, lanes: [{for: bus}, {for: car}]}]\n"
            "  crossings: [{line: [[30, -3.5], [30, 3.5]], width: 3}]\n"
            "populations:\n  - {vehicle: bus, source: {rate: 1, limit: 1}}\n"
            "  - {vehicle: car, source: {rate: 1, limit: 6, start: 30}}\n"
            "  - {model: '%s', in: 'POLYGON ((28 4, 32 4, 32 6, 28 6, 28 4))', source: {rate: "
            "1, limit: 3, start: 15}, journey: [[30, -6]]}\n",
            model_name(i));
        World *world = diary_open(text, NULL)->world;
        fixture_join(world, 37, -1.75f);
        audit(world, 150, model_name(i));
        if (world_traffic(world)->left < 6 || vehicle_at(world, 0)->id != 2)
            fail_with("people of model %s hold up the other lane", model_name(i));
    }
}

static void a_passenger_is_carried_and_set_down_beside_the_road(void **state) {
    (void)state;
    Diary *diary = diary_open(ROAD("lanes: 1") "populations:\n" ONE_BUS, NULL);
    AgentId me = fixture_join(diary->world, 50, 4);
    Command ride = {.kind = COMMAND_ACT, .agent = me, .value = ACTION_RIDE};
    fixture_refuse(diary->world, ride, "no vehicle");
    fixture_refuse(diary->world, drill_act(me, ACTION_ALIGHT), "not riding");
    fixture_step(diary->world, 10);
    diary_order(diary, ride);
    fixture_command(diary->world, COMMAND_VELOCITY, me, 0, 1);
    fixture_step(diary->world, 50);
    assert_int_equal(drill_view(diary, me).riding, 2);
    assert_near(
        vec2_distance(fixture_position(diary->world, me.value), fixture_position(diary->world, 2)),
        0, 1e-3);
    assert_between(vehicle_at(diary->world, 0)->speed_mps, 5, 15);
    diary_order(diary, drill_act(me, ACTION_ALIGHT));
    assert_between(fabsf(fixture_position(diary->world, me.value).y), 2.2, 3);
    diary_order(diary, ride);
    fixture_step(diary->world, 300);
    assert_int_equal(drill_view(diary, me).riding, 0);
    assert_between(fixture_position(diary->world, me.value).x, 190, 200);
}

static void a_restored_world_drives_on_alike_at_any_width(void **state) {
    (void)state;
    World *world = diary_open("heter-traffic-3", "tick_rate=10")->world;
    Command ride = {
        .kind = COMMAND_ACT, .agent = fixture_join(world, -25, -11), .value = ACTION_RIDE};
    fixture_apply(world, ride);
    fixture_step(world, 100);
    World *twin = fixture_world_with("heter-traffic-3", "tick_rate=10", SIMD_SCALAR);
    fixture_copy(world, twin);
    fixture_step(world, 150);
    fixture_step(twin, 150);
    assert_int_equal(world_hash(twin), world_hash(world));
    world_destroy(twin);
}

static void vehicles_can_be_removed_and_take_no_other_orders(void **state) {
    (void)state;
    Diary *diary =
        diary_open(ROAD("lanes: 2") "populations: [{name: cars, vehicle: car, count: 6}]", NULL);
    fixture_refuse(diary->world, (Command){.kind = COMMAND_SPEED, .agent = {2}, .amount = 1},
                   "is traffic");
    diary_order(diary, (Command){.kind = COMMAND_REMOVE, .agent = {2}});
    assert_int_equal(vehicle_at(diary->world, 1)->id, 3);
    assert_int_equal(world_count_people(diary->world).travelling, 0);
    diary_run_to_end(diary, 60);
    assert_int_equal(world_counts(diary->world).exited, 5);
    WorldCounts people = world_count_people(diary->world);
    assert_int_equal(people.spawned + people.exited + people.removed + people.travelling, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_crossroads_of_the_paper_keeps_moving_and_nobody_crosses_on_red),
        cmocka_unit_test(random_junctions_are_safe_and_do_not_lock),
        cmocka_unit_test(a_minor_road_gets_its_turn_however_busy_the_major_one_is),
        cmocka_unit_test(bicycles_overtake_within_a_lane_and_cars_only_by_another),
        cmocka_unit_test(a_vehicle_brakes_in_time_for_an_avatar_and_goes_on_when_it_has_gone),
        cmocka_unit_test(one_who_leaps_in_front_of_a_vehicle_is_not_run_over),
        cmocka_unit_test(people_of_every_model_go_round_a_vehicle_that_stands),
        cmocka_unit_test(people_of_every_model_cross_moving_traffic_without_stopping_it_dead),
        cmocka_unit_test(an_avatar_steps_off_the_kerb_anywhere_and_agents_keep_to_the_crossing),
        cmocka_unit_test(every_kind_of_vehicle_stops_for_an_avatar_who_steps_off_the_kerb),
        cmocka_unit_test(a_short_green_at_a_wide_junction_is_never_lost),
        cmocka_unit_test(people_who_are_barred_by_one_vehicle_make_way_for_another),
        cmocka_unit_test(a_passenger_is_carried_and_set_down_beside_the_road),
        cmocka_unit_test(a_restored_world_drives_on_alike_at_any_width),
        cmocka_unit_test(vehicles_can_be_removed_and_take_no_other_orders),
    };
    return cmocka_run_group_tests(tests, NULL, diary_close);
}
