#include "net/server.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "jobs/steady_clock.h"
#include "log/log.h"
#include "net/http/http.h"
#include "net/websocket/websocket.h"

enum {
    MAX_CONNECTIONS = 4096,
    MAX_STRANGERS = 2048,  // of one address that have no session, so that it cannot take them all
    SPARE_DESCRIPTORS = 256,  // for the loop, and for three of each reader of the database
    MOST_SURPLUS = 16,        // of those, for saying over TLS that the server is full
    SWEEP_EVERY_MS = 100,
    REFRESH_EVERY_S = 5,
    ACCEPTS_AT_ONCE = 64,
    GOODBYE_S = 1,

    READ_BYTES = 64 << 10,
    HEADER_BYTES = 32 << 10,         // cookies of other servers on localhost come here too
    UNSENT_BYTES = 64 << 10,         // in the kernel, where a frame only grows stale
    UNACKNOWLEDGED_MS = 300 * 1000,  // after which the kernel gives a connection up
};

static void forget_connection(Connection *connection) {
    Server *server = connection->server;
    websocket_end(connection, false);
    connection_lull(connection);
    Connection *last = server->connections.items[--server->connections.count];
    server->connections.items[last->index = connection->index] = last;
    transfer_abandon(connection->http.transfer);
    free(connection->http.owned);
    free(connection);
}

static bool is_normal_close(const uint8_t *payload, size_t size) {
    return size < 2 || (payload[0] << 8 | payload[1]) == CLOSE_NORMAL;
}

// False closes the connection.
static bool react(Connection *connection, enum lws_callback_reasons reason, void *in, size_t size) {
    switch (reason) {
        case LWS_CALLBACK_HTTP: return http_on_request(connection, in);
        case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE: return http_on_upgrade(connection);
        case LWS_CALLBACK_HTTP_WRITEABLE: return http_on_writable(connection);
        case LWS_CALLBACK_SERVER_WRITEABLE: connection_wake(connection); break;
        case LWS_CALLBACK_RAW_ADOPT: return false;  // what libwebsockets makes of CONNECT
        case LWS_CALLBACK_ESTABLISHED: websocket_begin(connection); break;
        case LWS_CALLBACK_RECEIVE: websocket_receive(connection, in, size); break;
        case LWS_CALLBACK_RECEIVE_PONG: websocket_receive_pong(connection, in, size); break;
        case LWS_CALLBACK_WS_PEER_INITIATED_CLOSE:
            if (connection->phase == CONNECTION_CLOSED) return false;  // it answers ours
            websocket_end(connection, is_normal_close(in, size));
            break;
        case LWS_CALLBACK_CLOSED: websocket_end(connection, false); break;
        case LWS_CALLBACK_WSI_DESTROY: forget_connection(connection); break;
        default: break;
    }
    return true;
}

static int on_event(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in,
                    size_t size) {
    if (reason == LWS_CALLBACK_OPENSSL_LOAD_EXTRA_SERVER_VERIFY_CERTS) {
        ((Server *)lws_context_user(lws_get_context(wsi)))->tls = user;
        return 0;
    }
    Connection *connection = wsi ? lws_get_opaque_user_data(wsi) : NULL;
    if (!connection) return 0;
    if (reason == LWS_CALLBACK_WSI_DESTROY) lws_set_opaque_user_data(wsi, NULL);
    if (react(connection, reason, in, size)) return 0;
    return reason == LWS_CALLBACK_HTTP_CONFIRM_UPGRADE ? 1 : -1;  // 1 lets a reply drain first
}

static void turn_away(Server *server, int socket, Phrase reason) {
    char reply[sizeof reason.text + 128];
    int size = snprintf(reply, sizeof reply,
                        "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n"
                        "Content-Type: text/plain\r\nContent-Length: %zu\r\n\r\n%s",
                        strlen(reason.text), reason.text);
    char request[4096];  // closing with it unread would reset the connection, reply and all
    send(socket, reply, (size_t)size, MSG_NOSIGNAL);
    shutdown(socket, SHUT_WR);
    recv(socket, request, sizeof request, 0);
    close(socket);
    server->stats.connections_refused++;
}

static bool has_too_many_strangers(const Server *server, const char *address) {
    if (server->connections.count < MAX_STRANGERS) return false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < server->connections.count; i++) {
        const Connection *other = server->connections.items[i];
        count += !other->session && strcmp(other->address, address) == 0;
    }
    return count >= MAX_STRANGERS;
}

static void adopt(Server *server, int socket, const char address[PEER_NAME_SIZE]) {
    if (has_too_many_strangers(server, address)) {
        turn_away(server, socket,
                  phrase_format("Too many connections: one address may have %d without a Hello.\n",
                                MAX_STRANGERS));
        return;
    }
    Connection *connection = NEW(Connection, 1);
    uint32_t most = server->max_connections + (server->tls ? MOST_SURPLUS : 0);
    if (!connection || server->connections.count >= most ||
        !ARRAY_RESERVE(&server->connections, server->connections.count + 1)) {
        free(connection);
        turn_away(server, socket, server_say_full(server));
        return;
    }
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_BYTES}, sizeof(int));
    setsockopt(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, &(int){UNACKNOWLEDGED_MS}, sizeof(int));
    struct lws *wsi = lws_adopt_socket_vhost(server->vhost, socket);  // closes it on failure
    if (!wsi) {
        free(connection);
        return;
    }
    *connection = (Connection){.server = server,
                               .wsi = wsi,
                               .socket = socket,
                               .index = server->connections.count,
                               .is_surplus = server->connections.count >= server->max_connections,
                               .deadline_s = steady_now_s() + HANDSHAKE_S};
    memcpy(connection->address, address, PEER_NAME_SIZE);
    server->connections.items[server->connections.count++] = connection;
    lws_set_opaque_user_data(wsi, connection);
    server->stats.connections_refused += connection->is_surplus;
}

static void on_acceptable(uv_poll_t *acceptor, int status, int events) {
    (void)status, (void)events;
    Server *server = acceptor->data;
    for (int i = 0; i < ACCEPTS_AT_ONCE; i++) {
        struct sockaddr_storage peer;
        socklen_t size = sizeof peer;
        int socket = accept4(server->def.listener->socket, (struct sockaddr *)&peer, &size,
                             SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (socket >= 0) {
            char address[PEER_NAME_SIZE] = "";
            getnameinfo((struct sockaddr *)&peer, size, address, sizeof address, NULL, 0,
                        NI_NUMERICHOST);
            adopt(server, socket, address);
            continue;
        }
        // Without descriptors the socket stays readable, so it is left alone until the next sweep.
        if (errno != EAGAIN && errno != ECONNABORTED && errno != EINTR) uv_poll_stop(acceptor);
        return;
    }
}

// With many connections, each has left the cache by the time that its turn comes again. So while
// one is written, the next few are fetched, each a step farther along its pointers than the next.
static void prefetch_queue(const Connection *next) {
    enum { STEPS = 4, SOCKET_BYTES = 768 };
    for (int step = STEPS; step > 0 && next; step--) {
        if (step == 1) {
            memory_prefetch(next, sizeof *next);
            return;
        }
        const Watch *watch = next->watches.all.count > 0 ? next->watches.all.items : NULL;
        if (step == 2) {
            memory_prefetch(next->wsi, SOCKET_BYTES);
            if (next->session) session_prefetch(next->session);
            if (watch) memory_prefetch(watch, offsetof(Watch, events.filter.types));
        } else if (watch) {
            (step == 3 ? viewer_prefetch : viewer_prefetch_tiles)(watch->viewer);
        }
        next = TAILQ_NEXT(next, awake_link);
    }
}

static void on_flusher(uv_prepare_t *flusher) {
    Server *server = flusher->data;
    for (Connection *connection; (connection = TAILQ_FIRST(&server->awake));) {
        connection_lull(connection);
        prefetch_queue(TAILQ_FIRST(&server->awake));
        websocket_flush(connection);
    }
}

// It goes backwards, because the last connection takes the place of one that is gone.
void server_sweep(Server *server, double now_s) {
    for (uint32_t i = server->connections.count; i-- > 0;) {
        Connection *connection = server->connections.items[i];
        if (now_s >= connection->deadline_s)
            connection_drop(connection);
        else
            websocket_sweep(connection, now_s);
    }
}

static Status follow_entrance(Server *server, Error *err) {
    const Entrance *entrance = server->def.entrance;
    host_set_address(server->def.host, &entrance->address);
    return server->tls ? credentials_use(&entrance->credentials, server->tls, err) : STATUS_OK;
}

static void refresh_entrance(Server *server, double now_s) {
    Entrance *entrance = server->def.entrance;
    if (!entrance || now_s < server->refreshed_s + REFRESH_EVERY_S) return;
    server->refreshed_s = now_s;
    Error err;
    if (entrance_refresh(entrance) && follow_entrance(server, &err) != STATUS_OK)
        entrance->def.warn(err.message);
}

static void on_sweeper(uv_timer_t *sweeper) {
    Server *server = sweeper->data;
    server_sweep(server, steady_now_s());
    refresh_entrance(server, steady_now_s());
    uv_handle_t *acceptor = (uv_handle_t *)&server->acceptor;
    if (!uv_is_active(acceptor) && !uv_is_closing(acceptor))
        uv_poll_start(&server->acceptor, UV_READABLE, on_acceptable);
}

static void on_people_changed(void *context, HostedWorld *world) {
    Server *server = context;
    for (uint32_t i = 0; i < server->connections.count; i++) {
        Connection *connection = server->connections.items[i];
        if (watches_find(&connection->watches, hosted_world_id(world))) connection_wake(connection);
    }
}

static void on_published(void *context, HostedWorld *world) {
    Server *server = context;
    Audience *audience = audience_find(&server->audiences, world);
    if (!audience) return;
    feed_advance(audience->feed);
    for (uint32_t i = 0; i < server->connections.count; i++) {
        Connection *connection = server->connections.items[i];
        Watch *watch = watches_find(&connection->watches, hosted_world_id(world));
        if (!watch) continue;
        server->stats.frames_skipped += watch_note_publication(watch);
        connection_wake(connection);
    }
}

// A client so slow that it has not yet heard of the end still does, though without the last frame.
static void on_forgetting(void *context, HostedWorld *world) {
    Server *server = context;
    Throng__V1__WorldInfo info = hosted_world_latest(world)->info;
    for (uint32_t i = 0; i < server->connections.count; i++) {
        Connection *connection = server->connections.items[i];
        Watch *watch = watches_find(&connection->watches, info.id);
        if (!watch) continue;
        if (watch->phase_told != info.phase)
            websocket_queue(connection, packet_create(SERVER_MESSAGE(WORLD, world, &info)));
        watches_remove(&connection->watches, &server->audiences, watch);
    }
}

// A higher limit is lowered too. libwebsockets 4.1 clears tables of that many entries, and beyond
// ten million, as in some containers, it takes 2,560 instead and refuses any higher descriptor.
static uint32_t connections_within_descriptor_limit(void) {
    struct rlimit limit = {0};
    getrlimit(RLIMIT_NOFILE, &limit);
    rlim_t wanted = MIN(limit.rlim_max, (rlim_t)2 * MAX_CONNECTIONS);
    if (setrlimit(RLIMIT_NOFILE, &(struct rlimit){wanted, limit.rlim_max}) == 0)
        limit.rlim_cur = wanted;
    return (uint32_t)MIN(limit.rlim_cur - MIN(SPARE_DESCRIPTORS, limit.rlim_cur / 2),
                         MAX_CONNECTIONS);
}

static void log_library(LogLevel level, const char *line) {
    log_write(level, LOG_FIELDS({"library", .text = "libwebsockets"}), "libwebsockets: %.*s",
              (int)strcspn(line, "\n"), line);
}

static void on_line_at_start(int level, const char *line) {
    log_library(level == LLL_ERR ? LEVEL_ERROR : LEVEL_DEBUG, line);
}

// Any stranger can provoke these.
static void on_line_later(int level, const char *line) {
    (void)level;
    log_library(LEVEL_DEBUG, line);
}

static Status start_websockets(Server *server, Error *err) {
    // A write goes to the kernel whole; libwebsockets would otherwise copy it and send it in
    // pieces.
    static const struct lws_protocols protocols[] = {
        {.name = "throng",
         .callback = on_event,
         .rx_buffer_size = READ_BYTES,
         .tx_packet_size = 1 << 30},
        {0},
    };
    static const lws_retry_bo_t no_pings = {0};  // websocket_sweep() sends them
    lws_set_log_level(LLL_ERR | LLL_WARN, on_line_at_start);
    struct lws_context_creation_info info = {
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .options = LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS,
        .foreign_loops = (void *[]){server->loop},
        .pcontext = &server->context,
        .gid = -1,
        .uid = -1,
        .pt_serv_buf_size = READ_BYTES,
        .max_http_header_data = HEADER_BYTES,
        .timeout_secs = HANDSHAKE_S,  // or a request over TLS would have only 5 s
        .retry_and_idle_policy = &no_pings,
        .alpn = "http/1.1",
        .user = server,
    };
    // The certificate is put in afterwards. Plain HTTP is let in only to be sent to HTTPS.
    if (server->def.entrance && server->def.entrance->def.is_secure)
        info.options |= LWS_SERVER_OPTION_CREATE_VHOST_SSL_CTX |
                        LWS_SERVER_OPTION_ALLOW_NON_SSL_ON_SSL_PORT |
                        LWS_SERVER_OPTION_ALLOW_HTTP_ON_HTTPS_LISTENER;
    server->context = lws_create_context(&info);
    if (server->context) server->vhost = lws_create_vhost(server->context, &info);
    lws_set_log_level(LLL_ERR | LLL_WARN, on_line_later);
    if (server->vhost) return STATUS_OK;
    return error_set(
        err, STATUS_IO,
        "libwebsockets cannot start; is its libuv plug-in (libwebsockets-evlib-uv) installed?");
}

Status server_create(uv_loop_t *loop, ServerDef def, Server **out, Error *err) {
    Server *server = NEW(Server, 1);
    if (!server) return error_no_memory(err);
    *server = (Server){
        .def = def, .loop = loop, .max_connections = connections_within_descriptor_limit()};
    TAILQ_INIT(&server->awake);
    int failure = uv_poll_init_socket(loop, &server->acceptor, def.listener->socket);
    if (failure != 0) {
        free(server);
        return error_set(err, STATUS_IO, "cannot watch the port: %s", uv_strerror(failure));
    }
    uv_prepare_init(loop, &server->flusher);
    uv_timer_init(loop, &server->sweeper);
    server->acceptor.data = server->flusher.data = server->sweeper.data = server;
    Status status = transfers_open(&server->transfers, loop, err);
    if (status == STATUS_OK) status = start_websockets(server, err);
    if (status == STATUS_OK && def.entrance) status = follow_entrance(server, err);
    if (status != STATUS_OK) {
        server_destroy(server);
        return status;
    }
    uv_poll_start(&server->acceptor, UV_READABLE, on_acceptable);
    uv_prepare_start(&server->flusher, on_flusher);
    uv_timer_start(&server->sweeper, on_sweeper, SWEEP_EVERY_MS, SWEEP_EVERY_MS);
    host_observe(def.host, (HostObserver){server, on_published, on_forgetting, on_people_changed});
    *out = server;
    return STATUS_OK;
}

static void say_goodbye(Server *server) {
    on_flusher(&server->flusher);  // while the last frames can still name the clients' avatars
    double deadline_s = steady_now_s() + GOODBYE_S;
    for (uint32_t i = server->connections.count; i-- > 0;) {
        Connection *connection = server->connections.items[i];
        if (connection->phase == CONNECTION_HTTP)
            connection_drop(connection);
        else
            websocket_close(connection, CLOSE_GOING_AWAY);
    }
    while (server->connections.count > 0 && steady_now_s() < deadline_s)
        uv_run(server->loop, UV_RUN_ONCE);
}

// On a loop that is not its own, libwebsockets goes in stages, with turns of the loop between them.
// It clears `context` after the last.
static void stop_websockets(Server *server) {
    enum { MOST_STAGES = 3 };
    for (int stage = 0; stage < MOST_STAGES && server->context; stage++) {
        lws_context_destroy(server->context);
        uv_run(server->loop, UV_RUN_NOWAIT);
        uv_run(server->loop, UV_RUN_NOWAIT);
    }
}

void server_destroy(Server *server) {
    if (!server) return;
    uv_close((uv_handle_t *)&server->acceptor, NULL);
    say_goodbye(server);
    transfers_close(&server->transfers);
    uv_close((uv_handle_t *)&server->flusher, NULL);
    uv_close((uv_handle_t *)&server->sweeper, NULL);
    uv_run(server->loop, UV_RUN_NOWAIT);
    stop_websockets(server);
    host_observe(server->def.host, (HostObserver){0});
    free(server->connections.items);
    free(server->audiences.items);
    free(server->outgoing.items);
    free(server);
}
