#include "host/run/verify.h"

#include <string.h>

#include "host/record/frames.h"
#include "host/talk/message_row.h"
#include "jobs/steady_clock.h"

// One of the two tables that hold a run's events.
typedef struct {
    bool has_messages;
    void (*select)(Store *store, uint64_t run, uint64_t tick);
    bool (*match)(Store *store, const World *world, const Event *event, uint64_t *tick);
    uint64_t next_tick;  // that has a row, or UINT64_MAX
    uint64_t matched;
} Ledger;

typedef struct {
    const RecordedRun *run;
    Replay *replay;
    FrameReader frames;
    BlockRows replayed;
    Bytes switches;  // of the same frame
    Ledger events, messages;
    uint64_t next_checkpoint_tick;  // UINT64_MAX for none
    Verification counts;
} Verifier;

static bool same_event(const StoredEvent *a, StoredEvent b) {
    return a->kind == b.kind && a->agent == b.agent && a->area == b.area &&
           a->has_place == b.has_place && a->surface == b.surface && a->x_m == b.x_m &&
           a->y_m == b.y_m && a->subject == b.subject && a->value == b.value;
}

// Each of these reads a row and gives its tick, or UINT64_MAX after the last. It is true if the row
// is that of `event`, which may be NULL.

static bool match_event(Store *store, const World *world, const Event *event, uint64_t *tick) {
    StoredEvent stored;
    *tick = store_next_event(store, &stored) ? stored.tick : UINT64_MAX;
    return event && *tick == event->tick &&
           same_event(&stored, stored_from_event(world_def(world), event, 0));
}

static bool match_message(Store *store, const World *world, const Event *event, uint64_t *tick) {
    StoredMessage stored;
    *tick = store_next_message(store, &stored) ? stored.cells[SAID_TICK].integer : UINT64_MAX;
    if (!event || *tick != event->tick) return false;
    MessageRow row;
    message_row(world, event, 0, NULL, &row);
    return stored_messages_agree(&stored, &row.stored);
}

static const Event *next_in(const Ledger *ledger, const Event *events, uint32_t count,
                            uint32_t *index) {
    while (*index < count) {
        const Event *event = &events[(*index)++];
        if ((event->kind == EVENT_MESSAGE) == ledger->has_messages) return event;
    }
    return NULL;
}

static Status check_ledger(const RecordedRun *run, Ledger *ledger, const World *world, Error *err) {
    uint64_t tick = world_tick(world);
    uint32_t count = 0, index = 0;
    const Event *events = world_events(world, &count);
    const Event *event = next_in(ledger, events, count, &index);
    if (!event && tick < ledger->next_tick) return STATUS_OK;

    ledger->select(run->store, run->row.id, tick);
    for (; ledger->match(run->store, world, event, &ledger->next_tick); ledger->matched++)
        event = next_in(ledger, events, count, &index);
    store_end_select(run->store);
    if (!event && ledger->next_tick > tick) return STATUS_OK;
    return replay_differs(
        run, tick,
        ledger->has_messages ? "the replay gives other messages" : "the replay gives other events",
        err);
}

// An earlier release stored fewer columns, which are those of `a`.
static bool same_rows(const BlockRows *a, const BlockRows *b) {
    size_t size = a->count * sizeof(uint32_t);
    bool same =
        !(a->columns & ~b->columns) && a->count == b->count && memcmp(a->id, b->id, size) == 0;
    for (int column = 0; same && column < COLUMN_COUNT; column++)
        same =
            !(a->columns >> column & 1) || memcmp(a->values[column], b->values[column], size) == 0;
    return same;
}

static bool same_bytes(const Bytes *a, const Bytes *b) {
    return a->count == b->count && memcmp(a->items, b->items, a->count) == 0;
}

static Status check_frame(Verifier *verifier, const World *world, Error *err) {
    const BlockRows *stored = NULL;
    Status status = frame_reader_get(&verifier->frames, world_tick(world), &stored, err);
    if (status != STATUS_OK || !stored) return status;
    status = frame_from_world(world, &verifier->replayed, &verifier->switches, err);
    verifier->counts.frames++;
    if (status != STATUS_OK || (same_rows(stored, &verifier->replayed) &&
                                same_bytes(&verifier->frames.switches, &verifier->switches)))
        return status;
    return replay_differs(verifier->run, world_tick(world), "the replay gives another frame", err);
}

static Status check_checkpoint(Verifier *verifier, uint64_t tick, Error *err) {
    if (verifier->next_checkpoint_tick < tick)
        verifier->next_checkpoint_tick =
            store_checkpoint_from(verifier->run->store, verifier->run->row.id, tick);
    if (verifier->next_checkpoint_tick != tick || tick == 0) return STATUS_OK;
    verifier->counts.checkpoints++;
    return replay_check_checkpoint(verifier->replay, err);
}

static Status check_tick(Verifier *verifier, uint64_t tick, Error *err) {
    const World *world = replay_world(verifier->replay);
    uint64_t before = world_tick(world);
    Status status = before < tick ? replay_seek(verifier->replay, before + 1, err) : STATUS_OK;
    if (status != STATUS_OK) return status;
    if (world_tick(world) != tick) {
        verifier->counts.skipped_ticks++;
        return STATUS_OK;
    }
    verifier->counts.ticks++;
    bool has_events = replay_has_stepped(verifier->replay);
    if (has_events) status = check_ledger(verifier->run, &verifier->events, world, err);
    if (has_events && status == STATUS_OK)
        status = check_ledger(verifier->run, &verifier->messages, world, err);
    if (status == STATUS_OK) status = check_frame(verifier, world, err);
    return status == STATUS_OK ? check_checkpoint(verifier, tick, err) : status;
}

Status verify_run(const RecordedRun *run, Progress progress, Verification *out, Error *err) {
    return verify_part(run, 0, INFINITY, progress, out, err);
}

Status verify_part(const RecordedRun *run, uint64_t after_tick, double until_s, Progress progress,
                   Verification *out, Error *err) {
    Verifier verifier = {
        .run = run,
        .frames = {.store = run->store, .run = &run->row},
        .events = {.select = store_select_events, .match = match_event},
        .messages = {true, .select = store_select_messages, .match = match_message}};
    Status status = replay_create(run, &verifier.replay, err);
    bool carries_on = after_tick > run->row.first_tick;
    if (status == STATUS_OK && carries_on)
        status = replay_seek(verifier.replay, MIN(after_tick, run->row.ticks), err);
    verifier.counts.last_tick = MIN(after_tick, run->row.ticks);
    for (uint64_t tick = carries_on ? verifier.counts.last_tick + 1 : run->row.first_tick;
         status == STATUS_OK && tick <= run->row.ticks; tick++) {
        status = check_tick(&verifier, tick, err);
        if (status == STATUS_OK) status = range_report(run_range(&run->row), progress, tick, err);
        verifier.counts.last_tick = tick;
        bool is_at_checkpoint = tick > run->row.first_tick && tick == verifier.next_checkpoint_tick;
        if (is_at_checkpoint && steady_now_s() >= until_s) break;
    }
    if (status == STATUS_OK) status = stored_status(run->store, err);
    verifier.counts.events = verifier.events.matched;
    verifier.counts.messages = verifier.messages.matched;
    if (status == STATUS_OK) verifier.counts.hash = world_hash(replay_world(verifier.replay));
    if (status == STATUS_OK) *out = verifier.counts;
    replay_destroy(verifier.replay);
    frame_reader_free(&verifier.frames);
    block_rows_free(&verifier.replayed);
    free(verifier.switches.items);
    return status;
}
