// What participants and experimenters are told.
#include <stdio.h>

#include "host/ownership.h"
#include "host/places.h"
#include "host/study/reading.h"
#include "host/study/state.h"

static bool has_welcome(const Party *party) {
    return party->order == 1 && party->study->plan->welcome;
}

Throng__V1__Step seat_step(const Party *party, const Seat *seat) {
    if (!seat->session) return STEP(OUT);
    if (!seat->avatar.value || party->is_spent) return STEP(WAITING);
    if (party->referee) {
        bool walks = seat->running && !*seat->attempts.items[seat->running - 1].outcome;
        return walks ? STEP(RUNNING) : STEP(WAITING);
    }
    if (seat_unrated(party, seat)) return STEP(RATING);
    if (party->order > party->study->plan->length) return STEP(FINISHED);
    const char *instructions = party_slot(party, party->order)->trial->instructions;
    bool has_text = (instructions && *instructions) || has_welcome(party);
    return has_text && seat->has_read != party->order ? STEP(READING) : STEP(TO_MARK);
}

typedef struct {
    Throng__V1__Turn turn;
    Throng__V1__StartMark mark;
    Throng__V1__Vector at_m;
    Throng__V1__RatingScale rating;
    char text[2 * STUDY_TEXT_BYTES + 3];
} TurnView;

static char *or_empty(char *text) { return text ? text : ""; }

static void describe_mark(const Party *party, const Seat *seat, const TrialDef *trial,
                          TurnView *out) {
    const Scenario *foyer = party->study->plan->conditions.items[trial->condition].foyer;
    out->at_m = place_to_wire(site_def(foyer->site), seat_mark_m(party, seat));
    throng__v1__start_mark__init(out->turn.mark = &out->mark);
    out->mark.at_m = &out->at_m;
    out->mark.surface = trial->start.surface;
    out->mark.radius_m = trial->start.radius_m;
    out->mark.reached = !isnan(seat->marked_s);
}

static void describe_rating(const TrialRating *rating, TurnView *out) {
    throng__v1__rating_scale__init(out->turn.rating = &out->rating);
    out->rating.question = rating->question;
    out->rating.least = (int32_t)rating->least;
    out->rating.most = (int32_t)rating->most;
    out->rating.low = or_empty(rating->low);
    out->rating.high = or_empty(rating->high);
}

static void describe_step(const Party *party, const Seat *seat, TurnView *out) {
    const StudyPlan *plan = party->study->plan;
    Throng__V1__Turn *turn = &out->turn;
    const TrialStart *start = &party_slot(party, party->order)->trial->start;
    turn->world = party->world;
    turn->avatar = seat->avatar.value;
    turn->order = turn->step == STEP(RATING) ? seat_unrated(party, seat)->order
                                             : MIN(party->order, plan->length);
    const TrialDef *trial = party_slot(party, turn->order)->trial;
    turn->practice = trial->is_practice;
    if (seat->was_placed && !isnan(start->facing_rad)) {
        turn->facing_case = THRONG__V1__TURN__FACING_FACING_RAD;
        turn->facing_rad = start->facing_rad;
    }
    bool welcomes = turn->step == STEP(READING) && has_welcome(party);
    snprintf(out->text, sizeof out->text, "%s%s%s", welcomes ? plan->welcome : "",
             welcomes && trial->instructions ? "\n\n" : "",
             or_empty(turn->step == STEP(FINISHED) ? plan->farewell : trial->instructions));
    turn->text = out->text;
    if (turn->step == STEP(TO_MARK)) describe_mark(party, seat, trial, out);
    if (turn->step == STEP(RATING)) describe_rating(&trial->rating, out);
}

static void describe(const Party *party, Seat *seat, Throng__V1__Step step, TurnView *out) {
    throng__v1__turn__init(&out->turn);
    out->turn.study = party->study->row.id;
    out->turn.name = party->study->row.name;
    out->turn.code = seat->row.code;
    out->turn.step = step;
    out->turn.trials = party->study->plan->length;
    if (step != STEP(OUT) && seat->avatar.value) describe_step(party, seat, out);
}

static void send_turn(const Seat *seat, Throng__V1__Turn *turn, Call *call) {
    if (call)
        call_answer(call, RESPONSE(TURN, turn, turn));
    else
        session_notify(seat->session, packet_create(SERVER_MESSAGE(TURN, turn, turn)));
}

void seat_tell(const Party *party, Seat *seat, Call *call) {
    if (!call && !(seat->session && seat->session->attached)) return;
    Throng__V1__Step step = seat_step(party, seat);
    uint64_t news = (uint64_t)(seat->avatar.value ? party->world : 0) << 32 |
                    seat->session->attachment << 8 | step << 1 | !isnan(seat->marked_s);
    if (!call && news == seat->told) return;
    seat->told = news;
    TurnView view;
    describe(party, seat, step, &view);
    send_turn(seat, &view.turn, call);
}

void seat_dismiss(const Party *party, Seat *seat, const char *reason, Call *call) {
    if (!seat->session) return;
    TurnView view;
    describe(party, seat, STEP(OUT), &view);
    view.turn.text = (char *)reason;
    send_turn(seat, &view.turn, call);
    ownership_release(seat->session, party->world, seat->avatar);
    seat->session = NULL;
    seat->avatar.value = 0;
}

static void describe_trial(const Party *party, const Seat *seat, uint32_t order,
                           Throng__V1__TrialProgress *out) {
    const TrialDef *trial = party_slot(party, order)->trial;
    StoredAttempt *last = seat_last_attempt(seat, order);
    out->trial = trial->name;
    out->condition = party->study->plan->conditions.items[trial->condition].name;
    out->practice = trial->is_practice;
    if (!last) return;
    out->status = (char *)attempt_status_words[last->status];
    out->outcome = last->outcome;
    out->run = last->run;
}

static void describe_seat(Party *party, Seat *seat, Throng__V1__StudyParticipant *out) {
    uint32_t order = party->referee ? party->order : party_next_order(party);
    out->code = seat->row.code;
    out->number = seat->row.number;
    out->group = party->index + 1;
    out->present = seat->session && !session_presence(seat->session).is_away;
    out->erased = seat->row.erased;
    out->step = seat->session ? seat_step(party, seat) : STEP(UNSPECIFIED);
    out->world = seat->avatar.value ? party->world : 0;
    out->order = order <= party->study->plan->length ? order : 0;
    out->trouble = party->trouble.message;
}

void study_answer(Call *call, Study *study) {
    const StudyPlan *plan = study->plan;
    char *names[STUDY_MOST_CONDITIONS];
    for (uint32_t i = 0; i < plan->conditions.count; i++) names[i] = plan->conditions.items[i].name;
    Throng__V1__StudyInfo info = study_to_wire(&study->row);
    Throng__V1__Study message = THRONG__V1__STUDY__INIT;
    message.info = &info;
    message.conditions = names;
    message.n_conditions = plan->conditions.count;
    REPLY_LIST(&call->memory, &message, participants, study_participant, study->row.participants);
    for (size_t i = 0; i < message.n_participants; i++) {
        Party *party = study->parties.items[i / plan->group_size];
        Seat *seat = party->seats[i % plan->group_size];
        Throng__V1__StudyParticipant *person = message.participants[i];
        describe_seat(party, seat, person);
        REPLY_LIST(&call->memory, person, trials, trial_progress, plan->length);
        for (uint32_t k = 0; k < person->n_trials; k++)
            describe_trial(party, seat, k + 1, person->trials[k]);
    }
    call_answer(call, RESPONSE(STUDY, study, &message));
}
