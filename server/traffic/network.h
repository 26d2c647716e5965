// Streets made ready to drive on. It never changes, so any number of worlds share one.
#pragma once

#include "base/text.h"
#include "steer/steering.h"
#include "traffic/curve.h"
#include "traffic/footprint.h"

enum { NETWORK_MAX_FLEETS = 64 };

// A population of vehicles.
typedef struct {
    const char *name;
    int line;
    uint32_t population;
    const VehicleDef *def;
    const VehicleType *type;
    HeterLibrary library;
    const SteeringParams *params;  // of `heter`
    bool needs_entry;              // more of them come after the start
} Fleet;

// Another turn, whose vehicles could touch those of this one.
typedef struct {
    uint32_t way;
    Stretch own, other;  // the parts of the two that are within reach of each other
    bool forks;          // both leave one lane, so their vehicles follow each other
} Conflict;

// A lane or a turn.
typedef struct {
    Curve curve;
    const LaneDef *lane;  // one of these two is NULL
    const TurnDef *turn;
    float width_m;
    float usable_m;   // the least width from here on, to which vehicles keep
    uint64_t fleets;  // bit i if fleet i may use it

    // Of a lane.
    uint32_t kerb;  // see lane_at_kerb()
    Span turns;     // in `onward`; none where vehicles leave the world
    bool is_entry;  // no turn leads to it or to a lane beside it

    Span conflicts;  // of a turn
} Way;

typedef struct Network {
    const StreetsDef *def;
    Way *ways;  // the lanes, and then the turns
    uint32_t way_count;
    uint32_t *onward;
    ARRAY(Conflict) conflicts;
    Region carriageway;
    Footprint *crossings;  // each heads across its road
    Fleet fleets[NETWORK_MAX_FLEETS];
    uint32_t fleet_count;
} Network;

// Where a network lies, and where its faults are told.
typedef struct {
    const char *file;
    double origin_x_m, origin_y_m;
    Vec2 offset_m;  // from the definition's coordinates to those in which bodies move
    void *context;
    bool (*warn)(void *context, const Error *warning);  // false when out of memory
} StreetsSetting;

// For a network that has its `def` and its fleets, and is otherwise zeros.
Status network_build(Network *network, const StreetsSetting *setting, Error *err);
void network_free(Network *network);

static inline bool way_admits(const Way *way, uint32_t fleet) { return way->fleets >> fleet & 1; }

bool fleet_starts_on(const Network *network, uint32_t fleet, uint32_t lane);

// How far to the left of a way's middle it rides while it passes nobody.
float fleet_kerbside_m(const Network *network, const Fleet *fleet, const Way *way);

// How far the library's angles may take a vehicle from where it aims, and the gap beyond that.
#define WANDER_M 0.1f
#define ELBOW_M 0.1f

// The width that it needs beside another.
static inline float chassis_abreast_m(Chassis chassis) {
    return chassis.width_m + 2 * (WANDER_M + ELBOW_M);
}

// Axles are this share of a vehicle's length from its ends.
#define OVERHANG 0.2f

// `axles` runs from the rear one to the front one.
static inline Footprint chassis_on(Chassis chassis, Segment axles) {
    return (Footprint){segment_middle(axles), segment_direction(axles), chassis.length_m / 2,
                       chassis.width_m / 2};
}

// From the line that its axles follow to its outer corners, on a bend.
static inline float chassis_reach_m(Chassis chassis, float bend_per_m) {
    float swing_m2 = OVERHANG * (1 - OVERHANG) / 2 * chassis.length_m * chassis.length_m;
    return chassis.width_m / 2 + swing_m2 * bend_per_m;
}

// For the files that build it.

Status network_admit_fleets(Network *network, const StreetsSetting *setting, Error *err);
Status network_find_conflicts(Network *network, const StreetsSetting *setting, Error *err);

Phrase phrase_way(const Network *network, uint32_t way);
InputPos way_pos(const Network *network, const StreetsSetting *setting, uint32_t way);
InputPlace setting_place(const StreetsSetting *setting, Vec2 at_m);
