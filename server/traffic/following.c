// How fast a vehicle goes. The library and the energy choose, under a limit from which it can
// always stop behind whatever is ahead, even if that brakes as hard as it can (after Gipps, 1981).
#include "steer/heter/choice.h"
#include "steer/heter/heter.h"
#include "traffic/traffic_parts.h"

static const float LEAST_GAP_M = 0.3f, SLOWING_MPS2 = 1.5f, CREEPING_MPS = 0.05f;

// It aims at a point this far ahead, or its own length if that is more.
static const float AIMING_S = 1.2f;
static const float MOST_SLANT = 0.35f, MOST_DRIFT_MPS = 1.2f, SWERVING_MPS2 = 2;

// It steers within this share of its lock. The rest is for what a bend changes within a tick.
static const float USED_LOCK = 0.85f;

// The greatest v for which v * delay + v^2 / (2 * braking) is within a distance.
static float speed_within_mps(float room_m, float delay_s, float braking_mps2) {
    float lost_mps = braking_mps2 * delay_s;
    return sqrtf(lost_mps * lost_mps + 2 * braking_mps2 * maxf(room_m, 0)) - lost_mps;
}

float following_easy_mps(Lead lead) {
    return speed_within_mps(
        lead.gap_m - STANDING_GAP_M + braking_m(lead.speed_mps, EASY_BRAKING_MPS2), HEADWAY_S,
        EASY_BRAKING_MPS2);
}

// One who finds itself too close falls back no more sharply than it has to.
static void heed(Outlook *outlook, const Traffic *traffic, const Vehicle *vehicle, Lead lead) {
    float dt_s = traffic->dt_s, speed_mps = vehicle->speed_mps;
    float needed_mps2 = (speed_mps * speed_mps - lead.speed_mps * lead.speed_mps) /
                        (2 * maxf(lead.gap_m - 2 * LEAST_GAP_M, 0.01f));
    float easy_mps =
        maxf(following_easy_mps(lead), speed_mps - maxf(needed_mps2, EASY_BRAKING_MPS2) * dt_s);
    float theirs_m =
        braking_m(maxf(lead.speed_mps - HARD_BRAKING_MPS2 * dt_s, 0), HARD_BRAKING_MPS2);
    float safe_mps = speed_within_mps(lead.gap_m - LEAST_GAP_M + theirs_m, dt_s, HARD_BRAKING_MPS2);
    outlook->limit_mps = minf(outlook->limit_mps, minf(easy_mps, safe_mps));
}

void outlook_stop_within(Outlook *outlook, const Traffic *traffic, const Vehicle *vehicle,
                         float gap_m) {
    heed(outlook, traffic, vehicle, (Lead){gap_m, 0});
    outlook->stop.gap_m = minf(outlook->stop.gap_m, gap_m);
}

// Heeds all on a way who are ahead, on its strip, and have their tails short of `clear_m`.
static void look_along(Outlook *outlook, const Traffic *traffic, const Vehicle *vehicle, Leg leg,
                       Band band, float clear_m) {
    float within_m = 2 * sight_m(vehicle->speed_mps);
    FOR_EACH_PRESENCE(it, traffic, leg.way) {
        // A tail that is short of the way is on this vehicle's last, or else on another's.
        float gap_m = leg.start_m + maxf(it->tail_m, 0);
        if (leg.start_m + it->nose_m <= 0 || gap_m > within_m || it->nose_m < 0 || it->only_asks ||
            it->tail_m > clear_m || it->vehicle == index_of(traffic, vehicle) ||
            !bands_meet(band, it->band))
            continue;
        Lead lead = {gap_m, vehicle_of(traffic, it)->speed_mps};
        heed(outlook, traffic, vehicle, lead);
        if (gap_m < outlook->leader.gap_m) outlook->leader = lead;
    }
}

static void look_along_forks(Outlook *outlook, const Traffic *traffic, const Vehicle *vehicle,
                             Leg leg) {
    Span span = way_at(traffic, leg.way)->conflicts;
    for (uint32_t i = span.first; i < span.first + span.count; i++) {
        const Conflict *it = &traffic->network->conflicts.items[i];
        if (it->forks && -leg.start_m - chassis_of(traffic, vehicle).length_m < it->own.to_m)
            look_along(outlook, traffic, vehicle, (Leg){it->way, leg.start_m},
                       band_of(traffic, vehicle), it->other.to_m);
    }
}

static float bends_allow_mps(const Traffic *traffic, const Vehicle *vehicle, const Course *course) {
    float most_mps = curve_at(&way_at(traffic, vehicle->way)->curve, vehicle->nose_m).speed_mps;
    for (uint32_t i = 1; i < course->count; i++) {
        float entry_mps = way_at(traffic, course->legs[i].way)->curve.stations[0].speed_mps;
        most_mps = minf(most_mps, sqrtf(entry_mps * entry_mps +
                                        2 * SLOWING_MPS2 * maxf(course->legs[i].start_m, 0)));
    }
    return most_mps;
}

Outlook following_look(const Traffic *traffic, const Vehicle *vehicle, const Course *course) {
    float slowed_mps = vehicle->speed_mps - EASY_BRAKING_MPS2 * traffic->dt_s;
    Outlook outlook = {NO_LEAD, NO_LEAD,
                       maxf(bends_allow_mps(traffic, vehicle, course), slowed_mps)};
    for (uint32_t i = 0; i < course->open; i++) {
        look_along(&outlook, traffic, vehicle, course->legs[i], band_of(traffic, vehicle),
                   INFINITY);
        look_along_forks(&outlook, traffic, vehicle, course->legs[i]);
    }
    if (vehicle->leaving != NO_WAY) {
        Leg old = {vehicle->leaving, -course_spot_in(traffic, vehicle, vehicle->leaving).along_m};
        look_along(&outlook, traffic, vehicle, old, WHOLE_WAY, INFINITY);
    }
    float hold_m = junctions_hold_m(traffic, vehicle, course);
    if (isfinite(hold_m)) outlook_stop_within(&outlook, traffic, vehicle, hold_m);
    Leg last = course->legs[course->open - 1];
    const Way *way = way_at(traffic, last.way);
    if (way->turns.count > 0)
        outlook_stop_within(&outlook, traffic, vehicle, last.start_m + way->curve.length_m);
    return outlook;
}

// The slant that takes it to its aim, and has it there by the end of its lane.
static float wanted_slant(const Traffic *traffic, const Vehicle *vehicle) {
    float miss_m = vehicle->aim_m - vehicle->front_m,
          length_m = chassis_of(traffic, vehicle).length_m;
    float ahead_m = maxf(AIMING_S * vehicle->speed_mps, length_m);
    float most = minf(MOST_SLANT, MOST_DRIFT_MPS / maxf(vehicle->speed_mps, 1));
    if (vehicle->leaving != NO_WAY && to_end_m(traffic, vehicle) < 4 * ahead_m) {
        ahead_m = maxf(to_end_m(traffic, vehicle) / 4, length_m / 2);
        most = MOST_SLANT;
    }
    // It must be able to straighten out again by the time that it is there.
    most = minf(most, sqrtf(fabsf(miss_m) / chassis_of(traffic, vehicle).turning_radius_m));
    return clampf(miss_m / ahead_m, -most, most);
}

// The nearest slant that its steering allows, besides what the bends under it take. Those are
// tighter for one that rides on their inside.
static float steerable(const Traffic *traffic, const Vehicle *vehicle, float slant) {
    Chassis chassis = chassis_of(traffic, vehicle);
    float wheelbase_m = (1 - 2 * OVERHANG) * chassis.length_m;
    float left_per_m = SWERVING_MPS2 / maxf(vehicle->speed_mps * vehicle->speed_mps, 1),
          right_per_m = left_per_m;
    for (int i = 0; i < 3; i++) {
        float bend_per_m =
            course_bend_per_m(traffic, vehicle, (float)i * (1 - OVERHANG) / 2 * chassis.length_m);
        float lock_per_m =
            USED_LOCK * (1 - maxf(bend_per_m * vehicle->front_m, 0)) / chassis.turning_radius_m;
        left_per_m = clampf(lock_per_m - bend_per_m, 0, left_per_m);
        right_per_m = clampf(lock_per_m + bend_per_m, 0, right_per_m);
    }
    float body = (vehicle->front_m - vehicle->rear_m) / wheelbase_m;
    return clampf(slant, body - wheelbase_m * right_per_m, body + wheelbase_m * left_per_m);
}

void following_choose(const Traffic *traffic, Vehicle *vehicle, const Outlook *outlook) {
    const Fleet *fleet = fleet_of(traffic, vehicle);
    float least_mps = maxf(vehicle->speed_mps - HARD_BRAKING_MPS2 * traffic->dt_s, 0);
    float limit_mps = maxf(outlook->limit_mps < CREEPING_MPS ? 0 : outlook->limit_mps, least_mps);
    HeterOther avoided[2];
    uint32_t count = 0;
    if (isfinite(outlook->leader.gap_m))
        avoided[count++] = heter_ahead(outlook->leader.gap_m, outlook->leader.speed_mps);
    if (isfinite(outlook->stop.gap_m)) avoided[count++] = heter_ahead(outlook->stop.gap_m, 0);
    const float *params = heter_params_at(fleet->params, vehicle->body.middle_m);
    float whim = heter_whim(&fleet->library, params[HETER_WHIMS],
                            heter_ticket(traffic->seed, vehicle->id), traffic->time_s);
    HeterChooser chooser = {
        .library = &fleet->library,
        .params = params,
        .step_s = traffic->dt_s,
        .velocity_mps = vec2_scale(vec2_unit(vec2(1, vehicle->slant)), vehicle->speed_mps),
        .control = vec2_unit(vec2(1, wanted_slant(traffic, vehicle))),
        .preferred_mps = vehicle->pace_mps * whim,
        .limit_mps = limit_mps,
        .avoided = avoided,
        .avoided_count = count,
        .attractors = avoided,
        .attractor_count = outlook->leader.gap_m < outlook->stop.gap_m};
    Vec2 velocity_mps = limit_mps > 0 ? heter_choose(&chooser, traffic->simd) : vec2(0, 0);
    vehicle->slant = steerable(
        traffic, vehicle, velocity_mps.x > 0 ? velocity_mps.y / velocity_mps.x : vehicle->slant);
    vehicle->speed_mps = clampf(vec2_length(velocity_mps), least_mps, limit_mps);
}
