// What a world's thread (world_thread.c) shares with those who use it (hosted_world.c).
#pragma once

#include "host/live/courtesy.h"
#include "host/live/hosted_world.h"
#include "host/live/vigil.h"

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t filled;
    CallList calls;
    MoveQueue inputs;
    bool stop, quit;
    Publication published;
    atomic_bool is_fresh;  // `published` is newer than the loop's copy
} Mailbox;

struct HostedWorld {
    Site *site;
    Returns *returns;  // set once the thread runs
    pthread_t thread;
    Mailbox mailbox;
    Publication latest;  // the event loop's
    Roster roster;       // likewise

    // The rest is the thread's.
    Runner runner;
    CallList calls, steps, answered;
    Moves moves;
    Pool *pool;
    Pace pace;
    Courtesy courtesy;
    bool has_quit;
    double published_s;
    Vigil vigil;
};

// The thread's function. It takes the HostedWorld, and returns once it is told to quit.
void *world_thread_run(void *context);
