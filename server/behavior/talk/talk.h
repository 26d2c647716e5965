// The stage of a tick in which people perceive, talk and find their way. It runs on one thread, in
// the order of the rows, and each talker acts only when it is due.
//
//   perception    who hears and sees whom
//   audiovisual   gets a message to its receiver, whatever it means
//   experience    gives messages their meaning, with `chat` and `directions`
//   gait          turns what those ask for into wishes
#pragma once

#include "behavior/behavior.h"

// Gives a new agent or avatar a talker, if it has anything to say or to learn.
void talk_welcome(Behavior *behavior, uint32_t row);

void talk_run(Behavior *behavior);

// Has an avatar say something in the coming tick. False if it already has something to say then.
bool talk_post(Behavior *behavior, uint32_t row, Speech speech);

// Everybody hears it at once.
void talk_announce(Behavior *behavior, Speech speech);

// It is for some of the `avatars` of the tick's messages, and nobody else learns of it.
void talk_prompt(Behavior *behavior, Speech speech, Span witnesses);

// The state on top of an agent's stack, and the id of whom it concerns.
TalkState talk_state(const Talkers *talkers, uint32_t talker, AgentId *partner);

// The rest is for the files of this folder and of wayfinding.

// The agent's talker, which it adds if need be.
uint32_t talk_enlist(Behavior *behavior, uint32_t row);

// Numbers a speech, and fills in its source and, unless it has one, its conversation.
Speech talk_compose(Behavior *behavior, uint32_t row, Speech speech);

// Puts a speech on record. `row` is the source's or NO_ROW.
void talk_emit(Behavior *behavior, uint32_t row, const Speech *speech, Outcome outcome);

// Says something to all in earshot.
void talk_call(Behavior *behavior, uint32_t row, Speech speech);

static inline Talkers *talkers_of(const Behavior *behavior) { return &behavior->agenda->talkers; }

static inline Voice *voice_of(const Behavior *behavior, uint32_t row) {
    return &talkers_of(behavior)->voices.items[behavior->crowd->agents.talker[row]];
}

static inline Talker *talker_of(const Behavior *behavior, uint32_t row) {
    return &talkers_of(behavior)->talkers.items[behavior->crowd->agents.talker[row]];
}

static inline Finder *finder_of(const Behavior *behavior, uint32_t row) {
    return &talkers_of(behavior)->finders.items[behavior->crowd->agents.talker[row]];
}

static inline bool is_avatar(const Behavior *behavior, uint32_t row) {
    return behavior->crowd->agents.rank[row] == RANK_AVATAR;
}

// Ghosts do not talk, and nor do a study's scripted stimuli.
static inline bool can_talk(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    Phase phase = agents->travel[row].phase;
    return phase == PHASE_NONE ? is_avatar(behavior, row) && !agent_is_ghost(agents, row)
                               : !phase_is_scripted(phase);
}

static inline Partner partner_at(Behavior *behavior, uint32_t row) {
    return (Partner){behavior->crowd->agents.id[row], talk_enlist(behavior, row)};
}

// Within the stage: its row, or NO_ROW if it has left.
static inline uint32_t partner_row(const Behavior *behavior, Partner partner) {
    return partner.id != 0 && talkers_of(behavior)->voices.items[partner.talker].id == partner.id
               ? behavior->scratch->talker_rows.items[partner.talker]
               : NO_ROW;
}

// At least one tick from now.
static inline uint64_t talk_tick_after(const Behavior *behavior, float time_s) {
    return MAX(behavior_tick_after(behavior, time_s), behavior->tick + 1);
}

static inline bool talk_is_rested(const Behavior *behavior, const Voice *voice) {
    return (int32_t)((uint32_t)behavior->tick - voice->rest_until_tick) >= 0;
}

bool talk_has_met(const Behavior *behavior, uint32_t row, uint32_t id);
void talk_note_meeting(Behavior *behavior, uint32_t row, uint32_t id);
