#include "host/drive/requests.h"

#include "host/drive/actions.h"
#include "host/drive/answer.h"
#include "host/host_state.h"
#include "host/library/requests.h"
#include "host/request_stages.h"
#include "host/view/scene.h"

static Status obey(Runner *runner, const Throng__V1__Actions *actions, Error *err) {
    Status status = actions_check(runner->world, actions, err);
    if (status != STATUS_OK) return status;
    size_t count = actions_command_count(actions);
    Command *commands = NEW(Command, count);
    if (!commands) return error_no_memory(err);
    for (size_t i = 0; i < count; i++) commands[i] = actions_command(actions, i);
    status = runner_order(runner, commands, (uint32_t)count, &(AgentId){0}, err);
    free(commands);
    return status;
}

bool refuse_actions(Call *call, Runner *runner, const Throng__V1__Actions *actions) {
    Error err;
    Status status = actions ? obey(runner, actions, &err) : STATUS_OK;
    if (status != STATUS_OK) call_fail(call, status, &err);
    return call->answered;
}

void drive_agents(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    if (!refuse_actions(call, runner, call_request(call)->drive->actions)) call_answer_done(call);
}

// The place of the session's batch with this id, or with zero a free place. NULL if there is none.
static Batch **place_of(Session *session, uint32_t id) {
    Batch **places = session->batches.items;
    for (size_t i = 0; i < SESSION_MOST_BATCHES; i++)
        if ((places[i] ? places[i]->id : 0) == id) return &places[i];
    return NULL;
}

static Batch **find_batch(Call *call, uint32_t id) {
    Batch **place = id > 0 ? place_of(call->session, id) : NULL;
    if (!place) call_refuse(call, ERROR_CODE(NOT_FOUND), "this session has no batch %u", id);
    return place;
}

void create_batch(Call *call) {
    const Throng__V1__CreateBatch *create = call_request(call)->create_batch;
    Batch **place = place_of(call->session, 0);
    if (!place) {
        call_refuse(call, ERROR_CODE(LIMIT), "this session has %d batches; close one first",
                    SESSION_MOST_BATCHES);
        return;
    }
    Error err;
    Scenario *scenario = NULL;
    Throng__V1__BatchInfo info = THRONG__V1__BATCH_INFO__INIT;
    Status status = load_requested(call, create->scenario, &scenario, &err);
    if (status == STATUS_OK)
        status =
            scene_create_decorated(site_def(scenario->site), scenario->decor, &info.scene, &err);
    if (status == STATUS_OK) status = batch_create(scenario->site, create, place, &err);
    if (status == STATUS_OK) {
        info.batch = (*place)->id = ++call->session->batches.last_id;
        info.seed = site_def(scenario->site)->seed;
        call_answer(call, RESPONSE(BATCH, batch, &info));
    } else {
        call_fail(call, status, &err);
    }
    scene_destroy(info.scene);
    scenario_destroy(scenario);
}

void step_batch(Call *call) {
    const Throng__V1__StepBatch *step = call_request(call)->step_batch;
    Batch **place = find_batch(call, step->batch);
    if (!place) return;
    Error err;
    Status status = batch_step(*place, step, &call->cancelled, &err);
    if (status == STATUS_OK)
        call_answer_batch(call, *place, step);
    else
        call_fail(call, status, &err);
}

void close_batch(Call *call) {
    Batch **place = find_batch(call, call_request(call)->close_batch->batch);
    if (!place) return;
    batch_destroy(*place);
    *place = NULL;
    call_answer_done(call);
}
