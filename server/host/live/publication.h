// What a world's thread tells the event loop. Only the latest counts.
#pragma once

#include "host/live/stopwatch.h"
#include "throng/v1/world.pb-c.h"
#include "world/snapshot.h"

#define PHASE(NAME) THRONG__V1__PHASE__PHASE_##NAME
#define MODE(NAME) THRONG__V1__MODE__MODE_##NAME

enum { TICK_BUCKET_COUNT = 10 };
extern const double tick_bucket_limits_s[TICK_BUCKET_COUNT];

typedef struct {
    uint64_t count;
    uint64_t late;  // ticks that were still not done when the next should have begun
    double total_s;
    double lost_s;                       // by which it has fallen behind the clock for good
    uint64_t within[TICK_BUCKET_COUNT];  // ticks that took no longer than each limit
} TickStats;

typedef struct {
    AgentId avatar;
    uint64_t number;  // of the last input that a tick has applied
} AppliedInput;

typedef struct {
    Throng__V1__WorldInfo info;  // its texts last as long as the hosted world
    Snapshot *snapshot;
    uint64_t snapshot_serial;  // from 1; a join makes a new snapshot of the same tick
    double due_s;              // when the tick was due, on the steady clock
    uint64_t event_count;      // the number of the last
    uint64_t earlier_events;   // that with which a resumed world began
    bool is_only_in_run;       // it has ended, and left its past to the database
    bool has_hash;             // always, once the world has ended
    uint64_t hash;             // straight after the last step
    TickStats ticks;
    StageTimes stages;
    Throng__V1__SharedReplay replay;  // that of `info`, if it has one
    uint64_t news_serial;             // rises when that, the successor or the pace changes
    Throng__V1__MessageCount messages[MESSAGE_TYPE_END];       // by type
    Throng__V1__MessageCount *message_list[MESSAGE_TYPE_END];  // that of `info`
    uint32_t input_count;
    AppliedInput inputs[WORLD_MAX_AVATARS];  // in the order of the ids
} Publication;

// `to` is all zeros or an earlier publication. Each holds a reference to its snapshot.
void publication_copy(Publication *to, const Publication *from);

void publication_count_messages(Publication *publication, const uint64_t counts[MESSAGE_TYPE_END]);

// The number of the avatar's last input that the snapshot shows, or 0.
uint64_t publication_input(const Publication *publication, AgentId avatar);

static inline bool publication_has_ended(const Publication *publication) {
    return publication->info.phase == PHASE(ENDED);
}

// True if the next tick comes with the clock, without anybody asking.
static inline bool publication_is_ticking(const Publication *publication) {
    return publication->info.mode == MODE(REALTIME) && publication->info.phase == PHASE(RUNNING);
}

static inline bool publication_is_overloaded(const Publication *publication) {
    return publication->info.actual_speed < publication->info.speed;
}

void tick_stats_add(TickStats *stats, double took_s, bool late);
