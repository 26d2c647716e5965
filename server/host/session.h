// One client's standing with the host: its role, its avatars and its requests. It outlasts a
// dropped connection. Its requests and inputs are dealt with strictly one after another.
#pragma once

#include "host/access/roles.h"
#include "host/live/hosted_world.h"

enum {
    PROTOCOL_VERSION = 1,
    MESSAGE_MAX_BYTES = 8 << 20,
    // Below an instructor, nobody sends a file or steps a world. A whole class shares such a token.
    PUBLIC_MESSAGE_MAX_BYTES = 256 << 10,
    PUBLIC_REQUEST_BURST = 10000,
    PUBLIC_REQUEST_RATE_HZ = 1000,
    SESSION_INBOX_COUNT = 1024,
    // Beyond either number, one of those that wait to be resumed is ended.
    SESSION_MAX_DROPPED = 4096,
    SESSION_MAX_BULKY = 256,  // that hold more than so many bytes, a file or a batch
    SESSION_BULKY_BYTES = 128 << 10,
};

// How a session reaches its connection. None of these may call back into the session.
typedef struct {
    void *context;
    void (*send)(void *context, Packet *packet);  // which it retains; NULL for lack of memory
    bool (*is_congested)(void *context);          // requests wait while it is
    // Fills in `scene` and `events_after`. The next packet sent is the response.
    Status (*watch)(void *context, HostedWorld *world, const Throng__V1__Watch *watch,
                    Throng__V1__Watching *out, Error *err);
    void (*unwatch)(void *context, uint32_t world);
    void (*replaced)(void *context);   // another connection has resumed the session
    void (*dismissed)(void *context);  // the session is over, and has said why
    const char *address;               // of the client, by which its tries with codes are counted
    bool (*is_watching)(void *context, uint32_t world);
} SessionLink;

// Starts or resumes a session, and sends the Welcome. On refusal it sends an Error, and is NULL.
Session *session_open(Host *host, const Throng__V1__Hello *hello, SessionLink link);

// Takes a request or an input, which was `size` bytes long. A request that has a `fault` is
// answered with that, in its turn.
void session_receive(Session *session, Throng__V1__ClientMessage *message, size_t size,
                     const Error *fault);

uint32_t session_message_limit(const Session *session);  // in bytes

// True while the connection should not be read.
bool session_is_full(const Session *session);

void session_prefetch(const Session *session);  // what writing a frame will ask of it

// Goes on with the inbox, once the link is no longer congested.
void session_advance(Session *session);

// The connection is gone, and must forget the session. With `for_good` the session deals with what
// it has received and ends; otherwise its avatars stop, and it waits to be resumed.
void session_detach(Session *session, bool for_good);

// Ends it for good: the client is told why, its waiting requests are dropped and its avatars leave.
// It is freed only later, so this may be called from anywhere on the loop.
void session_dismiss(Session *session, Throng__V1__Denial denial, const char *reason);

typedef struct {
    uint32_t world;
    AgentId id;
    AgentId former;  // its id in the world that this one was forked from, or zero
    uint64_t last_input;
    Allowance allowance;    // of speech
    Command held;           // its movement, to take up again after a silence
    uint32_t held_placing;  // the avatar's when that came; 0 for no movement
} OwnedAvatar;

const OwnedAvatar *session_avatars(const Session *session, uint32_t *count);

// Who the session is to the messages of a world. One that is NULL is nobody.
void session_as_hearer(const Session *session, uint32_t world, Hearer *out);

bool session_is_watching(const Session *session, uint32_t world);

// True if it has an avatar in a world that steps with the clock.
bool session_has_live_avatar(const Session *session);

// The same, but the world may be paused. Such a session is kept for longer once it drops.
bool session_is_in_real_time(const Session *session);

Throng__V1__Role session_role(const Session *session);

typedef struct {
    bool is_away;  // its connection is lost or silent
    double round_trip_s;
} Presence;

Presence session_presence(const Session *session);
void session_note_round_trip(Session *session, double round_trip_s);

// While it is silent, its avatars in real-time worlds stand still.
void session_set_silent(Session *session, bool is_silent);

// Takes samples at once, so that no slow request ahead of them spoils their time.
void session_receive_poses(Session *session, const Throng__V1__ClientMessage *message);
