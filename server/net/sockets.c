#include "net/sockets.h"

#include <string.h>

#include "log/log.h"
#include "net/http/http.h"
#include "net/websocket/websocket.h"

enum { READ_BYTES = 64 << 10 };

// Beyond this libwebsockets hangs up without a word, so it is as far as can be above the limit at
// which http/door.c says why.
enum { PARSED_HEADER_BYTES = UINT16_MAX };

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

Status sockets_start(Server *server, Error *err) {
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
        .max_http_header_data = PARSED_HEADER_BYTES,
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

// On a loop that is not its own, libwebsockets goes in stages, with turns of the loop between them.
// It clears `context` after the last.
void sockets_stop(Server *server) {
    enum { MOST_STAGES = 3 };
    for (int stage = 0; stage < MOST_STAGES && server->context; stage++) {
        lws_context_destroy(server->context);
        uv_run(server->loop, UV_RUN_NOWAIT);
        uv_run(server->loop, UV_RUN_NOWAIT);
    }
}
