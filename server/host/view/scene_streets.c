// A scene's streets.
#include "host/view/scene_parts.h"

// A line is sent without the points that lie this near to it.
static const float STRAIGHT_ENOUGH_M = 0.01f;

static bool skips_nothing(Polyline line, uint32_t from, uint32_t to) {
    Segment chord = {line.items[from], line.items[to]};
    return segment_distance_sq(chord, line.items[(from + to) / 2]) <=
               STRAIGHT_ENOUGH_M * STRAIGHT_ENOUGH_M &&
           segment_distance_sq(chord, line.items[to - 1]) <= STRAIGHT_ENOUGH_M * STRAIGHT_ENOUGH_M;
}

static bool copy_line(const WorldDef *def, Polyline line, double **xy_m, size_t *size) {
    Vec2 *kept = NEW(Vec2, line.count);
    uint32_t count = 0;
    for (uint32_t i = 0, last = 0; kept && i < line.count; i++)
        if (i == 0 || i + 1 == line.count || !skips_nothing(line, last, i + 1))
            kept[count++] = line.items[last = i];
    bool fine = kept && copy_points(def, kept, count, xy_m, size);
    free(kept);
    return fine;
}

static bool copy_light(const SignalDef *from, Throng__V1__Light **out) {
    if (from->count == 0) return true;
    Throng__V1__Light *light = *out = message_create(&throng__v1__light__descriptor);
    if (!light || !(light->aspects = NEW(Throng__V1__Aspect, from->count)) ||
        !(light->until_s = NEW(double, from->count)))
        return false;
    for (uint32_t i = 0; i < from->count; i++) {
        light->aspects[light->n_aspects++] = (Throng__V1__Aspect)from->items[i].aspect;
        light->until_s[light->n_until_s++] = from->items[i].until_s;
    }
    return true;
}

static bool add_lane(const WorldDef *def, uint32_t index, Throng__V1__Streets *streets) {
    const LaneDef *from = &def->streets.lanes.items[index];
    Throng__V1__Lane *lane = APPEND(streets, lanes, lane);
    if (!lane || !(lane->kinds = NEW(Throng__V1__VehicleKind, VEHICLE_KIND_COUNT))) return false;
    for (int kind = VEHICLE_BICYCLE; kind < VEHICLE_KIND_COUNT; kind++)
        if (from->kinds >> kind & 1) lane->kinds[lane->n_kinds++] = (Throng__V1__VehicleKind)kind;
    lane->width_m = as_written(from->width_m);
    lane->speed_limit_mps = as_written(from->speed_limit_mps);
    lane->number = lane_number(&def->streets, index);
    lane->innermost = lane_beside(&def->streets, index, false) == NO_WAY;
    return copy_text(def->streets.roads.items[from->road].name, &lane->road) &&
           copy_line(def, from->middle, &lane->xy_m, &lane->n_xy_m);
}

static bool add_turn(const WorldDef *def, const TurnDef *from, Throng__V1__Streets *streets) {
    Throng__V1__Connection *turn = APPEND(streets, connections, connection);
    if (!turn) return false;
    turn->from_lane = from->from;
    turn->to_lane = from->to;
    return copy_text(def->streets.junctions.items[from->junction].name, &turn->junction) &&
           copy_line(def, from->middle, &turn->xy_m, &turn->n_xy_m) &&
           copy_light(&from->signal, &turn->light);
}

static bool add_crossing(const WorldDef *def, const CrossingDef *from,
                         Throng__V1__Streets *streets) {
    Throng__V1__Crossing *crossing = APPEND(streets, crossings, crossing);
    if (!crossing) return false;
    crossing->width_m = as_written(from->width_m);
    return copy_text(from->name, &crossing->name) && copy_light(&from->signal, &crossing->light) &&
           copy_points(def, (Vec2[]){from->across.a, from->across.b}, 2, &crossing->xy_m,
                       &crossing->n_xy_m);
}

static bool add_vehicle(const VehicleDef *from, Throng__V1__Population *population) {
    if (from->kind == VEHICLE_NONE) return true;
    Throng__V1__Vehicle *vehicle = population->vehicle =
        message_create(&throng__v1__vehicle__descriptor);
    if (!vehicle) return false;
    vehicle->kind = (Throng__V1__VehicleKind)from->kind;
    vehicle->length_m = as_written(from->chassis.length_m);
    vehicle->width_m = as_written(from->chassis.width_m);
    return true;
}

bool scene_add_streets(const WorldDef *def, Throng__V1__Scene *scene) {
    const StreetsDef *from = &def->streets;
    if (from->carriageway.ring_count == 0) return true;  // also where they were refused half read
    Throng__V1__Streets *streets = scene->streets =
        message_create(&throng__v1__streets__descriptor);
    if (!streets) return false;
    streets->keeps_left = from->keeps_left;
    streets->riding = from->lets_ride;
    bool fine =
        (streets->lanes = NEW(Throng__V1__Lane *, from->lanes.count)) &&
        (streets->connections = NEW(Throng__V1__Connection *, from->turns.count)) &&
        (streets->crossings = NEW(Throng__V1__Crossing *, from->crossings.count)) &&
        copy_shape(def, &from->carriageway, &scene->carriageway) &&
        (from->ground.ring_count == 0 || copy_shape(def, &from->ground, &scene->avatar_ground));
    for (uint32_t i = 0; fine && i < from->lanes.count; i++) fine = add_lane(def, i, streets);
    for (uint32_t i = 0; fine && i < from->turns.count; i++)
        fine = add_turn(def, &from->turns.items[i], streets);
    for (uint32_t i = 0; fine && i < from->crossings.count; i++)
        fine = add_crossing(def, &from->crossings.items[i], streets);
    for (uint32_t i = 0; fine && i < def->population_count; i++)
        fine = add_vehicle(&def->populations[i].vehicle, scene->populations[i]);
    return fine;
}
