// Coming in, getting ready, coming back and being removed.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/host_state.h"
#include "host/ownership.h"
#include "host/people/people.h"
#include "host/places.h"

// Beyond these a run keeps the device that it has, so that no client fills the recorder's queue.
enum { DEVICE_CHANGES_STORED = 64 };

static Person *person_of(const Call *call) {
    return roster_find(hosted_world_roster(call->world), call->avatar);
}

// Those who are away may have lost their session, and so do not keep their code to themselves.
static const Person *present_with(const Call *call, const Code *code) {
    const Roster *roster = hosted_world_roster(call->world);
    for (uint32_t i = 0; i < roster->people.count; i++) {
        const Person *person = roster->people.items[i];
        if (strcmp(person->code.text, code->text) == 0 &&
            !session_presence(person->session).is_away)
            return person;
    }
    return NULL;
}

static Status check_team(const Session *session, const char *team, Error *err) {
    const char *own = session->grant.team;
    if (!*own || !*team || strcmp(own, team) == 0) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "this invitation is for the team \"%s\"", own);
}

Status people_check_join(Call *call, Error *err) {
    const Throng__V1__Join *join = call_request(call)->join;
    const Code *last = &call->session->code;
    Status status = device_check(join->device, err);
    if (status == STATUS_OK) status = check_team(call->session, join->team, err);
    if (status != STATUS_OK) return status;
    if (!*join->code) {
        call->code = *last->text && !present_with(call, last) ? *last : code_generate();
        return STATUS_OK;
    }
    status = code_parse(join->code, &call->code, err);
    const Person *holder = status == STATUS_OK ? present_with(call, &call->code) : NULL;
    if (!holder || holder->session == call->session) return status;
    return error_set(err, STATUS_CONFLICT, "somebody with the code %s is in this world already",
                     join->code);
}

void people_finish_join(Call *call) {
    const Throng__V1__Join *join = call_request(call)->join;
    Person *person = person_of(call);
    if (*join->code || !*call->session->code.text) call->session->code = call->code;
    if (person)
        roster_identify(hosted_world_roster(call->world), person, call->code, join->name,
                        join->device);
}

Throng__V1__Joined *people_describe_join(Call *call, const Publication *now, JoinedView *room) {
    const WorldDef *def = hosted_world_def(call->world);
    const Snapshot *snapshot = now->snapshot;
    const AvatarView *view = snapshot_avatar(snapshot, call->avatar);
    uint32_t row = snapshot_find(snapshot, call->avatar);
    *room = (JoinedView){THRONG__V1__JOINED__INIT, now->info,
                         place_to_wire(def, vec2(snapshot->x_m[row], snapshot->y_m[row]))};
    Throng__V1__Joined *joined = &room->message;
    joined->avatar = call->avatar.value;
    joined->position_m = &room->position;
    joined->surface = snapshot->surface[row];
    joined->world = &room->info;
    joined->scene = hosted_world_scene(call->world);
    joined->team = team_name(def, view->team);
    joined->placing = view->placing;
    joined->code = call->code.text;
    return joined;
}

void rejoin_world(Call *call) {
    const Throng__V1__Rejoin *rejoin = call_request(call)->rejoin;
    const Publication *now = hosted_world_latest(call->world);
    const Roster *roster = hosted_world_roster(call->world);
    for (uint32_t i = 0; i < roster->people.count && !publication_has_ended(now); i++) {
        const Person *person = roster->people.items[i];
        const OwnedAvatar *owned =
            ownership_find(call->session, rejoin->world, person->avatar, NULL);
        if (!owned || (rejoin->avatar != 0 && rejoin->avatar != person->avatar.value) ||
            !snapshot_avatar(now->snapshot, person->avatar))
            continue;
        call->avatar = person->avatar;
        call->code = person->code;
        JoinedView room;
        Throng__V1__Joined *joined = people_describe_join(call, now, &room);
        joined->last_input = owned->last_input;
        joined->last_pose = person->tracker.last_number;
        call_answer(call, RESPONSE(JOINED, joined, joined));
        return;
    }
    call_refuse(call, ERROR_CODE(NOT_FOUND),
                "this session has no such avatar in world %" PRIu32 "; join it", rejoin->world);
}

static Status read_enrolment(Call *call, const Throng__V1__Enrol *enrol, Error *err) {
    const Person *person = person_of(call);
    if (person && enrol->device && enrol->device != person->device &&
        person->device_changes < DEVICE_CHANGES_STORED)
        call->code = person->code;  // to be stored anew
    Status status = device_check(enrol->device, err);
    if (status != STATUS_OK || !*enrol->team) return status;
    Command *assign = &call->commands.items[0];
    *assign = (Command){.kind = COMMAND_ASSIGN, .agent = call->avatar};
    status = check_team(call->session, enrol->team, err);
    if (status != STATUS_OK) return status;
    return lookup_name(hosted_world_def(call->world), NAMED_TEAM, enrol->team, &assign->subject,
                       err);
}

void enrol_check(Call *call) {
    const Throng__V1__Enrol *enrol = call_request(call)->enrol;
    if (!ownership_require(call, enrol->avatar)) return;
    Error err;
    Status status = read_enrolment(call, enrol, &err);
    if (status != STATUS_OK) call_fail(call, status, &err);
}

void enrol_in_world(Call *call, Runner *runner) {
    const Throng__V1__Enrol *enrol = call_request(call)->enrol;
    if (*enrol->team && (!runner->world || runner->now.info.tick > 0)) {
        call_refuse(call, ERROR_CODE(WRONG_PHASE),
                    "the drill has begun, so only an instructor can change your team");
        return;
    }
    Error err;
    Status status = *enrol->team
                        ? runner_order(runner, call->commands.items, 1, &(AgentId){0}, &err)
                        : STATUS_OK;
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    if (*call->code.text) runner_enlist(runner, call->avatar, &call->code, enrol->device);
    call_answer_done(call);
}

void enrol_finish(Call *call) {
    const Throng__V1__Enrol *enrol = call_request(call)->enrol;
    Person *person = person_of(call);
    if (call->refused || !person) return;
    if (enrol->readiness_case) person->ready = enrol->ready;
    if (enrol->device) person->device = enrol->device;
    person->device_changes += *call->code.text != '\0';
    hosted_world_roster(call->world)->changed = true;
}

static void send_away(Session *session, HostedWorld *world, AgentId avatar, char *message) {
    if (session->role == ROLE(PARTICIPANT)) {
        session_dismiss(session, DENIAL(REMOVED), message);
        return;
    }
    Throng__V1__Removed removed = THRONG__V1__REMOVED__INIT;
    removed.world = hosted_world_id(world);
    removed.avatar = avatar.value;
    removed.message = message;
    ownership_release(session, removed.world, avatar);
    session_notify(session, packet_create(SERVER_MESSAGE(REMOVED, removed, &removed)));
}

void remove_participant(Call *call) {
    const Throng__V1__RemoveParticipant *request = call_request(call)->remove_participant;
    call->avatar = (AgentId){request->avatar};
    const Person *person = person_of(call);
    Error err;
    Status status = person ? note_check(request->reason, &err)
                           : error_set(&err, STATUS_NOT_FOUND,
                                       "nobody has avatar %" PRIu32 " in world %" PRIu32,
                                       request->avatar, request->world);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    char message[NOTE_MAX_BYTES + 64];
    snprintf(message, sizeof message, "an instructor has removed you%s%s",
             *request->reason ? ": " : "", request->reason);
    send_away(person->session, call->world, call->avatar, message);
    call_answer_done(call);
}
