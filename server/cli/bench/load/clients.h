// The load generator: clients of clients/c that watch world 1 of a benchmark's own daemon, on
// loopback, and decode every frame. One thread drives them all.
#pragma once

#include "base/error.h"
#include "throng/client.h"

enum { CLIENTS_WORLD = 1 };

typedef struct Clients Clients;

// They connect as they are read, and what is sent meanwhile waits.
Status clients_connect(uint16_t port, uint32_t count, Throng__V1__Role role, Clients **out,
                       Error *err);
void clients_destroy(Clients *clients);

// Has `on_frame` told of each frame, once its blocks are decoded.
typedef void OnFrame(void *context, uint32_t client, const Throng__V1__Frame *frame);
void clients_observe(Clients *clients, OnFrame *on_frame, void *context);

// From now on they look for news every few milliseconds. On loopback the sender pays for waking a
// reader, which it would not over a network.
void clients_doze(Clients *clients);

Status clients_input(Clients *clients, uint32_t client, const Throng__V1__Input *input, Error *err);
Status clients_pose(Clients *clients, uint32_t client, const Throng__V1__Poses *poses, Error *err);
Status clients_ask(Clients *clients, uint32_t client, const Throng__V1__Request *request,
                   Error *err);
Status clients_watch(Clients *clients, uint32_t client, Throng__V1__Watch watch, Error *err);

// These wait for the answer, and no other client is read meanwhile. A response lasts until that
// client's next.
Status clients_call(Clients *clients, uint32_t client, const Throng__V1__Request *request,
                    const Throng__V1__Response **out, Error *err);
Status clients_pause(Clients *clients, uint32_t client, bool paused, Error *err);
Status clients_step(Clients *clients, uint32_t client, uint32_t ticks,
                    const Throng__V1__State **out, Error *err);

// Joins with a headset, and watches with the view of the participant's page. Gives the avatar.
Status clients_take_part(Clients *clients, uint32_t client, Throng__V1__Vector at_m, uint32_t *out,
                         Error *err);

// Where a participant is who walks round a circle of 1 m at 1.2 m/s. The circles' centres stand in
// rows of eight, `spacing_m` apart, from (corner_m, corner_m).
Throng__V1__Vector clients_circling(uint32_t client, double time_s, double corner_m,
                                    double spacing_m);

// Reads until a time of the steady clock. Fails if a connection does, if the daemon refuses
// anything, or if a frame cannot be decoded.
Status clients_read(Clients *clients, double until_s, Error *err);

// Likewise, until each has a frame of this tick or a later one, or for a minute at most.
Status clients_await(Clients *clients, uint64_t tick, Error *err);
bool clients_are_welcomed(const Clients *clients);

// Fails unless the client's picture has everybody of `truth` who is within the radius of the agent
// that it follows, each within half a centimetre along both axes. Adds their number to `seen`.
Status clients_check(Clients *clients, uint32_t client, const Throng__V1__Agents *truth,
                     uint64_t *seen, Error *err);

typedef struct {
    uint64_t bytes;    // of frames
    uint64_t agents;   // the sum, over the frames, of the agents that each brought up to date
    uint64_t figures;  // likewise, over the frames of poses
    // What the sockets received, and the headers that it would have on Ethernet: TCP's and IPv4's.
    uint64_t socket_bytes, header_bytes;
    // That any one client got or sent, the bytes with all WebSocket framing.
    uint64_t fewest_frames, most_bytes, most_bytes_sent;
} Received;

// Since the last call.
Received clients_take_counts(Clients *clients);
