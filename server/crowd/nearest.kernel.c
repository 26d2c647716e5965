// The lanes share one list of candidates, and each keeps its best keys in order. A key is a squared
// distance whose low bits are replaced by the candidate's place in the list, so that choosing is
// nothing but integer minimum and maximum. Where those lost bits could change who is chosen, or the
// list overflows, a lane is done again exactly. Both ways give the same answer, so it does not
// matter that the list depends on the width.
#include "crowd/nearest.h"

#include "base/lanes_sort.h"

enum { PLACE_BITS = MOST_CANDIDATES - 1, NO_KEY = INT32_MAX, USUAL_SLOTS = 11 };

// An agent first looks this much beyond its farthest neighbour of the last tick.
static const float SEARCH_MARGIN_M = 0.15f;

typedef struct {
    const Crowd *crowd;
    uint32_t first;
    Wide2 at_m;
    uint32_t slots;  // one more than any lane wants, to see whether the last is a near tie
    IntLanes keys[MOST_NEIGHBORS + 1];
    uint32_t *rows;
    uint32_t row_count;
} Search;

// The least key of anybody that far away.
LANES_INLINE IntLanes key_at(Lanes distance_m) {
    return lanes_to_bits(distance_m * distance_m) & ~PLACE_BITS;
}

// The groups work along their band, and are the first to read the one above it.
LANES_INLINE void fetch_for_later_group(const Crowd *crowd, uint32_t row) {
    PREFETCH(crowd->agents.x_m + row);
    PREFETCH(crowd->agents.y_m + row);
#pragma GCC unroll 10
    for (uint32_t i = 0; i < LANE_COUNT + 4; i += CACHE_LINE_BYTES / sizeof(Body))
        PREFETCH(crowd->body + row + i);
}

// Lists everybody in the box. False if they do not fit.
LANES_INLINE bool search_list(Search *search, Box box) {
    const Agents *agents = &search->crowd->agents;
    uint32_t count = search->row_count;
    RowRuns runs = row_runs_in(&search->crowd->grid, box);
    while (row_runs_next(&runs)) {
        for (uint32_t row = runs.begin; row < runs.end; row += LANE_COUNT) {
            Lanes y_m = lanes_load(agents->y_m + row);
            Mask inside = mask_first(runs.end - row) & lanes_above(y_m, box.low.y) &
                          lanes_below(y_m, box.high.y);
            count += ints_compress(search->rows + count, inside, ints_sequence() + (int32_t)row);
            if (count > MOST_CANDIDATES) return false;
        }
    }
    search->row_count = count;
    fetch_for_later_group(search->crowd, runs.end + 2 * SIMD_MAX_LANES);
    return true;
}

// The keys of the candidates from `begin` on, followed by a batch of NO_KEY.
LANES_INLINE void search_measure(const Search *search, uint32_t begin, IntLanes *keys) {
    const float *x_m = search->crowd->agents.x_m, *y_m = search->crowd->agents.y_m;
    const uint32_t *rows = search->rows, end = search->row_count;
    Wide2 at_m = search->at_m;
    IntLanes places = ints_of((int32_t)begin);
#pragma GCC unroll 4
    for (size_t place = begin; place < end; place++, places += 1) {
        Wide2 offset = wide_sub(wide_of(x_m[rows[place]], y_m[rows[place]]), at_m);
        *keys++ = (lanes_to_bits(wide_length_sq(offset)) & ~PLACE_BITS) | places;
    }
#pragma GCC unroll 8
    for (uint32_t i = 0; i < BATCH; i++) keys[i] = ints_of(NO_KEY);
}

// Gives the lanes of the mask the best of the keys.
LANES_INLINE void search_rank(Search *search, Mask mask, const IntLanes *keys, uint32_t count,
                              uint32_t slots) {
    IntLanes best[1 + MOST_NEIGHBORS + 1];  // the first is the agent itself
    batch_sort(keys, best);
#pragma GCC unroll 11
    for (uint32_t slot = BATCH; slot <= slots; slot++) best[slot] = ints_of(NO_KEY);
    for (uint32_t i = BATCH; i < count; i += BATCH) batch_merge(keys + i, best, 1 + slots);
#pragma GCC unroll 11
    for (uint32_t slot = 0; slot < slots; slot++)
        search->keys[slot] = ints_select(mask, best[1 + slot], search->keys[slot]);
}

// Searches to at least `reach_m`. Returns the lanes for which the list had no room.
static Mask search_run(Search *search, Mask mask, Lanes reach_m) {
    IntLanes keys[MOST_CANDIDATES + BATCH];
    reach_m = reach_m + WALL_TOLERANCE_M;
    while (mask_any(mask)) {
        Mask part = lanes_in_first_band(search->crowd, search->first, mask);
        Box box = box_around_lanes(part, search->at_m, reach_m);
        uint32_t begin = search->row_count;
        if (!search_list(search, box)) break;
        uint32_t count = search->row_count - begin;
        search_measure(search, begin, keys);
        if (search->slots == USUAL_SLOTS)  // a constant, so that the keys stay in registers
            search_rank(search, part, keys, count, USUAL_SLOTS);
        else
            search_rank(search, part, keys, count, search->slots);
        mask ^= part;
    }
    return mask;
}

// What the keys say of each lane, given how far it has searched.
typedef struct {
    IntLanes count, last_key;
    Mask unsure;
} Verdict;

LANES_INLINE Verdict search_judge(const Search *search, IntLanes wanted, Lanes reach_m) {
    IntLanes limit = key_at(reach_m);
    IntLanes count = ints_of(0), last = ints_of(-1), next = search->keys[0];
    for (uint32_t slot = 0; slot + 1 < search->slots; slot++) {
        Mask taken = ints_lt(search->keys[slot], limit) & ints_lt(ints_of((int32_t)slot), wanted);
        count = ints_select(taken, ints_of((int32_t)slot + 1), count);
        last = ints_select(taken, search->keys[slot], last);
        next = ints_select(taken, search->keys[slot + 1], next);
    }
    IntLanes rival = ints_select(ints_eq(count, wanted), last & ~PLACE_BITS, limit);
    // Somebody in the agent's very place may have been taken for the agent itself.
    Mask twinned = ints_lt(search->keys[0], ints_of(MOST_CANDIDATES));
    return (Verdict){count, last, twinned | ints_eq(next & ~PLACE_BITS, rival)};
}

typedef struct {
    int32_t key;
    uint32_t row;
} Choice;

static void choice_insert(Choice *choices, uint32_t hole, Choice choice) {
    for (;
         hole > 0 && (choices[hole - 1].key > choice.key ||
                      (choices[hole - 1].key == choice.key && choices[hole - 1].row > choice.row));
         hole--)
        choices[hole] = choices[hole - 1];
    choices[hole] = choice;
}

// One agent's neighbours, chosen by all the bits of their distances. `out` has one slot to spare.
static uint32_t choose_exactly(const Crowd *crowd, uint32_t own, uint32_t wanted, float range_m,
                               Choice *out) {
    Vec2 at_m = agent_position(&crowd->agents, own);
    uint32_t count = 0;
    Box box = box_around(at_m, range_m + WALL_TOLERANCE_M);
    for (RowRuns runs = row_runs_in(&crowd->grid, box); row_runs_next(&runs);) {
        for (uint32_t row = runs.begin; row < runs.end; row++) {
            float distance_sq = vec2_length_sq(vec2_sub(agent_position(&crowd->agents, row), at_m));
            if (row == own || !(distance_sq < range_m * range_m)) continue;
            Choice choice = {.row = row};
            memcpy(&choice.key, &distance_sq, sizeof choice.key);
            choice_insert(out, count, choice);
            count = MIN(count + 1, wanted);
        }
    }
    for (uint32_t i = 0; i < count; i++)
        choice_insert(out, i, (Choice){out[i].key & ~PLACE_BITS, out[i].row});
    return count;
}

static void redo_exactly(const Search *search, Mask mask, IntLanes wanted, Lanes range_m,
                         Verdict *verdict, Neighbors *out) {
    IntLaneArray count = {verdict->count}, last_key = {verdict->last_key}, wants = {wanted};
    LaneArray range = {range_m};
    FOR_EACH_LANE(lane, mask) {
        Choice choices[MOST_NEIGHBORS + 1];
        uint32_t found = choose_exactly(search->crowd, search->first + lane,
                                        (uint32_t)wants.lane[lane], range.lane[lane], choices);
        count.lane[lane] = (int32_t)found;
        for (uint32_t i = 0; i < found; i++) {
            uint32_t place = MOST_CANDIDATES + lane * MOST_NEIGHBORS + i;
            out->rows[place] = choices[i].row;
            out->places[i].lane[lane] = (int32_t)place;
            last_key.lane[lane] = choices[i].key;
        }
    }
    verdict->count = count.all;
    verdict->last_key = last_key.all;
}

LANES_INLINE uint32_t most_of(Mask mask, IntLanes values) {
    return (uint32_t)lanes_greatest(ints_to_lanes(ints_select(mask, values, ints_of(0))));
}

void KERNEL(neighbors_find)(Crowd *crowd, uint32_t first, Mask mask, IntLanes wanted, Lanes range_m,
                            Neighbors *out) {
    Agents *agents = &crowd->agents;
    mask &= ints_lt(ints_of(0), wanted);
    Search search;  // too large to clear for every group
    search.crowd = crowd;
    search.first = first;
    search.at_m = wide_load(agents->x_m + first, agents->y_m + first);
    uint32_t slots = most_of(mask, wanted) + 1;
    search.slots = MAX(slots, USUAL_SLOTS);
    search.rows = out->rows;
    search.row_count = 0;
    out->first = out->rows[0] = first;
    for (uint32_t slot = 0; slot < search.slots; slot++) search.keys[slot] = ints_of(NO_KEY);

    Lanes reach_m = lanes_min(lanes_load(agents->search_m + first), range_m);
    Mask overflowed = search_run(&search, mask, reach_m);
    Verdict verdict = search_judge(&search, wanted, reach_m);
    Mask short_of = mask & ints_lt(verdict.count, wanted) & lanes_lt(reach_m, range_m);
    if (mask_any(short_of)) {
        overflowed |= search_run(&search, short_of, range_m);
        verdict = search_judge(&search, wanted, lanes_select(short_of, range_m, reach_m));
    }

    for (uint32_t slot = 0; slot + 1 < search.slots; slot++) {
        Mask taken = ints_lt(ints_of((int32_t)slot), verdict.count);
        out->places[slot].all = ints_select(taken, search.keys[slot] & PLACE_BITS, ints_of(0));
    }
    Mask redo = mask & (overflowed | verdict.unsure);
    if (mask_any(redo)) redo_exactly(&search, redo, wanted, range_m, &verdict, out);
    out->count = ints_select(mask, verdict.count, ints_of(0));
    out->most = most_of(mask, verdict.count);

    Lanes last_m =
        lanes_sqrt(lanes_from_bits(ints_max(verdict.last_key & ~PLACE_BITS, ints_of(0))));
    lanes_store_where(
        agents->search_m + first, mask,
        lanes_select(ints_eq(verdict.count, wanted), last_m + SEARCH_MARGIN_M, range_m));
}
