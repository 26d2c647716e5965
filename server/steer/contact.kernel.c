// First a body slides along all that it would run into, and then it shortens its step for any that
// it still would. Others are taken in the order of their rows, which is the same at every width.
#include "steer/contact.h"

static const float WALL_SLACK_M = 0.001f, CREEP_MPS = 1e-5f;

typedef struct {
    const Crowd *crowd;
    IntLanes rows;
    Wide2 at_m;
    Lanes radius_m, step_m;  // the latter is its own, and as much again for the other
    float rate_per_s;
    Wide2 velocity_mps;
    Lanes share;  // of that velocity, which is allowed
} Stepper;

LANES_INLINE void shorten_for(Stepper *stepper, const Contact *contact, float slack_m,
                              float rate_per_s) {
    Lanes allowed_mps = lanes_max((contact->gap_m + slack_m) * rate_per_s, lanes_of(CREEP_MPS));
    Lanes closing_mps = wide_dot(stepper->velocity_mps, contact->towards);
    stepper->share = lanes_select(
        lanes_gt(closing_mps, allowed_mps),
        lanes_min(stepper->share, allowed_mps * lanes_inverse(closing_mps)), stepper->share);
}

// Slides or shortens for everybody in the box. True if any of them was within reach.
LANES_INLINE bool meet_bodies(Stepper *stepper, Mask mask, Box box, bool slides) {
    const Agents *agents = &stepper->crowd->agents;
    Lanes reach_m = stepper->radius_m + stepper->step_m;
    bool met = false;
    for (RowRuns runs = row_runs_in(&stepper->crowd->grid, box); row_runs_next(&runs);) {
        for (uint32_t first = runs.begin; first < runs.end; first += LANE_COUNT) {
            Lanes y_m = lanes_load(agents->y_m + first);
            Mask inside = mask_first(runs.end - first) & lanes_above(y_m, box.low.y) &
                          lanes_below(y_m, box.high.y);
            FOR_EACH_LANE(lane, inside) {
                uint32_t row = first + lane;
                Wide2 offset_m =
                    wide_sub(wide_of(agents->x_m[row], agents->y_m[row]), stepper->at_m);
                Lanes within_m = reach_m + agents->radius_m[row];
                Mask near = mask & lanes_lt(wide_length_sq(offset_m), within_m * within_m) &
                            mask_not(ints_are(stepper->rows, (int32_t)row));
                if (!mask_any(near)) continue;
                met = true;
                Contact contact =
                    contact_at(near, offset_m, stepper->radius_m + agents->radius_m[row]);
                if (slides)
                    stepper->velocity_mps =
                        contact_slide(&contact, stepper->rate_per_s, stepper->velocity_mps);
                else
                    shorten_for(stepper, &contact, BODY_SLACK_M, stepper->rate_per_s);
            }
        }
    }
    return met;
}

Wide2 KERNEL(contacts_keep_apart)(const Steering *steering, uint32_t first, Mask mask,
                                  const Contacts *walls, Lanes give_m, Lanes clear_m,
                                  Wide2 velocity_mps) {
    const Agents *agents = &steering->crowd->agents;

    float per_tick = 1 / steering->dt_s;
    Stepper stepper = {.crowd = steering->crowd,
                       .rows = ints_sequence() + (int32_t)first,
                       .at_m = wide_load(agents->x_m + first, agents->y_m + first),
                       .radius_m = lanes_load(agents->radius_m + first) - give_m,
                       .step_m = 2 * steering->dt_s * wide_length(velocity_mps),
                       .rate_per_s = per_tick / 2,
                       .velocity_mps = velocity_mps};
    Lanes reach_m =
        stepper.radius_m + stepper.step_m + (steering->walls->body_m + WALL_TOLERANCE_M);
    for (mask &= lanes_above(stepper.step_m, 0); mask_any(mask);) {
        Mask part = lanes_in_first_band(steering->crowd, first, mask);
        Mask exposed = part & lanes_gt(reach_m, clear_m);
        Box box = box_around_lanes(exposed, stepper.at_m, reach_m);
        stepper.velocity_mps = velocity_mps;
        stepper.share = lanes_of(1);
        bool met = mask_any(exposed) && meet_bodies(&stepper, exposed, box, true);
        stepper.velocity_mps = contacts_slide(walls, per_tick, stepper.velocity_mps);
        Mask slid =
            exposed & lanes_above(wide_length_sq(wide_sub(stepper.velocity_mps, velocity_mps)), 0);
        if (met && mask_any(slid)) meet_bodies(&stepper, slid, box, false);
        for (uint32_t i = 0; i < walls->count; i++)
            shorten_for(&stepper, &walls->items[i], WALL_SLACK_M, per_tick);
        velocity_mps =
            wide_select(part, wide_scale(stepper.velocity_mps, stepper.share), velocity_mps);
        mask ^= part;
    }
    return velocity_mps;
}
