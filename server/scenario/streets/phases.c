// A junction's lights: from its phases to the cycle of each turn and crossing.
#include "scenario/streets/draft.h"

// People may start to cross until one this slow would only just finish, but for at least this long.
static const float WALKING_MPS = 1.2f, LEAST_WALK_S = 5;

// Roads that point at each other this squarely are opposite.
static const float OPPOSITE = -0.7f;

enum { MOST_CROSSINGS = 32 };

typedef struct {
    float green_s;
    uint32_t roads;                     // bit i if all from arm i have green
    uint32_t arrows[STREETS_MAX_ARMS];  // bit k if those from this arm to arm k have
    uint32_t walks;                     // bit i for the programme's crossing i
} LightPhase;

typedef struct {
    const JunctionPlan *junction;
    LightPhase phases[STREETS_MAX_PHASES];
    uint32_t count;
    uint32_t crossings[MOST_CROSSINGS], crossing_count;
    float amber_s, all_red_s;
    uint32_t from, to;  // of the arrow that is being read
} Programme;

static Status read_from(const Field *field, void *out, Error *err) {
    Programme *it = out;
    return read_arm(field, it->junction, &it->from, err);
}

static Status read_to(const Field *field, void *out, Error *err) {
    Programme *it = out;
    return read_arm(field, it->junction, &it->to, err);
}

static Status read_one_green(const Field *field, Programme *it, Error *err) {
    static const Key keys[] = {{"from", read_from, .required = true},
                               {"to", read_to, .required = true}};
    LightPhase *phase = &it->phases[it->count];
    bool is_arrow = field->node->kind == NODE_MAP;
    Status status =
        is_arrow ? keys_read(field, keys, COUNT_OF(keys), it, err) : read_from(field, it, err);
    if (status == STATUS_OK && is_arrow) phase->arrows[it->from] |= 1U << it->to;
    if (status == STATUS_OK && !is_arrow) phase->roads |= 1U << it->from;
    return status;
}

// The junction's own crossings go by the names of their roads, as may another junction's.
static Status read_one_walk(const Field *field, Programme *it, Error *err) {
    const StreetsDef *def = &field->loader->def->streets;
    uint32_t first = it->junction->first_crossing, own = def->crossings.count - first;
    uint32_t crossing = first + names_find(NAMES_OF(def->crossings.items + first, own, "crossing"),
                                           field->node->text);
    if (crossing == def->crossings.count) {
        Status status =
            read_reference(field, NAMES_OF(def->crossings.items, def->crossings.count, "crossing"),
                           &crossing, err);
        if (status != STATUS_OK) return status;
    }
    if (def->crossings.items[crossing].signal.count > 0)
        return field_refuse(field, "a crossing that is not under another junction's lights", err);
    uint32_t index = 0;
    while (index < it->crossing_count && it->crossings[index] != crossing) index++;
    if (index == MOST_CROSSINGS)
        return field_refuse(
            field,
            phrase_format("%d crossings at most under one junction's lights", MOST_CROSSINGS).text,
            err);
    if (index == it->crossing_count) it->crossings[it->crossing_count++] = crossing;
    it->phases[it->count].walks |= 1U << index;
    return STATUS_OK;
}

static Status read_each(const Field *field, Programme *it,
                        Status (*read)(const Field *, Programme *, Error *), Error *err) {
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < field_listed_count(field); i++) {
        Phrase path;
        Field item = field_listed(field, i, &path);
        status = read(&item, it, err);
    }
    return status;
}

static Status read_green(const Field *field, void *out, Error *err) {
    return read_each(field, out, read_one_green, err);
}
static Status read_walk(const Field *field, void *out, Error *err) {
    return read_each(field, out, read_one_walk, err);
}

static Status read_green_time(const Field *field, void *out, Error *err) {
    Programme *it = out;
    return read_float(field, &it->phases[it->count].green_s, err);
}

static Status read_phase(const Field *field, Programme *it, Error *err) {
    static const Key keys[] = {
        {"green", .read = read_green},
        {"walk", .read = read_walk},
        {"for", read_green_time, .range = {2, 3600, .unit = "s"}},
    };
    if (it->count == STREETS_MAX_PHASES)
        return field_refuse(field, phrase_format("%d phases at most", STREETS_MAX_PHASES).text,
                            err);
    it->phases[it->count].green_s = 30;
    Status status = keys_read(field, keys, COUNT_OF(keys), it, err);
    it->count++;
    return status;
}

static Status read_phases(const Field *field, void *out, Error *err) {
    if (field->node->kind != NODE_LIST || field->node->count == 0)
        return field_refuse(field, "a list of phases, such as {green: [west, east], for: 30}", err);
    return read_each(field, out, read_phase, err);
}

static uint32_t arm_of(const StreetsDraft *draft, const JunctionPlan *junction, uint32_t lane,
                       bool inbound) {
    uint32_t arm = 0;
    while (arm_lane(draft, junction->arms[arm], inbound) != lane_at_kerb(draft->def, lane)) arm++;
    return arm;
}

static Aspect aspect_in(const StreetsDraft *draft, const JunctionPlan *junction,
                        const LightPhase *phase, const TurnDef *turn) {
    uint32_t from = arm_of(draft, junction, turn->from, true);
    if (phase->arrows[from] >> arm_of(draft, junction, turn->to, false) & 1) return ASPECT_GREEN;
    if (!(phase->roads >> from & 1)) return ASPECT_RED;
    return turn_bearing(draft->def, turn->from, turn->to) == BEARING_STRAIGHT ? ASPECT_GREEN
                                                                              : ASPECT_YIELD;
}

// Those who turn without an arrow give way to oncoming traffic, and to no other.
static bool turns_clash(const StreetsDef *def, const TurnDef *a, const TurnDef *b) {
    return lane_at_kerb(def, a->from) != lane_at_kerb(def, b->from) && turns_meet(a, b) &&
           vec2_dot(polyline_start(a->middle).ahead, polyline_start(b->middle).ahead) > OPPOSITE;
}

static Status check_phase(const Field *field, const Programme *it, uint32_t index, Error *err) {
    const StreetsDraft *draft = field->loader->streets;
    const TurnDef *first = draft->def->turns.items + it->junction->turns.first;
    for (const TurnDef *b = first; b < first + it->junction->turns.count; b++)
        for (const TurnDef *a = first; a < b; a++)
            if (aspect_in(draft, it->junction, &it->phases[index], a) != ASPECT_RED &&
                aspect_in(draft, it->junction, &it->phases[index], b) != ASPECT_RED &&
                turns_clash(draft->def, a, b))
                return node_refuse_near(
                    node_get(field->node, "phases")->entries[index].value,
                    draft_locate(draft, it->junction->middle_m), err,
                    "%s: phase %u is in conflict: %s and %s meet, and both have green", field->path,
                    index + 1, phrase_turn(draft->def, a).text, phrase_turn(draft->def, b).text);
    return STATUS_OK;
}

static Status time_turn(const Field *field, const Programme *it, TurnDef *turn, Error *err) {
    const StreetsDraft *draft = field->loader->streets;
    bool goes = false;
    for (uint32_t i = 0; i < it->count; i++) {
        Aspect now = aspect_in(draft, it->junction, &it->phases[i], turn);
        bool ends =
            now != ASPECT_RED &&
            aspect_in(draft, it->junction, &it->phases[(i + 1) % it->count], turn) == ASPECT_RED;
        goes |= now != ASPECT_RED;
        if (!signal_append(&turn->signal, now, it->phases[i].green_s) ||
            !signal_append(&turn->signal, ends ? ASPECT_AMBER : now, it->amber_s) ||
            !signal_append(&turn->signal, ends ? ASPECT_RED : now, it->all_red_s))
            return error_no_memory(err);
    }
    if (goes) return STATUS_OK;
    return node_refuse(field->node, err, "%s: %s has green in no phase", field->path,
                       phrase_turn(draft->def, turn).text);
}

static bool time_crossing(const Programme *it, uint32_t index, CrossingDef *crossing) {
    bool fine = true;
    for (uint32_t i = 0; fine && i < it->count; i++) {
        const LightPhase *phase = &it->phases[i];
        float whole_s = phase->green_s + it->amber_s + it->all_red_s, walk_s = whole_s;
        if (!(it->phases[(i + 1) % it->count].walks >> index & 1))
            walk_s = minf(maxf(whole_s - vec2_length(segment_span(crossing->across)) / WALKING_MPS,
                               LEAST_WALK_S),
                          phase->green_s);
        fine = phase->walks >> index & 1
                   ? signal_append(&crossing->signal, ASPECT_GREEN, walk_s) &&
                         signal_append(&crossing->signal, ASPECT_AMBER, whole_s - walk_s)
                   : signal_append(&crossing->signal, ASPECT_RED, whole_s);
    }
    return fine;
}

Status read_lights(const Field *junction, const JunctionPlan *plan, Error *err) {
    static const Key keys[] = {
        {"phases", read_phases, .required = true},
        {"amber", read_float, offsetof(Programme, amber_s), .range = {0, 60, .unit = "s"}},
        {"all_red", read_float, offsetof(Programme, all_red_s), .range = {0, 60, .unit = "s"}},
    };
    StreetsDef *def = &junction->loader->def->streets;
    Phrase path;
    Field field = field_child(junction, "lights", node_get(junction->node, "lights"), &path);
    Programme it = {.junction = plan, .amber_s = 3, .all_red_s = 2};
    Status status = keys_read(&field, keys, COUNT_OF(keys), &it, err);
    for (uint32_t i = 0; status == STATUS_OK && i < it.count; i++)
        status = check_phase(&field, &it, i, err);
    for (uint32_t i = 0; status == STATUS_OK && i < plan->turns.count; i++)
        status = time_turn(&field, &it, &def->turns.items[plan->turns.first + i], err);
    for (uint32_t i = 0; status == STATUS_OK && i < it.crossing_count; i++)
        if (!time_crossing(&it, i, &def->crossings.items[it.crossings[i]]))
            status = error_no_memory(err);
    return status;
}
