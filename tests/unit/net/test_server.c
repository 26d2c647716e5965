// A real server on loopback, with clients on the same thread. What takes seconds in life is brought
// about by giving server_sweep() a later time.
#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "jobs/steady_clock.h"
#include "messages.h"
#include "net/server.h"

enum { OPCODE_BINARY = 2, OPCODE_CLOSE = 8, OPCODE_PING = 9, HUNG_UP = -1 };
enum { LARGE_FILE_BYTES = 3 << 20, LONGEST_MESSAGE = 4096 };

static const char large_file[LARGE_FILE_BYTES] = {[LARGE_FILE_BYTES - 1] = '!'};
static const EmbeddedFile file_list[] = {{"assets/a.js", large_file, LARGE_FILE_BYTES},
                                         {"index.html", "<p>", 3}};
static const EmbeddedFiles files = {file_list, COUNT_OF(file_list)};

static struct {
    uv_loop_t loop;
    Listener listener;
    Host *host;
    Server *server;
    ARRAY(int) sockets;
} rig;

static int set_up(void **state) {
    (void)state;
    Error err;
    assert_int_equal(uv_loop_init(&rig.loop), 0);
    assert_ok(listener_open("127.0.0.1", 0, &rig.listener, &err), err);
    assert_ok(host_create(&rig.loop, (HostDef){.resume_s = HOST_RESUME_S}, &rig.host, &err), err);
    ServerDef def = {.host = rig.host, .listener = &rig.listener, .files = &files};
    assert_ok(server_create(&rig.loop, def, &rig.server, &err), err);
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    while (rig.sockets.count > 0) close(rig.sockets.items[--rig.sockets.count]);
    server_destroy(rig.server);
    host_destroy(rig.host);
    listener_close(&rig.listener);
    return uv_loop_close(&rig.loop);
}

static int dial(const char *request) {
    struct sockaddr_in address = {AF_INET, htons(rig.listener.port), {htonl(INADDR_LOOPBACK)}, {0}};
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    assert_true(ARRAY_PUSH(&rig.sockets, fd));
    assert_int_equal(connect(fd, (struct sockaddr *)&address, sizeof address), 0);
    assert_int_equal(send(fd, request, strlen(request), 0), strlen(request));
    return fd;
}

// Runs the server until the bytes have come. Fewer mean that it hung up.
static size_t take(int fd, void *out, size_t size) {
    size_t taken = 0;
    while (taken < size) {
        ssize_t got = recv(fd, (char *)out + taken, size - taken, MSG_DONTWAIT);
        if (got == 0 || (got < 0 && errno != EAGAIN)) break;
        taken += got > 0 ? got : 0;
        if (got > 0) continue;
        uv_run(&rig.loop, UV_RUN_NOWAIT);
        usleep(100);
    }
    return taken;
}

static const char *take_head(int fd) {
    static char head[2048];
    memset(head, 0, sizeof head);
    for (size_t size = 0; !strstr(head, "\r\n\r\n"); size++)
        assert_int_equal(take(fd, head + size, 1), 1);
    return head;
}

static int open_websocket(void) {
    int fd = dial(
        "GET /any/path HTTP/1.1\r\nHost: localhost\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n\r\n");
    assert_contains(take_head(fd), " 101 ");
    return fd;
}

static void send_frame(int fd, int opcode, const uint8_t *data, size_t size) {
    uint8_t frame[8 + LONGEST_MESSAGE] = {0x80 | opcode};  // with a mask of zeros
    size_t head = size < 126 ? 6 : 8;
    frame[1] = 0x80 | (size < 126 ? size : 126);
    if (size >= 126) memcpy(frame + 2, &(uint16_t){htons(size)}, 2);
    memcpy(frame + head, data, size);
    assert_int_equal(send(fd, frame, head + size, MSG_NOSIGNAL), head + size);
}

typedef struct {
    int opcode;
    size_t size;
    uint8_t data[LONGEST_MESSAGE];
} Received;

static Received receive_frame(int fd) {
    uint8_t head[4];
    if (take(fd, head, 2) < 2) return (Received){.opcode = HUNG_UP};
    Received frame = {.opcode = head[0] & 0xf, .size = head[1]};
    if (frame.size == 126 && take(fd, head + 2, 2) == 2) frame.size = head[2] << 8 | head[3];
    assert_true(head[1] != 127 && frame.size <= sizeof frame.data);
    assert_int_equal(take(fd, frame.data, frame.size), frame.size);
    return frame;
}

// On a slow machine a ping may come at any time.
static Received receive_message(int fd) {
    Received frame = receive_frame(fd);
    while (frame.opcode == OPCODE_PING) frame = receive_frame(fd);
    return frame;
}

// `line` is bytes in hex, where ".." is any byte and "*" is all that is left.
static void assert_matches(const Received *message, const char *line) {
    size_t at = 0;
    for (const char *word = line + strspn(line, " \n"); *word;
         word += 2 + strspn(word + 2, " \n"), at++) {
        if (*word == '*') return;
        if (at < message->size && (*word == '.' || strtoul(word, NULL, 16) == message->data[at]))
            continue;
        for (size_t i = 0; i < message->size; i++) print_error("%02x ", message->data[i]);
        fail_with("differs at byte %zu from%s", at, line);
    }
    assert_int_equal(at, message->size);
}

static void play(int fd, const char *step) {
    if (step[0] == '<') {
        Received message = receive_message(fd);
        assert_matches(&message, step + 1);
        return;
    }
    uint8_t data[LONGEST_MESSAGE];
    size_t size = 0;
    for (char *at = (char *)step + 1; at[strspn(at, " \n")];)
        data[size++] = (uint8_t)strtoul(at, &at, 16);
    send_frame(fd, OPCODE_BINARY, data, size);
}

static void ask(int fd, Throng__V1__Request *request) {
    static uint64_t last_id;
    request->id = ++last_id;
    uint8_t data[LONGEST_MESSAGE];
    size_t size = throng__v1__client_message__pack(
        MESSAGE(ClientMessage, client_message,
                .body_case = THRONG__V1__CLIENT_MESSAGE__BODY_REQUEST, .request = request),
        data);
    send_frame(fd, OPCODE_BINARY, data, size);
    assert_int_equal(receive_message(fd).data[0] >> 3, THRONG__V1__SERVER_MESSAGE__BODY_RESPONSE);
}

static int open_session(void) {
    int fd = open_websocket();
    play(fd, "> 0a 02 08 01");
    play(fd, "< 0a *");
    return fd;
}

static void create_world(int fd, Throng__V1__Mode mode) {
    ask(fd, REQUEST(CREATE_WORLD, create_world, CreateWorld, .mode = mode,
                    .scenario = YAML(
                        "name: \"a \\\"b\\\" \\\\\"\nwalkable: POLYGON ((0 0, 9 0, 0 9, 0 0))\n"
                        "populations: [{name: a, at: [[1, 1]]}]")));
}

static void the_exchange_in_the_test_vectors_is_what_happens(void **state) {
    (void)state;
    FILE *file = fopen(TEST_CASES "/../vectors/exchange.txt", "r");
    assert_non_null(file);
    create_world(open_session(), MODE(REALTIME));  // in place of the demo
    int fd = open_websocket(), steps = 0;
    char line[256], step[4 * LONGEST_MESSAGE] = "";
    while (fgets(line, sizeof line, file)) {
        if (line[0] != ' ' && step[0]) {
            play(fd, step);
            step[0] = '\0';
            steps++;
        }
        if (strchr("<> ", line[0])) strncat(step, line, sizeof step - strlen(step) - 1);
    }
    fclose(file);
    play(fd, step);
    assert_true(steps >= 18);
}

static void silence_costs_the_connection_only_with_an_avatar_in_a_live_world(void **state) {
    (void)state;
    int live = open_session(), scripted = open_session();
    create_world(live, MODE(REALTIME));
    create_world(scripted, MODE(LOCKSTEP));
    ask(live, REQUEST(JOIN, join, Join, .world = 1));
    ask(scripted, REQUEST(JOIN, join, Join, .world = 2));

    server_sweep(rig.server, steady_now_s() + 6);
    assert_int_equal(receive_frame(live).opcode, OPCODE_PING);
    server_sweep(rig.server, steady_now_s() + 3600);
    assert_int_equal(receive_message(live).opcode, HUNG_UP);
    ask(scripted, REQUEST(LIST_WORLDS, list_worlds, ListWorlds));
}

static void a_handshake_that_stalls_is_ended(void **state) {
    (void)state;
    int half_request = dial("GET / HT"), no_hello = open_websocket();
    server_sweep(rig.server, steady_now_s() + 10);
    assert_int_equal(receive_frame(half_request).opcode, HUNG_UP);
    play(no_hello, "< 3a *");
    Received close = receive_message(no_hello);
    assert_int_equal(close.opcode, OPCODE_CLOSE);
    assert_matches(&close, " 03 f0");
}

static void files_are_served_whole_with_their_type(void **state) {
    (void)state;
    static char body[LARGE_FILE_BYTES + 1];
    int fd = dial("GET /assets/a.js?v=1 HTTP/1.1\r\nHost: localhost:1\r\n\r\n");
    const char *head = take_head(fd);
    assert_contains(head, "Content-Type: text/javascript");
    assert_contains(head, "default-src 'self'; connect-src 'self' ws://localhost:1 ");
    assert_int_equal(take(fd, body, sizeof body), LARGE_FILE_BYTES);
    assert_memory_equal(body, large_file, LARGE_FILE_BYTES);

    fd = dial("HEAD / HTTP/1.1\r\nHost: localhost\r\n\r\n");
    assert_contains(take_head(fd), "text/html; charset=utf-8\r\nContent-Length: 3\r\n");
    assert_int_equal(take(fd, body, 1), 0);
    assert_contains(take_head(dial("GET /assets HTTP/1.1\r\nHost: localhost\r\n\r\n")), " 404 ");
    assert_contains(take_head(dial("DELETE / HTTP/1.1\r\nHost: localhost\r\n\r\n")), " 405 ");
    assert_contains(take_head(dial("GET / HTTP/1.1\r\nHost: example.test\r\n\r\n")), " 403 ");
}

static void an_offer_of_http_2_gets_the_plain_reply(void **state) {
    (void)state;
    static char body[LARGE_FILE_BYTES + 1];
    int fd = dial(
        "GET /assets/a.js HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade, HTTP2-Settings\r\n"
        "Upgrade: h2c\r\nHTTP2-Settings: AAMAAABk\r\n\r\n");
    assert_contains(take_head(fd), " 200 ");
    assert_int_equal(take(fd, body, sizeof body), LARGE_FILE_BYTES);
}

static void a_name_stays_inside_its_label_in_the_metrics(void **state) {
    (void)state;
    create_world(open_session(), MODE(LOCKSTEP));
    char text[16 << 10] = "";
    take(dial("GET /metrics HTTP/1.0\r\n\r\n"), text, sizeof text - 1);
    assert_contains(text, "\nthrong_agents{world=\"1\",name=\"a \\\"b\\\" \\\\\"} 1\n");
    assert_contains(text, "\nthrong_clients 1\n");
}

static void a_port_in_use_is_one_sentence(void **state) {
    (void)state;
    Listener second;
    Error err;
    assert_int_equal(listener_open("127.0.0.1", rig.listener.port, &second, &err), STATUS_IO);
    assert_contains(err.message, "is already in use");
}

#define SERVER_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(the_exchange_in_the_test_vectors_is_what_happens),
        SERVER_TEST(silence_costs_the_connection_only_with_an_avatar_in_a_live_world),
        SERVER_TEST(a_handshake_that_stalls_is_ended),
        SERVER_TEST(files_are_served_whole_with_their_type),
        SERVER_TEST(an_offer_of_http_2_gets_the_plain_reply),
        SERVER_TEST(a_name_stays_inside_its_label_in_the_metrics),
        SERVER_TEST(a_port_in_use_is_one_sentence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
