#include "jobs/nats/queue.h"

#include <inttypes.h>
#include <string.h>

#define CONSUMER "workers"

enum {
    NS_PER_MS = 1000000,
    REQUEST_MS = 5000,
    MOST_RETRIES = 2,
    PULL_MS = 250,
    KEEP_MS = 5 * 60 * 1000,  // clears away after a job that was killed
    MOST_TASKS = 1 << 18,
    MOST_THREADS = 1 << 16,
};

static Phrase stream_name(void) { return phrase_format("throng-%s", letter_version()); }

static Phrase job_subject(uint64_t job, const char *rest) {
    return phrase_format("throng.task.%s.%" PRIx64 ".%s", letter_version(), job, rest);
}

static natsStatus add_stream(const TaskQueue *queue, jsErrCode *code) {
    Phrase name = stream_name(), subjects = phrase_format("throng.task.%s.>", letter_version());
    jsStreamConfig config;
    jsStreamConfig_Init(&config);
    config.Name = name.text;
    config.Subjects = (const char *[]){subjects.text};
    config.SubjectsLen = 1;
    config.Retention = js_WorkQueuePolicy;
    config.Storage = js_MemoryStorage;
    config.MaxMsgs = MOST_TASKS;
    config.MaxAge = (int64_t)KEEP_MS * NS_PER_MS;
    return js_AddStream(NULL, queue->jetstream, &config, NULL, code);
}

// It has no limit on deliveries, which also count those who only stood by when a worker died. The
// job counts the deaths that a task has caused, and ends it.
static natsStatus add_consumer(const TaskQueue *queue, jsErrCode *code) {
    jsConsumerConfig config;
    jsConsumerConfig_Init(&config);
    config.Durable = CONSUMER;
    config.AckPolicy = js_AckExplicit;
    config.AckWait = link_beats_ms(&queue->link, QUEUE_LEASE_BEATS) * NS_PER_MS;
    config.MaxWaiting = MOST_THREADS;
    config.MaxAckPending = MOST_TASKS;
    return js_AddConsumer(NULL, queue->jetstream, stream_name().text, &config, NULL, code);
}

static natsStatus find_consumer(const TaskQueue *queue, jsErrCode *code) {
    jsConsumerInfo *info = NULL;
    natsStatus outcome =
        js_GetConsumerInfo(&info, queue->jetstream, stream_name().text, CONSUMER, NULL, code);
    jsConsumerInfo_Destroy(info);
    return outcome;
}

// Others may be making it at the same moment, which the server refuses in several ways.
static Status ensure(const TaskQueue *queue, Error *err) {
    jsErrCode code = 0;
    natsStatus outcome = find_consumer(queue, &code);
    for (int tries = 0; code == JSStreamNotFoundErr || code == JSConsumerNotFoundErr; tries++) {
        outcome = code == JSStreamNotFoundErr ? add_stream(queue, &code) : NATS_OK;
        if (outcome == NATS_OK) outcome = add_consumer(queue, &code);
        if (outcome != NATS_ERR || tries == MOST_RETRIES) break;
        outcome = find_consumer(queue, &code);
    }
    if (outcome == NATS_OK) return STATUS_OK;
    if (outcome == NATS_NO_RESPONDERS || code == JSNotEnabledErr ||
        code == JSNotEnabledForAccountErr)
        return error_set(err, STATUS_INVALID,
                         "NATS at %s has no JetStream; start it as `nats-server --jetstream`, and "
                         "enable that for the account",
                         queue->link.place.text);
    return link_failed(&queue->link, "set up the queue", outcome, err);
}

Status task_queue_open(TaskQueue *queue, const char *url, Error *err) {
    *queue = (TaskQueue){0};
    Status status = link_open(&queue->link, url, err);
    if (status != STATUS_OK) return status;
    jsOptions options;
    jsOptions_Init(&options);
    options.Wait = REQUEST_MS;
    if (natsConnection_JetStream(&queue->jetstream, queue->link.connection, &options) != NATS_OK)
        return error_no_memory(err);
    return ensure(queue, err);
}

void task_queue_close(TaskQueue *queue) {
    jsCtx_Destroy(queue->jetstream);
    queue->jetstream = NULL;
    link_close(&queue->link);
}

// It waits for no receipt: task_queue_list() tells what has arrived.
void task_queue_put(const TaskQueue *queue, const Letter *task, ByteView bytes) {
    Phrase subject = job_subject(task->job, phrase_format("%" PRIu64, task->ticket).text);
    bool fits = letter_piece(&queue->link, bytes, 0).size == bytes.size;
    letter_send(&queue->link, subject.text, task, fits ? bytes : (ByteView){0});
}

Status task_queue_list(const TaskQueue *queue, uint64_t job, Tickets *out, Error *err) {
    out->count = 0;
    Status status = ensure(queue, err);
    if (status != STATUS_OK) return status;
    Phrase filter = job_subject(job, "*");
    jsOptions options;
    jsOptions_Init(&options);
    options.Stream.Info.SubjectsFilter = filter.text;
    jsStreamInfo *info = NULL;
    natsStatus outcome =
        js_GetStreamInfo(&info, queue->jetstream, stream_name().text, &options, NULL);
    if (outcome != NATS_OK) return link_failed(&queue->link, "read the queue", outcome, err);
    const jsStreamStateSubjects *subjects = info->State.Subjects;
    for (int i = 0; status == STATUS_OK && subjects && i < subjects->Count; i++) {
        const char *dot = strrchr(subjects->List[i].Subject, '.');
        if (dot && !ARRAY_PUSH(out, strtoull(dot + 1, NULL, 10))) status = error_no_memory(err);
    }
    jsStreamInfo_Destroy(info);
    return status;
}

// One by one, since a purge also moves the consumer, which other jobs share.
void task_queue_withdraw(const TaskQueue *queue, uint64_t job) {
    Tickets tickets = {0};
    if (link_is_up(&queue->link)) task_queue_list(queue, job, &tickets, NULL);
    for (uint32_t i = 0; i < tickets.count && link_is_up(&queue->link); i++) {
        Phrase subject = job_subject(job, phrase_format("%" PRIu64, tickets.items[i]).text);
        natsMsg *task = NULL;
        natsStatus outcome =
            js_GetLastMsg(&task, queue->jetstream, stream_name().text, subject.text, NULL, NULL);
        if (outcome == NATS_OK)
            js_DeleteMsg(queue->jetstream, stream_name().text, natsMsg_GetSequence(task), NULL,
                         NULL);
        natsMsg_Destroy(task);
        if (outcome == NATS_TIMEOUT) break;
    }
    free(tickets.items);
}

// The library's own pull subscriptions need the consumer to exist when they are made, and after a
// restart of NATS it does not until a job has asked.
natsMsg *task_queue_pull(const TaskQueue *queue, natsSubscription *inbox) {
    natsMsg *message = link_receive(inbox, 0);  // the late answer to an earlier request
    if (!message && link_is_up(&queue->link)) {
        Phrase next = phrase_format("$JS.API.CONSUMER.MSG.NEXT.%s." CONSUMER, stream_name().text);
        Phrase request = phrase_format("{\"batch\":1,\"expires\":%d}", PULL_MS * NS_PER_MS);
        natsConnection_PublishRequestString(queue->link.connection, next.text,
                                            natsSubscription_GetSubject(inbox), request.text);
    }
    if (!message) message = link_receive(inbox, (int64_t)2 * PULL_MS);
    if (message && natsMsg_GetReply(message)) return message;
    const char *code = NULL;  // 408 says that the time is up; any other refusal comes at once
    if (message && (natsMsgHeader_Get(message, "Status", &code) || strcmp(code, "408") != 0))
        nats_Sleep(PULL_MS);
    natsMsg_Destroy(message);
    return NULL;
}

uint64_t task_queue_deliveries(natsMsg *task) {
    jsMsgMetaData *about = NULL;
    uint64_t count = natsMsg_GetMetaData(&about, task) == NATS_OK ? about->NumDelivered : 1;
    jsMsgMetaData_Destroy(about);
    return count;
}

static void acknowledge(const TaskQueue *queue, const natsMsg *task, const char *how) {
    if (link_is_up(&queue->link))
        natsConnection_PublishString(queue->link.connection, natsMsg_GetReply(task), how);
}

void task_queue_extend(const TaskQueue *queue, const natsMsg *task) {
    acknowledge(queue, task, "+WPI");
}

void task_queue_remove(const TaskQueue *queue, const natsMsg *task) {
    acknowledge(queue, task, "+ACK");
}
