// The lanes hold the others.
#include "behavior/passers_by.h"

#include "base/lanes_maths.h"

static const float RANGE_M = 3, ONCOMING_MPS = 0.2f;

PassersBy KERNEL(passers_by_survey)(const Crowd *crowd, uint32_t row, Vec2 direction) {
    const Agents *agents = &crowd->agents;
    const Travel *travels = crowd->before.travel;
    Box box = box_around(agent_position(agents, row), RANGE_M);
    PassersBy passers = PASSERS_NONE;
    for (RowRuns runs = row_runs_in(&crowd->grid, box); row_runs_next(&runs);) {
        for (uint32_t first = runs.begin; first < runs.end; first += LANE_COUNT) {
            Wide2 at_m = wide_load(agents->x_m + first, agents->y_m + first);
            Mask apart = lanes_below(at_m.x, box.low.x) | lanes_above(at_m.x, box.high.x) |
                         lanes_below(at_m.y, box.low.y) | lanes_above(at_m.y, box.high.y) |
                         ints_are(ints_sequence(), (int32_t)(row - first));
            Mask about = mask_first(runs.end - first) & mask_not(apart);
            Lanes along_mps = wide_dot(wide_load(agents->vx_mps + first, agents->vy_mps + first),
                                       wide_of(direction.x, direction.y));
            FOR_EACH_LANE(lane, about & lanes_below(along_mps, -ONCOMING_MPS)) {
                if (crowd->body[first + lane].rank == RANK_TRAVELLER &&
                    travels[crowd->order[first + lane]].target != travels[crowd->order[row]].target)
                    return PASSERS_TWO_WAY;
            }
            FOR_EACH_LANE(lane, about) {
                if (passers != PASSERS_NONE) break;
                if (crowd->body[first + lane].rank == RANK_TRAVELLER) passers = PASSERS_ONE_WAY;
            }
        }
    }
    return passers;
}
