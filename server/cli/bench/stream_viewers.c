// The 1,000 viewers of `throng bench stream`. The daemon and a bare sender of as many bytes take
// turns. The daemon's time is that of all its threads, so its ticks and its recording count too.
#include "base/text.h"
#include "cli/bench/load/bare_sender.h"
#include "cli/bench/stream.h"
#include "jobs/steady_clock.h"

enum { VIEWERS = 1000, TURNS = 5, TURN_S = 2, TURN_TICKS = TURN_S * SCENE_TICK_RATE_HZ };

static const double MOST_OVER_BARE = 1.5;

typedef struct {
    const ChildDaemon *daemon;
    Clients *director, *viewers;
    BareSender *bare;
    const Throng__V1__State *state;  // at the last pause

    // For each turn: CPU time for a tick, and the daemon's over the bare sender's.
    double daemon_ms[TURNS], bare_ms[TURNS], clients_ms[TURNS], ratios[TURNS];
    double bytes, missed;
} Trial;

// Runs the world for a while, and waits until all viewers have seen where it stopped.
static Status run_world(Trial *trial, double time_s, Error *err) {
    Status status = clients_pause(trial->director, 0, false, err);
    if (status == STATUS_OK) status = clients_read(trial->viewers, steady_now_s() + time_s, err);
    uint64_t tick = 0;
    if (status == STATUS_OK) status = clients_pause(trial->director, 0, true, err);
    if (status == STATUS_OK) status = clients_step(trial->director, 0, 0, &trial->state, err);
    if (status == STATUS_OK) tick = trial->state->world->tick;
    return status == STATUS_OK ? clients_await(trial->viewers, tick, err) : status;
}

static Status take_turn(Trial *trial, int turn, Error *err) {
    DaemonLoad load;
    double bare_s = 0;
    uint64_t first_tick = trial->state->world->tick;
    clients_take_counts(trial->viewers);
    Status status = child_daemon_measure(trial->daemon, &load, err);
    double start_ns = bench_cpu_ns();
    if (status == STATUS_OK) status = run_world(trial, TURN_S + 0.5 / SCENE_TICK_RATE_HZ, err);
    double clients_ms = (bench_cpu_ns() - start_ns) / 1e6;
    if (status == STATUS_OK) status = child_daemon_measure_rise(trial->daemon, &load, err);
    if (status != STATUS_OK) return status;

    Received received = clients_take_counts(trial->viewers);
    double ticks = (double)MAX(trial->state->world->tick - first_tick, 1);
    trial->bytes = (double)received.socket_bytes / ticks / VIEWERS;
    trial->missed +=
        MAX(load.late_ticks, TURN_TICKS - ticks) + MAX(ticks - (double)received.fewest_frames, 0);
    status = bare_sender_run(trial->bare, (size_t)trial->bytes, TURN_TICKS,
                             1.0 / SCENE_TICK_RATE_HZ, &bare_s, err);
    trial->daemon_ms[turn] = 1e3 * load.cpu_s / ticks;
    trial->clients_ms[turn] = clients_ms / ticks;
    trial->bare_ms[turn] = 1e3 * bare_s / TURN_TICKS;
    trial->ratios[turn] = trial->daemon_ms[turn] / trial->bare_ms[turn];
    return status;
}

static void add_rows(Trial *trial, const char *name, CliRows *report) {
    double ratio = bench_median(trial->ratios, TURNS);
    bench_group(name);
    bench_claim(report, "ticks that were late or that a viewer missed", "0", trial->missed,
                trial->missed == 0);
    bench_claim(report, "daemon's CPU over bare libwebsockets'", "at most 1.5", ratio,
                ratio <= MOST_OVER_BARE);
    bench_figure(report, "daemon's CPU, ms a tick", bench_median(trial->daemon_ms, TURNS));
    bench_figure(report, "bare libwebsockets' CPU, ms a tick", bench_median(trial->bare_ms, TURNS));
    bench_figure(report, "clients' CPU, ms a tick", bench_median(trial->clients_ms, TURNS));
    bench_figure(report, "bytes to each, a tick", trial->bytes);
    bench_group(NULL);
}

static Status measure(Trial *trial, const char *name, double radius_m, CliRows *report,
                      Error *err) {
    bench_progress("%s, by turns with bare libwebsockets", name);
    Status status = clients_connect(trial->daemon->port, VIEWERS, THRONG__V1__ROLE__ROLE_VIEWER,
                                    &trial->viewers, err);
    if (status != STATUS_OK) return status;
    clients_doze(trial->viewers);
    for (uint32_t i = 0; status == STATUS_OK && i < VIEWERS; i++) {
        Throng__V1__View view = stream_view(i, VIEWERS, radius_m);
        Throng__V1__Watch watch = THRONG__V1__WATCH__INIT;
        watch.view = &view;
        status = clients_watch(trial->viewers, i, watch, err);
    }
    if (status == STATUS_OK) status = clients_await(trial->viewers, 0, err);
    if (status == STATUS_OK) status = run_world(trial, 1, err);
    for (int turn = 0; status == STATUS_OK && turn < TURNS; turn++)
        status = take_turn(trial, turn, err);
    uint32_t stride = radius_m > 0 ? 1 : 10;  // checking a picture of everybody is slow
    for (uint32_t i = 0; status == STATUS_OK && i < VIEWERS; i += stride)
        status = clients_check(trial->viewers, i, trial->state->agents, &(uint64_t){0}, err);
    if (status == STATUS_OK) add_rows(trial, name, report);
    clients_destroy(trial->viewers);
    return status;
}

Status stream_serve_many(const ChildDaemon *daemon, Clients *director, CliRows *report,
                         Error *err) {
    Trial near = {.daemon = daemon, .director = director};
    Status status = bare_sender_create(VIEWERS, &near.bare, err);
    Trial whole = near;
    if (status == STATUS_OK) status = measure(&near, "1,000 views", STREAM_RADIUS_M, report, err);
    if (status == STATUS_OK) status = measure(&whole, "1,000 viewers of all", 0, report, err);
    bare_sender_destroy(near.bare);
    return status;
}
