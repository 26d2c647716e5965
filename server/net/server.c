#include "net/server.h"

#include "jobs/steady_clock.h"
#include "net/admission.h"
#include "net/sockets.h"
#include "net/websocket/websocket.h"

enum { SWEEP_EVERY_MS = 100, REFRESH_EVERY_S = 5, GOODBYE_S = 1 };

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
    admission_resume(server);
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

Status server_create(uv_loop_t *loop, ServerDef def, Server **out, Error *err) {
    Server *server = NEW(Server, 1);
    if (!server) return error_no_memory(err);
    *server = (Server){.def = def, .loop = loop, .max_connections = admission_make_room()};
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
    if (status == STATUS_OK) status = sockets_start(server, err);
    if (status == STATUS_OK && def.entrance) status = follow_entrance(server, err);
    if (status != STATUS_OK) {
        server_destroy(server);
        return status;
    }
    admission_resume(server);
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

void server_destroy(Server *server) {
    if (!server) return;
    uv_close((uv_handle_t *)&server->acceptor, NULL);
    say_goodbye(server);
    transfers_close(&server->transfers);
    uv_close((uv_handle_t *)&server->flusher, NULL);
    uv_close((uv_handle_t *)&server->sweeper, NULL);
    uv_run(server->loop, UV_RUN_NOWAIT);
    sockets_stop(server);
    host_observe(server->def.host, (HostObserver){0});
    free(server->connections.items);
    free(server->audiences.items);
    free(server->outgoing.items);
    free(server);
}
