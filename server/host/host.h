// The daemon without its sockets: its worlds and its sessions. Apart from the functions that say
// otherwise, it is used on the thread of its event loop only.
#pragma once

#include "host/access/tokens.h"
#include "host/jobs/queue.h"
#include "host/live/hosted_world.h"
#include "host/review/offers.h"
#include "host/secret.h"
#include "jobs/nats/lookout.h"

enum {
    HOST_MAX_WORLDS = 256,       // that have not ended
    HOST_MAX_AGENTS = 4000000,   // in those together, with a new one's at its start
    HOST_MAX_ENDED_WORLDS = 32,  // beyond these, the one that ended first is forgotten
    HOST_KEEP_ENDED_S = 600,
    HOST_RESUME_S = 60,
    HOST_AWAY_S = 1800,
    HOST_DEMO_WINDOW_S = 600,
    // A recorded world in real time keeps its events for so much longer than a session can be away.
    HOST_EVENTS_MARGIN_S = 600,
};

// All that it points to must outlive the host.
typedef struct {
    Recorder *recorder;  // NULL records nothing
    const char *database_path;
    RecordingOptions recording;  // apart from `seed` and `live`, which each world sets
    bool has_window;             // otherwise only the endless demo has one
    Pool *pool;                  // may be NULL
    JobQueue *jobs;              // NULL runs none
    Lookout *lookout;            // NULL without NATS
    const char *token;           // an admin's; NULL lets everyone in as one
    double resume_s;
    double away_s;  // if longer, in place of that for a session that is in a real-time world
    void (*warn)(const char *message);  // called on any thread; may be NULL
} HostDef;

Status host_create(uv_loop_t *loop, HostDef def, Host **out, Error *err);

// Ends every world and takes no more requests. It runs the loop until their runs are closed, so it
// is not for a callback.
void host_stop(Host *host);

// Stops it first, and runs the loop too. No session may be attached. Accepts NULL.
void host_destroy(Host *host);

typedef struct {
    void *context;
    void (*published)(void *context, HostedWorld *world);
    void (*forgetting)(void *context, HostedWorld *world);      // it is about to be destroyed
    void (*people_changed)(void *context, HostedWorld *world);  // its roster or its poses
} HostObserver;

void host_observe(Host *host, HostObserver observer);

// Begins the run of a world that has not started, if the host records. It waits for the disk, and
// any thread may call it. `bundled` is the scenario's name if it is a bundled one, or NULL.
Status host_record_world(const Host *host, HostedWorld *world, const Scenario *scenario,
                         const char *bundled, Error *err);

// The same for a world that was made from a moment. One that only has a scenario starts afresh.
Status host_record_fork(const Host *host, HostedWorld *world, const Moment *moment, Error *err);

// Gives the world an id and starts it. It takes the world, also when it fails.
Status host_add_world(Host *host, HostedWorld *world, Error *err);

// In the order of their ids.
uint32_t host_world_count(const Host *host);
HostedWorld *host_world_at(const Host *host, uint32_t index);

// The refusal says whether there never was such a world, or is none any more.
Status host_find_world(const Host *host, uint32_t id, HostedWorld **out, Error *err);

const HostDef *host_def(const Host *host);
Offers *host_offers(const Host *host);

static inline const char *database_of(const Call *call) {
    return host_def(call->host)->database_path;
}

// For its operator's log. Any thread may call it.
void host_warn(const Host *host, const char *format, ...) PRINTF_LIKE(2);

// Whether the token lets its holder see all worlds. Any text does on a host that has no token.
bool host_accepts_token(Host *host, const char *token);

// For the links of invitations.
void host_set_address(Host *host, const PageAddress *address);

// Ends the sessions and forgets the worlds whose time is up. The host's own timer calls it with the
// steady clock.
void host_sweep(Host *host, double now_s);
