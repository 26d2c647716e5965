// What a world's thread hands to the recorder's.
#pragma once

#include "host/people/pose_tray.h"
#include "host/record/camera.h"
#include "host/record/stored.h"
#include "storage/messages.h"
#include "storage/tallies.h"

// Those of one tick come in this order.
typedef enum {
    ENTRY_COMMAND,
    ENTRY_NAME,
    ENTRY_GAP,
    ENTRY_EVENT,
    ENTRY_MESSAGE,  // among the events
    ENTRY_SAMPLE,
    ENTRY_CHECKPOINT,
    ENTRY_TICK,
    // These come at any time.
    ENTRY_TEXT,
    ENTRY_PARTICIPANT,
    ENTRY_POSES,
    ENTRY_POSE_CHUNK,  // what a draft makes of those
} EntryKind;

// It owns what it points to.
typedef struct {
    EntryKind kind;
    union {
        StoredCommand command;
        struct {
            uint32_t avatar;
            char *text;
        } name;
        struct {
            uint32_t ticket, speaker;
            char *text;
        } note;
        StoredGap gap;
        StoredEvent event;
        StoredSample sample;
        StoredParticipant participant;
        PoseLoad poses;
        StoredPoses pose_chunk;
        struct {
            StoredMessage *row;
            size_t size;
        } message;
        struct {
            uint64_t tick;
            Bytes state;
        } checkpoint;
        struct {
            uint64_t number;
            uint64_t hash, state_hash;  // the same, or else of its motion and zero
            Shot *shot;                 // NULL between frames, and for a frame that was dropped
        } tick;
    };
} Entry;

typedef ARRAY(Entry) Entries;

size_t entry_bytes(const Entry *entry);  // about the memory that it holds
void entry_release(Entry *entry);

// Takes the entry in any case: without memory it releases it, and is false.
bool entries_add(Entries *entries, Entry entry);
void entries_clear(Entries *entries);  // keeps the array's room
void entries_free(Entries *entries);
