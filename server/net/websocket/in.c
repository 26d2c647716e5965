#include <string.h>

#include "jobs/steady_clock.h"
#include "net/websocket/websocket.h"
#include "net/websocket/wire_check.h"

#define BODY(NAME) THRONG__V1__CLIENT_MESSAGE__BODY_##NAME

static void link_send(void *context, Packet *packet) {
    Connection *connection = context;
    if (packet)
        wire_mend_texts(&throng__v1__server_message__descriptor, packet->data, packet->size);
    watches_owe_events(&connection->watches);
    websocket_queue(connection, packet_retain(packet));
}

static bool link_is_congested(void *context) { return websocket_is_congested(context); }

static Status link_watch(void *context, HostedWorld *world, const Throng__V1__Watch *watch,
                         Throng__V1__Watching *out, Error *err) {
    Connection *connection = context;
    return watches_set(&connection->watches, &connection->server->audiences, world, watch,
                       connection->outbox.queued_count + 1, out, err);
}

static void link_unwatch(void *context, uint32_t world) {
    Connection *connection = context;
    Watch *watch = watches_find(&connection->watches, world);
    if (watch) watches_remove(&connection->watches, &connection->server->audiences, watch);
}

static bool link_is_watching(void *context, uint32_t world) {
    return watches_find(&((Connection *)context)->watches, world) != NULL;
}

static void link_replaced(void *context) {
    Connection *connection = context;
    connection->session = NULL;
    websocket_close(connection, CLOSE_REPLACED);
}

static void link_dismissed(void *context) {
    Connection *connection = context;
    connection->session = NULL;
    websocket_close(connection, CLOSE_DISMISSED);
}

static void greet(Connection *connection, const Throng__V1__Hello *hello) {
    SessionLink link = {connection,     link_send,           link_is_congested,
                        link_watch,     link_unwatch,        link_replaced,
                        link_dismissed, connection->address, link_is_watching};
    connection->session = session_open(connection->server->def.host, hello, link);
    if (!connection->session) {
        websocket_close(connection, CLOSE_REFUSED);
    } else if (connection->phase == CONNECTION_GREETING) {
        connection->phase = CONNECTION_OPEN;
        connection->deadline_s = INFINITY;
    }
}

static void answer_ping(Connection *connection, const Throng__V1__Ping *ping) {
    Throng__V1__Pong pong = THRONG__V1__PONG__INIT;
    pong.client_time_s = ping->client_time_s;
    pong.server_time_s = steady_now_s();
    websocket_queue(connection, packet_create(SERVER_MESSAGE(PONG, pong, &pong)));
}

// For all messages but those that the session takes.
static void handle_here(Connection *connection, const Throng__V1__ClientMessage *message) {
    bool is_hello = message->body_case == BODY(HELLO);
    if (is_hello != (connection->phase == CONNECTION_GREETING)) {
        websocket_reject(connection, CLOSE_PROTOCOL_ERROR, ERROR_CODE(INVALID),
                         is_hello ? "Hello came twice" : "the first message must be Hello");
    } else if (is_hello) {
        greet(connection, message->hello);
    } else if (message->body_case == BODY(PING)) {
        answer_ping(connection, message->ping);
    } else if (message->body_case == BODY(POSES) && connection->session) {
        session_receive_poses(connection->session, message);
    } else {
        Error unknown = {.message = "the message is empty, or newer than this server"};
        websocket_queue(connection, packet_create_error(ERROR_CODE(UNSUPPORTED), &unknown));
    }
}

static void handle(Connection *connection, const uint8_t *data, size_t size) {
    Error fault = {.message = "the message is not a throng.v1.ClientMessage"};
    WireVerdict verdict = wire_check(&throng__v1__client_message__descriptor, data, size, &fault);
    Throng__V1__ClientMessage *message =
        verdict == WIRE_MALFORMED ? NULL : throng__v1__client_message__unpack(NULL, size, data);
    bool is_request = message && message->body_case == BODY(REQUEST);
    bool is_input = message && message->body_case == BODY(INPUT) && verdict == WIRE_SOUND;
    if (connection->session && (is_request || is_input)) {
        session_receive(connection->session, message, size, verdict == WIRE_SOUND ? NULL : &fault);
        if (connection->session && session_is_full(connection->session))
            connection_wake(connection);
        return;
    }
    if (message && verdict == WIRE_SOUND)
        handle_here(connection, message);
    else
        websocket_reject(connection, CLOSE_MALFORMED, ERROR_CODE(INVALID), fault.message);
    if (message) throng__v1__client_message__free_unpacked(message, NULL);
}

// A frame's header says how long it is, so one that is too long is refused before it has come.
static bool admit(Connection *connection, size_t size) {
    if (!lws_frame_is_binary(connection->wsi)) {
        websocket_reject(connection, CLOSE_TEXT_FRAME, ERROR_CODE(INVALID),
                         "the message is text; need a binary throng.v1.ClientMessage");
        return false;
    }
    size_t limit =
        connection->session ? session_message_limit(connection->session) : HELLO_MAX_BYTES;
    size_t to_come = lws_remaining_packet_payload(connection->wsi);
    if (to_come <= limit && connection->incoming.count + size + to_come <= limit) return true;
    Error err;
    error_format(&err, (InputPos){0}, "the message is longer than %zu bytes%s", limit,
                 connection->session ? "" : ", the most before Hello");
    websocket_reject(connection, CLOSE_TOO_LARGE, ERROR_CODE(LIMIT), err.message);
    return false;
}

static void forget_parts(Connection *connection) {
    free(connection->incoming.items);
    connection->incoming = (Bytes){0};
}

static void hear(Connection *connection) {
    connection->heard_s = steady_now_s();
    if (connection->session) session_set_silent(connection->session, false);
}

// A pong repeats its ping's payload, which is the time at which that was sent.
void websocket_receive_pong(Connection *connection, const void *payload, size_t size) {
    hear(connection);
    double sent_s = 0;
    if (size == sizeof sent_s) memcpy(&sent_s, payload, size);
    if (connection->session && sent_s > 0 && sent_s <= connection->heard_s)
        session_note_round_trip(connection->session, connection->heard_s - sent_s);
}

void websocket_receive(Connection *connection, const uint8_t *part, size_t size) {
    hear(connection);
    connection->server->stats.bytes_received += size;
    if (connection->phase >= CONNECTION_CLOSING || !admit(connection, size)) return;
    bool is_last = lws_is_final_fragment(connection->wsi);
    if (is_last && connection->incoming.count == 0) {
        handle(connection, part, size);
    } else if (!bytes_append(&connection->incoming, part, size)) {
        websocket_close(connection, CLOSE_NO_MEMORY);
    } else if (is_last) {
        handle(connection, connection->incoming.items, connection->incoming.count);
        forget_parts(connection);
    }
}

void websocket_begin(Connection *connection) {
    connection->phase = CONNECTION_GREETING;
    connection->heard_s = steady_now_s();
    connection->deadline_s = connection->heard_s + HANDSHAKE_S + CLOSE_S;
    connection->server->stats.clients++;
}

void websocket_end(Connection *connection, bool for_good) {
    if (connection->phase == CONNECTION_HTTP || connection->phase == CONNECTION_CLOSED) return;
    connection->phase = CONNECTION_CLOSED;
    connection->deadline_s = MIN(connection->deadline_s, steady_now_s() + CLOSE_S);
    connection->server->stats.clients--;
    if (connection->session) session_detach(connection->session, for_good);
    connection->session = NULL;
    watches_free(&connection->watches, &connection->server->audiences);
    outbox_free(&connection->outbox);
    forget_parts(connection);
}
