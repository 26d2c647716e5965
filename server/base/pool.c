// Each thread has its own share of a loop, the same from one loop to the next, so the rows that it
// works on stay in its core's cache. It takes chunks from the front of that share, and then from
// the back of the others'. So a thread that is asleep or has no core holds nothing up.
#include "base/pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

// A tick runs several short loops in a row, so a thread looks this many times for the next before
// it goes to sleep. After the first few microseconds, each look gives way to any other thread.
enum { EAGER_LOOKS = 100, LOOKS_BEFORE_SLEEP = 300 };

// One that has missed so many loops by giving way has to share its core, maybe with the caller. It
// then sleeps without looking, since waking is when the system finds it another.
enum { MOST_MISSED = 4 };

typedef struct {
    PoolTask task;
    void *context;
    uint32_t count, grain;
} Loop;

// The chunks of a share that nobody has taken, as one word.
typedef union {
    struct {
        uint32_t first, end;
    };
    uint64_t word;
} Share;

typedef struct {
    alignas(CACHE_LINE_BYTES) _Atomic uint64_t share;
    Pool *pool;
    pthread_t thread;
} Member;

struct Pool {
    Member *members;  // the first is whoever calls
    uint32_t member_count;
    atomic_bool is_busy, is_stopping;
    Loop loop;  // only for a thread that has taken a chunk, since the loop cannot end without it
    atomic_uint chunks_left, generation, sleepers;
    pthread_mutex_t lock;  // only for sleeping
    pthread_cond_t wake;
};

static void loop_do(const Loop *loop, uint32_t chunk) {
    uint32_t begin = chunk * loop->grain;
    loop->task(loop->context, begin, begin + MIN(loop->grain, loop->count - begin));
}

static bool take_chunk(Member *from, bool is_own, uint32_t *chunk) {
    for (Share share = {.word = from->share}; share.first < share.end;) {
        Share rest = share;
        *chunk = is_own ? rest.first++ : --rest.end;
        if (atomic_compare_exchange_weak(&from->share, &share.word, rest.word)) return true;
    }
    return false;
}

static void pool_work(Pool *pool, uint32_t self) {
    uint32_t done = 0, chunk;
    for (uint32_t i = 0; i < pool->member_count; i++)
        for (; take_chunk(&pool->members[(self + i) % pool->member_count], i == 0, &chunk); done++)
            loop_do(&pool->loop, chunk);
    if (done > 0) pool->chunks_left -= done;
}

static void wait_after_look(unsigned look) {
    if (look >= EAGER_LOOKS) sched_yield();
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
}

// False if the next loop did not come.
static bool pool_look(Pool *pool, unsigned seen) {
    for (unsigned look = 0; look < LOOKS_BEFORE_SLEEP && pool->generation == seen; look++)
        wait_after_look(look);
    return pool->generation != seen;
}

static void pool_sleep(Pool *pool, unsigned seen) {
    pthread_mutex_lock(&pool->lock);
    pool->sleepers++;
    while (pool->generation == seen) pthread_cond_wait(&pool->wake, &pool->lock);
    pool->sleepers--;
    pthread_mutex_unlock(&pool->lock);
}

static void pool_announce(Pool *pool) {
    pool->generation++;
    if (pool->sleepers == 0) return;
    // Whoever counts as a sleeper is truly waiting once the lock has been free.
    pthread_mutex_lock(&pool->lock);
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_broadcast(&pool->wake);
}

static void *pool_thread(void *argument) {
    Member *self = argument;
    Pool *pool = self->pool;
    for (unsigned seen = 0, missed = 0;;) {
        bool was_awake = missed < MOST_MISSED && pool_look(pool, seen);
        if (!was_awake) pool_sleep(pool, seen);
        unsigned generation = pool->generation;
        missed = was_awake ? generation - seen - 1 : 0;
        seen = generation;
        if (pool->is_stopping) return NULL;
        pool_work(pool, (uint32_t)(self - pool->members));
    }
}

Status pool_create(uint32_t thread_count, Pool **out, Error *err) {
    Pool *pool = NEW(Pool, 1);
    if (!pool) return error_no_memory(err);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->wake, NULL);
    pool->members = memory_aligned(thread_count, sizeof(Member));
    pool->member_count = 1;
    Status status = pool->members ? STATUS_OK : error_no_memory(err);
    while (status == STATUS_OK && pool->member_count < thread_count) {
        Member *member = &pool->members[pool->member_count];
        member->pool = pool;
        int code = pthread_create(&member->thread, NULL, pool_thread, member);
        if (code == 0)
            pool->member_count++;
        else
            status = error_set(err, STATUS_IO, "cannot start a thread: %s", strerror(code));
    }
    if (status == STATUS_OK)
        *out = pool;
    else
        pool_destroy(pool);
    return status;
}

void pool_destroy(Pool *pool) {
    if (!pool) return;
    pool->is_stopping = true;
    pool_announce(pool);
    for (uint32_t i = 1; i < pool->member_count; i++) pthread_join(pool->members[i].thread, NULL);
    pthread_cond_destroy(&pool->wake);
    pthread_mutex_destroy(&pool->lock);
    free(pool->members);
    free(pool);
}

uint32_t pool_thread_count(const Pool *pool) { return pool ? pool->member_count : 1; }

void pool_run(Pool *pool, uint32_t count, uint32_t grain, PoolTask task, void *context) {
    Loop loop = {task, context, count, grain};
    uint32_t chunks = count / grain + (count % grain > 0), members = pool_thread_count(pool);
    if (members == 1 || chunks <= 1 || atomic_exchange(&pool->is_busy, true)) {
        for (uint32_t chunk = 0; chunk < chunks; chunk++) loop_do(&loop, chunk);
        return;
    }
    pool->loop = loop;
    pool->chunks_left = chunks;
    Share share = {0};
    for (uint32_t i = 0; i < members; i++) {
        share.first = share.end;
        share.end = (uint32_t)(((uint64_t)chunks * (i + 1) + members - 1) / members);
        atomic_store_explicit(&pool->members[i].share, share.word, memory_order_release);
    }
    pool_announce(pool);
    pool_work(pool, 0);
    for (unsigned look = 0; pool->chunks_left > 0; look++) wait_after_look(look);
    pool->is_busy = false;
}
