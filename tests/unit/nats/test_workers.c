// The NATS executor against a real server. The workers are this program again, with a kind of task
// that can be told to be big, to fail, to last or to kill its process.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
// cmocka needs those first.
#include <cmocka.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "cli/bench/child/nats_server.h"
#include "jobs/executor.h"
#include "jobs/nats/crew.h"
#include "jobs/nats/queue.h"
#include "jobs/nats/worker.h"
#include "log/log.h"

enum {
    MOST_WORKERS = 8,
    MOST_TASKS = 200,
    ODD_ONE = 150,
    MOST_LOOKS = 200,
    BIG = 2500000,
    SLOW_US = 300000
};

static Status keep_shared(ByteView shared, void **out, Error *err) {
    Bytes *copy = *out = NEW(Bytes, 1);
    return copy && bytes_append(copy, shared.data, shared.size) ? STATUS_OK : error_no_memory(err);
}

static void free_shared(void *prepared) {
    free(((Bytes *)prepared)->items);
    free(prepared);
}

// The result is the shared bytes and then the task's, whose first says what else to do.
static Status echo(void *prepared, ByteView task, const atomic_bool *stop, Bytes *result,
                   Error *err) {
    const Bytes *shared = prepared;
    if (task.data[0] == 'k') raise(SIGKILL);
    if (task.data[0] == 'f') return error_set(err, STATUS_INVALID, "it was told to fail");
    if (task.data[0] == 's') usleep(SLOW_US);
    while (task.data[0] == 'w' && !getenv("IMPATIENT") && !atomic_load(stop)) usleep(1000);
    bool fits = bytes_append(result, shared->items, shared->count) &&
                bytes_append(result, task.data, task.size);
    return fits ? STATUS_OK : error_no_memory(err);
}

static const JobKind echo_kind = {
    .name = "echo", .prepare = keep_shared, .release = free_shared, .task = echo};

static const JobKind *find_kind(const char *name) {
    return strcmp(name, echo_kind.name) == 0 ? &echo_kind : NULL;
}

static atomic_bool is_told_to_stop;

static void on_signal(int number) { atomic_store(&is_told_to_stop, number != 0); }

static int be_worker(const char *url) {
    signal(SIGTERM, on_signal);
    log_configure((LogDef){.least = LEVEL_ERROR});
    return worker_run(&(WorkerDef){url, 2, find_kind, .stop = &is_told_to_stop}, NULL);
}

typedef struct {
    ChildNats nats;
    pid_t workers[MOST_WORKERS];
    uint32_t worker_count;
} Cluster;

static int start_cluster(void **state) {
    Cluster *cluster = *state = NEW(Cluster, 1);
    return child_nats_start(&cluster->nats, NULL) == STATUS_IO;
}

static int stop_cluster(void **state) {
    Cluster *cluster = *state;
    for (uint32_t i = 0; i < cluster->worker_count; i++) kill(cluster->workers[i], SIGKILL);
    for (uint32_t i = 0; i < cluster->worker_count; i++) child_end(cluster->workers[i]);
    child_nats_stop(&cluster->nats);
    free(cluster);
    return 0;
}

static void add_workers(Cluster *cluster, uint32_t count) {
    if (!cluster->nats.pid) skip();
    for (uint32_t i = 0; i < count; i++) {
        pid_t worker = CHILD_THRONG(cluster->nats.url);
        assert_true(worker > 0);
        cluster->workers[cluster->worker_count++] = worker;
    }
}

static void await_busy_threads(const Cluster *cluster, uint32_t wanted) {
    for (uint32_t busy = UINT32_MAX, looks = 0; busy != wanted; looks++) {
        assert_true(looks < MOST_LOOKS);
        WorkerList list;
        assert_int_equal(crew_survey(cluster->nats.url, &list, NULL), STATUS_OK);
        busy = list.workers.count > 0 ? 0 : UINT32_MAX;
        for (uint32_t i = 0; i < list.workers.count; i++) busy += list.workers.items[i].busy;
        free(list.workers.items);
    }
}

// A batch on a thread of its own, which checks each result as it comes.
typedef struct {
    const char *url;
    ByteView shared, tasks[MOST_TASKS];
    char orders[MOST_TASKS];
    uint32_t count;
    atomic_bool stop;
    pthread_t thread;
    Status status;
    uint32_t taken[MOST_TASKS], right;
    Phrase errors[MOST_TASKS];
} Trial;

static Status take(void *context, uint32_t index, TaskOutcome outcome, Error *err) {
    (void)err;
    Trial *trial = context;
    ByteView shared = trial->shared, task = trial->tasks[index], result = outcome.result;
    trial->taken[index]++;
    if (outcome.error) trial->errors[index] = phrase_format("%s", outcome.error);
    trial->right += !outcome.error && result.size == shared.size + task.size &&
                    memcmp(result.data, shared.data, shared.size) == 0 &&
                    memcmp(result.data + shared.size, task.data, task.size) == 0;
    return STATUS_OK;
}

static void *run_trial(void *context) {
    Trial *trial = context;
    TaskBatch batch = {.kind = &echo_kind,
                       .shared = task_shared(trial->shared),
                       .tasks = trial->tasks,
                       .count = trial->count,
                       .take = take,
                       .context = trial,
                       .stop = &trial->stop};
    Executor *executor = NULL;
    trial->status = executor_open(&(ExecutorOptions){.nats_url = trial->url}, &executor, NULL);
    if (trial->status == STATUS_OK) trial->status = executor->run(executor, &batch, NULL);
    executor_destroy(executor);
    return NULL;
}

static ByteView text_view(const char *text) {
    return (ByteView){(const uint8_t *)text, strlen(text)};
}

// Each letter of `orders` begins a task, which goes on to the end and so is like no other.
static void plan(Trial *trial, const Cluster *cluster, const char *shared, const char *orders) {
    *trial = (Trial){.url = cluster->nats.url, .shared = text_view(shared)};
    for (; *orders; orders++) trial->tasks[trial->count++] = text_view(orders);
}

// The odd one comes late, and so in a pack with others.
static void plan_odd_one(Trial *trial, const Cluster *cluster, const char *shared, char order) {
    plan(trial, cluster, shared, "");
    memset(trial->orders, '.', MOST_TASKS);
    trial->orders[ODD_ONE] = order;
    for (uint32_t i = 0; i < MOST_TASKS; i++)
        trial->tasks[trial->count++] = (ByteView){(uint8_t *)trial->orders + i, MOST_TASKS - i};
}

static void begin(Trial *trial) {
    assert_int_equal(pthread_create(&trial->thread, NULL, run_trial, trial), 0);
}

static void expect_end(Trial *trial, uint32_t right) {
    pthread_join(trial->thread, NULL);
    assert_int_equal(trial->status, STATUS_OK);
    for (uint32_t i = 0; i < trial->count; i++) assert_int_equal(trial->taken[i], 1);
    assert_int_equal(trial->right, right);
}

static uint64_t count_queued(const Cluster *cluster) {
    TaskQueue queue;
    jsStreamInfo *info = NULL;
    assert_int_equal(task_queue_open(&queue, cluster->nats.url, NULL), STATUS_OK);
    Phrase name = phrase_format("throng-%s", letter_version());
    assert_int_equal(js_GetStreamInfo(&info, queue.jetstream, name.text, NULL, NULL), NATS_OK);
    uint64_t count = info->State.Msgs;
    jsStreamInfo_Destroy(info);
    task_queue_close(&queue);
    return count;
}

static void bytes_beyond_the_payload_travel_both_ways(void **state) {
    add_workers(*state, 2);
    uint8_t *noise = malloc(BIG);
    for (uint32_t i = 0; i < BIG; i++) noise[i] = (uint8_t)(i * 2654435761u >> 24);
    Trial trial;
    plan(&trial, *state, "", "...");
    trial.shared = (ByteView){noise, BIG};
    trial.tasks[1] = (ByteView){noise, BIG - 1};
    begin(&trial);
    expect_end(&trial, 3);
    free(noise);
}

static void jobs_at_once_get_each_of_their_own_outcomes_once(void **state) {
    add_workers(*state, 2);
    Trial trials[3];
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        plan_odd_one(&trials[i], *state, &"abc"[i], 'f');
        begin(&trials[i]);
    }
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        expect_end(&trials[i], MOST_TASKS - 1);
        assert_string_equal(trials[i].errors[ODD_ONE].text, "it was told to fail");
    }
}

static void a_task_that_kills_its_workers_fails_and_no_other(void **state) {
    add_workers(*state, MOST_WORKERS);
    Trial trial;
    plan_odd_one(&trial, *state, "a", 'k');
    begin(&trial);
    expect_end(&trial, trial.count - 1);
    assert_non_null(strstr(trial.errors[ODD_ONE].text, "each worker that ran it died"));
}

static void the_rest_of_a_pack_that_proves_slow_is_sent_again(void **state) {
    add_workers(*state, 1);
    Trial trial;
    plan_odd_one(&trial, *state, "a", 's');
    begin(&trial);
    expect_end(&trial, MOST_TASKS);
}

static void a_worker_that_is_stopped_gives_its_tasks_back(void **state) {
    Cluster *cluster = *state;
    add_workers(cluster, 1);
    Trial trial;
    plan(&trial, cluster, "a", "ww");
    begin(&trial);
    await_busy_threads(cluster, 2);
    child_end(cluster->workers[--cluster->worker_count]);
    setenv("IMPATIENT", "1", 1);
    add_workers(cluster, 1);
    unsetenv("IMPATIENT");
    expect_end(&trial, 2);
}

static void cancelling_frees_the_workers_and_empties_the_queue(void **state) {
    add_workers(*state, 1);
    Trial trial;
    plan(&trial, *state, "a", "wwwwwwwwwwwwwwwwwwww");
    begin(&trial);
    await_busy_threads(*state, 2);
    atomic_store(&trial.stop, true);
    pthread_join(trial.thread, NULL);
    assert_int_not_equal(trial.status, STATUS_OK);
    assert_int_equal(count_queued(*state), 0);
    await_busy_threads(*state, 0);
}

#define CLUSTER_TEST(name) cmocka_unit_test_setup_teardown(name, start_cluster, stop_cluster)

int main(int argc, char **argv) {
    setenv("THRONG_NATS_BEAT", "0.1", 1);
    setenv("THRONG_JOB_PRIORITY", "normal", 1);
    if (argc == 2) return be_worker(argv[1]);
    const struct CMUnitTest tests[] = {
        CLUSTER_TEST(bytes_beyond_the_payload_travel_both_ways),
        CLUSTER_TEST(jobs_at_once_get_each_of_their_own_outcomes_once),
        CLUSTER_TEST(a_task_that_kills_its_workers_fails_and_no_other),
        CLUSTER_TEST(the_rest_of_a_pack_that_proves_slow_is_sent_again),
        CLUSTER_TEST(a_worker_that_is_stopped_gives_its_tasks_back),
        CLUSTER_TEST(cancelling_frees_the_workers_and_empties_the_queue),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
