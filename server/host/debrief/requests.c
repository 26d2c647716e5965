#include "host/debrief/requests.h"

#include "host/debrief/head_count.h"
#include "host/debrief/report.h"
#include "host/fork/recall.h"
#include "host/fork/requests.h"
#include "host/host_state.h"
#include "jobs/steady_clock.h"

#define FASTEST_REPLAY 1000.0
#define LATEST_TIME_S 1e9

void share_check(Call *call) {
    const Throng__V1__ShareReplay *share = call_request(call)->share_replay;
    const Throng__V1__WorldInfo *info = &hosted_world_latest(call->world)->info;
    if (!(share->time_s >= 0 && share->time_s <= LATEST_TIME_S))
        call_refuse(call, ERROR_CODE(INVALID), "time_s is %g; need 0 to %g", share->time_s,
                    LATEST_TIME_S);
    else if (!(share->speed >= 0 && share->speed <= FASTEST_REPLAY))
        call_refuse(call, ERROR_CODE(INVALID), "the speed is %g; need up to %g", share->speed,
                    FASTEST_REPLAY);
    else if (share->run != 0 && !(info->replay && info->replay->run == share->run))
        call->world = NULL;  // by way of a worker, which looks for the run
}

void share_check_run(Call *call) {
    RecordedRun run;
    Error err;
    Status status = run_open_at(database_of(call), call_request(call)->share_replay->run, LAST_TICK,
                                &run, &err);
    recorded_run_close(&run);
    if (status == STATUS_OK)
        call->moves_on = true;
    else
        call_fail(call, status, &err);
}

void share_in_world(Call *call, Runner *runner) {
    const Throng__V1__ShareReplay *share = call_request(call)->share_replay;
    Throng__V1__SharedReplay replay = THRONG__V1__SHARED_REPLAY__INIT;
    replay.run = share->run;
    replay.time_s = share->time_s;
    replay.playing = share->playing;
    replay.speed = share->speed > 0 ? share->speed : 1;
    replay.selected = share->selected;
    replay.server_time_s = steady_now_s();
    runner_share(runner, share->run != 0 ? &replay : NULL);
    call_answer_info(call, runner_refresh(runner));
}

bool admit_guest(Call *call, uint64_t run) {
    const Session *session = call->session;
    bool is_shared = false;
    uint32_t own_world = 0;  // ids of avatars mean something in the run's own world only
    for (uint32_t i = 0; run != 0 && i < host_world_count(call->host); i++) {
        const Throng__V1__WorldInfo *info =
            &hosted_world_latest(host_world_at(call->host, i))->info;
        is_shared |=
            info->replay && info->replay->run == run && session_admits_world(session, info->id);
        if (info->run == run) own_world = info->id;
    }
    if (!is_shared || !(call->guest = NEW(Hearer, 1))) return false;
    session_as_hearer(session, own_world, call->guest);
    call->guest->reads_all_text = false;
    call->code = session->code;
    return true;
}

static void answer_head_count(Call *call, const World *world, const Visitors *visitors) {
    Throng__V1__HeadCount *count = NULL;
    Error err;
    Status status = head_count_create(world, visitors, &count, &err);
    call_settle(call, status, RESPONSE(HEAD_COUNT, head_count, count), &err);
    throng__v1__head_count__free_unpacked(count, NULL);
}

void count_heads_check(Call *call) {
    Moment *moment = call->luggage = NEW(Moment, 1);
    if (moment)
        *moment = (Moment){.run = call->run, .tick = TICK_OF(call_request(call)->count_heads)};
    else
        call_fail_no_memory(call);
}

void count_heads_in_world(Call *call, Runner *runner) {
    Moment *moment = call->luggage;
    if (runner->world && moment->tick == LAST_TICK) {
        answer_head_count(call, runner->world, &runner->visitors);
        return;
    }
    Error err;
    Status status = runner_recall(runner, moment->tick, moment, &err);
    if (status == STATUS_OK)
        call->moves_on = true;
    else
        call_fail(call, status, &err);
}

void count_heads(Call *call) {
    Moment *moment = call->luggage;
    Error err;
    Status status = moment_reach(moment, database_of(call), NULL, &err);
    if (status == STATUS_OK)
        answer_head_count(call, moment->world, &moment->visitors);
    else
        call_fail(call, status, &err);
}

void count_heads_finish(Call *call) { moment_free(call->luggage); }

void get_report(Call *call) {
    const Throng__V1__GetReport *request = call_request(call)->get_report;
    if ((uint32_t)request->form > REPORT_FORM(PAGE)) {
        call_refuse(call, ERROR_CODE(UNSUPPORTED), "this server knows no form %d",
                    (int)request->form);
        return;
    }
    const HostDef *host = host_def(call->host);
    ReportDef def = {host->database_path, request->run,    *request->code ? request->code : NULL,
                     call->guest,         call->code.text, request->form};
    Throng__V1__DrillReport *report = NULL;
    Error err;
    // The run of a world that is only paused may lack its last moments. If the disk will not have
    // them, the report is of the rest.
    if (host->recorder) (void)recorder_flush(host->recorder, &err);
    Status status = report_create(def, &report, &err);
    call_settle(call, status, RESPONSE(DRILL_REPORT, drill_report, report), &err);
    throng__v1__drill_report__free_unpacked(report, NULL);
}
