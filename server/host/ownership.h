// The avatars that a session owns, and the inputs with which it moves them.
#pragma once

#include "host/session.h"

// How many a session of this role may have in worlds that have not ended.
uint32_t ownership_limit(Throng__V1__Role role);

// Refuses one more avatar, or makes sure that ownership_add() has room for it.
Status ownership_reserve(Session *session, Error *err);
void ownership_add(Session *session, uint32_t world, AgentId avatar);

// NULL or false, with the reason, if the avatar is not the session's.
OwnedAvatar *ownership_find(Session *session, uint32_t world, AgentId id, Error *err);
bool ownership_remove(Session *session, uint32_t world, AgentId avatar, Error *err);

// Makes it `call->avatar`. NULL once it has refused the call, if it is not the session's.
OwnedAvatar *ownership_require(Call *call, uint32_t avatar);

// Anything but ERROR_CODE_UNSPECIFIED is a refusal.
Throng__V1__ErrorCode ownership_apply_input(Session *session, const Throng__V1__Input *input,
                                            Error *err);

void ownership_stop_all(Session *session);

// Have one avatar leave its world, or every one.
void ownership_release(Session *session, uint32_t world, AgentId avatar);
void ownership_release_all(Session *session);

// The action that takes `call->avatar` out of a world.
void ownership_leave_in_world(Call *call, Runner *runner);
