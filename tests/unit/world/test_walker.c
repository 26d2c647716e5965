// How `walker` walks. Its match with the recordings is what `throng validate` measures.
#include <stdio.h>

#include "fixture.h"
#include "steer/walker/walker.h"

// A room of 8 m by 5 m with a door in its east wall, as in IMO test 4. `keys` are the crowd's.
static World *room(double door_m, const char *keys, const char *set) {
    char text[1024];
    double low_m = 2.5 - door_m / 2, high_m = 2.5 + door_m / 2;
    snprintf(text, sizeof text,
             "walkable: POLYGON ((0 0, 8 0, 8 %g, 8.2 %g, 8.2 0, 12 0, 12 5, 8.2 5, 8.2 %g, 8 %g, "
             "8 5, 0 5, 0 0))\n"
             "areas: {room: 'POLYGON ((0 0, 8 0, 8 5, 0 5, 0 0))',\n"
             "        out: 'POLYGON ((10 0, 12 0, 12 5, 10 5, 10 0))'}\n"
             "populations:\n  - {name: a, in: room, journey: [out], %s}\n",
             low_m, low_m, high_m, high_m, keys);
    return fixture_world(text, set);
}

// From the first who leaves to the last. It ends the world.
static double flow_per_s(World *world) {
    while (world_counts(world).exited == 0) fixture_step(world, 1);
    double first_s = fixture_time_s(world);
    while (world_progress(world) == WORLD_RUNNING && fixture_time_s(world) < 300)
        fixture_step(world, 1);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    double flow = (double)world_counts(world).exited / (fixture_time_s(world) - first_s);
    world_destroy(world);
    return flow;
}

static double mean_flow_per_s(double door_m, int tick_rate_hz) {
    enum { SEEDS = 4 };
    char keys[64], set[32];
    snprintf(set, sizeof set, "tick_rate=%d", tick_rate_hz);
    double sum = 0;
    for (int i = 0; i < SEEDS; i++) {  // another count is another crowd
        snprintf(keys, sizeof keys, "count: %d", 98 + i);
        sum += flow_per_s(room(door_m, keys, set));
    }
    return sum / SEEDS;
}

static void the_flow_through_a_door_rises_in_line_with_its_width(void **state) {
    (void)state;
    double narrow = mean_flow_per_s(1, 20), middle = mean_flow_per_s(1.5, 20);
    double wide = mean_flow_per_s(2, 20);
    assert_near(middle / 1.5, 1.9, 0.25);
    assert_between(wide - narrow, 1, 1.9);
    assert_near(middle, (narrow + wide) / 2, 0.2);
}

static void halving_the_tick_moves_the_flow_by_under_5_percent(void **state) {
    (void)state;
    assert_near(mean_flow_per_s(1, 40) / mean_flow_per_s(1, 20), 1, 0.05);
}

static void the_design_preset_keeps_to_the_imo_flow(void **state) {
    (void)state;
    for (int seed = 1; seed <= 8; seed++) {
        char set[32];
        snprintf(set, sizeof set, "seed=%d", seed);
        assert_between(flow_per_s(room(1, "count: 100, walker: {preset: design}", set)), 1.1, 1.33);
    }
}

static void a_parameter_overrides_its_preset_wherever_it_stands(void **state) {
    (void)state;
    World *world = room(1, "count: 1, walker: {crowd_time_gap: 2, preset: design}", NULL);
    const float *params = world_def(world)->populations[0].params;
    assert_near(params[WALKER_CROWD_TIME_GAP], 2, 0);
    assert_near(params[WALKER_TIME_GAP], walker_presets[1].values[WALKER_TIME_GAP], 0);
    assert_near(params[WALKER_RANGE], walker_params[WALKER_RANGE].preset, 0);
    world_destroy(world);

    Error err;
    assert_int_equal(fixture_try_world("bottleneck", "populations.crowd.walker.preset=desing",
                                       SIMD_SCALAR, &world, &err),
                     STATUS_INVALID);
    assert_contains(err.message, "did you mean design?");
}

static void bodies_never_overlap_whatever_their_sizes_speeds_and_tick(void **state) {
    (void)state;
    static const char *const ticks[] = {"tick_rate=2", "tick_rate=5", "tick_rate=20"};
    for (size_t i = 0; i < COUNT_OF(ticks); i++) {
        World *world = room(1.2,
                            "count: 3, radius: 0.45}\n"
                            "  - {name: small, count: 60, in: room, radius: 0.1, journey: [out]}\n"
                            "  - {name: runners, count: 20, in: room, speed: 6, journey: [out]}\n"
                            "  - {name: against, count: 8, in: out, speed: 3, journey: [[1, 1]]}\n"
                            "  - {name: standing, at: [[9.5, 2.5]]",
                            ticks[i]);
        Watch watch = fixture_watch(world, 300);
        // At 2 ticks a second, such a mixture may never sort itself out.
        if (i > 0) assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
        assert_between(watch.deepest_in_other_m, 0, 0.01);
        world_destroy(world);
    }
}

// Shares of all the steps that are taken.
typedef struct {
    double reversing, jolting, still, turning_on_the_spot;
} Stride;

static Stride watch_gait(World *world, double seconds) {
    Stride stride = {0};
    double steps = 0, until_s = fixture_time_s(world) + seconds;
    Snapshot *was = fixture_look(world), *now = NULL;
    for (; fixture_time_s(world) < until_s; was = now) {
        fixture_step(world, 1);
        now = fixture_look(world);
        for (uint32_t row = 0; row < now->count; row++, steps++) {
            uint32_t old = snapshot_find(was, (AgentId){now->id[row]});
            Vec2 from_mps = vec2(was->vx_mps[old], was->vy_mps[old]);
            Vec2 to_mps = vec2(now->vx_mps[row], now->vy_mps[row]);
            bool still = vec2_length(to_mps) == 0;
            stride.reversing += vec2_dot(from_mps, to_mps) < -0.04f * 0.04f;  // 2 mm a tick
            stride.jolting += vec2_distance(from_mps, to_mps) > 0.3f;
            stride.still += still;
            stride.turning_on_the_spot += still && now->heading_rad[row] != was->heading_rad[old];
        }
        snapshot_release(was);
    }
    snapshot_release(was);
    return (Stride){stride.reversing / steps, stride.jolting / steps, stride.still / steps,
                    stride.turning_on_the_spot / steps};
}

static void a_jam_moves_up_smoothly_and_stands_still_between_times(void **state) {
    (void)state;
    World *world = room(0.6, "count: 100", NULL);
    Stride stride = watch_gait(world, 40);
    assert_between(stride.reversing, 0, 0.002);
    assert_between(stride.jolting, 0, 0.002);
    assert_between(stride.still, 0.1, 0.9);
    assert_near(stride.turning_on_the_spot, 0, 0);
    world_destroy(world);
}

static void a_crowd_comes_to_rest_at_a_closed_door(void **state) {
    (void)state;
    World *world = room(
        1, "count: 60}\ndoors:\n  - {name: d, across: [[8.1, 2], [8.1, 3]], state: closed", NULL);
    fixture_watch(world, 25);
    assert_near(watch_gait(world, 30).still, 1, 0);
    world_destroy(world);
}

#define HALL "walkable: POLYGON ((0 0, 20 0, 20 6, 0 6, 0 0))\n"

static void two_who_meet_head_on_veer_early_and_keep_right(void **state) {
    (void)state;
    World *world = fixture_world(HALL
                                 "populations: [{name: a, at: [[2, 3]], journey: [[18, 3]]},\n"
                                 "              {name: b, at: [[18, 3]], journey: [[2, 3]]}]\n",
                                 NULL);
    while (fixture_position(world, 2).x - fixture_position(world, 1).x > 1.5f)
        fixture_step(world, 1);
    assert_between(fixture_position(world, 1).y, 2.5, 2.85);
    assert_between(fixture_position(world, 2).y, 3.15, 3.5);
    assert_near(watch_gait(world, 2).jolting, 0, 0);
    fixture_watch(world, 12.8 - fixture_time_s(world));  // it costs them next to no time
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
}

// The share of those in the corridor's middle whose nearest in their path is going their way.
static double share_in_lanes(const Snapshot *now) {
    double following = 0, all = 0;
    for (uint32_t row = 0; row < now->count; row++) {
        float nearest_m = 5;
        bool follows = true;
        for (uint32_t other = 0; other < now->count; other++) {
            float ahead_m = (now->x_m[other] - now->x_m[row]) * (now->population[row] ? -1.f : 1.f);
            if (ahead_m <= 0 || ahead_m > nearest_m ||
                fabsf(now->y_m[other] - now->y_m[row]) > 0.3f)
                continue;
            nearest_m = ahead_m;
            follows = now->population[other] == now->population[row];
        }
        if (fabsf(now->x_m[row]) > 7) continue;  // from the origin, which is the middle
        following += follows;
        all++;
    }
    return following / all;
}

static void opposing_streams_form_lanes(void **state) {
    (void)state;
    World *world = fixture_world("counterflow", "populations.*.source.rate=2");
    fixture_watch(world, 45);
    Snapshot *now = fixture_look(world);
    assert_between(share_in_lanes(now), 0.85, 1);
    snapshot_release(now);
    world_destroy(world);
}

static void streams_that_cross_on_an_open_floor_keep_moving(void **state) {
    (void)state;
    World *world = fixture_world(
        "walkable: POLYGON ((0 0, 30 0, 30 22, 0 22, 0 0))\n"
        "areas: {w: 'POLYGON ((0 9, 3 9, 3 13, 0 13, 0 9))',\n"
        "        e: 'POLYGON ((27 9, 30 9, 30 13, 27 13, 27 9))',\n"
        "        s: 'POLYGON ((13 0, 17 0, 17 2, 13 2, 13 0))',\n"
        "        n: 'POLYGON ((13 20, 17 20, 17 22, 13 22, 13 20))'}\n"
        "populations:\n"
        "  - &a {name: a, in: w, journey: [e], source: {rate: 0.9}, speed: {mean: 1.3, sd: 0.25}}\n"
        "  - {<<: *a, name: b, in: e, journey: [w]}\n"
        "  - {<<: *a, name: c, in: s, journey: [n]}\n"
        "  - {<<: *a, name: d, in: n, journey: [s]}\n",
        NULL);
    fixture_step(world, 3000);
    assert_in_range(world_counts(world).remaining, 50, 100);  // walking freely, about 65
    world_destroy(world);
}

// Two rooms, and between them a passage that is 0.7 m wide. `keys` are each crowd's.
static World *two_way_passage(double length_m, const char *keys) {
    char text[1024];
    double x_m = length_m / 2;
    snprintf(text, sizeof text,
             "walkable: POLYGON ((-8 0, -%g 0, -%g 2.65, %g 2.65, %g 0, 8 0, 8 6, %g 6, %g 3.35, "
             "-%g 3.35, -%g 6, -8 6, -8 0))\n"
             "populations:\n"
             "  - {name: a, in: 'POLYGON ((-7 0, -2 0, -2 6, -7 6, -7 0))', %s,\n"
             "     journey: ['POLYGON ((7.5 0, 8 0, 8 6, 7.5 6, 7.5 0))']}\n"
             "  - {name: b, in: 'POLYGON ((2 0, 7 0, 7 6, 2 6, 2 0))', %s,\n"
             "     journey: ['POLYGON ((-8 0, -7.5 0, -7.5 6, -8 6, -8 0))']}\n",
             x_m, x_m, x_m, x_m, x_m, x_m, x_m, x_m, keys, keys);
    return fixture_world(text, NULL);
}

static void two_crowds_sort_themselves_out_in_a_door_and_in_a_passage(void **state) {
    (void)state;
    assert_between(flow_per_s(two_way_passage(0.2, "count: 50")), 0.7, 1.8);
    assert_between(flow_per_s(two_way_passage(3, "count: 20")), 0.3, 1.8);
}

static void neither_of_two_endless_streams_keeps_a_door_to_itself(void **state) {
    (void)state;
    World *world = two_way_passage(0.2, "count: 20, source: {rate: 0.6}");
    double arrived[2] = {0, 0};
    while (fixture_time_s(world) < 150) {
        fixture_step(world, 1);
        uint32_t count;
        const Event *events = world_events(world, &count);
        for (uint32_t i = 0; i < count; i++)
            arrived[events[i].place_m.x > 0] += events[i].kind == EVENT_ARRIVED;
    }
    assert_between(arrived[0], 30, 110);
    assert_between(arrived[1], 30, 110);
    world_destroy(world);
}

static void bystanders_stand_fast_in_a_crowd_and_make_way_for_an_avatar(void **state) {
    (void)state;
    World *world = room(2, "count: 80}\n  - {name: b, at: [[7.5, 2.5], [9, 2]]", NULL);
    fixture_watch(world, 60);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    assert_near(vec2_distance(fixture_position(world, 81), vec2(7.5f, 2.5f)), 0, 1e-5);
    assert_near(vec2_distance(fixture_position(world, 82), vec2(9, 2)), 0, 1e-5);
    world_destroy(world);

    world = fixture_world(HALL "populations: [{name: a, at: [[8, 3]]}]\n", NULL);
    AgentId avatar = fixture_join(world, 2, 3);
    fixture_command(world, COMMAND_VELOCITY, avatar, 1.2f, 0);
    fixture_watch(world, 10);
    assert_near(vec2_distance(fixture_position(world, avatar.value), vec2(14, 3)), 0, 0.1);
    assert_near(vec2_distance(fixture_position(world, 1), vec2(8, 3)), 0, 0.1);
    world_destroy(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_flow_through_a_door_rises_in_line_with_its_width),
        cmocka_unit_test(halving_the_tick_moves_the_flow_by_under_5_percent),
        cmocka_unit_test(the_design_preset_keeps_to_the_imo_flow),
        cmocka_unit_test(a_parameter_overrides_its_preset_wherever_it_stands),
        cmocka_unit_test(bodies_never_overlap_whatever_their_sizes_speeds_and_tick),
        cmocka_unit_test(a_jam_moves_up_smoothly_and_stands_still_between_times),
        cmocka_unit_test(a_crowd_comes_to_rest_at_a_closed_door),
        cmocka_unit_test(two_who_meet_head_on_veer_early_and_keep_right),
        cmocka_unit_test(opposing_streams_form_lanes),
        cmocka_unit_test(streams_that_cross_on_an_open_floor_keep_moving),
        cmocka_unit_test(two_crowds_sort_themselves_out_in_a_door_and_in_a_passage),
        cmocka_unit_test(neither_of_two_endless_streams_keeps_a_door_to_itself),
        cmocka_unit_test(bystanders_stand_fast_in_a_crowd_and_make_way_for_an_avatar),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
