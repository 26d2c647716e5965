#include "jobs/nats/link.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "jobs/nats/handshake.h"
#include "jobs/steady_clock.h"
#include "log/log.h"

enum { PING_MS = 10000, WRITE_MS = 30000, CONNECT_MS = 5000, FAREWELL_MS = 1000 };
enum { BETWEEN_COMPLAINTS_S = 10 };

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

// A URL that is refused is not repeated, since there is no telling which part is the password.
Status link_read_url(const char *url, Phrase *place, Error *err) {
    const char *scheme = strncmp(url, "tls://", 6) == 0 ? "tls://" : "nats://";
    if (strncmp(url, scheme, strlen(scheme)) == 0) url += strlen(scheme);
    const char *at = strrchr(url, '@'), *host = at ? at + 1 : url;
    const char *rest =
        host[0] == '[' && strchr(host, ']') ? strchr(host, ']') + 1 : host + strcspn(host, ":/, ");
    int host_size = (int)(rest - host);
    char *end = (char *)rest;
    long port = rest[0] == ':' ? strtol(rest + 1, &end, 10) : 4222;
    if (strstr(url, "://") || host_size == 0 || host_size > 200 || *end != '\0' || port < 1 ||
        port > 65535)
        return error_set(err, STATUS_INVALID,
                         "--nats needs a URL like nats://HOST:4222, tls://HOST:4222 or "
                         "nats://USER:PASSWORD@HOST:4222");
    *place = phrase_format("%s%.*s:%ld", scheme, host_size, host, port);
    return STATUS_OK;
}

static Status read_beat(NatsLink *link, Error *err) {
    const char *text = setting("THRONG_NATS_BEAT");
    if (!text) return STATUS_OK;
    char *end = NULL;
    double beat_s = strtod(text, &end);
    if (*end != '\0' || !(beat_s >= 0.02 && beat_s <= 30))
        return error_set(err, STATUS_INVALID, "THRONG_NATS_BEAT is '%s'; need 0.02 to 30 seconds",
                         text);
    link->beat_s = beat_s;
    return STATUS_OK;
}

static Status set_certificates(natsOptions *options, Error *err) {
    const char *authority = setting("NATS_CA"), *own = setting("NATS_CERT");
    const char *key = setting("NATS_KEY");
    if (authority && natsOptions_LoadCATrustedCertificates(options, authority) != NATS_OK)
        return error_set(err, STATUS_INVALID, "NATS_CA: cannot read a certificate from %s",
                         authority);
    if (own && natsOptions_LoadCertificatesChain(options, own, key ? key : own) != NATS_OK)
        return error_set(err, STATUS_INVALID,
                         "NATS_CERT and NATS_KEY: cannot read a certificate from %s and its key "
                         "from %s",
                         own, key ? key : own);
    return STATUS_OK;
}

// The variables are those of NATS's own command line.
static Status set_credentials(natsOptions *options, Error *err) {
    const char *user = setting("NATS_USER"), *password = setting("NATS_PASSWORD");
    const char *creds = setting("NATS_CREDS");
    if (creds && access(creds, R_OK) != 0)
        return error_set(err, STATUS_INVALID, "cannot read the file that NATS_CREDS names");
    natsStatus outcome = NATS_OK;
    if (creds)
        outcome = natsOptions_SetUserCredentialsFromFiles(options, creds, NULL);
    else if (user && password)
        outcome = natsOptions_SetUserInfo(options, user, password);
    else if (user)
        outcome = natsOptions_SetToken(options, user);
    return outcome == NATS_OK ? set_certificates(options, err) : error_no_memory(err);
}

// The library calls it on one thread of its own, perhaps for every message. What a slow reader has
// lost is sent again, so that is no cause for a warning.
static void on_complaint(natsConnection *connection, natsSubscription *subscription,
                         natsStatus cause, void *context) {
    (void)subscription, (void)context;
    static double quiet_until_s;
    bool is_news = cause != NATS_SLOW_CONSUMER && steady_now_s() >= quiet_until_s;
    if (is_news) quiet_until_s = steady_now_s() + BETWEEN_COMPLAINTS_S;
    const char *reason = NULL;
    natsConnection_GetLastError(connection, &reason);
    log_write(is_news ? LEVEL_WARNING : LEVEL_DEBUG, LOG_FIELDS({"library", .text = "nats"}),
              "NATS: %s", reason && *reason ? reason : natsStatus_GetText(cause));
}

// The library takes certificates without insisting on TLS. Whoever posed as a server without it
// would then be sent the password.
static bool needs_tls(const NatsLink *link) {
    return strncmp(link->place.text, "tls", 3) == 0 || setting("NATS_CA") || setting("NATS_CERT");
}

static Status set_options(const NatsLink *link, const char *url, natsOptions *options, Error *err) {
    bool failed = natsOptions_SetURL(options, url) || natsOptions_SetName(options, "throng") ||
                  natsOptions_SetSecure(options, needs_tls(link)) ||
                  natsOptions_SetTimeout(options, CONNECT_MS) ||
                  natsOptions_SetErrorHandler(options, on_complaint, NULL) ||
                  natsOptions_SetMaxReconnect(options, -1) ||
                  natsOptions_SetReconnectWait(options, link_beats_ms(link, 0.5)) ||
                  natsOptions_SetPingInterval(options, PING_MS) ||
                  natsOptions_SetWriteDeadline(options, WRITE_MS) ||
                  natsOptions_SetFailRequestsOnDisconnect(options, true) ||
                  // Or the library would hold each message for a millisecond, hoping for more.
                  natsOptions_SetSendAsap(options, true);
    return failed ? error_no_memory(err) : set_credentials(options, err);
}

static Status refusal(const NatsLink *link, natsStatus cause, Error *err) {
    if (cause == NATS_CONNECTION_AUTH_FAILED)
        return error_set(err, STATUS_INVALID,
                         "NATS at %s needs credentials, or refused those given; set NATS_USER and "
                         "NATS_PASSWORD, or NATS_CREDS",
                         link->place.text);
    if (cause == NATS_SECURE_CONNECTION_WANTED)
        return error_set(err, STATUS_INVALID, "NATS at %s does not offer TLS", link->place.text);
    if (cause == NATS_NO_SERVER || cause == NATS_TIMEOUT)
        return error_set(err, STATUS_IO,
                         "no NATS server answers at %s; `nats-server --jetstream` starts one",
                         link->place.text);
    return link_failed(link, "connect", cause, err);
}

Status link_open(NatsLink *link, const char *url, Error *err) {
    *link = (NatsLink){.beat_s = 1};
    natsOptions *options = NULL;
    Status status = link_read_url(url, &link->place, err);
    if (status == STATUS_OK) status = read_beat(link, err);
    if (status == STATUS_OK && natsOptions_Create(&options) != NATS_OK)
        status = error_no_memory(err);
    if (status == STATUS_OK) status = set_options(link, url, options, err);
    if (status == STATUS_OK) {
        handshakes_limit();
        natsStatus outcome = natsConnection_Connect(&link->connection, options);
        if (outcome != NATS_OK) status = refusal(link, outcome, err);
    }
    natsOptions_Destroy(options);
    return status;
}

void link_close(NatsLink *link) {
    // The library resets its socket, which would lose what the server has not read yet.
    if (link_is_up(link)) natsConnection_FlushTimeout(link->connection, FAREWELL_MS);
    natsConnection_Destroy(link->connection);
    link->connection = NULL;
}

bool link_is_up(const NatsLink *link) {
    return link->connection &&
           natsConnection_Status(link->connection) == NATS_CONN_STATUS_CONNECTED;
}

Status link_check(const NatsLink *link, Error *err) {
    if (!natsConnection_IsClosed(link->connection)) return STATUS_OK;
    const char *reason = NULL;
    natsConnection_GetLastError(link->connection, &reason);
    return error_set(err, STATUS_IO, "NATS at %s ended the connection: %s", link->place.text,
                     reason && *reason ? reason : "it gave no reason");
}

Status link_failed(const NatsLink *link, const char *action, natsStatus cause, Error *err) {
    const char *text = nats_GetLastError(NULL);
    const char *after_source = text ? strstr(text, "): ") : NULL;  // "(conn.c:12): ..."
    return error_set(err, STATUS_IO, "NATS at %s: cannot %s: %s", link->place.text, action,
                     after_source ? after_source + 3 : natsStatus_GetText(cause));
}

int64_t link_beats_ms(const NatsLink *link, double beats) {
    return (int64_t)(1000 * beats * link->beat_s);
}

bool link_pause(const NatsLink *link, const atomic_bool *stop) {
    for (int64_t ms = link_beats_ms(link, 1); ms > 0 && !atomic_load(stop); ms -= LINK_GLANCE_MS)
        nats_Sleep(LINK_GLANCE_MS);
    return !atomic_load(stop);
}

Status link_listen(const NatsLink *link, const char *subject, natsSubscription **out, Error *err) {
    natsStatus outcome = natsConnection_SubscribeSync(out, link->connection, subject);
    return outcome == NATS_OK ? STATUS_OK : link_failed(link, "subscribe", outcome, err);
}

natsMsg *link_receive(natsSubscription *subscription, int64_t wait_ms) {
    natsMsg *message = NULL;
    natsStatus outcome = natsSubscription_NextMsg(&message, subscription, wait_ms);
    if (outcome == NATS_OK) return message;
    // Other failures come at once, and would have a loop spin.
    if (outcome != NATS_TIMEOUT && outcome != NATS_SLOW_CONSUMER) nats_Sleep(wait_ms);
    return NULL;
}
