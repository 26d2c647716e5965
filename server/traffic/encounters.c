// A vehicle and the people about it. It stops for whoever is in its path, and for whoever is about
// to be if it comfortably can. If it cannot, they wait. They go round one that stands. All of that
// reaches people through their wishes, so it holds for every steering model.
//
// People may stand in its path because another vehicle bars theirs, which in turn waits for it. So
// once they have held it for longer than its patience, they make way.
#include "traffic/traffic_parts.h"

enum { PATH_POINTS = 24 };

// It yields to one who will be in its path within this time: on a crossing or as an avatar, or
// else.
static const float COURTESY_S = 3.5f, CAUTION_S = 1;
static const float APPROACHING_MPS = 0.3f, LOOKING_M = 5, WAITING_S = 1;

// People pass a body at this gap, and see it coming from this far.
static const float BERTH_M = 0.3f, DETOUR_M = 3, BRUSHING_M = 0.1f;

// They make way at this speed, to where there is so much room, and for so long after it has set
// off.
static const float STEPPING_MPS = 1, REFUGE_M = 0.5f, PRESSING_S = 6;

// The line from its tail to as far ahead as it looks.
typedef struct {
    Vec2 points[PATH_POINTS];
    uint32_t count;
    float half_width_m;
    Box box;
} Path;

typedef struct {
    float along_m;  // from its nose
    float apart_m;  // from the line
    Vec2 inwards, ahead;
} Bearing;

static Path trace_path(const Traffic *traffic, const Vehicle *vehicle, const Course *course) {
    const Footprint *body = &vehicle->body;
    const Way *way = way_at(traffic, vehicle->way);
    float reach_m = sight_m(vehicle->speed_mps), left_m = (vehicle->front_m + vehicle->aim_m) / 2;
    if (course->open < course->count) reach_m = minf(reach_m, course->legs[1].start_m + 1);
    Path path = {.points = {footprint_point(body, vec2(-body->half_length_m, 0)),
                            footprint_point(body, vec2(body->half_length_m, 0))},
                 .count = MIN(3 + (uint32_t)(maxf(reach_m, 0) / 2), PATH_POINTS)};
    for (uint32_t i = 2; i < path.count; i++)
        path.points[i] = course_point(
            traffic, course, (Spot){reach_m * (float)(i - 1) / (float)(path.count - 2), left_m});
    path.box = box_of_points(path.points, path.count);
    // The margin stays within the lane, or it would stop for those on the pavement.
    float spare_m = way->width_m / 2 - body->half_width_m - fabsf(vehicle->aim_m);
    float bend_per_m = way->turn ? curve_most_bend_per_m(&way->curve) : 0;
    path.half_width_m = chassis_reach_m(chassis_of(traffic, vehicle), bend_per_m) +
                        fabsf(left_m - vehicle->aim_m) + clampf(spare_m - 0.1f, 0.05f, 0.5f);
    return path;
}

static Bearing bearing_of(const Path *path, Vec2 at_m) {
    Bearing best = {.apart_m = INFINITY};
    float start_m = -vec2_distance(path->points[0], path->points[1]);
    for (uint32_t i = 1; i < path->count; i++) {
        Segment leg = {path->points[i - 1], path->points[i]};
        Vec2 nearest_m = segment_nearest(leg, at_m);
        float apart_m = vec2_distance(nearest_m, at_m);
        if (apart_m < best.apart_m)
            best = (Bearing){start_m + vec2_distance(leg.a, nearest_m), apart_m,
                             vec2_unit(vec2_sub(nearest_m, at_m)), segment_direction(leg)};
        start_m += vec2_distance(leg.a, leg.b);
    }
    return best;
}

static bool is_at_crossing(const Network *network, Vec2 at_m) {
    for (uint32_t i = 0; i < network->def->crossings.count; i++)
        if (footprint_distance_m(&network->crossings[i], at_m, NULL) < 1) return true;
    return false;
}

// Towards the corner on the side where the wish would meet the body.
static Vec2 round_body(const Footprint *body, Vec2 at_m, Vec2 wish_mps, float radius_m) {
    Footprint kept_from = footprint_grown(*body, radius_m + BERTH_M / 2),
              passed = footprint_grown(*body, radius_m + BERTH_M);
    Vec2 way = vec2_unit(wish_mps), outwards;
    float hit_m = footprint_ray_m(&kept_from, at_m, way);
    footprint_distance_m(body, at_m, &outwards);
    if (hit_m > DETOUR_M || vec2_dot(way, outwards) >= 0) return wish_mps;
    Vec2 hit = footprint_local(body, vec2_add_scaled(at_m, way, hit_m)),
         local = footprint_turn_in(body, way);
    bool on_side = fabsf(hit.y) - body->half_width_m > fabsf(hit.x) - body->half_length_m;
    // The face that is hit gives one sign. The other is of where the wish would come out again.
    Vec2 side = on_side ? vec2(hit.x + 2 * body->half_width_m * local.x, hit.y)
                        : vec2(hit.x, hit.y + 2 * body->half_length_m * local.y);
    Vec2 corner_m = footprint_point(body, vec2(copysignf(passed.half_length_m, side.x),
                                               copysignf(passed.half_width_m, side.y)));
    return vec2_scale(vec2_unit(vec2_sub(corner_m, at_m)), vec2_length(wish_mps));
}

static Vec2 heedful_wish(const Vehicle *vehicle, Bearing bearing, float outside_m,
                         const Body *person, Vec2 wish_mps) {
    Vec2 at_m = body_position(person), outwards;
    float speed_mps = vehicle->speed_mps, closing_mps = vec2_dot(wish_mps, bearing.inwards);
    float danger_m = speed_mps * WAITING_S + braking_m(speed_mps, EASY_BRAKING_MPS2);
    bool is_beside_or_ahead = bearing.along_m > -2 * vehicle->body.half_length_m;
    if (speed_mps < CRAWLING_MPS)
        wish_mps = round_body(&vehicle->body, at_m, wish_mps, person->radius_m);
    else if (is_beside_or_ahead && bearing.along_m < danger_m &&
             (outside_m > 0 || bearing.along_m < 0))
        wish_mps = vec2_add_scaled(wish_mps, bearing.inwards,
                                   minf(maxf(outside_m - BERTH_M, 0) / WAITING_S - closing_mps, 0));
    float gap_m = footprint_distance_m(&vehicle->body, at_m, &outwards) - person->radius_m;
    return vec2_add_scaled(wish_mps, outwards, maxf(2 * BRUSHING_M - gap_m, 0) / (2 * BRUSHING_M));
}

static void meet(const Traffic *traffic, const Vehicle *vehicle, const Path *path, uint32_t row,
                 Outlook *outlook) {
    Crowd *crowd = traffic->crowd;
    const Body *person = &crowd->body[row];
    Vec2 at_m = body_position(person), wish_mps = crowd_wish(crowd, row);
    Bearing bearing = bearing_of(path, at_m);
    float outside_m = bearing.apart_m - path->half_width_m - person->radius_m;
    if (outside_m > LOOKING_M) return;
    bool heeds = person_heeds_traffic(&crowd->agents, row);
    float gap_m = bearing.along_m - person->radius_m,
          closing_mps = vec2_dot(wish_mps, bearing.inwards);
    bool yields = outside_m <= 0;
    if (!yields && !(heeds && vehicle->pressing_s > 0) && closing_mps > APPROACHING_MPS &&
        outside_m < closing_mps * COURTESY_S)
        yields =
            gap_m >= braking_m(vehicle->speed_mps, heeds ? EASY_BRAKING_MPS2 : HARD_BRAKING_MPS2) &&
            (!heeds || outside_m < closing_mps * CAUTION_S ||
             is_at_crossing(traffic->network, at_m));
    if (yields && bearing.along_m > 0) outlook_stop_within(outlook, traffic, vehicle, gap_m);
    if (!heeds) return;
    wish_mps = heedful_wish(vehicle, bearing, outside_m, person, wish_mps);
    crowd_set_wish(crowd, row, wish_mps);
}

static bool has_room_for_several(const Traffic *traffic, Vec2 at_m, Vec2 way, float beyond_m) {
    return traffic_has_room(traffic->state,
                            vec2_add_scaled(at_m, way, beyond_m + copysignf(REFUGE_M, beyond_m)),
                            REFUGE_M);
}

// Out of the path on the nearer side, unless only the other has room.
static void make_way(const Traffic *traffic, const Path *path, uint32_t row) {
    Crowd *crowd = traffic->crowd;
    Vec2 at_m = agent_position(&crowd->agents, row);
    Bearing bearing = bearing_of(path, at_m);
    float radius_m = crowd->agents.radius_m[row],
          clear_m = path->half_width_m + radius_m + BRUSHING_M;
    if (!person_heeds_traffic(&crowd->agents, row) || bearing.along_m < 0 ||
        bearing.apart_m > clear_m + 1)
        return;
    Vec2 out = vec2(-bearing.ahead.y, bearing.ahead.x), wish_mps = crowd_wish(crowd, row);
    if (vec2_dot(out, bearing.inwards) > 0) out = vec2_scale(out, -1);
    float short_m = clear_m - bearing.apart_m;
    if (short_m > 0 && !has_room_for_several(traffic, at_m, out, short_m) &&
        has_room_for_several(traffic, at_m, out, -clear_m - bearing.apart_m))
        out = vec2_scale(out, -1);
    if (short_m > 0)
        wish_mps = vec2_scale(out, STEPPING_MPS);
    else
        wish_mps =
            vec2_add_scaled(wish_mps, out, maxf(short_m / WAITING_S - vec2_dot(wish_mps, out), 0));
    crowd_set_wish(crowd, row, wish_mps);
}

void encounters_settle(const Traffic *traffic, Vehicle *vehicle, const Course *course,
                       Outlook *outlook) {
    float free_m = minf(outlook->leader.gap_m, outlook->stop.gap_m);
    Path path = trace_path(traffic, vehicle, course);
    Box box = box_grown(path.box, path.half_width_m + LOOKING_M);
    const Agents *agents = &traffic->crowd->agents;
    for (RowRuns runs = people_near(traffic, box); people_next(traffic, &runs);)
        for (uint32_t row = runs.begin; row < runs.end; row++)
            if (agent_is_solid(agents, row) && box_contains(box, agent_position(agents, row)))
                meet(traffic, vehicle, &path, row, outlook);
    bool stands = vehicle->speed_mps < CRAWLING_MPS,
         is_held = stands && outlook->stop.gap_m < free_m - STANDING_GAP_M;
    vehicle->held_s = stands ? vehicle->held_s + (is_held ? traffic->dt_s : 0) : 0;
    vehicle->pressing_s = is_held && vehicle->held_s > traffic->network->def->patience_s
                              ? PRESSING_S
                              : maxf(vehicle->pressing_s - traffic->dt_s, 0);
}

void encounters_make_way(const Traffic *traffic, const Vehicle *vehicle) {
    Course course = course_of(traffic, vehicle);
    Path path = trace_path(traffic, vehicle, &course);
    for (RowRuns runs = people_near(traffic, box_grown(path.box, path.half_width_m + LOOKING_M));
         row_runs_next(&runs);)
        for (uint32_t row = runs.begin; row < runs.end; row++) make_way(traffic, &path, row);
}
