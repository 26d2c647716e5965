#include "host/people/roster.h"

#include <stdio.h>
#include <string.h>

#include "host/lookup.h"
#include "host/session.h"

#define DETAILS_EVERY_S 2.0

// No event log goes back over more joins than these.
enum { MOST_ENLISTED = 2 * EVENT_LOG_CAPACITY };

static void person_destroy(Person *person) {
    explicit_bzero(person, sizeof *person);
    free(person);
}

void roster_free(Roster *roster) {
    for (uint32_t i = 0; i < roster->people.count; i++) person_destroy(roster->people.items[i]);
    free(roster->people.items);
    free(roster->vacancies.items);
    free(roster->enlisted.items);
    free(roster->inherited.items);
}

bool roster_take_over(Roster *roster, const Runner *runner) {
    bool is_resumed = runner->now.earlier_events != 0;  // its events may name any of them
    for (uint32_t i = 0; i < runner->visitors.count; i++) {
        const Visitor *it = &runner->visitors.items[i];
        Enlistments *list = it->has_left && !is_resumed ? &roster->inherited : &roster->enlisted;
        if (!ARRAY_PUSH(list, (Enlistment){it->avatar, it->code}) ||
            (!it->has_left &&
             !ARRAY_PUSH(&roster->vacancies, (Vacancy){it->avatar, .code = it->code})))
            return false;
    }
    return true;
}

void roster_forget_inherited(Roster *roster) {
    free(roster->inherited.items);
    roster->inherited = (Enlistments){0};
}

// Where the avatar is, or would go.
static uint32_t index_of(const Roster *roster, AgentId avatar) {
    uint32_t low = 0, high = roster->people.count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (roster->people.items[middle]->avatar.value < avatar.value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Person *roster_find(const Roster *roster, AgentId avatar) {
    uint32_t index = index_of(roster, avatar);
    Person *person = index < roster->people.count ? roster->people.items[index] : NULL;
    return person && person->avatar.value == avatar.value ? person : NULL;
}

Person *roster_add(Roster *roster, AgentId avatar, Session *session) {
    roster_remove(roster, avatar);
    Person *person = NEW(Person, 1);
    if (!person || !ARRAY_RESERVE(&roster->people, roster->people.count + 1)) {
        free(person);
        return NULL;
    }
    *person = (Person){.avatar = avatar, .session = session, .team = NO_TEAM};
    person->tracker.last.avatar = avatar.value;
    uint32_t index = index_of(roster, avatar);
    Person **place = &roster->people.items[index];
    memmove(place + 1, place, (roster->people.count++ - index) * sizeof(Person *));
    roster->changed = true;
    return *place = person;
}

void roster_identify(Roster *roster, Person *person, Code code, const char *name,
                     Throng__V1__Device device) {
    person->code = code;
    person->device = device;
    snprintf(person->name, sizeof person->name, "%s", name);
    roster->changed = true;
    if (roster->enlisted.count == MOST_ENLISTED) {
        roster->enlisted.count /= 2;
        memcpy(roster->enlisted.items, roster->enlisted.items + roster->enlisted.count,
               roster->enlisted.count * sizeof(Enlistment));
    }
    (void)ARRAY_PUSH(&roster->enlisted, (Enlistment){.avatar = person->avatar, .code = code});
}

static void add_counts(TrackerCounts *sum, const TrackerCounts *more) {
    sum->poses += more->poses;
    for (int kind = 0; kind < CLAMP_KIND_COUNT; kind++) sum->clamps[kind] += more->clamps[kind];
}

void roster_remove(Roster *roster, AgentId avatar) {
    Person *person = roster_find(roster, avatar);
    if (!person) return;
    uint32_t index = index_of(roster, avatar);
    Person **place = &roster->people.items[index];
    memmove(place, place + 1, (--roster->people.count - index) * sizeof(Person *));
    add_counts(&roster->counts_of_gone, &person->tracker.counts);
    person_destroy(person);
    roster->changed = true;
}

TrackerCounts roster_counts(const Roster *roster) {
    TrackerCounts sum = roster->counts_of_gone;
    for (uint32_t i = 0; i < roster->people.count; i++)
        add_counts(&sum, &roster->people.items[i]->tracker.counts);
    return sum;
}

void roster_locate(Roster *roster, Person *person, const Snapshot *snapshot, double now_s) {
    const AvatarView *view = snapshot_avatar(snapshot, person->avatar);
    uint32_t row = snapshot_find(snapshot, person->avatar);
    if (!view || row == snapshot->count) return;
    roster->changed |= person->team != view->team;
    person->team = view->team;
    tracker_place(&person->tracker, vec2(snapshot->x_m[row], snapshot->y_m[row]),
                  snapshot->surface[row], now_s);
}

// True if its figure is another than before.
static bool show(Person *person, double now_s) {
    const PoseRow *last = &person->tracker.last;
    double age_s = now_s - (double)last->values[POSE_SERVER_TIME] / POSE_TIME_STEPS;
    uint64_t number = age_s < POSE_SHOWN_S ? (uint64_t)last->values[POSE_NUMBER] : 0;
    if (number == person->shown_number) return false;
    person->shown_number = number;
    person->figure = figure_of(last);
    return true;
}

bool roster_round(Roster *roster, const Snapshot *snapshot, double now_s) {
    bool posed = false;
    for (uint32_t i = 0; i < roster->people.count; i++) {
        Person *person = roster->people.items[i];
        Presence presence = session_presence(person->session);
        roster->changed |= person->away != presence.is_away;
        person->away = presence.is_away;
        roster_locate(roster, person, snapshot, now_s);
        posed |= show(person, now_s);
    }
    bool changed = roster->changed;
    bool detailed =
        changed || (roster->people.count > 0 && now_s >= roster->detailed_s + DETAILS_EVERY_S);
    posed |= changed;  // somebody who was shown may have left
    roster->changed = false;
    roster->serial += changed;
    roster->detail_serial += detailed;
    roster->pose_serial += posed;
    if (detailed) roster->detailed_s = now_s;
    if (posed) roster->posed_s = now_s;
    return detailed || posed;
}

typedef struct {
    Throng__V1__Participant message;
    Throng__V1__Clamps clamps;
} PersonView;

static void describe(Person *person, const WorldDef *def, const Snapshot *snapshot, bool in_detail,
                     PersonView *out) {
    const AvatarView *view = snapshot_avatar(snapshot, person->avatar);
    Presence presence = session_presence(person->session);
    *out = (PersonView){THRONG__V1__PARTICIPANT__INIT, THRONG__V1__CLAMPS__INIT};
    Throng__V1__Participant *message = &out->message;
    message->avatar = person->avatar.value;
    message->name = person->name;
    message->team = team_name(def, view ? view->team : NO_TEAM);
    message->device = person->device;
    message->ready = person->ready;
    message->away = presence.is_away;
    if (!in_detail) return;
    const uint64_t *clamps = person->tracker.counts.clamps;
    out->clamps.not_finite = clamps[CLAMP_NOT_FINITE];
    out->clamps.head = clamps[CLAMP_HEAD];
    out->clamps.hands = clamps[CLAMP_HANDS];
    out->clamps.pose_speed = clamps[CLAMP_POSE_SPEED];
    out->clamps.input_speed = clamps[CLAMP_INPUT_SPEED];
    out->clamps.flood = clamps[CLAMP_FLOOD];
    message->clamps = &out->clamps;
    message->code = person->code.text;
    message->round_trip_s = presence.round_trip_s;
    message->poses = person->tracker.counts.poses;
    message->erased = person->erased;
}

bool roster_write(const Roster *roster, const WorldDef *def, const Publication *now, bool in_detail,
                  Bytes *out) {
    Throng__V1__Roster message = THRONG__V1__ROSTER__INIT;
    message.world = now->info.id;
    message.n_participants = roster->people.count;
    message.participants = NEW(Throng__V1__Participant *, roster->people.count);
    PersonView *views = NEW(PersonView, roster->people.count);
    bool has_room = message.participants && views;
    for (uint32_t i = 0; has_room && i < roster->people.count; i++) {
        describe(roster->people.items[i], def, now->snapshot, in_detail, &views[i]);
        message.participants[i] = &views[i].message;
    }
    bool written = has_room && message_append(&SERVER_MESSAGE(ROSTER, roster, &message)->base, out);
    free(views);
    free(message.participants);
    return written;
}
