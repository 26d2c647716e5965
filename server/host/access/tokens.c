#include "host/access/tokens.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/text.h"
#include "scenario/yaml/named.h"

InvitationLink invitation_link(const PageAddress *address, const char *secret) {
    InvitationLink link;
    snprintf(link.text, sizeof link.text, "%s#token=%s", address->url, secret);
    return link;
}

double wall_now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Throng__V1__TokenStatus token_status(const StoredToken *token, double now_s) {
    if (token->is_revoked) return TOKEN_STATUS(REVOKED);
    return now_s < token->expires_s ? TOKEN_STATUS(VALID) : TOKEN_STATUS(EXPIRED);
}

static Status check_text(const char *what, const char *text, Error *err) {
    size_t size = text ? strlen(text) : 0;
    bool fits = size < STORED_TOKEN_TEXT_SIZE && (size == 0 || text_is_utf8(text, size));
    for (size_t i = 0; fits && i < size; i++)
        fits = (unsigned char)text[i] >= ' ' && text[i] != '\x7f';
    if (fits) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "the %s needs to be one line of UTF-8, %d bytes at most",
                     what, STORED_TOKEN_TEXT_SIZE - 1);
}

static Status check_code_lifetime(double lifetime_s, Error *err) {
    if (lifetime_s >= 0 && lifetime_s <= CODE_LONGEST_S) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "the code is to last %.10g s; need %d hours at most",
                     lifetime_s, CODE_LONGEST_S / 3600);
}

Status token_check(const TokenDef *def, Error *err) {
    if (!role_name(def->role))
        return error_set(err, STATUS_INVALID,
                         "a token needs a role: viewer, participant, instructor or admin");
    if (!(def->lifetime_s >= 0 && def->lifetime_s <= TOKEN_LONGEST_S))
        return error_set(err, STATUS_INVALID, "the token is to last %.10g s; need %d days at most",
                         def->lifetime_s, TOKEN_LONGEST_S / 86400);
    Status status = check_code_lifetime(def->code_lifetime_s, err);
    if (status == STATUS_OK) status = check_text("label", def->label, err);
    return status == STATUS_OK ? check_text("team", def->team, err) : status;
}

Status token_check_team(const char *team, const Throng__V1__Scene *scene, Error *err) {
    if (!team || !*team || !scene->drill || scene->drill->n_teams == 0) return STATUS_OK;
    Choices choices = choices_for(team);
    for (size_t i = 0; i < scene->drill->n_teams; i++) {
        if (strcmp(team, scene->drill->teams[i]->name) == 0) return STATUS_OK;
        choices_offer(&choices, scene->drill->teams[i]->name);
    }
    return error_set(err, STATUS_NOT_FOUND, "there is no team \"%s\"; %s",
                     phrase_excerpt(team).text, choices_advice(&choices).text);
}

Status token_missing(uint64_t id, Error *err) {
    return error_set(err, STATUS_NOT_FOUND, "there is no token %" PRIu64, id);
}

static Status find_valid(Store *store, uint64_t id, StoredToken *out, Error *err) {
    if (!store_find_token(store, id, out)) return token_missing(id, err);
    if (token_status(out, wall_now_s()) == TOKEN_STATUS(VALID)) return STATUS_OK;
    return error_set(err, STATUS_CONFLICT, "token %" PRIu64 " has %s", id,
                     out->is_revoked ? "been revoked" : "expired");
}

static void add_secret_and_code(Store *store, double code_lifetime_s, Invitation *invitation) {
    StoredToken *token = &invitation->token;
    secret_generate(invitation->secret);
    store_add_token_secret(store, token->id, secret_hash(invitation->secret).text);
    do {
        invitation->code = short_code_generate();
    } while (store_find_token_by_code(store, secret_hash(invitation->code.text).text,
                                      &(StoredToken){0}));
    double lifetime_s = code_lifetime_s > 0 ? code_lifetime_s : CODE_LIFETIME_S;
    token->code_expires_s = fmin(token->expires_s, wall_now_s() + lifetime_s);
    store_set_token_code(store, token->id, secret_hash(invitation->code.text).text,
                         token->code_expires_s);
}

Status token_create(Store *store, const TokenDef *def, Invitation *out, Error *err) {
    StoredToken maker = {.expires_s = INFINITY};
    Status status = token_check(def, err);
    if (status == STATUS_OK && def->maker != 0) status = find_valid(store, def->maker, &maker, err);
    if (status != STATUS_OK) return status;
    double now_s = wall_now_s();
    store_forget_tokens(store, now_s - TOKEN_REMEMBERED_S);
    if (store_count_tokens(store, now_s) >= TOKENS_MOST)
        return error_set(err, STATUS_FULL, "there are already %d valid tokens; revoke one first",
                         TOKENS_MOST);

    StoredToken *token = &out->token;
    double lifetime_s = def->lifetime_s > 0 ? def->lifetime_s : TOKEN_LIFETIME_S;
    *token = (StoredToken){.maker = def->maker,
                           .world = def->only.world,
                           .run = def->only.run,
                           .study = def->only.study,
                           .created_s = now_s,
                           .expires_s = fmin(maker.expires_s, now_s + lifetime_s)};
    snprintf(token->role, sizeof token->role, "%s", role_name(def->role));
    snprintf(token->label, sizeof token->label, "%s", def->label ? def->label : "");
    snprintf(token->team, sizeof token->team, "%s", def->team ? def->team : "");
    token->id = store_add_token(store, token);
    add_secret_and_code(store, def->code_lifetime_s, out);
    return STATUS_OK;
}

Status token_reissue(Store *store, uint64_t id, double code_lifetime_s, Invitation *out,
                     Error *err) {
    Status status = check_code_lifetime(code_lifetime_s, err);
    if (status == STATUS_OK) status = find_valid(store, id, &out->token, err);
    if (status == STATUS_OK) add_secret_and_code(store, code_lifetime_s, out);
    return status;
}

Status token_revoke(Store *store, uint64_t id, Error *err) {
    if (!store_find_token(store, id, &(StoredToken){0})) return token_missing(id, err);
    store_revoke_token(store, id, wall_now_s());
    return STATUS_OK;
}
