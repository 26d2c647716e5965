// The parts of a scene that are only for the eye.
#include "host/view/scene_parts.h"

static bool add_heights(const WorldDef *def, const Decor *decor, Throng__V1__Scene *scene) {
    for (size_t i = 0; i < scene->n_levels; i++) {
        const LevelDecor *from = &decor->levels[i];
        scene->levels[i]->wall_height_m = as_written(from->wall_height_m);
        if (from->ground.ring_count > 0 &&
            !copy_shape(def, &from->ground, &scene->levels[i]->ground))
            return false;
    }
    return true;
}

static bool add_obstacles(const WorldDef *def, const Decor *decor, Throng__V1__Scene *scene) {
    if (!(scene->obstacles = NEW(Throng__V1__Obstacle *, decor->obstacle_count))) return false;
    for (uint32_t i = 0; i < decor->obstacle_count; i++) {
        const Obstacle *from = &decor->obstacles[i];
        Throng__V1__Obstacle *obstacle = APPEND(scene, obstacles, obstacle);
        if (!obstacle || !copy_text(from->name, &obstacle->name) ||
            !copy_shape(def, &from->shape, &obstacle->shape))
            return false;
        obstacle->level = from->level;
        obstacle->height_m = as_written(from->height_m);
    }
    return true;
}

static bool add_scenery(const Decor *decor, Throng__V1__Scene *scene) {
    if (!(scene->scenery = NEW(Throng__V1__Scenery *, decor->scenery_count))) return false;
    for (uint32_t i = 0; i < decor->scenery_count; i++) {
        const Scenery *from = &decor->scenery[i];
        Throng__V1__Scenery *scenery = APPEND(scene, scenery, scenery);
        // Viewers see the name, and a file's folders are no business of theirs.
        const char *name = basename(from->name);
        if (!scenery || !copy_text(name, &scenery->name) ||
            !copy_text(from->asset.hash, &scenery->hash) ||
            !copy_vector(from->at.x_m, from->at.y_m, &scenery->at_m))
            return false;
        scenery->bytes = from->asset.size;
        scenery->level = from->level;
        scenery->elevation_m = from->elevation_m;
        scenery->turn_rad = from->turn_deg * M_PI / 180;
        scenery->scale = from->scale;
        scenery->hides = (Throng__V1__Hides)from->hides;
    }
    return true;
}

static bool add_focus(const Decor *decor, Throng__V1__Scene *scene) {
    if (!decor->has_focus) return true;
    Throng__V1__Ring *ring = scene->focus = message_create(&throng__v1__ring__descriptor);
    if (!ring || !(ring->xy_m = NEW(double, 2 * COUNT_OF(decor->focus)))) return false;
    for (size_t i = 0; i < COUNT_OF(decor->focus); i++) {
        ring->xy_m[ring->n_xy_m++] = decor->focus[i].x_m;
        ring->xy_m[ring->n_xy_m++] = decor->focus[i].y_m;
    }
    return true;
}

Status scene_decorate(Throng__V1__Scene *scene, const WorldDef *def, const Decor *decor,
                      Error *err) {
    bool fine = add_heights(def, decor, scene) && add_obstacles(def, decor, scene) &&
                add_scenery(decor, scene) && add_focus(decor, scene);
    return fine ? STATUS_OK : error_no_memory(err);
}
