// All that stays the same while a world runs, as clients and recorded runs have it.
#pragma once

#include "scenario/decor.h"
#include "throng/v1/world.pb-c.h"
#include "world/def.h"

// The scene points to nothing in the definition.
Status scene_create(const WorldDef *def, Throng__V1__Scene **out, Error *err);

// The most that any of its populations has.
uint32_t scene_signal_channels(const Throng__V1__Scene *scene);
void scene_destroy(Throng__V1__Scene *scene);

// Adds the heights, obstacles and scenery to the scene of the same definition.
Status scene_decorate(Throng__V1__Scene *scene, const WorldDef *def, const Decor *decor,
                      Error *err);

// Both in one.
Status scene_create_decorated(const WorldDef *def, const Decor *decor, Throng__V1__Scene **out,
                              Error *err);

// Appends the bytes of a throng.v1.Scene.
Status scene_pack(const WorldDef *def, const Decor *decor, Bytes *out, Error *err);

// For one that was stored: its places and shapes are there, and on levels that it has.
bool scene_is_sound(const Throng__V1__Scene *scene);

// Empty for an index that the list lacks.
#define NAME_IN(scene, list, index) ((index) < (scene)->n_##list ? (scene)->list[index]->name : "")

// Empty for a surface that the scene lacks.
char *scene_surface_name(const Throng__V1__Scene *scene, uint32_t surface);

// The height of a place on a surface, in the scenario's coordinates. 0 if the scene lacks it.
double scene_height_m(const Throng__V1__Scene *scene, uint32_t surface, double x_m, double y_m);

// Its corners, anticlockwise: x0, y0, x1, y1, ...
void scene_outline_flight(const Throng__V1__Flight *flight, double xy_m[8]);
