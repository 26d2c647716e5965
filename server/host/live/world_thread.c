// A world's thread serves calls, ticks when one is due, and publishes.
#include "host/live/world_thread.h"

#include <sched.h>
#include <stdio.h>

#include "jobs/steady_clock.h"
#include "log/log.h"

// Once a tick is due, calls may put it off for this long, plus the time of the last of them.
#define CALLS_BEFORE_TICK_S 0.002

// A world whose tick takes less of its period than this steps on its own thread. The pool would
// gain it little, and could keep it waiting for a thread that has lost its core.
#define POOLED_FROM 0.1

// How often watchers hear of a step of many ticks.
#define STEP_PUBLISH_EVERY_S 0.01

// The same for a world that runs faster than real time.
#define FAST_PUBLISH_EVERY_S 0.016

// When the clock next asks for a tick, or INFINITY.
static double deadline_s(HostedWorld *world) {
    const Publication *now = &world->runner.now;
    Pace *pace = &world->pace;
    bool ticking = publication_is_ticking(now) && STAILQ_EMPTY(&world->steps);
    double wanted_s = ticking ? 1 / (now->info.tick_rate_hz * now->info.speed) : 0;
    if (wanted_s != pace->wanted_s) pace_want(pace, wanted_s, steady_now_s());
    runner_slow_down(&world->runner, pace_is_slowed(pace) ? wanted_s / pace_period_s(pace) : 1);
    courtesy_review(&world->courtesy, pace, now->info.tick);
    return ticking ? pace->due_s : INFINITY;
}

static double next_tick_s(HostedWorld *world) {
    double due_s = deadline_s(world);
    return STAILQ_EMPTY(&world->steps) ? due_s : 0;
}

static void sleep_until(Mailbox *mailbox, double wake_s) {
    if (isinf(wake_s)) {
        pthread_cond_wait(&mailbox->filled, &mailbox->lock);
        return;
    }
    struct timespec wake = {(time_t)wake_s, (long)(fmod(wake_s, 1) * 1e9)};
    pthread_cond_clockwait(&mailbox->filled, &mailbox->lock, CLOCK_MONOTONIC, &wake);
}

static void stay_awake(Mailbox *mailbox, Vigil *vigil) {
    pthread_mutex_unlock(&mailbox->lock);
    sched_yield();
    vigil_resume(vigil, steady_now_s());
    pthread_mutex_lock(&mailbox->lock);
}

// Waits until there is something to do. False when the thread is to return.
static bool collect_mail(HostedWorld *world) {
    Mailbox *mailbox = &world->mailbox;
    double wake_s = STAILQ_EMPTY(&world->calls) ? next_tick_s(world) : 0;
    double now_s = steady_now_s();
    vigil_begin(&world->vigil, now_s);
    pthread_mutex_lock(&mailbox->lock);
    while (STAILQ_EMPTY(&mailbox->calls) && !mailbox->stop && !mailbox->quit && now_s < wake_s) {
        if (isinf(wake_s) && now_s < world->vigil.end_s)
            stay_awake(mailbox, &world->vigil);
        else
            sleep_until(mailbox, wake_s);
        now_s = steady_now_s();
    }
    vigil_end(&world->vigil, now_s);
    STAILQ_CONCAT(&world->calls, &mailbox->calls);
    bool stop = mailbox->stop, quit = mailbox->quit;
    mailbox->stop = false;
    pthread_mutex_unlock(&mailbox->lock);
    if (stop) runner_suspend(&world->runner);
    return !quit;
}

static void serve_calls(HostedWorld *world) {
    double start_s = steady_now_s();
    for (Call *call; (call = call_list_take(&world->calls));) {
        call->action(call, &world->runner);
        CallList *list = call->answered || call->moves_on ? &world->answered : &world->steps;
        STAILQ_INSERT_TAIL(list, call, link);
        double due_s = next_tick_s(world);
        if (steady_now_s() > MAX(start_s, due_s) + CALLS_BEFORE_TICK_S) break;
    }
}

static void answer_finished_steps(HostedWorld *world) {
    for (Call *step; (step = STAILQ_FIRST(&world->steps));) {
        if (step->ticks_left > 0 && world->runner.world && !atomic_load(&step->cancelled)) break;
        call_list_take(&world->steps);
        call_answer_state(step, site_def(world->site), runner_state(&world->runner),
                          call_request(step)->step_world->signals);
        STAILQ_INSERT_TAIL(&world->answered, step, link);
    }
}

static void collect_moves(HostedWorld *world, bool is_on_the_clock, double now_s) {
    const Throng__V1__WorldInfo *info = &world->runner.now.info;
    MoveQueue *inputs = &world->mailbox.inputs;
    pthread_mutex_lock(&world->mailbox.lock);
    if (is_on_the_clock)
        move_queue_take_evenly(inputs, now_s, 1 / (info->tick_rate_hz * info->speed),
                               &world->moves);
    else
        move_queue_take_all(inputs, &world->moves);
    pthread_mutex_unlock(&world->mailbox.lock);
}

static void tick_if_due(HostedWorld *world) {
    Runner *runner = &world->runner;
    double due_s = next_tick_s(world), start_s = steady_now_s();
    if (start_s < due_s || !runner->world) return;
    Call *step = STAILQ_FIRST(&world->steps);
    if (step) step->ticks_left--;

    bool is_light =
        !step && stage_times_recent_s(&runner->now.stages) < POOLED_FROM * world->pace.wanted_s;
    runner->pool = is_light ? NULL : world->pool;
    stopwatch_start(&runner->stopwatch, start_s);
    collect_moves(world, !step, start_s);
    runner_tick(runner, &world->moves, step ? start_s : pace_stamp_s(&world->pace, start_s));
    if (!step && runner->now.info.speed <= 1) runner_refresh(runner);
    stopwatch_lap(&runner->stopwatch, STAGE_SNAPSHOT);
    stopwatch_stop(&runner->stopwatch, &runner->now.stages);

    double end_s = steady_now_s();
    bool is_late = !step && pace_note_tick(&world->pace, start_s, end_s);
    tick_stats_add(&runner->now.ticks, end_s - start_s, is_late);
    runner->now.ticks.lost_s = world->pace.lost_s;
    history_note_tick(&runner->history, end_s - start_s);
    deadline_s(world);  // so that this tick's publication has any new speed
}

// Where ticks come faster than anybody can look, the next one will bring the news soon enough.
static bool news_can_wait(const HostedWorld *world, double now_s) {
    const Publication *now = &world->runner.now;
    if (!STAILQ_EMPTY(&world->steps)) return now_s < world->published_s + STEP_PUBLISH_EVERY_S;
    return publication_is_ticking(now) && now->info.speed > 1 &&
           now_s < world->published_s + FAST_PUBLISH_EVERY_S;
}

// The publication goes first, so that the loop never sends an answer that is newer than it.
static void report(HostedWorld *world) {
    double now_s = steady_now_s();
    bool has_answers = !STAILQ_EMPTY(&world->answered);
    if (!has_answers && (!world->runner.changed || news_can_wait(world, now_s))) return;
    if (world->runner.changed) {
        const Publication *now = runner_refresh(&world->runner);
        pthread_mutex_lock(&world->mailbox.lock);
        publication_copy(&world->mailbox.published, now);
        atomic_store(&world->mailbox.is_fresh, true);
        pthread_mutex_unlock(&world->mailbox.lock);
        world->runner.changed = false;
        world->published_s = now_s;
    }
    returns_post(world->returns, &world->answered, &world->runner.refusals);
}

static void work(HostedWorld *world) {
    serve_calls(world);
    answer_finished_steps(world);
    report(world);
    tick_if_due(world);
    answer_finished_steps(world);
    report(world);
}

static void serve_once(HostedWorld *world) {
    world->has_quit = !collect_mail(world);
    if (!world->has_quit) work(world);
}

static void serve_while_giving_way(void *context) {
    HostedWorld *world = context;
    log_set_subject("world", world->runner.now.info.id);  // each thread has its own
    while (!world->has_quit && courtesy_gives_way(&world->courtesy)) serve_once(world);
}

void *world_thread_run(void *context) {
    HostedWorld *world = context;
    char name[16];
    snprintf(name, sizeof name, "world %u", world->runner.now.info.id % 1000000000);
    pthread_setname_np(pthread_self(), name);
    log_set_subject("world", world->runner.now.info.id);

    runner_check_progress(&world->runner);
    work(world);
    while (!world->has_quit) {
        if (courtesy_gives_way(&world->courtesy))
            courtesy_run_humbly(&world->courtesy, serve_while_giving_way, world);
        else
            serve_once(world);
    }
    courtesy_review(&world->courtesy, &(Pace){0}, 0);
    return NULL;
}
