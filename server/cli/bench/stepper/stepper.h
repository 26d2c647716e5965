// The scene of `throng bench step`, `scale` and `talk`, and the simulators that step it.
//
// It is a counterflow on an empty plane. Agents start at rest on a jittered square lattice, aim 5 m
// ahead on the line on which they started, and turn round once they leave the square.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// The model that the peers are held against. It gets these settings, and the others their presets.
#define SCENE_MODEL "orca"
#define SCENE_RADIUS_M 0.2f
#define SCENE_TOP_SPEED_MPS 2.0f
#define SCENE_NEIGHBORS 10
#define SCENE_RANGE_M 3.0f
#define SCENE_HORIZON_S 2.0f
#define SCENE_TICK_RATE_HZ 20
#define SCENE_LEAD_M 5.0f
#define SCENE_MARGIN_M 50.0f  // of empty floor round the square, for simulators that need a floor

typedef struct {
    float x_m, y_m;
    float speed_mps;
    float sign;  // 1 when heading for +x, and -1 for -x
} SceneAgent;

typedef struct {
    SceneAgent *agents;
    uint32_t count;
    float side_m;  // of the square, which has a corner at zero
    // The rest is for throng.
    const char *model;
    float chat, strangers;  // the chances of starting one, and of being one
} StepScene;

typedef struct {
    const char *name;
    double density_per_m2;
} SceneKind;

enum { SCENE_KIND_COUNT = 2 };
extern const SceneKind scene_kinds[SCENE_KIND_COUNT];

// Its agents are from malloc(), or NULL when out of memory.
StepScene scene_draw(uint32_t count, double density_per_m2, const char *model);

// For peers: turns an agent round if it has left the square, and gives its preferred velocity.
void scene_agent_wish(SceneAgent *agent, float side_m, float x_m, float y_m, float out_mps[2]);

typedef struct {
    void *(*create)(const StepScene *scene);  // NULL on failure
    bool (*step)(void *simulator);
    double (*mean_speed_mps)(void *simulator);
    void (*destroy)(void *simulator);
} Stepper;

extern const Stepper throng_stepper;  // its simulator is a World

// Another scene, with walls and routes. It needs this file below THRONG_DATA, and takes only the
// count and the model from its StepScene.
#define PLAN_FILE "plans/wkt/SiB2023_entrance_jupedsim.wkt"
#define PLAN_ADVICE                    \
    "it needs $THRONG_DATA/" PLAN_FILE \
    ", from examples/geometry of github.com/PedestrianDynamics/jupedsim"
extern const SceneKind plan_scene;
extern const Stepper plan_stepper;
bool plan_is_there(void);

// These exist where the build found them, and it then defines HAVE_RVO2 or HAVE_DETOUR.
extern const Stepper rvo2_stepper, detour_stepper;

#ifdef __cplusplus
}
#endif
