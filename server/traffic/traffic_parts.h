// What the files that move vehicles share.
#pragma once

#include "traffic/traffic.h"

// Every vehicle can brake this hard, and none harder, which is what makes following safe.
#define HARD_BRAKING_MPS2 7.0f
#define EASY_BRAKING_MPS2 2.5f
#define HEADWAY_S 0.8f
#define STANDING_GAP_M 1.2f
#define CRAWLING_MPS 0.5f

static inline const Fleet *fleet_of(const Traffic *traffic, const Vehicle *vehicle) {
    return &traffic->network->fleets[vehicle->fleet];
}

static inline Chassis chassis_of(const Traffic *traffic, const Vehicle *vehicle) {
    return fleet_of(traffic, vehicle)->def->chassis;
}

static inline const Way *way_at(const Traffic *traffic, uint32_t way) {
    return &traffic->network->ways[way];
}

static inline float kerbside_m(const Traffic *traffic, const Vehicle *vehicle, uint32_t way) {
    return fleet_kerbside_m(traffic->network, fleet_of(traffic, vehicle), way_at(traffic, way));
}

static inline uint32_t index_of(const Traffic *traffic, const Vehicle *vehicle) {
    return (uint32_t)(vehicle - traffic->state->vehicles.items);
}

static inline Vehicle *vehicle_of(const Traffic *traffic, const Presence *presence) {
    return &traffic->state->vehicles.items[presence->vehicle];
}

#define FOR_EACH_VEHICLE(it, traffic)                       \
    for (Vehicle * (it) = (traffic)->state->vehicles.items; \
         index_of(traffic, it) < (traffic)->state->vehicles.count; (it)++)

static inline float to_end_m(const Traffic *traffic, const Vehicle *vehicle) {
    return way_at(traffic, vehicle->way)->curve.length_m - vehicle->nose_m;
}

static inline float braking_m(float speed_mps, float braking_mps2) {
    return speed_mps * speed_mps / (2 * braking_mps2);
}

// Beyond this, nothing that stands still is a reason to slow down yet.
static inline float sight_m(float speed_mps) {
    return 10 + speed_mps * HEADWAY_S + braking_m(speed_mps, EASY_BRAKING_MPS2);
}

// Each vehicle thinks about its way once a second.
static inline bool is_due(const Traffic *traffic, const Vehicle *vehicle) {
    return (traffic->tick + vehicle->id) % (uint32_t)lroundf(1 / traffic->dt_s) == 0;
}

// course.c: where a vehicle is, and where it goes

// A way ahead, with the distance from the vehicle's nose to its start.
typedef struct {
    uint32_t way;
    float start_m;
} Leg;

// Its own way, and as many after it as it has chosen.
typedef struct {
    Leg legs[3];
    uint32_t count;
    uint32_t open;  // how many of them it may drive on
} Course;

Course course_of(const Traffic *traffic, const Vehicle *vehicle);
Vec2 course_point(const Traffic *traffic, const Course *course, Spot from_nose);
Footprint course_body(const Traffic *traffic, const Vehicle *vehicle);
float course_bend_per_m(const Traffic *traffic, const Vehicle *vehicle, float behind_m);
// Where the middle of its own way is, at its nose, in the frame of another lane.
Spot course_spot_in(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane);
void course_advance(const Traffic *traffic, Vehicle *vehicle, float by_m);
void course_choose_turn(const Traffic *traffic, Vehicle *vehicle, bool from_own_lane);

// The turn from a lane to the road that the vehicle wants, or NO_WAY.
uint32_t course_turn_from(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane);

// presence.c: who is on each way

static inline const Presence *presence_at(const Traffic *traffic, uint32_t number) {
    return number ? &traffic->scratch->presences.items[number - 1] : NULL;
}

#define FOR_EACH_PRESENCE(it, traffic, way)                                                     \
    for (const Presence *(it) = presence_at(traffic, (traffic)->scratch->first.items[way]); it; \
         (it) = presence_at(traffic, (it)->next))

// The most that one vehicle adds in a tick: its trail, its course, and again after a change.
enum { MOST_PRESENCES = 2 * (TRAIL_WAYS + 5) };

#define WHOLE_WAY ((Band){-INFINITY, INFINITY})

static inline bool bands_meet(Band a, Band b) { return a.low_m < b.high_m && b.low_m < a.high_m; }

Band band_of(const Traffic *traffic, const Vehicle *vehicle);
void presence_add(Traffic *traffic, const Vehicle *vehicle, Leg leg, Band band, bool only_asks);
void presence_enter(Traffic *traffic, const Vehicle *vehicle);  // on all the ways that it holds

// Whether a vehicle could be on this strip of this lane, as it is now, and trouble nobody.
bool presence_has_room(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane, float nose_m,
                       Band band);

// following.c: how fast it goes

// Something ahead that it must not reach.
typedef struct {
    float gap_m, speed_mps;
} Lead;

#define NO_LEAD ((Lead){INFINITY, 0})

// All that is ahead of a vehicle, boiled down.
typedef struct {
    Lead leader, stop;  // the nearest vehicle, and the nearest line or person
    float limit_mps;
} Outlook;

float following_easy_mps(Lead lead);  // the speed that a driver would keep to behind it
void outlook_stop_within(Outlook *outlook, const Traffic *traffic, const Vehicle *vehicle,
                         float gap_m);
Outlook following_look(const Traffic *traffic, const Vehicle *vehicle, const Course *course);
void following_choose(const Traffic *traffic, Vehicle *vehicle, const Outlook *outlook);

// junctions.c
void junctions_give_passes(Traffic *traffic);

// From its nose to where it must wait for one with an earlier pass, or INFINITY.
float junctions_hold_m(const Traffic *traffic, const Vehicle *vehicle, const Course *course);

// overtaking.c
void overtaking_review(Traffic *traffic, Vehicle *vehicle);

// pedestrians.c
void pedestrians_heed_lights(const Traffic *traffic);
bool pedestrians_are_on(const Traffic *traffic, const Way *way, Stretch stretch);  // or at its edge
bool pedestrians_bar(const Traffic *traffic, const Footprint *from, const Footprint *to);

// A run of rows that may be people, also of those whom nobody notices.
static inline bool people_next(const Traffic *traffic, RowRuns *runs) {
    return traffic->has_unnoticed ? row_runs_next_of_all(runs) : row_runs_next(runs);
}

static inline RowRuns people_near(const Traffic *traffic, Box box) {
    return row_runs_in(&traffic->crowd->grid, box_grown(box, traffic->person_reach_m));
}

// Avatars, scripts and recordings go where they will.
static inline bool person_heeds_traffic(const Agents *agents, uint32_t row) {
    return agents->rank[row] < RANK_AVATAR && !agent_is_ghost(agents, row);
}

// encounters.c: a vehicle and the people about it give way to each other
void encounters_settle(const Traffic *traffic, Vehicle *vehicle, const Course *course,
                       Outlook *outlook);
void encounters_make_way(const Traffic *traffic, const Vehicle *vehicle);  // once all have settled
