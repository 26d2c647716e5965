// The streets' part of world/def_check.h.
#pragma once

#include "traffic/def.h"

bool streets_def_is_sound(const StreetsDef *def);
bool vehicle_def_is_sound(const StreetsDef *streets, const VehicleDef *def);
