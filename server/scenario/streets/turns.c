// The ways through a junction: from every road to every other, or those that the scenario lists.
#include "scenario/streets/draft.h"

static const float STRAIGHT_RAD = 0.6f, BACK_RAD = 2.7f;

static float turn_rad(const StreetsDef *def, uint32_t from, uint32_t to) {
    return vec2_angle_to(polyline_end(def->lanes.items[from].middle).ahead,
                         polyline_start(def->lanes.items[to].middle).ahead);
}

TurnBearing turn_bearing(const StreetsDef *def, uint32_t from, uint32_t to) {
    float left_rad = turn_rad(def, from, to);
    if (fabsf(left_rad) < STRAIGHT_RAD) return BEARING_STRAIGHT;
    return (left_rad > 0) == def->keeps_left && fabsf(left_rad) < BACK_RAD ? BEARING_KERBWARDS
                                                                           : BEARING_ACROSS;
}

TurnDef *turns_add(StreetsDef *def, uint32_t junction, uint32_t from, uint32_t to, float lead_m) {
    Polyline middle = {0};
    TurnBearing bearing = turn_bearing(def, from, to);
    if (bends_connect(polyline_end(def->lanes.items[from].middle),
                      polyline_start(def->lanes.items[to].middle), lead_m, &middle) &&
        ARRAY_PUSH(&def->turns, (TurnDef){.middle = middle,
                                          .junction = junction,
                                          .from = from,
                                          .to = to,
                                          .kinds = EVERY_VEHICLE,
                                          .rank = bearing,
                                          .share = bearing == BEARING_STRAIGHT ? 4 : 1}))
        return &def->turns.items[def->turns.count - 1];
    free(middle.items);
    return NULL;
}

// Adds to each lane's entry the kinds that can leave it by the turns from `first` on.
static void note_leaving(const StreetsDef *def, uint32_t first, uint32_t *leaving) {
    for (const TurnDef *it = def->turns.items + first; it < def->turns.items + def->turns.count;
         it++)
        leaving[it->from] |= it->kinds & def->lanes.items[it->to].kinds;
}

static bool copy_turns(StreetsDef *def, uint32_t first, uint32_t model, uint32_t lane,
                       uint32_t kinds, float lead_m) {
    for (uint32_t i = first; i < def->turns.count; i++) {
        TurnDef original = def->turns.items[i];
        if (original.from != model || !(original.kinds & kinds)) continue;
        TurnDef *copy = turns_add(def, original.junction, lane, original.to, lead_m);
        if (!copy) return false;
        copy->kinds = original.kinds & kinds;
        copy->rank = original.rank - (original.rank > 0);
        copy->share = original.share;
        for (uint32_t k = 0; k < original.signal.count; k++)
            if (!ARRAY_PUSH(&copy->signal, original.signal.items[k])) return false;
    }
    return true;
}

bool turns_fill_gaps(StreetsDef *def, uint32_t first, float lead_m) {
    uint32_t *leaving = NEW(uint32_t, def->lanes.count);
    bool fine = leaving != NULL;
    if (fine) note_leaving(def, first, leaving);
    for (uint32_t i = first; fine && i < def->turns.count; i++) {
        uint32_t model = def->turns.items[i].from;
        for (int side = 0; fine && side < 2; side++) {
            uint32_t lane = lane_beside(def, model, side), before = def->turns.count;
            if (lane == NO_WAY) continue;
            uint32_t stranded = def->lanes.items[lane].kinds & ~leaving[lane] & leaving[model];
            fine = !stranded || copy_turns(def, first, model, lane, stranded, lead_m);
            note_leaving(def, before, leaving);
        }
    }
    free(leaving);
    return fine;
}

// From one arm to another. Lanes are numbered from 1, and 0 leaves the choice to us.
typedef struct {
    StreetsDraft *draft;
    JunctionPlan *junction;
    float lead_m;
    uint32_t from, to, lane, to_lane;
    float share;  // or 0 for the usual
} Movement;

// The lanes of an arm that a kind may use, from the kerb, or only the one that is numbered.
static uint32_t list_lanes(const Movement *it, bool inbound, VehicleKind kind,
                           uint32_t out[STREETS_MAX_LANES]) {
    Arm arm = it->junction->arms[inbound ? it->from : it->to];
    const RoadPlan *road = &it->draft->roads[arm.road];
    uint32_t first = arm_lane(it->draft, arm, inbound), number = inbound ? it->lane : it->to_lane,
             count = 0;
    for (uint32_t i = 0; first != NO_WAY && i < road->lane_count; i++)
        if (road->lanes[i].kinds >> kind & 1 && (number == 0 || number == i + 1))
            out[count++] = first + i;
    return count;
}

static bool open_turn(const Movement *it, uint32_t from, uint32_t to, VehicleKind kind) {
    StreetsDef *def = it->draft->def;
    for (uint32_t i = it->junction->turns.first; i < def->turns.count; i++) {
        if (def->turns.items[i].from != from || def->turns.items[i].to != to) continue;
        def->turns.items[i].kinds |= 1U << kind;
        return true;
    }
    TurnDef *turn =
        turns_add(def, (uint32_t)(it->junction - it->draft->junctions), from, to, it->lead_m);
    if (!turn) return false;
    turn->kinds = 1U << kind;
    if (it->share > 0) turn->share = it->share;
    return true;
}

// Every lane goes straight on, and each kind turns from the lane that is nearest for it.
static bool lay_movement(const Movement *it) {
    bool fine = true;
    for (VehicleKind kind = VEHICLE_BICYCLE; kind < VEHICLE_KIND_COUNT; kind++) {
        uint32_t from[STREETS_MAX_LANES], to[STREETS_MAX_LANES];
        uint32_t froms = list_lanes(it, true, kind, from), tos = list_lanes(it, false, kind, to);
        if (froms == 0 || tos == 0) continue;
        TurnBearing bearing = it->junction->arm_count == 2
                                  ? BEARING_STRAIGHT
                                  : turn_bearing(it->draft->def, from[0], to[0]);
        if (bearing == BEARING_ACROSS)
            fine = fine && open_turn(it, from[froms - 1], to[tos - 1], kind);
        if (bearing == BEARING_KERBWARDS) fine = fine && open_turn(it, from[0], to[0], kind);
        for (uint32_t i = 0; bearing == BEARING_STRAIGHT && i < froms; i++)
            fine = fine && open_turn(it, from[i], to[MIN(i, tos - 1)], kind);
    }
    return fine;
}

static bool lay_all(Movement it) {
    bool fine = true;
    for (it.from = 0; it.from < it.junction->arm_count; it.from++)
        for (it.to = 0; it.to < it.junction->arm_count; it.to++)
            if (it.from != it.to) fine = fine && lay_movement(&it);
    return fine && turns_fill_gaps(it.draft->def, it.junction->turns.first, it.lead_m);
}

static Status read_from(const Field *field, void *out, Error *err) {
    Movement *it = out;
    return read_arm(field, it->junction, &it->from, err);
}

static Status read_to(const Field *field, void *out, Error *err) {
    Movement *it = out;
    return read_arm(field, it->junction, &it->to, err);
}

static Status check_lanes(const Field *field, const Movement *it, bool inbound, Error *err) {
    Arm arm = it->junction->arms[inbound ? it->from : it->to];
    const char *name = it->draft->def->roads.items[arm.road].name;
    uint32_t number = inbound ? it->lane : it->to_lane;
    if (arm_lane(it->draft, arm, inbound) == NO_WAY)
        return node_refuse(field->node, err,
                           "%s does not connect: road \"%s\" is one-way, and leads %s the junction",
                           field->path, name, inbound ? "away from" : "into");
    if (number <= it->draft->roads[arm.road].lane_count) return STATUS_OK;
    return node_refuse(field->node, err, "%s does not connect: road \"%s\" has no lane %u",
                       field->path, name, number);
}

static Status lay_listed(const Field *list, Movement blank, Error *err) {
    static const Key keys[] = {
        {"from", read_from, .required = true},
        {"to", read_to, .required = true},
        {"lane", read_uint32, offsetof(Movement, lane),
         .range = {.min = 1, .max = STREETS_MAX_LANES}},
        {"to_lane", read_uint32, offsetof(Movement, to_lane),
         .range = {.min = 1, .max = STREETS_MAX_LANES}},
        {"share", read_float, offsetof(Movement, share), .range = {.max = 1e6, .above_min = true}},
    };
    if (list->node->kind != NODE_LIST)
        return field_refuse(list, "a list of {from: ROAD, to: ROAD}", err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < list->node->count; i++) {
        Phrase path;
        Field item = field_item(list, i, &path);
        Movement it = blank;
        status = keys_read(&item, keys, COUNT_OF(keys), &it, err);
        if (status == STATUS_OK) status = check_lanes(&item, &it, true, err);
        if (status == STATUS_OK) status = check_lanes(&item, &it, false, err);
        if (status == STATUS_OK && !lay_movement(&it)) status = error_no_memory(err);
    }
    return status;
}

static bool can_leave(const StreetsDef *def, uint32_t first, uint32_t lane) {
    for (const TurnDef *it = def->turns.items + first; it < def->turns.items + def->turns.count;
         it++)
        if (it->from == lane && (it->kinds & def->lanes.items[it->to].kinds)) return true;
    return false;
}

static Status check_arrivals(const Field *field, const JunctionPlan *junction, Error *err) {
    const StreetsDraft *draft = field->loader->streets;
    for (const Arm *arm = junction->arms; arm < junction->arms + junction->arm_count; arm++) {
        uint32_t first = arm_lane(draft, *arm, true);
        for (uint32_t i = 0; first != NO_WAY && i < draft->roads[arm->road].lane_count; i++) {
            const LaneDef *lane = &draft->def->lanes.items[first + i];
            if (can_leave(draft->def, junction->turns.first, first + i)) continue;
            return node_refuse_near(
                field->node, draft_locate(draft, polyline_end(lane->middle).at_m), err,
                "lane %u of road \"%s\" does not connect: no turn of %s leads on from it", i + 1,
                draft->def->roads.items[arm->road].name, field->path);
        }
    }
    return STATUS_OK;
}

static Status read_major(const Field *list, const JunctionPlan *junction, Error *err) {
    StreetsDef *def = &list->loader->def->streets;
    if (list->node->kind != NODE_LIST) return field_refuse(list, "a list of its roads", err);
    for (uint32_t i = 0, arm = 0; i < list->node->count; i++) {
        Phrase path;
        Field item = field_item(list, i, &path);
        Status status = read_arm(&item, junction, &arm, err);
        if (status != STATUS_OK) return status;
        for (TurnDef *it = def->turns.items + junction->turns.first;
             it < def->turns.items + def->turns.count; it++)
            if (def->lanes.items[it->from].road == junction->arms[arm].road)
                it->rank = it->rank % BEARING_COUNT + BEARING_COUNT;
    }
    return STATUS_OK;
}

Status turns_lay(const Field *junction, JunctionPlan *plan, float lead_m, Error *err) {
    StreetsDraft *draft = junction->loader->streets;
    Phrase paths[2];
    Field listed = field_child(junction, "turns", node_get(junction->node, "turns"), &paths[0]);
    Field major = field_child(junction, "major", node_get(junction->node, "major"), &paths[1]);
    Movement blank = {.draft = draft, .junction = plan, .lead_m = lead_m};
    plan->turns.first = draft->def->turns.count;
    Status status = listed.node      ? lay_listed(&listed, blank, err)
                    : lay_all(blank) ? STATUS_OK
                                     : error_no_memory(err);
    plan->turns.count = draft->def->turns.count - plan->turns.first;
    if (status == STATUS_OK) status = check_arrivals(junction, plan, err);
    return status == STATUS_OK && major.node ? read_major(&major, plan, err) : status;
}
