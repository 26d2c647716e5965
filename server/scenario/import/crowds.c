// A first crowd for a plan. Each starts where a body has a way to an exit, and knows only the exits
// that it can reach, so the scenario runs as it is.
#include "scenario/import/parts.h"

static const double BODY_M = 0.22;  // a little more than the default radius
static const double M2_EACH = 5, M2_EACH_IN_A_START = 2;

enum { MOST_PEOPLE = 200, MOST_ZONES = 50 };

// A connected part of where a body's centre can be.
typedef struct {
    Geom shape;
    Prepared prepared;
    double area_m2;
    Span exits;
} Zone;

static int larger_first(const void *a, const void *b) {
    double first = ((const Zone *)a)->area_m2, second = ((const Zone *)b)->area_m2;
    return (first < second) - (first > second);
}

static void find_exits(Floorplan *plan, Zone *zone) {
    zone->exits = (Span){plan->crowd_exits.count, 0};
    for (uint32_t i = 0; i < plan->exits.count; i++)
        if (prepared_meets(&plan->board, zone->prepared, plan->exits.items[i].shape))
            BOARD_PUSH(&plan->board, &plan->crowd_exits, i);
    zone->exits.count = plan->crowd_exits.count - zone->exits.first;
}

// At the far end of the floor's longer side.
static void make_up_exit(Floorplan *plan, Zone *zone) {
    Board *board = &plan->board;
    Point size = extent_size(geom_extent(board, zone->shape));
    Point way = size.x_m >= size.y_m ? (Point){1, 0} : (Point){0, 1};
    Points outline = geom_points(board, geos_ring(&board->geos, zone->shape, 0));
    Point end = outline.items[0];
    double best_m = -INFINITY;
    for (uint32_t i = 1; i < outline.count; i++) {
        Point middle = stretch_middle((Stretch){outline.items[i - 1], outline.items[i]});
        if (point_dot(middle, way) <= best_m) continue;
        best_m = point_dot(middle, way);
        end = middle;
    }
    end = (Point){round(end.x_m * 10) / 10, round(end.y_m * 10) / 10};
    double reach_m = fmin(fmax(round(sqrt(zone->area_m2) / 5) / 10, 0.6), 5);
    PlanArea exit = {plan_new_name(plan, "exit", "exit"),
                     geom_box(board, extent_around(end, reach_m))};
    plan_warn(plan, 0,
              "the plan shows no exit that people can reach, so the area \"%s\" at %s is made up; "
              "move it",
              exit.name, phrase_point(end.x_m, end.y_m).text);
    BOARD_PUSH(board, &plan->exits, exit);
    plan->exit_is_made_up = true;
    find_exits(plan, zone);
}

static void add_crowd(Floorplan *plan, const char *area, double people, const Zone *zone) {
    Phrase name = plan->crowds.count == 0 ? phrase_format("crowd")
                                          : phrase_format("crowd_%u", plan->crowds.count + 1);
    BOARD_PUSH(&plan->board, &plan->crowds,
               (PlanCrowd){board_text(&plan->board, name.text), area,
                           (uint32_t)fmin(fmax(people, 1), MOST_PEOPLE), zone->exits});
}

// The part of a region that is in a zone. That is the region itself unless it takes in much of
// other zones, since it is then shorter to write.
static Geom confine(Board *board, Geom region, const Zone *zone, Geom everywhere, double *area_m2) {
    Geom within = geom_common(board, region, zone->shape);
    *area_m2 = geom_area_m2(board, within);
    if (*area_m2 >= 0.995 * geom_area_m2(board, geom_common(board, region, everywhere)))
        return region;
    return geom_simplify(board, geom_grow(board, within, BODY_M / 2), BODY_M / 2);
}

static void fill_starts(Floorplan *plan, const Zone *zones, uint32_t count, Geom everywhere) {
    Board *board = &plan->board;
    for (PlanArea *start = plan->starts.items; start < plan->starts.items + plan->starts.count;
         start++) {
        const Zone *zone = zones;
        while (zone < zones + count &&
               !(zone->exits.count > 0 && prepared_meets(board, zone->prepared, start->shape)))
            zone++;
        if (zone == zones + count) {
            plan_warn(plan, 0, "no exit can be reached from \"%s\", so nobody starts there",
                      start->name);
            continue;
        }
        double area_m2;
        start->shape = confine(board, start->shape, zone, everywhere, &area_m2);
        add_crowd(plan, start->name, area_m2 / M2_EACH_IN_A_START, zone);
    }
}

static void fill_zones(Floorplan *plan, const Zone *zones, uint32_t count, Geom everywhere) {
    Board *board = &plan->board;
    for (const Zone *zone = zones; zone < zones + count; zone++) {
        if (zone->exits.count == 0 || (zone->area_m2 < 2 * M2_EACH && plan->crowds.count > 0))
            continue;
        Extent box = geom_extent(board, zone->shape);
        box = (Extent){{floor(box.low.x_m), floor(box.low.y_m)},
                       {ceil(box.high.x_m), ceil(box.high.y_m)}};
        double area_m2;
        PlanArea start = {plan_new_name(plan, "start", "start"),
                          confine(board, geom_box(board, box), zone, everywhere, &area_m2)};
        BOARD_PUSH(board, &plan->starts, start);
        add_crowd(plan, start.name, area_m2 / M2_EACH, zone);
    }
}

static void warn_of_cut_off(Floorplan *plan, const Zone *zones, uint32_t count) {
    const Zone *largest = NULL;
    double area_m2 = 0;
    for (const Zone *zone = zones; zone < zones + count; zone++) {
        if (zone->exits.count > 0 || zone->area_m2 < M2_EACH) continue;
        if (!largest) largest = zone;
        area_m2 += zone->area_m2;
    }
    if (!largest) return;
    Point where = geom_inner_point(&plan->board, largest->shape);
    plan_warn(plan, 0, "about %.0f m2, as at %s, have no way to an exit, so nobody starts there",
              area_m2, phrase_point(round(where.x_m * 10) / 10, round(where.y_m * 10) / 10).text);
}

Status crowds_place(Floorplan *plan, Error *err) {
    Board *board = &plan->board;
    Geom everywhere = geom_grow_round(board, plan->walkable, -BODY_M);
    Parts parts = geom_polygons(board, everywhere);
    if (parts.count == 0)
        return plan_refuse(plan, 0, err, "the floor is nowhere wide enough for a person; check %s",
                           plan_option(plan, "unit", NULL).text);
    Zone *zones = board_own(board, NEW(Zone, parts.count));
    if (!zones) return error_no_memory(err);
    for (uint32_t i = 0; i < parts.count; i++)
        zones[i] = (Zone){parts.items[i], .area_m2 = geom_area_m2(board, parts.items[i])};
    qsort(zones, parts.count, sizeof *zones, larger_first);
    uint32_t count = parts.count < MOST_ZONES ? parts.count : MOST_ZONES;
    double served_m2 = 0;
    for (Zone *zone = zones; zone < zones + count; zone++) {
        zone->prepared = prepared_create(board, zone->shape);
        find_exits(plan, zone);
        if (zone->exits.count > 0) served_m2 += zone->area_m2;
    }
    if (served_m2 < zones[0].area_m2 / 4) make_up_exit(plan, &zones[0]);
    warn_of_cut_off(plan, zones, count);
    fill_starts(plan, zones, count, everywhere);
    plan->starts_are_drawn = plan->crowds.count > 0;
    if (!plan->starts_are_drawn) fill_zones(plan, zones, count, everywhere);
    return STATUS_OK;
}
