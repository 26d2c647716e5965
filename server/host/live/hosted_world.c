#include "host/live/hosted_world.h"

#include <sched.h>
#include <stdio.h>
#include <string.h>

#include "host/fork/recall.h"
#include "host/live/courtesy.h"
#include "host/live/pace.h"
#include "host/live/vigil.h"
#include "host/view/scene.h"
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

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t filled;
    CallList calls;
    MoveQueue inputs;
    bool stop, quit;
    Publication published;
    atomic_bool is_fresh;  // `published` is newer than the loop's copy
} Mailbox;

struct HostedWorld {
    Site *site;
    Returns *returns;  // set once the thread runs
    pthread_t thread;
    Mailbox mailbox;
    Publication latest;  // the event loop's
    Roster roster;       // likewise

    // The rest is the thread's.
    Runner runner;
    CallList calls, steps, answered;
    Moves moves;
    Pool *pool;
    Pace pace;
    Courtesy courtesy;
    bool has_quit;
    double published_s;
    Vigil vigil;
};

Status hosted_world_create(Site *site, HostedWorldDef def, HostedWorld **out, Error *err) {
    HostedWorld *world = NEW(HostedWorld, 1);
    if (!world) return error_no_memory(err);
    world->site = site_retain(site);
    world->runner.scenario = scenario_retain(def.scenario);
    pthread_mutex_init(&world->mailbox.lock, NULL);
    pthread_cond_init(&world->mailbox.filled, NULL);
    STAILQ_INIT(&world->mailbox.calls);
    STAILQ_INIT(&world->calls);
    STAILQ_INIT(&world->steps);
    STAILQ_INIT(&world->answered);

    Runner *runner = &world->runner;
    World *simulation = NULL;
    SimdLevel simd;
    Status status = simd_from_environment(&simd, err);
    if (status == STATUS_OK && def.moment) SWAP(World *, simulation, def.moment->world);
    if (status == STATUS_OK && !def.moment)
        status = world_create(site, def.seed, simd, &simulation, err);
    if (status == STATUS_OK) status = runner_init(runner, simulation, err);
    if (status == STATUS_OK && def.scenario)
        status = scene_decorate(runner->scene, site_def(site), def.scenario->decor, err);
    if (status == STATUS_OK && def.moment) status = runner_resume(runner, def.moment, err);
    if (status != STATUS_OK) {
        hosted_world_destroy(world);
        return status;
    }
    runner_mark_leg(runner);
    world->pool = runner->pool = def.pool;
    runner->warn = def.warn;
    runner->now.info.seed = def.seed;
    runner->now.info.mode = def.mode;
    runner_pause(runner, def.paused);
    *out = world;
    return STATUS_OK;
}

static RecordingOptions options_for(Runner *runner, RecordingOptions options) {
    options.seed = runner->now.info.seed;
    options.notes = &runner->notes;
    options.live = runner->now.info.mode == MODE(REALTIME);
    return options;
}

static void note_recording(Runner *runner, double window_s) {
    runner->now.info.run = recording_run(runner->recording);
    runner->window_s = window_s;
    runner->journal.budget_bytes = JOURNAL_RECORDED_BYTES;
}

Status hosted_world_record(HostedWorld *world, Recorder *recorder, const Scenario *scenario,
                           RecordingOptions options, Error *err) {
    Runner *runner = &world->runner;
    Status status = recording_begin(recorder, scenario, runner->world, options_for(runner, options),
                                    &runner->recording, err);
    if (status == STATUS_OK) note_recording(runner, options.window_s);
    return status;
}

Status hosted_world_record_on(HostedWorld *world, Recorder *recorder, const Sequel *sequel,
                              RecordingOptions options, Error *err) {
    Runner *runner = &world->runner;
    Status status =
        recording_resume(recorder, sequel, options_for(runner, options), &runner->recording, err);
    if (status == STATUS_OK) note_recording(runner, options.window_s);
    return status;
}

Runner *hosted_world_runner(HostedWorld *world) { return &world->runner; }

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

static void *run(void *context) {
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

// A fork starts with avatars that nobody owns, and with names and texts that can be erased.
static bool enlist_visitors(HostedWorld *world) {
    for (uint32_t i = 0; i < world->runner.visitors.count; i++) {
        const Visitor *it = &world->runner.visitors.items[i];
        if (!ARRAY_PUSH(&world->roster.enlisted,
                        (Enlistment){it->avatar, it->code, .is_waiting = !it->has_left}))
            return false;
    }
    return true;
}

Status hosted_world_start(HostedWorld *world, uint32_t id, Returns *returns, Error *err) {
    if (!enlist_visitors(world)) return error_no_memory(err);
    runner_refresh(&world->runner);
    world->runner.now.info.id = id;
    world->runner.now.due_s = steady_now_s();
    world->runner.changed = false;
    publication_copy(&world->latest, &world->runner.now);
    world->returns = returns;
    int failure = pthread_create(&world->thread, NULL, run, world);
    if (failure == 0) return STATUS_OK;
    world->returns = NULL;
    return error_set(err, STATUS_FULL, "cannot start a thread for the world: %s",
                     strerror(failure));
}

static void raise_flag(Mailbox *mailbox, bool *flag) {
    pthread_mutex_lock(&mailbox->lock);
    *flag = true;
    pthread_mutex_unlock(&mailbox->lock);
    pthread_cond_signal(&mailbox->filled);
}

void hosted_world_destroy(HostedWorld *world) {
    if (!world) return;
    if (world->returns) {
        raise_flag(&world->mailbox, &world->mailbox.quit);
        pthread_join(world->thread, NULL);
    }
    runner_free(&world->runner);
    roster_free(&world->roster);
    snapshot_release(world->latest.snapshot);
    snapshot_release(world->mailbox.published.snapshot);
    free(world->moves.items);
    move_queue_free(&world->mailbox.inputs);
    pthread_cond_destroy(&world->mailbox.filled);
    pthread_mutex_destroy(&world->mailbox.lock);
    site_release(world->site);
    free(world);
}

uint32_t hosted_world_id(const HostedWorld *world) { return world->latest.info.id; }
Roster *hosted_world_roster(HostedWorld *world) { return &world->roster; }
PoseTray *hosted_world_poses(HostedWorld *world) { return &world->runner.poses; }
const Decor *hosted_world_decor(const HostedWorld *world) {
    return world->runner.scenario ? world->runner.scenario->decor : NULL;
}
Scenario *hosted_world_scenario(const HostedWorld *world) { return world->runner.scenario; }
double hosted_world_window_s(const HostedWorld *world) { return world->runner.window_s; }
const WorldDef *hosted_world_def(const HostedWorld *world) { return site_def(world->site); }
Throng__V1__Scene *hosted_world_scene(const HostedWorld *world) { return world->runner.scene; }
const Publication *hosted_world_latest(const HostedWorld *world) { return &world->latest; }

void hosted_world_post(HostedWorld *world, Call *call) {
    pthread_mutex_lock(&world->mailbox.lock);
    STAILQ_INSERT_TAIL(&world->mailbox.calls, call, link);
    pthread_mutex_unlock(&world->mailbox.lock);
    pthread_cond_signal(&world->mailbox.filled);
}

bool hosted_world_move(HostedWorld *world, Move move) {
    move.sent_s = steady_now_s();
    pthread_mutex_lock(&world->mailbox.lock);
    bool put = move_queue_put(&world->mailbox.inputs, move);
    pthread_mutex_unlock(&world->mailbox.lock);
    return put;
}

bool hosted_world_copy_moves(HostedWorld *world, Moves *out) {
    pthread_mutex_lock(&world->mailbox.lock);
    bool copied = true;
    for (uint32_t i = 0; copied && i < world->mailbox.inputs.moves.count; i++) {
        const Move *move = &world->mailbox.inputs.moves.items[i];
        copied = runner_has_overtaken(&world->runner, move) || ARRAY_PUSH(out, *move);
    }
    pthread_mutex_unlock(&world->mailbox.lock);
    return copied;
}

void hosted_world_stop(HostedWorld *world) { raise_flag(&world->mailbox, &world->mailbox.stop); }

bool hosted_world_receive(HostedWorld *world) {
    if (!atomic_load(&world->mailbox.is_fresh)) return false;
    pthread_mutex_lock(&world->mailbox.lock);
    publication_copy(&world->latest, &world->mailbox.published);
    atomic_store(&world->mailbox.is_fresh, false);
    pthread_mutex_unlock(&world->mailbox.lock);
    return true;
}

bool hosted_world_read_events(HostedWorld *world, EventReader *reader, const Hearer *hearer,
                              uint64_t last, Bytes *out) {
    return event_log_read(world->runner.events, reader, hearer, hosted_world_id(world), last, out);
}
