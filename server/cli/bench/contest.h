// Simulators that step the scenes in turns of a few ticks, so that a machine whose speed drifts
// treats them alike. Times and ratios are medians over the turns.
#pragma once

#include "base/pool.h"
#include "cli/bench/bench.h"
#include "cli/bench/stepper/stepper.h"

// A crowd is timed between these ticks, while it still has the density of its scene.
enum { FIRST_TIMED_TICK = 200, LAST_TIMED_TICK = 1200, TURNS = 15 };

enum { USUAL_AGENTS = 10000 };

typedef struct {
    const char *name;        // of a peer, or of one of throng's models
    const Stepper *stepper;  // NULL if it is not installed
    const SceneKind *scene;
    uint32_t agents;
    uint32_t ticks_a_turn;  // 0 for as many as make a turn of some tens of milliseconds
    bool by_wall_clock;     // or else by the thread's processor time
    Pool *pool;             // for one of throng's, or NULL

    void *simulator;
    uint32_t tick;
    double start_ns, resident_bytes;  // for each agent: to create it, and what it holds once warm
    double ns[TURNS];                 // for each agent and tick
} Contender;

// Creates its simulator afresh, and steps it to FIRST_TIMED_TICK.
Status contender_start(Contender *it, Error *err);
Status contender_step(Contender *it, uint32_t ticks, Error *err);

Status contest_run(Contender *contenders, size_t count, Error *err);
void contest_end(Contender *contenders, size_t count);  // in any case

// One's time, as a multiple of another's unless that is NULL. NAN if either did not run.
double contender_time(const Contender *it, const Contender *unit);

// The name of a row about it, as in "open, 10000 agents: orca, ...".
Phrase contender_row(const Contender *it, const char *what);
