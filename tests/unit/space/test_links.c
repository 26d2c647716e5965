// The search for what is in sight, against trying every pair of corners.
#include "check.h"
#include "space/box_tree.h"
#include "space/route.h"

enum { PLANS = 40, MOST_POINTS = 2100, MOST_RINGS = 145 };

typedef struct {
    Vec2 points[MOST_POINTS];
    uint32_t ring_ends[MOST_RINGS];
    LevelDef level;
    BuildingDef def;
    Building building;
    Walls walls;
    float radius_m;
} Hall;

// A polygon round an ellipse: anticlockwise for a positive size, and clockwise if y is negative.
static void add_ring(Shape *shape, Vec2 center, Vec2 size_m, uint32_t corners, Vec2 turn) {
    for (uint32_t i = 0; i < corners; i++) {
        Vec2 unit = vec2_from_angle(2 * PI_F * ((float)i + 0.5f) / (float)corners);
        Vec2 offset = vec2_rotate(vec2(unit.x * size_m.x, unit.y * size_m.y), turn);
        shape->points[shape->point_count++] = vec2_add(center, offset);
    }
    shape->ring_ends[shape->ring_count++] = shape->point_count;
}

// Columns and thin walls. Every third hall has them in exact rows, where many ways graze many
// corners.
static void hall_build(Hall *hall, uint32_t seed, int half_rows) {
    static const float radii_m[] = {0.2f, 0.01f, 0.3f, 1.2f, 0.2f},
                       pitches_m[] = {1.5f, 4, 30, 900};
    Random random = {seed};
    float pitch_m = pitches_m[seed % COUNT_OF(pitches_m)];
    bool regular = seed % 3 == 0;
    Vec2 turn = vec2_from_angle(regular ? (float)(seed % 9) * PI_F / 12 : 0);
    Shape shape = {hall->points, 0, hall->ring_ends, 0};
    float radius_m = (1.5f * (float)half_rows + 0.5f) * pitch_m;
    add_ring(&shape, vec2(0, 0), vec2(radius_m, radius_m), 4, turn);
    for (int row = -half_rows; row < half_rows; row++) {
        for (int column = -half_rows; column < half_rows; column++) {
            Vec2 place = vec2_scale(vec2((float)column + 0.5f, (float)row + 0.5f), pitch_m);
            Vec2 size = {0.3f, -0.3f}, facing = turn;
            if (!regular) {
                size = vec2(random_between(&random, 0.1f, 0.5f),
                            -random_between(&random, 0.01f, 0.3f));
                facing = vec2_from_angle(random_between(&random, -PI_F, PI_F));
            }
            add_ring(&shape, vec2_rotate(place, turn), vec2_scale(size, pitch_m),
                     regular ? 4 : 3 + random_below(&random, 12), facing);
        }
    }
    hall->radius_m = radii_m[seed % COUNT_OF(radii_m)];
    hall->level = (LevelDef){.floor = shape};
    hall->def = (BuildingDef){.levels = &hall->level, .level_count = 1};
    assert_int_equal(building_lay_out(&hall->building, &hall->def, NULL, NULL), STATUS_OK);
    assert_true(walls_build(&hall->walls, &hall->building, hall->radius_m, 3 * hall->radius_m));
}

static Status hall_route(const Hall *hall, RoutingCost spent, Router *router) {
    Vec2 where = {NAN, NAN};
    Status status = router_build(router, &hall->walls, hall->radius_m, &spent, &where);
    if (status == STATUS_INVALID) assert_true(box_contains(hall->walls.floor.box, where));
    return status;
}

static void hall_free(Hall *hall) {
    walls_free(&hall->walls);
    building_free(&hall->building);
}

static bool is_clear(const Router *router, Vec2 from, Vec2 to) {
    float clearance_m = router->radius_m - WALL_TOLERANCE_M;
    return walls_in_way(router->walls, (Segment){from, to}, clearance_m) == NO_WALL;
}

static uint32_t count_links(const Router *router, uint32_t from, uint32_t to) {
    uint32_t count = 0;
    for (uint32_t i = router->link_starts[to]; i < router->link_starts[to + 1]; i++)
        count += router->links[i].from == from;
    return count;
}

static void check_pair(const Router *router, uint32_t from, uint32_t to) {
    Vec2 offset = vec2_sub(turn_arc(router, to)->center, turn_arc(router, from)->center);
    float miss_m = (turn_side(to) - turn_side(from)) * router->radius_m;
    Vec2 direction = tangent_direction(offset, miss_m);
    // Rounding can tell a way from its reverse, so both are judged by the same one.
    if (quarter_of(direction) > QUARTER_NORTH) return;
    bool walkable =
        vec2_length(offset) > maxf(fabsf(miss_m) - 2 * WALL_TOLERANCE_M, 0) &&
        turn_allows(router, from, direction) && turn_allows(router, to, direction) &&
        is_clear(router, turn_point(router, from, direction), turn_point(router, to, direction));
    assert_int_equal(count_links(router, from, to), walkable);
    assert_int_equal(count_links(router, to ^ 1, from ^ 1), walkable);
}

static void the_links_are_exactly_the_tangents_that_a_body_can_walk(void **state) {
    (void)state;
    uint32_t links = 0;
    for (uint32_t seed = 0; seed < PLANS; seed++) {
        Hall hall;
        Router router;
        hall_build(&hall, seed, 3);
        assert_int_equal(hall_route(&hall, (RoutingCost){0}, &router), STATUS_OK);
        links += router.link_starts[router.node_count];
        for (uint32_t from = 0; from < router.turn_count; from++)
            for (uint32_t to = 0; to < router.turn_count; to++) check_pair(&router, from, to);
        router_free(&router);
        hall_free(&hall);
    }
    assert_true(links > 1000 * PLANS);
}

static void note_turn(void *visited, uint32_t turn) { ((bool *)visited)[turn] = true; }

static void check_place(const Router *router, Vec2 from) {
    bool *visited = NEW(bool, router->turn_count);
    assert_non_null(visited);
    for (Quarter quarter = QUARTER_EAST; quarter < QUARTER_COUNT; quarter++) {
        Vista vista;
        vista_open(&vista, from, quarter, WHOLE_QUARTER, router->radius_m - 2 * WALL_TOLERANCE_M);
        router_sweep(router, &vista, note_turn, visited);
    }
    for (uint32_t turn = 0; turn < router->turn_count; turn++) {
        Vec2 direction = tangent_direction(vec2_sub(turn_arc(router, turn)->center, from),
                                           turn_side(turn) * router->radius_m);
        assert_true(visited[turn] || !is_clear(router, from, turn_point(router, turn, direction)));
    }
    free(visited);
}

static void a_sweep_visits_every_turn_that_can_be_walked_to(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < PLANS; seed++) {
        Hall hall;
        Router router;
        hall_build(&hall, seed, 3);
        assert_int_equal(hall_route(&hall, (RoutingCost){0}, &router), STATUS_OK);
        Random random = {seed};
        Vec2 from;
        for (int i = 0; i < 30 && region_sample(&hall.walls.floor, &random, &from); i++)
            check_place(&router, from);
        router_free(&router);
        hall_free(&hall);
    }
}

static bool find_room(const Hall *hall, Random *random, Vec2 *out) {
    return region_sample(&hall->walls.floor, random, out) &&
           walls_have_room(&hall->walls, *out, hall->radius_m);
}

static void compare_ways(const Hall *hall, const Router *all, const Router *few, Random *random) {
    Vec2 to, from;
    if (!find_room(hall, random, &to)) return;
    Goal *exact = goal_create_point(all, &hall->walls, to);
    Goal *thinned = goal_create_point(few, &hall->walls, to);
    for (int i = 0; i < 20; i++) {
        Route best, route;
        if (!find_room(hall, random, &from) || route_plan(exact, from, &best) != ROUTE_FOUND)
            continue;
        assert_int_equal(route_plan(thinned, from, &route), ROUTE_FOUND);
        assert_true(route.remaining_m <= 1.02f * best.remaining_m);
    }
    goal_destroy(exact);
    goal_destroy(thinned);
}

static void thinned_links_lose_no_way_and_lengthen_none_by_much(void **state) {
    (void)state;
    uint64_t links[2] = {0};
    for (uint32_t seed = 0; seed < 4; seed++) {
        Hall hall;
        Router all, few;
        hall_build(&hall, seed, 6);
        RoutingCost spent = {.steps = ROUTING_EXACT_STEPS + 1};
        assert_int_equal(hall_route(&hall, spent, &all), STATUS_OK);
        spent.may_thin = true;
        assert_int_equal(hall_route(&hall, spent, &few), STATUS_OK);
        links[0] += all.link_starts[all.node_count];
        links[1] += few.link_starts[few.node_count];
        Random random = {seed};
        for (int i = 0; i < 5; i++) compare_ways(&hall, &all, &few, &random);
        router_free(&all);
        router_free(&few);
        hall_free(&hall);
    }
    assert_true(links[1] < links[0] * 0.9);
}

static void building_stops_at_either_bound(void **state) {
    (void)state;
    Hall hall;
    hall_build(&hall, 1, 3);
    RoutingCost costs[] = {{.links = ROUTING_MOST_LINKS - 100},
                           {.steps = ROUTING_MOST_STEPS - 100}};
    for (size_t i = 0; i < COUNT_OF(costs); i++) {
        Router router;
        assert_int_equal(hall_route(&hall, costs[i], &router), STATUS_INVALID);
        assert_null(router.links);
        router_free(&router);
    }
    hall_free(&hall);
}

static Status forecast_copies(Router *router, uint32_t count) {
    Router **copies = NEW(Router *, count);
    assert_non_null(copies);
    for (uint32_t i = 0; i < count; i++) copies[i] = router;
    Status status = routers_forecast(copies, count, false, &(Vec2){0});
    free(copies);
    return status;
}

static void a_forecast_refuses_what_is_well_beyond_the_bounds_and_nothing_within(void **state) {
    (void)state;
    Hall hall;
    Router router;
    RoutingCost cost = {0};
    hall_build(&hall, 1, 6);
    assert_int_equal(router_build(&router, &hall.walls, hall.radius_m, &cost, &(Vec2){0}),
                     STATUS_OK);
    uint32_t most = (uint32_t)MIN(ROUTING_MOST_LINKS / cost.links, ROUTING_MOST_STEPS / cost.steps);
    assert_int_equal(forecast_copies(&router, most), STATUS_OK);
    assert_int_equal(forecast_copies(&router, most + most / 4), STATUS_INVALID);
    router_free(&router);
    hall_free(&hall);
}

// Half of the lines pass a corner at the very clearance, where only rounding decides.
static Segment line_in(const Hall *hall, float clearance_m, Random *random) {
    const Walls *walls = &hall->walls;
    Vec2 corner = walls->edges[random_below(random, walls->edge_count)].a;
    float reach_m = box_size(walls->floor.box).x * random_unit(random) * random_unit(random);
    Vec2 offset = vec2_scale(vec2_from_angle(random_between(random, -PI_F, PI_F)), reach_m);
    Vec2 from = vec2_sub(corner, offset);
    float miss_m = random_below(random, 2) ? clearance_m : random_unit(random) * reach_m;
    return (Segment){from, vec2_add_scaled(from, tangent_direction(offset, miss_m),
                                           reach_m + random_between(random, 0, 3))};
}

static void the_tree_finds_the_wall_that_a_walk_through_the_cells_does(void **state) {
    (void)state;
    uint32_t blocked = 0, clear = 0;
    for (uint32_t seed = 0; seed < PLANS; seed++) {
        Hall hall;
        hall_build(&hall, seed, 3);
        Walls *walls = &hall.walls;
        Random random = {seed};
        for (uint32_t i = 0; i < 300; i++) {
            walls->tree.simd = MIN(i % SIMD_LEVEL_COUNT, simd_supported());
            float clearance_m = i % 5 == 0 ? 0 : hall.radius_m - WALL_TOLERANCE_M;
            Segment line = line_in(&hall, clearance_m, &random);
            bool is_blocked = false;
            for (uint32_t edge = 0; edge < walls->edge_count; edge++)
                is_blocked |= walls_edge_in_way(walls, edge, line, clearance_m);
            uint64_t steps = 0;
            assert_int_equal(walls_block(walls, line, clearance_m), is_blocked);
            assert_int_equal(walls_in_way(walls, line, clearance_m),
                             walls_walk_to_blocker(walls, line, clearance_m, &steps));
            ++*(is_blocked ? &blocked : &clear);
        }
        hall_free(&hall);
    }
    assert_true(blocked > 1000 && clear > 1000);
}

static Box random_box(Random *random) {
    Vec2 low = {random_between(random, 0, 100), random_between(random, 0, 100)};
    Vec2 size = {random_between(random, 0, 40), random_between(random, 0, 5)};
    return (Box){low, vec2_add(low, size)};
}

static void a_tree_finds_exactly_the_boxes_that_meet_one(void **state) {
    (void)state;
    Random random = {1};
    Box boxes[200];
    BoxTree tree = {0};
    BoxNumbers found = {0};
    for (uint32_t count = 0; count < COUNT_OF(boxes); count++) {
        Box box = boxes[count] = random_box(&random);
        assert_true(box_tree_find(&tree, box, &found));
        uint32_t met = 0;
        for (uint32_t i = 0; i < count; i++)
            if (boxes_meet(boxes[i], box))
                assert_true(met < found.count && found.items[met++] == i);
        assert_int_equal(found.count, met);
        assert_true(ARRAY_PUSH(&tree, (BoxNode){box, .number = count}));
        box_tree_arrange(&tree);
    }
    free(tree.items);
    free(found.items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_links_are_exactly_the_tangents_that_a_body_can_walk),
        cmocka_unit_test(a_sweep_visits_every_turn_that_can_be_walked_to),
        cmocka_unit_test(thinned_links_lose_no_way_and_lengthen_none_by_much),
        cmocka_unit_test(building_stops_at_either_bound),
        cmocka_unit_test(a_forecast_refuses_what_is_well_beyond_the_bounds_and_nothing_within),
        cmocka_unit_test(the_tree_finds_the_wall_that_a_walk_through_the_cells_does),
        cmocka_unit_test(a_tree_finds_exactly_the_boxes_that_meet_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
