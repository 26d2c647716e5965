// A real host, and one admin's connection to it without the socket.
#pragma once

#include "host/host.h"
#include "host/session.h"
#include "net/websocket/watch.h"

// It must not move once it is open.
typedef struct {
    uv_loop_t loop;
    HostDef def;
    Host *host;
    Session *session;  // NULL once it is refused or dismissed
    Watches watches;
    Audiences audiences;
    bool has_odd_texts;  // in its database, which it passes on as they are
    uint64_t asked, answered, queued;
} Stage;

void stage_open(Stage *stage, const char *database);
void stage_close(Stage *stage);

// Deals with a client's message as a connection would, and waits for the response to a request. A
// Hello starts another session.
void stage_receive(Stage *stage, ByteView bytes);
void stage_ask(Stage *stage, Throng__V1__Request *request);
