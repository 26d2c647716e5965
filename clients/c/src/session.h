// A client's state. client.c has what its user calls, link.c keeps it connected, and session.c
// takes in what the server says.
#pragma once

#include "watches.h"

struct ThrongClient {
    ThrongOptions options;  // its texts are not kept
    char *token, *code;
    Endpoint endpoint;

    WebSocket socket;
    uint32_t socket_serial;  // the dials of the streams before this one
    double hello_s;
    bool has_said_hello, is_greeted;
    double due_s;  // of the next attempt, of giving it up, or of a ping or its answer
    bool awaits_pong;
    bool may_come_back;  // the server has suspended a world, and so may be resumed
    double lost_s;       // when the last good connection ended
    unsigned attempts;   // since then
    ThrongError notice;  // the server's last Error, if nothing has come after it

    Throng__V1__ServerMessage *welcome;
    Outbox outbox;
    uint64_t last_id;
    Watched *watches;

    uint64_t awaited_id;  // by throng_call()
    Throng__V1__ServerMessage *answer;
    bool is_in_handler;

    ThrongStats stats;   // its `bytes_out` lacks those of this connection
    double best_trip_s;  // of the sample that the clock goes by

    ThrongStatus fate;  // once it is not THRONG_OK, with `failure`
    ThrongError failure;
};

// Does all that is due on the connection, and makes a new one if need be.
void throng_link_work(ThrongClient *client);

// Sends what it can at once. A failure is left for throng_link_work() to find.
void throng_link_flush(ThrongClient *client);

ThrongStatus throng_link_ping(ThrongClient *client, ThrongError *err);
void throng_link_close(ThrongClient *client);

// A failure ends the connection. One that no other connection would mend also sets `fate`.
ThrongStatus throng_session_receive(ThrongClient *client, const uint8_t *data, size_t size,
                                    ThrongError *err);
