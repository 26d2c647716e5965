#include "host/record/draft.h"

#include <string.h>

#include "host/record/counts.h"
#include "storage/resumptions.h"

// Bounds what a reader unpacks at once.
enum { CHUNK_BYTES = 1 << 20, HASHES_PER_CHUNK = 4096 };

static void add_row(Draft *draft, Entry row) {
    draft->bytes += entry_bytes(&row);
    if (!entries_add(&draft->rows, row)) draft->out_of_memory = true;
}

static void add_chunk(Draft *draft, Series series, StoredChunk chunk) {
    if (chunk.bytes.data && ARRAY_PUSH(&draft->chunks[series], chunk)) {
        draft->bytes += chunk.bytes.size;
        if (series == SERIES_FRAMES) draft->sealed_frame_bytes += chunk.bytes.size;
        return;
    }
    free(chunk.bytes.data);
    draft->out_of_memory = true;
}

static void clear_chunks(Draft *draft, Series series) {
    for (uint32_t i = 0; i < draft->chunks[series].count; i++) {
        draft->bytes -= draft->chunks[series].items[i].bytes.size;
        free(draft->chunks[series].items[i].bytes.data);
    }
    draft->chunks[series].count = 0;
    if (series == SERIES_FRAMES) draft->sealed_frame_bytes = 0;
}

// A gap starts just after the frame before it, so that gaps of neighbouring frames touch and join.
static void mark_frames_lost(Draft *draft, uint64_t first_tick, uint64_t last_tick) {
    uint64_t every = draft->frame_every_ticks;
    draft->frames_dropped += (last_tick - first_tick) / every + 1;
    draft->frames.continues = false;
    StoredGap gap = {GAP_FRAMES, first_tick - MIN(first_tick, every - 1), last_tick};
    Entry *last = draft->rows.count > 0 ? &draft->rows.items[draft->rows.count - 1] : NULL;
    if (last && last->kind == ENTRY_GAP && last->gap.lost == GAP_FRAMES &&
        last->gap.last_tick + 1 == gap.first_tick)
        last->gap.last_tick = last_tick;
    else
        add_row(draft, (Entry){.kind = ENTRY_GAP, .gap = gap});
}

static void seal_frames(Draft *draft) {
    StoredChunk chunk;
    if (draft->frames.size == 0) return;
    if (frame_writer_seal(&draft->frames, &chunk))
        add_chunk(draft, SERIES_FRAMES, chunk);
    else
        mark_frames_lost(draft, chunk.first_tick, chunk.last_tick);
}

static void seal_hashes(Draft *draft) {
    uint32_t count = draft->open_hashes.count;
    if (count == 0) return;
    StoreBlob bytes = {draft->open_hashes.items, count * sizeof(uint64_t)};
    memset(&draft->open_hashes, 0, sizeof draft->open_hashes);
    add_chunk(draft, SERIES_HASHES,
              (StoredChunk){draft->tick + 1 - count, draft->tick, true, bytes});
}

void draft_seal(Draft *draft) {
    seal_frames(draft);
    seal_hashes(draft);
}

static bool within_budget(Draft *draft) {
    uint64_t budget = draft->frame_budget_bytes;
    if (budget == 0) return true;
    if (draft->stored_frame_bytes + draft->sealed_frame_bytes + draft->frames.size >= budget)
        seal_frames(draft);
    return draft->stored_frame_bytes + draft->sealed_frame_bytes < budget;
}

static void add_tick(Draft *draft, const Entry *entry, bool keep_frames) {
    uint64_t tick = entry->tick.number;
    if (tick != draft->tick + 1 || draft->open_hashes.count == HASHES_PER_CHUNK) seal_hashes(draft);
    draft->tick = tick;
    draft->hash = entry->tick.state_hash;
    if (!ARRAY_PUSH(&draft->open_hashes, entry->tick.hash)) draft->out_of_memory = true;

    if (tick % draft->frame_every_ticks != 0) return;
    if (entry->tick.shot && entry->tick.shot->is_key) seal_frames(draft);
    bool kept = keep_frames && entry->tick.shot && within_budget(draft) &&
                frame_writer_add(&draft->frames, entry->tick.shot);
    if (!kept || draft->frames.size >= CHUNK_BYTES) seal_frames(draft);
    if (!kept) mark_frames_lost(draft, tick, tick);
}

static void add_checkpoint(Draft *draft, const Entry *entry) {
    StoredChunk chunk = {entry->checkpoint.tick, entry->checkpoint.tick, true, {0}};
    stored_pack(entry->checkpoint.state.items, entry->checkpoint.state.count, &chunk.bytes);
    add_chunk(draft, SERIES_CHECKPOINTS, chunk);
}

static void add_poses(Draft *draft, PoseLoad poses) {
    draft->poses_dropped += poses.dropped;
    if (poses.count == 0) return;
    pose_rows_sort(poses.rows, poses.count);
    for (uint32_t first = 0; first < poses.count;) {
        StoredPoses chunk = pose_rows_pack(poses.rows + first, poses.count - first);
        first += chunk.count;
        if (chunk.bytes.data)
            add_row(draft, (Entry){.kind = ENTRY_POSE_CHUNK, .pose_chunk = chunk});
        else
            draft->poses_dropped += chunk.count;
    }
}

void draft_absorb(Draft *draft, Entries *entries, bool keep_frames) {
    for (uint32_t i = 0; i < entries->count; i++) {
        Entry *entry = &entries->items[i];
        draft->changed = true;
        if (entry->kind == ENTRY_TICK) {
            add_tick(draft, entry, keep_frames);
        } else if (entry->kind == ENTRY_CHECKPOINT) {
            add_checkpoint(draft, entry);
        } else if (entry->kind == ENTRY_POSES) {
            add_poses(draft, entry->poses);
        } else {
            add_row(draft, *entry);
            continue;
        }
        entry_release(entry);
    }
    entries->count = 0;
}

void draft_drop_frames(Draft *draft) {
    for (uint32_t i = 0; i < draft->chunks[SERIES_FRAMES].count; i++) {
        const StoredChunk *chunk = &draft->chunks[SERIES_FRAMES].items[i];
        mark_frames_lost(draft, chunk->first_tick, chunk->last_tick);
    }
    clear_chunks(draft, SERIES_FRAMES);
}

static void write_row(Store *store, uint64_t run, const Entry *row) {
    switch (row->kind) {
        case ENTRY_COMMAND:
            store_add_command(store, run, &row->command);
            if (row->command.kind == COMMAND_LEAVE)
                store_mark_left(store, run, row->command.agent, row->command.tick);
            break;
        case ENTRY_NAME: store_add_name(store, run, row->name.avatar, row->name.text); break;
        case ENTRY_TEXT:
            store_add_waiting_text(
                store, run, &(StoredText){row->note.ticket, row->note.speaker, row->note.text});
            break;
        case ENTRY_PARTICIPANT: store_add_participant(store, run, &row->participant); break;
        case ENTRY_POSE_CHUNK: pose_chunk_store(store, run, &row->pose_chunk); break;
        case ENTRY_GAP: store_add_gap(store, run, &row->gap); break;
        case ENTRY_MESSAGE: store_add_message(store, run, row->message.row); break;
        case ENTRY_SAMPLE: store_add_sample(store, run, &row->sample); break;
        default: store_add_event(store, run, &row->event);
    }
}

void draft_write(Draft *draft, Store *store, const char *status) {
    for (uint32_t i = 0; i < draft->rows.count; i++)
        write_row(store, draft->run, &draft->rows.items[i]);
    counts_write_tallies(store, draft->run, draft->second_ticks, &draft->rows);
    for (Series series = 0; series < SERIES_COUNT; series++)
        for (uint32_t i = 0; i < draft->chunks[series].count; i++)
            store_add_chunk(store, draft->run, series, &draft->chunks[series].items[i]);
    if (draft->window_ticks > 0 && draft->tick > draft->window_ticks &&
        draft->chunks[SERIES_CHECKPOINTS].count > 0)
        store_trim_run(store, draft->run, draft->tick - draft->window_ticks);

    char hash[WORLD_HASH_TEXT_SIZE] = "";
    if (draft->hash != 0) world_hash_format(draft->hash, hash);
    store_set_progress(store, draft->run, status, draft->tick, hash);
    draft->frame_bytes_if_committed = store_frame_bytes(store, draft->run);
}

void draft_committed(Draft *draft) {
    entries_clear(&draft->rows);
    for (Series series = 0; series < SERIES_COUNT; series++) clear_chunks(draft, series);
    draft->stored_frame_bytes = draft->frame_bytes_if_committed;
    draft->bytes = 0;
    draft->changed = false;
}

void draft_free(Draft *draft) {
    entries_free(&draft->rows);
    for (Series series = 0; series < SERIES_COUNT; series++) {
        clear_chunks(draft, series);
        free(draft->chunks[series].items);
    }
    free(draft->open_hashes.items);
    frame_writer_free(&draft->frames);
}
