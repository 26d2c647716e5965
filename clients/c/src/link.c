// Keeps a client connected: the greeting, the heartbeat, and trying again.
#include <math.h>
#include <poll.h>

#include "session.h"

enum { PROTOCOL_VERSION = 1, QUIET_S = 5, CLOSING_S = 1 };
enum { CLOSE_STOPPING = 1001, CLOSE_NO_MEMORY = 1011, CLOSE_REPLACED = 4000 };

static ThrongStatus send_now(ThrongClient *client, const Throng__V1__ClientMessage *message,
                             ThrongError *err) {
    BlockBuffer bytes = {0};
    bool is_sent = throng_append_message(&bytes, &message->base) &&
                   throng_websocket_send(&client->socket, bytes.data, bytes.size);
    free(bytes.data);
    return is_sent ? THRONG_OK : throng_no_memory(err);
}

static ThrongStatus say_hello(ThrongClient *client, ThrongError *err) {
    Throng__V1__Hello hello = THRONG__V1__HELLO__INIT;
    hello.protocol_version = PROTOCOL_VERSION;
    hello.token = client->token;
    hello.code = client->code;
    hello.role = client->options.role;
    if (client->welcome) hello.resume_token = client->welcome->welcome->resume_token;
    Throng__V1__ClientMessage message = THRONG__V1__CLIENT_MESSAGE__INIT;
    message.body_case = THRONG__V1__CLIENT_MESSAGE__BODY_HELLO;
    message.hello = &hello;
    client->has_said_hello = true;
    client->hello_s = throng_now_s();
    return send_now(client, &message, err);
}

ThrongStatus throng_link_ping(ThrongClient *client, ThrongError *err) {
    Throng__V1__Ping ping = THRONG__V1__PING__INIT;
    ping.client_time_s = throng_now_s();
    Throng__V1__ClientMessage message = THRONG__V1__CLIENT_MESSAGE__INIT;
    message.body_case = THRONG__V1__CLIENT_MESSAGE__BODY_PING;
    message.ping = &ping;
    return send_now(client, &message, err);
}

static ThrongStatus keep_time(ThrongClient *client, ThrongError *err) {
    double now_s = throng_now_s();
    if (now_s < client->due_s) return THRONG_OK;
    if (!client->is_greeted || client->awaits_pong)
        return throng_fail(err, THRONG_LOST, "it does not answer");
    client->awaits_pong = true;
    client->due_s = now_s + client->options.timeout_s;
    return throng_link_ping(client, err);
}

static ThrongStatus receive(ThrongClient *client, ThrongError *err) {
    size_t had = client->socket.stream.in.size;
    ThrongError ending = {0};
    ThrongStatus reading = throng_stream_read(&client->socket.stream, &ending);
    bool has_heard = client->socket.stream.in.size > had;
    const uint8_t *data = NULL;
    do {
        size_t size = 0;
        ThrongStatus status = throng_websocket_next(&client->socket, &data, &size, err);
        if (status == THRONG_OK && data) status = throng_session_receive(client, data, size, err);
        if (status != THRONG_OK) return status;
    } while (data);
    if (has_heard && client->is_greeted) {
        client->awaits_pong = false;
        client->due_s = throng_now_s() + fmin(QUIET_S, client->options.timeout_s);
    }
    *err = ending;
    return reading;
}

static ThrongStatus transmit(ThrongClient *client, ThrongError *err) {
    Stream *stream = &client->socket.stream;
    for (;;) {
        const Letter *before = client->outbox.unsent;
        if (client->is_greeted &&
            !throng_outbox_send(&client->outbox, &client->socket,
                                client->welcome->welcome->limits->pending_requests))
            return throng_no_memory(err);
        bool is_stuck =
            client->outbox.unsent == before && stream->out.size == 0 && stream->sealed.size == 0;
        ThrongStatus status = throng_stream_write(stream, err);
        // Once the socket has taken everything, nothing would wake the client for the rest.
        if (status != THRONG_OK || is_stuck || !client->is_greeted || !client->outbox.unsent ||
            throng_stream_events(stream) & POLLOUT)
            return status;
    }
}

static ThrongStatus converse(ThrongClient *client, ThrongError *err) {
    ThrongStatus status = THRONG_OK;
    if (client->socket.stream.fd < 0) {
        if (throng_now_s() < client->due_s) return THRONG_OK;
        client->due_s = throng_now_s() + client->options.timeout_s;
        status = throng_websocket_open(&client->socket, &client->endpoint, err);
    }
    if (status == THRONG_OK) status = receive(client, err);
    if (status == THRONG_OK && client->socket.is_upgraded && !client->has_said_hello)
        status = say_hello(client, err);
    if (status == THRONG_OK) status = keep_time(client, err);
    return status == THRONG_OK ? transmit(client, err) : status;
}

// The waits double from 0.1 s to 3.2 s. Their spread keeps many clients from coming back at once.
static double retry_wait_s(unsigned attempts, double now_s) {
    return ldexp(0.1, attempts < 5 ? (int)attempts : 5) * (0.5 + fmod(now_s * 1e6, 1) / 2);
}

static void give_up(ThrongClient *client, ThrongStatus status, int close_code, const char *cause) {
    if (close_code != 0 && client->notice.code != 0) {
        client->fate = THRONG_REFUSED;
        client->failure = client->notice;
        return;
    }
    if (close_code == CLOSE_STOPPING) cause = "the server has stopped";
    if (close_code == CLOSE_REPLACED) cause = "another client has taken over the session";
    client->fate = throng_fail(&client->failure, status, "%s %s: %s",
                               client->welcome ? "lost the connection to" : "cannot connect to",
                               client->endpoint.authority, cause);
}

void throng_link_work(ThrongClient *client) {
    ThrongError cause = {0};
    ThrongStatus status = converse(client, &cause);
    if (status == THRONG_OK) return;

    double now_s = throng_now_s();
    int close_code = client->socket.close_code;
    if (client->is_greeted) {
        client->lost_s = now_s;
        client->attempts = 0;
    }
    bool may_pass = status == THRONG_LOST && client->welcome &&
                    (close_code == 0 || close_code == CLOSE_NO_MEMORY ||
                     (close_code == CLOSE_STOPPING && client->may_come_back)) &&
                    now_s < client->lost_s + client->options.reconnect_s;
    if (!may_pass && client->fate == THRONG_OK) give_up(client, status, close_code, cause.message);
    client->socket_serial += client->socket.stream.dials + 1;
    client->stats.bytes_out += client->socket.bytes_sent;
    throng_websocket_drop(&client->socket);
    client->has_said_hello = client->is_greeted = client->awaits_pong = false;
    client->notice = (ThrongError){0};
    client->due_s = now_s + retry_wait_s(client->attempts++, now_s);
}

void throng_link_flush(ThrongClient *client) {
    if (client->is_greeted && !client->is_in_handler) transmit(client, NULL);
}

// It waits for the server's own close, since a socket that is closed with bytes unread is reset,
// and the server would then keep the session.
void throng_link_close(ThrongClient *client) {
    WebSocket *socket = &client->socket;
    bool is_open = client->is_greeted && transmit(client, NULL) == THRONG_OK &&
                   throng_websocket_say_goodbye(socket);
    for (double end_s = throng_now_s() + CLOSING_S; is_open && throng_now_s() < end_s;) {
        if (throng_stream_write(&socket->stream, NULL) != THRONG_OK) break;
        struct pollfd polled = {socket->stream.fd, throng_stream_events(&socket->stream), 0};
        poll(&polled, 1, 100);
        is_open = throng_stream_read(&socket->stream, NULL) == THRONG_OK;
        for (const uint8_t *data = (const uint8_t *)""; is_open && data;)
            is_open = throng_websocket_next(socket, &data, &(size_t){0}, NULL) == THRONG_OK;
    }
    throng_websocket_drop(socket);
}
