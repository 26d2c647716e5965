// Talk and knowledge as a world's definition states them.
#pragma once

#include "base/distribution.h"
#include "behavior/talk/message.h"

typedef struct {
    float hearing_m, sight_m;
    float field_rad;      // the whole angle of sight
    float utterance_s;    // of a question or an answer; a turn in a chat is twice that
    float patience_s;     // in getting to speak to somebody, or waiting for an agent's reply
    float person_wait_s;  // for an avatar's reply
    float ask_within_m;   // the farthest that anybody goes to ask
    float rest_s;         // after a conversation, before it starts another
    Distribution chat_s;
    float walking_chat;      // the chance that two who go the same way chat without stopping
    uint32_t shares_search;  // 1 if those who have no answer tell each other where they have looked
} TalkDef;

// How a population talks and finds its way. Chances are from 0 to 1.
typedef struct {
    float chat;        // of starting one, at each encounter
    float knows;       // the building; a group does or does not as one
    float obeys;       // a call or an announcement that sends it somewhere
    float stays;       // despite the alarm, until it is told; a group does or does not as one
    float turns_back;  // from thick smoke, if it has a better exit
    // The rest are 0 or 1.
    uint32_t asks, follows, reads_signs;
    uint32_t knows_doors;  // as they are now; else as they began, until it learns better
} MannerDef;

// It is for those who seek `says.area` or, without one, the end of their journey. It says a door, a
// flight, or a near place that can be walked straight to from the sign.
typedef struct {
    char *name;
    int line;
    uint32_t level;
    Vec2 at_m;
    Vec2 facing;  // a unit vector towards those who can read it, or zero for all round
    Content says;
} SignDef;
