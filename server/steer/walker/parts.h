// A walker veers to miss those whom it would meet, keeps a time gap to those who go before it, and
// makes way for those who have the better claim. Nobody presses on anybody, so a crowd always has
// some room left with which to let somebody through.
//
// The constants were fitted together with the defaults, to the recordings of `throng validate`.
#pragma once

#include "steer/contact.h"
#include "steer/walker/walker.h"

// It sets off above the first, and stops below the second. They are apart, so that it cannot
// dither.
#define WALKER_START_MPS 0.1f
#define WALKER_STOP_MPS 0.04f

// A neighbour, as the walker sees it.
typedef struct {
    Wide2 offset_m, velocity_mps;
    Wide2 way;      // that it wishes to go
    Lanes apart_m;  // their centres, when they touch
    Lanes share;    // of the effort, that falls to the walker
    Wide2 course;   // of the walker as the other sees it, if it kept to its wish
    Lanes time_s;   // until they would be nearest
    Mask seen;
    Mask goes;       // it wishes to move
    Mask in_stream;  // much the same way, or across
    Mask leads;      // the walker waits for it
    Lanes lead_m;    // by how much less far one of the two has to go
    Mask dodged;     // it is an avatar on the move
} Other;

// The walkers of a few rows in sequence, one to a lane.
typedef struct {
    const Steering *steering;
    uint32_t first;
    Mask mask;
    float interval_s;  // until its next decision
    float haste;       // below 1 if that is so long that a quick step aside would go too far
    Lanes params[8];
    Bodies self;
    Mask travels;
    Wide2 wish_mps, way;  // a way is a unit vector, or zero
    Lanes wish_speed_mps, top_speed_mps;
    Lanes opposed_s, stream_gain, horizon_s, per_horizon;

    Contacts bodies, walls;
    Lanes clear_m;  // to the nearest centre, or 0 if it has not looked in this tick
    Other others[MOST_NEIGHBORS];

    // Sums over what it sees.
    Lanes veer_mps;   // to the left of its way
    Wide2 aside_mps;  // to make way
    Lanes company, opposition, narrowness;
} Group;

// Fills in the group from `self` on: what each sees, and how it would veer and make way for that.
void KERNEL(walker_look)(Group *group);
// After that: the velocity that each means to have. It also updates what they remember.
Wide2 KERNEL(walker_choose)(const Group *group);
