#include "host/ownership.h"

#include <inttypes.h>

#include "host/host_state.h"
#include "host/people/people.h"
#include "host/places.h"
#include "jobs/steady_clock.h"

enum { PARTICIPANT_AVATARS = 4, INSTRUCTOR_AVATARS = 64 };

uint32_t ownership_limit(Throng__V1__Role role) {
    switch (role) {
        case ROLE(PARTICIPANT): return PARTICIPANT_AVATARS;
        case ROLE(INSTRUCTOR): return INSTRUCTOR_AVATARS;
        case ROLE(ADMIN): return WORLD_MAX_AVATARS;
        default: return 0;
    }
}

// NULL once it is forgotten.
static HostedWorld *world_of(const Session *session, const OwnedAvatar *avatar) {
    HostedWorld *world = NULL;
    host_find_world(session->host, avatar->world, &world, NULL);
    return world;
}

static bool is_open(const HostedWorld *world) {
    return world && !publication_has_ended(hosted_world_latest(world));
}

const OwnedAvatar *session_avatars(const Session *session, uint32_t *count) {
    *count = session->avatars.count;
    return session->avatars.items;
}

static void list_avatars(const OwnedAvatar *avatars, uint32_t count, uint32_t world, Hearer *out) {
    for (uint32_t i = 0; i < count && out->avatar_count < COUNT_OF(out->avatars); i++)
        if (avatars[i].world == world) out->avatars[out->avatar_count++] = avatars[i].id;
}

void session_as_hearer(const Session *session, uint32_t world, Hearer *out) {
    out->avatar_count = 0;
    out->reads_all_text = session && session->role >= ROLE(INSTRUCTOR);
    if (!session) return;
    list_avatars(session->avatars.items, session->avatars.count, world, out);
    list_avatars(session->former_avatars, MIN(session->former_avatar_count, FORMER_AVATARS_KEPT),
                 world, out);
}

bool session_has_live_avatar(const Session *session) {
    for (uint32_t i = 0; i < session->avatars.count; i++) {
        const HostedWorld *world = world_of(session, &session->avatars.items[i]);
        if (world && publication_is_ticking(hosted_world_latest(world))) return true;
    }
    return false;
}

Status ownership_reserve(Session *session, Error *err) {
    uint32_t kept = 0, in_open_worlds = 0;
    for (uint32_t i = 0; i < session->avatars.count; i++) {
        const HostedWorld *world = world_of(session, &session->avatars.items[i]);
        if (world) session->avatars.items[kept++] = session->avatars.items[i];
        in_open_worlds += is_open(world);
    }
    session->avatars.count = kept;
    if (in_open_worlds >= ownership_limit(session->role))
        return error_set(err, STATUS_FULL,
                         "this session has %" PRIu32 " avatars, the most that its role allows",
                         in_open_worlds);
    return ARRAY_RESERVE(&session->avatars, kept + 1) ? STATUS_OK : error_no_memory(err);
}

void ownership_add(Session *session, uint32_t world, AgentId avatar) {
    OwnedAvatar owned = {.world = world, .id = avatar};
    // Leaving and joining again is no way round the limit on speech.
    for (uint32_t i = 0; i < FORMER_AVATARS_KEPT; i++) {
        const OwnedAvatar *former = &session->former_avatars[i];
        if (former->world == world && former->allowance.whole_at_s > owned.allowance.whole_at_s)
            owned.allowance = former->allowance;
    }
    session->avatars.items[session->avatars.count++] = owned;
    HostedWorld *hosted = world_of(session, &owned);
    if (hosted) roster_add(hosted_world_roster(hosted), avatar, session);
    people_start_rounds(session->host);
}

OwnedAvatar *ownership_find(Session *session, uint32_t world, AgentId id, Error *err) {
    for (uint32_t i = 0; i < session->avatars.count; i++) {
        OwnedAvatar *avatar = &session->avatars.items[i];
        if (avatar->world == world && avatar->id.value == id.value) return avatar;
    }
    error_format(err, (InputPos){0}, "this session has no avatar %" PRIu32 " in world %" PRIu32,
                 id.value, world);
    return NULL;
}

OwnedAvatar *ownership_require(Call *call, uint32_t avatar) {
    Error err;
    call->avatar = (AgentId){avatar};
    OwnedAvatar *owned =
        ownership_find(call->session, hosted_world_id(call->world), call->avatar, &err);
    if (!owned) call_refuse(call, ERROR_CODE(FORBIDDEN), "%s", err.message);
    return owned;
}

static void strike_off(const Session *session, const OwnedAvatar *avatar) {
    HostedWorld *world = world_of(session, avatar);
    if (world) roster_remove(hosted_world_roster(world), avatar->id);
}

bool ownership_remove(Session *session, uint32_t world, AgentId avatar, Error *err) {
    OwnedAvatar *owned = ownership_find(session, world, avatar, err);
    if (!owned) return false;
    strike_off(session, owned);
    session->former_avatars[session->former_avatar_count++ % FORMER_AVATARS_KEPT] = *owned;
    *owned = session->avatars.items[--session->avatars.count];
    return true;
}

static Status read_velocity(const Throng__V1__Vector *velocity, Vec2 *out, Error *err) {
    if (!number_is_sane(velocity->x) || !number_is_sane(velocity->y))
        return error_set(err, STATUS_INVALID, "velocity_mps is (%g, %g); need numbers up to %g",
                         velocity->x, velocity->y, LARGEST_NUMBER);
    *out = vec2((float)velocity->x, (float)velocity->y);
    return STATUS_OK;
}

static Status read_command(const WorldDef *def, const Throng__V1__Input *input, Command *out,
                           Error *err) {
    *out = (Command){.kind = COMMAND_VELOCITY, .agent = {input->avatar}};
    if (input->facing_case == THRONG__V1__INPUT__FACING_FACING_RAD) {
        out->has_facing = true;
        Status status = angle_from_wire(input->facing_rad, "facing_rad", &out->facing_rad, err);
        if (status != STATUS_OK) return status;
    }
    if (*input->surface && input->movement_case != THRONG__V1__INPUT__MOVEMENT_DESTINATION_M)
        return error_set(err, STATUS_INVALID, "the input has a surface, and no destination_m");
    // Clients take NOT_FOUND, for an input, to mean that its world is gone.
    if (surface_from_wire(def, input->surface, out, err) != STATUS_OK) return STATUS_INVALID;
    switch (input->movement_case) {
        case THRONG__V1__INPUT__MOVEMENT_VELOCITY_MPS:
            return read_velocity(input->velocity_mps, &out->point, err);
        case THRONG__V1__INPUT__MOVEMENT_POSITION_M:
            out->kind = COMMAND_POSITION;
            out->value = input->placing;
            return place_from_wire(def, input->position_m, "position_m", &out->point, err);
        case THRONG__V1__INPUT__MOVEMENT_DESTINATION_M:
            out->kind = COMMAND_WALK_TO;
            return place_from_wire(def, input->destination_m, "destination_m", &out->point, err);
        default: return STATUS_OK;
    }
}

static void count_clamps(HostedWorld *world, const OwnedAvatar *avatar, const Command *move,
                         bool has_bad_number) {
    Person *person = roster_find(hosted_world_roster(world), avatar->id);
    if (person && has_bad_number) person->tracker.counts.clamps[CLAMP_NOT_FINITE]++;
    if (!person || has_bad_number) return;
    double now_s = steady_now_s();
    roster_locate(hosted_world_roster(world), person, hosted_world_latest(world)->snapshot, now_s);
    tracker_note_input(&person->tracker, move, hosted_world_def(world)->avatars.max_speed_mps,
                       now_s);
}

static Status move_avatar(HostedWorld *world, OwnedAvatar *avatar, const Throng__V1__Input *input,
                          Error *err) {
    Move move = {.number = MAX(input->number, avatar->last_input)};
    Status status = read_command(hosted_world_def(world), input, &move.command, err);
    count_clamps(world, avatar, &move.command, status != STATUS_OK && !*input->surface);
    bool is_older = input->number != 0 && input->number < avatar->last_input;
    // An input that crosses the end of its world on the wire is nobody's fault.
    if (status != STATUS_OK || is_older || !is_open(world)) return status;
    avatar->last_input = move.number;
    const AvatarView *view = snapshot_avatar(hosted_world_latest(world)->snapshot, avatar->id);
    avatar->held = move.command;
    avatar->held_placing = view ? view->placing : 0;
    return hosted_world_move(world, move) ? STATUS_OK : error_no_memory(err);
}

Throng__V1__ErrorCode ownership_apply_input(Session *session, const Throng__V1__Input *input,
                                            Error *err) {
    HostedWorld *world = NULL;
    if (host_find_world(session->host, input->world, &world, err) != STATUS_OK)
        return ERROR_CODE(NOT_FOUND);
    if (session->role < ROLE(PARTICIPANT)) {
        error_format(err, (InputPos){0}, "a viewer cannot move an avatar");
        return ERROR_CODE(FORBIDDEN);
    }
    OwnedAvatar *avatar = ownership_find(session, input->world, (AgentId){input->avatar}, err);
    if (!avatar) return ERROR_CODE(FORBIDDEN);
    Status status = move_avatar(world, avatar, input, err);
    return status == STATUS_OK ? ERROR_CODE(UNSPECIFIED) : packet_error_code(status);
}

void ownership_stop_all(Session *session) {
    for (uint32_t i = 0; i < session->avatars.count; i++) {
        OwnedAvatar *avatar = &session->avatars.items[i];
        avatar->held_placing = 0;
        HostedWorld *world = world_of(session, avatar);
        if (is_open(world)) hosted_world_move(world, move_to_stop(avatar->id, avatar->last_input));
    }
}

void ownership_leave_in_world(Call *call, Runner *runner) {
    Error err;
    Status status = runner->world ? runner_leave(runner, call->avatar, &err) : STATUS_OK;
    call_settle(call, status, NULL, &err);
}

void ownership_release(Session *session, uint32_t world, AgentId avatar) {
    const OwnedAvatar *owned = ownership_find(session, world, avatar, NULL);
    if (!owned) return;
    HostedWorld *hosted = world_of(session, owned);
    ownership_remove(session, world, avatar, NULL);
    Call *call = is_open(hosted)
                     ? call_create_errand(session->host, hosted, ownership_leave_in_world, avatar)
                     : NULL;
    if (call) host_post(session->host, call);
}

void ownership_release_all(Session *session) {
    while (session->avatars.count > 0)
        ownership_release(session, session->avatars.items[0].world, session->avatars.items[0].id);
}
