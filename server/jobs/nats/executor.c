#include "jobs/nats/executor.h"

#include <string.h>

#include "jobs/nats/crew.h"
#include "jobs/nats/dispatch.h"
#include "jobs/steady_clock.h"

typedef struct {
    Executor base;
    ExecutorOptions options;
    TaskQueue queue;
    Crew crew;
    Peer self;
    natsSubscription *mailbox;  // NULL until it has connected
    uint64_t next_ticket;
    double task_s;  // as the last batch left it
    double next_beat_s;
    Tickets queued;
    Error waiting;  // what the job was last told that it waits for
} NatsExecutor;

static void turn_away(const NatsExecutor *executor, const Peer *worker) {
    Error warning;
    error_format(&warning, (InputPos){0}, "worker %s is turned away: %s", worker->name,
                 peer_mismatch(worker).text);
    if (executor->options.warn) executor->options.warn(warning.message);
    peer_present(&executor->queue.link, CREW_CALL, &executor->self);  // so that it knows too
}

// Gives the threads of the workers that can take this job's tasks.
static uint32_t count_threads(NatsExecutor *executor) {
    for (const Peer *newcomer; (newcomer = crew_update(&executor->crew, &executor->queue.link));)
        if (!peer_fits(newcomer)) turn_away(executor, newcomer);
    return peers_strength(&executor->crew.workers).threads;
}

static void say_waiting(NatsExecutor *executor, const TaskBatch *batch, const Error *reason) {
    if (strcmp(reason->message, executor->waiting.message) == 0) return;
    executor->waiting = *reason;
    if (batch->waits) batch->waits(batch->context, reason->message);
}

static void word_lack_of_workers(const NatsExecutor *executor, Error *reason) {
    const Peers *unfit = &executor->crew.workers;
    const char *place = executor->queue.link.place.text;
    if (unfit->count > 0)
        error_format(reason, (InputPos){0}, "waiting for a worker; %s is turned away: %s",
                     unfit->items[0].name, peer_mismatch(&unfit->items[0]).text);
    else
        error_format(reason, (InputPos){0},
                     "waiting for a worker; start one with `throng worker --nats %s`", place);
}

// Waits that long for the first letter.
static Status read_mail(NatsExecutor *executor, Dispatch *dispatch, int64_t wait_ms, Error *err) {
    Status status = STATUS_OK;
    natsMsg *message = link_receive(executor->mailbox, wait_ms);
    while (message) {
        status = dispatch_read(dispatch, message, err);
        natsMsg_Destroy(message);
        message = status == STATUS_OK ? link_receive(executor->mailbox, 0) : NULL;
    }
    return status;
}

static void announce(const NatsExecutor *executor, uint64_t first_wanted) {
    Letter open = {.type = LETTER_OPEN, .job = executor->self.id, .ticket = first_wanted};
    letter_send(&executor->queue.link, letter_broadcast().text, &open, (ByteView){0});
}

static void call_off(const NatsExecutor *executor) {
    task_queue_withdraw(&executor->queue, executor->self.id);
    announce(executor, executor->next_ticket);
}

// Trouble with NATS fails no job, unless it is for good: it is what the job waits for.
static Status beat(NatsExecutor *executor, Dispatch *dispatch, Error *err) {
    const NatsLink *link = &executor->queue.link;
    double now_s = steady_now_s();
    executor->next_beat_s = now_s + link->beat_s;
    announce(executor, dispatch->first_ticket);
    Error reason = {0};
    Status status = link_check(link, err);
    if (status != STATUS_OK) return status;
    if (!link_is_up(link)) {
        error_format(&reason, (InputPos){0}, "waiting for NATS at %s to come back",
                     link->place.text);
    } else if (task_queue_list(&executor->queue, dispatch->job, &executor->queued, &reason) ==
               STATUS_OK) {
        // A result is sent before its task leaves the queue, so those of the missing have come.
        status = read_mail(executor, dispatch, 0, err);
        if (status == STATUS_OK) dispatch_audit(dispatch, executor->queued, now_s);
        if (count_threads(executor) == 0) word_lack_of_workers(executor, &reason);
    }
    say_waiting(executor, dispatch->batch, &reason);
    return status;
}

static Status advance(NatsExecutor *executor, Dispatch *dispatch, Error *err) {
    if (atomic_load(dispatch->batch->stop)) return task_stopped(err);
    Status status = dispatch_fill(dispatch, count_threads(executor), err);
    if (status == STATUS_OK) status = read_mail(executor, dispatch, LINK_GLANCE_MS, err);
    if (status == STATUS_OK && steady_now_s() >= executor->next_beat_s)
        status = beat(executor, dispatch, err);
    return status;
}

static void disconnect(NatsExecutor *executor) {
    natsSubscription_Destroy(executor->mailbox);
    executor->mailbox = NULL;
    crew_close(&executor->crew);
    task_queue_close(&executor->queue);
}

static Status try_to_connect(NatsExecutor *executor, Error *err) {
    const NatsLink *link = &executor->queue.link;
    Status status = task_queue_open(&executor->queue, executor->options.nats_url, err);
    if (status == STATUS_OK) status = crew_open(&executor->crew, link, err);
    if (status == STATUS_OK)
        status = link_listen(link, letter_mailbox(executor->self.id).text, &executor->mailbox, err);
    if (status == STATUS_OK)
        peer_present(link, CREW_CALL, &executor->self);
    else
        disconnect(executor);
    executor->next_beat_s = steady_now_s() + link->beat_s;
    return status;
}

static Status connect_for(NatsExecutor *executor, const TaskBatch *batch, Error *err) {
    Error trouble, reason;
    Status status;
    while ((status = try_to_connect(executor, &trouble)) == STATUS_IO &&
           executor->options.is_patient) {
        error_format(&reason, (InputPos){0}, "waiting, as %s", trouble.message);
        say_waiting(executor, batch, &reason);
        if (!link_pause(&executor->queue.link, batch->stop)) return task_stopped(err);
    }
    say_waiting(executor, batch, &(Error){0});
    if (status != STATUS_OK && err) *err = trouble;
    return status;
}

static Status run(Executor *base, const TaskBatch *batch, Error *err) {
    NatsExecutor *executor = (NatsExecutor *)base;
    Dispatch dispatch = {.queue = &executor->queue,
                         .batch = batch,
                         .job = executor->self.id,
                         .first_ticket = executor->next_ticket,
                         .task_s = executor->task_s};
    executor->next_ticket += batch->count;
    Status status = executor->mailbox ? STATUS_OK : connect_for(executor, batch, err);
    while (status == STATUS_OK && !dispatch_is_done(&dispatch))
        status = advance(executor, &dispatch, err);
    if (status != STATUS_OK) call_off(executor);
    say_waiting(executor, batch, &(Error){0});
    executor->task_s = dispatch.task_s;
    dispatch_free(&dispatch);
    return status;
}

static void destroy(Executor *base) {
    NatsExecutor *executor = (NatsExecutor *)base;
    call_off(executor);  // second copies of tasks may be left
    disconnect(executor);
    free(executor->queued.items);
    free(executor);
}

Status executor_open_nats(const ExecutorOptions *options, Executor **out, Error *err) {
    NatsExecutor *executor = NEW(NatsExecutor, 1);
    if (!executor) return error_no_memory(err);
    *executor = (NatsExecutor){.base = {run, destroy}, .options = *options, .self = peer_self()};
    *out = &executor->base;
    return STATUS_OK;
}
