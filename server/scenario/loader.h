// Compiles a scenario's tree into a world definition. This is what its readers share.
#pragma once

#include "scenario/bounds.h"
#include "scenario/geometry/geos.h"
#include "scenario/geometry/rounding.h"
#include "scenario/scenario.h"
#include "scenario/yaml/keys.h"
#include "scenario/yaml/named.h"

// An entry of `areas`, or a shape or point that is written in place.
typedef struct {
    const Node *node;  // its name, or else what was written
    uint32_t index;    // among the definition's areas, or NO_AREA if none of it is walkable
    char *fault;       // then, why
    Point middle;      // and where
    uint32_t level;
} Place;

// A level, in the scenario's own coordinates.
typedef struct {
    const Node *node;
    const GEOSGeometry *walkable;
    const GEOSGeometry *ground;  // the same with its obstacles left in, or NULL if it has none
    const GEOSPreparedGeometry *index;
    Dictionary written_places;  // by what was written, so that the same goal is planned once
} Floor;

typedef struct StreetsDraft StreetsDraft;

struct Loader {
    const Node *root;
    Scenario *scenario;  // gets the description, the area and the warnings
    WorldDef *def;
    const char *folder;  // what a file's name is appended to; NULL where none may be read
    AssetShelf assets;
    uint32_t *unfinished;  // after a refusal, the count of a list whose last item is half read

    Geos geos;
    uint64_t vertex_count;
    bool has_origin;
    double origin_deg[2];  // of the first file that is in longitude and latitude
    Floor *floors;         // beside the definition's levels
    uint32_t level;        // of the shapes and points that are being read
    Rounding rounding;
    StreetsDraft *streets;            // while they are being read
    const GEOSGeometry *given_floor;  // by the streets, to a scenario that has none of its own
    float wall_height_m;              // of a level that gives none
    Geometries obstacles;             // beside the decor's
    uint64_t scenery_bytes;           // that were read from files
    Phrase why_not_walkable;
    bool door_is_set[SCENARIO_MAX_DOORS];  // its state is from an override

    Place *places;  // with room for SCENARIO_MAX_AREAS, so they never move
    uint32_t place_count;
    uint32_t named_count;     // these come first
    uint32_t area_capacity;   // of the definition's areas
    Dictionary named_places;  // by name
    Tree spellings;           // holds the keys of written_places that no node has

    uint32_t named_journey_count;  // these come first
    uint32_t journey_capacity;     // of the definition's journeys

    struct {
        const char *text;  // as a node has it
        ModelUse use;
    } trained[SCENARIO_MAX_TRAINED_MODELS];
    uint32_t trained_count;

    Dictionary population_names;
    NameIndex population_index, journey_index, cue_index;
    uint64_t agent_count;
    uint32_t option_count, order_count;
};

static inline Names loader_populations(Loader *loader) {
    Names names = NAMES_OF(loader->def->populations, loader->def->population_count, "population");
    return names_indexed(names, &loader->population_index);
}

// Fills `def`, which starts as the default, and all of `scenario` that the tree decides.
Status loader_run(const Node *root, const char *folder, const LoadOptions *options,
                  Scenario *scenario, WorldDef *def, Error *err);

// Both copy the remark, which may be `err` itself.
Status scenario_warn(Scenario *scenario, const Error *warning, Error *err);
Status scenario_note(Scenario *scenario, const Error *note, Error *err);

// These add a warning, worded like an error.
#define scenario_warn_near(scenario, at, place, err, ...)          \
    (error_format(err, at, __VA_ARGS__), error_locate(err, place), \
     scenario_warn(scenario, err, err))
#define scenario_warn_at(scenario, at, err, ...) \
    scenario_warn_near(scenario, at, (InputPlace){0}, err, __VA_ARGS__)

// Likewise, at a field's value.
#define field_warn(field, err, ...) \
    scenario_warn_at((field)->loader->scenario, (field)->node->at, err, __VA_ARGS__)

// doubts.c: once all is read

Status doubts_raise(Loader *loader, Error *err);

// building/plan.c

// A valid region from WKT or from {file: NAME}.
Status plan_read_region(const Field *field, const GEOSGeometry **out, Error *err);
Status plan_read_file(const Field *field, const GEOSGeometry **out, Error *err);  // plan_file.c
Status plan_count_vertices(Loader *loader, const GEOSGeometry *shape, Error *err);

// Gives a refusal by the geometry its place in the scenario, and passes the status on.
Status plan_blame(const Field *field, Status status, Error *err);

// The path of the file that a field names, for the caller to free. Where no file may be read, the
// refusal says what to do `instead`.
Status loader_find_file(const Field *field, const char *instead, char **out, Error *err);
Status loader_note_source(Loader *loader, const char *name, const char *hash, Error *err);

bool plan_is_walkable(Loader *loader, Point point);

// NULL for a point on the walkable area, and else where it is instead, to follow "is". That lasts
// until the next call.
const char *plan_why_not_walkable(Loader *loader, Point point);

// " of level NAME" for the loader's, or nothing where there is only one.
Phrase plan_of_level(const Loader *loader);

// building/levels.c

// Reads `walkable` or `levels`, `obstacles` and `stairs`, which all depend on each other, at the
// first call.
Status read_building(const Field *field, void *out, Error *err);  // to a BuildingDef

// A level's name, to its index. It also becomes the level of the shapes that follow.
Status read_level(const Field *field, void *out, Error *err);
Status read_level_of_shapes(const Field *field, void *out, Error *err);  // only that
void levels_free(Loader *loader);

static inline Floor *loader_floor(const Loader *loader) { return &loader->floors[loader->level]; }

// From the scenario's coordinates to the definition's, and back.
Vec2 loader_place(const Loader *loader, Point point);
Point loader_point(const Loader *loader, Vec2 place_m);
InputPlace loader_locate(const Loader *loader, Point point);      // on the loader's level
Status read_position(const Field *field, void *out, Error *err);  // [x, y] to a Vec2
Status read_walkable(const Field *field, void *out, Error *err);  // the same, on the floor

// streets/

Status read_streets(const Field *field, void *out,
                    Error *err);  // to a StreetsDef; also the building
Status read_vehicle_kind(const Field *field, void *out, Error *err);  // to a uint32_t

// A population that has the key `vehicle`, which has other keys than one of people.
Status read_vehicles(const Field *field, PopulationDef *population, Error *err);

// building/obstacles.c: cuts them out of the floors

Status read_obstacles(const Field *field, Error *err);
const Obstacle *obstacles_find(Loader *loader, const GEOSGeometry *point);  // on its level, or NULL

// building/scenery.c

Status read_scenery(const Field *field, void *out, Error *err);  // to the scenario's decor

// building/flights.c: cuts them into the floors

Status read_flights(const Field *field, BuildingDef *def, Error *err);
const FlightDef *flights_find(const Loader *loader, Point point);  // on its level, or NULL

// building/doors.c

Status read_doors(const Field *field, void *out, Error *err);       // to a BuildingDef
Status read_door_state(const Field *field, void *out, Error *err);  // to a uint32_t

// building/places.c

Status read_areas(const Field *field, void *out, Error *err);  // to the loader's definition
Status read_area(const Field *field, void *out, Error *err);   // a name or a shape, to its index
Status read_goal(const Field *field, void *out, Error *err);   // or also a point
Status places_whole_floor(const Field *field, uint32_t *out, Error *err);  // of the loader's level

// For an `in`. Unless there is a `level` beside it, its area's level becomes the loader's.
Status read_home(const Field *field, uint32_t *area, uint32_t *level, Error *err);

bool places_is_point(const Field *field);  // and not a list of two names
void places_offer(const Loader *loader, Choices *choices);
Status places_warn_of_unused(Loader *loader, Error *err);
void places_free(Loader *loader);

// populations/population.c

Status read_populations(const Field *field, void *out, Error *err);  // to the loader's definition
Status read_source(const Field *field, void *out, Error *err);       // to a SourceDef

// populations/distributions.c: to a Distribution, within the key's range

Status read_distribution(const Field *field, void *out, Error *err);
Status read_lasting(const Field *field, void *out, Error *err);  // or `forever`

// Unless it is told otherwise, it is cut no lower than `floor`, or its mean if that is lower.
Status read_distribution_above(const Field *field, float floor, Distribution *out, Error *err);

// journeys/queues.c

Status read_queues(const Field *field, void *out, Error *err);  // to the loader's definition

// journeys/stops.c

Status read_stop(const Field *field, StopDef *stop, Error *err);

#define SHARE_RANGE \
    { .max = 1e9 }

// journeys/journeys.c

Status read_journeys(const Field *field, void *out, Error *err);  // to the loader's definition
Status read_journey(const Field *field, void *out, Error *err);   // a name or stops, to its index

// Replaces a journey's index with that of one that does or does not loop, as the field says.
Status read_loop(const Field *field, void *out, Error *err);

// Adds a journey that is to go to an area and stay there, and gives its index.
Status journeys_add_stay(const Field *field, uint32_t area, uint32_t *out, Error *err);

// journeys/goals.c

Status read_goals(const Field *field, void *out, Error *err);   // to a PopulationDef
Status read_jitter(const Field *field, void *out, Error *err);  // to a float

// scale.c: last of all

Status read_scale(const Field *field, void *out, Error *err);  // to the loader's definition

// populations/scripts.c

Status read_script(const Field *field, void *out, Error *err);  // to a PopulationDef

// populations/inflow.c: the keys of a source that go with `model`, whether or not it has one
Status read_inflow(const Field *source, PopulationDef *population, Error *err);

// populations/recordings.c
Status read_playback(const Field *field, void *out, Error *err);  // to a PopulationDef

// talk.c

Status read_talk(const Field *field, void *out, Error *err);     // to a TalkDef
Status read_knows(const Field *field, void *out, Error *err);    // to a MannerDef
Status read_passage(const Field *field, void *out, Error *err);  // a door or a flight, to a Content
Status read_announcement(const Field *field, void *out, Error *err);  // its text, to a Content

// signs.c

Status read_signs(const Field *field, void *out, Error *err);  // to the loader's definition

// drill.c

Status read_drill(const Field *field, void *out, Error *err);     // to a DrillDef
Status read_outdoors(const Field *field, void *out, Error *err);  // to the loader's definition

// timeline.c

Status read_timeline(const Field *field, void *out, Error *err);  // to the loader's definition

// orders.c

Status read_orders(const Field *field, CueDef *cue, Error *err);

// populations/people.c: to a PopulationDef, in this order, after its journeys

Status read_speed(const Field *field, void *out, Error *err);
Status read_radius(const Field *field, void *out, Error *err);
Status read_people(const Field *field, void *out, Error *err);
Status read_groups(const Field *field, void *out, Error *err);

// trained/use.c

// Gives the population the trained model that the field names as KIND:NAME or KIND:NAME@N.
Status read_trained_model(const Field *field, const PopulationDef *population,
                          const ModelKind **out, Error *err);
void trained_models_free(Loader *loader);

// populations/models.c: to a PopulationDef

Status read_model(const Field *field, void *out, Error *err);
Status read_model_params(const Field *field, void *out,
                         Error *err);  // of the model that its key names

#define RADIUS_RANGE \
    { .min = 0.01, .max = 5, .unit = "m" }
#define SPEED_RANGE \
    { .min = 0, .max = 50, .unit = "m/s" }
#define ANGLE_RANGE \
    { .min = -360, .max = 360, .unit = "degrees" }
#define TIME_RANGE \
    { .min = 0, .max = 1e9, .unit = "s" }
#define DURATION_RANGE \
    { .min = 0, .max = 1e9, .unit = "s", .above_min = true }
#define HEIGHT_RANGE \
    { .min = 0.01, .max = 1000, .unit = "m" }
