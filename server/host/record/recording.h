// What the start of a recording (opening.c) shares with its ticks (recording.c).
#pragma once

#include "host/record/queue.h"

struct Recording {
    Track *track;
    bool live, has_window;
    const Notes *notes;
    uint64_t frame_every_ticks, checkpoint_every_ticks, second_ticks;
    uint64_t tick, hash;   // the world's; the hash is zero if it was passed over
    uint64_t logged_tick;  // the last that the queue took
    bool losing;           // something since `logged_tick` is lost, and no checkpoint has followed
    uint64_t poses_tick;   // at which the last poses came
    uint64_t command_count, event_count;
    Camera camera;
    Entries staged;  // so that the writer sees all of a tick or none of it
};

// Stages the world's first tick, with the visitors, who may be NULL. False without memory.
bool recording_stage_start(Recording *recording, const World *world, const Visitors *visitors);

void recording_free(Recording *recording);
