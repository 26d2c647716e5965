// A world with its recording, its event log and the people in it. It keeps those in step, and knows
// nothing of threads or deadlines: one thread at a time may use it.
#pragma once

#include "host/fork/journal.h"
#include "host/live/event_log.h"
#include "host/live/history.h"
#include "host/live/move_queue.h"
#include "host/live/publication.h"
#include "host/live/trouble_log.h"
#include "host/people/identity.h"
#include "host/people/pose_tray.h"
#include "host/recorder.h"
#include "host/talk/allowance.h"

// A move that the world would not have, such as a walk to a place without a way to it.
typedef struct {
    uint32_t world;
    AgentId avatar;
    Status status;
    Error err;
} Refusal;

typedef ARRAY(Refusal) Refusals;

typedef struct {
    Move held;
    double teleported_s;  // a move from before this is overtaken
    bool has_left;        // it stays on the roster until the next tick has named it in an event
    char name[AVATAR_NAME_BYTES + 1];
} Avatar;

typedef struct Runner Runner;

// Looks at the world after each tick, on its thread, and may end it. All zeros is none.
typedef struct {
    void *context;
    void (*after_tick)(void *context, Runner *runner);
    void (*release)(void *context);  // when the runner is freed
} Onlooker;

struct Runner {
    World *world;  // NULL once it has ended
    Pool *pool;
    Recording *recording;      // may be NULL
    Throng__V1__Scene *scene;  // it never changes, so any thread may read it
    EventLog *events;
    double events_kept_s;  // on the steady clock; zero for as long as they fit
    TroubleLog troubles;
    History history;
    Stopwatch stopwatch;  // which its owner starts and stops
    Notes notes;
    // What a fork needs. The first two never change once it runs, and it holds a reference.
    Scenario *scenario;
    double window_s;  // of its recording
    Journal journal;
    Visitors visitors;
    Bookmarks bookmarks;   // unless it is recorded
    PoseTray poses;        // which the event loop fills
    Allowance announcing;  // of texts
    uint32_t order_count;  // since the last tick
    ARRAY(Avatar) roster;  // in the order of the ids
    Publication now;       // complete after runner_refresh()
    Refusals refusals;     // for its owner to pass on and clear
    bool snapshot_is_stale;
    bool changed;  // since its owner last cleared this, in what watchers are to see at once
    Error end_reason;
    void (*warn)(const char *message);  // may be NULL
    Onlooker onlooker;
};

// Takes the world, which no command has reached since its last tick, also when it fails. `runner`
// must then stay where it is.
Status runner_init(Runner *runner, World *world, Error *err);
void runner_free(Runner *runner);

// Starts a leg of the journal at the present tick, if none starts there.
void runner_mark_leg(Runner *runner);

// None of the following up to runner_end() may be called once the world has ended.

Status runner_join(Runner *runner, const char *name, const Command *join, AgentId *out, Error *err);
Status runner_leave(Runner *runner, AgentId id, Error *err);

// Applies the commands of one order. `out` gets what world_apply() gives for the last.
Status runner_order(Runner *runner, const Command *commands, uint32_t count, AgentId *out,
                    Error *err);

// Applies a COMMAND_ACT, which comes after the moves that were sent before `sent_s`.
Status runner_act(Runner *runner, const Command *act, double sent_s, Error *err);

// Applies a COMMAND_SAY, COMMAND_ANNOUNCE or COMMAND_PROMPT, with the next ticket as its note. The
// text has passed note_check(), and may be empty.
Status runner_speak(Runner *runner, Command speech, const char *text, uint32_t *ticket, Error *err);

void runner_pause(Runner *runner, bool paused);
Status runner_set_speed(Runner *runner, double speed, Error *err);
void runner_slow_down(Runner *runner, double share);  // tells watchers how much of it is reached

// True for a move from before its avatar's last teleport.
bool runner_has_overtaken(Runner *runner, const Move *move);

// Applies the moves, one for each avatar at most, and steps. That may end the world.
void runner_tick(Runner *runner, const Moves *moves, double due_s);

// These four may also be called once it has ended.

// Tells watchers of the replay, or with NULL of none, and of any new successor.
void runner_share(Runner *runner, const Throng__V1__SharedReplay *replay);

// Records who is behind an avatar.
void runner_enlist(Runner *runner, AgentId avatar, const Code *code, Throng__V1__Device device);
void runner_store_poses(Runner *runner);

// Overwrites the avatar's name and its typed texts, wherever the runner has them.
void runner_erase(Runner *runner, AgentId avatar);

// Waits for the recording to be committed. If that has all of the world's past, it lets go of its
// journal and of the visitors who have left. Does nothing the second time.
void runner_end(Runner *runner, RecordingEnd end, const char *reason);

// The same because the daemon stops. Its next may carry the world on.
void runner_suspend(Runner *runner);

// Ends a world that has come to its own end.
void runner_check_progress(Runner *runner);

// Both bring `now` up to date, and the second gives it its hash too.
const Publication *runner_refresh(Runner *runner);
const Publication *runner_state(Runner *runner);
