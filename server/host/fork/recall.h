// Between a runner and a moment: the one gives its past, and another carries on from there.
#pragma once

#include "host/fork/moment.h"
#include "host/live/runner.h"

// Fills in all that moment_reach() needs. It is quick, since it shares what it can.
Status runner_recall(const Runner *runner, uint64_t tick, Moment *out, Error *err);

// The present tick for LAST_TICK. It refuses one that is yet to come.
Status runner_find_tick(const Runner *runner, uint64_t *tick, Error *err);

// For a runner that has just been given the moment's world. It takes the journal.
Status runner_resume(Runner *runner, Moment *moment, Error *err);

// Has somebody who was in its parent join, with their name and code.
Status runner_rejoin(Runner *runner, const Visitor *visitor, const Command *join, AgentId *out,
                     Error *err);

// Gives it the commands that its parent had for the next tick.
Status runner_catch_up(Runner *runner, const Moment *moment, Error *err);
