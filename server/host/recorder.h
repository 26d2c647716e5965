// Records runs to the database. One thread of its own writes, and commits twice a second.
#pragma once

#include "host/fork/bookmarks.h"
#include "host/fork/visitors.h"
#include "host/people/pose_tray.h"
#include "host/talk/notes.h"
#include "scenario/scenario.h"
#include "storage/daemons.h"
#include "storage/resumptions.h"
#include "storage/runs.h"
#include "world/snapshot.h"

typedef struct Recorder Recorder;
typedef struct Recording Recording;

// Opens or creates the database. Refuses, in one sentence, one that cannot be written.
Status recorder_open(const char *path, Recorder **out, Error *err);

typedef struct {
    // Of memory for what is not yet committed. From half of it, live runs drop their frames and
    // others wait. When it is all used, live runs get a gap, and a checkpoint after it.
    size_t queue_bytes;
    uint64_t free_disk_bytes;  // with less than this left on the disk, frames are dropped
    double patience_s;         // how long anybody waits for a locked database
} RecorderLimits;

RecorderLimits recorder_limits_default(void);
Status recorder_open_with(const char *path, RecorderLimits limits, Recorder **out, Error *err);

// Waits until all that was logged before is committed. Not for a tick or the event loop.
Status recorder_flush(Recorder *recorder, Error *err);

// Has `act` write in a transaction of the recorder's own connection, whose locks last until it is
// closed. While the database is locked, `act` is called again. It waits for the disk.
Status recorder_transact(Recorder *recorder, void (*act)(Store *store, void *context),
                         void *context, Error *err);

// Takes a daemon's standing, which goes into the next commit along with what its runs have logged.
void recorder_keep(Recorder *recorder, Standing *standing);

// Writes what is still queued. Every recording must have ended. Accepts NULL.
Status recorder_close(Recorder *recorder, Error *err);

// What a fork's run starts with. All zeros is no fork.
typedef struct {
    uint64_t parent_run;
    uint64_t event_count;
    uint32_t last_ticket;
    const Visitors *visitors;  // those who joined after the fork's tick are left out
    const Bookmarks *bookmarks;
} Heritage;

typedef struct {
    const char *name;  // of the run; NULL for the scenario's
    uint64_t seed;
    bool live;                    // never waits for the disk; otherwise it waits, and loses nothing
    double frame_rate_hz;         // 0 for every tick
    double window_s;              // keeps only about this much of the past; 0 for all of it
    uint64_t frame_budget_bytes;  // frames stop when they have taken this much; 0 for no limit
    const Notes *notes;  // the texts of what clients say, read in recording_tick(); may be NULL
    Heritage heritage;
} RecordingOptions;

uint64_t checkpoint_every_ticks(double tick_rate_hz);

// Makes a run of a world at tick 0 or of a fork, and records that tick. It waits for the disk, so
// it is not for a live tick or the event loop. One thread at a time may use a recording.
Status recording_begin(Recorder *recorder, const Scenario *scenario, const World *world,
                       RecordingOptions options, Recording **out, Error *err);

// The same, but it carries on a stored run from its last tick. Its seed and rates are the run's,
// and `window_s` must be too.
typedef struct {
    const StoredRun *run;
    StoredResumption resumption;
    uint64_t hash, command_count;
} Sequel;

Status recording_resume(Recorder *recorder, const Sequel *sequel, RecordingOptions options,
                        Recording **out, Error *err);

uint64_t recording_run(const Recording *recording);

// Logs a command that world_apply() has just accepted, with the avatar that it gave. `name` is that
// of a person who joins, or NULL.
void recording_command(Recording *recording, const World *world, const Command *command,
                       AgentId avatar, const char *name);

// None of these is part of a tick. Poses, whose rows it takes, are dropped only where commands
// would be lost, and then leave a gap of their own. A text is one whose command has just been
// logged.
void recording_text(Recording *recording, const Note *note);
void recording_participant(Recording *recording, const StoredParticipant *participant);
void recording_poses(Recording *recording, PoseLoad poses);

// Logs the tick that world_step() has just run: its events, numbered from 1 in the order in which
// world_events() gives them, its hash, its frame, and now and then a checkpoint. With a NULL
// `snapshot` it takes one when it needs one.
void recording_tick(Recording *recording, const World *world, Snapshot *snapshot);

// Gives the world_hash() of the last logged tick, which a large crowd's recording may have passed
// over. Call it before the end.
void recording_know_hash(Recording *recording, uint64_t hash);

// Fails once the database has stopped taking what is logged, so that a run can give up early.
Status recording_check(Recording *recording, Error *err);

typedef enum {
    RECORDING_FINISHED,  // the world came to its own end
    RECORDING_STOPPED,   // somebody ended it
    RECORDING_FAILED,
} RecordingEnd;

const char *recording_end_name(RecordingEnd end);  // as a run's status

// Ends the run at its last logged tick. Waits until all is committed, says if anything could not
// be, and frees the recording. Accepts NULL.
Status recording_end(Recording *recording, RecordingEnd end, Error *err);

// In the order of their gravity, and with the numbers of throng.v1.StorageTrouble.
typedef enum {
    TROUBLE_NONE,
    TROUBLE_LOW_SPACE,
    TROUBLE_SLOW,
    TROUBLE_LOCKED,
    TROUBLE_FAILING,
    TROUBLE_COUNT,
} Trouble;

typedef struct {
    Trouble trouble;
    bool is_losing;    // the queue is full, so that live runs get gaps of commands
    double unsaved_s;  // for how long commits have been overdue
    uint64_t free_bytes;
    Error failure;  // of the last commit that failed
} RecorderHealth;

RecorderHealth recorder_health(Recorder *recorder);  // from any thread

typedef struct {
    uint64_t bytes_written, bytes_queued;
    uint64_t frames_dropped, poses_dropped, gaps;
    uint64_t write_errors;
} RecorderStats;

RecorderStats recorder_stats(Recorder *recorder);  // from any thread
