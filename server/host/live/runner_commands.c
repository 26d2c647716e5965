// What clients do to a world between its ticks.
#include <stdio.h>
#include <string.h>

#include "host/live/runner_parts.h"

// Avatars that have left since the last tick count too, so that joining and leaving a world that
// stands still cannot pile up commands without bound.
enum { ROSTER_CAPACITY = 4 * WORLD_MAX_AVATARS };

enum { ORDERS_BETWEEN_TICKS = 1 << 16 };  // for the same reason

Avatar *runner_find_avatar(Runner *runner, AgentId id) {
    for (uint32_t i = 0; i < runner->roster.count; i++)
        if (runner->roster.items[i].held.command.agent.value == id.value)
            return &runner->roster.items[i];
    return NULL;
}

// Nothing moves by it before the next tick. So watchers can wait for that, and a script that
// directs thousands one by one does not pay for a snapshot each time.
static bool directs_one_agent(const Command *command) {
    return command->kind >= COMMAND_SEND_TO && command->kind <= COMMAND_TURN &&
           command->agent.value != 0;
}

static Status apply(Runner *runner, const Command *command, const char *name, AgentId *avatar,
                    Error *err) {
    Status status = world_apply(runner->world, command, avatar, err);
    if (status != STATUS_OK) return status;
    journal_note_command(&runner->journal, runner->now.info.tick + 1, command);
    if (runner->recording)
        recording_command(runner->recording, runner->world, command, *avatar, name);
    // It has been stopped, so the movement that it had would be news again.
    Avatar *placed = command_places(command) ? runner_find_avatar(runner, *avatar) : NULL;
    if (placed) placed->held.command = (Command){.agent = *avatar};
    runner->changed |= !directs_one_agent(command);
    runner->snapshot_is_stale = true;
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
    runner_keep_hash(runner);
    Status status = apply(runner, join, name, out, err);
    if (status != STATUS_OK) return status;
    Avatar *avatar = &runner->roster.items[runner->roster.count++];
    *avatar = (Avatar){.held.command = {.kind = COMMAND_VELOCITY, .agent = *out}};
    snprintf(avatar->name, sizeof avatar->name, "%s", name);
    Visitor visitor = {*out, runner->now.info.tick + 1, .join = *join};
    memcpy(visitor.name, avatar->name, sizeof visitor.name);
    // Nobody could erase their texts any more, in a fork that has these and not them.
    AgentId forgotten = visitors_make_room(&runner->visitors);
    if (forgotten.value != 0) journal_erase_texts(&runner->journal, forgotten);
    runner->visitors.items[runner->visitors.count++] = visitor;
    return STATUS_OK;
}

Status runner_leave(Runner *runner, AgentId id, Error *err) {
    runner_keep_hash(runner);
    Status status = apply(runner, &(Command){.kind = COMMAND_LEAVE, .agent = id}, NULL, &id, err);
    Avatar *avatar = runner_find_avatar(runner, id);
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
    runner_keep_hash(runner);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < count && status == STATUS_OK; i++)
        status = apply(runner, &commands[i], NULL, out, err);
    runner->order_count += status == STATUS_OK;
    return status;
}

Status runner_act(Runner *runner, const Command *act, double sent_s, Error *err) {
    runner_keep_hash(runner);
    Status status = apply(runner, act, NULL, &(AgentId){0}, err);
    Avatar *avatar = runner_find_avatar(runner, act->agent);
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
    Avatar *present = runner_find_avatar(runner, avatar);
    if (present) explicit_bzero(present->name, sizeof present->name);
    notes_erase(&runner->notes, avatar);
    Visitor *visitor = visitors_find(&runner->visitors, avatar);
    if (visitor) explicit_bzero(visitor->name, sizeof visitor->name);
    if (visitor) visitor->erased = true;
    journal_erase_texts(&runner->journal, avatar);
    event_log_erase(runner->events, avatar);
    runner_store_poses(runner);  // to be deleted with the rest
}

static bool same_movement(const Command *a, const Command *b) {
    return a->kind == b->kind && a->point.x == b->point.x && a->point.y == b->point.y &&
           a->has_facing == b->has_facing && a->facing_rad == b->facing_rad &&
           a->has_surface == b->has_surface && a->surface == b->surface && a->value == b->value;
}

bool runner_has_overtaken(Runner *runner, const Move *move) {
    const Avatar *avatar = runner_find_avatar(runner, move->command.agent);
    return avatar && move->sent_s < avatar->teleported_s;
}

void runner_apply_move(Runner *runner, const Move *move) {
    AgentId id = move->command.agent;
    Avatar *avatar = runner_find_avatar(runner, id);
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
