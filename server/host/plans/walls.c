#include "host/plans/walls.h"

#include "host/plans/model.h"
#include "host/run/replay.h"
#include "host/view/scene.h"

// A float holds a tenth of a millimetre this far out, so nearer plans keep their coordinates.
static const double NEAR_ORIGIN_M = 1000;
static const double STEP_RISE_M = 0.18, THICKEST_WALL_M = 1, DEFAULT_HEIGHT_M = 3;

typedef Throng__V1__Scene Scene;

typedef struct {
    const Scene *scene;
    Board board;
    Mesh mesh;
    Model model;
    uint32_t triangles;
} Builder;

static Point ring_point(const Throng__V1__Ring *ring, size_t index) {
    index = index % (ring->n_xy_m / 2) * 2;
    return (Point){ring->xy_m[index], ring->xy_m[index + 1]};
}

static Geom fill_ring(Board *board, const Throng__V1__Ring *ring, bool *is_hole) {
    uint32_t count = (uint32_t)ring->n_xy_m / 2;
    Point *points = count >= 3 ? board_own(board, NEW(Point, count + 1)) : NULL;
    if (!points) return board->nothing;
    double twice_area = 0;
    for (uint32_t i = 0; i <= count; i++) {
        points[i] = ring_point(ring, i);
        if (i > 0)
            twice_area +=
                point_cross(point_way(points[0], points[i - 1]), point_way(points[0], points[i]));
    }
    *is_hole = twice_area < 0;
    return geom_fill(board, geom_line(board, points, count + 1));
}

// Holes that are thin enough to be walls are also added to `walls`, unless that is NULL.
static Geom region_of(Board *board, const Throng__V1__Shape *shape, Geometries *walls) {
    Geometries rings = {0};
    for (size_t i = 0; shape && i < shape->n_rings; i++) {
        bool is_hole = false;
        Geom filled = fill_ring(board, shape->rings[i], &is_hole);
        BOARD_PUSH(board, &rings, filled);
        if (walls && is_hole && geom_mean_width_m(board, filled) < THICKEST_WALL_M)
            BOARD_PUSH(board, walls, filled);
    }
    Geom region = geom_nest(board, (Parts){rings.items, rings.count});
    free(rings.items);
    return region;
}

static Stretch flight_middle(const Throng__V1__Flight *flight) {
    return (Stretch){{flight->start_m->x, flight->start_m->y},
                     {flight->end_m->x, flight->end_m->y}};
}

static bool flight_touches(const Throng__V1__Flight *flight, uint32_t level) {
    return flight->from_level == level || flight->to_level == level;
}

// The edge of a level that lies across a flight is the way onto it.
static bool is_across_a_flight(const Scene *scene, uint32_t level, Stretch edge) {
    const double margin_m = 0.05;
    for (size_t i = 0; i < scene->n_flights; i++) {
        Stretch middle = flight_middle(scene->flights[i]);
        Point along = stretch_direction(middle), offset = point_way(middle.a, stretch_middle(edge));
        if (flight_touches(scene->flights[i], level) &&
            fabs(point_cross(along, offset)) < margin_m && point_dot(along, offset) > margin_m &&
            point_dot(along, offset) < stretch_length(middle) - margin_m)
            return true;
    }
    return false;
}

static void finish(Builder *it, uint32_t parent, const char *name, Finish kind) {
    it->triangles += it->mesh.vertices.count / 3;
    model_add_mesh(&it->model, parent, name, kind, &it->mesh);
}

static void add_obstacles(Builder *it, uint32_t level, uint32_t node) {
    double low_m = it->scene->levels[level]->elevation_m;
    for (size_t i = 0; i < it->scene->n_obstacles; i++) {
        const Throng__V1__Obstacle *obstacle = it->scene->obstacles[i];
        if (obstacle->level != level || !obstacle->shape) continue;
        for (size_t r = 0; r < obstacle->shape->n_rings; r++) {
            const Throng__V1__Ring *ring = obstacle->shape->rings[r];
            for (size_t k = 0; k < ring->n_xy_m / 2; k++)
                mesh_add_wall(&it->mesh, (Stretch){ring_point(ring, k + 1), ring_point(ring, k)},
                              low_m, low_m + obstacle->height_m);
        }
        mesh_add_region(&it->mesh, region_of(&it->board, obstacle->shape, NULL),
                        low_m + obstacle->height_m);
        finish(it, node,
               obstacle->name[0] ? obstacle->name : phrase_format("obstacle_%zu", i + 1).text,
               FINISH_OBSTACLE);
    }
}

static void add_level(Builder *it, uint32_t index) {
    Board *board = &it->board;
    const Scene *scene = it->scene;
    const Throng__V1__Level *level = scene->levels[index];
    const Throng__V1__Shape *ground =
        level->ground && level->ground->n_rings > 0 ? level->ground : level->walkable;
    double top_m =
        level->elevation_m + (level->wall_height_m > 0 ? level->wall_height_m : DEFAULT_HEIGHT_M);
    uint32_t node = model_add_node(&it->model, 0, phrase_format("level_%s", level->name).text);

    Geometries wall_tops = {0}, wells = {0};
    Geom floor = region_of(board, ground, &wall_tops);
    for (size_t i = 0; i < scene->n_flights; i++) {
        double half_m = scene->flights[i]->width_m / 2;
        if (flight_touches(scene->flights[i], index))
            BOARD_PUSH(board, &wells,
                       geom_strip(board, flight_middle(scene->flights[i]), -half_m, half_m));
    }
    Geom open = geom_unite(board, &wells);
    mesh_add_region(&it->mesh, geom_minus(board, floor, open), level->elevation_m);
    finish(it, node, phrase_format("floor_%s", level->name).text, FINISH_FLOOR);

    for (size_t r = 0; r < ground->n_rings; r++)
        for (size_t k = 0; k < ground->rings[r]->n_xy_m / 2; k++) {
            Stretch edge = {ring_point(ground->rings[r], k), ring_point(ground->rings[r], k + 1)};
            if (!is_across_a_flight(scene, index, edge))
                mesh_add_wall(&it->mesh, edge, level->elevation_m, top_m);
        }
    mesh_add_region(&it->mesh, geom_minus(board, geom_unite(board, &wall_tops), open), top_m);
    finish(it, node, phrase_format("walls_%s", level->name).text, FINISH_WALL);
    add_obstacles(it, index, node);
}

static Stretch across_flight(Stretch middle, double share, double width_m) {
    Point at = point_plus(middle.a, point_way(middle.a, middle.b), share);
    Point left = point_left(stretch_direction(middle));
    return (Stretch){point_plus(at, left, -width_m / 2), point_plus(at, left, width_m / 2)};
}

static void add_flight(Builder *it, const Throng__V1__Flight *flight) {
    Stretch middle = flight_middle(flight);
    double low_m = it->scene->levels[flight->from_level]->elevation_m;
    double high_m = it->scene->levels[flight->to_level]->elevation_m;
    if (low_m > high_m) {
        SWAP(double, low_m, high_m);
        SWAP(Point, middle.a, middle.b);
    }
    bool is_ramp = flight->kind == THRONG__V1__FLIGHT_KIND__FLIGHT_KIND_RAMP;
    int steps = is_ramp ? 1 : (int)fmin(fmax(round((high_m - low_m) / STEP_RISE_M), 1), 1000);
    for (int step = 0; step < steps; step++) {
        Stretch near = across_flight(middle, (double)step / steps, flight->width_m);
        Stretch far = across_flight(middle, (step + 1.0) / steps, flight->width_m);
        double from_m = low_m + (high_m - low_m) * step / steps;
        double to_m = low_m + (high_m - low_m) * (step + 1) / steps,
               near_m = is_ramp ? from_m : to_m;
        mesh_add_wall(&it->mesh, near, from_m, near_m);
        mesh_add_quad(&it->mesh, (Corner){near.a, near_m}, (Corner){far.a, to_m},
                      (Corner){far.b, to_m}, (Corner){near.b, near_m});
    }
    finish(it, 0, flight->name, FINISH_FLIGHT);
}

static Status build(const Scene *scene, bool is_binary, WallsModel *out, Error *err) {
    Builder it = {.scene = scene};
    Point middle = scene->origin_m ? (Point){scene->origin_m->x, scene->origin_m->y} : (Point){0};
    out->origin = position_distance_m(middle, (Point){0}) > NEAR_ORIGIN_M ? middle : (Point){0};
    it.mesh = (Mesh){&it.board, .origin = out->origin};
    model_start(&it.model, scene->name,
                json_pack("{s[ff]}", "origin_m", out->origin.x_m, out->origin.y_m));
    Status status = board_open(&it.board, err);
    for (uint32_t i = 0; status == STATUS_OK && i < scene->n_levels; i++) add_level(&it, i);
    for (size_t i = 0; status == STATUS_OK && i < scene->n_flights; i++)
        add_flight(&it, scene->flights[i]);
    if (status == STATUS_OK && it.board.failed) status = geos_refuse(&it.board.geos, err);
    if (status == STATUS_OK) status = model_write(&it.model, is_binary, &out->bytes, err);
    out->triangles = it.triangles;
    model_free(&it.model);
    free(it.mesh.vertices.items);
    board_close(&it.board);
    return status;
}

Status walls_of_scenario(const Scenario *scenario, bool is_binary, WallsModel *out, Error *err) {
    const WorldDef *def = site_def(scenario->site);
    Scene *scene = NULL;
    Status status = scene_create_decorated(def, scenario->decor, &scene, err);
    if (status == STATUS_OK) status = build(scene, is_binary, out, err);
    scene_destroy(scene);
    return status;
}

Status walls_of_run(const char *database, uint64_t run, bool is_binary, WallsModel *out,
                    Error *err) {
    RecordedRun recorded = {0};
    Scene *scene = NULL;
    Status status = recorded_run_open(database, run, &recorded, err);
    if (status == STATUS_OK) status = recorded_run_scene(&recorded, &scene, err);
    if (status == STATUS_OK) status = build(scene, is_binary, out, err);
    scene_destroy(scene);
    recorded_run_close(&recorded);
    return status;
}
