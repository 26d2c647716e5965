#include "host/record/entry.h"

#include <string.h>

size_t entry_bytes(const Entry *entry) {
    size_t bytes = sizeof *entry;
    if (entry->kind == ENTRY_NAME) bytes += strlen(entry->name.text);
    if (entry->kind == ENTRY_TEXT) bytes += strlen(entry->note.text);
    if (entry->kind == ENTRY_MESSAGE) bytes += entry->message.size;
    if (entry->kind == ENTRY_POSES) bytes += entry->poses.count * sizeof(PoseRow);
    if (entry->kind == ENTRY_POSE_CHUNK) bytes += entry->pose_chunk.bytes.size;
    if (entry->kind == ENTRY_CHECKPOINT) bytes += entry->checkpoint.state.count;
    if (entry->kind == ENTRY_TICK && entry->tick.shot)
        bytes += sizeof(Shot) + entry->tick.shot->size;
    return bytes;
}

void entry_release(Entry *entry) {
    if (entry->kind == ENTRY_NAME) free(entry->name.text);
    if (entry->kind == ENTRY_TEXT) free(entry->note.text);
    if (entry->kind == ENTRY_MESSAGE) free(entry->message.row);
    if (entry->kind == ENTRY_POSES) free(entry->poses.rows);
    if (entry->kind == ENTRY_POSE_CHUNK) free(entry->pose_chunk.bytes.data);
    if (entry->kind == ENTRY_CHECKPOINT) free(entry->checkpoint.state.items);
    if (entry->kind == ENTRY_TICK) free(entry->tick.shot);
}

bool entries_add(Entries *entries, Entry entry) {
    if (ARRAY_PUSH(entries, entry)) return true;
    entry_release(&entry);
    return false;
}

void entries_clear(Entries *entries) {
    for (uint32_t i = 0; i < entries->count; i++) entry_release(&entries->items[i]);
    entries->count = 0;
}

void entries_free(Entries *entries) {
    entries_clear(entries);
    free(entries->items);
    *entries = (Entries){0};
}
