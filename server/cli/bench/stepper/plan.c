// A crowd in a real plan: a roundabout with five streets, and two rows of entrance gates before one
// of them. People start all over it, and walk to and fro between the ends of two streets. So nearly
// all of them follow a route round corners, through streams that go other ways.
#include <stdio.h>
#include <string.h>

#include "analysis/validation/public_data.h"
#include "cli/bench/stepper/stepper.h"
#include "scenario/scenario.h"
#include "world/world.h"

enum { STREETS = 5 };

static const char SCENARIO[] =
    "walkable: \"%s\"\n"
    "areas:\n"
    "  all: POLYGON ((-2330 -610, -1640 -610, -1640 70, -2330 70, -2330 -610))\n"
    "  w: POLYGON ((-2330 -220, -2310 -220, -2310 -170, -2330 -170, -2330 -220))\n"
    "  nw: POLYGON ((-2170 20, -2130 75, -2145 85, -2185 30, -2170 20))\n"
    "  ne: POLYGON ((-1700 45, -1678 12, -1665 20, -1687 53, -1700 45))\n"
    "  e: POLYGON ((-1652 -160, -1640 -160, -1640 -110, -1652 -110, -1652 -160))\n"
    "  s: POLYGON ((-1850 -610, -1795 -610, -1795 -595, -1850 -595, -1850 -610))\n"
    "populations:\n"
    "  - {count: &count %u, model: &model %s, in: all, journey: [w, ne], loop: true}\n"
    "  - {count: *count, model: *model, in: all, journey: [nw, e], loop: true}\n"
    "  - {count: *count, model: *model, in: all, journey: [ne, s], loop: true}\n"
    "  - {count: *count, model: *model, in: all, journey: [e, w], loop: true}\n"
    "  - {count: *count, model: *model, in: all, journey: [s, nw], loop: true}\n";

const SceneKind plan_scene = {"SiB2023", 0.32};

bool plan_is_there(void) { return public_data_path(PLAN_FILE, (char[PATH_MAX]){0}); }

// NULL on failure.
static char *write_scenario(const StepScene *scene) {
    char path[PATH_MAX];
    FILE *file = public_data_path(PLAN_FILE, path) ? fopen(path, "re") : NULL;
    if (!file) return NULL;
    char *plan = NULL, *text = NULL;
    size_t size = 0;
    if (getdelim(&plan, &size, '\0', file) < 0 ||
        asprintf(&text, SCENARIO, plan, scene->count / STREETS, scene->model) < 0)
        text = NULL;
    free(plan);
    fclose(file);
    return text;
}

static void *create(const StepScene *scene) {
    char *text = write_scenario(scene);
    Scenario *scenario = NULL;
    World *world = NULL;
    SimdLevel simd;
    if (text && simd_from_environment(&simd, NULL) == STATUS_OK &&
        scenario_parse(text, strlen(text), (Overrides){0}, &scenario, NULL) == STATUS_OK)
        world_create(scenario->site, 1, simd, &world, NULL);
    scenario_destroy(scenario);
    free(text);
    return world;
}

static bool step(void *world) { return throng_stepper.step(world); }
static double mean_speed_mps(void *world) { return throng_stepper.mean_speed_mps(world); }
static void destroy(void *world) { throng_stepper.destroy(world); }

const Stepper plan_stepper = {create, step, mean_speed_mps, destroy};
