// Worlds from scenario text, and a watch that checks every step of them by brute force.
#pragma once

#include "check.h"
#include "scenario/scenario.h"
#include "space/geometry.h"
#include "world/snapshot.h"

// `source` is YAML, or the name of a file or a bundled scenario. `set` is KEY=VALUE, or NULL.
Status fixture_try_world(const char *source, const char *set, SimdLevel simd, World **out,
                         Error *err);
World *fixture_world(const char *source, const char *set);
World *fixture_world_with(const char *source, const char *set, SimdLevel simd);
Phrase fixture_set_model(uint32_t model);  // a `set` that gives everybody this steering model
void fixture_copy(const World *from, World *to);  // its state, through a checkpoint

// The WKT of a plan in the reference data, until the next call. Without the data it skips the test.
const char *fixture_real_plan(const char *name);

void fixture_step(World *world, uint32_t ticks);
double fixture_time_s(const World *world);
Snapshot *fixture_look(const World *world);  // for the caller to release

AgentId fixture_apply(World *world, Command command);  // fails if it is refused
// Fails unless it is refused with these words, and changes nothing.
void fixture_refuse(World *world, Command command, const char *words);

// Places are in the scenario's coordinates.
Vec2 fixture_origin(const World *world);  // of those in a snapshot or a command
Vec2 fixture_position(const World *world, uint32_t agent);
PlanPoint fixture_point(const World *world, float x_m, float y_m);  // on the first level
AgentId fixture_join(World *world, float x_m, float y_m);
void fixture_command(World *world, CommandKind kind, AgentId avatar, float x, float y);

typedef ARRAY(Segment) Segments;
Segments fixture_walls(const World *world, uint32_t surface);

typedef struct {
    double path_m;            // of all agents together
    float deepest_in_wall_m;  // after the first second, in which bodies may ease out of things
    float deepest_in_other_m;
    float fastest_mps;
} Watch;

// Steps until the world ends, or for `seconds`, and fails the test if any step crosses a wall.
Watch fixture_watch(World *world, double seconds);
