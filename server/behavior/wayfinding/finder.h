// What an agent knows of the building, what it seeks, and in which way.
#pragma once

#include "behavior/talk/talk.h"

static inline bool finder_is_stranger(const Behavior *behavior, uint32_t row) {
    return behavior->crowd->agents.talker[row] != 0 && finder_of(behavior, row)->is_stranger;
}

bool finder_knows(const Behavior *behavior, uint32_t row, uint32_t area);
void finder_learn_of(const Behavior *behavior, uint32_t row, uint32_t area);
// By the doors as it believes them to be.
bool finder_has_way_to(Behavior *behavior, uint32_t row, uint32_t area);

// The options of its stop that would do for a seeker.
Span finder_sought(const Behavior *behavior, uint32_t row);
bool finder_seeks(const Behavior *behavior, uint32_t row, uint32_t area);
bool finder_find_option(const Behavior *behavior, uint32_t row, Span options, uint32_t area,
                        uint32_t *out);

bool finder_is_seeking(const Behavior *behavior, uint32_t row);

// Takes the agent off its route, if it has one, and has it think in the coming tick.
void finder_start(Behavior *behavior, uint32_t row, SeekMode mode);

void finder_set_mode(const Behavior *behavior, Finder *finder, SeekMode mode);
float finder_mode_s(const Behavior *behavior, const Finder *finder);  // how long it has had that

PlanPoint plan_point_at(const Building *building, Vec2 at_m);  // from the plane of the charts
