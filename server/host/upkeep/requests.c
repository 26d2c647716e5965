#include "host/upkeep/requests.h"

#include "host/host_state.h"
#include "host/upkeep/health.h"
#include "host/upkeep/upkeep.h"
#include "host/write/requests.h"

// NULL once it has refused.
static const char *require_database(Call *call) {
    const char *path = database_of(call);
    if (!path)
        call_refuse(call, ERROR_CODE(NOT_FOUND), "this server has no database; it records nothing");
    return path;
}

static bool is_still_wanted(void *context, uint64_t tick, double done) {
    (void)tick, (void)done;
    const Call *call = context;
    return !atomic_load(&call->cancelled) && !call->host->stopping;
}

void get_database(Call *call) {
    const char *database = require_database(call);
    if (!database) return;
    Throng__V1__DatabaseInfo info;
    StorageView storage;
    Error err;
    Status status = upkeep_describe(database, &info, &err);
    health_view(call->host, &storage);
    info.storage = &storage.message;
    call_settle(call, status, RESPONSE(DATABASE, database, &info), &err);
}

void check_database(Call *call) {
    const char *database = require_database(call);
    if (!database) return;
    DatabaseCheck check;
    Error err;
    Status status = upkeep_check(database, call_request(call)->check_database->verify,
                                 (Progress){is_still_wanted, call}, &check, &err);
    call_settle(call, status, RESPONSE(DATABASE_VERDICT, database_verdict, &check.message), &err);
}

void offer_backup(Call *call) {
    const char *database = require_database(call);
    if (!database) return;
    Error err;
    Status status = upkeep_check_room(database, &err);
    if (status == STATUS_OK)
        answer_with_offer(call, "", &(Offer){.is_backup = true});
    else
        call_fail(call, status, &err);
}

void prune_database(Call *call) {
    const char *database = require_database(call);
    if (!database) return;
    Throng__V1__Pruned pruned;
    Error err;
    Status status = upkeep_prune(database, call_request(call)->prune_database,
                                 (Progress){is_still_wanted, call}, &pruned, &err);
    call_settle(call, status, RESPONSE(PRUNED, pruned, &pruned), &err);
    free(pruned.runs);
}
