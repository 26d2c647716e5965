#include "host/fork/recall.h"

#include <inttypes.h>
#include <string.h>

Status runner_find_tick(const Runner *runner, uint64_t *tick, Error *err) {
    const Throng__V1__WorldInfo *info = &runner->now.info;
    if (*tick == LAST_TICK) *tick = info->tick;
    if (*tick <= info->tick) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "world %" PRIu32 " has only come to tick %" PRIu64 ", and not to %" PRIu64,
                     info->id, info->tick, *tick);
}

static bool recall_pending(const Runner *runner, Moment *moment) {
    const Journal *journal = &runner->journal;
    if (!runner->world || moment->tick < runner->now.info.tick || journal->legs.count == 0)
        return true;
    bool ok = true;
    Minute minute;
    for (uint32_t at = 0;
         ok && leg_next(&journal->legs.items[journal->legs.count - 1], &at, &minute);)
        ok = minute.tick <= moment->tick || ARRAY_PUSH(&moment->pending, minute);
    for (uint32_t i = 0; ok && i < runner->notes.waiting.count; i++)
        ok = ARRAY_PUSH(&moment->pending_notes.waiting, runner->notes.waiting.items[i]);
    return ok;
}

Status runner_recall(const Runner *runner, uint64_t tick, Moment *out, Error *err) {
    Status status = runner_find_tick(runner, &tick, err);
    if (status != STATUS_OK) return status;
    if (!runner->scenario)
        return error_set(err, STATUS_INVALID, "the world has no scenario to fork");
    out->run = runner->now.info.run;
    out->tick = tick;
    out->scenario = scenario_retain(runner->scenario);
    out->window_s = runner->window_s;
    out->lacks_visitors = runner->now.is_only_in_run;
    out->seed = runner->now.info.seed;
    bool ok = journal_branch(&runner->journal, tick, &out->journal) &&
              recall_pending(runner, out) && ARRAY_RESERVE(&out->visitors, runner->visitors.count);
    for (uint32_t i = 0; ok && i < runner->visitors.count; i++)
        ok = ARRAY_PUSH(&out->visitors, runner->visitors.items[i]);
    return ok ? bookmarks_copy(&runner->bookmarks, tick, &out->bookmarks, err)
              : error_no_memory(err);
}

static bool seat_visitors(Runner *runner, const Moment *moment) {
    const Snapshot *snapshot = runner->now.snapshot;
    if (!ARRAY_RESERVE(&runner->visitors, moment->visitors.count)) return false;
    for (uint32_t i = 0; i < moment->visitors.count; i++) {
        Visitor visitor = moment->visitors.items[i];
        if (visitor.joined_tick > moment->tick) continue;
        visitor.has_left = snapshot_find(snapshot, visitor.avatar) == snapshot->count;
        Avatar avatar = {.held.command = visitor.held};
        avatar.held.command.agent = visitor.avatar;
        memcpy(avatar.name, visitor.name, sizeof avatar.name);
        visitor.held = (Command){0};
        runner->visitors.items[runner->visitors.count++] = visitor;
        if (!visitor.has_left && !ARRAY_PUSH(&runner->roster, avatar)) return false;
    }
    return true;
}

Status runner_resume(Runner *runner, Moment *moment, Error *err) {
    if (!seat_visitors(runner, moment)) return error_no_memory(err);
    runner->now.event_count = moment->event_count;
    runner->now.info.parent_run = moment->run;
    runner->now.info.fork_tick = moment->tick;
    runner->notes.last_ticket = moment->notes.last_ticket;
    for (uint32_t i = 0; i < moment->notes.waiting.count; i++)
        if (!ARRAY_PUSH(&runner->notes.waiting, moment->notes.waiting.items[i]))
            return error_no_memory(err);
    moment->journal.budget_bytes = runner->journal.budget_bytes;
    SWAP(Journal, runner->journal, moment->journal);
    runner->snapshot_is_stale = true;  // for the avatars' inputs
    if (moment->run != 0) return STATUS_OK;
    return bookmarks_copy(&moment->bookmarks, moment->tick, &runner->bookmarks, err);
}

Status runner_rejoin(Runner *runner, const Visitor *visitor, const Command *join, AgentId *out,
                     Error *err) {
    Status status = runner_join(runner, visitor->name, join, out, err);
    Visitor *again = status == STATUS_OK ? visitors_find(&runner->visitors, *out) : NULL;
    if (again) again->erased = visitor->erased;
    if (again && *visitor->code.text) runner_enlist(runner, *out, &visitor->code, visitor->device);
    return status;
}

// The joins among them gave the ids of the visitors who came last, in their order.
static Status repeat(Runner *runner, const Moment *moment, const Command *command,
                     uint32_t *newcomer, Error *err) {
    AgentId id;
    runner->order_count = 0;  // one order may have been many commands
    if (command->kind == COMMAND_JOIN || command->kind == COMMAND_JOIN_ANYWHERE) {
        bool is_known = *newcomer < moment->visitors.count;
        const Visitor *visitor = is_known ? &moment->visitors.items[(*newcomer)++] : &(Visitor){0};
        return runner_rejoin(runner, visitor, command, &id, err);
    }
    if (command->kind == COMMAND_LEAVE) return runner_leave(runner, command->agent, err);
    if (note_ticket(command->content.note) == 0) return runner_order(runner, command, 1, &id, err);
    NoteText words;
    notes_read(&moment->pending_notes, world_def(runner->world), command->content.note, &words);
    runner->announcing = (Allowance){0};  // the parent has held them to its own
    return runner_speak(runner, *command, words.text, &(uint32_t){0}, err);
}

Status runner_catch_up(Runner *runner, const Moment *moment, Error *err) {
    uint32_t first = moment->visitors.count;
    while (first > 0 && moment->visitors.items[first - 1].joined_tick > moment->tick) first--;
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < moment->pending.count; i++)
        status = repeat(runner, moment, &moment->pending.items[i].command, &first, err);
    return status;
}
