// Whom the server turns away or sends on, and what it tells a page whose socket it has refused.
#pragma once

#include "net/http/reply.h"

// Room for the parts of a reply that are made to measure.
typedef struct {
    char host[HOST_BYTES];  // the request's, or empty; always safe to repeat
    char headers[HOST_BYTES + 300];
    Phrase body;
} Doorstep;

// The reply has no status if the request is to go on. `path` is NULL for a WebSocket.
Reply door_reply(Connection *connection, const char *path, Doorstep *step);
