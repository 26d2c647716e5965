// Which live worlds give way. The system shares cores evenly among threads, so a few worlds that
// could never keep up would take the time of those that can. Such a world runs at a lower priority
// for as long as there is another to protect. It is judged by the processor time of its own ticks,
// so one that is merely crowded out is never pushed further back.
#pragma once

#include "host/live/pace.h"

// All zeros is a new one.
typedef struct {
    bool is_protected;  // it ticks on the clock, and a core of its own would do for it
    bool is_greedy;
    // When it began to count, or zero.
    double since_s, since_cpu_s;
    uint64_t since_tick;
} Courtesy;

// On the world's thread, whenever its pace may have changed.
void courtesy_review(Courtesy *courtesy, const Pace *pace, uint64_t tick);

bool courtesy_gives_way(const Courtesy *courtesy);

// Calls `work` at a low priority, and waits for it. A thread may not raise its priority again, so
// this takes one of its own; where there is none to be had, the caller does the work.
void courtesy_run_humbly(Courtesy *courtesy, void (*work)(void *context), void *context);
