// What an onlooker would say that an agent is doing. It follows from the state, and changes
// nothing.
#pragma once

#include "behavior/agenda.h"

// The values of both are those of the protocol, and are stored with recorded runs.

typedef enum {
    TASK_NONE,  // of an avatar, or of one that is leaving
    TASK_IDLE,
    TASK_REACTING,
    TASK_TRAVELLING,
    TASK_WAITING,
    TASK_QUEUING,
    TASK_SEARCHING,
    TASK_FOLLOWING,
    TASK_SCRIPTED,
    TASK_STUCK,
} Task;

typedef enum {
    GESTURE_NONE,
    GESTURE_APPROACHING,
    GESTURE_WAVING,
    GESTURE_SPEAKING,
    GESTURE_POINTING,
    GESTURE_LISTENING,
} Gesture;

static inline Task bearing_task(const Talkers *talkers, const Agents *agents, uint32_t row) {
    static const Task tasks[PHASE_COUNT] = {
        [PHASE_IDLE] = TASK_IDLE,          [PHASE_SETTLED] = TASK_IDLE,
        [PHASE_REACTING] = TASK_REACTING,  [PHASE_SEEKING] = TASK_SEARCHING,
        [PHASE_WALKING] = TASK_TRAVELLING, [PHASE_TO_SPOT] = TASK_TRAVELLING,
        [PHASE_WAITING] = TASK_WAITING,    [PHASE_QUEUING] = TASK_QUEUING,
        [PHASE_SCRIPTED] = TASK_SCRIPTED,  [PHASE_STRAIGHT_ON] = TASK_SCRIPTED,
        [PHASE_RECORDED] = TASK_SCRIPTED,
    };
    const Travel *travel = &agents->travel[row];
    if (travel->phase != PHASE_NONE && travel->stuck) return TASK_STUCK;
    bool follows = travel->phase == PHASE_SEEKING &&
                   talkers->finders.items[agents->talker[row]].mode == SEEK_FOLLOWING;
    return follows ? TASK_FOLLOWING : tasks[travel->phase];
}

// Never GESTURE_WAVING: a wave takes no time in the model, and leaves its trace in who saw it.
Gesture bearing_gesture(const Frame *frame);

// True if the frame's partner waved so lately that its hand is still up.
bool bearing_sees_wave(const Frame *frame, const TalkDef *talk, uint64_t tick, float dt_s);
