// An event as people meet it: on the wire, in a table or in a warning. Its names come from the
// scene, which every release can read.
#pragma once

#include "host/record/stored.h"
#include "throng/v1/world.pb-c.h"

// The message points into the view and the scene, so neither may move.
typedef struct {
    Throng__V1__Event message;
    Throng__V1__Vector place;
    char cue[sizeof "line 4294967295"];
} EventView;

// An index that the scene lacks, as in a damaged run, gives an empty name.
void event_view(const Throng__V1__Scene *scene, const StoredEvent *event, EventView *out);

// True for those that must not pass in silence.
static inline bool event_is_trouble(EventKind kind) {
    return kind == EVENT_STUCK || kind == EVENT_CUE_FAILED;
}

// These come in step with the size of the crowd.
static inline bool event_is_of_journey(EventKind kind) {
    return kind == EVENT_SPAWNED || kind == EVENT_SET_OFF || kind == EVENT_REACHED ||
           kind == EVENT_REROUTED || kind == EVENT_SERVED || kind == EVENT_ARRIVED;
}

// Says what the trouble is, and when and where.
void event_explain(const Throng__V1__Scene *scene, const StoredEvent *event, Error *out);
