// Equations 1 to 3 of the paper. Bodies are so stiff that a plain step of more than about 10 ms
// would blow up. So the step is implicit, supposing that the other body gives as much as this one.
#include "steer/social_force.h"

#include "steer/implicit.h"

// A long step could carry two bodies through each other before any force is felt. No crowd squeezes
// them as far as this.
static const float DEEPEST_M = 0.08f;

// The repulsion gets only as much of that allowance as keeps it stable, since more would damp it.
static const float SOFT_DAMPING = 0.5f, SOFT_GIVE = 0.5f;

typedef struct {
    Lanes params[8];
    Bodies self;
    Mask travels;
    float dt_s;
    Step step;
    Contacts walls;
} Group;

// `bodies` is how many give way: 2 between people, and 1 at a wall. Those who are not `repelled`
// feel only what touches them.
LANES_INLINE void feel(Group *group, Mask mask, Mask repelled, const Contact *contact,
                       Wide2 other_mps, float bodies) {
    const Lanes *params = group->params;
    mask &= lanes_lt(contact->gap_m, SOCIAL_FORCE_REACH * params[SOCIAL_FORCE_FALLOFF]);
    Lanes per_falloff = lanes_inverse(params[SOCIAL_FORCE_FALLOFF]);
    Lanes social_n = lanes_only(repelled, params[SOCIAL_FORCE_STRENGTH]) *
                     lanes_exp(-lanes_max(contact->gap_m, lanes_of(-DEEPEST_M)) * per_falloff);
    Lanes depth_m = lanes_positive(-contact->gap_m);
    Lanes stiffness = lanes_only(lanes_above(depth_m, 0), params[SOCIAL_FORCE_STIFFNESS]);
    Lanes mps_per_n = group->dt_s * lanes_inverse(params[SOCIAL_FORCE_MASS]);
    Lanes soft = social_n * per_falloff * group->dt_s * mps_per_n;
    Lanes hard = stiffness * group->dt_s * mps_per_n;
    Lanes drag = params[SOCIAL_FORCE_FRICTION] * depth_m * mps_per_n;

    Wide2 away = wide_negate(contact->towards), along = wide_left(away);
    Wide2 relative_mps = wide_sub(other_mps, group->self.velocity_mps);
    step_add(&group->step, mask, away,
             (social_n + stiffness * depth_m) * mps_per_n +
                 (SOFT_DAMPING * soft + hard) * wide_dot(relative_mps, away),
             bodies * (SOFT_GIVE * soft + hard));
    step_add(&group->step, mask, along, drag * wide_dot(relative_mps, along), bodies * drag);
}

// Two walls share each corner, which must push only once.
static Mask is_corner_of_nearer_wall(const NearWalls *walls, const Contacts *contacts,
                                     uint32_t index) {
    Wide2 nearest_m = near_wall_offset(walls, index);
    Mask shared = mask_first(0);
    for (uint32_t i = 0; i < walls->most; i++) {
        if (i == index) continue;
        Lanes to_end_sq = lanes_min(wide_length_sq(wide_sub(near_wall_start(walls, i), nearest_m)),
                                    wide_length_sq(wide_sub(near_wall_end(walls, i), nearest_m)));
        Lanes nearer_m = contacts->items[index].gap_m - contacts->items[i].gap_m;
        shared |= lanes_below(to_end_sq, 1e-8f) & lanes_above(nearer_m, i < index ? -1e-4f : 1e-4f);
    }
    return shared;
}

static void feel_walls(Group *group, const NearWalls *walls) {
    contacts_of_walls(walls, group->self.radius_m, &group->walls);
    for (uint32_t i = 0; i < walls->most; i++)
        feel(group, mask_not(is_corner_of_nearer_wall(walls, &group->walls, i)), group->travels,
             &group->walls.items[i], wide_of(0, 0), 1);
}

static void feel_people(Group *group, const Steering *steering, uint32_t first, Mask mask,
                        const NearWalls *walls) {
    IntLanes wanted = lanes_truncate(group->params[SOCIAL_FORCE_NEIGHBORS]);
    Lanes range_m = group->self.radius_m + steering->walls->body_m +
                    SOCIAL_FORCE_REACH * group->params[SOCIAL_FORCE_FALLOFF];
    Neighbors neighbors;
    KERNEL(neighbors_find)(steering->crowd, first, mask, wanted, range_m, &neighbors);
    for (uint32_t i = 0; i < neighbors.most; i++) {
        Bodies other = neighbors_load(steering->crowd, &neighbors, i);
        Wide2 offset_m = offset_to(&group->self, &other, &neighbors, i);
        Contact contact = contact_at(neighbors_have(&neighbors, i), offset_m,
                                     group->self.radius_m + other.radius_m);
        Lanes share = share_of_effort(&group->self, &other);
        feel(group, lanes_above(share, 0) & mask_not(near_walls_hide(walls, offset_m)),
             group->travels | lanes_above(share, 0.5f), &contact, other.velocity_mps, 2);
    }
}

static Wide2 group_steer(Group *group, const Steering *steering, uint32_t first, Mask mask) {
    const Crowd *crowd = steering->crowd;
    steering_params(steering, first, mask, 0, group->params);
    group->self = bodies_of_rows(crowd, first);
    group->travels = lanes_below(group->self.rank, RANK_BYSTANDER);
    group->dt_s = steering->dt_s;
    Lanes top_speed_mps = SOCIAL_FORCE_HURRY * steering_speeds(steering, first);

    Wide2 wish_mps = steering_wishes(steering, first);
    // The jambs of a narrow door can hold back a slow walker for ever, unless it grows impatient.
    Lanes urge_mps = lanes_only(lanes_above(group->self.hold_up, HOLD_UP_QUEUE),
                                group->params[SOCIAL_FORCE_URGE]);
    wish_mps = wide_scale(wish_mps,
                          lanes_max(urge_mps * lanes_inverse(wide_length(wish_mps)), lanes_of(1)));
    Lanes pull = group->dt_s * lanes_inverse(group->params[SOCIAL_FORCE_RELAXATION]);
    group->step = step_towards(wide_sub(wish_mps, group->self.velocity_mps), pull);

    NearWalls walls;
    Lanes range_m = lanes_max(SOCIAL_FORCE_REACH * group->params[SOCIAL_FORCE_FALLOFF],
                              top_speed_mps * group->dt_s);
    KERNEL(near_walls_find)(steering, first, mask, range_m + group->self.radius_m, &walls);
    feel_walls(group, &walls);
    feel_people(group, steering, first, mask, &walls);

    Wide2 next_mps = step_apply(&group->step, group->self.velocity_mps);
    return KERNEL(contacts_keep_apart)(steering, first, mask, &group->walls, lanes_of(DEEPEST_M),
                                       lanes_of(0), wide_limit(next_mps, top_speed_mps));
}

void KERNEL(social_force_steer)(void *context, uint32_t begin, uint32_t end) {
    const Steering *steering = context;
    Group group;  // too large to clear
    for (uint32_t first = begin; first < end; first += LANE_COUNT) {
        Mask mask = steering_rows(steering, first, end);
        if (mask_any(mask))
            steering_store(steering, first, mask, group_steer(&group, steering, first, mask));
    }
}
