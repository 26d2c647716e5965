#include "jobs/nats/hand.h"

#include <string.h>

#include "jobs/nats/pack.h"
#include "jobs/steady_clock.h"

enum {
    MOST_RESULT_BYTES = 1 << 30,
    ENOUGH_RESULT_BYTES = 256 << 10,
    ORPHAN_BEATS = 30,  // a task is given up after so long without a word from its job
    ABSENT_BEATS = 3,   // or after so long, if the job is not even connected
};

static const double ENOUGH_PACK_S = 0.25;

static Letter about_task(const Hand *hand, LetterType type) {
    return (Letter){.type = type,
                    .job = hand->task.job,
                    .ticket = hand->task.ticket,
                    .count = hand->task.count};
}

static void tell(const Hand *hand, const Letter *letter, ByteView piece) {
    letter_send(&hand->shop->queue.link, letter_mailbox(letter->job).text, letter, piece);
}

// Gives YES or NO, or 0 for no answer. What comes with a YES is appended to `out`, if there is one.
static uint32_t ask(const Hand *hand, const Letter *letter, ByteView piece, Bytes *out) {
    natsMsg *message = letter_ask(&hand->shop->queue.link, letter, piece);
    Letter answer = {0};
    ByteView enclosed = {0};
    letter_read(message, &answer, &enclosed);
    if (out && (enclosed.size == 0 || !bytes_append(out, enclosed.data, enclosed.size)))
        answer.type = LETTER_NO;
    natsMsg_Destroy(message);
    return answer.type;
}

static bool fetch(const Hand *hand, LetterType what, uint64_t size, Bytes *out) {
    Letter letter = about_task(hand, what);
    while ((letter.offset = out->count) < size)
        if (atomic_load(&hand->stop) || ask(hand, &letter, (ByteView){0}, out) != LETTER_YES)
            return false;
    return out->count == size;
}

static bool obtain_shared(const Hand *hand, Bytes *out) {
    Workshop *shop = hand->shop;
    uint64_t hash = hand->task.shared_hash;
    if (blob_cache_get(&shop->cache, hash, out)) return true;
    pthread_mutex_lock(&shop->fetching);
    bool has = blob_cache_get(&shop->cache, hash, out);
    if (!has && fetch(hand, LETTER_GET_SHARED, hand->task.shared_size, out)) {
        has = task_shared(bytes_view(*out)).hash == hash;
        if (has) blob_cache_put(&shop->cache, hash, bytes_view(*out));
    }
    pthread_mutex_unlock(&shop->fetching);
    return has;
}

// It outlasts a restart of NATS. False once the job has said no, or is given up.
static bool insist(const Hand *hand, const Letter *letter, ByteView piece) {
    uint32_t answer = 0;
    while (!(answer = ask(hand, letter, piece, NULL)) && !atomic_load(&hand->stop))
        nats_Sleep(link_beats_ms(&hand->shop->queue.link, 0.25));
    return answer == LETTER_YES;
}

// Small results that were quick to make are sent without waiting: if lost, they are made again.
static bool deliver(const Hand *hand, ByteView results, double took_s) {
    Letter letter = about_task(hand, LETTER_RESULTS);
    letter.size = results.size;
    letter.hash = task_shared(results).hash;
    letter.took_s = took_s;
    while (letter.offset < results.size) {
        ByteView piece = letter_piece(&hand->shop->queue.link, results, letter.offset);
        if (piece.size == results.size && !atomic_load(&hand->is_long))
            tell(hand, &letter, piece);
        else if (!insist(hand, &letter, piece))
            return false;
        letter.offset += piece.size;
    }
    return true;
}

// What a pack needs, and what comes of it.
typedef struct {
    const JobKind *kind;  // NULL for one that this build lacks
    Bytes shared, tasks, results;
    uint32_t done;
    double took_s;
} Chore;

// It leaves off once the tasks prove longer than the job thought, so that others get the rest.
static void run_tasks(Hand *hand, Chore *chore) {
    TaskShared shared = {bytes_view(chore->shared), hand->task.shared_hash};
    ByteView rest = bytes_view(chore->tasks);
    double start_s = steady_now_s();
    for (TaskOutcome task; chore->took_s < ENOUGH_PACK_S && !atomic_load(&hand->stop) &&
                           chore->results.count < ENOUGH_RESULT_BYTES && pack_take(&rest, &task);) {
        TaskOutcome outcome =
            chore->kind ? task_desk_run(&hand->desk, chore->kind, shared, task.result, &hand->stop)
                        : (TaskOutcome){.error = "the worker does not know this kind of job"};
        if (outcome.result.size > MOST_RESULT_BYTES) outcome.error = "its result is over 1 GiB";
        if (!pack_add(&chore->results, outcome)) return;
        chore->done++;
        chore->took_s = steady_now_s() - start_s;
    }
}

// A task that workers have died with runs alone, so that the next death is known to be its doing,
// and only by leave of its job, which counts the tries.
static bool perform(Hand *hand, Chore *chore) {
    Workshop *shop = hand->shop;
    uint64_t losses = hand->task.losses + task_queue_deliveries(hand->message) - 1;
    bool is_alone = losses >= LETTER_SUSPECT_LOSSES;
    Letter leave = about_task(hand, LETTER_ALONE);
    (is_alone ? pthread_rwlock_wrlock : pthread_rwlock_rdlock)(&shop->floor);
    if (!is_alone || ask(hand, &leave, (ByteView){0}, NULL) == LETTER_YES) run_tasks(hand, chore);
    pthread_rwlock_unlock(&shop->floor);
    return chore->done > 0 && !atomic_load(&hand->stop);
}

// Gives how many outcomes the job has been sent.
static uint32_t carry_out(Hand *hand, ByteView enclosed) {
    const Letter *letter = &hand->task;
    const JobKind *kind = hand->shop->find_kind(letter->kind);
    Chore chore = {.kind = kind && kind->task ? kind : NULL};
    bool is_done = (task_desk_is_prepared(&hand->desk, kind, letter->shared_hash) ||
                    obtain_shared(hand, &chore.shared)) &&
                   bytes_append(&chore.tasks, enclosed.data, enclosed.size) &&
                   fetch(hand, LETTER_GET_TASKS, letter->size, &chore.tasks) &&
                   perform(hand, &chore) && deliver(hand, bytes_view(chore.results), chore.took_s);
    free(chore.shared.items);
    free(chore.tasks.items);
    free(chore.results.items);
    return is_done ? chore.done : 0;
}

static void hold(Hand *hand, natsMsg *message, const Letter *task) {
    pthread_mutex_lock(&hand->lock);
    hand->message = message;
    // What a dead job has left in the queue gets no new grace.
    if (task->job != hand->task.job) hand->wanted_s = steady_now_s();
    hand->task = *task;
    atomic_store(&hand->is_long, false);
    atomic_store(&hand->stop, atomic_load(&hand->shop->is_closing));
    pthread_mutex_unlock(&hand->lock);
}

// A task leaves the queue whatever became of it. If its job still wants it, that sends it anew, so
// only a worker's death counts as a delivery against it.
static void handle(Hand *hand, natsMsg *message) {
    Letter task;
    ByteView enclosed;
    if (letter_read(message, &task, &enclosed) && task.type == LETTER_TASKS) {
        hold(hand, message, &task);
        uint32_t done = carry_out(hand, enclosed);
        hold(hand, NULL, &task);
        Letter back = about_task(hand, LETTER_BACK);
        if (done == 0) tell(hand, &back, (ByteView){0});
        atomic_fetch_add(&hand->shop->tasks_done, done);
    }
    task_queue_remove(&hand->shop->queue, message);
    natsMsg_Destroy(message);
}

static void *work(void *argument) {
    Hand *hand = argument;
    thread_become_idle();
    while (!atomic_load(&hand->shop->is_closing)) {
        natsMsg *message = task_queue_pull(&hand->shop->queue, hand->inbox);
        if (message) handle(hand, message);
    }
    task_desk_free(&hand->desk);
    nats_ReleaseThreadMemory();
    return NULL;
}

Status hand_start(Hand *hand, Workshop *shop, Error *err) {
    *hand = (Hand){.shop = shop, .lock = PTHREAD_MUTEX_INITIALIZER};
    natsInbox *subject = NULL;
    if (natsInbox_Create(&subject) != NATS_OK) return error_no_memory(err);
    Status status = link_listen(&shop->queue.link, subject, &hand->inbox, err);
    natsInbox_Destroy(subject);
    int failure = status == STATUS_OK ? pthread_create(&hand->thread, NULL, work, hand) : 0;
    if (failure == 0) return status;
    natsSubscription_Destroy(hand->inbox);
    return error_set(err, STATUS_IO, "cannot start a thread: %s", strerror(failure));
}

void hand_interrupt(Hand *hand) {
    pthread_mutex_lock(&hand->lock);
    atomic_store(&hand->stop, true);
    pthread_mutex_unlock(&hand->lock);
}

void hand_join(Hand *hand) {
    pthread_join(hand->thread, NULL);
    natsSubscription_Destroy(hand->inbox);
}

bool hand_beat(Hand *hand) {
    const TaskQueue *queue = &hand->shop->queue;
    pthread_mutex_lock(&hand->lock);
    bool is_busy = hand->message != NULL;
    if (is_busy) {
        Letter working = about_task(hand, LETTER_WORKING);
        task_queue_extend(queue, hand->message);
        tell(hand, &working, (ByteView){0});
        atomic_store(&hand->is_long, true);
        double now_s = steady_now_s();
        if (!link_is_up(&queue->link)) hand->wanted_s = now_s;  // its job could not be heard
        double silent_beats = (now_s - hand->wanted_s) / queue->link.beat_s;
        if (silent_beats > ORPHAN_BEATS ||
            (silent_beats > ABSENT_BEATS && letter_bounces(&queue->link, &working)))
            atomic_store(&hand->stop, true);
    }
    pthread_mutex_unlock(&hand->lock);
    return is_busy;
}

void hand_hear(Hand *hand, const Letter *open) {
    pthread_mutex_lock(&hand->lock);
    if (hand->task.job == open->job) {
        hand->wanted_s = steady_now_s();
        if (hand->task.ticket < open->ticket) atomic_store(&hand->stop, true);
    }
    pthread_mutex_unlock(&hand->lock);
}
