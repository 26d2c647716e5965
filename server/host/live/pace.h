// When a live world's ticks are due. Each deadline follows from the last, so the rate does not
// drift. After a hiccup the ticks come a little closer until the time is made up, but never in a
// burst, which people would see. A world whose ticks keep taking too long gets a longer period, and
// holds that as evenly as any other. It reads no clock: all times are given.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { PACE_REMEMBERED_TICKS = 64 };

// All zeros is one that stands still.
typedef struct {
    double wanted_s;  // from one tick to the next; zero while it stands still
    double held_s;    // the shortest period that the machine is known to hold; zero for any
    double due_s;     // of the next tick
    double owed_s;    // the lateness that is still to be made up
    double ended_s;   // the last tick
    double lost_s;    // so far: how far it has fallen behind the clock for good

    // The ticks since the period was last reviewed.
    struct {
        uint32_t ticks;
        double start_s, busy_s, longest_s[2];
    } lately;
    uint64_t ticks;
    float busy_s[PACE_REMEMBERED_TICKS];  // of the last ticks, as a ring
} Pace;

// Zero stops it. After a change, the next tick is due a period from now.
void pace_want(Pace *pace, double period_s, double now_s);

static inline bool pace_is_slowed(const Pace *pace) {
    return pace->wanted_s > 0 && pace->held_s > pace->wanted_s;
}

static inline double pace_period_s(const Pace *pace) {
    return pace_is_slowed(pace) ? pace->held_s : pace->wanted_s;
}

// The time for a tick that starts at `start_s` to bear: when it was due, unless that is long past.
double pace_stamp_s(const Pace *pace, double start_s);

// Sets the next deadline. True if the tick was late: not done a wanted period after it was due.
bool pace_note_tick(Pace *pace, double start_s, double end_s);
