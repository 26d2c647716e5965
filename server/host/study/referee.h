// Judges a trial on its world's thread, after every tick, so that its figures are those of the
// recorded run. It ends the world once everybody has an outcome.
#pragma once

#include "host/live/runner.h"
#include "host/study/plan.h"
#include "storage/studies.h"

typedef struct {
    char outcome[STUDY_TEXT_SIZE];
    uint64_t tick;
    double due_s;  // of that tick, on the steady clock
    double path_m;
} TrialVerdict;

typedef struct Referee Referee;

// For a runner that has all its avatars and has not started. The runner owns the referee. NULL
// without memory.
Referee *referee_appoint(Runner *runner, const TrialEnd *end);

// Any thread may ask. NULL while the avatar's trial goes on.
const TrialVerdict *referee_verdict(Referee *referee, AgentId avatar);
