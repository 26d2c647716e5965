#include "host/access/requests.h"

#include "host/host_state.h"

// What a call carries to its worker and back.
typedef struct {
    TokenDef def;
    Invitation invitation;
} Errand;

static Keyring *keyring_of(const Call *call) { return call->host->gate.keyring; }

static bool could_have_made(const Session *session, const StoredToken *token) {
    return role_named(token->role) <= session->role &&
           token_admits(session->host, &session->grant, token_world(token));
}

static void choose_world(Call *call, uint32_t id, TokenDef *def) {
    HostedWorld *world = NULL;
    Error err;
    if (id == 0)
        def->only = token_world(&call->session->grant);
    else if (!session_admits_world(call->session, id))
        call_refuse(call, ERROR_CODE(FORBIDDEN), "this session's token is for another world");
    else if (host_find_world(call->host, id, &world, &err) != STATUS_OK ||
             token_check_team(def->team, hosted_world_scene(world), &err) != STATUS_OK)
        call_fail(call, STATUS_NOT_FOUND, &err);
    else
        def->only = world_name_of(world);
}

static void choose_study(Call *call, const Throng__V1__CreateToken *create, TokenDef *def) {
    def->only = (WorldName){.study = create->only_study};
    if (create->only_world != 0)
        call_refuse(call, ERROR_CODE(INVALID), "a token is for a world or for a study, not both");
    else if (!token_admits(call->host, &call->session->grant, def->only))
        call_refuse(call, ERROR_CODE(FORBIDDEN), "this session's token is not for that study");
}

void create_token_check(Call *call) {
    const Throng__V1__CreateToken *create = call_request(call)->create_token;
    TokenDef def = {.role = create->role,
                    .label = create->label,
                    .team = create->team,
                    .lifetime_s = create->lifetime_s,
                    .code_lifetime_s = create->code_lifetime_s,
                    .maker = call->session->grant.id};
    Error err;
    if (token_check(&def, &err) != STATUS_OK)
        call_fail(call, STATUS_INVALID, &err);
    else if (def.role > call->session->role)
        call_refuse(call, ERROR_CODE(FORBIDDEN), "a session with the role %s cannot grant %s",
                    role_name(call->session->role), role_name(def.role));
    else if (create->only_study != 0)
        choose_study(call, create, &def);
    else
        choose_world(call, create->only_world, &def);
    if (call->answered) return;
    Errand *errand = call->luggage = NEW(Errand, 1);
    if (errand)
        errand->def = def;
    else
        call_fail_no_memory(call);
}

static void end_write(Call *call, Store *store, Status status, Error *err) {
    status = keyring_end_write(keyring_of(call), store, status, err);
    if (status != STATUS_OK) call_fail(call, status, err);
}

void create_token(Call *call) {
    Errand *errand = call->luggage;
    Store *store = NULL;
    Error err;
    Status status = keyring_write(keyring_of(call), &store, &err);
    if (status == STATUS_OK) status = token_create(store, &errand->def, &errand->invitation, &err);
    end_write(call, store, status, &err);
}

// A token that the session could not have made is, to it, not there.
static bool find_own(Call *call, uint64_t id, StoredToken *out) {
    Error err;
    Store *store = keyring_read(keyring_of(call));
    bool found = store && store_find_token(store, id, out) && could_have_made(call->session, out);
    Status status = keyring_end_read(keyring_of(call), &err);
    if (status == STATUS_OK && !found) status = token_missing(id, &err);
    if (status != STATUS_OK) call_fail(call, status, &err);
    return status == STATUS_OK;
}

// The secret of a token that is not the session's own making would outlast its revocation.
void reissue_token_check(Call *call) {
    uint64_t own = call->session->grant.id;
    StoredToken token = {0};
    if (!find_own(call, call_request(call)->reissue_token->id, &token)) return;
    if (own != 0 && token.id != own && token.maker != own)
        call_refuse(call, ERROR_CODE(FORBIDDEN),
                    "somebody else made that token; make an invitation of your own");
    else if (!(call->luggage = NEW(Errand, 1)))
        call_fail_no_memory(call);
}

void reissue_token(Call *call) {
    const Throng__V1__ReissueToken *reissue = call_request(call)->reissue_token;
    Errand *errand = call->luggage;
    Store *store = NULL;
    Error err;
    Status status = keyring_write(keyring_of(call), &store, &err);
    if (status == STATUS_OK)
        status =
            token_reissue(store, reissue->id, reissue->code_lifetime_s, &errand->invitation, &err);
    end_write(call, store, status, &err);
}

void invitation_finish(Call *call) {
    if (call->answered) return;
    Invitation *made = &((Errand *)call->luggage)->invitation;
    PageAddress *address = &call->host->gate.address;
    InvitationLink link = invitation_link(address, made->secret);
    Throng__V1__TokenInfo info = token_describe(call->host, &made->token);
    Throng__V1__Invitation invitation = THRONG__V1__INVITATION__INIT;
    invitation.info = &info;
    invitation.token = made->secret;
    invitation.code = made->code.text;
    invitation.code_expires_s = made->token.code_expires_s;
    invitation.address = address->url;
    invitation.link = link.text;
    invitation.loopback_only = address->is_loopback;
    call_answer(call, RESPONSE(INVITATION, invitation, &invitation));
}

void list_tokens(Call *call) {
    ARRAY(StoredToken) tokens = {0};
    bool has_memory = true;
    double now_s = wall_now_s();
    Store *store = keyring_read(keyring_of(call));
    for (StoredToken row = {0}; store && has_memory;) {
        // However many have ended, none that is valid is left out.
        double since_s = tokens.count < TOKENS_MOST ? now_s - TOKEN_LISTED_S : now_s;
        if (!store_previous_token(store, since_s, &row)) break;
        if (could_have_made(call->session, &row)) has_memory = ARRAY_PUSH(&tokens, row);
    }
    Error err;
    Status status = keyring_end_read(keyring_of(call), &err);
    if (!has_memory) status = error_no_memory(&err);
    Throng__V1__TokenList list = THRONG__V1__TOKEN_LIST__INIT;
    REPLY_LIST(&call->memory, &list, tokens, token_info, tokens.count);
    for (size_t i = 0; i < list.n_tokens; i++)
        *list.tokens[i] = token_describe(call->host, &tokens.items[i]);
    call_settle(call, status, RESPONSE(TOKENS, tokens, &list), &err);
    free(tokens.items);
}

void revoke_token_check(Call *call) {
    find_own(call, call_request(call)->revoke_token->id, &(StoredToken){0});
}

void revoke_token(Call *call) {
    Store *store = NULL;
    Error err;
    Status status = keyring_write(keyring_of(call), &store, &err);
    if (status == STATUS_OK)
        status = token_revoke(store, call_request(call)->revoke_token->id, &err);
    end_write(call, store, status, &err);
}

// One who revokes their own token gets the answer, and goes at the next review.
void revoke_token_finish(Call *call) {
    if (call->answered) return;
    gate_review(call->host, call->session);
    call_answer_done(call);
}
