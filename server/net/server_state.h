// What the parts of the server share, and nobody else.
//
// Nothing is sent at the moment when it arises. A connection is woken, and all that are awake are
// served just before the loop next waits, outside every callback of libwebsockets and the host.
#pragma once

#include <libwebsockets.h>
#include <sys/queue.h>

#include "base/text.h"
#include "host/session.h"
#include "net/http/metrics.h"
#include "net/http/transfers.h"
#include "net/server.h"
#include "net/websocket/outbox.h"
#include "net/websocket/watch.h"

enum { PEER_NAME_SIZE = 64 };  // for IPv6 with its interface

typedef enum {
    CONNECTION_HTTP,
    CONNECTION_GREETING,  // a WebSocket that has not said Hello
    CONNECTION_OPEN,
    CONNECTION_CLOSING,  // sends what is queued, and then its close code
    CONNECTION_CLOSED,   // a close frame has gone one way or the other
} ConnectionPhase;

typedef struct {
    const char *rest;  // of the body
    size_t rest_size;
    char *owned;
    Transfer *transfer;  // where the body comes from instead, or NULL
    bool begun;
} HttpReply;

struct Connection {
    Server *server;
    struct lws *wsi;
    int socket;
    uint32_t index;                // in the server's list
    char address[PEER_NAME_SIZE];  // of the client
    ConnectionPhase phase;
    double deadline_s;  // at which it is dropped, or INFINITY
    bool is_dropped;
    bool is_surplus;  // it was taken only to be told that the server is full
    HttpReply http;

    Session *session;  // from Hello until it closes
    Bytes incoming;    // the parts of a message so far
    Outbox outbox;
    Watches watches;
    TAILQ_ENTRY(Connection) awake_link;
    bool is_awake, reading_paused, ping_is_due;
    double heard_s, pinged_s;
    double watched_s;  // since when it has been pinged without a break
    uint16_t close_code;
};

struct Server {
    ServerDef def;
    uv_loop_t *loop;
    struct lws_context *context;
    struct lws_vhost *vhost;
    SSL_CTX *tls;        // the vhost's, or NULL
    double refreshed_s;  // when the entrance last was
    uv_poll_t acceptor;
    uv_prepare_t flusher;
    uv_timer_t sweeper;
    ARRAY(Connection *) connections;
    uint32_t max_connections;
    TAILQ_HEAD(, Connection) awake;
    Audiences audiences;
    Transfers transfers;
    Bytes outgoing;  // the messages being written
    NetStats stats;
};

enum { HANDSHAKE_S = 10, CLOSE_S = 5 };

static inline Phrase server_say_full(const Server *server) {
    return phrase_format("Too many connections: the server takes %u.\n", server->max_connections);
}

static inline void connection_wake(Connection *connection) {
    if (!connection->is_awake)
        TAILQ_INSERT_TAIL(&connection->server->awake, connection, awake_link);
    connection->is_awake = true;
}

static inline void connection_lull(Connection *connection) {
    if (connection->is_awake) TAILQ_REMOVE(&connection->server->awake, connection, awake_link);
    connection->is_awake = false;
}
