#include "host/live/courtesy.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#define COUNTED_FOR_S 0.25

enum { HUMBLER_BY = 10 };  // which leaves a tenth of the weight

static atomic_int protected_worlds;  // of the process, as its cores are

static double thread_cpu_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void judge(Courtesy *courtesy, const Pace *pace, uint64_t tick) {
    bool is_counting = courtesy->since_s > 0;
    if (is_counting &&
        (tick == courtesy->since_tick || pace->ended_s < courtesy->since_s + COUNTED_FOR_S))
        return;
    double cpu_s = thread_cpu_s();
    if (is_counting)
        courtesy->is_greedy =
            cpu_s - courtesy->since_cpu_s > (double)(tick - courtesy->since_tick) * pace->wanted_s;
    courtesy->since_s = pace->ended_s;
    courtesy->since_cpu_s = cpu_s;
    courtesy->since_tick = tick;
}

void courtesy_review(Courtesy *courtesy, const Pace *pace, uint64_t tick) {
    if (pace_is_slowed(pace))
        judge(courtesy, pace, tick);
    else
        *courtesy = (Courtesy){.is_protected = courtesy->is_protected};
    bool is_protected = pace->wanted_s > 0 && !courtesy->is_greedy;
    if (is_protected != courtesy->is_protected) protected_worlds += is_protected ? 1 : -1;
    courtesy->is_protected = is_protected;
}

bool courtesy_gives_way(const Courtesy *courtesy) {
    return courtesy->is_greedy && protected_worlds > 0;
}

typedef struct {
    void (*work)(void *context);
    void *context;
} Errand;

// On Linux, each thread has a niceness of its own.
static void *run_errand(void *context) {
    const Errand *errand = context;
    id_t self = (id_t)gettid();
    setpriority(PRIO_PROCESS, self, getpriority(PRIO_PROCESS, self) + HUMBLER_BY);
    errand->work(errand->context);
    return NULL;
}

void courtesy_run_humbly(Courtesy *courtesy, void (*work)(void *context), void *context) {
    pthread_t thread;
    Errand errand = {work, context};
    courtesy->since_s = 0;  // each thread has its own processor time
    if (pthread_create(&thread, NULL, run_errand, &errand) == 0)
        pthread_join(thread, NULL);
    else
        work(context);
    courtesy->since_s = 0;
}
