#include "host/fork/moment.h"

#include <inttypes.h>
#include <stdio.h>

#include "host/fork/stored_scenario.h"
#include "world/conduct.h"

void moment_free(Moment *moment) {
    world_destroy(moment->world);
    scenario_destroy(moment->scenario);
    journal_free(&moment->journal);
    notes_free(&moment->notes);
    notes_free(&moment->pending_notes);
    free(moment->visitors.items);
    free(moment->bookmarks.items);
    free(moment->pending.items);
    *moment = (Moment){0};
}

Heritage moment_heritage(const Moment *moment) {
    return (Heritage){moment->run, moment->event_count, moment->notes.last_ticket,
                      &moment->visitors, &moment->bookmarks};
}

static void note_command(Moment *moment, const Command *command) {
    Visitor *visitor = visitors_find(&moment->visitors, command->agent);
    if (visitor && command_is_movement(command->kind)) visitor->held = *command;
    if (visitor && command_places(command)) visitor->held = (Command){0};
    moment->notes.last_ticket = MAX(moment->notes.last_ticket, note_ticket(command->content.note));
}

static Status step_to(Moment *moment, uint64_t tick, Pool *pool, Error *err) {
    Status status = STATUS_OK;
    while (status == STATUS_OK && world_tick(moment->world) < tick) {
        uint32_t count = 0;
        status = world_step(moment->world, pool, err);
        world_events(moment->world, &count);
        moment->event_count += count;
        moment->ticks_stepped++;
    }
    return status;
}

static Status replay_leg(Moment *moment, const Leg *leg, Pool *pool, Error *err) {
    Status status = STATUS_OK;
    Minute minute;
    for (uint32_t offset = 0; status == STATUS_OK && leg_next(leg, &offset, &minute);) {
        note_command(moment, &minute.command);
        if (minute.tick == leg->tick) continue;  // it was held then
        status = step_to(moment, minute.tick - 1, pool, err);
        if (status == STATUS_OK) status = world_apply(moment->world, &minute.command, NULL, err);
    }
    return status;
}

static Status reach_in_journal(Moment *moment, const Leg *start, Pool *pool, Error *err) {
    SimdLevel simd;
    Status status = simd_from_environment(&simd, err);
    if (status == STATUS_OK)
        status = world_create(moment->scenario->site, moment->seed, simd, &moment->world, err);
    if (status == STATUS_OK && start->state)
        status =
            world_restore(moment->world, start->state->bytes.items, start->state->bytes.count, err);
    moment->event_count = start->event_count;
    moment->notes.last_ticket = start->last_ticket;
    const Leg *end = moment->journal.legs.items + moment->journal.legs.count;
    for (const Leg *leg = start; status == STATUS_OK && leg < end; leg++)
        status = replay_leg(moment, leg, pool, err);
    return status == STATUS_OK ? step_to(moment, moment->tick, pool, err) : status;
}

Status run_open_at(const char *database_path, uint64_t run, uint64_t tick, RecordedRun *out,
                   Error *err) {
    Status status = recorded_run_open(database_path, run, out, err);
    // A parent's id is the lower, which also ends the walk in a file that was edited.
    while (status == STATUS_OK && tick < out->row.fork_tick && out->row.parent_run != 0 &&
           out->row.parent_run < out->row.id) {
        StoredRun fork = out->row;
        out->row.id = fork.parent_run;
        status = recorded_run_refresh(out, err);
        if (status == STATUS_NOT_FOUND)
            error_format(err, (InputPos){0},
                         "run %" PRIu64 " was forked at tick %" PRIu64 " from run %" PRIu64
                         ", which has been deleted",
                         fork.id, fork.fork_tick, fork.parent_run);
    }
    return status;
}

static Status replay_stored(Moment *moment, RecordedRun *run, Error *err) {
    Replay *replay = NULL;
    run->site = moment->scenario->site;
    Status status = simd_from_environment(&run->simd, err);
    if (status == STATUS_OK) status = replay_create(run, &replay, err);
    if (status == STATUS_OK) status = replay_seek(replay, moment->tick, err);
    if (status == STATUS_OK && world_tick(replay_world(replay)) != moment->tick)
        status =
            error_set(err, STATUS_INVALID,
                      "tick %" PRIu64 " is in a gap of run %" PRIu64 ", whose commands were lost",
                      moment->tick, run->row.id);
    if (status == STATUS_OK) {
        moment->ticks_stepped = replay_ticks_stepped(replay);
        moment->world = replay_take_world(replay);
    }
    replay_destroy(replay);
    return status;
}

// Adds them to those that it has.
static Status read_visitors(Moment *moment, const RecordedRun *run, Error *err) {
    uint32_t count = 0, next = 0;
    const Conduct *conducts = world_conducts(moment->world, &count);
    Visitors known = moment->visitors, all = {0};
    if (!ARRAY_RESERVE(&all, known.count + count)) return error_no_memory(err);
    for (const Conduct *it = conducts; it < conducts + count; it++) {
        while (next < known.count && known.items[next].avatar.value < it->id)
            all.items[all.count++] = known.items[next++];
        if (visitors_find(&known, (AgentId){it->id})) continue;
        all.items[all.count] = (Visitor){.avatar = {it->id}, .joined_tick = it->joined_tick};
        visitor_identify(&all.items[all.count++], run->store, run->row.id);
    }
    while (next < known.count) all.items[all.count++] = known.items[next++];
    free(known.items);
    moment->visitors = all;
    return STATUS_OK;
}

// A text is stored when it comes out, which is within the speaker's patience.
static void read_sayings(Moment *moment, const RecordedRun *run) {
    const WorldDef *def = world_def(moment->world);
    uint64_t ticks = (uint64_t)ceil((def->talk.patience_s + 2) * def->tick_rate_hz) + 2;
    store_select_texts(run->store, run->row.id, moment->tick + 1, moment->tick + ticks,
                       moment->notes.last_ticket);
    for (StoredText text; store_next_text(run->store, &text);) {
        Note note = {.ticket = text.ticket, .speaker = {text.speaker}};
        snprintf(note.words.text, sizeof note.words.text, "%s", text.text);
        if (note_check(text.text, NULL) == STATUS_OK)
            journal_note_text(&moment->journal, moment->tick, &note);
    }
}

static Status reach_in_run(Moment *moment, RecordedRun *run, Error *err) {
    bool is_live = moment->scenario != NULL;
    if (moment->tick == LAST_TICK) moment->tick = run->row.ticks;
    moment->seed = run->row.seed;
    moment->window_s = (double)run->row.window_ticks / run->row.tick_rate_hz;
    Status status = run_cut_range(&run->row, &(TickRange){moment->tick, moment->tick}, err);
    if (status == STATUS_OK) status = run_check_replayable(&run->row, err);
    if (status == STATUS_OK && !is_live) status = stored_scenario_load(run, &moment->scenario, err);
    if (status == STATUS_OK) status = replay_stored(moment, run, err);
    if (status != STATUS_OK) return status;
    moment->event_count = store_last_event_number(run->store, run->row.id, moment->tick);
    moment->notes.last_ticket = store_last_ticket(run->store, run->row.id, moment->tick);
    if (moment->journal.sayings.count == 0) read_sayings(moment, run);
    if (!is_live || moment->lacks_visitors) status = read_visitors(moment, run, err);
    return status == STATUS_OK ? stored_status(run->store, err) : status;
}

// A journal that has been thinned out may be much farther from the tick than the database is.
static bool is_near(const Moment *moment, const Leg *start) {
    double rate_hz = site_def(moment->scenario->site)->tick_rate_hz;
    return moment->tick - start->tick < checkpoint_every_ticks(rate_hz);
}

static Status reach_in_database(Moment *moment, const char *database_path, Pool *pool, Error *err) {
    RecordedRun run;
    Status status = run_open_at(database_path, moment->run, moment->tick, &run, err);
    run.pool = pool;
    if (status == STATUS_OK) status = reach_in_run(moment, &run, err);
    if (run.store) moment->work = store_work(run.store);
    recorded_run_close(&run);
    return status;
}

static Status read_bookmarks(Moment *moment, const char *database_path, Error *err) {
    Bookmarks *all = &moment->bookmarks;
    Status status = bookmarks_load(database_path, moment->run, all, err);
    while (all->count > 0 && all->items[all->count - 1].tick > moment->tick) all->count--;
    // The run of a world that has ended may have been deleted.
    return status == STATUS_NOT_FOUND ? STATUS_OK : status;
}

static Status gather_notes(Moment *moment, Error *err) {
    for (uint32_t i = 0; i < moment->journal.sayings.count; i++) {
        const Saying *saying = &moment->journal.sayings.items[i];
        if (saying->settled_tick == 0 && !ARRAY_PUSH(&moment->notes.waiting, saying->note))
            return error_no_memory(err);
    }
    return STATUS_OK;
}

Status moment_reach(Moment *moment, const char *database_path, Pool *pool, Error *err) {
    const Leg *start = journal_start_for(&moment->journal, moment->tick);
    if (!start && moment->run == 0)
        return error_set(err, STATUS_INVALID,
                         "the world is not recorded, and no longer has tick %" PRIu64 " in memory",
                         moment->tick);
    bool tries_database = moment->run != 0 && (!start || !is_near(moment, start));
    Status status =
        tries_database ? reach_in_database(moment, database_path, pool, err) : STATUS_OK;
    if (start && !moment->world) status = reach_in_journal(moment, start, pool, err);
    if (status == STATUS_OK && moment->run != 0)
        status = read_bookmarks(moment, database_path, err);
    return status == STATUS_OK ? gather_notes(moment, err) : status;
}
