// The benchmark's scene as an ordinary world: two populations on looping journeys that hold their
// lines. So the time covers every stage of the tick, routes and walls included.
#include "cli/bench/stepper/stepper.h"

#include <string.h>

#include "steer/orca.h"
#include "world/snapshot.h"

enum { WEST, EAST };

static Shape rectangle(Vec2 points[4], float left, float bottom, float right, float top) {
    static uint32_t ring_end = 4;
    points[0] = vec2(left, bottom);
    points[1] = vec2(right, bottom);
    points[2] = vec2(right, top);
    points[3] = vec2(left, top);
    return (Shape){points, 4, &ring_end, 1};
}

static Status describe_stream(const StepScene *scene, float sign, PopulationDef *def) {
    static CohortDef cohort;
    cohort = cohort_def_default();
    cohort.radius_m = distribution_fixed(SCENE_RADIUS_M);
    *def = population_def_default();
    def->name = sign > 0 ? "eastbound" : "westbound";
    def->cohorts = &cohort;
    def->cohort_count = 1;
    def->journey = sign > 0 ? EAST : WEST;
    def->hold_line = true;
    def->manner.chat = scene->chat;
    def->manner.knows = 1 - scene->strangers;
    def->at = NEW(Vec2, scene->count);
    def->speeds_mps = NEW(float, scene->count);
    if (!def->at || !def->speeds_mps) return STATUS_NO_MEMORY;
    for (uint32_t i = 0; i < scene->count; i++) {
        if (scene->agents[i].sign != sign) continue;
        def->at[def->at_count++] = vec2(scene->agents[i].x_m, scene->agents[i].y_m);
        def->speeds_mps[def->speed_count++] = scene->agents[i].speed_mps;
    }
    Status status = population_def_set_model(def, steering_model_find(scene->model), NULL);
    if (strcmp(scene->model, SCENE_MODEL) != 0) return status;
    def->params[ORCA_NEIGHBORS] = SCENE_NEIGHBORS;
    def->params[ORCA_RANGE] = SCENE_RANGE_M;
    def->params[ORCA_HORIZON] = SCENE_HORIZON_S;
    def->params[ORCA_TOP_SPEED] = SCENE_TOP_SPEED_MPS;
    return status;
}

static void *create(const StepScene *scene) {
    float low = -SCENE_MARGIN_M, high = scene->side_m + SCENE_MARGIN_M;
    Vec2 points[3][4];
    AreaDef areas[] = {[WEST] = {.shape = rectangle(points[0], low, low, 0, high)},
                       [EAST] = {.shape = rectangle(points[1], scene->side_m, low, high, high)}};
    OptionDef options[] = {{WEST, 1}, {EAST, 1}};
    StopDef stops[3];
    for (int i = 0; i < 3; i++) stops[i] = (StopDef){.options = &options[i % 2], .option_count = 1};
    JourneyDef journeys[] = {[WEST] = {.stops = stops, .stop_count = 2, .loop = true},
                             [EAST] = {.stops = stops + 1, .stop_count = 2, .loop = true}};
    PopulationDef populations[2] = {0};
    WorldDef def = world_def_default();
    def.tick_rate_hz = SCENE_TICK_RATE_HZ;
    LevelDef level = {.floor = rectangle(points[2], low, low, high, high)};
    def.building = (BuildingDef){.levels = &level, .level_count = 1};
    def.areas = areas;
    def.area_count = COUNT_OF(areas);
    def.journeys = journeys;
    def.journey_count = COUNT_OF(journeys);
    def.populations = populations;
    def.population_count = COUNT_OF(populations);

    Site *site = NULL;
    World *world = NULL;
    SimdLevel simd;
    if (simd_from_environment(&simd, NULL) == STATUS_OK &&
        describe_stream(scene, 1, &populations[0]) == STATUS_OK &&
        describe_stream(scene, -1, &populations[1]) == STATUS_OK &&
        site_create(&def, &site, NULL) == STATUS_OK)
        world_create(site, def.seed, simd, &world, NULL);
    site_release(site);
    for (size_t i = 0; i < COUNT_OF(populations); i++) {
        free(populations[i].at);
        free(populations[i].speeds_mps);
        free(populations[i].model);
    }
    return world;
}

static bool step(void *world) { return world_step(world, NULL, NULL) == STATUS_OK; }

static double mean_speed_mps(void *world) {
    Snapshot *snapshot;
    if (snapshot_take(world, &snapshot, NULL) != STATUS_OK) return NAN;
    double mean = 0;
    for (uint32_t i = 0; i < snapshot->count; i++)
        mean +=
            (double)vec2_length(vec2(snapshot->vx_mps[i], snapshot->vy_mps[i])) / snapshot->count;
    snapshot_release(snapshot);
    return mean;
}

static void destroy(void *world) { world_destroy(world); }

const Stepper throng_stepper = {create, step, mean_speed_mps, destroy};
