// The stages of a tick.
#include "traffic/traffic_parts.h"

static const float TOUCHING_M = 0.02f;

bool traffic_reserve(Traffic *traffic) {
    size_t count = (size_t)traffic->state->vehicles.count + 1;
    TrafficScratch *scratch = traffic->scratch;
    return ARRAY_RESERVE(&traffic->state->vehicles, count) &&
           ARRAY_RESERVE(&scratch->free_m, count) &&
           ARRAY_RESERVE(&scratch->presences, count * MOST_PRESENCES) &&
           ARRAY_RESERVE(&scratch->first, traffic->network->way_count);
}

void traffic_scratch_free(TrafficScratch *scratch) {
    free(scratch->presences.items);
    free(scratch->first.items);
    free(scratch->free_m.items);
}

void traffic_plan(Traffic *traffic) {
    traffic_survey(traffic);
    FOR_EACH_VEHICLE(vehicle, traffic) overtaking_review(traffic, vehicle);
    junctions_give_passes(traffic);
    if (traffic->has_people) pedestrians_heed_lights(traffic);
    FOR_EACH_VEHICLE(vehicle, traffic) {
        Course course = course_of(traffic, vehicle);
        Outlook outlook = following_look(traffic, vehicle, &course);
        traffic->scratch->free_m.items[index_of(traffic, vehicle)] =
            minf(outlook.leader.gap_m - TOUCHING_M, outlook.stop.gap_m);
        if (traffic->has_people) encounters_settle(traffic, vehicle, &course, &outlook);
        following_choose(traffic, vehicle, &outlook);
    }
    FOR_EACH_VEHICLE(vehicle, traffic) {
        if (traffic->has_people && vehicle->pressing_s > 0) encounters_make_way(traffic, vehicle);
    }
}

// The front axle goes where its wheels point, and the rear one trails after it.
static void roll(const Traffic *traffic, Vehicle *vehicle, float step_m) {
    Chassis chassis = chassis_of(traffic, vehicle);
    const Way *way = way_at(traffic, vehicle->way);
    float on_m = step_m * vec2_unit(vec2(1, vehicle->slant)).x;
    float wander_m = clampf((way->usable_m - chassis.width_m) / 2 - WANDER_M, 0, WANDER_M);
    float front_m = clampf(vehicle->front_m + vehicle->slant * on_m,
                           minf(vehicle->front_m, vehicle->aim_m - wander_m),
                           maxf(vehicle->front_m, vehicle->aim_m + wander_m));
    vehicle->front_m = front_m;
    vehicle->rear_m +=
        (front_m - vehicle->rear_m) * on_m / (on_m + (1 - 2 * OVERHANG) * chassis.length_m);
    // On the outside of a bend, a step covers less of the way.
    float bend_per_m = curve_at(&way->curve, vehicle->nose_m - chassis.length_m / 2).bend_per_m;
    course_advance(traffic, vehicle, on_m / maxf(1 - bend_per_m * front_m, 1));
    vehicle->body = course_body(traffic, vehicle);
}

// Whoever jumps in front of a vehicle is not run over: it stops dead, and so do those behind it.
void traffic_move(Traffic *traffic) {
    FOR_EACH_VEHICLE(vehicle, traffic) {
        float step_m = vehicle->speed_mps * traffic->dt_s;
        if (step_m == 0) continue;
        Vehicle moved = *vehicle;
        roll(traffic, &moved, step_m);
        if (step_m <= traffic->scratch->free_m.items[index_of(traffic, vehicle)] &&
            !(traffic->has_people && pedestrians_bar(traffic, &vehicle->body, &moved.body))) {
            *vehicle = moved;
            continue;
        }
        traffic->state->halts += vehicle->speed_mps > CRAWLING_MPS;
        vehicle->speed_mps = 0;
    }
}
