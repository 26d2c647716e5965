// What is measured of a crowd from outside, over any number of trials of one of the five scenes.
// They all lie about the origin, and a wall with doors is on x = 0.
#pragma once

#include "analysis/tally.h"
#include "space/geometry.h"
#include "world/world.h"

enum { MAP_CELLS = 64, DENSITY_BINS = 12, DIAGRAM_SPOTS = 2 };

#define DENSITY_BIN_PER_M2 0.5

typedef struct {
    bool is_seen;
    Vec2 start_m, at_m;
    float path_m, swept_rad;
    float side;      // of the wall, 1 or -1, once it is well clear of it
    float door_y_m;  // where it last met the wall's line
} Followed;

typedef struct {
    uint32_t id;
    uint32_t population;
    Vec2 at_m;
} TrailPoint;

// All zeros is ready, and it needs observer_free().
typedef struct {
    bool draws_diagram;
    uint32_t trials;
    ARRAY(Followed) followed;  // by id, in this trial
    ARRAY(TrailPoint) trails;  // of the first few agents of the first trial
    float last_side;           // that somebody came out on

    double crossings[2], upper[2];  // by population
    double far, reversals;
    Tally rotation, detour;

    Box box;
    float cell_m;
    double visits_s[MAP_CELLS * MAP_CELLS];
    double watched_s;
    Tally speeds_mps[DIAGRAM_SPOTS][DENSITY_BINS];
} Observer;

Status observer_watch(void *observer, const World *world, Error *err);
void observer_end_trial(Observer *it);
void observer_free(Observer *it);

double observed_far(const Observer *it);
double observed_reversals(const Observer *it);
double observed_segregation(const Observer *it);
double observed_rotation(const Observer *it);
double observed_detour(const Observer *it);
