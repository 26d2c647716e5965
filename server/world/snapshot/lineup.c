#include "world/snapshot/lineup.h"

#include <string.h>
#include <wchar.h>

#include "base/pool.h"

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

uint32_t lineup_take(const Agents *agents, SimdLevel simd, uint32_t *ids, uint32_t **order) {
    static const PoolTask survey[] = KERNEL_TABLE(lineup_survey);
    IdRange range = {.id = agents->id};
    survey[simd](&range, 0, agents->count);
    bool has_slots = range.span / MOST_SLOTS_PER_AGENT <= agents->count;
    size_t room = (has_slots ? range.span : agents->count) + (size_t)SIMD_MAX_LANES;
    if (!(*order = malloc(room * sizeof **order))) return 0;
    return has_slots ? order_by_slots(agents, range, simd, *order, ids)
                     : order_by_sorting(agents, range, *order, ids);
}

// In a large crowd, several columns are often the same for everybody.
void lineup_gather(const void *column, uint32_t rows, const uint32_t *restrict order,
                   uint32_t count, void *to) {
    const size_t size = sizeof(wchar_t);
    _Static_assert(sizeof(wchar_t) == sizeof(uint32_t), "wmemset() fills with four bytes");
    if (count == 0) return;
    const char *from = column;
    if (memcmp(from, from + size, (rows - 1) * size) == 0) {
        wchar_t value;
        memcpy(&value, from, size);
        wmemset(to, value, count);
        return;
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) memcpy((char *)to + i * size, from + order[i] * size, size);
}
