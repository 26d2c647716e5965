// What holds for people of every model: they wait for their light, and no body enters a vehicle.
#include "traffic/traffic_parts.h"

// People wait from this near to this far from the kerb, and slow down over this time.
static const float NEAREST_WAIT_M = 0.4f, FARTHEST_WAIT_M = 1.3f, SLOWING_S = 0.6f, NOTICE_M = 3;
static const float SKIN_M = 0.01f;

static bool is_closed(const Traffic *traffic, uint32_t crossing) {
    return !aspect_lets_go(
        signal_aspect(&traffic->network->def->crossings.items[crossing].signal, traffic->time_s));
}

static void wait_at(const Traffic *traffic, const Footprint *crossing, uint32_t row) {
    Crowd *crowd = traffic->crowd;
    Agents *agents = &crowd->agents;
    Vec2 at_m = agent_position(agents, row), wish_mps = crowd_wish(crowd, row);
    float way_m = footprint_ray_m(crossing, at_m, vec2_unit(wish_mps));
    if (way_m == 0 || way_m > 2 * NOTICE_M) return;
    Random random = random_stream(traffic->seed, RANDOM_KERB, agents->id[row], 0);
    float spare_m = footprint_distance_m(crossing, at_m, NULL) -
                    random_between(&random, NEAREST_WAIT_M, FARTHEST_WAIT_M);
    wish_mps = vec2_limit(wish_mps, spare_m > 0.1f ? spare_m / SLOWING_S : 0);
    crowd_set_wish(crowd, row, wish_mps);
    agents->travel[row].progress_tick = (uint32_t)traffic->tick;  // waiting is not being stuck
    if (spare_m <= 0.1f) crowd->body[row].rank = RANK_BYSTANDER;
}

void pedestrians_heed_lights(const Traffic *traffic) {
    for (uint32_t i = 0; i < traffic->network->def->crossings.count; i++) {
        const Footprint *crossing = &traffic->network->crossings[i];
        if (!is_closed(traffic, i)) continue;
        for (RowRuns runs = people_near(traffic, box_grown(footprint_box(crossing), NOTICE_M));
             row_runs_next(&runs);)
            for (uint32_t row = runs.begin; row < runs.end; row++)
                if (person_heeds_traffic(&traffic->crowd->agents, row))
                    wait_at(traffic, crossing, row);
    }
}

bool pedestrians_are_on(const Traffic *traffic, const Way *way, Stretch stretch) {
    const Agents *agents = &traffic->crowd->agents;
    Segment chord = {curve_at(&way->curve, stretch.from_m).at_m,
                     curve_at(&way->curve, stretch.to_m).at_m};
    Box box = box_grown(segment_box(chord), way->width_m + (stretch.to_m - stretch.from_m) / 4);
    for (RowRuns runs = people_near(traffic, box); people_next(traffic, &runs);) {
        for (uint32_t row = runs.begin; row < runs.end; row++) {
            if (!agent_is_solid(agents, row)) continue;
            Spot spot = curve_locate(&way->curve, agent_position(agents, row), stretch.from_m);
            if (spot.along_m >= stretch.from_m && spot.along_m <= stretch.to_m &&
                fabsf(spot.left_m) < way->width_m / 2 + NEAREST_WAIT_M)
                return true;
        }
    }
    return false;
}

// How much deeper than it was, and than it may be, a disc has come to lie in a body.
static float depth_m(float was_m, float is_m, float radius_m) {
    return minf(radius_m + SKIN_M, was_m) - is_m;
}

bool pedestrians_bar(const Traffic *traffic, const Footprint *from, const Footprint *to) {
    const Agents *agents = &traffic->crowd->agents;
    for (RowRuns runs = people_near(traffic, footprint_box(to)); people_next(traffic, &runs);) {
        for (uint32_t row = runs.begin; row < runs.end; row++) {
            Vec2 at_m = agent_position(agents, row);
            if (agent_is_solid(agents, row) &&
                depth_m(footprint_distance_m(from, at_m, NULL),
                        footprint_distance_m(to, at_m, NULL), agents->radius_m[row]) > 0)
                return true;
        }
    }
    return false;
}

static float intrusion_m(const Footprint *body, Vec2 from_m, Vec2 to_m, float radius_m,
                         Vec2 *outwards) {
    float reach_m = body->half_length_m + body->half_width_m + radius_m + SKIN_M;
    if (vec2_length_sq(vec2_sub(to_m, body->middle_m)) > reach_m * reach_m) return 0;
    return depth_m(footprint_distance_m(body, from_m, NULL),
                   footprint_distance_m(body, to_m, outwards), radius_m);
}

Vec2 traffic_intrusion(const TrafficState *state, Vec2 from_m, Vec2 to_m, float radius_m) {
    Vec2 push_m = {0, 0}, outwards = {0, 0};
    float worst_m = 0;
    for (uint32_t i = 0; i < state->vehicles.count; i++) {
        float deep_m =
            intrusion_m(&state->vehicles.items[i].body, from_m, to_m, radius_m, &outwards);
        if (deep_m <= worst_m) continue;
        worst_m = deep_m;
        push_m = vec2_scale(outwards, deep_m + SKIN_M / 2);
    }
    return push_m;
}

bool traffic_has_room(const TrafficState *state, Vec2 at_m, float radius_m) {
    for (uint32_t i = 0; i < state->vehicles.count; i++) {
        const Vehicle *vehicle = &state->vehicles.items[i];
        // With the ground that it needs to stop.
        Footprint taken = vehicle->body;
        float half_m = braking_m(vehicle->speed_mps, EASY_BRAKING_MPS2) / 2;
        taken.middle_m = vec2_add_scaled(taken.middle_m, taken.ahead, half_m);
        taken.half_length_m += half_m;
        if (footprint_distance_m(&taken, at_m, NULL) < radius_m + SKIN_M) return false;
    }
    return true;
}

typedef void (*TurnBack)(void *context, uint32_t row, bool at_light);

// A crossing is entered by a centre, and a vehicle by a whole body.
static void guard(const Traffic *traffic, const Footprint *ground, bool is_crossing, void *context,
                  TurnBack turn_back) {
    const Crowd *crowd = traffic->crowd;
    for (RowRuns runs = people_near(traffic, footprint_box(ground)); row_runs_next(&runs);) {
        for (uint32_t row = runs.begin; row < runs.end; row++) {
            const Body *body = &crowd->body[row];
            Vec2 from_m = body_position(body), to_m = agent_position(&crowd->agents, row);
            bool enters = is_crossing
                              ? person_heeds_traffic(&crowd->agents, row) &&
                                    footprint_distance_m(ground, to_m, NULL) <= 0 &&
                                    footprint_distance_m(ground, from_m, NULL) > 0
                              : crowd->agents.model[row] != NO_MODEL &&
                                    intrusion_m(ground, from_m, to_m, body->radius_m, NULL) > 0;
            if (enters) turn_back(context, row, is_crossing);
        }
    }
}

void traffic_find_trespassers(const Traffic *traffic, void *context, TurnBack turn_back) {
    FOR_EACH_VEHICLE(vehicle, traffic) guard(traffic, &vehicle->body, false, context, turn_back);
    for (uint32_t i = 0; i < traffic->network->def->crossings.count; i++)
        if (is_closed(traffic, i))
            guard(traffic, &traffic->network->crossings[i], true, context, turn_back);
}
