// Roads as a scenario writes them, and the lanes that they come to.

#include "scenario/streets/draft.h"

// The ends of two roads that are nearer than this were meant to meet.
static const float MEANT_TO_MEET_M = 3;

#define WIDTH_RANGE \
    { .min = 0.8, .max = 10, .unit = "m" }

bool draft_place(StreetsDraft *draft, Point point, Vec2 *out) {
    if (!draft->has_origin) draft->origin = (Point){round(point.x_m), round(point.y_m)};
    draft->has_origin = true;
    double x_m = point.x_m - draft->origin.x_m, y_m = point.y_m - draft->origin.y_m;
    if (!(hypot(x_m, y_m) <= SCENARIO_MAX_EXTENT_M)) return false;
    *out = vec2((float)x_m, (float)y_m);
    return true;
}

InputPlace draft_locate(const StreetsDraft *draft, Vec2 at_m) {
    return input_place(draft->origin.x_m + at_m.x, draft->origin.y_m + at_m.y, NULL);
}

Status read_street_point(const Field *field, void *out, Error *err) {
    Point point;
    Status status = read_any_point(field, &point, err);
    if (status != STATUS_OK) return status;
    if (draft_place(field->loader->streets, point, out)) return STATUS_OK;
    return node_refuse(field->node, err, "%s is %s, which is over %d m from the first road",
                       field->path, phrase_point(point.x_m, point.y_m).text, SCENARIO_MAX_EXTENT_M);
}

Status read_street_line(const Field *field, void *out, Error *err) {
    Polyline *points = out;
    for (uint32_t i = 0; field->node->kind == NODE_LIST && i < field->node->count; i++) {
        Phrase path;
        Field item = field_item(field, i, &path);
        Vec2 at_m;
        Status status = read_street_point(&item, &at_m, err);
        if (status != STATUS_OK) return status;
        if (!polyline_add(points, at_m)) return error_no_memory(err);
    }
    return points->count >= 2
               ? STATUS_OK
               : field_refuse(field, "two different points or more, as in [[0, 0], [50, 0]]", err);
}

Status read_road_name(const Field *field, uint32_t *out, Error *err) {
    const StreetsDef *def = &field->loader->def->streets;
    return read_reference(field, NAMES_OF(def->roads.items, def->roads.count, "road"), out, err);
}

static Status read_kinds(const Field *field, void *out, Error *err) {
    uint32_t *kinds = out, kind = 0;
    *kinds = 0;
    for (uint32_t i = 0; i < field_listed_count(field); i++) {
        Phrase path;
        Field item = field_listed(field, i, &path);
        Status status = read_vehicle_kind(&item, &kind, err);
        if (status != STATUS_OK) return status;
        *kinds |= 1U << kind;
    }
    return STATUS_OK;
}

static Status read_lanes(const Field *field, void *out, Error *err) {
    static const Key keys[] = {
        {"width", read_float, offsetof(LanePlan, width_m), .range = WIDTH_RANGE},
        {"for", read_kinds, .offset = offsetof(LanePlan, kinds)},
    };
    RoadPlan *road = out;
    if (field->node->kind != NODE_LIST) return read_uint32(field, &road->lane_count, err);
    road->lane_count = field->node->count;
    if (road->lane_count == 0 || road->lane_count > STREETS_MAX_LANES)
        return field_refuse(field, phrase_format("1 to %d lanes", STREETS_MAX_LANES).text, err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < road->lane_count; i++) {
        Phrase path;
        Field item = field_item(field, i, &path);
        status = keys_read(&item, keys, COUNT_OF(keys), &road->lanes[i], err);
    }
    return status;
}

static Status read_road(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"name", .read = read_nothing},
        {"line", read_street_line, offsetof(RoadPlan, middle), .required = true},
        {"bend", read_float, offsetof(RoadPlan, bend_m), .range = {2, 10000, .unit = "m"}},
        {"one_way", read_bool, .offset = offsetof(RoadPlan, one_way)},
        {"lanes", read_lanes, .range = {.min = 1, .max = STREETS_MAX_LANES}},
        {"lane_width", read_float, offsetof(RoadPlan, lane_width_m), .range = WIDTH_RANGE},
        {"speed_limit", read_float, offsetof(RoadPlan, speed_limit_mps),
         .range = {1, 50, .unit = "m/s"}},
        {"pavement", read_float, offsetof(RoadPlan, pavement_m), .range = {0, 50, .unit = "m"}},
    };
    RoadPlan *road = out;
    *road = (RoadPlan){.node = field->node,
                       .lane_count = 1,
                       .lane_width_m = 3.5f,
                       .speed_limit_mps = 13.9f,
                       .bend_m = 50,
                       .pavement_m = 3,
                       .kerb_lanes = {NO_WAY, NO_WAY}};
    for (int i = 0; i < STREETS_MAX_LANES; i++) road->lanes[i].kinds = EVERY_VEHICLE;
    Status status = keys_read(field, keys, COUNT_OF(keys), road, err);
    if (status == STATUS_OK)
        status = streets_name(field, name, &field->loader->def->streets.roads, err);
    if (status != STATUS_OK) return status;
    for (int i = 0; i < STREETS_MAX_LANES; i++)
        if (road->lanes[i].width_m == 0) road->lanes[i].width_m = road->lane_width_m;
    Polyline corners = road->middle;
    road->middle = (Polyline){0};
    bool fine = bends_round(corners, road->bend_m, INFINITY, &road->middle);
    free(corners.items);
    return fine ? STATUS_OK : error_no_memory(err);
}

Status read_roads(const Field *field, void *out, Error *err) {
    StreetsDraft *draft = out;
    NamedList list = {"road", STREETS_MAX_ROADS, sizeof(RoadPlan), read_road};
    return read_named_list(field, list, &draft->roads, &draft->road_count, err);
}

float road_half_width_m(const RoadPlan *road) {
    float width_m = 0;
    for (uint32_t i = 0; i < road->lane_count; i++) width_m += road->lanes[i].width_m;
    return road->one_way ? width_m / 2 : width_m;
}

// The lanes that run along the road's line as it now is.
static bool lay_direction(StreetsDef *def, const RoadPlan *road, uint32_t index) {
    float kerbwards = def->keeps_left ? 1 : -1, edge_m = road_half_width_m(road);
    for (uint32_t i = 0; i < road->lane_count; edge_m -= road->lanes[i++].width_m) {
        uint32_t outer = i > 0 ? def->lanes.count - 1 : NO_WAY;
        uint32_t inner = i + 1 < road->lane_count ? def->lanes.count + 1 : NO_WAY;
        Polyline middle = {0};
        if (bends_offset(road->middle, kerbwards * (edge_m - road->lanes[i].width_m / 2),
                         &middle) &&
            ARRAY_PUSH(&def->lanes, (LaneDef){.middle = middle,
                                              .road = index,
                                              .left = def->keeps_left ? outer : inner,
                                              .right = def->keeps_left ? inner : outer,
                                              .kinds = road->lanes[i].kinds,
                                              .width_m = road->lanes[i].width_m,
                                              .speed_limit_mps = road->speed_limit_mps}))
            continue;
        free(middle.items);
        return false;
    }
    return true;
}

// On a bend that is tighter than the road is wide, the inner lanes would fold over.
static Status check_bends(const StreetsDraft *draft, uint32_t index, Error *err) {
    const RoadPlan *road = &draft->roads[index];
    for (const Vec2 *at = road->middle.items + 1; at + 1 < road->middle.items + road->middle.count;
         at++) {
        Vec2 in_m = vec2_sub(*at, at[-1]), on_m = vec2_sub(at[1], *at);
        if (fabsf(vec2_angle_to(in_m, on_m)) * road_half_width_m(road) <
            (vec2_length(in_m) + vec2_length(on_m)) / 2)
            continue;
        InputPlace place = draft_locate(draft, *at);
        return node_refuse_near(road->node, place, err,
                                "road \"%s\" bends too sharply for its width at %s; need a larger "
                                "`bend`, or its points farther apart",
                                draft->def->roads.items[index].name,
                                phrase_point(place.x_m, place.y_m).text);
    }
    return STATUS_OK;
}

static Vec2 tip_of(const StreetsDraft *draft, uint32_t end) {
    const Polyline *middle = &draft->roads[end / 2].middle;
    return middle->items[end % 2 ? middle->count - 1 : 0];
}

static Status check_loose_ends(const StreetsDraft *draft, Error *err) {
    for (uint32_t a = 0; a < 2 * draft->road_count; a++) {
        for (uint32_t b = 0; !draft->roads[a / 2].is_joined[a % 2] && b < a; b++) {
            if (draft->roads[b / 2].is_joined[b % 2] ||
                (a / 2 == b / 2 && draft->roads[a / 2].middle.count == 2) ||
                vec2_distance(tip_of(draft, a), tip_of(draft, b)) > MEANT_TO_MEET_M)
                continue;
            InputPlace place = draft_locate(draft, tip_of(draft, a));
            return node_refuse_near(draft->roads[a / 2].node, place, err,
                                    "the lanes of roads \"%s\" and \"%s\" do not connect, though "
                                    "both end at %s; need a junction there",
                                    draft->def->roads.items[b / 2].name,
                                    draft->def->roads.items[a / 2].name,
                                    phrase_point(place.x_m, place.y_m).text);
        }
    }
    return STATUS_OK;
}

Status roads_lay_lanes(StreetsDraft *draft, Error *err) {
    for (uint32_t i = 0; i < draft->road_count; i++) {
        RoadPlan *road = &draft->roads[i];
        Status status = check_bends(draft, i, err);
        if (status != STATUS_OK) return status;
        for (int back = 0; back < 2; back++) {
            if (!back || !road->one_way) road->kerb_lanes[back] = draft->def->lanes.count;
            if (road->kerb_lanes[back] != NO_WAY && !lay_direction(draft->def, road, i))
                return error_no_memory(err);
            bends_reverse(&road->middle);
        }
        float width_m = 2 * (road_half_width_m(road) + road->pavement_m);
        if (road->pavement_m > 0 &&
            !surfaces_add(&draft->verges, surface_of_strip(draft, road->middle, width_m)))
            return error_no_memory(err);
    }
    return check_loose_ends(draft, err);
}
