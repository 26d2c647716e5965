// A participant is erased in the order in which their data flows, so that none of it follows on:
// from the rosters, from the worlds' threads, out of the recorder's queue, and from the database.
#include <string.h>

#include "host/host_state.h"
#include "host/people/erasure.h"
#include "host/people/people.h"

// The worlds' threads post it once for each avatar, and the request's worker waits for them all.
struct Latch {
    uv_sem_t passed;
    uint32_t awaited;
    bool is_incomplete;  // for lack of memory
};

static void erase_in_world(Call *call, Runner *runner) {
    runner_erase(runner, call->avatar);
    call_answer_done(call);
    uv_sem_post(&call->latch->passed);
}

static void erase_avatar(Call *request, HostedWorld *world, AgentId avatar) {
    Roster *roster = hosted_world_roster(world);
    Person *person = roster_find(roster, avatar);
    if (person) {
        explicit_bzero(person->name, sizeof person->name);
        person->erased = roster->changed = true;
    }
    Call *call = call_create_errand(request->host, world, erase_in_world, avatar);
    request->latch->is_incomplete |= !call;
    if (!call) return;
    call->latch = request->latch;
    call->latch->awaited++;
    host_post(request->host, call);
}

static void erase_listed(Call *request, HostedWorld *world, const Enlistments *list) {
    for (uint32_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i].code.text, request->code.text) == 0)
            erase_avatar(request, world, list->items[i].avatar);
}

void erase_check(Call *call) {
    const Throng__V1__EraseParticipant *request = call_request(call)->erase_participant;
    Error err;
    Status status = code_parse(request->code, &call->code, &err);
    if (status == STATUS_OK && !(call->latch = NEW(Latch, 1))) status = error_no_memory(&err);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    studies_erase(call->host, &call->code, request->run);
    uv_sem_init(&call->latch->passed, 0);
    for (uint32_t w = 0; w < host_world_count(call->host); w++) {
        HostedWorld *world = host_world_at(call->host, w);
        const Roster *roster = hosted_world_roster(world);
        if (request->run != 0 && request->run != hosted_world_latest(world)->info.run) continue;
        erase_listed(call, world, &roster->enlisted);
        erase_listed(call, world, &roster->inherited);
    }
}

static Status erase_stored(const Call *call, Erasure *out, Error *err) {
    const HostDef *host = host_def(call->host);
    if (call->latch->is_incomplete) return error_no_memory(err);
    if (!host->recorder || !host->database_path) {
        if (call->latch->awaited > 0) return STATUS_OK;
        return error_set(err, STATUS_NOT_FOUND, "no world has had a participant %s",
                         call->code.text);
    }
    ErasureDef def = {call->code, call_request(call)->erase_participant->run, true};
    Status status = recorder_flush(host->recorder, err);
    if (status == STATUS_OK) status = studies_flush(call->host, err);
    return status == STATUS_OK ? erasure_run(host->database_path, def, out, err) : status;
}

void erase_participant(Call *call) {
    for (uint32_t i = 0; i < call->latch->awaited; i++) uv_sem_wait(&call->latch->passed);
    Error err;
    Erasure erasure = {0};
    Status status = erase_stored(call, &erasure, &err);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    Throng__V1__Erased erased = THRONG__V1__ERASED__INIT;
    erased.runs = erasure.runs;
    erased.names = erasure.rows.names;
    erased.texts = erasure.rows.texts;
    erased.poses = erasure.rows.poses;
    call_answer(call, RESPONSE(ERASED, erased, &erased));
}

void erase_finish(Call *call) {
    uv_sem_destroy(&call->latch->passed);
    free(call->latch);
}
