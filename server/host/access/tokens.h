// Making and revoking tokens, for the command line and the daemon alike. What takes a store belongs
// in one of its transactions, whose failure comes before the status.
#pragma once

#include "base/error.h"
#include "host/access/roles.h"
#include "host/access/short_code.h"
#include "host/secret.h"
#include "storage/tokens.h"
#include "throng/v1/world.pb-c.h"

#define TOKEN_STATUS(NAME) THRONG__V1__TOKEN_STATUS__TOKEN_STATUS_##NAME

enum {
    TOKEN_LIFETIME_S = 8 * 3600,
    TOKEN_LONGEST_S = 366 * 86400,
    CODE_LIFETIME_S = 15 * 60,
    CODE_LONGEST_S = 2 * 3600,
    TOKENS_MOST = 1000,               // that are valid at one time
    TOKEN_LISTED_S = 86400,           // after its end
    TOKEN_REMEMBERED_S = 30 * 86400,  // after its end; then it is merely wrong
    ADDRESS_SIZE = 300,
};

// A world, by the id that its daemon gave it and by its run. The run decides where there is one,
// since ids start afresh with each daemon. All zeros is none.
typedef struct {
    uint32_t world;
    uint64_t run;
    uint32_t study;  // in place of the two, for all the worlds of a study
} WorldName;

typedef struct {
    Throng__V1__Role role;
    WorldName only;
    const char *label, *team;            // may be NULL
    double lifetime_s, code_lifetime_s;  // 0 for the usual
    uint64_t maker;                      // a token that it is not to outlive, or 0
} TokenDef;

typedef struct {
    StoredToken token;
    char secret[SECRET_TEXT_SIZE];
    ShortCode code;
} Invitation;

// Where people find a daemon's page.
typedef struct {
    char url[ADDRESS_SIZE];  // with its last slash
    bool is_loopback;
    char authority[ADDRESS_SIZE];  // the file to trust, if the daemon makes its own certificate
} PageAddress;

typedef struct {
    char text[ADDRESS_SIZE + sizeof "#token=" + SECRET_TEXT_SIZE];
} InvitationLink;

// The secret is in the fragment, which reaches no proxy's log.
InvitationLink invitation_link(const PageAddress *address, const char *secret);

double wall_now_s(void);  // since 1970

Throng__V1__TokenStatus token_status(const StoredToken *token, double now_s);

static inline WorldName token_world(const StoredToken *token) {
    return (WorldName){token->world, token->run, token->study};
}

static inline bool token_is_bound(const StoredToken *token) {
    return token->world != 0 || token->run != 0 || token->study != 0;
}

Status token_check(const TokenDef *def, Error *err);

// Refuses a team that a world with teams lacks, which would keep a whole class from joining.
Status token_check_team(const char *team, const Throng__V1__Scene *scene, Error *err);

Status token_create(Store *store, const TokenDef *def, Invitation *out, Error *err);

// A further secret for a token that is valid, and a new code in place of its last.
Status token_reissue(Store *store, uint64_t id, double code_lifetime_s, Invitation *out,
                     Error *err);

Status token_revoke(Store *store, uint64_t id, Error *err);
Status token_missing(uint64_t id, Error *err);
