// An agent's id and its activity, for those who need nothing else of the crowd.
#pragma once

#include <stdint.h>

// From 1, never reused; zero is nobody.
typedef struct {
    uint32_t value;
} AgentId;

// The values are those of throng.v1.Activity, and are stored in frames.
typedef enum {
    ACTIVITY_STANDING = 1,
    ACTIVITY_WALKING = 2,
    ACTIVITY_ARRIVED = 3,  // its journey ended in this tick, and it is gone in the next
} Activity;
