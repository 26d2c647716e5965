#include "host/session.h"

#include <string.h>

#include "host/host_state.h"
#include "host/ownership.h"
#include "host/upkeep/health.h"
#include "jobs/steady_clock.h"

// How long the steps of a session that was closed may go on.
#define CLOSED_GRACE_S 2.0

static void turn_away(SessionLink link, const Ruling *ruling) {
    Throng__V1__Error error = packet_error(ruling->code, &ruling->err);
    error.denial = ruling->denial;
    error.retry_after_s = ruling->retry_after_s;
    Packet *packet = packet_create(SERVER_MESSAGE(ERROR, error, &error));
    link.send(link.context, packet);
    packet_release(packet);
}

// Only with the token that it began with, so that it gains nothing that the new one lacks.
static Session *find_resumable(const Host *host, const char *resume_token, uint64_t grant) {
    if (strlen(resume_token) != SECRET_TEXT_SIZE - 1) return NULL;
    SecretHash hash = secret_hash(resume_token);
    for (uint32_t i = 0; i < host->sessions.count; i++) {
        Session *session = host->sessions.items[i];
        if (session->closed || session->grant.id != grant) continue;
        if (strcmp(session->resume_hash.text, hash.text) == 0) return session;
    }
    return NULL;
}

Session *session_create(Host *host, const StoredToken *grant) {
    Session *session = NEW(Session, 1);
    if (!session || !ARRAY_PUSH(&host->sessions, session)) {
        free(session);
        return NULL;
    }
    session->host = host;
    session->grant = *grant;
    session->role = role_named(grant->role);
    session->may_observe = session->role != ROLE(PARTICIPANT);
    secret_generate(session->resume_token);
    session->resume_hash = secret_hash(session->resume_token);
    STAILQ_INIT(&session->inbox);
    return session;
}

void session_destroy(Session *session) {
    Host *host = session->host;
    uint32_t i = 0;
    while (host->sessions.items[i] != session) i++;
    host->sessions.items[i] = host->sessions.items[--host->sessions.count];
    studies_forget_session(host, session);
    session_drop_inbox(session);
    response_cache_free(&session->responses);
    upload_clear(&session->upload);
    upload_clear(&session->recording);
    batches_free(&session->batches);
    for (i = 0; i < session->notices.count; i++) packet_release(session->notices.items[i]);
    free(session->notices.items);
    free(session->avatars.items);
    free(session);
}

uint32_t session_message_limit(const Session *session) {
    return session->role >= ROLE(INSTRUCTOR) ? MESSAGE_MAX_BYTES : PUBLIC_MESSAGE_MAX_BYTES;
}

static void welcome(Session *session, bool resumed, char *secret) {
    Throng__V1__Limits limits = THRONG__V1__LIMITS__INIT;
    limits.message_bytes = session_message_limit(session);
    limits.name_bytes = AVATAR_NAME_BYTES;
    limits.avatars = ownership_limit(session->role);
    limits.pending_requests = RESPONSE_CACHE_COUNT;
    limits.resume_s = session->host->def.resume_s;
    limits.away_s = MAX(limits.resume_s, session->host->def.away_s);
    limits.pose_rate_hz = POSE_RATE_HZ;
    limits.text_bytes = NOTE_MAX_BYTES;
    limits.say_burst = SAY_BURST;
    limits.say_rate_hz = SAY_RATE_HZ;
    Throng__V1__Welcome message = THRONG__V1__WELCOME__INIT;
    message.protocol_version = PROTOCOL_VERSION;
    message.server_version = THRONG_VERSION;
    message.role = session->role;
    message.may_observe = session->may_observe;
    message.limits = &limits;
    message.resume_token = session->resume_token;
    message.resumed = resumed;
    message.server_time_s = steady_now_s();
    message.server_id = session->host->id;
    Throng__V1__TokenInfo grant = token_describe(session->host, &session->grant);
    message.grant = grant.id != 0 ? &grant : NULL;
    message.team = session->grant.team;
    message.token = secret;
    message.epoch = session->host->standing.daemon.epoch;
    StorageView storage;
    health_view(session->host, &storage);
    if (storage.message.trouble && session->role >= ROLE(INSTRUCTOR))
        message.storage = &storage.message;
    Packet *packet = packet_create(SERVER_MESSAGE(WELCOME, welcome, &message));
    session->link.send(session->link.context, packet);
    packet_release(packet);
}

void session_notify(Session *session, Packet *packet) {
    if (session->attached) session->link.send(session->link.context, packet);
    if (session->attached || !ARRAY_PUSH(&session->notices, packet)) packet_release(packet);
}

Session *session_open(Host *host, const Throng__V1__Hello *hello, SessionLink link) {
    Ruling ruling = gate_check_hello(host, hello, link.address);
    if (ruling.code != ERROR_CODE(UNSPECIFIED)) {
        turn_away(link, &ruling);
        return NULL;
    }
    Session *resumed = find_resumable(host, hello->resume_token, ruling.token.id);
    Session *session = resumed ? resumed : session_create(host, &ruling.token);
    if (!session) {
        link.send(link.context, NULL);
        return NULL;
    }
    if (resumed) memcpy(session->resume_token, hello->resume_token, SECRET_TEXT_SIZE);
    if (session->attached) session->link.replaced(session->link.context);
    session->attached = true;
    session->attachment++;
    session->is_silent = false;
    session->link = link;
    if (hello->role != ROLE(UNSPECIFIED)) session->role = MIN(session->role, hello->role);
    if (session->role == ROLE(PARTICIPANT)) session->may_observe = false;
    welcome(session, resumed != NULL, ruling.secret);
    for (uint32_t i = 0; i < session->notices.count; i++)
        session_notify(session, session->notices.items[i]);
    session->notices.count = 0;
    return session;
}

bool session_is_watching(const Session *session, uint32_t world) {
    const SessionLink *link = &session->link;
    return session->attached && link->is_watching && link->is_watching(link->context, world);
}

void session_prefetch(const Session *session) {
    PREFETCH(&session->role);
    PREFETCH(&session->avatars);
    PREFETCH(&session->former_avatar_count);
    PREFETCH(&session->inbox_count);
}

static void expire(Session *session) {
    session->closed = session->out_of_time = true;
    if (session->current) atomic_store(&session->current->cancelled, true);
    session_advance(session);
}

void session_sweep(Session *session, double now_s) {
    if (!session->attached && !session->out_of_time && now_s >= session->deadline_s)
        expire(session);
}

// Those without an avatar lose least by it, and of those the one that has waited longest.
static bool is_sooner_given_up(const Session *a, const Session *b) {
    if ((a->avatars.count == 0) != (b->avatars.count == 0)) return a->avatars.count == 0;
    return a->deadline_s < b->deadline_s;
}

static bool is_bulky(const Session *session) {
    size_t bytes = session->responses.bytes + session->inbox_bytes;
    // What is being uploaded or stepped is a worker's for as long as a call is out.
    return bytes > SESSION_BULKY_BYTES || session->current || session->upload.name ||
           session->recording.name || batches_any(&session->batches);
}

static void limit_dropped_sessions(Host *host, bool only_bulky, uint32_t most) {
    Session *chosen = NULL;
    uint32_t dropped = 0;
    for (uint32_t i = 0; i < host->sessions.count; i++) {
        Session *session = host->sessions.items[i];
        if (session->attached || session->closed || (only_bulky && !is_bulky(session))) continue;
        dropped++;
        if (!chosen || is_sooner_given_up(session, chosen)) chosen = session;
    }
    if (dropped > most) expire(chosen);
}

void session_await(Session *session) {
    const HostDef *def = &session->host->def;
    double kept_s = MAX(def->resume_s, session_is_in_real_time(session) ? def->away_s : 0);
    session->deadline_s = steady_now_s() + (session->closed ? CLOSED_GRACE_S : kept_s);
}

void session_detach(Session *session, bool for_good) {
    Host *host = session->host;
    session->attached = false;
    session->closed = for_good;
    session_await(session);
    session_advance(session);
    limit_dropped_sessions(host, true, SESSION_MAX_BULKY);
    limit_dropped_sessions(host, false, SESSION_MAX_DROPPED);
}

void session_dismiss(Session *session, Throng__V1__Denial denial, const char *reason) {
    if (session->attached) {
        Ruling ruling = {.code = ERROR_CODE(FORBIDDEN), .denial = denial};
        error_format(&ruling.err, (InputPos){0}, "%s", reason);
        turn_away(session->link, &ruling);
        session->link.dismissed(session->link.context);
    }
    session->attached = false;
    session->closed = true;
    session->deadline_s = 0;  // the next sweep cuts its steps short, and frees it
    session_drop_inbox(session);
    ownership_release_all(session);
}
