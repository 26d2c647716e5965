// What happened in a run, tick by tick. What writes belongs between store_begin() and
// store_commit().
#pragma once

#include "storage/store.h"

typedef struct {
    uint32_t surface;  // UINT32_MAX for no place
    float x, y;
} StoredPoint;

// What a command says. An index is UINT32_MAX for none.
typedef struct {
    uint32_t area, door, flight, locked_door;
    StoredPoint near, final;
    uint32_t ticket;
} StoredContent;

typedef struct {
    uint64_t tick, number;
    uint32_t kind, agent;
    float x, y;
    bool has_facing;
    float facing_rad;
    bool has_surface;
    uint32_t surface;
    uint32_t population;  // UINT32_MAX for all
    uint32_t subject, value;
    float amount;
    bool has_content;
    StoredContent content;
} StoredCommand;

typedef struct {
    uint64_t tick, number;
    uint32_t kind, agent;
    uint32_t area;   // UINT32_MAX for none
    bool has_place;  // without one, the next three are zero
    uint32_t surface;
    double x_m, y_m;
    uint32_t subject, value;
} StoredEvent;

// The rows of a range of ticks that pass every part. It looks at all that the range has.
typedef struct {
    uint64_t first_tick, last_tick;
    uint64_t after_number, before_number;
    uint64_t kinds;  // bit k for kind k
    uint32_t agent;  // or 0; a message's source or destination
    bool newest_first;
} EventSearch;

// A series holds bytes for stretches of ticks, which do not overlap.
typedef enum { SERIES_HASHES, SERIES_FRAMES, SERIES_CHECKPOINTS, SERIES_COUNT } Series;

typedef struct {
    uint64_t first_tick, last_tick;  // the same for a checkpoint
    bool is_key;                     // it can be read without the chunks before it
    StoreBlob bytes;
} StoredChunk;

typedef enum { GAP_FRAMES, GAP_COMMANDS, GAP_POSES, GAP_KIND_COUNT } GapKind;

const char *gap_name(GapKind lost);  // as in "frames"

typedef struct {
    GapKind lost;
    uint64_t first_tick, last_tick;
} StoredGap;

void store_add_command(Store *store, uint64_t run, const StoredCommand *command);
void store_add_event(Store *store, uint64_t run, const StoredEvent *event);
void store_add_chunk(Store *store, uint64_t run, Series series, const StoredChunk *chunk);
void store_add_gap(Store *store, uint64_t run, const StoredGap *gap);  // joins one that it touches
void store_add_name(Store *store, uint64_t run, uint32_t avatar, const char *name);

// Lets store_trim_run() forget the avatar's name and code along with that tick.
void store_mark_left(Store *store, uint64_t run, uint32_t avatar, uint64_t tick);

// Each select finds the rows from a tick on, in order. Read them with its `next` until that is
// false, or stop sooner with store_end_select().
void store_select_commands(Store *store, uint64_t run, uint64_t tick);
bool store_next_command(Store *store, StoredCommand *out);
void store_select_events(Store *store, uint64_t run, uint64_t tick);
bool store_next_event(Store *store, StoredEvent *out);
void store_search_events(Store *store, uint64_t run, const EventSearch *search);
void store_end_select(Store *store);

// Each of these finds the first that ends at or after `tick`.
bool store_find_chunk(Store *store, uint64_t run, Series series, uint64_t tick, StoredChunk *out);
bool store_find_gap(Store *store, uint64_t run, GapKind lost, uint64_t tick, StoredGap *out);

// The first tick of the key chunk that decoding starts at, if any chunk of frames spans `tick`.
bool store_find_key_frame(Store *store, uint64_t run, uint64_t tick, uint64_t *out);

bool store_read_name(Store *store, uint64_t run, uint32_t avatar, StoreBlob *out);

// The tick of the last checkpoint at or before `tick`, or 0.
uint64_t store_checkpoint_before(Store *store, uint64_t run, uint64_t tick);

// The tick of the first checkpoint at or after `tick`, or UINT64_MAX.
uint64_t store_checkpoint_from(Store *store, uint64_t run, uint64_t tick);
