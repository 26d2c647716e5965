// --fork and --at, by which `run` and `serve` carry on from a tick of a stored run.
#pragma once

#include "cli/cli.h"
#include "host/fork/moment.h"

extern const struct poptOption cli_fork_options[];

bool cli_wants_fork(void);

// Refuses a fork beside scenarios, --seed or --set, and --at without one.
Status cli_check_fork(int scenario_count, Error *err);

// Free the moment also after a failure.
Status cli_open_moment(Moment *out, Error *err);

// Reads the value of --at: a tick, or the name of one of the run's bookmarks. NULL is LAST_TICK.
Status cli_parse_tick(const char *text, uint64_t run, uint64_t *out, Error *err);
