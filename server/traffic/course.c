// Where a vehicle is, and where it goes. Both its axles follow its ways, so its heading is that of
// the chord between them.
#include "traffic/traffic_parts.h"

Course course_of(const Traffic *traffic, const Vehicle *vehicle) {
    Course course = {.legs = {{vehicle->way, -vehicle->nose_m}}, .count = 1, .open = 1};
    const Way *way = way_at(traffic, vehicle->way);
    float end_m = to_end_m(traffic, vehicle);
    if (vehicle->turn != NO_WAY && way_at(traffic, vehicle->turn)->turn->from == vehicle->way) {
        way = way_at(traffic, vehicle->turn);
        course.legs[course.count++] = (Leg){vehicle->turn, end_m};
        end_m += way->curve.length_m;
    }
    if (way->turn) course.legs[course.count++] = (Leg){way->turn->to, end_m};
    if (vehicle->has_pass || vehicle->turn == NO_WAY) course.open = course.count;
    return course;
}

Vec2 course_point(const Traffic *traffic, const Course *course, Spot from_nose) {
    const Leg *leg = &course->legs[course->count - 1];
    while (leg > course->legs && leg->start_m > from_nose.along_m) leg--;
    return curve_point(&way_at(traffic, leg->way)->curve,
                       (Spot){from_nose.along_m - leg->start_m, from_nose.left_m});
}

// The curve that lies so far behind its nose, and the place along that.
static const Curve *curve_behind(const Traffic *traffic, const Vehicle *vehicle, float by_m,
                                 float *along_m) {
    const Curve *curve = &way_at(traffic, vehicle->way)->curve;
    *along_m = vehicle->nose_m - by_m;
    for (int i = 0; *along_m < 0 && i < TRAIL_WAYS && vehicle->trail[i] != NO_WAY; i++) {
        curve = &way_at(traffic, vehicle->trail[i])->curve;
        *along_m += curve->length_m;
    }
    return curve;
}

static Vec2 point_behind(const Traffic *traffic, const Vehicle *vehicle, float by_m, float left_m) {
    Spot spot = {.left_m = left_m};
    const Curve *curve = curve_behind(traffic, vehicle, by_m, &spot.along_m);
    return curve_point(curve, spot);
}

float course_bend_per_m(const Traffic *traffic, const Vehicle *vehicle, float behind_m) {
    float along_m;
    const Curve *curve = curve_behind(traffic, vehicle, behind_m, &along_m);
    return curve_at(curve, along_m).bend_per_m;
}

Footprint course_body(const Traffic *traffic, const Vehicle *vehicle) {
    Chassis chassis = chassis_of(traffic, vehicle);
    Segment axles = {
        point_behind(traffic, vehicle, (1 - OVERHANG) * chassis.length_m, vehicle->rear_m),
        point_behind(traffic, vehicle, OVERHANG * chassis.length_m, vehicle->front_m)};
    return chassis_on(chassis, axles);
}

Spot course_spot_in(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane) {
    const Curve *own = &way_at(traffic, vehicle->way)->curve,
                *other = &way_at(traffic, lane)->curve;
    return curve_locate(other, curve_at(own, vehicle->nose_m).at_m,
                        vehicle->nose_m / own->length_m * other->length_m);
}

static uint32_t destination_of(const Traffic *traffic, uint32_t turn) {
    return way_at(traffic, way_at(traffic, turn)->turn->to)->kerb;
}

static uint32_t find_turn(const Traffic *traffic, uint32_t fleet, uint32_t lane,
                          uint32_t destination) {
    Span turns = way_at(traffic, lane)->turns;
    for (uint32_t i = turns.first; i < turns.first + turns.count; i++) {
        uint32_t turn = traffic->network->onward[i];
        if (way_admits(way_at(traffic, turn), fleet) &&
            destination_of(traffic, turn) == destination)
            return turn;
    }
    return NO_WAY;
}

uint32_t course_turn_from(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane) {
    if (vehicle->turn == NO_WAY) return NO_WAY;
    return find_turn(traffic, vehicle->fleet, lane, destination_of(traffic, vehicle->turn));
}

// A road that can be reached from several lanes is in the draw only once.
static bool is_first_way_there(const Traffic *traffic, uint32_t fleet, uint32_t first_lane,
                               uint32_t turn) {
    uint32_t found = NO_WAY;
    for (uint32_t lane = first_lane; found == NO_WAY;
         lane = lane_beside(traffic->network->def, lane, false))
        found = find_turn(traffic, fleet, lane, destination_of(traffic, turn));
    return found == turn;
}

void course_choose_turn(const Traffic *traffic, Vehicle *vehicle, bool from_own_lane) {
    Random random = random_stream(traffic->seed, RANDOM_TURN, vehicle->id, traffic->tick);
    uint32_t first = from_own_lane ? vehicle->way : way_at(traffic, vehicle->way)->kerb;
    float total = 0;
    vehicle->turn = NO_WAY;
    for (uint32_t lane = first; lane != NO_WAY;
         lane = from_own_lane ? NO_WAY : lane_beside(traffic->network->def, lane, false)) {
        Span turns = way_at(traffic, lane)->turns;
        for (uint32_t i = turns.first; i < turns.first + turns.count; i++) {
            uint32_t turn = traffic->network->onward[i];
            const Way *way = way_at(traffic, turn);
            if (!way_admits(way, vehicle->fleet) ||
                !is_first_way_there(traffic, vehicle->fleet, first, turn))
                continue;
            total += way->turn->share;
            if (random_unit(&random) * total <= way->turn->share) vehicle->turn = turn;
        }
    }
    uint32_t own = course_turn_from(traffic, vehicle, vehicle->way);
    if (own != NO_WAY) vehicle->turn = own;
}

void course_advance(const Traffic *traffic, Vehicle *vehicle, float by_m) {
    vehicle->nose_m += by_m;
    for (;;) {
        const Way *way = way_at(traffic, vehicle->way);
        if (vehicle->nose_m <= way->curve.length_m || !(way->turn || vehicle->has_pass)) return;
        for (int i = TRAIL_WAYS - 1; i > 0; i--) vehicle->trail[i] = vehicle->trail[i - 1];
        vehicle->trail[0] = vehicle->way;
        vehicle->nose_m -= way->curve.length_m;
        vehicle->way = way->turn ? way->turn->to : vehicle->turn;
        vehicle->turn = vehicle->leaving = NO_WAY;
        vehicle->has_pass = false;
        vehicle->waited_s = 0;
        if (way->turn) course_choose_turn(traffic, vehicle, false);
    }
}

bool vehicle_has_left(const Network *network, const Vehicle *vehicle) {
    const Way *way = &network->ways[vehicle->way];
    return way->lane && way->turns.count == 0 && vehicle->nose_m >= way->curve.length_m;
}
