// `throng serve` in a child process, on loopback, recording to a folder that is removed after it.
#pragma once

#include <stdint.h>

#include "cli/bench/child.h"

#define CHILD_DATABASE "bench.db"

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

// Reads /metrics, and gives the first sample of each of the names.
Status child_daemon_measure(const ChildDaemon *daemon, const char *const *names, int count,
                            double *out, Error *err);
