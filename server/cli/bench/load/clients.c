#include "cli/bench/load/clients.h"

#include <errno.h>
#include <linux/tcp.h>
#include <malloc.h>
#include <netinet/in.h>
#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/maths.h"
#include "base/memory.h"
#include "base/text.h"
#include "jobs/steady_clock.h"

enum { PATIENCE_S = 60, READY_AT_ONCE = 256 };
enum { PACKET_BYTES = 1448, HEADER_BYTES = 52 };  // with TCP's timestamps

#define DOZE_S 0.003
#define CHORES_EVERY_S 0.5  // such as timeouts

typedef struct {
    Clients *all;
    ThrongClient *link;
    ThrongWait polled;  // what epoll has been told
    ThrongStats told;   // as of the last message
    struct tcp_info counted;
    uint64_t frames, next_tick;
    uint32_t follow;
    double radius_m;
} Client;

struct Clients {
    Client *items;
    uint32_t count;
    int epoll;
    bool dozes;
    double chores_s;
    OnFrame *on_frame;
    void *context;
    Received received;
    Status status;  // of the first refusal
    Error refusal;
};

static void take_frame(Client *client, const Throng__V1__Frame *frame, ThrongStats stats) {
    Clients *all = client->all;
    client->frames++;
    client->next_tick = frame->tick + 1;
    all->received.bytes += stats.bytes_in - client->told.bytes_in;
    all->received.agents += stats.agents - client->told.agents;
    if (all->on_frame) all->on_frame(all->context, (uint32_t)(client - all->items), frame);
}

static void on_message(ThrongClient *link, const Throng__V1__ServerMessage *message, void *user) {
    Client *client = user;
    Clients *all = client->all;
    ThrongStats stats = throng_stats(link);
    const Throng__V1__Error *error = NULL;
    switch (message->body_case) {
        case THRONG__V1__SERVER_MESSAGE__BODY_FRAME:
            take_frame(client, message->frame, stats);
            break;
        case THRONG__V1__SERVER_MESSAGE__BODY_POSES:
            all->received.figures += message->poses->n_avatars;
            break;
        case THRONG__V1__SERVER_MESSAGE__BODY_ERROR: error = message->error; break;
        case THRONG__V1__SERVER_MESSAGE__BODY_RESPONSE:
            if (message->response->body_case == THRONG__V1__RESPONSE__BODY_ERROR)
                error = message->response->error;
            break;
        default: break;
    }
    client->told = stats;
    if (error && all->status == STATUS_OK)
        all->status = error_set(&all->refusal, STATUS_IO, "%s", error->message);
}

// After each use of a client, which may have changed what it waits for.
static Status settle(Client *client, ThrongStatus outcome, const ThrongError *cause, Error *err) {
    if (outcome != THRONG_OK) return error_set(err, STATUS_IO, "%s", cause->message);
    if (client->all->status != STATUS_OK)
        return error_set(err, STATUS_IO, "%s", client->all->refusal.message);
    ThrongWait wait = throng_wait(client->link), before = client->polled;
    client->polled = wait;
    bool is_new = wait.serial != before.serial;
    if (wait.fd < 0 || (!is_new && wait.events == before.events)) return STATUS_OK;
    struct epoll_event event = {(uint32_t)wait.events, {.ptr = client}};
    if (epoll_ctl(client->all->epoll, is_new ? EPOLL_CTL_ADD : EPOLL_CTL_MOD, wait.fd, &event) == 0)
        return STATUS_OK;
    return error_set(err, STATUS_IO, "cannot wait for a client: %s", strerror(errno));
}

static Status attend(Client *client, Error *err) {
    ThrongError cause;
    return settle(client, throng_poll(client->link, 0, &cause), &cause, err);
}

static void prepare_process(void) {
    // Otherwise each unpacked frame gets fresh pages from the kernel, which slows the clients.
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
    files.rlim_cur = MAX(files.rlim_cur, MIN(files.rlim_max, 8192));
    setrlimit(RLIMIT_NOFILE, &files);
}

Status clients_connect(uint16_t port, uint32_t count, Throng__V1__Role role, Clients **out,
                       Error *err) {
    prepare_process();
    Clients *clients = NEW(Clients, 1);
    if (!clients) return error_no_memory(err);
    clients->items = NEW(Client, count);
    clients->epoll = epoll_create1(EPOLL_CLOEXEC);
    Status status = clients->items ? STATUS_OK : error_no_memory(err);
    Phrase url = phrase_format("ws://127.0.0.1:%u", port);
    while (status == STATUS_OK && clients->count < count) {
        Client *client = &clients->items[clients->count++];
        client->all = clients;
        ThrongOptions options = {.url = url.text,
                                 .role = role,
                                 .timeout_s = PATIENCE_S,
                                 .on_message = on_message,
                                 .user = client};
        ThrongError cause;
        status = settle(client, throng_open(&options, &client->link, &cause), &cause, err);
        if (status == STATUS_OK) status = attend(client, err);
    }
    if (status == STATUS_OK)
        *out = clients;
    else
        clients_destroy(clients);
    return status;
}

// Without a goodbye, for which each would wait in turn.
void clients_destroy(Clients *clients) {
    if (!clients) return;
    for (Client *client = clients->items; client < clients->items + clients->count; client++) {
        if (client->link) shutdown(throng_wait(client->link).fd, SHUT_RDWR);
        throng_close(client->link);
    }
    if (clients->epoll >= 0) close(clients->epoll);
    free(clients->items);
    free(clients);
}

void clients_observe(Clients *clients, OnFrame *on_frame, void *context) {
    clients->on_frame = on_frame;
    clients->context = context;
}

void clients_doze(Clients *clients) { clients->dozes = true; }

Status clients_input(Clients *clients, uint32_t client, const Throng__V1__Input *input,
                     Error *err) {
    Client *it = &clients->items[client];
    ThrongError cause;
    return settle(it, throng_input(it->link, input, &cause), &cause, err);
}

Status clients_pose(Clients *clients, uint32_t client, const Throng__V1__Poses *poses, Error *err) {
    Client *it = &clients->items[client];
    ThrongError cause;
    return settle(it, throng_poses(it->link, poses, &cause), &cause, err);
}

Status clients_ask(Clients *clients, uint32_t client, const Throng__V1__Request *request,
                   Error *err) {
    Client *it = &clients->items[client];
    ThrongError cause;
    return settle(it, throng_request(it->link, request, NULL, &cause), &cause, err);
}

Status clients_call(Clients *clients, uint32_t client, const Throng__V1__Request *request,
                    const Throng__V1__Response **out, Error *err) {
    Client *it = &clients->items[client];
    ThrongError cause;
    ThrongStatus outcome = throng_call(it->link, request, out, &cause);
    it->told = throng_stats(it->link);
    return settle(it, outcome, &cause, err);
}

Status clients_watch(Clients *clients, uint32_t client, Throng__V1__Watch watch, Error *err) {
    watch.world = CLIENTS_WORLD;
    clients->items[client].follow = watch.view ? watch.view->follow : 0;
    clients->items[client].radius_m = watch.view ? watch.view->radius_m : 0;
    return clients_ask(clients, client, THRONG_REQUEST(WATCH, watch, &watch), err);
}

static void wait_for_news(const Clients *clients, double until_s) {
    double wait_s = CLAMP(until_s - steady_now_s(), 0, clients->dozes ? DOZE_S : CHORES_EVERY_S);
    ppoll(&(struct pollfd){clients->epoll, POLLIN, 0}, !clients->dozes,
          &(struct timespec){0, (long)(wait_s * 1e9)}, NULL);
}

static Status do_chores(Clients *clients, Error *err) {
    Status status = STATUS_OK;
    clients->chores_s = steady_now_s() + CHORES_EVERY_S;
    for (uint32_t i = 0; status == STATUS_OK && i < clients->count; i++)
        if (throng_wait(clients->items[i].link).timeout_s == 0)
            status = attend(&clients->items[i], err);
    return status;
}

Status clients_read(Clients *clients, double until_s, Error *err) {
    Status status = steady_now_s() < clients->chores_s ? STATUS_OK : do_chores(clients, err);
    while (status == STATUS_OK) {
        struct epoll_event ready[READY_AT_ONCE];
        int count = epoll_wait(clients->epoll, ready, READY_AT_ONCE, 0);
        for (int i = 0; status == STATUS_OK && i < count; i++)
            status = attend(ready[i].data.ptr, err);
        if (steady_now_s() >= until_s) break;
        if (count < READY_AT_ONCE) wait_for_news(clients, until_s);
    }
    return status;
}

Status clients_await(Clients *clients, uint64_t tick, Error *err) {
    Status status = STATUS_OK;
    double give_up_s = steady_now_s() + PATIENCE_S;
    for (uint32_t i = 0; i < clients->count; i++) {
        while (status == STATUS_OK && clients->items[i].next_tick <= tick)
            status = steady_now_s() < give_up_s
                         ? clients_read(clients, steady_now_s() + 1e-3, err)
                         : error_set(err, STATUS_IO, "a client waits for a frame in vain");
    }
    return status;
}

bool clients_are_welcomed(const Clients *clients) {
    for (uint32_t i = 0; i < clients->count; i++)
        if (!throng_welcome(clients->items[i].link)) return false;
    return true;
}

Status clients_check(Clients *clients, uint32_t client, const Throng__V1__Agents *truth,
                     uint64_t *seen, Error *err) {
    const Client *it = &clients->items[client];
    const Throng__V1__Frame *frame = throng_frame(it->link, CLIENTS_WORLD);
    if (!frame) return error_no_memory(err);
    const Throng__V1__Agents *got = frame->agents;
    size_t center = 0;
    while (center + 1 < truth->n_id && truth->id[center] < it->follow) center++;
    for (size_t row = 0, held = 0; row < truth->n_id; row++) {
        double east_m = truth->x_m[row] - truth->x_m[center];
        double north_m = truth->y_m[row] - truth->y_m[center];
        if (it->radius_m > 0 && east_m * east_m + north_m * north_m > it->radius_m * it->radius_m)
            continue;
        while (held < got->n_id && got->id[held] < truth->id[row]) held++;
        if (held == got->n_id || got->id[held] != truth->id[row] ||
            fabs(got->x_m[held] - truth->x_m[row]) > 0.00501 ||
            fabs(got->y_m[held] - truth->y_m[row]) > 0.00501)
            return error_set(err, STATUS_IO, "a client has agent %u wrong", truth->id[row]);
        ++*seen;
    }
    return STATUS_OK;
}

Received clients_take_counts(Clients *clients) {
    Received counts = clients->received;
    counts.fewest_frames = UINT64_MAX;
    clients->received = (Received){0};
    for (Client *client = clients->items; client < clients->items + clients->count; client++) {
        struct tcp_info before = client->counted, *now = &client->counted;
        getsockopt(client->polled.fd, IPPROTO_TCP, TCP_INFO, now, &(socklen_t){sizeof *now});
        uint64_t bytes = now->tcpi_bytes_received - before.tcpi_bytes_received;
        uint64_t packets = MAX(now->tcpi_data_segs_in - before.tcpi_data_segs_in,
                               (bytes + PACKET_BYTES - 1) / PACKET_BYTES);
        counts.socket_bytes += bytes;
        counts.header_bytes += packets * HEADER_BYTES;
        counts.fewest_frames = MIN(counts.fewest_frames, client->frames);
        counts.most_bytes = MAX(counts.most_bytes, bytes);
        counts.most_bytes_sent =
            MAX(counts.most_bytes_sent, now->tcpi_bytes_acked - before.tcpi_bytes_acked);
        client->frames = 0;
    }
    return counts;
}
