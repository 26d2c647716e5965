#include "host/live/hosted_world.h"

#include <string.h>

#include "host/fork/recall.h"
#include "host/live/world_thread.h"
#include "host/view/scene.h"
#include "jobs/steady_clock.h"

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

Status hosted_world_start(HostedWorld *world, uint32_t id, Returns *returns, Error *err) {
    if (!roster_take_over(&world->roster, &world->runner)) return error_no_memory(err);
    runner_refresh(&world->runner);
    world->runner.now.info.id = id;
    world->runner.now.due_s = steady_now_s();
    world->runner.changed = false;
    publication_copy(&world->latest, &world->runner.now);
    world->returns = returns;
    int failure = pthread_create(&world->thread, NULL, world_thread_run, world);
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
    if (world->latest.is_only_in_run) roster_forget_inherited(&world->roster);
    return true;
}

bool hosted_world_read_events(HostedWorld *world, EventReader *reader, const Hearer *hearer,
                              uint64_t last, Bytes *out) {
    return event_log_read(world->runner.events, reader, hearer, hosted_world_id(world), last, out);
}
