// What a walker makes of the walls and the people about it.
#include "steer/walker/parts.h"

// Veering, as a multiple of what would just open the clearance in time.
static const float VEER_IN_STREAM = 3.92f, VEER_ONCOMING = 4.38f, VEER_FOR_AVATAR = 1.5f;
static const float VEER_SOONEST_S = 0.74f;  // added to the time left, so that it stays gentle
static const float KEEP_RIGHT_M = 0.3f;     // of being on the left, that it gives up to keep right
static const float UNSURE_M = 0.2f;  // off centre, within which it has no firm side to overtake on
static const float SHY_M = 0.2f, SHY_MPS = 0.09f;  // from a wall at its side

// It is in a crowd once two are beside it within this gap.
static const float COMPANY_M = 1.19f;
static const float NARROW_M = 0.13f;  // between walls that are nearer, it falls into file

// Making way.
static const float CLOSE_M = 0.24f;  // within which it does so at all
static const float ELBOW_M = 0.025f, ELBOW_PER_S = 11.0f, ELBOW_FROM_BEHIND = 0.1f,
                   PACKED_COS = 0.98f;
static const float FORESEE_S = 0.5f, BACKING = 0.95f, BACKING_IN_FILE = 1.4f;
static const float YIELD_M = 0.12f, YIELD_PER_S = 6.0f;

// Claims.
static const float ONCOMING_COS = 0.55f, CROSSING_COS = 0.7f, CONVERGING_M = 0.3f,
                   OPPOSED_COS = 0.8f, OPPOSED_M = 0.45f;
static const float MOMENTUM_S_PER_MPS = 30.0f;
static const float WARY_AFTER_S = 0.2f, WARY_LEAST = 0.5f;

// The neighbours are gone through in several short passes, since one long chain of roots and
// divisions for each would leave the processor waiting.

LANES_INLINE void notice(Group *group, const Neighbors *neighbors, const NearWalls *walls,
                         uint32_t index) {
    const Crowd *crowd = group->steering->crowd;
    Bodies body = neighbors_load(crowd, neighbors, index);
    Other *other = &group->others[index];
    other->offset_m = offset_to(&group->self, &body, neighbors, index);
    other->velocity_mps = body.velocity_mps;
    other->way = neighbors_wish(crowd, neighbors, index);
    other->apart_m = group->self.radius_m + body.radius_m;
    other->share = share_of_effort(&group->self, &body);
    other->seen =
        neighbors_have(neighbors, index) & mask_not(near_walls_hide(walls, other->offset_m));
    other->lead_m = lanes_abs(body.remaining_m - group->self.remaining_m);
    other->dodged = lanes_above(body.rank, RANK_BYSTANDER);
    if (mask_any(other->dodged))
        other->dodged &=
            lanes_above(wide_length_sq(body.velocity_mps), WALKER_START_MPS * WALKER_START_MPS);
}

LANES_INLINE void foresee(const Group *group, Other *other) {
    Lanes wish_sq = wide_length_sq(other->way);
    other->goes = lanes_above(wish_sq, 0);
    other->way = wide_scale(other->way, lanes_inverse(lanes_sqrt(wish_sq)));
    Wide2 closing_mps = wide_sub(group->wish_mps, other->velocity_mps);
    Lanes per_speed = lanes_inverse(wide_length(closing_mps));
    other->course = wide_scale(closing_mps, per_speed);
    other->time_s = wide_dot(other->offset_m, other->course) * per_speed;
}

// Says who leads whom, and returns how much the other adds to the walker's company.
LANES_INLINE Lanes relate(const Group *group, Other *other, const Contact *contact) {
    // Those who converge on one door fall in behind each other, and streams that cross slip through
    // each other. Of two on one way, neither can be farther ahead than they are apart.
    Mask converges = lanes_lt(other->lead_m, contact->gap_m + other->apart_m + CONVERGING_M);
    Lanes least_cos = lanes_select(converges, lanes_of(-ONCOMING_COS), lanes_of(CROSSING_COS));
    other->in_stream = other->goes & lanes_gt(wide_dot(group->way, other->way), least_cos);
    // Both see the same one as leading, so they never wait for each other.
    other->leads = other->seen & other->in_stream &
                   lanes_above(wide_dot(other->offset_m, wide_add(group->way, other->way)), 0);
    Mask beside = lanes_gt(2 * lanes_abs(wide_cross(group->way, other->offset_m)), other->apart_m);
    return lanes_only(other->seen & beside & lanes_below(contact->gap_m, COMPANY_M),
                      lanes_of(0.5f));
}

// The speed to the left of its course that opens the distance at which the two would pass.
LANES_INLINE Lanes swerve_mps(const Group *group, const Other *other, Lanes horizon_s,
                              Lanes bias_m) {
    Lanes miss_m = wide_cross(other->course, other->offset_m);
    // Behind one who goes its way it is in no hurry to pick a side, or it would weave.
    Lanes sureness = lanes_select(other->in_stream, lanes_of(1 / UNSURE_M), lanes_of(1e5f));
    Lanes side = lanes_clamp(-(miss_m + bias_m) * sureness, lanes_of(-1), lanes_of(1));
    Lanes short_m = other->apart_m + group->params[WALKER_CLEARANCE] - lanes_abs(miss_m);
    Lanes speed_mps = other->share * lanes_positive(short_m) *
                      lanes_positive(horizon_s - other->time_s) * group->per_horizon *
                      lanes_inverse(other->time_s + VEER_SOONEST_S);
    return lanes_only(other->seen & lanes_above(other->time_s, 0), speed_mps * side);
}

// Returns what the other adds to the walker's veering.
LANES_INLINE Lanes veer(Group *group, const Other *other) {
    Lanes tie_m = lanes_of(1e-4f);
    // An avatar may come from any side, and at one who is not going anywhere.
    if (mask_any(other->dodged)) {
        Lanes speed_mps =
            VEER_FOR_AVATAR * swerve_mps(group, other, group->params[WALKER_HORIZON], tie_m);
        group->aside_mps = wide_add_scaled(group->aside_mps, wide_left(other->course),
                                           lanes_only(other->dodged, speed_mps));
    }
    Lanes bias_m = lanes_select(other->goes ^ other->in_stream, lanes_of(KEEP_RIGHT_M), tie_m);
    Lanes gain = lanes_select(other->in_stream, group->stream_gain, lanes_of(VEER_ONCOMING));
    Mask heeded = lanes_above(wide_dot(other->offset_m, group->way), 0) & mask_not(other->dodged);
    return lanes_only(heeded, gain * wide_dot(other->course, group->way) *
                                  swerve_mps(group, other, group->horizon_s, bias_m));
}

// Of two who block each other, the one goes on who has been opposed for longer or who is under way.
// So a stream keeps a door until those who wait run out of patience.
LANES_INLINE Mask has_better_claim(const Group *group, const Other *other, Lanes opposed_s) {
    Lanes lead = opposed_s - group->opposed_s +
                 MOMENTUM_S_PER_MPS * (wide_dot(other->velocity_mps, other->way) -
                                       wide_dot(group->self.velocity_mps, group->way));
    Lanes tie_break = other->offset_m.x + 0.37f * other->offset_m.y;
    return lanes_above(lanes_select(lanes_above(lanes_abs(lead), 0), lead, tie_break), 0);
}

// Backs away from one who is too close, and steps out of the path of one that it yields to.
LANES_INLINE Wide2 make_way(const Group *group, const Other *other, const Contact *contact,
                            Mask yields) {
    Lanes nearing_mps = lanes_positive(-wide_dot(other->velocity_mps, contact->towards));
    Lanes close_m = ELBOW_M - contact->gap_m;
    // It backs off before one who is backing into it, but hardly faster, or that would snowball.
    Lanes backing = lanes_select(lanes_above(group->company, 2), lanes_of(BACKING / ELBOW_PER_S),
                                 lanes_of(BACKING_IN_FILE / ELBOW_PER_S));
    Lanes foreseen_m = lanes_min(close_m + FORESEE_S * nearing_mps,
                                 lanes_positive(close_m) + nearing_mps * backing);
    Lanes cramp_m = lanes_select(other->leads, foreseen_m, ELBOW_FROM_BEHIND * close_m);
    // In a crowd that all faces one way and stands packed, backing off would free nobody.
    Mask packed = lanes_above(group->company, 2) & lanes_below(nearing_mps, WALKER_STOP_MPS) &
                  lanes_above(wide_dot(group->way, other->way), PACKED_COS);
    cramp_m = lanes_only(mask_not(packed), cramp_m);
    // Only an overlap, as at the start, moves one who stands.
    cramp_m = lanes_max(lanes_only(group->travels & lanes_above(group->wish_speed_mps, 0), cramp_m),
                        -contact->gap_m - BODY_SLACK_M);
    Lanes back_mps =
        lanes_only(lanes_above(other->share, 0), ELBOW_PER_S * lanes_positive(cramp_m));

    Lanes off_m = wide_cross(other->offset_m, other->way);  // to the left of the other's path
    Lanes depth_m =
        lanes_min(YIELD_M - contact->gap_m, 2 * (other->apart_m + ELBOW_M - lanes_abs(off_m)));
    yields &= lanes_below(wide_dot(other->offset_m, other->way), 0);
    Lanes yield_mps = lanes_only(yields, YIELD_PER_S * lanes_positive(depth_m));
    Lanes left_mps = lanes_select(lanes_below(off_m, 0), -yield_mps, yield_mps);
    return wide_add_scaled(wide_scale(wide_left(other->way), left_mps), contact->towards,
                           -(back_mps + yield_mps));
}

// Who goes first, between two who are near each other.
LANES_INLINE void settle(Group *group, const Neighbors *neighbors, uint32_t index) {
    const Crowd *crowd = group->steering->crowd;
    Other *other = &group->others[index];
    const Contact *contact = &group->bodies.items[index];
    Mask near = other->seen & lanes_below(contact->gap_m, OPPOSED_M);
    if (!mask_any(near)) return;
    Mask yields = near & other->goes & lanes_above(other->share, 0.5f);
    Mask rivals =
        near & other->goes & lanes_above(other->share, 0) & mask_not(other->in_stream | yields);
    Mask opposes = rivals & lanes_below(wide_dot(group->way, other->way), -OPPOSED_COS);
    group->opposition += lanes_only(opposes, 1 - contact->gap_m * (1 / OPPOSED_M));
    Mask close = near & lanes_below(contact->gap_m, CLOSE_M);
    if (mask_any(close)) {
        Lanes opposed_s = neighbors_gather_before(crowd, crowd->before.opposed_s, neighbors, index);
        yields |= rivals & close & has_better_claim(group, other, opposed_s);
        other->leads |= yields;
        Wide2 aside_mps = wide_add(group->aside_mps, make_way(group, other, contact, yields));
        group->aside_mps = wide_select(close, aside_mps, group->aside_mps);
    }
    other->leads |= yields;
}

static void group_start(Group *group) {
    const Crowd *crowd = group->steering->crowd;
    uint32_t first = group->first;
    group->self = bodies_of_rows(crowd, first);
    group->travels = lanes_below(group->self.rank, RANK_BYSTANDER);
    group->wish_mps = steering_wishes(group->steering, first);
    group->wish_speed_mps = wide_length(group->wish_mps);
    group->way = wide_scale(group->wish_mps, lanes_inverse(group->wish_speed_mps));
    group->top_speed_mps =
        lanes_max(steering_speeds(group->steering, first), group->wish_speed_mps);
    group->opposed_s = lanes_load(crowd->agents.opposed_s + first);
    // One who has just met opposition stays in its lane, and does not pull out to overtake.
    group->stream_gain =
        VEER_IN_STREAM * lanes_max(1 - group->opposed_s * (1 / WARY_AFTER_S),
                                   WARY_LEAST * lanes_load(crowd->agents.hindrance + first));
    // One who only moves up to its place stops there, and need not look beyond.
    group->horizon_s = lanes_select(group->travels, group->params[WALKER_HORIZON], lanes_of(1));
    group->per_horizon = lanes_inverse(group->params[WALKER_HORIZON]);
    group->company = group->opposition = lanes_of(0);
    group->aside_mps = wide_of(0, 0);
}

static void look_at_walls(Group *group, NearWalls *walls) {
    const Steering *steering = group->steering;
    Lanes range_m = lanes_max(group->top_speed_mps * maxf(WALKER_WALL_RANGE_S, steering->dt_s),
                              lanes_of(WALKER_WALL_RANGE_M));
    KERNEL(near_walls_find)
    (steering, group->first, group->mask, range_m + group->self.radius_m, walls);
    contacts_of_walls(walls, group->self.radius_m, &group->walls);
    Lanes left_m = lanes_of(SHY_M), right_m = left_m;
    for (uint32_t i = 0; i < walls->most; i++) {
        const Contact *wall = &group->walls.items[i];
        Lanes side = wide_cross(group->way, wall->towards);
        Lanes room_m = SHY_M - lanes_positive(SHY_M - wall->gap_m) * lanes_abs(side);
        left_m = lanes_select(lanes_above(side, 0), lanes_min(left_m, room_m), left_m);
        right_m = lanes_select(lanes_below(side, 0), lanes_min(right_m, room_m), right_m);
    }
    group->veer_mps = lanes_only(group->travels, (left_m - right_m) * (SHY_MPS / SHY_M));
    group->narrowness = lanes_positive(1 - (left_m + right_m) * (0.5f / NARROW_M));
}

static void look_at_people(Group *group, const NearWalls *walls) {
    Neighbors neighbors;
    IntLanes wanted = lanes_truncate(group->params[WALKER_NEIGHBORS]);
    Lanes range_m = group->params[WALKER_RANGE];
    KERNEL(neighbors_find)
    (group->steering->crowd, group->first, group->mask, wanted, range_m, &neighbors);
    Other *others = group->others;
    uint32_t count = group->bodies.count = neighbors.most;
    for (uint32_t i = 0; i < count; i++) notice(group, &neighbors, walls, i);
    for (uint32_t i = 0; i < count; i++)
        group->bodies.items[i] =
            contact_at(neighbors_have(&neighbors, i), others[i].offset_m, others[i].apart_m);
    group->clear_m = count == 0
                         ? range_m
                         : lanes_select(neighbors_have(&neighbors, 0),
                                        group->bodies.items[0].gap_m + others[0].apart_m, range_m);
    for (uint32_t i = 0; i < count; i++) foresee(group, &others[i]);
    for (uint32_t i = 0; i < count; i++)
        group->company += relate(group, &others[i], &group->bodies.items[i]);
    for (uint32_t i = 0; i < count; i++) group->veer_mps += veer(group, &others[i]);
    for (uint32_t i = 0; i < count; i++) settle(group, &neighbors, i);
}

void KERNEL(walker_look)(Group *group) {
    NearWalls walls;
    group_start(group);
    look_at_walls(group, &walls);
    look_at_people(group, &walls);
}
