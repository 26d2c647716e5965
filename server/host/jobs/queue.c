#include "host/jobs/queue.h"

#include <inttypes.h>
#include <pthread.h>

#include "host/jobs/ledger.h"
#include "host/library/shelf.h"
#include "jobs/run.h"
#include "log/log.h"

enum { LOOK_EVERY_S = 2 };  // nobody tells it of what another process does to the queue

struct JobQueue {
    JobQueueDef def;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool is_woken, is_closing;
    JobQueueStats stats;
};

static Status count_queued(JobQueue *queue, uint32_t *out, Error *err) {
    Store *store = NULL;
    Status status = shelf_open(queue->def.database, &store, err);
    *out = store ? store_count_queued_jobs(store) : 0;
    pthread_mutex_lock(&queue->lock);
    queue->stats.queued = *out;
    pthread_mutex_unlock(&queue->lock);
    return shelf_close(store, status, err);
}

static JobState watch(void *context, const JobProgress *progress) {
    JobQueue *queue = context;
    pthread_mutex_lock(&queue->lock);
    queue->stats.progress = *progress;
    bool is_woken = queue->is_woken, is_closing = queue->is_closing;
    queue->is_woken = false;
    pthread_mutex_unlock(&queue->lock);
    if (is_woken) count_queued(queue, &(uint32_t){0}, NULL);
    return is_closing ? JOB_QUEUED : JOB_RUNNING;
}

static void run_claimed(JobQueue *queue, const JobClaim *claim) {
    pthread_mutex_lock(&queue->lock);
    queue->stats.running = claim->row.id;
    queue->stats.progress = claim->row.progress;
    queue->is_woken = true;  // there is one fewer to count
    pthread_mutex_unlock(&queue->lock);
    JobRun run = {claim->store, claim->row.id, queue->def.executor, watch, queue};
    JobState state;
    JobResults results = {0};
    Error err;
    log_set_subject("job", run.id);
    if (job_run(&claim->def, &run, &state, &results, &err) != STATUS_OK && state == JOB_FAILED)
        queue->def.warn(phrase_format("job %" PRIu64 " failed: %s", run.id, err.message).text);
    log_set_subject(NULL, 0);
    job_results_free(&results);
    pthread_mutex_lock(&queue->lock);
    queue->stats.running = 0;
    queue->stats.ended[state]++;
    queue->is_woken = true;
    pthread_mutex_unlock(&queue->lock);
}

static Status run_next(JobQueue *queue, Error *err) {
    uint32_t queued = 0;
    Status status = count_queued(queue, &queued, err);
    if (status != STATUS_OK || queued == 0) return status;
    JobClaim claim = {0};
    status = jobs_claim_next(queue->def.database, &claim, err);
    if (status == STATUS_OK && claim.row.id != 0)
        run_claimed(queue, &claim);
    else if (status == STATUS_OK)
        job_queue_wake(queue);  // to count again
    job_claim_free(&claim);
    return status;
}

// False once the queue is closing.
static bool await_work(JobQueue *queue) {
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += LOOK_EVERY_S;
    pthread_mutex_lock(&queue->lock);
    for (int late = 0; !late && !queue->is_woken && !queue->is_closing;)
        late = pthread_cond_clockwait(&queue->changed, &queue->lock, CLOCK_MONOTONIC, &until);
    queue->is_woken = false;
    bool goes_on = !queue->is_closing;
    pthread_mutex_unlock(&queue->lock);
    return goes_on;
}

static void *serve(void *context) {
    JobQueue *queue = context;
    pthread_setname_np(pthread_self(), "throng-queue");
    for (bool has_failed = false; await_work(queue);) {
        Error err;
        bool fails = run_next(queue, &err) != STATUS_OK;
        if (fails && !has_failed)
            queue->def.warn(phrase_format("queued jobs have to wait: %s", err.message).text);
        has_failed = fails;
    }
    return NULL;
}

static void release(JobQueue *queue) {
    pthread_cond_destroy(&queue->changed);
    pthread_mutex_destroy(&queue->lock);
    free(queue);
}

Status job_queue_start(JobQueueDef def, JobQueue **out, Error *err) {
    Status status = jobs_revive(def.database, err);
    if (status != STATUS_OK) return status;
    JobQueue *queue = NEW(JobQueue, 1);
    if (!queue) return error_no_memory(err);
    *queue = (JobQueue){.def = def, .is_woken = true};
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->changed, NULL);
    if (pthread_create(&queue->thread, NULL, serve, queue) != 0) {
        release(queue);
        return error_set(err, STATUS_IO, "cannot start the thread of the jobs' queue");
    }
    *out = queue;
    return STATUS_OK;
}

static void raise_flag(JobQueue *queue, bool *flag) {
    pthread_mutex_lock(&queue->lock);
    *flag = true;
    pthread_cond_signal(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
}

void job_queue_wake(JobQueue *queue) {
    if (queue) raise_flag(queue, &queue->is_woken);
}

void job_queue_destroy(JobQueue *queue) {
    if (!queue) return;
    raise_flag(queue, &queue->is_closing);
    pthread_join(queue->thread, NULL);
    release(queue);
}

JobQueueStats job_queue_stats(JobQueue *queue) {
    pthread_mutex_lock(&queue->lock);
    JobQueueStats stats = queue->stats;
    pthread_mutex_unlock(&queue->lock);
    return stats;
}
