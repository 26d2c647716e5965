#include "fixture.h"

#include <stdio.h>

Status fixture_try_world(const char *source, const char *set, SimdLevel simd, World **out,
                         Error *err) {
    Overrides overrides = {&set, set != NULL};
    Scenario *scenario = NULL;
    Status status = strchr(source, '\n')
                        ? scenario_parse(source, strlen(source), overrides, &scenario, err)
                        : scenario_open(source, overrides, &scenario, err);
    if (status == STATUS_OK)
        status = world_create(scenario->site, site_def(scenario->site)->seed, simd, out, err);
    scenario_destroy(scenario);
    return status;
}

World *fixture_world_with(const char *source, const char *set, SimdLevel simd) {
    World *world = NULL;
    Error err;
    assert_ok(fixture_try_world(source, set, simd, &world, &err), err);
    return world;
}

World *fixture_world(const char *source, const char *set) {
    return fixture_world_with(source, set, simd_supported());
}

Phrase fixture_set_model(uint32_t model) {
    return phrase_format("populations.*.model=%s", steering_models[model].name);
}

void fixture_copy(const World *from, World *to) {
    Bytes bytes = {0};
    Error err;
    assert_ok(world_save(from, &bytes, &err), err);
    assert_ok(world_restore(to, bytes.items, bytes.count, &err), err);
    free(bytes.items);
}

const char *fixture_real_plan(const char *name) {
    static char wkt[1 << 17];
    const char *data =
        getenv("THRONG_DATA") ? getenv("THRONG_DATA") : TEST_CASES "/../../../shared/data";
    char path[1024];
    snprintf(path, sizeof path, "%s/plans/wkt/%s.wkt", data, name);
    FILE *file = fopen(path, "r");
    if (!file) {
        print_message(
            "skipped: there is no %s; THRONG_DATA names the folder of recordings and plans\n",
            path);
        skip();
        return "";
    }
    wkt[fread(wkt, 1, sizeof wkt - 1, file)] = '\0';
    fclose(file);
    return wkt;
}

void fixture_step(World *world, uint32_t ticks) {
    Error err;
    for (uint32_t i = 0; i < ticks; i++) assert_ok(world_step(world, NULL, &err), err);
}

double fixture_time_s(const World *world) {
    return (double)world_tick(world) / world_def(world)->tick_rate_hz;
}

Snapshot *fixture_look(const World *world) {
    Snapshot *snapshot = NULL;
    Error err;
    assert_ok(snapshot_take(world, &snapshot, &err), err);
    return snapshot;
}

Vec2 fixture_origin(const World *world) {
    return vec2((float)world_def(world)->origin_x_m, (float)world_def(world)->origin_y_m);
}

static Vec2 place(const Snapshot *snapshot, uint32_t row) {
    return vec2(snapshot->x_m[row], snapshot->y_m[row]);
}

Vec2 fixture_position(const World *world, uint32_t agent) {
    Snapshot *snapshot = fixture_look(world);
    uint32_t row = snapshot_find(snapshot, (AgentId){agent});
    if (row == snapshot->count) fail_with("there is no agent %u", agent);
    Vec2 at_m = vec2_add(place(snapshot, row), fixture_origin(world));
    snapshot_release(snapshot);
    return at_m;
}

PlanPoint fixture_point(const World *world, float x_m, float y_m) {
    return (PlanPoint){0, vec2_sub(vec2(x_m, y_m), fixture_origin(world))};
}

AgentId fixture_apply(World *world, Command command) {
    AgentId agent = {0};
    Error err;
    assert_ok(world_apply(world, &command, &agent, &err), err);
    return agent;
}

void fixture_refuse(World *world, Command command, const char *words) {
    uint64_t hash = world_hash(world);
    Error err;
    assert_int_not_equal(world_apply(world, &command, NULL, &err), STATUS_OK);
    assert_contains(err.message, words);
    assert_int_equal(world_hash(world), hash);
}

AgentId fixture_join(World *world, float x_m, float y_m) {
    return fixture_apply(
        world, (Command){.kind = COMMAND_JOIN, .point = fixture_point(world, x_m, y_m).at_m});
}

void fixture_command(World *world, CommandKind kind, AgentId avatar, float x, float y) {
    Command command = {.kind = kind, .agent = avatar, .point = {x, y}};
    if (kind != COMMAND_VELOCITY) command.point = vec2_sub(command.point, fixture_origin(world));
    fixture_apply(world, command);
}

// True of the edge at which a level's stub goes on into its flight.
static bool is_portal(const BuildingDef *def, Segment edge) {
    for (uint32_t i = 0; i < 2 * def->flight_count; i++) {
        const FlightDef *flight = &def->flights[i / 2];
        Vec2 mouth_m = i % 2 ? flight->middle.b : flight->middle.a;
        Vec2 inward = vec2_unit(vec2_sub(segment_middle(flight->middle), mouth_m));
        if (vec2_distance(segment_middle(edge),
                          vec2_add_scaled(mouth_m, inward, flight_stub_m(flight))) < 0.01f)
            return true;
    }
    return false;
}

Segments fixture_walls(const World *world, uint32_t surface) {
    const BuildingDef *def = &world_def(world)->building;
    Segments walls = {0};
    if (surface >= def->level_count) {
        const FlightDef *flight = &def->flights[surface - def->level_count];
        for (int side = -1; side <= 1; side += 2) {
            Vec2 aside = vec2_scale(vec2_left(vec2_unit(segment_span(flight->middle))),
                                    (float)side * flight_half_width_m(flight));
            assert_true(ARRAY_PUSH(&walls, (Segment){vec2_add(flight->middle.a, aside),
                                                     vec2_add(flight->middle.b, aside)}));
        }
        return walls;
    }
    const Shape *shape = &def->levels[surface].floor;
    for (uint32_t ring = 0, first = 0; ring < shape->ring_count; first = shape->ring_ends[ring++]) {
        for (uint32_t i = first, end = shape->ring_ends[ring]; i < end; i++) {
            Segment edge = {shape->points[i], shape->points[i + 1 < end ? i + 1 : first]};
            if (!is_portal(def, edge)) assert_true(ARRAY_PUSH(&walls, edge));
        }
    }
    return walls;
}

static float height_m(const World *world, const Snapshot *now, uint32_t row) {
    const BuildingDef *def = &world_def(world)->building;
    if (now->surface[row] < def->level_count) return def->levels[now->surface[row]].elevation_m;
    const FlightDef *flight = &def->flights[now->surface[row] - def->level_count];
    Vec2 span = segment_span(flight->middle);
    float along =
        vec2_dot(vec2_sub(place(now, row), flight->middle.a), span) / vec2_length_sq(span);
    return def->levels[flight->from].elevation_m * (1 - along) +
           def->levels[flight->to].elevation_m * along;
}

static void watch_agent(Watch *watch, const World *world, const Segments *walls,
                        const Snapshot *now, uint32_t row, Segment step) {
    bool settled = fixture_time_s(world) > 1;
    float radius_m = now->radius_m[row], length_m = vec2_distance(step.a, step.b);
    watch->path_m += length_m;
    watch->fastest_mps = maxf(watch->fastest_mps, length_m * (float)world_def(world)->tick_rate_hz);
    Box near = box_grown(segment_box(step), radius_m);
    for (uint32_t i = 0; i < walls->count; i++) {
        if (!boxes_meet(near, segment_box(walls->items[i]))) continue;
        if (segments_cross(step, walls->items[i]))
            fail_with("agent %u crosses a wall in tick %u", now->id[row], (unsigned)now->tick);
        float depth_m = radius_m - sqrtf(segment_distance_sq(walls->items[i], step.b));
        if (settled) watch->deepest_in_wall_m = maxf(watch->deepest_in_wall_m, depth_m);
    }
    for (uint32_t other = 0; settled && other < row; other++) {
        if (fabsf(now->x_m[other] - step.b.x) > 1 ||
            fabsf(height_m(world, now, row) - height_m(world, now, other)) > 1)
            continue;
        float depth_m = radius_m + now->radius_m[other] - vec2_distance(step.b, place(now, other));
        watch->deepest_in_other_m = maxf(watch->deepest_in_other_m, depth_m);
    }
}

Watch fixture_watch(World *world, double seconds) {
    Watch watch = {0};
    const BuildingDef *def = &world_def(world)->building;
    uint32_t surface_count = def->level_count + def->flight_count;
    Segments *walls = NEW(Segments, surface_count);
    if (!walls) fail_with("out of memory");
    for (uint32_t i = 0; i < surface_count; i++) walls[i] = fixture_walls(world, i);
    Snapshot *before = fixture_look(world);
    double until_s = fixture_time_s(world) + seconds - 1e-9;
    while (world_progress(world) == WORLD_RUNNING && fixture_time_s(world) < until_s) {
        fixture_step(world, 1);
        Snapshot *now = fixture_look(world);
        for (uint32_t row = 0; row < now->count; row++) {
            uint32_t was = snapshot_find(before, (AgentId){now->id[row]});
            if (was < before->count)
                watch_agent(&watch, world, &walls[now->surface[row]], now, row,
                            (Segment){place(before, was), place(now, row)});
        }
        snapshot_release(before);
        before = now;
    }
    snapshot_release(before);
    for (uint32_t i = 0; i < surface_count; i++) free(walls[i].items);
    free(walls);
    return watch;
}
