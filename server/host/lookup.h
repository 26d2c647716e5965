// Finds what a client has named in a world's definition.
#pragma once

#include "world/def.h"

typedef enum {
    NAMED_SURFACE,
    NAMED_DOOR,
    NAMED_FLIGHT,
    NAMED_AREA,
    NAMED_JOURNEY,
    NAMED_POPULATION,
    NAMED_CUE,
    NAMED_TEAM,
} Named;

// The refusal suggests the name that was meant, or lists those that there are.
Status lookup_name(const WorldDef *def, Named kind, const char *name, uint32_t *out, Error *err);

// Empty for NO_TEAM.
static inline char *team_name(const WorldDef *def, uint32_t team) {
    return team < def->drill.team_count ? def->drill.teams[team].name : "";
}

// NULL for NO_AREA, and for one that has no name.
static inline const char *area_name(const WorldDef *def, uint32_t area) {
    return area == NO_AREA ? NULL : def->areas[area].name;
}

static inline char *surface_name(const WorldDef *def, uint32_t surface) {
    const BuildingDef *building = &def->building;
    return surface < building->level_count
               ? building->levels[surface].name
               : building->flights[surface - building->level_count].name;
}
