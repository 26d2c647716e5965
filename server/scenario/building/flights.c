// Stairs, ramps and escalators. Each is cut out of both of its levels, since nobody walks under it
// or over its well, and then its stubs are added to them; see space/building.h.
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/loader.h"

// The cut is this much larger than the flight, which leaves a wall round it. A stub reaches this
// far back over the floor, which closes a small gap in the drawing.
static const double WALL_M = 0.01, OVERLAP_M = 0.05;

static const float SHORTEST_M = 0.6f, NARROWEST_MOUTH_M = 0.4f, SHALLOWEST_LANDING_M = 0.3f;

// Speeds in the plan. Those for stairs are Weidmann's. An escalator's steps run at 0.5 m/s up 30
// degrees.
static const struct {
    float up_mps, down_mps;
} usual_speeds[] = {[FLIGHT_STAIRS] = {0.61f, 0.69f},
                    [FLIGHT_RAMP] = {1.2f, 1.34f},
                    [FLIGHT_ESCALATOR] = {0.43f, 0.43f}};

typedef struct {
    FlightDef def;
    float speed_mps, up_mps, down_mps;
} Draft;

const char *const flight_kind_words[] = {
    [FLIGHT_STAIRS] = "stairs", [FLIGHT_RAMP] = "ramp", [FLIGHT_ESCALATOR] = "escalator"};

static Status read_kind(const Field *field, void *out, Error *err) {
    return read_word(field, flight_kind_words, COUNT_OF(flight_kind_words), out, err);
}

#define PACE_RANGE \
    { .min = 0.05, .max = 10, .unit = "m/s" }

static const Key flight_keys[] = {
    {"name", read_name, .offset = offsetof(Draft, def.name)},
    {"kind", read_kind, .offset = offsetof(Draft, def.kind)},
    {"from", read_level, offsetof(Draft, def.from), .required = true},
    {"to", read_level, offsetof(Draft, def.to), .required = true},
    {"start", read_position, offsetof(Draft, def.middle.a), .required = true},
    {"end", read_position, offsetof(Draft, def.middle.b), .required = true},
    {"width", read_float, offsetof(Draft, def.width_m),
     .range = {.min = 0.3, .max = 100, .unit = "m"}, .required = true},
    {"speed", read_float, offsetof(Draft, speed_mps), .range = PACE_RANGE},
    {"speed_up", read_float, offsetof(Draft, up_mps), .range = PACE_RANGE},
    {"speed_down", read_float, offsetof(Draft, down_mps), .range = PACE_RANGE},
};

static float first_given(float own, float both, float usual) {
    return own > 0 ? own : both > 0 ? both : usual;
}

static Status read_flight(const Field *field, const char *name, void *out, Error *err) {
    const BuildingDef *building = &field->loader->def->building;
    // A bare number could be a level's name too.
    Phrase numbered = phrase_format("stairs_%s", name);
    if (!node_get(field->node, "name")) name = numbered.text;
    Draft draft = {
        .def = {.name = strdup(name), .line = field->node->at.line, .kind = FLIGHT_STAIRS}};
    Status status = draft.def.name
                        ? keys_read(field, flight_keys, COUNT_OF(flight_keys), &draft, err)
                        : error_no_memory(err);
    FlightDef *flight = out;
    *flight = draft.def;
    if (status != STATUS_OK) return status;

    Names levels = NAMES_OF(building->levels, building->level_count, "level");
    if (names_find(levels, name) < levels.count)
        return node_refuse(field->node, err, "%s has the name of a level; need a name of its own",
                           field->path);
    if (names_find(NAMES_OF(building->flights, building->flight_count - 1, "flight"), name) <
        building->flight_count - 1)
        return node_refuse(field->node, err, "duplicate name: another flight is also called \"%s\"",
                           name);
    if (flight->from == flight->to)
        return node_refuse(field->node, err,
                           "%s leads from level \"%s\" to the same level; need two", field->path,
                           building->levels[flight->to].name);
    float length_m = vec2_length(segment_span(flight->middle));
    if (length_m < SHORTEST_M - 0.001f)
        return node_refuse(field->node, err, "%s is %.3g m from start to end; need %g m or more",
                           field->path, (double)length_m, (double)SHORTEST_M);
    float up_mps = first_given(draft.up_mps, draft.speed_mps, usual_speeds[flight->kind].up_mps);
    float down_mps =
        first_given(draft.down_mps, draft.speed_mps, usual_speeds[flight->kind].down_mps);
    bool rises =
        building->levels[flight->to].elevation_m >= building->levels[flight->from].elevation_m;
    flight->forward_mps = rises ? up_mps : down_mps;
    flight->backward_mps = rises ? down_mps : up_mps;
    return STATUS_OK;
}

// One end of a flight, looking into it.
typedef struct {
    Loader *loader;
    const FlightDef *flight;
    uint32_t level;
    Vec2 mouth_m, inward;
} End;

static End flight_end(Loader *loader, const BuildingDef *def, uint32_t index) {
    const FlightDef *flight = &def->flights[index / 2];
    Vec2 along = vec2_unit(segment_span(flight->middle));
    return index % 2 ? (End){loader, flight, flight->to, flight->middle.b, vec2_scale(along, -1)}
                     : (End){loader, flight, flight->from, flight->middle.a, along};
}

// The rectangle between two depths into the flight.
static const GEOSGeometry *end_strip(End end, double near_m, double far_m, double half_width_m) {
    Geos *geos = &end.loader->geos;
    Point mouth = loader_point(end.loader, end.mouth_m);
    double xy[10];
    for (size_t i = 0; i < 5; i++) {
        double depth_m = i == 1 || i == 2 ? far_m : near_m,
               aside_m = i == 2 || i == 3 ? half_width_m : -half_width_m;
        xy[2 * i] = mouth.x_m + depth_m * end.inward.x - aside_m * end.inward.y;
        xy[2 * i + 1] = mouth.y_m + depth_m * end.inward.y + aside_m * end.inward.x;
    }
    GEOSCoordSequence *ring = GEOSCoordSeq_copyFromBuffer_r(geos->handle, xy, 5, false, false);
    const GEOSGeometry *outline =
        ring ? geos_keep(geos, GEOSGeom_createLinearRing_r(geos->handle, ring)) : NULL;
    return outline ? geos_fill(geos, outline) : NULL;
}

typedef GEOSGeometry *(*Operation)(GEOSContextHandle_t, const GEOSGeometry *, const GEOSGeometry *);

static const GEOSGeometry *floor_with(End end, Operation operation, const GEOSGeometry *strip) {
    Geos *geos = &end.loader->geos;
    return strip ? geos_keep(geos,
                             operation(geos->handle, end.loader->floors[end.level].walkable, strip))
                 : NULL;
}

static Status change_floor(End end, Operation operation, const GEOSGeometry *strip, Error *err) {
    Geos *geos = &end.loader->geos;
    Floor *floor = &end.loader->floors[end.level];
    const GEOSGeometry *changed = floor_with(end, operation, strip);
    if (changed && floor->ground) {
        floor->ground = geos_keep(geos, operation(geos->handle, floor->ground, strip));
        if (!floor->ground) changed = NULL;
    }
    if (!changed)
        return plan_blame(&(Field){node_get(end.loader->root, "stairs"), .path = "stairs"},
                          geos_refuse(geos, err), err);
    floor->walkable = changed;
    return STATUS_OK;
}

// True if there is a body's width of floor so far before the mouth.
static bool has_floor_before(End end, double distance_m) {
    const double depth_m = 0.01;
    const GEOSGeometry *sill =
        end_strip(end, -distance_m, depth_m - distance_m, flight_half_width_m(end.flight));
    double met_m =
        geos_area_m2(&end.loader->geos, floor_with(end, GEOSIntersection_r, sill)) / depth_m;
    return met_m >= minf(NARROWEST_MOUTH_M, flight_half_width_m(end.flight));
}

static Status refuse_end(End end, const char *found, const char *needed, Error *err) {
    Point mouth = loader_point(end.loader, end.mouth_m);
    const WorldDef *def = end.loader->def;
    bool plural = end.flight->kind == FLIGHT_STAIRS;
    return error_near(err, ((InputPos){.file = def->file, .line = end.flight->line}),
                      input_place(mouth.x_m, mouth.y_m, def->building.levels[end.level].name),
                      "%s \"%s\" %s %s at %s on level \"%s\"; need %s",
                      flight_kind_words[end.flight->kind], end.flight->name,
                      plural ? "meet" : "meets", found, phrase_point(mouth.x_m, mouth.y_m).text,
                      def->building.levels[end.level].name, needed);
}

static Status cut_well(End end, Error *err) {
    double length_m = vec2_length(segment_span(end.flight->middle));
    return change_floor(end, GEOSDifference_r,
                        end_strip(end, 0, length_m + WALL_M, end.flight->width_m / 2 + WALL_M),
                        err);
}

static Status check_meets_floor(End end, Error *err) {
    if (has_floor_before(end, OVERLAP_M)) return STATUS_OK;
    return refuse_end(end, "no floor",
                      end.level == end.flight->from
                          ? "walkable floor just before `start`, on the level `from`"
                          : "walkable floor just beyond `end`, on the level `to`",
                      err);
}

static Status add_stub(End end, Error *err) {
    double half_m = flight_half_width_m(end.flight), stub_m = flight_stub_m(end.flight);
    end.loader->scenario->area_m2 +=
        (vec2_length(segment_span(end.flight->middle)) - 2 * stub_m) * half_m;
    return change_floor(end, GEOSUnion_r, end_strip(end, -OVERLAP_M, stub_m, half_m), err);
}

static Status check_has_landing(End end, Error *err) {
    if (has_floor_before(end, SHALLOWEST_LANDING_M)) return STATUS_OK;
    return refuse_end(end, "a wall", "room to step off there", err);
}

Status read_flights(const Field *field, BuildingDef *def, Error *err) {
    // Each is done to all the ends before the next, since one flight may lie over another.
    static Status (*const steps[])(End, Error *) = {cut_well, check_meets_floor, add_stub,
                                                    check_has_landing};
    NamedList list = {"flight", SCENARIO_MAX_FLIGHTS, sizeof(FlightDef), read_flight};
    Status status = read_named_list(field, list, &def->flights, &def->flight_count, err);
    for (size_t step = 0; step < COUNT_OF(steps); step++)
        for (uint32_t i = 0; i < 2 * def->flight_count && status == STATUS_OK; i++)
            status = steps[step](flight_end(field->loader, def, i), err);
    return status;
}

const FlightDef *flights_find(const Loader *loader, Point point) {
    const BuildingDef *def = &loader->def->building;
    for (uint32_t i = 0; i < def->flight_count; i++) {
        const FlightDef *flight = &def->flights[i];
        Vec2 span_m = segment_span(flight->middle), along = vec2_unit(span_m);
        Vec2 offset_m = vec2_sub(loader_place(loader, point), flight->middle.a);
        if ((flight->from == loader->level || flight->to == loader->level) &&
            vec2_dot(along, offset_m) >= 0 && vec2_dot(along, offset_m) <= vec2_length(span_m) &&
            fabsf(vec2_cross(along, offset_m)) <= flight->width_m / 2)
            return flight;
    }
    return NULL;
}
