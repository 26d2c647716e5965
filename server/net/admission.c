#include "net/admission.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "jobs/steady_clock.h"

enum {
    MAX_CONNECTIONS = 4096,
    MAX_STRANGERS = 2048,  // of one address that have no session, so that it cannot take them all
    SPARE_DESCRIPTORS = 256,  // for the loop, and for three of each reader of the database
    MOST_SURPLUS = 16,        // of those, for saying over TLS that the server is full
    ACCEPTS_AT_ONCE = 64,
    UNSENT_BYTES = 64 << 10,         // in the kernel, where a frame only grows stale
    UNACKNOWLEDGED_MS = 300 * 1000,  // after which the kernel gives a connection up
};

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

// A higher limit is lowered too. libwebsockets 4.1 clears tables of that many entries, and beyond
// ten million, as in some containers, it takes 2,560 instead and refuses any higher descriptor.
uint32_t admission_make_room(void) {
    struct rlimit limit = {0};
    getrlimit(RLIMIT_NOFILE, &limit);
    rlim_t wanted = MIN(limit.rlim_max, (rlim_t)2 * MAX_CONNECTIONS);
    if (setrlimit(RLIMIT_NOFILE, &(struct rlimit){wanted, limit.rlim_max}) == 0)
        limit.rlim_cur = wanted;
    return (uint32_t)MIN(limit.rlim_cur - MIN(SPARE_DESCRIPTORS, limit.rlim_cur / 2),
                         MAX_CONNECTIONS);
}

void admission_resume(Server *server) {
    uv_handle_t *acceptor = (uv_handle_t *)&server->acceptor;
    if (!uv_is_active(acceptor) && !uv_is_closing(acceptor))
        uv_poll_start(&server->acceptor, UV_READABLE, on_acceptable);
}
