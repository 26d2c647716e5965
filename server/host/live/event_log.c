#include "host/live/event_log.h"

#include <pthread.h>
#include <string.h>

// A reader holds the lock, and with it perhaps a tick, for no more events than these.
enum { LOOKED_AT_ONCE = 2 * EVENT_LOG_BATCH, WITNESSES_AT_ONCE = 4 * WORLD_MAX_AVATARS };

#define AGED_EVERY_S 1.0

typedef struct {
    StoredEvent event;
    char *name;
    KeptMessage *message;
    double logged_s;  // since the log was first told the time
} Entry;

typedef enum { SHELF_COMMON, SHELF_PERCEIVED, SHELF_CHATTER, SHELF_COUNT } ShelfKind;

typedef struct {
    ARRAY(Entry) ring;  // its `count` entries start at `oldest`, and wrap round
    uint32_t oldest;
    uint64_t lost_number;  // of the last event that it let go of
} Shelf;

// An Events message in the making.
typedef struct {
    Throng__V1__Events events;
    Throng__V1__Event *pointers[EVENT_LOG_BATCH];
    EventView views[EVENT_LOG_BATCH];
    MessageView messages[EVENT_LOG_BATCH];
    uint32_t witnesses[WITNESSES_AT_ONCE];
    size_t witness_count;
    bool met_messages;
} Batch;

// The last batch that had no messages, and so is the same for all readers who have got as far.
typedef struct {
    uint64_t after, last, through;
    int shelf_count;  // 0 for none
    bool omits_journeys;
    Bytes bytes;
} Reprint;

typedef struct {
    uint64_t after, through;
} Skip;

struct EventLog {
    const Throng__V1__Scene *scene;
    pthread_mutex_t lock;
    Shelf shelves[SHELF_COUNT];
    ARRAY(Skip) skips;
    Batch *batch;  // too large for a stack, and made when first needed
    Reprint reprint;
    double first_told_s, age_s;  // only the thread that appends uses these
};

EventLog *event_log_create(const Throng__V1__Scene *scene) {
    EventLog *log = NEW(EventLog, 1);
    if (!log) return NULL;
    log->scene = scene;
    pthread_mutex_init(&log->lock, NULL);
    return log;
}

static void entry_free(Entry *entry) {
    free(entry->name);
    free(entry->message);
}

// From the oldest on, and NULL past the newest.
static Entry *entry_at(const Shelf *shelf, uint32_t index) {
    return index < shelf->ring.count
               ? &shelf->ring.items[(shelf->oldest + index) % shelf->ring.capacity]
               : NULL;
}

static void drop_oldest(Shelf *shelf) {
    Entry *oldest = &shelf->ring.items[shelf->oldest];
    shelf->lost_number = oldest->event.number;
    shelf->oldest = (shelf->oldest + 1) % shelf->ring.capacity;
    shelf->ring.count--;
    entry_free(oldest);
}

void event_log_destroy(EventLog *log) {
    if (!log) return;
    for (Shelf *shelf = log->shelves; shelf < log->shelves + SHELF_COUNT; shelf++) {
        while (shelf->ring.count > 0) drop_oldest(shelf);
        free(shelf->ring.items);
    }
    pthread_mutex_destroy(&log->lock);
    free(log->skips.items);
    free(log->batch);
    free(log->reprint.bytes.items);
    free(log);
}

static ShelfKind shelf_for(const KeptMessage *message) {
    if (!message || message->speech.audience == AUDIENCE_EVERYBODY) return SHELF_COMMON;
    return message->witness_count > 0 || message->speech.content.note ? SHELF_PERCEIVED
                                                                      : SHELF_CHATTER;
}

// For a ring that is full. What had wrapped round to its start then follows on.
static bool double_ring(Shelf *shelf) {
    uint32_t count = shelf->ring.count;
    if (!ARRAY_RESERVE(&shelf->ring, MAX(2 * count, 1))) return false;
    memcpy(shelf->ring.items + count, shelf->ring.items, shelf->oldest * sizeof(Entry));
    return true;
}

static bool store(EventLog *log, Entry entry) {
    ShelfKind kind = shelf_for(entry.message);
    Shelf *shelf = &log->shelves[kind];
    uint32_t capacity = kind == SHELF_COMMON ? EVENT_LOG_CAPACITY : EVENT_LOG_MESSAGE_CAPACITY;
    if (shelf->ring.count == capacity) drop_oldest(shelf);
    if (shelf->ring.count == shelf->ring.capacity && !double_ring(shelf)) return false;
    shelf->ring.count++;
    *entry_at(shelf, shelf->ring.count - 1) = entry;
    return true;
}

bool event_log_append(EventLog *log, const StoredEvent *event, const char *name,
                      const KeptMessage *message) {
    Entry entry = {*event, name ? strdup(name) : NULL, message ? message_copy(message) : NULL,
                   log->age_s};
    pthread_mutex_lock(&log->lock);
    bool stored = (!name || entry.name) && (!message || entry.message) && store(log, entry);
    pthread_mutex_unlock(&log->lock);
    if (!stored) entry_free(&entry);
    return stored;
}

void event_log_age(EventLog *log, double now_s, double kept_s) {
    if (log->first_told_s == 0) log->first_told_s = now_s;
    if (now_s - log->first_told_s < log->age_s + AGED_EVERY_S) return;
    log->age_s = now_s - log->first_told_s;
    pthread_mutex_lock(&log->lock);
    for (Shelf *shelf = log->shelves; shelf < log->shelves + SHELF_COUNT; shelf++)
        while (shelf->ring.count > EVENT_LOG_AGELESS &&
               entry_at(shelf, 0)->logged_s + AGED_EVERY_S + kept_s < log->age_s)
            drop_oldest(shelf);
    pthread_mutex_unlock(&log->lock);
}

bool event_log_skip(EventLog *log, uint64_t after, uint64_t through) {
    return ARRAY_PUSH(&log->skips, (Skip){after, through});
}

void event_log_lack(EventLog *log, uint64_t event, uint64_t perceived, uint64_t message) {
    log->shelves[SHELF_COMMON].lost_number = event;
    log->shelves[SHELF_PERCEIVED].lost_number = perceived;
    log->shelves[SHELF_CHATTER].lost_number = message;
}

static void erase_entry(Entry *entry, AgentId avatar) {
    if (entry->name && entry->event.agent == avatar.value)
        explicit_bzero(entry->name, strlen(entry->name));
    if (entry->message && entry->message->speech.source.value == avatar.value)
        explicit_bzero((char *)entry->message->text, strlen(entry->message->text));
}

// What an avatar says has a ticket, and so is never mere chatter.
void event_log_erase(EventLog *log, AgentId avatar) {
    pthread_mutex_lock(&log->lock);
    for (Shelf *shelf = log->shelves; shelf < log->shelves + SHELF_CHATTER; shelf++)
        for (uint32_t i = 0; i < shelf->ring.count; i++) erase_entry(entry_at(shelf, i), avatar);
    Bytes *reprinted = &log->reprint.bytes;
    if (reprinted->items) explicit_bzero(reprinted->items, reprinted->capacity);
    log->reprint.shelf_count = 0;
    pthread_mutex_unlock(&log->lock);
}

// How many it has that are numbered up to `number`.
static uint32_t count_through(const Shelf *shelf, uint64_t number) {
    uint32_t low = 0, high = shelf->ring.count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (entry_at(shelf, middle)->event.number <= number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// How many of those above `after` and up to `last` are on no shelf any more.
static uint64_t count_lost(const EventLog *log, uint64_t after, uint64_t last) {
    if (last <= after) return 0;
    uint64_t count = last - after;
    for (const Shelf *shelf = log->shelves; shelf < log->shelves + SHELF_COUNT; shelf++)
        count -= count_through(shelf, last) - count_through(shelf, after);
    for (uint32_t i = 0; i < log->skips.count; i++) {
        Skip skip = log->skips.items[i];
        count -= CLAMP(last, skip.after, skip.through) - CLAMP(after, skip.after, skip.through);
    }
    return count;
}

// A reader that has no use for a shelf loses nothing by it, and is told of no loss.
static void count_missed(const EventLog *log, int shelf_count, uint64_t after,
                         Throng__V1__Events *events) {
    uint64_t lost_number = 0;
    for (int i = 0; i < shelf_count; i++)
        lost_number = MAX(lost_number, log->shelves[i].lost_number);
    events->missed =
        count_lost(log, after, MIN(log->shelves[SHELF_COMMON].lost_number, events->through));
    events->missed_messages =
        count_lost(log, after, MIN(lost_number, events->through)) - events->missed;
}

static void describe(const EventLog *log, const Entry *entry, const Hearer *hearer) {
    Batch *batch = log->batch;
    size_t i = batch->events.n_events++;
    event_view(log->scene, &entry->event, &batch->views[i]);
    Throng__V1__Event *event = batch->pointers[i] = &batch->views[i].message;
    if (entry->name) event->name = entry->name;
    if (!entry->message) return;
    message_view(log->scene, entry->message, &batch->messages[i]);
    filter_redact(hearer, entry->message, batch->witnesses + batch->witness_count,
                  &batch->messages[i]);
    event->message = &batch->messages[i].message;
    batch->witness_count += event->message->n_witnesses;
}

// Takes the lowest number of those that are next on the first shelves, or gives NULL.
static const Entry *take_next(const EventLog *log, int shelf_count, uint32_t next[SHELF_COUNT]) {
    const Entry *first = NULL;
    int taken = 0;
    for (int i = 0; i < shelf_count; i++) {
        const Entry *entry = entry_at(&log->shelves[i], next[i]);
        if (!entry || (first && first->event.number < entry->event.number)) continue;
        first = entry;
        taken = i;
    }
    next[taken]++;
    return first;
}

static bool is_full(const Batch *batch) {
    return batch->events.n_events == EVENT_LOG_BATCH ||
           batch->witness_count + WORLD_MAX_AVATARS > WITNESSES_AT_ONCE;
}

static int shelves_for(const EventReader *reader, const Hearer *hearer) {
    return reader->filter.scope == SCOPE(ALL) ? SHELF_COUNT
           : hearer->avatar_count > 0         ? SHELF_PERCEIVED + 1
                                              : SHELF_COMMON + 1;
}

static void fill_batch(EventLog *log, const EventReader *reader, const Hearer *hearer,
                       uint64_t last) {
    int shelf_count = shelves_for(reader, hearer);
    uint32_t next[SHELF_COUNT] = {0};
    for (int i = 0; i < shelf_count; i++) next[i] = count_through(&log->shelves[i], reader->after);
    Throng__V1__Events *events = &log->batch->events;
    for (int looked = 0; looked < LOOKED_AT_ONCE && !is_full(log->batch); looked++) {
        const Entry *entry = take_next(log, shelf_count, next);
        events->through = entry ? MIN(entry->event.number, last) : last;
        if (!entry || entry->event.number > last) break;
        if (reader->omits_journeys && event_is_of_journey(entry->event.kind)) continue;
        log->batch->met_messages |= entry->message != NULL;
        if (!entry->message ||
            filter_passes(&reader->filter, hearer, &entry->event, entry->message))
            describe(log, entry, hearer);
    }
    count_missed(log, shelf_count, reader->after, events);
}

static bool has_news(const Throng__V1__Events *events, const EventReader *reader) {
    return events->n_events > 0 || events->missed > 0 || events->missed_messages > 0 ||
           events->through - reader->told >= EVENT_LOG_STRIDE;
}

static void keep_reprint(EventLog *log, Reprint what, const uint8_t *bytes, size_t size) {
    what.bytes = log->reprint.bytes;
    what.bytes.count = 0;
    if (!bytes_append(&what.bytes, bytes, size)) what.shelf_count = 0;
    log->reprint = what;
}

// Moves the reader on by one batch, and appends that if it has news. False without memory.
static bool read_batch(EventLog *log, EventReader *reader, const Hearer *hearer, uint32_t world,
                       uint64_t last, Bytes *out) {
    const Reprint *kept = &log->reprint;
    Reprint wanted = {reader->after, last, .shelf_count = shelves_for(reader, hearer),
                      .omits_journeys = reader->omits_journeys};
    if (kept->after == wanted.after && kept->last == last &&
        kept->shelf_count == wanted.shelf_count && kept->omits_journeys == wanted.omits_journeys) {
        reader->after = reader->told = kept->through;
        return bytes_append(out, kept->bytes.items, kept->bytes.count);
    }
    Throng__V1__Events *events = &log->batch->events;
    throng__v1__events__init(events);
    events->world = world;
    events->events = log->batch->pointers;
    log->batch->witness_count = 0;
    log->batch->met_messages = false;
    fill_batch(log, reader, hearer, last);
    reader->after = wanted.through = events->through;
    if (!has_news(events, reader)) return true;

    reader->told = reader->after;
    uint32_t start = out->count;
    if (!message_append(&SERVER_MESSAGE(EVENTS, events, events)->base, out)) return false;
    if (events->n_events > 0 && !log->batch->met_messages)
        keep_reprint(log, wanted, out->items + start, out->count - start);
    return true;
}

bool event_log_read(EventLog *log, EventReader *reader, const Hearer *hearer, uint32_t world,
                    uint64_t last, Bytes *out) {
    bool written = log->batch || (log->batch = NEW(Batch, 1));
    for (uint32_t start = out->count; written && out->count == start && reader->after < last;) {
        pthread_mutex_lock(&log->lock);
        written = read_batch(log, reader, hearer, world, last, out);
        pthread_mutex_unlock(&log->lock);
    }
    return written;
}
