#include "host/resume/revival.h"

#include <stdio.h>
#include <string.h>

#include "host/fork/recall.h"
#include "host/people/recorded.h"
#include "storage/tallies.h"

// Clients may have had events that were never stored. So that no number means two events, those of
// a new epoch start after the next multiple of this that is well beyond them.
#define EPOCH_EVENTS UINT64_C(1000000000)

enum { EVENTS_RELOADED = EVENT_LOG_CAPACITY / 4 };

static void plan_sequel(Revival *it) {
    const RecordedRun *run = &it->run;
    uint64_t last = it->moment.event_count;
    store_select_resumptions(run->store, run->row.id);
    for (StoredResumption earlier; store_next_resumption(run->store, &earlier);)
        last = MAX(last, earlier.events_after);
    it->sequel = (Sequel){
        .run = &run->row,
        .resumption = {.tick = run->row.ticks,
                       .last_event = last,
                       .events_after =
                           (last + EPOCH_EVENTS / 2) / EPOCH_EVENTS * EPOCH_EVENTS + EPOCH_EVENTS,
                       .crashed = strcmp(run->row.status, "stopped") != 0},
        .hash = world_hash(it->moment.world),
        .command_count = store_last_command_number(run->store, run->row.id),
    };
    it->moment.event_count = it->sequel.resumption.events_after;
}

// Each of the next four is false without memory.

static bool read_pending(const RecordedRun *run, Moment *moment) {
    uint32_t known = moment->visitors.count;
    bool ok = true;
    store_select_commands(run->store, run->row.id, moment->tick + 1);
    for (StoredCommand stored; ok && store_next_command(run->store, &stored);) {
        Minute minute = {stored.tick, stored_to_command(&stored)};
        ok = ARRAY_PUSH(&moment->pending, minute);
        if (stored.kind == COMMAND_JOIN || stored.kind == COMMAND_JOIN_ANYWHERE)
            ok &= ARRAY_PUSH(&moment->visitors,
                             (Visitor){{stored.agent}, .joined_tick = stored.tick});
    }
    store_end_select(run->store);
    for (uint32_t i = known; i < moment->visitors.count; i++)
        visitor_identify(&moment->visitors.items[i], run->store, run->row.id);
    return ok;
}

static bool read_texts(const RecordedRun *run, Moment *moment) {
    bool ok = true;
    store_select_waiting_texts(run->store, run->row.id);
    for (StoredText text; ok && store_next_text(run->store, &text);) {
        Note note = {.ticket = text.ticket, .speaker = {text.speaker}};
        snprintf(note.words.text, sizeof note.words.text, "%s", text.text);
        bool is_pending = text.ticket > moment->notes.last_ticket;
        Notes *notes = is_pending ? &moment->pending_notes : &moment->notes;
        ok = note_check(text.text, NULL) != STATUS_OK || ARRAY_PUSH(&notes->waiting, note);
    }
    store_end_select(run->store);
    return ok;
}

// Whoever asks for earlier messages is told how many they have missed; the run has them.
static bool reload_events(const Revival *it, Runner *runner) {
    Store *store = it->run.store;
    const StoredRun *row = &it->run.row;
    const StoredResumption *now = &it->sequel.resumption;
    bool ok = event_log_skip(runner->events, now->last_event, now->events_after);
    store_select_resumptions(store, row->id);
    for (StoredResumption earlier; ok && store_next_resumption(store, &earlier);)
        ok = event_log_skip(runner->events, earlier.last_event, earlier.events_after);

    uint64_t after_tick = store_tick_of_latest_events(store, row->id, EVENTS_RELOADED);
    uint64_t lacked = after_tick > 0 ? store_last_event_number(store, row->id, after_tick) : 0;
    uint64_t message = 0, perceived = 0;
    store_last_messages(store, row->id, &message, &perceived);
    event_log_lack(runner->events, lacked, perceived, message);
    store_select_events(store, row->id, after_tick + 1);
    for (StoredEvent event; ok && store_next_event(store, &event);) {
        bool is_named = event.kind == EVENT_JOINED || event.kind == EVENT_LEFT;
        const Visitor *who =
            is_named ? visitors_find(&runner->visitors, (AgentId){event.agent}) : NULL;
        ok = event_log_append(runner->events, &event, who ? who->name : NULL, NULL);
    }
    store_end_select(store);
    return ok;
}

static bool reload_history(const RecordedRun *run, Runner *runner) {
    History *history = &runner->history;
    while ((run->row.ticks - run->row.first_tick) / history->every_ticks >=
           HISTORY_MOST_SAMPLES / 2)
        history->every_ticks *= 2;
    history->samples.count = 0;
    StoredSample it;
    for (uint64_t tick = tally_tick_of(run->row.first_tick, history->every_ticks);
         tick < run->row.ticks; tick += history->every_ticks)
        if (store_find_sample(run->store, run->row.id, tick, &it) && it.tick == tick &&
            !ARRAY_PUSH(&history->samples,
                        (HistorySample){tick, it.entered, it.arrived, (uint32_t)it.inside,
                                        .mean_speed_mps = (float)it.mean_speed_mps}))
            return false;
    history_watch(history, runner->world, true);
    return true;
}

static Status make_world(Revival *it, const HostDef *host, const StoredWorld *row, Error *err) {
    HostedWorldDef def = {.seed = it->moment.seed,
                          .mode = row->lockstep ? MODE(LOCKSTEP) : MODE(REALTIME),
                          .paused = row->paused,
                          .scenario = it->moment.scenario,
                          .moment = &it->moment,
                          .pool = host->pool,
                          .warn = host->warn};
    Status status = hosted_world_create(def.scenario->site, def, &it->world, err);
    if (status != STATUS_OK) return status;
    Runner *runner = hosted_world_runner(it->world);
    Throng__V1__WorldInfo *info = &runner->now.info;
    info->parent_run = it->run.row.parent_run;
    info->fork_tick = it->run.row.fork_tick;
    info->parent_world = row->parent_world;
    info->successor = row->successor;
    runner->now.earlier_events = runner->now.event_count;
    if (!reload_events(it, runner) || !reload_history(&it->run, runner))
        return error_no_memory(err);
    status = runner_set_speed(runner, row->speed, err);
    return status == STATUS_OK ? runner_catch_up(runner, &it->moment, err) : status;
}

Status revival_prepare(Revival *it, const HostDef *host, const StoredWorld *row, Error *err) {
    it->moment = (Moment){.run = row->run, .tick = LAST_TICK};
    Status status = moment_reach(&it->moment, host->database_path, NULL, err);
    if (status == STATUS_OK)
        status = recorded_run_open(host->database_path, row->run, &it->run, err);
    if (status != STATUS_OK) return status;
    plan_sequel(it);
    if (!read_pending(&it->run, &it->moment) || !read_texts(&it->run, &it->moment))
        return error_no_memory(err);
    status = make_world(it, host, row, err);
    return status == STATUS_OK ? stored_status(it->run.store, err) : status;
}

Status revival_record(Revival *it, const HostDef *host, Error *err) {
    RecordingOptions options = host->recording;
    options.window_s = it->moment.window_s;
    return hosted_world_record_on(it->world, host->recorder, &it->sequel, options, err);
}

uint64_t revival_last_pose(const Revival *it, AgentId avatar) {
    PoseCursor cursor = {.run = &it->run, .avatar = avatar.value};
    pose_cursor_seek(&cursor, INT64_MAX, NULL);
    uint32_t count = cursor.rows.count;
    uint64_t last = count > 0 ? (uint64_t)cursor.rows.items[count - 1].values[POSE_NUMBER] : 0;
    free(cursor.rows.items);
    return last;
}

void revival_free(Revival *it) {
    hosted_world_destroy(it->world);
    moment_free(&it->moment);
    recorded_run_close(&it->run);
}
