// A SUMO network while it is being read. Its file has edges, lights, junctions and connections in
// that order, so each is dealt with as it comes.
#pragma once

#include <expat.h>

#include "scenario/streets/draft.h"

typedef enum { SUMO_ROAD, SUMO_CROSSING, SUMO_WALKING_AREA, SUMO_OTHER } SumoEdgeKind;

typedef struct {
    char *id, *to;
    SumoEdgeKind kind;
    uint32_t road, junction;  // the second is the one that it leads to
    uint32_t crossing;
    ARRAY(uint32_t) lanes;  // by SUMO's index; NO_WAY for one that is for none of our vehicles
} SumoEdge;

typedef struct {
    float for_s;
    char *states;  // a letter for each link
} SumoPhase;

typedef struct {
    char *id;
    float offset_s;
    ARRAY(SumoPhase) phases;
} SumoLights;

typedef struct {
    StreetsDraft *draft;
    const Field *field;
    const char *file;  // NULL if the field itself holds the XML
    XML_Parser parser;
    const char **attributes;  // of the element that is being read
    bool has_root;
    Status status;
    Error *err;

    ARRAY(SumoEdge *) edges;
    ARRAY(SumoLights *) lights;
    Dictionary edge_ids, light_ids, junction_ids;  // the last gives an edge that leads there
    SumoEdge *edge;                                // that is open, or NULL
    SumoLights *programme;                         // likewise
} Sumo;

InputPos sumo_position(const Sumo *sumo);

#define sumo_refuse(sumo, ...) \
    error_at((sumo)->err, sumo_position(sumo), STATUS_INVALID, __VA_ARGS__)

const char *sumo_text(const Sumo *sumo, const char *name);  // "" if there is no such attribute

// Leaves `out` alone if there is no such attribute.
Status sumo_number(Sumo *sumo, const char *name, Range range, float *out);

// sumo_roads.c
Status sumo_read_edge(Sumo *sumo);
Status sumo_read_lane(Sumo *sumo);
Status sumo_read_junction(Sumo *sumo);

// sumo_links.c
Status sumo_read_lights(Sumo *sumo);
Status sumo_read_phase(Sumo *sumo);
Status sumo_read_connection(Sumo *sumo);
