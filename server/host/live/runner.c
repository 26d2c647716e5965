#include "host/live/runner.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/view/scene.h"

// Avatars that have left since the last tick count too, so that joining and leaving a world that
// stands still cannot pile up commands without bound.
enum { ROSTER_CAPACITY = 4 * WORLD_MAX_AVATARS };

enum { ORDERS_BETWEEN_TICKS = 1 << 16 };  // for the same reason

static const double SLOWEST_SPEED = 0.05, FASTEST_SPEED = 100;

static Avatar *find_avatar(Runner *runner, AgentId id) {
    for (uint32_t i = 0; i < runner->roster.count; i++)
        if (runner->roster.items[i].held.command.agent.value == id.value)
            return &runner->roster.items[i];
    return NULL;
}

static Status take_snapshot(Runner *runner, Error *err) {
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
static void keep_hash(Runner *runner) {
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
    return status == STATUS_OK ? take_snapshot(runner, err) : status;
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

static Status apply(Runner *runner, const Command *command, const char *name, AgentId *avatar,
                    Error *err) {
    Status status = world_apply(runner->world, command, avatar, err);
    if (status != STATUS_OK) return status;
    journal_note_command(&runner->journal, runner->now.info.tick + 1, command);
    if (runner->recording)
        recording_command(runner->recording, runner->world, command, *avatar, name);
    // It has been stopped, so the movement that it had would be news again.
    Avatar *placed = command_places(command) ? find_avatar(runner, *avatar) : NULL;
    if (placed) placed->held.command = (Command){.agent = *avatar};
    runner->changed = runner->snapshot_is_stale = true;
    return STATUS_OK;
}

Status runner_join(Runner *runner, const char *name, const Command *join, AgentId *out,
                   Error *err) {
    if (runner->roster.count >= ROSTER_CAPACITY)
        return error_set(err, STATUS_FULL,
                         "%d avatars have joined or left since the last tick; step the world first",
                         ROSTER_CAPACITY);
    if (!ARRAY_RESERVE(&runner->roster, runner->roster.count + 1) ||
        !ARRAY_RESERVE(&runner->visitors, runner->visitors.count + 1))
        return error_no_memory(err);
    keep_hash(runner);
    Status status = apply(runner, join, name, out, err);
    if (status != STATUS_OK) return status;
    Avatar *avatar = &runner->roster.items[runner->roster.count++];
    *avatar = (Avatar){.held.command = {.kind = COMMAND_VELOCITY, .agent = *out}};
    snprintf(avatar->name, sizeof avatar->name, "%s", name);
    Visitor visitor = {*out, runner->now.info.tick + 1, .join = *join};
    memcpy(visitor.name, avatar->name, sizeof visitor.name);
    (void)visitors_add(&runner->visitors, visitor);
    return STATUS_OK;
}

Status runner_leave(Runner *runner, AgentId id, Error *err) {
    keep_hash(runner);
    Status status = apply(runner, &(Command){.kind = COMMAND_LEAVE, .agent = id}, NULL, &id, err);
    Avatar *avatar = find_avatar(runner, id);
    if (status == STATUS_OK && avatar) avatar->has_left = true;
    Visitor *visitor = visitors_find(&runner->visitors, id);
    if (status == STATUS_OK && visitor) visitor->has_left = true;
    return status;
}

Status runner_order(Runner *runner, const Command *commands, uint32_t count, AgentId *out,
                    Error *err) {
    if (runner->order_count >= ORDERS_BETWEEN_TICKS)
        return error_set(err, STATUS_FULL,
                         "there have been %d orders since the last tick; step the world first",
                         ORDERS_BETWEEN_TICKS);
    keep_hash(runner);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < count && status == STATUS_OK; i++)
        status = apply(runner, &commands[i], NULL, out, err);
    runner->order_count += status == STATUS_OK;
    return status;
}

Status runner_act(Runner *runner, const Command *act, double sent_s, Error *err) {
    keep_hash(runner);
    Status status = apply(runner, act, NULL, &(AgentId){0}, err);
    Avatar *avatar = find_avatar(runner, act->agent);
    if (status == STATUS_OK && avatar && command_places(act)) avatar->teleported_s = sent_s;
    return status;
}

Status runner_speak(Runner *runner, Command speech, const char *text, uint32_t *ticket,
                    Error *err) {
    // An avatar's allowance is its session's to keep.
    bool is_limited = speech.kind == COMMAND_ANNOUNCE && *text;
    Status status = is_limited ? allowance_check(runner->announcing, &runner->now.info,
                                                 "announcements with a text", err)
                               : STATUS_OK;
    if (status == STATUS_OK) status = notes_reserve(&runner->notes, &speech.content.note, err);
    if (status == STATUS_OK) status = runner_order(runner, &speech, 1, &(AgentId){0}, err);
    if (status != STATUS_OK) return status;
    if (is_limited) allowance_spend(&runner->announcing, &runner->now.info);
    notes_add(&runner->notes, speech.agent, text);
    const Note *note = *text ? &runner->notes.waiting.items[runner->notes.waiting.count - 1] : NULL;
    if (note) journal_note_text(&runner->journal, runner->now.info.tick + 1, note);
    if (note && runner->recording) recording_text(runner->recording, note);
    *ticket = speech.content.note;
    return STATUS_OK;
}

void runner_enlist(Runner *runner, AgentId avatar, const Code *code, Throng__V1__Device device) {
    Visitor *visitor = visitors_find(&runner->visitors, avatar);
    if (!visitor) return;
    visitor->code = *code;
    visitor->device = device;
    StoredParticipant participant = visitor_as_participant(visitor);
    if (runner->recording) recording_participant(runner->recording, &participant);
}

void runner_store_poses(Runner *runner) {
    PoseLoad load = pose_tray_take(&runner->poses);
    if (runner->recording && load.count + load.dropped > 0)
        recording_poses(runner->recording, load);
    else
        free(load.rows);
}

void runner_erase(Runner *runner, AgentId avatar) {
    Avatar *present = find_avatar(runner, avatar);
    if (present) explicit_bzero(present->name, sizeof present->name);
    notes_erase(&runner->notes, avatar);
    Visitor *visitor = visitors_find(&runner->visitors, avatar);
    if (visitor) explicit_bzero(visitor->name, sizeof visitor->name);
    if (visitor) visitor->erased = true;
    journal_erase_texts(&runner->journal, avatar);
    event_log_erase(runner->events, avatar);
    runner_store_poses(runner);  // to be deleted with the rest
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

static bool same_movement(const Command *a, const Command *b) {
    return a->kind == b->kind && a->point.x == b->point.x && a->point.y == b->point.y &&
           a->has_facing == b->has_facing && a->facing_rad == b->facing_rad &&
           a->has_surface == b->has_surface && a->surface == b->surface && a->value == b->value;
}

bool runner_has_overtaken(Runner *runner, const Move *move) {
    const Avatar *avatar = find_avatar(runner, move->command.agent);
    return avatar && move->sent_s < avatar->teleported_s;
}

static void apply_move(Runner *runner, const Move *move) {
    AgentId id = move->command.agent;
    Avatar *avatar = find_avatar(runner, id);
    if (!avatar || avatar->has_left) return;
    avatar->held.number = move->number;
    if (runner_has_overtaken(runner, move) || same_movement(&avatar->held.command, &move->command))
        return;
    Refusal refusal = {.world = runner->now.info.id, .avatar = id};
    refusal.status = apply(runner, &move->command, NULL, &id, &refusal.err);
    if (refusal.status == STATUS_OK)
        avatar->held.command = move->command;
    else if (runner->refusals.count < WORLD_MAX_AVATARS)
        (void)ARRAY_PUSH(&runner->refusals, refusal);
}

static void tell_operator(const Runner *runner, const Error *news) {
    Error line;
    error_format(&line, (InputPos){0}, "world %" PRIu32 ": %s", runner->now.info.id, news->message);
    if (runner->warn) runner->warn(line.message);
}

static void close_troubles(Runner *runner, double now_s) {
    Error line;
    if (trouble_log_close(&runner->troubles, now_s, &line)) tell_operator(runner, &line);
}

static bool log_event(Runner *runner, const Event *event, const StoredEvent *stored) {
    if (event->kind == EVENT_MESSAGE) {
        NoteText text;
        KeptMessage message = message_of_event(runner->world, event, &runner->notes, &text);
        return event_log_append(runner->events, stored, NULL, &message);
    }
    bool named = event->kind == EVENT_JOINED || event->kind == EVENT_LEFT;
    const Avatar *avatar = named ? find_avatar(runner, event->agent) : NULL;
    return event_log_append(runner->events, stored, avatar ? avatar->name : NULL, NULL);
}

static Status log_events(Runner *runner, Error *err) {
    close_troubles(runner, runner->now.due_s);
    uint32_t count = 0;
    const Event *events = world_events(runner->world, &count);
    for (uint32_t i = 0; i < count; i++) {
        StoredEvent event =
            stored_from_event(world_def(runner->world), &events[i], runner->now.event_count + 1);
        if (!log_event(runner, &events[i], &event)) return error_no_memory(err);
        runner->now.event_count++;
        Error line;
        if (event_is_trouble(event.kind) &&
            trouble_log_add(&runner->troubles, runner->scene, &event, runner->now.due_s, &line))
            tell_operator(runner, &line);
    }
    return STATUS_OK;
}

static void forget_those_who_left(Runner *runner) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < runner->roster.count; i++)
        if (!runner->roster.items[i].has_left)
            runner->roster.items[kept++] = runner->roster.items[i];
    runner->roster.count = kept;
}

static void warn(const Runner *runner, const char *what, const Error *cause) {
    Error line;
    error_format(&line, (InputPos){0}, "world %" PRIu32 " %s: %s", runner->now.info.id, what,
                 cause->message);
    if (runner->warn) runner->warn(line.message);
}

// The world may be unfit for use, so clients keep the last snapshot and hash that there were.
static void fail(Runner *runner, const Error *cause) {
    warn(runner, "failed", cause);
    Error reason;
    error_format(&reason, (InputPos){0}, "It failed: %s.", cause->message);
    runner->snapshot_is_stale = false;
    runner->now.has_hash = true;
    runner_end(runner, RECORDING_FAILED, reason.message);
}

static Status step(Runner *runner, double due_s, Error *err) {
    Stopwatch *stopwatch = &runner->stopwatch;
    Status status = stopwatch_step(stopwatch, runner->world, runner->pool, err);
    if (status != STATUS_OK) return status;
    runner->now.info.tick = world_tick(runner->world);
    runner->now.due_s = due_s;
    runner->now.has_hash = false;
    runner->order_count = 0;
    runner->changed = runner->snapshot_is_stale = true;
    status = log_events(runner, err);
    forget_those_who_left(runner);
    stopwatch_lap(stopwatch, STAGE_EVENTS);
    if (status == STATUS_OK && runner->recording) status = take_snapshot(runner, err);
    stopwatch_lap(stopwatch, STAGE_SNAPSHOT);
    if (status == STATUS_OK && runner->recording)
        recording_tick(runner->recording, runner->world, runner->now.snapshot);
    notes_settle(&runner->notes, runner->world);
    journal_settle(&runner->journal, runner->now.info.tick, &runner->notes);
    if (status == STATUS_OK && journal_is_due(&runner->journal, runner->world))
        runner_mark_leg(runner);
    history_watch(&runner->history, runner->world, false);
    stopwatch_lap(stopwatch, STAGE_RECORD);
    return status;
}

void runner_tick(Runner *runner, const Moves *moves, double due_s) {
    for (uint32_t i = 0; i < moves->count; i++) apply_move(runner, &moves->items[i]);
    stopwatch_lap(&runner->stopwatch, STAGE_COMMANDS);
    Error err;
    if (step(runner, due_s, &err) != STATUS_OK)
        fail(runner, &err);
    else if (runner->onlooker.after_tick)
        runner->onlooker.after_tick(runner->onlooker.context, runner);
    if (runner->world) runner_check_progress(runner);
    stopwatch_lap(&runner->stopwatch, STAGE_EVENTS);
}

void runner_check_progress(Runner *runner) {
    switch (world_progress(runner->world)) {
        case WORLD_AWAITS_ORDERS:
        case WORLD_ALL_SETTLED:
        case WORLD_RUNNING: break;
        case WORLD_OUT_OF_TIME:
            runner_end(runner, RECORDING_FINISHED, "It reached its duration.");
            break;
        case WORLD_ALL_ARRIVED: runner_end(runner, RECORDING_FINISHED, "Everyone arrived."); break;
    }
}

void runner_end(Runner *runner, RecordingEnd end, const char *reason) {
    if (!runner->world) return;
    close_troubles(runner, INFINITY);
    Error err;
    if (take_snapshot(runner, &err) != STATUS_OK) warn(runner, "lacks its last frame", &err);
    keep_hash(runner);
    if (end != RECORDING_FAILED) history_watch(&runner->history, runner->world, true);
    error_format(&runner->end_reason, (InputPos){0}, "%s", reason);
    runner_store_poses(runner);
    if (runner->recording && end != RECORDING_FAILED)
        recording_know_hash(runner->recording, runner->now.hash);
    if (recording_end(runner->recording, end, &err) != STATUS_OK) {
        warn(runner, "is not wholly recorded", &err);
        error_format(&runner->end_reason, (InputPos){0}, "%s Its run is not wholly recorded.",
                     reason);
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
    if (take_snapshot(runner, &err) != STATUS_OK) fail(runner, &err);
    return &runner->now;
}

const Publication *runner_state(Runner *runner) {
    keep_hash(runner);
    return runner_refresh(runner);
}
