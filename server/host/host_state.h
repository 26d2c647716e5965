// What the host, its sessions and the requests share, and nobody else.
#pragma once

#include "host/access/admission.h"
#include "host/access/gate.h"
#include "host/drive/batch.h"
#include "host/host.h"
#include "host/library/preview_cache.h"
#include "host/response_cache.h"
#include "host/review/open_runs.h"
#include "host/session.h"
#include "host/study/studies.h"
#include "host/upkeep/footprint.h"
#include "host/upload.h"

typedef struct {
    HostedWorld *world;
    uint32_t calls_out;
    double ended_s;  // when the loop heard of its end, or INFINITY
    uint32_t study;  // that made it, or 0
    uint32_t marker_count;
} WorldEntry;

struct Host {
    HostDef def;
    HostObserver observer;
    uv_loop_t *loop;
    uv_timer_t sweeper;
    uv_timer_t rounds;  // see people/people.h
    uint64_t round_count;
    Returns returns;
    OpenRuns *open_runs;
    Offers *offers;
    Studies *studies;
    char id[SECRET_TEXT_SIZE];
    ARRAY(WorldEntry) worlds;  // in the order of the ids
    uint32_t last_world_id;
    uint32_t worlds_in_making;
    // In the worlds that have not ended, as of the last sweep, and in those that are in the making.
    _Atomic uint64_t agents, agents_promised;
    uint32_t calls_out;  // on any other thread
    ARRAY(Session *) sessions;
    PreviewCache previews;
    Gate gate;
    Lineage lineage;
    Standing standing;  // as the recorder was last given it; see resume/resume.h
    uint32_t health_told;
    Footprint footprint;
    atomic_bool stopping;  // which long work on other threads may read
};

struct Session {
    Host *host;
    Throng__V1__Role role;
    StoredToken grant;                    // what it came in with; see Ruling
    char resume_token[SECRET_TEXT_SIZE];  // of an earlier daemon's, once its client is back
    SecretHash resume_hash;
    uint32_t place;    // in the host's standing
    bool may_observe;  // it has never been a participant
    ARRAY(OwnedAvatar) avatars;
    // The last that have left, in a ring. What they perceived may yet be on its way.
    OwnedAvatar former_avatars[FORMER_AVATARS_KEPT];
    uint32_t former_avatar_count;
    Code code;  // that its next avatar has, unless it is given another

    bool attached;
    SessionLink link;
    uint32_t attachment;  // counts its connections
    bool closed;          // it cannot be resumed, and ends once its inbox is empty
    bool out_of_time;     // its steps are cut short
    double deadline_s;    // while it is not attached
    bool is_silent;       // its connection is open, and says nothing
    double round_trip_s;
    ARRAY(Packet *) notices;  // for when it is resumed

    CallList inbox;
    uint32_t inbox_count;
    size_t inbox_bytes;
    Call *current;       // that is out on another thread; the inbox waits for it
    Allowance requests;  // on the steady clock
    uint64_t last_request_id;
    uint64_t inherited_request_id;  // the last that an earlier daemon began
    ResponseCache responses;
    Upload upload;     // a worker's while the call with its last piece is out
    Batches batches;   // likewise, while a call about them is out
    Upload recording;  // see data/requests.c
};

WorldEntry *host_find_entry(const Host *host, uint32_t id);  // or NULL

// Has `call->action` run on the thread of `call->world`.
void host_post(Host *host, Call *call);

// Refuses one more world.
Status host_check_room(const Host *host, Error *err);

// On the worker that is about to make a call's world: refuses it if the host has too many agents.
Status host_promise_agents(Call *call, uint64_t count, Error *err);

// For a call that was counted among the worlds in the making.
void host_end_making(Call *call);

// One that has no connection yet. NULL without memory.
Session *session_create(Host *host, const StoredToken *grant);

// Starts the time for which one without a connection is kept.
void session_await(Session *session);

// Takes back the session's current call, and goes on with its inbox.
void session_complete(Session *session, Call *call);

void session_drop_inbox(Session *session);

// Takes the packet, which may be NULL, and sends it now or once the session is resumed.
void session_notify(Session *session, Packet *packet);

// Tells the client, if the avatar is its own.
void session_hear_refusal(Session *session, const Refusal *refusal);

void session_sweep(Session *session, double now_s);  // which may end it
void session_destroy(Session *session);
