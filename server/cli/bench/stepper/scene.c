#include "base/maths.h"
#include "base/memory.h"
#include "cli/bench/stepper/stepper.h"

const SceneKind scene_kinds[SCENE_KIND_COUNT] = {{"open", 0.5}, {"dense", 2}};

void scene_agent_wish(SceneAgent *agent, float side_m, float x_m, float y_m, float out_mps[2]) {
    if (x_m > side_m) agent->sign = -1;
    if (x_m < 0) agent->sign = 1;
    Vec2 wish =
        vec2_scale(vec2_unit(vec2(agent->sign * SCENE_LEAD_M, agent->y_m - y_m)), agent->speed_mps);
    out_mps[0] = wish.x;
    out_mps[1] = wish.y;
}

StepScene scene_draw(uint32_t count, double density_per_m2, const char *model) {
    uint32_t columns = (uint32_t)ceil(sqrt(count));
    double spacing_m = 1 / sqrt(density_per_m2);
    StepScene scene = {.agents = NEW(SceneAgent, count),
                       .count = count,
                       .side_m = (float)(columns * spacing_m),
                       .model = model};
    unsigned short seed[] = {0x330e, 1, 0};  // what srand48(1) sets
    for (uint32_t i = 0; scene.agents && i < count; i++) {
        uint32_t column = i % columns, row = i / columns;
        SceneAgent *agent = &scene.agents[i];
        agent->x_m = (float)((column + 0.3 + 0.4 * erand48(seed)) * spacing_m);
        agent->y_m = (float)((row + 0.3 + 0.4 * erand48(seed)) * spacing_m);
        agent->sign = erand48(seed) < 0.5 ? 1 : -1;
        agent->speed_mps = (float)(1.1 + 0.4 * erand48(seed));
    }
    return scene;
}
