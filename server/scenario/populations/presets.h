// Kinds of people from the literature. docs/scenarios.md gives the sources.
#pragma once

#include "base/distribution.h"

// A preset is all the rows that have its name as their `name` or as their `mix`.
typedef struct {
    const char *name;  // or NULL
    const char *mix;   // or NULL
    float share;       // of the mix
    Distribution speed_mps;
    float radius_m;  // 0 for the usual one
} PresetRow;

extern const PresetRow preset_rows[];
extern const uint32_t preset_row_count;
