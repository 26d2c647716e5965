// throng bench serve: a world of 10,000 agents at 20 Hz, recorded, and streamed to 50 clients.
#include <stdio.h>

#include "cli/bench/bench.h"
#include "cli/bench/serve_clients.h"
#include "cli/bench/serve_daemon.h"
#include "jobs/steady_clock.h"

enum { AGENTS = 10000, CLIENTS = 50, TICK_RATE_HZ = 20, WARM_UP_S = 2, MEASURED_S = 10 };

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

enum { TICKS, LATE_TICKS, TICK_S, CPU_S, RECORDED_BYTES, UNRECORDED_FRAMES, METRIC_COUNT };

static const char *const metric_names[METRIC_COUNT] = {
    [TICKS] = "throng_ticks_total",
    [LATE_TICKS] = "throng_late_ticks_total",
    [TICK_S] = "throng_tick_seconds_sum",
    [CPU_S] = "process_cpu_seconds_total",
    [RECORDED_BYTES] = "throng_recorder_written_bytes_total",
    [UNRECORDED_FRAMES] = "throng_recorder_frames_dropped_total",
};

typedef struct {
    double duration_s;
    double rises[METRIC_COUNT];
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
    double before[METRIC_COUNT];
    Clients *clients = NULL;
    Status status =
        clients_connect(daemon->port, CLIENTS, THRONG__V1__ROLE__ROLE_VIEWER, &clients, err);
    for (uint32_t i = 0; status == STATUS_OK && i < CLIENTS; i++) {
        view.follow = 1 + i * (AGENTS / CLIENTS);
        status = clients_watch(clients, i, watch, err);
    }
    if (status == STATUS_OK) status = clients_read(clients, steady_now_s() + WARM_UP_S, err);
    if (status == STATUS_OK) clients_take_counts(clients);
    if (status == STATUS_OK)
        status = child_daemon_measure(daemon, metric_names, METRIC_COUNT, before, err);
    double start_s = steady_now_s();
    if (status == STATUS_OK) status = clients_read(clients, start_s + MEASURED_S, err);
    if (status == STATUS_OK) out->received = clients_take_counts(clients);
    if (status == STATUS_OK)
        status = child_daemon_measure(daemon, metric_names, METRIC_COUNT, out->rises, err);
    out->duration_s = steady_now_s() - start_s;
    for (int i = 0; status == STATUS_OK && i < METRIC_COUNT; i++) out->rises[i] -= before[i];
    clients_destroy(clients);
    return status;
}

// The window cuts a tick at each end, so a rate holds when it is within 1 % of the tick rate.
static void report_result(CliRows *report, const Audience *audience, const Result *result) {
    const double *rises = result->rises, least_hz = 0.99 * TICK_RATE_HZ;
    double tick_hz = rises[TICKS] / result->duration_s;
    double frame_hz = (double)result->received.fewest_frames / result->duration_s;
    const struct {
        const char *name, *reference;
        double measured;
        bool holds;
    } rows[] = {
        {"ticks per second", "20, within 1 %", tick_hz, tick_hz >= least_hz},
        {"frames per second, slowest client", "20, within 1 %", frame_hz, frame_hz >= least_hz},
        {"frames not recorded", "0", rises[UNRECORDED_FRAMES],
         rises[UNRECORDED_FRAMES] == 0 && rises[RECORDED_BYTES] > 0},
        {"late ticks", NULL, rises[LATE_TICKS], false},
        {"ms per tick", NULL, 1e3 * rises[TICK_S] / rises[TICKS], false},
        {"daemon's load, % of a core", NULL, 100 * rises[CPU_S] / result->duration_s, false},
        {"bytes per agent and frame", NULL,
         (double)result->received.bytes / (double)result->received.agents, false},
        {"MB/s to all clients", NULL, (double)result->received.bytes / 1e6 / result->duration_s,
         false},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char name[128];
        snprintf(name, sizeof name, "%s: %s", audience->name, rows[i].name);
        bench_row(report, name, rows[i].reference, rows[i].measured,
                  rows[i].reference ? bench_holds(rows[i].holds) : VERDICT_NONE);
    }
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
