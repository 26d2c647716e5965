#include "host/resume/standing.h"

#include <stdio.h>

#include "host/host_state.h"
#include "host/ownership.h"

static void list_sessions(const Host *host, Standing *out) {
    for (uint32_t i = 0; i < host->sessions.count; i++) {
        Session *session = host->sessions.items[i];
        session->place = session->closed ? NO_SESSION : out->rolls[ROLL_SESSIONS].count;
        StoredSession *row = session->closed ? NULL : standing_add(out, ROLL_SESSIONS);
        if (!row) continue;
        *row = (StoredSession){session->grant.id, session->last_request_id, session->role,
                               .may_observe = session->may_observe};
        snprintf(row->resume_hash, sizeof row->resume_hash, "%s", session->resume_hash.text);
        snprintf(row->code, sizeof row->code, "%s", session->code.text);
    }
}

static void add_avatar(Standing *out, StoredAvatar avatar) {
    StoredAvatar *row = standing_add(out, ROLL_AVATARS);
    if (row) *row = avatar;
}

static void list_avatars(HostedWorld *world, Standing *out) {
    const Roster *roster = hosted_world_roster(world);
    uint32_t id = hosted_world_id(world);
    for (uint32_t i = 0; i < roster->people.count; i++) {
        const Person *it = roster->people.items[i];
        const OwnedAvatar *owned = ownership_find(it->session, id, it->avatar, NULL);
        if (owned && !it->session->closed)
            add_avatar(out, (StoredAvatar){id, it->avatar.value, it->session->place,
                                           owned->former.value, it->ready});
    }
    for (uint32_t i = 0; i < roster->vacancies.count; i++)
        add_avatar(out, (StoredAvatar){id, roster->vacancies.items[i].avatar.value,
                                       .session = NO_SESSION});
}

// A study's trial that is cut short comes again, in a world of its own.
static void list_worlds(const Host *host, Standing *out) {
    for (uint32_t i = 0; i < host->worlds.count; i++) {
        const WorldEntry *entry = &host->worlds.items[i];
        const Throng__V1__WorldInfo *info = &hosted_world_latest(entry->world)->info;
        if (info->phase == PHASE(ENDED) || info->run == 0 || entry->study != 0) continue;
        StoredWorld *row = standing_add(out, ROLL_WORLDS);
        if (!row) return;
        *row = (StoredWorld){.run = info->run,
                             .speed = info->speed,
                             .id = info->id,
                             .parent_world = info->parent_world,
                             .successor = info->successor,
                             .lockstep = info->mode == MODE(LOCKSTEP),
                             .paused = info->phase == PHASE(PAUSED)};
        list_avatars(entry->world, out);
    }
}

static void keep(Host *host, bool stops) {
    if (host->standing.daemon.id == 0) return;
    Standing now = {.daemon = host->standing.daemon}, copy = {0};
    now.daemon.last_world = host->last_world_id;
    now.daemon.stopped = stops;
    list_sessions(host, &now);
    list_worlds(host, &now);
    studies_list_sittings(host, &now);
    if (!now.lacks_rows && !standings_agree(&now, &host->standing) && standing_copy(&now, &copy)) {
        recorder_keep(host->def.recorder, &copy);
        SWAP(Standing, now, host->standing);
    }
    standing_free(&copy);
    standing_free(&now);
}

void standing_keep(Host *host) { keep(host, false); }
void standing_keep_last(Host *host) { keep(host, true); }
