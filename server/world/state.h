// The state of a world, which is what its hash covers and its checkpoints hold.
#pragma once

#include "behavior/agenda.h"
#include "space/smoke.h"
#include "steer/marl/marl.h"
#include "steer/ttc/ttc.h"
#include "traffic/traffic.h"
#include "world/census.h"
#include "world/conduct.h"
#include "world/drives.h"

typedef struct {
    uint64_t free_tick;  // after a teleport, it can move again once the world is at this tick
    uint64_t calm_tick;  // it stays jostled until this one at least
    uint32_t id;
    uint32_t team;
    uint32_t placing;      // 1, and one more each time that it is put somewhere else
    uint8_t action_count;  // since the last tick
    bool solid, noticed;   // its row has the same as marks
    bool is_jostled;       // other avatars have held it up, and it has yet to get going again

    // The movement that it holds.
    uint32_t kind;  // a CommandKind
    Vec2 point;     // a position is in the plan, and a destination in its chart
    uint32_t has_facing;
    float facing_rad;
    uint32_t waypoint;  // on the way to `point`
} Avatar;

typedef struct {
    uint32_t avatar, vehicle;
    Vec2 boarded_m;
} Ride;

// An avatar and another body that touch. Of two avatars, the first is `avatar`.
typedef struct {
    uint32_t avatar, other;
} Touch;

typedef ARRAY(Touch) Touches;

typedef struct {
    double start_s;  // INFINITY while it is stopped
    uint64_t added;  // since then; of a recorded population, the tracks that have entered
} SourceState;

// Of a source with a generator.
typedef struct {
    double due;       // the next group comes once the source is expected to have added this many
    uint64_t number;  // of its next trajectory
    uint64_t discarded, turned_away;  // as in WorldCounts
} Inflow;

typedef struct {
    uint64_t due_tick;  // of its orders; zero if it has not been set off
    uint64_t times;     // that its trigger has set it off
    uint32_t agent;     // who did so last
    uint32_t holds;     // 1 while its condition does
} CueState;

// All that a checkpoint holds, together with the crowd's agents.
typedef struct {
    uint64_t seed, tick;
    uint64_t spawned, removed;
    uint64_t finished_when_cleared;  // the agenda's count when a removal last left nobody busy
    uint32_t last_id;
    Agenda agenda;
    SourceState *sources;  // by population
    uint32_t source_count;
    Inflow *inflows;  // likewise, if the site has any
    uint32_t inflow_count;
    uint64_t *cohort_counts;
    uint32_t cohort_count;
    CueState *cues;
    uint32_t cue_count;
    uint8_t *doors;  // a DoorState for each
    uint32_t door_count;
    ARRAY(Avatar) avatars;  // in the order of their ids
    ARRAY(Conduct) conducts;
    Touches contacts;   // in the order of the avatars
    Clearing *cleared;  // for each of the drill's rooms
    uint32_t room_count;
    Smoke smoke;
    ARRAY(Mover) movers;           // beside the agenda's itineraries, if the site has any
    ARRAY(MarlAgent) marl_agents;  // likewise
    TrafficState traffic;
    ARRAY(Ride) rides;
    Drives drives;
} State;

// checkpoint.c
bool state_create(State *state, const Site *site, uint64_t seed);  // false when out of memory
void state_free(State *state);
