// A world on a thread of its own. The event loop posts calls and moves to its mailbox; the thread
// returns the calls answered, and publishes what there is to see.
#pragma once

#include "host/call.h"
#include "host/fork/moment.h"
#include "host/people/roster.h"

typedef struct {
    uint64_t seed;
    Throng__V1__Mode mode;  // realtime or lockstep
    bool paused;
    Scenario *scenario;  // of the site, which the world retains; without one it cannot be forked
    Moment *moment;      // that it carries on from, and whose world it takes; or NULL
    Pool *pool;          // may be NULL
    void (*warn)(const char *message);  // called on any thread; may be NULL
} HostedWorldDef;

// These two take time, so they are not for the event loop. Nothing runs before the start.
Status hosted_world_create(Site *site, HostedWorldDef def, HostedWorld **out, Error *err);
Status hosted_world_record(HostedWorld *world, Recorder *recorder, const Scenario *scenario,
                           RecordingOptions options, Error *err);

// In place of the second, for a world that carries a stored run on.
Status hosted_world_record_on(HostedWorld *world, Recorder *recorder, const Sequel *sequel,
                              RecordingOptions options, Error *err);

Runner *hosted_world_runner(HostedWorld *world);  // only before the start
Status hosted_world_start(HostedWorld *world, uint32_t id, Returns *returns, Error *err);

// A world that was started must have ended, and have no call out. Accepts NULL.
void hosted_world_destroy(HostedWorld *world);

// These never change, so any thread may use them.
const WorldDef *hosted_world_def(const HostedWorld *world);
Throng__V1__Scene *hosted_world_scene(const HostedWorld *world);
const Decor *hosted_world_decor(const HostedWorld *world);  // or NULL
Scenario *hosted_world_scenario(const HostedWorld *world);  // or NULL
double hosted_world_window_s(const HostedWorld *world);     // of its recording

// For the world's own thread: appends those that wait for the next tick. False without memory.
bool hosted_world_copy_moves(HostedWorld *world, Moves *out);

// The rest is for the event loop.

uint32_t hosted_world_id(const HostedWorld *world);
Roster *hosted_world_roster(HostedWorld *world);
PoseTray *hosted_world_poses(HostedWorld *world);

// The mailbox is bounded as Returns is.
void hosted_world_post(HostedWorld *world, Call *call);

// Replaces any move of the same avatar that waits for the next tick. False without memory.
bool hosted_world_move(HostedWorld *world, Move move);

// Ends the world because the daemon stops, and cuts any step short.
void hosted_world_stop(HostedWorld *world);

// Takes in the thread's newest publication. False if there is none.
bool hosted_world_receive(HostedWorld *world);
const Publication *hosted_world_latest(const HostedWorld *world);

// See event_log_read().
bool hosted_world_read_events(HostedWorld *world, EventReader *reader, const Hearer *hearer,
                              uint64_t last, Bytes *out);
