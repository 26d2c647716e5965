// What a fork needs of its parent's rows, and bookmarks. What writes belongs between store_begin()
// and store_commit().
#pragma once

#include "storage/store.h"

enum { BOOKMARK_NAME_BYTES = 64 };

typedef struct {
    uint64_t tick;
    char name[BOOKMARK_NAME_BYTES + 1];
} StoredBookmark;

// An empty name removes it.
void store_set_bookmark(Store *store, uint64_t run, const StoredBookmark *bookmark);

// As the selects of log.h.
void store_select_bookmarks(Store *store, uint64_t run);
bool store_next_bookmark(Store *store, StoredBookmark *out);

// The numbers of the last event and the last ticket up to a tick, or 0. Each reads a row or two.
uint64_t store_last_event_number(Store *store, uint64_t run, uint64_t tick);
uint32_t store_last_ticket(Store *store, uint64_t run, uint64_t tick);

typedef struct {
    uint32_t ticket, speaker;
    const char *text;  // until the next call on the store
} StoredText;

// The texts of tickets up to `last_ticket` that came out in a range of ticks, in their order.
void store_select_texts(Store *store, uint64_t run, uint64_t first_tick, uint64_t last_tick,
                        uint32_t last_ticket);
bool store_next_text(Store *store, StoredText *out);
