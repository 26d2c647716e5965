// From a file's unit to metres, and whether the building then has a believable size.
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/import/parts.h"

typedef struct {
    const char *name, *in_words;
    double metres;
    int dxf_code;
    bool is_usual;
} Unit;

static const Unit units[] = {
    {"m", "metres", 1, 6, true},          {"mm", "millimetres", 0.001, 4, true},
    {"cm", "centimetres", 0.01, 5, true}, {"in", "inches", 0.0254, 1, true},
    {"ft", "feet", 0.3048, 2, true},      {"dm", "decimetres", 0.1, 14, false},
    {"km", "kilometres", 1000, 7, false}, {"yd", "yards", 0.9144, 10, false},
    {"mi", "miles", 1609.344, 3, false},  {"usft", "US survey feet", 1200.0 / 3937, 21, false},
    {"deg", "degrees", 0, -1, false},
};

// A plan outside the first range is refused, and one outside the second is doubted. A large site
// is believed if it has small details.
static const double LEAST_M = 1.5, MOST_M = 3000, USUAL_LEAST_M = 4, USUAL_MOST_M = 300,
                    DETAIL_M = 3;
static const double MOST_DEGREES = 0.2;

static const Unit *find_unit(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(units); i++)
        if (strcasecmp(name, units[i].name) == 0 || strcasecmp(name, units[i].in_words) == 0)
            return &units[i];
    return NULL;
}

double units_metres_in(const char *unit) { return find_unit(unit) ? find_unit(unit)->metres : 0; }

const char *units_of_dxf(int code) {
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (units[i].dxf_code == code && code > 0) return units[i].name;
    return NULL;
}

Status units_check_option(const Floorplan *plan, Error *err) {
    if (!plan->options.unit || find_unit(plan->options.unit)) return STATUS_OK;
    Choices choices = choices_for("");
    for (size_t i = 0; i < COUNT_OF(units); i++) choices_offer(&choices, units[i].name);
    return error_set(err, STATUS_INVALID, "%s is \"%s\"; %s", plan_option(plan, "unit", NULL).text,
                     phrase_excerpt(plan->options.unit).text, choices_advice(&choices).text);
}

static bool is_structure(const PlanFigure *figure) {
    return figure->role == PLAN_FLOOR || figure->role == PLAN_WALLS;
}

static Extent measure(Floorplan *plan, bool only_structure) {
    Extent extent = extent_empty();
    FOR_FIGURES(it, plan)
    if (!only_structure || is_structure(it))
        extent = extent_join(extent, geom_extent(&plan->board, it->shape));
    return extent;
}

// Whether one edge in ten is shorter than this.
static bool has_details(Floorplan *plan, double length) {
    uint64_t edges = 0, details = 0;
    FOR_FIGURES(it, plan) {
        Parts lines = it->role != PLAN_IGNORE ? geom_lines(&plan->board, it->shape) : (Parts){0};
        for (uint32_t i = 0; i < lines.count; i++) {
            Points points = geom_points(&plan->board, lines.items[i]);
            for (uint32_t k = 1; k < points.count; k++, edges++)
                details += position_distance_m(points.items[k - 1], points.items[k]) < length;
        }
    }
    return details * 10 >= edges;
}

static bool fits_degrees(Extent it) {
    return extent_across(it) < MOST_DEGREES && fmax(-it.low.x_m, it.high.x_m) <= 180 &&
           fmax(-it.low.y_m, it.high.y_m) < 90;
}

// "--unit mm makes it 20 by 12 m, and --unit cm 200 by 120 m"
static Phrase offer_units(const Floorplan *plan, Extent extent, const Unit *but) {
    Phrase offer = {""};
    int count = 0;
    for (const Unit *unit = units; unit < units + COUNT_OF(units) && count < 3; unit++) {
        Point size_m = point_plus((Point){0}, extent_size(extent), unit->metres);
        double across_m = fmax(size_m.x_m, size_m.y_m);
        if (unit == but || !unit->is_usual || across_m < LEAST_M || across_m > 2 * USUAL_MOST_M)
            continue;
        offer = phrase_format("%s%s%s %s%.4g by %.4g m", offer.text, count > 0 ? ", " : "",
                              plan_option(plan, "unit", unit->name).text,
                              count > 0 ? "" : "makes it ", size_m.x_m, size_m.y_m);
        count++;
    }
    if (count > 0) return offer;
    if (fits_degrees(extent) && extent_across(extent) > 0)
        return phrase_format("for longitude and latitude in degrees, give %s",
                             plan_option(plan, "unit", "deg").text);
    return phrase_format("give the right one with %s", plan_option(plan, "unit", NULL).text);
}

static Status question(Floorplan *plan, const Unit *unit, Extent extent, Error *err) {
    double across_m = extent_across(extent) * unit->metres;
    Point size_m = point_plus((Point){0}, extent_size(extent), unit->metres);
    Phrase offer = offer_units(plan, extent, unit);
    bool is_small = across_m < USUAL_LEAST_M && !plan->options.is_part;
    bool is_large = across_m > USUAL_MOST_M && !has_details(plan, DETAIL_M / unit->metres);
    bool is_absurd = (is_small && across_m < LEAST_M) || across_m > MOST_M;
    if (strcmp(plan->unit_source, "assumed") == 0) {
        if (is_absurd || is_large)
            return plan_refuse(plan, 0, err,
                               "the file names no unit, and the plan is %.6g by %.6g; %s",
                               size_m.x_m, size_m.y_m, offer.text);
        plan_warn(plan, 0,
                  "the file names no unit of length, so it is read as metres, and is %.4g by %.4g "
                  "m; give %s to confirm that, or another unit",
                  size_m.x_m, size_m.y_m, plan_option(plan, "unit", "m").text);
        return STATUS_OK;
    }
    // WKT is in metres by definition, and the loader has limits of its own.
    if (strcmp(plan->format, "wkt") == 0) {
        is_absurd = across_m > SCENARIO_MAX_EXTENT_M || (is_small && across_m < MOST_DEGREES);
        is_large = across_m > MOST_M;
        is_small = false;
    }
    if (!is_absurd && !is_small && !is_large) return STATUS_OK;
    Phrase doubt = phrase_format(
        "the file's unit is %s, which makes the plan %.6g by %.6g m, %s %s for a building",
        unit->in_words, size_m.x_m, size_m.y_m, is_absurd ? "too" : "very",
        across_m < USUAL_LEAST_M ? "small" : "large");
    if (is_absurd)
        return plan_refuse(plan, 0, err, "%s; %s; if it is right, give %s", doubt.text, offer.text,
                           plan_option(plan, "unit", unit->name).text);
    plan_warn(plan, 0, "%s; %s", doubt.text, offer.text);
    return STATUS_OK;
}

static int scale_point(double *x, double *y, void *metres) {
    *x *= *(double *)metres;
    *y *= *(double *)metres;
    return 1;
}

// East and north on the plane that touches the WGS 84 ellipsoid at the origin.
static int project_point(double *x, double *y, void *origin_deg) {
    const double radius_m = 6378137, eccentricity_sq = 6.69437999014e-3, rad = M_PI / 180;
    const double *origin = origin_deg;
    double east_rad = (*x - origin[0]) * rad, here_rad = *y * rad, there_rad = origin[1] * rad;
    double here_m = radius_m / sqrt(1 - eccentricity_sq * pow(sin(here_rad), 2));
    double there_m = radius_m / sqrt(1 - eccentricity_sq * pow(sin(there_rad), 2));
    double out_m = here_m * cos(here_rad) * cos(east_rad) - there_m * cos(there_rad);
    double up_m = (1 - eccentricity_sq) * (here_m * sin(here_rad) - there_m * sin(there_rad));
    *x = here_m * cos(here_rad) * sin(east_rad);
    *y = up_m * cos(there_rad) - out_m * sin(there_rad);
    return 1;
}

static void transform(Floorplan *plan, const Unit *unit) {
    Board *board = &plan->board;
    double metres = unit->metres;
    FOR_FIGURES(it, plan) {
        it->width *= metres;
        it->shape = geom_keep(
            board, GEOSGeom_transformXY_r(
                       board->handle, it->shape, plan->is_geographic ? project_point : scale_point,
                       plan->is_geographic ? plan->options.origin_deg : &metres));
        // Rounding can make edges cross that only touched.
        if (geom_area_m2(board, it->shape) > 0 && GEOSisValid_r(board->handle, it->shape) != 1)
            it->shape = geom_grow(board, it->shape, 0);
    }
}

static const Unit *choose_unit(Floorplan *plan, Extent all) {
    if (plan->options.unit) {
        plan->unit_source = "option";
        return find_unit(plan->options.unit);
    }
    const Unit *declared = find_unit(plan->unit);
    if (declared && (declared->metres > 0 || fits_degrees(all))) return declared;
    // Numbers that cannot be degrees, in a named reference system, are a projection's metres.
    bool is_projected = declared && strcmp(plan->unit_source, "file") == 0 &&
                        fmax(fabs(all.low.x_m), fabs(all.low.y_m)) > 1000;
    if (!is_projected) plan->unit_source = "assumed";
    if (is_projected)
        plan_warn(plan, 0, "its projection is taken to be in metres; if it is in feet, give %s",
                  plan_option(plan, "unit", "ft").text);
    return find_unit("m");
}

Status units_apply(Floorplan *plan, Error *err) {
    PlanOptions *options = &plan->options;
    Extent all = measure(plan, false), structure = measure(plan, true);
    const Unit *unit = choose_unit(plan, all);
    plan->unit = unit->name;
    plan->is_geographic = unit->metres == 0;
    if (plan->is_geographic && !fits_degrees(all))
        return plan_refuse(plan, 0, err,
                           "%s to %s are not the longitudes and latitudes of one site; give "
                           "another %s",
                           phrase_point(all.low.x_m, all.low.y_m).text,
                           phrase_point(all.high.x_m, all.high.y_m).text,
                           plan_option(plan, "unit", NULL).text);
    if (plan->is_geographic && !options->has_origin) {
        options->has_origin = true;
        options->origin_deg[0] = floor(all.low.x_m * 1e6) / 1e6;
        options->origin_deg[1] = floor(all.low.y_m * 1e6) / 1e6;
    }
    Status status = plan->is_geographic || options->unit || extent_across(structure) == 0
                        ? STATUS_OK
                        : question(plan, unit, structure, err);
    if (status != STATUS_OK) return status;
    if (unit->metres != 1) transform(plan, unit);
    structure = measure(plan, true);
    if (extent_across(structure) <= SCENARIO_MAX_EXTENT_M) return STATUS_OK;
    return plan_refuse(plan, 0, err,
                       "in %s the plan is %.6g m across, more than the limit of %d m; give another "
                       "%s, or delete what lies far from the building",
                       unit->in_words, extent_across(structure), SCENARIO_MAX_EXTENT_M,
                       plan_option(plan, "unit", NULL).text);
}
