// Tells those who run a daemon when its database is in trouble, and when that is over.
#pragma once

#include "host/call.h"
#include "throng/v1/database.pb-c.h"

// The message points into the rest.
typedef struct {
    Throng__V1__StorageState message;
    Error words;
} StorageView;

// As it is now. Any thread may ask.
void health_view(const Host *host, StorageView *out);

// Logs any change since the last round, and sends it to instructors and admins.
void health_round(Host *host);

const char *trouble_name(Trouble trouble);  // as in "low_space"
const char *trouble_line(Trouble trouble);  // for /healthz, which anybody may read
