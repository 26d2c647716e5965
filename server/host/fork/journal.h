// A live world's past, in bounded memory: a checkpoint every ten seconds, and the commands since.
// Beyond its budget it first thins out the older checkpoints, and then lets go of its start.
#pragma once

#include <stdatomic.h>

#include "host/talk/notes.h"

enum {
    JOURNAL_BYTES = 64 << 20,
    JOURNAL_RECORDED_BYTES = 2 << 20,  // the database has all but the last moments
};

// Forks share what is before them, and it does not change once it is shared.
typedef struct {
    atomic_uint references;
    Bytes bytes;
} Page;

typedef struct {
    uint64_t tick;
    uint64_t event_count;  // these two are at that tick
    uint32_t last_ticket;
    Page *state;     // NULL at tick 0, which the seed gives, and once it is thinned out
    Page *commands;  // the movements held at that tick, and then all that were given after it
} Leg;

// A typed text, which no world holds.
typedef struct {
    Note note;
    uint64_t said_tick, settled_tick;  // the second is 0 until it has come out
} Saying;

// All zeros, with a budget, is an empty one.
typedef struct {
    size_t budget_bytes;
    size_t bytes;
    ARRAY(Leg) legs;
    ARRAY(Saying) sayings;  // in the order of the tickets
} Journal;

void journal_free(Journal *journal);

// True if a leg is to start at the world's tick. journal_note_held() then follows for each avatar.
// Without memory, each of these makes the journal start afresh at the next tick.
bool journal_is_due(const Journal *journal, const World *world);
void journal_start_leg(Journal *journal, const World *world, uint64_t event_count,
                       uint32_t last_ticket);
void journal_note_held(Journal *journal, const Command *movement);

// One that was accepted, and is part of `tick`.
void journal_note_command(Journal *journal, uint64_t tick, const Command *command);
void journal_note_text(Journal *journal, uint64_t tick, const Note *note);

// After notes_settle().
void journal_settle(Journal *journal, uint64_t tick, const Notes *notes);
void journal_erase_texts(Journal *journal, AgentId speaker);

// The leg from which a tick is reached, or NULL if it is no longer kept.
const Leg *journal_start_for(const Journal *journal, uint64_t tick);

// The journal as it was at a tick, for another thread to have. False without memory.
bool journal_branch(const Journal *journal, uint64_t tick, Journal *out);

typedef struct {
    uint64_t tick;
    Command command;
} Minute;

// Reads the command at `*offset`, and moves that on. False after the leg's last.
bool leg_next(const Leg *leg, uint32_t *offset, Minute *out);
