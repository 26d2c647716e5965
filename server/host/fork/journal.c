#include "host/fork/journal.h"

#include <stddef.h>
#include <string.h>

#include "host/recorder.h"

enum { MOST_LEGS = 4096, MOST_CHECKPOINTS = 512, MOST_SAYINGS = 4096 };

_Static_assert(sizeof(Minute) <= UINT8_MAX, "a byte holds its size");

static Page *page_retain(Page *page) {
    if (page) page->references++;
    return page;
}

static Page *page_create(void) { return page_retain(NEW(Page, 1)); }
static size_t page_size(const Page *page) { return page ? page->bytes.count : 0; }

static void page_release(Page *page) {
    if (!page || --page->references > 0) return;
    free(page->bytes.items);
    free(page);
}

static bool can_start(const Leg *leg) { return leg->state || leg->tick == 0; }
static Leg *last_leg(const Journal *journal) {
    return journal->legs.count > 0 ? &journal->legs.items[journal->legs.count - 1] : NULL;
}

static void remove_legs(Journal *journal, uint32_t first, uint32_t count) {
    if (!journal->legs.items) return;
    Leg *legs = journal->legs.items + first;
    for (uint32_t i = 0; i < count; i++) {
        journal->bytes -= page_size(legs[i].state) + page_size(legs[i].commands);
        page_release(legs[i].state);
        page_release(legs[i].commands);
    }
    journal->legs.count -= count;
    memmove(legs, legs + count, (journal->legs.count - first) * sizeof *legs);
}

static void start_afresh(Journal *journal) { remove_legs(journal, 0, journal->legs.count); }

void journal_free(Journal *journal) {
    start_afresh(journal);
    free(journal->legs.items);
    free(journal->sayings.items);
    *journal = (Journal){0};
}

static uint32_t next_start(const Journal *journal, uint32_t index) {
    while (++index < journal->legs.count && !can_start(&journal->legs.items[index])) continue;
    return index;
}

// Drops the checkpoint whose loss leaves the least gap for its age. The first and the last two
// stay, so it is false if there are no others.
static bool thin_out(Journal *journal) {
    Leg *legs = journal->legs.items;
    uint32_t chosen = 0, last = journal->legs.count - 1;
    double least = INFINITY;
    for (uint32_t before = 0, at = next_start(journal, 0), after;
         (after = next_start(journal, at)) < last; before = at, at = after) {
        double gap = (double)(legs[after].tick - legs[before].tick) /
                     sqrt((double)(legs[last].tick - legs[before].tick));
        if (gap < least) chosen = at, least = gap;
    }
    if (chosen == 0) return false;
    journal->bytes -= page_size(legs[chosen].state);
    page_release(legs[chosen].state);
    legs[chosen].state = NULL;
    if (page_size(legs[chosen].commands) == 0) remove_legs(journal, chosen, 1);
    return true;
}

static bool has_too_many_checkpoints(const Journal *journal) {
    size_t bytes = 0, count = 0;
    for (uint32_t i = 0; i < journal->legs.count; i++) {
        bytes += page_size(journal->legs.items[i].state);
        count += journal->legs.items[i].state != NULL;
    }
    return count > MOST_CHECKPOINTS || bytes > journal->budget_bytes / 2;
}

// The last two checkpoints stay whatever their size, since the database may lack the newer.
static void keep_within_budget(Journal *journal) {
    while (has_too_many_checkpoints(journal) && thin_out(journal)) continue;
    while ((journal->bytes > journal->budget_bytes || journal->legs.count > MOST_LEGS) &&
           next_start(journal, 0) < journal->legs.count - 1) {
        // Tick 0 costs only its commands, and is worth having for as long as they fit.
        size_t newest = page_size(last_leg(journal)->state);
        if (journal->legs.count <= MOST_LEGS && !journal->legs.items[0].state &&
            journal->bytes <= journal->budget_bytes + 2 * newest)
            break;
        remove_legs(journal, 0, next_start(journal, 0));
    }
}

bool journal_is_due(const Journal *journal, const World *world) {
    uint64_t tick = world_tick(world);
    if (!last_leg(journal)) return true;
    return tick > last_leg(journal)->tick &&
           tick % checkpoint_every_ticks(world_def(world)->tick_rate_hz) == 0;
}

static bool add_leg(Journal *journal, Leg leg) {
    if (!leg.commands || !ARRAY_PUSH(&journal->legs, leg)) {
        page_release(leg.state);
        page_release(leg.commands);
        return false;
    }
    journal->bytes += page_size(leg.state) + page_size(leg.commands);
    return true;
}

// An array grows by doubling, and a page is kept for long.
static void trim(Page *page) {
    uint8_t *fitted = page->bytes.count > 0 ? realloc(page->bytes.items, page->bytes.count) : NULL;
    if (fitted) page->bytes = (Bytes){fitted, page->bytes.count, page->bytes.count};
}

void journal_start_leg(Journal *journal, const World *world, uint64_t event_count,
                       uint32_t last_ticket) {
    if (last_leg(journal)) trim(last_leg(journal)->commands);
    Leg leg = {.tick = world_tick(world), .event_count = event_count, .last_ticket = last_ticket};
    if (leg.tick > 0) leg.state = page_create();
    bool is_saved =
        leg.tick == 0 || (leg.state && world_save(world, &leg.state->bytes, NULL) == STATUS_OK);
    if (is_saved && leg.state) trim(leg.state);
    if (is_saved) leg.commands = page_create();
    if (add_leg(journal, leg))
        keep_within_budget(journal);
    else
        // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it does not follow atomic references
        start_afresh(journal);
}

// Padding may hold anything, and would hide the zeros round it.
static void clear_padding(uint8_t bytes[sizeof(Minute)]) {
    static const size_t gaps[][2] = {
        {offsetof(Minute, command.has_facing) + sizeof(bool), offsetof(Minute, command.facing_rad)},
        {offsetof(Minute, command.has_surface) + sizeof(bool), offsetof(Minute, command.surface)},
        {offsetof(Minute, command) + sizeof(Command), sizeof(Minute)}};
    for (size_t i = 0; i < COUNT_OF(gaps); i++)
        memset(bytes + gaps[i][0], 0, gaps[i][1] - gaps[i][0]);
}

// Most commands are movements, which end in zeros. Those are left out, and a byte gives the size.
static bool write_minute(Page *page, const Minute *minute) {
    uint8_t record[1 + sizeof *minute], size = sizeof *minute;
    memcpy(record + 1, minute, size);
    clear_padding(record + 1);
    while (size > 0 && record[size] == 0) size--;
    record[0] = size;
    return bytes_append(&page->bytes, record, 1 + (size_t)size);
}

bool leg_next(const Leg *leg, uint32_t *offset, Minute *out) {
    const Bytes *bytes = &leg->commands->bytes;
    if (*offset >= bytes->count) return false;
    uint8_t size = bytes->items[*offset];
    memset(out, 0, sizeof *out);
    memcpy(out, bytes->items + *offset + 1, size);
    *offset += 1 + size;
    return true;
}

void journal_note_command(Journal *journal, uint64_t tick, const Command *command) {
    Leg *leg = last_leg(journal);
    if (!leg) return;
    size_t before = page_size(leg->commands);
    if (write_minute(leg->commands, &(Minute){tick, *command}))
        journal->bytes += page_size(leg->commands) - before;
    else
        start_afresh(journal);
}

void journal_note_held(Journal *journal, const Command *movement) {
    if (last_leg(journal)) journal_note_command(journal, last_leg(journal)->tick, movement);
}

// A text that is not kept only makes a fork's message go without it.
void journal_note_text(Journal *journal, uint64_t tick, const Note *note) {
    if (journal->sayings.count == MOST_SAYINGS) {
        journal->sayings.count /= 2;
        memcpy(journal->sayings.items, journal->sayings.items + MOST_SAYINGS / 2,
               MOST_SAYINGS / 2 * sizeof(Saying));
    }
    (void)ARRAY_PUSH(&journal->sayings, (Saying){*note, tick, 0});
}

static bool is_waiting(const Notes *notes, uint32_t ticket) {
    for (uint32_t i = 0; i < notes->waiting.count; i++)
        if (notes->waiting.items[i].ticket == ticket) return true;
    return false;
}

void journal_settle(Journal *journal, uint64_t tick, const Notes *notes) {
    for (uint32_t i = 0; i < journal->sayings.count; i++) {
        Saying *saying = &journal->sayings.items[i];
        if (saying->settled_tick == 0 && !is_waiting(notes, saying->note.ticket))
            saying->settled_tick = tick;
    }
}

void journal_erase_texts(Journal *journal, AgentId speaker) {
    for (uint32_t i = 0; i < journal->sayings.count; i++) {
        Note *note = &journal->sayings.items[i].note;
        if (note->speaker.value == speaker.value) note->words = (NoteText){0};
    }
}

const Leg *journal_start_for(const Journal *journal, uint64_t tick) {
    for (uint32_t i = journal->legs.count; i-- > 0;) {
        const Leg *leg = &journal->legs.items[i];
        if (leg->tick <= tick && can_start(leg)) return leg;
    }
    return NULL;
}

// The branch goes on writing its last leg, so it gets that one's commands as a page of its own.
static Page *cut_commands(const Leg *leg, uint64_t tick) {
    Minute minute;
    uint32_t size = 0;
    for (uint32_t next = 0; leg_next(leg, &next, &minute) && minute.tick <= tick;) size = next;
    Page *page = page_create();
    if (!page || size == 0 || bytes_append(&page->bytes, leg->commands->bytes.items, size))
        return page;
    page_release(page);
    return NULL;
}

bool journal_branch(const Journal *journal, uint64_t tick, Journal *out) {
    *out = (Journal){.budget_bytes = journal->budget_bytes};
    bool ok = true;
    for (uint32_t i = 0; ok && i < journal->legs.count && journal->legs.items[i].tick <= tick;
         i++) {
        Leg leg = journal->legs.items[i];
        bool is_last = i + 1 == journal->legs.count || journal->legs.items[i + 1].tick > tick;
        leg.commands = is_last ? cut_commands(&leg, tick) : page_retain(leg.commands);
        page_retain(leg.state);
        ok = add_leg(out, leg);
    }
    // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it does not follow atomic references
    for (uint32_t i = 0; ok && i < journal->sayings.count; i++) {
        Saying saying = journal->sayings.items[i];
        if (saying.settled_tick > tick) saying.settled_tick = 0;
        ok = saying.said_tick > tick || ARRAY_PUSH(&out->sayings, saying);
    }
    return ok;
}
