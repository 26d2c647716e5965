#include "cli/bench/load/bare_sender.h"

#include <libwebsockets.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdatomic.h>

#include "cli/bench/bench.h"
#include "codec/numbers.h"
#include "host/packet.h"
#include "jobs/steady_clock.h"
#include "net/listener.h"

enum { PATIENCE_S = 60, LEAST_BYTES = 16, FRAMING_BYTES = 4 };

struct BareSender {
    Listener listener;
    struct lws_context *context;
    struct lws_vhost *vhost;
    ARRAY(struct lws *) sockets;  // those that were welcomed
    Clients *clients;

    // Of one run.
    Bytes message;  // after LWS_PRE bytes
    uint32_t ticks;
    double tick_s, cpu_s;
    atomic_bool is_done, has_failed;
};

static bool write_message(struct lws *wsi, const Bytes *message) {
    return lws_write(wsi, message->items + LWS_PRE, message->count - LWS_PRE, LWS_WRITE_BINARY) >=
           0;
}

// A client's first message is its Hello.
static int on_event(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in,
                    size_t size) {
    (void)in, (void)size;
    if (reason != LWS_CALLBACK_RECEIVE && reason != LWS_CALLBACK_CLOSED) return 0;
    BareSender *sender = lws_context_user(lws_get_context(wsi));
    bool *is_welcomed = user;
    if (reason == LWS_CALLBACK_CLOSED) sender->has_failed = true;
    if (reason == LWS_CALLBACK_CLOSED || *is_welcomed) return 0;
    *is_welcomed = true;
    return write_message(wsi, &sender->message) && ARRAY_PUSH(&sender->sockets, wsi) ? 0 : -1;
}

static bool start_websockets(BareSender *sender) {
    static const struct lws_protocols protocols[] = {{.name = "bare",
                                                      .callback = on_event,
                                                      .per_session_data_size = sizeof(bool),
                                                      .tx_packet_size = 1 << 30},
                                                     {0}};
    static const lws_retry_bo_t no_pings = {0};
    struct lws_context_creation_info info = {.port = CONTEXT_PORT_NO_LISTEN_SERVER,
                                             .protocols = protocols,
                                             .options = LWS_SERVER_OPTION_EXPLICIT_VHOSTS,
                                             .gid = -1,
                                             .uid = -1,
                                             .retry_and_idle_policy = &no_pings,
                                             .user = sender};
    lws_set_log_level(0, NULL);
    sender->context = lws_create_context(&info);
    if (sender->context) sender->vhost = lws_create_vhost(sender->context, &info);
    return sender->vhost != NULL;
}

static Status welcome_all(BareSender *sender, Error *err) {
    Throng__V1__Limits limits = THRONG__V1__LIMITS__INIT;
    Throng__V1__Welcome welcome = THRONG__V1__WELCOME__INIT;
    welcome.limits = &limits;
    if (!bytes_append(&sender->message, (uint8_t[LWS_PRE]){0}, LWS_PRE) ||
        !message_append(&SERVER_MESSAGE(WELCOME, welcome, &welcome)->base, &sender->message))
        return error_no_memory(err);
    Status status = STATUS_OK;
    double give_up_s = steady_now_s() + PATIENCE_S;
    while (status == STATUS_OK && !clients_are_welcomed(sender->clients)) {
        int socket = accept4(sender->listener.socket, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (socket >= 0) {
            setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
            lws_adopt_socket_vhost(sender->vhost, socket);
        }
        lws_service(sender->context, -1);
        status = steady_now_s() < give_up_s
                     ? clients_read(sender->clients, 0, err)
                     : error_set(err, STATUS_IO, "the bare sender cannot take all its clients");
    }
    return status;
}

Status bare_sender_create(uint32_t client_count, BareSender **out, Error *err) {
    BareSender *sender = NEW(BareSender, 1);
    if (!sender) return error_no_memory(err);
    sender->listener.socket = -1;
    Status status = listener_open("127.0.0.1", 0, &sender->listener, err);
    if (status == STATUS_OK)
        status = clients_connect(sender->listener.port, client_count, 0, &sender->clients, err);
    if (status == STATUS_OK && !start_websockets(sender))
        status = error_set(err, STATUS_IO, "libwebsockets cannot start");
    if (status == STATUS_OK) status = welcome_all(sender, err);
    if (status != STATUS_OK) {
        bare_sender_destroy(sender);
        return status;
    }
    clients_doze(sender->clients);
    *out = sender;
    return STATUS_OK;
}

void bare_sender_destroy(BareSender *sender) {
    if (!sender) return;
    clients_destroy(sender->clients);
    if (sender->context) lws_context_destroy(sender->context);
    listener_close(&sender->listener);
    free(sender->sockets.items);
    free(sender->message.items);
    free(sender);
}

// A ServerMessage with only a field that no version has, which clients pass over.
static bool make_filler(Bytes *message, size_t size) {
    enum { UNKNOWN_TAG = 2047 << 3 | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED, WRAPPING_BYTES = 4 };
    uint32_t filling = (uint32_t)MAX(size, LEAST_BYTES) - FRAMING_BYTES - WRAPPING_BYTES;
    if (!ARRAY_RESERVE(message, LWS_PRE + 2 * VARINT_MOST_BYTES + filling)) return false;
    uint8_t *at = varint_write(varint_write(message->items + LWS_PRE, UNKNOWN_TAG), filling);
    memset(at, 0x55, filling);
    message->count = (uint32_t)(at - message->items) + filling;
    return true;
}

static void *send_ticks(void *context) {
    BareSender *sender = context;
    double start_s = steady_now_s(), start_ns = bench_cpu_ns();
    for (uint32_t tick = 0; tick < sender->ticks && !sender->has_failed; tick++) {
        double due_s = start_s + tick * sender->tick_s;
        struct timespec due = {(time_t)due_s, (long)(fmod(due_s, 1) * 1e9)};
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
        for (uint32_t i = 0; i < sender->sockets.count && !sender->has_failed; i++) {
            struct lws *wsi = sender->sockets.items[i];
            while (!sender->has_failed && lws_partial_buffered(wsi))
                lws_service(sender->context, 0);
            if (!sender->has_failed && !write_message(wsi, &sender->message))
                sender->has_failed = true;
        }
    }
    sender->cpu_s = (bench_cpu_ns() - start_ns) / 1e9;
    sender->is_done = true;
    return NULL;
}

Status bare_sender_run(BareSender *sender, size_t size, uint32_t ticks, double tick_s,
                       double *out_cpu_s, Error *err) {
    sender->ticks = ticks;
    sender->tick_s = tick_s;
    sender->is_done = false;
    pthread_t thread;
    if (!make_filler(&sender->message, size) || pthread_create(&thread, NULL, send_ticks, sender))
        return error_no_memory(err);
    Status status = STATUS_OK;
    while (status == STATUS_OK && !sender->is_done)
        status = clients_read(sender->clients, steady_now_s() + tick_s, err);
    if (status != STATUS_OK) sender->has_failed = true;
    lws_cancel_service(sender->context);
    pthread_join(thread, NULL);
    *out_cpu_s = sender->cpu_s;
    if (status == STATUS_OK && sender->has_failed)
        return error_set(err, STATUS_IO, "the bare sender has lost a client");
    return status;
}
