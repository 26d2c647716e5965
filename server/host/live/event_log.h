// A world's latest events, numbered from 1. Its thread appends while the event loop reads.
//
// A crowd's chatter would soon push all else out, so there are three shelves: one for messages that
// no avatar perceived, one for those that some did, and one for announcements and all other events.
// On a full shelf, each new event replaces the oldest. They may also be let go of by their age.
#pragma once

#include "host/packet.h"
#include "host/talk/filter.h"
#include "host/view/event_view.h"

enum {
    EVENT_LOG_CAPACITY = 1 << 18,
    EVENT_LOG_MESSAGE_CAPACITY = 1 << 17,  // of each of those two shelves
    EVENT_LOG_AGELESS = 2000,  // so many of each shelf's newest stay, however old they are
    EVENT_LOG_BATCH = 512,
    EVENT_LOG_STRIDE = 4096,  // a reader that gets none of so many events is told how far it is
};

typedef struct EventLog EventLog;

EventLog *event_log_create(
    const Throng__V1__Scene *scene);  // which it borrows; NULL without memory
void event_log_destroy(EventLog *log);

// The event has the next number. `name` is that of an avatar that joined or left, and `message`
// that of an EVENT_MESSAGE; else they are NULL. False without memory.
bool event_log_append(EventLog *log, const StoredEvent *event, const char *name,
                      const KeptMessage *message);

// Tells it the time, which the events that follow bear, and lets go of those older than `kept_s`.
void event_log_age(EventLog *log, double now_s, double kept_s);

// For the log of a run that is carried on, before any reader has it. The numbers above `after` and
// up to `through` were never given. False without memory.
bool event_log_skip(EventLog *log, uint64_t after, uint64_t through);

// Likewise: the last numbers that it lacks of events, of perceived messages, and of any messages.
void event_log_lack(EventLog *log, uint64_t event, uint64_t perceived, uint64_t message);

// Overwrites an avatar's name and the texts of its messages.
void event_log_erase(EventLog *log, AgentId avatar);

typedef struct {
    uint64_t after;  // every event up to this one has been sent, left out or missed
    uint64_t told;   // how far its client knows that
    bool omits_journeys;
    MessageFilter filter;
} EventReader;

// Moves the reader on towards event `last`, and appends a ServerMessage with the events that it
// gets, unless there is nothing to tell up to `last`. False without memory.
bool event_log_read(EventLog *log, EventReader *reader, const Hearer *hearer, uint32_t world,
                    uint64_t last, Bytes *out);
