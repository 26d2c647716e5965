// What people say to each other: a subset of FIPA's agent communication language, as in Kullu,
// Gudukbay and Manocha, "ACMICS: an agent communication model for interacting crowd simulation",
// 2017.
#pragma once

#include "behavior/event.h"
#include "space/building.h"

// The values of these three are those of the protocol, and are stored with recorded runs.

typedef enum {
    MESSAGE_WAVE = 1,                   // to somebody who can see the sender but not hear it
    MESSAGE_CHAT = 2,                   // changes nothing in what anybody knows
    MESSAGE_DIRECTION_REQ = 3,          // for the way to `area`, or without one for the way out
    MESSAGE_PATH = 4,                   // the whole way to `area`
    MESSAGE_FINAL_AND_NEAR_TARGET = 5,  // go to `near`, and on towards `final` if it is given
    MESSAGE_EXIT_THROUGH = 6,           // go through `door` or `flight`
    MESSAGE_FAILURE = 7,                // nothing useful to say
    MESSAGE_DOOR_LOCKED = 8,            // `locked_door` is
    MESSAGE_GET_OUT = 9,                // as the alarm, but for those who stay too
    MESSAGE_PROMPT = 10,                // a note, with a countdown to any `reply_by_tick`
    MESSAGE_TYPE_END,
} MessageType;

typedef enum {
    AUDIENCE_ONE = 1,
    AUDIENCE_EARSHOT = 2,    // a call, which needs nobody's attention
    AUDIENCE_EVERYBODY = 3,  // an announcement, which has no source
    AUDIENCE_CHOSEN = 4,     // a prompt, which has none either, and is for its witnesses
} MessageAudience;

typedef enum {
    OUTCOME_DELIVERED = 1,
    OUTCOME_ABSENT = 2,        // the destination is not in the world, or has left it
    OUTCOME_OUT_OF_REACH = 3,  // it was not found, or did not come within hearing, in time
    OUTCOME_BUSY = 4,          // it was talking to somebody else all the while
    OUTCOME_WITHDRAWN = 5,     // the source left, or had something else to say or to do
    OUTCOME_UNANSWERED = 6,    // of a question that was delivered before
} Outcome;

// A note is the number of a free text, which the world only hands on; zero is none. With this bit
// set, the rest is an index into the definition's notes.
#define NOTE_OF_DEFINITION 0x80000000U
enum { NOTE_MAX_BYTES = 500 };

typedef struct {
    uint32_t area, door, flight;
    uint32_t locked_door;  // any type may mention one
    PlanPoint near, final;
    uint32_t note;
} Content;

#define CONTENT_NONE                    \
    ((Content){NO_AREA,                 \
               NO_DOOR,                 \
               NO_FLIGHT,               \
               NO_DOOR,                 \
               {.surface = NO_SURFACE}, \
               {.surface = NO_SURFACE}, \
               0})

// Speeches and conversations are numbered together from 1: a conversation has the number of its
// first.
typedef struct {
    uint64_t reply_by_tick;  // when the source stops waiting for a reply, or zero
    uint32_t type;           // a MessageType, FIPA's performative
    uint32_t audience;       // a MessageAudience
    AgentId source, destination;
    uint32_t number;  // FIPA's reply-with
    uint32_t conversation, in_reply_to;
    Content content;
} Speech;

// A speech as it came out. The event of kind EVENT_MESSAGE that announces it has its source's
// place.
typedef struct {
    Speech speech;
    uint32_t outcome;  // an Outcome
    Span path;       // of the tick's `points`: the way, or its first part, that an answer describes
    Span witnesses;  // of the tick's `avatars`: those who heard or saw it, or are party to it
} Message;

// Those of one tick.
typedef struct {
    ARRAY(Message) list;
    ARRAY(PlanPoint) points;
    ARRAY(AgentId) avatars;
} Messages;

const char *message_type_name(MessageType type);  // as the paper spells it, or NULL for no type
