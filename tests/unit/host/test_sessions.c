#include "base/random.h"
#include "fixture.h"
#include "host/access/admission.h"
#include "host/requests.h"
#include "host/response_cache.h"
#include "jobs/steady_clock.h"

// tests/e2e/test_daemon_roles.py holds the table itself to the one in the manual.
static bool is_allowed(Throng__V1__Role role, uint32_t body) {
    const RequestKind *kind = request_kinds;
    while (kind->body != body) assert_true(++kind < request_kinds + request_kind_count);
    return role >= kind->least_role && !(kind->observes && role == ROLE(PARTICIPANT));
}

static void every_role_is_allowed_exactly_its_requests(void **state) {
    const ProtobufCMessageDescriptor *schema = &throng__v1__request__descriptor;
    assert_int_equal(request_kind_count, schema->n_fields - 1);
    for (Throng__V1__Role role = ROLE(VIEWER); role <= ROLE(ADMIN); role++) {
        Client *client = client_connect(*state, role);
        assert_int_equal(client->welcome->role, role);
        for (unsigned i = 1; i < schema->n_fields; i++) {
            const ProtobufCFieldDescriptor *field = &schema->fields[i];
            max_align_t body[16];
            protobuf_c_message_init(field->descriptor, body);
            Throng__V1__ErrorCode code =
                error_code(client_ask(client, MESSAGE(Request, request, .body_case = field->id,
                                                      .list_worlds = (void *)body)));
            assert_int_not_equal(code, ERROR_CODE(UNSUPPORTED));
            if ((code == ERROR_CODE(FORBIDDEN)) == is_allowed(role, field->id))
                fail_with("role %d got code %d for %s", role, code, field->name);
        }
        assert_int_equal(error_code(client_ask(client, MESSAGE(Request, request, .id = 0))),
                         ERROR_CODE(UNSUPPORTED));
    }
}

static void resuming_never_raises_a_role(void **state) {
    Client *viewer = client_connect(*state, ROLE(VIEWER)), *again = client_resume(*state, viewer);
    assert_true(again->welcome->resumed && viewer->replaced);
    assert_int_equal(again->welcome->role, ROLE(VIEWER));
}

static void a_retried_request_acts_once(void **state) {
    Client *client = client_connect(*state, ROLE(ADMIN));
    uint32_t world = client_create(client, empty_hall, MODE(LOCKSTEP));
    Throng__V1__Request *step = STEP(world, 5);
    client_post(client, step);
    client_post(client, step);
    client_post(client, STEP(world, 1));
    client_post(client, step);
    const uint64_t ticks[] = {5, 5, 6, 5};
    for (size_t i = 0; i < COUNT_OF(ticks); i++)
        assert_int_equal(client_response(client)->state->world->tick, ticks[i]);

    for (int i = 0; i < RESPONSE_CACHE_COUNT; i++) client_state(client, world);
    assert_int_equal(error_code(client_ask(client, step)), ERROR_CODE(INVALID));
    assert_int_equal(client_state(client, world)->world->tick, 6);
}

static void a_retry_over_a_resumed_session_waits_for_the_first_and_is_answered_once(void **state) {
    Client *first = client_connect(*state, ROLE(ADMIN));
    uint32_t world = client_create(first, empty_hall, MODE(LOCKSTEP));
    Throng__V1__Request *step = STEP(world, 200), *next = STEP(world, 1);
    client_post(first, step);  // it cannot be answered before the loop runs again
    client_post(first, next);
    client_detach(first, false);
    Client *second = client_resume(*state, first);
    client_post(second, step);
    client_post(second, next);
    assert_int_equal(client_response(second)->state->world->tick, 200);
    assert_int_equal(client_response(second)->state->world->tick, 201);
    assert_int_equal(client_state(second, world)->world->tick, 201);
}

static void a_watch_acts_again_on_a_new_connection_only(void **state) {
    Client *first = client_connect(*state, ROLE(ADMIN));
    Throng__V1__Request *watch =
        REQUEST(WATCH, watch, Watch, .world = client_create(first, empty_hall, MODE(LOCKSTEP)));
    client_ask(first, watch);
    client_ask(first, watch);
    Client *second = client_resume(*state, first);
    client_ask(second, watch);
    client_ask(second, watch);
    assert_int_equal(first->watch_calls, 1);
    assert_int_equal(second->watch_calls, 1);
}

static void pipelined_inputs_and_steps_apply_in_order_across_worlds(void **state) {
    Client *client = client_connect(*state, ROLE(ADMIN));
    uint32_t worlds[2], avatars[2];
    double x_m[2] = {20, 20}, vx_mps[2] = {0, 0};
    for (int i = 0; i < 2; i++) {
        worlds[i] = client_create(client, empty_hall, MODE(LOCKSTEP));
        avatars[i] = client_join(client, worlds[i], x_m[i], 2);
    }
    struct {
        uint32_t which;
        double x_m;
    } expected[100];
    Random random = {7};
    for (size_t step = 0; step < COUNT_OF(expected); step++) {
        for (uint32_t inputs = random_below(&random, 3); inputs > 0; inputs--) {
            uint32_t i = random_below(&random, 2);
            vx_mps[i] = random_between(&random, -1, 1);
            client_input(client, MOVE(worlds[i], avatars[i], 0, vx_mps[i], 0));
        }
        uint32_t i = expected[step].which = random_below(&random, 2),
                 ticks = random_below(&random, 4);
        client_post(client, STEP(worlds[i], ticks));
        expected[step].x_m = x_m[i] += vx_mps[i] * ticks / 20;
    }
    for (size_t step = 0; step < COUNT_OF(expected); step++) {
        const Throng__V1__State *now = client_response(client)->state;
        assert_int_equal(now->world->id, worlds[expected[step].which]);
        assert_near(now->agents->x_m[state_row(now, avatars[expected[step].which])],
                    expected[step].x_m, 1e-3);
    }
}

static void only_changes_of_movement_are_logged_and_one_for_each_tick(void **state) {
    Fixture *fixture = *state;
    Client *client = client_connect(fixture, ROLE(ADMIN));
    uint32_t world = client_create(client, empty_hall, MODE(LOCKSTEP)),
             avatar = client_join(client, world, 5, 2);
    client_input(client, MOVE(world, avatar, 1, -1, 0));
    client_input(client, MOVE(world, avatar, 3, 1, 0));
    client_input(client, MOVE(world, avatar, 2, 0, 1));  // older
    client_step(client, world, 10);
    client_input(client, MOVE(world, avatar, 4, 1, 0));
    assert_int_equal(publication_input(fixture_world(fixture, world), (AgentId){avatar}), 3);
    const Throng__V1__State *now = client_step(client, world, 10);
    assert_int_equal(publication_input(fixture_world(fixture, world), (AgentId){avatar}), 4);
    assert_near(now->agents->x_m[state_row(now, avatar)], 6, 1e-3);
    client_ask(client, END(world));
    assert_int_equal(scratch_query(&fixture->scratch, "SELECT count(*) FROM commands"), 2);
}

static Throng__V1__ErrorCode next_error(Client *client) {
    const Throng__V1__ServerMessage *message = client_next(client);
    assert_true(IS(message, ERROR));
    return message->error->code;
}

static void a_bad_input_gets_an_error_and_changes_nothing(void **state) {
    Client *owner = client_connect(*state, ROLE(ADMIN)),
           *other = client_connect(*state, ROLE(ADMIN));
    uint32_t world = client_create(owner, empty_hall, MODE(LOCKSTEP)),
             avatar = client_join(owner, world, 5, 2);
    const double absurd[] = {NAN, INFINITY, -INFINITY, 1e300, -2e6};
    for (size_t i = 0; i < COUNT_OF(absurd); i++) {
        Throng__V1__Input *input = MOVE(world, avatar, 0, 1, absurd[i]);
        for (int movement = 0; movement < 3; movement++, input->movement_case++) {
            client_input(owner, input);
            assert_int_equal(next_error(owner), ERROR_CODE(INVALID));
        }
        client_input(owner, MESSAGE(Input, input, .world = world, .avatar = avatar,
                                    .facing_case = THRONG__V1__INPUT__FACING_FACING_RAD,
                                    .facing_rad = absurd[i]));
        assert_int_equal(next_error(owner), ERROR_CODE(INVALID));
    }
    client_input(other, MOVE(world, avatar, 0, 1, 0));
    assert_int_equal(next_error(other), ERROR_CODE(FORBIDDEN));
    assert_int_equal(error_code(client_ask(
                         other, REQUEST(LEAVE, leave, Leave, .world = world, .avatar = avatar))),
                     ERROR_CODE(FORBIDDEN));

    // Only the world can tell that a place is outside.
    client_input(owner, MESSAGE(Input, input, .world = world, .avatar = avatar,
                                .movement_case = THRONG__V1__INPUT__MOVEMENT_DESTINATION_M,
                                .destination_m = VECTOR(5, 50)));
    const Throng__V1__State *now = client_step(other, world, 10);
    assert_int_equal(next_error(owner), ERROR_CODE(INVALID));
    assert_near(now->agents->x_m[state_row(now, avatar)], 5, 1e-6);
    assert_near(now->agents->y_m[state_row(now, avatar)], 2, 1e-6);
}

static void a_dropped_avatar_stands_still_until_its_time_is_up(void **state) {
    Fixture *fixture = *state;
    Client *owner = client_connect(fixture, ROLE(PARTICIPANT)),
           *other = client_connect(fixture, ROLE(ADMIN));
    uint32_t world = client_create(other, empty_hall, MODE(LOCKSTEP)),
             avatar = client_join(owner, world, 5, 2);
    client_input(owner, MOVE(world, avatar, 1, 1, 0));
    client_step(other, world, 20);
    client_detach(owner, false);
    const Throng__V1__State *now = client_step(other, world, 20);
    assert_near(now->agents->x_m[state_row(now, avatar)], 6, 1e-3);

    owner = client_resume(fixture, owner);
    client_input(owner, MOVE(world, avatar, 1, 1, 0));
    now = client_step(other, world, 20);
    assert_near(now->agents->x_m[state_row(now, avatar)], 7, 1e-3);

    client_detach(owner, false);
    host_sweep(fixture->host, steady_now_s() + fixture->def.resume_s / 2);
    assert_int_equal(client_state(other, world)->world->avatars, 1);
    host_sweep(fixture->host, steady_now_s() + fixture->def.resume_s);
    assert_int_equal(client_state(other, world)->world->avatars, 0);
    assert_false(client_resume(fixture, owner)->welcome->resumed);
}

static void a_closed_session_finishes_what_it_sent_and_leaves_no_avatar(void **state) {
    Fixture *fixture = *state;
    Client *client = client_connect(fixture, ROLE(ADMIN));
    uint32_t world = client_create(client, empty_hall, MODE(LOCKSTEP));
    client_post(client, REQUEST(JOIN, join, Join, .world = world));
    client_post(client, PAUSE(world, true));
    client_detach(client, true);
    const Publication *now = fixture_world(fixture, world);
    RUN_UNTIL(fixture, now->info.phase == PHASE(PAUSED) && now->info.avatars == 0);
    assert_false(client_resume(fixture, client)->welcome->resumed);
}

static void a_role_has_only_so_many_avatars(void **state) {
    Client *admin = client_connect(*state, ROLE(ADMIN)),
           *client = client_connect(*state, ROLE(PARTICIPANT));
    uint32_t world = client_create(admin, empty_hall, MODE(LOCKSTEP));
    for (uint32_t i = 0; i < client->welcome->limits->avatars; i++)
        client_join(client, world, 5, 2);
    assert_int_equal(error_code(client_ask(client, REQUEST(JOIN, join, Join, .world = world))),
                     ERROR_CODE(LIMIT));
    client_ask(admin, END(world));
    client_join(client, client_create(admin, empty_hall, MODE(LOCKSTEP)), 5, 2);
}

static void requests_wait_while_the_link_is_congested_and_then_fill_the_inbox(void **state) {
    Client *client = client_connect(*state, ROLE(VIEWER));
    client->congested = true;
    while (!session_is_full(client->session))
        client_post(client, REQUEST(LIST_WORLDS, list_worlds, ListWorlds));
    assert_int_equal(client->last_id, SESSION_INBOX_COUNT);
    assert_int_equal(client->inbox.count, client->read_count);
    client->congested = false;
    session_advance(client->session);
    for (uint64_t id = 1; id <= client->last_id; id++)
        assert_int_equal(client_response(client)->id, id);
}

static void too_many_dropped_sessions_cost_those_without_avatars_first(void **state) {
    Client *owner = client_connect(*state, ROLE(ADMIN)),
           *oldest = client_connect(*state, ROLE(VIEWER));
    client_join(owner, client_create(owner, empty_hall, MODE(LOCKSTEP)), 5, 2);
    client_detach(owner, false);
    client_detach(oldest, false);
    for (int i = 0; i < SESSION_MAX_DROPPED; i++)
        client_detach(client_connect(*state, ROLE(VIEWER)), false);
    assert_true(client_resume(*state, owner)->welcome->resumed);
    assert_false(client_resume(*state, oldest)->welcome->resumed);
}

static Client *drop_with_half_a_file(Fixture *fixture) {
    Client *client = client_connect(fixture, ROLE(INSTRUCTOR));
    Throng__V1__Request *piece =
        REQUEST(UPLOAD_RECORDING, upload_recording, UploadRecording, .file_name = "a.csv",
                .bytes = 2, .data = {1, (uint8_t *)"t"});
    assert_int_equal(error_code(client_ask(client, piece)), ERROR_CODE(UNSPECIFIED));
    client_detach(client, false);
    return client;
}

static void far_fewer_dropped_sessions_may_be_bulky_and_a_closed_batch_is_no_bulk(void **state) {
    Client *light = client_connect(*state, ROLE(INSTRUCTOR));
    uint32_t batch = client_ask(light, REQUEST(CREATE_BATCH, create_batch, CreateBatch,
                                               .scenario = YAML(empty_hall), .count = 1))
                         ->batch->batch;
    client_ask(light, REQUEST(CLOSE_BATCH, close_batch, CloseBatch, .batch = batch));
    client_detach(light, false);
    Client *first = drop_with_half_a_file(*state), *second = drop_with_half_a_file(*state);
    for (int i = 1; i < SESSION_MAX_BULKY; i++) drop_with_half_a_file(*state);
    assert_false(client_resume(*state, first)->welcome->resumed);
    assert_true(client_resume(*state, second)->welcome->resumed);
    assert_true(client_resume(*state, light)->welcome->resumed);
}

static void directing_one_agent_takes_no_snapshot_until_somebody_asks(void **state) {
    Client *client = client_connect(*state, ROLE(ADMIN));
    uint32_t world = client_create(client, busy_hall, MODE(LOCKSTEP));
    const Publication *now = fixture_world(*state, world);
    uint64_t serial = now->snapshot_serial;
    for (uint32_t agent = 1; agent <= 20; agent++) {
        Throng__V1__Steer *steer = MESSAGE(
            Steer, steer, .who_case = THRONG__V1__STEER__WHO_AGENT, .agent = agent,
            .direction_case = THRONG__V1__STEER__DIRECTION_HEADING_RAD, .heading_rad = M_PI / 2);
        const Throng__V1__Response *response =
            client_ask(client, REQUEST(ORDER, order, Order, .world = world,
                                       .body_case = THRONG__V1__ORDER__BODY_STEER, .steer = steer));
        assert_int_equal(response->ordered->agent, agent);
    }
    assert_int_equal(now->snapshot_serial, serial);
    client_step(client, world, 1);
    assert_true(now->snapshot_serial > serial);
}

static void the_oldest_forks_are_forgotten(void **state) {
    (void)state;
    Lineage lineage = {0};
    for (uint64_t run = 1; run <= 3 * LINEAGE_MOST_FORKS / 2 + 1; run++) {
        assert_true(lineage_make_room(&lineage));
        lineage.items[lineage.count++] = (Descent){.fork.run = run};
    }
    assert_int_equal(lineage.capacity, LINEAGE_MOST_FORKS);
    assert_int_equal(lineage.items[0].fork.run, LINEAGE_MOST_FORKS + 1);
    free(lineage.items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(every_role_is_allowed_exactly_its_requests),
        HOST_TEST(resuming_never_raises_a_role),
        HOST_TEST(a_retried_request_acts_once),
        HOST_TEST(a_retry_over_a_resumed_session_waits_for_the_first_and_is_answered_once),
        HOST_TEST(a_watch_acts_again_on_a_new_connection_only),
        HOST_TEST(pipelined_inputs_and_steps_apply_in_order_across_worlds),
        HOST_TEST(only_changes_of_movement_are_logged_and_one_for_each_tick),
        HOST_TEST(a_bad_input_gets_an_error_and_changes_nothing),
        HOST_TEST(a_dropped_avatar_stands_still_until_its_time_is_up),
        HOST_TEST(a_closed_session_finishes_what_it_sent_and_leaves_no_avatar),
        HOST_TEST(a_role_has_only_so_many_avatars),
        HOST_TEST(requests_wait_while_the_link_is_congested_and_then_fill_the_inbox),
        HOST_TEST(too_many_dropped_sessions_cost_those_without_avatars_first),
        HOST_TEST(far_fewer_dropped_sessions_may_be_bulky_and_a_closed_batch_is_no_bulk),
        HOST_TEST(directing_one_agent_takes_no_snapshot_until_somebody_asks),
        cmocka_unit_test(the_oldest_forks_are_forgotten),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
