// The studies that the daemon has in memory. Each is loaded when a request first needs it, which is
// also how it is resumed.
#include <inttypes.h>

#include "host/study/state.h"
#include "jobs/steady_clock.h"

#define WRITE_RETRY_S 5.0

Party *study_party_of(const Study *study, const Seat *seat) {
    return study->parties.items[(seat->row.number - 1) / study->plan->group_size];
}

static Party *add_party(Study *study) {
    Party *party = NEW(Party, 1);
    Slot *slots = NEW(Slot, study->plan->length);
    if (!party || !slots || !ARRAY_PUSH(&study->parties, party)) {
        free(party);
        free(slots);
        return NULL;
    }
    *party = (Party){study, study->parties.count - 1, .slots = slots};
    study_plan_order(study->plan, party->index, slots);
    return party;
}

Seat *study_add_seat(Study *study, const StoredSeat *row) {
    uint32_t index = (row->number - 1) / study->plan->group_size;
    Party *party = index < study->parties.count ? study->parties.items[index] : add_party(study);
    Seat *seat = party ? NEW(Seat, 1) : NULL;
    if (!seat) return NULL;
    *seat = (Seat){.row = *row, .marked_s = NAN, .away_s = NAN};
    study->row.participants = row->number;
    return party->seats[party->seat_count++] = seat;
}

Seat *study_find_seat(const Study *study, const char *code, const Session *session) {
    for (uint32_t p = 0; p < study->parties.count; p++)
        for (uint32_t i = 0; i < study->parties.items[p]->seat_count; i++) {
            Seat *seat = study->parties.items[p]->seats[i];
            if (code ? strcmp(seat->row.code, code) == 0 : seat->session == session) return seat;
        }
    return NULL;
}

static Status seat_all(Study *study, const SeatRows *seats, const AttemptRows *attempts,
                       Error *err) {
    uint32_t next = 0;
    for (uint32_t i = 0; i < seats->count; i++) {
        if (seats->items[i].number != i + 1)
            return error_set(err, STATUS_IO, "study %" PRIu32 " lacks its participant %" PRIu32,
                             study->row.id, i + 1);
        Seat *seat = study_add_seat(study, &seats->items[i]);
        if (!seat) return error_no_memory(err);
        for (; next < attempts->count && attempts->items[next].seat.number == i + 1; next++) {
            const StoredAttempt *it = &attempts->items[next];
            bool is_sound = it->order >= 1 && it->order <= study->plan->length;
            if (is_sound && !ARRAY_PUSH(&seat->attempts, *it)) return error_no_memory(err);
        }
    }
    return STATUS_OK;
}

Status study_create(Host *host, uint32_t id, Study **out, Error *err) {
    const char *database = host_def(host)->database_path;
    Study *study = NEW(Study, 1);
    if (!study) return error_no_memory(err);
    study->host = host;
    SeatRows seats = {0};
    AttemptRows attempts = {0};
    Status status = studies_flush(host, err);
    if (status == STATUS_OK) status = study_reload(database, id, &study->row, &study->plan, err);
    if (status == STATUS_OK) status = clerk_claim(&host->studies->clerk, id, err);
    if (status == STATUS_OK) status = study_read_seats(database, id, &seats, err);
    if (status == STATUS_OK) status = study_read_attempts(database, id, true, &attempts, err);
    if (status == STATUS_OK) status = seat_all(study, &seats, &attempts, err);
    free(seats.items);
    free(attempts.items);
    if (status == STATUS_OK)
        *out = study;
    else
        study_destroy(study);
    return status;
}

void study_destroy(Study *study) {
    if (!study) return;
    for (uint32_t p = 0; p < study->parties.count; p++) {
        Party *party = study->parties.items[p];
        for (uint32_t i = 0; i < party->seat_count; i++) {
            free(party->seats[i]->attempts.items);
            free(party->seats[i]);
        }
        free(party->slots);
        free(party);
    }
    free(study->parties.items);
    study_plan_destroy(study->plan);
    free(study);
}

Study *study_loaded(const Host *host, uint32_t id) {
    for (uint32_t i = 0; i < host->studies->loaded.count; i++)
        if (host->studies->loaded.items[i]->row.id == id) return host->studies->loaded.items[i];
    return NULL;
}

typedef void (*SeatVisitor)(Party *party, Seat *seat, const void *context);

static void visit_seats(const Study *study, SeatVisitor visit, const void *context) {
    for (uint32_t p = 0; p < study->parties.count; p++)
        for (uint32_t i = 0; i < study->parties.items[p]->seat_count; i++)
            visit(study->parties.items[p], study->parties.items[p]->seats[i], context);
}

static void visit_all_seats(const Host *host, SeatVisitor visit, const void *context) {
    for (uint32_t i = 0; i < host->studies->loaded.count; i++)
        visit_seats(host->studies->loaded.items[i], visit, context);
}

// What is still marked as running was cut short by the end of an earlier daemon.
static void close_attempts(Party *party, Seat *seat, const void *context) {
    (void)context;
    for (uint32_t i = 0; i < seat->attempts.count; i++) {
        if (seat->attempts.items[i].status != ATTEMPT_RUNNING) continue;
        seat->attempts.items[i].status = ATTEMPT_INTERRUPTED;
        study_keep(party->study, &seat->attempts.items[i]);
    }
}

static bool is_idle(const Study *study) {
    for (uint32_t p = 0; p < study->parties.count; p++) {
        const Party *party = study->parties.items[p];
        if (party->world || party->is_moving) return false;
        for (uint32_t i = 0; i < party->seat_count; i++)
            if (party->seats[i]->session) return false;
    }
    return true;
}

Status study_take_in(Study *study, Error *err) {
    Studies *all = study->host->studies;
    for (uint32_t i = 0; all->loaded.count == STUDIES_MOST_LOADED && i < all->loaded.count; i++) {
        if (!is_idle(all->loaded.items[i])) continue;
        study_destroy(all->loaded.items[i]);
        all->loaded.items[i] = all->loaded.items[--all->loaded.count];
    }
    bool has_room = all->loaded.count < STUDIES_MOST_LOADED;
    if (has_room && ARRAY_PUSH(&all->loaded, study)) {
        visit_seats(study, close_attempts, NULL);
        return STATUS_OK;
    }
    study_destroy(study);
    return has_room ? error_no_memory(err)
                    : error_set(err, STATUS_FULL, "people are in %d other studies already",
                                STUDIES_MOST_LOADED);
}

Studies *studies_create(const char *database) {
    Studies *studies = NEW(Studies, 1);
    if (studies) clerk_init(&studies->clerk, database);
    return studies;
}

Status studies_flush(Host *host, Error *err) { return clerk_flush(&host->studies->clerk, err); }

static void warn_unwritten(const Host *host, const Error *cause) {
    host_warn(host, "markers and results of studies are not yet stored: %s", cause->message);
}

void studies_destroy(Host *host) {
    Studies *studies = host->studies;
    if (!studies) return;
    for (uint32_t i = 0; i < studies->loaded.count; i++) {
        visit_seats(studies->loaded.items[i], close_attempts, NULL);
        study_destroy(studies->loaded.items[i]);
    }
    Error err;
    if (studies_flush(host, &err) != STATUS_OK) warn_unwritten(host, &err);
    clerk_free(&studies->clerk);
    free(studies->loaded.items);
    free(studies);
}

static void write_slips(uv_work_t *job) {
    Host *host = job->data;
    Error *failure = &host->studies->write_failure;
    if (studies_flush(host, failure) == STATUS_OK) *failure->message = '\0';
}

static void after_writing(uv_work_t *job, int status) {
    (void)status;
    Host *host = job->data;
    host->calls_out--;
    host->studies->is_writing = false;
    if (!*host->studies->write_failure.message) return;
    warn_unwritten(host, &host->studies->write_failure);
    host->studies->retry_s = steady_now_s() + WRITE_RETRY_S;
}

void studies_round(Host *host) {
    Studies *all = host->studies;
    if (host->stopping) return;
    double now_s = steady_now_s();
    for (uint32_t i = 0; i < all->loaded.count; i++)
        for (uint32_t p = 0; p < all->loaded.items[i]->parties.count; p++)
            party_advance(all->loaded.items[i]->parties.items[p], now_s, now_s - all->round_s);
    all->round_s = now_s;
    if (all->clerk.waiting == 0 || all->is_writing || now_s < all->retry_s) return;
    all->is_writing = true;
    all->writing.data = host;
    host->calls_out++;
    uv_queue_work(host->loop, &all->writing, write_slips, after_writing);
}

static void list_sitting(Party *party, Seat *seat, const void *standing) {
    bool is_there = seat->session && !seat->session->closed;
    StoredSitting *row = is_there ? standing_add((Standing *)standing, ROLL_SITTINGS) : NULL;
    if (row)
        *row = (StoredSitting){party->study->row.id, seat->row.number, seat->session->place,
                               seat->device};
}

void studies_list_sittings(const Host *host, Standing *out) {
    visit_all_seats(host, list_sitting, out);
}

Status studies_reseat(Session *session, const StoredSitting *sitting, Error *err) {
    Study *study = study_loaded(session->host, sitting->study);
    if (!study) {
        Status status = study_create(session->host, sitting->study, &study, err);
        if (status == STATUS_OK) status = study_take_in(study, err);
        if (status != STATUS_OK) return status;
    }
    // The clerk may not have written a newcomer yet, who then has to join again.
    if (sitting->number < 1 || sitting->number > study->row.participants) return STATUS_OK;
    uint32_t index = sitting->number - 1, size = study->plan->group_size;
    Seat *seat = study->parties.items[index / size]->seats[index % size];
    if (seat->row.erased) return STATUS_OK;
    seat->session = session;
    seat->device = (Throng__V1__Device)sitting->device;
    return STATUS_OK;
}

static void vacate(Party *party, Seat *seat, const void *session) {
    (void)party;
    if (seat->session == session) seat->session = NULL;
}

void studies_forget_session(Host *host, const Session *session) {
    visit_all_seats(host, vacate, session);
}

typedef struct {
    const char *code;
    uint64_t run;
} Erasing;

// The database's own rows are erased by the request, and the clerk never fills them in again.
static void erase_seat(Party *party, Seat *seat, const void *context) {
    const Erasing *erasing = context;
    if (strcmp(seat->row.code, erasing->code) != 0) return;
    explicit_bzero(seat->name, sizeof seat->name);
    for (uint32_t i = 0; i < seat->attempts.count; i++) {
        StoredAttempt *it = &seat->attempts.items[i];
        if (erasing->run != 0 && erasing->run != it->run) continue;
        it->status = ATTEMPT_ERASED;
        it->time_s = it->path_m = it->rating = it->away_s = NAN;
        explicit_bzero(it->outcome, sizeof it->outcome);
        if (seat->running == i + 1) seat->running = 0;
    }
    seat->row.erased |= erasing->run == 0;
    if (seat->row.erased) seat_dismiss(party, seat, "your data has been erased", NULL);
}

void studies_erase(Host *host, const Code *code, uint64_t run) {
    visit_all_seats(host, erase_seat, &(Erasing){code->text, run});
}
