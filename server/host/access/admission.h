// What a token that is bound to a world lets its sessions reach: that world, its forks, theirs and
// so on, and the runs of them all. Any other token reaches everything.
#pragma once

#include "host/access/tokens.h"
#include "host/call.h"

typedef struct {
    WorldName fork, parent;
} Descent;

// The forks that the daemon has made or heard of, the oldest first. It outlasts their worlds.
typedef ARRAY(Descent) Lineage;

// Beyond this many, it forgets the older half. False without memory.
enum { LINEAGE_MOST_FORKS = 1 << 16 };
bool lineage_make_room(Lineage *lineage);

// Adds the forks of earlier daemons. One that cannot be read is followed by no token.
void lineage_load(Lineage *lineage, const char *database);

WorldName world_name_of(const HostedWorld *world);

bool token_admits(const Host *host, const StoredToken *token, WorldName name);

// It points into `token`.
Throng__V1__TokenInfo token_describe(const Host *host, StoredToken *token);

bool session_admits_world(const Session *session, uint32_t world);
bool session_admits_run(const Session *session, uint64_t run);

// The number in a field, or 0 where the message has no such field or has not set it.
uint64_t request_number(const ProtobufCMessage *body, const char *name);

// Refuses a request whose `world` or `run` field names what the session may not reach, or that has
// neither, unless it `is_worldless`.
void admission_check(Call *call, const ProtobufCMessage *body, bool is_worldless);
