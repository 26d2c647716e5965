#include "host/live/runner.h"

#include <inttypes.h>

#include "host/live/runner_parts.h"
#include "host/view/scene.h"

static const double SLOWEST_SPEED = 0.05, FASTEST_SPEED = 100;

Status runner_take_snapshot(Runner *runner, Error *err) {
    if (!runner->snapshot_is_stale) return STATUS_OK;
    Publication *now = &runner->now;
    Snapshot *snapshot = NULL;
    Status status = snapshot_take(runner->world, &snapshot, err);
    if (status != STATUS_OK) return status;
    snapshot_release(now->snapshot);
    now->snapshot = snapshot;
    now->snapshot_serial++;
    runner->snapshot_is_stale = false;

    WorldCounts counts = world_counts(runner->world);
    now->info.agents = counts.remaining;
    now->info.avatars = counts.avatars;
    now->info.vehicles = counts.vehicles;
    now->info.stuck = counts.stuck;
    now->info.stuck_events = counts.stuck_events;
    now->info.discarded = counts.discarded;
    now->info.turned_away = counts.turned_away;
    publication_count_messages(now, counts.messages);
    now->input_count = 0;
    for (uint32_t i = 0; i < runner->roster.count; i++) {
        const Avatar *avatar = &runner->roster.items[i];
        if (avatar->has_left) continue;
        now->inputs[now->input_count++] =
            (AppliedInput){avatar->held.command.agent, avatar->held.number};
    }
    return STATUS_OK;
}

// The hash is taken when somebody asks for it, or just before a command between ticks would spoil
// it. Moves never do, because they are applied together with their tick.
void runner_keep_hash(Runner *runner) {
    if (!runner->now.has_hash) runner->now.hash = world_hash(runner->world);
    runner->now.has_hash = true;
}

Status runner_init(Runner *runner, World *world, Error *err) {
    runner->world = world;
    pthread_mutex_init(&runner->poses.lock, NULL);
    runner->snapshot_is_stale = true;
    Throng__V1__WorldInfo *info = &runner->now.info;
    throng__v1__world_info__init(info);
    if (world_def(world)->name) info->name = world_def(world)->name;
    info->tick_rate_hz = world_def(world)->tick_rate_hz;
    info->tick = world_tick(world);
    runner->journal.budget_bytes = JOURNAL_BYTES;
    info->phase = PHASE(RUNNING);
    info->speed = info->actual_speed = 1;
    history_watch(&runner->history, world, true);
    Status status = scene_create(world_def(world), &runner->scene, err);
    if (status == STATUS_OK && !(runner->events = event_log_create(runner->scene)))
        status = error_no_memory(err);
    return status == STATUS_OK ? runner_take_snapshot(runner, err) : status;
}

void runner_free(Runner *runner) {
    if (runner->recording) runner_end(runner, RECORDING_FAILED, "It could not start.");
    if (runner->onlooker.release) runner->onlooker.release(runner->onlooker.context);
    world_destroy(runner->world);
    scene_destroy(runner->scene);
    event_log_destroy(runner->events);
    snapshot_release(runner->now.snapshot);
    notes_free(&runner->notes);
    scenario_destroy(runner->scenario);
    journal_free(&runner->journal);
    free(runner->visitors.items);
    free(runner->bookmarks.items);
    history_free(&runner->history);
    free(runner->roster.items);
    free(runner->poses.rows.items);
    free(runner->refusals.items);
}

void runner_mark_leg(Runner *runner) {
    Journal *journal = &runner->journal;
    const Leg *start = journal_start_for(journal, runner->now.info.tick);
    if (start && start->tick == runner->now.info.tick) return;
    journal_start_leg(journal, runner->world, runner->now.event_count, runner->notes.last_ticket);
    for (uint32_t i = 0; i < runner->roster.count; i++)
        journal_note_held(journal, &runner->roster.items[i].held.command);
}

void runner_share(Runner *runner, const Throng__V1__SharedReplay *replay) {
    if (replay) runner->now.replay = *replay;
    runner->now.info.replay = replay ? &runner->now.replay : NULL;
    runner->now.news_serial++;
    runner->changed = true;
}

void runner_pause(Runner *runner, bool paused) {
    if (!paused) runner->now.info.successor = 0;
    if (paused) runner_slow_down(runner, 1);
    runner->now.info.phase = paused ? PHASE(PAUSED) : PHASE(RUNNING);
    runner->changed = true;
}

Status runner_set_speed(Runner *runner, double speed, Error *err) {
    if (!(speed >= SLOWEST_SPEED && speed <= FASTEST_SPEED))
        return error_set(err, STATUS_INVALID, "the speed is %g; need %g to %g times real time",
                         speed, SLOWEST_SPEED, FASTEST_SPEED);
    Throng__V1__WorldInfo *info = &runner->now.info;
    info->actual_speed =
        publication_is_overloaded(&runner->now) ? MIN(info->actual_speed, speed) : speed;
    info->speed = speed;
    runner->changed = true;
    return STATUS_OK;
}

void runner_slow_down(Runner *runner, double share) {
    double speed = runner->now.info.speed * share;
    if (speed == runner->now.info.actual_speed) return;
    runner->now.info.actual_speed = speed;
    runner->now.news_serial++;
    runner->changed = true;
}

void runner_warn(const Runner *runner, const char *what, const Error *cause) {
    Error line;
    error_format(&line, (InputPos){0}, "world %" PRIu32 "%s: %s", runner->now.info.id, what,
                 cause->message);
    if (runner->warn) runner->warn(line.message);
}

// The world may be unfit for use, so clients keep the last snapshot and hash that there were.
void runner_fail(Runner *runner, const Error *cause) {
    runner_warn(runner, " failed", cause);
    Error reason;
    error_format(&reason, (InputPos){0}, "It failed: %s.", cause->message);
    runner->snapshot_is_stale = false;
    runner->now.has_hash = true;
    runner_end(runner, RECORDING_FAILED, reason.message);
}

static bool has_outlasted_window(const Runner *runner) {
    const Throng__V1__WorldInfo *info = &runner->now.info;
    return runner->window_s > 0 &&
           (double)(info->tick - info->fork_tick) > runner->window_s * info->tick_rate_hz;
}

// Those who were there at the end stay, since a rewind brings them along.
static void leave_past_to_run(Runner *runner) {
    journal_free(&runner->journal);
    visitors_forget_leavers(&runner->visitors);
    runner->now.is_only_in_run = true;
}

void runner_end(Runner *runner, RecordingEnd end, const char *reason) {
    if (!runner->world) return;
    runner_close_troubles(runner, INFINITY);
    Error err;
    if (runner_take_snapshot(runner, &err) != STATUS_OK)
        runner_warn(runner, " lacks its last frame", &err);
    runner_keep_hash(runner);
    if (end != RECORDING_FAILED) history_watch(&runner->history, runner->world, true);
    error_format(&runner->end_reason, (InputPos){0}, "%s", reason);
    runner_store_poses(runner);
    if (runner->recording && end != RECORDING_FAILED)
        recording_know_hash(runner->recording, runner->now.hash);
    if (recording_end(runner->recording, end, &err) != STATUS_OK) {
        runner_warn(runner, " is not wholly recorded", &err);
        error_format(&runner->end_reason, (InputPos){0}, "%s Its run is not wholly recorded.",
                     reason);
    } else if (runner->recording && end != RECORDING_FAILED && !has_outlasted_window(runner)) {
        leave_past_to_run(runner);
    }
    runner->recording = NULL;
    world_destroy(runner->world);
    runner->world = NULL;
    runner->snapshot_is_stale = false;
    runner_slow_down(runner, 1);
    runner->now.info.phase = PHASE(ENDED);
    runner->now.info.end_reason = runner->end_reason.message;
    runner->changed = true;
}

void runner_suspend(Runner *runner) {
    if (runner->recording && !runner->onlooker.after_tick) runner->now.info.suspended = true;
    runner_end(runner, RECORDING_STOPPED, "The server stopped.");
}

const Publication *runner_refresh(Runner *runner) {
    Error err;
    if (runner_take_snapshot(runner, &err) != STATUS_OK) runner_fail(runner, &err);
    return &runner->now;
}

const Publication *runner_state(Runner *runner) {
    runner_keep_hash(runner);
    return runner_refresh(runner);
}
