#include "fixture.h"
#include "host/run/runs.h"
#include "jobs/steady_clock.h"

typedef struct {
    char text[WORLD_HASH_TEXT_SIZE];
} Hash;

static Hash hash_of_bare_world(const char *yaml, uint32_t ticks) {
    Scenario *scenario = NULL;
    World *world = NULL;
    Error err;
    assert_ok(scenario_parse(yaml, strlen(yaml), (Overrides){0}, &scenario, &err), err);
    assert_ok(world_create(scenario->site, 1, SIMD_SCALAR, &world, &err), err);
    for (uint32_t i = 0; i < ticks; i++) assert_ok(world_step(world, NULL, &err), err);
    Hash hash;
    world_hash_format(world_hash(world), hash.text);
    world_destroy(world);
    scenario_destroy(scenario);
    return hash;
}

static StoredRun stored_run(const Fixture *fixture, uint32_t index) {
    RunSummaries runs = {0};
    Error err;
    assert_ok(runs_list(fixture->scratch.database, (RunQuery){0}, &runs, &err), err);
    if (index >= runs.count) fail_with("there are only %u runs", runs.count);
    StoredRun run = runs.items[index];
    runs_free(&runs);
    return run;
}

static void the_hash_is_that_of_the_last_step_whatever_came_since(void **state) {
    Client *client = client_connect(*state, ROLE(ADMIN));
    uint32_t world = client_create(client, busy_hall, MODE(LOCKSTEP));
    assert_string_equal(client_state(client, world)->hash, hash_of_bare_world(busy_hall, 0).text);
    client_step(client, world, 7);
    Hash expected = hash_of_bare_world(busy_hall, 30);
    assert_string_equal(client_step(client, world, 23)->hash, expected.text);

    uint32_t avatar = client_join(client, world, 8, 3);
    client_input(client, MOVE(world, avatar, 1, 1, 0));
    const Throng__V1__State *joined = client_state(client, world);
    assert_string_equal(joined->hash, expected.text);
    assert_near(joined->agents->x_m[state_row(joined, avatar)], 8, 1e-6);
    client_ask(client, END(world));
    assert_string_equal(stored_run(*state, 0).state_hash, expected.text);
}

static void a_join_does_not_spoil_a_hash_that_nobody_has_asked_for_yet(void **state) {
    Fixture *fixture = *state;
    Client *client = client_connect(fixture, ROLE(ADMIN));
    uint32_t world = client_create(client, empty_hall, MODE(REALTIME));
    RUN_UNTIL(fixture, fixture_world(fixture, world)->info.tick >= 2);
    uint64_t tick = client_ask(client, PAUSE(world, true))->world->tick;
    client_join(client, world, 8, 3);
    assert_string_equal(client_state(client, world)->hash,
                        hash_of_bare_world(empty_hall, tick).text);
}

static void the_step_that_ends_a_world_returns_its_state(void **state) {
    Client *client = client_connect(*state, ROLE(ADMIN));
    uint32_t world = client_create(client, busy_hall, MODE(LOCKSTEP));
    const Throng__V1__State *last = client_step(client, world, 100000);
    assert_int_equal(last->world->phase, PHASE(ENDED));
    assert_between(last->world->tick, 100, 1000);
    assert_string_equal(last->hash, hash_of_bare_world(busy_hall, last->world->tick).text);
    assert_string_equal(stored_run(*state, 0).status, "finished");

    assert_string_equal(client_state(client, world)->hash, last->hash);
    assert_int_equal(error_code(client_ask(client, STEP(world, 1))), ERROR_CODE(WRONG_PHASE));
    assert_int_equal(error_code(client_ask(client, PAUSE(world, true))), ERROR_CODE(WRONG_PHASE));
    assert_int_equal(error_code(client_ask(client, REQUEST(JOIN, join, Join, .world = world))),
                     ERROR_CODE(WRONG_PHASE));
}

static void a_live_world_is_stepped_only_while_it_is_paused(void **state) {
    Fixture *fixture = *state;
    Client *client = client_connect(fixture, ROLE(ADMIN));
    uint32_t world = client_create(client, empty_hall, MODE(REALTIME));
    assert_int_equal(error_code(client_ask(client, STEP(world, 1))), ERROR_CODE(WRONG_PHASE));
    uint64_t tick = client_ask(client, PAUSE(world, true))->world->tick;
    assert_int_equal(client_step(client, world, 500)->world->tick, tick + 500);

    // Its clock starts afresh, so it neither waits out those ticks nor runs ahead.
    double resumed_s = steady_now_s();
    client_ask(client, PAUSE(world, false));
    RUN_UNTIL(fixture, fixture_world(fixture, world)->info.tick >= tick + 502);
    const Publication *now = fixture_world(fixture, world);
    assert_between(now->due_s, resumed_s + (double)(now->info.tick - tick - 500) / 20,
                   steady_now_s());
}

static void another_session_is_served_during_a_long_step_and_can_end_it(void **state) {
    Fixture *fixture = *state;
    Client *stepper = client_connect(fixture, ROLE(ADMIN)),
           *other = client_connect(fixture, ROLE(ADMIN));
    uint32_t world = client_create(stepper, empty_hall, MODE(LOCKSTEP));
    client_post(stepper, STEP(world, UINT32_MAX));
    RUN_UNTIL(fixture, fixture_world(fixture, world)->info.tick > 0);
    client_join(other, world, 3, 3);
    uint64_t tick = client_ask(other, END(world))->world->tick;
    const Throng__V1__State *last = client_response(stepper)->state;
    assert_int_equal(last->world->tick, tick);
    assert_int_equal(last->world->phase, PHASE(ENDED));
}

static void the_long_step_of_a_closed_session_is_cut_short(void **state) {
    Fixture *fixture = *state;
    Client *stepper = client_connect(fixture, ROLE(ADMIN)),
           *other = client_connect(fixture, ROLE(ADMIN));
    uint32_t world = client_create(stepper, empty_hall, MODE(LOCKSTEP));
    client_post(stepper, STEP(world, UINT32_MAX));
    client_detach(stepper, true);
    host_sweep(fixture->host, steady_now_s() + 10);
    assert_int_equal(client_step(other, world, 1)->world->phase, PHASE(RUNNING));
}

static void stopping_closes_every_run_whatever_is_under_way(void **state) {
    Fixture *fixture = *state;
    Client *stepper = client_connect(fixture, ROLE(ADMIN)),
           *maker = client_connect(fixture, ROLE(ADMIN));
    client_create(maker, empty_hall, MODE(REALTIME));
    client_post(stepper, STEP(client_create(stepper, empty_hall, MODE(LOCKSTEP)), UINT32_MAX));
    RUN_UNTIL(fixture, fixture_world(fixture, 2)->info.tick > 0);
    client_post(maker,
                REQUEST(CREATE_WORLD, create_world, CreateWorld, .scenario = YAML(empty_hall)));
    host_stop(fixture->host);
    assert_contains(client_response(stepper)->state->world->end_reason, "server stopped");
    for (uint32_t i = 0; i < 3; i++) assert_string_equal(stored_run(fixture, i).status, "stopped");
}

static void ended_worlds_are_kept_in_bounded_number_and_for_a_bounded_time(void **state) {
    Fixture *fixture = *state;
    Client *client = client_connect(fixture, ROLE(ADMIN));
    uint32_t lasting = client_create(client, empty_hall, MODE(LOCKSTEP));
    for (int i = 0; i < HOST_MAX_ENDED_WORLDS + 2; i++)
        client_ask(client, END(client_create(client, empty_hall, MODE(LOCKSTEP))));
    assert_int_equal(host_world_count(fixture->host), 1 + HOST_MAX_ENDED_WORLDS);
    assert_contains(client_ask(client, STEP(lasting + 1, 1))->error->message, "no longer kept");

    host_sweep(fixture->host, steady_now_s() + HOST_KEEP_ENDED_S);
    assert_int_equal(host_world_count(fixture->host), 1);
    assert_int_equal(client_step(client, lasting, 1)->world->tick, 1);
}

static void a_refused_scenario_names_its_line_and_leaves_nothing(void **state) {
    Fixture *fixture = *state;
    Client *client = client_connect(fixture, ROLE(ADMIN));
    const Throng__V1__Response *response =
        client_ask(client, REQUEST(CREATE_WORLD, create_world, CreateWorld,
                                   .scenario = YAML("name: a\ntick_rat: 3\n")));
    assert_int_equal(error_code(response), ERROR_CODE(INVALID));
    assert_int_equal(response->error->line, 2);
    assert_int_equal(client_create(client, empty_hall, MODE(LOCKSTEP)), 1);
    assert_int_equal(
        client_ask(client, REQUEST(LIST_RUNS, list_runs, ListRuns, .limit = 0))->runs->n_runs, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(the_hash_is_that_of_the_last_step_whatever_came_since),
        HOST_TEST(a_join_does_not_spoil_a_hash_that_nobody_has_asked_for_yet),
        HOST_TEST(the_step_that_ends_a_world_returns_its_state),
        HOST_TEST(a_live_world_is_stepped_only_while_it_is_paused),
        HOST_TEST(another_session_is_served_during_a_long_step_and_can_end_it),
        HOST_TEST(the_long_step_of_a_closed_session_is_cut_short),
        HOST_TEST(stopping_closes_every_run_whatever_is_under_way),
        HOST_TEST(ended_worlds_are_kept_in_bounded_number_and_for_a_bounded_time),
        HOST_TEST(a_refused_scenario_names_its_line_and_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
