// A client of the throng daemon that does all its work inside throng_poll(). It has no threads and
// no global state, so one thread can drive many. A client belongs to one thread at a time.
//
// Messages are protobuf-c's, generated from proto/throng/v1. Start each from its __INIT, and set
// the _case of a oneof. Frames are as they came: the library neither interpolates nor predicts.
//
// When the connection drops, the client resumes its session by itself, also with a daemon that was
// resumed. Watches then go on from their last event, and avatars take up their last input. After a
// clean stop it waits for such a daemon only if it was watching a recorded world.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "throng/v1/session.pb-c.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ThrongClient ThrongClient;

typedef enum {
    THRONG_OK,
    THRONG_INVALID,  // an argument is wrong, and nothing was sent
    THRONG_REFUSED,  // by the server; see ThrongError.code
    THRONG_FULL,     // 64 MiB wait to be sent or answered; poll, and try again
    THRONG_LOST,     // there is no session, and will be none: all that is left is to close it
    THRONG_NO_MEMORY,
} ThrongStatus;

typedef struct {
    char message[512];
    Throng__V1__ErrorCode code;  // the server's, or 0
} ThrongError;

typedef struct {
    const char *url;          // ws, wss, http or https; it may end in "#token=..."
    const char *token;        // or NULL
    const char *code;         // an invitation's short code in place of the token, or NULL
    const char *certificate;  // a PEM file to trust in place of the system's authorities, or NULL
    Throng__V1__Role role;    // a lower one than the token allows, or 0
    double timeout_s;         // for making a connection, and for the answer to a ping
    double reconnect_s;       // how long to try to resume after a loss; 0 for not at all

    // Gets each message of the server, which lasts until it returns. It may send and call
    // throng_frame(), but not poll, call or close. May be NULL.
    void (*on_message)(ThrongClient *client, const Throng__V1__ServerMessage *message, void *user);
    void *user;
} ThrongOptions;

// ws://127.0.0.1:8420, a timeout of 20 s, and 30 s to reconnect.
ThrongOptions throng_options_default(void);

// Both copy the options. The first returns once the host's name is resolved, and what is sent
// meanwhile waits. The second returns with the Welcome. `err` may be NULL in every function.
ThrongStatus throng_open(const ThrongOptions *options, ThrongClient **out, ThrongError *err);
ThrongStatus throng_connect(const ThrongOptions *options, ThrongClient **out, ThrongError *err);

// Ends the session, so that its avatars leave. It waits a second at most. Accepts NULL.
void throng_close(ThrongClient *client);

// The latest, or NULL while there is no connection. It lasts until the next poll or call.
const Throng__V1__Welcome *throng_welcome(const ThrongClient *client);

// Waits up to `wait_s` for something to do or for a signal, and does it. After a failure every
// function gives that failure again. Poll at least twice a second while an avatar is in a live
// world, since the server stops one whose client is silent.
ThrongStatus throng_poll(ThrongClient *client, double wait_s, ThrongError *err);

// The same for many at once, of which any may be NULL. Those that have failed are passed over, and
// it fails only without memory.
ThrongStatus throng_poll_many(ThrongClient *const *clients, size_t count, double wait_s,
                              ThrongError *err);

// THRONG_OK, or the failure that has ended the client.
ThrongStatus throng_status(const ThrongClient *client, ThrongError *err);

// For a loop of your own: call throng_poll(client, 0) when `fd` is ready for `events`, as poll(2)
// names them, or when `timeout_s` has passed. Ask again after each poll and each send.
typedef struct {
    int fd;  // -1 between connections
    short events;
    double timeout_s;
    uint32_t serial;  // changes with the socket, even where the new one has the same `fd`
} ThrongWait;

ThrongWait throng_wait(const ThrongClient *client);

// Sends a request under an id of the client's choice, which `out_id` gets unless it is NULL. Its
// one response goes to on_message. It acts once, however often the connection drops. Only if the
// daemon crashed while it was under way may it be refused with CONFLICT or, rarely, act again.
ThrongStatus throng_request(ThrongClient *client, const Throng__V1__Request *request,
                            uint64_t *out_id, ThrongError *err);

// The same, but polls until the response comes, which lasts until the next call. One that is an
// error is THRONG_REFUSED, and is in `out` too. `out` may be NULL.
ThrongStatus throng_call(ThrongClient *client, const Throng__V1__Request *request,
                         const Throng__V1__Response **out, ThrongError *err);

// These keep their place among the requests. An avatar's last input is sent again after a
// reconnection. Poses that were on their way then may be lost.
ThrongStatus throng_input(ThrongClient *client, const Throng__V1__Input *input, ThrongError *err);
ThrongStatus throng_poses(ThrongClient *client, const Throng__V1__Poses *poses, ThrongError *err);

// The latest frame of a watched world, with `agents` whatever its encoding, and with the last
// `hazards` and `muster` that came. A column that the view leaves out is zeros, but `signals`
// is empty. NULL before the first, or without memory. It lasts until the next poll or call. Every
// block is decoded as it comes, but tiles are merged only here.
const Throng__V1__Frame *throng_frame(ThrongClient *client, uint32_t world);

typedef struct {
    uint64_t bytes_in, bytes_out;  // of messages, without WebSocket's and TLS's own
    uint64_t frames;               // that were decoded
    uint64_t agents;               // that those brought up to date, summed over them
    uint32_t connections;          // that were welcomed
    double round_trip_s;           // the latest
    double clock_offset_s;         // add it to throng_now_s() for the server's time
} ThrongStats;

// Since the client was opened, over all its connections.
ThrongStats throng_stats(const ThrongClient *client);

// Measures the round trip and the clock again, ahead of whatever waits. Between connections it does
// nothing.
ThrongStatus throng_ping(ThrongClient *client, ThrongError *err);

// The steady clock that Ping and the timeouts go by.
double throng_now_s(void);

// The address of a request, for C: THRONG_REQUEST(STEP_WORLD, step_world, &step). It lasts until
// the end of the block.
#define THRONG_REQUEST(CASE, member, body)                                                     \
    (&(Throng__V1__Request){.base = PROTOBUF_C_MESSAGE_INIT(&throng__v1__request__descriptor), \
                            .body_case = THRONG__V1__REQUEST__BODY_##CASE,                     \
                            .member = (body)})

#ifdef __cplusplus
}
#endif
