// throng bench serve: a world of 10,000 agents at 20 Hz, recorded, and streamed to 50 clients.
#include "cli/bench/bench.h"
#include "cli/bench/child/daemon.h"
#include "cli/bench/load/clients.h"
#include "jobs/steady_clock.h"

enum { AGENTS = 10000, CLIENTS = 50, WARM_UP_S = 2, MEASURED_S = 10 };

// At 0.39 people to the square metre.
static const char scenario[] = CROSSING(160, 158, 2500);

typedef struct {
    const char *name;
    Throng__V1__Encoding encoding;
    double radius_m, near_radius_m;
} Audience;

static const Audience audiences[] = {
    {"packed, whole world", THRONG__V1__ENCODING__ENCODING_PACKED, 0, 0},
    {"packed, views of 40 m", THRONG__V1__ENCODING__ENCODING_PACKED, 40, 15},
    {"plain, whole world", THRONG__V1__ENCODING__ENCODING_PLAIN, 0, 0},
};

typedef struct {
    DaemonLoad load;
    Received received;
} Result;

static Status measure(const ChildDaemon *daemon, const Audience *audience, Result *out,
                      Error *err) {
    Throng__V1__View view = THRONG__V1__VIEW__INIT;
    view.encoding = audience->encoding;
    view.compact = true;
    view.radius_m = audience->radius_m;
    view.near_radius_m = audience->near_radius_m;
    Throng__V1__Watch watch = THRONG__V1__WATCH__INIT;
    watch.view = &view;
    Clients *clients = NULL;
    Status status =
        clients_connect(daemon->port, CLIENTS, THRONG__V1__ROLE__ROLE_VIEWER, &clients, err);
    for (uint32_t i = 0; status == STATUS_OK && i < CLIENTS; i++) {
        view.follow = 1 + i * (AGENTS / CLIENTS);
        status = clients_watch(clients, i, watch, err);
    }
    if (status == STATUS_OK) status = clients_read(clients, steady_now_s() + WARM_UP_S, err);
    if (status == STATUS_OK) clients_take_counts(clients);
    if (status == STATUS_OK) status = child_daemon_measure(daemon, &out->load, err);
    if (status == STATUS_OK) status = clients_read(clients, out->load.time_s + MEASURED_S, err);
    if (status == STATUS_OK) out->received = clients_take_counts(clients);
    if (status == STATUS_OK) status = child_daemon_measure_rise(daemon, &out->load, err);
    clients_destroy(clients);
    return status;
}

static void report_result(CliRows *report, const Audience *audience, const Result *result) {
    const DaemonLoad *load = &result->load;
    const Received *got = &result->received;
    bench_group(audience->name);
    load_report_rate(report, load, "ticks per second", load->ticks);
    load_report_rate(report, load, "frames per second, slowest client", (double)got->fewest_frames);
    bench_claim(report, "frames not recorded", "0", load->unrecorded_frames,
                load->unrecorded_frames == 0 && load->recorded_bytes > 0);
    bench_figure(report, "late ticks", load->late_ticks);
    load_report_cost(report, load);
    bench_figure(report, "bytes per agent and frame", (double)got->bytes / (double)got->agents);
    bench_figure(report, "MB/s to all clients", (double)got->bytes / 1e6 / load->time_s);
}

Status bench_serve(CliRows *report, Error *err) {
    ChildDaemon daemon = {0};
    Status status = child_daemon_start(&daemon, scenario, err);
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(audiences); i++) {
        bench_progress("%d clients for %d s: %s", CLIENTS, MEASURED_S, audiences[i].name);
        Result result;
        status = measure(&daemon, &audiences[i], &result, err);
        if (status == STATUS_OK) report_result(report, &audiences[i], &result);
    }
    child_daemon_stop(&daemon);
    return status;
}
