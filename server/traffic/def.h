// Streets and vehicles as a world's definition has them. Coordinates are metres from its origin.
#pragma once

#include "base/archive.h"
#include "base/text.h"
#include "space/geometry.h"
#include "space/shape.h"
#include "steer/heter/library.h"
#include "traffic/lights.h"

// The values are those of throng.v1.VehicleKind.
typedef enum {
    VEHICLE_NONE,
    VEHICLE_BICYCLE,
    VEHICLE_TRICYCLE,
    VEHICLE_CAR,
    VEHICLE_BUS,
    VEHICLE_KIND_COUNT,
} VehicleKind;

// A set of kinds has bit k for kind k.
enum { EVERY_VEHICLE = (1 << VEHICLE_KIND_COUNT) - 2 };

typedef struct {
    float length_m, width_m;
    float turning_radius_m;  // of the tightest circle that its axles can follow
} Chassis;

typedef struct {
    const char *name;
    Chassis chassis;
    HeterKind library;
    float speed_mps;     // the mean of the preferred ones
    bool keeps_to_kerb;  // and takes up only its own strip of a lane, so that another may pass
    bool overtakes;
} VehicleType;

extern const VehicleType vehicle_types[VEHICLE_KIND_COUNT];

// What makes a population one of vehicles.
typedef struct {
    uint32_t kind;  // a VehicleKind
    Chassis chassis;
    bool overtakes;   // within its lane if it keeps to the kerb, and else by changing lanes
    bool loops;       // for each that leaves, another enters
    uint32_t *roads;  // on which they start and enter; none for all
    uint32_t road_count;
} VehicleDef;

typedef struct {
    char *name;
    int line;
} StreetName;

typedef ARRAY(StreetName) StreetNames;

#define NO_WAY UINT32_MAX

typedef struct {
    Polyline middle;  // two points or more, in the direction of travel
    uint32_t road;
    uint32_t left, right;  // the lanes beside it that run the same way, or NO_WAY
    uint32_t kinds;
    float width_m, speed_limit_mps;
} LaneDef;

// A way through a junction, from the end of one lane to the start of another.
typedef struct {
    Polyline middle;
    uint32_t junction, from, to;
    uint32_t kinds;
    uint32_t rank;  // of two whose ways meet, the lower gives way
    float share;    // how often its road is chosen, relative to the others
    SignalDef signal;
} TurnDef;

typedef struct {
    char *name;
    int line;
    Segment across;  // from kerb to kerb
    float width_m;
    SignalDef signal;
} CrossingDef;

// All zeros for a world without streets. They lie on the first level.
typedef struct {
    StreetNames roads, junctions;
    ARRAY(LaneDef) lanes;
    ARRAY(TurnDef) turns;
    ARRAY(CrossingDef) crossings;
    Shape carriageway;  // all that vehicles drive on
    Shape ground;       // on which avatars walk, where that is more than the floor; else no rings
    bool keeps_left;
    bool lets_ride;    // avatars may be passengers
    float patience_s;  // of one that gives way, after which the others let it go
} StreetsDef;

// Whether two cross or merge. It goes by their ends, so two that merely pass close do not.
bool turns_meet(const TurnDef *a, const TurnDef *b);

Phrase phrase_turn(const StreetsDef *def, const TurnDef *turn);

bool streets_have_exit(const StreetsDef *def);  // a lane from which no turn leads on

void streets_def_free(StreetsDef *def);
void streets_def_archive(Archive *archive, StreetsDef *def);
void vehicle_def_archive(Archive *archive, VehicleDef *def);

// The lane beside this one, towards the kerb or away from it. NO_WAY for none.
static inline uint32_t lane_beside(const StreetsDef *def, uint32_t lane, bool towards_kerb) {
    const LaneDef *it = &def->lanes.items[lane];
    return towards_kerb == def->keeps_left ? it->left : it->right;
}

// The outermost of those that run beside a lane, which stands for them all.
uint32_t lane_at_kerb(const StreetsDef *def, uint32_t lane);
uint32_t lane_number(const StreetsDef *def, uint32_t lane);  // from 1 at the kerb
