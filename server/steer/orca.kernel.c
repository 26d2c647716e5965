// Each neighbour and each wall permits a half-plane of velocities, and an agent takes the permitted
// velocity nearest its wish. Three things are added unless the step is bare. Walls hide people.
// People who are held up show courtesy. And an agent that cannot satisfy everybody weighs that
// against its wish, instead of darting off for the last hair's breadth.
#include "steer/orca.h"

#include "steer/courtesy.h"
#include "steer/program.h"

// The weight of a breach against the wish, in m/s. The first is so large that only breaches count.
static const float BARE_WEIGHT = 1e5f, CROWD_WEIGHT = 20;

typedef struct {
    Mask mask;
    Bodies self;
    Wide2 wish_mps;
    Lanes top_speed_mps;
    Planes hard, soft;
} Group;

// Agents without a solution wait here until they fill the lanes.
typedef struct {
    uint32_t count;
    uint32_t rows[LANE_COUNT];
    LaneArray wish_x, wish_y, top_speed;
    Planes hard, soft;
} Cornered;

// A neighbour on its way to becoming a half-plane, by section 4 of the paper. Each step below is
// taken for all neighbours before the next. As one chain they are too long for a processor to
// overlap with the next neighbour's, and it would mostly wait.
typedef struct {
    Mask avoided;
    Wide2 offset, closing;  // its position, and the agent's velocity, as seen from the other
    Lanes apart, share;

    // The velocity obstacle is a cone that a disc cuts off. `w` leads from that disc's centre to
    // `closing`, which is nearest either to the disc or to one of the cone's legs.
    Wide2 w;
    Lanes disc_radius;
    Mask on_disc;

    // The two cases are blended, so that a pair costs one root and one division.
    Lanes root_sq, root, scale;
} Encounter;

LANES_INLINE void encounter_find_case(Encounter *it, Lanes per_horizon, Lanes per_tick) {
    Lanes apart_sq = it->apart * it->apart, leg_sq = wide_length_sq(it->offset) - apart_sq;
    Mask overlaps = mask_not(lanes_above(leg_sq, 0));
    Lanes per_time = lanes_select(overlaps, per_tick, per_horizon);
    it->w = wide_sub(it->closing, wide_scale(it->offset, per_time));
    it->disc_radius = it->apart * per_time;
    Lanes w_sq = wide_length_sq(it->w), ahead = wide_dot(it->w, it->offset);
    it->on_disc = overlaps | (lanes_below(ahead, 0) & lanes_gt(ahead * ahead, apart_sq * w_sq));
    it->root_sq = lanes_select(it->on_disc, w_sq, leg_sq);
}

LANES_INLINE void encounter_take_root(Encounter *it) {
    it->root = lanes_sqrt(it->root_sq);
    it->scale = lanes_inverse(lanes_select(it->on_disc, it->root, wide_length_sq(it->offset)));
}

LANES_INLINE void encounter_add_plane(const Encounter *it, Wide2 velocity_mps, Planes *planes) {
    Lanes leg = lanes_select(lanes_above(wide_cross(it->offset, it->w), 0), it->root, -it->root);
    Wide2 off_leg =
        wide_sub(wide_scale(wide_left(it->offset), leg), wide_scale(it->offset, it->apart));
    Wide2 normal = wide_scale(wide_select(it->on_disc, it->w, off_leg), it->scale);
    Lanes depth =
        lanes_select(it->on_disc, it->disc_radius - it->root, -wide_dot(normal, it->closing));
    planes_add(planes, it->avoided, normal, wide_dot(normal, velocity_mps) + it->share * depth);
}

static void avoid_neighbors(Group *group, const Steering *steering, const Neighbors *neighbors,
                            const NearWalls *walls, Lanes horizon_s) {
    const Bodies *self = &group->self;
    Encounter encounters[MOST_NEIGHBORS], *end = encounters + neighbors->most;
    Courtesy courtesy = courtesy_none();
    for (uint32_t i = 0; i < neighbors->most; i++) {
        Encounter *it = &encounters[i];
        Bodies other = neighbors_load(steering->crowd, neighbors, i);
        it->offset = offset_to(self, &other, neighbors, i);
        it->closing = wide_sub(self->velocity_mps, other.velocity_mps);
        it->apart = self->radius_m + other.radius_m;
        it->share = share_of_effort(self, &other);
        Mask seen = neighbors_have(neighbors, i);
        if (!steering->bare) seen &= mask_not(near_walls_hide(walls, it->offset));
        it->avoided = seen & lanes_above(it->share, 0);
        courtesy_regard(&courtesy, seen, self, &other, it->offset, group->wish_mps);
    }
    if (!steering->bare) group->wish_mps = courtesy_apply(&courtesy, group->wish_mps);

    Lanes per_horizon = lanes_inverse(horizon_s), per_tick = lanes_of(1 / steering->dt_s);
    for (Encounter *it = encounters; it < end; it++) encounter_find_case(it, per_horizon, per_tick);
    for (Encounter *it = encounters; it < end; it++) encounter_take_root(it);
    for (Encounter *it = encounters; it < end; it++)
        encounter_add_plane(it, self->velocity_mps, &group->soft);
}

// A wall's velocity obstacle is convex, so the half-plane that touches it nearest the velocity is,
// of all that keep it out, the one that leaves the velocity most room.
typedef struct {
    Wide2 start, end, reach;  // `reach` is where the velocity leads within the horizon
    Lanes radius;
    Wide2 normal;
    Lanes offset, room;
} WallFit;

LANES_INLINE void wall_fit_try(WallFit *fit, Wide2 normal) {
    Lanes offset =
        lanes_max(wide_dot(normal, fit->start), wide_dot(normal, fit->end)) + fit->radius;
    Lanes room = wide_dot(normal, fit->reach) - offset;
    // Above zero, the half-plane would cut the cone that widens behind the wall.
    Mask better = lanes_below(offset, 1e-5f) & lanes_gt(room, fit->room);
    fit->normal = wide_select(better, normal, fit->normal);
    fit->offset = lanes_select(better, offset, fit->offset);
    fit->room = lanes_select(better, room, fit->room);
}

// The half-planes that touch the disc round one end: on its two legs, and facing the velocity.
LANES_INLINE void wall_fit_try_end(WallFit *fit, Wide2 end) {
    Lanes distance_sq = wide_length_sq(end), scale = lanes_inverse(distance_sq);
    Lanes leg = lanes_sqrt(lanes_max(distance_sq - fit->radius * fit->radius, lanes_of(0)));
    Wide2 back = wide_scale(end, -fit->radius * scale),
          aside = wide_scale(wide_left(end), leg * scale);
    wall_fit_try(fit, wide_add(back, aside));
    wall_fit_try(fit, wide_sub(back, aside));
    wall_fit_try(fit, wide_unit(wide_sub(fit->reach, end)));
}

static void avoid_walls(Group *group, const NearWalls *walls, Lanes horizon_s) {
    for (uint32_t i = 0; i < walls->most; i++) {
        Wide2 nearest = near_wall_offset(walls, i), away = wide_negate(wide_unit(nearest));
        WallFit fit = {.start = near_wall_start(walls, i),
                       .end = near_wall_end(walls, i),
                       .reach = wide_scale(group->self.velocity_mps, horizon_s),
                       .radius = group->self.radius_m,
                       .normal = away,
                       .room = lanes_of(NO_LIMIT)};
        wall_fit_try(&fit, wide_left(wide_unit(wide_sub(fit.end, fit.start))));
        wall_fit_try_end(&fit, fit.start);
        wall_fit_try_end(&fit, fit.end);
        Mask clear = lanes_gt(wide_length_sq(nearest), fit.radius * fit.radius);
        Lanes offset = lanes_min(fit.offset, lanes_of(0)) / horizon_s;
        planes_add(&group->hard, near_walls_have(walls, i), wide_select(clear, fit.normal, away),
                   lanes_select(clear, offset, lanes_of(0)));
    }
}

static void group_look(Group *group, const Steering *steering, uint32_t first) {
    Crowd *crowd = steering->crowd;
    Lanes params[8], speed_mps = steering_speeds(steering, first);
    steering_params(steering, first, group->mask, 0, params);
    group->self = bodies_of_rows(crowd, first);
    group->wish_mps = steering_wishes(steering, first);
    group->top_speed_mps =
        lanes_select(lanes_above(params[ORCA_TOP_SPEED], 0),
                     lanes_max(params[ORCA_TOP_SPEED], speed_mps), speed_mps * ORCA_HURRY);
    group->hard.count = group->soft.count = 0;

    // Looking less than a tick ahead would be to walk into things.
    Lanes least_s = lanes_of(steering->bare ? 0 : steering->dt_s);
    Lanes wall_horizon_s = lanes_max(params[ORCA_WALL_HORIZON], least_s);
    NearWalls walls;
    KERNEL(near_walls_find)
    (steering, first, group->mask, wall_horizon_s * group->top_speed_mps + group->self.radius_m,
     &walls);
    avoid_walls(group, &walls, wall_horizon_s);

    Neighbors neighbors;
    KERNEL(neighbors_find)
    (crowd, first, group->mask, lanes_truncate(params[ORCA_NEIGHBORS]), params[ORCA_RANGE],
     &neighbors);
    avoid_neighbors(group, steering, &neighbors, &walls, lanes_max(params[ORCA_HORIZON], least_s));
}

static void planes_copy_lane(Planes *to, uint32_t to_lane, const Planes *from, uint32_t from_lane) {
    while (to->count < from->count) planes_add(to, mask_first(0), wide_of(0, 0), lanes_of(0));
    for (uint32_t i = 0; i < from->count; i++) {
        to->items[i].x.lane[to_lane] = from->items[i].x.lane[from_lane];
        to->items[i].y.lane[to_lane] = from->items[i].y.lane[from_lane];
        to->items[i].offset.lane[to_lane] = from->items[i].offset.lane[from_lane];
    }
}

static void cornered_clear(Cornered *cornered) {
    cornered->count = cornered->hard.count = cornered->soft.count = 0;
    cornered->wish_x.all = cornered->wish_y.all = cornered->top_speed.all = lanes_of(0);
}

static void cornered_solve(Cornered *cornered, const Steering *steering) {
    Wide2 velocity = KERNEL(program_compromise)(
        &cornered->hard, &cornered->soft, mask_first(cornered->count),
        (Wide2){cornered->wish_x.all, cornered->wish_y.all}, cornered->top_speed.all,
        steering->bare ? BARE_WEIGHT : CROWD_WEIGHT);
    LaneArray x = {velocity.x}, y = {velocity.y};
    for (uint32_t lane = 0; lane < cornered->count; lane++) {
        steering->crowd->next_vx_mps[cornered->rows[lane]] = x.lane[lane];
        steering->crowd->next_vy_mps[cornered->rows[lane]] = y.lane[lane];
    }
    cornered_clear(cornered);
}

static void cornered_add(Cornered *cornered, const Steering *steering, const Group *group,
                         uint32_t first, Mask mask) {
    LaneArray top_speed = {group->top_speed_mps}, x = {group->wish_mps.x}, y = {group->wish_mps.y};
    FOR_EACH_LANE(lane, mask) {
        uint32_t to = cornered->count++;
        cornered->rows[to] = first + lane;
        cornered->wish_x.lane[to] = x.lane[lane];
        cornered->wish_y.lane[to] = y.lane[lane];
        cornered->top_speed.lane[to] = top_speed.lane[lane];
        planes_copy_lane(&cornered->hard, to, &group->hard, lane);
        planes_copy_lane(&cornered->soft, to, &group->soft, lane);
        if (cornered->count == LANE_COUNT) cornered_solve(cornered, steering);
    }
}

void KERNEL(orca_steer)(void *context, uint32_t begin, uint32_t end) {
    const Steering *steering = context;
    Group group;
    Cornered cornered;
    cornered_clear(&cornered);
    for (uint32_t first = begin; first < end; first += LANE_COUNT) {
        group.mask = steering_rows(steering, first, end);
        if (!mask_any(group.mask)) continue;
        group_look(&group, steering, first);
        Wide2 velocity;
        Mask unsolved = KERNEL(program_solve)(&group.hard, &group.soft, group.mask, group.wish_mps,
                                              group.top_speed_mps, &velocity);
        steering_store(steering, first, group.mask, velocity);
        if (mask_any(unsolved)) cornered_add(&cornered, steering, &group, first, unsolved);
    }
    if (cornered.count > 0) cornered_solve(&cornered, steering);
}
