// One step of time-to-collision forces. The lanes are agents, and go through the others together.
// Each adds up its forces in the order of the rows, so the sum is the same at every width.
#include "steer/ttc/parts.h"

// Few pairs will collide, and a branch cannot guess which. So a cheap pass marks them, with a bit
// for each of so many rows, and a second works out their forces.
enum { BATCH_ROWS = 64 };

typedef uint32_t BitLanes __attribute__((vector_size(sizeof(Lanes))));

// The terms of |x + u t| = r: the bodies touch when a t^2 + 2 b t + c = 0.
typedef struct {
    Wide2 x_m, u_mps;
    Lanes distance_sq, touch_sq, b, c, discriminant;
    Mask overlaps, may_collide;
} Approach;

LANES_INLINE Approach approach_of(const Walkers *walkers, uint32_t row) {
    const Stepping *stepping = walkers->stepping;
    Approach it = {
        .x_m = wide_sub(walkers->at_m, column_spread(stepping->at_m, row)),
        .u_mps = wide_sub(walkers->velocity_mps, column_spread(stepping->velocity_mps, row))};
    Lanes apart_m = walkers->radius_m + stepping->steering->crowd->agents.radius_m[row];
    it.distance_sq = wide_length_sq(it.x_m);
    it.b = wide_dot(it.x_m, it.u_mps);
    it.touch_sq = apart_m * apart_m;
    it.c = it.distance_sq - it.touch_sq;
    it.discriminant = it.b * it.b - wide_length_sq(it.u_mps) * it.c;
    it.overlaps = lanes_below(it.c, 0);
    // The time is at least c / -2b, which rules out most without a root.
    it.may_collide = it.overlaps | (lanes_above(it.discriminant, 0) &
                                    lanes_lt(it.c, it.b * (-2 * walkers->params[TTC_HORIZON])));
    return it;
}

// The search for the nearest, which comes almost free with that for collisions.
typedef struct {
    Lanes distance_sq;
    IntLanes row;
    Mask is_tied;
} Nearest;

// `hears_all` is a constant, so that the usual small world has a loop of its own.
LANES_INLINE uint64_t mark_collisions(const Walkers *walkers, uint32_t begin, uint32_t end,
                                      bool hears_all, Nearest *nearest) {
    Nearest best = *nearest;
    uint64_t marks = 0, bit = 1;
    uint32_t wanted = mask_bits(walkers->mask);
    IntLanes other = ints_of((int32_t)begin);
    for (uint32_t row = begin; row < end; row++, other += 1, bit += bit) {
        Approach approach = approach_of(walkers, row);
        Mask ignored = hears_all ? ints_eq(walkers->rows, other)
                                 : mask_not(walkers_notice(walkers, row, approach.distance_sq));
        Lanes distance_sq = lanes_select(ignored, lanes_of(INFINITY), approach.distance_sq);
        best.is_tied |= ints_eq(lanes_to_bits(distance_sq), lanes_to_bits(best.distance_sq));
        best.row = ints_select(lanes_lt(distance_sq, best.distance_sq), other, best.row);
        best.distance_sq = lanes_min(distance_sq, best.distance_sq);
        marks |=
            bit & -(uint64_t)((mask_bits(approach.may_collide & mask_not(ignored)) & wanted) != 0);
    }
    *nearest = best;
    return marks;
}

LANES_INLINE Wide2 add_collisions(const Walkers *walkers, uint32_t begin, uint64_t marks,
                                  Wide2 force) {
    for (; marks != 0; marks &= marks - 1) {
        uint32_t row = begin + (uint32_t)__builtin_ctzll(marks);
        Approach it = approach_of(walkers, row);
        Mask mask = it.may_collide & walkers_notice(walkers, row, it.distance_sq);
        Lanes time_s =
            lanes_positive(it.c) /
            lanes_max(lanes_sqrt(lanes_positive(it.discriminant)) - it.b, lanes_of(1e-12f));
        // Two that collide are as far apart as their radii, unless they overlap already.
        Lanes length_m = lanes_sqrt(lanes_min(it.distance_sq, it.touch_sq));
        force = wide_add(force,
                         force_of_collision(walkers, mask, time_s,
                                            wide_add_scaled(it.x_m, it.u_mps, time_s), length_m));
    }
    return force;
}

// Also finds the nearest. `beside` gets those who could overlap somebody after this step.
LANES_INLINE Wide2 feel_people(Walkers *walkers, Mask *beside) {
    const Stepping *stepping = walkers->stepping;
    Nearest nearest = {lanes_of(FLT_MAX), walkers->rows, mask_first(0)};
    Wide2 force = wide_of(0, 0);
    for (Others others = others_of(walkers, walkers->mask); others_next(&others);) {
        for (uint32_t row = others.runs.begin; row < others.runs.end; row += BATCH_ROWS) {
            uint32_t end = MIN(row + BATCH_ROWS, others.runs.end);
            uint64_t marks = stepping->hears_all
                                 ? mark_collisions(walkers, row, end, true, &nearest)
                                 : mark_collisions(walkers, row, end, false, &nearest);
            force = add_collisions(walkers, row, marks, force);
        }
    }
    walkers->hears = lanes_below(nearest.distance_sq, FLT_MAX);
    walkers->heard_row = nearest.row;
    walkers->is_tied = nearest.is_tied;
    Lanes reach_m = walkers->radius_m + (stepping->steering->walls->body_m + stepping->closing_m);
    *beside = lanes_lt(nearest.distance_sq, reach_m * reach_m);
    return force;
}

// From -1 to 1 on each axis, by the agent and the step. The hash is Wellons's lowbias32.
LANES_INLINE Wide2 noise_of(const Walkers *walkers) {
    BitLanes bits;
    memcpy(&bits, walkers->stepping->steering->crowd->agents.id + walkers->first, sizeof bits);
    bits = bits * 0x9e3779b9U + walkers->stepping->noise_key;
    bits = (bits ^ bits >> 16) * 0x7feb352dU;
    bits = (bits ^ bits >> 15) * 0x846ca68bU;
    bits ^= bits >> 16;
    IntLanes halves;
    memcpy(&halves, &bits, sizeof halves);
    return (Wide2){(ints_to_lanes(halves & 0xffff) - 32767.5f) * 0x1p-15f,
                   (ints_to_lanes(halves >> 16 & 0xffff) - 32767.5f) * 0x1p-15f};
}

// Also sets the frame and the distance to the goal.
LANES_INLINE Wide2 pull_to_goal(Walkers *walkers) {
    const Stepping *stepping = walkers->stepping;
    uint32_t first = walkers->first;
    IntLanes bound = ints_load(stepping->bound + first);
    Mask stays = ints_are(bound, BOUND_TO_STAY);
    Wide2 way_m = wide_sub(column_load(stepping->goal_m, first), walkers->at_m);
    walkers->to_goal_m = wide_length(way_m);
    walkers->forward = wide_select(stays, wide_scale(way_m, lanes_inverse(walkers->to_goal_m)),
                                   column_load(stepping->forward, first));
    Lanes speed_mps =
        lanes_select(stays, walkers->top_speed_mps, lanes_load(stepping->wish_mps + first));
    speed_mps = lanes_select(
        stays | ints_are(bound, BOUND_FOR_POINT),
        speed_mps * lanes_min(walkers->to_goal_m / TTC_NEAR_GOAL_M, lanes_of(1)), speed_mps);
    Wide2 lack_mps = wide_sub(wide_scale(walkers->forward, speed_mps), walkers->velocity_mps);
    // Noise is there to break ties, and one who stands has none.
    Lanes noise = lanes_only(mask_not(ints_are(bound, BOUND_NOWHERE)), walkers->params[TTC_NOISE]);
    return wide_add_scaled(wide_scale(lack_mps, walkers->params[TTC_GAIN]), noise_of(walkers),
                           noise);
}

LANES_INLINE Wide2 next_velocity(Walkers *walkers) {
    const Stepping *stepping = walkers->stepping;
    uint32_t first = walkers->first;
    steering_params(stepping->steering, first, walkers->mask, 0, walkers->params);
    walkers->rows = ints_sequence() + (int32_t)first;
    walkers->radius_m = lanes_load(stepping->steering->crowd->agents.radius_m + first);
    walkers->top_speed_mps = steering_speeds(stepping->steering, first);

    Mask by_body, by_wall;
    Wide2 force = wide_add(pull_to_goal(walkers), feel_people(walkers, &by_body));
    force = wide_add(force, KERNEL(ttc_feel_walls)(walkers, &by_wall));
    ints_store(stepping->touches + first,
               ints_select(by_body, ints_of(TOUCHES_BODY), ints_of(0)) |
                   ints_select(by_wall, ints_of(TOUCHES_WALL), ints_of(0)));
    force =
        wide_add(wide_limit(force, walkers->params[TTC_MAX_FORCE]), KERNEL(cttc_listen)(walkers));
    Wide2 next_mps = wide_add_scaled(walkers->velocity_mps, force, lanes_of(TTC_STEP_S));
    // Left to fade, it would become a denormal number, and those are slow.
    return wide_select(lanes_above(wide_length_sq(next_mps), 1e-12f),
                       wide_limit(next_mps, walkers->top_speed_mps), wide_of(0, 0));
}

void KERNEL(ttc_accelerate)(void *context, uint32_t begin, uint32_t end) {
    const Stepping *stepping = context;
    Walkers walkers;  // too large to clear
    walkers.stepping = stepping;
    for (uint32_t first = begin; first < end; first += LANE_COUNT) {
        walkers.first = first;
        walkers.mask = steering_rows(stepping->steering, first, end);
        walkers.at_m = column_load(stepping->at_m, first);
        Wide2 next_mps = walkers.velocity_mps = column_load(stepping->velocity_mps, first);
        for (int i = 0; i < CTTC_MAX_CHANNELS; i++)
            lanes_store(stepping->next_signal[i] + first, lanes_of(0));
        if (mask_any(walkers.mask))
            next_mps = wide_select(walkers.mask, next_velocity(&walkers), next_mps);
        column_store(stepping->next_velocity_mps, first, next_mps);
        column_store(stepping->end_m, first,
                     wide_add_scaled(walkers.at_m, next_mps, lanes_of(TTC_STEP_S)));
    }
}
