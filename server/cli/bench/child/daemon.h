// `throng serve` in a child process, on loopback, recording to a folder that is removed after it.
#pragma once

#include <stdint.h>

#include "cli/bench/child/child.h"
#include "cli/print/rows.h"

#define CHILD_DATABASE "bench.db"
#define CHILD_SCENARIO "bench.yaml"

enum { CROSSING_TICK_RATE_HZ = 20 };

// A scenario in which four streams of `count` cross a square. Nobody leaves or stands still. `far`
// is 2 m short of the side.
// clang-format off
#define CROSSING(side, far, count)                                                           \
    "name: crossing\n"                                                                       \
    "tick_rate: 20\n"                                                                        \
    "walkable: &floor " BOX(0, 0, side, side) "\n"                                           \
    "areas:\n"                                                                               \
    "  floor: *floor\n"                                                                      \
    "  west: " BOX(0, 0, 2, side) "\n"                                                       \
    "  east: " BOX(far, 0, side, side) "\n"                                                  \
    "  south: " BOX(0, 0, side, 2) "\n"                                                      \
    "  north: " BOX(0, far, side, side) "\n"                                                 \
    "populations:\n"                                                                         \
    "  - &stream {name: a, count: " #count ", in: floor, speed: {mean: 1.34, sd: 0.26},\n"   \
    "             loop: true, journey: [east, west]}\n"                                      \
    "  - {<<: *stream, name: b, journey: [west, east]}\n"                                    \
    "  - {<<: *stream, name: c, journey: [north, south]}\n"                                  \
    "  - {<<: *stream, name: d, journey: [south, north]}\n"
#define BOX(x0, y0, x1, y1)                                                                  \
    "POLYGON ((" #x0 " " #y0 ", " #x1 " " #y0 ", " #x1 " " #y1 ", " #x0 " " #y1 ", " #x0 " " #y0 "))"
// clang-format on

// All zeros is one that has not started.
typedef struct {
    char folder[PATH_MAX];
    pid_t pid;
    uint16_t port;
} ChildDaemon;

// Stop it also after a failure.
Status child_daemon_start(ChildDaemon *daemon, const char *scenario_text, Error *err);
void child_daemon_stop(ChildDaemon *daemon);
void child_daemon_end(ChildDaemon *daemon);  // leaves its folder until it is stopped

// Its metrics at one time, or how far they rose between two. Those of a world are the first one's.
typedef struct {
    double time_s;
    double ticks, late_ticks, tick_s;
    double cpu_s;
    double recorded_bytes, unrecorded_frames, poses;
    double job_progress;  // from 0 to 1
} DaemonLoad;

Status child_daemon_measure(const ChildDaemon *daemon, DaemonLoad *out, Error *err);

// Turns what child_daemon_measure() gave into the rise since then.
Status child_daemon_measure_rise(const ChildDaemon *daemon, DaemonLoad *load, Error *err);

// Rows on a rise. A rate holds when it is within 1 % of CROSSING's, as the window cuts a tick at
// each end.
void load_report_rate(CliRows *report, const DaemonLoad *rise, const char *name, double count);
void load_report_tick_time(CliRows *report, const DaemonLoad *rise);
void load_report_cost(CliRows *report, const DaemonLoad *rise);  // that, and the processor's load
