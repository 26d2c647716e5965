#include "behavior/bearing.h"

static const float WAVE_S = 1.5f;

static bool tells_way(MessageType type) {
    return type == MESSAGE_PATH || type == MESSAGE_FINAL_AND_NEAR_TARGET ||
           type == MESSAGE_EXIT_THROUGH;
}

Gesture bearing_gesture(const Frame *frame) {
    if (frame->is_speaking)
        return tells_way(frame->speech.type) ? GESTURE_POINTING : GESTURE_SPEAKING;
    return frame->state < RECEIVED_A_MESSAGE ? GESTURE_APPROACHING : GESTURE_LISTENING;
}

bool bearing_sees_wave(const Frame *frame, const TalkDef *talk, uint64_t tick, float dt_s) {
    // Attention lasts for `patience` from the wave.
    return frame->state == ATTENTION_CAUGHT && frame->speech.type == MESSAGE_WAVE &&
           frame->deadline_tick > tick &&
           (float)(frame->deadline_tick - tick) * dt_s > talk->patience_s - WAVE_S;
}
