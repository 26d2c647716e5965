#include "behavior/talk/audiovisual.h"

#include "behavior/talk/experience.h"
#include "behavior/talk/gait.h"
#include "behavior/talk/perception.h"

// How often somebody who is trying to speak, or waits to be spoken to, takes stock.
static const float ALERT_S = 0.2f;

// A state leads to the next within one step, for as long as there is nothing to wait for.
enum { MOST_TRANSITIONS = 4 };

Frame *audiovisual_top(const Behavior *behavior, uint32_t row) {
    return talkers_top(talkers_of(behavior), behavior->crowd->agents.talker[row]);
}

static bool is_sending(const Frame *frame) { return frame->state < RECEIVED_A_MESSAGE; }
static bool is_engaged(const Frame *frame) { return frame->is_speaking || !is_sending(frame); }

static Gait gait_for(const Frame *frame) {
    if (!frame || frame->state == WANTS_TO_COMMUNICATE) return GAIT_OWN;
    if (frame->state == MOVING_CLOSER || frame->state == NOT_IN_SIGHT_OR_HEARING_RANGE ||
        frame->state == WAITING_FOR_TRANSMISSION_MOVING_CLOSER)
        return GAIT_APPROACH;
    static const Gait gaits[] = {[STANCE_STAND] = GAIT_FACE,
                                 [STANCE_WALK_BESIDE] = GAIT_BESIDE,
                                 [STANCE_CARRY_ON] = GAIT_OWN};
    return gaits[frame->stance];
}

// Makes the gait and the next step follow from the frame on top.
static void settle(Behavior *behavior, uint32_t row) {
    const Frame *top = audiovisual_top(behavior, row);
    Voice *voice = voice_of(behavior, row);
    gait_set(behavior, row, gait_for(top), top ? top->partner.talker : 0);
    if (!top) return;
    bool only_waits = top->is_speaking || top->state == RECEIVED_A_MESSAGE;
    uint64_t due_tick = MAX(top->deadline_tick, behavior->tick + 1);
    if (!only_waits || voice->minds_way)
        due_tick = MIN(due_tick, talk_tick_after(behavior, ALERT_S));
    const Frame *stack = talker_of(behavior, row)->stack;
    for (const Frame *below = stack; below < top; below++)
        if (!is_engaged(below))
            due_tick = MIN(due_tick, MAX(below->deadline_tick, behavior->tick + 1));
    voice->due_tick = (uint32_t)due_tick;
}

bool audiovisual_push(Behavior *behavior, uint32_t row, Frame frame) {
    talk_enlist(behavior, row);
    Voice *voice = voice_of(behavior, row);
    if (voice->depth == STACK_DEPTH) return false;
    talker_of(behavior, row)->stack[voice->depth++] = frame;
    settle(behavior, row);
    return true;
}

void audiovisual_pop(Behavior *behavior, uint32_t row) {
    Voice *voice = voice_of(behavior, row);
    uint32_t rested_tick =
        (uint32_t)behavior_tick_after(behavior, behavior->playbook->talk->rest_s);
    if (--voice->depth == 0 && (int32_t)(rested_tick - voice->rest_until_tick) > 0)
        voice->rest_until_tick = rested_tick;
}

static void give_up(Behavior *behavior, uint32_t row, Outcome outcome) {
    Speech speech = audiovisual_top(behavior, row)->speech;
    audiovisual_pop(behavior, row);
    talk_note_meeting(behavior, row, speech.destination.value);
    talk_emit(behavior, row, &speech, outcome);
}

static bool is_busy(const Behavior *behavior, uint32_t row, uint32_t for_id) {
    if (!can_talk(behavior, row)) return true;
    const Frame *top = audiovisual_top(behavior, row);
    if (!top) return false;
    if (top->state == ATTENTION_CAUGHT && top->partner.id == for_id) return false;
    if (voice_of(behavior, row)->depth == STACK_DEPTH || top->is_speaking ||
        top->state == RECEIVED_A_MESSAGE)
        return true;
    return is_engaged(top) && top->partner.id != for_id;
}

static void drop_attention(Behavior *behavior, uint32_t row) {
    const Frame *top = audiovisual_top(behavior, row);
    if (top && top->state == ATTENTION_CAUGHT) voice_of(behavior, row)->depth--;
}

static void catch_attention(Behavior *behavior, uint32_t row, uint32_t other, Speech wave) {
    talk_emit(behavior, row, &wave, OUTCOME_DELIVERED);
    drop_attention(behavior, other);
    audiovisual_push(
        behavior, other,
        (Frame){.deadline_tick = talk_tick_after(behavior, behavior->playbook->talk->patience_s),
                .speech = wave,
                .partner = partner_at(behavior, row),
                .state = ATTENTION_CAUGHT,
                .stance = gait_may_stand(behavior, other, true) ? STANCE_STAND : STANCE_CARRY_ON});
}

static void wave(Behavior *behavior, uint32_t row, uint32_t other, Frame *frame) {
    Speech gesture = {.type = MESSAGE_WAVE,
                      .audience = AUDIENCE_ONE,
                      .destination = frame->speech.destination,
                      .conversation = frame->speech.conversation,
                      .content = CONTENT_NONE};
    frame->has_waved = true;
    catch_attention(behavior, row, other, talk_compose(behavior, row, gesture));
}

static void transmit(Behavior *behavior, uint32_t row, uint32_t other, Frame *frame) {
    if (frame->stance == STANCE_STAND && frame->speech.in_reply_to == 0 &&
        !is_avatar(behavior, row) &&
        !(gait_may_stand(behavior, row, true) && gait_may_stand(behavior, other, true)))
        frame->stance = STANCE_CARRY_ON;
    frame->is_speaking = true;
    frame->deadline_tick =
        talk_tick_after(behavior, experience_utter(behavior, row, other, &frame->speech));
    talk_emit(behavior, row, &frame->speech, OUTCOME_DELIVERED);
    drop_attention(behavior, other);
    // The speaker ends both frames. The listener's own deadline is for a speaker that leaves.
    audiovisual_push(behavior, other,
                     (Frame){.deadline_tick = frame->deadline_tick + 1,
                             .speech = frame->speech,
                             .partner = partner_at(behavior, row),
                             .state = RECEIVED_A_MESSAGE,
                             .stance = frame->stance});
}

static void finish_hearing(Behavior *behavior, uint32_t row) {
    Frame heard = *audiovisual_top(behavior, row);
    audiovisual_pop(behavior, row);
    experience_heard(behavior, row, partner_row(behavior, heard.partner), &heard.speech,
                     heard.stance);
    settle(behavior, row);
}

static void finish_speaking(Behavior *behavior, uint32_t row) {
    Frame said = *audiovisual_top(behavior, row);
    audiovisual_pop(behavior, row);
    uint32_t other = partner_row(behavior, said.partner);
    if (other != NO_ROW) experience_said(behavior, row, other, &said.speech, said.stance);
    settle(behavior, row);
    const Frame *theirs = other == NO_ROW ? NULL : audiovisual_top(behavior, other);
    if (theirs && theirs->state == RECEIVED_A_MESSAGE &&
        theirs->speech.number == said.speech.number)
        finish_hearing(behavior, other);
}

static TalkState classify(const Behavior *behavior, uint32_t row, uint32_t other,
                          const Frame *frame) {
    bool is_gesture = frame->speech.type == MESSAGE_WAVE;
    if (!is_gesture && perception_hears(behavior, other, row)) return IN_HEARING_RANGE_OF_TARGET;
    Segment line = {agent_position(&behavior->crowd->agents, row),
                    agent_position(&behavior->crowd->agents, other)};
    if (segment_length(line) > behavior->playbook->talk->sight_m ||
        walls_hide(behavior->barriers, line))
        return WANTS_TO_COMMUNICATE;
    if (frame->has_waved) return MOVING_CLOSER;
    return perception_sees(behavior, other, row) ? IN_SIGHT_OF_TARGET
                                                 : NOT_IN_SIGHT_OR_HEARING_RANGE;
}

// One transition of a frame that has yet to speak. True if another may follow at once.
static bool advance(Behavior *behavior, uint32_t row, uint32_t other, Frame *frame) {
    const Agents *agents = &behavior->crowd->agents;
    switch (frame->state) {
        case WANTS_TO_COMMUNICATE: {
            Gaze gaze = perception_look_about(behavior, row);
            if (gaze_sees(&gaze, agent_position(agents, other))) frame->state = FOUND_COMM_TARGET;
            return frame->state == FOUND_COMM_TARGET;
        }
        case IN_HEARING_RANGE_OF_TARGET:
            if (is_busy(behavior, other, agents->id[row]))
                frame->state = WAITING_FOR_TRANSMISSION;
            else
                transmit(behavior, row, other, frame);
            return false;
        case IN_SIGHT_OF_TARGET:
            if (is_busy(behavior, other, agents->id[row])) {
                frame->state = WAITING_FOR_TRANSMISSION_MOVING_CLOSER;
            } else if (frame->speech.type == MESSAGE_WAVE) {
                audiovisual_pop(behavior, row);
                catch_attention(behavior, row, other, frame->speech);
            } else {
                wave(behavior, row, other, frame);
                frame->state = MOVING_CLOSER;
            }
            return false;
        default:
            frame->state = (uint8_t)classify(behavior, row, other, frame);
            return frame->state == IN_HEARING_RANGE_OF_TARGET || frame->state == IN_SIGHT_OF_TARGET;
    }
}

static void step_sending(Behavior *behavior, uint32_t row, Frame *frame) {
    uint32_t other = partner_row(behavior, frame->partner);
    if (other == NO_ROW) {
        give_up(behavior, row, OUTCOME_ABSENT);
    } else if (behavior->tick >= frame->deadline_tick) {
        bool waited = frame->state == WAITING_FOR_TRANSMISSION ||
                      frame->state == WAITING_FOR_TRANSMISSION_MOVING_CLOSER;
        give_up(behavior, row, waited ? OUTCOME_BUSY : OUTCOME_OUT_OF_REACH);
    } else if (!experience_still_means(behavior, row, &frame->speech)) {
        give_up(behavior, row, OUTCOME_WITHDRAWN);
    } else {
        for (int i = 0; i < MOST_TRANSITIONS && advance(behavior, row, other, frame); i++) continue;
    }
}

// It lasts while the one who waved still has something to say, or is a person, who may think of it.
static bool holds_attention(const Behavior *behavior, const Frame *frame, uint32_t id) {
    uint32_t other = partner_row(behavior, frame->partner);
    if (other == NO_ROW || behavior->tick >= frame->deadline_tick) return false;
    const Frame *theirs = audiovisual_top(behavior, other);
    return is_avatar(behavior, other) || (theirs && theirs->partner.id == id);
}

// What has to wait for an interruption still ends when its time is up.
static void expire_interrupted(Behavior *behavior, uint32_t row) {
    Frame *stack = talker_of(behavior, row)->stack;
    Voice *voice = voice_of(behavior, row);
    for (uint32_t i = voice->depth - 1; i-- > 0;) {
        if (is_engaged(&stack[i]) || behavior->tick < stack[i].deadline_tick) continue;
        talk_emit(behavior, row, &stack[i].speech, OUTCOME_WITHDRAWN);
        voice->depth--;
        for (uint32_t j = i; j < voice->depth; j++) stack[j] = stack[j + 1];
    }
}

void audiovisual_step(Behavior *behavior, uint32_t row) {
    expire_interrupted(behavior, row);
    Frame *frame = audiovisual_top(behavior, row);
    bool is_over = behavior->tick >= frame->deadline_tick;
    if (frame->is_speaking) {
        if (is_over) finish_speaking(behavior, row);
    } else if (is_sending(frame)) {
        step_sending(behavior, row, frame);
    } else if (frame->state == RECEIVED_A_MESSAGE) {
        if (is_over) finish_hearing(behavior, row);
    } else if (frame->state == ATTENTION_CAUGHT) {
        if (!holds_attention(behavior, frame, behavior->crowd->agents.id[row]))
            audiovisual_pop(behavior, row);
    } else {
        experience_step(behavior, row, frame);
    }
    settle(behavior, row);
}

void audiovisual_send(Behavior *behavior, uint32_t row, uint32_t to_row, Speech speech,
                      Stance stance) {
    speech.audience = AUDIENCE_ONE;
    speech.destination.value = behavior->crowd->agents.id[to_row];
    // Somebody who replies has its partner before it.
    Frame frame = {.deadline_tick = talk_tick_after(behavior, behavior->playbook->talk->patience_s),
                   .speech = talk_compose(behavior, row, speech),
                   .partner = partner_at(behavior, to_row),
                   .state = speech.in_reply_to ? FOUND_COMM_TARGET : WANTS_TO_COMMUNICATE,
                   .stance = (uint8_t)stance};
    if (audiovisual_push(behavior, row, frame))
        audiovisual_step(behavior, row);
    else
        talk_emit(behavior, row, &frame.speech, OUTCOME_WITHDRAWN);
}

void audiovisual_overhear(Behavior *behavior, uint32_t row, uint32_t from_row,
                          const Speech *speech) {
    bool was_engaged = audiovisual_top(behavior, row) != NULL;
    experience_heard(behavior, row, from_row, speech, STANCE_CARRY_ON);
    if (was_engaged) settle(behavior, row);
}

void audiovisual_take_over(Behavior *behavior, uint32_t row, AgentId partner,
                           uint32_t *conversation, uint32_t *in_reply_to) {
    for (Frame *top; (top = audiovisual_top(behavior, row));) {
        uint32_t other = partner_row(behavior, top->partner);
        const Frame *theirs = other == NO_ROW ? NULL : audiovisual_top(behavior, other);
        if (top->partner.id == partner.value && is_engaged(top) && *conversation == 0) {
            *conversation = top->speech.conversation;
            if (top->speech.source.value == partner.value) *in_reply_to = top->speech.number;
        }
        if (top->is_speaking)
            finish_speaking(behavior, row);
        else if (top->state == RECEIVED_A_MESSAGE && theirs && theirs->is_speaking)
            finish_speaking(behavior, other);
        else if (is_sending(top))
            give_up(behavior, row, OUTCOME_WITHDRAWN);
        else
            audiovisual_pop(behavior, row);
    }
}

void audiovisual_withdraw(Behavior *behavior, uint32_t talker) {
    const Frame *stack = talkers_of(behavior)->talkers.items[talker].stack;
    for (uint32_t depth = talkers_of(behavior)->voices.items[talker].depth; depth-- > 0;)
        if (!is_engaged(&stack[depth]))
            talk_emit(behavior, NO_ROW, &stack[depth].speech, OUTCOME_WITHDRAWN);
}
