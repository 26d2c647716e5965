// A walker decides now and then, and in every tick its body eases into what it has decided.
#include "steer/walker/parts.h"

static const float DECISION_S = 0.1f;  // for which it holds its intent, at any tick rate
static const float RESPONSE_S = 0.075f, BRAKING = 2.5f;  // the latter, of its acceleration

// Sets the intent, and leaves the group's walls filled in.
static void decide(Group *group) {
    const Agents *agents = &group->steering->crowd->agents;
    KERNEL(walker_look)(group);
    Wide2 intent_mps = KERNEL(walker_choose)(group);
    lanes_store_where(agents->intent_vx_mps + group->first, group->mask, intent_mps.x);
    lanes_store_where(agents->intent_vy_mps + group->first, group->mask, intent_mps.y);
}

// A body takes time to change its velocity. It lags by the same time at any tick rate.
static Wide2 ease_into_intent(const Group *group) {
    const Agents *agents = &group->steering->crowd->agents;
    uint32_t first = group->first;
    float dt_s = group->steering->dt_s;
    Wide2 now_mps = wide_load(agents->vx_mps + first, agents->vy_mps + first);
    Wide2 intent_mps = wide_load(agents->intent_vx_mps + first, agents->intent_vy_mps + first);
    Wide2 change_mps =
        wide_scale(wide_sub(intent_mps, now_mps), lanes_of(dt_s / (RESPONSE_S + dt_s)));
    Mask brakes = lanes_below(wide_dot(change_mps, now_mps), 0);
    Lanes most_mps = group->params[WALKER_ACCELERATION] *
                     lanes_select(brakes, lanes_of(BRAKING * dt_s), lanes_of(dt_s));
    Wide2 next_mps = wide_add(now_mps, wide_limit(change_mps, most_mps));
    Mask goes_on = lanes_above(wide_length_sq(intent_mps), 0) |
                   lanes_above(wide_length_sq(next_mps), WALKER_STOP_MPS * WALKER_STOP_MPS);
    return wide_select(goes_on, next_mps, wide_of(0, 0));
}

// Between decisions, only the walls that this step could reach matter.
static void feel_for_walls(Group *group, Wide2 velocity_mps) {
    const Steering *steering = group->steering;
    Lanes radius_m = lanes_load(steering->crowd->agents.radius_m + group->first);
    NearWalls walls;
    KERNEL(near_walls_find)
    (steering, group->first, group->mask, radius_m + steering->dt_s * wide_length(velocity_mps),
     &walls);
    contacts_of_walls(&walls, radius_m, &group->walls);
}

void KERNEL(walker_steer)(void *context, uint32_t begin, uint32_t end) {
    const Steering *steering = context;
    uint32_t interval = MAX((uint32_t)(DECISION_S / steering->dt_s + 0.01f), 1);
    bool decides = (steering->tick - 1) % interval == 0;
    Group group;  // too large to clear
    group.steering = steering;
    group.interval_s = (float)interval * steering->dt_s;
    group.haste = minf(2 * DECISION_S / group.interval_s, 1);
    for (group.first = begin; group.first < end; group.first += LANE_COUNT) {
        group.mask = steering_rows(steering, group.first, end);
        if (!mask_any(group.mask)) continue;
        steering_params(steering, group.first, group.mask, 0, group.params);
        group.clear_m = lanes_of(0);
        if (decides) decide(&group);
        Wide2 velocity_mps = ease_into_intent(&group);
        if (!decides) feel_for_walls(&group, velocity_mps);
        steering_store(steering, group.first, group.mask,
                       KERNEL(contacts_keep_apart)(steering, group.first, group.mask, &group.walls,
                                                   lanes_of(0), group.clear_m, velocity_mps));
    }
}
