// A message as the database and CSV files have it.
#pragma once

#include "host/talk/message_view.h"
#include "host/view/event_view.h"
#include "storage/messages.h"

// `stored` points into the rest, and into the world's definition.
typedef struct {
    StoredMessage stored;
    NoteText text;
    char path[TRACE_POINTS * 64], witnesses[WORLD_MAX_AVATARS * 11 + 2];  // JSON
} MessageRow;

// That of one of the last tick's events, which has that `number`. `notes` may be NULL.
void message_row(const World *world, const Event *event, uint64_t number, const Notes *notes,
                 MessageRow *out);

// The other way: a row as an event on the wire, without its witnesses. The views point into the row
// and the scene. A word that this release does not know is left unspecified.
void message_row_view(const Throng__V1__Scene *scene, const StoredMessage *row, EventView *event,
                      MessageView *out);
