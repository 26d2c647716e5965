// A marker is timed and answered on the loop, and written afterwards, so that neither the disk nor
// the marker before it delays it.
#include <inttypes.h>
#include <stdio.h>

#include "host/study/state.h"

enum { WORLD_MOST_MARKERS = 20000 };

static StoredMarker marker_at(const HostedWorld *world, uint64_t tick, double server_time_s) {
    const Throng__V1__WorldInfo *info = &hosted_world_latest(world)->info;
    return (StoredMarker){.run = info->run,
                          .tick = tick,
                          .time_s = (double)tick / info->tick_rate_hz,
                          .server_time_s = server_time_s,
                          .wall_time_s = wall_now_s() - (steady_now_s() - server_time_s)};
}

void party_mark(const Party *party, const Seat *seat, const char *label, uint64_t tick,
                double server_time_s) {
    const HostedWorld *world = party_world(party);
    if (!world) return;
    Slip slip = {SLIP_MARKER, .marker = marker_at(world, tick, server_time_s)};
    StoredMarker *it = &slip.marker;
    it->study = party->study->row.id;
    snprintf(it->label, sizeof it->label, "trial %" PRIu32 " %s", party->order, label);
    snprintf(it->source, sizeof it->source, "trial");
    memcpy(it->code, seat->row.code, sizeof it->code);
    clerk_add(&party->study->host->studies->clerk, &slip);
}

static const Seat *only_one_present(const Study *study) {
    const Seat *found = NULL;
    for (uint32_t p = 0; p < study->parties.count; p++)
        for (uint32_t i = 0; i < study->parties.items[p]->seat_count; i++) {
            const Seat *seat = study->parties.items[p]->seats[i];
            if (seat->session && found) return NULL;
            if (seat->session) found = seat;
        }
    return found;
}

static Status follow_participant(Call *call, const char **code, Error *err) {
    const Throng__V1__SetMarker *request = call_request(call)->set_marker;
    const Study *study = study_loaded(call->host, request->study);
    const Seat *seat = NULL;
    if (study) seat = study_find_seat(study, *request->code ? request->code : NULL, call->session);
    if (study && !seat && !*request->code) seat = only_one_present(study);
    call->world = seat && seat->session ? party_world(study_party_of(study, seat)) : NULL;
    if (!call->world)
        return error_set(err, STATUS_NOT_FOUND, "study %" PRIu32 " has no %s%s at present",
                         request->study, *request->code ? "participant " : "single participant",
                         phrase_excerpt(request->code).text);
    *code = seat->row.code;
    return STATUS_OK;
}

// One that a participant sets is theirs, and is erased with them.
static const char *own_code(const Call *call) {
    const Roster *roster = hosted_world_roster(call->world);
    for (uint32_t i = 0; i < roster->people.count; i++)
        if (roster->people.items[i]->session == call->session)
            return roster->people.items[i]->code.text;
    return "";
}

static Status check_marker(const Throng__V1__SetMarker *request, Error *err) {
    size_t size = strlen(request->label);
    if (size == 0 || size >= STUDY_TEXT_SIZE)
        return error_set(err, STATUS_INVALID, "the label is %zu bytes long; need 1 to %d", size,
                         STUDY_TEXT_SIZE - 1);
    if (!isfinite(request->client_time_s))
        return error_set(err, STATUS_INVALID, "client_time_s is %g; need a finite number",
                         request->client_time_s);
    if (request->study ? request->world != 0 : *request->code != '\0')
        return error_set(err, STATUS_INVALID, "a marker needs a world, or else a study and a code");
    return note_check(request->label, err);
}

static Status check_world(const WorldEntry *entry, Error *err) {
    const Publication *now = hosted_world_latest(entry->world);
    if (now->info.run == 0 && entry->study == 0)
        return error_set(err, STATUS_INVALID,
                         "world %" PRIu32 " is not recorded, so it has no log for a marker",
                         now->info.id);
    if (entry->marker_count < WORLD_MOST_MARKERS) return STATUS_OK;
    return error_set(err, STATUS_FULL, "world %" PRIu32 " has %d markers, and takes no more",
                     now->info.id, WORLD_MOST_MARKERS);
}

static Status place_marker(Call *call, StoredMarker *out, Error *err) {
    const Throng__V1__SetMarker *request = call_request(call)->set_marker;
    const char *code = call->world ? own_code(call) : "";
    Status status = check_marker(request, err);
    if (status == STATUS_OK && request->study) status = follow_participant(call, &code, err);
    if (status == STATUS_OK) status = clerk_check_room(&call->host->studies->clerk, err);
    if (status != STATUS_OK) return status;
    WorldEntry *entry = host_find_entry(call->host, hosted_world_id(call->world));
    status = check_world(entry, err);
    if (status != STATUS_OK) return status;
    entry->marker_count++;
    *out = marker_at(call->world, hosted_world_latest(call->world)->info.tick, steady_now_s());
    out->study = entry->study;
    out->client_time_s = request->client_time_s;
    snprintf(out->label, sizeof out->label, "%s", request->label);
    snprintf(out->source, sizeof out->source, "%s", role_name(call->session->role));
    snprintf(out->code, sizeof out->code, "%s", code);
    return STATUS_OK;
}

void set_marker(Call *call) {
    if (!call->world && refuse_other_study(call, call_request(call)->set_marker->study)) return;
    Slip slip = {.kind = SLIP_MARKER};
    Error err;
    Status status = place_marker(call, &slip.marker, &err);
    if (status == STATUS_OK && !clerk_add(&call->host->studies->clerk, &slip))
        status = error_no_memory(&err);
    Throng__V1__Marker marker = marker_to_wire(&slip.marker);
    call_settle(call, status, RESPONSE(MARKER, marker, &marker), &err);
}

static void answer_markers(Call *call, MarkerRows *rows, bool as_csv) {
    Throng__V1__MarkerList list = THRONG__V1__MARKER_LIST__INIT;
    Bytes csv = {0};
    REPLY_LIST(&call->memory, &list, markers, marker, as_csv ? 0 : rows->count);
    for (size_t i = 0; i < list.n_markers; i++) *list.markers[i] = marker_to_wire(&rows->items[i]);
    call->memory.has_failed |= as_csv && !markers_to_csv(rows, &csv);
    if (as_csv) list.csv = (char *)csv.items;
    call_answer(call, RESPONSE(MARKERS, markers, &list));
    free(csv.items);
}

void list_markers(Call *call) {
    const Throng__V1__ListMarkers *request = call_request(call)->list_markers;
    MarkerRows rows = {0};
    Error err;
    Status status = (request->run != 0) == (request->study != 0)
                        ? error_set(&err, STATUS_INVALID, "the request needs one of run and study")
                        : studies_flush(call->host, &err);
    if (status == STATUS_OK)
        status = markers_read(database_of(call), request->run, request->study, &rows, &err);
    if (status == STATUS_OK)
        answer_markers(call, &rows, request->csv);
    else
        call_fail(call, status, &err);
    free(rows.items);
}
