// What the engine relies on in a definition, looked at once where its bytes come from elsewhere:
// anybody can make a checksum right.
//
// Indices, counts and kinds must be exact. Numbers get bounds that are well outside those of a
// scenario, since it is the loader that says what is sensible. It is not asked whether rings cross,
// nor what a world would cost.
#pragma once

#include "world/def.h"

// The part that is unsound, such as "a population", or NULL if there is none. It needs neither the
// tapes nor the weights.
const char *world_def_find_flaw(const WorldDef *def);
