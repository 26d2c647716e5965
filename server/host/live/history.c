#include "host/live/history.h"

void history_free(History *history) { free(history->samples.items); }

static TickTimes together(TickTimes a, TickTimes b) {
    return (TickTimes){a.count + b.count, a.total_s + b.total_s, MAX(a.longest_s, b.longest_s)};
}

void history_note_tick(History *history, double took_s) {
    history->times = together(history->times, (TickTimes){1, took_s, took_s});
}

// Each sample that goes hands its ticks' times on to the next.
static void halve(History *history) {
    HistorySample *samples = history->samples.items;
    history->times = together(samples[HISTORY_MOST_SAMPLES - 1].times, history->times);
    for (size_t i = 2; i < HISTORY_MOST_SAMPLES; i += 2) {
        samples[i].times = together(samples[i - 1].times, samples[i].times);
        samples[i / 2] = samples[i];
    }
    history->samples.count /= 2;
    history->every_ticks *= 2;
}

void history_watch(History *history, const World *world, bool is_end) {
    uint64_t tick = world_tick(world);
    uint32_t count = history->samples.count;
    if (history->every_ticks == 0)
        history->every_ticks = (uint64_t)MAX(round(world_def(world)->tick_rate_hz), 1);
    if (tick % history->every_ticks != 0 && !is_end) return;
    if (count > 0 && history->samples.items[count - 1].tick == tick) return;
    WorldCounts counts = world_count_people(world);
    HistorySample sample = {.tick = tick,
                            .entered = counts.spawned,
                            .arrived = counts.exited,
                            .inside = counts.remaining,
                            .mean_speed_mps = world_mean_speed_mps(world),
                            .times = history->times};
    // Without memory the charts have a gap, which is no reason to end a world.
    if (ARRAY_PUSH(&history->samples, sample)) history->times = (TickTimes){0};
    if (history->samples.count == HISTORY_MOST_SAMPLES && !is_end) halve(history);
}

Throng__V1__History *history_to_wire(const History *history, uint64_t after_tick) {
    size_t first = 0;
    while (after_tick > 0 && first < history->samples.count &&
           history->samples.items[first].tick <= after_tick)
        first++;
    size_t count = history->samples.count - first;
    // The columns follow the message, the widest first.
    Throng__V1__History *out =
        malloc(sizeof *out + count * (3 * sizeof(uint64_t) + 4 * sizeof(float)));
    if (!out) return NULL;
    throng__v1__history__init(out);
    out->n_tick = out->n_entered = out->n_arrived = out->n_inside = out->n_mean_speed_mps =
        out->n_tick_s = out->n_longest_tick_s = count;
    out->tick = (uint64_t *)(out + 1);
    out->entered = out->tick + count;
    out->arrived = out->entered + count;
    out->inside = (uint32_t *)(out->arrived + count);
    out->mean_speed_mps = (float *)(out->inside + count);
    out->tick_s = out->mean_speed_mps + count;
    out->longest_tick_s = out->tick_s + count;
    for (size_t i = 0; i < count; i++) {
        const HistorySample *sample = &history->samples.items[first + i];
        out->tick[i] = sample->tick;
        out->entered[i] = sample->entered;
        out->arrived[i] = sample->arrived;
        out->inside[i] = sample->inside;
        out->mean_speed_mps[i] = sample->mean_speed_mps;
        out->tick_s[i] = (float)(sample->times.total_s / MAX(sample->times.count, 1));
        out->longest_tick_s[i] = (float)sample->times.longest_s;
    }
    return out;
}
