// Streets while they are being read. They come before the floor, which they may give, and so before
// the world has its origin: until streets.c moves them, their points are from one of their own.
#pragma once

#include "scenario/loader.h"
#include "scenario/streets/bends.h"

enum {
    STREETS_MAX_ROADS = 5000,
    STREETS_MAX_LANES = 8,
    STREETS_MAX_ARMS = 8,
    STREETS_MAX_PHASES = 64
};

typedef struct {
    float width_m;
    uint32_t kinds;
} LanePlan;

// A road as it is written.
typedef struct {
    const Node *node;
    Polyline middle;
    LanePlan lanes[STREETS_MAX_LANES];  // of each direction, from the kerb
    uint32_t lane_count;
    float lane_width_m, speed_limit_mps, bend_m, pavement_m;
    bool one_way;
    bool is_joined[2];       // its start and its end
    uint32_t kerb_lanes[2];  // along its line and against it, or NO_WAY; the others follow each
} RoadPlan;

// The end of a road at a junction.
typedef struct {
    uint32_t road;
    bool at_end;  // of its line, and not the start
} Arm;

typedef struct {
    const Node *node;
    Vec2 middle_m;
    float radius_m, crossing_m;  // the second is the width of those round it, or 0
    Arm arms[STREETS_MAX_ARMS];
    uint32_t arm_count;
    Span turns;
    uint32_t first_crossing;
} JunctionPlan;

struct StreetsDraft {
    StreetsDef *def;
    Geos *geos;
    bool has_origin;
    Point origin;
    RoadPlan *roads;  // beside the definition's, unless those are imported
    JunctionPlan *junctions;
    uint32_t road_count, junction_count;
    bool jaywalking;

    // In the scenario's coordinates.
    Geometries aprons;    // of junctions: carriageway, but for what is footway
    Geometries verges;    // pavement, but for what is carriageway
    Geometries footways;  // pavement
};

// streets.c: adds the name of the road or junction that a field is.
Status streets_name(const Field *field, const char *name, StreetNames *names, Error *err);

// roads.c

Status read_street_point(const Field *field, void *out, Error *err);  // to a Vec2
Status read_street_line(const Field *field, void *out, Error *err);   // to Polyline
Status read_road_name(const Field *field, uint32_t *out, Error *err);
Status read_roads(const Field *field, void *out, Error *err);
Status roads_lay_lanes(StreetsDraft *draft, Error *err);  // once the junctions have trimmed them
float road_half_width_m(const RoadPlan *road);

bool draft_place(StreetsDraft *draft, Point point,
                 Vec2 *out);  // false if it is too far from the first
InputPlace draft_locate(const StreetsDraft *draft, Vec2 at_m);

// junctions.c

Status junctions_trim_roads(const Field *field, Error *err);
Status junctions_lay_out(const Field *field, Error *err);  // once the lanes and crossings are there

// A junction's road by name, to the index of its arm.
Status read_arm(const Field *field, const JunctionPlan *junction, uint32_t *out, Error *err);

static inline uint32_t arm_lane(const StreetsDraft *draft, Arm arm, bool inbound) {
    return draft->roads[arm.road].kerb_lanes[arm.at_end != inbound];
}

// turns.c

// The values are the turns' ranks among roads of equal standing.
typedef enum { BEARING_ACROSS, BEARING_KERBWARDS, BEARING_STRAIGHT, BEARING_COUNT } TurnBearing;

TurnBearing turn_bearing(const StreetsDef *def, uint32_t from, uint32_t to);

// Draws and adds it, with the rank and share of its bearing. NULL when out of memory.
TurnDef *turns_add(StreetsDef *def, uint32_t junction, uint32_t from, uint32_t to, float lead_m);

// Lets a lane from which no turn leads have those of the nearest that has any.
bool turns_fill_gaps(StreetsDef *def, uint32_t first, float lead_m);

Status turns_lay(const Field *junction, JunctionPlan *plan, float lead_m, Error *err);

// short_roads.c. It numbers the lanes anew, and is false when out of memory.
bool short_roads_absorb(StreetsDraft *draft);

// phases.c
Status read_lights(const Field *junction, const JunctionPlan *plan, Error *err);

// sumo.c
Status read_network(const Field *field, void *out, Error *err);

// surfaces.c. These give NULL on failure.

const GEOSGeometry *surface_of_strip(StreetsDraft *draft, Polyline line, float width_m);
const GEOSGeometry *surface_of_outline(StreetsDraft *draft, Polyline ring);
const GEOSGeometry *surface_round(StreetsDraft *draft, Polyline points, float margin_m);  // convex

static inline bool surfaces_add(Geometries *list, const GEOSGeometry *surface) {
    return surface && ARRAY_PUSH(list, surface);
}

// The floor with the carriageway, and without the obstacles.
const GEOSGeometry *surface_of_ground(StreetsDraft *draft, const GEOSGeometry *floor,
                                      const GEOSGeometry *carriageway, const Geometries *obstacles);

// The floor is where people may walk if the scenario does not say.
bool surfaces_unite(StreetsDraft *draft, const GEOSGeometry **carriageway,
                    const GEOSGeometry **floor);
