// One message of a client, on its way from the session's inbox, through another thread if it needs
// one, and back to the event loop. It belongs to one thread at a time.
#pragma once

#include <pthread.h>
#include <sys/queue.h>
#include <uv.h>

#include "host/live/runner.h"
#include "host/orders.h"
#include "host/reply_memory.h"

typedef struct Host Host;
typedef struct HostedWorld HostedWorld;
typedef struct Session Session;
typedef struct Call Call;
typedef struct Latch Latch;

// Runs on a world's thread. A call that it leaves unanswered waits for `ticks_left` ticks, and is
// then answered with the world's state.
typedef void (*WorldAction)(Call *call, Runner *runner);

struct Call {
    STAILQ_ENTRY(Call) link;
    Host *host;
    Session *session;                    // NULL for the host's own calls
    uint32_t attachment;                 // which of the session's connections sent it
    Throng__V1__ClientMessage *message;  // NULL for the host's own calls
    size_t message_bytes;
    Throng__V1__Role role;  // the session's when the request started, for other threads

    HostedWorld *world;  // that it names, or that it has made
    WorldAction action;
    uint64_t run;   // of a request that takes a world or a run: that one, or that world's
    bool moves_on;  // from its world to a worker, or the other way round
    Hearer *guest;  // who reads a run only because it is shared; or NULL
    uv_work_t job;
    AgentId avatar;            // that joined, or that is to leave
    OrderCommands commands;    // of an order, or the one that joins
    void *luggage;             // what else its stages hand on; freed with it
    Code code;                 // of the participant who joins, or is to be erased
    Latch *latch;              // that the calls of one erasure share
    uint64_t agents_promised;  // to the world that it makes
    uint32_t ticks_left;
    double acted_s;         // of an Act: when its turn came, on the steady clock
    atomic_bool cancelled;  // cuts its ticks short; any thread may set it

    ReplyMemory memory;  // for its response, and freed once it has that
    bool answered, refused;
    Packet *response;  // NULL if there was no memory for it
};

typedef STAILQ_HEAD(CallList, Call) CallList;

Call *call_create(Host *host);  // NULL without memory
void call_destroy(Call *call);

// One of the host's own, for host_post(). NULL without memory.
Call *call_create_errand(Host *host, HostedWorld *world, WorldAction action, AgentId avatar);

// Removes the first call of a list, or gives NULL.
Call *call_list_take(CallList *list);

static inline const Throng__V1__Request *call_request(const Call *call) {
    return call->message->request;
}

// A Response with one body, as in RESPONSE(WORLD, world, &info).
#define RESPONSE(CASE, field, value)                                                     \
    (&(Throng__V1__Response){PROTOBUF_C_MESSAGE_INIT(&throng__v1__response__descriptor), \
                             .body_case = THRONG__V1__RESPONSE__BODY_##CASE, .field = (value)})

// Each of these gives the call its response, with the request's id. If its `memory` has failed,
// that is a refusal.
void call_answer(Call *call, Throng__V1__Response *response);
void call_answer_done(Call *call);
void call_answer_info(Call *call, const Publication *publication);
void call_answer_state(Call *call, const WorldDef *def, const Publication *publication,
                       bool signals);
void call_fail(Call *call, Status status, const Error *err);

// Answers it, with Done for NULL, if `status` is STATUS_OK, and else fails it.
void call_settle(Call *call, Status status, Throng__V1__Response *response, const Error *err);

void call_fail_no_memory(Call *call);
void call_refuse(Call *call, Throng__V1__ErrorCode code, const char *format, ...) PRINTF_LIKE(3);

// For a request that gives more to an instructor. It refuses anybody else, naming `what`.
bool call_needs_instructor(Call *call, const char *what);

// Where world threads leave answered calls for the event loop. It is bounded, because a session
// has one call out at a time, and the host one for each avatar and world.
typedef struct {
    pthread_mutex_t lock;
    CallList calls;
    Refusals refusals;  // those beyond WORLD_MAX_AVATARS are dropped
    uv_async_t bell;
} Returns;

// Empties both into it and wakes the loop, which also looks for new publications.
void returns_post(Returns *returns, CallList *calls, Refusals *refusals);

// Appends to `calls`. The items of `refusals` are for the caller to free.
void returns_collect(Returns *returns, CallList *calls, Refusals *refusals);
