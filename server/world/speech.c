// What people say: checking it, and handing it to the talk stage.
#include "behavior/talk/experience.h"
#include "world/avatars/avatars.h"

static Status check_optional(const char *what, uint32_t index, uint32_t count, Error *err) {
    return index == UINT32_MAX ? STATUS_OK : orders_check_index(what, index, count, err);
}

static Status check_point(const World *world, PlanPoint point, bool must_be_walkable, Error *err) {
    const Building *building = &world->site->building;
    if (point.surface == NO_SURFACE) return STATUS_OK;
    if (!(fabsf(point.at_m.x) <= 1e6f && fabsf(point.at_m.y) <= 1e6f))
        return error_set(err, STATUS_INVALID, "a message has a place that is absurd or not finite");
    if (!must_be_walkable)
        return orders_check_index("level or flight", point.surface, building->chart_count, err);
    return world_locate(world, "point at", point.surface, point.at_m, &(Vec2){0}, err);
}

static Status check_speech(const World *world, const Speech *speech, Error *err) {
    const WorldDef *def = world->site->def;
    const Content *content = &speech->content;
    const char *name = message_type_name(speech->type);
    if (!name) return error_set(err, STATUS_INVALID, "there is no message type %u", speech->type);
    Status status = check_optional("area", content->area, def->area_count, err);
    if (status == STATUS_OK)
        status = check_optional("door", content->door, def->building.door_count, err);
    if (status == STATUS_OK)
        status = check_optional("door", content->locked_door, def->building.door_count, err);
    if (status == STATUS_OK)
        status = check_optional("flight", content->flight, def->building.flight_count, err);
    if (status == STATUS_OK) status = check_point(world, content->near, true, err);
    if (status == STATUS_OK) status = check_point(world, content->final, false, err);
    const char *fault = experience_find_fault(speech);
    if (status != STATUS_OK || !fault) return status;
    return error_set(err, STATUS_INVALID, "a message of type %s needs %s", name, fault);
}

static Speech speech_of(const Command *command, MessageAudience audience) {
    return (Speech){.type = command->value,
                    .audience = audience,
                    .destination = {audience == AUDIENCE_ONE ? command->subject : 0},
                    .content = command->content};
}

Status speech_say(World *world, const Command *command, Error *err) {
    Speech speech = speech_of(command, command->subject ? AUDIENCE_ONE : AUDIENCE_EARSHOT);
    Status status = check_speech(world, &speech, err);
    if (status != STATUS_OK) return status;
    if (command->subject == command->agent.value)
        return error_set(err, STATUS_INVALID, "avatar %u cannot speak to itself", command->subject);
    Behavior behavior = world_behavior(world);
    if (!talk_post(&behavior, world_row_of(world, command->agent), speech))
        return error_set(err, STATUS_FULL, "avatar %u can say only one thing in a tick",
                         command->agent.value);
    world->out_of_memory |= behavior.out_of_memory;
    return STATUS_OK;
}

Status speech_announce(World *world, const Command *command, Error *err) {
    Speech speech = speech_of(command, AUDIENCE_EVERYBODY);
    Status status = check_speech(world, &speech, err);
    if (status != STATUS_OK) return status;
    Behavior behavior = world_behavior(world);
    talk_announce(&behavior, speech);
    world->out_of_memory |= behavior.out_of_memory;
    return STATUS_OK;
}

static Status check_prompt(World *world, const Command *command, Error *err) {
    if (command->amount < 0 || command->amount > COMMAND_LONGEST_COUNTDOWN_S)
        return error_set(err, STATUS_INVALID, "the countdown is %g s; need 0 to %d",
                         (double)command->amount, COMMAND_LONGEST_COUNTDOWN_S);
    if (command->agent.value != 0 || command->value == 1)
        return avatars_require(world, command->agent, &(Avatar *){NULL}, err);
    return check_optional("team", command->subject, world->site->def->drill.team_count, err);
}

Status speech_prompt(World *world, const Command *command, Error *err) {
    Status status = check_prompt(world, command, err);
    if (status != STATUS_OK) return status;
    Behavior behavior = world_behavior(world);
    Span chosen = {world->messages.avatars.count, 0};
    if (!ARRAY_RESERVE(&world->messages.avatars, chosen.first + world->state.avatars.count))
        return error_no_memory(err);
    for (uint32_t i = 0; i < world->state.avatars.count; i++) {
        const Avatar *avatar = &world->state.avatars.items[i];
        if (command->agent.value != 0
                ? avatar->id == command->agent.value
                : command->subject == NO_TEAM || avatar->team == command->subject)
            world->messages.avatars.items[chosen.first + chosen.count++].value = avatar->id;
    }
    world->messages.avatars.count += chosen.count;
    Speech speech = {
        .type = MESSAGE_PROMPT, .destination = command->agent, .content = CONTENT_NONE};
    speech.content.note = command->content.note;
    if (command->amount > 0)
        speech.reply_by_tick = world->state.tick + 1 + world_ticks_of(world, command->amount);
    talk_prompt(&behavior, speech, chosen);
    world->out_of_memory |= behavior.out_of_memory;
    return STATUS_OK;
}
