// The walkable area: the floor that is drawn or that walls enclose, less the obstacles.
#include <string.h>

#include "scenario/import/parts.h"

static int dimensions_of(Floorplan *plan, const PlanFigure *figure) {
    return GEOSGeom_getDimensions_r(plan->board.handle, figure->shape);
}

// A hairline has no width to speak of.
static bool has_stroke(const PlanFigure *figure) { return figure->width >= PLAN_LEAST_THICKNESS_M; }

// Loose lines on the floor's layer are walls. If they reach beyond its outlines, then those are
// not the floor's either.
static void sort_floor_figures(Floorplan *plan) {
    Board *board = &plan->board;
    Extent outlines = extent_empty(), all = extent_empty();
    FOR_FIGURES(it, plan) {
        if (it->role != PLAN_FLOOR || it->is_in_symbol) continue;
        all = extent_join(all, geom_extent(board, it->shape));
        if (!geom_is_empty(board, figure_region(plan, it)))
            outlines = extent_join(outlines, geom_extent(board, it->shape));
    }
    bool is_outlined = extent_across(outlines) > 0.8 * extent_across(all);
    FOR_FIGURES(it, plan) {
        if (it->role != PLAN_FLOOR) continue;
        if (is_outlined && it->is_in_symbol)
            plan_drop_figure(plan, it, "a symbol on the floor");
        else if (!is_outlined || geom_is_empty(board, figure_region(plan, it)))
            it->role = PLAN_WALLS;
    }
}

static Geom drawn_floor(Floorplan *plan) {
    Board *board = &plan->board;
    Geometries regions = {0}, rings = {0};
    FOR_FIGURES(it, plan) {
        if (it->role != PLAN_FLOOR) continue;
        bool is_region = dimensions_of(plan, it) == 2;
        if (!is_region && GEOSisSimple_r(board->handle, it->shape) == 0)
            plan_warn(plan, it->line, "this %s crosses or touches itself; look at the picture",
                      it->kind);
        BOARD_PUSH(board, is_region ? &regions : &rings, figure_region(plan, it));
    }
    if (rings.count > 0)
        BOARD_PUSH(board, &regions, geom_nest(board, (Parts){rings.items, rings.count}));
    free(rings.items);
    Geom only = regions.count == 1 ? regions.items[0] : NULL;
    if (only) {
        free(regions.items);
        return only;
    }
    // Neighbouring rooms share their edges only to within rounding.
    const double seam_m = 0.005;
    return geom_grow(board, geom_grow(board, geom_unite(board, &regions), seam_m), -seam_m);
}

static Geom lines_of(Floorplan *plan, PlanRole role) {
    Board *board = &plan->board;
    Geometries lines = {0};
    FOR_FIGURES(it, plan) {
        if (it->role != role) continue;
        if (dimensions_of(plan, it) == 0) plan_drop_figure(plan, it, "only a point");
        geom_add_lines(board, has_stroke(it) ? geom_band(board, it->shape, it->width) : it->shape,
                       &lines);
    }
    return geom_collect_lines(board, &lines);
}

static Status find_ground(Floorplan *plan, Error *err) {
    Board *board = &plan->board;
    plan->doorways.count = 0;
    doorways_find(plan);
    Geom walls = lines_of(plan, PLAN_WALLS);
    Status status = linework_check(plan, geom_lines(board, walls), err);
    if (status != STATUS_OK) return status;
    plan->ground = drawn_floor(plan);
    plan->footprint = plan->ground;
    if (!geom_is_empty(board, walls)) enclosure_find(plan, walls, plan->ground);
    return STATUS_OK;
}

// What loose lines enclose is solid, and the lines that enclose nothing are as thick as walls.
static Geom solidify(Floorplan *plan, Geom lines) {
    Board *board = &plan->board;
    Geom joined = linework_join(board, lines, plan->options.gap_m, &plan->closed_gaps);
    Parts faces = linework_faces(board, joined), edges = geom_lines(board, joined);
    Geometries solids = {0};
    for (uint32_t i = 0; i < faces.count; i++) BOARD_PUSH(board, &solids, faces.items[i]);
    Geom enclosed = geom_unite(board, &solids);
    Prepared prepared = prepared_create(board, enclosed);
    BOARD_PUSH(board, &solids, enclosed);
    for (uint32_t i = 0; i < edges.count; i++)
        if (!prepared || GEOSPreparedCovers_r(board->handle, prepared, edges.items[i]) != 1)
            BOARD_PUSH(board, &solids, geom_band(board, edges.items[i], plan->options.thickness_m));
    return geom_unite(board, &solids);
}

static Status find_obstacles(Floorplan *plan, Error *err) {
    Board *board = &plan->board;
    Status status = linework_check(plan, geom_lines(board, lines_of(plan, PLAN_OBSTACLES)), err);
    if (status != STATUS_OK) return status;
    Prepared ground = prepared_create(board, plan->ground);
    Geometries loose = {0}, all = {0};
    FOR_FIGURES(it, plan) {
        if (it->role != PLAN_OBSTACLES) continue;
        Geom region = figure_region(plan, it);
        if (has_stroke(it))
            region = geom_plus(board, region, geom_band(board, it->shape, it->width));
        if (geom_is_empty(board, region))
            BOARD_PUSH(board, &loose, it->shape);
        else if (prepared_meets(board, ground, region))
            BOARD_PUSH(board, &plan->obstacles, (PlanArea){it->name, region});
        else
            plan_drop_figure(plan, it, "not on the floor");
    }
    Parts solids = geom_polygons(board, solidify(plan, geom_collect_lines(board, &loose)));
    for (uint32_t i = 0; i < solids.count; i++)
        if (prepared_meets(board, ground, solids.items[i]))
            BOARD_PUSH(board, &plan->obstacles, (PlanArea){NULL, solids.items[i]});
    for (uint32_t i = 0; i < plan->obstacles.count; i++)
        BOARD_PUSH(board, &all, plan->obstacles.items[i].shape);
    plan->walkable = geom_minus(board, plan->ground, geom_unite(board, &all));
    return STATUS_OK;
}

static Status refuse_no_floor(Floorplan *plan, Error *err) {
    Choices layers = choices_for("");
    for (uint32_t i = 0; i < plan->layers.count; i++)
        if (plan->layers.items[i].figure_count > 0)
            choices_offer(&layers, plan->layers.items[i].name);
    if (!layers.list[0])
        return plan_refuse(plan, 0, err, "the file has no lines or outlines to make a plan of");
    if (!geom_is_empty(&plan->board, plan->ground))
        return plan_refuse(plan, 0, err,
                           "obstacles cover all of the floor; give their layers "
                           "other roles with %s",
                           plan_option(plan, "layers", NULL).text);
    return plan_refuse(plan, 0, err,
                       "no outline is drawn, and the walls enclose no floor; check %s, allow a "
                       "wider %s than %g m, or name the walls with %s: %s",
                       plan_option(plan, "unit", NULL).text, plan_option(plan, "gap", NULL).text,
                       plan->options.gap_m, plan_option(plan, "layers", NULL).text,
                       choices_advice(&layers).text);
}

// Walls that enclose a small share of what is drawn are only the inner ones.
static bool misses_outline(Floorplan *plan) {
    Board *board = &plan->board;
    if (geom_is_empty(board, plan->ground)) return true;
    if (strcmp(plan->format, "dxf") == 0) return false;
    Prepared footprint = prepared_create(board, plan->footprint);
    FOR_FIGURES(it, plan) {
        if (it->role == PLAN_UNKNOWN && prepared_meets(board, footprint, it->shape) &&
            geom_area_m2(board, it->shape) > 1.5 * geom_area_m2(board, plan->footprint))
            return true;
    }
    return false;
}

Status floor_find(Floorplan *plan, Error *err) {
    sort_floor_figures(plan);
    Status status = find_ground(plan, err);
    if (status == STATUS_OK && misses_outline(plan) && roles_widen(plan))
        status = find_ground(plan, err);
    roles_settle(plan);
    if (status == STATUS_OK) status = find_obstacles(plan, err);
    if (status != STATUS_OK) return status;
    return geom_is_empty(&plan->board, plan->walkable) ? refuse_no_floor(plan, err) : STATUS_OK;
}
