// Checks clients/c against a daemon, whose world is a lockstep one with people who keep walking.
//
// usage: c_client_check URL WORLD CLIENTS STEPS
//        c_client_check URL WORLD    prints "ready", and waits for the daemon to be resumed
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <throng/client.h>
#include <time.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == THRONG_OK)

enum { PATIENCE_S = 60 };

typedef struct {
    uint64_t tick, last_event;
    uint32_t responses;
} Seen;

static ThrongError err;
static const char *url;
static uint32_t world;

static void check(bool holds, const char *condition, int line) {
    if (holds) return;
    fprintf(stderr, "line %d: %s\nthe last error: %s\n", line, condition, err.message);
    _Exit(EXIT_FAILURE);
}

static void on_message(ThrongClient *client, const Throng__V1__ServerMessage *message, void *user) {
    Seen *seen = user;
    CHECK(throng_poll(client, 0, NULL) == THRONG_INVALID);
    seen->responses += message->body_case == THRONG__V1__SERVER_MESSAGE__BODY_RESPONSE;
    if (message->body_case == THRONG__V1__SERVER_MESSAGE__BODY_FRAME)
        seen->tick = message->frame->tick;
    if (message->body_case != THRONG__V1__SERVER_MESSAGE__BODY_EVENTS) return;
    for (size_t i = 0; i < message->events->n_events; i++)
        CHECK(message->events->events[i]->number == ++seen->last_event);
}

static ThrongClient *open_client(Seen *seen) {
    ThrongOptions options = throng_options_default();
    options.url = url;
    options.timeout_s = PATIENCE_S;
    options.on_message = seen ? on_message : NULL;
    options.user = seen;
    ThrongClient *client = NULL;
    OK(throng_open(&options, &client, &err));
    return client;
}

// Every other view is cut into tiles, all of which are in reach.
static void watch(ThrongClient *client, size_t index) {
    Throng__V1__View view = THRONG__V1__VIEW__INIT;
    view.encoding = THRONG__V1__ENCODING__ENCODING_PACKED;
    view.radius_m = index % 2 ? (index % 4 == 1 ? 60 : 1000) : 0;
    view.compact = index % 3 != 2;
    Throng__V1__Watch asked = THRONG__V1__WATCH__INIT;
    asked.world = world;
    asked.view = &view;
    asked.events_case = THRONG__V1__WATCH__EVENTS_EVENTS_AFTER;
    OK(throng_request(client, THRONG_REQUEST(WATCH, watch, &asked), NULL, &err));
}

static const Throng__V1__State *step(ThrongClient *client, uint32_t ticks) {
    Throng__V1__StepWorld asked = THRONG__V1__STEP_WORLD__INIT;
    asked.world = world;
    asked.ticks = ticks;
    const Throng__V1__Response *response = NULL;
    OK(throng_call(client, THRONG_REQUEST(STEP_WORLD, step_world, &asked), &response, &err));
    return response->state;
}

static void compare(const Throng__V1__Frame *frame, const Throng__V1__Agents *exact) {
    CHECK(frame && frame->muster && frame->agents->n_id == exact->n_id);
    const Throng__V1__Agents *got = frame->agents;
    for (size_t i = 0; i < exact->n_id; i++) {
        CHECK(got->id[i] == exact->id[i] && got->activity[i] == exact->activity[i]);
        CHECK(hypot(got->x_m[i] - exact->x_m[i], got->y_m[i] - exact->y_m[i]) < 0.01);
        CHECK(fabsf(got->vx_mps[i] - exact->vx_mps[i]) < 0.01f);
    }
}

static void cut(const ThrongClient *client) { shutdown(throng_wait(client).fd, SHUT_RDWR); }

// So few that the server keeps all their sessions, however many clients there are.
static bool is_unlucky(size_t index) { return index % 3 == 0 && index < 300; }

// Halfway, every third loses its connection. on_message() sees to it that no event is lost.
static void many_clients_see_the_true_crowd(ThrongClient *director, size_t count, uint32_t steps) {
    ThrongClient **clients = calloc(count, sizeof *clients);
    Seen *seen = calloc(count, sizeof *seen);
    CHECK(clients && seen);
    for (size_t i = 0; i < count; i++) watch(clients[i] = open_client(&seen[i]), i);
    clock_t polling = 0;
    for (uint32_t turn = 0; turn < steps; turn++) {
        for (size_t i = 0; turn == steps / 2 && i < count; i++)
            if (is_unlucky(i)) cut(clients[i]);
        const Throng__V1__State *state = step(director, 10);
        double end_s = throng_now_s() + PATIENCE_S;
        polling -= clock();
        for (size_t i = 0; i < count; i++)
            while (seen[i].tick < state->world->tick) {
                OK(throng_poll_many(clients, count, 1, &err));
                OK(throng_status(clients[i], &err));
                CHECK(throng_now_s() < end_s);
            }
        polling += clock();
        for (size_t i = 0; i < count; i++) compare(throng_frame(clients[i], world), state->agents);
    }
    double frames = 0;
    for (size_t i = 0; i < count; i++) {
        ThrongStats stats = throng_stats(clients[i]);
        CHECK(stats.connections == 1u + is_unlucky(i) && stats.frames >= steps);
        CHECK(stats.bytes_in > stats.bytes_out && stats.bytes_out > 0 && stats.round_trip_s > 0);
        CHECK(seen[i].responses == 1 && seen[i].last_event == seen[0].last_event);
        frames += (double)stats.frames;
        throng_close(clients[i]);
    }
    CHECK(seen[0].last_event > 0);
    printf("%zu clients decoded %.0f frames, in %.1f µs of processor time each\n", count, frames,
           1e6 * (double)polling / CLOCKS_PER_SEC / frames);
    free(clients);
    free(seen);
}

// There are more of them than the server remembers, so some must be held back.
static void requests_act_once_over_lost_connections(ThrongClient *client) {
    uint64_t first_tick = step(client, 0)->world->tick;
    uint32_t serial = throng_wait(client).serial;
    Throng__V1__StepWorld asked = THRONG__V1__STEP_WORLD__INIT;
    asked.world = world;
    asked.ticks = 1;
    for (int i = 0; i < 100; i++)
        OK(throng_request(client, THRONG_REQUEST(STEP_WORLD, step_world, &asked), NULL, &err));
    cut(client);
    CHECK(step(client, 0)->world->tick == first_tick + 100);
    CHECK(throng_wait(client).serial != serial);
}

// Gives an input for the new avatar.
static Throng__V1__Input join(ThrongClient *client) {
    Throng__V1__Join asked = THRONG__V1__JOIN__INIT;
    asked.world = world;
    const Throng__V1__Response *response = NULL;
    OK(throng_call(client, THRONG_REQUEST(JOIN, join, &asked), &response, &err));
    Throng__V1__Input input = THRONG__V1__INPUT__INIT;
    input.world = world;
    input.avatar = response->joined->avatar;
    return input;
}

static void an_avatar_walks_on_after_a_loss_and_leaves_with_its_client(ThrongClient *director) {
    ThrongClient *client = open_client(NULL);
    Throng__V1__Input input = join(client);
    input.facing_case = THRONG__V1__INPUT__FACING_FACING_RAD;
    input.facing_rad = 2;
    OK(throng_input(client, &input, &err));
    cut(client);
    const Throng__V1__Agents *agents = step(client, 20)->agents;
    CHECK(fabsf(agents->facing_rad[agents->n_id - 1] - 2) < 0.01f);
    throng_close(client);
    for (double end_s = throng_now_s() + PATIENCE_S; step(director, 0)->world->avatars > 0;)
        CHECK(throng_now_s() < end_s);
}

static void wrong_requests_are_refused_and_the_session_goes_on(ThrongClient *client) {
    Throng__V1__GetState get = THRONG__V1__GET_STATE__INIT, bare = {0};
    get.world = 999;
    CHECK(throng_call(client, THRONG_REQUEST(GET_STATE, get_state, &get), NULL, &err) ==
          THRONG_REFUSED);
    CHECK(err.code == THRONG__V1__ERROR_CODE__ERROR_CODE_NOT_FOUND);
    CHECK(throng_call(client, THRONG_REQUEST(GET_STATE, get_state, &bare), NULL, &err) ==
          THRONG_INVALID);
    CHECK(throng_call(client, THRONG_REQUEST(GET_STATE, get_state, NULL), NULL, &err) ==
          THRONG_INVALID);
    OK(throng_ping(client, &err));
    CHECK(step(client, 0)->world->id == world);
}

static void an_avatar_and_a_watch_go_on_with_a_resumed_daemon(ThrongClient *client) {
    Throng__V1__Vector east = THRONG__V1__VECTOR__INIT;
    east.x = 1;
    Throng__V1__Input input = join(client);
    input.movement_case = THRONG__V1__INPUT__MOVEMENT_VELOCITY_MPS;
    input.velocity_mps = &east;
    OK(throng_input(client, &input, &err));
    watch(client, 0);
    step(client, 10);
    CHECK(puts("ready") >= 0 && fflush(stdout) == 0);
    while (throng_stats(client).connections < 2) OK(throng_poll(client, 1, &err));
    CHECK(throng_welcome(client)->epoch == 1);

    const Throng__V1__State *state = step(client, 10);
    CHECK(state->world->tick == 20 && state->agents->vx_mps[state->agents->n_id - 1] > 0.9f);
    for (double end_s = throng_now_s() + PATIENCE_S; throng_frame(client, world)->tick < 20;) {
        OK(throng_poll(client, 1, &err));
        CHECK(throng_now_s() < end_s);
    }
    compare(throng_frame(client, world), state->agents);
}

int main(int argc, char **argv) {
    CHECK(argc == 3 || argc == 5);
    url = argv[1];
    world = (uint32_t)strtoul(argv[2], NULL, 10);
    ThrongClient *director = open_client(NULL);
    if (argc == 3) {
        an_avatar_and_a_watch_go_on_with_a_resumed_daemon(director);
    } else {
        many_clients_see_the_true_crowd(director, strtoul(argv[3], NULL, 10),
                                        (uint32_t)strtoul(argv[4], NULL, 10));
        requests_act_once_over_lost_connections(director);
        an_avatar_walks_on_after_a_loss_and_leaves_with_its_client(director);
        wrong_requests_are_refused_and_the_session_goes_on(director);
    }
    throng_close(director);
    return EXIT_SUCCESS;
}
