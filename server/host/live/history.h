// A live world's figures over time, in bounded memory: see History in insight.proto.
#pragma once

#include "throng/v1/insight.pb-c.h"
#include "world/world.h"

enum { HISTORY_MOST_SAMPLES = 4096 };

typedef struct {
    uint32_t count;
    double total_s, longest_s;
} TickTimes;

typedef struct {
    uint64_t tick, entered, arrived;
    uint32_t inside;
    float mean_speed_mps;
    TickTimes times;  // since the sample before
} HistorySample;

// All zeros is an empty one.
typedef struct {
    ARRAY(HistorySample) samples;
    uint64_t every_ticks;
    TickTimes times;  // since the last sample
} History;

void history_free(History *history);

// At the start and after each step. It takes a sample if one is due, or if this is an end.
void history_watch(History *history, const World *world, bool is_end);

void history_note_tick(History *history, double took_s);

// The samples after a tick, or all after zero. Release it with free(). NULL without memory.
Throng__V1__History *history_to_wire(const History *history, uint64_t after_tick);
