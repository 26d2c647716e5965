#include "traffic/def_check.h"

#include "space/bounds.h"

static bool have_names(const StreetNames *names) {
    for (uint32_t i = 0; i < names->count; i++)
        if (!names->items[i].name) return false;
    return true;
}

static bool signal_is_sound(const SignalDef *signal) {
    for (uint32_t i = 0; i < signal->count; i++) {
        float start_s = i > 0 ? signal->items[i - 1].until_s : FLT_MIN;
        if (signal->items[i].aspect > ASPECT_GREEN ||
            !is_within(signal->items[i].until_s, start_s, FLT_MAX))
            return false;
    }
    return true;
}

static bool is_width(float width_m) { return is_within(width_m, 0.01, 1000); }

// From lane to lane, each side comes to an end.
static bool side_is_sound(const StreetsDef *def, uint32_t lane, bool towards_kerb) {
    for (uint32_t steps = 0; lane < def->lanes.count && steps < def->lanes.count; steps++)
        lane = lane_beside(def, lane, towards_kerb);
    return lane == NO_WAY;
}

static bool lane_is_sound(const StreetsDef *def, const LaneDef *it) {
    uint32_t lane = (uint32_t)(it - def->lanes.items);
    return line_is_sound(it->middle.items, it->middle.count) && it->road < def->roads.count &&
           side_is_sound(def, lane, true) && side_is_sound(def, lane, false) &&
           is_width(it->width_m) && is_within(it->speed_limit_mps, 0.01, 1000);
}

static bool turn_is_sound(const StreetsDef *def, const TurnDef *it) {
    return it->middle.count >= 2 &&
           points_are_within(it->middle.items, it->middle.count, BOUND_OF_FLOOR_M) &&
           it->junction < def->junctions.count && it->from < def->lanes.count &&
           it->to < def->lanes.count && is_within(it->share, 0, FLT_MAX) &&
           signal_is_sound(&it->signal);
}

static bool crossing_is_sound(const CrossingDef *it) {
    return it->name && segment_is_sound(it->across) && is_width(it->width_m) &&
           signal_is_sound(&it->signal);
}

static bool is_absent_or_sound(const Shape *shape) {
    return (shape->ring_count == 0 && shape->point_count == 0) || shape_is_sound(shape);
}

bool streets_def_is_sound(const StreetsDef *def) {
    bool is_sound = have_names(&def->roads) && have_names(&def->junctions) &&
                    is_absent_or_sound(&def->ground) && is_absent_or_sound(&def->carriageway) &&
                    is_within(def->patience_s, 0, 1e6);
    for (uint32_t i = 0; is_sound && i < def->lanes.count; i++)
        is_sound = lane_is_sound(def, &def->lanes.items[i]);
    for (uint32_t i = 0; is_sound && i < def->turns.count; i++)
        is_sound = turn_is_sound(def, &def->turns.items[i]);
    for (uint32_t i = 0; is_sound && i < def->crossings.count; i++)
        is_sound = crossing_is_sound(&def->crossings.items[i]);
    return is_sound;
}

bool vehicle_def_is_sound(const StreetsDef *streets, const VehicleDef *def) {
    for (uint32_t i = 0; i < def->road_count; i++)
        if (def->roads[i] >= streets->roads.count) return false;
    return def->kind < VEHICLE_KIND_COUNT && streets->lanes.count > 0 &&
           is_within(def->chassis.length_m, 0.5, 50) && is_within(def->chassis.width_m, 0.1, 10) &&
           is_within(def->chassis.turning_radius_m, 0.5, 1000);
}
