#include "session.h"

#include <string.h>

#define SERVER_BODY(name) THRONG__V1__SERVER_MESSAGE__BODY_##name

// What became of a message.
typedef struct {
    bool is_kept, is_hidden;
} Use;

static ThrongStatus end_session(ThrongClient *client, const char *cause) {
    client->fate = throng_fail(&client->failure, THRONG_LOST, "lost the session with %s: %s",
                               client->endpoint.authority, cause);
    return client->fate;
}

// A sample is wrong by at most half its round trip, so the quickest is the best. Its lead wears
// off, since clocks drift.
static void time_trip(ThrongClient *client, double sent_s, double server_s) {
    double trip_s = client->stats.round_trip_s = throng_now_s() - sent_s;
    client->best_trip_s *= 1.1;
    if (client->best_trip_s > 0 && trip_s > client->best_trip_s) return;
    client->best_trip_s = trip_s;
    client->stats.clock_offset_s = server_s - (sent_s + trip_s / 2);
}

static ThrongStatus take_welcome(ThrongClient *client, Throng__V1__ServerMessage *message, Use *use,
                                 ThrongError *err) {
    const Throng__V1__Welcome *welcome = message->welcome;
    if (!welcome->limits || client->is_greeted)
        return end_session(client, "its Welcome is malformed");
    if (client->welcome && !welcome->resumed)
        return end_session(client, strcmp(welcome->server_id, client->welcome->welcome->server_id)
                                       ? "the server was restarted"
                                       : "the connection was down for too long");
    if (*welcome->token) {  // in return for a code, which soon expires
        free(client->token);
        client->token = strdup(welcome->token);
        *client->code = '\0';
    }
    // A resumed server's machine may have been booted since, and its clock with it.
    if (client->welcome && welcome->epoch != client->welcome->welcome->epoch)
        client->best_trip_s = 0;
    throng__v1__server_message__free_unpacked(client->welcome, NULL);
    client->welcome = message;
    client->stats.connections++;
    time_trip(client, client->hello_s, welcome->server_time_s);
    use->is_kept = client->is_greeted = true;
    if (!client->token || !throng_watched_lapse(client->watches, &client->outbox) ||
        !throng_outbox_rewind(&client->outbox, &client->socket))
        return throng_no_memory(err);
    return throng_watched_renew(client->watches, &client->outbox, &client->last_id, err);
}

static ThrongStatus note_outcome(ThrongClient *client, const Letter *letter,
                                 const Throng__V1__Response *response, ThrongError *err) {
    bool is_granted = response->body_case != THRONG__V1__RESPONSE__BODY_ERROR;
    switch (letter->kind) {
        case THRONG__V1__REQUEST__BODY_LEAVE:
        case THRONG__V1__REQUEST__BODY_END_WORLD:
            if (is_granted) throng_outbox_release(&client->outbox, letter->world, letter->avatar);
            return THRONG_OK;
        case THRONG__V1__REQUEST__BODY_UNWATCH:
            throng_watched_end(&client->watches, letter->world);
            return THRONG_OK;
        case THRONG__V1__REQUEST__BODY_WATCH:
            if (response->body_case == THRONG__V1__RESPONSE__BODY_WATCHING &&
                !throng_watched_begin(&client->watches, letter, response->watching))
                return throng_no_memory(err);
            if (!is_granted && letter->is_own) throng_watched_end(&client->watches, letter->world);
            return throng_watched_renew(client->watches, &client->outbox, &client->last_id, err);
        default: return THRONG_OK;
    }
}

static void tell(ThrongClient *client, const Throng__V1__ServerMessage *message) {
    if (!client->options.on_message) return;
    client->is_in_handler = true;
    client->options.on_message(client, message, client->options.user);
    client->is_in_handler = false;
}

// The user did not ask, and so gets as news how the world stands now, or that it is gone.
static void tell_of_renewal(ThrongClient *client, const Throng__V1__Response *response) {
    Throng__V1__ServerMessage news = THRONG__V1__SERVER_MESSAGE__INIT;
    if (response->body_case == THRONG__V1__RESPONSE__BODY_ERROR) {
        news.body_case = SERVER_BODY(ERROR);
        news.error = response->error;
    } else if (response->body_case == THRONG__V1__RESPONSE__BODY_WATCHING) {
        news.body_case = SERVER_BODY(WORLD);
        news.world = response->watching->world;
    }
    if (news.world) tell(client, &news);
}

static ThrongStatus take_response(ThrongClient *client, Throng__V1__ServerMessage *message,
                                  Use *use, ThrongError *err) {
    const Throng__V1__Response *response = message->response;
    Letter *letter = throng_outbox_take(&client->outbox, response->id);
    if (!letter) return end_session(client, "it answered a request out of turn");
    ThrongStatus status = note_outcome(client, letter, response, err);
    if (letter->is_own) tell_of_renewal(client, response);
    use->is_kept = response->id == client->awaited_id;
    use->is_hidden = use->is_kept || letter->is_own;
    if (use->is_kept) client->answer = message;
    free(letter);
    return status;
}

static ThrongStatus take(ThrongClient *client, Throng__V1__ServerMessage *message, Use *use,
                         ThrongError *err) {
    Watched *watched = NULL;
    client->notice.code = 0;
    switch (message->body_case) {
        case SERVER_BODY(WELCOME): return take_welcome(client, message, use, err);
        case SERVER_BODY(RESPONSE): return take_response(client, message, use, err);
        case SERVER_BODY(FRAME):
            watched = throng_watched_find(client->watches, message->frame->world);
            if (!watched) return THRONG_OK;
            use->is_kept = throng_watched_take_frame(watched, message);
            if (!use->is_kept) return end_session(client, "a frame cannot be decoded");
            client->stats.frames++;
            client->stats.agents += message->frame->body_case == THRONG__V1__FRAME__BODY_AGENTS
                                        ? message->frame->agents->n_id
                                        : watched->tiles.updated;
            return THRONG_OK;
        case SERVER_BODY(PONG):
            time_trip(client, message->pong->client_time_s, message->pong->server_time_s);
            return THRONG_OK;
        case SERVER_BODY(EVENTS):
            watched = throng_watched_find(client->watches, message->events->world);
            if (watched) watched->events_through = message->events->through;
            return THRONG_OK;
        case SERVER_BODY(WORLD):
            client->may_come_back |= message->world->suspended;
            return THRONG_OK;
        case SERVER_BODY(REMOVED):
            throng_outbox_release(&client->outbox, message->removed->world,
                                  message->removed->avatar);
            return THRONG_OK;
        case SERVER_BODY(ERROR):
            throng_describe(&client->notice, "%s", message->error->message);
            client->notice.code = message->error->code;
            use->is_hidden = !client->is_greeted;
            return THRONG_OK;
        default: return THRONG_OK;
    }
}

ThrongStatus throng_session_receive(ThrongClient *client, const uint8_t *data, size_t size,
                                    ThrongError *err) {
    Throng__V1__ServerMessage *message = throng__v1__server_message__unpack(NULL, size, data);
    if (!message) return end_session(client, "a message cannot be decoded");
    client->stats.bytes_in += size;
    Use use = {0};
    ThrongStatus status = take(client, message, &use, err);
    if (status == THRONG_OK && !use.is_hidden) tell(client, message);
    if (!use.is_kept) throng__v1__server_message__free_unpacked(message, NULL);
    return status;
}
