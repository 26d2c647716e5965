// Vehicles on a network. Each takes its velocity from a library by Heter-Sim's energy, within rules
// that keep it able to stop short of whatever is ahead. All of it runs on one thread, by rising id.
//
// A tick is traffic_plan(), then the people's steering and moving, and then traffic_move().
#pragma once

#include "base/random.h"
#include "crowd/crowd.h"
#include "traffic/network.h"

enum { TRAIL_WAYS = 4 };

// It has no padding, since it is saved and hashed as it is.
typedef struct {
    uint32_t id, fleet;
    uint32_t way;                // that its nose is on
    float nose_m;                // along that
    uint32_t trail[TRAIL_WAYS];  // the ways before it, latest first, or NO_WAY
    uint32_t leaving;            // the lane that it is changing from, or NO_WAY
    uint32_t turn;  // that it wants at the end of its lane, perhaps from a lane beside; or NO_WAY
    uint32_t has_pass;  // for that turn
    uint32_t ticket;    // the number of its last pass; of two that meet, the lower goes first
    float waited_s;     // at its stop line
    float held_s;       // by nothing but people
    float pressing_s;   // for which they must still make way for it

    float front_m, rear_m;  // how far its axles are to the left of its way's middle
    float aim_m;            // where it wants them
    float speed_mps;
    float slant;     // of its front wheels to its way, as metres leftwards for each metre on
    float pace_mps;  // its preferred speed
    Footprint body;
} Vehicle;

typedef struct TrafficState {
    ARRAY(Vehicle) vehicles;            // by rising id
    uint32_t owed[NETWORK_MAX_FLEETS];  // to take the place of those who have left
    uint32_t last_ticket;
    uint64_t entered, left;  // so far; the first includes those of the start
    uint64_t halts;          // the times that one had to stop dead from more than a crawl
} TrafficState;

// A strip of a way, as metres to the left of its middle.
typedef struct {
    float low_m, high_m;
} Band;

// A vehicle's hold on a way: one that it is on, or one that it is bound for, where it is below 0 m.
typedef struct {
    uint32_t vehicle;
    uint32_t next;  // on the same way, from 1; 0 ends the list
    float nose_m, tail_m;
    Band band;
    bool only_asks;  // for a pass
} Presence;

// Worked out afresh in each tick.
typedef struct {
    ARRAY(Presence) presences;
    ARRAY(uint32_t) first;  // of each way's presences, from 1
    ARRAY(float) free_m;    // for each vehicle: the most that it may move
} TrafficScratch;

typedef struct {
    const Network *network;
    TrafficState *state;
    TrafficScratch *scratch;
    Crowd *crowd;
    bool has_people;
    bool has_unnoticed;    // some of those, who are in no cell of the grid
    float person_reach_m;  // from where the grid has anybody to the edge of their body
    uint64_t seed, tick;   // the one being run
    double time_s;         // at its end
    float dt_s;
    SimdLevel simd;
} Traffic;

// Room for one more vehicle than there are. False when out of memory.
bool traffic_reserve(Traffic *traffic);
void traffic_scratch_free(TrafficScratch *scratch);

// Vehicles choose their lanes and velocities, and people's wishes are made to heed them.
void traffic_plan(Traffic *traffic);
void traffic_move(Traffic *traffic);

bool vehicle_has_left(const Network *network, const Vehicle *vehicle);

// entry.c. Before the first of these, traffic_survey() must have seen the vehicles as they are.

void traffic_survey(Traffic *traffic);

// Adds a vehicle that has its id, fleet and pace, at an entry or else anywhere on its roads. False
// if it finds no room. The crowd's grid need not be up to date.
bool traffic_admit(Traffic *traffic, Vehicle vehicle, bool at_entry);
void traffic_start_rolling(Traffic *traffic);  // gives those who were put anywhere their speeds

// pedestrians.c

// The push that would end the worst overlap with a vehicle that a person makes, or makes worse, by
// going from one place to another. Zero if there is none.
Vec2 traffic_intrusion(const TrafficState *state, Vec2 from_m, Vec2 to_m, float radius_m);
bool traffic_has_room(const TrafficState *state, Vec2 at_m, float radius_m);

// Calls `turn_back` for each agent whose step has led into a vehicle, and with `at_light` for each
// who has stepped onto a crossing against its light.
void traffic_find_trespassers(const Traffic *traffic, void *context,
                              void (*turn_back)(void *context, uint32_t row, bool at_light));
