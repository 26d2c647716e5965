// Who gets in: checks the token or the code of a Hello, and ends the sessions whose tokens have.
#pragma once

#include "host/access/keyring.h"
#include "host/access/notice.h"
#include "host/access/tries.h"
#include "host/call.h"

// The secret that those get who bring a token's code. Its hash goes to the database behind them.
typedef struct {
    uint64_t token;
    double expires_s;
    char secret[SECRET_TEXT_SIZE];
} CodeSecret;

typedef struct {
    Keyring *keyring;
    SecretHash inherited;  // of the admin's token that an earlier daemon made, or empty
    Tries tries;
    ARRAY(CodeSecret) code_secrets;
    PageAddress address;
    Notice notice;
    double reviewed_s;
} Gate;

void gate_free(Gate *gate);

typedef struct {
    Throng__V1__ErrorCode code;  // ERROR_CODE_UNSPECIFIED lets it in
    Throng__V1__Denial denial;
    double retry_after_s;
    Error err;
    StoredToken token;  // its id is 0 for the daemon's own token, and where none is needed
    char secret[SECRET_TEXT_SIZE];  // in return for a code
} Ruling;

Ruling gate_check_token(Host *host, const char *secret);
Ruling gate_check_hello(Host *host, const Throng__V1__Hello *hello, const char *address);

// Dismisses every session whose token has ended, apart from `spared`, which may be NULL.
void gate_review(Host *host, const Session *spared);

// The same about once a second, for what time and other processes do.
void gate_sweep(Host *host, double now_s);
