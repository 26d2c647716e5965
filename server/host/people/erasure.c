#include "host/people/erasure.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "host/library/shelf.h"
#include "host/record/stored.h"
#include "jobs/steady_clock.h"
#include "storage/studies.h"

enum { LOG_TRY_MS = 100, TURN_FOR_OTHERS_US = 50000 };

#define LOG_PATIENCE_S 10.0

static bool is_being_recorded(Store *store, uint64_t id) {
    StoredRun run = {0};
    bool is_running = store_find_run(store, id, &run) && strcmp(run.status, "running") == 0;
    free(run.name);
    return is_running;
}

static Status count_runs(Store *store, ErasureDef def, uint32_t *out, Error *err) {
    for (uint64_t id = 0; (id = store_next_run_of(store, def.code.text, id)) != 0;) {
        if (def.run != 0 && id != def.run) continue;
        if (!def.knows_live_runs && is_being_recorded(store, id))
            return error_set(err, STATUS_CONFLICT,
                             "%s is in run %" PRIu64
                             ", which is being recorded; erase them through its daemon, or end its "
                             "world first",
                             def.code.text, id);
        ++*out;
    }
    bool is_enrolled = def.run == 0 && store_is_in_a_study(store, def.code.text);
    if (*out > 0 || is_enrolled || store_status(store) != STORE_OK)
        return stored_status(store, err);
    if (def.run == 0)
        return error_set(err, STATUS_NOT_FOUND, "no run has a participant %s", def.code.text);
    return error_set(err, STATUS_NOT_FOUND, "run %" PRIu64 " has no participant %s", def.run,
                     def.code.text);
}

// In short tries, between which the recorders of live worlds get their turn.
static Status empty_log(Store *store, Error *err) {
    double give_up_s = steady_now_s() + LOG_PATIENCE_S;
    while (store_status(store) == STORE_OK && !store_empty_log(store, LOG_TRY_MS)) {
        if (steady_now_s() >= give_up_s)
            return error_set(err, STATUS_CONFLICT,
                             "the rows are deleted, but copies remain while a download or another "
                             "program reads the database; erase again once it has finished");
        usleep(TURN_FOR_OTHERS_US);
    }
    return stored_status(store, err);
}

Status erasure_run(const char *database_path, ErasureDef def, Erasure *out, Error *err) {
    *out = (Erasure){0};
    Store *store = store_open(database_path, STORE_READ);  // which creates none
    Status status = store ? count_runs(store, def, &out->runs, err) : error_no_memory(err);
    store_close(store);
    if (status != STATUS_OK) return status;

    store = store_open(database_path, STORE_WRITE);
    if (store && store_status(store) == STORE_OK)
        store_erase_participant(store, def.code.text, def.run, LOCK_PATIENCE_MS, &out->rows);
    status = store ? empty_log(store, err) : error_no_memory(err);
    store_close(store);
    return status;
}
