// The stages of Act.
#include "host/host_state.h"
#include "host/ownership.h"
#include "host/places.h"
#include "host/request_stages.h"
#include "jobs/steady_clock.h"

static Status read_act(const WorldDef *def, const Throng__V1__Act *act, Command *out, Error *err) {
    *out = (Command){
        .kind = COMMAND_ACT, .agent = {act->avatar}, .subject = NO_DOOR, .value = act->action};
    bool swings = out->value == ACTION_OPEN_DOOR || out->value == ACTION_CLOSE_DOOR;
    if (*act->door && !swings)
        return error_set(err, STATUS_INVALID, "a door goes only with opening or closing it");
    if (out->value != ACTION_TELEPORT && (act->to || act->facing_case))
        return error_set(err, STATUS_INVALID, "a place and a facing go only with a teleport");
    if (out->value != ACTION_RIDE && act->vehicle)
        return error_set(err, STATUS_INVALID, "a vehicle goes only with riding in it");
    if (out->value == ACTION_RIDE) out->subject = act->vehicle;
    if (*act->door) return lookup_name(def, NAMED_DOOR, act->door, &out->subject, err);
    if (out->value != ACTION_TELEPORT) return STATUS_OK;
    out->has_facing = act->facing_case == THRONG__V1__ACT__FACING_FACING_RAD;
    Status status = point_from_wire(def, act->to, "the teleport", out, err);
    if (status != STATUS_OK || !out->has_facing) return status;
    return angle_from_wire(act->facing_rad, "facing_rad", &out->facing_rad, err);
}

void act_check(Call *call) {
    const Throng__V1__Act *act = call_request(call)->act;
    if (!ownership_require(call, act->avatar)) return;
    call->acted_s = steady_now_s();
    Error err;
    Status status = read_act(hosted_world_def(call->world), act, &call->commands.items[0], &err);
    if (status != STATUS_OK) call_fail(call, status, &err);
}

void act_in_world(Call *call, Runner *runner) {
    if (refuse_if_ended(call, runner)) return;
    if (call->role == ROLE(PARTICIPANT) && runner->now.info.tick == 0 &&
        runner->now.info.phase == PHASE(PAUSED)) {
        call_refuse(call, ERROR_CODE(WRONG_PHASE), "the drill has not begun yet");
        return;
    }
    Error err;
    Status status = runner_act(runner, &call->commands.items[0], call->acted_s, &err);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    const Snapshot *snapshot = runner_refresh(runner)->snapshot;
    if (refuse_if_ended(call, runner)) return;
    uint32_t row = snapshot_find(snapshot, call->avatar);
    const AvatarView *avatar = snapshot_avatar(snapshot, call->avatar);
    Throng__V1__Vector position =
        place_to_wire(hosted_world_def(call->world), vec2(snapshot->x_m[row], snapshot->y_m[row]));
    Throng__V1__Acted acted = THRONG__V1__ACTED__INIT;
    acted.tick = snapshot->tick + 1;
    acted.position_m = &position;
    acted.surface = snapshot->surface[row];
    acted.placing = avatar->placing;
    acted.riding = avatar->riding;
    acted.wait_s = avatar->wait_s;
    call_answer(call, RESPONSE(ACTED, acted, &acted));
}
