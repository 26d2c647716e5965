#include "host/run/run_history.h"

// A run from before there were samples has only its first frame to start from.
static Status count_first_frame(RunFrames *frames, const Throng__V1__Scene *scene,
                                StoredSample *out, Error *err) {
    *out = (StoredSample){.tick = frames->run->row.first_tick, .mean_speed_mps = NAN};
    RunFrame frame;
    Status status = run_frames_get(frames, out->tick, &frame, err);
    for (uint32_t i = 0; status == STATUS_OK && frame.rows && i < frame.rows->count; i++)
        out->inside +=
            (size_t)frame.rows->values[COLUMN_POPULATION][i] + 1 < scene->n_populations &&
            frame.rows->values[COLUMN_ACTIVITY][i] != ACTIVITY_ARRIVED;
    out->entered = out->inside;
    return status;
}

static uint64_t count_since(const RecordedRun *run, const StoredSample *sample, uint64_t end_tick,
                            int kind) {
    return store_sum_tallies(run->store, run->row.id, sample->tick, end_tick, 1ull << kind);
}

// Takes the sample of `tick` or, where it has none, carries the last one forward by the events.
static void advance(const RecordedRun *run, uint64_t tick, StoredSample *sample) {
    StoredSample stored;
    if (store_find_sample(run->store, run->row.id, tick, &stored) && stored.tick > sample->tick)
        *sample = stored;
    if (sample->tick == tick) return;
    uint64_t end_tick = tally_tick_of(tick, tally_ticks(run->row.tick_rate_hz));
    uint64_t entered = count_since(run, sample, end_tick, EVENT_SPAWNED);
    uint64_t arrived = count_since(run, sample, end_tick, EVENT_ARRIVED);
    uint64_t removed = count_since(run, sample, end_tick, EVENT_REMOVED);
    uint64_t inside = sample->inside + entered;
    *sample = (StoredSample){tick, inside - MIN(inside, arrived + removed),
                             sample->entered + entered, sample->arrived + arrived, NAN};
}

Status run_history(RunFrames *frames, const Throng__V1__Scene *scene, TickRange range,
                   uint64_t every_s, Samples *out, Error *err) {
    const RecordedRun *run = frames->run;
    uint64_t step = every_s * tally_ticks(run->row.tick_rate_hz), tick = run->row.first_tick;
    StoredSample sample;
    Status status = store_find_sample(run->store, run->row.id, tick, &sample)
                        ? STATUS_OK
                        : count_first_frame(frames, scene, &sample, err);
    if (status != STATUS_OK) return status;
    if (range.first > tick) tick = MIN(tally_tick_of(range.first, step), run->row.ticks);
    while (tick <= range.last) {
        advance(run, tick, &sample);
        if (!ARRAY_PUSH(out, sample)) return error_no_memory(err);
        if (tick >= run->row.ticks) break;
        tick = MIN(tally_tick_of(tick + 1, step), run->row.ticks);
    }
    return stored_status(run->store, err);
}
