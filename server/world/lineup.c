#include "world/lineup.h"

#include <string.h>

#include "behavior/bearing.h"
#include "world/world_parts.h"

// Ids that span no more than so many times the agents get a slot each, and need no sorting.
enum { MOST_SLOTS_PER_AGENT = 6 };

enum { DIGIT_BITS = 9, DIGITS = 1 << DIGIT_BITS };

// Both of these fill `order` and the ids, and give their number. This one needs the span as room.
static uint32_t order_by_slots(const Agents *agents, IdRange range, SimdLevel simd, uint32_t *order,
                               uint32_t *ids) {
    memset(order, 0xff, range.span * sizeof *order);
    const uint32_t *id = agents->id;
    for (uint32_t row = 0, end = agents->count; row < end; row++)
        if (id[row] != 0) order[id[row] - range.least] = row;
    static const PoolTask close_up[] = KERNEL_TABLE(lineup_close_up);
    Slots slots = {order, ids, .least = range.least};
    close_up[simd](&slots, 0, range.span);
    return slots.count;
}

// A radix sort, to and fro between the two arrays.
static uint32_t order_by_sorting(const Agents *agents, IdRange range, uint32_t *order,
                                 uint32_t *ids) {
    uint32_t count = 0, *rows = order, *sorted = ids;
    for (uint32_t row = 0; row < agents->count; row++)
        if (!agent_is_ghost(agents, row)) rows[count++] = row;
    for (uint32_t shift = 0; shift < 32 && (range.span - 1) >> shift; shift += DIGIT_BITS) {
        uint32_t ends[DIGITS] = {0};
        for (uint32_t i = 0; i < count; i++)
            ends[(agents->id[rows[i]] - range.least) >> shift & (DIGITS - 1)]++;
        for (uint32_t digit = 1; digit < DIGITS; digit++) ends[digit] += ends[digit - 1];
        for (uint32_t i = count; i-- > 0;)
            sorted[--ends[(agents->id[rows[i]] - range.least) >> shift & (DIGITS - 1)]] = rows[i];
        SWAP(uint32_t *, rows, sorted);
    }
    for (uint32_t i = 0; i < count; i++) {
        order[i] = rows[i];
        ids[i] = agents->id[order[i]];
    }
    return count;
}

static void draw_portraits(const World *world, Portrait *restrict portraits) {
    const Agents *agents = &world->crowd.agents;
    const Talkers *talkers = &world->state.agenda.talkers;
    for (uint32_t row = 0; row < agents->count; row++)
        portraits[row] = (Portrait){agents->x_m[row],
                                    agents->y_m[row],
                                    agents->vx_mps[row],
                                    agents->vy_mps[row],
                                    agents->heading_rad[row],
                                    agents->radius_m[row],
                                    agents->population[row],
                                    bearing_task(talkers, agents, row) |
                                        agents->activity[row] << MARKS_ACTIVITY_SHIFT |
                                        agents->surface[row] << MARKS_SURFACE_SHIFT};
    const Building *building = &world->site->building;
    for (uint32_t row = 0; building->chart_count > 1 && row < agents->count; row++) {
        Vec2 in_plan = building_to_plan(building, agents->chart[row], agent_position(agents, row));
        portraits[row].x_m = in_plan.x;
        portraits[row].y_m = in_plan.y;
    }
}

uint32_t *lineup_take(const World *world, Snapshot *snapshot) {
    static const PoolTask fill[] = KERNEL_TABLE(lineup_fill);
    static const PoolTask survey[] = KERNEL_TABLE(lineup_survey);
    const Agents *agents = &world->crowd.agents;
    IdRange range = {.id = agents->id};
    survey[world->simd](&range, 0, agents->count);
    bool has_slots = range.span / MOST_SLOTS_PER_AGENT <= agents->count;
    size_t room = (has_slots ? range.span : agents->count) + (size_t)SIMD_MAX_LANES;
    uint32_t *order =
        malloc(room * sizeof *order + CACHE_LINE_BYTES + agents->count * sizeof(Portrait));
    if (!order) return NULL;
    snapshot->count = has_slots ? order_by_slots(agents, range, world->simd, order, snapshot->id)
                                : order_by_sorting(agents, range, order, snapshot->id);
    memset(order + snapshot->count, 0, SIMD_MAX_LANES * sizeof *order);
    Portrait *portraits = line_start(order + room);
    draw_portraits(world, portraits);
    fill[world->simd](&(Lineup){portraits, order, snapshot}, 0, snapshot->count);
    return order;
}
