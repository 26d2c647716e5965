#include <inttypes.h>
#include <string.h>

#include "host/drive/requests.h"
#include "host/fork/requests.h"
#include "host/host_state.h"
#include "host/ownership.h"
#include "host/people/people.h"
#include "host/places.h"
#include "host/request_stages.h"
#include "host/talk/speech.h"
#include "host/view/inspect.h"

void list_worlds(Call *call) {
    Throng__V1__WorldList list = THRONG__V1__WORLD_LIST__INIT;
    list.worlds = REPLY_NEW(&call->memory, Throng__V1__WorldInfo *, host_world_count(call->host));
    for (uint32_t i = 0; list.worlds && i < host_world_count(call->host); i++) {
        const HostedWorld *world = host_world_at(call->host, i);
        if (session_admits_world(call->session, hosted_world_id(world)))
            list.worlds[list.n_worlds++] =
                (Throng__V1__WorldInfo *)&hosted_world_latest(world)->info;
    }
    call_answer(call, RESPONSE(WORLDS, worlds, &list));
}

void get_state(Call *call, Runner *runner) {
    call_answer_state(call, hosted_world_def(call->world), runner_state(runner),
                      call_request(call)->get_state->signals);
}

void watch_world(Call *call) {
    const SessionLink *link = &call->session->link;
    Throng__V1__WorldInfo info = hosted_world_latest(call->world)->info;
    Throng__V1__Watching watching = THRONG__V1__WATCHING__INIT;
    watching.world = &info;
    const Throng__V1__MessageFilter *filter = call_request(call)->watch->messages;
    if (filter && filter->scope == SCOPE(ALL) && !call->session->may_observe) {
        call_refuse(call, ERROR_CODE(FORBIDDEN),
                    "a participant gets only the messages that its avatars perceive, and not all");
        return;
    }
    Error err;
    Status status =
        link->watch(link->context, call->world, call_request(call)->watch, &watching, &err);
    call_settle(call, status, RESPONSE(WATCHING, watching, &watching), &err);
}

void unwatch_world(Call *call) {
    const SessionLink *link = &call->session->link;
    link->unwatch(link->context, hosted_world_id(call->world));
    call_answer_done(call);
}

bool refuse_if_ended(Call *call, const Runner *runner) {
    const Throng__V1__WorldInfo *info = &runner->now.info;
    if (!runner->world)
        call_refuse(call, ERROR_CODE(WRONG_PHASE), "world %" PRIu32 " ended at tick %" PRIu64,
                    info->id, info->tick);
    return call->answered;
}

void inspect_agent(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    Error err;
    Inspection *inspection = NULL;
    Status status =
        inspection_create(runner->world, runner->scene,
                          (AgentId){call_request(call)->inspect->agent}, &inspection, &err);
    if (status == STATUS_OK)
        call_answer(call, RESPONSE(AGENT, agent, inspection_report(inspection)));
    else
        call_fail(call, status, &err);
    inspection_destroy(inspection);
}

void get_history(Call *call, Runner *runner) {
    Throng__V1__History *history =
        history_to_wire(&runner->history, call_request(call)->get_history->after_tick);
    if (history)
        call_answer(call, RESPONSE(HISTORY, history, history));
    else
        call_fail_no_memory(call);
    free(history);
}

// It is answered from the last publication, so that an overloaded world can be asked why.
void get_timing(Call *call) {
    const Publication *now = hosted_world_latest(call->world);
    Throng__V1__StageTime stages[STAGE_COUNT], *list[STAGE_COUNT];
    Throng__V1__Timing timing = THRONG__V1__TIMING__INIT;
    if (now->info.mode == MODE(REALTIME))
        timing.budget_s = 1 / (now->info.tick_rate_hz * now->info.speed);
    timing.recent_s = stage_times_recent_s(&now->stages);
    timing.ticks = now->stages.ticks;
    timing.late_ticks = now->ticks.late;
    timing.lost_s = now->ticks.lost_s;
    timing.stages = list;
    timing.n_stages = STAGE_COUNT;
    for (uint32_t place = 0; place < STAGE_COUNT; place++) {
        uint32_t stage = tick_stage_at(place);
        Throng__V1__StageTime *it = list[place] = &stages[place];
        throng__v1__stage_time__init(it);
        it->name = (char *)tick_stage_name(stage);
        it->recent_s = now->stages.recent_s[stage];
        it->total_s = now->stages.total_s[stage];
    }
    call_answer(call, RESPONSE(TIMING, timing, &timing));
}

static Status read_join(const WorldDef *def, const Throng__V1__Join *join, const char *team,
                        Command *out, Error *err) {
    *out = (Command){.kind = join->at_m ? COMMAND_JOIN : COMMAND_JOIN_ANYWHERE,
                     .value = BODY_FROM_WIRE(join)};
    Status status = *team ? lookup_name(def, NAMED_TEAM, team, &out->subject, err) : STATUS_OK;
    out->subject += *team != '\0';
    if (status == STATUS_OK) status = surface_from_wire(def, join->surface, out, err);
    if (status != STATUS_OK) return status;
    if (join->at_m) return place_from_wire(def, join->at_m, "at_m", &out->point, err);
    if (!out->has_surface) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "to join on a level or flight, name a place on it too");
}

static Status check_join(Call *call, Error *err) {
    const Throng__V1__Join *join = call_request(call)->join;
    if (strlen(join->name) > AVATAR_NAME_BYTES)
        return error_set(err, STATUS_INVALID, "the name is %zu bytes long; need %d at most",
                         strlen(join->name), AVATAR_NAME_BYTES);
    const WorldDef *def = hosted_world_def(call->world);
    // A token may be for several worlds, of which some have no teams.
    const char *team =
        *join->team || def->drill.team_count == 0 ? join->team : call->session->grant.team;
    Status status = ownership_reserve(call->session, err);
    if (status == STATUS_OK) status = people_check_join(call, err);
    return status == STATUS_OK ? read_join(def, join, team, &call->commands.items[0], err) : status;
}

void join_check(Call *call) {
    if (host_find_entry(call->host, hosted_world_id(call->world))->study != 0 &&
        call_needs_instructor(call, "joining a study's world other than by JoinStudy"))
        return;
    if (BODY_FROM_WIRE(call_request(call)->join) &&
        call_needs_instructor(call, "choosing whether an avatar is solid or noticed"))
        return;
    Error err;
    Status status = check_join(call, &err);
    if (status == STATUS_OK)
        take_up_by_code(call);
    else
        call_fail(call, status, &err);
}

void join_world(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    const Throng__V1__Join *join = call_request(call)->join;
    Error err;
    Status status = runner_join(runner, join->name, &call->commands.items[0], &call->avatar, &err);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    runner_enlist(runner, call->avatar, &call->code, join->device);
    const Publication *now = runner_refresh(runner);
    if (refuse_if_ended(call, runner)) return;
    JoinedView room;
    call_answer(call, RESPONSE(JOINED, joined, people_describe_join(call, now, &room)));
}

void join_finish(Call *call) {
    if (call->refused) return;
    ownership_add(call->session, hosted_world_id(call->world), call->avatar);
    people_finish_join(call);
}

void leave_check(Call *call) {
    const Throng__V1__Leave *leave = call_request(call)->leave;
    call->avatar = (AgentId){leave->avatar};
    Error err;
    if (!ownership_remove(call->session, leave->world, call->avatar, &err))
        call_refuse(call, ERROR_CODE(FORBIDDEN), "%s", err.message);
}

static Status read_say(Call *call, const OwnedAvatar *avatar, Error *err) {
    const Throng__V1__Say *say = call_request(call)->say;
    const Publication *now = hosted_world_latest(call->world);
    uint32_t row = snapshot_find(now->snapshot, avatar->id);
    Command *command = &call->commands.items[0];
    *command = (Command){.kind = COMMAND_SAY, .agent = avatar->id, .subject = say->destination};
    Status status = speech_from_wire(hosted_world_def(call->world), say->type, say->content,
                                     row < now->snapshot->count ? now->snapshot->surface[row] : 0,
                                     command, err);
    if (status != STATUS_OK || publication_has_ended(now)) return status;
    return allowance_check(avatar->allowance, &now->info, "messages", err);
}

void say_check(Call *call) {
    const OwnedAvatar *avatar = ownership_require(call, call_request(call)->say->avatar);
    if (!avatar) return;
    Error err;
    Status status = read_say(call, avatar, &err);
    if (status != STATUS_OK) call_fail(call, status, &err);
}

void say_in_world(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    Error err;
    Throng__V1__Said said = THRONG__V1__SAID__INIT;
    said.tick = runner->now.info.tick + 1;
    Status status = runner_speak(runner, call->commands.items[0],
                                 speech_text(call_request(call)->say->content), &said.ticket, &err);
    call_settle(call, status, RESPONSE(SAID, said, &said), &err);
}

void say_finish(Call *call) {
    OwnedAvatar *avatar =
        ownership_find(call->session, hosted_world_id(call->world), call->avatar, NULL);
    if (avatar && !call->refused)
        allowance_spend(&avatar->allowance, &hosted_world_latest(call->world)->info);
}

void pause_world(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    if (!call_request(call)->pause_world->paused && runner->now.info.replay)
        runner_share(runner, NULL);
    runner_pause(runner, call_request(call)->pause_world->paused);
    call_answer_info(call, runner_refresh(runner));
}

void set_speed(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    if (runner->now.info.mode != MODE(REALTIME)) {
        call_refuse(call, ERROR_CODE(WRONG_PHASE),
                    "world %" PRIu32 " is in lockstep, and goes as fast as it is stepped",
                    runner->now.info.id);
        return;
    }
    Error err;
    Status status = runner_set_speed(runner, call_request(call)->set_speed->speed, &err);
    if (status == STATUS_OK)
        call_answer_info(call, runner_refresh(runner));
    else
        call_fail(call, status, &err);
}

void step_world(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    if (publication_is_ticking(&runner->now))
        call_refuse(call, ERROR_CODE(WRONG_PHASE),
                    "world %" PRIu32 " runs in real time; pause it to step it",
                    runner->now.info.id);
    else if (!refuse_actions(call, runner, call_request(call)->step_world->actions))
        call->ticks_left = call_request(call)->step_world->ticks;
}

void end_world(Call *call, Runner *runner) {
    runner_end(runner, RECORDING_STOPPED, "A client ended it.");
    call_answer_info(call, runner_refresh(runner));
}

void order_check(Call *call) {
    const Throng__V1__Order *order = call_request(call)->order;
    const OrderKind *kind = order_kind_of(order);
    if (!kind) {
        call_refuse(call, ERROR_CODE(UNSUPPORTED), "the order is empty, or newer than this server");
        return;
    }
    Error err;
    Status status = kind->read(hosted_world_def(call->world), order, &call->commands, &err);
    if (status != STATUS_OK) call_fail(call, status, &err);
}

void order_world(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    Error err;
    AgentId agent = {0};
    const OrderCommands *commands = &call->commands;
    Throng__V1__Ordered ordered = THRONG__V1__ORDERED__INIT;
    Status status =
        commands->text
            ? runner_speak(runner, commands->items[0], commands->text, &ordered.ticket, &err)
            : runner_order(runner, commands->items, commands->count, &agent, &err);
    ordered.tick = runner->now.info.tick + 1;
    ordered.agent = agent.value;
    if (status == STATUS_OK && commands->items[0].kind == COMMAND_FIRE)
        ordered.fire = world_last_fire(runner->world);
    call_settle(call, status, RESPONSE(ORDERED, ordered, &ordered), &err);
}
