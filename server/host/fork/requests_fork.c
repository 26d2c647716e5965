// A fork takes its parent's past between two ticks, and is stepped to its tick on a worker. So the
// parent waits for nothing.
#include <inttypes.h>
#include <stdio.h>

#include "host/fork/recall.h"
#include "host/fork/requests.h"
#include "host/fork/travellers.h"
#include "host/host_state.h"
#include "host/request_stages.h"

typedef struct {
    Moment moment;
    Throng__V1__WorldInfo parent;  // only its numbers; all zeros for a stored run
    Travellers travellers;
    Moves moves;  // that waited for the parent's next tick
} Forking;

void fork_check(Call *call) {
    const Throng__V1__Fork *fork = call_request(call)->fork;
    if ((uint32_t)fork->absence > ABSENCE(LEAVE))
        call_refuse(call, ERROR_CODE(UNSUPPORTED), "this server knows no absence %d",
                    (int)fork->absence);
    if (call->answered || refuse_new_world(call, fork->mode)) return;
    Forking *job = call->luggage = NEW(Forking, 1);
    if (!job || (call->world && !travellers_list(call->world, fork->rewind ? NULL : call->session,
                                                 &job->travellers))) {
        if (job) free(job->travellers.items);
        call_fail_no_memory(call);
        return;
    }
    job->moment = (Moment){.run = call->run, .tick = TICK_OF(fork)};
    call->host->worlds_in_making++;
}

void fork_in_world(Call *call, Runner *runner) {
    Forking *job = call->luggage;
    job->parent = runner->now.info;
    Error err;
    Status status = runner_recall(runner, job->moment.tick, &job->moment, &err);
    bool is_present = runner->world && job->moment.tick == job->parent.tick;
    if (status == STATUS_OK && is_present && !hosted_world_copy_moves(call->world, &job->moves))
        status = error_no_memory(&err);
    if (status == STATUS_OK)
        call->moves_on = true;
    else
        call_fail(call, status, &err);
}

static HostedWorldDef describe_fork(const Call *call, Forking *job) {
    const Throng__V1__Fork *fork = call_request(call)->fork;
    Throng__V1__Mode mode = fork->mode ? fork->mode : job->parent.mode;
    if (mode != MODE(LOCKSTEP)) mode = MODE(REALTIME);
    bool waits = mode == MODE(REALTIME) && (fork->rewind || job->parent.id == 0);
    return (HostedWorldDef){
        .seed = job->moment.seed,
        .mode = mode,
        .paused = fork->start_case ? fork->paused : waits || job->parent.phase == PHASE(PAUSED),
        .scenario = job->moment.scenario,
        .moment = &job->moment,
        .pool = host_def(call->host)->pool,
        .warn = host_def(call->host)->warn,
    };
}

static Status carry_on(const Throng__V1__Fork *fork, Forking *job, HostedWorld *world, Error *err) {
    Runner *runner = hosted_world_runner(world);
    runner->now.info.parent_world = job->parent.id;
    if (job->parent.mode == runner->now.info.mode)
        runner->now.info.speed = runner->now.info.actual_speed = job->parent.speed;
    Status status = runner_catch_up(runner, &job->moment, err);
    for (uint32_t i = 0; status == STATUS_OK && i < job->moves.count; i++)
        if (!hosted_world_move(world, (Move){.command = job->moves.items[i].command}))
            status = error_no_memory(err);
    Throng__V1__Absence usual = fork->rewind ? ABSENCE(STAND) : ABSENCE(HOLD);
    if (status != STATUS_OK) return status;
    return travellers_seat(&job->travellers, &job->moment, world, fork->rewind,
                           fork->absence ? fork->absence : usual, err);
}

void fork_world(Call *call) {
    const HostDef *host = host_def(call->host);
    Forking *job = call->luggage;
    Moment *moment = &job->moment;
    Error err;
    // The pool is left to the live worlds.
    Status status = moment_reach(moment, host->database_path, NULL, &err);
    bool replaces = call_request(call)->fork->rewind && !call_request(call)->fork->keep_parent &&
                    job->parent.id != 0 && job->parent.phase != PHASE(ENDED);
    if (status == STATUS_OK && !replaces)
        status = host_promise_agents(call, world_agent_count(moment->world), &err);
    if (status == STATUS_OK)
        status = hosted_world_create(moment->scenario->site, describe_fork(call, job), &call->world,
                                     &err);
    if (status == STATUS_OK) status = host_record_fork(call->host, call->world, moment, &err);
    if (status == STATUS_OK) status = carry_on(call_request(call)->fork, job, call->world, &err);
    if (status == STATUS_OK) return;
    call_fail(call, status, &err);
    hosted_world_destroy(call->world);
}

typedef struct {
    uint32_t successor;
    double time_s;
    bool is_kept;
} Succession;

static void give_way(Call *call, Runner *runner) {
    const Succession *succession = call->luggage;
    char reason[64];
    snprintf(reason, sizeof reason, "It was rewound to %.1f s.", succession->time_s);
    if (!succession->is_kept) runner_end(runner, RECORDING_STOPPED, reason);
    if (runner->world) runner_pause(runner, true);
    runner->now.info.successor = succession->successor;
    runner_share(runner, NULL);
    call_answer_done(call);
}

// Watchers hear of it from the parent. Whoever only has an avatar in it must be told.
static void tell_owners(HostedWorld *parent, uint32_t successor, bool is_kept) {
    Throng__V1__WorldInfo info = hosted_world_latest(parent)->info;
    info.successor = successor;
    info.replay = NULL;
    if (info.phase != PHASE(ENDED)) info.phase = is_kept ? PHASE(PAUSED) : PHASE(ENDED);
    const Roster *roster = hosted_world_roster(parent);
    for (uint32_t i = 0; i < roster->people.count; i++) {
        Session *session = roster->people.items[i]->session;
        uint32_t first = 0;
        while (roster->people.items[first]->session != session) first++;
        if (first == i && !session_is_watching(session, info.id))
            session_notify(session, packet_create(SERVER_MESSAGE(WORLD, world, &info)));
    }
}

static void retire_parent(const Call *call, HostedWorld *parent) {
    const Throng__V1__WorldInfo *fork = &hosted_world_latest(call->world)->info;
    bool is_kept = call_request(call)->fork->keep_parent;
    tell_owners(parent, fork->id, is_kept);
    Call *order = call_create_errand(call->host, parent, give_way, (AgentId){0});
    Succession *succession = NEW(Succession, 1);
    if (!order || !succession) {
        call_destroy(order);
        free(succession);
        return;
    }
    *succession = (Succession){fork->id, (double)fork->tick / fork->tick_rate_hz, is_kept};
    order->luggage = succession;
    host_post(call->host, order);
}

static void launch(Call *call, const Forking *job) {
    Error err;
    Status status = host_add_world(call->host, call->world, &err);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    bool rewinds = call_request(call)->fork->rewind;
    HostedWorld *parent = NULL;
    if (host_find_world(call->host, job->parent.id, &parent, NULL) == STATUS_OK) {
        if (rewinds) retire_parent(call, parent);
        travellers_hand_over(&job->travellers, parent, call->world, rewinds);
        if (!rewinds) travellers_reclaim(call->session, job->parent.id, call->world);
    }
    Throng__V1__WorldInfo info = hosted_world_latest(call->world)->info;
    Throng__V1__Forked forked = THRONG__V1__FORKED__INIT;
    forked.world = &info;
    forked.ticks_stepped = job->moment.ticks_stepped;
    forked.rows_read = job->moment.work.rows;
    forked.database_steps = job->moment.work.steps;
    call_answer(call, RESPONSE(FORKED, forked, &forked));
}

void fork_finish(Call *call) {
    Forking *job = call->luggage;
    host_end_making(call);
    if (!call->answered) launch(call, job);
    moment_free(&job->moment);
    free(job->travellers.items);
    free(job->moves.items);
}
