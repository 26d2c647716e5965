// How agents come into a world: at the start, from sources and by orders.
#pragma once

#include "world/world_parts.h"

// people.c

typedef struct {
    uint32_t id, population;
    uint32_t group, group_size;
    float radius_m, speed_mps;
} Person;

typedef struct {
    Vec2 at_m;
    Route route;  // to the first stop; no waypoint for none
} Place;

// Draws the next group of a population, or its next single, and gives the size.
uint32_t people_draw_group(World *world, uint32_t population, uint32_t first_id, uint32_t most,
                           Person *out);
bool people_reserve(World *world, uint32_t extra);  // false when out of memory
void people_enter(World *world, const Person *person, Place place, ScriptFrame frame);
// For the new row of a recorded person or a vehicle, which has its id and its population.
void people_enter_unsteered(World *world, uint32_t row);

// placing.c. The world's occupancy says where there is room.
const Region *placing_area(const World *world, uint32_t population);
bool placing_has_room(const World *world, Vec2 at_m, float radius_m);
bool placing_has_room_among(const World *world, const Walls *walls, Vec2 at_m, float radius_m);
RouteResult placing_plan(const World *world, uint32_t population, Place *place);
RouteResult placing_anywhere(const World *world, uint32_t population, float radius_m,
                             Random *random, int tries, Place *out);
RouteResult placing_beside(const World *world, const Person *person, Vec2 first_m, Random *random,
                           Place *out);

// errands.c. ROUTE_NONE is for a goal that cannot be reached.
RouteResult errands_place(World *world, const Person *person, uint32_t index, Place *place);
RouteResult errands_draw_goal(World *world, const Person *person, Place *place);
Status errands_refuse(const World *world, const Person *person, Place place, Error *err);

// start.c
Status start_populate(World *world, Error *err);

// sources.c
void sources_run(World *world);
double sources_owed(const World *world, uint32_t population, double time_s);
bool sources_are_spent(const World *world);
uint32_t sources_room(const World *world);  // how many more agents the world can take
void sources_admit(World *world, const Person *person, uint32_t area, Place place,
                   ScriptFrame frame);

// inflows.c. `expected` is how many the source's rate would have added by now.
bool inflows_prepare(World *world);  // makes the mills follow the state; false when out of memory
void inflows_free(World *world);
uint32_t inflow_owes(const World *world, uint32_t population, double expected);  // at most
bool inflow_run(World *world, uint32_t population, double expected);  // false when out of memory

// newcomers.c
Status newcomers_add(World *world, const Command *command, AgentId *first, Error *err);
