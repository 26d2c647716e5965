// A scenario at one scale, with `marl` steering all who have somewhere to go, and its trials.
#pragma once

#include <stdatomic.h>

#include "world/tutor.h"

// Sums over agents, and over any number of trials.
typedef struct {
    uint64_t agents, arrived, decisions;
    uint32_t trials, whole_trials;  // the latter are those in which all arrived
    double contact_s;               // a whole interval for each decision that touched somebody
    double lost_s;
    double travel_s;  // of those who arrived
} Record;

static inline double record_arrived_percent(const Record *it) {
    return 100.0 * (double)it->arrived / (double)it->agents;
}
static inline double record_contact_s(const Record *it) {
    return it->contact_s / (double)it->agents;
}
static inline double record_lost_s(const Record *it) { return it->lost_s / (double)it->agents; }
static inline double record_travel_s(const Record *it) {
    return it->travel_s / (double)it->arrived;
}

typedef struct {
    uint32_t id;
    uint64_t set_off_tick;
    bool has_arrived;
} Seat;

// All zeros is a closed one.
typedef struct {
    Site *site;
    World *world;  // from its first trial
    float interval_s;
    ARRAY(Seat) seats;
} TrainingGround;

// Without weights the agents are the untrained control. They must outlast the ground.
Status ground_open(TrainingGround *ground, const WorldDef *scene, double scale, Weights *weights,
                   Error *err);
void ground_close(TrainingGround *ground);

typedef struct {
    uint64_t seed;
    uint64_t most_decisions;  // or 0; it is cut short after so many
    Tutor tutor;              // its `note` may be NULL
    Status (*watch)(void *context, const World *world, Error *err);  // or NULL; before each tick
    void *context;
    const atomic_bool *stop;  // or NULL
} GroundTrial;

Status ground_run(TrainingGround *ground, const GroundTrial *trial, Record *record,
                  Error *err);  // adds
