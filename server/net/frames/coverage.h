// Which tiles a viewer is sent, and which it is told to forget.
#pragma once

#include "net/frames/feed.h"

typedef struct {
    const Tiling *tiling;
    Vec2 center_m;
    float radius_m, near_radius_m;  // INFINITY for no bound
    Stream *near, *far;             // the second is NULL while far tiles wait for their turn
} Coverage;

// Lists in `commons->tiles` what brings a client that has `held` up to date, and changes `held` to
// match. False without memory.
bool coverage_choose_tiles(const Coverage *coverage, Feed *feed, FrameCommons *commons,
                           HeldTiles *held);
