// Moves to the side: to the lane of a turn, past somebody slower, and back towards the kerb.
#include "traffic/traffic_parts.h"

enum { STRIPS = 9 };  // of a lane, from the kerb, that a two-wheeler chooses among

// It overtakes for so much more speed, as a share of its own pace. It goes back only for as much,
// or to a free road, or it would weave whenever those ahead changed speed a little.
static const float WORTH_PASSING = 0.15f;

// What is ahead counts if it would be reached within this time.
static const float FORESIGHT_S = 6;

// It leaves the lane of its turn only with more than this time to get back.
static const float RETURN_S = 15;

// The length of road that a change of lane takes.
static float change_m(const Traffic *traffic, const Vehicle *vehicle) {
    return maxf(3 * chassis_of(traffic, vehicle).length_m, 8) + 3 * vehicle->speed_mps;
}

// One that is moving aside is judged by where it will be, or those behind would follow each swerve.
static Band settled_band(const Traffic *traffic, const Presence *presence) {
    const Vehicle *vehicle = vehicle_of(traffic, presence);
    if (isinf(presence->band.low_m)) return presence->band;
    float half_m = chassis_of(traffic, vehicle).width_m / 2 + ELBOW_M + WANDER_M;
    return (Band){vehicle->aim_m - half_m, vehicle->aim_m + half_m};
}

// The speed that it could keep up on a strip of a lane.
static float prospect_mps(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane,
                          float nose_m, Band band) {
    float speed_mps = minf(vehicle->pace_mps, way_at(traffic, lane)->lane->speed_limit_mps);
    FOR_EACH_PRESENCE(it, traffic, lane) {
        const Vehicle *other = vehicle_of(traffic, it);
        if (other == vehicle || it->nose_m <= nose_m ||
            !bands_meet(band, settled_band(traffic, it)))
            continue;
        float spare_m = it->tail_m - nose_m - STANDING_GAP_M - 2 * HEADWAY_S * other->speed_mps;
        speed_mps = minf(speed_mps, other->speed_mps + maxf(spare_m, 0) / FORESIGHT_S);
    }
    return speed_mps;
}

static float prospect_in_mps(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane) {
    return prospect_mps(traffic, vehicle, lane, course_spot_in(traffic, vehicle, lane).along_m,
                        WHOLE_WAY);
}

// One that pulled out from close behind a queue would stand across both lanes.
static bool can_pull_out(const Traffic *traffic, const Vehicle *vehicle) {
    FOR_EACH_PRESENCE(it, traffic, vehicle->way) {
        float gap_m = it->tail_m - vehicle->nose_m + 3 * vehicle_of(traffic, it)->speed_mps;
        if (it->nose_m > vehicle->nose_m && gap_m < change_m(traffic, vehicle) / 2) return false;
    }
    return true;
}

static bool change_lane(Traffic *traffic, Vehicle *vehicle, uint32_t lane) {
    if (!way_admits(way_at(traffic, lane), vehicle->fleet) || !can_pull_out(traffic, vehicle))
        return false;
    Spot spot = course_spot_in(traffic, vehicle, lane);
    if (!presence_has_room(traffic, vehicle, lane, spot.along_m, WHOLE_WAY) ||
        !presence_has_room(traffic, vehicle, vehicle->way, vehicle->nose_m, WHOLE_WAY))
        return false;
    Stretch needed = {spot.along_m - chassis_of(traffic, vehicle).length_m,
                      spot.along_m + sight_m(vehicle->speed_mps)};
    if (traffic->has_people && pedestrians_are_on(traffic, way_at(traffic, lane), needed))
        return false;
    vehicle->leaving = vehicle->way;
    vehicle->way = lane;
    vehicle->nose_m = spot.along_m;
    vehicle->front_m += spot.left_m;
    vehicle->rear_m += spot.left_m;
    vehicle->aim_m = kerbside_m(traffic, vehicle, lane);
    uint32_t turn = course_turn_from(traffic, vehicle, lane);
    if (turn != NO_WAY) vehicle->turn = turn;
    presence_enter(traffic, vehicle);
    return true;
}

static bool may_stray_to(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane) {
    return lane != NO_WAY &&
           (vehicle->turn == NO_WAY || course_turn_from(traffic, vehicle, lane) != NO_WAY ||
            to_end_m(traffic, vehicle) > RETURN_S * vehicle->pace_mps);
}

static void pass_by_lanes(Traffic *traffic, Vehicle *vehicle) {
    const StreetsDef *def = traffic->network->def;
    uint32_t inner = lane_beside(def, vehicle->way, false),
             outer = lane_beside(def, vehicle->way, true);
    float here_mps = prospect_mps(traffic, vehicle, vehicle->way, vehicle->nose_m, WHOLE_WAY);
    float gain_mps = WORTH_PASSING * vehicle->pace_mps;
    if (may_stray_to(traffic, vehicle, inner) &&
        prospect_in_mps(traffic, vehicle, inner) > here_mps + gain_mps &&
        change_lane(traffic, vehicle, inner))
        return;
    if (may_stray_to(traffic, vehicle, outer) &&
        prospect_in_mps(traffic, vehicle, outer) >= minf(here_mps + gain_mps, vehicle->pace_mps))
        change_lane(traffic, vehicle, outer);
}

static float prospect_at_mps(const Traffic *traffic, const Vehicle *vehicle, float aim_m) {
    float half_m = chassis_abreast_m(chassis_of(traffic, vehicle)) / 2;
    return prospect_mps(traffic, vehicle, vehicle->way, vehicle->nose_m,
                        (Band){aim_m - half_m, aim_m + half_m});
}

// The strip nearest the kerb on which it would gain, or could go as fast as it likes.
static float wanted_aim_m(const Traffic *traffic, const Vehicle *vehicle) {
    float kerb_m = kerbside_m(traffic, vehicle, vehicle->way);
    if (!fleet_of(traffic, vehicle)->def->overtakes) return kerb_m;
    float better_mps =
        prospect_at_mps(traffic, vehicle, vehicle->aim_m) + WORTH_PASSING * vehicle->pace_mps;
    float free_mps = minf(vehicle->pace_mps, way_at(traffic, vehicle->way)->lane->speed_limit_mps);
    for (int i = 0; i < STRIPS; i++) {
        float aim_m = kerb_m * (1 - 2 * (float)i / (STRIPS - 1));
        if (prospect_at_mps(traffic, vehicle, aim_m) >=
            (i == 0 ? minf(better_mps, free_mps) : better_mps))
            return aim_m;
    }
    return clampf(vehicle->aim_m, -fabsf(kerb_m), fabsf(kerb_m));
}

static void shift_within_lane(Traffic *traffic, Vehicle *vehicle) {
    if (fabsf(vehicle->front_m - vehicle->aim_m) > 2 * WANDER_M) return;  // one move at a time
    float chosen_m = wanted_aim_m(traffic, vehicle);
    if (chosen_m == vehicle->aim_m) return;
    Vehicle moved = *vehicle;
    moved.aim_m = chosen_m;
    if (!presence_has_room(traffic, vehicle, vehicle->way, vehicle->nose_m,
                           band_of(traffic, &moved)))
        return;
    vehicle->aim_m = chosen_m;
    presence_enter(traffic, vehicle);
}

static void note_end_of_change(const Traffic *traffic, Vehicle *vehicle) {
    float out_m = maxf(fabsf(vehicle->front_m), fabsf(vehicle->rear_m)) +
                  chassis_of(traffic, vehicle).width_m / 2;
    if (out_m + fabsf(vehicle->front_m - vehicle->rear_m) / 3 <=
        way_at(traffic, vehicle->way)->width_m / 2)
        vehicle->leaving = NO_WAY;
}

void overtaking_review(Traffic *traffic, Vehicle *vehicle) {
    const Way *way = way_at(traffic, vehicle->way);
    if (vehicle->leaving != NO_WAY) note_end_of_change(traffic, vehicle);
    if (way->turn || vehicle->has_pass) return;
    uint32_t wanted =
        vehicle->turn == NO_WAY ? vehicle->way : way_at(traffic, vehicle->turn)->turn->from;
    bool has_road = to_end_m(traffic, vehicle) > change_m(traffic, vehicle);
    if (wanted != vehicle->way && !has_road) course_choose_turn(traffic, vehicle, true);
    if (!has_road || !is_due(traffic, vehicle) || vehicle->leaving != NO_WAY ||
        vehicle->nose_m < 2 * chassis_of(traffic, vehicle).length_m)
        return;
    const StreetsDef *def = traffic->network->def;
    const Fleet *fleet = fleet_of(traffic, vehicle);
    if (wanted != vehicle->way && to_end_m(traffic, vehicle) <= RETURN_S * vehicle->pace_mps)
        change_lane(traffic, vehicle,
                    lane_beside(def, vehicle->way,
                                lane_number(def, wanted) < lane_number(def, vehicle->way)));
    else if (fleet->type->keeps_to_kerb)
        shift_within_lane(traffic, vehicle);
    else if (fleet->def->overtakes)
        pass_by_lanes(traffic, vehicle);
}
