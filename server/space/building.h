// Levels, the flights that join them, and doors, laid out on one plane.
//
// Each level and each flight is a surface. Surfaces lie above one another, so each is moved to a
// `chart` of its own on a plane where none overlap. Walls, routes and the neighbour grid then work
// on that plane and know nothing of heights. A body passes from chart to chart through a `portal`.
//
// A level's chart includes the first half metre of each flight, its stub. So a portal is always a
// line across a straight passage, and the corners at the flight's mouth lie within one chart.
//
//        level's chart          flight's chart          other level's chart
//     ......__                  ______________                  __......
//             :  - portal ->   :              :  - portal ->   :
//     ......__:                :______________:                :__......
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "space/geometry.h"
#include "space/shape.h"

// Definitions are in the plan's coordinates. Surfaces are numbered with the levels first.

typedef struct {
    char *name;
    int line;
    float elevation_m;
    Shape floor;  // with the flights cut out of it and their stubs added
} LevelDef;

// The values are those of throng.v1.FlightKind.
typedef enum { FLIGHT_STAIRS = 1, FLIGHT_RAMP = 2, FLIGHT_ESCALATOR = 3 } FlightKind;

// The pace of an agent on a flight is in proportion to its own speed, with this one as the measure.
#define FLIGHT_REFERENCE_MPS 1.34f

// A straight run between two levels. An escalator carries people from its start to its end only.
typedef struct {
    char *name;
    int line;
    uint32_t kind;      // a FlightKind
    uint32_t from, to;  // the levels at its start and at its end
    Segment middle;
    float width_m;
    float forward_mps, backward_mps;  // in the plan, and so not along the slope
} FlightDef;

// The values are those of throng.v1.DoorState, and are stored with recorded runs. Forward is from
// the left of the door's line to its right.
typedef enum {
    DOOR_OPEN = 1,
    DOOR_CLOSED = 2,  // locked
    DOOR_FORWARD = 3,
    DOOR_BACKWARD = 4,
    DOOR_SHUT = 5,  // not locked; walls know it as one of the two below
} DoorState;

// What a door is to agents, who open it as they come; and to avatars, the senses and smoke.
static inline DoorState door_as_way(DoorState it) { return it == DOOR_SHUT ? DOOR_OPEN : it; }
static inline DoorState door_as_barrier(DoorState it) { return it == DOOR_SHUT ? DOOR_CLOSED : it; }

typedef struct {
    char *name;
    int line;
    uint32_t level;
    Segment across;  // from within one wall to within another
    uint32_t state;  // the DoorState at the start
} DoorDef;

typedef struct {
    LevelDef *levels;
    uint32_t level_count;
    FlightDef *flights;
    uint32_t flight_count;
    DoorDef *doors;
    uint32_t door_count;
} BuildingDef;

// Half of what is walked on: flights that are side by side keep a thin wall between them.
static inline float flight_half_width_m(const FlightDef *flight) {
    return flight->width_m / 2 - 0.01f;
}

static inline float flight_stub_m(const FlightDef *flight) {
    return minf(0.5f, segment_length(flight->middle) / 3);
}

#define NO_DOOR UINT32_MAX
#define NO_FLIGHT UINT32_MAX
#define NO_SURFACE UINT32_MAX

typedef struct {
    uint32_t surface;  // NO_SURFACE for no place
    Vec2 at_m;         // in the plan
} PlanPoint;

// From here on, coordinates are on the plane of the charts.

// Portals come in pairs: the way back through number i is number i ^ 1.
typedef struct {
    uint32_t chart, to_chart;
    uint32_t flight;
    uint32_t edge;  // of the building's shape, which has the chart on its left
    Segment line;
    Vec2 outward;  // the unit normal
    Vec2 shift_m;  // what is added to a position that passes through
    bool passable;
} Portal;

typedef struct {
    Vec2 offset_m;  // from the plan to the chart
    Box box;
    ARRAY(uint32_t) portals;
} Chart;

typedef struct {
    const BuildingDef *def;
    Shape shape;  // of all charts together
    Chart *charts;
    uint32_t chart_count;
    Portal *portals;
    uint32_t portal_count;
    Segment *doors;
} Building;

// No agent sees as far as from one chart to the next.
#define CHART_GAP_M 21.0f

// `file` is for messages. The definition must outlive the building.
Status building_lay_out(Building *building, const BuildingDef *def, const char *file, Error *err);
void building_free(Building *building);

static inline bool building_is_flight(const Building *building, uint32_t surface) {
    return surface >= building->def->level_count;
}

static inline Vec2 building_to_chart(const Building *building, uint32_t chart, Vec2 in_plan) {
    return vec2_add(in_plan, building->charts[chart].offset_m);
}

static inline Vec2 building_to_plan(const Building *building, uint32_t chart, Vec2 at_m) {
    return vec2_sub(at_m, building->charts[chart].offset_m);
}

uint32_t building_chart_at(const Building *building, Vec2 at_m);  // the nearest

// The chart that holds a place on a surface: the end of a flight is in a level's.
uint32_t building_chart_of(const Building *building, uint32_t surface, Vec2 in_plan);

// The surface under a place in a chart: a stub is part of its flight.
uint32_t building_surface_at(const Building *building, uint32_t chart, Vec2 at_m);
PlanPoint building_plan_point(const Building *building, Vec2 at_m);  // with that surface

// The part of a door that is sure to be between its jambs, since its ends are within the walls.
Segment building_door_leaf(const Building *building, uint32_t door);

// How far a place is past a portal, as x, and along it from its middle, as y.
static inline Vec2 portal_locate(const Portal *portal, Vec2 at_m) {
    return vec2_in_frame(vec2_sub(at_m, segment_middle(portal->line)), portal->outward);
}

static inline float portal_half_width_m(const Portal *portal) {
    return segment_length(portal->line) / 2;
}

static inline Vec2 portal_place(const Portal *portal, Vec2 located) {
    return vec2_add(segment_middle(portal->line), vec2_rotate(located, portal->outward));
}
