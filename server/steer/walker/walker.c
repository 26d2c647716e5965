#include "steer/walker/walker.h"

#include "crowd/nearest.h"

const SteeringParam walker_params[WALKER_PARAM_COUNT] = {
    [WALKER_TIME_GAP] = {"time_gap", "how far it keeps behind another, in s", 0.75f, 0.1f, 5,
                         false},
    [WALKER_CROWD_TIME_GAP] = {"crowd_time_gap", "the same, with people on either side, in s",
                               0.22f, 0.1f, 5, false},
    [WALKER_SPACE] = {"space", "the gap that it leaves when it stands behind another, in m", 0.04f,
                      0.03f, 2, false},
    [WALKER_CLEARANCE] = {"clearance", "the gap that it likes when it passes another, in m", 0.3f,
                          0, 2, false},
    [WALKER_HORIZON] = {"horizon", "how far ahead it foresees a meeting, in s", 3.2f, 0.5f, 10,
                        false},
    [WALKER_ACCELERATION] = {"acceleration", "the most by which it gathers speed, in m/s^2", 2.8f,
                             0.2f, 20, false},
    [WALKER_NEIGHBORS] = {"neighbors", "how many of the nearest others it heeds", 8, 4,
                          MOST_NEIGHBORS, true},
    [WALKER_RANGE] = {"range", "how far away it sees them, in m", 4, 1, 20, false},
};

const SteeringPreset walker_presets[2] = {
    {.name = "laboratory"},
    {.name = "design",
     .values = {[WALKER_TIME_GAP] = 1.1f, [WALKER_CROWD_TIME_GAP] = 1, [WALKER_SPACE] = 0.13f}},
};

float walker_top_speed_mps(const float *params, float speed_mps) {
    (void)params;
    return 1.2f * speed_mps;  // it follows a wish that hurries, as to catch up with its group
}

float walker_wall_range_m(const float *params, float speed_mps) {
    (void)params;
    return maxf(WALKER_WALL_RANGE_S * speed_mps, WALKER_WALL_RANGE_M);
}
