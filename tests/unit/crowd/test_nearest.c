// The sort, and the search at one lane against brute force. The determinism test holds the wider
// ones to it.
#include "check.h"
#include "crowd/nearest.h"

static uint32_t count_nearer(const Agents *agents, uint32_t own, float limit_sq,
                             uint32_t limit_row) {
    uint32_t count = 0;
    for (uint32_t row = 0; row < agents->count; row++) {
        float distance_sq =
            vec2_length_sq(vec2_sub(agent_position(agents, row), agent_position(agents, own)));
        count +=
            row != own && (distance_sq < limit_sq || (distance_sq == limit_sq && row < limit_row));
    }
    return count;
}

static void check_agent(Crowd *crowd, uint32_t row, uint32_t wanted, float range_m) {
    const Agents *agents = &crowd->agents;
    Neighbors found;
    KERNEL(neighbors_find)(crowd, row, 1, (int32_t)wanted, range_m, &found);
    uint32_t in_range = count_nearer(agents, row, range_m * range_m, 0);
    assert_int_equal(found.count, MIN(in_range, wanted));
    uint64_t ranks = 0;
    for (int32_t i = 0; i < found.count; i++) {
        uint32_t other = found.rows[found.places[i].all];
        float distance_sq =
            vec2_length_sq(vec2_sub(agent_position(agents, other), agent_position(agents, row)));
        uint32_t rank = count_nearer(agents, row, distance_sq, other);
        assert_true(other != row && rank < wanted);
        ranks |= 1ULL << rank;
    }
    assert_int_equal(ranks, (1ULL << found.count) - 1);
}

// Lattices make exact ties, and the tightest crowds overflow the list of candidates.
static void each_agent_gets_exactly_its_nearest_within_range(void **state) {
    const Walls *walls = *state;
    static const float sides_m[] = {1, 4, 15, 60, 800};
    for (uint32_t round = 0; round < 30; round++) {
        Random random = {round};
        Crowd crowd = {0};
        uint32_t count = round % 3 == 0 ? 1500 : 1 + random_below(&random, 200);
        float side_m = sides_m[round % COUNT_OF(sides_m)], step_m = round % 2 ? 0.25f : 1e-4f;
        assert_true(crowd_reserve(&crowd, count));
        for (uint32_t i = 0; i < count; i++) {
            uint32_t row = agents_add(&crowd.agents);
            crowd.agents.x_m[row] = floorf(random_unit(&random) * side_m / step_m) * step_m;
            crowd.agents.y_m[row] = floorf(random_unit(&random) * side_m / step_m) * step_m;
            crowd.agents.search_m[row] = random_between(&random, 0, 3);
        }
        crowd_index(&crowd, walls, simd_supported(), NULL);
        for (uint32_t i = 0; i < 60; i++)
            check_agent(&crowd, random_below(&random, count),
                        random_below(&random, MOST_NEIGHBORS + 1),
                        0.5f * (float)(1 + random_below(&random, 8)));
        crowd_free(&crowd);
    }
}

// The cell that a row belongs in, where the unnoticed have the last.
static uint32_t cell_of(const Crowd *crowd, uint32_t row) {
    const Grid *grid = &crowd->grid;
    if (crowd->agents.travel[row].marks & MARK_UNNOTICED)
        return (uint32_t)(grid->bands * grid->columns);
    return (uint32_t)(grid_band(grid, crowd->agents.y_m[row]) * grid->columns +
                      grid_column(grid, crowd->agents.x_m[row]));
}

static void check_sort(Crowd *crowd, const Walls *walls, SimdLevel simd, Pool *pool) {
    const Agents *agents = &crowd->agents;
    uint32_t staying = 0;
    for (uint32_t row = 0; row < agents->count; row++)
        staying += agents->activity[row] != ACTIVITY_ARRIVED;
    crowd_index(crowd, walls, simd, pool);
    assert_int_equal(agents->count, staying);
    for (uint32_t row = 0; row < staying; row++) {
        uint32_t cell = cell_of(crowd, row), was = crowd->order[row];
        assert_in_range(row, crowd->grid.starts.items[cell],
                        crowd->grid.starts.items[cell + 1] - 1);
        assert_true(row == 0 || cell_of(crowd, row - 1) < cell ||
                    (cell_of(crowd, row - 1) == cell && crowd->order[row - 1] < was));
        assert_int_equal(agents->id[row], crowd->before.id[was]);
        assert_int_equal(agents->travel[row].target, agents->id[row]);
        assert_int_not_equal(agents->activity[row], ACTIVITY_ARRIVED);
    }
}

// The first sort of each crowd starts from no order at all. In some crowds all share one cell, and
// in some most or all leave at once.
static void any_number_of_threads_sorts_stably_by_cell(void **state) {
    static const float sides_m[] = {0.1f, 30, 150, 850}, leaving[] = {0, 0.01f, 0.01f, 0.7f, 1};
    for (uint32_t round = 0; round < 20; round++) {
        Random random = {round};
        Pool *pool = NULL;
        assert_int_equal(pool_create(1 + round % 7, &pool, NULL), STATUS_OK);
        Crowd crowd = {.has_unnoticed = true};
        Agents *agents = &crowd.agents;
        assert_true(crowd_reserve(&crowd, 14000));
        for (uint32_t count = 4000 + random_below(&random, 10000); agents->count < count;) {
            uint32_t row = agents_add(agents);
            agents->id[row] = agents->travel[row].target = row + 1;
            agents->x_m[row] = random_unit(&random) * sides_m[round % COUNT_OF(sides_m)];
            agents->y_m[row] = random_unit(&random) * sides_m[round % COUNT_OF(sides_m)];
            if (random_below(&random, 50) == 0) agents->travel[row].marks = MARK_UNNOTICED;
        }
        for (uint32_t tick = 0; tick < 3; tick++) {
            check_sort(&crowd, *state, MIN(round % SIMD_LEVEL_COUNT, simd_supported()), pool);
            for (uint32_t row = 0; row < agents->count; row++) {
                agents->y_m[row] += random_between(&random, -0.1f, 0.1f);
                if (random_unit(&random) < leaving[round % COUNT_OF(leaving)])
                    agents->activity[row] = ACTIVITY_ARRIVED;
            }
        }
        crowd_free(&crowd);
        pool_destroy(pool);
    }
}

int main(void) {
    Shape floor = {(Vec2[]){{-900, -900}, {900, -900}, {900, 900}, {-900, 900}}, 4, (uint32_t[]){4},
                   1};
    BuildingDef plan = {.levels = &(LevelDef){.floor = floor}, .level_count = 1};
    Building building;
    Walls walls;
    if (building_lay_out(&building, &plan, NULL, NULL) != STATUS_OK ||
        !walls_build(&walls, &building, 0.2f, 1))
        return 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(each_agent_gets_exactly_its_nearest_within_range, &walls),
        cmocka_unit_test_prestate(any_number_of_threads_sorts_stably_by_cell, &walls)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    walls_free(&walls);
    building_free(&building);
    return failures;
}
