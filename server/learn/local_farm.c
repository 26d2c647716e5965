#include "learn/local_farm.h"

#include <pthread.h>

typedef struct {
    const Trainer *trainer;
    const Lesson *lesson;
    Pool *pool;
    const atomic_bool *stop;
    pthread_mutex_t lock;  // for all below
    ARRAY(void *) idle_benches;

    // Of the map that is under way.
    const Bytes *tasks;
    Bytes *results;
    Status status;
    Error error;
} LocalFarm;

static Status check_stop(const LocalFarm *it, Error *err) {
    return it->stop && *it->stop ? error_set(err, STATUS_IO, "it was stopped") : STATUS_OK;
}

static void run_tasks(void *context, uint32_t begin, uint32_t end) {
    LocalFarm *it = context;
    pthread_mutex_lock(&it->lock);
    void *bench = it->idle_benches.count ? it->idle_benches.items[--it->idle_benches.count] : NULL;
    pthread_mutex_unlock(&it->lock);

    Error error;
    Status status = bench ? STATUS_OK : it->trainer->open_bench(it->lesson, &bench, &error);
    for (uint32_t i = begin; status == STATUS_OK && i < end; i++) {
        status = check_stop(it, &error);
        if (status == STATUS_OK)
            status = it->trainer->task(bench, it->tasks[i].items, it->tasks[i].count,
                                       &it->results[i], &error);
    }

    pthread_mutex_lock(&it->lock);
    if (bench && !ARRAY_PUSH(&it->idle_benches, bench)) it->trainer->close_bench(bench);
    if (status != STATUS_OK) {
        it->status = status;
        it->error = error;
    }
    pthread_mutex_unlock(&it->lock);
}

static Status map(void *context, const Bytes *tasks, uint32_t count, Bytes *results, Error *err) {
    LocalFarm *it = context;
    it->tasks = tasks;
    it->results = results;
    it->status = STATUS_OK;
    pool_run(it->pool, count, 1, run_tasks, it);
    if (it->status != STATUS_OK && err) *err = it->error;
    return it->status;
}

Status local_farm_open(const Trainer *trainer, const Lesson *lesson, Pool *pool,
                       const atomic_bool *stop, Farm *out, Error *err) {
    Status status = trainer->check(lesson, err);
    if (status != STATUS_OK) return status;
    LocalFarm *it = NEW(LocalFarm, 1);
    if (!it) return error_no_memory(err);
    *it = (LocalFarm){.trainer = trainer, .lesson = lesson, .pool = pool, .stop = stop};
    pthread_mutex_init(&it->lock, NULL);
    *out = (Farm){map, it};
    return STATUS_OK;
}

void local_farm_close(Farm farm) {
    LocalFarm *it = farm.context;
    if (!it) return;
    for (uint32_t i = 0; i < it->idle_benches.count; i++)
        it->trainer->close_bench(it->idle_benches.items[i]);
    free(it->idle_benches.items);
    pthread_mutex_destroy(&it->lock);
    free(it);
}

static Status train(Farm farm, Learned *out, Error *err) {
    const LocalFarm *it = farm.context;
    Bytes state = {0};
    Status status = it->trainer->begin(it->lesson, farm, &state, err);
    for (Round round = {.total = 1}; status == STATUS_OK && round.done < round.total;) {
        status = check_stop(it, err);
        if (status == STATUS_OK)
            status = it->trainer->advance(it->lesson, farm, &state, &round, err);
    }
    if (status == STATUS_OK) status = it->trainer->finish(it->lesson, farm, &state, out, err);
    free(state.items);
    return status;
}

Status local_farm_train(const Trainer *trainer, const Lesson *lesson, Pool *pool,
                        const atomic_bool *stop, Learned *out, Error *err) {
    Farm farm = {0};
    Status status = local_farm_open(trainer, lesson, pool, stop, &farm, err);
    if (status == STATUS_OK) status = train(farm, out, err);
    local_farm_close(farm);
    return status;
}
