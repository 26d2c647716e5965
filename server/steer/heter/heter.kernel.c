// Neighbours and walls are found for a lane of agents at once, and then each chooses alone.
//
// As published, a choice is made in every tick and is the next velocity. The better form chooses
// ten times a second at any tick rate, eases into its choice, and keeps bodies apart.
#include "steer/heter/heter.h"

#include "steer/contact.h"
#include "steer/courtesy.h"
#include "steer/heter/choice.h"

enum { NEIGHBORS = 12 };  // of the better form

static const float DECISION_S = 0.1f;
static const float SHARPEST_MPS2 = 5;  // a turn of the control direction turns all candidates
static const float PARTING_PER_S = 8;  // of bodies that overlap, as at the start
// Of the step back that courtesy asks for. A choice holds for a while, so all of it overshoots.
static const float BACKING_SHARE = 0.4f;
static const float WALL_AHEAD_COS = 0.7f;

_Static_assert(MOST_NEIGHBORS + MOST_WALLS <= HETER_MOST_OTHERS, "all that is seen must fit");

typedef struct {
    const Steering *steering;
    uint32_t first;
    uint32_t interval;  // the ticks from one choice of the better form to the next
    Mask mask, is_paper;
    const float *params[LANE_COUNT];
    LaneArray top_speed_mps, wish_x, wish_y;
    LaneArray pace;            // the share of its wish that courtesy leaves it
    LaneArray back_x, back_y;  // in m/s, with which it makes room on top of its choice
    NearWalls walls;
    Neighbors neighbors;
    uint32_t heeded[MOST_NEIGHBORS];  // the lanes that avoid their neighbour of this number
} Group;

static const SteeringParams *population_of(const Steering *steering, uint32_t row) {
    return &steering->params[steering->crowd->agents.population[row]];
}

static Lanes param_of(const Group *group, uint32_t index) {
    LaneArray values = {lanes_of(0)};
    FOR_EACH_LANE(lane, group->mask) values.lane[lane] = group->params[lane][index];
    return values.all;
}

static void group_start(Group *group) {
    const Crowd *crowd = group->steering->crowd;
    FOR_EACH_LANE(lane, group->mask) {
        uint32_t row = group->first + lane;
        group->params[lane] = heter_params_at(population_of(group->steering, row),
                                              agent_position(&crowd->agents, row));
    }
    group->is_paper = lanes_above(param_of(group, HETER_PAPER), 0);
    Wide2 wish_mps = steering_wishes(group->steering, group->first);
    group->wish_x.all = wish_mps.x;
    group->wish_y.all = wish_mps.y;
    group->top_speed_mps.all =
        (1 + HETER_WIDEST_WHIM) *
        lanes_max(steering_speeds(group->steering, group->first), wide_length(wish_mps));
}

static void look_at_people(Group *group, Mask mask, Lanes reach_m) {
    const Steering *steering = group->steering;
    Bodies self = bodies_of_rows(steering->crowd, group->first);
    IntLanes wanted = ints_select(group->is_paper, ints_of(MOST_NEIGHBORS), ints_of(NEIGHBORS));
    KERNEL(neighbors_find)
    (steering->crowd, group->first, mask, wanted,
     2 * reach_m + self.radius_m + steering->walls->body_m, &group->neighbors);
    Wide2 wish_mps = {group->wish_x.all, group->wish_y.all};
    Courtesy courtesy = courtesy_none();
    Wide2 parting_mps = wide_of(0, 0);
    for (uint32_t i = 0; i < group->neighbors.most; i++) {
        Bodies other = neighbors_load(steering->crowd, &group->neighbors, i);
        Wide2 offset_m = offset_to(&self, &other, &group->neighbors, i);
        Mask heeded = neighbors_have(&group->neighbors, i) &
                      lanes_above(share_of_effort(&self, &other), 0) &
                      mask_not(near_walls_hide(&group->walls, offset_m));
        Mask polite = heeded & mask_not(group->is_paper);
        courtesy_regard(&courtesy, polite, &self, &other, offset_m, wish_mps);
        Contact contact = contact_at(polite, offset_m, self.radius_m + other.radius_m);
        parting_mps =
            wide_add_scaled(parting_mps, contact.towards,
                            lanes_min(contact.gap_m + BODY_SLACK_M, lanes_of(0)) * PARTING_PER_S);
        // One who is held up does not shy at those who owe it room, or both would wait.
        Mask owes = polite & lanes_above(self.hold_up, HOLD_UP_NONE) &
                    lanes_below(self.rank + other.rank, RANK_BYSTANDER) &
                    lanes_gt(other.remaining_m, self.remaining_m);
        group->heeded[i] = mask_bits(heeded & mask_not(owes));
    }
    group->pace.all = courtesy.pace;
    Wide2 back_mps = wide_add_scaled(parting_mps, courtesy.back_mps, lanes_of(BACKING_SHARE));
    group->back_x.all = back_mps.x;
    group->back_y.all = back_mps.y;
}

static HeterOther person(const Crowd *crowd, uint32_t row, uint32_t other) {
    const Body *self = &crowd->body[row], *it = &crowd->body[other];
    return (HeterOther){.offset_m = vec2(it->x_m - self->x_m, it->y_m - self->y_m),
                        .velocity_mps = body_velocity(it),
                        .rim_m = self->radius_m + it->radius_m};
}

// The better form needs no clearance from a wall. Nor does it shy at one ahead, since its route
// turns or ends before that.
static uint32_t list_walls(const Group *group, uint32_t lane, Vec2 control, HeterOther *out) {
    const NearWalls *walls = &group->walls;
    const float *params = group->params[lane];
    bool is_paper = params[HETER_PAPER] != 0;
    float radius_m = group->steering->crowd->agents.radius_m[group->first + lane];
    uint32_t count = 0;
    for (int32_t i = 0; i < walls->count.lane[lane]; i++) {
        Segment wall = {vec2(walls->ax[i].lane[lane], walls->ay[i].lane[lane]),
                        vec2(walls->bx[i].lane[lane], walls->by[i].lane[lane])};
        Vec2 half_m = vec2_scale(vec2_sub(wall.b, wall.a), 0.5f), axis = vec2_unit(half_m);
        if (!is_paper && vec2_cross(control, axis) > WALL_AHEAD_COS) continue;
        out[count++] = (HeterOther){.offset_m = vec2_add(wall.a, half_m),
                                    .axis = axis,
                                    .half_length_m = vec2_length(half_m),
                                    .rim_m = radius_m - (is_paper ? 0 : params[HETER_CLEARANCE])};
    }
    return count;
}

static uint32_t list_avoided(const Group *group, uint32_t lane, Vec2 control, HeterOther *out) {
    const Neighbors *neighbors = &group->neighbors;
    uint32_t count = 0;
    for (uint32_t i = 0; i < neighbors->most; i++)
        if (group->heeded[i] >> lane & 1)
            out[count++] = person(group->steering->crowd, group->first + lane,
                                  neighbors->rows[neighbors->places[i].lane[lane]]);
    return count + list_walls(group, lane, control, out + count);
}

static uint32_t list_mates(const Steering *steering, uint32_t row, HeterOther *out) {
    const uint32_t *next = steering->next_mate, *chart = steering->crowd->agents.chart;
    uint32_t count = 0;
    for (uint32_t mate = next[row]; mate != row && count < HETER_MOST_OTHERS; mate = next[mate])
        if (chart[mate] == chart[row]) out[count++] = person(steering->crowd, row, mate);
    return count;
}

static Vec2 choose(const Group *group, uint32_t lane) {
    const Steering *steering = group->steering;
    const Agents *agents = &steering->crowd->agents;
    const float *params = group->params[lane];
    uint32_t row = group->first + lane;
    bool is_paper = params[HETER_PAPER] != 0;
    HeterLibrary library = heter_library(population_of(steering, row)->weights, HETER_PEOPLE);
    Vec2 wish_mps = vec2(group->wish_x.lane[lane], group->wish_y.lane[lane]);
    float wish_speed_mps = vec2_length(wish_mps);
    float whim = is_paper ? 1
                          : heter_whim(&library, params[HETER_WHIMS],
                                       heter_ticket(steering->seed, agents->id[row]),
                                       (double)steering->tick * steering->dt_s);
    // It chooses as if it were not making room, or the speed of a step back would carry it forward.
    Vec2 back_mps = vec2(group->back_x.lane[lane], group->back_y.lane[lane]);
    HeterOther avoided[HETER_MOST_OTHERS], mates[HETER_MOST_OTHERS];
    HeterChooser chooser = {.library = &library,
                            .params = params,
                            .step_s = steering->dt_s * (float)(is_paper ? 1 : group->interval),
                            .velocity_mps = vec2_sub(agent_velocity(agents, row), back_mps),
                            .control = wish_speed_mps > 1e-6f
                                           ? vec2_unit(wish_mps)
                                           : vec2_from_angle(agents->heading_rad[row]),
                            .preferred_mps = wish_speed_mps * group->pace.lane[lane] * whim,
                            .limit_mps = group->top_speed_mps.lane[lane],
                            .avoided = avoided,
                            .attractors = mates};
    // The paper's agents start at speed, and with some of its weights they would never gather any.
    if (is_paper && vec2_length_sq(chooser.velocity_mps) == 0 &&
        vec2_distance(agent_position(agents, row), agent_home(agents, row)) < 1e-3f)
        chooser.velocity_mps = wish_mps;
    chooser.avoided_count = list_avoided(group, lane, chooser.control, avoided);
    if (steering->next_mate && params[HETER_ATTRACTION] > 0)
        chooser.attractor_count = list_mates(steering, row, mates);
    return vec2_add(KERNEL(heter_choose)(&chooser), back_mps);
}

// Sets the intents of those who are due, and leaves the group's walls filled in.
static void decide(Group *group, Mask due) {
    const Steering *steering = group->steering;
    const Agents *agents = &steering->crowd->agents;
    Lanes top_speed_mps = group->top_speed_mps.all;
    Lanes reach_m = top_speed_mps / (1 + HETER_WIDEST_WHIM) * param_of(group, HETER_HORIZON) +
                    param_of(group, HETER_CLEARANCE);
    Lanes range_m = lanes_max(lanes_only(due, reach_m), top_speed_mps * steering->dt_s);
    KERNEL(near_walls_find)
    (steering, group->first, group->mask, range_m + lanes_load(agents->radius_m + group->first),
     &group->walls);
    if (!mask_any(due)) return;
    look_at_people(group, due, reach_m);
    LaneArray x = {lanes_of(0)}, y = {lanes_of(0)};
    FOR_EACH_LANE(lane, due) {
        Vec2 chosen_mps = choose(group, lane);
        x.lane[lane] = chosen_mps.x;
        y.lane[lane] = chosen_mps.y;
    }
    Wide2 intent_mps = wide_limit((Wide2){x.all, y.all}, top_speed_mps);
    lanes_store_where(agents->intent_vx_mps + group->first, due, intent_mps.x);
    lanes_store_where(agents->intent_vy_mps + group->first, due, intent_mps.y);
}

static Wide2 carry_out(const Group *group, uint32_t ticks_left) {
    const Steering *steering = group->steering;
    const Agents *agents = &steering->crowd->agents;
    uint32_t first = group->first;
    Wide2 now_mps = wide_load(agents->vx_mps + first, agents->vy_mps + first);
    Wide2 intent_mps = wide_load(agents->intent_vx_mps + first, agents->intent_vy_mps + first);
    Wide2 change_mps = wide_scale(wide_sub(intent_mps, now_mps), lanes_of(1 / (float)ticks_left));
    Lanes sharpest_mps2 = lanes_max(param_of(group, HETER_ACCELERATION), lanes_of(SHARPEST_MPS2));
    Wide2 eased_mps = wide_add(now_mps, wide_limit(change_mps, sharpest_mps2 * steering->dt_s));
    Contacts walls;
    contacts_of_walls(&group->walls, lanes_load(agents->radius_m + first), &walls);
    eased_mps =
        KERNEL(contacts_keep_apart)(steering, first, group->mask & mask_not(group->is_paper),
                                    &walls, lanes_of(0), lanes_of(0), eased_mps);
    return wide_select(group->is_paper, intent_mps, eased_mps);
}

void KERNEL(heter_steer)(void *context, uint32_t begin, uint32_t end) {
    const Steering *steering = context;
    Group group;  // too large to clear
    group.steering = steering;
    group.interval = MAX((uint32_t)(DECISION_S / steering->dt_s + 0.01f), 1);
    uint32_t since = (uint32_t)((steering->tick - 1) % group.interval);
    for (group.first = begin; group.first < end; group.first += LANE_COUNT) {
        group.mask = steering_rows(steering, group.first, end);
        if (!mask_any(group.mask)) continue;
        group_start(&group);
        decide(&group, group.is_paper | (group.mask & mask_first(since == 0 ? LANE_COUNT : 0)));
        steering_store(steering, group.first, group.mask,
                       carry_out(&group, group.interval - since));
    }
}
