// What an agent does when it gets nowhere. It waits for anybody nearby who has less far to go. The
// one who has least far tries other directions: steering looks only for the best velocity now, and
// in a pocket between people and walls that is to stand still for ever.
#pragma once

#include "behavior/journey.h"

// While the agent is trying another way round, this turns the route's direction aside and returns
// true. One that a door has `barred` only waits, and once it gets no nearer its direction is zero.
bool hold_up_review(const Behavior *behavior, uint32_t row, bool barred, bool before_corner,
                    Route *route);
