// Carrying a run on, after the end of the process that recorded it. What writes belongs between
// store_begin() and store_commit().
#pragma once

#include "storage/forks.h"

typedef struct {
    uint64_t tick;
    uint64_t last_event, events_after;  // the numbers between these two are skipped
    bool crashed;                       // or else it had been stopped
    char resumed[24];                   // UTC, in the form of RFC 3339
} StoredResumption;

// Has the run go on from its last tick. This connection owns it, as after store_add_run().
void store_resume_run(Store *store, uint64_t run, const StoredResumption *it);

// As the selects of log.h.
void store_select_resumptions(Store *store, uint64_t run);
bool store_next_resumption(Store *store, StoredResumption *out);

uint64_t store_last_command_number(Store *store, uint64_t run);

// The tick from which on it has its last `count` events, or 0 if it has no more than those.
uint64_t store_tick_of_latest_events(Store *store, uint64_t run, uint32_t count);

// The numbers of its last message, and of the last that an avatar may have perceived; or 0.
void store_last_messages(Store *store, uint64_t run, uint64_t *any, uint64_t *perceived);

// A text that was typed, until its message comes out. store_next_text() reads them.
void store_add_waiting_text(Store *store, uint64_t run, const StoredText *text);
void store_select_waiting_texts(Store *store, uint64_t run);
