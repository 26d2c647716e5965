#include "scenario/populations/presets.h"

#include "base/memory.h"

#define BETWEEN(low, high) \
    .speed_mps = {DISTRIBUTION_UNIFORM, .mean = ((low) + (high)) / 2, .min = (low), .max = (high)}

const PresetRow preset_rows[] = {
    {"weidmann", NULL, 1, .speed_mps = {DISTRIBUTION_NORMAL, 1.34f, 0.26f, 0.56f, 2.12f}},

    // Each decade's speeds run from Weidmann's at its one end to that at the other. The shares are
    // those of RiMEA's ages, which are normal with a mean of 50 and an sd of 20, from 20 to 80.
    {"age_20s", "rimea", 10.6f, BETWEEN(1.54f, 1.62f)},
    {"age_30s", "rimea", 17.3f, BETWEEN(1.48f, 1.54f)},
    {"age_40s", "rimea", 22.1f, BETWEEN(1.41f, 1.48f)},
    {"age_50s", "rimea", 22.1f, BETWEEN(1.27f, 1.41f)},
    {"age_60s", "rimea", 17.3f, BETWEEN(1.07f, 1.27f)},
    {"age_70s", "rimea", 10.6f, BETWEEN(0.68f, 1.07f)},
    {"adults", NULL, 1, BETWEEN(1.27f, 1.62f)},
    {"children", NULL, 1, BETWEEN(0.8f, 1.3f), .radius_m = 0.15f},
    {"elderly", NULL, 1, BETWEEN(0.68f, 1.27f)},
    {"impaired", NULL, 1, BETWEEN(0.46f, 0.76f)},

    // IMO MSC.1/Circ.1533, annex 3: the population's composition, and speeds on flat terrain.
    {"imo_female_under_30", "imo_passengers", 7, BETWEEN(0.93f, 1.55f)},
    {"imo_female_30_to_50", "imo_passengers", 7, BETWEEN(0.71f, 1.19f)},
    {"imo_female_over_50", "imo_passengers", 16, BETWEEN(0.56f, 0.94f)},
    {"imo_female_impaired_1", "imo_passengers", 10, BETWEEN(0.43f, 0.71f)},
    {"imo_female_impaired_2", "imo_passengers", 10, BETWEEN(0.37f, 0.61f)},
    {"imo_male_under_30", "imo_passengers", 7, BETWEEN(1.11f, 1.85f)},
    {"imo_male_30_to_50", "imo_passengers", 7, BETWEEN(0.97f, 1.62f)},
    {"imo_male_over_50", "imo_passengers", 16, BETWEEN(0.84f, 1.40f)},
    {"imo_male_impaired_1", "imo_passengers", 10, BETWEEN(0.64f, 1.06f)},
    {"imo_male_impaired_2", "imo_passengers", 10, BETWEEN(0.55f, 0.91f)},
    {"imo_female_crew", "imo_crew", 50, BETWEEN(0.93f, 1.55f)},
    {"imo_male_crew", "imo_crew", 50, BETWEEN(1.11f, 1.85f)},
};

const uint32_t preset_row_count = COUNT_OF(preset_rows);
