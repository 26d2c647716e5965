#include "learn/marl/reproduction/observer.h"

#include "world/snapshot.h"

static const double LOOKS_PER_S = 10;
static const float HALF_WALL_M = 0.05f, CLEAR_OF_WALL_M = 0.3f, BETWEEN_DOORS_M = -1.5f;

// Where the paper takes its fundamental diagram, and the radius of its Gaussian.
static const Vec2 SPOTS_M[DIAGRAM_SPOTS] = {{0, 0}, {0, 2}};
static const double SPREAD_M = 1;

enum { MOST_DRAWN = 30 };

static void lay_out_map(Observer *it, const WorldDef *def) {
    const Shape *floor = &def->building.levels[0].floor;
    it->box = box_of_points(floor->points, floor->point_count);
    it->cell_m = maxf(box_size(it->box).x, box_size(it->box).y) / MAP_CELLS;
}

static void note_crossing(Observer *it, Followed *one, uint32_t population, float stretch) {
    float side = one->at_m.x > 0 ? 1 : -1;
    if (fabsf(one->at_m.x) < HALF_WALL_M * stretch + CLEAR_OF_WALL_M || side == one->side) return;
    bool has_crossed = one->side != 0;
    one->side = side;
    if (!has_crossed) return;
    it->crossings[population % 2]++;
    it->upper[population % 2] += one->door_y_m > 0;
    it->far += one->door_y_m < BETWEEN_DOORS_M * stretch;
    it->reversals += it->last_side == -side;
    it->last_side = side;
}

static void follow(Followed *one, Vec2 at_m) {
    if (!one->is_seen) *one = (Followed){.is_seen = true, .start_m = at_m, .at_m = at_m};
    one->path_m += vec2_distance(one->at_m, at_m);
    one->swept_rad += vec2_angle_to(one->at_m, at_m);
    if ((one->at_m.x > 0) != (at_m.x > 0)) one->door_y_m = at_m.y;
    one->at_m = at_m;
}

static void note_visit(Observer *it, Vec2 at_m, double for_s) {
    Vec2 cells = vec2_scale(vec2_sub(at_m, it->box.low), 1 / it->cell_m);
    it->visits_s[CLAMP((int)cells.y, 0, MAP_CELLS - 1) * MAP_CELLS +
                 CLAMP((int)cells.x, 0, MAP_CELLS - 1)] += for_s;
}

static void note_diagram(Observer *it, const Snapshot *now, uint32_t spot) {
    double density = 0, flow = 0;
    for (uint32_t i = 0; i < now->count; i++) {
        double distance = vec2_distance(vec2(now->x_m[i], now->y_m[i]), SPOTS_M[spot]) / SPREAD_M;
        double share = exp(-distance * distance) / (M_PI * SPREAD_M * SPREAD_M);
        density += share;
        flow += share * vec2_length(vec2(now->vx_mps[i], now->vy_mps[i]));
    }
    uint32_t bin = (uint32_t)(density / DENSITY_BIN_PER_M2);
    if (density > 0.1 && bin < DENSITY_BINS) tally_add(&it->speeds_mps[spot][bin], flow / density);
}

static bool look(Observer *it, const Snapshot *now, const WorldDef *def, double for_s) {
    for (uint32_t i = 0; i < now->count; i++) {
        while (it->followed.count <= now->id[i])
            if (!ARRAY_PUSH(&it->followed, (Followed){0})) return false;
        TrailPoint point = {now->id[i], now->population[i], {now->x_m[i], now->y_m[i]}};
        Followed *one = &it->followed.items[point.id];
        follow(one, point.at_m);
        note_crossing(it, one, point.population, def->growth.stretch);
        note_visit(it, point.at_m, for_s);
        if (it->trials == 0 && point.id <= MOST_DRAWN && !ARRAY_PUSH(&it->trails, point))
            return false;
    }
    it->watched_s += for_s;
    // In its first second the crowd is still gathering speed.
    bool is_under_way = (double)now->tick > def->tick_rate_hz;
    for (uint32_t spot = 0; it->draws_diagram && is_under_way && spot < DIAGRAM_SPOTS; spot++)
        note_diagram(it, now, spot);
    return true;
}

Status observer_watch(void *observer, const World *world, Error *err) {
    Observer *it = observer;
    const WorldDef *def = world_def(world);
    uint64_t period = (uint64_t)MAX(def->tick_rate_hz / LOOKS_PER_S, 1);
    if (world_tick(world) % period != 0) return STATUS_OK;
    if (it->cell_m == 0) lay_out_map(it, def);
    Snapshot *now = NULL;
    Status status = snapshot_take(world, &now, err);
    if (status == STATUS_OK && !look(it, now, def, (double)period / def->tick_rate_hz))
        status = error_no_memory(err);
    snapshot_release(now);
    return status;
}

void observer_end_trial(Observer *it) {
    for (uint32_t i = 0; i < it->followed.count; i++) {
        const Followed *one = &it->followed.items[i];
        float straight_m = vec2_distance(one->start_m, one->at_m);
        if (one->is_seen) tally_add(&it->rotation, one->swept_rad > 0 ? 1 : -1);
        if (straight_m > 1) tally_add(&it->detour, one->path_m / straight_m);
    }
    it->followed.count = 0;
    it->last_side = 0;
    it->trials++;
}

void observer_free(Observer *it) {
    free(it->followed.items);
    free(it->trails.items);
}

double observed_far(const Observer *it) { return it->far / (it->crossings[0] + it->crossings[1]); }
double observed_reversals(const Observer *it) { return it->reversals / it->trials; }

double observed_segregation(const Observer *it) {
    return fabs(it->upper[0] / it->crossings[0] - it->upper[1] / it->crossings[1]);
}

double observed_rotation(const Observer *it) { return fabs(tally_mean(it->rotation)); }
double observed_detour(const Observer *it) { return tally_mean(it->detour); }
