// The speed and the direction that a walker settles on, once it has looked about.
#include "steer/walker/parts.h"

// Following. Its path is this many times as wide as it must be to miss the other. Of somebody in
// it, and of somebody beside it, it copies these parts of their speed.
static const float FILE_PATH = 0.65f, CROWD_PATH = 0.53f;
static const float TRUST = 0.12f, TRUST_BESIDE = 0.78f;
static const float ABREAST_COS = 0.25f, ABREAST_MPS = 0.6f;  // those nearly abreast slow it less
static const float SIDLE_MPS = 0.78f, SIDLE_TIME_S = 0.8f;   // past one who does not go its way

// Density: the crowd ahead within this gap, how much of it costs no speed, and what more costs.
static const float THRONG_M = 1.41f, THRONG_FREE = 0.89f, THRONG_SLOPE = 0.66f,
                   THRONG_LEAST = 0.15f;

// It soon feels that it is in a crowd, and still does for a while after.
static const float CROWDED_RISE_S = 0.5f, CROWDED_FADE_S = 6.0f;

// Its claim grows with the ground that it wins, and fades once it is free.
static const float GROUND_S_PER_M = 8.0f, FORGET_S = 6.0f;

static const float VEER_STEEPEST = 1.17f;                      // the slope to its way
static const float BODY_TIME_S = 0.18f, WALL_TIME_S = 0.14f;   // to close a gap, at the least
static const float TURN_FREE_MPS = 0.5f, TURN_BRAKING = 1.5f;  // of its speed across its way
static const float URGED_MPS = 0.15f, SHUFFLE_M = 0.015f;

// Updates the two things that a walker remembers, and returns how crowded it feels.
static Lanes remember(const Group *group) {
    const Agents *agents = &group->steering->crowd->agents;
    uint32_t first = group->first;
    float dt_s = group->interval_s;
    Lanes freedom = lanes_positive(1 - 2 * lanes_load(agents->hindrance + first));
    Lanes forgotten_s = (group->opposed_s + 0.5f) * freedom * (dt_s / (FORGET_S + dt_s));
    // Ground that is won or lost counts too, so that one who has begun to give way goes on with it.
    Lanes gained_s = group->opposition * dt_s *
                     (1 + GROUND_S_PER_M * wide_dot(group->self.velocity_mps, group->way));
    lanes_store_where(agents->opposed_s + first, group->mask,
                      lanes_positive(group->opposed_s + gained_s - forgotten_s));

    Lanes was = lanes_load(agents->crowded + first);
    Lanes crowded = lanes_clamp(lanes_min(group->company, lanes_of(1)), was - dt_s / CROWDED_FADE_S,
                                was + dt_s / CROWDED_RISE_S);
    lanes_store_where(agents->crowded + first, group->mask, crowded);
    return crowded;
}

// The speed at which nobody ahead is nearer than its time gap.
static Lanes speed_for_gaps(const Group *group, Wide2 direction, Lanes crowded) {
    Lanes crowd_s = group->params[WALKER_CROWD_TIME_GAP], file_s = group->params[WALKER_TIME_GAP];
    crowded = lanes_select(group->travels, crowded * (1 - group->narrowness), lanes_of(1));
    Lanes beside_per_s = (1 - TRUST) * lanes_inverse(crowd_s);
    Lanes behind_per_s = (1 - TRUST) * lanes_inverse(file_s + crowded * (crowd_s - file_s));
    // One who has stood for long moves up closer than it likes.
    Mask impatient = lanes_above(group->self.hold_up, HOLD_UP_QUEUE);
    Lanes space_m = group->params[WALKER_SPACE] - lanes_only(impatient, lanes_of(SHUFFLE_M));
    Lanes path = FILE_PATH + crowded * (CROWD_PATH - FILE_PATH);

    Lanes speed_mps = group->wish_speed_mps;
    for (uint32_t i = 0; i < group->bodies.count; i++) {
        const Other *other = &group->others[i];
        const Contact *contact = &group->bodies.items[i];
        Lanes ahead = wide_dot(contact->towards, direction);
        Mask in_path =
            lanes_lt(lanes_abs(wide_cross(direction, other->offset_m)), path * other->apart_m);
        Lanes spare_m = contact->gap_m - space_m;
        Lanes trust = lanes_select(in_path, lanes_of(TRUST), lanes_of(TRUST_BESIDE));
        Lanes following_mps = spare_m * lanes_select(in_path, behind_per_s, beside_per_s) +
                              trust * wide_dot(other->velocity_mps, direction) +
                              lanes_positive(ABREAST_COS - ahead) * ABREAST_MPS;
        Lanes allowed_mps =
            lanes_select(other->leads, following_mps, SIDLE_MPS + spare_m * (1 / SIDLE_TIME_S));
        Mask limits = other->leads | (other->seen & in_path & mask_not(other->in_stream));
        speed_mps = lanes_select(limits & lanes_above(ahead, 0), lanes_min(speed_mps, allowed_mps),
                                 speed_mps);
    }
    return lanes_positive(speed_mps);
}

// The speed that the crowd ahead allows, however neatly it is arranged. Beyond a door it thins out,
// which is why a door passes more than a corridor of its width.
static Lanes speed_for_density(const Group *group) {
    Lanes throng = lanes_of(0);
    for (uint32_t i = 0; i < group->bodies.count; i++) {
        const Contact *contact = &group->bodies.items[i];
        throng += lanes_only(group->others[i].leads,
                             lanes_positive(wide_dot(contact->towards, group->way)) *
                                 lanes_positive(1 - contact->gap_m * (1 / THRONG_M)));
    }
    Lanes share = lanes_max(1 - THRONG_SLOPE * (throng - THRONG_FREE), lanes_of(THRONG_LEAST));
    // One who is slowed by a stair already loses less to a crowd.
    Lanes pace = lanes_load(group->steering->crowd->agents.ground_pace + group->first);
    return share * group->wish_speed_mps * lanes_inverse(lanes_sqrt(pace));
}

static Wide2 choose_velocity(const Group *group, Lanes crowded) {
    Lanes most_mps = VEER_STEEPEST * group->wish_speed_mps;
    Wide2 veered_mps = wide_add_scaled(group->wish_mps, wide_left(group->way),
                                       lanes_clamp(group->veer_mps, -most_mps, most_mps));
    Wide2 direction = wide_unit(contacts_slide(&group->walls, 1 / WALL_TIME_S, veered_mps));
    Lanes speed_mps =
        lanes_min(speed_for_gaps(group, direction, crowded), speed_for_density(group));
    // It slows for a sharp turn, or it would swing wide.
    Lanes drift_mps = lanes_abs(wide_cross(group->way, group->self.velocity_mps));
    speed_mps = lanes_min(
        speed_mps, lanes_max(group->wish_speed_mps - TURN_BRAKING * (drift_mps - TURN_FREE_MPS),
                             0.6f * group->wish_speed_mps));
    Wide2 velocity_mps =
        wide_add_scaled(wide_scale(direction, speed_mps), group->aside_mps, lanes_of(group->haste));
    velocity_mps = contacts_slide(&group->bodies, 1 / maxf(BODY_TIME_S, 2 * group->steering->dt_s),
                                  wide_limit(velocity_mps, group->top_speed_mps));
    return contacts_slide(&group->walls, 1 / WALL_TIME_S, velocity_mps);
}

// Nobody stirs for the sake of a creep, except to make way: that brings it close enough for the
// next one to make way in turn.
static Wide2 unless_creeping(const Group *group, Wide2 velocity_mps) {
    // After some seconds of standing, even a shuffle is worth starting for.
    Mask moves = lanes_above(wide_length_sq(group->self.velocity_mps), 0) |
                 lanes_above(group->self.hold_up, HOLD_UP_QUEUE);
    Lanes least_mps =
        lanes_min(lanes_select(moves, lanes_of(WALKER_STOP_MPS), lanes_of(WALKER_START_MPS)),
                  0.5f * group->wish_speed_mps + 0.01f);
    Mask makes_way = lanes_above(wide_length_sq(group->aside_mps), URGED_MPS * URGED_MPS);
    least_mps =
        lanes_select(makes_way, lanes_of(0.005f), least_mps) * (group->haste * group->haste);
    return wide_select(lanes_lt(wide_length_sq(velocity_mps), least_mps * least_mps), wide_of(0, 0),
                       velocity_mps);
}

Wide2 KERNEL(walker_choose)(const Group *group) {
    return unless_creeping(group, choose_velocity(group, remember(group)));
}
