// What a party has done, and what the experimenter changes about that.
#include <inttypes.h>
#include <stdio.h>

#include "host/study/state.h"

StoredAttempt *seat_last_attempt(const Seat *seat, uint32_t order) {
    for (uint32_t i = seat->attempts.count; i-- > 0;)
        if (seat->attempts.items[i].order == order) return &seat->attempts.items[i];
    return NULL;
}

// A rating that the experimenter has passed over by beginning a later trial is not asked again.
StoredAttempt *seat_unrated(const Party *party, const Seat *seat) {
    StoredAttempt *latest = NULL;
    for (uint32_t i = 0; i < seat->attempts.count; i++)
        if (!latest || seat->attempts.items[i].run > latest->run) latest = &seat->attempts.items[i];
    bool is_due = latest && latest->status == ATTEMPT_DONE && isnan(latest->rating) &&
                  party_slot(party, latest->order)->trial->rating.question;
    return is_due ? latest : NULL;
}

void study_keep(Study *study, const StoredAttempt *attempt) {
    Host *host = study->host;
    if (!clerk_add(&host->studies->clerk, &(Slip){SLIP_ATTEMPT, .attempt = *attempt}))
        host_warn(host, "a trial's result is lost for lack of memory");
}

StoredAttempt *party_add_attempt(Party *party, Seat *seat, uint32_t order, AttemptStatus status) {
    const Slot *slot = party_slot(party, order);
    const StoredAttempt *last = seat_last_attempt(seat, order);
    StoredAttempt it = {.seat = seat->row,
                        .group = party->index + 1,
                        .order = order,
                        .repeat = slot->repeat,
                        .attempt = last ? last->attempt + 1 : 1,
                        .practice = slot->trial->is_practice,
                        .status = status,
                        .seed = slot->seed};
    it.time_s = it.path_m = it.rating = it.away_s = NAN;
    snprintf(it.trial, sizeof it.trial, "%s", slot->trial->name);
    snprintf(it.condition, sizeof it.condition, "%s",
             party->study->plan->conditions.items[slot->trial->condition].name);
    return ARRAY_PUSH(&seat->attempts, it) ? &seat->attempts.items[seat->attempts.count - 1] : NULL;
}

static bool is_settled(const Party *party, uint32_t order) {
    bool is_erased = false, is_open = false;
    for (uint32_t i = 0; i < party->seat_count; i++) {
        const StoredAttempt *last = seat_last_attempt(party->seats[i], order);
        if (!last) continue;
        if (last->status == ATTEMPT_DONE || last->status == ATTEMPT_SKIPPED) return true;
        is_erased |= last->status == ATTEMPT_ERASED;
        is_open |= last->status != ATTEMPT_ERASED;
    }
    return is_erased && !is_open;
}

uint32_t party_next_order(const Party *party) {
    uint32_t order = 1;
    while (order <= party->study->plan->length && is_settled(party, order)) order++;
    return order;
}

static uint32_t last_tried(const Party *party) {
    const StoredAttempt *latest = NULL;
    for (uint32_t i = 0; i < party->seat_count; i++)
        for (uint32_t k = 0; k < party->seats[i]->attempts.count; k++) {
            const StoredAttempt *it = &party->seats[i]->attempts.items[k];
            if (!latest || it->run >= latest->run) latest = it;
        }
    return latest ? latest->order : party_next_order(party);
}

// True if that trial was running.
static bool call_off(Party *party, uint32_t order, AttemptStatus status) {
    if (!party->referee || party->order != order) return false;
    party_interrupt(party, status);
    return true;
}

Status party_redo(Party *party, uint32_t order, Error *err) {
    if (order == 0) order = last_tried(party);
    if (call_off(party, order, ATTEMPT_REDONE)) return STATUS_OK;
    bool any = false;
    for (uint32_t i = 0; i < party->seat_count; i++) {
        StoredAttempt *last = seat_last_attempt(party->seats[i], order);
        if (!last || (last->status != ATTEMPT_DONE && last->status != ATTEMPT_SKIPPED)) continue;
        last->status = ATTEMPT_REDONE;
        study_keep(party->study, last);
        any = true;
    }
    if (any) return STATUS_OK;
    return error_set(err, STATUS_CONFLICT, "trial %" PRIu32 " has no result that could be redone",
                     order);
}

Status party_skip(Party *party, uint32_t order, Error *err) {
    if (order == 0) order = party->referee ? party->order : party_next_order(party);
    if (order > party->study->plan->length)
        return error_set(err, STATUS_CONFLICT, "they have no trial left to skip");
    if (call_off(party, order, ATTEMPT_SKIPPED)) return STATUS_OK;
    if (is_settled(party, order))
        return error_set(err, STATUS_CONFLICT, "trial %" PRIu32 " is over already", order);
    for (uint32_t i = 0; i < party->seat_count; i++) {
        if (party->seats[i]->row.erased) continue;
        StoredAttempt *skipped = party_add_attempt(party, party->seats[i], order, ATTEMPT_SKIPPED);
        if (!skipped) return error_no_memory(err);
        study_keep(party->study, skipped);
    }
    return STATUS_OK;
}
