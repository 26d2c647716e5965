#include "host/review/findings.h"

#include "base/order.h"
#include "host/talk/message_row.h"
#include "host/view/event_view.h"
#include "jobs/steady_clock.h"
#include "storage/tallies.h"

#define KIND(NAME) (1ull << EVENT_##NAME)

static const uint64_t notable_kinds = KIND(DOOR) | KIND(ALARM) | KIND(CUE) | KIND(CUE_FAILED) |
                                      KIND(JOINED) | KIND(LEFT) | KIND(FIRE) | KIND(CLEARED) |
                                      KIND(REPORTED);

struct Finding {
    EventView event;
    void *owned;            // the row of a message, or the name of an avatar
    MessageView message[];  // one, or none
};

static void finding_destroy(Finding *finding) {
    if (finding) free(finding->owned);
    free(finding);
}

static bool keep(Findings *findings, Finding *finding) {
    if (finding && ARRAY_PUSH(&findings->found, finding)) return true;
    finding_destroy(finding);
    return false;
}

// Each of these two reads the rows of the store's present query, and is false without memory.

static bool take_events(const OpenRun *open, uint32_t most, Findings *findings) {
    StoredEvent event;
    bool kept = true;
    for (uint32_t i = 0; kept && i < most && store_next_event(open->run.store, &event); i++) {
        Finding *finding = NEW(Finding, 1);
        if (finding) event_view(open->scene, &event, &finding->event);
        kept = keep(findings, finding);
    }
    store_end_select(open->run.store);
    return kept;
}

static bool take_messages(const OpenRun *open, uint32_t most, uint64_t last_tick,
                          Findings *findings) {
    StoredMessage row;
    bool kept = true;
    for (uint32_t i = 0; kept && i < most && store_next_message(open->run.store, &row) &&
                         row.cells[SAID_TICK].integer <= last_tick;
         i++) {
        Finding *finding = calloc(1, sizeof(Finding) + sizeof(MessageView));
        if (finding) finding->owned = stored_message_copy(&row, &(size_t){0});
        kept = keep(findings, finding) && finding->owned;
        if (kept) message_row_view(open->scene, finding->owned, &finding->event, finding->message);
    }
    store_end_select(open->run.store);
    return kept;
}

static uint64_t number_of(const Finding *finding) { return finding->event.message.number; }

static int rising(const void *a, const void *b) {
    uint64_t first = number_of(*(Finding *const *)a), second = number_of(*(Finding *const *)b);
    return COMPARE(first, second);
}

static int falling(const void *a, const void *b) { return rising(b, a); }

static void name_avatar(const OpenRun *open, Finding *finding) {
    Throng__V1__Event *event = &finding->event.message;
    StoreBlob name;
    if ((EventKind)event->kind != EVENT_JOINED && (EventKind)event->kind != EVENT_LEFT) return;
    if (store_read_name(open->run.store, open->run.row.id, event->agent, &name))
        finding->owned = event->name = name.data;
}

// Merges the rows of the two tables, and drops those beyond the limit.
static Status finish(const OpenRun *open, uint32_t limit, bool newest_first, Findings *findings,
                     Error *err) {
    Finding **found = findings->found.items;
    if (found)
        qsort(found, findings->found.count, sizeof(Finding *), newest_first ? falling : rising);
    findings->has_more |= findings->found.count > limit;
    while (found && findings->found.count > limit) finding_destroy(found[--findings->found.count]);
    findings->events = NEW(Throng__V1__Event *, findings->found.count);
    if (!findings->events) return error_no_memory(err);
    for (uint32_t i = 0; found && i < findings->found.count; i++) {
        name_avatar(open, found[i]);
        findings->events[i] = &found[i]->event.message;
    }
    return stored_status(open->run.store, err);
}

// Finds the next second that has any of the kinds, and takes it out of the search.
static bool cut_second(const RecordedRun *run, EventSearch *search, EventSearch *out) {
    uint64_t second = tally_ticks(run->row.tick_rate_hz), end_tick = 0;
    bool backwards = search->newest_first;
    uint64_t from = backwards ? tally_tick_of(search->last_tick, second) : search->first_tick;
    if (search->first_tick > search->last_tick ||
        !store_find_tally(run->store, run->row.id, from, backwards, search->kinds, &end_tick))
        return false;
    *out = *search;
    out->first_tick = MAX(search->first_tick, end_tick - MIN(end_tick, second) + 1);
    out->last_tick = MIN(search->last_tick, end_tick);
    if (backwards)
        search->last_tick = out->first_tick - 1;
    else
        search->first_tick = out->last_tick + 1;
    return out->first_tick <= out->last_tick;
}

// Reads on until it has more than `limit`, which shows that there are more.
static bool gather(const OpenRun *open, EventSearch *search, uint32_t limit, double until_s,
                   Findings *findings) {
    const RecordedRun *run = &open->run;
    EventSearch part;
    while (findings->found.count <= limit && cut_second(run, search, &part)) {
        uint32_t most = limit + 1 - findings->found.count;
        if (part.kinds & ~KIND(MESSAGE)) {
            store_search_events(run->store, run->row.id, &part);
            if (!take_events(open, most, findings)) return false;
        }
        if (part.kinds & KIND(MESSAGE)) {
            store_search_messages(run->store, run->row.id, &part);
            if (!take_messages(open, most, part.last_tick, findings)) return false;
        }
        findings->has_more = steady_now_s() >= until_s && search->first_tick <= search->last_tick;
        if (findings->has_more) break;
    }
    return true;
}

Status findings_search(const OpenRun *open, EventSearch *search, uint32_t limit, double until_s,
                       Findings *out, Error *err) {
    if (!gather(open, search, limit, until_s, out)) return error_no_memory(err);
    bool is_full = out->found.count > limit;
    Status status = finish(open, limit, search->newest_first, out, err);
    if (status != STATUS_OK || !is_full) return status;
    const Throng__V1__Event *last = &out->found.items[limit - 1]->event.message;
    *(search->newest_first ? &search->last_tick : &search->first_tick) = last->tick;
    *(search->newest_first ? &search->before_number : &search->after_number) = last->number;
    return STATUS_OK;
}

Status findings_notable(const OpenRun *open, TickRange range, uint32_t limit, Findings *out,
                        Error *err) {
    EventSearch search = {range.first, range.last, .before_number = INT64_MAX,
                          .kinds = notable_kinds};
    if (!gather(open, &search, limit, INFINITY, out)) return error_no_memory(err);
    store_select_notable_messages(open->run.store, open->run.row.id, range.first);
    if (!take_messages(open, limit + 1, range.last, out)) return error_no_memory(err);
    return finish(open, limit, false, out, err);
}

void findings_withhold(Findings *findings, const Hearer *guest) {
    for (uint32_t i = 0; guest && i < findings->found.count; i++) {
        Throng__V1__Message *message = findings->found.items[i]->event.message.message;
        if (!message || !message->content || !*message->content->text ||
            message->audience == THRONG__V1__AUDIENCE__AUDIENCE_EVERYBODY ||
            hearer_owns(guest, (AgentId){message->source}) ||
            (hearer_owns(guest, (AgentId){message->destination}) &&
             message->outcome == THRONG__V1__OUTCOME__OUTCOME_DELIVERED))
            continue;
        message->content->text = "";
        message->text_withheld = true;
    }
}

void findings_free(Findings *findings) {
    for (uint32_t i = 0; i < findings->found.count; i++) finding_destroy(findings->found.items[i]);
    free(findings->found.items);
    free(findings->events);
}
