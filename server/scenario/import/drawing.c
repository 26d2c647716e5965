// A plan's layers and figures, and the list of what was left out.
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/import/parts.h"

enum { MOST_WARNINGS = 50, MOST_OMISSIONS = 50 };  // the latter for one layer

void plan_warn(Floorplan *plan, int line, const char *format, ...) {
    Error warning;
    char cause[sizeof warning.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_format(&warning, (InputPos){.file = plan->file, .line = line}, "%s", cause);
    if (plan->warnings.count < MOST_WARNINGS) BOARD_PUSH(&plan->board, &plan->warnings, warning);
}

Status plan_layer(Floorplan *plan, const char *name, int line, uint32_t *out, Error *err) {
    Phrase shown = phrase_format("%s", name), key = shown;
    for (char *at = key.text; *at; at++) *at = (char)tolower((unsigned char)*at);
    const uint32_t *known = dictionary_find(&plan->layer_numbers, key.text);
    *out = known ? *known : plan->layers.count;
    if (known) return STATUS_OK;
    if (plan->layers.count == PLAN_MAX_LAYERS)
        return plan_refuse(plan, line, err, "the plan passes the limit of %d layers",
                           PLAN_MAX_LAYERS);
    Board *board = &plan->board;
    uint32_t *number = board_own(board, NEW(uint32_t, 1));
    if (!number || !ARRAY_PUSH(&plan->layers, (PlanLayer){.name = board_text(board, shown.text)}))
        return error_no_memory(err);
    *number = *out;
    return dictionary_set(&plan->layer_numbers, board_text(board, key.text), number)
               ? STATUS_OK
               : error_no_memory(err);
}

Status plan_add_figure(Floorplan *plan, PlanFigure figure, Error *err) {
    plan->vertex_count += GEOSGetNumCoordinates_r(plan->board.handle, figure.shape);
    if (plan->figures.count == PLAN_MAX_FIGURES || plan->vertex_count > SCENARIO_MAX_VERTICES)
        return plan_refuse(plan, figure.line, err,
                           "the plan passes the limit of %d figures or %d vertices; save only the "
                           "layers of one floor's walls and doors",
                           PLAN_MAX_FIGURES, SCENARIO_MAX_VERTICES);
    plan->layers.items[figure.layer].figure_count += !figure.is_label;
    return ARRAY_PUSH(&plan->figures, figure) ? STATUS_OK : error_no_memory(err);
}

void plan_leave_out(Floorplan *plan, uint32_t layer, const char *kind, const char *why) {
    PlanLayer *it = &plan->layers.items[layer];
    Phrase name = phrase_excerpt(it->left_out.count < MOST_OMISSIONS ? kind : "others");
    for (uint32_t i = 0; i < it->left_out.count; i++) {
        Omission *known = &it->left_out.items[i];
        if (strcmp(known->kind, name.text) != 0 || strcmp(known->why, why) != 0) continue;
        known->count++;
        return;
    }
    BOARD_PUSH(&plan->board, &it->left_out,
               (Omission){board_text(&plan->board, name.text), why, 1});
}

void plan_drop_figure(Floorplan *plan, PlanFigure *figure, const char *why) {
    plan_leave_out(plan, figure->layer, figure->kind, why);
    figure->role = PLAN_IGNORE;
}

Phrase plan_option(const Floorplan *plan, const char *name, const char *value) {
    if (plan->options.spelling == SPELL_AS_FLAG)
        return value ? phrase_format("--%s %s", name, value) : phrase_format("--%s", name);
    return value ? phrase_format("`%s: %s`", name, value) : phrase_format("`%s`", name);
}

Geom figure_region(Floorplan *plan, const PlanFigure *figure) {
    Board *board = &plan->board;
    int dimensions = GEOSGeom_getDimensions_r(board->handle, figure->shape);
    if (dimensions != 1) return dimensions == 2 ? figure->shape : board->nothing;
    Points points = geom_points(board, figure->shape);
    double apart_m = position_distance_m(points.items[0], points.items[points.count - 1]);
    if (apart_m == 0) return geom_fill(board, figure->shape);
    if (points.count < 4 || apart_m > plan->options.gap_m) return board->nothing;
    Point *ring = board_own(board, NEW(Point, points.count + 1));
    if (!ring) return board->nothing;
    memcpy(ring, points.items, points.count * sizeof *ring);
    ring[points.count] = ring[0];
    return geom_fill(board, geom_line(board, ring, points.count + 1));
}
