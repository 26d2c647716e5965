#include "host/resume/resume.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/fork/travellers.h"
#include "host/host_state.h"
#include "host/resume/revival.h"
#include "host/resume/standing.h"
#include "jobs/steady_clock.h"

// The ids of worlds that were made in a daemon's last moments are not known, and so are passed
// over.
enum { UNKNOWN_WORLDS = 16 };

typedef struct {
    Office office;
    Standing standing;  // of the daemon whose place is taken, with the worlds that can go on
    uint64_t left_run;
} Claim;

static void drop_ended_worlds(Store *store, Standing *standing) {
    Roll *roll = &standing->rolls[ROLL_WORLDS];
    StoredWorld *worlds = roll->items;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < roll->count; i++)
        if (store_run_was_cut_off(store, &standing->daemon, worlds[i].run))
            worlds[kept++] = worlds[i];
    roll->count = kept;
}

static void claim_office(Store *store, void *context) {
    Claim *claim = context;
    Standing *standing = &claim->standing;
    standing_free(standing);
    uint32_t earlier = store_find_daemon(store, claim->office.run, claim->office.port);
    if (store_read_standing(store, earlier, standing)) drop_ended_worlds(store, standing);
    if (!standing->daemon.stopped) standing->daemon.last_world += UNKNOWN_WORLDS;
    if (earlier == 0 && claim->office.run != 0) return;
    if (earlier == 0 || !claim->office.resumes) {
        const Roll *worlds = &standing->rolls[ROLL_WORLDS];
        if (worlds->count > 0 && !standing->daemon.stopped)
            claim->left_run = ((const StoredWorld *)worlds->items)->run;
        standing_free(standing);
        standing->daemon.id = store_add_daemon(store);
    }
    // Should the start fail from here on, it stops the runs that it has resumed by then.
    standing->daemon.stopped = true;
    store_put_standing(store, standing, &(Standing){0});
    store_claim_daemon(store, standing->daemon.id);
}

// Those whose tokens have ended meanwhile are dismissed at the first sweep.
static Status restore_sessions(Host *host, const Roll *roll, Error *err) {
    Store *store = keyring_read(host->gate.keyring);
    for (uint32_t i = 0; i < roll->count; i++) {
        const StoredSession *row = (const StoredSession *)roll->items + i;
        StoredToken grant = {.id = row->token, .role = "admin", .expires_s = INFINITY};
        if (row->token != 0 && !(store && store_find_token(store, row->token, &grant)))
            grant.is_revoked = true;
        Session *session = session_create(host, &grant);
        if (!session) break;
        session->role = MIN(session->role, row->role);
        session->may_observe &= row->may_observe != 0;
        session->last_request_id = session->inherited_request_id = row->last_request;
        snprintf(session->resume_hash.text, sizeof session->resume_hash.text, "%.64s",
                 row->resume_hash);
        snprintf(session->code.text, sizeof session->code.text, "%.*s", CODE_MAX_BYTES, row->code);
    }
    Status status = keyring_end_read(host->gate.keyring, err);
    return status == STATUS_OK && host->sessions.count < roll->count ? error_no_memory(err)
                                                                     : status;
}

static const StoredAvatar *find_avatar(const Standing *standing, uint32_t world, AgentId avatar) {
    const StoredAvatar *rows = standing->rolls[ROLL_AVATARS].items;
    for (uint32_t i = 0; i < standing->rolls[ROLL_AVATARS].count; i++)
        if (rows[i].world == world && rows[i].avatar == avatar.value) return &rows[i];
    return NULL;
}

// Those of sessions stand, as when a connection drops. One that nobody is known to have has joined
// in the last moments, or was about to leave.
static Status settle_avatars(const Standing *standing, uint32_t id, HostedWorld *world,
                             Error *err) {
    Runner *runner = hosted_world_runner(world);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < runner->visitors.count; i++) {
        if (runner->visitors.items[i].has_left) continue;
        AgentId avatar = runner->visitors.items[i].avatar;
        const StoredAvatar *row = find_avatar(standing, id, avatar);
        if (!row)
            status = runner_leave(runner, avatar, err);
        else if (row->session != NO_SESSION && !hosted_world_move(world, move_to_stop(avatar, 0)))
            status = error_no_memory(err);
    }
    return status;
}

static void return_avatars(Host *host, const Standing *standing, const Revival *revival,
                           HostedWorld *world) {
    Roster *roster = hosted_world_roster(world);
    for (uint32_t i = 0; i < roster->vacancies.count; i++) {
        Vacancy *it = &roster->vacancies.items[i];
        it->last_pose = revival_last_pose(revival, it->avatar);
    }
    for (uint32_t i = 0; i < revival->moment.visitors.count; i++) {
        const Visitor *visitor = &revival->moment.visitors.items[i];
        const StoredAvatar *row = find_avatar(standing, hosted_world_id(world), visitor->avatar);
        if (!row || row->session >= host->sessions.count) continue;
        Person *person = travellers_give(host->sessions.items[row->session], world, visitor,
                                         (AgentId){row->former});
        if (person) person->ready = row->ready;
    }
}

static void warn(const Host *host, const char *what, uint32_t id, const Error *cause) {
    host_warn(host, "%s %" PRIu32 " cannot be resumed: %s", what, id, cause->message);
}

static Status resume_world(Host *host, const Standing *standing, const StoredWorld *row,
                           Error *err) {
    Revival revival = {0};
    Status status = row->id > host->last_world_id
                        ? revival_prepare(&revival, &host->def, row, err)
                        : error_set(err, STATUS_INVALID, "its id is out of order");
    if (status != STATUS_OK) {
        revival_free(&revival);
        if (status == STATUS_NO_MEMORY) return status;
        warn(host, "world", row->id, err);
        return STATUS_OK;
    }
    HostedWorld *world = revival.world;
    status = revival_record(&revival, &host->def, err);
    if (status == STATUS_OK) status = settle_avatars(standing, row->id, world, err);
    if (status == STATUS_OK) {
        revival.world = NULL;
        host->last_world_id = row->id - 1;
        status = host_add_world(host, world, err);
    }
    if (status == STATUS_OK) return_avatars(host, standing, &revival, world);
    revival_free(&revival);
    return status;
}

static void reseat(Host *host, const Roll *roll) {
    uint32_t refused = 0;
    for (uint32_t i = 0; i < roll->count; i++) {
        const StoredSitting *row = (const StoredSitting *)roll->items + i;
        if (row->session >= host->sessions.count || row->study == refused) continue;
        Session *session = host->sessions.items[row->session];
        session->deadline_s = steady_now_s() + host->def.away_s;
        Error err;
        if (studies_reseat(session, row, &err) != STATUS_OK)
            warn(host, "study", refused = row->study, &err);
    }
}

static Status carry_on(Host *host, const Standing *standing, Error *err) {
    const Roll *worlds = &standing->rolls[ROLL_WORLDS];
    snprintf(host->id, sizeof host->id, "%.32s", standing->daemon.server_id);
    Status status = restore_sessions(host, &standing->rolls[ROLL_SESSIONS], err);
    for (uint32_t i = 0; status == STATUS_OK && i < worlds->count; i++)
        status = resume_world(host, standing, (const StoredWorld *)worlds->items + i, err);
    if (status != STATUS_OK) return status;
    host->last_world_id = MAX(host->last_world_id, standing->daemon.last_world);
    for (uint32_t i = 0; i < host->sessions.count; i++) session_await(host->sessions.items[i]);
    reseat(host, &standing->rolls[ROLL_SITTINGS]);
    return STATUS_OK;
}

Status host_take_office(Host *host, Office office, Takeover *out, Error *err) {
    *out = (Takeover){0};
    if (!host->def.recorder)
        return office.resumes
                   ? error_set(err, STATUS_INVALID, "without a database there is nothing to resume")
                   : STATUS_OK;
    Claim claim = {.office = office};
    const Standing *earlier = &claim.standing;
    Status status = recorder_transact(host->def.recorder, claim_office, &claim, err);
    if (status == STATUS_OK && earlier->daemon.id == 0)
        status = error_set(err, STATUS_NOT_FOUND,
                           "run %" PRIu64
                           " was not a live world of a daemon that has crashed or "
                           "stopped; `--fork` carries on from any run",
                           office.run);
    bool goes_on = earlier->rolls[ROLL_WORLDS].count + earlier->rolls[ROLL_SITTINGS].count > 0;
    if (status == STATUS_OK && goes_on) status = carry_on(host, earlier, err);
    if (status == STATUS_OK) {
        *out = (Takeover){host->sessions.count, office.made_token && *earlier->daemon.token_hash,
                          claim.left_run};
        StoredDaemon *daemon = &host->standing.daemon;
        *daemon = (StoredDaemon){earlier->daemon.id, office.port,
                                 goes_on ? earlier->daemon.epoch + 1 : 0, .stopped = true};
        SecretHash *hash = &host->gate.inherited;
        if (out->keeps_token)
            snprintf(hash->text, sizeof hash->text, "%.64s", earlier->daemon.token_hash);
        else if (office.made_token)
            *hash = secret_hash(office.made_token);
        snprintf(daemon->server_id, sizeof daemon->server_id, "%s", host->id);
        snprintf(daemon->token_hash, sizeof daemon->token_hash, "%s", hash->text);
    }
    standing_free(&claim.standing);
    return status;
}

Status host_secure(Host *host, Error *err) {
    standing_keep(host);
    return host->def.recorder ? recorder_flush(host->def.recorder, err) : STATUS_OK;
}
