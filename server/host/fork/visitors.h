// Everybody who has joined a world, as far back as its conducts go. A fork needs them, since it may
// have the avatar of somebody who has left its parent.
#pragma once

#include "host/people/identity.h"
#include "world/world.h"

enum { AVATAR_NAME_BYTES = 64 };

typedef struct {
    AgentId avatar;
    uint64_t joined_tick;
    bool has_left, erased;
    Command join;  // as it was given; of kind 0 where that is not known
    Command held;  // only in a Moment: its last movement, or the same
    char name[AVATAR_NAME_BYTES + 1];
    Code code;
    Throng__V1__Device device;
} Visitor;

typedef ARRAY(Visitor) Visitors;  // in the order of the ids

Visitor *visitors_find(const Visitors *visitors, AgentId avatar);  // or NULL

// For one more. If they are as many as a world's conducts, it forgets the first who has left and
// gives their avatar, and else zero.
AgentId visitors_make_room(Visitors *visitors);

void visitors_forget_leavers(Visitors *visitors);

// Fills in what a run has of the person behind its avatar.
void visitor_identify(Visitor *visitor, Store *store, uint64_t run);

StoredParticipant visitor_as_participant(const Visitor *visitor);
