#include "host/call.h"

#include <stdarg.h>
#include <stdio.h>

#include "host/view/agents.h"
#include "host/view/situation.h"

Call *call_create(Host *host) {
    Call *call = NEW(Call, 1);
    if (call) call->host = host;
    return call;
}

Call *call_create_errand(Host *host, HostedWorld *world, WorldAction action, AgentId avatar) {
    Call *call = NEW(Call, 1);
    if (call) *call = (Call){.host = host, .world = world, .action = action, .avatar = avatar};
    return call;
}

void call_destroy(Call *call) {
    if (!call) return;
    if (call->message) throng__v1__client_message__free_unpacked(call->message, NULL);
    packet_release(call->response);
    reply_memory_free(&call->memory);
    free(call->luggage);
    free(call->guest);
    free(call);
}

Call *call_list_take(CallList *list) {
    Call *call = STAILQ_FIRST(list);
    if (call) STAILQ_REMOVE_HEAD(list, link);
    return call;
}

void call_answer(Call *call, Throng__V1__Response *response) {
    if (call->memory.has_failed && response->body_case != THRONG__V1__RESPONSE__BODY_ERROR) {
        call_fail_no_memory(call);
        return;
    }
    call->answered = true;
    call->refused = response->body_case == THRONG__V1__RESPONSE__BODY_ERROR;
    if (!call->message) return;
    response->id = call_request(call)->id;
    call->response = packet_create(SERVER_MESSAGE(RESPONSE, response, response));
    reply_memory_free(&call->memory);
}

void call_answer_done(Call *call) {
    Throng__V1__Done done = THRONG__V1__DONE__INIT;
    call_answer(call, RESPONSE(DONE, done, &done));
}

void call_answer_info(Call *call, const Publication *publication) {
    Throng__V1__WorldInfo info = publication->info;
    call_answer(call, RESPONSE(WORLD, world, &info));
}

void call_answer_state(Call *call, const WorldDef *def, const Publication *publication,
                       bool signals) {
    char hash[WORLD_HASH_TEXT_SIZE];
    world_hash_format(publication->hash, hash);
    Throng__V1__WorldInfo info = publication->info;
    Throng__V1__State state = THRONG__V1__STATE__INIT;
    state.world = &info;
    state.hash = hash;
    state.agents =
        agents_create(def, publication->snapshot, NULL, publication->snapshot->count, signals);
    state.alarm = publication->snapshot->alarm;
    state.n_doors = publication->snapshot->door_count;
    state.doors = NEW(Throng__V1__DoorState, state.n_doors);
    if (state.doors) doors_to_wire(publication->snapshot, state.doors);
    Throng__V1__Frame *situation = situation_create(publication->snapshot);
    if (state.agents && state.doors && situation) {
        state.hazards = situation->hazards;
        state.muster = situation->muster;
        call_answer(call, RESPONSE(STATE, state, &state));
    } else {
        call_fail_no_memory(call);
    }
    throng__v1__frame__free_unpacked(situation, NULL);
    free(state.agents);
    free(state.doors);
}

static void answer_error(Call *call, Throng__V1__ErrorCode code, const Error *err) {
    Throng__V1__Vector place_m;
    Throng__V1__Error error = packet_error(code, err);
    error.place_m = packet_place(err, &place_m);
    call_answer(call, RESPONSE(ERROR, error, &error));
}

void call_fail(Call *call, Status status, const Error *err) {
    answer_error(call, packet_error_code(status), err);
}

void call_settle(Call *call, Status status, Throng__V1__Response *response, const Error *err) {
    if (status != STATUS_OK)
        call_fail(call, status, err);
    else if (response)
        call_answer(call, response);
    else
        call_answer_done(call);
}

void call_fail_no_memory(Call *call) { call_refuse(call, ERROR_CODE(INTERNAL), "out of memory"); }

void call_refuse(Call *call, Throng__V1__ErrorCode code, const char *format, ...) {
    Error err = {0};
    va_list args;
    va_start(args, format);
    vsnprintf(err.message, sizeof err.message, format, args);
    va_end(args);
    answer_error(call, code, &err);
}

bool call_needs_instructor(Call *call, const char *what) {
    if (call->role >= THRONG__V1__ROLE__ROLE_INSTRUCTOR) return false;
    call_refuse(call, ERROR_CODE(FORBIDDEN), "%s needs the role instructor", what);
    return true;
}

void returns_post(Returns *returns, CallList *calls, Refusals *refusals) {
    pthread_mutex_lock(&returns->lock);
    STAILQ_CONCAT(&returns->calls, calls);
    for (uint32_t i = 0; i < refusals->count && returns->refusals.count < WORLD_MAX_AVATARS; i++)
        (void)ARRAY_PUSH(&returns->refusals, refusals->items[i]);
    refusals->count = 0;
    pthread_mutex_unlock(&returns->lock);
    uv_async_send(&returns->bell);
}

void returns_collect(Returns *returns, CallList *calls, Refusals *refusals) {
    pthread_mutex_lock(&returns->lock);
    STAILQ_CONCAT(calls, &returns->calls);
    *refusals = returns->refusals;
    returns->refusals = (Refusals){0};
    pthread_mutex_unlock(&returns->lock);
}
