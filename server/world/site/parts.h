// The inside of a Site, for the files of world/.
#pragma once

#include "base/text.h"
#include "behavior/gan/mill.h"
#include "behavior/playbook.h"
#include "space/air.h"
#include "space/route.h"
#include "steer/steering.h"
#include "traffic/network.h"
#include "world/site.h"

// A population's share of the numberings.
typedef struct {
    Span starters;  // among all who are placed at the start
    uint32_t first_id, first_cohort;
    TapeIds tape_ids;
    Span learners;              // of its `marl` model, whose clones its agents are
    bool knows_doors;           // they have learned the worth of this plan's doors
    const GanModel *generator;  // of its source, or NULL
} Kind;

// Pavements and carriageway as one floor without doors, for avatars and for sight.
typedef struct {
    LevelDef level;
    BuildingDef def;
    Building building;
    Walls walls;
    Router router;
} Ground;

struct Site {
    atomic_uint references;
    _Atomic(void *) spare_snapshot;  // the block of one that was released, or NULL
    WorldDef *def;
    uint64_t def_hash;
    float dt_s;
    uint64_t last_tick;  // UINT64_MAX without a duration
    uint32_t start_count, cohort_count;
    uint32_t given_ids, most_id;  // to those and to all tracks; the last that a newcomer may get
    float widest_radius_m, top_speed_mps, fastest_track_mps;
    float fastest_order_mps;  // the most that COMMAND_SPEED may ask for
    uint32_t models_used;     // bit i for steering_models[i]
    bool has_deciders;        // one of those decides
    bool has_inflows;         // a source has a generator
    bool has_movers;          // one of those takes inner steps

    Building building;
    Walls walls;  // with all doors open
    Region *areas;
    Network network;
    Ground *ground;           // NULL unless there are kerbs that only agents keep to
    ARRAY(Router *) routers;  // one for each class of radius
    bool is_draft;
    bool lacks_routes;  // only a draft may, and all its journeys then count as possible
    const Router *avatar_router;
    Playbook playbook;
    Atlas *atlas;              // with all doors open
    _Atomic(Air *) air;        // made for the first fire
    ARRAY(uint32_t) ways_out;  // the areas in which an avatar has got out; see conduct.h
    bool has_outdoors;

    // By population.
    Kind *kinds;
    SteeringParams *params;

    ARRAY(Error) warnings;
};

// Keeps a doubt that has just been formatted, with its place.
Status site_warn(Site *site, Error *warning, InputPlace place, Error *err);

// Refuses journeys that cannot be walked and crowds that cannot fit, whatever the seed.
Status site_survey(Site *site, Error *err);

Status site_refuse_crowding(const Site *site, uint32_t population, Error *err);

// Routes are shared by all bodies whose radii round up to the same class.
float site_radius_class(float radius_m);

Atlas *site_create_atlas(const Site *site, const Walls *walls);  // NULL when out of memory

// The journey that an order sends people on, or NO_JOURNEY.
uint32_t site_journey_of(const Site *site, const Command *order);

// playbook.c: all but the roles.
Status site_write_playbook(Site *site, Error *err);
void site_free_playbook(Site *site);

// drill.c
Status site_prepare_drill(Site *site, Error *err);  // refuses a team's start that nobody fits into
const Air *site_air(Site *site);                    // any thread may ask; NULL when out of memory

// inflows.c
Status site_cast_inflow(Site *site, uint32_t population, Error *err);

// Refuses a generator of which too little is of use. `place_m` gets one that its people pass.
Status site_survey_inflow(Site *site, uint32_t population, Vec2 *place_m, Error *err);

// From the model's coordinates to the plan's. False if it meets a wall other than at its very ends.
bool site_lay_path(const Site *site, uint32_t population, const GanPath *path, GanPath *out);

// streets.c
Status site_prepare_streets(Site *site, Error *err);
void site_free_streets(Site *site);

// tapes.c
Status site_cast_tape(Site *site, uint32_t population, Error *err);
Status site_survey_tape(Site *site, uint32_t population, Error *err);  // warns of tracks in walls

// signs.c: checks them, and fills in what the playbook has for talk.
Status site_prepare_talk(Site *site, Error *err);

// reach.c

typedef struct {
    const StopDef *stop;
    uint32_t option;
} Miss;

typedef struct {
    bool *reached;  // NULL, or by option of the playbook: set for each of several that has a way
    Route route;    // to the first stop; no waypoint for no way
    Miss miss;      // what cannot be reached
} Reach;

// Whether every stop of a journey, which may be NO_JOURNEY, can be reached from a place.
RouteResult site_try_journey(const Site *site, uint32_t population, uint32_t journey, Vec2 from,
                             Reach *reach);
// The same for its journey and its alarm journey.
RouteResult site_try_population(const Site *site, uint32_t population, Vec2 from, Reach *reach);
Status site_refuse_miss(const Site *site, InputPos at, uint32_t population, Vec2 from, Miss miss,
                        Error *err);

// Refuses a journey with a stop from which there is no way on to the next.
Status site_check_ways_on(const Site *site, uint32_t population, Error *err);

// Parts of messages: `(4.2, 3.1)` in the scenario's coordinates, with its level if there are
// several, and `area "exit"`.
Phrase phrase_place(const WorldDef *def, uint32_t surface, Vec2 in_plan);
Phrase phrase_chart_place(const Site *site, Vec2 at_m);
Phrase phrase_area(const WorldDef *def, uint32_t area);
Phrase phrase_named(const char *what, const char *name);
Phrase phrase_miss(const Site *site, Miss miss);

// The same places, for error_near().
InputPlace place_in_plan(const WorldDef *def, uint32_t surface, Vec2 in_plan);
InputPlace place_on_chart(const Site *site, Vec2 at_m);

static inline InputPos population_pos(const WorldDef *def, uint32_t population) {
    return (InputPos){.file = def->file, .line = def->populations[population].line};
}
