// What a scenario may ask of the loader. docs/limits.md states each of these.
#pragma once

enum {
    SCENARIO_MAX_MEGABYTES = 32,    // of one file
    SCENARIO_MAX_DEPTH = 32,        // of YAML collections, and of brackets in WKT
    SCENARIO_MAX_VALUES = 4000000,  // with every alias written out
    SCENARIO_MAX_VERTICES = 2000000,
    SCENARIO_MAX_AREAS = 20000,
    SCENARIO_MAX_GOAL_CORNERS = 50000000,  // areas that journeys visit, times the floor's vertices
    SCENARIO_MAX_POPULATIONS = 10000,
    SCENARIO_MAX_LEVELS = 200,
    SCENARIO_MAX_FLIGHTS = 500,
    SCENARIO_MAX_DOORS = 2000,
    SCENARIO_MAX_SIGNS = 2000,
    SCENARIO_MAX_TEAMS = 100,
    SCENARIO_MAX_ROOMS = 2000,
    SCENARIO_MAX_CALL_POINTS = 2000,
    SCENARIO_MAX_BRIEFING_BYTES = 4000,
    SCENARIO_MAX_OBSTACLES = 20000,
    SCENARIO_MAX_SCENERY = 1000,
    SCENARIO_MAX_SCENERY_MEGABYTES = 256,  // of all its files together
    SCENARIO_MAX_QUEUES = 1000,
    SCENARIO_MAX_JOURNEYS = 10000,    // of those with a name
    SCENARIO_MAX_OPTIONS = 500000,    // in all stops together
    SCENARIO_MAX_COHORTS = 100,       // of one population
    SCENARIO_MAX_TRAINED_MODELS = 8,  // that differ
    SCENARIO_MAX_CUES = 10000,
    SCENARIO_MAX_ORDERS = 20000,
    SCENARIO_MAX_NAME_BYTES = 128,
    SCENARIO_MAX_EXTENT_M = 16000,  // beyond this, a float no longer holds a millimetre
    SCENARIO_MAX_COORDINATE_M = 1000000000,
};
