#include "steer/model.h"

#include <string.h>

#include "base/memory.h"
#include "steer/heter/heter.h"
#include "steer/marl/marl.h"
#include "steer/orca.h"
#include "steer/social_force.h"
#include "steer/ttc/ttc.h"
#include "steer/walker/walker.h"

const SteeringModel steering_models[] = {
    {.name = "walker",
     .help = "people as they walk in laboratory recordings",
     .params = walker_params,
     .param_count = WALKER_PARAM_COUNT,
     .presets = walker_presets,
     .preset_count = COUNT_OF(walker_presets),
     .top_speed_mps = walker_top_speed_mps,
     .wall_range_m = walker_wall_range_m,
     .steer = KERNEL_TABLE(walker_steer)},
    {.name = "orca",
     .help = "optimal reciprocal collision avoidance (van den Berg et al. 2011)",
     .params = orca_params,
     .param_count = ORCA_PARAM_COUNT,
     .top_speed_mps = orca_top_speed_mps,
     .wall_range_m = orca_wall_range_m,
     .steer = KERNEL_TABLE(orca_steer)},
    {.name = "social_force",
     .help = "the social force model (Helbing, Farkas and Vicsek 2000)",
     .params = social_force_params,
     .param_count = SOCIAL_FORCE_PARAM_COUNT,
     .top_speed_mps = social_force_top_speed_mps,
     .wall_range_m = social_force_wall_range_m,
     .steer = KERNEL_TABLE(social_force_steer)},
    {.name = "ttc",
     .help = "time-to-collision forces (Hildreth 2019)",
     .params = ttc_params,
     .param_count = TTC_PARAM_COUNT,
     .top_speed_mps = ttc_top_speed_mps,
     .wall_range_m = ttc_wall_range_m,
     .has_inner_steps = true},
    {.name = "cttc",
     .help = "the same, with signals that the agents have learned",
     .params = ttc_params,
     .param_count = TTC_PARAM_COUNT,
     .top_speed_mps = ttc_top_speed_mps,
     .wall_range_m = ttc_wall_range_m,
     .has_inner_steps = true},
    {.name = "marl",
     .help = "agents that have learned to walk from rewards (Martinez-Gil et al. 2017)",
     .params = marl_params,
     .param_count = MARL_PARAM_COUNT,
     .top_speed_mps = marl_top_speed_mps,
     .wall_range_m = marl_wall_range_m,
     .steer = KERNEL_TABLE(marl_move),
     .is_plain = marl_is_plain,
     .decides = true},
    {.name = "heter",
     .help = "velocities that are picked from recordings (Ren et al. 2019)",
     .params = heter_params,
     .param_count = HETER_PARAM_COUNT,
     .top_speed_mps = heter_top_speed_mps,
     .wall_range_m = heter_wall_range_m,
     .steer = KERNEL_TABLE(heter_steer),
     .is_plain = heter_is_plain,
     .has_zones = true,
     .recorded_speeds = heter_recorded_speeds},
};

const uint32_t steering_model_count = COUNT_OF(steering_models);

const SteeringModel *steering_model_find(const char *name) {
    for (uint32_t i = 0; i < steering_model_count; i++)
        if (strcmp(steering_models[i].name, name) == 0) return &steering_models[i];
    return NULL;
}

uint32_t steering_model_index(const SteeringModel *model) {
    uint32_t index = 0;
    while (model->has_inner_steps ? !steering_models[index].has_inner_steps
                                  : &steering_models[index] != model)
        index++;
    return index;
}
