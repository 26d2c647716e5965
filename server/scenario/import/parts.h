// What the stages of reading a plan share.
#pragma once

#include "scenario/import/floorplan.h"

enum { PLAN_MAX_FIGURES = 500000, PLAN_MAX_LAYERS = 5000 };

#define plan_refuse(plan, line_number, err, ...)                                             \
    error_at(err, ((InputPos){.file = (plan)->file, .line = (line_number)}), STATUS_INVALID, \
             __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): `it` is a name that it declares
#define FOR_FIGURES(it, plan)                    \
    for (PlanFigure *it = (plan)->figures.items; \
         it < (plan)->figures.items + (plan)->figures.count; it++)
// NOLINTEND(bugprone-macro-parentheses)

// drawing.c: what readers fill a plan with

void plan_warn(Floorplan *plan, int line, const char *format, ...) PRINTF_LIKE(3);

// Finds or adds a layer, in any letter case.
Status plan_layer(Floorplan *plan, const char *name, int line, uint32_t *out, Error *err);
Status plan_add_figure(Floorplan *plan, PlanFigure figure, Error *err);

void plan_leave_out(Floorplan *plan, uint32_t layer, const char *kind, const char *why);
void plan_drop_figure(Floorplan *plan, PlanFigure *figure, const char *why);

// "--unit mm" or "`unit: mm`". Without a value, only the option's name.
Phrase plan_option(const Floorplan *plan, const char *name, const char *value);

// What a figure encloses: nothing for a point, or for a line whose ends are apart.
Geom figure_region(Floorplan *plan, const PlanFigure *figure);

// The readers. They may write in the text.

bool dxf_is_meant(const char *text);
Status dxf_read(Floorplan *plan, char *text, Error *err);
bool geojson_is_meant(const char *text);
Status geojson_read(Floorplan *plan, char *text, Error *err);
Status wkt_file_read(Floorplan *plan, char *text, Error *err);

// units.c

Status units_check_option(const Floorplan *plan, Error *err);
double units_metres_in(const char *unit);  // 0 for NULL, and for degrees
const char *units_of_dxf(int code);        // $INSUNITS; NULL for none
Status units_apply(Floorplan *plan, Error *err);

// roles.c

PlanRole role_of_name(const char *name);
Status roles_assign(Floorplan *plan, Error *err);
bool roles_widen(Floorplan *plan);   // takes unknown layers for walls; false if there are none
void roles_settle(Floorplan *plan);  // lists the figures that have no use

// swings.c: takes the doors out of the figures

void doorways_find(Floorplan *plan);

// linework.c

Status linework_check(Floorplan *plan, Parts lines, Error *err);  // refuses too much work

// The lines, split wherever they meet, with ends that miss by less than the gap joined.
Geom linework_join(Board *board, Geom lines, double gap_m, uint32_t *joined);
Parts linework_faces(Board *board, Geom joined);

// openings.c: the lines that would close the gaps in the outer walls

void openings_find(Floorplan *plan, Geom joined);

// enclosure.c: sets the ground and the footprint. `floor` is empty unless one is drawn.

void enclosure_find(Floorplan *plan, Geom walls, Geom floor);

// floor.c

Status floor_find(Floorplan *plan, Error *err);

// furnish.c

// A name that no other area has, from a label or else from a word and a number.
const char *plan_new_name(Floorplan *plan, const char *label, const char *word);

// crowds.c

Status crowds_place(Floorplan *plan, Error *err);
