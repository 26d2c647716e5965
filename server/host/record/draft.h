// What a run has logged since its last commit, in the form in which it will be stored. It outlives
// a commit that fails, so the next one can try again.
#pragma once

#include "host/record/entry.h"
#include "host/record/frame_writer.h"

// Set the first five, and leave the rest zero.
typedef struct {
    uint64_t run;
    uint64_t frame_every_ticks;
    uint64_t second_ticks;        // see tally_ticks()
    uint64_t window_ticks;        // 0 to keep everything
    uint64_t frame_budget_bytes;  // 0 for no limit

    uint64_t tick, hash;  // the last that it knows of; a hash of zero is not known
    bool changed;
    bool out_of_memory;  // something other than frames was lost, at any time
    size_t bytes;        // of the rows and the sealed chunks
    uint64_t frames_dropped, poses_dropped;

    Entries rows;  // commands, names, gaps, events, messages, samples, participants and poses
    ARRAY(StoredChunk) chunks[SERIES_COUNT];
    ARRAY(uint64_t) open_hashes;  // they end at `tick`
    FrameWriter frames;
    uint64_t stored_frame_bytes, sealed_frame_bytes;
    uint64_t frame_bytes_if_committed;
} Draft;

// Takes the entries and leaves their array empty.
void draft_absorb(Draft *draft, Entries *entries, bool keep_frames);

// Closes the open chunks, so that all of the draft can be written.
void draft_seal(Draft *draft);

// Turns the frames of a sealed draft into a gap.
void draft_drop_frames(Draft *draft);

// Writes a sealed draft, within a transaction. If that commits, call draft_committed().
void draft_write(Draft *draft, Store *store, const char *status);
void draft_committed(Draft *draft);

void draft_free(Draft *draft);
