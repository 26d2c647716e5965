// `throng bench routes`: CPU time of preparing the routes of large plans, for one size of body.
#include <stdio.h>

#include "cli/bench/bench.h"
#include "space/router.h"

static const float BODY_M = 0.2f;

enum { ROOMS_A_ROW = 40, ROOM_BLOCKS = 40, COLUMNS_A_ROW = 32, COLUMN_SIDES = 16 };

typedef struct {
    ARRAY(Vec2) points;
    ARRAY(uint32_t) ring_ends;
    bool out_of_memory;
} Drawing;

static void draw_to(Drawing *drawing, Vec2 point) {
    drawing->out_of_memory |= !ARRAY_PUSH(&drawing->points, point);
}

static void close_ring(Drawing *drawing) {
    drawing->out_of_memory |= !ARRAY_PUSH(&drawing->ring_ends, drawing->points.count);
}

static void draw_outline(Drawing *drawing, float width_m, float height_m) {
    const Vec2 corners[] = {{0, 0}, {width_m, 0}, {width_m, height_m}, {0, height_m}};
    for (size_t i = 0; i < COUNT_OF(corners); i++) draw_to(drawing, corners[i]);
    close_ring(drawing);
}

// One side of a block: rooms of 4 by 5 m on the right of the way, each with a door of 1 m.
static void draw_rooms(Drawing *drawing, Vec2 start, Vec2 way) {
    static const Vec2 room[] = {{1.5f, 0},     {1.5f, -0.2f}, {0.1f, -0.2f}, {0.1f, -4.9f},
                                {3.9f, -4.9f}, {3.9f, -0.2f}, {2.5f, -0.2f}, {2.5f, 0}};
    draw_to(drawing, vec2_add_scaled(start, way, -0.1f));
    for (int i = 0; i < ROOMS_A_ROW; i++) {
        Vec2 origin = vec2_add_scaled(start, way, 4 * (float)i);
        for (size_t k = 0; k < COUNT_OF(room); k++)
            draw_to(drawing, vec2_add(origin, vec2_rotate(room[k], way)));
    }
    draw_to(drawing, vec2_add_scaled(start, way, 4 * ROOMS_A_ROW + 0.1f));
}

// Blocks of rooms that lie back to back, between corridors of 2.5 m.
static void draw_offices(Drawing *drawing) {
    draw_outline(drawing, 4 * ROOMS_A_ROW + 6, 12.5f * ROOM_BLOCKS + 2.5f);
    for (int block = 0; block < ROOM_BLOCKS; block++) {
        float bottom_m = 2.5f + 12.5f * (float)block;
        draw_rooms(drawing, vec2(3, bottom_m + 10), vec2(1, 0));
        draw_rooms(drawing, vec2(3 + 4 * ROOMS_A_ROW, bottom_m), vec2(-1, 0));
        close_ring(drawing);
    }
}

// Columns 0.6 m thick, 6 m apart.
static void draw_hall(Drawing *drawing) {
    draw_outline(drawing, 6 * (COLUMNS_A_ROW + 1), 6 * (COLUMNS_A_ROW + 1));
    for (int row = 1; row <= COLUMNS_A_ROW; row++) {
        for (int column = 1; column <= COLUMNS_A_ROW; column++) {
            Vec2 center = {6 * (float)column, 6 * (float)row};
            for (int side = 0; side < COLUMN_SIDES; side++) {
                Vec2 outward = vec2_from_angle(-2 * PI_F * (float)side / COLUMN_SIDES);
                draw_to(drawing, vec2_add_scaled(center, outward, 0.3f));
            }
            close_ring(drawing);
        }
    }
}

// Square blocks of 1 m, with aisles of 2 m between them along which all see one another.
static void draw_blocks(Drawing *drawing, int side) {
    static const Vec2 corners[] = {{2, 2}, {2, 3}, {3, 3}, {3, 2}};
    draw_outline(drawing, 3 * (float)side + 2, 3 * (float)side + 2);
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            for (size_t k = 0; k < COUNT_OF(corners); k++)
                draw_to(drawing, vec2_add(corners[k], vec2(3 * (float)column, 3 * (float)row)));
            close_ring(drawing);
        }
    }
}

static void draw_store(Drawing *drawing) { draw_blocks(drawing, 70); }
static void draw_large_store(Drawing *drawing) { draw_blocks(drawing, 140); }

static const struct {
    const char *name;
    void (*draw)(Drawing *drawing);
} plans[] = {{"3200 offices", draw_offices},
             {"a hall of 1024 round columns", draw_hall},
             {"4900 blocks", draw_store},
             {"19600 blocks", draw_large_store}};

static Status measure(CliRows *report, const char *plan, Shape floor, Error *err) {
    BuildingDef def = {.levels = &(LevelDef){.floor = floor}, .level_count = 1};
    Building building = {0};
    Walls walls = {0};
    Router router = {0};
    RoutingCost cost = {.may_thin = true};
    double start_ns = bench_cpu_ns();
    Status status = building_lay_out(&building, &def, NULL, err);
    if (status == STATUS_OK &&
        (!walls_build(&walls, &building, BODY_M, 3 * BODY_M) ||
         router_build(&router, &walls, BODY_M, &cost, &(Vec2){0}) != STATUS_OK))
        status = error_no_memory(err);
    if (status == STATUS_OK) {
        bench_group(plan);
        bench_figure(report, "seconds", (bench_cpu_ns() - start_ns) / 1e9);
        bench_figure(report, "vertices", floor.point_count);
        bench_figure(report, "links", (double)cost.links);
        bench_figure(report, "millions of steps", (double)cost.steps / 1e6);
    }
    router_free(&router);
    walls_free(&walls);
    building_free(&building);
    return status;
}

Status bench_routes(CliRows *report, Error *err) {
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(plans); i++) {
        bench_progress("routing %s", plans[i].name);
        Drawing drawing = {0};
        plans[i].draw(&drawing);
        Shape floor = {drawing.points.items, drawing.points.count, drawing.ring_ends.items,
                       drawing.ring_ends.count};
        status = drawing.out_of_memory ? error_no_memory(err)
                                       : measure(report, plans[i].name, floor, err);
        free(drawing.points.items);
        free(drawing.ring_ends.items);
    }
    return status;
}
