#include "host/access/gate.h"

#include <inttypes.h>
#include <string.h>

#include "host/host_state.h"
#include "jobs/steady_clock.h"

#define REVIEW_EVERY_S 0.9

static const char *const reasons[] = {
    [DENIAL(TOKEN_MISSING)] = "this server needs a token",
    [DENIAL(TOKEN_WRONG)] = "the token is wrong",
    [DENIAL(TOKEN_EXPIRED)] = "the token has expired; ask for a new invitation",
    [DENIAL(TOKEN_REVOKED)] = "the token has been revoked; ask for a new invitation",
    [DENIAL(CODE_WRONG)] = "the code is wrong",
    [DENIAL(CODE_EXPIRED)] = "the code has expired; ask for a new one",
};

void gate_free(Gate *gate) {
    notice_remove(&gate->notice);
    keyring_destroy(gate->keyring);
    free(gate->code_secrets.items);
}

static Ruling deny(Throng__V1__Denial denial) {
    Ruling ruling = {.code = ERROR_CODE(FORBIDDEN), .denial = denial};
    error_format(&ruling.err, (InputPos){0}, "%s", reasons[denial]);
    return ruling;
}

// A stranger is not told the database's path, so the cause goes to the daemon's own log.
static Ruling fail(const Host *host, const Error *cause) {
    host_warn(host, "%s", cause->message);
    return (Ruling){.code = ERROR_CODE(INTERNAL),
                    .err.message = "the server cannot read its tokens"};
}

static Throng__V1__Denial denial_of(const StoredToken *token) {
    if (!role_name(role_named(token->role))) return DENIAL(TOKEN_WRONG);
    switch (token_status(token, wall_now_s())) {
        case TOKEN_STATUS(REVOKED): return DENIAL(TOKEN_REVOKED);
        case TOKEN_STATUS(EXPIRED): return DENIAL(TOKEN_EXPIRED);
        default: return DENIAL(UNSPECIFIED);
    }
}

static Ruling judge(const StoredToken *token) {
    Throng__V1__Denial denial = denial_of(token);
    return denial == DENIAL(UNSPECIFIED) ? (Ruling){.token = *token} : deny(denial);
}

static bool find_by_secret(const Gate *gate, Store *store, const char *secret, StoredToken *out) {
    if (store_find_token_by_secret(store, secret_hash(secret).text, out)) return true;
    for (uint32_t i = 0; i < gate->code_secrets.count; i++)
        if (secrets_equal(gate->code_secrets.items[i].secret, secret))
            return store_find_token(store, gate->code_secrets.items[i].token, out);
    return false;
}

Ruling gate_check_token(Host *host, const char *secret) {
    Ruling owner = {.token = {.role = "admin", .expires_s = INFINITY}};
    if (host->def.token && secrets_equal(host->def.token, secret)) return owner;
    if (strcmp(host->gate.inherited.text, secret_hash(secret).text) == 0) return owner;
    if (!*secret) return host->def.token ? deny(DENIAL(TOKEN_MISSING)) : owner;

    StoredToken token;
    Error err;
    Store *store = keyring_read(host->gate.keyring);
    bool found = store && find_by_secret(&host->gate, store, secret, &token);
    if (keyring_end_read(host->gate.keyring, &err) != STATUS_OK) return fail(host, &err);
    if (found) return judge(&token);
    return host->def.token ? deny(DENIAL(TOKEN_WRONG)) : owner;
}

typedef struct {
    uv_work_t job;
    Host *host;
    CodeSecret made;
} Filing;

// If this fails, the secret still works until the daemon stops.
static void file_secret(uv_work_t *job) {
    const Filing *filing = job->data;
    Keyring *keyring = filing->host->gate.keyring;
    Store *store = NULL;
    Status status = keyring_write(keyring, &store, NULL);
    if (status == STATUS_OK)
        store_add_token_secret(store, filing->made.token, secret_hash(filing->made.secret).text);
    keyring_end_write(keyring, store, status, NULL);
}

static void after_filing(uv_work_t *job, int status) {
    (void)status;  // no job is ever cancelled
    Filing *filing = job->data;
    filing->host->calls_out--;
    free(filing);
}

// NULL without memory.
static const CodeSecret *secret_for_code(Host *host, const StoredToken *token) {
    Gate *gate = &host->gate;
    for (uint32_t i = gate->code_secrets.count; i-- > 0;) {
        CodeSecret *made = &gate->code_secrets.items[i];
        if (made->token == token->id) return made;
        if (made->expires_s < wall_now_s())
            *made = gate->code_secrets.items[--gate->code_secrets.count];
    }
    CodeSecret made = {.token = token->id, .expires_s = token->expires_s};
    secret_generate(made.secret);
    Filing *filing = NEW(Filing, 1);
    if (!filing || !ARRAY_PUSH(&gate->code_secrets, made)) {
        free(filing);
        return NULL;
    }
    *filing = (Filing){.job.data = filing, .host = host, .made = made};
    host->calls_out++;
    uv_queue_work(host->loop, &filing->job, file_secret, after_filing);
    return &gate->code_secrets.items[gate->code_secrets.count - 1];
}

static Ruling redeem(Host *host, const StoredToken *token) {
    Ruling ruling = judge(token);
    if (ruling.code != ERROR_CODE(UNSPECIFIED)) return ruling;
    if (wall_now_s() >= token->code_expires_s) return deny(DENIAL(CODE_EXPIRED));
    const CodeSecret *made = secret_for_code(host, token);
    if (!made) return (Ruling){.code = ERROR_CODE(INTERNAL), .err.message = "out of memory"};
    memcpy(ruling.secret, made->secret, sizeof ruling.secret);
    return ruling;
}

static Ruling check_code(Host *host, const char *typed, const char *address) {
    Gate *gate = &host->gate;
    ShortCode code;
    if (!short_code_read(typed, &code)) {  // no guess, so it costs no try
        Ruling ruling = deny(DENIAL(CODE_WRONG));
        error_format(&ruling.err, (InputPos){0}, "the code is wrong; need %d letters of %s",
                     SHORT_CODE_LENGTH, SHORT_CODE_LETTERS);
        return ruling;
    }
    double wait_s = ceil(tries_wait_s(&gate->tries, address, steady_now_s()));
    if (wait_s > 0) {
        Ruling ruling = {ERROR_CODE(LIMIT), DENIAL(TOO_MANY_TRIES), .retry_after_s = wait_s};
        error_format(&ruling.err, (InputPos){0},
                     "too many wrong codes have been tried; wait %g s, or use the link", wait_s);
        return ruling;
    }
    StoredToken token;
    Error err;
    Store *store = keyring_read(gate->keyring);
    bool found = store && store_find_token_by_code(store, secret_hash(code.text).text, &token);
    if (keyring_end_read(gate->keyring, &err) != STATUS_OK) return fail(host, &err);
    if (found) return redeem(host, &token);
    tries_note_miss(&gate->tries, address, steady_now_s());
    return deny(DENIAL(CODE_WRONG));
}

Ruling gate_check_hello(Host *host, const Throng__V1__Hello *hello, const char *address) {
    Ruling ruling = {.code = ERROR_CODE(UNSUPPORTED)};
    if (hello->protocol_version != PROTOCOL_VERSION)
        error_format(&ruling.err, (InputPos){0},
                     "the client speaks protocol version %" PRIu32 "; need version %d",
                     hello->protocol_version, PROTOCOL_VERSION);
    else if ((uint32_t)hello->role > ROLE(ADMIN))
        error_format(&ruling.err, (InputPos){0}, "this server knows no role %d", (int)hello->role);
    else if (*hello->code)
        ruling = check_code(host, hello->code, address);
    else
        ruling = gate_check_token(host, hello->token);
    return ruling;
}

// While the database cannot be read, a token goes by what was last known of it.
static void refresh(Keyring *keyring, StoredToken *token) {
    StoredToken now;
    Store *store = keyring_read(keyring);
    bool found = store && store_find_token(store, token->id, &now);
    if (keyring_end_read(keyring, NULL) != STATUS_OK || !store) return;
    if (found)
        *token = now;
    else
        token->is_revoked = true;
}

void gate_review(Host *host, const Session *spared) {
    StoredToken token = {0};  // a class shares one, so it is seldom read twice
    for (uint32_t i = 0; i < host->sessions.count; i++) {
        Session *session = host->sessions.items[i];
        if (session->grant.id == 0 || session->closed || session == spared) continue;
        if (session->grant.id != token.id) {
            token = session->grant;
            refresh(host->gate.keyring, &token);
        }
        Throng__V1__Denial denial = denial_of(&token);
        if (denial != DENIAL(UNSPECIFIED)) session_dismiss(session, denial, reasons[denial]);
    }
}

void gate_sweep(Host *host, double now_s) {
    if (fabs(now_s - host->gate.reviewed_s) < REVIEW_EVERY_S) return;
    host->gate.reviewed_s = now_s;
    gate_review(host, NULL);
}
