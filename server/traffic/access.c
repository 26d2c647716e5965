// Which vehicles may use which ways: those that are allowed, fit, can follow the bends, and will
// find a way on. So no vehicle ever comes to a place that it cannot leave.
#include "traffic/network.h"

static const float SPARE_M = 0.05f, STEP_M = 1;

// A bend may take this share of the steering, which leaves some for keeping to the lane.
static const float MOST_LOCK = 0.95f;

float fleet_kerbside_m(const Network *network, const Fleet *fleet, const Way *way) {
    if (!fleet->type->keeps_to_kerb) return 0;
    float spare_m = maxf(way->usable_m - chassis_abreast_m(fleet->def->chassis), 0) / 2;
    return network->def->keeps_left ? spare_m : -spare_m;
}

// On a turn, or before or beyond it on its lanes.
static Vec2 point_about(const Network *network, const Way *way, Spot spot) {
    const Curve *curve = &way->curve;
    if (spot.along_m < 0) {
        curve = &network->ways[way->turn->from].curve;
        spot.along_m += curve->length_m;
    } else if (spot.along_m > curve->length_m) {
        spot.along_m -= curve->length_m;
        curve = &network->ways[way->turn->to].curve;
    }
    return curve_point(curve, spot);
}

static Footprint body_about(const Network *network, const Way *way, Chassis chassis, Spot nose) {
    Spot rear = {nose.along_m - (1 - OVERHANG) * chassis.length_m, nose.left_m};
    Spot front = {nose.along_m - OVERHANG * chassis.length_m, nose.left_m};
    return chassis_on(chassis,
                      (Segment){point_about(network, way, rear), point_about(network, way, front)});
}

static Phrase too_tight(float bend_per_m, Chassis chassis) {
    if (bend_per_m * chassis.turning_radius_m <= MOST_LOCK) return (Phrase){""};
    return phrase_format("bends with a radius of %.1f m, and they need %.1f m",
                         (double)(1 / bend_per_m), (double)(chassis.turning_radius_m / MOST_LOCK));
}

// A turn is tried out, since a short one may be a mere kink, and a long body swings wide of it.
static Phrase try_turn(const Network *network, const Way *way, Chassis chassis, float left_m) {
    float most_per_m = 0;
    for (int i = 0; (float)i * STEP_M / 2 < way->curve.length_m + chassis.length_m; i++) {
        Footprint body = body_about(network, way, chassis, (Spot){(float)i * STEP_M / 2, left_m});
        Footprint next =
            body_about(network, way, chassis, (Spot){(float)i * STEP_M / 2 + STEP_M, left_m});
        most_per_m = maxf(most_per_m, fabsf(vec2_angle_to(body.ahead, next.ahead)) /
                                          vec2_distance(body.middle_m, next.middle_m));
        if (!footprint_is_within(&body, &network->carriageway))
            return (Phrase){"would take them over the kerb"};
    }
    return too_tight(most_per_m, chassis);
}

// Why a way is closed to a fleet that it allows, to follow its name. Empty if it is not.
static Phrase misfit(const Network *network, const Way *way, const Fleet *fleet) {
    Chassis chassis = fleet->def->chassis;
    float kerbside_m =
        fleet_kerbside_m(network, fleet, way->turn ? &network->ways[way->turn->from] : way);
    if (way->turn) {
        Phrase why = try_turn(network, way, chassis, kerbside_m);
        bool keeps_its_side = kerbside_m == 0 || !fleet->def->overtakes;
        return why.text[0] || keeps_its_side ? why : try_turn(network, way, chassis, -kerbside_m);
    }
    float bend_per_m = curve_most_bend_per_m(&way->curve);
    float needed_m = 2 * (chassis_reach_m(chassis, bend_per_m) + SPARE_M);
    if (needed_m <= way->width_m)
        return too_tight(bend_per_m / maxf(1 - bend_per_m * fabsf(kerbside_m), 0.1f), chassis);
    return phrase_format("is %g m wide, and they need %.1f m", (double)way->width_m,
                         (double)needed_m);
}

static bool allows(const Way *way, const Fleet *fleet) {
    return (way->lane ? way->lane->kinds : way->turn->kinds) >> fleet->def->kind & 1;
}

static void close_dead_ends(Network *network) {
    Way *ways = network->ways;
    for (bool changed = true; changed;) {
        changed = false;
        for (Way *way = ways; way < ways + network->way_count; way++) {
            uint64_t onward = way->turn ? ways[way->turn->from].fleets & ways[way->turn->to].fleets
                              : way->turns.count == 0 ? way->fleets
                                                      : 0;
            for (uint32_t i = 0; i < way->turns.count; i++)
                onward |= ways[network->onward[way->turns.first + i]].fleets;
            changed |= (way->fleets & ~onward) != 0;
            way->fleets &= onward;
        }
    }
}

bool fleet_starts_on(const Network *network, uint32_t fleet, uint32_t lane) {
    const VehicleDef *def = network->fleets[fleet].def;
    const Way *way = &network->ways[lane];
    bool is_named = def->road_count == 0;
    for (uint32_t i = 0; i < def->road_count; i++) is_named |= def->roads[i] == way->lane->road;
    return is_named && way_admits(way, fleet) && way->curve.length_m > def->chassis.length_m + 1;
}

static Status refuse_fleet(const Network *network, const StreetsSetting *setting,
                           const Fleet *fleet, Error *err) {
    InputPos at = {.file = setting->file, .line = fleet->line};
    for (uint32_t i = 0; i < network->way_count; i++) {
        const Way *way = &network->ways[i];
        Phrase why = misfit(network, way, fleet);
        if (allows(way, fleet) && why.text[0])
            return error_near(err, at,
                              setting_place(setting, way->curve.stations[way->curve.tightest].at_m),
                              "population \"%s\" has no lane to drive on: %s %s", fleet->name,
                              phrase_way(network, i).text, why.text);
    }
    return error_at(err, at, STATUS_INVALID,
                    "population \"%s\" has no lane to drive on; need one that is for a %s, is "
                    "longer than it, and leads on",
                    fleet->name, fleet->type->name);
}

static Status check_fleet(const Network *network, const StreetsSetting *setting, uint32_t index,
                          Error *err) {
    const Fleet *fleet = &network->fleets[index];
    bool starts = false, enters = false, leaves = false;
    for (uint32_t i = 0; i < network->def->lanes.count; i++) {
        starts |= fleet_starts_on(network, index, i);
        enters |= fleet_starts_on(network, index, i) && network->ways[i].is_entry;
        leaves |= way_admits(&network->ways[i], index) && network->ways[i].turns.count == 0;
    }
    if (!starts) return refuse_fleet(network, setting, fleet, err);
    if (enters || !(fleet->needs_entry || (fleet->def->loops && leaves))) return STATUS_OK;
    return error_at(err, ((InputPos){.file = setting->file, .line = fleet->line}), STATUS_INVALID,
                    "population \"%s\" has nowhere to enter; need a lane for it that does not "
                    "start at a junction",
                    fleet->name);
}

Status network_admit_fleets(Network *network, const StreetsSetting *setting, Error *err) {
    for (Way *way = network->ways; way < network->ways + network->way_count; way++)
        for (uint32_t i = 0; i < network->fleet_count; i++)
            if (allows(way, &network->fleets[i]) &&
                !misfit(network, way, &network->fleets[i]).text[0])
                way->fleets |= (uint64_t)1 << i;
    close_dead_ends(network);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < network->fleet_count; i++)
        status = check_fleet(network, setting, i, err);
    return status;
}
