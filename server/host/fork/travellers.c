#include "host/fork/travellers.h"

#include <inttypes.h>
#include <string.h>

#include "host/fork/recall.h"
#include "host/fork/requests.h"
#include "host/host_state.h"
#include "host/ownership.h"
#include "host/people/people.h"

bool travellers_list(HostedWorld *parent, const Session *only, Travellers *out) {
    const Roster *roster = hosted_world_roster(parent);
    for (uint32_t i = 0; i < roster->people.count; i++) {
        const Person *person = roster->people.items[i];
        const AvatarView *view =
            snapshot_avatar(hosted_world_latest(parent)->snapshot, person->avatar);
        if ((!only || person->session == only) &&
            !ARRAY_PUSH(out, (Traveller){person->avatar, .team = view ? view->team : NO_TEAM}))
            return false;
    }
    return true;
}

static bool is_taken(const Travellers *travellers, AgentId avatar) {
    for (uint32_t i = 0; i < travellers->count; i++)
        if (travellers->items[i].avatar.value == avatar.value) return true;
    return false;
}

// Somebody who has left and come back since has another id, and the same code.
static AgentId find_by_code(const Runner *runner, const Travellers *travellers, const Code *code) {
    for (uint32_t i = 0; *code->text && i < runner->visitors.count; i++) {
        const Visitor *it = &runner->visitors.items[i];
        if (!it->has_left && strcmp(it->code.text, code->text) == 0 &&
            !is_taken(travellers, it->avatar))
            return it->avatar;
    }
    return (AgentId){0};
}

// As the first time if it can, and else wherever there is room. Zero if there is none.
static AgentId join_again(Runner *runner, const Visitor *visitor, uint32_t team) {
    uint32_t subject = team == NO_TEAM ? 0 : team + 1;
    Command tries[] = {visitor->join,
                       {COMMAND_JOIN_ANYWHERE, .subject = subject, .value = visitor->join.value},
                       {COMMAND_JOIN_ANYWHERE, .value = visitor->join.value}};
    tries[0].subject = subject;
    AgentId id = {0};
    for (size_t i = visitor->join.kind == COMMAND_JOIN ? 0 : 1; i < COUNT_OF(tries); i++)
        if (runner_rejoin(runner, visitor, &tries[i], &id, &(Error){0}) == STATUS_OK) return id;
    return (AgentId){0};
}

Status travellers_seat(Travellers *travellers, const Moment *moment, HostedWorld *fork,
                       bool rewinds, Throng__V1__Absence absence, Error *err) {
    Runner *runner = hosted_world_runner(fork);
    // All of these first, since whoever joins again may get an id that somebody had in the parent.
    for (uint32_t i = 0; i < travellers->count; i++) {
        const Visitor *same = visitors_find(&runner->visitors, travellers->items[i].former);
        if (same && !same->has_left) travellers->items[i].avatar = same->avatar;
    }
    for (uint32_t i = 0; rewinds && i < travellers->count; i++) {
        Traveller *it = &travellers->items[i];
        const Visitor *visitor = visitors_find(&moment->visitors, it->former);
        if (it->avatar.value == 0 && visitor)
            it->avatar = find_by_code(runner, travellers, &visitor->code);
        if (it->avatar.value == 0 && visitor) it->avatar = join_again(runner, visitor, it->team);
    }
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < runner->visitors.count; i++) {
        AgentId id = runner->visitors.items[i].avatar;
        if (runner->visitors.items[i].has_left) continue;
        Throng__V1__Absence fate = !is_taken(travellers, id) ? absence
                                   : rewinds                 ? ABSENCE(STAND)
                                                             : ABSENCE(HOLD);
        if (fate == ABSENCE(LEAVE)) status = runner_leave(runner, id, err);
        if (fate == ABSENCE(STAND) && !hosted_world_move(fork, move_to_stop(id, 0)))
            status = error_no_memory(err);
    }
    return status;
}

static Vacancy *find_vacancy(HostedWorld *world, AgentId avatar, const Code *code) {
    Roster *roster = hosted_world_roster(world);
    for (uint32_t i = 0; i < roster->vacancies.count; i++) {
        Vacancy *it = &roster->vacancies.items[i];
        if (code ? strcmp(it->code.text, code->text) == 0 : it->avatar.value == avatar.value)
            return it;
    }
    return NULL;
}

// The session has room for it. NULL without memory for its place on the roster.
static Person *take(Session *session, HostedWorld *world, Vacancy *waiting, const char *name,
                    Throng__V1__Device device) {
    Vacancy taken = *waiting;
    Roster *roster = hosted_world_roster(world);
    const Vacancy *end = roster->vacancies.items + --roster->vacancies.count;
    memmove(waiting, waiting + 1, (size_t)(end - waiting) * sizeof *waiting);
    ownership_add(session, hosted_world_id(world), taken.avatar);
    Person *person = roster_find(roster, taken.avatar);
    if (!person) return NULL;
    roster_identify(roster, person, taken.code, name, device);
    person->tracker.last_number = taken.last_pose;
    return person;
}

static void leave_behind(HostedWorld *parent, const Person *person) {
    Vacancy left = {person->avatar, person->code, person->tracker.last_number};
    hosted_world_move(parent, move_to_stop(left.avatar, 0));
    ownership_remove(person->session, hosted_world_id(parent), left.avatar, NULL);
    (void)ARRAY_PUSH(&hosted_world_roster(parent)->vacancies, left);
}

Person *travellers_give(Session *session, HostedWorld *world, const Visitor *visitor,
                        AgentId former) {
    Vacancy *waiting = find_vacancy(world, visitor->avatar, NULL);
    if (!waiting || ownership_reserve(session, NULL) != STATUS_OK) return NULL;
    Person *person = take(session, world, waiting, visitor->name, visitor->device);
    ownership_find(session, hosted_world_id(world), visitor->avatar, NULL)->former = former;
    if (person) person->erased = visitor->erased;
    return person;
}

void travellers_hand_over(const Travellers *travellers, HostedWorld *parent, HostedWorld *fork,
                          bool rewinds) {
    for (uint32_t i = 0; i < travellers->count; i++) {
        const Traveller *it = &travellers->items[i];
        const Person *present = roster_find(hosted_world_roster(parent), it->former);
        if (!present) continue;  // it has left meanwhile
        Person was = *present;
        if (rewinds) leave_behind(parent, &was);
        Visitor twin = {it->avatar, .erased = was.erased, .device = was.device};
        memcpy(twin.name, was.name, sizeof twin.name);
        travellers_give(was.session, fork, &twin, it->former);
    }
}

void travellers_reclaim(Session *session, uint32_t parent, HostedWorld *fork) {
    for (uint32_t i = 0; i < FORMER_AVATARS_KEPT; i++) {
        OwnedAvatar gone = session->former_avatars[i];
        if (gone.world == parent)
            travellers_give(session, fork, &(Visitor){.avatar = gone.id}, gone.id);
    }
}

void take_up_by_code(Call *call) {
    const Throng__V1__Join *join = call_request(call)->join;
    const Publication *now = hosted_world_latest(call->world);
    Vacancy *waiting = find_vacancy(call->world, (AgentId){0}, &call->code);
    if (!waiting || publication_has_ended(now) || !snapshot_avatar(now->snapshot, waiting->avatar))
        return;
    call->avatar = waiting->avatar;
    uint64_t last_pose = waiting->last_pose;
    call->session->code = call->code;
    take(call->session, call->world, waiting, join->name, join->device);
    JoinedView room;
    Throng__V1__Joined *joined = people_describe_join(call, now, &room);
    joined->last_pose = last_pose;
    call_answer(call, RESPONSE(JOINED, joined, joined));
}

static Status take_named(Call *call, AgentId avatar, Error *err) {
    uint32_t world = hosted_world_id(call->world);
    if (ownership_find(call->session, world, avatar, NULL)) return STATUS_OK;
    Vacancy *waiting = find_vacancy(call->world, avatar, NULL);
    if (!waiting && roster_find(hosted_world_roster(call->world), avatar))
        return error_set(err, STATUS_CONFLICT, "avatar %" PRIu32 " is somebody else's",
                         avatar.value);
    if (!waiting)
        return error_set(err, STATUS_NOT_FOUND, "no avatar %" PRIu32 " waits in world %" PRIu32,
                         avatar.value, world);
    Status status = ownership_reserve(call->session, err);
    if (status == STATUS_OK) take(call->session, call->world, waiting, "", 0);
    return status;
}

static void answer_avatars(Call *call) {
    uint32_t count = 0;
    const OwnedAvatar *owned = session_avatars(call->session, &count);
    Throng__V1__WorldInfo info = hosted_world_latest(call->world)->info;
    Throng__V1__TakenAvatars list = THRONG__V1__TAKEN_AVATARS__INIT;
    list.world = &info;
    size_t room = 0;
    list.avatars = reply_list(&call->memory, &throng__v1__taken_avatar__descriptor, count, &room);
    for (size_t i = 0; i < room; i++) {
        if (owned[i].world != info.id) continue;
        Throng__V1__TakenAvatar *taken = list.avatars[list.n_avatars++];
        taken->avatar = owned[i].id.value;
        taken->former = owned[i].former.value;
    }
    call_answer(call, RESPONSE(AVATARS, avatars, &list));
}

void take_avatars(Call *call) {
    const Throng__V1__TakeAvatars *request = call_request(call)->take_avatars;
    if (request->n_avatars > 0 && call_needs_instructor(call, "taking an avatar by its id")) return;
    Error err;
    Status status =
        request->n_avatars <= WORLD_MAX_AVATARS
            ? STATUS_OK
            : error_set(&err, STATUS_INVALID, "a world has %d avatars at most", WORLD_MAX_AVATARS);
    for (size_t i = 0; status == STATUS_OK && i < request->n_avatars; i++)
        status = take_named(call, (AgentId){request->avatars[i]}, &err);
    if (status == STATUS_OK)
        answer_avatars(call);
    else
        call_fail(call, status, &err);
}
