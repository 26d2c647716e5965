// A connection's watches: for each world, how far it has got with the frames, the events and the
// changes to its WorldInfo.
#pragma once

#include "net/frames/viewer.h"
#include "net/websocket/people_watch.h"

// A world that somebody watches.
typedef struct {
    HostedWorld *world;
    Feed *feed;
    uint32_t watch_count;
} Audience;

typedef ARRAY(Audience *) Audiences;

typedef struct {
    Audience *audience;
    Viewer *viewer;
    PeopleWatch people;
    uint64_t events_owed;   // those up to here go ahead of queued messages
    uint64_t starts_after;  // this many queued messages, the last of them the Watching
    Throng__V1__Phase phase_told;
    uint32_t stuck_told;
    double speed_told;
    uint64_t news_told;
    double told_s;  // when the last WorldInfo went
    bool frame_is_waiting, is_peoples_turn;
    EventReader events;  // last, since its filter is large and seldom read
} Watch;

// All zeros is none.
typedef struct {
    ARRAY(Watch) all;
    uint32_t turn;  // so that a busy world cannot keep the others off a slow connection
} Watches;

Audience *audience_find(const Audiences *audiences, const HostedWorld *world);  // or NULL
Watch *watches_find(Watches *watches, uint32_t world);                          // or NULL

// Starts a watch or changes its view and its filter, and fills in `scene` and `events_after`.
// `queued_count` is the number that the response will have among the connection's queued messages.
Status watches_set(Watches *watches, Audiences *audiences, HostedWorld *world,
                   const Throng__V1__Watch *request, uint64_t queued_count,
                   Throng__V1__Watching *out, Error *err);

void watches_remove(Watches *watches, Audiences *audiences, Watch *watch);
void watches_free(Watches *watches, Audiences *audiences);

// Notes that the world has published. True if the watch thereby skips a frame.
bool watch_note_publication(Watch *watch);

// Puts the events so far ahead of any message that is queued from now on.
void watches_owe_events(Watches *watches);

// True if any has a frame that need not wait for a tick any longer.
bool watches_have_frame_due(const Watches *watches, double now_s);

typedef enum { SENT_NOTHING, SENT_FRAME, SENT_OTHER, SENT_NO_MEMORY } Sent;

// Each appends one ServerMessage, if there is one. The first is for the time before a queued
// message, of which `sent_count` have gone; the second for when there is none. `session` is NULL
// once the connection has lost it.
Sent watches_write_owed(Watches *watches, const Session *session, uint64_t sent_count, Bytes *out);
Sent watches_write_next(Watches *watches, const Session *session, double now_s, Bytes *out);
