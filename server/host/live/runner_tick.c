// One tick of a runner: the step, and all that is logged of it.
#include "host/live/runner_parts.h"

void runner_close_troubles(Runner *runner, double now_s) {
    Error line;
    if (trouble_log_close(&runner->troubles, now_s, &line)) runner_warn(runner, "", &line);
}

static bool log_event(Runner *runner, const Event *event, const StoredEvent *stored) {
    if (event->kind == EVENT_MESSAGE) {
        NoteText text;
        KeptMessage message = message_of_event(runner->world, event, &runner->notes, &text);
        return event_log_append(runner->events, stored, NULL, &message);
    }
    bool named = event->kind == EVENT_JOINED || event->kind == EVENT_LEFT;
    const Avatar *avatar = named ? runner_find_avatar(runner, event->agent) : NULL;
    return event_log_append(runner->events, stored, avatar ? avatar->name : NULL, NULL);
}

static Status log_events(Runner *runner, Error *err) {
    runner_close_troubles(runner, runner->now.due_s);
    if (runner->events_kept_s > 0)
        event_log_age(runner->events, runner->now.due_s, runner->events_kept_s);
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
            runner_warn(runner, "", &line);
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
    if (status == STATUS_OK && runner->recording) status = runner_take_snapshot(runner, err);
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
    for (uint32_t i = 0; i < moves->count; i++) runner_apply_move(runner, &moves->items[i]);
    stopwatch_lap(&runner->stopwatch, STAGE_COMMANDS);
    Error err;
    if (step(runner, due_s, &err) != STATUS_OK)
        runner_fail(runner, &err);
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
