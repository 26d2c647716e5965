// The people who come along to a fork, and the avatars that wait in it for somebody.
#pragma once

#include "host/fork/moment.h"
#include "host/live/hosted_world.h"
#include "throng/v1/fork.pb-c.h"

#define ABSENCE(NAME) THRONG__V1__ABSENCE__ABSENCE_##NAME

typedef struct {
    AgentId former;
    AgentId avatar;  // in the fork; zero if it has none there
    uint32_t team;
} Traveller;

typedef ARRAY(Traveller) Travellers;

// On the loop: the parent's people, or with `only` that session's. False without memory.
bool travellers_list(HostedWorld *parent, const Session *only, Travellers *out);

// Before the fork starts: finds their avatars. In a rewind those stand still, and whoever has none
// joins again.
Status travellers_seat(Travellers *travellers, const Moment *moment, HostedWorld *fork,
                       bool rewinds, Throng__V1__Absence absence, Error *err);

// On the loop, once it has started: their sessions get the avatars, and in a rewind lose the old.
void travellers_hand_over(const Travellers *travellers, HostedWorld *parent, HostedWorld *fork,
                          bool rewinds);

// Likewise gives a session an avatar that waits. NULL if none does, or the session has no room.
Person *travellers_give(Session *session, HostedWorld *world, const Visitor *visitor,
                        AgentId former);

// Likewise gives a session the twins of avatars that it had in the parent, and that have left
// since.
void travellers_reclaim(Session *session, uint32_t parent, HostedWorld *fork);
