// The ways that lone agents walk, against the shortest ways found by another method.
#include <stdio.h>

#include "fixture.h"
#include "plans.h"

static const float RADIUS_M = 0.2f;

static bool is_clear(const Segments *walls, Segment line) {
    for (uint32_t i = 0; i < walls->count; i++)
        if (segments_within(line, walls->items[i], RADIUS_M - 0.001f)) return false;
    return true;
}

static float straight_to_exit(const Segments *walls, const Shape *exit, Vec2 from) {
    float best_m = INFINITY;
    for (uint32_t i = 0; i < exit->point_count; i++) {
        Vec2 a = exit->points[i], span = vec2_sub(exit->points[(i + 1) % exit->point_count], a);
        for (int k = 0; k <= 30; k++) {
            Vec2 to = vec2_add_scaled(a, span, (float)k / 30);
            if (vec2_distance(from, to) < best_m && is_clear(walls, (Segment){from, to}))
                best_m = vec2_distance(from, to);
        }
    }
    return best_m;
}

typedef struct {
    Vec2 at;
    float distance_m;
    bool done;
} Node;

// Dijkstra's search over a ring of points round every corner, with no index and no cleverness.
static float shortest_way_m(const World *world, Vec2 from) {
    enum { RING = 24 };
    const WorldDef *def = world_def(world);
    Segments walls = fixture_walls(world, 0);
    ARRAY(Node) nodes = {0};
    assert_true(ARRAY_PUSH(&nodes, (Node){from, 0, false}));
    for (uint32_t i = 0; i < walls.count * RING; i++) {
        Vec2 direction = vec2_from_angle(2 * PI_F * (float)(i % RING) / RING);
        Vec2 at = vec2_add_scaled(walls.items[i / RING].a, direction, RADIUS_M * 1.009f);
        if (is_clear(&walls, (Segment){at, at}))
            assert_true(ARRAY_PUSH(&nodes, (Node){at, INFINITY, false}));
    }
    float best_m = INFINITY;
    for (Node *node = nodes.items; node && node->distance_m < best_m;) {
        node->done = true;
        const Shape *exit = &def->areas[def->journeys[0].stops[0].options[0].target].shape;
        best_m = minf(best_m, node->distance_m + straight_to_exit(&walls, exit, node->at));
        Node *next = NULL;
        for (Node *other = nodes.items; other < nodes.items + nodes.count; other++) {
            if (other->done) continue;
            float distance_m = node->distance_m + vec2_distance(node->at, other->at);
            if (distance_m < other->distance_m && is_clear(&walls, (Segment){node->at, other->at}))
                other->distance_m = distance_m;
            if (!next || other->distance_m < next->distance_m) next = other;
        }
        node = next;
    }
    free(nodes.items);
    free(walls.items);
    return best_m;
}

static void check_lone_walk(const char *text, const char *set, double longest) {
    World *world = fixture_world(text, set);
    Snapshot *start = fixture_look(world);
    float shortest_m = shortest_way_m(world, vec2(start->x_m[0], start->y_m[0]));
    snapshot_release(start);
    Watch watch = fixture_watch(world, 600);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    assert_between(watch.path_m, shortest_m * 0.99,
                   shortest_m * longest + 0.1);  // and its last step
    assert_between(watch.deepest_in_wall_m, 0, 0.002);
    world_destroy(world);
}

static void in_random_plans_a_route_is_within_three_percent_of_the_shortest(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 30; seed++) {
        char *text = plan_random(seed, (Traffic){1, 0, seed % 3 ? "walker" : "orca"});
        check_lone_walk(text, NULL, 1.03);
        free(text);
    }
}

static void so_it_is_through_tight_hairpin_bends(void **state) {
    (void)state;
    static const char text[] =
        "walkable: POLYGON ((0 0, 2 0, 2 1.6, 1 1.6, 1 1.62, 2 1.62, 2 3.2, 1 3.2, 1 3.22, 2 3.22, "
        "2 4.8, "
        "0 4.8, 0 4.02, 1.2 4.02, 1.2 4, 0 4, 0 2.42, 1.2 2.42, 1.2 2.4, 0 2.4, 0 0.82, 1.2 0.82, "
        "1.2 0.8, 0 0.8, 0 0))\n"
        "populations: [{name: a, at: [[0.3, 0.4]], journey: ['POLYGON ((0 4.1, 0.5 4.1, 0.5 4.8, 0 "
        "4.8, 0 4.1))']}]\n";
    check_lone_walk(text, "populations.a.model=orca", 1.03);
    check_lone_walk(text, NULL, 1.2);  // a walker has momentum, and swings wide
}

static Status walk_through_gap(double width_m, Error *err) {
    char text[512];
    snprintf(text, sizeof text,
             "walkable: POLYGON ((0 0, 4 0, 5 2, 6 0, 10 0, 10 5, 6 5, 5 %g, 4 5, 0 5, 0 0))\n"
             "populations: [{name: a, at: [[1, 0.5]], journey: [[9, 0.5]]}]\n",
             2 + width_m);
    World *world = NULL;
    Status status = fixture_try_world(text, NULL, simd_supported(), &world, err);
    if (status != STATUS_OK) return status;
    fixture_watch(world, 20);
    assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
    world_destroy(world);
    return STATUS_OK;
}

static void a_gap_is_a_way_exactly_if_the_body_fits(void **state) {
    (void)state;
    Error err;
    assert_ok(walk_through_gap(0.405, &err), err);
    assert_int_equal(walk_through_gap(0.39, &err), STATUS_INVALID);
    assert_contains(err.message, "cannot reach");
}

static void a_lone_agent_turns_a_corner_without_a_kink_or_a_stop(void **state) {
    (void)state;
    World *world =
        fixture_world(TEST_CASES "/geometry/u-turn-thin-wall.yaml", "populations.crowd.count=1");
    fixture_step(world, 40);
    Vec2 at_m = fixture_position(world, 1), last_m = {0, 0};
    while (world_progress(world) == WORLD_RUNNING && at_m.x > 2) {
        fixture_step(world, 1);
        Vec2 step_m = vec2_sub(fixture_position(world, 1), at_m);
        at_m = vec2_add(at_m, step_m);
        assert_between(vec2_length(step_m) * 20, 0.8, 1.35);
        // The arc round the tip turns 0.3 rad in a step, and the ticks fall unevenly on it.
        assert_between(vec2_angle_to(last_m, step_m), -0.05, 0.6);
        last_m = step_m;
    }
    assert_between(at_m.y, 2.2, 4);
    world_destroy(world);
}

// Its routes are those of the wider one, who could never stand there.
static void a_small_body_finds_its_way_from_against_a_jamb(void **state) {
    (void)state;
    for (int i = 0; i <= 10; i++) {
        char text[512];
        snprintf(text, sizeof text,
                 "walkable: POLYGON ((0 0, 5 0, 5 4, 5.2 4, 5.2 0, 10 0, 10 6, 0 6, 0 0))\n"
                 "populations: [{at: [[%g, 4.1]], model: orca, journey: [4, 1],\n"
                 "               people: [{radius: 0.1, share: 100}, {radius: 0.3}]}]\n",
                 5 + 0.02 * i);
        World *world = fixture_world(text, NULL);
        fixture_watch(world, 10);
        assert_int_equal(world_progress(world), WORLD_ALL_ARRIVED);
        world_destroy(world);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_random_plans_a_route_is_within_three_percent_of_the_shortest),
        cmocka_unit_test(so_it_is_through_tight_hairpin_bends),
        cmocka_unit_test(a_gap_is_a_way_exactly_if_the_body_fits),
        cmocka_unit_test(a_small_body_finds_its_way_from_against_a_jamb),
        cmocka_unit_test(a_lone_agent_turns_a_corner_without_a_kink_or_a_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
