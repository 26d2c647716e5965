#include <inttypes.h>

#include "host/fork/stored_scenario.h"
#include "host/host_state.h"
#include "host/library/requests.h"
#include "host/request_stages.h"

bool refuse_new_world(Call *call, Throng__V1__Mode mode) {
    Error err;
    if ((uint32_t)mode > MODE(LOCKSTEP))
        call_refuse(call, ERROR_CODE(UNSUPPORTED), "this server knows no mode %d", (int)mode);
    else if (host_check_room(call->host, &err) != STATUS_OK)
        call_fail(call, STATUS_FULL, &err);
    return call->answered;
}

// The luggage is a moment that has only a scenario, a seed and a window: the new world's start.
static Status pack_start(Call *call, uint32_t like_world, Error *err) {
    HostedWorld *like = NULL;
    Status status = like_world ? host_find_world(call->host, like_world, &like, err) : STATUS_OK;
    if (status != STATUS_OK) return status;
    Moment *start = call->luggage = NEW(Moment, 1);
    if (!start) return error_no_memory(err);
    if (like)
        *start = (Moment){.seed = hosted_world_latest(like)->info.seed,
                          .scenario = scenario_retain(hosted_world_scenario(like)),
                          .window_s = hosted_world_window_s(like)};
    return STATUS_OK;
}

void create_check(Call *call) {
    const Throng__V1__CreateWorld *create = call_request(call)->create_world;
    if (create->seed > INT64_MAX)  // the limit of an integer in the database
        call_refuse(call, ERROR_CODE(INVALID), "the seed is %" PRIu64 "; need %" PRId64 " at most",
                    create->seed, INT64_MAX);
    else if ((create->scenario != NULL) + (create->like_world != 0) + (create->like_run != 0) > 1)
        call_refuse(call, ERROR_CODE(INVALID),
                    "the request needs only one of scenario, like_world and like_run");
    if (call->answered || refuse_new_world(call, create->mode)) return;
    Error err;
    Status status = pack_start(call, create->like_world, &err);
    if (status == STATUS_OK)
        call->host->worlds_in_making++;
    else
        call_fail(call, status, &err);
}

static Status load_like_run(const Call *call, uint64_t id, Moment *start, Error *err) {
    RecordedRun run;
    Status status = run_open_at(database_of(call), id, LAST_TICK, &run, err);
    if (status == STATUS_OK) status = stored_scenario_load(&run, &start->scenario, err);
    if (status == STATUS_OK) {
        start->seed = run.row.seed;
        start->window_s = (double)run.row.window_ticks / run.row.tick_rate_hz;
    }
    recorded_run_close(&run);
    return status;
}

static Status load_start(const Call *call, Moment *start, Error *err) {
    const Throng__V1__CreateWorld *create = call_request(call)->create_world;
    if (start->scenario) return STATUS_OK;
    if (create->like_run) return load_like_run(call, create->like_run, start, err);
    Status status = load_requested(call, create->scenario, &start->scenario, err);
    if (status == STATUS_OK) start->seed = site_def(start->scenario->site)->seed;
    return status;
}

static uint64_t agents_at_start(const WorldDef *def) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < def->population_count; i++)
        count += (uint64_t)def->populations[i].count + def->populations[i].at_count;
    return count;
}

void create_world(Call *call) {
    const Throng__V1__CreateWorld *create = call_request(call)->create_world;
    Moment *start = call->luggage;
    Error err;
    Status status = load_start(call, start, &err);
    if (status == STATUS_OK)
        status = host_promise_agents(call, agents_at_start(site_def(start->scenario->site)), &err);
    if (status != STATUS_OK) goto done;
    bool has_seed = create->seeding_case == THRONG__V1__CREATE_WORLD__SEEDING_SEED;
    HostedWorldDef def = {
        .seed = has_seed ? create->seed : start->seed,
        .mode = create->mode == MODE(LOCKSTEP) ? MODE(LOCKSTEP) : MODE(REALTIME),
        .paused = create->paused,
        .scenario = start->scenario,
        .pool = host_def(call->host)->pool,
        .warn = host_def(call->host)->warn,
    };
    status = hosted_world_create(start->scenario->site, def, &call->world, &err);
    if (status != STATUS_OK) goto done;
    status = create->scenario ? host_record_world(call->host, call->world, start->scenario,
                                                  bundled_name(create->scenario), &err)
                              : host_record_fork(call->host, call->world, start, &err);
done:
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        hosted_world_destroy(call->world);
    }
    moment_free(start);
}

void create_finish(Call *call) {
    host_end_making(call);
    if (call->answered) return;
    Error err;
    Status status = host_add_world(call->host, call->world, &err);
    if (status == STATUS_OK)
        call_answer_info(call, hosted_world_latest(call->world));
    else
        call_fail(call, status, &err);
}
