// The picture of what was understood, for whoever draws it.
#include "scenario/import/parts.h"

static Parts area_lines(Board *board, const PlanAreas *areas, Geom within) {
    enum { MOST_CUT = 200 };  // each cut takes time in step with the whole floor
    Geometries list = {0};
    for (uint32_t i = 0; i < areas->count; i++) BOARD_PUSH(board, &list, areas->items[i].shape);
    if (!within || areas->count > MOST_CUT) return geom_lines(board, geom_collect(board, &list));
    return geom_lines(board, geom_common(board, geom_unite(board, &list), within));
}

void floorplan_sketch(Floorplan *plan, Parts out[SKETCH_COUNT]) {
    Board *board = &plan->board;
    bool has_floor = !geom_is_empty(board, plan->walkable);
    Geom box = has_floor ? geom_box(board, geom_extent(board, plan->ground)) : board->nothing;
    Prepared near = prepared_create(board, geom_grow(board, box, 5));
    Geometries drawn = {0}, left_out = {0}, doors = {0};
    FOR_FIGURES(it, plan) {
        // A frame or a legend far away would shrink the building to a dot.
        if (has_floor && (!near || GEOSPreparedCovers_r(board->handle, near, it->shape) != 1))
            continue;
        if (it->role == PLAN_IGNORE || it->role == PLAN_UNKNOWN)
            geom_add_lines(board, it->shape, &left_out);
        else if (it->role == PLAN_WALLS || it->role == PLAN_DOORS || !has_floor)
            geom_add_lines(board, it->shape, &drawn);
    }
    for (uint32_t i = 0; i < plan->doors.count; i++)
        BOARD_PUSH(board, &doors, geom_stretch(board, plan->doors.items[i]));
    out[SKETCH_FLOOR] = geom_lines(board, plan->walkable);
    out[SKETCH_STARTS] =
        plan->starts_are_drawn ? area_lines(board, &plan->starts, plan->walkable) : (Parts){0};
    out[SKETCH_ROOMS] = area_lines(board, &plan->rooms, NULL);
    out[SKETCH_OBSTACLES] = area_lines(board, &plan->obstacles, plan->ground);
    out[SKETCH_LEFT_OUT] = geom_lines(board, geom_collect_lines(board, &left_out));
    out[SKETCH_DRAWN] = geom_lines(board, geom_collect_lines(board, &drawn));
    out[SKETCH_EXITS] = area_lines(board, &plan->exits, plan->walkable);
    out[SKETCH_DOORS] = geom_lines(board, geom_collect_lines(board, &doors));
}

uint32_t floorplan_people(const Floorplan *plan) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < plan->crowds.count; i++) count += plan->crowds.items[i].count;
    return count;
}
