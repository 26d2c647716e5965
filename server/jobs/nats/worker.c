#include "jobs/nats/worker.h"

#include "jobs/nats/crew.h"
#include "jobs/nats/hand.h"
#include "jobs/steady_clock.h"
#include "log/log.h"

enum { REFUSALS_KEPT = 64 };

typedef struct {
    const WorkerDef *def;
    Workshop shop;
    Hand *hands;
    Peer self;  // its `threads` counts the hands that have started
    natsSubscription *calls, *jobs;
    bool is_cut_off;
    uint64_t refused_by[REFUSALS_KEPT];  // the latest, so that each is reported once
    uint32_t refusal_count;
} Worker;

#define SAY(worker, level, ...)                                                          \
    log_write(level, LOG_FIELDS({"nats", .text = (worker)->shop.queue.link.place.text}), \
              __VA_ARGS__)

static void present(Worker *worker) {
    worker->self.tasks_done = atomic_load(&worker->shop.tasks_done);
    peer_present(&worker->shop.queue.link, CREW_WORKERS, &worker->self);
}

static void note_refusal(Worker *worker, const Peer *job) {
    for (uint32_t i = 0; i < REFUSALS_KEPT && i < worker->refusal_count; i++)
        if (worker->refused_by[i] == job->id) return;
    worker->refused_by[worker->refusal_count++ % REFUSALS_KEPT] = job->id;
    SAY(worker, LEVEL_WARNING, "turned away by the job of %s: %s", job->name,
        peer_mismatch(job).text);
}

static void listen_a_moment(Worker *worker) {
    natsMsg *message = link_receive(worker->calls, LINK_GLANCE_MS);
    if (message) {
        Peer job;
        if (peer_read(message, &job) && !peer_fits(&job)) note_refusal(worker, &job);
        present(worker);
        natsMsg_Destroy(message);
    }
    while ((message = link_receive(worker->jobs, 0))) {
        Letter open;
        ByteView nothing;
        if (letter_read(message, &open, &nothing))
            for (uint32_t i = 0; i < worker->self.threads; i++) hand_hear(&worker->hands[i], &open);
        natsMsg_Destroy(message);
    }
}

static Status beat(Worker *worker, Error *err) {
    const NatsLink *link = &worker->shop.queue.link;
    Status status = link_check(link, err);
    if (status != STATUS_OK) return status;
    if (worker->is_cut_off == link_is_up(link)) {
        worker->is_cut_off = !worker->is_cut_off;
        SAY(worker, worker->is_cut_off ? LEVEL_WARNING : LEVEL_INFO, "NATS at %s %s",
            link->place.text, worker->is_cut_off ? "is gone; waiting for it" : "is back");
    }
    worker->self.busy = 0;
    for (uint32_t i = 0; i < worker->self.threads; i++)
        worker->self.busy += hand_beat(&worker->hands[i]);
    present(worker);
    return STATUS_OK;
}

static Status open_queue(Worker *worker, Error *err) {
    const WorkerDef *def = worker->def;
    TaskQueue *queue = &worker->shop.queue;
    Status status = task_queue_open(queue, def->nats_url, err);
    if (status == STATUS_IO && def->is_patient)
        SAY(worker, LEVEL_INFO, "waiting for NATS at %s", queue->link.place.text);
    while (status == STATUS_IO && def->is_patient && link_pause(&queue->link, def->stop)) {
        task_queue_close(queue);
        status = task_queue_open(queue, def->nats_url, err);
    }
    return status;
}

static Status start(Worker *worker, Error *err) {
    const NatsLink *link = &worker->shop.queue.link;
    Status status = open_queue(worker, err);
    if (status == STATUS_OK) status = link_listen(link, CREW_CALL, &worker->calls, err);
    if (status == STATUS_OK)
        status = link_listen(link, letter_broadcast().text, &worker->jobs, err);
    while (status == STATUS_OK && worker->self.threads < worker->def->threads) {
        status = hand_start(&worker->hands[worker->self.threads], &worker->shop, err);
        worker->self.threads += status == STATUS_OK;
    }
    if (status == STATUS_OK)
        SAY(worker, LEVEL_INFO, "worker %s takes tasks from %s on %u thread%s", worker->self.name,
            link->place.text, worker->self.threads, worker->self.threads == 1 ? "" : "s");
    return status;
}

static void finish(Worker *worker) {
    uint32_t hands = worker->self.threads;
    atomic_store(&worker->shop.is_closing, true);
    for (uint32_t i = 0; i < hands; i++) hand_interrupt(&worker->hands[i]);
    for (uint32_t i = 0; i < hands; i++) hand_join(&worker->hands[i]);
    worker->self.threads = 0;
    present(worker);
    if (hands > 0)
        SAY(worker, LEVEL_INFO, "worker %s has stopped; tasks done: %llu", worker->self.name,
            (unsigned long long)worker->self.tasks_done);
    natsSubscription_Destroy(worker->calls);
    natsSubscription_Destroy(worker->jobs);
    task_queue_close(&worker->shop.queue);
    blob_cache_free(&worker->shop.cache);
    free(worker->hands);
}

Status worker_run(const WorkerDef *def, Error *err) {
    Worker worker = {
        .def = def,
        .shop = {.find_kind = def->find_kind,
                 .cache.lock = PTHREAD_MUTEX_INITIALIZER,
                 .fetching = PTHREAD_MUTEX_INITIALIZER,
                 .floor = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP},
        .hands = NEW(Hand, def->threads),
        .self = peer_self(),
    };
    Status status = worker.hands ? start(&worker, err) : error_no_memory(err);
    for (double next_beat_s = 0; status == STATUS_OK && !atomic_load(def->stop);) {
        if (steady_now_s() >= next_beat_s) {
            next_beat_s = steady_now_s() + worker.shop.queue.link.beat_s;
            status = beat(&worker, err);
        }
        listen_a_moment(&worker);
    }
    finish(&worker);
    return atomic_load(def->stop) ? STATUS_OK : status;
}
