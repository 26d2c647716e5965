// A floor plan from a file of WKT, GeoJSON or DXF, and what was understood of it.
//
//     bytes → figures on layers → metres → a role for each layer → floor → doors, exits and crowds
//
// docs/buildings.md gives the rules.
#pragma once

#include "base/archive.h"
#include "scenario/import/board.h"

// What the figures of a layer stand for.
typedef enum {
    PLAN_UNKNOWN,
    PLAN_FLOOR,
    PLAN_WALLS,
    PLAN_OBSTACLES,
    PLAN_DOORS,
    PLAN_EXITS,
    PLAN_STARTS,
    PLAN_ROOMS,
    PLAN_IGNORE,
    PLAN_ROLE_COUNT,
} PlanRole;

extern const char *const plan_role_words[PLAN_ROLE_COUNT];  // NULL for PLAN_UNKNOWN

// A layer's name, or a pattern with * and ?. One rule without a role leaves out all layers that no
// rule names.
typedef struct {
    Phrase pattern;
    PlanRole role;
} LayerRule;

typedef ARRAY(LayerRule) LayerRules;

Status layer_rules_add(LayerRules *rules, const char *pattern, const char *role, Error *err);
Status layer_rules_parse(LayerRules *rules, const char *text, Error *err);  // "A,B=walls"

// How the caller's user writes an option, for the messages that name one.
typedef enum { SPELL_AS_KEY, SPELL_AS_FLAG } Spelling;

enum { PLAN_MAX_MEGABYTES = 64 };

#define PLAN_MOST_GAP_M 2.0
#define PLAN_MOST_THICKNESS_M 2.0
#define PLAN_LEAST_THICKNESS_M 0.02

typedef struct {
    const char *unit;    // NULL for the file's own
    const char *storey;  // NULL for the one nearest to the ground
    LayerRules layers;
    double gap_m;        // ends of lines that miss each other by less are joined
    double thickness_m;  // of a wall that is one line with floor on both sides
    bool has_origin;
    double origin_deg[2];  // the longitude and latitude that become (0, 0)
    bool is_part;          // of a building, as an area is, and so of any size
    Spelling spelling;
} PlanOptions;

PlanOptions plan_options_default(void);

typedef struct {
    const char *kind, *why;  // as in "MTEXT" and "text"
    uint32_t count;
} Omission;

typedef struct {
    const char *name;
    PlanRole role;
    bool is_hidden;  // frozen or switched off
    bool is_chosen;  // its role is from a rule
    uint32_t figure_count;
    ARRAY(Omission) left_out;
} PlanLayer;

// One thing that is drawn: a line, which may be closed, a region or a point.
typedef struct {
    Geom shape;
    const char *kind;  // as the format calls it
    const char *name;  // or NULL
    uint32_t layer;
    int line;
    double width;       // of a line's stroke, in the unit of the shape
    PlanRole role;      // before the layers have theirs, what its block's name suggests
    bool is_label;      // a point with a text, which is its name
    bool is_in_symbol;  // it comes from a block
} PlanFigure;

typedef struct {
    const char *name;
    Geom shape;
} PlanArea;

typedef ARRAY(PlanArea) PlanAreas;
typedef ARRAY(Stretch) Stretches;

typedef struct {
    const char *name;
    const char *area;
    uint32_t count;
    Span exits;  // in `crowd_exits`
} PlanCrowd;

// All shapes are in metres, and last as long as the plan.
typedef struct {
    Board board;
    const char *file, *format;
    PlanOptions options;
    ARRAY(Error) warnings;

    ARRAY(PlanLayer) layers;
    ARRAY(PlanFigure) figures;
    ARRAY(const char *) storeys;
    Dictionary layer_numbers;
    uint64_t vertex_count;
    const char *unit;         // at first the declared one or NULL, and then the one that was used
    const char *unit_source;  // "option", "file", "format" or "assumed"
    bool is_geographic;       // then the options have the origin

    Geom ground;    // the floor with its obstacles left in
    Geom walkable;  // and with them cut out
    Geom footprint;
    PlanAreas obstacles;
    Stretches doorways;  // as drawn
    Stretches openings;  // gaps in the outer walls
    uint32_t closed_gaps;

    // These are from floorplan_furnish().
    Stretches doors;  // from wall to wall
    PlanAreas exits, starts, rooms;
    ARRAY(PlanCrowd) crowds;
    ARRAY(uint32_t) crowd_exits;
    bool exit_is_made_up, starts_are_drawn;
    Dictionary names;
} Floorplan;

// Finds the walkable area. `file` is only for messages. The plan borrows the options' texts and
// rules. `*out` is set after a refusal too, since the layers help to choose other options.
Status floorplan_read(const char *file, const void *bytes, size_t size, PlanOptions options,
                      Floorplan **out, Error *err);
Status floorplan_open(const char *path, PlanOptions options, Floorplan **out, Error *err);
void floorplan_destroy(Floorplan *plan);  // accepts NULL

// Finds its doors, exits and rooms, and gives it a crowd that can leave.
Status floorplan_furnish(Floorplan *plan, Error *err);

// Of a furnished plan. Both append text with a zero after it, which is not counted.
Status floorplan_write_scenario(Floorplan *plan, Bytes *out, Error *err);
Status floorplan_write_walkable(Floorplan *plan, Bytes *out, Error *err);  // WKT on one line

// Between single quotes YAML gives no character a meaning, if it can be printed. It may be cut
// short.
Phrase yaml_quoted(const char *text);

uint32_t floorplan_people(const Floorplan *plan);

// The parts of its picture, from the bottom up. Each is one less than its throng.v1.PlanPart.
typedef enum {
    SKETCH_FLOOR,
    SKETCH_STARTS,
    SKETCH_ROOMS,
    SKETCH_OBSTACLES,
    SKETCH_LEFT_OUT,
    SKETCH_DRAWN,  // the lines of walls and doors
    SKETCH_EXITS,
    SKETCH_DOORS,
    SKETCH_COUNT,
} SketchPart;

// Gives each part's lines or rings. After a refusal they may be in the file's own unit.
void floorplan_sketch(Floorplan *plan, Parts out[SKETCH_COUNT]);

// A warning or a refusal without its file and its line.
const char *floorplan_cause(const Floorplan *plan, const Error *remark);
