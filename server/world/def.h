// Everything that decides a run, apart from its commands: what a scenario compiles to, and what a
// recorded run is replayed from. Coordinates are metres from the origin.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/archive.h"
#include "base/error.h"
#include "base/weights.h"
#include "behavior/gan/path.h"
#include "behavior/journey_def.h"
#include "behavior/talk/talk_def.h"
#include "space/building.h"
#include "steer/model.h"
#include "traffic/def.h"
#include "world/command.h"
#include "world/drill_def.h"
#include "world/tape.h"

// Rises whenever the same definition and commands give other bits, and whenever the bytes of a
// definition or a checkpoint change.
enum { ENGINE_VERSION = 3 };

enum { WORLD_MAX_AGENTS = 2000000, WORLD_MAX_AVATARS = 1024 };

typedef struct {
    char *name;  // NULL for a shape or point that was written in place
    uint32_t level;
    Shape shape;  // already cut to the walkable area, and not empty
    int line;
    bool is_outdoors;  // smoke does not enter it
} AreaDef;

// Adds agents to its population's area at even intervals. One that finds no room waits for it.
// With a `gan` model it has no area, and the intervals are random.
typedef struct {
    double rate_per_s;  // 0 for no source
    double start_s;     // INFINITY if it waits for COMMAND_START
    double stop_s;      // INFINITY for never
    double every_s;  // 0 for a steady source; else it runs for `for_s` at the start of each period
    double for_s;
    uint32_t limit;  // the most that it adds from one start on; 0 for no limit
    FollowingDef following;
} SourceDef;

static inline bool source_is_generated(const SourceDef *it) {
    return it->following.look_ahead_s > 0;
}

// A part of a population with bodies of its own, such as an age group.
typedef struct {
    float share;  // above 0, and relative to the others; the counts keep as close to it as they can
    Distribution speed_mps, radius_m;
} CohortDef;

// A recording that a population plays. A definition's bytes have only the hash, so whoever loads
// one must find it the tape.
typedef struct {
    char *hash;  // of the tape's bytes; NULL for a population that is simulated
    Tape *tape;  // a reference
    double start_s;
    bool loops;
} PlaybackDef;

enum { MODEL_KIND_SIZE = 16, MODEL_NAME_SIZE = 65, MODEL_HASH_SIZE = 65 };

// A trained model that a population uses, for its steering or for anything else. As with a tape, a
// definition's bytes have all of this but the weights.
typedef struct {
    uint32_t population;
    char kind[MODEL_KIND_SIZE];  // a name in model_kinds
    char name[MODEL_NAME_SIZE];
    uint32_t version;            // 0 for a bundled model
    char hash[MODEL_HASH_SIZE];  // SHA-256 of the weights; empty while they are being trained
    Weights *weights;            // a reference
} ModelUse;

enum { GROUP_MAX_SIZE = 8 };

typedef struct {
    char *name;
    int line;

    // Who is there at the start: one agent at each of `at`, or else `count` at random in `area`.
    uint32_t level;  // of `at`
    Vec2 *at;
    uint32_t at_count;
    float jitter_m;  // each of those is moved by up to this along each axis, and its goal with it
    uint32_t count;
    uint32_t area;  // index into areas, or NO_AREA
    SourceDef source;

    CohortDef *cohorts;
    uint32_t cohort_count;  // at least one
    float *speeds_mps;      // instead of the cohorts' speeds: none, or one for each of `at`
    uint32_t speed_count;

    // The relative chances that a group has 1, 2, 3 and so on members; all zero for no groups.
    // Members have ids in sequence, so those of `at` are grouped in the order of their places.
    float group_shares[GROUP_MAX_SIZE];

    char *model;                        // a name in steering_models
    float params[STEERING_MAX_PARAMS];  // in the order of the model's params
    SteeringZone *zones;  // only if the model has zones; the first that holds a place counts
    uint32_t zone_count;

    uint32_t journey;  // or NO_JOURNEY for people who stand still
    GoalsDef goals;
    uint32_t alarm_journey;  // or NO_JOURNEY for people who take no notice of it
    // How long each carries on after the alarm or, without an alarm journey, stands at its start.
    Distribution reaction_s;
    bool hold_line;  // with its goal in sight, each keeps to the line from its start to that goal

    MannerDef manner;

    // Either is instead of `at`, `count` and `source`, and is on `level`.
    ScriptDef script;
    PlaybackDef playback;

    VehicleDef vehicle;  // with one, `count` and `source` put vehicles on the streets
} PopulationDef;

typedef struct {
    float radius_m;
    float max_speed_mps;
    uint32_t level;           // of a place that comes without one
    uint32_t area;            // where those who name no place appear, or NO_AREA for anywhere
    uint32_t solid, noticed;  // 0 or 1, unless a command says otherwise
    float reach_m;            // from its centre to a door or a call point that it can use
    float teleport_m;
} AvatarDef;

typedef enum {
    TRIGGER_NONE,    // only COMMAND_CUE sets it off
    TRIGGER_TIME,    // at `time_s`
    TRIGGER_ENTERS,  // when `count` or more of `who` are in `area`
    TRIGGER_NEAR,    // when one of `who` is within `distance_m` of another, who is of `population`
    TRIGGER_JOINS,   // when an avatar joins
} TriggerKind;

#define WHO_ANYBODY UINT32_MAX
#define WHO_AVATARS (UINT32_MAX - 1)

// An entry of the timeline. COMMAND_START and COMMAND_CUE among its orders get whoever set it off
// as their `agent`.
typedef struct {
    char *name;  // or NULL
    int line;
    uint32_t trigger;  // a TriggerKind
    double time_s;
    double every_s;  // of TRIGGER_TIME; 0 for once
    uint32_t who;    // a population, WHO_ANYBODY or WHO_AVATARS
    uint32_t area, count;
    uint32_t population;
    float distance_m;
    bool repeats;    // each time that its condition comes to hold, and not only the first
    double delay_s;  // from being set off to its orders; meanwhile it cannot be set off again
    Command *orders;
    uint32_t order_count;
} CueDef;

// See world/growth.h.
typedef struct {
    float room_for;  // the multiple of its crowd that the plan holds before it has to grow
    float stretch;   // of its lengths, against those that were written
} GrowthDef;

#define NO_GROWTH ((GrowthDef){1, 1})

// It owns all that it points to, and each of those is from malloc().
typedef struct {
    char *name;
    char *file;  // with the `line` fields, only for error messages
    uint64_t seed;
    double tick_rate_hz;
    double duration_s;              // INFINITY for none
    double origin_x_m, origin_y_m;  // whole metres, in the scenario's coordinates
    BuildingDef building;
    StreetsDef streets;
    AreaDef *areas;
    uint32_t area_count;
    QueueDef *queues;
    uint32_t queue_count;
    JourneyDef *journeys;
    uint32_t journey_count;
    PopulationDef *populations;
    uint32_t population_count;
    CueDef *cues;
    uint32_t cue_count;
    TalkDef talk;
    SignDef *signs;
    uint32_t sign_count;
    char **notes;  // the texts of the timeline's announcements and prompts
    uint32_t note_count;
    AvatarDef avatars;
    DrillDef drill;
    GrowthDef growth;
    bool thins_routes;  // if finding all of them would take long; see ROUTING_EXACT_STEPS
    ModelUse *models;   // at most one of a kind for each population
    uint32_t model_count;
} WorldDef;

// Callers start from these, so a new field breaks none of them. None points to anything yet.
WorldDef world_def_default(void);
PopulationDef population_def_default(void);
CohortDef cohort_def_default(void);
StopDef stop_def_default(void);
QueueDef queue_def_default(void);
CueDef cue_def_default(void);

uint32_t population_def_start_count(const PopulationDef *def);  // not counting any tracks

// The agents of a recorded population: track i is `first` + i. In round r of a loop, from 0 for the
// first repeat, it is `first_repeat` + r * `repeat_step` + i.
typedef struct {
    uint32_t count, first, first_repeat, repeat_step;
} TapeIds;

TapeIds world_def_tape_ids(const WorldDef *def, uint32_t population);

// Of anybody in the population.
float population_def_widest_m(const PopulationDef *def);  // a radius
float population_def_fastest_mps(const PopulationDef *def);

// Sets the model's name and the presets of its parameters.
Status population_def_set_model(PopulationDef *def, const SteeringModel *model, Error *err);

// Adds a model, or replaces the population's of that kind. It retains the weights.
Status world_def_use_model(WorldDef *def, const ModelUse *use, Error *err);
const ModelUse *world_def_find_model(const WorldDef *def, uint32_t population, const char *kind);

// The copy shares the tapes and the weights.
Status world_def_copy(const WorldDef *def, WorldDef **out, Error *err);

// Frees a definition that is itself from malloc(), even a half-built one.
void world_def_destroy(WorldDef *def);

// True if only a duration is sure to end it, as when a journey loops or a source never stops.
bool world_def_is_endless(const WorldDef *def);

uint64_t world_def_hash(const WorldDef *def);
Status world_def_save(const WorldDef *def, Bytes *out, Error *err);  // appends
Status world_def_load(const uint8_t *data, size_t size, WorldDef **out, Error *err);

// The same with the tapes and the weights that it names, for whoever has no database.
Status world_def_pack(const WorldDef *def, Bytes *out, Error *err);  // appends
Status world_def_unpack(const uint8_t *data, size_t size, WorldDef **out, Error *err);
