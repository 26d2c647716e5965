// What the parts of `throng bench stream` share, some of it with `latency`.
#pragma once

#include "cli/bench/bench.h"
#include "cli/bench/child/daemon.h"
#include "cli/bench/load/clients.h"
#include "cli/bench/stepper/stepper.h"

enum { STREAM_AGENTS = 10000, STREAM_RADIUS_M = 20, STREAM_FIRST_TICK = 200 };

StepScene stream_scene(void);  // the `open` one of stepper.h

// Serves and records that scene. Stop it also after a failure.
Status stream_daemon_start(ChildDaemon *daemon, int tick_rate_hz, Error *err);

// Positions to 1 cm and headings. Each of `count` viewers follows another agent; a radius of 0 is
// the whole world.
Throng__V1__View stream_view(uint32_t viewer, uint32_t count, double radius_m);

// In both, the world is paused before and after, and `director` is one admin.
Status stream_count_bytes(const ChildDaemon *daemon, Clients *director, CliRows *report,
                          Error *err);
Status stream_serve_many(const ChildDaemon *daemon, Clients *director, CliRows *report, Error *err);

Status stream_time_encoding(const char *folder, CliRows *report, Error *err);
