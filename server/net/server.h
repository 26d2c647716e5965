// The daemon's one port: the page, /healthz, /metrics and the WebSocket. It lives on the host's
// event loop.
#pragma once

#include "base/embedded.h"
#include "host/host.h"
#include "net/entrance.h"

typedef struct Server Server;

// All that it points to must outlive the server.
typedef struct {
    Host *host;
    const Listener *listener;
    Entrance *entrance;                  // NULL is plain HTTP, and invitations without an address
    const EmbeddedFiles *files;          // index.html is served at /
    const char *const *allowed_origins;  // ends in NULL; may be NULL
} ServerDef;

// It sets the process's limit of open files to what it needs, as far as it may.
Status server_create(uv_loop_t *loop, ServerDef def, Server **out, Error *err);

// Sends clients what is left, tells them that it is going away, and frees it. It runs the loop for
// that, so it is not for a callback. Accepts NULL.
void server_destroy(Server *server);

// Pings and drops the connections whose time has come. The server's own timer calls it with the
// steady clock.
void server_sweep(Server *server, double now_s);
