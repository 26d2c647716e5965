// Takes a party from foyer to trial and back. Each round looks at how things stand, so nothing here
// depends on the order in which they came about.
#include <stdio.h>

#include "host/ownership.h"
#include "host/study/state.h"

#define WATCH_PATIENCE_S 1.0  // for those who do not watch their trial, such as a script
#define MOVE_RETRY_S 2.0

HostedWorld *party_world(const Party *party) {
    HostedWorld *world = NULL;
    if (party->world) host_find_world(party->study->host, party->world, &world, NULL);
    return world;
}

static bool has_ended(const HostedWorld *world) {
    return !world || publication_has_ended(hosted_world_latest(world));
}

static void release_world(Call *call, Runner *runner) {
    if (runner->world) runner_pause(runner, false);
    call_answer_done(call);
}

static void close_world(Call *call, Runner *runner) {
    runner_end(runner, RECORDING_STOPPED, "Its participants have moved on.");
    call_answer_done(call);
}

static void post(Host *host, HostedWorld *world, WorldAction action) {
    Call *call = has_ended(world) ? NULL : call_create_errand(host, world, action, (AgentId){0});
    if (call) host_post(host, call);
}

void party_close_world(const Party *party) {
    post(party->study->host, party_world(party), close_world);
}

static StoredAttempt *running_attempt(const Seat *seat) {
    return seat->running ? &seat->attempts.items[seat->running - 1] : NULL;
}

// Those of the party who had finished lose their result too, since all must try again together.
void party_interrupt(Party *party, AttemptStatus status) {
    const HostedWorld *world = party_world(party);
    for (uint32_t i = 0; i < party->seat_count; i++) {
        Seat *seat = party->seats[i];
        StoredAttempt *attempt = running_attempt(seat);
        if (!attempt) continue;
        attempt->status = status;
        study_keep(party->study, attempt);
        seat->running = 0;
        if (world)
            party_mark(party, seat, attempt_status_words[status],
                       hosted_world_latest(world)->info.tick, steady_now_s());
    }
    party->referee = NULL;
    party_close_world(party);
    party->is_spent = true;
}

// Whoever has left their world, or has been removed from it, has left the study for now.
static void call_the_roll(Party *party, double now_s) {
    for (uint32_t i = 0; i < party->seat_count; i++) {
        Seat *seat = party->seats[i];
        if (seat->session && seat->session->closed) seat->session = NULL;
        if (seat->session && seat->avatar.value &&
            !ownership_find(seat->session, party->world, seat->avatar, NULL) && party_world(party))
            seat_dismiss(party, seat, "you are no longer in the study", NULL);
        if (!seat->session) seat->avatar.value = 0;
        if (seat->session && !session_presence(seat->session).is_away)
            seat->away_s = NAN;
        else if (isnan(seat->away_s))
            seat->away_s = now_s;
    }
}

static void begin_if_watched(Party *party, HostedWorld *world, double now_s) {
    for (uint32_t i = 0; now_s < party->since_s + WATCH_PATIENCE_S && i < party->seat_count; i++) {
        const Seat *seat = party->seats[i];
        if (seat->running && seat->session && !session_is_watching(seat->session, party->world))
            return;
    }
    party->has_begun = true;
    post(party->study->host, world, release_world);
    for (uint32_t i = 0; i < party->seat_count; i++)
        if (party->seats[i]->running) party_mark(party, party->seats[i], "start", 0, now_s);
}

static void take_verdict(Party *party, Seat *seat, const TrialVerdict *verdict, double rate_hz) {
    StoredAttempt *attempt = running_attempt(seat);
    snprintf(attempt->outcome, sizeof attempt->outcome, "%s", verdict->outcome);
    attempt->time_s = (double)verdict->tick / rate_hz;
    attempt->path_m = round(verdict->path_m * 1000) / 1000;
    party_mark(party, seat, "end", verdict->tick, verdict->due_s);
}

static void conclude(Party *party) {
    for (uint32_t i = 0; i < party->seat_count; i++) {
        StoredAttempt *attempt = running_attempt(party->seats[i]);
        if (!attempt) continue;
        attempt->status = ATTEMPT_DONE;
        attempt->away_s = round(attempt->away_s * 10) / 10;
        study_keep(party->study, attempt);
        party->seats[i]->running = 0;
    }
    party->referee = NULL;
    party->is_spent = true;
}

static void follow_trial(Party *party, double now_s, double elapsed_s) {
    HostedWorld *world = party_world(party);
    if (world && !party->has_begun) begin_if_watched(party, world, now_s);
    bool goes_on = !world, is_broken = has_ended(world);
    for (uint32_t i = 0; world && i < party->seat_count; i++) {
        Seat *seat = party->seats[i];
        StoredAttempt *attempt = running_attempt(seat);
        if (!attempt || *attempt->outcome) continue;
        const TrialVerdict *verdict = referee_verdict(party->referee, (AgentId){attempt->avatar});
        if (verdict) {
            take_verdict(party, seat, verdict, hosted_world_def(world)->tick_rate_hz);
            continue;
        }
        goes_on = true;
        if (!isnan(seat->away_s)) attempt->away_s += elapsed_s;
        is_broken |= !seat->avatar.value || now_s - seat->away_s >= party->study->plan->patience_s;
    }
    if (!goes_on)
        conclude(party);
    else if (is_broken)
        party_interrupt(party, ATTEMPT_INTERRUPTED);
}

static void note_mark(const Party *party, Seat *seat, const Snapshot *seen, double now_s) {
    const TrialStart *start = &party_slot(party, party->order)->trial->start;
    uint32_t row = snapshot_find(seen, seat->avatar);
    bool is_on = row < seen->count && seat_step(party, seat) == STEP(TO_MARK) &&
                 isnan(seat->away_s) && seen->surface[row] == start->surface &&
                 vec2_distance(vec2(seen->x_m[row], seen->y_m[row]), seat_mark_m(party, seat)) <=
                     start->radius_m;
    if (!is_on)
        seat->marked_s = NAN;
    else if (isnan(seat->marked_s))
        seat->marked_s = now_s;
}

static bool is_ready(Party *party, const Snapshot *seen, double now_s) {
    double hold_s = party_slot(party, party->order)->trial->start.hold_s;
    bool all = party->seat_count == party->study->plan->group_size;
    for (uint32_t i = 0; i < party->seat_count; i++) {
        Seat *seat = party->seats[i];
        note_mark(party, seat, seen, now_s);
        all &= seat->row.erased || now_s - seat->marked_s >= hold_s;
    }
    return all;
}

static void wait_in_foyer(Party *party, double now_s) {
    bool has_anybody = false, has_newcomer = false;
    for (uint32_t i = 0; i < party->seat_count; i++) {
        has_anybody |= party->seats[i]->session != NULL;
        has_newcomer |= party->seats[i]->session && !party->seats[i]->avatar.value;
    }
    if (!has_anybody) {
        party_close_world(party);
        party->world = 0;
        party->is_urged = false;
        return;
    }
    if (*party->trouble.message && now_s < party->since_s + MOVE_RETRY_S) return;
    HostedWorld *world = party_world(party);
    uint32_t order = party_next_order(party);
    if (has_newcomer || party->is_spent || has_ended(world) || order != party->order)
        party_move(party, order, false);
    else if (order <= party->study->plan->length &&
             (is_ready(party, hosted_world_latest(world)->snapshot, now_s) || party->is_urged))
        party_move(party, order, true);
}

void party_advance(Party *party, double now_s, double elapsed_s) {
    call_the_roll(party, now_s);
    if (party->referee) follow_trial(party, now_s, elapsed_s);
    if (!party->referee && !party->is_moving) wait_in_foyer(party, now_s);
    for (uint32_t i = 0; i < party->seat_count; i++) seat_tell(party, party->seats[i], NULL);
}
