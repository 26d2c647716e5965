#include "host/fork/stored_scenario.h"

#include <stdio.h>
#include <string.h>

#include "host/view/scene.h"

// What follows undoes scene_decorate(). Each is false without memory.

static bool read_shape(const WorldDef *def, const Throng__V1__Shape *from, Shape *out) {
    if (!from) return true;
    size_t points = 0;
    for (size_t i = 0; i < from->n_rings; i++) points += from->rings[i]->n_xy_m / 2;
    out->points = NEW(Vec2, points);
    out->ring_ends = NEW(uint32_t, from->n_rings);
    if (!out->points || !out->ring_ends) return false;
    for (; out->ring_count < from->n_rings; out->ring_count++) {
        const Throng__V1__Ring *ring = from->rings[out->ring_count];
        for (size_t i = 0; i + 1 < ring->n_xy_m; i += 2)
            out->points[out->point_count++] = vec2((float)(ring->xy_m[i] - def->origin_x_m),
                                                   (float)(ring->xy_m[i + 1] - def->origin_y_m));
        out->ring_ends[out->ring_count] = out->point_count;
    }
    return true;
}

static bool read_obstacles(const WorldDef *def, const Throng__V1__Scene *scene, Decor *decor) {
    if (!(decor->obstacles = NEW(Obstacle, scene->n_obstacles))) return false;
    for (size_t i = 0; i < scene->n_obstacles; i++) {
        const Throng__V1__Obstacle *from = scene->obstacles[i];
        Obstacle *obstacle = &decor->obstacles[decor->obstacle_count++];
        *obstacle = (Obstacle){
            .name = strdup(from->name), .level = from->level, .height_m = (float)from->height_m};
        if (!obstacle->name || !read_shape(def, from->shape, &obstacle->shape)) return false;
    }
    return true;
}

static bool read_scenery(const Throng__V1__Scene *scene, Decor *decor) {
    if (!(decor->scenery = NEW(Scenery, scene->n_scenery))) return false;
    for (size_t i = 0; i < scene->n_scenery; i++) {
        const Throng__V1__Scenery *from = scene->scenery[i];
        Scenery *scenery = &decor->scenery[decor->scenery_count++];
        *scenery = (Scenery){.name = strdup(from->name),
                             .asset.size = from->bytes,
                             .level = from->level,
                             .elevation_m = from->elevation_m,
                             .turn_deg = from->turn_rad * 180 / M_PI,
                             .scale = from->scale,
                             .hides = from->hides};
        if (from->at_m) scenery->at = (Point){from->at_m->x, from->at_m->y};
        snprintf(scenery->asset.hash, sizeof scenery->asset.hash, "%s", from->hash);
        if (!scenery->name) return false;
    }
    return true;
}

static bool read_decor(const WorldDef *def, const Throng__V1__Scene *scene, Decor *decor) {
    for (size_t i = 0; i < MIN(scene->n_levels, COUNT_OF(decor->levels)); i++) {
        decor->levels[i].wall_height_m = (float)scene->levels[i]->wall_height_m;
        if (!read_shape(def, scene->levels[i]->ground, &decor->levels[i].ground)) return false;
    }
    decor->has_focus = scene->focus && scene->focus->n_xy_m == 2 * COUNT_OF(decor->focus);
    for (size_t i = 0; decor->has_focus && i < COUNT_OF(decor->focus); i++)
        decor->focus[i] = (Point){scene->focus->xy_m[2 * i], scene->focus->xy_m[2 * i + 1]};
    return read_obstacles(def, scene, decor) && read_scenery(scene, decor);
}

static bool read_text(const RecordedRun *run, Scenario *scenario) {
    StoreBlob text = {0}, change;
    if (!store_read_scenario(run->store, run->row.id, &text)) return false;
    scenario->text = text.data;
    while (store_read_override(run->store, run->row.id, scenario->overrides.count, &change)) {
        if (ARRAY_PUSH(&scenario->overrides, change.data)) continue;
        free(change.data);
        return false;
    }
    return true;
}

Status stored_scenario_load(const RecordedRun *run, Scenario **out, Error *err) {
    Scenario *scenario = scenario_retain(NEW(Scenario, 1));
    if (!scenario) return error_no_memory(err);
    Throng__V1__Scene *scene = NULL;
    Status status = run_check_replayable(&run->row, err);
    if (status == STATUS_OK) status = recorded_run_site(run, &scenario->site, err);
    if (status == STATUS_OK) status = recorded_run_scene(run, &scene, err);
    if (status == STATUS_OK &&
        !((scenario->decor = decor_create()) &&
          read_decor(site_def(scenario->site), scene, scenario->decor) && read_text(run, scenario)))
        status = stored_status(run->store, err) != STATUS_OK ? STATUS_IO : error_no_memory(err);
    scene_destroy(scene);
    if (status == STATUS_OK)
        *out = scenario;
    else
        scenario_destroy(scenario);
    return status;
}
