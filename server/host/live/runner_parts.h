// What the runner's own files share.
#pragma once

#include "host/live/runner.h"

// runner.c
Status runner_take_snapshot(Runner *runner, Error *err);  // if the last is stale
void runner_keep_hash(Runner *runner);
void runner_warn(const Runner *runner, const char *what,
                 const Error *cause);  // "world 3WHAT: CAUSE"
void runner_fail(Runner *runner, const Error *cause);

// runner_commands.c
Avatar *runner_find_avatar(Runner *runner, AgentId id);  // or NULL
void runner_apply_move(Runner *runner, const Move *move);

// runner_tick.c: tells the operator of the troubles that got no line, if their period is over.
void runner_close_troubles(Runner *runner, double now_s);
