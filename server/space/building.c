#include "space/building.h"

// Beyond this from zero, floats are coarser than a millimetre.
static const float FARTHEST_M = 8192;
static const float SAME_POINT_M = 0.003f;

// The line across a flight, with its start on the left, at a distance from one of its ends.
static Segment flight_section(const FlightDef *flight, bool at_end) {
    Vec2 along = segment_direction(flight->middle);
    Vec2 middle = at_end ? vec2_add_scaled(flight->middle.b, along, -flight_stub_m(flight))
                         : vec2_add_scaled(flight->middle.a, along, flight_stub_m(flight));
    Vec2 half = vec2_scale(vec2_left(along), flight_half_width_m(flight));
    return (Segment){vec2_sub(middle, half), vec2_add(middle, half)};
}

// The charts are stacked along y, in turn above and below the first, which stays where it is. The
// neighbour grid skips empty bands more cheaply than empty stretches within a band.
static void place_chart(Building *building, uint32_t index, const Shape *shape, Box *taken) {
    Box box = box_of_points(shape->points, shape->point_count);
    Vec2 offset_m = {0, 0};
    if (index > 0)
        offset_m.y = index % 2 ? ceilf(taken->high.y + CHART_GAP_M - box.low.y)
                               : floorf(taken->low.y - CHART_GAP_M - box.high.y);
    Chart *chart = &building->charts[index];
    *chart = (Chart){.offset_m = offset_m,
                     .box = {vec2_add(box.low, offset_m), vec2_add(box.high, offset_m)}};
    *taken = box_union(*taken, chart->box);

    Shape *all = &building->shape;
    for (uint32_t i = 0; i < shape->ring_count; i++)
        all->ring_ends[all->ring_count++] = all->point_count + shape->ring_ends[i];
    for (uint32_t i = 0; i < shape->point_count; i++)
        all->points[all->point_count++] = vec2_add(shape->points[i], offset_m);
}

static Box place_charts(Building *building) {
    const BuildingDef *def = building->def;
    Box taken = box_empty();
    for (uint32_t i = 0; i < def->level_count; i++)
        place_chart(building, i, &def->levels[i].floor, &taken);
    for (uint32_t i = 0; i < def->flight_count; i++) {
        Segment start = flight_section(&def->flights[i], false),
                end = flight_section(&def->flights[i], true);
        Shape run = {(Vec2[]){start.a, end.a, end.b, start.b}, 4, (uint32_t[]){4}, 1};
        place_chart(building, def->level_count + i, &run, &taken);
    }
    return taken;
}

static bool find_edge(const Shape *shape, Segment wanted, Portal *portal) {
    for (uint32_t ring = 0, first = 0; ring < shape->ring_count; first = shape->ring_ends[ring++]) {
        for (uint32_t i = first, end = shape->ring_ends[ring]; i < end; i++) {
            Segment edge = {shape->points[i], shape->points[i + 1 < end ? i + 1 : first]};
            if (vec2_distance(edge.a, wanted.a) > SAME_POINT_M ||
                vec2_distance(edge.b, wanted.b) > SAME_POINT_M)
                continue;
            portal->edge = i;
            portal->line = edge;
            return true;
        }
    }
    return false;
}

static Status add_portal(Building *building, Portal portal, Segment in_plan, const char *file,
                         Error *err) {
    Segment line = {building_to_chart(building, portal.chart, in_plan.a),
                    building_to_chart(building, portal.chart, in_plan.b)};
    const FlightDef *flight = &building->def->flights[portal.flight];
    if (!find_edge(&building->shape, line, &portal))
        return error_at(err, ((InputPos){.file = file, .line = flight->line}), STATUS_INVALID,
                        "the end of \"%s\" on level \"%s\" overlaps the end of another flight",
                        flight->name,
                        building->def->levels[MIN(portal.chart, portal.to_chart)].name);
    portal.outward = vec2_scale(vec2_left(segment_direction(in_plan)), -1);
    portal.shift_m = vec2_sub(building->charts[portal.to_chart].offset_m,
                              building->charts[portal.chart].offset_m);
    building->portals[building->portal_count] = portal;
    return ARRAY_PUSH(&building->charts[portal.chart].portals, building->portal_count++)
               ? STATUS_OK
               : error_no_memory(err);
}

static Status join_flight(Building *building, uint32_t index, const char *file, Error *err) {
    const FlightDef *flight = &building->def->flights[index];
    uint32_t own = building->def->level_count + index;
    Status status = STATUS_OK;
    for (int end = 0; end < 2 && status == STATUS_OK; end++) {
        Segment line = flight_section(flight, end);
        uint32_t before = end ? own : flight->from, after = end ? flight->to : own;
        Portal forward = {.chart = before, .to_chart = after, .flight = index, .passable = true};
        Portal backward = {.chart = after,
                           .to_chart = before,
                           .flight = index,
                           .passable = flight->kind != FLIGHT_ESCALATOR};
        status = add_portal(building, forward, line, file, err);
        if (status == STATUS_OK)
            status = add_portal(building, backward, (Segment){line.b, line.a}, file, err);
    }
    return status;
}

Status building_lay_out(Building *building, const BuildingDef *def, const char *file, Error *err) {
    *building = (Building){.def = def, .chart_count = def->level_count + def->flight_count};
    size_t points = 4 * def->flight_count, rings = def->flight_count;
    for (uint32_t i = 0; i < def->level_count; i++) {
        points += def->levels[i].floor.point_count;
        rings += def->levels[i].floor.ring_count;
    }
    building->shape = (Shape){.points = NEW(Vec2, points), .ring_ends = NEW(uint32_t, rings)};
    building->charts = NEW(Chart, building->chart_count);
    building->portals = NEW(Portal, 4 * def->flight_count);
    building->doors = NEW(Segment, def->door_count);
    if (!building->shape.points || !building->shape.ring_ends || !building->charts ||
        !building->portals || !building->doors)
        return error_no_memory(err);

    Box taken = place_charts(building);
    if (building->chart_count > 1 && maxf(taken.high.y, -taken.low.y) > FARTHEST_M)
        return error_at(
            err, ((InputPos){.file = file, .line = def->levels[0].line}), STATUS_INVALID,
            "the levels and flights, side by side from south to north with %g m between them, "
            "take %.0f m; need less than %g m",
            (double)CHART_GAP_M, (double)box_size(taken).y, 2 * (double)FARTHEST_M);
    for (uint32_t i = 0; i < def->door_count; i++) {
        const DoorDef *door = &def->doors[i];
        building->doors[i] = (Segment){building_to_chart(building, door->level, door->across.a),
                                       building_to_chart(building, door->level, door->across.b)};
    }
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < def->flight_count && status == STATUS_OK; i++)
        status = join_flight(building, i, file, err);
    return status;
}

void building_free(Building *building) {
    for (uint32_t i = 0; building->charts && i < building->chart_count; i++)
        free(building->charts[i].portals.items);
    shape_free(&building->shape);
    free(building->charts);
    free(building->portals);
    free(building->doors);
    *building = (Building){0};
}

uint32_t building_chart_at(const Building *building, Vec2 at_m) {
    uint32_t nearest = 0;
    for (uint32_t i = 1; i < building->chart_count; i++)
        if (box_distance(building->charts[i].box, at_m) <
            box_distance(building->charts[nearest].box, at_m))
            nearest = i;
    return nearest;
}

uint32_t building_chart_of(const Building *building, uint32_t surface, Vec2 in_plan) {
    if (!building_is_flight(building, surface)) return surface;
    const Chart *chart = &building->charts[surface];
    for (uint32_t i = 0; i < chart->portals.count; i++) {
        const Portal *portal = &building->portals[chart->portals.items[i]];
        if (portal_locate(portal, building_to_chart(building, surface, in_plan)).x > 0)
            return portal->to_chart;
    }
    return surface;
}

uint32_t building_surface_at(const Building *building, uint32_t chart, Vec2 at_m) {
    if (building_is_flight(building, chart)) return chart;
    for (uint32_t i = 0; i < building->charts[chart].portals.count; i++) {
        const Portal *portal = &building->portals[building->charts[chart].portals.items[i]];
        Vec2 located = portal_locate(portal, at_m);
        if (located.x < SAME_POINT_M &&
            located.x > -flight_stub_m(&building->def->flights[portal->flight]) &&
            fabsf(located.y) < portal_half_width_m(portal))
            return portal->to_chart;
    }
    return chart;
}

PlanPoint building_plan_point(const Building *building, Vec2 at_m) {
    uint32_t chart = building_chart_at(building, at_m);
    return (PlanPoint){building_surface_at(building, chart, at_m),
                       building_to_plan(building, chart, at_m)};
}

Segment building_door_leaf(const Building *building, uint32_t door) {
    Vec2 middle_m = segment_middle(building->doors[door]);
    Vec2 half_m = vec2_scale(segment_span(building->doors[door]), 0.35f);
    return (Segment){vec2_sub(middle_m, half_m), vec2_add(middle_m, half_m)};
}
