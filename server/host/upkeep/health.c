#include "host/upkeep/health.h"

#include "host/host_state.h"

#define TROUBLE(name, cause) name, "degraded: " cause "\n", cause

static const struct {
    const char *name, *line, *cause;
} troubles[TROUBLE_COUNT] = {
    [TROUBLE_NONE] = {"none", "ok\n", ""},
    [TROUBLE_LOW_SPACE] = {TROUBLE("low_space", "the database's disk is nearly full")},
    [TROUBLE_SLOW] = {TROUBLE("slow", "the database cannot keep up")},
    [TROUBLE_LOCKED] = {TROUBLE("locked", "another program keeps the database locked")},
    [TROUBLE_FAILING] = {TROUBLE("failing", "the database cannot be written")},
};

const char *trouble_name(Trouble trouble) { return troubles[trouble].name; }
const char *trouble_line(Trouble trouble) { return troubles[trouble].line; }

static const char *consequence(const RecorderHealth *health) {
    if (health->is_losing) return "the worlds go on, but their runs are getting gaps";
    if (health->trouble == TROUBLE_LOW_SPACE)
        return "all is recorded but the frames, which can be made again; free some space";
    return "the worlds go on, and their record waits in memory, so do not stop the server";
}

void health_view(const Host *host, StorageView *out) {
    *out = (StorageView){.message = THRONG__V1__STORAGE_STATE__INIT};
    if (!host->def.recorder) return;
    RecorderHealth health = recorder_health(host->def.recorder);
    if (health.trouble == TROUBLE_NONE) return;
    const char *cause = troubles[health.trouble].cause;
    error_format(&out->words, (InputPos){0}, "%s; %s",
                 health.trouble == TROUBLE_FAILING ? health.failure.message : cause,
                 consequence(&health));
    out->message.trouble = (Throng__V1__StorageTrouble)health.trouble;
    out->message.losing = health.is_losing;
    out->message.unsaved_s = health.unsaved_s;
    out->message.message = out->words.message;
}

void health_round(Host *host) {
    StorageView view;
    health_view(host, &view);
    Throng__V1__StorageState *now = &view.message;
    uint32_t news = (uint32_t)now->trouble << 1 | now->losing;
    if (news == host->health_told) return;
    host->health_told = news;
    host_warn(host, "%s",
              news ? now->message
                   : "the database is written as usual again; `throng runs` shows any gaps");
    // Those who are away get it with their next Welcome.
    for (uint32_t i = 0; i < host->sessions.count; i++) {
        Session *session = host->sessions.items[i];
        if (session->attached && session->role >= ROLE(INSTRUCTOR))
            session_notify(session, packet_create(SERVER_MESSAGE(STORAGE, storage, now)));
    }
}
