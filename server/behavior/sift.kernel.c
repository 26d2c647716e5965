// Finds the few agents for whom a tick may end in something, so that the one thread which concludes
// it need not look at all.
#include "behavior/due.h"
#include "behavior/itinerary.h"

void KERNEL(behavior_sift)(void *context, uint32_t begin, uint32_t end) {
    const Behavior *behavior = context;
    Crowd *crowd = behavior->crowd;
    const Agents *agents = &crowd->agents;
    crowd_clear_flags(crowd, begin, end);
    if (behavior->has_news)
        for (uint32_t row = begin; row < end; row++)
            if (itinerary_has_news(&agents->travel[row])) crowd_flag(crowd, row);

    // Nothing can happen to an agent that is not due for a review in the next tick.
    DueRows due;
    due_rows_list(&due, agents, (uint32_t)behavior->tick + 1, begin, end);
    for (uint32_t i = 0; i < due.count; i++) {
        PREFETCH(&agents->travel[due.rows[i]]);
        PREFETCH(&crowd->body[due.rows[i]]);
        PREFETCH(&agents->x_m[due.rows[i]]);
        PREFETCH(&agents->y_m[due.rows[i]]);
    }
    for (uint32_t i = 0; i < due.count; i++)
        if (itinerary_may_advance(behavior, due.rows[i])) crowd_flag(crowd, due.rows[i]);
}
