// A connection once it is a WebSocket. in.c reads it and out.c writes it.
#pragma once

#include "net/server_state.h"

typedef enum {
    CLOSE_NORMAL = 1000,
    CLOSE_GOING_AWAY = 1001,
    CLOSE_PROTOCOL_ERROR = 1002,  // a message out of turn
    CLOSE_TEXT_FRAME = 1003,
    CLOSE_MALFORMED = 1007,
    CLOSE_REFUSED = 1008,  // its Hello was refused, or never came
    CLOSE_TOO_LARGE = 1009,
    CLOSE_NO_MEMORY = 1011,
    CLOSE_REPLACED = 4000,   // another connection has resumed its session
    CLOSE_DISMISSED = 4001,  // its token has ended, or it was removed
} CloseCode;

enum {
    HELLO_MAX_BYTES = 4096,
    OUTBOX_CONGESTED_BYTES = 1 << 20,  // from here on it is not read, and its requests wait
};

void websocket_begin(Connection *connection);
void websocket_receive(Connection *connection, const uint8_t *part, size_t size);
void websocket_receive_pong(Connection *connection, const void *payload, size_t size);

// Lets go of its session and all that it holds. `for_good` is as for session_detach().
void websocket_end(Connection *connection, bool for_good);

// Takes the reference to the packet. NULL stands for lack of memory, and closes the connection.
void websocket_queue(Connection *connection, Packet *packet);

// Reads no more, sends what is queued and closes. Only the first call counts.
void websocket_close(Connection *connection, CloseCode code);

// Queues an Error that says why, and closes.
void websocket_reject(Connection *connection, CloseCode code, Throng__V1__ErrorCode error_code,
                      const char *message);

bool websocket_is_congested(const Connection *connection);

// Does all that an awake connection has to do. It may drop the connection.
void websocket_flush(Connection *connection);

void websocket_sweep(Connection *connection, double now_s);

// Closes any connection at once, without a word. Not for a callback of libwebsockets.
void connection_drop(Connection *connection);
