#include "host/record/counts.h"

enum { KIND_ROOM = 64 };

_Static_assert((int)TALLY_MESSAGES == (int)EVENT_MESSAGE, "messages are tallied as their kind");

StoredSample counts_sample(const World *world, const Snapshot *snapshot) {
    WorldCounts counts = world_count_people(world);
    uint32_t avatars = world_def(world)->population_count, inside = 0;
    double total_mps = 0;
    for (uint32_t i = 0; i < snapshot->count; i++) {
        if (snapshot->population[i] == avatars || snapshot->activity[i] == ACTIVITY_ARRIVED ||
            snapshot->half_length_m[i] > 0)
            continue;
        float vx_mps = snapshot->vx_mps[i], vy_mps = snapshot->vy_mps[i];
        total_mps += sqrtf(vx_mps * vx_mps + vy_mps * vy_mps);
        inside++;
    }
    return (StoredSample){snapshot->tick, counts.remaining, counts.spawned, counts.exited,
                          total_mps / MAX(inside, 1)};
}

static void flush(Store *store, uint64_t run, uint64_t tick, uint64_t counts[KIND_ROOM]) {
    for (uint32_t kind = 0; kind < KIND_ROOM; kind++) {
        if (counts[kind] > 0) store_add_tally(store, run, &(StoredTally){tick, kind, counts[kind]});
        counts[kind] = 0;
    }
}

void counts_write_tallies(Store *store, uint64_t run, uint64_t second_ticks, const Entries *rows) {
    uint64_t counts[KIND_ROOM] = {0}, end_tick = 0;
    for (uint32_t i = 0; i < rows->count; i++) {
        const Entry *row = &rows->items[i];
        bool is_message = row->kind == ENTRY_MESSAGE;
        if (!is_message && row->kind != ENTRY_EVENT) continue;
        uint64_t tick = is_message ? row->message.row->cells[SAID_TICK].integer : row->event.tick;
        if (tick > end_tick) {
            flush(store, run, end_tick, counts);
            end_tick = tally_tick_of(tick, second_ticks);
        }
        counts[is_message ? TALLY_MESSAGES : row->event.kind]++;
    }
    flush(store, run, end_tick, counts);
}
