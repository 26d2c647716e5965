// What participants did, said and were told, from a run's events.
#include <stdio.h>

#include "host/debrief/report_parts.h"
#include "host/review/findings.h"
#include "host/view/scene_parts.h"
#include "scenario/words.h"

enum { EVENTS_AT_ONCE = 4096 };

#define KIND(NAME) (1ull << EVENT_##NAME)

// Each is what comes before the other person, and what comes after.
typedef struct {
    const char *sent[2], *received[2];
} Wording;

#define DIRECTIONS                                                  \
    {                                                               \
        {"Gave directions to ", ""}, { "Got directions from ", "" } \
    }

static const Wording wordings[MESSAGE_TYPE_END] = {
    [MESSAGE_WAVE] = {{"Waved to ", ""}, {"Was waved to by ", ""}},
    [MESSAGE_CHAT] = {{"Spoke to ", ""}, {"Was spoken to by ", ""}},
    [MESSAGE_DIRECTION_REQ] = {{"Asked ", " the way"}, {"Was asked the way by ", ""}},
    [MESSAGE_PATH] = DIRECTIONS,
    [MESSAGE_FINAL_AND_NEAR_TARGET] = DIRECTIONS,
    [MESSAGE_EXIT_THROUGH] = DIRECTIONS,
    [MESSAGE_FAILURE] = {{"Could not help ", ""}, {"Got no help from ", ""}},
    [MESSAGE_DOOR_LOCKED] = {{"Told ", " of a locked door"}, {"Heard of a locked door from ", ""}},
    [MESSAGE_GET_OUT] = {{"Told ", " to get out"}, {"Was told to get out by ", ""}},
};

static Throng__V1__PersonReport *find_person(const Reporting *reporting, uint32_t avatar) {
    for (uint32_t i = 0; i < reporting->subjects.count; i++)
        if (reporting->subjects.items[i].conduct->id == avatar)
            return reporting->subjects.items[i].person;
    return NULL;
}

static bool add_deed(Throng__V1__PersonReport *person, const Throng__V1__Event *event,
                     double time_s, Phrase what, const char *text) {
    if (person->n_deeds == MOST_DEEDS) return true;
    Throng__V1__Deed *deed = APPEND(person, deeds, deed);
    if (!deed) return false;
    deed->time_s = time_s;
    deed->kind = event->kind;
    return copy_text(what.text, &deed->what) && copy_text(text, &deed->text);
}

static Phrase word_action(const Throng__V1__Event *event) {
    switch ((EventKind)event->kind) {
        case EVENT_JOINED:
            return phrase_format("Joined%s%s", *event->team ? " the team " : "", event->team);
        case EVENT_LEFT: return phrase_format("Left");
        case EVENT_DOOR:
            return phrase_format("%s %s",
                                 (DoorState)event->door_state == DOOR_SHUT ? "Closed" : "Opened",
                                 event->name);
        case EVENT_ALARM:
            return phrase_format("Raised the alarm%s%s", *event->name ? " at " : "", event->name);
        case EVENT_CLEARED:
            if (event->count == 0) return phrase_format("Declared %s clear", event->area);
            return phrase_format("Declared %s clear, with %u still in it", event->area,
                                 event->count);
        default: return phrase_format("Reported at the assembly area");
    }
}

static Phrase word_message(const Reporting *reporting, const char *const words[2], uint32_t other,
                           const char *remark) {
    const Throng__V1__Head *head = heads_find(reporting->heads, other);
    Phrase whom = head         ? phrase_format("%s", head->code)
                  : other != 0 ? phrase_format("occupant %u", other)
                               : phrase_format("all in earshot");
    return phrase_format("%s%s%s%s", words[0], whom.text, words[1], remark);
}

static bool add_message(const Reporting *reporting, const Throng__V1__Event *event, double time_s) {
    static const char *const unanswered[] = {"Did not answer ", ""};
    const Throng__V1__Message *message = event->message;
    if ((uint32_t)message->type >= MESSAGE_TYPE_END || !wordings[message->type].sent[0])
        return true;
    const Wording *wording = &wordings[message->type];
    bool is_delivered = message->outcome == THRONG__V1__OUTCOME__OUTCOME_DELIVERED;
    bool is_repeat = message->outcome == THRONG__V1__OUTCOME__OUTCOME_UNANSWERED;

    Throng__V1__PersonReport *receiver = find_person(reporting, message->destination);
    if (receiver && (is_delivered || is_repeat) &&
        !add_deed(receiver, event, time_s,
                  word_message(reporting, is_repeat ? unanswered : wording->received,
                               message->source, ""),
                  NULL))
        return false;
    Throng__V1__PersonReport *sender = find_person(reporting, message->source);
    if (!sender || is_repeat) return true;
    sender->messages++;
    const char *remark = is_delivered ? "" : ", which did not get across";
    // Anybody can give a code, so that alone does not open what was typed under it.
    bool has_text = message->content && (!reporting->guest ||
                                         hearer_owns(reporting->guest, (AgentId){message->source}));
    return add_deed(sender, event, time_s,
                    word_message(reporting, wording->sent, message->destination, remark),
                    has_text ? message->content->text : NULL);
}

static bool add_event(const Reporting *reporting, const Throng__V1__Event *event, double time_s) {
    if (event->message) return add_message(reporting, event, time_s);
    if (event->alarm) reporting->report->alarm_s = fmin(reporting->report->alarm_s, time_s);
    Throng__V1__PersonReport *person = find_person(reporting, event->agent);
    if (!person) return true;
    person->actions +=
        (EventKind)event->kind != EVENT_JOINED && (EventKind)event->kind != EVENT_LEFT;
    return add_deed(person, event, time_s, word_action(event), NULL);
}

Status deeds_add(Reporting *reporting, OpenRun *open, TickRange range, Error *err) {
    EventSearch search = {range.first, range.last, .before_number = INT64_MAX,
                          .kinds = KIND(ALARM)};
    if (reporting->subjects.count > 0)
        search.kinds |=
            KIND(JOINED) | KIND(LEFT) | KIND(DOOR) | KIND(CLEARED) | KIND(REPORTED) | KIND(MESSAGE);
    Status status = STATUS_OK;
    for (bool has_more = true; status == STATUS_OK && has_more;) {
        Findings findings = {0};
        status = findings_search(open, &search, EVENTS_AT_ONCE, INFINITY, &findings, err);
        for (uint32_t i = 0; status == STATUS_OK && i < findings.found.count; i++) {
            const Throng__V1__Event *event = findings.events[i];
            if (!add_event(reporting, event, (double)event->tick / open->run.row.tick_rate_hz))
                status = error_no_memory(err);
        }
        has_more = findings.has_more;
        findings_free(&findings);
    }
    return status;
}
