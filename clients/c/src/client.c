#include <math.h>
#include <poll.h>
#include <string.h>

#include "session.h"

enum { LONGEST_WAIT_S = 3600 };

ThrongOptions throng_options_default(void) {
    return (ThrongOptions){.url = "ws://127.0.0.1:8420", .timeout_s = 20, .reconnect_s = 30};
}

ThrongStatus throng_status(const ThrongClient *client, ThrongError *err) {
    if (client->fate != THRONG_OK && err) *err = client->failure;
    return client->fate;
}

ThrongStatus throng_open(const ThrongOptions *options, ThrongClient **out, ThrongError *err) {
    if (!options->url || !(options->timeout_s > 0))
        return throng_fail(err, THRONG_INVALID, "need a URL, and a timeout of more than 0 s");
    ThrongClient *client = calloc(1, sizeof *client);
    if (!client) return throng_no_memory(err);
    client->options = *options;
    client->socket.stream.fd = -1;
    ThrongStatus status =
        throng_endpoint_find(options->url, options->certificate, &client->endpoint, err);
    client->token = strdup(options->token ? options->token : client->endpoint.token);
    client->code = strdup(options->code ? options->code : "");
    if (status == THRONG_OK && (!client->token || !client->code)) status = throng_no_memory(err);
    if (status == THRONG_OK)
        *out = client;
    else
        throng_close(client);
    return status;
}

ThrongStatus throng_connect(const ThrongOptions *options, ThrongClient **out, ThrongError *err) {
    ThrongClient *client = NULL;
    ThrongStatus status = throng_open(options, &client, err);
    while (status == THRONG_OK && !client->welcome)
        status = throng_poll(client, LONGEST_WAIT_S, err);
    if (status == THRONG_OK)
        *out = client;
    else
        throng_close(client);
    return status;
}

void throng_close(ThrongClient *client) {
    if (!client) return;
    throng_link_close(client);
    while (client->watches) throng_watched_end(&client->watches, client->watches->world);
    throng_outbox_clear(&client->outbox);
    throng__v1__server_message__free_unpacked(client->welcome, NULL);
    throng__v1__server_message__free_unpacked(client->answer, NULL);
    throng_endpoint_clear(&client->endpoint);
    free(client->token);
    free(client->code);
    free(client);
}

const Throng__V1__Welcome *throng_welcome(const ThrongClient *client) {
    return client->is_greeted ? client->welcome->welcome : NULL;
}

ThrongWait throng_wait(const ThrongClient *client) {
    const Stream *stream = &client->socket.stream;
    double left_s = client->fate == THRONG_OK ? fmax(client->due_s - throng_now_s(), 0) : 0;
    return (ThrongWait){stream->fd, throng_stream_events(stream), left_s,
                        client->socket_serial + stream->dials};
}

static ThrongStatus check_may_wait(const ThrongClient *client, ThrongError *err) {
    if (!client->is_in_handler) return throng_status(client, err);
    return throng_fail(err, THRONG_INVALID, "on_message may not poll or call");
}

static int whole_ms(double wait_s) { return (int)ceil(1000 * fmin(wait_s, LONGEST_WAIT_S)); }

ThrongStatus throng_poll(ThrongClient *client, double wait_s, ThrongError *err) {
    ThrongStatus status = check_may_wait(client, err);
    if (status != THRONG_OK) return status;
    if (wait_s > 0) {
        ThrongWait wait = throng_wait(client);
        int wait_ms = whole_ms(fmin(wait_s, wait.timeout_s));
        poll(&(struct pollfd){.fd = wait.fd, .events = wait.events}, 1, wait_ms);
    }
    throng_link_work(client);
    return throng_status(client, err);
}

static bool may_work(const ThrongClient *client) {
    return client && check_may_wait(client, NULL) == THRONG_OK;
}

ThrongStatus throng_poll_many(ThrongClient *const *clients, size_t count, double wait_s,
                              ThrongError *err) {
    struct pollfd *polled = calloc(count + 1, sizeof *polled);
    if (!polled) return throng_no_memory(err);
    double now_s = throng_now_s();
    for (size_t i = 0; i < count; i++) {
        polled[i].fd = -1;
        if (!may_work(clients[i])) continue;
        const Stream *stream = &clients[i]->socket.stream;
        polled[i] = (struct pollfd){.fd = stream->fd, .events = throng_stream_events(stream)};
        wait_s = fmin(wait_s, clients[i]->due_s - now_s);
    }
    poll(polled, count, whole_ms(fmax(wait_s, 0)));
    now_s = throng_now_s();
    for (size_t i = 0; i < count; i++)
        if (may_work(clients[i]) && (polled[i].revents || clients[i]->due_s <= now_s))
            throng_link_work(clients[i]);
    free(polled);
    return THRONG_OK;
}

ThrongStats throng_stats(const ThrongClient *client) {
    ThrongStats stats = client->stats;
    stats.bytes_out += client->socket.bytes_sent;
    return stats;
}

ThrongStatus throng_ping(ThrongClient *client, ThrongError *err) {
    if (!client->is_greeted) return throng_status(client, err);
    ThrongStatus status = throng_link_ping(client, err);
    throng_link_flush(client);
    return status;
}

static ThrongStatus post(ThrongClient *client, const Throng__V1__ClientMessage *message,
                         ThrongError *err) {
    if (client->fate != THRONG_OK) return throng_status(client, err);
    if (!protobuf_c_message_check(&message->base))
        return throng_fail(err, THRONG_INVALID, "a message was not set up with its __INIT");
    size_t size = protobuf_c_message_get_packed_size(&message->base);
    size_t most = client->welcome ? client->welcome->welcome->limits->message_bytes : SIZE_MAX;
    if (size > most)
        return throng_fail(err, THRONG_INVALID,
                           "the message is %zu bytes; the server takes at most %zu", size, most);
    Letter *letter = throng_letter_create(message);
    if (!letter) return throng_no_memory(err);
    ThrongStatus status = throng_outbox_add(&client->outbox, letter, err);
    throng_link_flush(client);
    return status;
}

ThrongStatus throng_request(ThrongClient *client, const Throng__V1__Request *request,
                            uint64_t *out_id, ThrongError *err) {
    const void *body = request->list_worlds;  // as is any other member of the union
    if (request->body_case == THRONG__V1__REQUEST__BODY__NOT_SET || !body)
        return throng_fail(err, THRONG_INVALID, "the request needs a body and its body_case");
    Throng__V1__Request numbered = *request;
    numbered.id = ++client->last_id;
    if (out_id) *out_id = numbered.id;
    Throng__V1__ClientMessage message = THRONG__V1__CLIENT_MESSAGE__INIT;
    message.body_case = THRONG__V1__CLIENT_MESSAGE__BODY_REQUEST;
    message.request = &numbered;
    return post(client, &message, err);
}

ThrongStatus throng_call(ThrongClient *client, const Throng__V1__Request *request,
                         const Throng__V1__Response **out, ThrongError *err) {
    ThrongStatus status = check_may_wait(client, err);
    if (status == THRONG_OK) status = throng_request(client, request, &client->awaited_id, err);
    if (status != THRONG_OK) return status;
    // Only now, since the request may point into the last answer.
    throng__v1__server_message__free_unpacked(client->answer, NULL);
    client->answer = NULL;
    while (status == THRONG_OK && !client->answer)
        status = throng_poll(client, LONGEST_WAIT_S, err);
    if (!client->answer) return status;

    const Throng__V1__Response *response = client->answer->response;
    if (out) *out = response;
    if (response->body_case != THRONG__V1__RESPONSE__BODY_ERROR) return THRONG_OK;
    throng_describe(err, "%s", response->error->message);
    if (err) err->code = response->error->code;
    return THRONG_REFUSED;
}

ThrongStatus throng_input(ThrongClient *client, const Throng__V1__Input *input, ThrongError *err) {
    Throng__V1__ClientMessage message = THRONG__V1__CLIENT_MESSAGE__INIT;
    message.body_case = THRONG__V1__CLIENT_MESSAGE__BODY_INPUT;
    message.input = (Throng__V1__Input *)input;
    return post(client, &message, err);
}

ThrongStatus throng_poses(ThrongClient *client, const Throng__V1__Poses *poses, ThrongError *err) {
    Throng__V1__ClientMessage message = THRONG__V1__CLIENT_MESSAGE__INIT;
    message.body_case = THRONG__V1__CLIENT_MESSAGE__BODY_POSES;
    message.poses = (Throng__V1__Poses *)poses;
    return post(client, &message, err);
}

const Throng__V1__Frame *throng_frame(ThrongClient *client, uint32_t world) {
    return throng_watched_frame(throng_watched_find(client->watches, world));
}
