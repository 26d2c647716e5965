// throng bench overload: a live world of 10,000 agents with its viewers, alone and then beside
// worlds that ask for far more than the machine has. All are recorded, and watched.
#include "base/order.h"
#include "cli/bench/bench.h"
#include "cli/bench/child/daemon.h"
#include "cli/bench/load/clients.h"
#include "jobs/steady_clock.h"

enum { VIEWERS = 10, SETTLE_S = 2, MEASURED_S = 8, HEAVY_SPEED = 100 };

static const char light_scenario[] = CROSSING(160, 158, 2500);
static const char heavy_scenario[] = CROSSING(500, 498, 25000);

static const struct {
    const char *name;
    uint32_t heavy_worlds;
} rounds[] = {{"alone", 0}, {"beside 1 overloaded world", 1}, {"beside 6", 6}};

typedef struct {
    ChildDaemon daemon;
    Clients *clients;  // the viewers, and then one who makes and watches the heavy worlds
    uint32_t heavy_worlds;
    ARRAY(double) delays_s;  // from when a tick was due until a viewer had its frame
    bool out_of_memory;
} Trial;

static void note_frame(void *context, uint32_t client, const Throng__V1__Frame *frame) {
    Trial *trial = context;
    if (client < VIEWERS)
        trial->out_of_memory |=
            !ARRAY_PUSH(&trial->delays_s, steady_now_s() - frame->server_time_s);
}

static Status watch(Trial *trial, uint32_t client, uint32_t world, Error *err) {
    Throng__V1__View view = THRONG__V1__VIEW__INIT;
    view.encoding = THRONG__V1__ENCODING__ENCODING_PACKED;
    view.radius_m = 30;
    view.follow = 1 + 100 * client;
    Throng__V1__Watch request = THRONG__V1__WATCH__INIT;
    request.world = world;
    request.view = &view;
    return clients_call(trial->clients, client, THRONG_REQUEST(WATCH, watch, &request), NULL, err);
}

static Status add_heavy_world(Trial *trial, Error *err) {
    Throng__V1__Scenario scenario = THRONG__V1__SCENARIO__INIT;
    scenario.source_case = THRONG__V1__SCENARIO__SOURCE_YAML;
    scenario.yaml = (char *)heavy_scenario;
    Throng__V1__CreateWorld create = THRONG__V1__CREATE_WORLD__INIT;
    create.scenario = &scenario;
    Throng__V1__SetSpeed hurry = THRONG__V1__SET_SPEED__INIT;
    hurry.world = CLIENTS_WORLD + ++trial->heavy_worlds;
    hurry.speed = HEAVY_SPEED;
    Status status = clients_call(trial->clients, VIEWERS,
                                 THRONG_REQUEST(CREATE_WORLD, create_world, &create), NULL, err);
    if (status == STATUS_OK)
        status = clients_call(trial->clients, VIEWERS, THRONG_REQUEST(SET_SPEED, set_speed, &hurry),
                              NULL, err);
    return status == STATUS_OK ? watch(trial, VIEWERS, hurry.world, err) : status;
}

// The sum of their speeds, and how many of them say that they are overloaded.
static Status ask_heavy_worlds(Trial *trial, double *speed, uint32_t *overloaded, Error *err) {
    Throng__V1__ListWorlds list = THRONG__V1__LIST_WORLDS__INIT;
    const Throng__V1__Response *response = NULL;
    Status status = clients_call(trial->clients, VIEWERS,
                                 THRONG_REQUEST(LIST_WORLDS, list_worlds, &list), &response, err);
    for (size_t i = 0; status == STATUS_OK && i < response->worlds->n_worlds; i++) {
        const Throng__V1__WorldInfo *world = response->worlds->worlds[i];
        if (world->id == CLIENTS_WORLD) continue;
        *speed += world->actual_speed;
        *overloaded += world->actual_speed < world->speed;
    }
    return status;
}

static Status measure(Trial *trial, const char *name, CliRows *report, Error *err) {
    DaemonLoad load = {0};
    double speed = 0;
    uint32_t overloaded = 0;
    Status status = clients_read(trial->clients, steady_now_s() + SETTLE_S, err);
    if (status == STATUS_OK) status = child_daemon_measure(&trial->daemon, &load, err);
    trial->delays_s.count = 0;
    if (status == STATUS_OK) status = clients_read(trial->clients, load.time_s + MEASURED_S, err);
    if (status == STATUS_OK) status = child_daemon_measure_rise(&trial->daemon, &load, err);
    if (status == STATUS_OK) status = ask_heavy_worlds(trial, &speed, &overloaded, err);
    if (status != STATUS_OK) return status;
    if (trial->out_of_memory) return error_no_memory(err);
    size_t frames = trial->delays_s.count;
    if (frames == 0) return error_set(err, STATUS_IO, "the viewers got no frame");

    doubles_sort(trial->delays_s.items, frames);
    bench_group(name);
    load_report_rate(report, &load, "ticks per second", load.ticks);
    bench_claim(report, "late ticks", "0", load.late_ticks, load.late_ticks == 0);
    bench_claim(report, "frames not recorded", "0", load.unrecorded_frames,
                load.unrecorded_frames == 0);
    load_report_tick_time(report, &load);
    bench_figure(report, "due to frame, 99th percentile ms",
                 1e3 * trial->delays_s.items[frames * 99 / 100]);
    if (trial->heavy_worlds == 0) return STATUS_OK;
    bench_claim(report, "others that say they are overloaded", "all", overloaded,
                overloaded == trial->heavy_worlds);
    bench_figure(report, "sum of their speeds", speed);
    return STATUS_OK;
}

Status bench_overload(CliRows *report, Error *err) {
    Trial trial = {0};
    Status status = child_daemon_start(&trial.daemon, light_scenario, err);
    if (status == STATUS_OK)
        status = clients_connect(trial.daemon.port, VIEWERS + 1, THRONG__V1__ROLE__ROLE_ADMIN,
                                 &trial.clients, err);
    for (uint32_t i = 0; status == STATUS_OK && i < VIEWERS; i++)
        status = watch(&trial, i, CLIENTS_WORLD, err);
    if (status == STATUS_OK) clients_observe(trial.clients, note_frame, &trial);
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(rounds); i++) {
        bench_progress("10,000 agents for %d s: %s", MEASURED_S, rounds[i].name);
        while (status == STATUS_OK && trial.heavy_worlds < rounds[i].heavy_worlds)
            status = add_heavy_world(&trial, err);
        if (status == STATUS_OK) status = measure(&trial, rounds[i].name, report, err);
    }
    clients_destroy(trial.clients);
    child_daemon_stop(&trial.daemon);
    free(trial.delays_s.items);
    return status;
}
